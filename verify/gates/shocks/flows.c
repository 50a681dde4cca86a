/* The flows with strong shocks that the gates run. They are stated here, since an installed program
 * may not find cases/. */
#include "verify/gates/instruments/tubes.h"
#include "verify/gates/shocks/measures.h"

#include <string.h>

typedef struct {
    const char *name;
    const char *flow;         /* a case with its defaults, or NULL for a tube between open faces */
    const char *fluid;        /* with its reference equation, or NULL for a perfect gas */
    double gamma, stiffening; /* p = (γ − 1) ρe − γ p∞ */
    double sides[6];          /* ρ, u and p on the left, and on the right */
    double end_time;
    double independent_error[2]; /* on 200 and 800 nodes */
} shock_flow;

/* The errors are those of an independent program of the same method: order 6, RK4 and CFL 0.4. */
static const shock_flow flows[] = {
    {.name = "sod",
     .gamma = 1.4,
     .sides = {1, 0, 1e5, 0.125, 0, 1e4},
     .end_time = 6e-4,
     .independent_error = {5.8e-3}},
    {.name = "stiff",
     .gamma = 7.15,
     .sides = {1, 0, 2e5, 1, 0, 1e5},
     .end_time = 3e-4,
     .independent_error = {1.6e-3}},
    {.name = "leblanc",
     .gamma = 5.0 / 3,
     .sides = {1, 0, 1.0 / 15, 1e-3, 0, 2e-10 / 3},
     .end_time = 0.4,
     .independent_error = {8.3e-3, 2.5e-3}},
    {.name = "blast",
     .gamma = 1.4,
     .sides = {1, 0, 1e10, 1, 0, 1},
     .end_time = 3e-6,
     .independent_error = {8.9e-2}},
    {.name = "nitrogen",
     .fluid = "nitrogen",
     .sides = {800, 0, 6e7, 80, 0, 6e6},
     .end_time = 3e-4,
     .independent_error = {2.6e-2, 9.8e-3}},
    {.name = "co2",
     .fluid = "carbon-dioxide",
     .sides = {900, 0, 2e7, 150, 0, 8e6},
     .end_time = 5e-4,
     .independent_error = {3.1e-2, 8.8e-3}},
    {.name = "vacuum", .gamma = 1.4, .sides = {1, -1100, 4e4, 1, 1100, 4e4}, .end_time = 3e-4},
    {.name = "water",
     .gamma = 4.4,
     .stiffening = 6e8,
     .sides = {1000, 0, 1e9, 1000, 0, 1e5},
     .end_time = 1.5e-4},
    {.name = "reflected-shock", .flow = "reflected-shock", .gamma = 1.4},
    {.name = "shu-osher", .flow = "shu-osher", .gamma = 1.4},
    {.name = "two-blasts", .flow = "two-blasts", .gamma = 1.4},
    {.name = "blast-box", .flow = "blast-box", .gamma = 1.4},
};

/* ---- Gases ----------------------------------------------------------------------------------- */

ecf_status ecf_check_make_model_gas(ecf_check *check, const char *eos, double gamma,
                                    const ecf_gas **gas, ecf_error *error)
{
    ecf_fluid fluid;
    ecf_tube_fluid("air", &fluid);
    fluid.cp_over_r[0] = gamma / (gamma - 1);
    return ecf_check_make_cubic(check, &fluid, eos, gas, error);
}

/* It has no closed forms and no dome, as a plug-in has none. */
typedef struct {
    ecf_gas base;
    const ecf_gas *perfect;
    double stiffening;
} stiffened_gas;

static void evaluate_stiffened(const ecf_gas *gas, size_t n, const double *rho, const double *T,
                               const ecf_properties *out)
{
    const stiffened_gas *const stiffened = (const stiffened_gas *)gas;
    stiffened->perfect->evaluate(stiffened->perfect, n, rho, T, out);
    for (size_t i = 0; i < n; i++) {
        out->p[i] -= stiffened->stiffening;
        out->e[i] += stiffened->stiffening / rho[i];
    }
}

static ecf_status make_gas(ecf_check *check, const shock_flow *row, ecf_error *error)
{
    if (row->fluid)
        return ecf_check_make_gas(check, &(ecf_gas_spec){.fluid = row->fluid, .eos = "reference"},
                                  &check->gas, error);
    ECF_TRY(ecf_check_make_model_gas(check, "ideal", row->gamma, &check->gas, error));
    if (row->stiffening == 0)
        return ECF_OK;
    stiffened_gas *const gas = ecf_check_allocate(check, 1, sizeof *gas);
    if (!gas)
        return ECF_FAIL_MEMORY(error);
    *gas = (stiffened_gas){*check->gas, check->gas, row->stiffening};
    gas->base.evaluate = evaluate_stiffened;
    gas->base.cubic = NULL;
    check->gas = &gas->base;
    return ECF_OK;
}

/* ---- Flows ----------------------------------------------------------------------------------- */

/* The densest and hottest state of a rough field, against its lightest. */
static ecf_status scale_to_gas(ecf_check *check, shock_flow *row, ecf_error *error)
{
    ecf_rough_box box;
    ecf_state left, right;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const double T = (box.T[0] + box.T[1]) / 2;
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, box.rho[1], box.T[1], &left, error));
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, box.rho[0], T, &right, error));
    *row = (shock_flow){.sides = {left.rho, 0, left.p, right.rho, 0, right.p}};
    return ECF_OK;
}

static ecf_status find_row(ecf_check *check, shock_flow *row, ecf_error *error)
{
    if (strcmp(check->variant, "scaled") == 0)
        return scale_to_gas(check, row, error);
    for (size_t i = 0; i < ECF_COUNT(flows); i++)
        if (strcmp(flows[i].name, check->variant) == 0) {
            *row = flows[i];
            return make_gas(check, row, error);
        }
    return ECF_FAIL(error, ECF_INVALID, "the table has no flow '%s'", check->variant);
}

ecf_status ecf_shock_flow_run(ecf_check *check, int order, int64_t nodes, ecf_shock_run *run,
                              ecf_error *error)
{
    shock_flow row;
    const ecf_case *definition;
    ecf_flow *flow;
    ECF_TRY(find_row(check, &row, error));
    ECF_TRY(ecf_case_find(row.flow ? row.flow : "shock-tube", &definition, error));
    const ecf_flow_spec spec = {.gas = check->gas,
                                .accuracy = check->declared.accuracy,
                                .parameters = row.flow ? NULL : row.sides,
                                .faces = {{!row.flow, {ECF_OPEN, ECF_OPEN}}}};
    ECF_TRY(ecf_flow_make(definition, &spec, &flow, error));
    ECF_TRY(ecf_check_own_flow(check, flow, error));

    ecf_trial_spec setup = check->setup;
    setup.order = order;
    setup.cells[0] = nodes;
    setup.end_time = row.end_time;
    run->trial = ecf_trial_of_flow(check, &setup, flow, 1);
    run->independent_error = nodes == 200   ? row.independent_error[0]
                             : nodes == 800 ? row.independent_error[1]
                                            : 0;
    ECF_TRY(ecf_trial_start(check, &run->trial, error));
    const ecf_status status = ecf_solver_advance(run->trial.solver, &run->trial.advance, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error, "at %s, ", ecf_trial_describe(&run->trial).text);
        return status;
    }
    return ecf_solver_diagnose(run->trial.solver, &run->diagnostics, error);
}
