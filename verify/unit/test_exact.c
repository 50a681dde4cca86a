/* ecflux exact, the shock tube and the profile of a run, as a user meets them. */
#include "text/csv.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <hdf5.h>
#include <math.h>
#include <string.h>

static ecf_csv_table load(const char *path)
{
    ecf_csv_table table;
    ecf_error error;
    assert_ok(ecf_csv_load(path, 1, &table, &error), &error);
    return table;
}

static const char *output_of(const char *const *arguments)
{
    const program_result result = run_program(arguments);
    assert_exit(result, 0);
    return result.out;
}

static ecf_csv_table table_of(const char *const *arguments)
{
    return load(write_file(scratch_path("printed.csv"), output_of(arguments)));
}

static void assert_refused(const char *const *arguments, const char *cause)
{
    const program_result result = run_program(arguments);
    assert_exit(result, 2);
    assert_contains(result.err, cause);
}

/* In the fan of a perfect gas, c = (2c₀ − (γ − 1)ξ)/(γ + 1). */
START_TEST(sods_fan_is_the_closed_form)
{
    ecf_csv_table table = table_of(ARGS("ecflux", "exact", "cases/tube-sod.ini", "--cells", "50"));
    ck_assert_uint_eq(table.rows, 50);
    for (size_t i = 0; i < 24; i++) {
        const double x = ((double)i + 0.5) / 50, c0 = sqrt(1.4e5);
        const double c = fmin(c0, (2 * c0 - 0.4 * (x - 0.5) / 6e-4) / 2.4);
        assert_near(ecf_csv_number_at(&table, i, "x"), x, 1e-15);
        assert_near(ecf_csv_number_at(&table, i, "rho"), pow(c / c0, 5), 1e-13);
        assert_near(ecf_csv_number_at(&table, i, "u"), 5 * (c0 - c), 1e-10);
    }
    ecf_csv_free(&table);
}
END_TEST

/* Values of reference/shock-tubes.csv. */
START_TEST(a_case_file_gives_its_star_state)
{
    json_t *const star =
        parse_object(output_of(ARGS("ecflux", "exact", "cases/tube-dense-1.ini", "--json")));
    assert_near(number_in(star, "star_pressure"), 1212561.86199, 1e-4);
    assert_near(number_in(star, "star_speed"), 61.8848900842, 1e-8);
    assert_near(number_in(star, "star_density_left"), 210.897098967, 1e-7);
    assert_near(number_in(star, "star_density_right"), 249.430902803, 1e-7);
    ck_assert_str_eq(json_string_value(json_object_get(star, "left_wave")), "fan+shock");
}
END_TEST

static double star_pressure_with(const char *eos)
{
    return number_in(parse_object(output_of(ARGS("ecflux", "exact", "cases/tube-nitrogen.ini",
                                                 "--fluid", "fluids/air.ini", "--left-density",
                                                 "500", "--eos", eos, "--json"))),
                     "star_pressure");
}

START_TEST(a_plug_in_has_the_solution_of_its_built_in_twin)
{
    assert_near(star_pressure_with(build_path("test/plugins/vdw_properties.so")) /
                    star_pressure_with("vdw"),
                1, 1e-9);
}
END_TEST

/* No mass has left the tube, and the ends' pressures have given it momentum. */
START_TEST(averages_keep_the_totals_across_jumps)
{
    ecf_csv_table table =
        table_of(ARGS("ecflux", "exact", "cases/tube-sod.ini", "--cells", "7", "--averages"));
    double mass = 0, momentum = 0;
    for (size_t i = 0; i < table.rows; i++) {
        mass += ecf_csv_number_at(&table, i, "rho") / 7;
        momentum += ecf_csv_number_at(&table, i, "rho") * ecf_csv_number_at(&table, i, "u") / 7;
    }
    assert_near(mass, 0.5625, 1e-13);
    assert_near(momentum, 9e4 * 6e-4, 1e-10);
    ecf_csv_free(&table);
}
END_TEST

/* The mean of a sine over a cell is its central value times sin(πh/L)/(πh/L) in each direction. */
START_TEST(hdf5_has_the_averages_with_x_fastest)
{
    const char *const path = scratch_path("wave.h5");
    output_of(
        ARGS("ecflux", "exact", "manufactured", "--cells", "8x6", "--averages", "--out", path));
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT),
                set = H5Dopen2(file, "rho", H5P_DEFAULT);
    hsize_t shape[2];
    double rho[6][8];
    ck_assert_int_eq(H5Sget_simple_extent_dims(H5Dget_space(set), shape, NULL), 2);
    ck_assert(shape[0] == 6 && shape[1] == 8);
    ck_assert_int_ge(H5Dread(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, rho), 0);
    const double damping = sin(M_PI / 8) / (M_PI / 8) * sin(M_PI / 6) / (M_PI / 6);
    assert_near(rho[1][2], 313.3 * (1 + 0.2 * damping * sin(2 * M_PI * (2.5 / 8 + 1.5 / 6))),
                1e-10);
}
END_TEST

static const char *const two_points[] = {"x,\n0.75,\n0.25,\n",
                                         "x\n0.75,\n0.25,\n",
                                         "x\n0,75\n0,25\n",
                                         "x;\r\n0,75;\r\n0,25;\r\n",
                                         "0.75\n0.25\n",
                                         "2\nx y\n0.75 0\n0.25 0\n",
                                         "VARIABLES = X\nZONE I=2\n0.75 0.25\n"};

START_TEST(points_are_read_as_people_write_them)
{
    const char *const path = write_file(scratch_path("points.csv"), two_points[_i]);
    ecf_csv_table table = table_of(ARGS("ecflux", "exact", "density-wave", "--points", path));
    ck_assert_uint_eq(table.rows, 2);
    assert_near(ecf_csv_number_at(&table, 0, "x"), 0.75, 0);
    assert_near(ecf_csv_number_at(&table, 1, "x"), 0.25, 0);
    ecf_csv_free(&table);
}
END_TEST

START_TEST(points_keep_their_order_and_are_never_guessed)
{
    const char *const path = write_file(scratch_path("points.csv"), "id,X [m]\n1,0.75\n2,0.25\n");
    const char *const *const command = ARGS("ecflux", "exact", "density-wave", "--points", path);
    ecf_csv_table table = table_of(command);
    assert_near(ecf_csv_number_at(&table, 0, "rho"), 0.75 * 313.3, 1e-12);
    assert_near(ecf_csv_number_at(&table, 1, "rho"), 1.25 * 313.3, 1e-12);
    ecf_csv_free(&table);

    assert_refused(ARGS("ecflux", "exact", "vortex", "--points", path), "no column y");
    assert_refused(ARGS("ecflux", "exact", "density-wave", "--points", path, "--out", path),
                   "would replace");
    static const char *const bad[][2] = {{"1 0.75\n2 0.25\n", "needs a header"},
                                         {"x [mm]\n750\n250\n", "metres"},
                                         {"x,id\n0.75,1\n#REF!,2\n", "line 3"},
                                         {"x\n0.75\nnan\n0.5\n", "line 3"},
                                         {"x\n0.75\n0.5\nhalf\n", "line 4"},
                                         {"x y\n-0.50-0.50\n-0.25-0.50\n 0.00 0.25\n", "line 2"},
                                         {"x y\n0.10 0.20\n10.0020.00\n", "line 3"},
                                         {"x\n\"\"\n0.5\n", "line 2"},
                                         {"x\n0.5\n\"\"\n", "line 3"},
                                         {"x,y\n0.5,0\n,\n0.75,0\n", "line 3"}};
    for (size_t i = 0; i < ECF_COUNT(bad); i++) {
        write_file(path, bad[i][0]);
        assert_refused(command, bad[i][1]);
    }
}
END_TEST

/* Sod's gas follows up to 5 (c_L + c_R) = 3544 m/s, and its shock reaches the end at 0.902 ms. */
START_TEST(what_has_no_solution_is_refused)
{
    const char *const sod = "cases/tube-sod.ini";
    assert_refused(ARGS("ecflux", "exact", sod, "--right-speed", "3600"), "a vacuum opens");
    output_of(ARGS("ecflux", "exact", sod, "--right-speed", "3400", "--json"));
    assert_refused(ARGS("ecflux", "exact", "cases/tube-nitrogen.ini", "--right-density", "1",
                        "--right-pressure", "1e5"),
                   "the left wave leaves the single phase");
    assert_refused(ARGS("ecflux", "run", sod, "--end-time", "9.1e-4"), "spoil");
    output_of(ARGS("ecflux", "run", sod, "--end-time", "9e-4", "--cells", "20"));
    assert_refused(ARGS("ecflux", "run", sod, "--left-speed", "3600"), "mirror image");
    output_of(ARGS("ecflux", "exact", sod, "--left-speed", "3600", "--json"));
    assert_refused(ARGS("ecflux", "exact", sod, "--time", "-1"), "before time 0");
    assert_refused(ARGS("ecflux", "exact", "taylor-green", "--time", "1"), "no exact solution");
}
END_TEST

/* The run is restarted on its way, and its rows are more than are gathered at a time. */
START_TEST(the_profile_gives_the_runs_error)
{
    const char *const out = scratch_path("run");
    output_of(ARGS("ecflux", "run", "cases/tube-parting.ini", "--cells", "520", "--steps", "5",
                   "--out", out));
    json_t *const result =
        parse_object(output_of(ARGS("ecflux", "run", "--restart", text_of("%s/checkpoint.h5", out),
                                    "--steps", "20", "--out", out, "--json")));
    ecf_csv_table table = load(text_of("%s/profile.csv", out));
    ck_assert_uint_eq(table.rows, 520);
    double difference = 0, sum = 0;
    for (size_t i = 0; i < table.rows; i++) {
        const double exact = ecf_csv_number_at(&table, i, "exact_rho");
        assert_near(ecf_csv_number_at(&table, i, "x"), ((double)i + 0.5) / 520, 1e-15);
        difference += fabs(ecf_csv_number_at(&table, i, "rho") - exact);
        sum += exact;
    }
    assert_near(number_in(result, "error_rho_l1") / (difference / sum), 1, 1e-12);
    assert_near(ecf_csv_number_at(&table, 519, "u"), 632.455532034, 1e-9); /* no wall is there */
    ecf_csv_free(&table);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("exact", &tests);
    tcase_add_test(tests, sods_fan_is_the_closed_form);
    tcase_add_test(tests, a_case_file_gives_its_star_state);
    tcase_add_test(tests, a_plug_in_has_the_solution_of_its_built_in_twin);
    tcase_add_test(tests, averages_keep_the_totals_across_jumps);
    tcase_add_test(tests, hdf5_has_the_averages_with_x_fastest);
    tcase_add_loop_test(tests, points_are_read_as_people_write_them, 0, ECF_COUNT(two_points));
    tcase_add_test(tests, points_keep_their_order_and_are_never_guessed);
    tcase_add_test(tests, what_has_no_solution_is_refused);
    tcase_add_test(tests, the_profile_gives_the_runs_error);
    return suite;
}
