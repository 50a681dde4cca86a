/* The workers are POSIX threads, so that each solver has OpenMP to itself. */
#include "verify/studies/schedule.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_WORKERS = 256
};

typedef struct schedule schedule;

typedef struct {
    schedule *owner;
    ecf_result *result;
    size_t position; /* in the order of asking */
    double share_done;
} job;

struct schedule {
    job *jobs; /* those that run side by side, and then those that run alone */
    size_t count, side_by_side, reused;
    int workers;
    const atomic_int *stop;
    FILE *log;
    bool terminal; /* there one line is redrawn; a log gets a new one now and then */

    pthread_mutex_t lock; /* over the rest, and each job's share_done */
    size_t next, end, done;
    double start_time, shown_time;
    ecf_status status;
    ecf_error error;
};

/* ---- Progress -------------------------------------------------------------------------------- */

/* Of the wall time, by the estimates of work. */
static double share_done(const schedule *plan)
{
    double total = 0, done = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const double time =
            plan->jobs[i].result->work / (i < plan->side_by_side ? plan->workers : 1);
        total += time;
        done += time * plan->jobs[i].share_done;
    }
    return done / total;
}

static void show_progress(schedule *plan, const job *running)
{
    const double now = omp_get_wtime(), elapsed = now - plan->start_time;
    if (!plan->log || now - plan->shown_time < (plan->terminal ? 0.25 : elapsed < 30 ? 5 : 20))
        return;
    plan->shown_time = now;
    const double share = share_done(plan);
    if (!(share > 0))
        return;
    const double left = ceil(elapsed * (1 - share) / share);
    const ecf_settings *const settings = &running->result->settings;
    fprintf(plan->log, "%s%3.0f%%  %zu of %zu runs  about %.0f:%02.0f left  %s, %.20s%s",
            plan->terminal ? "\r\033[K" : "", floor(100 * share), plan->reused + plan->done,
            plan->reused + plan->count, floor(left / 60), fmod(left, 60), settings->case_name,
            basename(settings->flux), plan->terminal ? "" : "\n");
}

static void note_progress(void *context, double share)
{
    job *const running = context;
    pthread_mutex_lock(&running->owner->lock);
    running->share_done = share;
    show_progress(running->owner, running);
    pthread_mutex_unlock(&running->owner->lock);
}

/* ---- Workers --------------------------------------------------------------------------------- */

static job *take_job(schedule *plan)
{
    pthread_mutex_lock(&plan->lock);
    const bool go_on = plan->next < plan->end && plan->status == ECF_OK && !atomic_load(plan->stop);
    job *const taken = go_on ? &plan->jobs[plan->next++] : NULL;
    pthread_mutex_unlock(&plan->lock);
    return taken;
}

static void *work(void *context)
{
    schedule *const plan = context;
    for (job *taken; (taken = take_job(plan));) {
        ecf_error error;
        const ecf_watch watch = {note_progress, taken, plan->stop};
        const ecf_status status = ecf_result_measure(taken->result, &watch, &error);
        pthread_mutex_lock(&plan->lock);
        taken->share_done = 1;
        plan->done += taken->result->measured;
        if (status != ECF_OK && plan->status == ECF_OK)
            plan->status =
                ECF_FAIL(&plan->error, status, "%s (in %s)", error.message, taken->result->command);
        pthread_mutex_unlock(&plan->lock);
    }
    return NULL;
}

/* The caller is one of the workers, so a thread that cannot start only costs time. */
static void work_until(schedule *plan, size_t end, int workers)
{
    pthread_t threads[MOST_WORKERS];
    int started = 0;
    plan->end = end;
    while (started < workers - 1 && pthread_create(&threads[started], NULL, work, plan) == 0)
        started++;
    work(plan);
    while (started > 0)
        pthread_join(threads[--started], NULL);
}

/* ---- The order ------------------------------------------------------------------------------- */

/* Longest first, so that no core idles at the end while another finishes a long run. */
static int compare_jobs(const void *first, const void *second)
{
    const job *const a = first, *const b = second;
    if (a->result->request.round != b->result->request.round)
        return a->result->request.round - b->result->request.round;
    if (a->result->request.round == 0 && a->result->work != b->result->work)
        return a->result->work > b->result->work ? -1 : 1;
    return a->position < b->position ? -1 : 1;
}

static void list_jobs(schedule *plan, const ecf_results *results)
{
    for (ecf_result *result = results->first; result; result = result->next) {
        if (result->file)
            continue;
        plan->jobs[plan->count] = (job){plan, result, plan->count, 0};
        plan->count++;
        plan->side_by_side += result->request.round == 0;
    }
    qsort(plan->jobs, plan->count, sizeof *plan->jobs, compare_jobs);
    plan->reused = results->count - plan->count;
    const int wanted = results->jobs > 0 ? results->jobs : omp_get_max_threads();
    plan->workers = (int)fmax(1, fmin(fmin(wanted, MOST_WORKERS), (double)plan->side_by_side));
}

ecf_status ecf_measure_missing(const ecf_results *results, const atomic_int *stop, ecf_error *error)
{
    schedule plan = {.jobs = calloc(results->count + 1, sizeof(job)),
                     .stop = stop,
                     .log = results->log,
                     .terminal = results->log && isatty(fileno(results->log)),
                     .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!plan.jobs)
        return ECF_FAIL_MEMORY(error);
    list_jobs(&plan, results);
    if (plan.log && results->folder)
        fprintf(plan.log, "Runs: %zu stored, %zu to do\n", plan.reused, plan.count);
    json_object_seed(0); /* Jansson's first use must not be from two threads at once */
    plan.start_time = plan.shown_time = omp_get_wtime();
    work_until(&plan, plan.side_by_side, plan.workers);
    work_until(&plan, plan.count, 1);
    free(plan.jobs);
    if (plan.terminal)
        fputs("\r\033[K", plan.log);
    if (plan.status != ECF_OK)
        return ECF_FAIL(error, plan.status, "%s", plan.error.message);
    if (atomic_load(stop) && !results->folder)
        return ECF_FAIL(error, ECF_IO, "stopped");
    if (atomic_load(stop))
        return ECF_FAIL(error, ECF_IO,
                        "stopped with %zu of %zu runs stored. The same command goes on from there",
                        plan.reused + plan.done, results->count);
    return ECF_OK;
}
