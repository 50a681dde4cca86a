/* ecflux-bench as a user runs it. No test here depends on how long anything takes. */
#include "bench/history/history.h"
#include "bench/timing/record.h"
#include "bench/work/benchmark.h"
#include "text/json.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <glob.h>
#include <omp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define SAMPLE "verify/unit/data/bench-v1.json"
#define CHEAP "inversion/pr/rho-T"

static ecf_error error;

static json_t *sample_run(void)
{
    return parse_object(read_file(SAMPLE, NULL));
}

static const char *save(const char *path, const json_t *json)
{
    assert_ok(ecf_json_save(path, json, &error), &error);
    return path;
}

static void set_provenance(json_t *run, const char *key, const char *text)
{
    ecf_json_set_text(json_object_get(run, "provenance"), key, text);
}

static json_t *scale(json_t *run, const char *only, double factor)
{
    for (size_t i = 0; i < json_array_size(ecf_bench_entries(run)); i++) {
        json_t *const entry = json_array_get(ecf_bench_entries(run), i);
        ecf_samples samples;
        ck_assert(ecf_bench_samples(entry, &samples));
        if (!ecf_benchmark_matches(ecf_json_get_text(entry, "name"), only))
            continue;
        for (size_t p = 0; p < samples.processes; p++)
            for (size_t r = 0; r < samples.rounds; r++)
                samples.ns[p][r] *= factor;
        json_object_set_new(entry, "samples", ecf_samples_json(&samples));
    }
    return run;
}

static size_t count_files(const char *pattern)
{
    glob_t found;
    const size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static const char *verdict_of(const json_t *comparison, const char *name)
{
    return ecf_json_get_text(name ? ecf_bench_entry(comparison, name) : comparison, "verdict");
}

/* ---- The catalogue and the checks ------------------------------------------------------------ */

static ecf_catalogue *catalogue_of(const char *only)
{
    ecf_catalogue *catalogue;
    assert_ok(ecf_catalogue_create(&(ecf_bench_plugins){0}, only, &catalogue, &error), &error);
    return catalogue;
}

START_TEST(every_benchmark_has_its_own_name_and_valid_settings)
{
    ecf_catalogue *const catalogue = catalogue_of(NULL);
    for (size_t i = 0; i < catalogue->count; i++) {
        ecf_settings settings;
        assert_ok(ecf_benchmark_settings(&catalogue->items[i], &settings, &error), &error);
        for (size_t j = 0; j < i; j++)
            ck_assert_str_ne(catalogue->items[i].name, catalogue->items[j].name);
    }
    free(catalogue);
}
END_TEST

START_TEST(patterns_choose_benchmarks)
{
    const program_result listed =
        run_program(ARGS("ecflux-bench", "--list", "--only", "flux/ec,order/ec-dg/[28],size/1*"));
    assert_exit(listed, 0);
    ck_assert_str_eq(listed.out,
                     "flux/ec\norder/ec-dg/2\norder/ec-dg/8\nsize/16\nsize/128\nsize/192\n");
    const program_result unknown = run_program(ARGS("ecflux-bench", "--only", "fluxes"));
    assert_exit(unknown, 2);
    assert_contains(unknown.err, "machine flux gas");
}
END_TEST

/* A check must pass after the work, and fail where the work is left undone. */
START_TEST(checks_notice_work_that_was_not_done)
{
    static const char *const names[] = {"machine/flops/all-threads", "inversion/pr/h-s"};
    ecf_catalogue *const catalogue = catalogue_of(names[_i]);
    const ecf_bench_kind *const kind = catalogue->items[0].kind;
    ecf_work *const work = calloc(1, kind->size);
    double difference;
    assert_ok(kind->create(&catalogue->items[0], work, &error), &error);
    assert_ok(kind->check(work, &difference, &error), &error);
    ck_assert(difference > kind->check_limit);
    assert_ok(kind->run(work, &error), &error);
    assert_ok(kind->check(work, &difference, &error), &error);
    ck_assert(difference <= kind->check_limit);
    kind->release(work);
    free(work);
    free(catalogue);
}
END_TEST

/* Grids wider than the patch that the check cuts from them. */
START_TEST(the_solver_passes_its_check)
{
    static const char *const settings[] = {
        "cells=20x16x18 order=2",
        "cells=14 order=2 flux=ec-dg integrator=rk3 relaxation=true",
        "cells=14 order=2 evolve=entropy",
        "case=density-wave cells=40",
        "cells=14 order=2 dissipation=upwind",
        "case=shock-tube cells=50 cfl=0.1 flux=ec-dg dissipation=shock"};
    ecf_benchmark benchmark = {0};
    snprintf(benchmark.settings, sizeof benchmark.settings, "%s", settings[_i]);
    ecf_work *const work = calloc(1, ecf_bench_solver.size);
    double difference;
    assert_ok(ecf_bench_solver.create(&benchmark, work, &error), &error);
    assert_ok(ecf_bench_solver.run(work, &error), &error);
    assert_ok(ecf_bench_solver.check(work, &difference, &error), &error);
    ck_assert(difference <= ecf_bench_solver.check_limit);
    ecf_bench_solver.release(work);
    free(work);
}
END_TEST

/* ---- Running --------------------------------------------------------------------------------- */

START_TEST(a_run_is_printed_saved_and_drawn)
{
    const char *const folder = scratch_folder();
    const program_result result =
        run_program_in(folder, ARGS("ecflux-bench", "--only", "inversion/pr/rho-[Te]", "--json",
                                    "--out", "a/b.json"));
    assert_exit(result, 0);
    json_t *saved;
    assert_ok(ecf_bench_load(text_of("%s/a/b.json", folder), &saved, &error), &error);
    ck_assert(json_equal(saved, parse_object(result.out)));
    const json_t *const entry = ecf_bench_entry(saved, "inversion/pr/rho-e");
    ck_assert(ecf_bench_passed(entry));
    ck_assert_str_eq(ecf_json_get_text(entry, "baseline"), CHEAP);
    ck_assert(json_is_boolean(json_object_get(json_object_get(saved, "provenance"), "dirty")));
    json_decref(saved);

    ck_assert_uint_eq(count_files(text_of("%s/bench-history/*.json", folder)), 1);
    ck_assert_str_eq(read_file(text_of("%s/bench-history/.gitignore", folder), NULL), "*\n");
    assert_contains(read_file(text_of("%s/reports/out/bench/index.html", folder), NULL), "<figure");
}
END_TEST

static double threads_of_all(const char *setting)
{
    const program_result result =
        run_program_in(scratch_folder(), ARGS(setting, "ECFLUX_GNUPLOT=true", "ecflux-bench",
                                              "--only", "machine/flops/all-threads", "--json"));
    assert_exit(result, 0);
    return number_in(json_array_get(ecf_bench_entries(parse_object(result.out)), 0), "threads");
}

/* The workers are children of a process whose thread OpenMP has bound to one processor. */
START_TEST(all_threads_are_those_that_openmp_grants)
{
    unsetenv("OMP_NUM_THREADS");
    unsetenv("OMP_THREAD_LIMIT");
    ck_assert(threads_of_all("OMP_PROC_BIND=true") == omp_get_num_procs());
    ck_assert(threads_of_all("OMP_THREAD_LIMIT=1") == 1);
}
END_TEST

START_TEST(the_data_stays_without_gnuplot)
{
    const char *const folder = scratch_folder();
    const program_result result =
        run_program_in(folder, ARGS("ECFLUX_GNUPLOT=/no/gnuplot", "ecflux-bench", "--only",
                                    "inversion/pr/rho-[Te]", "--history", "mine"));
    assert_exit(result, 3);
    assert_contains(result.err, "gnuplot");
    ck_assert_uint_eq(count_files(text_of("%s/mine/*.json", folder)), 1);
    ck_assert(!file_exists(text_of("%s/mine/.gitignore", folder)));
}
END_TEST

START_TEST(bad_requests_are_refused_before_any_timing)
{
    const char *const folder = scratch_folder();
    write_file(text_of("%s/file", folder), "");
    const struct {
        const char *const *arguments;
        int status;
    } rows[] = {
        {ARGS("ecflux-bench", "--flux", "./missing.so"), 2},
        {ARGS("ecflux-bench", "--eos", "steam"), 2},
        {ARGS("ECFLUX_ISA=mmx", "ecflux-bench"), 2},
        {ARGS("ecflux-bench", "--out", "file/run.json"), 3},
        {ARGS("ecflux-bench", "--history", "file"), 3},
        {ARGS("ecflux-bench", "history"), 2},
    };
    for (size_t i = 0; i < ECF_COUNT(rows); i++) {
        const program_result result = run_program_in(folder, rows[i].arguments);
        assert_exit(result, rows[i].status);
        ck_assert_ptr_null(strstr(result.err, "Pass 1"));
    }
}
END_TEST

START_TEST(plug_ins_join_the_catalogue)
{
    const char *const gas = build_path("examples/virial.so");
    const program_result listed = run_program(
        ARGS("ecflux-bench", "--list", "--flux", build_path("examples/kgp.so"), "--eos", gas));
    assert_contains(listed.out, "flux/ec\n");
    assert_contains(listed.out, "flux/user:kgp.so\n");
    assert_contains(listed.out, "gas/ec-dg/user:virial.so\n");
    assert_contains(listed.out, "gas/ec-nodal/user:virial.so\n");
    assert_exit(run_program_in(scratch_folder(),
                               ARGS("ecflux-bench", "--eos", gas, "--only", "*/user:*/rho-T")),
                0);
}
END_TEST

/* ---- The protocol ---------------------------------------------------------------------------- */

/* Later releases rely on these very words. */
START_TEST(the_server_speaks_protocol_1)
{
    const char *const requests = write_file(scratch_path("requests"),
                                            "time\nopen new\ndance\nopen " CHEAP "\ntime\ncheck\n");
    const program_result result =
        run_program(ARGS("sh", "-c", "\"$0\" serve <\"$1\"", build_path("ecflux-bench"), requests));
    assert_exit(result, 0);
    static const char *const starts[] = {"{\"protocol\":1,\"provenance\":{",
                                         "\"status\":\"invalid\"}",
                                         "\"status\":\"unknown\"}",
                                         "\"status\":\"unknown\"}",
                                         "{\"threads\":1,\"seconds\":",
                                         "{\"ns\":",
                                         "{\"difference\":"};
    const char *line = result.out;
    for (size_t i = 0; i < ECF_COUNT(starts); i++) {
        const int length = (int)strcspn(line, "\n");
        assert_contains(text_of("%.*s", length, line), starts[i]);
        line += length + 1;
    }
    ck_assert_str_eq(line, "");
}
END_TEST

/* A stand-in for another build. It knows quick/ec and quick/keep, and reports the given time. */
static const char *mock_build(const char *name, int protocol, const char *on_time,
                              double difference)
{
    const char *const path = write_file(
        scratch_path(name),
        text_of(
            "#!/bin/sh\n"
            "echo '{\"protocol\": %d, \"provenance\": {\"commit\": \"%s\"}, \"later\": 1}'\n"
            "while read -r request; do case $request in\n"
            "  'open quick/ec' | 'open quick/keep') echo '{\"threads\": 1, \"seconds\": 1}' ;;\n"
            "  time) %s ;;\n"
            "  check) echo '{\"difference\": %g, \"limit\": 1e-10}' ;;\n"
            "  *) echo '{\"error\": \"no such benchmark\", \"status\": \"unknown\"}' ;;\n"
            "esac; done\n",
            protocol, name, on_time, difference));
    ck_assert_int_eq(chmod(path, 0700), 0);
    return path;
}

#define TAKES(ns) "echo '{\"ns\": " #ns "}'"

START_TEST(interleaving_gives_each_verdict)
{
    const char *const base = mock_build("base", 1, TAKES(100), 0);
    const struct {
        const char *new, *pairs, *verdict;
        int status;
    } rows[] = {
        {mock_build("slower", 1, TAKES(110), 0), "7", "slower", 1},
        {mock_build("slower", 1, TAKES(110), 0), "6", "inconclusive", 0}, /* 2/2⁶ > 0.05/2 */
        {mock_build("slightly", 1, TAKES(104), 0), "7", "no slowdown", 0},
        {mock_build("faster", 1, TAKES(80), 0), "7", "faster", 0},
        {mock_build("wrong", 1, TAKES(80), 1e-3), "7", "wrong answer", 1},
    };
    const program_result result = run_program(ARGS("ecflux-bench", "interleave", base, rows[_i].new,
                                                   "--pairs", rows[_i].pairs, "--json"));
    assert_exit(result, rows[_i].status);
    const json_t *const comparison = parse_object(result.out);
    ck_assert_str_eq(verdict_of(comparison, NULL), rows[_i].verdict);
    ck_assert_uint_eq(json_array_size(ecf_bench_entries(comparison)), 2);
    ck_assert_ptr_nonnull(json_object_get(json_object_get(comparison, "left_out"), "quick/ec-dg"));
}
END_TEST

START_TEST(a_build_that_cannot_be_timed_is_an_error)
{
    const char *const good = mock_build("good", 1, TAKES(100), 0);
    const struct {
        const char *old, *only, *message;
        int status;
    } rows[] = {
        {scratch_path("absent"), "quick", "cannot run", 2},
        {"/bin/echo", "quick", "does not answer", 2},
        {mock_build("newer", 2, TAKES(100), 0), "quick", "protocol 2", 2},
        {mock_build("crashes", 1, "kill -SEGV $$", 0), "quick", "signal", 3},
        {mock_build("instant", 1, TAKES(0), 0), "quick", "gave no time", 3},
        {good, "size", "no benchmark", 2},
    };
    for (size_t i = 0; i < ECF_COUNT(rows); i++) {
        const program_result result =
            run_program(ARGS("ecflux-bench", "interleave", rows[i].old, good, "--only",
                             rows[i].only, "--pairs", "2"));
        assert_exit(result, rows[i].status);
        assert_contains(result.err, rows[i].message);
    }
}
END_TEST

/* ---- Saved runs ------------------------------------------------------------------------------ */

static program_result compare_with(const json_t *new, const char *option)
{
    return run_program(
        ARGS("ecflux-bench", "compare", SAMPLE, save(scratch_path("new.json"), new), option));
}

START_TEST(a_version_1_run_is_shown)
{
    const char *const folder = scratch_folder();
    const program_result result =
        run_program(ARGS("ecflux-bench", "show", SAMPLE, "--report", folder));
    assert_exit(result, 0);
    assert_contains(result.out, "flux/ec-dg");
    ck_assert(file_exists(text_of("%s/figures/roofline.svg", folder)));
}
END_TEST

static const char *shown(const json_t *run)
{
    return run_program(ARGS("ECFLUX_GNUPLOT=true", "ecflux-bench", "show",
                            save(scratch_path("run.json"), run), "--report", scratch_path("page")))
        .out;
}

START_TEST(a_target_is_judged_on_its_ratio)
{
    json_t *const run = sample_run();
    json_t *const ec = ecf_bench_entry(run, "flux/ec"), *const dg =
                                                            ecf_bench_entry(run, "flux/ec-dg");
    json_object_set(dg, "samples", json_object_get(ec, "samples"));
    assert_contains(shown(scale(run, "flux/ec-dg", 1.2)), "1.200  at most 1.25  met");
    ck_assert_ptr_null(strstr(shown(run), "ec-nodal over"));
    assert_contains(shown(scale(run, "flux/ec-dg", 1.1)), "1.320  at most 1.25  missed");
    assert_contains(read_file(scratch_path("page/index.html"), NULL), "missed");
    json_object_set_new(json_object_get(ec, "check"), "passed", json_false());
    assert_contains(shown(scale(run, "flux/ec-dg", 0.5)), "at most 1.25  wrong answer");
}
END_TEST

START_TEST(saved_runs_show_a_large_slowdown)
{
    const program_result result = compare_with(scale(sample_run(), "flux/ec", 3), "--json");
    assert_exit(result, 1);
    const json_t *const comparison = parse_object(result.out);
    ck_assert_str_eq(verdict_of(comparison, "flux/ec"), "slower");
    ck_assert_str_eq(verdict_of(comparison, "flux/ec-dg"), "inconclusive");
}
END_TEST

START_TEST(drift_between_saved_runs_is_not_a_slowdown)
{
    const program_result small = compare_with(scale(sample_run(), "flux", 1.09), NULL);
    assert_exit(small, 0);
    assert_contains(small.out, "Verdict: inconclusive");
    assert_exit(compare_with(scale(sample_run(), NULL, 3), NULL), 0); /* the controls slowed too */

    json_t *const crowded = scale(sample_run(), "flux/ec", 3);
    json_t *const entry = ecf_bench_entry(crowded, "flux/ec");
    ecf_json_set_number(entry, "probe", 3 * number_in(entry, "probe"));
    assert_exit(compare_with(crowded, NULL), 0);
}
END_TEST

START_TEST(different_machines_are_refused_unless_allowed)
{
    json_t *const run = sample_run();
    set_provenance(run, "processor", "Another");
    const program_result refused = compare_with(run, NULL);
    assert_exit(refused, 2);
    assert_contains(refused.err, "--any-machine");
    assert_exit(compare_with(run, "--any-machine"), 0);
}
END_TEST

START_TEST(a_wrong_answer_fails_however_fast)
{
    json_t *const run = scale(sample_run(), "flux/ec", 0.1);
    json_object_set_new(json_object_get(ecf_bench_entry(run, "flux/ec"), "check"), "passed",
                        json_false());
    const program_result result = compare_with(run, NULL);
    assert_exit(result, 1);
    assert_contains(result.out, "Verdict: wrong answer");
}
END_TEST

START_TEST(damaged_runs_are_refused_by_name)
{
    static const struct {
        const char *benchmark, *key, *value, *message;
    } rows[] = {
        {NULL, "format_version", "2", "version"},
        {NULL, "benchmarks", "[]", "no benchmarks"},
        {NULL, "provenance", "{}", "provenance"},
        {"flux/ec", "samples", "[[1, 2], [3]]", "'flux/ec'"},
        {"flux/ec", "samples", "[[1, null]]", "'flux/ec'"},
        {"flux/ec", "samples", "[]", "'flux/ec'"},
        {"flux/ec", "check", "{}", "no check"},
        {"flux/ec", "name", "\"flux/ec-dg\"", "name of its own"},
    };
    for (size_t i = 0; i < ECF_COUNT(rows); i++) {
        json_t *const run = sample_run();
        json_object_set_new(rows[i].benchmark ? ecf_bench_entry(run, rows[i].benchmark) : run,
                            rows[i].key, json_loads(rows[i].value, JSON_DECODE_ANY, NULL));
        const program_result result = compare_with(run, NULL);
        assert_exit(result, 2);
        assert_contains(result.err, "new.json");
        assert_contains(result.err, rows[i].message);
    }
}
END_TEST

/* ---- The history ----------------------------------------------------------------------------- */

static void add_until_killed(const char *folder, int ready)
{
    const json_t *const run = sample_run();
    ecf_path path;
    while (ecf_bench_history_add(folder, run, &path, NULL) == ECF_OK)
        if (write(ready, "", 1) != 1)
            break;
    _exit(1);
}

/* Three writers at once, killed as they write. Each run that they reported is there, and whole. */
START_TEST(the_history_survives_rivals_and_kills)
{
    const char *const folder = scratch_folder();
    size_t reported = 0;
    for (int round = 0; round < 5; round++) {
        int ready[2];
        pid_t writers[3];
        ck_assert_int_eq(pipe(ready), 0);
        for (size_t w = 0; w < ECF_COUNT(writers); w++) {
            writers[w] = fork();
            ck_assert_int_ge(writers[w], 0);
            if (writers[w] == 0)
                add_until_killed(folder, ready[1]);
        }
        close(ready[1]);
        char byte;
        for (int i = 0; i < 4; i++, reported++)
            ck_assert_int_eq(read(ready[0], &byte, 1), 1);
        for (size_t w = 0; w < ECF_COUNT(writers); w++) {
            kill(writers[w], SIGKILL);
            waitpid(writers[w], NULL, 0);
        }
        while (read(ready[0], &byte, 1) == 1)
            reported++;
        close(ready[0]);
    }
    json_t *machines;
    assert_ok(ecf_bench_history_load(folder, &machines, &error), &error);
    const size_t runs = json_array_size(json_object_iter_value(json_object_iter(machines)));
    ck_assert_uint_ge(runs, reported);
    ck_assert_uint_eq(runs, count_files(text_of("%s/*.json", folder)));
    json_decref(machines);
}
END_TEST

/* Ten runs of the commits c0 to c9, in files that sort the other way, with a step at c6. */
START_TEST(the_history_names_the_cause_of_a_step)
{
    static const struct {
        const char *slowed, *key, *value, *cause;
    } rows[] = {
        {"flux/ec", "version", "1", "commit"},
        {"flux/ec", "compiler", "another", "toolchain"},
        {"flux/ec", "commit", "c5", "machine"},
        {"flux/ec,machine", "version", "1", "machine"},
    };
    const char *const folder = scratch_folder();
    for (int r = 0; r < 10; r++) {
        json_t *const run = scale(sample_run(), "flux", 1 + 0.01 * (r % 3));
        json_object_set_new(json_object_get(run, "provenance"), "dirty", json_false());
        set_provenance(run, "commit", text_of("c%d", r));
        set_provenance(run, "date", text_of("2026-01-1%dT00:00:00Z", r));
        if (r >= 6)
            set_provenance(scale(run, rows[_i].slowed, 1.3), rows[_i].key, rows[_i].value);
        save(text_of("%s/%d.json", folder, 9 - r), run);
    }
    json_t *const foreign = scale(sample_run(), NULL, 5);
    set_provenance(foreign, "processor", "Another");
    save(text_of("%s/foreign.json", folder), foreign);
    write_file(text_of("%s/torn.json", folder), "{\"format\": \"ecfl");

    const program_result result = run_program_in(
        folder, ARGS("ecflux-bench", "history", "--history", ".", "--only", "flux", "--json"));
    assert_exit(result, 0);
    assert_contains(result.err, "torn.json");
    const json_t *const machines = json_object_get(parse_object(result.out), "machines");
    ck_assert_uint_eq(json_array_size(machines), 2);
    const json_t *const steps = json_object_get(json_array_get(machines, 0), "steps");
    ck_assert_uint_eq(json_array_size(steps), 1);
    const json_t *const step = json_array_get(steps, 0);
    ck_assert_str_eq(ecf_json_get_text(step, "benchmark"), "flux/ec");
    ck_assert_str_eq(ecf_json_get_text(step, "commit"), _i == 2 ? "c5" : "c6");
    ck_assert_str_eq(ecf_json_get_text(step, "previous_commit"), "c5");
    ck_assert_str_eq(ecf_json_get_text(step, "cause"), rows[_i].cause);
    assert_near(number_in(step, "ratio"), 1.3, 0.02 * 1.3); /* within the scatter of the runs */
    assert_contains(read_file(text_of("%s/reports/out/bench/history.html", folder), NULL),
                    "<figure");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("bench", &tests);
    tcase_add_test(tests, every_benchmark_has_its_own_name_and_valid_settings);
    tcase_add_test(tests, patterns_choose_benchmarks);
    tcase_add_loop_test(tests, checks_notice_work_that_was_not_done, 0, 2);
    tcase_add_loop_test(tests, the_solver_passes_its_check, 0, 6);
    tcase_add_test(tests, a_run_is_printed_saved_and_drawn);
    tcase_add_test(tests, all_threads_are_those_that_openmp_grants);
    tcase_add_test(tests, the_data_stays_without_gnuplot);
    tcase_add_test(tests, bad_requests_are_refused_before_any_timing);
    tcase_add_test(tests, plug_ins_join_the_catalogue);
    tcase_add_test(tests, the_server_speaks_protocol_1);
    tcase_add_loop_test(tests, interleaving_gives_each_verdict, 0, 5);
    tcase_add_test(tests, a_build_that_cannot_be_timed_is_an_error);
    tcase_add_test(tests, a_version_1_run_is_shown);
    tcase_add_test(tests, a_target_is_judged_on_its_ratio);
    tcase_add_test(tests, saved_runs_show_a_large_slowdown);
    tcase_add_test(tests, drift_between_saved_runs_is_not_a_slowdown);
    tcase_add_test(tests, different_machines_are_refused_unless_allowed);
    tcase_add_test(tests, a_wrong_answer_fails_however_fast);
    tcase_add_test(tests, damaged_runs_are_refused_by_name);
    tcase_add_test(tests, the_history_survives_rivals_and_kills);
    tcase_add_loop_test(tests, the_history_names_the_cause_of_a_step, 0, 4);
    return suite;
}
