#include "verify/runner/command.h"

#include "base/isa.h"
#include "text/json.h"
#include "text/text.h"
#include "verify/runner/console.h"
#include "verify/runner/files.h"
#include "verify/runner/results.h"

#include <omp.h>
#include <stdlib.h>

const ecf_option ecf_gate_options[] = {
    {"only", "PATTERN[,...]",
     "Run the checks whose names match. A pattern may use * and ?, and matches whole parts of a "
     "name, as 'drift', 'ec-dg' or 'convergence/*/order-8'; failing that, any piece of it. One "
     "that matches nothing is an error."},
    {"list", NULL, "List each gate's quantity and reason, and each check's limit. Run none."},
    {"out", "DIR",
     "Write verify.json, verify.xml (JUnit), verify.csv, figures/ and index.html into DIR."},
    {"verbose", NULL, "Print every check, as --only does, and not a line for each group."},
    {"quiet", NULL, "Print only the failures and the summary."},
    {"jobs", "N", "Run N checks at a time. The default is OpenMP's number of threads."},
    {"flux", "NAME|PLUGIN.so", "Run the gates that apply to this flux, and test what it claims."},
    {"eos", "NAME|PLUGIN.so",
     "Run the gates that hold for any gas on this equation of state, and none on another."},
    {"fluid", "NAME|FILE", "Likewise for this fluid, with --eos or else Peng-Robinson."},
    {"energy-offset", "J/kg",
     "Add this to that gas's energy. It is raised where a flux needs e > 0."},
    {0},
};

static const char *const subject_options[] = {"fluid", "eos", "energy-offset", "flux"};

static ecf_status read_subject(const ecf_arguments *arguments, ecf_subject *subject,
                               ecf_error *error)
{
    *subject = (ecf_subject){
        .gas = {.fluid = ecf_option_text(arguments, "fluid"),
                .eos = ecf_option_text(arguments, "eos")},
        .flux = {.name = ecf_option_text(arguments, "flux")},
    };
    subject->has_gas = subject->gas.fluid || subject->gas.eos;
    subject->has_flux = subject->flux.name != NULL;
    ecf_isa isa;
    ECF_TRY(ecf_isa_choose(&isa, error));
    if (!subject->has_gas && ecf_option_text(arguments, "energy-offset"))
        return ECF_FAIL(error, ECF_INVALID, "--energy-offset needs --eos or --fluid");
    ECF_TRY(ecf_option_number(arguments, "energy-offset", &subject->gas.energy_offset, error));
    return ecf_subject_inspect(subject, error);
}

/* The command that checks the same subject on the same instruction set. Free it. */
static char *same_command(const char *program, const ecf_arguments *arguments)
{
    ecf_text_builder text;
    if (!ecf_text_begin(&text))
        return NULL;
    const char *const isa = getenv("ECFLUX_ISA");
    if (isa) {
        fputs("ECFLUX_ISA=", text.stream);
        ecf_shell_quote(text.stream, isa);
        fputc(' ', text.stream);
    }
    ecf_shell_quote(text.stream, program);
    for (size_t i = 0; i < ECF_COUNT(subject_options); i++)
        if (ecf_option_text(arguments, subject_options[i])) {
            fprintf(text.stream, " --%s ", subject_options[i]);
            ecf_shell_quote(text.stream, ecf_option_text(arguments, subject_options[i]));
        }
    return ecf_text_finish(&text);
}

static bool is_verbose(const ecf_arguments *arguments)
{
    return ecf_option_text(arguments, "verbose") || ecf_option_text(arguments, "only");
}

static ecf_status run_plan(const ecf_arguments *arguments, ecf_plan *plan, ecf_console *console,
                           ecf_error *error)
{
    const char *const folder = ecf_option_text(arguments, "out");
    int64_t jobs = omp_get_max_threads();
    ECF_TRY(ecf_option_integer(arguments, "jobs", 1, 1024, &jobs, error));
    if (folder)
        ECF_TRY(ecf_results_clear(folder, error));
    ecf_finished_fn *const print = is_verbose(arguments) ? ecf_console_check : ecf_console_group;
    ecf_plan_run(plan, (int)jobs, ecf_option_text(arguments, "quiet") ? NULL : print, console);
    return ECF_OK;
}

static ecf_status publish(const ecf_arguments *arguments, const ecf_plan *plan,
                          const ecf_console *console, ecf_error *error)
{
    const char *const folder = plan->checks[0].done ? ecf_option_text(arguments, "out") : NULL;
    json_t *const results = ecf_results_json(plan, console->command);
    if (!results)
        return ECF_FAIL_MEMORY(error);
    if (plan->checks[0].done)
        ecf_console_verdict(console, results);
    ecf_status status = arguments->json ? ecf_json_print(stdout, results, error) : ECF_OK;
    if (status == ECF_OK && folder)
        status = ecf_results_save(results, folder, error);
    if (status == ECF_OK && folder)
        fprintf(console->stream, "Report: %s/index.html\n", folder);
    json_decref(results);
    return status;
}

static ecf_status list_or_run(const ecf_arguments *arguments, ecf_plan *plan, const char *command,
                              ecf_error *error)
{
    ecf_option_list patterns;
    ECF_TRY(ecf_option_split(arguments, "only", &patterns, error));
    ECF_TRY(ecf_plan_select(plan, patterns.items, patterns.count, error));
    ecf_console console = ecf_console_for(plan, arguments->json ? stderr : stdout, command);
    if (!ecf_option_text(arguments, "list"))
        ECF_TRY(run_plan(arguments, plan, &console, error));
    else if (!arguments->json)
        ecf_console_list(&console);
    return publish(arguments, plan, &console, error);
}

int ecf_run_gates(const ecf_gate_group *const *groups, const char *program,
                  const ecf_arguments *arguments)
{
    ecf_error error;
    ecf_subject subject;
    ecf_plan plan = {0};
    char *const command = same_command(program, arguments);
    if (!command)
        return ecf_command_exit(arguments, ECF_FAIL_MEMORY(&error), &error);
    ecf_status status = read_subject(arguments, &subject, &error);
    if (status == ECF_OK)
        status = ecf_plan_create(groups, &subject, &plan, &error);
    if (status == ECF_OK)
        status = list_or_run(arguments, &plan, command, &error);
    const int exit_status = ecf_command_exit(arguments, status, &error);
    const bool failed = ecf_plan_count(&plan, ECF_FAILED) > 0;
    ecf_plan_free(&plan);
    free(command);
    return failed ? ECF_EXIT_FAILED : exit_status;
}
