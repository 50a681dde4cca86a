/* Runs the checks of a plan side by side. The workers are POSIX threads, so that a check of the
 * solver's own OpenMP threads is not a nested region. */
#include "verify/runner/plan.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>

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
    check->seconds = omp_get_wtime() - start;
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
            if (queue->finished)
                queue->finished(queue->context, &plan->checks[queue->reported]);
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
