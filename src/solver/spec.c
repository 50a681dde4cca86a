/* Refuses what no solver could run. */
#include "solver/private.h"

#include <math.h>

/* Node numbers pass between ranks as doubles, which count exactly to 2⁵³. */
#define NODES_MAX 0x1p53
#define BYTES_A_NODE_MIN 80.0 /* in 1-D with RK3 */
#define STEPS_MAX 0x1p53

enum {
    THREADS_MAX = 4096
};

ecf_solver_spec ecf_spec_with_defaults(const ecf_solver_spec *spec)
{
    ecf_solver_spec full = *spec;
    if (full.order == 0)
        full.order = full.flux && full.flux->traits & ECF_ENTROPY_STABLE ? 2 : 4;
    for (int d = 1; d < 3; d++)
        if (d >= full.grid.dims)
            full.grid.cells[d] = 1;
    return full;
}

static ecf_status check_grid(const ecf_grid *grid, int order, ecf_error *error)
{
    if (grid->dims < 1 || grid->dims > 3)
        return ECF_FAIL(error, ECF_INVALID, "a grid has 1, 2 or 3 dimensions, not %d", grid->dims);
    double nodes = 1;
    for (int d = 0; d < grid->dims; d++) {
        const int axis = 'x' + d;
        if (grid->cells[d] <= order)
            return ECF_FAIL(error, ECF_INVALID,
                            "order %d needs at least %d cells in each direction, the width of its "
                            "stencil, but there are %lld along %c",
                            order, order + 1, (long long)grid->cells[d], axis);
        if (!(grid->length[d] > 0 && isfinite(grid->length[d] + grid->origin[d])))
            return ECF_FAIL(error, ECF_INVALID,
                            "the grid needs a finite origin and a positive length along %c, not %g "
                            "and %g",
                            axis, grid->origin[d], grid->length[d]);
        nodes *= (double)grid->cells[d];
    }
    if (nodes >= NODES_MAX)
        return ECF_FAIL(error, ECF_INVALID,
                        "a grid of %.3g nodes needs over %.3g GiB of memory, and cannot be indexed",
                        nodes, nodes * BYTES_A_NODE_MIN / 0x1p30);
    return ECF_OK;
}

ecf_status ecf_solver_check_spec(const ecf_solver_spec *spec, ecf_error *error)
{
    if (!spec || !spec->gas || !spec->flux)
        return ECF_FAIL(error, ECF_INVALID, "a solver needs a gas and a flux");
    ECF_TRY(ECF_CHECK_RESERVED(spec, error));
    const int order = ecf_spec_with_defaults(spec).order;
    if (order < 2 || order > 8 || order % 2 != 0)
        return ECF_FAIL(error, ECF_INVALID, "the order must be 2, 4, 6 or 8, not %d", order);
    if (spec->integrator != ECF_RK4 && spec->integrator != ECF_RK3)
        return ECF_FAIL(error, ECF_INVALID, "the integrator must be ECF_RK4 or ECF_RK3");
    if (spec->evolve != ECF_EVOLVE_ENERGY && spec->evolve != ECF_EVOLVE_ENTROPY)
        return ECF_FAIL(error, ECF_INVALID, "the evolved variable must be energy or entropy");
    if ((unsigned)spec->dissipation > ECF_DISSIPATION_SHOCK)
        return ECF_FAIL(error, ECF_INVALID, "the dissipation must be none, upwind or shock");
    if (spec->flux->traits & ECF_ENTROPY_STABLE &&
        (order != 2 || spec->evolve != ECF_EVOLVE_ENERGY))
        return ECF_FAIL(error, ECF_INVALID,
                        "%s claims entropy stability, so it needs the stencil of order 2, on which "
                        "it is of first order, and energy as the evolved variable",
                        spec->flux->name);
    if (spec->relaxation && spec->evolve == ECF_EVOLVE_ENTROPY)
        return ECF_FAIL(error, ECF_INVALID,
                        "relaxation has nothing to correct when entropy is the evolved variable: "
                        "every step then conserves it already");
    if (spec->threads < 0 || spec->threads > THREADS_MAX)
        return ECF_FAIL(error, ECF_INVALID, "the number of threads must be from 1 to %d, not %d",
                        THREADS_MAX, spec->threads);
    return check_grid(&spec->grid, order, error);
}

static ecf_status check_positive(double value, const char *name, ecf_error *error)
{
    if (value >= 0 && isfinite(value))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "%s must be positive and finite, not %g", name, value);
}

ecf_status ecf_solver_check_advance(const ecf_advance_spec *spec, ecf_error *error)
{
    if (!spec)
        return ECF_FAIL(error, ECF_INVALID, "advancing needs a step and an end");
    ECF_TRY(ECF_CHECK_RESERVED(spec, error));
    ECF_TRY(check_positive(spec->dt, "dt", error));
    ECF_TRY(check_positive(spec->cfl, "cfl", error));
    ECF_TRY(check_positive(spec->end_time, "the end time", error));
    ECF_TRY(check_positive((double)spec->steps, "the number of steps", error));
    if ((spec->dt > 0) == (spec->cfl > 0))
        return ECF_FAIL(error, ECF_INVALID, "give a positive dt or a positive cfl, and not both");
    if (spec->end_time == 0 && spec->steps == 0)
        return ECF_FAIL(error, ECF_INVALID, "give a positive end time or number of steps");
    if (spec->steps == 0 && spec->dt > 0 && spec->end_time / spec->dt >= STEPS_MAX)
        return ECF_FAIL(error, ECF_INVALID, "dt = %g s is too small ever to reach %g s", spec->dt,
                        spec->end_time);
    return ECF_OK;
}
