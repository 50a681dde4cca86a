/* What a transport law takes and refuses. The gates hold its values to their references. */
#include "text/json.h"
#include "thermo/fluid_file.h"
#include "thermo/gas_create.h"
#include "transport/transport.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>

static ecf_error error;
static ecf_gas *gas;
static ecf_transport *law;

static void release(void)
{
    ecf_transport_free(law);
    ecf_gas_free(gas);
    law = NULL;
    gas = NULL;
}

static ecf_status create(const ecf_fluid *fluid, const char *eos, ecf_transport_spec spec)
{
    release();
    assert_ok(ecf_gas_create_for(fluid, eos, 0, &gas, &error), &error);
    return ecf_transport_create(&spec, gas, &law, &error);
}

static ecf_transport_properties state_of(const ecf_fluid *fluid, const char *eos,
                                         ecf_transport_spec spec, double rho, double T)
{
    ecf_transport_properties at;
    assert_ok(create(fluid, eos, spec), &error);
    assert_ok(ecf_transport_state(law, rho, T, &at, &error), &error);
    return at;
}

#define SPEC(...) ((ecf_transport_spec){.name = __VA_ARGS__})
#define AIR .viscosity = 1.716e-5, .conductivity = 0.0241

START_TEST(the_simple_laws_follow_their_formulas)
{
    const struct {
        ecf_transport_spec spec;
        double factor; /* at twice 273.15 K */
    } cases[] = {
        {SPEC("constant", AIR), 1},
        {SPEC("power", AIR), pow(2, 0.7)},
        {SPEC("Power", AIR, .exponent = -1, .temperature = 100, .scale = 3), 300 / 546.3},
        {SPEC("sutherland", AIR), sqrt(8) * 383.55 / 656.7},
        {SPEC("sutherland", AIR, .sutherland_constant = 273.15), sqrt(8) * 2 / 3},
    };
    for (size_t i = 0; i < ECF_COUNT(cases); i++) {
        const ecf_transport_properties at = state_of(NULL, "pr", cases[i].spec, 50, 546.3);
        assert_near(at.viscosity / 1.716e-5, cases[i].factor, 2e-15);
        assert_near(at.conductivity / 0.0241, cases[i].factor, 2e-15);
    }
}
END_TEST

START_TEST(a_prandtl_number_sets_the_conductivity)
{
    ecf_transport_spec spec = SPEC("power", .viscosity = 2e-5, .prandtl = 0.71);
    assert_near(state_of(NULL, "perfect", spec, 1, 900).prandtl, 0.71, 1e-15);
    spec.cp = 1420;
    assert_near(state_of(NULL, "pr", spec, 1, 273.15).conductivity, 0.04, 1e-16);
}
END_TEST

START_TEST(the_scale_multiplies_all_three)
{
    const char *const names[] = {"chung", "reference", example_plugin("eucken")};
    const ecf_transport_properties one = state_of(NULL, "pr", SPEC(names[_i]), 300, 140);
    const ecf_transport_properties scaled =
        state_of(NULL, "pr", SPEC(names[_i], .scale = 1e6, .bulk_viscosity = 3e-5), 300, 140);
    assert_near(scaled.viscosity / one.viscosity, 1e6, 1e-8);
    assert_near(scaled.prandtl / one.prandtl, 1, 1e-14);
    assert_near(scaled.bulk_viscosity, 30, 1e-14);
}
END_TEST

START_TEST(a_bad_spec_is_refused_with_its_cause)
{
    const struct {
        ecf_transport_spec spec;
        const char *cause;
    } cases[] = {
        {SPEC("chang"), "known: none, constant, power, sutherland, chung, reference"},
        {SPEC("constant"), "needs a positive viscosity"},
        {SPEC("power", .viscosity = 1), "conductivity or Prandtl number"},
        {SPEC("power", AIR, .prandtl = 1), "not both"},
        {SPEC("power", AIR, .cp = 1000), "only used with a Prandtl"},
        {SPEC("constant", AIR, .exponent = 1), "takes no exponent"},
        {SPEC("chung", AIR), "takes no viscosity"},
        {SPEC("reference", .dipole_moment = 1), "takes no dipole moment"},
        {SPEC("none", .scale = 2), "takes no transport scale"},
        {SPEC("chung", .scale = -1), "must be positive"},
        {SPEC("chung", .bulk_viscosity = NAN), "finite"},
        {SPEC("constant", .viscosity = 1e300, .prandtl = 1, .scale = 1e300), "finite"},
        {SPEC("./absent.so"), "No such file"},
        {SPEC(example_plugin("kgp")), "defines ecf_plugin_transport"},
    };
    for (size_t i = 0; i < ECF_COUNT(cases); i++) {
        ck_assert(create(NULL, "pr", cases[i].spec) == ECF_INVALID && !law);
        assert_contains(error.message, cases[i].cause);
    }
    ck_assert(create(NULL, "pr", SPEC("none")) == ECF_OK && !law);
}
END_TEST

START_TEST(a_value_that_is_not_positive_names_its_state)
{
    const char *const names[] = {"chung", fixture_plugin("broken_transport_negative"),
                                 fixture_plugin("broken_transport_unset")};
    ecf_transport_properties at;
    assert_ok(create(NULL, "ideal", SPEC(names[_i])), &error);
    ck_assert(ecf_transport_state(law, 2000, 150, &at, &error) == ECF_INVALID);
    assert_contains(error.message, "rho = 2000 kg/m3, T = 150 K");
}
END_TEST

/* The first viscosity is that of Yoon_Thodos in Caleb Bell's `chemicals`. */
START_TEST(the_examples_give_their_formulas)
{
    ecf_transport_properties at = state_of(NULL, "perfect", SPEC(example_plugin("eucken")), 1, 300);
    assert_near(at.viscosity, 1.7862405703001965e-05, 1e-18);
    assert_near(at.prandtl, 3.5 / 4.75, 1e-15);
    at = state_of(NULL, "perfect", SPEC(example_plugin("enskog")), 1e-12, 300);
    assert_near(at.prandtl, 3.5 / 3.75, 1e-14);
}
END_TEST

/* ---- Correlations from files ----------------------------------------------------------------- */

static ecf_fluid nitrogen_with(const char *correlations)
{
    ecf_fluid fluid = *ecf_fluid_find("nitrogen");
    *fluid.formula = '\0';
    snprintf(fluid.transport_correlations, sizeof fluid.transport_correlations, "%s", correlations);
    return fluid;
}

/* As a checkpoint keeps it. */
static ecf_fluid written_and_read(const ecf_fluid *fluid)
{
    const char *const path = scratch_path("fluid.ini");
    FILE *const file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    ecf_fluid_write(file, fluid);
    fclose(file);
    ecf_fluid again;
    assert_ok(ecf_fluid_file_read(path, &again, &error), &error);
    return again;
}

START_TEST(every_kind_of_term_agrees_with_coolprop_after_a_restart)
{
    json_t *const root = parse_object(read_file("verify/unit/data/transport-terms.json", NULL));
    const json_t *const item = json_array_get(json_object_get(root, "fluids"), (size_t)_i);
    char *const text = json_dumps(json_object_get(item, "correlations"), JSON_COMPACT);
    const ecf_fluid given = nitrogen_with(text), fluid = written_and_read(&given);
    free(text);
    ck_assert(ecf_fluids_agree(&given, &fluid));
    for (size_t k = 0; k < 3; k++) {
        double x[4];
        ck_assert(json_unpack(json_array_get(json_object_get(item, "states"), k), "[FFFF]", &x[0],
                              &x[1], &x[2], &x[3]) == 0);
        const ecf_transport_properties at =
            state_of(&fluid, "reference", SPEC("reference"), x[0], x[1]);
        assert_near(at.viscosity / x[2], 1, 1e-12);
        assert_near(at.conductivity / x[3], 1, 1e-12);
    }
    /* The vector kernel, where each of these correlations is far from its poles. */
    assert_exit(run_program(ARGS("ecflux-verify", "--fluid", scratch_path("fluid.ini"),
                                 "--transport", "reference", "--density-range", "1,400",
                                 "--temperature-range", "130,500", "--only", "transport/row/*")),
                0);
}
END_TEST

START_TEST(a_file_keeps_its_correlations_unread)
{
    json_t *const root = parse_object(read_file("verify/unit/data/every-term.json", NULL));
    json_object_set_new(root, "TRANSPORT",
                        json_pack("{s{ss}}", "viscosity", "type", "ECS ; \"é\""));
    const char *const path = scratch_path("fluid.json");
    ck_assert(json_dump_file(root, path, 0) == 0);
    ecf_fluid fluid;
    assert_ok(ecf_fluid_file_read(path, &fluid, &error), &error);
    fluid = written_and_read(&fluid);
    ck_assert(create(&fluid, NULL, SPEC("reference")) == ECF_INVALID);
    assert_contains(error.message, "viscosity is of the kind 'ECS ; \"é\"'");
    assert_ok(create(&fluid, NULL, SPEC("chung")), &error);
}
END_TEST

static const char *const unusable[][2] = {
    {"", "no correlation of the viscosity; it has no correlation of the conductivity"},
    {"{\"viscosity\":[{\"type\":\"rhosr-CS\"}]}", "viscosity is of the kind 'rhosr-CS'"},
    {"{\"conductivity\":{\"dilute\":{},\"critical\":{\"hardcoded\":\"R123\"}}}",
     "conductivity.critical is of the kind 'R123'"},
    {"{\"viscosity\":{\"dilute\":{\"type\":\"powers_of_T\",\"a\":[1,2],\"t\":[0]}}}",
     "item 2 of 't' is missing"},
    {"{\"viscosity\":{\"dilute\":{\"type\":\"kinetic_theory\"}}}", "'sigma_eta' is missing"},
    {"{\"viscosity\":", "damaged"},
};

START_TEST(a_correlation_that_cannot_be_used_points_to_chung)
{
    const ecf_fluid fluid = nitrogen_with(unusable[_i][0]);
    ck_assert(create(&fluid, "pr", SPEC("reference")) == ECF_INVALID);
    assert_contains(error.message, unusable[_i][1]);
    assert_contains(error.message, "'chung'");
}
END_TEST

START_TEST(only_the_enhancement_depends_on_the_gas)
{
    const ecf_fluid *const methane = ecf_fluid_find("methane");
    ck_assert(state_of(methane, "pr", SPEC("reference"), 300, 200).viscosity ==
              state_of(methane, "reference", SPEC("reference"), 300, 200).viscosity);
    const double none = state_of(NULL, "ideal", SPEC("reference"), 313, 127).conductivity;
    ck_assert(none == state_of(NULL, "perfect", SPEC("reference"), 313, 127).conductivity);
    ck_assert(state_of(NULL, "pr", SPEC("reference"), 313, 127).conductivity > 1.5 * none);
}
END_TEST

START_TEST(the_enhancement_has_no_value_at_the_critical_point)
{
    const ecf_fluid *const co2 = ecf_fluid_find("carbon-dioxide");
    ck_assert(state_of(co2, "reference", SPEC("reference"), 467.6, 304.13).conductivity > 1);
    ecf_transport_properties at;
    ck_assert(ecf_transport_state(law, 467.6, 304.1282, &at, &error) == ECF_INVALID);
    assert_contains(error.message, "critical point");
}
END_TEST

START_TEST(chung_refuses_a_gas_that_has_no_dilute_limit)
{
    ck_assert(create(NULL, example_plugin("tabulated"), SPEC("chung")) == ECF_INVALID);
    assert_contains(error.message, "vanishing density");
    assert_ok(create(NULL, example_plugin("virial"), SPEC("chung")), &error);
}
END_TEST

/* ---- A user's law under the gates ------------------------------------------------------------ */

static program_result verify_law(const char *path, const char *gates)
{
    return run_program(ARGS("ecflux-verify", "--transport", path, "--only", gates));
}

START_TEST(the_examples_pass_the_gates)
{
    const program_result result =
        verify_law(example_plugin(_i ? "enskog" : "eucken"), "transport/*");
    assert_exit(result, 0);
    assert_contains(result.out, "No gate knows whether those are the values meant");
}
END_TEST

static const char *const broken[][2] = {
    {"broken_transport_negative", "positive"},
    {"broken_transport_unset", "positive"},
    {"broken_transport_first_entry", "lanes"},
    {"broken_transport_shared", "threads"},
};

START_TEST(a_broken_law_fails_its_gate)
{
    const program_result result =
        verify_law(fixture_plugin(broken[_i][0]), text_of("transport/%s/*", broken[_i][1]));
    assert_exit(result, 1);
    assert_contains(strstr(result.out, "Failures:"), text_of("transport/%s/", broken[_i][1]));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("transport", &tests);
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_test(tests, the_simple_laws_follow_their_formulas);
    tcase_add_test(tests, a_prandtl_number_sets_the_conductivity);
    tcase_add_loop_test(tests, the_scale_multiplies_all_three, 0, 3);
    tcase_add_test(tests, a_bad_spec_is_refused_with_its_cause);
    tcase_add_loop_test(tests, a_value_that_is_not_positive_names_its_state, 0, 3);
    tcase_add_test(tests, the_examples_give_their_formulas);
    tcase_add_loop_test(tests, every_kind_of_term_agrees_with_coolprop_after_a_restart, 0, 4);
    tcase_add_test(tests, a_file_keeps_its_correlations_unread);
    tcase_add_loop_test(tests, a_correlation_that_cannot_be_used_points_to_chung, 0,
                        ECF_COUNT(unusable));
    tcase_add_test(tests, only_the_enhancement_depends_on_the_gas);
    tcase_add_test(tests, the_enhancement_has_no_value_at_the_critical_point);
    tcase_add_test(tests, chung_refuses_a_gas_that_has_no_dilute_limit);
    tcase_add_loop_test(tests, the_examples_pass_the_gates, 0, 2);
    tcase_add_loop_test(tests, a_broken_law_fails_its_gate, 0, ECF_COUNT(broken));
    return suite;
}
