/* The gates that run flows, on right gases and fluxes far from nitrogen's, and on wrong ones. */
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

static const char air[] = "[fluid]\nmolar_mass = 0.028965\ncritical_temperature = 132.5\n"
                          "critical_pressure = 3786000\nacentric_factor = 0.0335\n"
                          "cp_over_r = 3.5\n";
static const char siloxane[] = "[fluid]\nmolar_mass = 0.44\ncritical_temperature = 650\n"
                               "critical_pressure = 960000\nacentric_factor = 0.74\n"
                               "cp_over_r = 105\n";
static const char water[] =
    "[fluid]\nmolar_mass = 0.018015268\ncritical_temperature = 647.096\n"
    "critical_pressure = 22064000\nacentric_factor = 0.3443\ncritical_density = 322\n"
    "cp_over_r = 4.19864056 -2.0364341e-3 6.52040211e-6 -5.48797062e-9 1.77197817e-12\n";

static const struct {
    const char *fluid, *eos, *only;
    int passed, exact;
} fluids[] = {
    {air, "ideal", "convergence/density-wave", 24, 16},
    {water, "pr", "manufactured-1d/*/*/order-2", 3, 0},
    {water, "vdw", "convergence/density-wave", 24, 0},
    {siloxane, "pr", "twin-rate/*/ec-dg,twin-rate-wide,convergence/density-wave/*/keep", 7, 0},
};

START_TEST(an_ordinary_fluid_passes)
{
    const program_result run = run_program(
        ARGS("ecflux-verify", "--fluid", write_file(scratch_path("fluid.ini"), fluids[_i].fluid),
             "--eos", fluids[_i].eos, "--only", fluids[_i].only, "--json"));
    assert_exit(run, 0);
    assert_near(number_in(parse_object(run.out), "passed"), fluids[_i].passed, 0);
    assert_near(number_in(parse_object(run.out), "exact"), fluids[_i].exact, 0);
}
END_TEST

/* With constant cp these three keep pressure equilibrium, and so solve the density wave exactly. */
START_TEST(another_case_carries_the_order_of_each_exact_flux)
{
    const program_result run =
        run_program(ARGS("ecflux-verify", "--eos", "perfect", "--only",
                         "simple-wave/*/ec-dg,simple-wave/*/ranocha,simple-wave/*/aec0", "--json"));
    assert_exit(run, 0);
    assert_near(number_in(parse_object(run.out), "passed"), 12, 0);
    assert_near(number_in(parse_object(run.out), "exact"), 0, 0);
}
END_TEST

START_TEST(a_flux_that_nears_its_order_slowly_gets_finer_grids)
{
    const program_result run = run_program(
        ARGS("ecflux-verify", "--flux", "aec0", "--only", "manufactured-2d/*/order-6", "--json"));
    assert_exit(run, 0);
    assert_contains(run.out, " at 68");
}
END_TEST

/* The zero of entropy drops out of the flux, and changes only the size of the terms that cancel. A
 * distance that grows with it is round-off; one that is measured against those terms stays put. */
START_TEST(the_twins_distance_does_not_depend_on_the_zero_of_entropy)
{
    double distances[2];
    for (int i = 0; i < 2; i++) {
        const char *const fluid = text_of("%sentropy_constant = %d\n", siloxane, i * 100000);
        const program_result run =
            run_program(ARGS("ecflux-verify", "--fluid", write_file(scratch_path("f.ini"), fluid),
                             "--only", "twin-rate/*/ec-dg", "--json"));
        assert_exit(run, 0);
        const json_t *const checks = json_object_get(parse_object(run.out), "checks");
        distances[i] = number_in(json_array_get(checks, 0), "value");
    }
    assert_near(log10(distances[1] / distances[0]), 0, 0.7);
}
END_TEST

static const struct {
    const char *plugin, *option, *value, *only;
    int status;
    const char *says;
} gases[] = {
    {"test/plugins/stiffened", "--jobs", "1", "simple-wave/*/keep/order-8,solver/fields", 0,
     "does not fit at the critical point"},
    {"examples/virial", "--temperature-range", "400,900", "exact-manufactured-1d,solver/fields", 0,
     "Rough fields were moved"},
    {"examples/virial", "--temperature-range", "400,401", "exact-vortex", 1, "fits nowhere"},
    {"examples/tabulated", "--accuracy", "2e-4", "cases,solver/fields,simple-wave/*/keep/order-4",
     0, "Some orders were not measured"},
    {"examples/tabulated", "--accuracy", "2e-7", "solver/fields", 1, "FAIL"},
    {"examples/tabulated", "--jobs", "1", "exact-manufactured-1d", 1, "out of balance"},
};

START_TEST(a_gas_is_tried_where_it_holds_and_to_its_accuracy)
{
    const program_result run =
        run_program(ARGS("ecflux-verify", "--eos", build_path(text_of("%s.so", gases[_i].plugin)),
                         gases[_i].option, gases[_i].value, "--only", gases[_i].only));
    assert_exit(run, gases[_i].status);
    assert_contains(run.out, gases[_i].says);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("flow gates", &tests);
    tcase_add_loop_test(tests, an_ordinary_fluid_passes, 0, ECF_COUNT(fluids));
    tcase_add_test(tests, another_case_carries_the_order_of_each_exact_flux);
    tcase_add_test(tests, a_flux_that_nears_its_order_slowly_gets_finer_grids);
    tcase_add_test(tests, the_twins_distance_does_not_depend_on_the_zero_of_entropy);
    tcase_add_loop_test(tests, a_gas_is_tried_where_it_holds_and_to_its_accuracy, 0,
                        ECF_COUNT(gases));
    return suite;
}
