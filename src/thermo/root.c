#include "thermo/root.h"

#include <float.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* A step multiplies or divides x by no more than this. */
static const double max_ratio = 4;

/* A search ends this close to a limit, relative to x. */
static const double limit_tolerance = 1e-13;

/* Enough steps to cross the range of a double. */
static const int max_steps = 1200;

typedef struct {
    double x, value, slope;
} sample;

static sample sample_at(const ecf_root_problem *problem, double x)
{
    const ecf_residual residual = problem->residual(problem->context, x);
    return (sample){x, residual.value, residual.slope};
}

static bool is_defined(sample at)
{
    return isfinite(at.value) && isfinite(at.slope);
}

static bool is_rising(sample at)
{
    return is_defined(at) && at.slope > 0;
}

/* Newton's step would change the last bit at most. */
static bool is_root(sample at)
{
    return is_defined(at) && fabs(at.value) <= DBL_EPSILON * at.x * at.slope;
}

/* ---- Closing a bracket ----------------------------------------------------------------------- */

typedef struct {
    const ecf_root_problem *problem;
    sample low, high, last;
} bracket;

/* GSL's handler aborts on a value that is not finite, so it gets zero, which ends its iteration. */
static double value_for_gsl(double x, void *context)
{
    bracket *ends = context;
    if (x == ends->low.x)
        return ends->low.value;
    if (x == ends->high.x)
        return ends->high.value;
    ends->last = sample_at(ends->problem, x);
    return is_defined(ends->last) && !is_root(ends->last) ? ends->last.value : 0;
}

/* `last` is the latest sample, and its value differs in sign from that of `other`. */
static ecf_root_outcome close_bracket(const ecf_root_problem *problem, sample other, sample last)
{
    bracket ends = {problem, other.x < last.x ? other : last, other.x < last.x ? last : other,
                    last};
    gsl_function function = {value_for_gsl, &ends};

    /* On the stack, because gsl_root_fsolver_alloc aborts when memory is short. */
    max_align_t state[16];
    gsl_root_fsolver solver = {.type = gsl_root_fsolver_brent, .state = state};
    if (solver.type->size > sizeof state)
        return ECF_ROOT_UNDEFINED;

    gsl_root_fsolver_set(&solver, &function, ends.low.x, ends.high.x);
    for (int i = 0; i < max_steps; i++) {
        gsl_root_fsolver_iterate(&solver);
        if (!is_defined(ends.last))
            return ECF_ROOT_UNDEFINED;
        if (is_root(ends.last))
            return ECF_ROOT_FOUND;
        if (solver.x_upper - solver.x_lower <= 2 * DBL_EPSILON * solver.x_upper)
            break;
    }
    if (solver.root != ends.last.x)
        sample_at(problem, solver.root);
    return ECF_ROOT_FOUND;
}

ecf_root_outcome ecf_root_between(const ecf_root_problem *problem)
{
    const sample low = sample_at(problem, problem->lowest);
    if (is_root(low))
        return ECF_ROOT_FOUND;
    const sample high = sample_at(problem, problem->highest);
    if (is_root(high))
        return ECF_ROOT_FOUND;
    if (!is_defined(low) || !is_defined(high))
        return ECF_ROOT_UNDEFINED;
    if ((low.value < 0) == (high.value < 0))
        return low.value < 0 ? ECF_ROOT_TOO_HIGH : ECF_ROOT_TOO_LOW;
    return close_bracket(problem, low, high);
}

/* ---- Finding a bracket ----------------------------------------------------------------------- */

/* Newton's step, a little too long so that it crosses the root. Towards the outer root of a van der
 * Waals loop Newton's step falls short, and half as much again does not clear the loop. */
static double step_from(sample at)
{
    const double newton = -at.value / at.slope;
    return at.x + newton * (1 + fmin(0.5, fabs(newton) / at.x));
}

/* `target`, but within max_ratio of x, and short of the limit. */
static double clamp_step(double x, double target, double limit)
{
    const double short_of_limit = limit + (x - limit) / max_ratio;
    return limit > x ? fmin(target, fmin(x * max_ratio, short_of_limit))
                     : fmax(target, fmax(x / max_ratio, short_of_limit));
}

static bool touches(double x, double limit)
{
    return fabs(limit - x) <= limit_tolerance * x;
}

static ecf_root_outcome why_not_rising(sample at)
{
    return is_defined(at) ? ECF_ROOT_TURNED : ECF_ROOT_UNDEFINED;
}

/* Walks to the root. Wherever the function proves not to rise becomes the limit ahead. */
static ecf_root_outcome advance(const ecf_root_problem *problem, sample at)
{
    if (is_root(at))
        return ECF_ROOT_FOUND;
    if (!is_rising(at))
        return why_not_rising(at);

    const bool upwards = at.value < 0;
    double limit = upwards ? problem->highest : problem->lowest;
    ecf_root_outcome at_limit = upwards ? ECF_ROOT_TOO_HIGH : ECF_ROOT_TOO_LOW;
    for (int i = 0; i < max_steps && !touches(at.x, limit); i++) {
        const sample next = sample_at(problem, clamp_step(at.x, step_from(at), limit));
        if (is_root(next))
            return ECF_ROOT_FOUND;
        if (is_defined(next) && (next.value < 0) != upwards)
            return close_bracket(problem, at, next);
        if (is_rising(next)) {
            at = next;
        } else {
            limit = next.x;
            at_limit = why_not_rising(next);
        }
    }
    return at_limit;
}

ecf_root_outcome ecf_root_near(const ecf_root_problem *problem, double start)
{
    return advance(problem, sample_at(problem, start));
}

/* The start may lie outside the function's domain: looks towards `limit` first, then away from it.
 */
static sample first_defined(const ecf_root_problem *problem, double start, double limit)
{
    sample at = sample_at(problem, start);
    for (int i = 0; i < 4 && !is_defined(at); i++)
        at = sample_at(problem, clamp_step(at.x, limit, limit));
    for (int i = 1; i <= 16 && !is_defined(at); i++)
        at = sample_at(problem, fmin(start * pow(limit > start ? 0.8 : 2, i), problem->highest));
    return at;
}

/* Backs towards `limit` until the root lies on the other side. */
static ecf_root_outcome approach(const ecf_root_problem *problem, double start, double limit)
{
    const bool from_above = limit > start;
    sample at = first_defined(problem, start, limit);
    ecf_root_outcome at_limit = from_above ? ECF_ROOT_TOO_HIGH : ECF_ROOT_TOO_LOW;
    for (int i = 0; i < max_steps && is_defined(at); i++) {
        if (is_rising(at) && (at.value > 0) == from_above)
            return advance(problem, at);
        if (touches(at.x, limit))
            return at_limit;
        const sample behind = sample_at(problem, clamp_step(at.x, limit, limit));
        if (is_rising(at) && !is_rising(behind))
            return ecf_root_near(problem, at.x);
        if (is_defined(behind)) {
            at = behind;
        } else {
            limit = behind.x;
            at_limit = ECF_ROOT_TURNED;
        }
    }
    return why_not_rising(at);
}

ecf_root_outcome ecf_root_from_below(const ecf_root_problem *problem, double start)
{
    return approach(problem, start, problem->lowest);
}

ecf_root_outcome ecf_root_from_above(const ecf_root_problem *problem, double start)
{
    return approach(problem, start, problem->highest);
}
