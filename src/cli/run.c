/* ecflux run: the arguments, signals and printing around run/run.h. */
#include "run/run.h"

#include "cli/commands.h"
#include "cli/options.h"
#include "mpi/collective.h"
#include "mpi/join.h"

#include <inttypes.h>
#include <omp.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* The state of the process. */
static ecf_team *team;
static bool input_agreed;
static atomic_int stop_signal;

/* ---- Signals --------------------------------------------------------------------------------- */

static void request_stop(int signal_number)
{
    atomic_store(&stop_signal, signal_number);
}

/* A repeated signal must not kill, since launchers send theirs twice. SIGUSR1 is the one that
 * mpirun and Slurm forward. A broken pipe becomes a write error, which is reported. */
static void handle_signals(void)
{
    const struct sigaction stop = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGUSR1, &stop, NULL);
    signal(SIGPIPE, SIG_IGN);
}

/* ---- Progress -------------------------------------------------------------------------------- */

typedef struct {
    const ecf_arguments *arguments;
    bool terminal;  /* there one line is redrawn; a log gets a new one now and then */
    bool line_open; /* on a terminal */
    bool started;
    double first_time, first_share, shown_time;
} progress_meter;

static void close_line(progress_meter *meter)
{
    if (meter->line_open)
        fputs("\r\033[K", stderr);
    meter->line_open = false;
}

static void show_notice(void *context, const char *message)
{
    progress_meter *const meter = context;
    close_line(meter);
    ecf_command_note(meter->arguments, message);
}

static void show_progress(void *context, const ecf_sample *sample, double share_done)
{
    progress_meter *const meter = context;
    const double now = omp_get_wtime();
    if (!meter->started) {
        meter->started = true;
        meter->first_time = meter->shown_time = now;
        meter->first_share = share_done;
    }
    const double elapsed = now - meter->first_time;
    const double pause = meter->terminal ? 0.25 : elapsed < 60 ? 5 : 60;
    if (now - meter->shown_time < pause || !(share_done > meter->first_share))
        return;
    meter->shown_time = now;
    const double left = elapsed * (1 - share_done) / (share_done - meter->first_share);
    close_line(meter);
    fprintf(stderr, "%3.0f%%  step %" PRId64 "  time %.4g s  entropy drift %.1e  %.0f %s left%s",
            100 * share_done, sample->step, sample->time, sample->entropy_drift,
            left < 120 ? left : left / 60, left < 120 ? "s" : "min", meter->terminal ? "" : "\n");
    meter->line_open = meter->terminal;
}

/* ---- The command ----------------------------------------------------------------------------- */

static ecf_status read_settings(const ecf_arguments *arguments, ecf_settings *settings,
                                ecf_error *error)
{
    ECF_TRY(ecf_arguments_case(arguments, settings, error));
    if (!*settings->case_name && !*settings->restart && !*settings->initial) {
        ecf_error_set(error, "it needs a case file, --restart, --initial or one of the cases");
        for (size_t i = 0; ecf_case_at(i); i++)
            ecf_error_append(error, "%s %s", i ? "," : "", ecf_case_at(i)->name);
        return ECF_INVALID;
    }

    /* A saved case file has these keys and no folder, so there they get only a note. */
    static const char *const need_out[] = {"checkpoint-every", "snapshot-every",
                                           "snapshot-interval"};
    const bool wanted[] = {settings->checkpoint_every > 0, settings->snapshot_every > 0,
                           settings->snapshot_interval > 0};
    for (size_t i = 0; i < ECF_COUNT(need_out) && !*settings->out && !*settings->restart; i++) {
        if (!wanted[i])
            continue;
        ecf_error_set(error, "%s has no effect without --out", need_out[i]);
        if (ecf_settings_has(&arguments->settings, need_out[i]))
            return ECF_INVALID;
        ecf_command_note(arguments, error->message);
    }
    return ECF_OK;
}

static ecf_status print_result(const ecf_arguments *arguments, const ecf_run_result *result,
                               ecf_error *error)
{
    json_t *const object = ecf_run_result_json(result);
    if (!arguments->json) {
        json_object_del(object, "format");
        json_object_del(object, "format_version");
        json_object_del(object, "cause"); /* these two go to standard error */
        json_object_del(object, "warning");
    }
    return ecf_command_print(arguments, object, error);
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error, print_error;
    ecf_settings settings;
    input_agreed = true;
    ecf_status status = ecf_team_agree(team, read_settings(arguments, &settings, &error), &error);
    if (status != ECF_OK)
        return ecf_command_exit(arguments, status, &error);

    handle_signals();
    progress_meter meter = {.arguments = arguments, .terminal = isatty(STDERR_FILENO)};
    const ecf_run_hooks hooks = {
        .notice = show_notice, .progress = show_progress, .context = &meter, .stop = &stop_signal};
    ecf_run_result result;
    status = ecf_run(&settings, team, &hooks, &result, &error);
    close_line(&meter);

    int exit_status = result.outcome == ECF_RUN_STOPPED ? 128 + result.stop_signal : 0;
    if (result.outcome != ECF_RUN_NOT_STARTED &&
        print_result(arguments, &result, &print_error) != ECF_OK)
        exit_status = ecf_command_exit(arguments, ECF_IO, &print_error);
    ecf_run_result_free(&result);
    return status == ECF_OK ? exit_status : ecf_command_exit(arguments, status, &error);
}

static const ecf_command command = {
    .name = "ecflux run",
    .operands = "CASE|FILE.ini",
    .summary = "Run a case or a case file.",
    .description =
        "A case file holds these options as 'key = value', and the command line overrides it. "
        "With --restart or --initial the case may be left out.\n"
        "It prints steps, time, entropy_drift, entropy_drift_max, mass_drift, momentum_drift, "
        "energy_drift, entropy_produced, entropy_residual, error_rho_e and error_rho_l1 (where "
        "there is an exact solution), kinetic_energy, temperature_rms, switched_share and "
        "ns_per_point_stage. Faces add entropy_crossed, viscosity adds enstrophy, and each no-slip "
        "wall its shear_y_low, heat_y_low and so on. With --dissipation shock it adds "
        "retaken_steps, mixture_nodes and mixture_share.\n"
        "SIGINT, SIGTERM or SIGUSR1 ends the run after the present step, with a checkpoint if "
        "there is an --out folder. The exit status is then 128 plus the signal's number.",
    .examples = "ecflux run density-wave --eos vdw --flux ec --order 2 --end-time 0.01\n"
                "ecflux run shear-layer --boundary-y slip --stretch-y 1 --steps 20\n"
                "ecflux run taylor-green --cells 10 --relaxation --steps 20 --out tg\n"
                "# The same run again, bit for bit\n"
                "ecflux run tg/case.ini --json\n"
                "# Twenty steps more\n"
                "ecflux run --restart tg/checkpoint.h5 --steps 40 --out tg\n",
    .max_operands = 1,
    .settings = ECF_KEYS_ALL,
    .run = run,
};

int ecf_cli_run(int argc, char **argv)
{
    const ecf_arguments speaker = {.command = &command};
    ecf_error error;
    ecf_status status = ecf_mpi_join(&team, &error);
    if (status != ECF_OK)
        return ecf_command_exit(&speaker, status, &error);
    if (!ecf_team_leads(team) &&
        !(freopen("/dev/null", "w", stdout) && freopen("/dev/null", "w", stderr)))
        return ECF_EXIT_BROKEN;

    const int exit_status = ecf_command_main(&command, argc, argv);
    if (!input_agreed) {
        /* A fluid file may be missing on some nodes only, and the others must not wait. */
        status = exit_status == ECF_EXIT_SUCCESS
                     ? ECF_OK
                     : ECF_FAIL(&error, ECF_INVALID, "another rank could not read the arguments");
        ecf_team_agree(team, status, &error);
    }
    ecf_mpi_leave(team);
    return exit_status;
}
