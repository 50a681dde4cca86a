#include "verify/studies/schedule.h"

#include "base/jobs.h"
#include "base/plugin.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
    size_t done;
    double start_time, shown_time;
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
            ecf_plugin_name(settings->flux), plan->terminal ? "" : "\n");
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

/* `context` is the first of the jobs that the pool was given. */
static ecf_status measure(void *context, size_t index, ecf_error *error)
{
    job *const taken = (job *)context + index;
    schedule *const plan = taken->owner;
    const ecf_monitor monitor = {note_progress, taken, plan->stop};
    const ecf_status status = ecf_result_measure(taken->result, &monitor, error);
    if (status != ECF_OK)
        ecf_error_append(error, " (in %s)", taken->result->command);
    pthread_mutex_lock(&plan->lock);
    taken->share_done = 1;
    plan->done += taken->result->measured;
    pthread_mutex_unlock(&plan->lock);
    return status;
}

static ecf_status measure_all(schedule *plan, int workers, ecf_error *error)
{
    ecf_jobs jobs = {.count = plan->side_by_side,
                     .workers = workers,
                     .context = plan->jobs,
                     .run = measure,
                     .stop = plan->stop};
    plan->workers = ecf_jobs_workers(&jobs);
    ECF_TRY(ecf_jobs_run(&jobs, error));
    jobs.context = plan->jobs + plan->side_by_side;
    jobs.count = plan->count - plan->side_by_side;
    jobs.workers = 1;
    return ecf_jobs_run(&jobs, error);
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
}

/* Writes the file of every result that has not been read. */
static ecf_status measure_missing(const ecf_results *results, const atomic_int *stop,
                                  ecf_error *error)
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
    const ecf_status status = measure_all(&plan, results->jobs, error);
    free(plan.jobs);
    if (plan.terminal)
        fputs("\r\033[K", plan.log);
    ECF_TRY(status);
    if (atomic_load(stop) && !results->folder)
        return ECF_FAIL(error, ECF_IO, "stopped");
    if (atomic_load(stop))
        return ECF_FAIL(error, ECF_IO,
                        "stopped with %zu of %zu runs stored. The same command goes on from there",
                        plan.reused + plan.done, results->count);
    return ECF_OK;
}

ecf_status ecf_results_complete(ecf_results *results, const atomic_int *stop, ecf_error *error)
{
    ECF_TRY(ecf_results_reuse(results, error));
    ECF_TRY(measure_missing(results, stop, error));
    return ecf_results_read(results, error);
}
