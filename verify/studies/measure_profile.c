/* A run held against what is known of its solution: the errors of its pressure and of its walls'
 * loads, and its last profile beside the exact one. */
#include "verify/studies/measure.h"

#include "solver/solver.h"
#include "text/json.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

enum {
    PIECE = 256,       /* of a row, read at once */
    EXACT_POINTS = 600 /* one for each pixel of a panel */
};

/* A spread under this is the rounding of the inversions: 1e-16 ρc²/p is 2e-12 in water at 1 bar. */
static const double UNIFORM = 1e-9;

typedef struct {
    const ecf_flow *flow; /* NULL for a run from a file */
    size_t samples;
    double uniform_pressure; /* NaN unless the flow starts in equilibrium */
    double pressure_error;
    int direction; /* of the profiles */
    json_t *pressure_errors, *profile, *exact;
} findings;

/* ---- Walking over the nodes ------------------------------------------------------------------ */

typedef void node_visitor(void *context, const double x[3], double value);

/* The nodes of the flow proper: a mirror image is left out. */
static ecf_box proper_box(const findings *found, const ecf_solver *solver)
{
    ecf_box box = ecf_solver_box(solver);
    if (found->flow && found->flow->mirrored)
        box.count[0] /= 2;
    return box;
}

static void visit(const findings *found, ecf_solver *solver, ecf_field field, node_visitor *visitor,
                  void *context)
{
    const ecf_box all = ecf_solver_box(solver);
    const int64_t nx = proper_box(found, solver).count[0];
    for (int64_t row = 0; row < all.count[1] * all.count[2]; row++)
        for (int64_t first = 0; first < nx; first += PIECE) {
            const ecf_box piece = {{first, row % all.count[1], row / all.count[1]},
                                   {nx - first < PIECE ? nx - first : PIECE, 1, 1}};
            double values[PIECE], x[3];
            ecf_solver_read_box(solver, field, &piece, values);
            for (int64_t i = 0; i < piece.count[0]; i++) {
                ecf_geometry_position(ecf_solver_geometry(solver), row * all.count[0] + first + i,
                                      x);
                visitor(context, x, values[i]);
            }
        }
}

typedef struct {
    double low, high;
} range;

static void widen(void *context, const double x[3], double value)
{
    (void)x;
    range *const seen = context;
    *seen = (range){fmin(seen->low, value), fmax(seen->high, value)};
}

static range range_of(const findings *found, ecf_solver *solver, ecf_field field)
{
    range seen = {INFINITY, -INFINITY};
    visit(found, solver, field, widen, &seen);
    return seen;
}

/* ---- The pressure ---------------------------------------------------------------------------- */

/* With uniform pressure and velocity and no source or force, the Euler equations keep that
 * pressure. */
static double equilibrium_pressure(const findings *found, ecf_solver *solver)
{
    const range p = range_of(found, solver, ECF_FIELD_P);
    const double speed = sqrt(fabs(p.high) / range_of(found, solver, ECF_FIELD_RHO).high);
    const ecf_solver_spec *const spec = ecf_solver_spec_of(solver);
    bool uniform = !spec->source && !spec->body_force && !spec->transport &&
                   p.high - p.low < UNIFORM * fabs(p.high);
    for (ecf_field field = ECF_FIELD_U; uniform && field <= ECF_FIELD_W; field++) {
        const range u = range_of(found, solver, field);
        uniform = u.high - u.low < UNIFORM * speed;
    }
    return uniform ? (p.low + p.high) / 2 : NAN;
}

static void sample_pressure(void *context, ecf_solver *solver)
{
    findings *const found = context;
    if (found->samples++ == 0)
        found->uniform_pressure = equilibrium_pressure(found, solver);
    const double p0 = found->uniform_pressure;
    if (isnan(p0))
        return;
    const range p = range_of(found, solver, ECF_FIELD_P);
    const double error = fmax(p.high - p0, p0 - p.low) / fabs(p0);
    found->pressure_error = fmax(found->pressure_error, error);
    json_array_append_new(found->pressure_errors, ecf_json_number(error));
}

static ecf_point exact_at(const ecf_flow *flow, const double x[3], double time, double *u)
{
    ecf_node node;
    *u = NAN;
    if (ecf_flow_state(flow, x, time, &node, NULL) != ECF_OK)
        return (ecf_point){.rho = NAN, .T = NAN, .p = NAN};
    *u = node.velocity[0];
    return ecf_gas_point(flow->gas, node.rho, node.T);
}

typedef struct {
    const ecf_flow *flow;
    double time, difference, exact;
} comparison;

static void compare_pressure(void *context, const double x[3], double p)
{
    comparison *const most = context;
    double u;
    const double exact = exact_at(most->flow, x, most->time, &u).p;
    most->difference = fmax(most->difference, isnan(exact) ? INFINITY : fabs(p - exact));
    most->exact = fmax(most->exact, fabs(exact));
}

/* ---- Profiles -------------------------------------------------------------------------------- */

static const char *const profile_keys[] = {"x", "rho", "u", "p", "T"};

static json_t *empty_profile(void)
{
    json_t *const profile = json_object();
    for (size_t i = 0; i < ECF_COUNT(profile_keys); i++)
        json_object_set_new(profile, profile_keys[i], json_array());
    return profile;
}

static void append_row(json_t *profile, const double row[ECF_COUNT(profile_keys)])
{
    for (size_t key = 0; key < ECF_COUNT(profile_keys); key++)
        json_array_append_new(json_object_get(profile, profile_keys[key]),
                              ecf_json_number(row[key]));
}

/* That of a line, or else the only one that has faces. Negative if there is none. */
static int profile_direction(const ecf_geometry *geometry)
{
    int bounded = 0, last = 0;
    for (int d = 0; d < geometry->dims; d++)
        if (ecf_geometry_is_bounded(geometry, d)) {
            bounded++;
            last = d;
        }
    return geometry->dims == 1 || bounded == 1 ? last : -1;
}

/* Both profiles pass through the first node. */
static json_t *computed_profile(const findings *found, ecf_solver *solver)
{
    static const ecf_field fields[] = {ECF_FIELD_RHO, ECF_FIELD_U, ECF_FIELD_P, ECF_FIELD_T};
    const int d = found->direction;
    json_t *const profile = empty_profile();
    for (ecf_box node = {.count = {1, 1, 1}}; node.first[d] < proper_box(found, solver).count[d];
         node.first[d]++) {
        double row[ECF_COUNT(profile_keys)] = {
            ecf_geometry_coordinate(ecf_solver_geometry(solver), d, (double)node.first[d])};
        for (size_t i = 0; i < ECF_COUNT(fields); i++)
            ecf_solver_read_box(solver, fields[i], &node, &row[1 + i]);
        append_row(profile, row);
    }
    return profile;
}

/* A user's own nodes may put the faces elsewhere than the case does. */
static range extent_of(const ecf_flow *flow, const ecf_geometry *geometry, int d)
{
    if (ecf_geometry_is_bounded(geometry, d))
        return (range){
            ecf_geometry_coordinate(geometry, d, 0),
            ecf_geometry_coordinate(geometry, d, (double)ecf_geometry_intervals(geometry, d))};
    return (range){flow->origin[d], flow->origin[d] + flow->length[d] / (flow->mirrored ? 2 : 1)};
}

/* With a point on either side of each jump, so that it is drawn upright. */
static json_t *exact_profile(const ecf_flow *flow, const ecf_geometry *geometry, int d, double time)
{
    const range ends = extent_of(flow, geometry, d);
    const double length = ends.high - ends.low;
    double along[EXACT_POINTS + 2 * ECF_CASE_JUMPS_MAX], jumps[ECF_CASE_JUMPS_MAX];
    size_t count = 0;
    for (; count < EXACT_POINTS; count++)
        along[count] = ends.low + length * (double)count / (EXACT_POINTS - 1);
    const size_t jump_count =
        d == 0 && flow->definition->jumps ? flow->definition->jumps(flow, time, jumps) : 0;
    for (size_t i = 0; i < 2 * jump_count; i++)
        if (jumps[i / 2] > ends.low && jumps[i / 2] < ends.high)
            along[count++] = jumps[i / 2] + (i % 2 ? 1e-7 : -1e-7) * length;
    gsl_sort(along, 1, count);

    json_t *const profile = empty_profile();
    double x[3], u;
    ecf_geometry_position(geometry, 0, x);
    for (size_t i = 0; i < count; i++) {
        x[d] = along[i];
        const ecf_point at = exact_at(flow, x, time, &u);
        append_row(profile, (const double[]){along[i], at.rho, u, at.p, at.T});
    }
    return profile;
}

/* ---- The end of the run ---------------------------------------------------------------------- */

static void inspect_last_state(void *context, ecf_solver *solver)
{
    findings *const found = context;
    const ecf_flow *const flow = found->flow;
    const ecf_geometry *const geometry = ecf_solver_geometry(solver);
    const double time = ecf_solver_progress(solver)->time;
    found->direction = profile_direction(geometry);
    if (found->direction >= 0)
        found->profile = computed_profile(found, solver);
    if (!flow || !flow->exact || time > flow->exact_until ||
        ecf_flow_check_time(flow, time, NULL) != ECF_OK)
        return;
    if (found->direction >= 0)
        found->exact = exact_profile(flow, geometry, found->direction, time);
    if (isnan(found->uniform_pressure)) {
        comparison most = {.flow = flow, .time = time};
        visit(found, solver, ECF_FIELD_P, compare_pressure, &most);
        found->pressure_error = most.difference / most.exact;
    }
}

/* Over the second half of the run. Sound moves a wall's load from one moment to the next by more
 * than the error of a high order, and leaves its mean alone. */
static double late_mean(const json_t *history, const char *key)
{
    const json_t *const times = json_object_get(history, "time");
    const json_t *const column = json_object_get(history, key);
    const size_t count = json_array_size(times);
    const double half = json_number_value(json_array_get(times, count - 1)) / 2;
    double sum = 0;
    for (size_t i = 1; i < count; i++) {
        const double from = fmax(json_number_value(json_array_get(times, i - 1)), half);
        const double to = json_number_value(json_array_get(times, i));
        const json_t *const value = json_array_get(column, i);
        if (to > from)
            sum += (to - from) * (json_is_number(value) ? json_number_value(value) : NAN);
    }
    return sum / half;
}

/* `stem` begins the keys of one load, which a run and an exact solution name alike. */
static double load_error(const ecf_flow *flow, const json_t *values, const char *stem)
{
    ecf_case_value exact[ECF_CASE_VALUES_MAX];
    const size_t count = flow ? ecf_flow_values(flow, exact) : 0;
    double difference = 0, size = 0;
    for (size_t i = 0; i < count; i++)
        if (strncmp(exact[i].name, stem, strlen(stem)) == 0) {
            difference +=
                fabs(late_mean(json_object_get(values, "history"), exact[i].name) - exact[i].value);
            size += fabs(exact[i].value);
        }
    return size > 0 ? difference / size : NAN;
}

static ecf_status take(const ecf_settings *settings, const ecf_monitor *monitor, json_t *values,
                       ecf_error *error)
{
    ecf_setup *setup = NULL;
    if (!*settings->initial)
        ECF_TRY(ecf_setup_create(settings, &setup, error));
    findings found = {.flow = setup ? setup->flow : NULL,
                      .uniform_pressure = NAN,
                      .pressure_error = NAN,
                      .pressure_errors = json_array()};
    const ecf_observer observer = {sample_pressure, inspect_last_state, &found};
    const ecf_status status = ecf_observe_run(settings, monitor, &observer, values, error);
    ecf_json_set_number(values, "error_shear", load_error(found.flow, values, "shear_"));
    ecf_json_set_number(values, "error_heat", load_error(found.flow, values, "heat_"));
    ecf_setup_free(setup);
    ecf_json_set_integer(values, "profile_direction", found.direction);
    ecf_json_set_number(values, "pressure_error", found.pressure_error);
    json_object_set_new(json_object_get(values, "history"), "pressure_error",
                        found.pressure_errors);
    json_object_set_new(values, "profile", found.profile);
    json_object_set_new(values, "exact", found.exact);
    return status;
}

const ecf_measurement ecf_measure_profile = {"profile", take, ecf_work_of_run};
