#include "bench/commands/commands.h"

#include "bench/timing/protocol.h"
#include "text/files.h"

#include <errno.h>
#include <unistd.h>

/* The answers get a stream of their own, so that a plug-in that prints cannot spoil them. */
static ecf_status serve(const ecf_arguments *arguments, ecf_error *error)
{
    const ecf_bench_plugins plugins = {.flux = ecf_option_text(arguments, "flux"),
                                       .eos = ecf_option_text(arguments, "eos")};
    const int output = dup(STDOUT_FILENO);
    FILE *const answers = output >= 0 ? fdopen(output, "w") : NULL;
    if (!answers)
        return ecf_fail_file(error, "write", "standard output", errno);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    const ecf_status status = ecf_bench_serve(&plugins, stdin, answers, error);
    fclose(answers);
    return status;
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    return ecf_command_exit(arguments, serve(arguments, &error), &error);
}

int ecf_bench_serve_command(int argc, char **argv)
{
    static const ecf_option options[] = {ECF_BENCH_FLUX_OPTION, ECF_BENCH_EOS_OPTION, {0}};
    static const ecf_command command = {
        .name = "ecflux-bench serve",
        .summary = "Time benchmarks on request, for another ecflux-bench or a profiler.",
        .description = "Reads the lines 'open NAME', 'time' and 'check' from standard input, and "
                       "answers each with one line of JSON.",
        .examples = "printf 'open flux/ec\\ntime\\ncheck\\n' | ecflux-bench serve",
        .options = options,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
