#include "verify/solver/faces/slab.h"

#include "verify/solver/job_run.h"
#include "verify/solver/viscosity.h"

#include <gsl/gsl_integration.h>
#include <math.h>
#include <string.h>

enum {
    GAUSS_POINTS = 6 /* for order 12. GSL has this rule in a table, and so allocates nothing. */
};

static const double cfl = 0.4;

int ecf_check_direction(const ecf_check *check)
{
    return check->variant[strlen("3d/")] - 'x';
}

bool ecf_outside_takes(const ecf_outside *outside, ecf_face_kind kind)
{
    static const unsigned claims[] = {[ECF_SLIP] = ECF_SOLVER_SLIP_WALLS,
                                      [ECF_WALL] = ECF_SOLVER_WALLS,
                                      [ECF_OPEN] = ECF_SOLVER_OPEN};
    return outside->claims & claims[kind];
}

ecf_string ecf_face_name(ecf_face_kind kind, int side, int d)
{
    return ecf_format("the %s %s in %c", side ? "high" : "low", kind == ECF_OPEN ? "face" : "wall",
                      'x' + d);
}

ecf_status ecf_magnification_at(ecf_check *check, const ecf_state *state, double reynolds,
                                double *magnification, ecf_error *error)
{
    const ecf_transport *law;
    double diffusivity;
    *magnification = 1;
    ECF_TRY(ecf_check_make_law(check, 1, &law, error));
    if (!law)
        return ECF_OK;
    ECF_TRY(ecf_diffusivity(law, state, &diffusivity, error));
    *magnification = ecf_power_of_two(reynolds * diffusivity / state->c);
    return ECF_OK;
}

ecf_status ecf_job_meet_walls(const ecf_check *check, ecf_job *job, ecf_error *error)
{
    for (size_t i = 0; i < job->count; i++)
        for (int face = 0; face < 2 * job->grid.dims; face++) {
            const int d = face / 2, side = face % 2;
            const ecf_job_face *const wall = &job->faces[d][side];
            ecf_point_state *const at = &job->initial[i];
            const double place = (job->x[i][d] - job->grid.origin[d]) / job->grid.length[d];
            if ((wall->kind != ECF_SLIP && wall->kind != ECF_WALL) || fabs(place - side) > 1e-7)
                continue;
            at->u[d] = 0;
            if (wall->kind == ECF_WALL)
                memcpy(at->u, wall->velocity, sizeof at->u);
            if (wall->temperature > 0)
                ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, at->state.rho, wall->temperature,
                                      &at->state, error));
        }
    return ECF_OK;
}

/* ---- Posing ---------------------------------------------------------------------------------- */

/* The unit vector along the faces: oblique in 3-D, and zero in 1-D. */
static double tangent(const ecf_check *check, int d)
{
    const int dims = ecf_check_dims(check);
    const int turn = (d - ecf_check_direction(check) + dims) % dims;
    return d >= dims || turn == 0 ? 0 : dims == 2 ? 1 : turn == 1 ? 0.6 : 0.8;
}

double ecf_slab_along(const ecf_check *check, const double u[3])
{
    return tangent(check, 0) * u[0] + tangent(check, 1) * u[1] + tangent(check, 2) * u[2];
}

static void orient(const ecf_check *check, double u[3])
{
    const double across = u[ECF_ACROSS], along = u[ECF_ALONG];
    for (int d = 0; d < 3; d++)
        u[d] = d == ecf_check_direction(check) ? across : tangent(check, d) * along + 0.0;
}

static ecf_status state_at(const ecf_check *check, const ecf_slab *slab, double x, bool at_end,
                           ecf_point_state *state, ecf_error *error)
{
    ecf_node node;
    ECF_TRY(slab->profile(slab->context, x, at_end, &node, error));
    orient(check, node.velocity);
    return ecf_point_state_of(check->gas, &node, state, error);
}

/* The state that has the mean mass, momentum and energy between two edges. */
static ecf_status mean_state(const ecf_check *check, const ecf_slab *slab, const double edges[2],
                             bool at_end, ecf_point_state *mean, ecf_error *error)
{
    double x[GAUSS_POINTS], weights[GAUSS_POINTS], sums[ECF_TOTALS] = {0};
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(GAUSS_POINTS);
    for (size_t k = 0; k < GAUSS_POINTS; k++)
        gsl_integration_glfixed_point(0, 1, k, &x[k], &weights[k], rule);
    gsl_integration_glfixed_table_free(rule);
    ecf_point_state at;
    for (size_t k = 0; k < GAUSS_POINTS; k++) {
        double densities[ECF_TOTALS];
        ECF_TRY(state_at(check, slab, edges[0] + x[k] * (edges[1] - edges[0]), at_end, &at, error));
        ecf_point_state_densities(&at, densities);
        for (int total = 0; total < ECF_TOTALS; total++)
            sums[total] += weights[k] * densities[total];
    }
    return ecf_state_of_densities(check->gas, sums, &at.state, mean, error);
}

/* Each layer of points is worked out once. */
static ecf_status fill(ecf_check *check, const ecf_slab *slab, const ecf_job *job, bool at_end,
                       ecf_point_state *states, ecf_error *error)
{
    const int d = ecf_check_direction(check);
    const double *edges = job->axes[d].edges;
    size_t *order;
    ECF_TRY(ecf_job_sort_along(check, job, d, &order, error));
    for (size_t k = 0; k < job->count; k++) {
        const double x = job->x[order[k]][d];
        if (k > 0 && x == job->x[order[k - 1]][d])
            states[order[k]] = states[order[k - 1]];
        else if (check->outside->averages)
            ECF_TRY(mean_state(check, slab, edges++, at_end, &states[order[k]], error));
        else
            ECF_TRY(state_at(check, slab, x, at_end, &states[order[k]], error));
    }
    return ECF_OK;
}

ecf_status ecf_slab_pose(ecf_check *check, const ecf_slab *slab, int64_t cells,
                         ecf_exercise *exercise, ecf_error *error)
{
    const int across = ecf_check_direction(check);
    const int64_t least = check->outside->min_cells;
    ecf_job *const job = &exercise->job;
    *job = (ecf_job){.name = slab->name,
                     .grid = {.dims = ecf_check_dims(check)},
                     .may_rest = true,
                     .magnification = slab->magnification};
    cells = cells > least ? cells : least;
    for (int d = 0; d < 3; d++) { /* wide cells along the faces, which hardly shorten the step */
        job->grid.cells[d] = d == across ? cells : least;
        job->grid.length[d] = d == across ? 1 : (4 + d) * (double)least / (double)cells;
    }
    job->stretched[across] = slab->stretched;
    for (int side = 0; side < 2; side++) {
        ecf_job_face *const face = &job->faces[across][side];
        *face = slab->faces[side];
        orient(check, face->velocity);
        orient(check, face->outside.u);
    }
    ECF_TRY(ecf_job_place(check, job, error));
    ECF_TRY(ecf_job_allocate_states(check, job, &exercise->exact, error));
    ECF_TRY(fill(check, slab, job, false, job->initial, error));
    ECF_TRY(fill(check, slab, job, true, exercise->exact, error));
    ECF_TRY(ecf_job_meet_walls(check, job, error));
    if (slab->magnification > 0)
        ECF_TRY(ecf_job_magnify(check, slab->magnification, job, error));
    ecf_job_span(job, slab->time, cfl * ecf_job_unit_step(job));
    check->setup.flow = slab->name;
    check->setup.dims = job->grid.dims;
    return ECF_OK;
}

double ecf_slab_resolution(const ecf_check *check, const ecf_job *job)
{
    const int d = ecf_check_direction(check);
    const bool has_node_on_face = ecf_job_is_bounded(job, d) && !check->outside->at_centres &&
                                  !ecf_outside_has_own_points(check->outside);
    return ecf_job_resolution(job, job->grid.cells[d], 1) - has_node_on_face;
}

/* ---- Where the error lies -------------------------------------------------------------------- */

ecf_string ecf_slab_locate(const ecf_check *check, const ecf_job *job, ecf_gap *gaps)
{
    static const char *const names[ECF_POINT_STATE_VALUES] = {"rho", "u", "v", "w", "p"};
    const int d = ecf_check_direction(check);
    size_t worst = 0;
    int value = 0;
    for (size_t i = 0; i < job->count; i++)
        for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
            if (fabs(gaps[i][k]) > fabs(gaps[worst][value])) {
                worst = i;
                value = k;
            }
    const double x = job->x[worst][d];
    if (ecf_job_is_bounded(job, d) && fabs(x - 0.5) > 0.4)
        return ecf_format("beside %s, in %s", ecf_face_name(job->faces[d]->kind, x > 0.5, d).text,
                          names[value]);
    return ecf_format("at %.2f of the length in %c, in %s", x, 'x' + d, names[value]);
}

static void add_point(ecf_check_profile *profile, double x, double y, double exact)
{
    profile->x[profile->count] = x;
    profile->y[profile->count] = y;
    profile->exact[profile->count++] = exact;
}

bool ecf_slab_is_drawn(const ecf_check *check)
{
    const int dims = ecf_check_dims(check);
    return !ecf_check_would_pass(check) ||
           (ecf_check_direction(check) == dims - 1 && check->outside->dims >> dims == 1);
}

/* Of the points in each of ECF_CURVE_MAX strips, the one with the largest error is drawn. */
ecf_status ecf_slab_draw(ecf_check *check, const ecf_exercise *exercise,
                         const ecf_point_state *final, int component, ecf_error *error)
{
    static const char *const abscissas[] = {"x / length", "y / length", "z / length"};
    const ecf_job *const job = &exercise->job;
    const int d = ecf_check_direction(check);
    const bool is_along = component == ECF_ALONG;
    ecf_check_profile *const speed = check->profiles, *const thermal = speed + 1,
                             *const gap = speed + 2;
    ecf_gap *gaps;
    size_t *order;
    ECF_TRY(ecf_exercise_gaps(check, exercise, final, &gaps, error));
    ECF_TRY(ecf_job_sort_along(check, job, d, &order, error));
    *speed = (ecf_check_profile){.abscissa = abscissas[d], .has_exact = true};
    *thermal = *speed;
    *gap = (ecf_check_profile){abscissas[d], "error of the state", .log = true};
    speed->ordinate = is_along ? "velocity along the walls (m/s)" : "velocity (m/s)";
    thermal->ordinate = "T (K)";
    for (size_t k = 0, strip = 1; k < job->count; strip++) {
        const double end = strip < ECF_CURVE_MAX ? (double)strip / ECF_CURVE_MAX : INFINITY;
        if (job->x[order[k]][d] >= end)
            continue;
        size_t i = order[k];
        for (; k < job->count && job->x[order[k]][d] < end; k++)
            if (ecf_gap_length(gaps[order[k]], NULL) > ecf_gap_length(gaps[i], NULL))
                i = order[k];
        const ecf_point_state *const found = &final[i], *const exact = &exercise->exact[i];
        add_point(speed, job->x[i][d], is_along ? ecf_slab_along(check, found->u) : found->u[d],
                  is_along ? ecf_slab_along(check, exact->u) : exact->u[d]);
        add_point(thermal, job->x[i][d], found->state.T, exact->state.T);
        add_point(gap, job->x[i][d], fmax(ecf_gap_length(gaps[i], NULL), 1e-16), 0);
    }
    if (is_along && ecf_slab_along(check, job->faces[d]->velocity) == 0) /* nothing moves */
        speed->count = 0;
    return ECF_OK;
}
