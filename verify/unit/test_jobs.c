/* The pool of jobs. */
#include "base/jobs.h"
#include "base/processors.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    JOBS = 40
};

typedef struct {
    atomic_int runs[JOBS], stop;
    size_t fail_at, stop_at, reported;
    bool first_waits_for_last, out_of_order;
} ledger;

static ecf_status note_run(void *context, size_t job, ecf_error *error)
{
    ledger *const book = context;
    while (job == 0 && book->first_waits_for_last && !book->runs[JOBS - 1])
        sched_yield();
    book->runs[job]++;
    book->stop |= job == book->stop_at;
    return job == book->fail_at ? ECF_FAIL(error, ECF_IO, "job %zu broke", job) : ECF_OK;
}

static void note_finished(void *context, size_t job)
{
    ledger *const book = context;
    book->out_of_order |= job != book->reported++ || book->runs[job] != 1;
}

static ecf_status run_ledger(ledger *book, int workers, ecf_error *error)
{
    const ecf_jobs jobs = {JOBS, workers, book, note_run, note_finished, &book->stop};
    return ecf_jobs_run(&jobs, error);
}

START_TEST(each_job_runs_once_and_is_reported_in_order_though_the_first_ends_last)
{
    ledger book = {.fail_at = JOBS, .stop_at = JOBS, .first_waits_for_last = true};
    ecf_error error;
    assert_ok(run_ledger(&book, 2 + 30 * _i, &error), &error);
    ck_assert_uint_eq(book.reported, JOBS);
    ck_assert(!book.out_of_order);
}
END_TEST

START_TEST(no_job_starts_after_a_failure_or_a_stop)
{
    ecf_error error;
    ledger failing = {.fail_at = 3, .stop_at = JOBS}, stopped = {.fail_at = JOBS, .stop_at = 5};
    ck_assert_int_eq(run_ledger(&failing, 1, &error), ECF_IO);
    ck_assert_str_eq(error.message, "job 3 broke");
    ck_assert_uint_eq(failing.reported, 4);
    assert_ok(run_ledger(&stopped, 1, &error), &error);
    ck_assert_uint_eq(stopped.reported, 6);
    assert_ok(ecf_jobs_run(&(ecf_jobs){.count = 0}, &error), &error);
}
END_TEST

static int own_processor_count(void)
{
    cpu_set_t own;
    return sched_getaffinity(0, sizeof own, &own) == 0 ? CPU_COUNT(&own) : 0;
}

typedef struct {
    pthread_barrier_t both_running;
    int processors[2];
} census;

static ecf_status count_processors(void *context, size_t job, ecf_error *error)
{
    (void)error;
    census *const found = context;
    pthread_barrier_wait(&found->both_running);
#pragma omp parallel num_threads(1)
    found->processors[job] = own_processor_count();
    return ECF_OK;
}

/* OpenMP reads its variables as the program starts, so the suite starts itself again. */
START_TEST(workers_get_every_processor_though_openmp_binds_the_first_thread)
{
    const char *const given = getenv("ECFLUX_TEST_PROCESSORS");
    if (!given) {
        const cpu_set_t allowed = ecf_allowed_processors();
        const char *const count = text_of("ECFLUX_TEST_PROCESSORS=%d", CPU_COUNT(&allowed));
        assert_exit(run_program(ARGS(count, "OMP_PROC_BIND=true", build_path("test/jobs"))), 0);
        assert_exit(run_program(ARGS(count, "OMP_PLACES=cores", build_path("test/jobs"))), 0);
        return;
    }
    const int before = own_processor_count();
    census found;
    pthread_barrier_init(&found.both_running, NULL, 2);
    const ecf_jobs jobs = {.count = 2, .workers = 2, .context = &found, .run = count_processors};
    ck_assert_int_eq(ecf_jobs_run(&jobs, NULL), ECF_OK);
    ck_assert_str_eq(text_of("%d", found.processors[0]), given);
    ck_assert_str_eq(text_of("%d", found.processors[1]), given);
    ck_assert_int_eq(own_processor_count(), before);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("jobs", &tests);
    tcase_add_loop_test(
        tests, each_job_runs_once_and_is_reported_in_order_though_the_first_ends_last, 0, 3);
    tcase_add_test(tests, no_job_starts_after_a_failure_or_a_stop);
    tcase_add_test(tests, workers_get_every_processor_though_openmp_binds_the_first_thread);
    return suite;
}
