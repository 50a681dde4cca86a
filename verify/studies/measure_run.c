/* A simulation, with its history and perhaps its last fields. */
#include "verify/studies/measure.h"

#include "ecflux_transport.h"
#include "run/run.h"
#include "solver/solver.h"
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

/* The slope along d at one node, by differences of second order (first, on a face), which is enough
 * for a picture. */
static double slope(const ecf_geometry *geometry, int d, const double *field, int64_t node)
{
    int64_t index[3];
    ecf_geometry_index(geometry, node, index);
    const int64_t i = index[d], count = geometry->direction[d].count;
    const int64_t stride = d == 0 ? 1 : geometry->direction[0].count;
    const bool bounded = ecf_geometry_is_bounded(geometry, d);
    const int64_t before = i - !(bounded && i == 0), after = i + !(bounded && i == count - 1);
    const double *const line = field + node - i * stride;
    return (line[after % count * stride] - line[(before + count) % count * stride]) /
           (ecf_geometry_coordinate(geometry, d, (double)after) -
            ecf_geometry_coordinate(geometry, d, (double)before));
}

static void keep_fields(void *values, ecf_solver *solver)
{
    static const struct {
        const char *key;
        ecf_field field;
    } kept[] = {
        {"density", ECF_FIELD_RHO}, {"pressure", ECF_FIELD_P}, {"temperature", ECF_FIELD_T}};
    const ecf_geometry *const geometry = ecf_solver_geometry(solver);
    const size_t nodes = (size_t)ecf_geometry_nodes(geometry);
    double *const field = geometry->dims == 2 ? calloc(3 * nodes, sizeof *field) : NULL;
    if (!field)
        return;
    json_t *const fields =
        json_pack("{s[ff] s[ff]}", "origin", ecf_geometry_coordinate(geometry, 0, 0),
                  ecf_geometry_coordinate(geometry, 1, 0), "spacing",
                  ecf_geometry_spacing(geometry, 0), ecf_geometry_spacing(geometry, 1));
    const ecf_box box = ecf_solver_box(solver);
    for (size_t i = 0; i < ECF_COUNT(kept); i++) {
        ecf_solver_read_box(solver, kept[i].field, &box, field);
        json_object_set_new(fields, kept[i].key, ecf_json_numbers(field, nodes));
    }
    double *const u = field + nodes, *const v = u + nodes;
    ecf_solver_read_box(solver, ECF_FIELD_U, &box, u);
    ecf_solver_read_box(solver, ECF_FIELD_V, &box, v);
    for (int64_t node = 0; node < (int64_t)nodes; node++)
        field[node] = slope(geometry, 0, v, node) - slope(geometry, 1, u, node);
    json_object_set_new(fields, "vorticity", ecf_json_numbers(field, nodes));
    json_object_set_new(values, "fields", fields);
    free(field);
}

static void add_column(json_t *columns, const ecf_history *history, const ecf_member *member)
{
    json_t *const column = json_array();
    for (size_t row = 0; row < history->count; row++)
        json_array_append_new(column,
                              ecf_json_number(ecf_member_number(member, &history->samples[row])));
    json_object_set_new(columns, member->name, column);
}

static json_t *history_json(const ecf_history *history)
{
    json_t *const columns = json_object();
    for (size_t i = 0; i < ecf_sample_layout.member_count; i++)
        if (!ecf_sample_layout.members[i].integer)
            add_column(columns, history, &ecf_sample_layout.members[i]);
    for (size_t i = 0; ecf_history_later_column(history, i); i++)
        add_column(columns, history, ecf_history_later_column(history, i));
    return columns;
}

static double largest_residual(const ecf_history *history)
{
    double largest = 0;
    for (size_t row = 0; row < history->count; row++) {
        const double residual = fabs(history->samples[row].entropy_residual);
        largest = isnan(residual) || residual > largest ? residual : largest;
    }
    return largest;
}

static void keep_result(const ecf_run_result *result, json_t *values)
{
    json_object_update_new(values, ecf_run_result_json(result));
    static const char *const kept_elsewhere[] = {"format", "format_version", "provenance"};
    for (size_t i = 0; i < ECF_COUNT(kept_elsewhere); i++)
        json_object_del(values, kept_elsewhere[i]);
    ecf_json_set_number(values, "t_ref", result->t_ref);
    ecf_json_set_number(values, "stepping_seconds", result->stepping_seconds);
    if (ecf_history_later_column(&result->history, 0))
        ecf_json_set_number(values, "entropy_residual_max", largest_residual(&result->history));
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

/* From the speed of sound and the viscosity at the middle of the box, and the spacing at its low
 * corner. */
static double likely_step(const ecf_setup *setup)
{
    if (setup->advance.dt > 0)
        return setup->advance.dt;
    const ecf_grid *const grid = &setup->solver.grid;
    const ecf_geometry geometry = ecf_geometry_of(&setup->solver);
    double middle[3] = {0}, inverse_spacings = 0, inverse_squares = 0;
    for (int d = 0; d < grid->dims; d++) {
        middle[d] = grid->origin[d] + grid->length[d] / 2;
        const double inverse =
            ecf_geometry_per_spacing(&geometry, d) / ecf_geometry_local_spacing(&geometry, d, 0);
        inverse_spacings += inverse;
        inverse_squares += inverse * inverse;
    }
    ecf_node node;
    ecf_transport_properties law = {0};
    if (ecf_flow_state(setup->flow, middle, 0, &node, NULL) != ECF_OK ||
        (setup->transport &&
         ecf_transport_state(setup->transport, node.rho, node.T, &law, NULL) != ECF_OK))
        return NAN;
    const ecf_point point = ecf_gas_point(setup->gas, node.rho, node.T);
    const double diffusion = 4 * law.viscosity / node.rho * inverse_squares;
    return setup->advance.cfl / (ecf_point_sound_speed(&point) * inverse_spacings + diffusion);
}

double ecf_work_of_run(const ecf_setup *setup)
{
    const ecf_solver_spec *const solver = &setup->solver;
    double nodes = 1;
    for (int d = 0; d < solver->grid.dims; d++)
        nodes *= (double)solver->grid.cells[d];
    const double steps = setup->advance.steps > 0 ? (double)setup->advance.steps
                                                  : setup->advance.end_time / likely_step(setup);
    /* Against order 6 in 3-D, where the nine fluxes of a node are two thirds of the time. The
     * viscous terms cost about as much again. */
    const double weight =
        (1 + solver->grid.dims * solver->order / 9.0) / 3 * (solver->transport ? 2 : 1);
    const double stages = (solver->integrator == ECF_RK3 ? 3 : 4) * (solver->relaxation ? 1.35 : 1);
    return weight * nodes * stages * fmax(steps, 1);
}

const ecf_measurement ecf_measure_run = {"run", take_run, ecf_work_of_run};
const ecf_measurement ecf_measure_fields = {"fields", take_fields, ecf_work_of_run};
