/* The report, converge and compare commands, as a user runs them. */
#include "text/csv.h"
#include "text/json.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <glob.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define VERIFY(...) run_program_in(scratch_path(""), ARGS("ecflux-verify", __VA_ARGS__))
#define SHORT_WAVE "density-wave", "--end-time", "1e-4"

static json_t *json_of(program_result result, int exit_status)
{
    assert_exit(result, exit_status);
    return parse_object(result.out);
}

static const json_t *row_of(const json_t *json, const char *key, size_t index)
{
    return json_array_get(json_object_get(json, key), index);
}

static double runs_of(const json_t *json, const char *key)
{
    return number_in(json_object_get(json, "runs"), key);
}

/* Gives the number of stored runs, and the path of the first. */
static size_t stored_runs(const char **first)
{
    glob_t found;
    const bool any = glob(scratch_path("out/runs/*.json"), 0, NULL, &found) == 0;
    const size_t count = any ? found.gl_pathc : 0;
    if (first && any)
        *first = text_of("%s", found.gl_pathv[0]);
    globfree(&found);
    return count;
}

/* ---- converge -------------------------------------------------------------------------------- */

START_TEST(converge_finds_the_design_orders_of_a_users_case)
{
    write_file(scratch_path("hexane.ini"),
               "[fluid]\nname = hexane\nmolar_mass = 0.08617536\ncritical_temperature = 507.6\n"
               "critical_pressure = 3025000\nacentric_factor = 0.2975\ncp_over_r = 17.2\n");
    write_file(scratch_path("my wave.ini"),
               "case = density-wave\nfluid = hexane.ini\namplitude = 0.1\nsnapshot-every = 5\n");
    const json_t *const json = json_of(VERIFY("converge", "my wave.ini", "--order", "2,4",
                                              "--cells", "48,24,34", "--json", "--out", "out"),
                                       0);
    assert_near(number_in(row_of(json, "studies", 0), "order"), 2, 0.25);
    assert_near(number_in(row_of(json, "studies", 1), "order"), 4, 0.25);
    assert_near(number_in(json_object_get(json, "settings"), "end_time"), 1e-3, 1e-18);
    assert_contains(read_file(scratch_path("out/index.html"), NULL),
                    "ecflux-verify converge 'my wave.ini' --order 2,4");

    ecf_csv_table table;
    ecf_error error;
    assert_ok(ecf_csv_load(scratch_path("out/figures/convergence.csv"), 1, &table, &error), &error);
    assert_near(ecf_csv_number_at(&table, 0, "x"), 24, 0);
    assert_near(ecf_csv_number_at(&table, 0, "y"),
                number_in(row_of(row_of(json, "studies", 0), "grids", 0), "error_rho_e"), 0);
    ecf_csv_free(&table);
}
END_TEST

START_TEST(converge_fails_where_the_pole_stops_it)
{
    const json_t *const json = json_of(VERIFY("converge", "manufactured", "--eos", "pr-paper",
                                              "--flux", "ec,ec-dg", "--order", "8", "--json"),
                                       1);
    ck_assert_str_eq(ecf_json_get_text(json, "verdict"), "fail");
    ck_assert_str_ne(ecf_json_get_text(row_of(json, "studies", 0), "verdict"), "pass");
    ck_assert_str_eq(ecf_json_get_text(row_of(json, "studies", 1), "verdict"), "pass");
}
END_TEST

/* The wave's temperatures span less than 1000 K, so at that threshold every pair is switched. */
START_TEST(converge_says_when_ec_switches_much)
{
    const program_result all = VERIFY("converge", SHORT_WAVE, "--order", "2", "--flux", "ec",
                                      "--switch-threshold", "1000", "--out", "out");
    assert_contains(all.out, "switched 100% of its pairs");
    assert_contains(all.out, "--switch-threshold (1000 K)");
    assert_contains(read_file(scratch_path("out/index.html"), NULL), "--switch-threshold (1000 K)");
    const program_result few = VERIFY("converge", SHORT_WAVE, "--order", "2", "--flux", "ec");
    assert_exit(few, 0);
    ck_assert_ptr_null(strstr(few.out, "switch"));
}
END_TEST

START_TEST(converge_expects_one_order_less_of_dissipation)
{
    const json_t *const json = json_of(
        VERIFY("converge", "density-wave", "--order", "4", "--dissipation", "upwind", "--json"), 0);
    assert_near(number_in(row_of(json, "studies", 0), "expected"), 3, 0);
    assert_near(number_in(row_of(json, "studies", 0), "order"), 3, 0.25);
}
END_TEST

START_TEST(converge_gives_a_first_order_flux_one_ladder)
{
    const char *const fluxes = text_of("%s,keep", build_path("examples/rusanov.so"));
    const json_t *const json = json_of(
        VERIFY("converge", "density-wave", "--order", "2,4", "--flux", fluxes, "--json"), 0);
    static const double expected[] = {1, 2, 4};
    ck_assert_uint_eq(json_array_size(json_object_get(json, "studies")), ECF_COUNT(expected));
    for (size_t i = 0; i < ECF_COUNT(expected); i++)
        assert_near(number_in(row_of(json, "studies", i), "order"), expected[i], 0.25);
}
END_TEST

START_TEST(converge_does_not_pass_on_round_off)
{
    const program_result result =
        VERIFY("converge", SHORT_WAVE, "--amplitude", "0", "--order", "2");
    assert_exit(result, 1);
    assert_contains(result.out, "verdict: fail");
}
END_TEST

START_TEST(one_count_keeps_the_shape_of_the_case_files_grid)
{
    write_file(scratch_path("flat.ini"), "case = manufactured\ncells = 32x16\nend-time = 1e-5\n");
    const program_result result =
        VERIFY("converge", "flat.ini", "--order", "2", "--cells", "24,32,48", "--json");
    assert_contains(result.out, "--cells 48x24");
}
END_TEST

/* A closure of order L leaves L + 1, over a spacing of 1/(N − 1). */
START_TEST(converge_expects_the_order_of_the_closures)
{
    const json_t *const json =
        json_of(VERIFY("converge", "manufactured-walls", "--stretch-x", "0.8", "--order", "2,6",
                       "--cells", "25,33,49", "--json"),
                0);
    assert_near(number_in(row_of(json, "studies", 0), "order"), 2, 0.1);
    const json_t *const sixth = row_of(json, "studies", 1);
    assert_near(number_in(sixth, "expected"), 4, 0);
    assert_near(number_in(sixth, "scheme_order"), 6, 0);
    ck_assert_str_eq(ecf_json_get_text(sixth, "norm"), "error_rho_l1");
    const double fall = number_in(row_of(sixth, "grids", 1), "error_rho_l1") /
                        number_in(row_of(sixth, "grids", 2), "error_rho_l1");
    assert_near(number_in(sixth, "order"), log(fall) / log(48.0 / 32), 1e-12);
}
END_TEST

START_TEST(converge_fails_a_pole_between_walls)
{
    const program_result result =
        VERIFY("converge", "manufactured-walls", "--stretch-x", "0.8", "--eos", "vdw", "--flux",
               "ec", "--order", "6", "--cells", "33,49,65");
    assert_exit(result, 1);
    assert_contains(result.out, "ec, order 6, with faces 4: too-low");
}
END_TEST

/* The file has 5 x 33 nodes. A single count is that across the walls. */
START_TEST(converge_refines_a_channel_across_its_walls)
{
    static const char *const lists[] = {"13,17,25", "5x13,5x17,5x25"};
    const json_t *const json = json_of(
        run_program(ARGS("ecflux-verify", "converge", "cases/channel-poiseuille.ini", "--order",
                         "4", "--cells", lists[_i], "--json", "--out", scratch_path("out"))),
        0);
    const json_t *const finest = row_of(row_of(json, "studies", 0), "grids", 2);
    assert_near(number_in(finest, "cells"), 25, 0);
    assert_contains(ecf_json_get_text(finest, "command"), "--cells 5x25");
    ck_assert_double_lt(fabs(number_in(finest, "entropy_residual")), 1e-9);
    ck_assert(file_exists(scratch_path("out/figures/entropy-residual.svg")));
}
END_TEST

/* The flow varies along x too, and that error stays. */
START_TEST(a_direction_that_is_not_refined_cannot_pass_for_converged)
{
    assert_exit(VERIFY("converge", "manufactured-walls", "--boundary-x", "periodic", "--order", "2",
                       "--cells", "5x17,5x25,5x33", "--end-time", "2e-4"),
                1);
}
END_TEST

static const struct {
    const char *arguments[8], *message;
} refusals[] = {
    {{"converge", "shear-layer"}, "these have one: density-wave"},
    {{"converge", "density-wave", "--cells", "16,24"}, "needs 3 to 16 grids"},
    {{"converge", "density-wave", "--cells", "16,24,16"}, "16 twice"},
    {{"converge", "vortex", "--cells", "16x16,24x24,32x16"}, "proportions"},
    {{"converge", "density-wave", "--steps", "5"}, "--end-time"},
    {{"converge", "density-wave", "--order", "2,3"}, "order"},
    {{"converge", "manufactured-walls", "--nodes-x", "x.csv"}, "cannot be refined"},
    {{"converge", "density-wave", "--boundary-x", "slip"}, "no exact solution with these faces"},
    {{"converge", "channel", "--disturbance", "0.1"}, "no exact solution with these faces"},
    {{"converge", "viscous-shock", "--reynolds", "10"}, "beyond the open faces"},
    {{"converge", "channel", "--cells", "5x17,5x25,20x33"}, "proportions"},
    {{"converge", "manufactured-walls", "--cells", "17x17,25x17,33x17"}, "N - 1 intervals"},
    {{"compare", "density-wave", "--flux", "ec,roe"}, "ranocha"},
    {{"compare", "density-wave", "--flux", "ec,ec"}, "twice"},
    {{"compare", "density-wave", "--flux", "keep", "--mass-flux", "log"}, "is for ec"},
    {{"compare", "density-wave", "--dissipation", "upwind,weno"}, "shock"},
    {{"compare", "density-wave", "--dissipation", "shock,shock"}, "twice"},
    {{"compare", "--initial", "missing.h5"}, "missing.h5"},
    {{"compare"}, "--initial"},
    {{"report", "--only", "convergence,poles"}, "no study matches 'poles'"},
};

START_TEST(bad_input_is_refused_before_anything_is_written)
{
    const char *arguments[12] = {"ecflux-verify", refusals[_i].arguments[0], "--out", "out"};
    memcpy(arguments + 4, refusals[_i].arguments + 1, 7 * sizeof *arguments);
    const program_result result = run_program_in(scratch_path(""), arguments);
    assert_exit(result, 2);
    assert_contains(result.err, refusals[_i].message);
    ck_assert(!file_exists(scratch_path("out")));
}
END_TEST

/* ---- compare --------------------------------------------------------------------------------- */

START_TEST(compare_gives_what_its_commands_give)
{
    const json_t *const json = json_of(VERIFY("compare", "shear-layer", "--steps", "100", "--flux",
                                              "ec,keep", "--mass-flux", "log", "--json"),
                                       0);
    const json_t *const alone = json_of(run_program(ARGS("ecflux", "run", "shear-layer", "--steps",
                                                         "100", "--flux", "keep", "--json")),
                                        0);
    assert_near(number_in(row_of(json, "fluxes", 1), "entropy_drift_max"),
                number_in(alone, "entropy_drift_max"), 0);
    assert_contains(ecf_json_get_text(row_of(json, "fluxes", 0), "command"), "--mass-flux log");
}
END_TEST

/* The values are those of an independent program, over every step and to two digits. */
START_TEST(compare_finds_the_pressure_error_of_the_transcritical_wave)
{
    write_file(scratch_path("wave.ini"),
               text_of("%s\nsample-every = 1\n", read_file("cases/transcritical-wave.ini", NULL)));
    const json_t *const json =
        json_of(VERIFY("compare", "wave.ini", "--flux", "keep,apec", "--json", "--out", "out"), 0);
    assert_near(number_in(row_of(json, "fluxes", 0), "pressure_error"), 3.7e-4, 0.1e-4);
    assert_near(number_in(row_of(json, "fluxes", 1), "pressure_error"), 3.7e-5, 0.1e-5);
    assert_contains(read_file(scratch_path("out/index.html"), NULL),
                    "apec has the least pressure error");
    ck_assert(file_exists(scratch_path("out/figures/pressure-error.svg")));
}
END_TEST

/* The layer's pressure starts uniform, but its velocity does not. The sound wave's pressure varies
 * by a tenth, so an error far under that is against the exact solution, not against a mean. */
START_TEST(a_pressure_that_should_vary_is_no_error)
{
    const json_t *const layer =
        json_of(VERIFY("compare", "shear-layer", "--steps", "2", "--flux", "keep", "--json"), 0);
    ck_assert(json_is_null(json_object_get(row_of(layer, "fluxes", 0), "pressure_error")));
    const json_t *const wave =
        json_of(VERIFY("compare", "simple-wave", "--steps", "20", "--flux", "keep", "--json"), 0);
    const double error = number_in(row_of(wave, "fluxes", 0), "pressure_error");
    ck_assert_msg(error > 0 && error < 1e-4, "%g", error);
}
END_TEST

START_TEST(only_a_flux_that_was_asked_for_bars_a_negative_energy)
{
    const program_result usual =
        VERIFY("compare", "shear-layer", "--energy-offset", "0", "--steps", "2", "--json");
    ck_assert_uint_eq(json_array_size(json_object_get(json_of(usual, 0), "fluxes")), 5);
    assert_contains(usual.err, "ranocha and aec0 are left out");
    assert_exit(VERIFY("compare", "shear-layer", "--energy-offset", "0", "--steps", "2", "--flux",
                       "keep,ranocha"),
                2);
}
END_TEST

START_TEST(compare_starts_from_a_file)
{
    assert_exit(run_program_in(scratch_path(""), ARGS("ecflux", "run", "density-wave", "--cells",
                                                      "24", "--steps", "1", "--dt", "1e-16",
                                                      "--snapshot-every", "1", "--out", "first")),
                0);
    const char *const file = "first/fields/step-000000000.h5";
    const json_t *const json = json_of(
        VERIFY("compare", "--initial", file, "--steps", "50", "--flux", "keep", "--json"), 0);
    const json_t *const from_case =
        json_of(VERIFY("compare", "density-wave", "--cells", "24", "--cfl", "0.5", "--steps", "50",
                       "--flux", "keep", "--json"),
                0);
    const json_t *const row = row_of(json, "fluxes", 0);
    const double expected = number_in(row_of(from_case, "fluxes", 0), "pressure_error");
    assert_near(number_in(row, "pressure_error"), expected, 1e-6 * expected);
    ck_assert(json_is_null(json_object_get(row, "error_rho_e")));
    assert_contains(ecf_json_get_text(row, "command"), "--initial first/fields");
}
END_TEST

/* Only the file says that y has walls, which a wall's temperature needs. */
START_TEST(compare_takes_the_faces_of_a_file)
{
    assert_exit(run_program_in(scratch_path(""),
                               ARGS("ecflux", "run", "channel", "--cells", "5x9", "--steps", "1",
                                    "--snapshot-every", "1", "--out", "first")),
                0);
    const json_t *const json =
        json_of(VERIFY("compare", "--initial", "first/fields/step-000000000.h5", "--transport",
                       "chung", "--wall-temperature-y-low", "171", "--steps", "2", "--order", "4",
                       "--flux", "keep", "--json"),
                0);
    ck_assert(isfinite(number_in(row_of(json, "fluxes", 0), "heat_y_low")));
}
END_TEST

/* The value of a series of a figure at the first x from `x` on. */
static double drawn_at(const ecf_csv_table *table, double series, double x)
{
    for (size_t row = 0; row < table->rows; row++)
        if (ecf_csv_number_at(table, row, "series") == series &&
            ecf_csv_number_at(table, row, "x") >= x)
            return ecf_csv_number_at(table, row, "y");
    return NAN;
}

/* Between Sod's contact and shock, at 0.68 and 0.83 m, the density is 0.265574 kg/m³. */
START_TEST(compare_draws_each_dissipation_over_the_exact_tube)
{
    const json_t *const json =
        json_of(run_program(ARGS("ecflux-verify", "compare", "cases/tube-sod.ini", "--dissipation",
                                 "upwind,shock", "--json", "--out", scratch_path("out"))),
                0);
    ck_assert_uint_eq(json_array_size(json_object_get(json, "fluxes")), 2);
    ck_assert_str_eq(ecf_json_get_text(row_of(json, "fluxes", 1), "dissipation"), "shock");
    assert_contains(ecf_json_get_text(row_of(json, "fluxes", 0), "command"),
                    "--dissipation upwind");
    ecf_csv_table table;
    ecf_error error;
    assert_ok(ecf_csv_load(scratch_path("out/figures/profiles.csv"), 1, &table, &error), &error);
    assert_near(drawn_at(&table, 1, 0.75), 0.265574, 1e-6);
    assert_near(drawn_at(&table, 3, 0.75), 0.265574, 0.005);
    ck_assert(isnan(drawn_at(&table, 3, 1))); /* the mirror image is left out */
    ecf_csv_free(&table);
}
END_TEST

/* The tube alone has no mirror image to leave out, and no exact solution once a wave is at a wall.
 */
START_TEST(compare_draws_the_whole_of_a_tube_between_faces)
{
    assert_exit(run_program(ARGS("ecflux-verify", "compare", "cases/tube-sod.ini", "--flux",
                                 "ec-dg", "--boundary-x", "open", "--out", scratch_path("out"))),
                0);
    ecf_csv_table table;
    ecf_error error;
    assert_ok(ecf_csv_load(scratch_path("out/figures/profiles.csv"), 1, &table, &error), &error);
    assert_near(drawn_at(&table, 1, 0.75), 0.265574, 1e-6);
    assert_near(drawn_at(&table, 2, 0.75), 0.265574, 0.005);
    assert_near(drawn_at(&table, 2, 1), 0.125, 1e-6);
    ecf_csv_free(&table);
    const json_t *const late = json_of(
        run_program(ARGS("ecflux-verify", "compare", "cases/tube-sod.ini", "--flux", "ec-dg",
                         "--boundary-x", "slip", "--cells", "50", "--end-time", "2e-3", "--json")),
        0);
    ck_assert(json_is_null(json_object_get(row_of(late, "fluxes", 0), "pressure_error")));
}
END_TEST

/* Couette flow with μ = 90 Pa s at 40 m/s: u = 40 y, and the shear is 3600 Pa. */
START_TEST(compare_draws_a_channel_across_its_walls)
{
    const json_t *const json =
        json_of(run_program(ARGS("ecflux-verify", "compare", "cases/channel-couette.ini", "--flux",
                                 "keep", "--steps", "10", "--json", "--out", scratch_path("out"))),
                0);
    assert_near(number_in(row_of(json, "fluxes", 0), "shear_y_low"), 3600, 1e-3);
    ck_assert_double_lt(number_in(row_of(json, "fluxes", 0), "error_shear"), 1e-6);
    ck_assert(file_exists(scratch_path("out/figures/wall-loads.svg")));
    assert_contains(read_file(scratch_path("out/figures/profiles.gp"), NULL), "y (m)");
    ecf_csv_table table;
    ecf_error error;
    assert_ok(ecf_csv_load(scratch_path("out/figures/profiles.csv"), 1, &table, &error), &error);
    assert_near(drawn_at(&table, 4, 0.25), 10, 1e-6);
    ecf_csv_free(&table);
}
END_TEST

/* Viscosity makes most of the drift with either flux, so only the residual tells them apart. */
START_TEST(compare_judges_a_viscous_flow_by_its_residual)
{
    const json_t *const json =
        json_of(VERIFY("compare", "shear-layer", "--boundary-y", "slip", "--transport", "chung",
                       "--reynolds", "100", "--cfl", "1", "--steps", "30", "--relaxation", "--flux",
                       "keep,ec-dg", "--json", "--out", "out"),
                0);
    ck_assert_double_gt(number_in(row_of(json, "fluxes", 1), "entropy_drift_max"), 1e-7);
    ck_assert_double_lt(number_in(row_of(json, "fluxes", 1), "entropy_residual_max"), 2e-14);
    ck_assert_double_gt(number_in(row_of(json, "fluxes", 0), "entropy_residual_max"), 1e-11);
    assert_contains(read_file(scratch_path("out/index.html"), NULL), "ec-dg keeps the budget");
}
END_TEST

/* Conduction changes the pressure of the wave, and that is no error. */
START_TEST(a_viscous_flow_is_not_held_to_a_uniform_pressure)
{
    const json_t *const json =
        json_of(VERIFY("compare", "density-wave", "--transport", "chung", "--reynolds", "100",
                       "--steps", "5", "--flux", "keep", "--json"),
                0);
    ck_assert(json_is_null(json_object_get(row_of(json, "fluxes", 0), "pressure_error")));
}
END_TEST

START_TEST(a_run_on_a_file_of_nodes_is_never_reused)
{
    static const char *const files[] = {"0\n0.2\n0.4\n0.6\n0.8\n1\n", "0\n0.1\n0.3\n0.6\n0.8\n1\n"};
    double errors[2];
    for (int pass = 0; pass < 2; pass++) {
        write_file(scratch_path("x.csv"), files[pass]);
        const json_t *const json =
            json_of(VERIFY("compare", "manufactured-walls", "--nodes-x", "x.csv", "--order", "2",
                           "--flux", "keep", "--json", "--out", "out"),
                    0);
        errors[pass] = number_in(row_of(json, "fluxes", 0), "error_rho_l1");
    }
    ck_assert_double_ne(errors[0], errors[1]);
}
END_TEST

START_TEST(a_breakdown_is_drawn_as_far_as_it_got)
{
    const json_t *const json = json_of(
        VERIFY("compare", "density-wave", "--cfl", "4", "--flux", "keep", "--json", "--out", "out"),
        3);
    ck_assert(json_is_false(json_object_get(row_of(json, "fluxes", 0), "finished")));
    ck_assert_str_ne(ecf_json_get_text(row_of(json, "fluxes", 0), "cause"), "");
    assert_contains(read_file(scratch_path("out/index.html"), NULL), "Every run broke down");
}
END_TEST

START_TEST(a_plug_in_is_drawn_and_never_reused)
{
    const char *const fluxes = text_of("keep,%s", build_path("test/plugins/midpoint.so"));
    for (int pass = 0; pass < 2; pass++)
        assert_near(runs_of(json_of(VERIFY("compare", SHORT_WAVE, "--flux", fluxes, "--json",
                                           "--out", "out"),
                                    0),
                            "reused"),
                    pass, 0);
    assert_contains(read_file(scratch_path("out/figures/entropy-drift.svg"), NULL), "midpoint.so");
}
END_TEST

START_TEST(without_gnuplot_the_numbers_stay)
{
    const program_result result =
        run_program_in(scratch_path(""), ARGS("ECFLUX_GNUPLOT=./none", "ecflux-verify", "compare",
                                              SHORT_WAVE, "--flux", "keep", "--out", "out"));
    assert_exit(result, 3);
    assert_contains(result.err, "Install gnuplot");
    assert_contains(result.out, "entropy_drift_max");
    ck_assert(file_exists(scratch_path("out/compare.json")));
    ck_assert(file_exists(scratch_path("out/figures/entropy-drift.csv")));
    ck_assert_uint_eq(stored_runs(NULL), 1);
}
END_TEST

/* ---- report ---------------------------------------------------------------------------------- */

static program_result convergence_report(const char *option)
{
    return VERIFY("report", "--only", "conv*", "--out", "out", "--json", option);
}

START_TEST(a_report_redraws_without_running_and_owns_up_to_stale_runs)
{
    const json_t *const first = json_of(convergence_report(NULL), 0);
    ck_assert_str_eq(ecf_json_get_text(row_of(first, "claims", 0), "verdict"), "holds");
    ck_assert(!json_object_get(first, "ranking"));
    const char *const html = read_file(scratch_path("out/index.html"), NULL);

    assert_contains(html, "make mutants");
    ck_assert(!strstr(html, "not current"));

    const char *path = NULL;
    assert_near((double)stored_runs(&path), runs_of(first, "total"), 0);
    json_t *const file = parse_object(read_file(path, NULL));
    json_object_set_new(file, "solver_digest", json_string("another"));
    json_dump_file(file, path, 0);
    write_file(scratch_path("mutants.json"),
               "{\"format\": \"ecflux-mutants\", \"format_version\": 1, \"caught\": 1, "
               "\"faults\": [{\"summary\": \"a wrong sign\", \"outcome\": \"caught\"}]}");
    const json_t *const again = json_of(convergence_report("--allow-stale"), 0);
    assert_near(runs_of(again, "reused"), runs_of(first, "total"), 0);
    assert_near(runs_of(again, "stale"), 1, 0);
    ck_assert(json_equal(json_object_get(again, "claims"), json_object_get(first, "claims")));
    const char *const redrawn = read_file(scratch_path("out/index.html"), NULL);
    assert_contains(redrawn, "not current");
    assert_contains(redrawn, "a wrong sign");
}
END_TEST

START_TEST(an_interrupted_command_keeps_its_whole_runs_and_no_other)
{
    /* The finest grid would take minutes. */
    const program running = start_program(
        scratch_path(""), ARGS("OMP_NUM_THREADS=2", "ecflux-verify", "converge", SHORT_WAVE,
                               "--order", "2", "--cells", "16,24,100000", "--out", "out"));
    while (stored_runs(NULL) < 2)
        usleep(2000);
    kill(running.pid, SIGINT);
    const program_result result = finish_program(running);
    assert_exit(result, 128 + SIGINT);
    assert_contains(result.err, "2 of 3 runs stored");
    ck_assert_uint_eq(stored_runs(NULL), 2);
    ck_assert(!file_exists(scratch_path("out/index.html")));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("studies", &tests);
    tcase_add_test(tests, converge_finds_the_design_orders_of_a_users_case);
    tcase_add_test(tests, converge_fails_where_the_pole_stops_it);
    tcase_add_test(tests, converge_says_when_ec_switches_much);
    tcase_add_test(tests, converge_expects_one_order_less_of_dissipation);
    tcase_add_test(tests, converge_gives_a_first_order_flux_one_ladder);
    tcase_add_test(tests, converge_does_not_pass_on_round_off);
    tcase_add_test(tests, one_count_keeps_the_shape_of_the_case_files_grid);
    tcase_add_test(tests, converge_expects_the_order_of_the_closures);
    tcase_add_test(tests, converge_fails_a_pole_between_walls);
    tcase_add_loop_test(tests, converge_refines_a_channel_across_its_walls, 0, 2);
    tcase_add_test(tests, a_direction_that_is_not_refined_cannot_pass_for_converged);
    tcase_add_loop_test(tests, bad_input_is_refused_before_anything_is_written, 0,
                        ECF_COUNT(refusals));
    tcase_add_test(tests, compare_gives_what_its_commands_give);
    tcase_add_test(tests, compare_finds_the_pressure_error_of_the_transcritical_wave);
    tcase_add_test(tests, a_pressure_that_should_vary_is_no_error);
    tcase_add_test(tests, only_a_flux_that_was_asked_for_bars_a_negative_energy);
    tcase_add_test(tests, compare_starts_from_a_file);
    tcase_add_test(tests, compare_takes_the_faces_of_a_file);
    tcase_add_test(tests, compare_draws_each_dissipation_over_the_exact_tube);
    tcase_add_test(tests, compare_draws_the_whole_of_a_tube_between_faces);
    tcase_add_test(tests, compare_draws_a_channel_across_its_walls);
    tcase_add_test(tests, compare_judges_a_viscous_flow_by_its_residual);
    tcase_add_test(tests, a_viscous_flow_is_not_held_to_a_uniform_pressure);
    tcase_add_test(tests, a_run_on_a_file_of_nodes_is_never_reused);
    tcase_add_test(tests, a_breakdown_is_drawn_as_far_as_it_got);
    tcase_add_test(tests, a_plug_in_is_drawn_and_never_reused);
    tcase_add_test(tests, without_gnuplot_the_numbers_stay);
    tcase_add_test(tests, a_report_redraws_without_running_and_owns_up_to_stale_runs);
    tcase_add_test(tests, an_interrupted_command_keeps_its_whole_runs_and_no_other);
    return suite;
}
