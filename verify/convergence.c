#include "verify/convergence.h"

#include "base/error.h"

#include <gsl/gsl_fit.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Under this order a doubled grid gains less than a third, which no consistent scheme does. */
static const double stall_order = 0.5;

/* Round-off grows as a grid is refined, so finer grids may scatter this far above the floor. */
static const double floor_scatter = 10;

static int coarser_first(const void *first, const void *second)
{
    const double a = ((const ecf_grid_error *)first)->spacing;
    const double b = ((const ecf_grid_error *)second)->spacing;
    return (a < b) - (a > b);
}

static ecf_status sort_grids(ecf_grid_error *grids, size_t count, ecf_error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!(grids[i].spacing > 0 && isfinite(grids[i].spacing)))
            return ECF_FAIL(error, ECF_INVALID, "a grid's spacing must be positive, not %g",
                            grids[i].spacing);
    if (count > 1)
        qsort(grids, count, sizeof *grids, coarser_first);
    for (size_t i = 1; i < count; i++)
        if (grids[i].spacing == grids[i - 1].spacing)
            return ECF_FAIL(error, ECF_INVALID, "two grids have the same spacing, %g",
                            grids[i].spacing);
    return ECF_OK;
}

static ecf_grid_use use_of(double error, double floor)
{
    if (!(error >= 0 && isfinite(error)))
        return ECF_GRID_INVALID;
    if (error == 0)
        return ECF_GRID_ZERO;
    return error <= floor ? ECF_GRID_AT_FLOOR : ECF_GRID_USABLE;
}

static void classify(ecf_grid_error *grids, size_t count, ecf_convergence *result)
{
    for (size_t i = 0; i < count; i++) {
        ecf_grid_error *const grid = &grids[i];
        grid->use = use_of(grid->error, result->floor * (result->at_floor ? floor_scatter : 1));
        grid->order = NAN;
        result->at_floor += grid->use == ECF_GRID_AT_FLOOR;
        result->usable += grid->use == ECF_GRID_USABLE;
        if (i > 0 && grid->use == ECF_GRID_USABLE && grid[-1].use == ECF_GRID_USABLE) {
            grid->order =
                (log(grid[-1].error) - log(grid->error)) / log(grid[-1].spacing / grid->spacing);
            result->order = grid->order;
        }
    }
}

static ecf_status fit(const ecf_grid_error *grids, size_t count, ecf_convergence *result,
                      ecf_error *error)
{
    if (result->usable < 2)
        return ECF_OK;
    double *const logs = malloc(2 * count * sizeof *logs);
    if (!logs)
        return ECF_FAIL_MEMORY(error);
    size_t n = 0;
    for (size_t i = 0; i < count; i++)
        if (grids[i].use == ECF_GRID_USABLE) {
            logs[2 * n] = log(grids[i].spacing);
            logs[2 * n++ + 1] = log(grids[i].error);
        }
    double intercept, covariance[3], squares;
    gsl_fit_linear(logs, 2, logs + 1, 2, n, &intercept, &result->fitted_order, &covariance[0],
                   &covariance[1], &covariance[2], &squares);
    free(logs);
    return ECF_OK;
}

static bool any_grid_is(ecf_grid_use use, const ecf_grid_error *grids, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (grids[i].use == use)
            return true;
    return false;
}

static bool rises_from_floor(const ecf_grid_error *grids, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (grids[i - 1].use == ECF_GRID_AT_FLOOR && grids[i].use == ECF_GRID_USABLE)
            return true;
    return false;
}

/* An error that has grown and then falls again shows an order only by luck. */
static bool ends_above_a_coarser_error(const ecf_grid_error *grids, size_t count)
{
    double least = INFINITY, finest = 0;
    for (size_t i = 0; i < count; i++)
        if (grids[i].use == ECF_GRID_USABLE) {
            finest = grids[i].error;
            least = fmin(least, finest);
        }
    return finest > least;
}

static size_t grids_needed(const ecf_convergence_spec *spec)
{
    if (spec->min_grids == 0)
        return ECF_DEFAULT_MIN_GRIDS;
    return spec->min_grids < 2 ? 2 : (size_t)spec->min_grids;
}

static ecf_order_verdict judge(const ecf_grid_error *grids, size_t count,
                               const ecf_convergence_spec *spec, const ecf_convergence *result)
{
    const bool too_few = result->usable < grids_needed(spec);
    const double stall = spec->expected > 0 ? fmin(stall_order, spec->expected / 2) : stall_order;
    if (any_grid_is(ECF_GRID_INVALID, grids, count))
        return ECF_ORDER_INVALID;
    if (any_grid_is(ECF_GRID_ZERO, grids, count))
        return ECF_ORDER_ZERO;
    if (result->at_floor > 0 && (too_few || !spec->allow_floor))
        return ECF_ORDER_FLOOR;
    if (too_few)
        return ECF_ORDER_TOO_FEW;
    if (!(result->order >= stall) || rises_from_floor(grids, count) ||
        ends_above_a_coarser_error(grids, count))
        return ECF_ORDER_STALLED;
    if (spec->expected == 0 || fabs(result->order - spec->expected) <= result->tolerance)
        return ECF_ORDER_PASS;
    if (result->order < spec->expected)
        return ECF_ORDER_TOO_LOW;
    return spec->or_higher ? ECF_ORDER_PASS : ECF_ORDER_TOO_HIGH;
}

static void explain(const ecf_convergence_spec *spec, size_t count, ecf_convergence *result)
{
    char *const text = result->reason;
    const size_t size = sizeof result->reason;
    if (result->verdict == ECF_ORDER_INVALID)
        snprintf(text, size, "an error is NaN, infinite or negative");
    else if (result->verdict == ECF_ORDER_ZERO)
        snprintf(text, size, "an error is exactly zero, which shows no order");
    else if (result->verdict == ECF_ORDER_FLOOR)
        snprintf(text, size, "%zu of %zu errors are at the round-off floor of %g", result->at_floor,
                 count, result->floor);
    else if (result->verdict == ECF_ORDER_TOO_FEW)
        snprintf(text, size, "too few grids: %zu, where %zu are needed", count, grids_needed(spec));
    else if (result->verdict == ECF_ORDER_STALLED && result->order >= stall_order)
        snprintf(text, size, "the error has grown: the finest is above that of a coarser grid");
    else if (result->verdict == ECF_ORDER_STALLED)
        snprintf(text, size, "the error has stalled or grown on the finest grids");
    else if (spec->expected == 0)
        snprintf(text, size, "the finest usable pair shows order %.2f", result->order);
    else if (spec->or_higher)
        snprintf(text, size, "the finest usable pair shows order %.2f, where at least %g is needed",
                 result->order, spec->expected - result->tolerance);
    else
        snprintf(text, size, "the finest usable pair shows order %.2f, %s %g of %g", result->order,
                 result->verdict == ECF_ORDER_PASS ? "within" : "not within", result->tolerance,
                 spec->expected);
}

ecf_status ecf_convergence_analyse(ecf_grid_error *grids, size_t count,
                                   const ecf_convergence_spec *spec, ecf_convergence *result,
                                   ecf_error *error)
{
    *result = (ecf_convergence){
        .verdict = ECF_ORDER_INVALID,
        .order = NAN,
        .fitted_order = NAN,
        .tolerance = spec->tolerance != 0 ? spec->tolerance : ecf_order_tolerance(spec->expected),
        .floor = spec->floor != 0 ? fmax(spec->floor, 0) : ECF_DEFAULT_FLOOR,
    };
    if (!(spec->expected >= 0 && isfinite(spec->expected)))
        return ECF_FAIL(error, ECF_INVALID, "the expected order must be positive and finite");
    if (!(result->tolerance > 0 && isfinite(result->tolerance)))
        return ECF_FAIL(error, ECF_INVALID, "the order's tolerance must be positive and finite");
    if (!isfinite(spec->floor))
        return ECF_FAIL(error, ECF_INVALID, "the round-off floor must be finite");
    ECF_TRY(sort_grids(grids, count, error));
    classify(grids, count, result);
    ECF_TRY(fit(grids, count, result, error));
    result->verdict = judge(grids, count, spec, result);
    explain(spec, count, result);
    return ECF_OK;
}

double ecf_order_tolerance(double expected)
{
    return expected >= 8 ? 0.6 : 0.25;
}

const char *ecf_order_verdict_name(ecf_order_verdict verdict)
{
    static const char *const names[] = {"invalid", "zero",    "floor",    "too-few",
                                        "stalled", "too-low", "too-high", "pass"};
    return names[verdict];
}

const char *ecf_grid_use_name(ecf_grid_use use)
{
    static const char *const names[] = {"usable", "floor", "zero", "invalid"};
    return names[use];
}
