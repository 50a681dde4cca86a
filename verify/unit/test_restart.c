/* Checkpoints: restarts, signals, kills and damage. */
#include "run/run.h"
#include "store/checkpoint.h"
#include "text/json.h"
#include "verify/unit/runs.h"
#include "verify/unit/suite.h"

#include <gsl/gsl_rng.h>
#include <signal.h>
#include <stdlib.h>

#define RESTART "ecflux run --restart a/checkpoint.h5"
#define SMALL "ecflux run vortex --cells 12x9 --order 4"
#define FLUID(pc)                                                                                  \
    "[fluid]\nname = hexane\nmolar_mass = 0.08617536\ncritical_temperature = 507.6\n"              \
    "critical_pressure = " pc "\nacentric_factor = 0.2975\ncp_over_r = 17.2\n"

static ecf_error error;

static const char *const runs[] = {
    "density-wave --flux ec --eos vdw",
    "manufactured --cells 11x9x10 --order 8 --integrator rk3",
    "shear-layer --relaxation --cfl 0.6",
    "shear-layer --relaxation --cfl 1 --dissipation shock --flux ec-nodal",
    "taylor-green --cells 10 --relaxation --integrator rk3 --flux keep",
    "taylor-green --cells 9x13x8 --evolve entropy --flux ec",
    "sound-pulse --cells 12x9x10 --order 4 --width 0.4 --boundary-y slip,open --stretch-z 1",
    "vortex --cells 17x16 --order 8 --boundary-x open --relaxation --dissipation upwind",
    "two-blasts --cells 60",
    ("manufactured-walls --cells 9x12 --boundary-x periodic --stretch-y 1 --transport chung "
     "--reynolds 20"),
    ("taylor-green --cells 9 --order 4 --boundary-z wall,slip --wall-temperature-z-low 170 "
     "--body-force 9,0,0 --transport power --reynolds 30 --prandtl 2 --evolve entropy"),
};

/* Step 13 is between two samples, and step 20 is one. */
START_TEST(a_restarted_run_matches_an_unbroken_one)
{
    const program_result whole = RUN_WORDS("ecflux run %s --steps 35 --out whole --json", runs[_i]);
    assert_exit(whole, 0);
    assert_exit(RUN_WORDS("ecflux run %s --steps 13 --out a", runs[_i]), 0);
    assert_exit(RUN_WORDS(RESTART " --steps 20 --out a"), 0);
    const program_result rest =
        RUN_WORDS("ecflux run %s --restart a/checkpoint.h5 --steps 35 --out b --json", runs[_i]);
    assert_exit(rest, 0);
    assert_same_run("whole", "b");
    ck_assert_str_eq(text_in("whole/case.ini"), text_in("b/case.ini"));
    for (const char *const *key = ARGS("time", "entropy_drift_max", "switched_share",
                                       "entropy_produced", "entropy_residual");
         *key; ++key)
        ck_assert(number_in(parse_object(whole.out), *key) ==
                  number_in(parse_object(rest.out), *key));
}
END_TEST

START_TEST(a_checkpoint_needs_no_other_file)
{
    write_file(scratch_path("hexane.ini"), FLUID("3025000"));
    write_file(scratch_path("edited.ini"), FLUID("3025001"));
    assert_exit(RUN_WORDS(SMALL " --fluid hexane.ini --steps 1 --snapshot-every 1 --out first"), 0);
    const char *const run =
        "ecflux run --initial first/fields/step-000000001.h5 --fluid hexane.ini";
    assert_exit(RUN_WORDS("%s --steps 12 --out whole", run), 0);
    assert_exit(RUN_WORDS("%s --steps 5 --out a", run), 0);
    assert_exit(RUN_WORDS("mv a/checkpoint.h5 only.h5"), 0);
    assert_exit(RUN_WORDS("mv hexane.ini moved.ini"), 0);
    assert_exit(RUN_WORDS("rm -r first a"), 0);

    assert_exit(RUN_WORDS("ecflux run --restart only.h5 --steps 12 --out b"), 0);
    assert_same_run("whole", "b");
    assert_exit(RUN_WORDS("ecflux run --restart only.h5 --fluid moved.ini"), 0);
    const program_result edited = RUN_WORDS("ecflux run --restart only.h5 --fluid edited.ini");
    assert_exit(edited, 2);
    assert_contains(edited.err, "has other properties");
}
END_TEST

static void copy_example(const char *name, const char *to)
{
    const char *const from = example_plugin(name);
    assert_exit(run_program(ARGS("cp", from, scratch_path(to))), 0);
}

START_TEST(a_plug_in_may_move_but_not_change)
{
    copy_example("kgp", "mine.so");
    assert_exit(RUN_WORDS(SMALL " --flux ./mine.so --steps 6 --out whole"), 0);
    assert_exit(RUN_WORDS(SMALL " --flux ./mine.so --steps 3 --out a"), 0);
    copy_example("geometric", "mine.so");
    const program_result changed = RUN_WORDS(RESTART " --steps 6");
    assert_exit(changed, 2);
    assert_contains(changed.err, "gives other values");
    copy_example("kgp", "moved.so");
    assert_exit(RUN_WORDS(RESTART " --flux ./moved.so --steps 6 --out a"), 0);
    assert_same_run("whole", "a");
}
END_TEST

START_TEST(nor_may_a_transport_law_change)
{
    copy_example("eucken", "mine.so");
    assert_exit(RUN_WORDS(SMALL " --transport ./mine.so --steps 6 --out whole"), 0);
    assert_exit(RUN_WORDS(SMALL " --transport ./mine.so --steps 3 --out a"), 0);
    copy_example("enskog", "mine.so");
    for (const char *const *given = ARGS("", "--transport chung", "--transport none"); *given;
         ++given) {
        const program_result changed = RUN_WORDS(RESTART " --steps 6 %s", *given);
        assert_exit(changed, 2);
        assert_contains(changed.err, "its transport law");
    }
    copy_example("eucken", "moved.so");
    assert_exit(RUN_WORDS(RESTART " --transport ./moved.so --steps 6 --out a"), 0);
    assert_same_run("whole", "a");
}
END_TEST

static const int stop_signals[] = {SIGINT, SIGTERM, SIGUSR1};

START_TEST(a_signal_writes_a_checkpoint_and_stops)
{
    const program running = start_words(SMALL " --dt 1e-8 --steps 1e12 --out a --json");
    wait_for_file("a/case.ini");
    sleep_seconds(0.01);
    kill(running.pid, stop_signals[_i]);
    const program_result stopped = finish_program(running);
    assert_exit(stopped, 128 + stop_signals[_i]);
    assert_contains(stopped.err, "--restart");
    ck_assert_str_eq(ecf_json_get_text(parse_object(stopped.out), "outcome"), "stopped");

    const double steps = number_in(parse_object(stopped.out), "steps") + 15;
    assert_exit(RUN_WORDS(RESTART " --steps %.0f --out a", steps), 0);
    assert_exit(RUN_WORDS(SMALL " --dt 1e-8 --steps %.0f --out whole", steps), 0);
    assert_same_run("whole", "a");
}
END_TEST

static int64_t step_of_checkpoint(void)
{
    ecf_checkpoint checkpoint;
    assert_ok(ecf_checkpoint_open(&checkpoint, scratch_path("a/checkpoint.h5"), &error), &error);
    const int64_t step = checkpoint.header.progress.steps;
    ecf_checkpoint_close(&checkpoint);
    return step;
}

/* The run does little but write, so most kills land in a write. Each restart checks the state. */
START_TEST(a_kill_at_any_moment_leaves_a_whole_checkpoint)
{
    const char *const run = SMALL " --relaxation --cfl 0.1 --sample-every 1 --snapshot-every 4";
    const char *const asked = getenv("ECFLUX_TEST_KILLS");
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_mt19937);
    assert_exit(RUN_WORDS("%s --checkpoint-every 1 --steps 4 --out a", run), 0);
    for (long kills = asked ? strtol(asked, NULL, 10) : 40; kills > 0; --kills) {
        const int64_t before = step_of_checkpoint();
        const program running = start_words(RESTART " --steps 1e9 --out a");
        for (int tries = 0; step_of_checkpoint() == before && tries < 10000; ++tries)
            sleep_seconds(0.002);
        sleep_seconds(0.01 * gsl_rng_uniform(random));
        kill(running.pid, SIGKILL);
        assert_exit(finish_program(running), 128 + SIGKILL);
    }
    gsl_rng_free(random);

    const long long steps = step_of_checkpoint() + 5;
    assert_exit(RUN_WORDS(RESTART " --steps %lld --out a", steps), 0);
    assert_exit(RUN_WORDS("%s --steps %lld --out whole", run, steps), 0);
    assert_same_run("whole", "a");
    ck_assert_str_eq(text_in("whole/fields.xdmf"), text_in("a/fields.xdmf"));
    ck_assert_str_eq(RUN_WORDS("ls -AR whole/fields").out + 5,
                     RUN_WORDS("ls -AR a/fields").out + 1);
    ck_assert_str_eq(RUN_WORDS("ls -A whole").out, RUN_WORDS("ls -A a").out);
}
END_TEST

static const struct {
    const char *options, *message;
} mismatches[] = {
    {"density-wave", "case = vortex, not density-wave"},
    {"--cells 12", "cells = 12x9, not 12x12"},
    {"--order 2", "order = 4, not 2"},
    {"--flux keep", "flux = ec-dg, not keep"},
    {"--eos vdw", "eos = pr, not vdw"},
    {"--fluid carbon-dioxide", "fluid = carbon-dioxide"},
    {"--energy-offset 5", "energy-offset = 0, not 5"},
    {"--relaxation", "relaxation = false, not true"},
    {"--dissipation upwind", "no setting 'dissipation'"},
    {"--boundary-y slip", "no setting 'boundary-y'"},
    {"--transport chung", "no setting 'transport'"},
    {"--integrator rk3", "integrator = rk4, not rk3"},
    {"--steps 2", "past the end"},
};

START_TEST(a_mismatched_checkpoint_is_refused_by_name)
{
    assert_exit(RUN_WORDS(SMALL " --steps 3 --out a"), 0);
    for (size_t i = 0; i < ECF_COUNT(mismatches); ++i) {
        const program_result run = RUN_WORDS(RESTART " %s --out b", mismatches[i].options);
        assert_exit(run, 2);
        assert_contains(run.err, "a/checkpoint.h5");
        assert_contains(run.err, mismatches[i].message);
        ck_assert(!has_file("b"));
    }
    const program_result slower = RUN_WORDS(
        RESTART " --steps 4 --dt 1e-9 --boundary-x periodic --transport none --dissipation none");
    assert_exit(slower, 0);
    assert_contains(slower.err, "time step changes");
}
END_TEST

static ecf_status restart_from(const char *path, ecf_sample *last)
{
    ecf_settings settings = {0};
    assert_ok(ecf_settings_set(&settings, "restart", path, &error), &error);
    ecf_run_result result;
    const ecf_status status = ecf_run(&settings, NULL, NULL, &result, &error);
    *last = result.last;
    ecf_run_result_free(&result);
    return status;
}

static void assert_refused(const char *path, const char *message)
{
    ecf_sample last;
    ck_assert_int_eq(restart_from(path, &last), ECF_INVALID);
    assert_contains(error.message, path);
    assert_contains(error.message, message);
}

START_TEST(a_file_that_is_no_whole_checkpoint_is_refused_by_name)
{
    assert_exit(RUN_WORDS(SMALL " --steps 3 --snapshot-every 3 --out a"), 0);
    size_t size;
    const char *const bytes = read_file(scratch_path("a/checkpoint.h5"), &size);
    const size_t cuts[] = {0, 5, 100, size / 2, size - 1};
    for (size_t i = 0; i < ECF_COUNT(cuts); ++i)
        assert_refused(write_bytes(scratch_path("cut.h5"), bytes, cuts[i]), "truncated");
    assert_refused(scratch_path("a/history.csv"), "not an HDF5 file");
    assert_refused(scratch_path("a/fields/step-000000003.h5"), "not a checkpoint");
    assert_refused(scratch_path("a"), "Is a directory");
    assert_refused(scratch_path("none.h5"), "No such file");

    const hid_t file = H5Fopen(scratch_path("a/checkpoint.h5"), H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t version = H5Aopen(file, "format_version", H5P_DEFAULT);
    H5Awrite(version, H5T_NATIVE_INT, &(int){3});
    H5Aclose(version);
    H5Fclose(file);
    assert_refused(scratch_path("a/checkpoint.h5"), "format version 3, newer");
}
END_TEST

#ifdef __SANITIZE_ADDRESS__
/* HDF5 1.10 leaks an object header whose checksum it rejects. */
ECF_API const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libhdf5";
}
#endif

/* A flipped bit is refused, unless it fell in the padding between HDF5's structures. */
START_TEST(no_flipped_bit_changes_a_restart_unnoticed)
{
    assert_exit(RUN_WORDS(SMALL " --steps 3 --out a"), 0);
    size_t size, refused = 0, flips = 0;
    char *const bytes = read_file(scratch_path("a/checkpoint.h5"), &size);
    const char *const path = scratch_path("flipped.h5");
    ecf_sample intact, last;
    assert_ok(restart_from(scratch_path("a/checkpoint.h5"), &intact), &error);
    for (size_t at = 0; at < size; at += 37, ++flips) {
        bytes[at] = (char)(bytes[at] ^ 1 << flips % 8);
        const ecf_status status = restart_from(write_bytes(path, bytes, size), &last);
        bytes[at] = (char)(bytes[at] ^ 1 << flips % 8);
        refused += status == ECF_INVALID;
        if (status == ECF_INVALID)
            assert_contains(error.message, "damaged");
        else
            ck_assert_mem_eq(&last, &intact, sizeof last);
    }
    ck_assert_uint_ge(refused, sizeof(double[5][9][12]) / 37); /* the fields alone */
}
END_TEST

/* The wave is exact at all times, so a misread sample shows as an error far above that of order 8
 * on 16 cells. */
START_TEST(the_files_of_version_1_still_open)
{
    program_result run = run_program(ARGS("ecflux", "run", "--steps", "20", "--json", "--restart",
                                          "verify/unit/data/checkpoint-v1.h5"));
    assert_exit(run, 0);
    assert_contains(run.err, "at step 12");
    assert_near(number_in(parse_object(run.out), "error_rho_e"), 0, 1e-6);
    run = run_program(
        ARGS("ecflux", "run", "--steps", "1", "--initial", "verify/unit/data/snapshot-v1.h5"));
    assert_exit(run, 0);
    assert_contains(run.err, "16 cells");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("restart", &tests);
    tcase_add_loop_test(tests, a_restarted_run_matches_an_unbroken_one, 0, ECF_COUNT(runs));
    tcase_add_test(tests, a_checkpoint_needs_no_other_file);
    tcase_add_test(tests, a_plug_in_may_move_but_not_change);
    tcase_add_test(tests, nor_may_a_transport_law_change);
    tcase_add_loop_test(tests, a_signal_writes_a_checkpoint_and_stops, 0, ECF_COUNT(stop_signals));
    tcase_add_test(tests, a_kill_at_any_moment_leaves_a_whole_checkpoint);
    tcase_add_test(tests, a_mismatched_checkpoint_is_refused_by_name);
    tcase_add_test(tests, a_file_that_is_no_whole_checkpoint_is_refused_by_name);
    tcase_add_test(tests, no_flipped_bit_changes_a_restart_unnoticed);
    tcase_add_test(tests, the_files_of_version_1_still_open);
    return suite;
}
