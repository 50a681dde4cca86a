#include "verify/solver/command.h"

#include "base/jobs.h"
#include "text/text.h"
#include "verify/order/options.h"
#include "verify/runner/command.h"
#include "verify/runner/files.h"
#include "verify/solver/process.h"
#include "verify/solver/schedule.h"
#include "verify/solver/viscosity.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Those up to "waive" say what is checked, and a rerun repeats them. */
static const ecf_option options[] = {
    {"order", "N", "The solver's order in space, which it must reach. Required."},
    {"time-order", "N", "Its order in time, to have that checked too."},
    {"face-order", "N",
     "Its order on a grid with faces. Default: that of summation by parts, which is --order up "
     "to 2, and above that half of it plus one."},
    {"viscous-order", "N", "The order of its viscous terms, under --transport. Default: --order."},
    {"dims", "1,2,3", "The numbers of directions that it can run. Default: all three."},
    {"claims", "WORD,...",
     "What else to hold it to: entropy-conservative, entropy-stable, kinetic-energy, "
     "pressure-equilibrium, source (it adds a job's manufactured source), shocks, slip-walls, "
     "walls (with no slip, which needs --transport), open (faces) and stretched (grids)."},
    {"placement", "nodes|centres",
     "Whether its first value lies on a face, or half a cell in. Default: nodes, or centres with "
     "--averages."},
    {"own-points", NULL,
     "It chooses its points, as a DG, unstructured or staggered code does. Each job then starts "
     "with a call whose task is to write points.csv."},
    {"fluid", "NAME|FILE", "Its fluid. Default: nitrogen."},
    {"eos", "NAME|PLUGIN.so", "Its equation of state, such as perfect. Default: pr."},
    {"energy-offset", "J/kg", "Add this to the e of the jobs."},
    {"averages", NULL, "Its values are the means of cells about the nodes, as in finite volumes."},
    {"accuracy", "X",
     "Its numbers or its gas are good only to this, as in single precision or with a table."},
    {"min-cells", "N", "The fewest cells that it can take along a direction. Default: 8."},
    {"time-limit", "S", "Stop a job after this many seconds, and fail its check. Default: 120."},
    {"waive", "PATTERN=REASON",
     "Run the checks that match, but show them as waived, for this reason. It may be repeated. The "
     "checks of the gas cannot be waived."},
    {"only", "PATTERN[,...]", "Run the checks of the gas, and those whose names match."},
    {"list", NULL, "List each gate's quantity and reason, and each check's limit. Run none."},
    {"out", "DIR",
     "Write verify.json, verify.xml (JUnit), verify.csv, figures/, index.html and the jobs of "
     "failed checks into DIR."},
    {"keep-jobs", NULL, "Keep the jobs of the checks that pass too."},
    {"jobs", "N", "Run N checks at a time. Default: 1."},
    {"quiet", NULL, "Print only the failures and the summary."},
    {0},
};

static ecf_status read_claims(const ecf_arguments *arguments, ecf_outside *outside,
                              ecf_error *error)
{
    ecf_option_list list;
    ECF_TRY(ecf_option_split(arguments, "claims", &list, error));
    for (size_t i = 0; i < list.count; i++) {
        const ecf_trait_name *claim = ecf_solver_claims;
        while (claim->trait && !ecf_names_match(list.items[i], claim->name))
            claim++;
        outside->claims |= claim->trait;
        if (claim->trait)
            continue;
        ecf_error_set(error, "--claims has no '%.60s'; it takes", list.items[i]);
        for (claim = ecf_solver_claims; claim->trait; claim++)
            ecf_error_append(error, "%s %s", claim == ecf_solver_claims ? "" : ",", claim->name);
        return ECF_INVALID;
    }
    ECF_TRY(ecf_option_split(arguments, "dims", &list, error));
    outside->dims = list.count ? 0 : 1U << 1 | 1U << 2 | 1U << 3;
    for (size_t i = 0; i < list.count; i++) {
        if (strlen(list.items[i]) != 1 || !strchr("123", *list.items[i]))
            return ECF_FAIL(error, ECF_INVALID, "--dims takes 1, 2 and 3, not '%.60s'",
                            list.items[i]);
        outside->dims |= 1U << (*list.items[i] - '0');
    }
    return ECF_OK;
}

static ecf_status read_solver(const ecf_arguments *arguments, ecf_outside *outside,
                              ecf_error *error)
{
    int64_t order = 0, time_order = 0;
    ECF_TRY(ecf_option_integer(arguments, "order", 1, 10, &order, error));
    ECF_TRY(ecf_option_integer(arguments, "time-order", 1, 5, &time_order, error));
    ECF_TRY(ecf_option_integer(arguments, "min-cells", 2, 32, &outside->min_cells, error));
    ECF_TRY(ecf_option_positive(arguments, "time-limit", &outside->time_limit, error));
    if (order == 0)
        return ECF_FAIL(error, ECF_INVALID, "give the solver's order in space with --order");
    outside->order = (int)order;
    outside->time_order = (int)time_order;
    outside->claims = time_order ? ECF_SOLVER_TIME_ORDER : 0;
    outside->averages = ecf_option_text(arguments, "averages");
    if (!ecf_option_text(arguments, "own-points"))
        outside->claims |= ECF_SOLVER_CARTESIAN;
    outside->with_rivals =
        ecf_option_text(arguments, "out") && !ecf_outside_has_own_points(outside);
    outside->shows_progress = isatty(STDERR_FILENO) && !ecf_option_text(arguments, "quiet");
    return read_claims(arguments, outside, error);
}

static ecf_status read_mesh(const ecf_arguments *arguments, ecf_outside *outside, ecf_error *error)
{
    const char *const placement = ecf_option_text(arguments, "placement");
    const bool has_own_points = ecf_outside_has_own_points(outside);
    const bool has_cells = outside->claims & (ECF_SOLVER_FACES | ECF_SOLVER_STRETCHED);
    int64_t face_order = outside->order <= 2 ? outside->order : outside->order / 2 + 1;
    ECF_TRY(ecf_option_integer(arguments, "face-order", 1, 10, &face_order, error));
    outside->face_order = (int)face_order;
    outside->takes_mesh = has_cells || has_own_points || placement || outside->transport;
    outside->at_centres =
        placement ? ecf_names_match(placement, "centres") || ecf_names_match(placement, "centers")
                  : outside->averages;
    if (placement && !outside->at_centres && !ecf_names_match(placement, "nodes"))
        return ECF_FAIL(error, ECF_INVALID, "--placement takes nodes or centres, not '%.60s'",
                        placement);
    if (ecf_option_text(arguments, "face-order") && !(outside->claims & ECF_SOLVER_FACES))
        return ECF_FAIL(error, ECF_INVALID,
                        "--face-order has no effect unless --claims has slip-walls, walls or open");
    if ((outside->claims & ECF_SOLVER_WALLS) && !outside->transport)
        return ECF_FAIL(error, ECF_INVALID,
                        "--claims walls needs the solver's law, such as --transport sutherland. An "
                        "inviscid solver claims slip-walls");
    if (outside->averages && has_own_points)
        return ECF_FAIL(error, ECF_INVALID,
                        "--averages needs the job's own cells. With --own-points, give each cell's "
                        "centroid and volume, which serves up to second order");
    if (outside->averages && has_cells && !outside->at_centres)
        return ECF_FAIL(error, ECF_INVALID,
                        "--averages needs --placement centres: a value on a face is not the mean "
                        "of a cell about it");
    return ECF_OK;
}

static ecf_status read_transport(const ecf_arguments *arguments, ecf_outside *outside,
                                 ecf_error *error)
{
    int64_t order = outside->order;
    ECF_TRY(ecf_outside_take_transport(outside, &arguments->settings, error));
    ECF_TRY(ecf_option_integer(arguments, "viscous-order", 1, 10, &order, error));
    outside->viscous_order = (int)order;
    if (ecf_option_text(arguments, "viscous-order") && !outside->transport)
        return ECF_FAIL(error, ECF_INVALID, "--viscous-order has no effect without --transport");
    return ECF_OK;
}

static ecf_status read_gas(const ecf_arguments *arguments, ecf_subject *subject, ecf_error *error)
{
    *subject = (ecf_subject){.has_gas = true,
                             .gas = {.fluid = ecf_option_text(arguments, "fluid"),
                                     .eos = ecf_option_text(arguments, "eos")}};
    ECF_TRY(ecf_option_number(arguments, "energy-offset", &subject->gas.energy_offset, error));
    ECF_TRY(ecf_option_positive(arguments, "accuracy", &subject->declared.accuracy, error));
    if (subject->declared.accuracy > 1e-6)
        return ECF_FAIL(error, ECF_INVALID,
                        "--accuracy is at most 1e-6: above that, it would hide the errors that "
                        "show an order");
    return ecf_subject_inspect(subject, error);
}

/* The two ends of the command that checks the same solver again. Free them. */
static char *command_head(const ecf_arguments *arguments)
{
    ecf_text_builder text;
    if (!ecf_text_begin(&text))
        return NULL;
    ecf_shell_quote(text.stream, program_invocation_name);
    fputs(" solver", text.stream);
    for (const ecf_option *option = options; strcmp(option->name, "waive") != 0; option++) {
        const char *const value = ecf_option_text(arguments, option->name);
        if (value)
            fprintf(text.stream, option->value ? " --%s " : " --%s", option->name);
        if (value && option->value)
            ecf_shell_quote(text.stream, value);
    }
    char *const law = ecf_settings_options(&arguments->settings, ECF_KEYS_TRANSPORT);
    if (law && *law)
        fprintf(text.stream, " %s", law);
    free(law);
    for (size_t i = 0; i < arguments->waiver_count; i++) {
        fputs(" --waive ", text.stream);
        ecf_shell_quote(text.stream, arguments->waivers[i]);
    }
    return ecf_text_finish(&text);
}

static char *command_tail(const ecf_outside *outside)
{
    ecf_text_builder text;
    if (!ecf_text_begin(&text))
        return NULL;
    fputs(" --", text.stream);
    ecf_outside_print_command(outside, text.stream);
    return ecf_text_finish(&text);
}

static ecf_status list_or_run(const ecf_arguments *arguments, ecf_outside *outside,
                              ecf_console *console, ecf_plan *plan, ecf_error *error)
{
    int64_t workers = 1;
    ECF_TRY(ecf_option_integer(arguments, "jobs", 1, ECF_WORKERS_MAX, &workers, error));
    const ecf_schedule schedule = {.out = ecf_option_text(arguments, "out"),
                                   .keep_jobs = ecf_option_text(arguments, "keep-jobs"),
                                   .quiet = ecf_option_text(arguments, "quiet"),
                                   .workers = (int)workers};
    if (!ecf_option_text(arguments, "list")) {
        if (schedule.out)
            ECF_TRY(ecf_results_clear(schedule.out, error));
        ECF_TRY(ecf_outside_run_plan(outside, &schedule, plan, console, error));
    } else if (!arguments->json) {
        ecf_console_list(console);
    }
    return ecf_results_publish(console, schedule.out, arguments->json, error);
}

static ecf_status verify(const ecf_arguments *arguments, ecf_subject *subject, ecf_outside *outside,
                         ecf_plan *plan, ecf_error *error)
{
    ecf_option_list patterns;
    ECF_TRY(read_solver(arguments, outside, error));
    ECF_TRY(read_gas(arguments, subject, error));
    ECF_TRY(read_transport(arguments, outside, error));
    ECF_TRY(read_mesh(arguments, outside, error));
    ECF_TRY(ecf_option_split(arguments, "only", &patterns, error));
    ECF_TRY(ecf_outside_plan(outside, plan, error));
    ECF_TRY(ecf_plan_waive(plan, arguments->waivers, arguments->waiver_count, error));
    ECF_TRY(ecf_outside_select(plan, patterns.items, patterns.count, error));
    char *const head = command_head(arguments), *const tail = command_tail(outside);
    plan->command_tail = tail;
    ecf_console console = ecf_console_for(plan, arguments->json ? stderr : stdout, head);
    const ecf_status status = head && tail ? list_or_run(arguments, outside, &console, plan, error)
                                           : (ecf_status)ECF_FAIL_MEMORY(error);
    free(head);
    free(tail);
    return status;
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    ecf_subject subject;
    ecf_plan plan = {0};
    ecf_outside outside = {.subject = &subject,
                           .command = arguments->operands,
                           .command_length = arguments->operand_count,
                           .min_cells = 8,
                           .time_limit = 120};
    const ecf_status status = verify(arguments, &subject, &outside, &plan, &error);
    const int exit_status = ecf_command_exit(arguments, status, &error);
    const bool failed =
        !atomic_load(&outside.cannot_write) && ecf_plan_count(&plan, ECF_FAILED) > 0;
    ecf_plan_free(&plan);
    return failed ? ECF_EXIT_FAILED : exit_status;
}

int ecf_solver_command(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux-verify solver",
        .operands = "-- COMMAND...",
        .summary = "Verify a whole solver, in any language, by running it on small jobs.",
        .description =
            "Options come before the --. COMMAND runs once for each job, in this folder and with "
            "no shell, and gets the job's folder as a last argument. It reads job.json (or "
            "job.nml) and initial.csv there, takes the steps, and writes "
            "final.csv with rho, the velocity, and T, p or e.\n"
            "The solver's gas is checked first. Then come a uniform flow, conservation, symmetry, "
            "stability, the order, and each claim. The exit status is 1 if any check fails, and "
            "its jobs are kept.\n"
            "--transport gives the solver's own law, in SI units, and turns the viscous checks on. "
            "--prandtl takes the dilute gas's cp at --transport-temperature.",
        .examples = "ecflux-verify solver --eos perfect --order 2 --dims 1 -- ./mine\n"
                    "ecflux-verify solver --eos perfect --order 4 --claims entropy-conservative "
                    "--out report -- python3 examples/solvers/central.py\n",
        .min_operands = 1,
        .max_operands = INT_MAX,
        .options = options,
        .settings = ECF_KEYS_TRANSPORT,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
