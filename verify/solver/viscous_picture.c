#include "verify/solver/viscous_picture.h"

#include <float.h>
#include <math.h>

typedef struct {
    const ecf_job *job;
    ecf_rate *found, *exact;
    double force, power; /* the largest exact ones */
    size_t slabs;        /* along any direction */
} picture;

static double scale_of(const picture *of, int equation)
{
    return equation == ECF_TOTAL_ENERGY ? of->power : of->force;
}

static double error_in(const picture *of, size_t point, int equation)
{
    return fabs(of->found[point][equation] - of->exact[point][equation]) / scale_of(of, equation);
}

static double error_at(const picture *of, size_t point)
{
    double sum = 0;
    for (int k = ECF_TOTAL_MOMENTUM; k < ECF_EQUATIONS; k++)
        sum += error_in(of, point, k);
    return sum;
}

static double share_along(const picture *of, size_t point, int d)
{
    return of->job->x[point][d] / of->job->grid.length[d];
}

/* A node of a uniform grid lies on a slab's edge, so rounding must not decide its side. */
static size_t slab_of(const picture *of, size_t point, int d)
{
    const double slab = share_along(of, point, d) * (double)of->slabs + 1e-6;
    return (size_t)fmin(fmax(slab, 0), (double)of->slabs - 1);
}

/* Gives the worst slab's error over the mean, and that slab's place. */
static double draw_slabs(const picture *of, int d, ecf_check_profile *profile, double *place)
{
    double sums[ECF_CURVE_MAX] = {0}, volumes[ECF_CURVE_MAX] = {0}, mean = DBL_MIN, worst = 0;
    for (size_t i = 0; i < of->job->count; i++) {
        sums[slab_of(of, i, d)] += of->job->weights[i] * error_at(of, i);
        volumes[slab_of(of, i, d)] += of->job->weights[i];
        mean += of->job->weights[i] * error_at(of, i);
    }
    *profile = (ecf_check_profile){.ordinate = "mean relative error of a slab", .log = true};
    for (size_t slab = 0; slab < of->slabs; slab++) {
        if (!(sums[slab] > 0))
            continue;
        const double x = profile->x[profile->count] = (double)slab / (double)of->slabs;
        const double y = profile->y[profile->count++] = sums[slab] / volumes[slab];
        *place = y > worst ? x : *place;
        worst = fmax(worst, y);
    }
    return worst / mean;
}

/* From each slab, the point that is nearest to the line along d through the point `through`. */
static void draw_line(const picture *of, int d, size_t through, int equation,
                      ecf_check_profile *profile)
{
    static const char *const labels[ECF_EQUATIONS] = {
        NULL, "viscous force along x, scaled", "viscous force along y, scaled",
        "viscous force along z, scaled", "viscous rate of energy, scaled"};
    *profile = (ecf_check_profile){.ordinate = labels[equation], .has_exact = true};
    for (size_t slab = 0; slab < of->slabs; slab++) {
        double least = INFINITY;
        for (size_t i = 0; i < of->job->count; i++) {
            double off = 0;
            for (int other = 0; other < 3 && other < of->job->grid.dims; other++)
                if (other != d)
                    off += fabs(share_along(of, i, other) - share_along(of, through, other));
            if (slab_of(of, i, d) != slab || off >= least)
                continue;
            least = off;
            profile->x[profile->count] = share_along(of, i, d);
            profile->y[profile->count] = of->found[i][equation] / scale_of(of, equation);
            profile->exact[profile->count] = of->exact[i][equation] / scale_of(of, equation);
        }
        profile->count += least < INFINITY;
    }
}

ecf_string ecf_draw_viscous_rates(ecf_check *check, const ecf_job *job, ecf_rate *found,
                                  ecf_rate *exact)
{
    static const char *const axes[] = {"x / length", "y / length", "z / length"};
    picture of = {job, found, exact, .slabs = (size_t)job->grid.cells[0]};
    of.slabs = of.slabs < ECF_CURVE_MAX ? of.slabs : ECF_CURVE_MAX;
    for (size_t i = 0; i < job->count; i++) {
        for (int d = 0; d < 3; d++)
            of.force = fmax(of.force, fabs(exact[i][ECF_TOTAL_MOMENTUM + d]));
        of.power = fmax(of.power, fabs(exact[i][ECF_TOTAL_ENERGY]));
    }
    size_t worst = 0;
    for (size_t i = 0; i < job->count; i++)
        worst = error_at(&of, i) > error_at(&of, worst) ? i : worst;

    int along = 0, component = ECF_TOTAL_MOMENTUM;
    double gathering = 0, place = 0;
    for (int d = 0; d < 3 && d < job->grid.dims; d++) {
        const double own = draw_slabs(&of, d, &check->profiles[2], &place);
        along = own > gathering ? d : along;
        gathering = fmax(gathering, own);
        if (error_in(&of, worst, ECF_TOTAL_MOMENTUM + d) > error_in(&of, worst, component))
            component = ECF_TOTAL_MOMENTUM + d;
    }
    draw_line(&of, along, worst, component, &check->profiles[0]);
    draw_line(&of, along, worst, ECF_TOTAL_ENERGY, &check->profiles[1]);
    draw_slabs(&of, along, &check->profiles[2], &place);
    for (int k = 0; k < 3; k++)
        check->profiles[k].abscissa = axes[along];
    if (gathering < 4) /* a smooth error reaches about 2 */
        return (ecf_string){""};
    return ecf_format("\nIt gathers at %c = %.2f of the box%s.", 'x' + along, place,
                      fmin(place, 1 - place) * (double)of.slabs < 3.5 ? ", where the grid wraps"
                                                                      : "");
}
