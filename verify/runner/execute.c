/* Runs the checks of a plan side by side. The workers are POSIX threads, so that a check of the
 * solver's own OpenMP threads is not a nested region. */
#include "verify/runner/plan.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    ecf_plan *plan;
    ecf_finished_fn *finished;
    void *context;
    pthread_mutex_t lock;
    size_t started, reported;
} work_queue;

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
    check->seconds = omp_get_wtime() - start;
}

static bool carries_order_for(const ecf_check *carrier, const ecf_check *exact)
{
    return carrier->group == exact->group && carrier->gate->bound == ECF_OF_ORDER &&
           !carrier->exact && carrier->verdict == ECF_PASSED &&
           strcmp(carrier->gas_name, exact->gas_name) == 0 &&
           strcmp(carrier->flux_name, exact->flux_name) == 0 &&
           strcmp(carrier->variant, exact->variant) == 0;
}

/* An exact check shows no order, so another of its group must. `end` is past the group. */
static void demand_carriers(ecf_check *first, ecf_check *end)
{
    for (ecf_check *check = first; check < end; check++) {
        const ecf_check *carrier = first;
        while (check->exact && carrier < end && !carries_order_for(carrier, check))
            carrier++;
        if (carrier < end)
            continue;
        check->exact = false;
        check->verdict = ECF_FAILED;
        ecf_check_explain(
            check, "the scheme solves this case to round-off, and no other case shows its order");
    }
}

/* --only may have left a carrier out, and a rerun must not fail for that. */
static void report(const work_queue *queue, size_t index)
{
    const ecf_plan *const plan = queue->plan;
    ecf_check *const check = &plan->checks[index];
    if (plan->not_selected == 0 && (index + 1 == plan->count || check[1].group != check->group))
        demand_carriers(plan->checks, check + 1);
    if (queue->finished)
        queue->finished(queue->context, check);
}

static void *work(void *argument)
{
    work_queue *const queue = argument;
    const ecf_plan *const plan = queue->plan;
    pthread_mutex_lock(&queue->lock);
    while (queue->started < plan->count) {
        ecf_check *const check = &plan->checks[queue->started++];
        pthread_mutex_unlock(&queue->lock);
        run_check(plan->subject, check);
        pthread_mutex_lock(&queue->lock);
        check->done = true;
        for (; queue->reported < plan->count && plan->checks[queue->reported].done;
             queue->reported++)
            report(queue, queue->reported);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

/* The caller works too, so the plan is run even if no thread can be started. */
void ecf_plan_run(ecf_plan *plan, int jobs, ecf_finished_fn *finished, void *context)
{
    const double start = omp_get_wtime();
    work_queue queue = {plan, finished, context, PTHREAD_MUTEX_INITIALIZER, 0, 0};
    pthread_t *const threads = calloc((size_t)jobs, sizeof *threads);
    int count = 0;
    while (threads && count < jobs - 1 && (size_t)count + 1 < plan->count &&
           pthread_create(&threads[count], NULL, work, &queue) == 0)
        count++;
    work(&queue);
    while (count > 0)
        pthread_join(threads[--count], NULL);
    free(threads);
    plan->seconds = omp_get_wtime() - start;
}
