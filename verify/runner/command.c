#include "verify/runner/command.h"

#include "base/isa.h"
#include "base/jobs.h"
#include "base/plugin.h"
#include "text/json.h"
#include "text/number.h"
#include "text/text.h"
#include "verify/runner/console.h"
#include "verify/runner/files.h"
#include "verify/runner/results.h"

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
    {"transport", "chung|reference|PLUGIN.so",
     "Run the gates that hold for any transport law on this one."},
    {"eos", "NAME|PLUGIN.so",
     "Run the gates that hold for any gas on this equation of state, and none on another."},
    {"fluid", "NAME|FILE", "Likewise for this fluid, with --eos or else Peng-Robinson."},
    {"energy-offset", "J/kg",
     "Add this to that gas's energy. It is raised where a flux needs e > 0."},
    {"accuracy", "X", "Hold a plug-in gas that is a table or a fit to this relative accuracy."},
    {"density-range", "LOW,HIGH",
     "Try your gas at these densities, in kg/m3. The default is from 1e-4 of the critical density "
     "to the dense liquid."},
    {"temperature-range", "LOW,HIGH",
     "Try your gas at these temperatures, in K. The default is from 0.5 to 20 times the critical "
     "one."},
    {"mach", "M",
     "Try each component of the velocity up to M times the speed of sound. The default is 10."},
    {0},
};

static const char *const subject_options[] = {
    "fluid", "eos",      "energy-offset", "flux", "accuracy", "density-range", "temperature-range",
    "mach",  "transport"};

static ecf_status read_range(const ecf_arguments *arguments, const char *name, double range[2],
                             ecf_error *error)
{
    if (!ecf_option_text(arguments, name))
        return ECF_OK;
    ecf_option_list ends;
    ECF_TRY(ecf_option_split(arguments, name, &ends, error));
    if (ends.count == 2 && ecf_number_parse(ends.items[0], &range[0], NULL) == ECF_OK &&
        ecf_number_parse(ends.items[1], &range[1], NULL) == ECF_OK && 0 < range[0] &&
        range[0] < range[1])
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "--%s needs two numbers LOW,HIGH with 0 < LOW < HIGH, not '%s'", name,
                    ecf_option_text(arguments, name));
}

static ecf_status read_declared(const ecf_arguments *arguments, ecf_declared *declared,
                                ecf_error *error)
{
    ECF_TRY(read_range(arguments, "density-range", declared->rho, error));
    ECF_TRY(read_range(arguments, "temperature-range", declared->T, error));
    ECF_TRY(ecf_option_number(arguments, "mach", &declared->mach, error));
    if (ecf_option_text(arguments, "mach") && !(declared->mach > 0))
        return ECF_FAIL(error, ECF_INVALID, "--mach must be positive");
    if (!ecf_option_text(arguments, "accuracy"))
        return ECF_OK;
    const char *const eos = ecf_option_text(arguments, "eos");
    if (!eos || !ecf_names_plugin(eos))
        return ECF_FAIL(error, ECF_INVALID, "--accuracy needs --eos PLUGIN.so");
    ECF_TRY(ecf_option_number(arguments, "accuracy", &declared->accuracy, error));
    if (!(declared->accuracy > 0 && declared->accuracy <= 0.1))
        return ECF_FAIL(error, ECF_INVALID, "--accuracy is relative: above 0, and at most 0.1");
    return ECF_OK;
}

static ecf_status read_subject(const ecf_arguments *arguments, ecf_subject *subject,
                               ecf_error *error)
{
    *subject = (ecf_subject){
        .gas = {.fluid = ecf_option_text(arguments, "fluid"),
                .eos = ecf_option_text(arguments, "eos")},
        .flux = {.name = ecf_option_text(arguments, "flux")},
        .transport = ecf_option_text(arguments, "transport"),
    };
    subject->has_gas = subject->gas.fluid || subject->gas.eos;
    subject->has_flux = subject->flux.name != NULL;
    ecf_isa isa;
    ECF_TRY(ecf_isa_choose(&isa, error));
    static const char *const need_gas[] = {"energy-offset", "density-range", "temperature-range"};
    for (size_t i = 0; i < ECF_COUNT(need_gas); i++)
        if (!subject->has_gas && ecf_option_text(arguments, need_gas[i]))
            return ECF_FAIL(error, ECF_INVALID, "--%s needs --eos or --fluid", need_gas[i]);
    ECF_TRY(read_declared(arguments, &subject->declared, error));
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
    int64_t jobs = 0;
    ECF_TRY(ecf_option_integer(arguments, "jobs", 1, ECF_WORKERS_MAX, &jobs, error));
    if (folder)
        ECF_TRY(ecf_results_clear(folder, error));
    ecf_finished_fn *const print = is_verbose(arguments) ? ecf_console_check : ecf_console_group;
    ecf_plan_run(plan, (int)jobs, ecf_option_text(arguments, "quiet") ? NULL : print, console);
    return ECF_OK;
}

ecf_status ecf_results_publish(const ecf_console *console, const char *out, bool as_json,
                               ecf_error *error)
{
    const ecf_plan *const plan = console->plan;
    const char *const folder = plan->checks[0].done ? out : NULL;
    json_t *const results = ecf_results_json(plan, console->command);
    if (!results)
        return ECF_FAIL_MEMORY(error);
    if (plan->checks[0].done)
        ecf_console_verdict(console, results);
    ecf_status status = as_json ? ecf_json_print(stdout, results, error) : ECF_OK;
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
    return ecf_results_publish(&console, ecf_option_text(arguments, "out"), arguments->json, error);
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
