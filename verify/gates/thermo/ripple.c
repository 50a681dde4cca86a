/* Along a row of evenly spaced states, the fourth differences of a true property do not change sign
 * at every step, even across a seam. If the gas's do, one of them is at least all error, and some
 * value is off by a sixteenth of it. A table does so at steps of about half a cell. */
#include "verify/gates/thermo/measures.h"

#include "verify/gates/instruments/region.h"
#include "verify/gates/instruments/sizes.h"
#include "verify/gates/instruments/states.h"

#include <math.h>

enum {
    POINTS = 12
};

/* The least error that the values must have. Zero if any is NaN. */
static double ripple_of(const double f[POINTS])
{
    double least = INFINITY, last = 0;
    for (size_t k = 0; k + 4 < POINTS; k++) {
        const double fourth = (f[k] + f[k + 4]) - 4 * (f[k + 1] + f[k + 3]) + 6 * f[k + 2];
        if (!(fourth * last <= 0))
            return 0;
        least = fmin(least, fabs(fourth) / 16);
        last = fourth;
    }
    return least;
}

static void test_row(ecf_check *check, const ecf_point *first, const ecf_node *last)
{
    static const char *const names[] = {"p", "e", "s"};
    double rho[POINTS], T[POINTS], values[6][POINTS];
    for (size_t k = 0; k < POINTS; k++) {
        rho[k] = first->rho + (last->rho - first->rho) * (double)k / (POINTS - 1);
        T[k] = first->T + (last->T - first->T) * (double)k / (POINTS - 1);
    }
    ecf_properties out = {values[0], values[1], values[2], values[3], values[4], values[5]};
    if (check->gas->differenced)
        out.cv = out.dp_drho = out.dp_dT = NULL;
    ecf_gas_evaluate(check->gas, POINTS, rho, T, &out);
    if (!isfinite(out.p[POINTS - 1]))
        return;

    const double ripples[] = {ripple_of(out.p), ripple_of(out.e), ripple_of(out.s)};
    if (ripples[0] + ripples[1] + ripples[2] == 0) {
        ecf_check_record(check, 0);
        return;
    }
    const ecf_point end = ecf_gas_point(check->gas, last->rho, last->T);
    const ecf_sizes a = ecf_sizes_for(check, first), b = ecf_sizes_for(check, &end);
    const double sizes[] = {fmax(a.p, b.p), fmax(a.e, b.e), fmax(a.s, b.s)};
    for (size_t k = 0; k < ECF_COUNT(sizes); k++)
        if (ecf_check_record(check, ripples[k] / sizes[k]))
            ecf_check_explain(check,
                              "%s ripples by %.3g, over %d evenly spaced states\n"
                              "from rho = %.17g, T = %.17g\nto   rho = %.17g, T = %.17g",
                              names[k], ripples[k], POINTS, first->rho, first->T, last->rho,
                              last->T);
}

ecf_status ecf_measure_ripple(ecf_check *check, ecf_error *error)
{
    ecf_region *region;
    ECF_TRY(ecf_region_create(check, check->gas, &region, error));
    ecf_region_cover(region, check);
    for (size_t i = 0; i < 4 * (size_t)ECF_SAMPLE_STATES; i++) {
        const ecf_point *const at = &region->sample[i / 4];
        const double span = pow(10, ecf_random_between(region->random, -2.7, -0.3));
        const double ratio = i % 2 ? 1 + span : 1 - span;
        const bool along_rho = i % 4 < 2;
        const ecf_node first = {.rho = at->rho, .T = at->T};
        const ecf_node last = {.rho = at->rho * (along_rho ? ratio : 1),
                               .T = at->T * (along_rho ? 1 : ratio)};
        if (ecf_region_joins(region, &first, &last))
            test_row(check, at, &last);
    }
    if (check->declared.accuracy > 0)
        ecf_check_cover(check, "The ripple of the gas's values shows an error of at least %.2g.",
                        check->value);
    return ECF_OK;
}
