/* A run held against what is known of its solution: the error of its pressure, and in 1-D its last
 * profile beside the exact one. */
#include "verify/studies/measure.h"

#include "solver/solver.h"
#include "text/json.h"

#include <gsl/gsl_sort.h>
#include <math.h>

enum {
    PIECE = 256,       /* of a row, read at once */
    EXACT_POINTS = 600 /* one for each pixel of a panel */
};

/* A spread under this is the rounding of the inversions: 1e-16 ρc²/p is 2e-12 in water at 1 bar. */
static const double UNIFORM = 1e-9;

typedef struct {
    const ecf_flow *flow; /* NULL without an exact solution */
    size_t samples;
    double uniform_pressure; /* NaN unless the flow starts in equilibrium */
    double pressure_error;
    json_t *pressure_errors, *profile, *exact;
} findings;

/* ---- Walking over the nodes ------------------------------------------------------------------ */

typedef void node_visitor(void *context, const double x[3], double value);

/* The nodes of the flow proper: a mirror image is left out. */
static void visit(const findings *found, ecf_solver *solver, ecf_field field, node_visitor *visitor,
                  void *context)
{
    const ecf_box all = ecf_solver_box(solver);
    const int64_t nx = all.count[0] / (found->flow && found->flow->definition->mirrored ? 2 : 1);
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

/* With uniform pressure and velocity and no source, the Euler equations keep that pressure. */
static double equilibrium_pressure(const findings *found, ecf_solver *solver)
{
    const range p = range_of(found, solver, ECF_FIELD_P);
    const double speed = sqrt(fabs(p.high) / range_of(found, solver, ECF_FIELD_RHO).high);
    bool uniform = !ecf_solver_spec_of(solver)->source && p.high - p.low < UNIFORM * fabs(p.high);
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

static void append_position(void *array, const double x[3], double value)
{
    (void)value;
    json_array_append_new(array, ecf_json_number(x[0]));
}

static void append_value(void *array, const double x[3], double value)
{
    (void)x;
    json_array_append_new(array, ecf_json_number(value));
}

static const char *const profile_keys[] = {"x", "rho", "u", "p", "T"};

static json_t *empty_profile(void)
{
    json_t *const profile = json_object();
    for (size_t i = 0; i < ECF_COUNT(profile_keys); i++)
        json_object_set_new(profile, profile_keys[i], json_array());
    return profile;
}

static json_t *computed_profile(const findings *found, ecf_solver *solver)
{
    static const ecf_field fields[ECF_COUNT(profile_keys)] = {
        ECF_FIELD_RHO, ECF_FIELD_RHO, ECF_FIELD_U, ECF_FIELD_P, ECF_FIELD_T};
    json_t *const profile = empty_profile();
    for (size_t i = 0; i < ECF_COUNT(fields); i++)
        visit(found, solver, fields[i], i == 0 ? append_position : append_value,
              json_object_get(profile, profile_keys[i]));
    return profile;
}

/* With a point on either side of each jump, so that it is drawn upright. */
static json_t *exact_profile(const ecf_flow *flow, double time)
{
    const double length = flow->length[0] / (flow->definition->mirrored ? 2 : 1);
    double x[EXACT_POINTS + 2 * ECF_CASE_JUMPS_MAX], jumps[ECF_CASE_JUMPS_MAX];
    size_t count = 0;
    for (; count < EXACT_POINTS; count++)
        x[count] = flow->origin[0] + length * (double)count / (EXACT_POINTS - 1);
    const size_t jump_count =
        flow->definition->jumps ? flow->definition->jumps(flow, time, jumps) : 0;
    for (size_t i = 0; i < 2 * jump_count; i++)
        if (jumps[i / 2] > x[0] && jumps[i / 2] < x[EXACT_POINTS - 1])
            x[count++] = jumps[i / 2] + (i % 2 ? 1e-7 : -1e-7) * length;
    gsl_sort(x, 1, count);

    json_t *const profile = empty_profile();
    for (size_t i = 0; i < count; i++) {
        double u;
        const ecf_point at = exact_at(flow, (const double[3]){x[i]}, time, &u);
        const double row[ECF_COUNT(profile_keys)] = {x[i], at.rho, u, at.p, at.T};
        for (size_t key = 0; key < ECF_COUNT(row); key++)
            append_value(json_object_get(profile, profile_keys[key]), NULL, row[key]);
    }
    return profile;
}

static void inspect_last_state(void *context, ecf_solver *solver)
{
    findings *const found = context;
    const double time = ecf_solver_progress(solver)->time;
    const bool is_line = ecf_solver_spec_of(solver)->grid.dims == 1;
    if (is_line)
        found->profile = computed_profile(found, solver);
    if (!found->flow || ecf_flow_check_time(found->flow, time, NULL) != ECF_OK)
        return;
    if (is_line)
        found->exact = exact_profile(found->flow, time);
    if (isnan(found->uniform_pressure)) {
        comparison most = {.flow = found->flow, .time = time};
        visit(found, solver, ECF_FIELD_P, compare_pressure, &most);
        found->pressure_error = most.difference / most.exact;
    }
}

static ecf_status take(const ecf_settings *settings, const ecf_monitor *monitor, json_t *values,
                       ecf_error *error)
{
    ecf_setup *setup = NULL;
    if (!*settings->initial)
        ECF_TRY(ecf_setup_create(settings, &setup, error));
    findings found = {.flow = setup && setup->flow->definition->exact ? setup->flow : NULL,
                      .uniform_pressure = NAN,
                      .pressure_error = NAN,
                      .pressure_errors = json_array()};
    const ecf_observer observer = {sample_pressure, inspect_last_state, &found};
    const ecf_status status = ecf_observe_run(settings, monitor, &observer, values, error);
    ecf_setup_free(setup);
    ecf_json_set_number(values, "pressure_error", found.pressure_error);
    json_object_set_new(json_object_get(values, "history"), "pressure_error",
                        found.pressure_errors);
    json_object_set_new(values, "profile", found.profile);
    json_object_set_new(values, "exact", found.exact);
    return status;
}

const ecf_measurement ecf_measure_profile = {"profile", take, ecf_work_of_run};
