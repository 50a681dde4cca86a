/* The tuned solver against its plain twin. */
#include "verify/gates/solver/measures.h"

#include <inttypes.h>
#include <math.h>

/* A flux that conserves entropy divides by jumps of g/T. Its round-off goes with the terms of g/T,
 * which cancel in a jump: under 30 R in nitrogen, and 900 R in a siloxane. */
static double cancellation(const ecf_check *check, const ecf_trial *trial)
{
    double size = 1;
    if (check->users_gas && (check->flux->traits & ECF_CONSERVES_ENTROPY))
        for (const ecf_node *node = trial->rough; node < trial->rough + trial->count; node++)
            size = ecf_worst(size, ecf_full_state_of(check->gas, node).w_size[0] /
                                       (30 * check->gas->gas_constant));
    return size;
}

ecf_status ecf_rate_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_plain *plain;
    ecf_arrays tuned_rate, plain_rate;
    int64_t tuned_switched, plain_switched;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_start_plain(check, trial, &plain, error));
    ECF_TRY(ecf_arrays_create(check, trial->count, &tuned_rate, error));
    ECF_TRY(ecf_arrays_create(check, trial->count, &plain_rate, error));
    ECF_TRY(ecf_solver_rate(trial->solver, tuned_rate.of, &tuned_switched, error));
    ECF_TRY(ecf_plain_rate(plain, plain_rate.of, &plain_switched, error));
    if (tuned_switched != plain_switched)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s: the solver switched %" PRId64 " pairs and its twin %" PRId64,
                        ecf_trial_describe(trial).text, tuned_switched, plain_switched);
    *value = ecf_arrays_worst_distance(&tuned_rate, &plain_rate, trial->count) /
             cancellation(check, trial);
    return ECF_OK;
}

/* Puts the temperatures on a few levels, so that one pair in five is switched. */
ecf_status ecf_switched_rate_distance(ecf_check *check, ecf_trial *trial, double *value,
                                      ecf_error *error)
{
    const ecf_rough_box range = trial->box;
    const double level = (range.T[1] - range.T[0]) / 5;
    for (ecf_node *node = trial->rough; node < trial->rough + trial->count; node++) {
        const double above_level = fmod(node->T - range.T[0], level);
        node->T -= above_level * (1 - check->flux->switch_threshold / (2 * level));
    }
    return ecf_rate_distance(check, trial, value, error);
}

ecf_status ecf_fading_rate_distance(ecf_check *check, ecf_trial *trial, double *value,
                                    ecf_error *error)
{
    ecf_trial_fade(trial);
    return ecf_rate_distance(check, trial, value, error);
}

ecf_status ecf_step_distance(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    ecf_plain *plain;
    ecf_arrays tuned_state, plain_state;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_solver_advance(trial->solver, &trial->advance, error));
    ECF_TRY(ecf_trial_stored(check, trial, &tuned_state, error));
    ECF_TRY(ecf_trial_start_plain(check, trial, &plain, error));
    ECF_TRY(ecf_plain_advance(plain, trial->advance.dt, trial->advance.steps, error));
    ECF_TRY(ecf_plain_stored(check, plain, trial->count, &plain_state, error));
    *value = ecf_arrays_worst_distance(&tuned_state, &plain_state, trial->count);
    return ECF_OK;
}
