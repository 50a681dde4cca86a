/* A uniform flow that every face agrees with: along a wall, or through an open face. */
#include "verify/solver/faces/measures.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <math.h>

enum {
    CELLS = 24
};

static ecf_status uniform(const void *node, double x, bool at_end, ecf_node *same, ecf_error *error)
{
    (void)x, (void)at_end, (void)error;
    *same = *(const ecf_node *)node;
    return ECF_OK;
}

/* The term that is wrong, from what changes most. */
static const char *cause_of(const ecf_check *check, const ecf_job *job, size_t point,
                            const ecf_point_state *after)
{
    const int d = ecf_check_direction(check);
    const ecf_face_kind kind = job->faces[d]->kind;
    const ecf_point_state *const before = &job->initial[point];
    const double across = fabs(after->u[d] - before->u[d]) / before->state.c;
    const double along =
        fabs(ecf_slab_along(check, after->u) - ecf_slab_along(check, before->u)) / before->state.c;
    const double thermal = fmax(fabs(after->state.rho / before->state.rho - 1),
                                fabs(after->state.T / before->state.T - 1));
    if (kind == ECF_OPEN)
        return "changes a flow that equals the state outside it";
    if (along >= fmax(across, thermal))
        return kind == ECF_SLIP ? "has friction" : "does not move with its velocity";
    return across >= thermal ? "does not push back with the gas's pressure"
                             : "holds another state, or lets mass or heat through";
}

static void explain(ecf_check *check, const ecf_job *job, const ecf_point_state *final,
                    size_t point, ecf_gap *gaps)
{
    const int d = ecf_check_direction(check);
    const ecf_string place = ecf_slab_locate(check, job, gaps);
    if (check->value <= ecf_check_limit(check))
        ecf_check_explain(check, "the flow stays uniform");
    else if (job->stretched[d])
        ecf_check_explain(check,
                          "the change is largest %s. Unless a check of the faces fails too, the "
                          "metric terms of the stretching do not cancel",
                          place.text);
    else
        ecf_check_explain(check, "%s %s;\nthe change is largest %s",
                          ecf_face_name(job->faces[d]->kind, job->x[point][d] > 0.5, d).text,
                          cause_of(check, job, point, &final[point]), place.text);
}

static ecf_status try_faces(ecf_check *check, ecf_face_kind kind, double mach, ecf_error *error)
{
    const ecf_face_trial *const trial = check->gate->data;
    ecf_state state;
    ECF_TRY(ecf_middle_state(check, &state, error));
    const double along = kind == ECF_WALL && !trial->slides ? 0 : 0.3 * state.c;
    const ecf_node node = {state.rho, {mach * state.c, along}, state.T};
    ecf_slab slab = {.name = "uniform",
                     .faces = {{.kind = kind}, {.kind = kind}},
                     .stretched = trial->stretched,
                     .time = 1 / state.c,
                     .profile = uniform,
                     .context = &node};
    for (ecf_job_face *face = slab.faces; face < slab.faces + 2; face++) {
        if (kind == ECF_OPEN)
            ECF_TRY(ecf_point_state_of(check->gas, &node, &face->outside, error));
        if (kind == ECF_WALL) {
            face->velocity[ECF_ALONG] = node.velocity[ECF_ALONG];
            face->temperature = state.T;
        }
    }
    ecf_exercise exercise;
    ecf_job *const job = &exercise.job;
    ecf_point_state *final;
    ecf_gap *gaps;
    ECF_TRY(ecf_magnification_at(check, &state, ECF_FACE_REYNOLDS, &slab.magnification, error));
    ECF_TRY(ecf_slab_pose(check, &slab, CELLS, &exercise, error));
    job->dt = 0.1 * ecf_job_unit_step(job);
    job->steps = 8;
    ECF_TRY(ecf_job_run(check, job, &final, error));
    ECF_TRY(ecf_exercise_gaps(check, &exercise, final, &gaps, error));
    size_t worst = 0;
    for (size_t i = 0; i < job->count; i++)
        if (ecf_gap_length(gaps[i], NULL) > ecf_gap_length(gaps[worst], NULL))
            worst = i;
    if (ecf_check_record(check, ecf_gap_length(gaps[worst], NULL)))
        explain(check, job, final, worst, gaps);
    return ECF_OK;
}

ecf_status ecf_measure_face_uniform(ecf_check *check, ecf_error *error)
{
    const ecf_face_kind own = ((const ecf_face_trial *)check->gate->data)->kind;
    if (!(check->outside->claims & ECF_SOLVER_FACES))
        return try_faces(check, ECF_PERIODIC, 0.4, error);
    for (ecf_face_kind kind = ECF_SLIP; kind <= ECF_OPEN; kind++) {
        if (own == ECF_PERIODIC ? !ecf_outside_takes(check->outside, kind) : kind != own)
            continue;
        ECF_TRY(try_faces(check, kind, kind == ECF_OPEN ? 0.4 : 0, error));
        if (kind == ECF_OPEN)
            ECF_TRY(try_faces(check, kind, -0.4, error));
    }
    return ECF_OK;
}
