/* The order of an inviscid flow beside walls, or on a stretched grid: waves of sound, entropy and
 * shear of finite amplitude. Between walls they stand, and so are reflected all the time. */
#include "verify/solver/faces/measures.h"
#include "verify/solver/faces/spectral.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <math.h>

typedef struct {
    ecf_slab slab;
    ecf_spectral_flow waves[2]; /* at the start and at the end */
    ecf_exercise *last;
    ecf_gap **gaps;
} sound_study;

static ecf_status profile(const void *waves, double x, bool at_end, ecf_node *node,
                          ecf_error *error)
{
    (void)error;
    *node = ecf_spectral_at((const ecf_spectral_flow *)waves + at_end, x);
    return ECF_OK;
}

/* Between open faces there is a pulse instead, which stays clear of them. */
static void start_wave(ecf_face_kind kind, const ecf_state *middle, ecf_spectral_flow *wave)
{
    wave->period = kind == ECF_SLIP || kind == ECF_WALL ? 2 : 1;
    for (int i = 0; i < ECF_SPECTRAL_NODES; i++) {
        const double angle = 2 * M_PI * i / ECF_SPECTRAL_NODES;
        const double pulse = exp(-pow((angle / (2 * M_PI) - 0.5) / 0.085, 2));
        const bool is_pulse = kind == ECF_OPEN;
        const double first = is_pulse ? pulse : cos(angle), second = is_pulse ? 0 : cos(2 * angle);
        double *const at = wave->at[i];
        at[0] = middle->rho * (1 + 0.05 * first + 0.02 * second);
        at[1] = is_pulse ? 0 : middle->c * (0.05 * sin(angle) + 0.02 * sin(2 * angle));
        at[2] = kind == ECF_WALL ? 0 : 0.2 * middle->c * first;
        at[3] = middle->T * (1 - 0.02 * first + 0.01 * second);
    }
}

static ecf_status sound_error(ecf_check *check, const ecf_resolution *resolution, double *found,
                              ecf_error *error)
{
    const sound_study *const study = resolution->context;
    const ecf_job *const job = &study->last->job;
    ECF_TRY(ecf_slab_pose(check, &study->slab, resolution->count, study->last, error));
    ecf_job_show_order(check, &study->last->job);
    ECF_TRY(ecf_exercise_settle(check, study->last, study->gaps, error));
    *found = ecf_gaps_norm(job, *study->gaps, NULL);
    *resolution->actual = ecf_slab_resolution(check, job);
    return ECF_OK;
}

/* A solver that chooses its points might leave them even. Then the mean of a long wave over them is
 * the same with their weights as without, but for the half weights on the faces: 0.02 on 48 points.
 * The job's own stretching makes it differ by 0.2. */
static ecf_status demand_stretching(const ecf_check *check, const ecf_job *job, ecf_error *error)
{
    double sums[3] = {0};
    for (size_t i = 0; i < job->count; i++) {
        const double angle = M_PI * job->x[i][ecf_check_direction(check)];
        const double excess = 1 / (double)job->count - job->weights[i];
        sums[0] += excess * cos(angle);
        sums[1] += excess * cos(2 * angle);
        sums[2] += excess * sin(2 * angle);
    }
    return hypot(sums[0], hypot(sums[1], sums[2])) > 0.04
               ? ECF_OK
               : ECF_FAIL(error, ECF_BREAKDOWN,
                          "the solver's own points are not stretched along %c: make them follow "
                          "the job's edges, or do not claim stretched",
                          'x' + ecf_check_direction(check));
}

static ecf_face_kind kind_of(const ecf_check *check)
{
    const ecf_face_kind own = ((const ecf_face_trial *)check->gate->data)->kind;
    for (ecf_face_kind kind = ECF_SLIP; own == ECF_PERIODIC && kind <= ECF_OPEN; kind++)
        if (ecf_outside_takes(check->outside, kind))
            return kind;
    return own;
}

static void explain(ecf_check *check, const sound_study *study)
{
    const ecf_string before = ecf_format("%s", check->detail);
    const char *const advice =
        study->slab.stretched
            ? "If the even grid passes, the spacing or the metric terms of the stretching are "
              "wrong."
            : "If the periodic box passes, the closure at the wall has a lower order than "
              "--face-order, or the wall is not where --placement puts it.";
    ecf_check_explain(check, "%s%sthe error is largest %s.\n%s", before.text,
                      *before.text ? "\n" : "",
                      ecf_slab_locate(check, &study->last->job, *study->gaps).text, advice);
}

ecf_status ecf_measure_face_sound(ecf_check *check, ecf_error *error)
{
    const ecf_face_kind kind = kind_of(check);
    ecf_exercise last;
    ecf_gap *gaps;
    ecf_state middle;
    ECF_TRY(ecf_middle_state(check, &middle, error));
    sound_study study = {.last = &last, .gaps = &gaps, .waves = {{.gas = check->gas}}};
    study.slab = (ecf_slab){.name = "sound",
                            .faces = {{.kind = kind}, {.kind = kind}},
                            .stretched = ((const ecf_face_trial *)check->gate->data)->stretched,
                            .time = (kind == ECF_OPEN ? 0.04 : 0.2) / middle.c,
                            .profile = profile,
                            .context = study.waves};
    for (int side = 0; side < 2 && kind == ECF_OPEN; side++)
        study.slab.faces[side].outside.state = middle;
    for (int64_t *cells = check->setup.refinements; kind == ECF_OPEN && *cells; cells++)
        *cells *= 2;
    start_wave(kind, &middle, &study.waves[0]);
    study.waves[1] = study.waves[0];
    ECF_TRY(ecf_spectral_advance(&study.waves[1], study.slab.time, error));

    check->floor = fmax(ECF_FACE_FLOOR, check->declared.accuracy);
    ECF_TRY(ecf_climb_grids(
        check, &(ecf_ladder){.error_at = sound_error, .context = &study, .finest = 200}, error));
    if (study.slab.stretched && last.job.points_call)
        ECF_TRY(demand_stretching(check, &last.job, error));
    if (!ecf_check_would_pass(check))
        explain(check, &study);
    if (kind == ECF_SLIP || kind == ECF_WALL)
        ecf_check_cover(check, "The sound between walls is symmetric about each, so mirrored ghost "
                               "cells keep their whole order on it.");
    ecf_point_state *final;
    if (!ecf_slab_is_drawn(check))
        return ECF_OK;
    ECF_TRY(ecf_job_run(check, &last.job, &final, error));
    return ecf_slab_draw(check, &last, final, ECF_ACROSS, error);
}
