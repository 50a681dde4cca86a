#include "bench/commands/commands.h"

#include "bench/history/history.h"
#include "bench/pages/pages.h"
#include "text/json.h"

/* Fills `steps` with an array for each machine. */
static ecf_status find_steps(const ecf_arguments *arguments, json_t *machines, json_t *steps,
                             ecf_error *error)
{
    const char *const only = ecf_option_text(arguments, "only");
    double threshold = ECF_BENCH_DEFAULT_THRESHOLD;
    ECF_TRY(ecf_bench_read_percent(arguments, "threshold", &threshold, error));
    size_t matches = 0;
    const char *machine;
    const json_t *runs;
    json_object_foreach (machines, machine, runs) {
        json_t *const names = ecf_bench_history_names(runs, only);
        matches += json_object_size(names);
        json_decref(names);

        json_t *found;
        const ecf_status status = ecf_bench_history_steps(runs, only, threshold, &found, error);
        json_object_set_new(steps, machine, found);
        ECF_TRY(status);
    }
    return matches > 0
               ? ECF_OK
               : ECF_FAIL(error, ECF_INVALID, "no benchmark in the history matches '%s'", only);
}

static ecf_status show(const ecf_arguments *arguments, json_t *machines, const json_t *steps,
                       ecf_error *error)
{
    json_t *const summaries = json_array();
    const char *machine;
    const json_t *runs;
    json_object_foreach (machines, machine, runs) {
        if (!arguments->json)
            ecf_bench_history_print(stdout, machine, runs, json_object_get(steps, machine));
        json_array_append_new(summaries, json_pack("{s:s, s:I, s:O}", "machine", machine, "runs",
                                                   (json_int_t)json_array_size(runs), "steps",
                                                   json_object_get(steps, machine)));
    }
    json_t *const document = ecf_json_document("ecflux-bench-history", 1);
    json_object_set_new(document, "machines", summaries);
    const ecf_status status = arguments->json ? ecf_json_print(stdout, document, error) : ECF_OK;
    json_decref(document);
    return status;
}

static ecf_status analyse(const ecf_arguments *arguments, json_t *machines, json_t *steps,
                          ecf_error *error)
{
    const char *const folder = ecf_bench_report_folder(arguments);
    ECF_TRY(find_steps(arguments, machines, steps, error));
    ECF_TRY(show(arguments, machines, steps, error));
    ECF_TRY(ecf_bench_write_history_page(machines, steps, ecf_option_text(arguments, "only"),
                                         folder, error));
    fflush(stdout);
    fprintf(stderr, "Figures: %s/history.html\n", folder);
    return ECF_OK;
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    json_t *machines = NULL, *const steps = json_object();
    ecf_status status =
        ecf_bench_history_load(ecf_option_text(arguments, "history"), &machines, &error);
    if (status == ECF_OK)
        status = analyse(arguments, machines, steps, &error);
    json_decref(machines);
    json_decref(steps);
    return ecf_command_exit(arguments, status, &error);
}

int ecf_bench_history_command(int argc, char **argv)
{
    static const ecf_option options[] = {
        ECF_BENCH_HISTORY_OPTION,
        ECF_BENCH_ONLY_OPTION,
        ECF_BENCH_THRESHOLD_OPTION,
        ECF_BENCH_REPORT_OPTION,
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-bench history",
        .summary = "Plot the saved runs, and name the commit at which each step began.",
        .description = "Each machine has its own series, in the order in which the runs were made. "
                       "A step is put down to the commit, to the toolchain or to the machine.",
        .examples = "ecflux-bench history\necflux-bench history --only flux --threshold 10",
        .options = options,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
