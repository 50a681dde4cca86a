#include "cases/viscous/disturbance.h"

#include "base/error.h"

#include <gsl/gsl_rng.h>
#include <math.h>

/* The most waves over the length or the width, and half waves over the height. */
enum {
    WAVES = 4
};

static int draw_between(gsl_rng *random, int lowest, int highest)
{
    return lowest + (int)gsl_rng_uniform_int(random, (unsigned long)(highest - lowest) + 1);
}

/* In 3-D some modes are constant along x: those are the rolls that lift up streaks. */
static struct ecf_disturbance_mode draw_mode(const ecf_disturbance_spec *spec, gsl_rng *random)
{
    int along, across;
    do {
        along = draw_between(random, 0, WAVES);
        across = spec->dims == 3 ? draw_between(random, -WAVES, WAVES) : 0;
    } while (along == 0 && across == 0);
    struct ecf_disturbance_mode mode = {.k = {2 * M_PI * along / spec->length[0],
                                              M_PI * draw_between(random, 0, WAVES),
                                              2 * M_PI * across / spec->length[2]}};
    mode.psi = 2 * M_PI * gsl_rng_uniform(random);
    mode.phi = 2 * M_PI * gsl_rng_uniform(random);

    /* The curl multiplies a by about the wavenumber, and each mode is to have a like speed. */
    const double wavenumber = hypot(hypot(mode.k[0], mode.k[2]), mode.k[1] + M_PI);
    for (int c = spec->dims == 3 ? 0 : 2; c < 3; c++)
        mode.a[c] = (2 * gsl_rng_uniform(random) - 1) / wavenumber;
    return mode;
}

/* |u′|² has up to 2 WAVES waves, so one point more gives its mean over x and z exactly. */
static double mean_square(const ecf_disturbance_spec *spec, const ecf_disturbance *disturbance)
{
    const int along = 2 * WAVES + 1, across = spec->dims == 3 ? along : 1;
    double sum = 0;
    for (int j = 0; j < ECF_DISTURBANCE_HEIGHTS; j++)
        for (int k = 0; k < across; k++)
            for (int i = 0; i < along; i++) {
                const double x[] = {spec->length[0] * i / along,
                                    (j + 0.5) / ECF_DISTURBANCE_HEIGHTS,
                                    spec->length[2] * k / across};
                ecf_node node = {.rho = spec->across[j].rho};
                ecf_disturbance_add(disturbance, x, &node);
                for (int c = 0; c < 3; c++)
                    sum += node.velocity[c] * node.velocity[c];
            }
    return sum / (ECF_DISTURBANCE_HEIGHTS * along * across);
}

ecf_status ecf_disturbance_make(const ecf_disturbance_spec *spec, ecf_disturbance *disturbance,
                                ecf_error *error)
{
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_mt19937);
    if (!random)
        return ECF_FAIL_MEMORY(error);
    gsl_rng_set(random, spec->seed + 1); /* GSL takes 0 for 4357 */
    for (int m = 0; m < ECF_DISTURBANCE_MODES; m++)
        disturbance->modes[m] = draw_mode(spec, random);
    gsl_rng_free(random);

    const double factor = spec->speed / sqrt(mean_square(spec, disturbance));
    for (int m = 0; m < ECF_DISTURBANCE_MODES; m++)
        for (int c = 0; c < 3; c++)
            disturbance->modes[m].a[c] *= factor;
    return ECF_OK;
}

/* ∇ × (a f) = ∇f × a */
void ecf_disturbance_add(const ecf_disturbance *disturbance, const double x[3], ecf_node *node)
{
    const double y = x[1], bump = y * (1 - y);
    for (int m = 0; m < ECF_DISTURBANCE_MODES; m++) {
        const struct ecf_disturbance_mode *const mode = &disturbance->modes[m];
        const double *const k = mode->k, *const a = mode->a;
        const double height = k[1] * y + mode->psi, plane = k[0] * x[0] + k[2] * x[2] + mode->phi;
        const double shape = bump * bump * cos(height);
        const double slope = bump * (2 * (1 - 2 * y) * cos(height) - bump * k[1] * sin(height));
        const double grad[] = {-k[0] * shape * sin(plane), slope * cos(plane),
                               -k[2] * shape * sin(plane)};
        for (int c = 0; c < 3; c++) {
            const int next = (c + 1) % 3, last = (c + 2) % 3;
            node->velocity[c] += (grad[next] * a[last] - grad[last] * a[next]) / node->rho;
        }
    }
}
