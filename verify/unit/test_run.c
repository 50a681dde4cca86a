/* The driver of `ecflux run`: its results, its files and its guards. */
#include "run/run.h"
#include "text/csv.h"
#include "text/json.h"
#include "verify/unit/runs.h"
#include "verify/unit/suite.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define WAVE "ecflux run density-wave --cells 24"
#define VORTICES "ecflux run taylor-green --cells 12 --order 4"
#define ENDLESS WAVE " --steps 1e12 --dt 1e-9"
#define UNSTABLE "ecflux run taylor-green --cells 12 --order 4 --cfl 6"

static ecf_error error;

static ecf_settings settings_of(const char *words)
{
    ecf_settings settings = {0};
    assert_ok(ecf_settings_set_all(&settings, &error, "%s", words), &error);
    return settings;
}

static ecf_csv_table history_in(const char *folder)
{
    ecf_csv_table table;
    assert_ok(ecf_csv_load(scratch_path(text_of("%s/history.csv", folder)), 1, &table, &error),
              &error);
    return table;
}

START_TEST(a_run_writes_its_result_history_and_settings)
{
    const program_result run = RUN_WORDS(WAVE " --dt 1e-6 --steps 25 --out a/b --json");
    assert_exit(run, 0);
    ck_assert_int_eq(count_of(run.err, "extrapolat"), 1);
    ck_assert_int_eq(count_of(RUN_WORDS("ls -A a/b").out, "\n"), 5);

    const json_t *const printed = parse_object(run.out);
    const json_t *const saved = parse_object(text_in("a/b/result.json"));
    for (const char *const *key =
             ARGS("steps", "time", "entropy_drift", "entropy_drift_max", "mass_drift",
                  "momentum_drift", "energy_drift", "error_rho_e", "kinetic_energy",
                  "temperature_rms", "switched_share", "ns_per_point_stage", "format_version");
         *key; ++key)
        ck_assert(number_in(printed, *key) == number_in(saved, *key));
    assert_near(number_in(saved, "time"), 25e-6, 1e-20);
    assert_near(number_in(saved, "ns_per_point_stage") * 24 * 4 * 25 * 1e-9,
                number_in(saved, "stepping_seconds"), 1e-12);

    ecf_csv_table history = history_in("a/b");
    const double steps[] = {0, 10, 20, 25};
    double largest = 0;
    ck_assert_uint_eq(history.rows, ECF_COUNT(steps));
    for (size_t row = 0; row < history.rows; ++row) {
        ck_assert(ecf_csv_number_at(&history, row, "step") == steps[row]);
        largest = fmax(largest, fabs(ecf_csv_number_at(&history, row, "entropy_drift")));
    }
    ck_assert(number_in(saved, "entropy_drift_max") == largest);
    ecf_csv_free(&history);

    assert_exit(RUN_WORDS("ecflux run a/b/case.ini --out again"), 0);
    assert_same_run("a/b", "again");
}
END_TEST

START_TEST(without_a_folder_nothing_is_written)
{
    const program_result run = RUN_WORDS(VORTICES " --steps 2 --json");
    assert_exit(run, 0);
    ck_assert_ptr_null(json_object_get(parse_object(run.out), "error_rho_e"));
    ck_assert_str_eq(RUN_WORDS("find . -name *.h5 -o -name *.csv -o -name *.ini").out, "");
}
END_TEST

START_TEST(sampling_and_output_leave_the_solution_alone)
{
    const char *const run = VORTICES " --relaxation --cfl 0.7 --end-time 0.015";
    assert_exit(RUN_WORDS("%s --sample-every 1000 --out quiet", run), 0);
    assert_exit(RUN_WORDS("%s --sample-every 1 --checkpoint-every 11 --snapshot-interval 0.004 "
                          "--out busy",
                          run),
                0);
    ck_assert_uint_eq(values_that_differ("quiet/checkpoint.h5", "busy/checkpoint.h5"), 0);
    ck_assert_int_eq(count_of(text_in("busy/fields.xdmf"), "<Time "), 5); /* 0, 3 × 0.004, end */
}
END_TEST

START_TEST(a_long_history_thins_out)
{
    const ecf_settings settings = settings_of("case=density-wave cells=5 order=2 steps=10250");
    ecf_run_result result;
    assert_ok(ecf_run(&settings, NULL, NULL, &result, &error), &error);
    ck_assert_uint_eq(result.history.count, 1004);
    ck_assert_int_eq(result.history.samples[1000].step, 10000);
    ck_assert_int_eq(result.history.samples[1001].step, 10100);
    ecf_run_result_free(&result);
}
END_TEST

START_TEST(runs_go_on_side_by_side)
{
    const ecf_settings settings = settings_of("case=vortex cells=16x16 steps=40 threads=1");
    ecf_run_result results[4];
#pragma omp parallel for num_threads(4)
    for (size_t i = 0; i < ECF_COUNT(results); ++i)
        ecf_run(&settings, NULL, NULL, &results[i], NULL);
    for (size_t i = 0; i < ECF_COUNT(results); ++i) {
        ck_assert_int_eq(results[i].outcome, ECF_RUN_FINISHED);
        ck_assert_mem_eq(&results[i].last, &results[0].last, sizeof(ecf_sample));
        ecf_run_result_free(&results[i]);
    }
}
END_TEST

START_TEST(a_breakdown_leaves_its_history_and_last_good_state)
{
    const program_result run =
        RUN_WORDS(UNSTABLE " --steps 100 --checkpoint-every 1 --out a --json");
    assert_exit(run, 3);
    ck_assert_int_eq(count_of(run.err, "broke down"), 1);
    const json_t *const result = parse_object(text_in("a/result.json"));
    const double steps = number_in(result, "steps");
    ck_assert_str_eq(ecf_json_get_text(result, "outcome"), "broke-down");
    assert_contains(ecf_json_get_text(result, "cause"), text_of("in step %g,", steps + 1));

    ecf_csv_table history = history_in("a");
    ck_assert(ecf_csv_number_at(&history, history.rows - 1, "step") == steps);
    ecf_csv_free(&history);

    assert_exit(RUN_WORDS(UNSTABLE " --steps %g --snapshot-every 100 --out b", steps), 0);
    for (const char *const *name = ARGS("rho", "velocity", "T"); *name; ++name) {
        size_t count;
        double *const left = read_dataset("a/last-good.h5", *name, &count);
        double *const sound = read_dataset(text_of("b/fields/step-%09g.h5", steps), *name, &count);
        for (size_t i = 0; i < count; ++i) /* the iteration for T starts from another guess */
            assert_near(left[i], sound[i], **name == 'T' ? 1e-13 * sound[i] : 0);
        free(left);
        free(sound);
    }
    assert_contains(text_in("a/last-good.xdmf"), ">last-good.h5:/T<");
    ck_assert(has_file("a/checkpoint.h5"));
}
END_TEST

START_TEST(an_old_run_is_replaced_only_on_request)
{
    assert_exit(RUN_WORDS(WAVE " --steps 4 --snapshot-every 2 --out a"), 0);
    const char *const before = text_in("a/result.json");
    write_file(scratch_path("a/notes.txt"), "mine");
    write_file(scratch_path("a/fields/step-two.h5"), "mine");

    program_result run = RUN_WORDS(WAVE " --steps 3 --out a");
    assert_exit(run, 2);
    assert_contains(run.err, "--overwrite");
    assert_exit(RUN_WORDS(WAVE " --steps 3 --order 3 --out a --overwrite"), 2);
    run = RUN_WORDS("ecflux run --initial a/fields/step-000000002.h5 --out a --overwrite");
    assert_exit(run, 2);
    assert_contains(run.err, "would delete");
    assert_exit(RUN_WORDS(WAVE " --steps 2 --out b"), 0);
    assert_exit(RUN_WORDS("ecflux run --restart b/checkpoint.h5 --steps 3 --out a"), 2);
    ck_assert_str_eq(text_in("a/result.json"), before);

    assert_exit(RUN_WORDS(WAVE " --steps 3 --out a --overwrite"), 0);
    ck_assert(number_in(parse_object(text_in("a/result.json")), "steps") == 3);
    ck_assert(!has_file("a/fields.xdmf") && !has_file("a/fields/step-000000002.h5"));
    ck_assert(has_file("a/notes.txt") && has_file("a/fields/step-two.h5"));
}
END_TEST

START_TEST(two_runs_cannot_share_a_folder)
{
    const program first = start_words(ENDLESS " --checkpoint-every 1000 --out a");
    wait_for_file("a/checkpoint.h5");
    const program_result second = RUN_WORDS(WAVE " --steps 1 --out a --overwrite");
    const program_result third = RUN_WORDS("ecflux run --restart a/checkpoint.h5 --out a");
    kill(first.pid, SIGTERM);
    assert_exit(finish_program(first), 128 + SIGTERM);
    assert_exit(second, 2);
    assert_contains(second.err, "another run is writing");
    assert_exit(third, 2);
}
END_TEST

START_TEST(an_unwritable_folder_fails_before_the_first_step)
{
    write_file(scratch_path("file"), "");
    const program_result run = RUN_WORDS(ENDLESS " --out file/a");
    assert_exit(run, 3);
    assert_contains(run.err, "Not a directory");

    ck_assert_int_eq(mkdir(scratch_path("locked"), 0555), 0);
    ck_assert_int_eq(chmod(scratch_path("."), 0755) | chdir(scratch_path(".")), 0);
    const ecf_settings settings = settings_of("case=density-wave steps=1 out=locked");
    const uid_t user = geteuid();
    ck_assert_int_eq(seteuid(user == 0 ? 65534 : user), 0); /* root may write anywhere */
    ecf_run_result result;
    const ecf_status status = ecf_run(&settings, NULL, NULL, &result, &error);
    ck_assert_int_eq(seteuid(user), 0);
    ck_assert_int_eq(status, ECF_IO);
    assert_contains(error.message, "Permission denied");
}
END_TEST

/* A limit on the size of files fails the same calls as a full disk, and needs no privileges. */
static const struct rlimit small_disk = {50000, 50000};

static void assert_full_disk_kept_the_checkpoint(program_result run)
{
    assert_exit(run, 3);
    assert_contains(run.err, ".h5': File too large");
    ck_assert_int_eq(count_of(run.err, "HDF5"), 0);
    assert_exit(RUN_WORDS("cmp a/checkpoint.h5 before.h5"), 0);
    ck_assert_str_eq(RUN_WORDS("find a -name *.part").out, "");
}

#define GO_ON "ecflux run --restart a/checkpoint.h5 --cfl 0.01 --steps 1e9 --out a"

START_TEST(a_disk_that_fills_keeps_the_earlier_files)
{
    assert_exit(RUN_WORDS(VORTICES " --steps 2 --out a"), 0);
    assert_exit(RUN_WORDS("cp a/checkpoint.h5 before.h5"), 0);
    ck_assert_int_eq(unlink(scratch_path("a/case.ini")), 0);
    const program running = start_words(GO_ON " %s", _i == 0 ? "" : "--snapshot-every 20");
    wait_for_file("a/case.ini");
    ck_assert_int_eq(prlimit(running.pid, RLIMIT_FSIZE, &small_disk, NULL), 0);
    if (_i == 0)
        kill(running.pid, SIGTERM);
    assert_full_disk_kept_the_checkpoint(finish_program(running));
    assert_contains(text_in("a/result.json"), "\"failed\"");
}
END_TEST

/* These runs would otherwise never come to their first write. */
START_TEST(fields_that_cannot_be_written_fail_before_the_first_step)
{
    assert_exit(RUN_WORDS(VORTICES " --steps 2 --out a"), 0);
    assert_exit(RUN_WORDS("cp a/checkpoint.h5 before.h5"), 0);
    write_file(scratch_path("a/fields"), "");
    const program_result run = RUN_WORDS(GO_ON " --snapshot-every 1e8");
    assert_exit(run, 3);
    assert_contains(run.err, "'a/fields': Not a directory");

    setrlimit(RLIMIT_FSIZE, &small_disk);
    assert_full_disk_kept_the_checkpoint(RUN_WORDS(GO_ON));
    assert_exit(RUN_WORDS(VORTICES " --cfl 0.01 --steps 1e9 --out b"), 3);
    ck_assert_str_eq(RUN_WORDS("ls -A b").out, ""); /* so the next try needs no --overwrite */
}
END_TEST

#ifndef ECF_MPI
static const struct {
    const char *variables;
    const char *refusal; /* NULL for a process that is alone */
} launches[] = {
    {"SLURM_STEP_NUM_TASKS=4", "srun started 4 copies"},
    {"OMPI_COMM_WORLD_SIZE=2", "mpirun started 2 copies"},
    {"PMI_SIZE=3", "started 3 copies"},
    {"SLURM_STEP_NUM_TASKS=1", NULL},
    {"SLURM_NTASKS=4 SLURM_PROCID=0", NULL}, /* a batch script */
    {"SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=1", NULL},
    {"SLURM_STEP_NUM_TASKS=4 OMPI_COMM_WORLD_SIZE=1", NULL},
};

START_TEST(several_copies_without_mpi_are_refused)
{
    const program_result run = RUN_WORDS("%s " WAVE " --steps 1", launches[_i].variables);
    assert_exit(run, launches[_i].refusal ? 2 : 0);
    assert_contains(run.err, launches[_i].refusal ? launches[_i].refusal : "");
}
END_TEST
#endif

/* The wave's temperatures span less than 1000 K, so at that threshold every pair is switched. */
START_TEST(a_run_says_once_that_ec_switches_much)
{
    const program_result all = RUN_WORDS(WAVE " --flux ec --switch-threshold 1000 --steps 30");
    assert_exit(all, 0);
    assert_contains(all.err, "switched 100% of its pairs");
    ck_assert_int_eq(count_of(all.err, "--switch-threshold (1000 K)"), 1);
    ck_assert_int_eq(count_of(RUN_WORDS(WAVE " --flux ec --steps 30").err, "switch"), 0);
}
END_TEST

/* Nitrogen's saturated vapour has about 32 kg/m³ at 100 K. */
START_TEST(a_run_says_that_its_first_state_is_metastable)
{
    const char *const run = "ecflux run uniform --temperature 100 --steps 1 --density";
    const program_result subcooled = RUN_WORDS("%s 45", run), vapour = RUN_WORDS("%s 20", run);
    assert_exit(subcooled, 0);
    assert_contains(subcooled.err, "metastable");
    assert_exit(vapour, 0);
    ck_assert_int_eq(count_of(vapour.err, "metastable"), 0);
}
END_TEST

START_TEST(a_grid_that_cannot_fit_is_refused_at_once)
{
    const program_result run = RUN_WORDS("ecflux run taylor-green --cells 20000 --out a");
    assert_exit(run, 2);
    assert_contains(run.err, "GiB of memory");
    ck_assert(!has_file("a"));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("run", &tests);
    tcase_add_test(tests, a_run_writes_its_result_history_and_settings);
    tcase_add_test(tests, without_a_folder_nothing_is_written);
    tcase_add_test(tests, sampling_and_output_leave_the_solution_alone);
    tcase_add_test(tests, a_long_history_thins_out);
    tcase_add_test(tests, runs_go_on_side_by_side);
    tcase_add_test(tests, a_breakdown_leaves_its_history_and_last_good_state);
    tcase_add_test(tests, an_old_run_is_replaced_only_on_request);
    tcase_add_test(tests, two_runs_cannot_share_a_folder);
    tcase_add_test(tests, an_unwritable_folder_fails_before_the_first_step);
    tcase_add_loop_test(tests, a_disk_that_fills_keeps_the_earlier_files, 0, 2);
    tcase_add_test(tests, fields_that_cannot_be_written_fail_before_the_first_step);
#ifndef ECF_MPI
    tcase_add_loop_test(tests, several_copies_without_mpi_are_refused, 0, ECF_COUNT(launches));
#endif
    tcase_add_test(tests, a_run_says_once_that_ec_switches_much);
    tcase_add_test(tests, a_run_says_that_its_first_state_is_metastable);
    tcase_add_test(tests, a_grid_that_cannot_fit_is_refused_at_once);
    return suite;
}
