#include "base/jobs.h"

#include "base/error.h"
#include "base/processors.h"

#include <pthread.h>

/* A job in hand, on its worker's stack. */
typedef struct running_job {
    size_t number;
    struct running_job *next;
} running_job;

typedef struct {
    const ecf_jobs *jobs;
    pthread_mutex_t lock; /* over the rest */
    size_t started, reported;
    running_job *running; /* oldest first */
    ecf_status status;
    ecf_error *error;
} job_queue;

static running_job **link_to(job_queue *queue, const running_job *job)
{
    running_job **link = &queue->running;
    while (*link != job)
        link = &(*link)->next;
    return link;
}

static bool take(job_queue *queue, running_job *job)
{
    const ecf_jobs *const jobs = queue->jobs;
    pthread_mutex_lock(&queue->lock);
    const bool taken = queue->started < jobs->count && queue->status == ECF_OK &&
                       !(jobs->stop && atomic_load(jobs->stop));
    if (taken) {
        *job = (running_job){.number = queue->started++};
        *link_to(queue, NULL) = job;
    }
    pthread_mutex_unlock(&queue->lock);
    return taken;
}

static void hand_in(job_queue *queue, const running_job *job, ecf_status status,
                    const ecf_error *error)
{
    const ecf_jobs *const jobs = queue->jobs;
    pthread_mutex_lock(&queue->lock);
    *link_to(queue, job) = job->next;
    if (status != ECF_OK && queue->status == ECF_OK)
        queue->status = ECF_FAIL(queue->error, status, "%s", error->message);
    const size_t first_unfinished = queue->running ? queue->running->number : queue->started;
    while (jobs->finished && queue->reported < first_unfinished)
        jobs->finished(jobs->context, queue->reported++);
    pthread_mutex_unlock(&queue->lock);
}

static void work(job_queue *queue)
{
    for (running_job job; take(queue, &job);) {
        ecf_error error = {"a job failed without a message"};
        const ecf_status status = queue->jobs->run(queue->jobs->context, job.number, &error);
        hand_in(queue, &job, status, &error);
    }
}

static void *work_unbound(void *queue)
{
    const cpu_set_t before = ecf_unbind_thread();
    work(queue);
    ecf_bind_thread(&before);
    return NULL;
}

int ecf_jobs_workers(const ecf_jobs *jobs)
{
    const size_t wanted = (size_t)(jobs->workers > 0 ? jobs->workers : ecf_threads_granted(0));
    const size_t most = jobs->count < ECF_WORKERS_MAX ? jobs->count : ECF_WORKERS_MAX;
    return most == 0 ? 1 : (int)(wanted < most ? wanted : most);
}

ecf_status ecf_jobs_run(const ecf_jobs *jobs, ecf_error *error)
{
    job_queue queue = {.jobs = jobs, .lock = PTHREAD_MUTEX_INITIALIZER, .error = error};
    const int workers = ecf_jobs_workers(jobs);
    pthread_t threads[ECF_WORKERS_MAX];
    int started = 0;
    while (started < workers - 1 &&
           pthread_create(&threads[started], NULL, work_unbound, &queue) == 0)
        started++;
    if (started > 0)
        work_unbound(&queue);
    else
        work(&queue); /* a job that runs alone, as a timed one does, keeps the user's binding */
    while (started > 0)
        pthread_join(threads[--started], NULL);
    pthread_mutex_destroy(&queue.lock);
    return queue.status;
}
