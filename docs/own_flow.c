/* A wave of density and temperature in nitrogen, under a body force of 10 m/s². */
#include <ecflux.h>
#include <math.h>
#include <stdio.h>

static ecf_status wave(void *gas, const double x[3], ecf_node *node, ecf_error *error)
{
    ecf_state state = {0};
    ecf_status status = ecf_gas_state(gas, ECF_RHO_P, 300 + 30 * sin(x[0]), 7e6, &state, error);
    *node = (ecf_node){.rho = state.rho, .velocity = {10}, .T = state.T};
    return status;
}

static void push(void *gas, const double x[3], double t, const ecf_node *n, ecf_conserved *rate)
{
    (void)gas, (void)x, (void)t;
    *rate = (ecf_conserved){.momentum = {10 * n->rho}, .energy = 10 * n->rho * n->velocity[0]};
}

int main(void)
{
    ecf_gas *gas = NULL;
    ecf_flux *flux = NULL;
    ecf_solver *solver = NULL;
    ecf_diagnostics end = {0};
    ecf_error error;
    bool failed = ecf_gas_create(&(ecf_gas_spec){.fluid = "nitrogen"}, &gas, &error) ||
                  ecf_flux_create(&(ecf_flux_spec){.name = "ec-dg"}, &flux, &error);
    ecf_solver_spec s = {.gas = gas, .flux = flux, .initial = wave, .source = push, .context = gas};
    s.grid = (ecf_grid){.dims = 1, .cells = {64}, .length = {2 * acos(-1)}};
    failed = failed || ecf_solver_create(&s, &solver, &error) ||
             ecf_solver_advance(solver, &(ecf_advance_spec){.cfl = 0.5, .end_time = 0.1}, &error) ||
             ecf_solver_diagnose(solver, &end, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("kinetic energy %.1f J/m3\n", end.kinetic_energy);
    ecf_solver_free(solver);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
    return failed;
}
