/* ecflux-bench compare and ecflux-bench interleave. */
#include "bench/commands/commands.h"

#include "bench/compare/comparison.h"
#include "bench/timing/record.h"
#include "bench/timing/worker.h"
#include "text/json.h"

/* Runs of one build on a shared machine differ by this much even where their probes agree. */
#define DEFAULT_DRIFT 0.20

enum {
    DEFAULT_PAIRS = 24
};

typedef ecf_status comparer(const ecf_arguments *arguments, ecf_comparison_spec *spec,
                            json_t **comparison, ecf_error *error);

static ecf_status compare_files(const ecf_arguments *arguments, ecf_comparison_spec *spec,
                                json_t **comparison, ecf_error *error)
{
    spec->drift = DEFAULT_DRIFT;
    spec->any_machine = ecf_option_text(arguments, "any-machine") != NULL;
    ECF_TRY(ecf_bench_read_percent(arguments, "drift", &spec->drift, error));
    json_t *old = NULL, *new = NULL;
    ecf_status status = ecf_bench_load(arguments->operands[0], &old, error);
    if (status == ECF_OK)
        status = ecf_bench_load(arguments->operands[1], &new, error);
    if (status == ECF_OK)
        status = ecf_compare_runs(old, new, spec, comparison, error);
    json_decref(old);
    json_decref(new);
    return status;
}

static ecf_status compare_builds(const ecf_arguments *arguments, ecf_comparison_spec *spec,
                                 json_t **comparison, ecf_error *error)
{
    int64_t pairs = DEFAULT_PAIRS;
    ECF_TRY(ecf_option_integer(arguments, "pairs", 1, ECF_PROCESSES_MAX, &pairs, error));
    ECF_TRY(ecf_bench_read_plugins(arguments, &spec->plugins, error));
    spec->pairs = (size_t)pairs;
    if (!spec->only)
        spec->only = spec->plugins.flux || spec->plugins.eos ? "*/user:*" : "quick";
    const char *const new =
        arguments->operand_count > 1 ? arguments->operands[1] : ECF_THIS_PROGRAM;
    return ecf_compare_programs(arguments->operands[0], new, spec, comparison, error);
}

static ecf_status compare_and_show(const ecf_arguments *arguments, comparer *compare,
                                   json_t **comparison, ecf_error *error)
{
    ecf_comparison_spec spec = {.only = ecf_option_text(arguments, "only"),
                                .threshold = ECF_BENCH_DEFAULT_THRESHOLD};
    ECF_TRY(ecf_bench_read_percent(arguments, "threshold", &spec.threshold, error));
    ECF_TRY(ecf_bench_check_out(arguments, error));
    ECF_TRY(compare(arguments, &spec, comparison, error));
    if (arguments->json)
        ECF_TRY(ecf_json_print(stdout, *comparison, error));
    else
        ecf_comparison_print(stdout, *comparison);
    return ecf_bench_save_out(arguments, *comparison, error);
}

static int run_with(const ecf_arguments *arguments, comparer *compare)
{
    ecf_error error;
    json_t *comparison = NULL;
    const ecf_status status = compare_and_show(arguments, compare, &comparison, &error);
    const bool failed = status == ECF_OK && ecf_comparison_failed(comparison);
    json_decref(comparison);
    return failed ? ECF_EXIT_FAILED : ecf_command_exit(arguments, status, &error);
}

static int run_compare(const ecf_arguments *arguments)
{
    return run_with(arguments, compare_files);
}

static int run_interleave(const ecf_arguments *arguments)
{
    return run_with(arguments, compare_builds);
}

#define OUT_HELP "Save the comparison, with its samples, as JSON."
#define VERDICTS                                                                                   \
    "Exits with 1 if a benchmark is slower, both significantly and by more than the threshold, "   \
    "or if the new answer is wrong. Where noise hides the answer the verdict is 'inconclusive', "  \
    "and the status 0."

int ecf_bench_compare_command(int argc, char **argv)
{
    static const ecf_option options[] = {
        ECF_BENCH_ONLY_OPTION,
        ECF_BENCH_THRESHOLD_OPTION,
        {"drift", "PERCENT",
         "How far the machine's speed may have changed between the runs, beyond what its own "
         "benchmarks show. Default: 20."},
        {"any-machine", NULL, "Compare runs from different machines."},
        {"out", "FILE", OUT_HELP},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-bench compare",
        .operands = "OLD.json NEW.json",
        .summary = "Compare two saved runs.",
        .description = VERDICTS "\nA machine drifts between runs, so only a large change can show "
                                "here. 'ecflux-bench interleave' resolves small ones.",
        .examples = "ecflux-bench compare before.json after.json\n"
                    "# On a machine that keeps its speed\n"
                    "ecflux-bench compare before.json after.json --drift 2 --only flux",
        .min_operands = 2,
        .max_operands = 2,
        .options = options,
        .run = run_compare,
    };
    return ecf_command_main(&command, argc, argv);
}

int ecf_bench_interleave_command(int argc, char **argv)
{
    static const ecf_option options[] = {
        ECF_BENCH_ONLY_OPTION,
        ECF_BENCH_THRESHOLD_OPTION,
        {"pairs", "N",
         "Pairs of fresh processes. More narrow the intervals; under 9 are too few for the quick "
         "group. Default: 24."},
        ECF_BENCH_FLUX_OPTION,
        ECF_BENCH_EOS_OPTION,
        {"out", "FILE", OUT_HELP},
        {0},
    };
    static const ecf_command command = {
        .name = "ecflux-bench interleave",
        .operands = "OLD-PROGRAM [NEW-PROGRAM]",
        .summary = "Compare two builds of ecflux-bench by timing them in turn.",
        .description = "The new program is this one unless named, and the benchmarks are the quick "
                       "group unless chosen. 'make bench-compare BASE=REF' builds the old program "
                       "and runs this.\n" VERDICTS,
        .examples = "ecflux-bench interleave /usr/local/bin/ecflux-bench\n"
                    "ecflux-bench interleave gcc/ecflux-bench clang/ecflux-bench --only flux",
        .min_operands = 1,
        .max_operands = 2,
        .options = options,
        .run = run_interleave,
    };
    return ecf_command_main(&command, argc, argv);
}
