/* `ecflux run` and `ecflux exact` with faces, stretching and transport, and the files they write.
 */
#include "text/json.h"
#include "verify/unit/runs.h"
#include "verify/unit/suite.h"

#include <hdf5.h>
#include <stdlib.h>
#include <string.h>

static json_t *result_of(program_result run)
{
    assert_exit(run, 0);
    return parse_object(run.out);
}

#define RESULT(...) result_of(RUN_WORDS(__VA_ARGS__))

static double tanh_node(double stretch, size_t i, size_t count)
{
    return (1 + tanh(stretch * (2 * (double)i / (double)(count - 1) - 1)) / tanh(stretch)) / 2;
}

static void write_nodes(const char *name, double stretch, size_t count, double length)
{
    const char *text = "# from my mesher\ny\n";
    for (size_t i = 0; i < count; i++)
        text = text_of("%s%.17g\n", text, length * tanh_node(stretch, i, count));
    write_file(scratch_path(name), text);
}

/* ---- Refusals -------------------------------------------------------------------------------- */

static const char *const refusals[][2] = {
    {"uniform --boundary-x wall", "needs viscosity"},
    {"uniform --boundary-x noslip", "unknown kind of face 'noslip'"},
    {"uniform --boundary-x slip,periodic", "both its ends"},
    {"uniform --boundary-x slip,open,slip", "unknown kind of face"},
    {"uniform --stretch-x 1", "x is periodic"},
    {"uniform --boundary-x slip --stretch-x -1", "must not be negative"},
    {"uniform --boundary-x slip --stretch-x 40", "too strong"},
    {"uniform --boundary-x slip --stretch-x 1 --nodes-x x.txt", "not both"},
    {"uniform --boundary-x slip --cells 15 --order 8", "at least 16"},
    {"uniform --boundary-y slip --cells 16", "give the cells as NxM"},
    {"vortex --boundary-z slip", "z can have no faces"},
    {"uniform --boundary-x slip --wall-temperature-x-low 300", "the low face of x is slip"},
    {"uniform --wall-velocity-z-high 1,0,0", "not in this grid"},
    {"uniform --body-force 0,5", "three numbers"},
    {"uniform --body-force 0,5,0", "zero along y"},
    {"uniform --viscosity 1e-3", "without a transport law"},
    {"uniform --reynolds 100", "without a transport law"},
    {"uniform --transport chang", "unknown transport law"},
    {"uniform --transport chung --prandtl 1", "takes no prandtl"},
    {"uniform --transport constant --viscosity 1", "conductivity"},
    {"uniform --transport power --viscosity-exponent 0", "'constant'"},
    {"uniform --transport chung --reynolds 1 --transport-scale 2", "not both"},
    {"uniform --transport chung --boundary-x wall --wall-temperature-x-low 0", "adiabatic"},
    {"uniform --transport chung --boundary-x wall --wall-velocity-x-low 1,0,0", "its own plane"},
};

START_TEST(what_cannot_run_is_refused_by_its_cause)
{
    const program_result run = RUN_WORDS("ecflux run %s --out a", refusals[_i][0]);
    assert_exit(run, 2);
    assert_contains(run.err, refusals[_i][1]);
    ck_assert(!has_file("a"));
}
END_TEST

static const char *const bad_nodes[][3] = {
    {"0\n1\n2\n# a remark\n2\n4\n5\n6\n7\n", "", "line 5: the nodes must increase"},
    {"0\n1\n2\n3\n4\n5\n6\n7\n8\n", "--cells 8", "line 9: the file has 9 nodes"},
    {"0\n1\n2\n3\n4\n5\n6\n7\n", "--cells 9", "line 8: the file has 8 nodes"},
    {"0\n1\n2\n", "", "line 3: the file ends after 3 nodes"},
    {"0\n0.01\n5\n6\n7\n8\n9\n10\n", "", "line 1: the spacing changes so fast"},
    {"0\n1\n2\nnan\n4\n5\n6\n7\n", "", "line 4"},
    {"0\n1\n2\n3\n4\n5\n6\n7\n8.O\n", "", "line 9"},
    {"0.O\n1\n2\n3\n4\n5\n6\n7\n8\n", "", "line 1"},
    {"0 0\n1 1\n2 2\n", "", "line 1: there are 2 columns"},
    {"", "", "x.txt"},
};

START_TEST(a_bad_file_of_nodes_is_refused_with_its_line)
{
    write_file(scratch_path("x.txt"), bad_nodes[_i][0]);
    const program_result run =
        RUN_WORDS("ecflux run uniform --boundary-x slip --nodes-x x.txt %s", bad_nodes[_i][1]);
    assert_exit(run, 2);
    assert_contains(run.err, "x.txt");
    assert_contains(run.err, bad_nodes[_i][2]);
}
END_TEST

/* ---- Grids ----------------------------------------------------------------------------------- */

#define WALLS "ecflux run manufactured-walls --boundary-x periodic --json"

START_TEST(own_nodes_run_as_the_stretching_that_made_them)
{
    write_nodes("y.txt", 1.2, 17, 1);
    const program_result own = RUN_WORDS(WALLS " --nodes-y y.txt --steps 5 --out a");
    const json_t *const stretched = RESULT(WALLS " --stretch-y 1.2 --cells 33x17 --steps 5");
    ck_assert(!strstr(own.err, "kink") && !strstr(own.err, "faces"));
    assert_near(number_in(result_of(own), "error_rho_l1") / number_in(stretched, "error_rho_l1"), 1,
                1e-6);

    write_nodes("y.txt", 1.2, 17, 2);
    const program_result wider = RUN_WORDS(WALLS " --nodes-y y.txt --steps 1");
    assert_contains(wider.err, "faces of y at 0 and 2 m");
    assert_contains(wider.err, "no error is reported");
    ck_assert_ptr_null(json_object_get(result_of(wider), "error_rho_l1"));

    write_file(scratch_path("y.txt"),
               "i,y\n1,0\n2,.1\n3,.2\n4,.3\n5,.4\n6,.55\n7,.7\n8,.85\n9,1\n");
    assert_contains(RUN_WORDS(WALLS " --nodes-y y.txt --steps 1").err, "kink at y = 0.4");
}
END_TEST

START_TEST(a_checkpoint_holds_the_nodes)
{
    write_nodes("y.txt", 1, 12, 1);
    const char *const run = "ecflux run sound-pulse --cells 13x12 --width 0.3 --nodes-y y.txt";
    assert_exit(RUN_WORDS("%s --steps 9 --out whole", run), 0);
    assert_exit(RUN_WORDS("%s --steps 4 --out a", run), 0);
    assert_exit(RUN_WORDS("%s --restart a/checkpoint.h5 --steps 5 --out a", run), 0);
    write_nodes("y.txt", 1.1, 12, 1);
    const program_result changed = RUN_WORDS("%s --restart a/checkpoint.h5 --steps 9", run);
    assert_exit(changed, 2);
    assert_contains(changed.err, "its nodes of y are not those in 'y.txt'");
    assert_exit(RUN_WORDS("rm y.txt"), 0);
    assert_exit(RUN_WORDS("ecflux run --restart a/checkpoint.h5 --steps 9 --out a"), 0);
    assert_same_run("whole", "a");
}
END_TEST

/* The weights of order 2 are those of the trapezoidal rule. */
START_TEST(the_error_is_weighted)
{
    const json_t *const result =
        RESULT("ecflux run manufactured-walls --order 2 --cells 9 --stretch-x 2 --json --out a");
    const char *line = strchr(text_in("a/profile.csv"), '\n') + 1;
    double difference = 0, total = 0;
    for (size_t i = 0; i < 9; i++, line = strchr(line, '\n') + 1) {
        double row[8];
        for (size_t k = 0; k < ECF_COUNT(row); k++) {
            char *end;
            row[k] = strtod(line, &end);
            line = end + 1;
        }
        assert_near(row[0], tanh_node(2, i, 9), 1e-15);
        const double H = tanh_node(2, i < 8 ? i + 1 : i, 9) - tanh_node(2, i > 0 ? i - 1 : i, 9);
        difference += H * fabs(row[1] - row[7]);
        total += H * row[7];
    }
    assert_near(number_in(result, "error_rho_l1") / (difference / total), 1, 1e-12);
}
END_TEST

START_TEST(exact_gives_the_nodes_and_the_cells_of_a_stretched_grid)
{
    const char *const command = "ecflux exact uniform --boundary-x slip --stretch-x 1.5 --cells 6";
    assert_exit(RUN_WORDS("%s --out nodes.h5", command), 0);
    assert_exit(RUN_WORDS("%s --averages --out cells.h5", command), 0);
    size_t count, cell_count;
    double *const x = read_dataset("nodes.h5", "x", &count);
    double *const centres = read_dataset("cells.h5", "x", &cell_count);
    ck_assert(count == 6 && cell_count == 6);
    for (size_t i = 0; i < count; i++) {
        assert_near(x[i], tanh_node(1.5, i, 6), 1e-15);
        assert_near(centres[i], (tanh_node(1.5, i, 7) + tanh_node(1.5, i + 1, 7)) / 2, 1e-15);
    }
    free(x);
    free(centres);

    /* The cells are [0, a], [a, 1 − a] and [1 − a, 1], and the jump halves the second. */
    assert_exit(RUN_WORDS("ecflux exact shock-tube --boundary-x open --stretch-x 2 --cells 3 "
                          "--averages --out tube.h5"),
                0);
    double *const rho = read_dataset("tube.h5", "rho", &count);
    assert_near(rho[0] + 2 * rho[1] + 4 * rho[2], 1 + 1.125 + 0.5, 1e-14);
    free(rho);
}
END_TEST

/* ---- Files ----------------------------------------------------------------------------------- */

static int version_of(const char *name)
{
    const hid_t file = H5Fopen(scratch_path(name), H5F_ACC_RDONLY, H5P_DEFAULT);
    const hid_t attribute = H5Aopen(file, "format_version", H5P_DEFAULT);
    int version = 0;
    H5Aread(attribute, H5T_NATIVE_INT, &version);
    H5Aclose(attribute);
    H5Fclose(file);
    return version;
}

#define ENTROPY ",entropy_produced,entropy_crossed,entropy_residual"

static const struct {
    const char *options;
    int version;
    const char *later_columns;
} formats[] = {
    {"--dissipation shock --boundary-x periodic --stretch-y 0 --transport none", 1, ""},
    {"--boundary-y slip", 2, ENTROPY},
    {"--body-force 1,0,0", 2, ENTROPY},
    {"--transport chung", 2, ENTROPY ",enstrophy"},
    {"--transport chung --boundary-x slip,wall --boundary-y wall", 2,
     ENTROPY ",enstrophy,shear_x_high,heat_x_high,shear_y_low,heat_y_low,shear_y_high,heat_y_high"},
};

START_TEST(only_a_run_that_an_older_release_would_mistake_has_a_new_format)
{
    const int version = formats[_i].version;
    const json_t *const result =
        RESULT("ecflux run shear-layer %s --steps 2 --snapshot-every 2 --out a --json",
               formats[_i].options);
    ck_assert_int_eq((int)number_in(result, "format_version"), version);
    ck_assert_int_eq(version_of("a/checkpoint.h5"), version);
    ck_assert_int_eq(version_of("a/fields/step-000000002.h5"), version);
    assert_contains(text_in("a/case.ini"), text_of("format-version = %d\n", version));
    assert_contains(text_in("a/history.csv"),
                    text_of("switched_share%s,format_version\n", formats[_i].later_columns));
    for (const char *const *key = ARGS("boundary", "stretch", "transport"); version == 1 && *key;
         key++)
        ck_assert_ptr_null(strstr(text_in("a/case.ini"), *key));

    assert_exit(RUN_WORDS("ecflux run a/case.ini --out b"), 0);
    assert_same_run("a", "b");
}
END_TEST

START_TEST(a_snapshot_has_the_true_coordinates)
{
    assert_exit(RUN_WORDS("ecflux run shear-layer --boundary-y slip --stretch-y 1.5 --steps 1 "
                          "--snapshot-every 1 --out a"),
                0);
    size_t count;
    double *const y = read_dataset("a/fields/step-000000001.h5", "y", &count);
    ck_assert_uint_eq(count, 16);
    for (size_t i = 0; i < count; i++)
        assert_near(y[i], (tanh_node(1.5, i, count) - 0.5) / 2, 1e-15);
    free(y);
    assert_contains(text_in("a/fields.xdmf"), "\"3DRectMesh\" Dimensions=\"1 16 32\"");
    assert_contains(text_in("a/fields.xdmf"), "Dimensions=\"16\">fields/step-000000001.h5:/y<");
}
END_TEST

/* At order 4 the first node weighs 17/48 of a spacing, and the weights fill the box of 1 x 0.5 m.
 */
START_TEST(a_snapshot_with_faces_has_the_weights)
{
    assert_exit(RUN_WORDS("ecflux run shear-layer --cells 8x11 --order 4 --boundary-y slip "
                          "--steps 1 --snapshot-every 1 --out a"),
                0);
    size_t count;
    double *const weight = read_dataset("a/fields/step-000000001.h5", "weight", &count);
    ck_assert_uint_eq(count, 88);
    assert_near(weight[7], 17.0 / 48 * 0.05 / 8, 1e-17);
    double volume = 0;
    for (size_t i = 0; i < count; i++)
        volume += weight[i];
    assert_near(volume, 0.5, 1e-14);
    free(weight);
}
END_TEST

START_TEST(a_start_from_a_file_names_its_faces)
{
    assert_exit(RUN_WORDS("ecflux run channel --cells 5x9 --steps 1 --snapshot-every 1 --out a"),
                0);
    const char *const snapshot = "--initial a/fields/step-000000001.h5 --steps 1";
    const program_result bare = RUN_WORDS("ecflux run %s --transport chung", snapshot);
    assert_contains(bare.err, "periodic in x, wall in y");
    assert_contains(bare.err, "adiabatic and at rest");
    const program_result whole = RUN_WORDS("ecflux run a/case.ini %s", snapshot);
    assert_exit(whole, 0);
    ck_assert_int_eq(count_of(whole.err, "adiabatic and at rest"), 0);
    assert_contains(RUN_WORDS("ecflux run --initial a/fields.xdmf --steps 1").err,
                    "periodic in x, periodic in y");
}
END_TEST

START_TEST(a_command_with_no_case_offers_no_reynolds_number)
{
    assert_contains(RUN_WORDS("ecflux run --help").out, "--reynolds");
    const char *const help = RUN_WORDS("ecflux state --help").out;
    assert_contains(help, "--prandtl PR");
    ck_assert_int_eq(count_of(help, "--reynolds") + count_of(help, "case's typical"), 0);
}
END_TEST

START_TEST(the_stiffened_water_is_not_taken_for_a_mistake_of_units)
{
    const program_result run =
        run_program(ARGS("ecflux", "run", "cases/tube-water.ini", "--steps", "1"));
    assert_exit(run, 0);
    ck_assert_str_eq(run.err, "");
}
END_TEST

/* The first release wrote all of a checkpoint but this attribute and what it covers. */
START_TEST(what_an_old_checkpoint_does_not_know_is_unknown)
{
    assert_exit(RUN_WORDS("ecflux run shock-tube --steps 3 --out a"), 0);
    const hid_t file = H5Fopen(scratch_path("a/checkpoint.h5"), H5F_ACC_RDWR, H5P_DEFAULT);
    ck_assert_int_ge(H5Adelete(file, "later_checksum"), 0);
    H5Fclose(file);
    for (int steps = 3; steps <= 5; steps++) {
        const program_result run =
            RUN_WORDS("ecflux run --restart a/checkpoint.h5 --steps %d --out a --json", steps);
        assert_contains(run.err, "are unknown");
        ck_assert(json_is_null(json_object_get(result_of(run), "entropy_produced")));
        ck_assert(json_is_null(json_object_get(result_of(run), "entropy_residual")));
        ck_assert(number_in(result_of(run), "entropy_drift") > 0);
    }
}
END_TEST

START_TEST(the_command_line_can_take_walls_and_viscosity_off_a_case_file)
{
    write_file(scratch_path("couette.ini"),
               "case = uniform\ncells = 9x9\nsteps = 1\nboundary-y = wall\nstretch-y = 1\n"
               "wall-velocity-y-high = 10, 0, 0\nwall-temperature-y-low = 160\n"
               "transport = power\nreynolds = 10\nprandtl = 1\n");
    assert_exit(RUN_WORDS("ecflux run couette.ini --transport chung"), 0);
    assert_exit(RUN_WORDS("ecflux run couette.ini --boundary-y slip"), 0);
    const json_t *const plain =
        RESULT("ecflux run couette.ini --boundary-y periodic --transport none --json");
    assert_near(number_in(plain, "format_version"), 1, 0);
}
END_TEST

/* ---- Results --------------------------------------------------------------------------------- */

START_TEST(a_start_that_misses_a_wall_is_told_of)
{
    ck_assert_int_eq(count_of(RUN_WORDS("ecflux run uniform --boundary-x slip --steps 25").err,
                              "did not meet the walls"),
                     1);
    const program_result along = RUN_WORDS("ecflux run uniform --boundary-y slip --steps 2");
    assert_exit(along, 0);
    ck_assert_int_eq(count_of(along.err, "did not meet the walls"), 0);
}
END_TEST

START_TEST(a_tube_between_walls_goes_on_without_an_error)
{
    const char *const tube = "ecflux run shock-tube --boundary-x slip --cells 50 --json";
    ck_assert(number_in(RESULT("%s", tube), "error_rho_l1") < 0.05);
    const program_result late = RUN_WORDS("%s --end-time 3e-3 --out a", tube);
    assert_contains(late.err, "no error is reported");
    ck_assert_ptr_null(json_object_get(result_of(late), "error_rho_l1"));
    ck_assert_ptr_null(strstr(text_in("a/profile.csv"), "exact"));
    assert_near(number_in(result_of(late), "mass_drift"), 0, 1e-14);
}
END_TEST

START_TEST(a_step_that_is_too_large_is_named_though_the_fallback_saves_it)
{
    const char *const tube = "ecflux run shock-tube --boundary-x open --cells 50 --cfl";
    assert_contains(RUN_WORDS("%s 3", tube).err, "CFL number above the stable");
    ck_assert_ptr_null(strstr(RUN_WORDS("%s 1", tube).err, "CFL number"));
}
END_TEST

/* Steady Couette flow with μ = ρUL/Re = 100 Pa s. Each wall feels μU/L, and takes half of μU²/L. */
START_TEST(walls_report_their_shear_and_heat)
{
    const char axis = "xy"[_i];
    const json_t *const result = RESULT(
        "ecflux run uniform --eos perfect --density 1 --temperature 300 --speed 100 --order 2 "
        "--cfl 1 --end-time 0.15 --transport constant --reynolds 1 --prandtl 1 --json --cells %s "
        "--boundary-%c wall --wall-temperature-%c-low 300 --wall-temperature-%c-high 300 "
        "--wall-velocity-%c-high %s",
        _i ? "3x7" : "7x3", axis, axis, axis, axis, _i ? "100,0,0" : "0,100,0");
    assert_near(number_in(result, text_of("shear_%c_low", axis)), 1e4, 1e-3);
    assert_near(number_in(result, text_of("shear_%c_high", axis)), -1e4, 1e-3);
    assert_near(number_in(result, text_of("heat_%c_low", axis)), -5e5, 1);
    assert_near(number_in(result, text_of("heat_%c_high", axis)), -5e5, 1);
    assert_near(number_in(result, "enstrophy"), 1e4 / 2, 1e-3);
    assert_near(number_in(result, "entropy_drift"),
                number_in(result, "entropy_produced") + number_in(result, "entropy_crossed") +
                    number_in(result, "entropy_residual"),
                1e-14);
}
END_TEST

/* The workshop's data start from an energy of 1/8 and an enstrophy of 3/8.
 * Mach 0.1 changes each by less than its square. */
START_TEST(the_vortex_at_re_1600_starts_as_the_workshops)
{
    const json_t *const result =
        result_of(run_program(ARGS("ecflux", "run", "cases/taylor-green-1600.ini", "--cells", "16",
                                   "--steps", "1", "--dt", "1e-4", "--json")));
    assert_near(number_in(result, "kinetic_energy"), 0.125, 0.125e-2);
    assert_near(number_in(result, "enstrophy"), 0.375, 0.375e-2);
    assert_near(number_in(result, "temperature_rms"), 0, 1e-8);
    assert_near(number_in(json_object_get(result, "settings"), "reynolds"), 1600, 0);
}
END_TEST

static const char *const threaded[] = {
    "manufactured-walls --cells 24x26x28 --boundary-x periodic --stretch-z 1 --transport chung "
    "--reynolds 50",
    "manufactured-walls --cells 24x26x28 --order 6 --stretch-y 1 --boundary-z open,slip "
    "--relaxation",
    "blast-box --cells 130x140 --boundary-x slip,open",
};

START_TEST(threads_change_no_bit)
{
    assert_exit(RUN_WORDS("ecflux run %s --steps 3 --threads 1 --out one", threaded[_i]), 0);
    const json_t *const result =
        RESULT("ecflux run %s --steps 3 --threads 3 --out three --json", threaded[_i]);
    ck_assert(number_in(result, "threads") > 1);
    assert_same_run("one", "three");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("bounded_runs", &tests);
    tcase_add_loop_test(tests, what_cannot_run_is_refused_by_its_cause, 0, ECF_COUNT(refusals));
    tcase_add_loop_test(tests, a_bad_file_of_nodes_is_refused_with_its_line, 0,
                        ECF_COUNT(bad_nodes));
    tcase_add_test(tests, own_nodes_run_as_the_stretching_that_made_them);
    tcase_add_test(tests, a_checkpoint_holds_the_nodes);
    tcase_add_test(tests, the_error_is_weighted);
    tcase_add_test(tests, exact_gives_the_nodes_and_the_cells_of_a_stretched_grid);
    tcase_add_loop_test(tests, only_a_run_that_an_older_release_would_mistake_has_a_new_format, 0,
                        ECF_COUNT(formats));
    tcase_add_test(tests, a_snapshot_has_the_true_coordinates);
    tcase_add_test(tests, a_snapshot_with_faces_has_the_weights);
    tcase_add_test(tests, a_start_from_a_file_names_its_faces);
    tcase_add_test(tests, a_command_with_no_case_offers_no_reynolds_number);
    tcase_add_test(tests, the_stiffened_water_is_not_taken_for_a_mistake_of_units);
    tcase_add_test(tests, what_an_old_checkpoint_does_not_know_is_unknown);
    tcase_add_test(tests, the_command_line_can_take_walls_and_viscosity_off_a_case_file);
    tcase_add_test(tests, a_start_that_misses_a_wall_is_told_of);
    tcase_add_test(tests, a_tube_between_walls_goes_on_without_an_error);
    tcase_add_test(tests, a_step_that_is_too_large_is_named_though_the_fallback_saves_it);
    tcase_add_loop_test(tests, walls_report_their_shear_and_heat, 0, 2);
    tcase_add_test(tests, the_vortex_at_re_1600_starts_as_the_workshops);
    tcase_add_loop_test(tests, threads_change_no_bit, 0, ECF_COUNT(threaded));
    return suite;
}
