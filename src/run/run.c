/* A run from start to end. What is sampled or written depends on the step and the time alone, and
 * never shortens a step, so output and restarts leave the solution as it is. */
#include "run/run.h"

#include "mpi/collective.h"
#include "run/flow_notes.h"
#include "run/sample.h"
#include "run/start.h"
#include "run/state_notes.h"
#include "run/warnings.h"
#include "store/grid_file.h"
#include "store/slabs.h"

#include <inttypes.h>
#include <math.h>
#include <omp.h>

/* A sample costs about a stage, so by default one in ten steps takes 3% of the time. From
 * DENSE_SAMPLES on, each tenfold in steps is sampled a tenth as often. */
enum {
    SAMPLE_STRIDE = 10,
    DENSE_SAMPLES = 1000
};

/* Lets a sum of steps that is meant to equal a multiple of the interval count as having reached it.
 */
#define INTERVAL_ROUNDING 1e-12

/* ---- What is due ---------------------------------------------------------------------------- */

static const ecf_progress *progress_of(const ecf_run_state *run)
{
    return ecf_solver_progress(run->solver);
}

static bool at_multiple(const ecf_run_state *run, int64_t every)
{
    return every > 0 && progress_of(run)->steps % every == 0;
}

static bool sample_due(const ecf_run_state *run)
{
    if (run->setup->settings.sample_every > 0)
        return at_multiple(run, run->setup->settings.sample_every);
    int64_t stride = SAMPLE_STRIDE;
    while (progress_of(run)->steps / stride >= DENSE_SAMPLES)
        stride *= 10;
    return at_multiple(run, stride);
}

static bool wants_snapshots(const ecf_run_state *run)
{
    return ecf_output_wants_snapshots(&run->setup->settings);
}

static double snapshot_period(const ecf_run_state *run)
{
    const double interval = run->setup->settings.snapshot_interval;
    return interval > 0 ? floor(progress_of(run)->time / interval * (1 + INTERVAL_ROUNDING)) : 0;
}

static bool snapshot_due(const ecf_run_state *run)
{
    return run->output.enabled && (at_multiple(run, run->setup->settings.snapshot_every) ||
                                   snapshot_period(run) > run->snapshot_period);
}

static bool checkpoint_due(const ecf_run_state *run)
{
    return run->output.enabled && at_multiple(run, run->setup->settings.checkpoint_every);
}

static double share_done(const ecf_run_state *run)
{
    const ecf_advance_spec *const end = &run->setup->advance;
    return fmax(end->steps > 0 ? (double)progress_of(run)->steps / (double)end->steps : 0,
                end->end_time > 0 ? progress_of(run)->time / end->end_time : 0);
}

static bool finished(const ecf_run_state *run)
{
    const ecf_advance_spec *const end = &run->setup->advance;
    return (end->steps > 0 && progress_of(run)->steps >= end->steps) ||
           (end->end_time > 0 && progress_of(run)->time >= end->end_time);
}

static bool told_to_stop(ecf_run_state *run)
{
    const int flag = run->hooks.stop ? atomic_load(run->hooks.stop) : 0;
    run->result->stop_signal = (int)ecf_team_largest(run->team, flag);
    return run->result->stop_signal != 0;
}

/* ---- Samples -------------------------------------------------------------------------------- */

static ecf_status tell_of_fit(ecf_run_state *run, ecf_error *error)
{
    if (run->told_of_fit)
        return ECF_OK;
    double range[2];
    char notice[sizeof(ecf_string)];
    ECF_TRY(ecf_solver_temperature_range(run->solver, range, error));
    run->told_of_fit =
        ecf_gas_fit_notice(run->setup->gas, range[0], range[1], notice, sizeof notice);
    if (run->told_of_fit)
        ecf_run_notice(run, "%s", notice);
    return ECF_OK;
}

static void tell_of_switch(ecf_run_state *run, double share)
{
    char notice[sizeof(ecf_string)];
    if (run->told_of_switch ||
        !ecf_switch_notice(share, run->setup->settings.switch_threshold, notice, sizeof notice))
        return;
    run->told_of_switch = true;
    ecf_run_notice(run, "by step %" PRId64 ", %s", progress_of(run)->steps, notice);
}

/* Adds the present step to the history, unless it is there. A checkpoint's row for this step is
 * taken again, because the result needs more than a row holds. */
static ecf_status take_sample(ecf_run_state *run, ecf_error *error)
{
    ecf_history *const history = &run->result->history;
    const bool is_there =
        history->count > 0 && history->samples[history->count - 1].step == progress_of(run)->steps;
    if (is_there && run->has_sampled)
        return ECF_OK;

    ecf_sample sample;
    ECF_TRY(ecf_run_sample(run, &sample, error));
    run->has_sampled = true;
    history->count -= is_there;
    ECF_TRY(ecf_team_agree(run->team, ecf_history_add(history, &sample, error), error));
    ECF_TRY(tell_of_fit(run, error));
    tell_of_switch(run, sample.switched_share);
    if (run->hooks.sampled)
        run->hooks.sampled(run->hooks.context, run->solver);
    if (run->hooks.progress && ecf_team_leads(run->team))
        run->hooks.progress(run->hooks.context, &sample, share_done(run));
    return ECF_OK;
}

/* ---- Stepping ------------------------------------------------------------------------------- */

static bool nothing_due(void *context)
{
    ecf_run_state *const run = context;
    return !(sample_due(run) || snapshot_due(run) || checkpoint_due(run) || told_to_stop(run));
}

static ecf_status step_until_due(ecf_run_state *run, ecf_error *error)
{
    ecf_advance_spec rest = run->setup->advance;
    if (rest.steps > 0)
        rest.steps -= progress_of(run)->steps;
    const double start = omp_get_wtime();
    const ecf_status status = ecf_solver_advance_while(run->solver, &rest, nothing_due, run, error);
    run->result->stepping_seconds += omp_get_wtime() - start;
    return status;
}

static ecf_status do_what_is_due(ecf_run_state *run, ecf_error *error)
{
    const ecf_history *const history = &run->result->history;
    if (sample_due(run))
        ECF_TRY(take_sample(run, error));
    if (snapshot_due(run))
        ECF_TRY(ecf_output_snapshot(&run->output, error));
    run->snapshot_period = snapshot_period(run);
    ECF_TRY(ecf_output_history(&run->output, history, checkpoint_due(run), error));
    return checkpoint_due(run) ? ecf_output_checkpoint(&run->output, history, error) : ECF_OK;
}

static ecf_status march(ecf_run_state *run, ecf_error *error)
{
    run->first_step = progress_of(run)->steps;
    run->snapshot_period = snapshot_period(run);
    if (ecf_settings_format_version(&run->setup->settings) > 1)
        ecf_history_extend(&run->result->history, &run->setup->solver);
    ecf_run_warn_of_flux(run);
    if (run->first_step == 0) {
        ECF_TRY(take_sample(run, error));
        ECF_TRY(ecf_run_note_first_state(run, error));
        ecf_run_note_flow(run);
    }
    if (run->first_step == 0 && wants_snapshots(run))
        ECF_TRY(ecf_output_snapshot(&run->output, error));
    if (finished(run))
        ecf_run_notice(run, "this run is already at its end: a later --end-time or more --steps "
                            "would extend it");
    while (!finished(run) && !told_to_stop(run)) {
        ECF_TRY(step_until_due(run, error));
        ECF_TRY(do_what_is_due(run, error));
    }
    return ECF_OK;
}

/* ---- The end, which saves all that it can whatever has failed ------------------------------- */

typedef struct {
    ecf_status status;
    ecf_error first, latest;
} failures;

static void note(failures *failed, ecf_status status)
{
    if (status != ECF_OK && failed->status == ECF_OK) {
        failed->status = status;
        failed->first = failed->latest;
    } else if (status == ECF_IO && failed->status == ECF_BREAKDOWN) {
        ecf_error_append(&failed->first, "; and %s", failed->latest.message);
    }
}

static void save_state(ecf_run_state *run, failures *failed)
{
    ecf_output *const output = &run->output;
    if (failed->status == ECF_BREAKDOWN) {
        /* The checkpoint stays as it is: one from before the trouble is the one to go back to. */
        const ecf_status status = ecf_output_last_good(output, &failed->latest);
        if (status == ECF_OK && output->enabled)
            ecf_run_notice(run, "the last good state, of step %" PRId64 ", is %s in '%s'",
                           progress_of(run)->steps, ECF_LAST_GOOD_NAME, output->folder.path);
        note(failed, status);
        return;
    }
    if (finished(run) && wants_snapshots(run))
        note(failed, ecf_output_snapshot(output, &failed->latest));
    note(failed, ecf_output_checkpoint(output, &run->result->history, &failed->latest));
}

static void summarise(ecf_run_state *run)
{
    ecf_run_result *const result = run->result;
    for (size_t i = 0; i < result->history.count; ++i) {
        result->last = result->history.samples[i];
        if (!(fabs(result->last.entropy_drift) <= result->entropy_drift_max))
            result->entropy_drift_max = fabs(result->last.entropy_drift);
    }
    const ecf_box all = ecf_grid_box(&run->setup->solver.grid);
    const double point_stages = (double)ecf_box_nodes(&all) * ecf_solver_stages(run->solver) *
                                (double)(progress_of(run)->steps - run->first_step);
    result->stepping_seconds = ecf_team_largest(run->team, result->stepping_seconds);
    if (point_stages > 0)
        result->ns_per_point_stage = 1e9 * result->stepping_seconds / point_stages;
    result->threads = (int)ecf_team_largest(run->team, ecf_solver_threads(run->solver));
    result->ranks = run->team ? run->team->size : 1;
    result->t_ref = run->setup->flow->t_ref;

    ecf_error cause;
    const ecf_flow *const flow = run->setup->flow;
    result->has_exact = flow->exact && progress_of(run)->time <= flow->exact_until;
    if (flow->exact && !result->has_exact)
        ecf_run_notice(
            run,
            "the exact solution ends at %g s, when a wave is at a wall, so no error is reported",
            flow->exact_until);
    ecf_flow_errors errors = {NAN, NAN};
    if (result->has_exact &&
        ecf_flow_measure(flow, run->solver, run->team, &errors, &cause) != ECF_OK)
        ecf_run_notice(run, "there is no error_rho_e or error_rho_l1: %s", cause.message);
    result->error_rho_e = errors.rho_e;
    result->error_rho_l1 = errors.rho_l1;
}

static void set_outcome(ecf_run_state *run, const failures *failed)
{
    ecf_run_result *const result = run->result;
    if (failed->status == ECF_OK) {
        result->outcome = finished(run) ? ECF_RUN_FINISHED : ECF_RUN_STOPPED;
    } else {
        result->outcome = failed->status == ECF_BREAKDOWN ? ECF_RUN_BROKE_DOWN : ECF_RUN_FAILED;
        result->cause = failed->first;
    }
}

static void tell_of_stop(const ecf_run_state *run)
{
    const int64_t step = progress_of(run)->steps;
    const char *const out = run->setup->settings.out;
    if (run->output.enabled)
        ecf_run_notice(run,
                       "stopped after step %" PRId64 ". To go on, give '%s/" ECF_CHECKPOINT_NAME
                       "' to --restart and '%s' to --out",
                       step, out, out);
    else
        ecf_run_notice(run, "stopped after step %" PRId64 ". Without --out nothing was saved",
                       step);
}

/* The last row of the history comes after the checkpoint, which must not hold a row that an
 * unbroken run would lack. */
static void conclude(ecf_run_state *run, failures *failed)
{
    save_state(run, failed);
    note(failed, take_sample(run, &failed->latest));
    note(failed, ecf_output_history(&run->output, &run->result->history, true, &failed->latest));
    if (failed->status == ECF_OK)
        ecf_run_note_last_state(run);
    ecf_run_note_fallback(run);
    summarise(run);
    note(failed, ecf_output_profile(&run->output, run->setup->flow,
                                    !isnan(run->result->error_rho_l1), &failed->latest));
    set_outcome(run, failed);
    if (run->output.enabled) {
        json_t *const json = ecf_run_result_json(run->result);
        note(failed, ecf_output_result(&run->output, json, &failed->latest));
        json_decref(json);
        set_outcome(run, failed);
    }
    if (run->result->outcome == ECF_RUN_STOPPED)
        tell_of_stop(run);
    if (run->hooks.inspect)
        run->hooks.inspect(run->hooks.context, run->solver);
}

ecf_status ecf_run(const ecf_settings *settings, ecf_team *team, const ecf_run_hooks *hooks,
                   ecf_run_result *result, ecf_error *error)
{
    *result = (ecf_run_result){.error_rho_e = NAN, .error_rho_l1 = NAN, .ns_per_point_stage = NAN};
    ecf_run_state run = {.team = team, .result = result};
    if (hooks)
        run.hooks = *hooks;

    failures failed = {0};
    note(&failed, ecf_run_start(&run, settings, &failed.latest));
    if (failed.status == ECF_OK) {
        result->settings = run.setup->settings;
        note(&failed, march(&run, &failed.latest));
        conclude(&run, &failed);
    }
    if (failed.status != ECF_OK && error)
        *error = failed.first;

    ecf_output_free(&run.output);
    ecf_solver_free(run.solver);
    ecf_setup_free(run.setup);
    return failed.status;
}
