/* The gates of `make verify-mpi`, which run the MPI build of ecflux on this machine alone. A rank
 * that hangs fails its gate by the time limit of mpirun. mk/mpi.mk sets that, and whatever else
 * belongs to one MPI, in the environment. */
#include "text/json.h"
#include "verify/unit/runs.h"
#include "verify/unit/suite.h"

#include <omp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The words that start `ranks` ranks of ecflux run; `before` goes between mpirun and ecflux. */
static const char *launch_with(int ranks, const char *before)
{
    const char *const launcher = getenv("MPIEXEC");
    return text_of("%s -n %d -host localhost:%d --bind-to none %s ./ecflux run",
                   launcher ? launcher : "mpirun", ranks, ranks, before);
}

static const char *launch(int ranks)
{
    return launch_with(ranks, "");
}

/* start_words splits at spaces, which the build's path may have. */
static void link_the_program(void)
{
    ck_assert_int_eq(symlink(build_path("ecflux"), scratch_path("ecflux")), 0);
}

static void gate(const char *name, const char *quantity, double value, double limit)
{
    printf("%-4s  %s: %s = %g, limit %g\n", value <= limit ? "pass" : "FAIL", name, quantity, value,
           limit);
    fflush(stdout);
    ck_assert_msg(value <= limit, "%s", name);
}

static void gate_same_run(const char *name, const char *first, const char *second)
{
    gate(name, "values that differ",
         (double)values_that_differ(text_of("%s/checkpoint.h5", first),
                                    text_of("%s/checkpoint.h5", second)),
         0);
    assert_same_run(first, second);
}

static void gate_one_message(const char *name, program_result run, int status, const char *message)
{
    assert_exit(run, status);
    assert_contains(run.err, message);
    gate(name, "repeats of the message", count_of(run.err, message) - 1, 0);
}

/* ---- The same bits on any ranks ------------------------------------------------------------- */

typedef struct {
    int ranks;
    const char *options;
} layout;

/* No count of cells divides evenly. Order 8 on 17 cells in 4 parts leaves the thinnest box. */
static const struct {
    const char *run;
    layout layouts[7];
} comparisons[] = {
    {"taylor-green --cells 37x29x31 --relaxation --flux ec",
     {{1, ""},
      {2, "--threads 2"},
      {3, ""},
      {4, "--ranks 1x2x2"},
      {4, "--ranks 2x1x2"},
      {3, "--ranks 3x1x1"}}},
    {"manufactured --cells 19x11x17 --order 8 --integrator rk3 --evolve entropy",
     {{4, "--ranks 1x1x4"}, {4, "--ranks 2x2x1"}}},
    {"shear-layer --cells 35x19 --relaxation --flux ranocha", {{3, ""}, {4, "--ranks 2x2"}}},
    {"taylor-green --cells 21x13x14 --speed 150 --dissipation shock --flux ec-nodal",
     {{4, "--ranks 2x1x2"}, {3, "--ranks 1x3x1"}}},
    {"shock-tube --cells 30 --dissipation shock --order 8", {{4, ""}}},
    {"vortex --cells 641x13 --order 4", {{2, "--ranks 2x1"}}},
    {"density-wave --cells 41 --order 2 --eos vdw", {{2, ""}, {4, ""}}},

    /* With faces. Every split here puts the two faces of a direction on different ranks. */
    {"manufactured-walls --cells 28x19x21 --order 6 --stretch-y 1 --boundary-z open,slip "
     "--relaxation",
     {{4, "--ranks 2x2x1"}, {4, "--ranks 1x2x2"}, {3, "--ranks 3x1x1"}}},
    {"sound-pulse --cells 37x33 --order 8 --width 0.4 --dissipation upwind",
     {{4, "--ranks 2x2"}, {3, ""}}},
    {"manufactured-walls --cells 25x26x19 --order 6 --boundary-x periodic --boundary-z wall,slip "
     "--stretch-y 1 --transport chung --reynolds 50",
     {{4, "--ranks 2x2x1"}, {4, "--ranks 1x2x2"}}},
    {"taylor-green --cells 19x17x18 --transport power --reynolds 20 --prandtl 1 --body-force 0,9,0",
     {{4, "--ranks 2x1x2"}}},
    {"shock-tube --cells 61 --boundary-x open,slip", {{4, ""}}},

    /* Steps that are taken again, with marks on both sides of a cut. */
    {"blast-box --cells 41x43 --pressure 1e-8 --radius 0.2 --transport constant --reynolds 1e4 "
     "--prandtl 1",
     {{4, "--ranks 2x2"}}},
    {"blast-box --cells 41x43 --pressure 1e-8 --radius 0.3 --relaxation", {{4, "--ranks 2x2"}}},
    {"shock-tube --fluid CO2 --eos reference --boundary-x open --dissipation shock --cells 60 "
     "--left-density 900 --left-pressure 2e7 --right-density 150 --right-pressure 8e6",
     {{2, ""}}},
};

/* In what the history does not hold. */
static void assert_same_result(const json_t *first, const json_t *second)
{
    for (const char *const *key =
             ARGS("error_rho_e", "error_rho_l1", "entropy_produced", "entropy_residual",
                  "retaken_steps", "mixture_nodes", "mixture_share");
         *key; ++key) {
        const json_t *const a = json_object_get(first, *key), *const b =
                                                                  json_object_get(second, *key);
        ck_assert_msg(a == b || json_equal(a, b), "%s differs", *key);
    }
}

START_TEST(fields_do_not_depend_on_the_ranks)
{
    const char *const run =
        text_of("%s --steps 12 --snapshot-every 12 --json", comparisons[_i].run);
    const program_result alone = RUN_WORDS("ecflux run %s --out alone", run);
    assert_exit(alone, 0);
    for (const layout *l = comparisons[_i].layouts; l->ranks > 0; ++l) {
        const program_result team =
            RUN_WORDS("%s %s %s --out team --overwrite", launch(l->ranks), run, l->options);
        assert_exit(team, 0);
        const json_t *const result = parse_object(team.out);
        ck_assert(number_in(result, "ranks") == l->ranks);
        assert_same_result(result, parse_object(alone.out));
        if (has_file("alone/profile.csv"))
            ck_assert_str_eq(text_in("team/profile.csv"), text_in("alone/profile.csv"));
        gate_same_run(text_of("%.*s, -n %d %s", (int)strcspn(run, " "), run, l->ranks, l->options),
                      "alone", "team");
        ck_assert_uint_eq(
            values_that_differ("alone/fields/step-000000012.h5", "team/fields/step-000000012.h5"),
            0);
    }
}
END_TEST

#define VORTICES "taylor-green --cells 19x17x14 --relaxation"

/* The second keeps the states outside its open faces, each on some ranks only. */
static const char *const restarted[] = {
    VORTICES,
    "sound-pulse --cells 19x17x25 --order 4 --width 0.4 --boundary-y slip,open --stretch-z 1"};

START_TEST(a_checkpoint_restarts_on_any_ranks)
{
    assert_exit(RUN_WORDS("ecflux run %s --steps 23 --out whole", restarted[_i]), 0);
    assert_exit(RUN_WORDS("%s %s --steps 4 --out a", launch(3), restarted[_i]), 0);
    const char *const restart = "--restart a/checkpoint.h5 --out a --steps";
    assert_exit(RUN_WORDS("%s %s 11 --ranks 2x2x1", launch(4), restart), 0);
    assert_exit(RUN_WORDS("ecflux run %s 17", restart), 0);
    assert_exit(RUN_WORDS("%s %s 23", launch(2), restart), 0);
    gate_same_run("restarts from 3 to 4, 1 and 2 ranks", "whole", "a");
}
END_TEST

START_TEST(ranks_start_from_a_file)
{
    assert_exit(RUN_WORDS("ecflux run " VORTICES " --steps 1 --snapshot-every 1 --out first"), 0);
    const char *const run = "--initial first/fields/step-000000001.h5 --steps 3";
    assert_exit(RUN_WORDS("ecflux run %s --out alone", run), 0);
    assert_exit(RUN_WORDS("%s %s --ranks 2x1x2 --out team", launch(4), run), 0);
    gate_same_run("an initial file on 4 ranks", "alone", "team");
}
END_TEST

/* ---- Other file systems --------------------------------------------------------------------- */

static void gate_output(const char *name, const char *before, const char *split, const char *out)
{
    const char *const run = "taylor-green --cells 37x29x31 --steps 1 --snapshot-every 1";
    assert_exit(RUN_WORDS("ecflux run %s --out alone", run), 0);
    assert_exit(RUN_WORDS("%s %s --ranks %s --out %s", launch_with(2, before), run, split, out), 0);
    gate_same_run(text_of("%s, --ranks %s", name, split), "alone", out);
}

/* In these the slabs of a rank have gaps that no other rank fills at the same time. */
static const char *const splits[] = {"1x1x2", "1x2x1"};

START_TEST(output_needs_no_locks)
{
    ck_assert_int_eq(symlink(build_path("no_locks.so"), scratch_path("no_locks.so")), 0);
    ck_assert_int_ne(RUN_WORDS("LD_PRELOAD=./no_locks.so flock . true").status, 0);
    gate_output("a file system without locks", "env LD_PRELOAD=./no_locks.so", splits[_i], "team");
}
END_TEST

static const char *const folders_with_colons[] = {"tg-12:30", "nfs:a/b:c"};

START_TEST(a_colon_is_part_of_a_name)
{
    gate_output(text_of("--out %s", folders_with_colons[_i]), "", "1x1x2", folders_with_colons[_i]);
}
END_TEST

/* ---- Failures ------------------------------------------------------------------------------- */

static const char *line_with(const char *text, const char *part)
{
    assert_contains(text, part);
    const char *const start = strstr(text, part);
    return text_of("%.*s", (int)strcspn(start, "\n"), start);
}

/* The wave has one crest, so it breaks down in one place, and so on one rank. */
START_TEST(a_breakdown_stops_all_with_one_message)
{
    const char *const run = "density-wave --cells 64 --cfl 3 --steps 2000";
    const program_result alone = RUN_WORDS("ecflux run %s --out alone", run);
    const program_result team = RUN_WORDS("%s %s --out team", launch(4), run);
    gate_one_message("a breakdown", team, 3, "broke down");
    ck_assert_str_eq(line_with(team.err, "broke down"), line_with(alone.err, "broke down"));
    ck_assert_uint_eq(values_that_differ("alone/last-good.h5", "team/last-good.h5"), 0);
}
END_TEST

/* Rank 1 alone runs this line of shell first. */
static const char *launch_where_one_rank(const char *line)
{
    write_file(
        scratch_path("rank.sh"),
        text_of("if [ \"${OMPI_COMM_WORLD_RANK:-$PMI_RANK}\" = 1 ]; then %s; fi\nexec \"$@\"\n",
                line));
    return launch_with(3, "sh rank.sh");
}

START_TEST(a_signal_to_one_rank_stops_all_with_a_checkpoint)
{
    const char *const run = VORTICES " --cfl 0.01";
    const program running =
        start_words("%s %s --steps 1e9 --out a", launch_where_one_rank("echo $$ > pid"), run);
    wait_for_file("a/case.ini");
    sleep_seconds(0.05);
    kill((pid_t)strtol(text_in("pid"), NULL, 10), SIGTERM);
    gate_one_message("SIGTERM to one rank", finish_program(running), 128 + SIGTERM,
                     "stopped after");

    const double steps = number_in(parse_object(text_in("a/result.json")), "steps") + 3;
    assert_exit(RUN_WORDS("ecflux run --restart a/checkpoint.h5 --steps %.0f --out a", steps), 0);
    assert_exit(RUN_WORDS("ecflux run %s --steps %.0f --out whole", run, steps), 0);
    gate_same_run("the restart after it", "whole", "a");
}
END_TEST

START_TEST(files_that_one_rank_cannot_see_stop_all)
{
    assert_exit(RUN_WORDS("ecflux run " VORTICES " --steps 1 --out a"), 0);
    assert_exit(RUN_WORDS("mkdir elsewhere"), 0);
    assert_exit(RUN_WORDS("cp -P ecflux elsewhere"), 0);
    const char *const apart = launch_where_one_rank("cd elsewhere");
    gate_one_message("a case file missing on one rank", RUN_WORDS("%s a/case.ini", apart), 2,
                     "ecflux run: ");
    gate_one_message("a checkpoint missing on one rank",
                     RUN_WORDS("%s --restart a/checkpoint.h5", apart), 2, "cannot read");
    gate_one_message("an output folder missing on one rank, before the first step",
                     RUN_WORDS("%s " VORTICES " --cfl 0.01 --steps 1e9 --out b", apart), 3,
                     "all ranks share");
}
END_TEST

START_TEST(damage_in_one_ranks_part_stops_all)
{
    assert_exit(RUN_WORDS("ecflux run " VORTICES " --steps 1 --out a"), 0);
    size_t size;
    char *const bytes = read_file(scratch_path("a/checkpoint.h5"), &size);
    bytes[size - 16] ^= 1;
    write_bytes(scratch_path("damaged.h5"), bytes, size);
    gate_one_message("a damaged checkpoint", RUN_WORDS("%s --restart damaged.h5", launch(3)), 2,
                     "is damaged");
}
END_TEST

/* With Open MPI, in the first the other ranks are left stuck, and in the second they are not. */
static const char *const io_libraries[] = {"", "OMPI_MCA_io=ompio OMPI_MCA_fcoll=individual"};

#define GO_ON "--restart a/checkpoint.h5 --cfl 0.01 --steps 1e9 --out a"

/* The limit of 5 MB on files leaves room for those of MPI's shared memory. */
START_TEST(a_write_that_fails_on_one_rank_stops_all)
{
    const char *const library = io_libraries[_i], *const suffix =
                                                      _i ? ", with OMPIO if it is there" : "";
    assert_exit(RUN_WORDS("ecflux run taylor-green --cells 56 --order 2 --steps 1 --out a"), 0);
    assert_exit(RUN_WORDS("cp a/checkpoint.h5 before.h5"), 0);
    ck_assert_int_eq(unlink(scratch_path("a/case.ini")), 0);
    gate_one_message(
        text_of("a write that would fail on one rank, before the first step%s", suffix),
        RUN_WORDS("%s %s " GO_ON, library, launch_where_one_rank("ulimit -f 10000")), 3,
        "cannot write");

    const program running =
        start_words("%s %s " GO_ON, library, launch_where_one_rank("echo $$ > pid"));
    wait_for_file("a/case.ini");
    const pid_t rank = (pid_t)strtol(text_in("pid"), NULL, 10);
    ck_assert_int_eq(prlimit(rank, RLIMIT_FSIZE, &(struct rlimit){5120000, 5120000}, NULL), 0);
    kill(rank, SIGTERM);
    gate_one_message(text_of("a write that fails on one rank, later%s", suffix),
                     finish_program(running), 3, "cannot write");
    assert_exit(RUN_WORDS("cmp a/checkpoint.h5 before.h5"), 0);
}
END_TEST

START_TEST(impossible_runs_are_refused_once)
{
    gate_one_message("too many ranks", RUN_WORDS("%s density-wave --cells 9 --order 8", launch(3)),
                     2, "cannot be split");

    /* At about 165 bytes a node, this is twice the machine's memory, and half for each rank. */
    const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    gate_one_message("ranks that together overfill a node",
                     RUN_WORDS("%s taylor-green --cells %.0f", launch(4), cbrt(2 * memory / 165)),
                     2, "GiB of memory");
}
END_TEST

/* As under the launcher of another MPI: its count says two, and this MPI sees one. */
START_TEST(copies_that_mpi_does_not_join_are_refused)
{
    gate_one_message(
        "copies that are no team",
        RUN_WORDS("%s density-wave --steps 1", launch_with(1, "env OMPI_COMM_WORLD_SIZE=2")), 2,
        "MPI has not joined them");
}
END_TEST

/* ---- Resources ------------------------------------------------------------------------------ */

/* The most that any rank adds to the peak memory of a tiny run, in bytes a node of the grid. */
START_TEST(no_rank_holds_the_whole_grid)
{
    write_file(scratch_path("peak.sh"),
               "\"$@\" & while kill -0 $! 2>/dev/null; do\n"
               "grep VmHWM /proc/$!/status >> peaks 2>/dev/null; sleep 0.01; done; wait $!\n");
    const int cells[] = {16, 128};
    double peak[2] = {0};
    for (int i = 0; i < 2; ++i) {
        write_file(scratch_path("peaks"), "");
        assert_exit(RUN_WORDS("%s taylor-green --cells %d --steps 1 --snapshot-every 1 --out %d",
                              launch_with(4, "sh peak.sh"), cells[i], i),
                    0);
        for (const char *at = text_in("peaks"); (at = strchr(at, ':')); ++at)
            peak[i] = fmax(peak[i], 1024 * strtod(at + 1, NULL));
    }
    /* A quarter of 170 bytes, a fifth more for ghosts and 6 for buffers: one whole field adds 8. */
    const double added = (peak[1] - peak[0]) / pow(cells[1], 3);
    ck_assert(added > 40 / 4.0);
    gate("memory of the largest of 4 ranks", "bytes a node of the whole grid", added, 57);
}
END_TEST

START_TEST(threads_do_not_outnumber_the_processors)
{
    unsetenv("OMP_NUM_THREADS");
    const program_result run = RUN_WORDS("%s taylor-green --steps 1 --json", launch(2));
    assert_exit(run, 0);
    gate("2 unbound ranks", "threads a rank", number_in(parse_object(run.out), "threads"),
         fmax(1, omp_get_num_procs() / 2.0));
}
END_TEST

/* Each in a case of its own name, for CK_RUN_CASE. */
static void add_gate(Suite *suite, const TTest *test, int count)
{
    TCase *const alone = tcase_create(test->name);
    tcase_set_timeout(alone, 900);
    tcase_add_checked_fixture(alone, link_the_program, NULL);
    tcase_add_loop_test(alone, test, 0, count);
    suite_add_tcase(suite, alone);
}

Suite *test_suite(void)
{
    Suite *const suite = suite_create("mpi");
    add_gate(suite, fields_do_not_depend_on_the_ranks, ECF_COUNT(comparisons));
    add_gate(suite, a_checkpoint_restarts_on_any_ranks, ECF_COUNT(restarted));
    add_gate(suite, ranks_start_from_a_file, 1);
    add_gate(suite, output_needs_no_locks, ECF_COUNT(splits));
    add_gate(suite, a_colon_is_part_of_a_name, ECF_COUNT(folders_with_colons));
    add_gate(suite, a_breakdown_stops_all_with_one_message, 1);
    add_gate(suite, a_signal_to_one_rank_stops_all_with_a_checkpoint, 1);
    add_gate(suite, files_that_one_rank_cannot_see_stop_all, 1);
    add_gate(suite, damage_in_one_ranks_part_stops_all, 1);
    add_gate(suite, a_write_that_fails_on_one_rank_stops_all, ECF_COUNT(io_libraries));
    add_gate(suite, impossible_runs_are_refused_once, 1);
    add_gate(suite, copies_that_mpi_does_not_join_are_refused, 1);
    add_gate(suite, no_rank_holds_the_whole_grid, 1);
    add_gate(suite, threads_do_not_outnumber_the_processors, 1);
    return suite;
}
