#include "base/isa.h"
#include "bench/commands/commands.h"
#include "bench/history/history.h"
#include "bench/pages/pages.h"
#include "bench/timing/measure.h"
#include "bench/timing/record.h"
#include "text/json.h"

#include <stdlib.h>

/* With a plug-in and no --only: the groups in which it stands beside the built-in ones. */
static const char *chosen_benchmarks(const ecf_arguments *arguments,
                                     const ecf_bench_plugins *plugins)
{
    const char *const only = ecf_option_text(arguments, "only");
    if (only || (!plugins->flux && !plugins->eos))
        return only;
    return !plugins->eos ? "flux" : !plugins->flux ? "gas,inversion" : "flux,gas,inversion";
}

static ecf_status list(const ecf_arguments *arguments, const ecf_catalogue *catalogue,
                       ecf_error *error)
{
    json_t *const names = json_array();
    for (size_t i = 0; i < catalogue->count; i++) {
        json_array_append_new(names, json_string(catalogue->items[i].name));
        if (!arguments->json)
            puts(catalogue->items[i].name);
    }
    if (arguments->json)
        return ecf_command_print(arguments, json_pack("{s:o}", "benchmarks", names), error);
    json_decref(names);
    return ECF_OK;
}

static ecf_status show(const ecf_arguments *arguments, const json_t *run, ecf_error *error)
{
    if (arguments->json)
        return ecf_json_print(stdout, run, error);
    ecf_bench_print_run(stdout, run);
    fflush(stdout);
    return ECF_OK;
}

static ecf_status draw(const ecf_arguments *arguments, const json_t *run, ecf_error *error)
{
    const char *const folder = ecf_bench_report_folder(arguments);
    ECF_TRY(ecf_bench_write_run_page(run, folder, error));
    fprintf(stderr, "Figures: %s/index.html\n", folder);
    return ECF_OK;
}

/* The run is shown even if it cannot be saved, and saved before it is drawn. */
static ecf_status measure(const ecf_arguments *arguments, const ecf_catalogue *catalogue,
                          const ecf_bench_plugins *plugins, json_t **run, ecf_error *error)
{
    const char *const history = ecf_option_text(arguments, "history");
    ecf_isa isa;
    ECF_TRY(ecf_isa_choose(&isa, error));
    ECF_TRY(ecf_bench_check_out(arguments, error));
    ECF_TRY(ecf_bench_history_prepare(history, error));
    ECF_TRY(ecf_bench_measure(catalogue, plugins, run, error));

    ecf_path path;
    ecf_error save_error;
    ecf_status saved = ecf_bench_history_add(history, *run, &path, &save_error);
    if (saved == ECF_OK)
        saved = ecf_bench_save_out(arguments, *run, &save_error);
    ECF_TRY(show(arguments, *run, error));
    if (saved != ECF_OK)
        return ECF_FAIL(error, saved, "%s", save_error.message);
    fprintf(stderr, "Saved: %s\n", path.text);
    return draw(arguments, *run, error);
}

static ecf_status list_or_measure(const ecf_arguments *arguments, json_t **run, ecf_error *error)
{
    ecf_bench_plugins plugins;
    ecf_catalogue *catalogue;
    ECF_TRY(ecf_bench_read_plugins(arguments, &plugins, error));
    ECF_TRY(
        ecf_catalogue_create(&plugins, chosen_benchmarks(arguments, &plugins), &catalogue, error));
    const ecf_status status = ecf_option_text(arguments, "list")
                                  ? list(arguments, catalogue, error)
                                  : measure(arguments, catalogue, &plugins, run, error);
    free(catalogue);
    return status;
}

static ecf_status redraw(const ecf_arguments *arguments, json_t **run, ecf_error *error)
{
    ECF_TRY(ecf_bench_load(arguments->operands[0], run, error));
    ECF_TRY(show(arguments, *run, error));
    return draw(arguments, *run, error);
}

static int run_with(const ecf_arguments *arguments,
                    ecf_status (*get_run)(const ecf_arguments *, json_t **, ecf_error *))
{
    ecf_error error;
    json_t *run = NULL;
    const int status = ecf_command_exit(arguments, get_run(arguments, &run, &error), &error);
    const bool wrong = ecf_bench_wrong_answers(run) > 0;
    json_decref(run);
    return wrong ? ECF_EXIT_FAILED : status;
}

static int run_benchmarks(const ecf_arguments *arguments)
{
    return run_with(arguments, list_or_measure);
}

static int run_show(const ecf_arguments *arguments)
{
    return run_with(arguments, redraw);
}

static int show_command(int argc, char **argv)
{
    static const ecf_option options[] = {ECF_BENCH_REPORT_OPTION, {0}};
    static const ecf_command command = {
        .name = "ecflux-bench show",
        .operands = "RUN.json",
        .summary = "Print a saved run, and draw its page again.",
        .examples = "ecflux-bench show before.json --report before",
        .min_operands = 1,
        .max_operands = 1,
        .options = options,
        .run = run_show,
    };
    return ecf_command_main(&command, argc, argv);
}

int main(int argc, char **argv)
{
    static const ecf_option options[] = {
        ECF_BENCH_ONLY_OPTION,
        {"list", NULL, "Name the benchmarks, and run none."},
        ECF_BENCH_FLUX_OPTION,
        ECF_BENCH_EOS_OPTION,
        {"out", "FILE", "Save the run here too, as JSON."},
        ECF_BENCH_HISTORY_OPTION,
        ECF_BENCH_REPORT_OPTION,
        {0},
    };
    static const ecf_subcommand subcommands[] = {
        {"compare", "Compare two saved runs.", ecf_bench_compare_command},
        {"interleave", "Compare two builds by timing them in turn.", ecf_bench_interleave_command},
        {"history", "Plot the saved runs, and name the commits of their steps.",
         ecf_bench_history_command},
        {"show", "Print and draw a saved run.", show_command},
        {"serve", "Time benchmarks on request.", ecf_bench_serve_command},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-bench",
        .summary = "Time the solver, check its answers, and add the run to the history.",
        .description = "Each group varies one thing about the yardstick: the Taylor-Green "
                       "vortex at 64x64x64, order 6, Peng-Robinson, ec and RK4, on one thread. A "
                       "ratio is to the baseline of its series, from samples taken in turn.\n"
                       "Exits with 1 if an answer is wrong.",
        .examples = "ecflux-bench\n"
                    "ecflux-bench --only flux,size/64 --out before.json\n"
                    "# Your own flux beside the built-in ones\n"
                    "ecflux-bench --flux ./mine.so",
        .options = options,
        .subcommands = subcommands,
        .run = run_benchmarks,
    };
    return ecf_command_main(&command, argc, argv);
}
