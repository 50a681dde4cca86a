#include "verify/gates/tube_ladder.h"

#include "verify/gates/riemann_table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    const ecf_flow *flow;
    double end_time;
} tube;

/* From the densest state of a rough field to a quarter of it, at one temperature. The fan cools the
 * gas, so that is the field's highest. */
static ecf_status make_scaled_tube(ecf_check *check, tube *made, ecf_error *error)
{
    ecf_rough_box box;
    ECF_TRY(ecf_rough_box_of(check, &box, error));
    const double T = box.T[1], rho[] = {box.rho[1], fmax(box.rho[0], box.rho[1] / 4)};
    const double parameters[] = {rho[0], 0, ecf_gas_point(check->gas, rho[0], T).p,
                                 rho[1], 0, ecf_gas_point(check->gas, rho[1], T).p};
    ECF_TRY(ecf_check_make_flow(check, "shock-tube", parameters, &made->flow, error));
    made->end_time = made->flow->end_time;
    ecf_check_cover(check, "The scaled tube is from %.4g to %.4g kg/m3, at %.4g K.", rho[0], rho[1],
                    T);
    return ECF_OK;
}

static ecf_status make_tube(ecf_check *check, tube *made, ecf_error *error)
{
    if (strcmp(check->variant, "scaled") == 0)
        return make_scaled_tube(check, made, error);
    const ecf_shock_tubes_row *row;
    ECF_TRY(ecf_check_make_tube(check, check->variant, &row, &made->flow, error));
    made->end_time = row->end_time;
    if (!check->gas)
        return ECF_OK;
    ECF_TRY(ecf_check_make_flow(check, "shock-tube", made->flow->parameters, &made->flow, error));
    if (made->end_time >= made->flow->breaking_time) /* its waves are faster than the row's */
        made->end_time = made->flow->end_time;
    return ECF_OK;
}

static ecf_status run_tube(ecf_check *check, const tube *which, int64_t cells, ecf_trial *trial,
                           double *error_rho_l1, ecf_error *error)
{
    check->setup.end_time = which->end_time;
    ecf_trial_spec setup = check->setup;
    setup.cells[0] = cells;
    *trial = ecf_trial_of_flow(check, &setup, which->flow, 1);
    ECF_TRY(ecf_trial_start(check, trial, error));
    const ecf_status status = ecf_solver_advance(trial->solver, &trial->advance, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error, "on %" PRId64 " cells, ", cells);
        return status;
    }
    ecf_flow_errors errors;
    ECF_TRY(ecf_flow_measure(which->flow, trial->solver, NULL, &errors, error));
    *error_rho_l1 = errors.rho_l1;
    return ECF_OK;
}

ecf_status ecf_tube_run(ecf_check *check, int64_t cells, ecf_trial *trial, double *error_rho_l1,
                        ecf_error *error)
{
    tube which;
    ECF_TRY(make_tube(check, &which, error));
    return run_tube(check, &which, cells, trial, error_rho_l1, error);
}

ecf_status ecf_measure_tube_order(ecf_check *check, ecf_error *error)
{
    const int64_t *const cells = check->setup.refinements;
    const double *const x = check->x, *const y = check->y;
    tube which;
    ecf_string text = {"error_rho_l1:"};
    ECF_TRY(make_tube(check, &which, error));
    for (size_t i = 0; i < ECF_GRIDS_MAX && cells[i]; i++) {
        ecf_trial trial;
        double found;
        ECF_TRY(run_tube(check, &which, cells[i], &trial, &found, error));
        ecf_check_add_point(check, (double)cells[i], found);
        ecf_append(&text, "%s %.3g at %g", i ? "," : "", found, x[i]);
        if (i >= 2)
            ecf_check_record(check, log(y[i - 2] / y[i]) / log(x[i] / x[i - 2]));
    }
    ecf_check_explain(check, "%s cells", text.text);
    return ECF_OK;
}
