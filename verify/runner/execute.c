/* Runs the checks of a plan side by side. */
#include "base/jobs.h"
#include "verify/runner/plan.h"

#include <math.h>
#include <omp.h>
#include <string.h>

typedef struct {
    const ecf_plan *plan;
    ecf_finished_fn *finished;
    void *context;
} execution;

static void set_verdict(ecf_check *check, ecf_verdict verdict)
{
    check->unwaived_verdict = verdict;
    check->verdict = check->waiver ? ECF_WAIVED : verdict;
}

static void run_check(const ecf_subject *subject, ecf_check *check)
{
    const double start = omp_get_wtime();
    ecf_error error = {"the check failed without a message"};
    ecf_status status = ecf_subject_equip(subject, check, &error);
    if (status == ECF_OK)
        status = check->gate->measure(check, &error);
    ecf_check_release(check);
    ecf_check_judge(check);
    if (status != ECF_OK) {
        check->verdict = ECF_FAILED;
        check->value = NAN;
        ecf_check_explain(check, "%s", error.message);
    }
    check->exact &= check->verdict == ECF_PASSED;
    check->within_accuracy &= check->verdict == ECF_PASSED;
    set_verdict(check, check->verdict);
    check->seconds = omp_get_wtime() - start;
    check->done = true;
}

static bool carries_order_for(const ecf_check *carrier, const ecf_check *exact)
{
    return carrier->group == exact->group && carrier->gate->bound == ECF_OF_ORDER &&
           !carrier->exact && carrier->unwaived_verdict == ECF_PASSED &&
           strcmp(carrier->gas_name, exact->gas_name) == 0 &&
           strcmp(carrier->flux_name, exact->flux_name) == 0 &&
           strcmp(carrier->variant, exact->variant) == 0;
}

/* An exact check shows no order, so another of its group must. `end` is past the group. */
static void demand_carriers(ecf_check *first, ecf_check *end)
{
    for (ecf_check *check = first; check < end; check++) {
        const ecf_check *carrier = first;
        while (check->exact && !check->gate->may_be_exact && carrier < end &&
               !carries_order_for(carrier, check))
            carrier++;
        if (carrier < end)
            continue;
        check->exact = false;
        set_verdict(check, ECF_FAILED);
        ecf_check_explain(
            check, "the scheme solves this case to round-off, and no other case shows its order");
    }
}

/* --only may have left a carrier out, and a rerun must not fail for that. */
static void report(void *context, size_t job)
{
    const execution *const run = context;
    const ecf_plan *const plan = run->plan;
    ecf_check *const check = &plan->checks[job];
    if (plan->not_selected == 0 && (job + 1 == plan->count || check[1].group != check->group))
        demand_carriers(plan->checks, check + 1);
    if (run->finished)
        run->finished(run->context, check);
}

/* A check that fails is a result, and the others go on. */
static ecf_status run_job(void *context, size_t job, ecf_error *error)
{
    (void)error;
    const ecf_plan *const plan = ((const execution *)context)->plan;
    run_check(plan->subject, &plan->checks[job]);
    return ECF_OK;
}

void ecf_plan_run(ecf_plan *plan, int jobs, ecf_finished_fn *finished, void *context)
{
    const double start = omp_get_wtime();
    execution run = {plan, finished, context};
    ecf_jobs_run(&(ecf_jobs){.count = plan->count,
                             .workers = jobs,
                             .context = &run,
                             .run = run_job,
                             .finished = report},
                 NULL);
    plan->seconds = omp_get_wtime() - start;
}
