/* Open faces: waves leave, and those that enter come from the state outside. Both flows are faint,
 * so that the waves do not mix. */
#include "verify/solver/faces/measures.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <math.h>

static const double amplitude = 1e-3;

typedef struct {
    const ecf_gas *gas;
    ecf_state state;
    double speed; /* across the faces */
    int side;     /* through which the pulse leaves */
    double pulse; /* its δρ/ρ */
} open_flow;

/* The pulse starts 0.3 from its face, and is 1e-8 of its peak there. */
static ecf_status profile(const void *context, double x, bool at_end, ecf_node *node,
                          ecf_error *error)
{
    const open_flow *const flow = context;
    const ecf_state *const mean = &flow->state;
    const double distance = flow->side ? 1 - x : x;
    const double share = at_end ? 0 : flow->pulse * exp(-pow((distance - 0.3) / 0.07, 2));
    const ecf_point gas = ecf_gas_point(flow->gas, mean->rho, mean->T);
    (void)error;
    *node = (ecf_node){mean->rho * (1 + share),
                       {flow->speed + (flow->side ? share : -share) * mean->c, 0.1 * mean->c},
                       mean->T * (1 + share * gas.dp_dT / (mean->rho * mean->cv))};
    return ECF_OK;
}

static ecf_status make_slab(const open_flow *flow, ecf_slab *slab, ecf_error *error)
{
    ecf_node mean;
    *slab = (ecf_slab){.faces = {{.kind = ECF_OPEN}}, .profile = profile, .context = flow};
    ECF_TRY(profile(flow, 0, true, &mean, error));
    ECF_TRY(ecf_point_state_of(flow->gas, &mean, &slab->faces[0].outside, error));
    slab->faces[1] = slab->faces[0];
    return ECF_OK;
}

/* ---- A pulse leaves -------------------------------------------------------------------------- */

static double peak_of(const ecf_exercise *exercise, const ecf_point_state *states)
{
    const ecf_flow_scale scale = {exercise->exact->state.rho, exercise->exact->state.c};
    double peak = 0;
    for (size_t i = 0; i < exercise->job.count; i++)
        peak = ecf_worst(peak, ecf_point_state_distance(&states[i], &exercise->exact[i], scale));
    return peak;
}

/* What a closure reflects by its truncation error falls with the spacing. The grid is refined for
 * as long as that may be what is left. */
static ecf_status try_pulse(ecf_check *check, open_flow flow, double outward_mach, ecf_error *error)
{
    ecf_slab slab;
    ecf_exercise exercise;
    ecf_point_state *final = NULL;
    double left = INFINITY, before = INFINITY;
    flow.speed = (flow.side ? outward_mach : -outward_mach) * flow.state.c;
    ECF_TRY(make_slab(&flow, &slab, error));
    slab.name = "pulse";
    slab.time = 0.55 / ((1 + outward_mach) * flow.state.c);
    for (int64_t cells = 48; cells <= 384 && left > ecf_check_limit(check) && left <= 0.8 * before;
         cells *= 2) {
        ECF_TRY(ecf_slab_pose(check, &slab, cells, &exercise, error));
        ECF_TRY(ecf_job_run(check, &exercise.job, &final, error));
        before = left;
        left = peak_of(&exercise, final) / peak_of(&exercise, exercise.job.initial);
    }
    if (!ecf_check_record(check, left))
        return ECF_OK;
    ecf_check_explain(check, "%s reflects %.2g%% of a pulse of sound, where the gas %s",
                      ecf_face_name(ECF_OPEN, flow.side, ecf_check_direction(check)).text,
                      100 * left,
                      outward_mach > 0   ? "flows out"
                      : outward_mach < 0 ? "flows in"
                                         : "does not cross it");
    return ecf_check_would_pass(check) ? ECF_OK
                                       : ecf_slab_draw(check, &exercise, final, ECF_ACROSS, error);
}

ecf_status ecf_measure_open_pulse(ecf_check *check, ecf_error *error)
{
    open_flow flow = {.gas = check->gas, .pulse = fmax(amplitude, 1e4 * check->declared.accuracy)};
    ECF_TRY(ecf_middle_state(check, &flow.state, error));
    for (flow.side = 0; flow.side < 2; flow.side++)
        for (int sense = -1; sense <= 1; sense++)
            ECF_TRY(try_pulse(check, flow, 0.3 * sense, error));
    ecf_check_cover(check, "Open faces were tried in subsonic flow, with faint waves that meet "
                           "them head on. Their order was not measured.");
    return ECF_OK;
}

/* ---- The outside enters ---------------------------------------------------------------------- */

enum {
    ENTROPY,
    SOUND_DOWNSTREAM,
    SOUND_UPSTREAM,
    SHEAR,
    WAVES
};

/* The strength of a wave in a state's departure from the flow's, as a density. */
static double strength(const ecf_check *check, int wave, const ecf_point_state *mean,
                       const ecf_point_state *at)
{
    const int d = ecf_check_direction(check);
    const double c = mean->state.c, by_speed = mean->state.rho / c;
    const double by_pressure = (at->state.p - mean->state.p) / (c * c);
    const double downstream = (at->u[d] - mean->u[d]) * (mean->u[d] > 0 ? 1 : -1);
    if (wave == ENTROPY)
        return at->state.rho - mean->state.rho - by_pressure;
    if (wave == SHEAR)
        return by_speed * (ecf_slab_along(check, at->u) - ecf_slab_along(check, mean->u));
    return by_pressure + (wave == SOUND_UPSTREAM ? -by_speed : by_speed) * downstream;
}

/* By the mean over the fifth of the box beside the face, in which a central scheme's ripples
 * cancel. */
static void record_entry(ecf_check *check, int wave, const ecf_job *job,
                         const ecf_point_state *final)
{
    static const char *const names[WAVES] = {"entropy", "sound", "sound", "velocity along it"};
    const int d = ecf_check_direction(check);
    const int side = (job->initial->u[d] < 0) != (wave == SOUND_UPSTREAM);
    double sum = 0, weight = 0;
    for (size_t i = 0; i < job->count; i++)
        if (fabs(job->x[i][d] - side) < 0.2) {
            sum += job->weights[i] * strength(check, wave, job->initial, &final[i]);
            weight += job->weights[i];
        }
    const double share =
        sum / weight / strength(check, wave, job->initial, &job->faces[d][side].outside);
    if (ecf_check_record(check, 1 - fabs(1 - share)))
        ecf_check_explain(check, "where the gas flows %s, %s takes %.0f%% of the %s from outside",
                          wave == SOUND_UPSTREAM ? "out" : "in",
                          ecf_face_name(ECF_OPEN, side, d).text, 100 * share + 0.0, names[wave]);
}

ecf_status ecf_measure_open_inflow(ecf_check *check, ecf_error *error)
{
    const double step = fmax(amplitude, 1e4 * check->declared.accuracy);
    open_flow flow = {.gas = check->gas};
    const ecf_state *const inside = &flow.state;
    ECF_TRY(ecf_middle_state(check, &flow.state, error));
    for (int sense = -1; sense <= 1; sense += 2) {
        ecf_slab slab;
        ecf_exercise exercise;
        ecf_point_state *final, *const outside = &slab.faces[0].outside;
        flow.speed = 0.5 * sense * inside->c;
        ECF_TRY(make_slab(&flow, &slab, error));
        ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_P, inside->rho * (1 + 2 * step),
                              inside->p + step * inside->rho * inside->c * inside->c,
                              &outside->state, error));
        outside->u[ECF_ALONG] += step * inside->c;
        slab.faces[1] = slab.faces[0];
        slab.name = "inflow";
        slab.time = 1.5 / inside->c;
        ECF_TRY(ecf_slab_pose(check, &slab, 24, &exercise, error));
        ECF_TRY(ecf_job_run(check, &exercise.job, &final, error));
        for (int wave = 0; wave < (ecf_check_dims(check) > 1 ? WAVES : SHEAR); wave++)
            record_entry(check, wave, &exercise.job, final);
    }
    return ECF_OK;
}
