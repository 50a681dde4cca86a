/* Refuses what no solver could run. */
#include "grid/check.h"
#include "solver/private.h"
#include "transport/transport.h"

#include <math.h>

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

    /* Boundaries that are all periodic, and a force of zero, are none. */
    bool bounded = false, forced = false;
    for (int d = 0; d < 3 && d < full.grid.dims; d++) {
        bounded |= full.boundaries && full.boundaries->face[d][0].kind != ECF_PERIODIC;
        forced |= full.body_force && full.body_force[d] != 0;
    }
    full.boundaries = bounded ? full.boundaries : NULL;
    full.body_force = forced ? full.body_force : NULL;
    return full;
}

static ecf_status check_viscous(const ecf_solver_spec *spec, ecf_error *error)
{
    const ecf_geometry geometry = ecf_geometry_make(&spec->grid, spec->boundaries, 2);
    if (spec->transport && spec->transport->gas != spec->gas)
        return ECF_FAIL(error, ECF_INVALID,
                        "the transport law was made for another gas than the solver's");
    if (!spec->transport && ecf_geometry_has(&geometry, ECF_WALL))
        return ECF_FAIL(
            error, ECF_INVALID,
            "a no-slip wall needs a viscosity: give a transport law, or make it a slip wall");
    for (int d = 0; spec->body_force && d < spec->grid.dims; d++)
        if (!isfinite(spec->body_force[d]))
            return ECF_FAIL(error, ECF_INVALID, "the body force must be finite");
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
    ECF_TRY(ecf_grid_check(&spec->grid, spec->boundaries, order, error));
    return check_viscous(spec, error);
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
