#include "verify/solver/schedule.h"

#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <errno.h>
#include <ftw.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern const ecf_gate_group ecf_outside_gas_gates, ecf_outside_invariant_gates,
    ecf_outside_growth_gates, ecf_outside_order_gates, ecf_outside_shock_gates,
    ecf_outside_claim_gates, ecf_outside_viscous_gates, ecf_outside_slip_gates,
    ecf_outside_wall_gates, ecf_outside_open_gates, ecf_outside_stretched_gates;

const ecf_trait_name ecf_solver_claims[] = {
    {ECF_SOLVER_CONSERVES_ENTROPY, "entropy-conservative"},
    {ECF_SOLVER_ENTROPY_STABLE, "entropy-stable"},
    {ECF_SOLVER_KINETIC_ENERGY, "kinetic-energy"},
    {ECF_SOLVER_PRESSURE_EQUILIBRIUM, "pressure-equilibrium"},
    {ECF_SOLVER_SOURCE, "source"},
    {ECF_SOLVER_SHOCKS, "shocks"},
    {ECF_SOLVER_SLIP_WALLS, "slip-walls"},
    {ECF_SOLVER_WALLS, "walls"},
    {ECF_SOLVER_OPEN, "open"},
    {ECF_SOLVER_STRETCHED, "stretched"},
    {0},
};

/* ---- The plan -------------------------------------------------------------------------------- */

static bool applies(const ecf_outside *outside, unsigned claims, const ecf_check *check)
{
    if (strcmp(check->variant, "first") == 0 || (check->gate->claims & ~claims))
        return false;
    const unsigned own = 1U << ecf_check_dims(check);
    const bool runs_once = strstr(check->gate->variants, "first");
    return (outside->dims & own) && !(runs_once && (outside->dims & (own - 1)));
}

static void leave_out(ecf_plan *plan, const ecf_string *sentence)
{
    const size_t used = strlen(plan->not_covered);
    snprintf(plan->not_covered + used, sizeof plan->not_covered - used, "%s%s", used ? "\n" : "",
             sentence->text);
}

static void note_left_out(const ecf_outside *outside, ecf_plan *plan)
{
    ecf_string text = {"Curved boundaries, curvilinear grids, and long runs."};
    leave_out(plan, &text);
    text = ecf_format("Mach numbers above %g along a direction, or about 3 behind a shock, and the "
                      "accuracy of flows below Mach 0.1.",
                      ECF_SUPERSONIC_MACH);
    leave_out(plan, &text);
    text = ecf_format("Grids of under %d cells along a direction (--min-cells), or of over 800.",
                      (int)outside->min_cells);
    leave_out(plan, &text);
    for (int dims = 1; dims <= 3; dims++) {
        text = ecf_format("Grids in %d-D, which --dims does not list.", dims);
        if (!(outside->dims & 1U << dims))
            leave_out(plan, &text);
    }
    text = ecf_format("Viscous and heat terms, for no --transport was given.");
    if (!outside->transport)
        leave_out(plan, &text);
    text = ecf_format("The order in time, for no --time-order was given.");
    if (!outside->time_order)
        leave_out(plan, &text);
    text = ecf_format("What --claims does not list:");
    const char *separator = " ";
    for (const ecf_trait_name *claim = ecf_solver_claims; claim->trait; claim++)
        if (!(outside->claims & claim->trait)) {
            ecf_append(&text, "%s%s", separator, claim->name);
            separator = ", ";
        }
    ecf_append(&text, ".");
    if (*separator == ',')
        leave_out(plan, &text);
}

/* A stretched direction has faces, if the solver takes any. */
static int order_of(const ecf_outside *outside, const ecf_gate *gate)
{
    const unsigned claims = gate->claims & ECF_SOLVER_STRETCHED ? outside->claims : gate->claims;
    if (gate->claims & ECF_SOLVER_TIME_ORDER)
        return outside->time_order;
    if (gate->claims == ECF_SOLVER_VISCOUS)
        return outside->viscous_order;
    if ((gate->claims & ECF_SOLVER_VISCOUS) && outside->viscous_order < outside->face_order)
        return outside->viscous_order;
    return claims & ECF_SOLVER_FACES ? outside->face_order : outside->order;
}

static void note_cartesian(const ecf_outside *outside, ecf_plan *plan)
{
    ecf_string names = {""};
    const ecf_gate *named = NULL;
    for (const ecf_check *check = plan->checks; check < plan->checks + plan->count; check++)
        if (check->gate != named && !applies(outside, outside->claims, check) &&
            applies(outside, outside->claims | ECF_SOLVER_CARTESIAN, check)) {
            ecf_append(&names, "%s%s/%s", named ? ", " : "", check->group->name, check->gate->name);
            named = check->gate;
        }
    const ecf_string text =
        ecf_format("What needs a Cartesian grid, under --own-points: %s.", names.text);
    if (named)
        leave_out(plan, &text);
}

ecf_status ecf_outside_plan(ecf_outside *outside, ecf_plan *plan, ecf_error *error)
{
    static const ecf_gate_group *const groups[] = {
        &ecf_outside_gas_gates,     &ecf_outside_invariant_gates, &ecf_outside_growth_gates,
        &ecf_outside_order_gates,   &ecf_outside_shock_gates,     &ecf_outside_claim_gates,
        &ecf_outside_viscous_gates, &ecf_outside_slip_gates,      &ecf_outside_wall_gates,
        &ecf_outside_open_gates,    &ecf_outside_stretched_gates, NULL};
    ECF_TRY(ecf_plan_create(groups, outside->subject, plan, error));
    note_cartesian(outside, plan);
    size_t kept = 0;
    for (ecf_check *check = plan->checks; check < plan->checks + plan->count; check++) {
        check->outside = outside;
        check->setup.order = order_of(outside, check->gate);
        if (applies(outside, outside->claims, check))
            plan->checks[kept++] = *check;
    }
    plan->count = kept;
    note_left_out(outside, plan);
    return ECF_OK;
}

ecf_status ecf_outside_select(ecf_plan *plan, const char *const *patterns, size_t count,
                              ecf_error *error)
{
    const char *with_gas[ECF_PATTERNS_MAX + 1] = {"gas"};
    for (size_t i = 0; i < count && i < ECF_PATTERNS_MAX; i++)
        with_gas[i + 1] = patterns[i];
    return count ? ecf_plan_select(plan, with_gas, count + 1, error) : ECF_OK;
}

/* ---- The jobs' folder ------------------------------------------------------------------------ */

static ecf_status make_folder(ecf_outside *outside, const char *out, ecf_error *error)
{
    const char *const temporary = getenv("TMPDIR");
    const char *const parent = out ? out : temporary && *temporary ? temporary : "/tmp";
    ecf_path whole;
    if (!realpath(parent, whole.text))
        return ecf_fail_file(error, "write in", parent, errno);
    ECF_TRY(ecf_path_join(&outside->folder, whole.text, out ? "jobs-XXXXXX" : "ecflux-jobs-XXXXXX",
                          error));
    return mkdtemp(outside->folder.text) ? ECF_OK : ecf_fail_file(error, "write in", parent, errno);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

/* Links are not followed, so nothing goes that lies outside this run's own folder. */
static void tidy(const ecf_outside *outside, ecf_plan *plan, bool keep_jobs)
{
    for (ecf_check *check = plan->checks; check < plan->checks + plan->count; check++) {
        ecf_path folder;
        if (ecf_check_folder(check, &folder, NULL) != ECF_OK)
            continue;
        if (!keep_jobs && (check->verdict == ECF_PASSED || ecf_outside_is_stopped(outside)))
            nftw(folder.text, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
        const size_t used = strlen(check->detail);
        if (ecf_path_exists(folder.text) && !strstr(check->detail, folder.text))
            snprintf(check->detail + used, sizeof check->detail - used, "\nits jobs: %.900s",
                     folder.text);
    }
    rmdir(outside->folder.text);
}

/* ---- Running --------------------------------------------------------------------------------- */

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
static atomic_int received;

static void note_signal(int number)
{
    atomic_store(&received, number);
}

/* The jobs have process groups of their own, so this process must end them. */
static void handle_signals(void (*handler)(int))
{
    for (size_t i = 0; i < ECF_COUNT(ending_signals); i++)
        if (signal(ending_signals[i], handler) == SIG_IGN)
            signal(ending_signals[i], SIG_IGN);
}

static void print_check(void *console, const ecf_check *check)
{
    if (check->outside->shows_progress)
        fputs("\033[K", stderr);
    if (!ecf_outside_is_stopped(check->outside))
        ecf_console_check(console, check);
}

/* Of the last check that is done, which has failed. A wrong transport law leaves the inviscid
 * checks as they are, but for those with a source, whose box is the case's own. */
static void drop_dependents(ecf_plan *plan, size_t done)
{
    const ecf_gate *const failed = plan->checks[done - 1].gate;
    size_t kept = done;
    for (size_t i = done; i < plan->count && failed->claims & ECF_SOLVER_VISCOUS; i++)
        if (!(plan->checks[i].gate->claims & (ECF_SOLVER_VISCOUS | ECF_SOLVER_SOURCE)))
            plan->checks[kept++] = plan->checks[i];
    const ecf_string text =
        ecf_format("The remaining checks (%zu), which rest on gas/%s and were not run.",
                   plan->count - kept, failed->name);
    if (kept < plan->count)
        leave_out(plan, &text);
    plan->count = kept;
}

static void run_checks(const ecf_schedule *schedule, ecf_plan *plan, ecf_console *console)
{
    for (size_t done = 0; done < plan->count;) {
        ecf_plan part = *plan;
        part.checks += done;
        const bool is_of_gas = part.checks->group == &ecf_outside_gas_gates;
        part.count = is_of_gas ? 1 : plan->count - done;
        ecf_plan_run(&part, schedule->workers, schedule->quiet ? NULL : print_check, console);
        plan->seconds += part.seconds;
        done += part.count;
        if (is_of_gas && part.checks->verdict != ECF_PASSED)
            drop_dependents(plan, done);
    }
}

ecf_status ecf_outside_run_plan(ecf_outside *outside, const ecf_schedule *schedule, ecf_plan *plan,
                                ecf_console *console, ecf_error *error)
{
    ECF_TRY(make_folder(outside, schedule->out, error));
    outside->stop = &received;
    signal(SIGCHLD, SIG_DFL); /* an inherited SIG_IGN would lose every exit status */
    handle_signals(note_signal);
    run_checks(schedule, plan, console);
    tidy(outside, plan, schedule->keep_jobs);
    handle_signals(SIG_DFL);
    if (atomic_load(&received))
        raise(atomic_load(&received));
    if (atomic_load(&outside->cannot_write))
        return ECF_FAIL(error, ECF_IO, "%s", outside->write_failure.message);
    if (schedule->keep_jobs)
        fprintf(console->stream, "Jobs: %s\n", outside->folder.text);
    return ECF_OK;
}
