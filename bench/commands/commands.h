/* The commands of ecflux-bench, and the options that several of them share. */
#ifndef ECF_BENCH_COMMANDS_COMMANDS_H
#define ECF_BENCH_COMMANDS_COMMANDS_H

#include "bench/work/benchmark.h"
#include "cli/options.h"

int ecf_bench_compare_command(int argc, char **argv);
int ecf_bench_interleave_command(int argc, char **argv);
int ecf_bench_history_command(int argc, char **argv);
int ecf_bench_serve_command(int argc, char **argv);

/* clang-format off */
#define ECF_BENCH_ONLY_OPTION {"only", "PATTERN", \
    "Only the benchmarks that match: a name, a group or a shell pattern, or several with commas."}
#define ECF_BENCH_FLUX_OPTION {"flux", "PLUGIN.so", "Time this flux beside the built-in ones."}
#define ECF_BENCH_EOS_OPTION {"eos", "PLUGIN.so", "Time this gas beside the built-in ones."}
#define ECF_BENCH_HISTORY_OPTION {"history", "DIR", "The folder of saved runs. Default: bench-history."}
#define ECF_BENCH_REPORT_OPTION {"report", "DIR", \
    "The folder for the page and its figures. Default: reports/out/bench."}
#define ECF_BENCH_THRESHOLD_OPTION {"threshold", "PERCENT", "The least change that counts. Default: 5."}
/* clang-format on */

#define ECF_BENCH_DEFAULT_THRESHOLD 0.05

/* Refuses a plug-in that does not load, before anything is timed. */
ecf_status ecf_bench_read_plugins(const ecf_arguments *arguments, ecf_bench_plugins *plugins,
                                  ecf_error *error);

/* A percentage as a fraction. Leaves *fraction alone if the option is absent. */
ecf_status ecf_bench_read_percent(const ecf_arguments *arguments, const char *name,
                                  double *fraction, ecf_error *error);

const char *ecf_bench_report_folder(const ecf_arguments *arguments);

/* Refuses an --out that cannot be written, before anything is timed; and then saves to it. */
ecf_status ecf_bench_check_out(const ecf_arguments *arguments, ecf_error *error);
ecf_status ecf_bench_save_out(const ecf_arguments *arguments, const json_t *document,
                              ecf_error *error);

#endif
