/* A simulation, with its history and perhaps its last fields. */
#include "verify/studies/measure.h"

#include "run/run.h"
#include "text/json.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const ecf_monitor *monitor;
    const ecf_observer *observer;
} listeners;

static void pass_progress_on(void *context, const ecf_sample *sample, double share_done)
{
    (void)sample;
    const ecf_monitor *const monitor = ((const listeners *)context)->monitor;
    monitor->progress(monitor->context, share_done);
}

static void pass_sample_on(void *context, ecf_solver *solver)
{
    const ecf_observer *const observer = ((const listeners *)context)->observer;
    observer->sampled(observer->context, solver);
}

static void pass_last_state_on(void *context, ecf_solver *solver)
{
    const ecf_observer *const observer = ((const listeners *)context)->observer;
    observer->inspect(observer->context, solver);
}

/* ∂v/∂x − ∂u/∂y by central differences of second order, which is enough for a picture. */
static void find_vorticity(const ecf_grid *grid, const double *u, const double *v, double *curl)
{
    const int64_t nx = grid->cells[0], ny = grid->cells[1];
    const ecf_geometry geometry = ecf_geometry_periodic(grid);
    const double hx = ecf_geometry_spacing(&geometry, 0), hy = ecf_geometry_spacing(&geometry, 1);
    for (int64_t j = 0; j < ny; j++)
        for (int64_t i = 0; i < nx; i++) {
            const int64_t east = j * nx + (i + 1) % nx, west = j * nx + (i + nx - 1) % nx;
            const int64_t north = (j + 1) % ny * nx + i, south = (j + ny - 1) % ny * nx + i;
            curl[j * nx + i] = (v[east] - v[west]) / (2 * hx) - (u[north] - u[south]) / (2 * hy);
        }
}

static void keep_fields(void *values, ecf_solver *solver)
{
    const ecf_grid *const grid = &ecf_solver_spec_of(solver)->grid;
    const size_t nodes = (size_t)(grid->cells[0] * grid->cells[1]);
    double *const T = grid->dims == 2 ? calloc(4 * nodes, sizeof *T) : NULL;
    if (!T)
        return;
    double *const u = T + nodes, *const v = u + nodes, *const vorticity = v + nodes;
    const ecf_box box = ecf_solver_box(solver);
    ecf_solver_read_box(solver, ECF_FIELD_T, &box, T);
    ecf_solver_read_box(solver, ECF_FIELD_U, &box, u);
    ecf_solver_read_box(solver, ECF_FIELD_V, &box, v);
    find_vorticity(grid, u, v, vorticity);
    json_object_set_new(values, "fields",
                        json_pack("{so so so so}", "origin", ecf_json_numbers(grid->origin, 2),
                                  "length", ecf_json_numbers(grid->length, 2), "temperature",
                                  ecf_json_numbers(T, nodes), "vorticity",
                                  ecf_json_numbers(vorticity, nodes)));
    free(T);
}

static json_t *history_json(const ecf_history *history)
{
    json_t *const columns = json_object();
    for (size_t i = 0; i < ecf_sample_layout.member_count; i++) {
        const ecf_member *const member = &ecf_sample_layout.members[i];
        if (member->integer)
            continue;
        json_t *const column = json_array();
        for (size_t row = 0; row < history->count; row++)
            json_array_append_new(
                column, ecf_json_number(ecf_member_number(member, &history->samples[row])));
        json_object_set_new(columns, member->name, column);
    }
    return columns;
}

static void keep_result(const ecf_run_result *result, json_t *values)
{
    json_object_update_new(values, ecf_run_result_json(result));
    static const char *const kept_elsewhere[] = {"format", "format_version", "provenance"};
    for (size_t i = 0; i < ECF_COUNT(kept_elsewhere); i++)
        json_object_del(values, kept_elsewhere[i]);
    ecf_json_set_number(values, "t_ref", result->t_ref);
    ecf_json_set_number(values, "stepping_seconds", result->stepping_seconds);
    json_object_set_new(values, "history", history_json(&result->history));
}

ecf_status ecf_observe_run(const ecf_settings *settings, const ecf_monitor *monitor,
                           const ecf_observer *observer, json_t *values, ecf_error *error)
{
    listeners seen = {monitor, observer};
    const ecf_run_hooks hooks = {.progress = pass_progress_on,
                                 .sampled = observer->sampled ? pass_sample_on : NULL,
                                 .inspect = observer->inspect ? pass_last_state_on : NULL,
                                 .context = &seen,
                                 .stop = monitor->stop};
    ecf_run_result result;
    ecf_error cause = {""};
    const ecf_status status = ecf_run(settings, NULL, &hooks, &result, &cause);
    if (result.outcome != ECF_RUN_NOT_STARTED)
        keep_result(&result, values);
    json_object_set_new(values, "finished", json_boolean(result.outcome == ECF_RUN_FINISHED));
    ecf_run_result_free(&result);
    if (status != ECF_OK && status != ECF_BREAKDOWN)
        return ECF_FAIL(error, status, "%s", cause.message);
    if (status == ECF_BREAKDOWN)
        ecf_json_set_text(values, "cause", cause.message);
    return ECF_OK;
}

static ecf_status take_run(const ecf_settings *settings, const ecf_monitor *monitor, json_t *values,
                           ecf_error *error)
{
    return ecf_observe_run(settings, monitor, &(ecf_observer){0}, values, error);
}

static ecf_status take_fields(const ecf_settings *settings, const ecf_monitor *monitor,
                              json_t *values, ecf_error *error)
{
    const ecf_observer observer = {.inspect = keep_fields, .context = values};
    return ecf_observe_run(settings, monitor, &observer, values, error);
}

/* From the speed of sound at the middle of the box. */
static double likely_step(const ecf_setup *setup)
{
    if (setup->advance.dt > 0)
        return setup->advance.dt;
    const ecf_grid *const grid = &setup->solver.grid;
    const ecf_geometry geometry = ecf_geometry_periodic(grid);
    double middle[3] = {0}, inverse_spacings = 0;
    for (int d = 0; d < grid->dims; d++) {
        middle[d] = grid->origin[d] + grid->length[d] / 2;
        inverse_spacings += ecf_geometry_per_spacing(&geometry, d);
    }
    ecf_node node;
    if (ecf_flow_state(setup->flow, middle, 0, &node, NULL) != ECF_OK)
        return NAN;
    const ecf_point point = ecf_gas_point(setup->gas, node.rho, node.T);
    return setup->advance.cfl / (ecf_point_sound_speed(&point) * inverse_spacings);
}

double ecf_work_of_run(const ecf_setup *setup)
{
    const ecf_solver_spec *const solver = &setup->solver;
    double nodes = 1;
    for (int d = 0; d < solver->grid.dims; d++)
        nodes *= (double)solver->grid.cells[d];
    const double steps = setup->advance.steps > 0 ? (double)setup->advance.steps
                                                  : setup->advance.end_time / likely_step(setup);
    /* Against order 6 in 3-D, where the nine fluxes of a node are two thirds of the time. */
    const double weight = (1 + solver->grid.dims * solver->order / 9.0) / 3;
    const double stages = (solver->integrator == ECF_RK3 ? 3 : 4) * (solver->relaxation ? 1.35 : 1);
    return weight * nodes * stages * fmax(steps, 1);
}

const ecf_measurement ecf_measure_run = {"run", take_run, ecf_work_of_run};
const ecf_measurement ecf_measure_fields = {"fields", take_fields, ecf_work_of_run};
