/* Whether mass crosses a wall, or energy an adiabatic one. The walls are at rest.
 *
 * Cells and a solver's own points have known weights, so their totals must hold to round-off. Nodes
 * on a face have the weights of the solver's closure, which are not known, and a closure by
 * one-sided differences has none. If no norm of summation by parts shows its totals to hold, its
 * leak must vanish as the grid is refined. */
#include "verify/gates/instruments/rough.h"
#include "verify/solver/faces/measures.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"
#include "verify/solver/viscosity.h"

#include <math.h>

enum {
    ROUGH_CELLS = 24, /* each half has room for the widest closure */
    CORNER_CELLS = 16,
    BOTH_SIDES = 2
};

/* The wall that is tried. The opposite one is adiabatic, beside a gas at rest. */
typedef struct {
    int direction, side, total;
    ecf_job_face face;
    ecf_state middle;
    double magnification;
} trial_wall;

static bool has_known_weights(const ecf_check *check)
{
    return check->outside->at_centres || ecf_outside_has_own_points(check->outside);
}

static ecf_status make_wall(ecf_check *check, int total, trial_wall *wall, ecf_error *error)
{
    *wall = (trial_wall){.total = total,
                         .face = {.kind = ((const ecf_face_trial *)check->gate->data)->kind}};
    ECF_TRY(ecf_middle_state(check, &wall->middle, error));
    return ecf_magnification_at(check, &wall->middle, ECF_FACE_REYNOLDS, &wall->magnification,
                                error);
}

static const char *name_of(int total)
{
    return total == ECF_TOTAL_MASS ? "mass" : "energy";
}

/* ---- Totals ---------------------------------------------------------------------------------- */

/* By the diagonal norm of this order, or by the job's own weights for an order of 0. */
static ecf_status find_change(ecf_check *check, const ecf_job *job, const ecf_point_state *final,
                              int order, int total, double *change, ecf_error *error)
{
    ecf_boundaries boundaries = {0};
    for (int face = 0; face < 6; face++)
        boundaries.face[face / 2][face % 2].kind = job->faces[face / 2][face % 2].kind;
    const ecf_geometry norm = ecf_geometry_make(&job->grid, &boundaries, order);
    double *const weights = ecf_check_allocate(check, job->count, sizeof *weights);
    if (!weights)
        return ECF_FAIL_MEMORY(error);
    for (size_t i = 0; i < job->count; i++)
        weights[i] = order ? ecf_geometry_node_weight(&norm, (int64_t)i) : job->weights[i];
    double changes[ECF_TOTALS];
    ecf_totals_change(job->initial, final, weights, job->count, changes);
    *change = changes[total];
    return ECF_OK;
}

static ecf_status find_least_change(ecf_check *check, const ecf_job *job,
                                    const ecf_point_state *final, int total, double *least,
                                    ecf_error *error)
{
    ECF_TRY(find_change(check, job, final, 0, total, least, error));
    for (int order = 4; order <= 8 && !has_known_weights(check); order += 2) {
        double change;
        ECF_TRY(find_change(check, job, final, order, total, &change, error));
        *least = fabs(change) < fabs(*least) ? change : *least;
    }
    return ECF_OK;
}

/* ---- On a rough field ------------------------------------------------------------------------ */

static ecf_status run_rough(ecf_check *check, const trial_wall *wall, ecf_job *job,
                            ecf_point_state **final, ecf_error *error)
{
    const int d = wall->direction;
    job->magnification = wall->magnification;
    ECF_TRY(ecf_job_seed(check, (ecf_seeded_field){.kind = ECF_ROUGH_FIELD}, job, error));
    for (size_t i = 0; i < job->count && wall->side != BOTH_SIDES; i++)
        if ((job->x[i][d] > job->grid.length[d] / 2) != wall->side)
            job->initial[i] = (ecf_point_state){.state = wall->middle};
    ECF_TRY(ecf_job_meet_walls(check, job, error));
    ECF_TRY(ecf_job_magnify(check, wall->magnification, job, error));
    job->dt = 0.1 * ecf_job_unit_step(job);
    job->steps = 8;
    return ecf_job_run(check, job, final, error);
}

static ecf_status rough_leak(ecf_check *check, const trial_wall *wall, double *leak,
                             ecf_error *error)
{
    const int d = wall->direction, dims = ecf_check_dims(check);
    const int64_t least = check->outside->min_cells;
    int64_t cells[3] = {least, least, least};
    cells[d] = least > ROUGH_CELLS ? least : ROUGH_CELLS;
    ecf_job job = {.grid = ecf_rough_grid(dims, cells)};
    ecf_point_state *final;
    job.faces[d][!wall->side].kind = wall->face.kind;
    job.faces[d][wall->side] = wall->face;
    ECF_TRY(run_rough(check, wall, &job, &final, error));
    return find_least_change(check, &job, final, wall->total, leak, error);
}

/* ---- As the grid is refined ------------------------------------------------------------------ */

/* A disturbance beside the wall. Its slopes there are not zero, so that the gas would cross a wall
 * that held nothing back. */
static ecf_status disturbance(const void *context, double x, bool at_end, ecf_node *node,
                              ecf_error *error)
{
    (void)at_end, (void)error;
    const trial_wall *const wall = context;
    const double s = (wall->side ? 1 - x : x) / 0.2, fade = exp(-s * s);
    *node = (ecf_node){.rho = wall->middle.rho * (1 + 0.05 * s * fade),
                       .T = wall->middle.T * (1 + 0.03 * (1 + s) * fade)};
    node->velocity[ECF_ALONG] = 0.1 * wall->middle.c * s * fade;
    return ECF_OK;
}

/* A leak of first order halves with the spacing, and so equals its last change. The change before
 * that stands in where two grids agree by chance. */
static ecf_status smooth_leak(ecf_check *check, const trial_wall *wall, double *leak,
                              double *allowed, ecf_error *error)
{
    const int order = check->outside->order < 8 ? (check->outside->order + 1) / 2 * 2 : 8;
    ecf_slab slab = {.name = "disturbance",
                     .magnification = wall->magnification,
                     .time = 0.1 / wall->middle.c,
                     .profile = disturbance,
                     .context = wall};
    slab.faces[wall->side] = wall->face;
    slab.faces[!wall->side].kind = wall->face.kind;
    double leaks[3];
    for (int k = 0; k < 3; k++) {
        ecf_exercise exercise;
        ecf_point_state *final;
        ECF_TRY(ecf_slab_pose(check, &slab, (32 << k) + 1, &exercise, error));
        ECF_TRY(ecf_job_run(check, &exercise.job, &final, error));
        ECF_TRY(find_change(check, &exercise.job, final, order, wall->total, &leaks[k], error));
    }
    *leak = leaks[2];
    *allowed = fmax(*allowed, 1.5 * fmax(fabs(leaks[2] - leaks[1]), fabs(leaks[1] - leaks[0]) / 4));
    return ECF_OK;
}

/* ---- One wall at a time ---------------------------------------------------------------------- */

typedef struct {
    double leak, allowed;
    bool is_refined;
    trial_wall wall;
} finding;

/* Keeps the finding that takes the largest share of what it is allowed. */
static ecf_status try_wall(ecf_check *check, const trial_wall *wall, finding *worst,
                           ecf_error *error)
{
    finding found = {.allowed = ecf_check_limit(check), .wall = *wall};
    ECF_TRY(rough_leak(check, wall, &found.leak, error));
    found.is_refined = !has_known_weights(check) && fabs(found.leak) > found.allowed;
    if (found.is_refined)
        ECF_TRY(smooth_leak(check, wall, &found.leak, &found.allowed, error));
    if (found.is_refined && fabs(found.leak) <= found.allowed)
        ecf_check_cover(check,
                        "The walls keep %s only as the grid is refined: no norm of summation by "
                        "parts shows it to round-off, so a small leak would not be seen.",
                        name_of(wall->total));
    if (!(fabs(found.leak) / found.allowed < fabs(worst->leak) / worst->allowed))
        *worst = found;
    return ECF_OK;
}

static void record(ecf_check *check, const finding *found)
{
    const trial_wall *const wall = &found->wall;
    const bool is_heat = wall->total == ECF_TOTAL_ENERGY && wall->face.kind == ECF_WALL;
    const char *const state = wall->face.kind == ECF_SLIP  ? ""
                              : wall->face.temperature > 0 ? ", when it is isothermal"
                                                           : ", when it is adiabatic";
    if (found->is_refined)
        check->limit = found->allowed;
    ecf_check_record(check, fabs(found->leak));
    ecf_check_explain(
        check, "%s%s crosses %s%s: the total changes by %+.3g %s",
        fabs(found->leak) <= found->allowed ? "no " : "", is_heat ? "heat" : name_of(wall->total),
        ecf_face_name(wall->face.kind, wall->side, wall->direction).text, state, found->leak,
        found->is_refined ? "on the finest of three grids of a smooth flow"
                          : "in 8 steps of a rough field");
}

ecf_status ecf_measure_wall_leak(ecf_check *check, ecf_error *error)
{
    const ecf_face_trial *const trial = check->gate->data;
    trial_wall wall;
    finding worst = {.allowed = 1};
    ECF_TRY(make_wall(check, trial->of_energy ? ECF_TOTAL_ENERGY : ECF_TOTAL_MASS, &wall, error));
    wall.direction = ecf_check_direction(check);
    for (wall.side = 0; wall.side < 2; wall.side++) {
        ECF_TRY(try_wall(check, &wall, &worst, error));
        if (trial->of_energy || trial->kind != ECF_WALL)
            continue;
        trial_wall hot = wall;
        hot.face.temperature = 1.03 * wall.middle.T; /* as the disturbance has it */
        ECF_TRY(try_wall(check, &hot, &worst, error));
    }
    record(check, &worst);
    return ECF_OK;
}

/* ---- Corners --------------------------------------------------------------------------------- */

static ecf_job closed_box(const ecf_check *check, ecf_face_kind kind)
{
    const int64_t least = check->outside->min_cells;
    const int64_t cells = least > CORNER_CELLS ? least : CORNER_CELLS;
    ecf_job job = {.grid = ecf_rough_grid(ecf_check_dims(check),
                                          (const int64_t[]){cells + 2, cells + 1, cells})};
    for (int d = 0; d < 3 && d < job.grid.dims; d++)
        job.faces[d][0].kind = job.faces[d][1].kind = kind;
    return job;
}

/* A corner's leak vanishes with the grid in any case. So with nodes on the walls it is judged only
 * where a wall alone keeps the total to round-off. */
static ecf_status judge_corners(ecf_check *check, trial_wall wall, const ecf_job *job,
                                const ecf_point_state *final, ecf_error *error)
{
    double leak, alone = 0;
    ECF_TRY(find_least_change(check, job, final, wall.total, &leak, error));
    wall.side = 0;
    if (fabs(leak) > ecf_check_limit(check) && !has_known_weights(check))
        ECF_TRY(rough_leak(check, &wall, &alone, error));
    if (fabs(alone) > ecf_check_limit(check))
        ecf_check_cover(check, "Where walls meet, the total of %s was not judged.",
                        name_of(wall.total));
    else if (ecf_check_record(check, fabs(leak)))
        ecf_check_explain(check, "in a closed box, %s changes by %+.3g in 8 steps of a rough field",
                          name_of(wall.total), leak);
    return ECF_OK;
}

ecf_status ecf_measure_corner_leak(ecf_check *check, ecf_error *error)
{
    trial_wall wall;
    ecf_point_state *final;
    ECF_TRY(make_wall(check, ECF_TOTAL_MASS, &wall, error));
    wall.side = BOTH_SIDES;
    ecf_job job = closed_box(check, wall.face.kind);
    ECF_TRY(run_rough(check, &wall, &job, &final, error));
    ECF_TRY(judge_corners(check, wall, &job, final, error));
    wall.total = ECF_TOTAL_ENERGY;
    ECF_TRY(judge_corners(check, wall, &job, final, error));

    job.name = "uniform";
    job.may_rest = true;
    for (size_t i = 0; i < job.count; i++)
        job.initial[i] = (ecf_point_state){.state = wall.middle};
    ECF_TRY(ecf_job_run(check, &job, &final, error));
    ecf_record_change(check, &job, final);
    return ECF_OK;
}
