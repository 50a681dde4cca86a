/* Puts a node that is not physical, and a run that broke down, into words. */
#include "solver/private.h"
#include "transport/transport.h"

#include <math.h>
#include <string.h>

static void append_tuple(ecf_error *error, const double *values, int count, const char *unit)
{
    for (int d = 0; d < count; d++)
        ecf_error_append(error, "%s%.6g", d > 0 ? ", " : count > 1 ? "(" : "", values[d]);
    ecf_error_append(error, "%s%s", count > 1 ? ")" : "", unit);
}

void ecf_append_node(const ecf_solver *solver, int64_t number, ecf_error *error)
{
    const int dims = solver->layout.dims;
    int64_t index[3];
    double x[3];
    ecf_geometry_index(&solver->layout.geometry, number, index);
    ecf_geometry_position(&solver->layout.geometry, number, x);
    for (int d = 0; d < dims; d++)
        ecf_error_append(error, "%s%lld",
                         d > 0      ? ", "
                         : dims > 1 ? "node ("
                                    : "node ",
                         (long long)index[d]);
    ecf_error_append(error, "%s, x = ", dims > 1 ? ")" : "");
    append_tuple(error, x, dims, " m");
}

static void append_state(const ecf_solver *solver, const ecf_fault *fault, ecf_error *error)
{
    ecf_error_append(error, ", has rho = %.6g kg/m3, u = ", fault->node.rho);
    append_tuple(error, fault->node.velocity, solver->layout.dims, " m/s");
    if (solver->spec.evolve == ECF_EVOLVE_ENTROPY)
        ecf_error_append(error, ", s = %.6g J/(kg K)", fault->evolved);
    else
        ecf_error_append(error, ", e = %.6g J/kg", fault->evolved);
    if (isfinite(fault->node.T))
        ecf_error_append(error, ", T = %.6g K", fault->node.T);
}

static void explain_transport(const ecf_transport *transport, const ecf_node *node, ecf_error *why)
{
    double viscosity, conductivity;
    if (ecf_transport_point(transport, node->rho, node->T, &viscosity, &conductivity, why) ==
        ECF_OK)
        ecf_error_set(why, "it is on the edge of the states where the transport law %s is positive",
                      transport->name);
}

static void append_reason(const ecf_solver *solver, const ecf_fault *fault, ecf_error *error)
{
    const ecf_gas *const gas = solver->spec.gas;
    const ecf_node *const node = &fault->node;
    ecf_error why = {"it is on the edge of the physical states"};
    if (fault->cause == ECF_FAULT_FLUX)
        ecf_error_set(&why, "the flux %s gives NaN or infinity between it and a neighbour",
                      solver->spec.flux->name);
    else if (fault->cause == ECF_FAULT_TRANSPORT)
        explain_transport(solver->spec.transport, node, &why);
    else if (node->rho <= 0)
        ecf_error_set(&why, "the density is not positive");
    else if (!isfinite(node->rho + fault->evolved))
        ecf_error_set(&why, "the state is NaN or infinite");
    else if (node->rho >= gas->max_density)
        ecf_error_set(&why, "the density is beyond the covolume limit of %.6g kg/m3",
                      gas->max_density);
    else if (!isfinite(node->T) && gas->cubic)
        ecf_error_set(&why, "no temperature fits it");
    else if (!isfinite(node->T))
        ecf_error_set(&why, "the gas %s gives NaN near it, or no temperature fits it", gas->eos);
    else
        ecf_flux_check_node(solver->spec.flux, gas, node, &why);
    ecf_error_append(error, ": %s", why.message);
}

void ecf_describe_fault(const ecf_solver *solver, const ecf_fault *fault, ecf_error *error)
{
    ecf_error_set(error, "%s", "");
    ecf_append_node(solver, fault->number, error);
    if (fault->cause == ECF_FAULT_OUTSIDE) {
        ecf_error_append(error,
                         ", lies on an open face whose outside state is not physical: rho = %.6g "
                         "kg/m3, T = %.6g K, u = ",
                         fault->node.rho, fault->node.T);
        append_tuple(error, fault->node.velocity, solver->layout.dims, " m/s");
        return;
    }
    append_state(solver, fault, error);
    append_reason(solver, fault, error);
}

/* ---- A breakdown ----------------------------------------------------------------------------- */

double ecf_solver_stable_cfl(const ecf_solver *solver)
{
    /* With dissipation the eigenvalues leave the imaginary axis. */
    static const double upwind[][ECF_REACH_MAX] = {
        [ECF_RK4] = {1.39, 1.74, 1.73, 1.68}, [ECF_RK3] = {1.25, 1.26, 1.09, 1.00}};
    const int reach = solver->layout.reach;
    const double central = solver->method->imaginary_limit / ecf_operator_of(reach)->sound.interior;
    return solver->spec.dissipation ? fmin(central, upwind[solver->spec.integrator][reach - 1])
                                    : central;
}

static const char *remedy(const ecf_solver_spec *spec)
{
    if (spec->flux->traits & ECF_ENTROPY_STABLE || spec->dissipation == ECF_DISSIPATION_SHOCK)
        return "";
    return spec->dissipation ? ". A shock or a strong contact needs --dissipation shock"
           : spec->transport ? ", whose viscosity is too small to damp what the grid cannot "
                               "resolve: --dissipation does"
                             : ", and these fluxes damp no oscillation: --dissipation does";
}

static void append_likely_cause(ecf_solver *solver, double dt, int halvings, ecf_error *error)
{
    if (solver->tally.fault.cause != ECF_FAULT_STATE || ecf_survey(solver, 0, true, NULL) != ECF_OK)
        return;
    const double cfl = dt * solver->tally.speed, stable = ecf_solver_stable_cfl(solver);
    if (cfl > stable) {
        ecf_error_append(error,
                         ". Likely cause: the step is too large. Its CFL number is %.3g, and %s at "
                         "order %d is sure to be stable only up to %.2f",
                         cfl, solver->method->name, solver->spec.order, stable);
    } else if (halvings > 0) {
        ecf_error_append(
            error,
            ". It failed at first order too, and down to a CFL number of %.2g, so a smaller step "
            "will not help: %s",
            cfl,
            solver->spec.evolve == ECF_EVOLVE_ENTROPY
                ? "a strong shock needs energy as the evolved variable"
                : "the flow is leaving the states that this gas and this flux can take");
    } else {
        ecf_error_append(error,
                         ". Likely cause: the step is stable (CFL %.3g), so the flow has probably "
                         "outgrown the grid or the gas%s",
                         cfl, remedy(&solver->spec));
        if (strcmp(solver->spec.flux->name, "ec") == 0)
            ecf_error_append(error, ". The pole of ec can also do this; ec-dg has none");
    }
}

void ecf_describe_breakdown(ecf_solver *solver, double dt, int halvings, ecf_error *error)
{
    if (solver->tally.fault.number != ECF_NO_FAULT)
        ecf_describe_fault(solver, &solver->tally.fault, error);
    else
        ecf_error_set(error, "relaxation finds no factor near 1 that balances the entropy");
    ecf_error_prepend(error, "the run broke down in step %lld, after t = %.9g s: ",
                      (long long)solver->progress.steps + 1, solver->progress.time);
    append_likely_cause(solver, dt, halvings, error);
}
