/* Loading plug-ins, and solving with them. */
#include "cases/case.h"
#include "flux/flux.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <unistd.h>

static ecf_flux *flux_of(const char *name)
{
    ecf_flux *flux;
    ecf_error error;
    assert_ok(ecf_flux_create(&(ecf_flux_spec){.name = name}, &flux, &error), &error);
    return flux;
}

static const ecf_node left = {300, {20, 5, -3}, 160}, right = {340, {30, 4, 2}, 175};

static ecf_pair_flux between_the_nodes(const char *name, const ecf_gas *gas)
{
    ecf_flux *flux = flux_of(name);
    ecf_pair_flux result;
    ecf_error error;
    assert_ok(ecf_flux_evaluate(flux, gas, &left, &right, &result, &error), &error);
    ecf_flux_free(flux);
    return result;
}

/* ---- Fluxes ---------------------------------------------------------------------------------- */

START_TEST(a_whole_flux_is_taken_as_given)
{
    ecf_gas *gas = gas_of(NULL, "pr");
    const ecf_state a = state_of(gas, ECF_RHO_T, 300, 160), b = state_of(gas, ECF_RHO_T, 340, 175);
    const ecf_pair_flux flux = between_the_nodes(example_plugin("kgp"), gas);
    assert_near(flux.mass, 320 * 25, 1e-11);
    assert_near(flux.momentum[0], 8000 * 25 + (a.p + b.p) / 2, 1e-7);
    assert_near(flux.momentum[1], 8000 * 4.5, 1e-10);
    assert_near(flux.momentum[2], 8000 * -0.5, 1e-10);
    assert_near(flux.energy / (8000 * (a.h + 217 + b.h + 460) / 2), 1, 1e-14);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(one_name_in_two_folders_is_two_plugins)
{
    const char *const plugins[] = {example_plugin("kgp"), example_plugin("geometric")};
    const char *const folders[] = {scratch_folder(), scratch_folder()};
    ecf_flux *fluxes[2];
    for (int i = 0; i < 2; i++) {
        ck_assert(chdir(folders[i]) == 0 && symlink(plugins[i], "mine.so") == 0);
        fluxes[i] = flux_of("./mine.so");
    }
    ecf_gas *gas = gas_of(NULL, "pr");
    assert_near(between_the_nodes("./mine.so", gas).mass, sqrt(300 * 340) * 25, 1e-11);
    ecf_gas_free(gas);
    ecf_flux_free(fluxes[0]);
    ecf_flux_free(fluxes[1]);
}
END_TEST

START_TEST(a_fortran_flux_gives_its_means)
{
    ecf_gas *gas = gas_of(NULL, "pr");
    const ecf_state a = state_of(gas, ECF_RHO_T, 300, 160), b = state_of(gas, ECF_RHO_T, 340, 175);
    const ecf_pair_flux flux = between_the_nodes(example_plugin("geometric"), gas);
    assert_near(flux.mass, sqrt(300 * 340) * 25, 1e-11);
    assert_near(flux.internal_energy / (sqrt(300 * a.e * 340 * b.e) * 25), 1, 1e-14);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_flux_can_ask_the_gas)
{
    ecf_gas *gas = gas_of(NULL, example_plugin("virial"));
    const double e = state_of(gas, ECF_RHO_T, 320, 167.5).e;
    assert_near(between_the_nodes(fixture_plugin("midpoint"), gas).internal_energy / (8000 * e), 1,
                1e-14);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_flux_has_its_files_name_and_its_claims)
{
    ck_assert_int_eq(chdir(build_path("examples")), 0);
    ecf_flux *kgp = flux_of("kgp.so"), *geometric = flux_of("./geometric.so");
    ck_assert_str_eq(geometric->name, "geometric.so");
    ck_assert_uint_eq(kgp->traits, ECF_PRESERVES_KINETIC_ENERGY);
    ck_assert_uint_eq(geometric->traits, ECF_PRESERVES_KINETIC_ENERGY |
                                             ECF_KEEPS_PRESSURE_EQUILIBRIUM |
                                             ECF_NEEDS_POSITIVE_ENERGY);
    ecf_flux_free(kgp);
    ecf_flux_free(geometric);
}
END_TEST

/* ---- Gases ----------------------------------------------------------------------------------- */

START_TEST(the_virial_gas_is_critical_at_the_fluids_critical_point)
{
    ecf_gas *gas = gas_of(ecf_fluid_find("carbon-dioxide"), example_plugin("virial"));
    const double RT = gas->gas_constant * 304.1282;
    const ecf_point at = ecf_gas_point(gas, 467.6, 304.1282);
    assert_near(at.p / (467.6 * RT), 1.0 / 3, 1e-15);
    assert_near(at.p / gas->critical_pressure, 1, 1e-15);
    assert_near(at.dp_drho / RT, 0, 1e-15);
    assert_near(at.e / RT, 1, 1e-14);
    assert_near(at.cv / gas->gas_constant, 3.5, 1e-15);
    assert_near(at.dp_dT / (467.6 * gas->gas_constant), 11.0 / 6, 1e-15);
    ck_assert_str_eq(gas->fluid, "carbon-dioxide");
    ck_assert(!gas->differenced && !gas->cubic);
    ecf_gas_free(gas);
}
END_TEST

/* The built-in van der Waals gas has its derivatives in closed form. */
START_TEST(differences_give_eleven_digits_up_to_the_covolume)
{
    ecf_fluid fluid = hexane();
    fluid.cp_over_r[0] = 3.5;
    ecf_gas *exact = gas_of(&fluid, "vdw"), *gas = gas_of(&fluid, fixture_plugin("vdw_properties"));
    for (int i = 0; i < 2000; i++) {
        const double x = random_between(1e-4, 0.95), rho = x * gas->max_density;
        const double T = random_between(500, 3000), R = gas->gas_constant;
        const ecf_point a = ecf_gas_point(exact, rho, T), b = ecf_gas_point(gas, rho, T);
        assert_near(b.cv / a.cv, 1, 1e-11);
        assert_near(b.dp_dT / a.dp_dT, 1, 1e-11);
        assert_near(b.dp_drho, a.dp_drho, 1e-10 * R * T / ((1 - x) * (1 - x)));
    }
    ck_assert(gas->differenced && isnan(ecf_gas_point(gas, gas->max_density, 600).e));
    ecf_gas_free(exact);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_offset_applies_to_a_plugin)
{
    ecf_gas *plain = gas_of(NULL, example_plugin("virial")), *moved;
    ecf_error error;
    const ecf_gas_spec spec = {.eos = example_plugin("virial"), .energy_offset = 1e5};
    assert_ok(ecf_gas_create(&spec, &moved, &error), &error);
    assert_near(ecf_gas_point(moved, 300, 160).e - ecf_gas_point(plain, 300, 160).e, 1e5, 1e-10);
    ecf_gas_free(plain);
    ecf_gas_free(moved);
}
END_TEST

START_TEST(inversion_names_a_gap_in_the_gas)
{
    ecf_gas *hot = gas_of(NULL, fixture_plugin("broken_gas_nan_when_hot"));
    ecf_gas *jump = gas_of(NULL, fixture_plugin("broken_gas_jump"));
    const double cv = 2.5 * hot->gas_constant;
    ecf_state state;
    ecf_error error;
    assert_near(state_of(hot, ECF_RHO_E, 10, cv * 299).T, 299, 1e-12);
    ck_assert_int_eq(ecf_gas_state(hot, ECF_RHO_E, 10, cv * 400, &state, &error), ECF_INVALID);
    assert_contains(error.message, "gives NaN");
    ck_assert_int_eq(ecf_gas_state(hot, ECF_RHO_T, 10, 400, &state, &error), ECF_INVALID);
    assert_contains(error.message, "e = nan");
    ck_assert_int_eq(ecf_gas_state(jump, ECF_RHO_E, 10, cv * 302, &state, &error), ECF_INVALID);
    assert_contains(error.message, "e jumps past that value at rho = 10 kg/m3, T = 300 K");
    ecf_gas_free(hot);
    ecf_gas_free(jump);
}
END_TEST

/* ---- Solving --------------------------------------------------------------------------------- */

/* error_rho_e of the 2-D manufactured solution at order 4. */
static double error_on(const ecf_gas *gas, const ecf_flux *flux, int64_t n)
{
    const ecf_case *definition;
    ecf_flow *flow;
    ecf_solver *solver;
    ecf_error error;
    assert_ok(ecf_case_find("manufactured", &definition, &error), &error);
    assert_ok(ecf_flow_create(definition, gas, 2, NULL, &flow, &error), &error);
    const int64_t cells[] = {n, n};
    ecf_solver_spec spec = {.flux = flux, .order = 4};
    ecf_flow_fill_spec(flow, cells, &spec);
    const ecf_advance_spec advance = {.dt = ecf_flow_default_dt(flow, cells), .end_time = 2e-5};
    double value;
    assert_ok(ecf_solver_create(&spec, &solver, &error), &error);
    assert_ok(ecf_solver_advance(solver, &advance, &error), &error);
    assert_ok(ecf_flow_error_rho_e(flow, solver, NULL, &value, &error), &error);
    ecf_solver_free(solver);
    ecf_flow_free(flow);
    return value;
}

START_TEST(plugins_reach_the_design_order)
{
    const char *const pairings[][2] = {
        {"pr", example_plugin("kgp")},
        {"pr", example_plugin("geometric")},
        {example_plugin("virial"), "ec-dg"},
        {fixture_plugin("vdw_properties"), "ec-dg"},
        {example_plugin("virial"), fixture_plugin("midpoint")},
    };
    ecf_gas *gas = gas_of(NULL, pairings[_i][0]);
    ecf_flux *flux = flux_of(pairings[_i][1]);
    assert_near(log2(error_on(gas, flux, 20) / error_on(gas, flux, 40)), 4, 0.25);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
}
END_TEST

/* ---- Refusals -------------------------------------------------------------------------------- */

static void assert_flux_refused(const char *path, const char *message)
{
    ecf_flux *flux;
    ecf_error error;
    ck_assert_msg(ecf_flux_create(&(ecf_flux_spec){.name = path}, &flux, &error) == ECF_INVALID,
                  "%s is accepted", path);
    ck_assert_ptr_null(flux);
    assert_contains(error.message, path);
    assert_contains(error.message, message);
}

static void assert_gas_refused(const char *path, const char *message)
{
    ecf_gas *gas;
    ecf_error error;
    ck_assert_msg(ecf_gas_create(&(ecf_gas_spec){.eos = path}, &gas, &error) == ECF_INVALID,
                  "%s is accepted", path);
    ck_assert_ptr_null(gas);
    assert_contains(error.message, path);
    assert_contains(error.message, message);
}

START_TEST(a_broken_plugin_is_refused_with_its_fault)
{
    assert_flux_refused(fixture_plugin("broken_flux_newer"), "interface version 2, but");
    assert_flux_refused(fixture_plugin("broken_flux_no_version"),
                        "missing symbol ecf_plugin_version");
    assert_flux_refused(fixture_plugin("broken_flux_no_claims"),
                        "missing symbol ecf_plugin_claims");
    assert_flux_refused(fixture_plugin("broken_flux_no_flux"),
                        "ecf_plugin_means or ecf_plugin_flux");
    assert_flux_refused(fixture_plugin("broken_flux_both_forms"), "keep one");
    assert_flux_refused(fixture_plugin("broken_flux_unknown_claim"), "bits 0x400");
    assert_flux_refused(fixture_plugin("broken_flux_unresolved"),
                        "function_of_a_library_not_linked");
    assert_flux_refused(fixture_plugin("broken_flux_unset"), "eps_tilde is NaN or left unset");
    assert_flux_refused(example_plugin("virial"), "give it to --eos");
    assert_gas_refused(example_plugin("kgp"), "give it to --flux");
    assert_gas_refused(fixture_plugin("broken_gas_nan"), "s = nan");
    assert_gas_refused(fixture_plugin("broken_gas_bad_fluid"), "critical T (0)");
}
END_TEST

START_TEST(a_plugin_takes_no_mass_flux)
{
    const ecf_flux_spec spec = {.name = example_plugin("kgp"), .mass_flux = "log"};
    ecf_flux *flux;
    ecf_error error;
    ck_assert_int_eq(ecf_flux_create(&spec, &flux, &error), ECF_INVALID);
    assert_contains(error.message, "only ec takes the mass flux 'log'");
}
END_TEST

START_TEST(a_file_that_is_no_plugin_is_refused)
{
    size_t size;
    const char *bytes = read_file(example_plugin("kgp"), &size);
    assert_flux_refused("absent.so", "No such file");
    assert_flux_refused(scratch_folder(), "a folder");
    assert_flux_refused(write_file(scratch_path("empty.so"), ""), "not a shared object");
    assert_flux_refused(write_file(scratch_path("mine.c"), text_of("%200s", "int main;")),
                        "cc -shared");
    assert_flux_refused(build_path("obj/src/base/plugin.o"), "not a shared object");
    assert_flux_refused(write_bytes(scratch_path("short.so"), bytes, 100), "truncated");
    assert_flux_refused(write_bytes(scratch_path("half.so"), bytes, 4200), "truncated");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("plugin", &tests);
    tcase_add_test(tests, a_whole_flux_is_taken_as_given);
    tcase_add_test(tests, one_name_in_two_folders_is_two_plugins);
    tcase_add_test(tests, a_fortran_flux_gives_its_means);
    tcase_add_test(tests, a_flux_can_ask_the_gas);
    tcase_add_test(tests, a_flux_has_its_files_name_and_its_claims);
    tcase_add_test(tests, the_virial_gas_is_critical_at_the_fluids_critical_point);
    tcase_add_test(tests, differences_give_eleven_digits_up_to_the_covolume);
    tcase_add_test(tests, the_offset_applies_to_a_plugin);
    tcase_add_test(tests, inversion_names_a_gap_in_the_gas);
    tcase_add_loop_test(tests, plugins_reach_the_design_order, 0, 5);
    tcase_add_test(tests, a_broken_plugin_is_refused_with_its_fault);
    tcase_add_test(tests, a_plugin_takes_no_mass_flux);
    tcase_add_test(tests, a_file_that_is_no_plugin_is_refused);
    return suite;
}
