/* Processors, child processes, the text of an errno, and the flags that the build refuses. */
#include "base/child.h"
#include "base/errno_text.h"
#include "base/processors.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <errno.h>
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int own_count(void)
{
    cpu_set_t own;
    ck_assert_int_eq(sched_getaffinity(0, sizeof own, &own), 0);
    return CPU_COUNT(&own);
}

static void *count_in_a_region(void *count)
{
    ecf_unbind_thread();
#pragma omp parallel num_threads(1)
    *(int *)count = own_count();
    return NULL;
}

/* OpenMP reads its variables once, so the next test runs this one again under each setting. */
START_TEST(threads_and_children_get_every_processor)
{
    const char *const given = getenv("ECFLUX_TEST_PROCESSORS");
    const int all = given ? (int)strtol(given, NULL, 10) : omp_get_num_procs();
    int in_thread = 0;
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, count_in_a_region, &in_thread), 0);
    pthread_join(thread, NULL);
    ck_assert_int_eq(in_thread, all);

    const program_result child =
        run_program(ARGS("OMP_NUM_THREADS=", "OMP_THREAD_LIMIT=", "nproc"));
    ck_assert_int_eq(strtol(child.out, NULL, 10), all);

    const cpu_set_t before = ecf_unbind_thread();
    ck_assert_int_eq(own_count(), all);
    ecf_bind_thread(&before);
    ck_assert_int_eq(own_count(), CPU_COUNT(&before));

    for (int wanted = 0; wanted <= 3; ++wanted) {
        int started = 0;
#pragma omp parallel num_threads(wanted ? wanted : omp_get_max_threads()) reduction(+ : started)
        ++started;
        ck_assert_int_eq(ecf_threads_granted(wanted), started);
    }
}
END_TEST

static const char *const settings[] = {"OMP_PROC_BIND=true", "OMP_PLACES=cores",
                                       "OMP_PLACES=threads", "OMP_THREAD_LIMIT=1",
                                       "OMP_MAX_ACTIVE_LEVELS=0"};

START_TEST(whatever_openmp_was_told)
{
    const program_result result = run_program(
        ARGS(settings[_i], "CK_RUN_CASE=processors",
             text_of("ECFLUX_TEST_PROCESSORS=%d", omp_get_num_procs()), build_path("test/system")));
    assert_exit(result, 0);
    assert_contains(result.out, "Checks: 1,");
}
END_TEST

START_TEST(a_child_starts_in_its_folder_and_is_named_from_ours)
{
    const char *const ours = scratch_folder(), *const theirs = scratch_folder();
    ck_assert_int_eq(chdir(ours), 0);
    ck_assert_int_eq(chmod(write_file("say", "#!/bin/sh\npwd -P; cat; echo \"$1\" >&2\n"), 0700),
                     0);
    const program_result result = run_program_in(theirs, ARGS("./say", "$HOME; *"));
    assert_exit(result, 0);
    ck_assert_str_eq(result.out, text_of("%s\n", theirs));
    ck_assert_str_eq(result.err, "$HOME; *\n");
}
END_TEST

START_TEST(a_child_that_cannot_start_gives_the_cause)
{
    const char *const plain = write_file(scratch_path("plain"), "");
    pid_t pid;
    ck_assert_int_eq(ecf_child_start(&(ecf_child){.arguments = ARGS("./absent")}, &pid), ENOENT);
    ck_assert_int_eq(ecf_child_start(&(ecf_child){.arguments = ARGS(plain)}, &pid), EACCES);
    ck_assert_int_eq(
        ecf_child_start(&(ecf_child){.arguments = ARGS("true"), .folder = plain}, &pid), ENOTDIR);
    ck_assert_int_eq(pid, 0);
    ck_assert_int_eq(ecf_child_wait(-1), -1); /* none is left behind */
}
END_TEST

START_TEST(an_errno_has_its_text)
{
    const ecf_errno_words known = ecf_errno_text(ENOENT), unknown = ecf_errno_text(123456);
    ck_assert_str_eq(known.text, "No such file or directory");
    ck_assert_uint_gt(strlen(unknown.text), 0);
}
END_TEST

static program_result make_flags(const char *variable, const char *flags)
{
    const char *const folder = scratch_folder();
    return run_program(ARGS("MAKEFLAGS=", "make", text_of("BUILD=%s", folder),
                            text_of("%s=%s", variable, flags), text_of("%s/flags", folder)));
}

static const char *const unsafe_flags[][2] = {{"CFLAGS", "-Ofast"},
                                              {"CFLAGS", "-ffp-contract=fast"},
                                              {"CPPFLAGS", "-fassociative-math"},
                                              {"LDFLAGS", "-ffast-math"}};

START_TEST(make_refuses_unsafe_arithmetic_by_name)
{
    const program_result result = make_flags(unsafe_flags[_i][0], unsafe_flags[_i][1]);
    assert_exit(result, 2);
    assert_contains(result.err, text_of("cannot be built with %s:", unsafe_flags[_i][1]));
}
END_TEST

START_TEST(make_takes_safe_flags)
{
    assert_exit(make_flags("CFLAGS", "-O3 -flto -fno-fast-math -fno-trapping-math"), 0);
}
END_TEST

/* As when a wrapper or another build system adds the flag. */
START_TEST(the_source_refuses_unsafe_arithmetic_by_name)
{
    const char *const flag = _i ? "-ffinite-math-only" : "-ffast-math";
    const program_result result =
        run_program(ARGS("cc", flag, "-fsyntax-only", "src/base/arithmetic.c"));
    assert_exit(result, 1);
    assert_contains(result.err, text_of("cannot be built with %s", flag));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests, *const processors = tcase_create("processors");
    Suite *const suite = suite_with_case("system", &tests);
    tcase_add_loop_test(tests, whatever_openmp_was_told, 0, ECF_COUNT(settings));
    tcase_add_test(tests, a_child_starts_in_its_folder_and_is_named_from_ours);
    tcase_add_test(tests, a_child_that_cannot_start_gives_the_cause);
    tcase_add_test(tests, an_errno_has_its_text);
    tcase_add_loop_test(tests, make_refuses_unsafe_arithmetic_by_name, 0, ECF_COUNT(unsafe_flags));
    tcase_add_test(tests, make_takes_safe_flags);
    tcase_add_loop_test(tests, the_source_refuses_unsafe_arithmetic_by_name, 0, 2);
    tcase_add_test(processors, threads_and_children_get_every_processor);
    tcase_set_timeout(processors, 120);
    suite_add_tcase(suite, processors);
    return suite;
}
