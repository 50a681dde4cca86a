#include "text/text.h"
#include "thermo/fluid_file.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>

#define CONSTANTS                                                                                  \
    "name = hexane\nmolar_mass = 0.08617536\nCritical-Temperature = 507.6\n"                       \
    "critical pressure = 3.025d6\nacentric_factor = 0.2975\n"

static ecf_status read_text(const char *text, ecf_fluid *fluid, ecf_error *error)
{
    return ecf_fluid_load(write_file(scratch_path("fluid.ini"), text), fluid, error);
}

START_TEST(a_fluid_file_of_version_1_opens)
{
    ecf_fluid fluid;
    ecf_error error;
    assert_ok(ecf_fluid_load("verify/unit/data/fluid-v1.ini", &fluid, &error), &error);
    ck_assert_str_eq(fluid.name, "hexane");
    ck_assert(fluid.molar_mass == 0.08617536 && fluid.critical_temperature == 507.6);
    ck_assert(fluid.critical_pressure == 3025000 && fluid.acentric_factor == 0.2975);
    ck_assert(fluid.cp_over_r[0] == 17.2 && fluid.cp_over_r[1] == 0 && isnan(fluid.kappa));
}
END_TEST

START_TEST(a_case_file_serves_as_a_fluid_file)
{
    ecf_fluid fluid, headless;
    ecf_error error;
    assert_ok(ecf_fluid_load("verify/unit/data/case-v1.ini", &fluid, &error), &error);
    assert_ok(read_text(CONSTANTS "cp_over_r = 17.2", &headless, &error), &error);
    ck_assert(ecf_fluids_agree(&fluid, &headless));
    headless.cp_over_r[4] = 1e-20;
    ck_assert(!ecf_fluids_agree(&fluid, &headless));
}
END_TEST

static const char *const lists[] = {
    "3.5 0.01 -1e-6", "3.5, 0.01, -1e-6 ; comment", "3.5,0.01,-1e-6,0,0", "3.5; 0.01; -1e-6",
    "3.5;.01;-1d-6",  "3.5 ,\t1e-2 , -1e-6,",       "[3.5, 0.01, -1e-6]"};

START_TEST(coefficients_take_any_separator)
{
    ecf_fluid fluid;
    ecf_error error;
    assert_ok(read_text(text_of("[fluid]\n" CONSTANTS "cp_over_r = %s", lists[_i]), &fluid, &error),
              &error);
    const double expected[ECF_CP_TERMS] = {3.5, 0.01, -1e-6};
    for (size_t i = 0; i < ECF_CP_TERMS; i++)
        assert_near(fluid.cp_over_r[i], expected[i], 0);
}
END_TEST

static const char *const refusals[][2] = {
    {"cp_over_r = 17,2", "line 7: cp_over_r: '17,2' has a decimal comma"},
    {"cp_over_r = 3,5; 0,01", "decimal comma"},
    {"cp_over_r = 3,5 0,01", "decimal comma"},
    {"cp_over_r = 3.5 0,01", "decimal comma"},
    {"cp_over_r = 3.5, 1,2e-3", "decimal comma"},
    {"cp_over_r = 3.5 ; 0.01 ; -1e-6", "a comment or more coefficients"},
    {"cp_over_r = 143 J/mol/K", "no unit"},
    {"cp_over_r = 3.5,,1e-6", "coefficient 2 is empty"},
    {"cp_over_r = 1 2 3 4 5 6 7", "more than 5 coefficients"},
    {"", "cp_over_r"},
    {"cp_over_r = 17.2\nkapa = 1",
     "line 8: unknown key 'kapa' for a fluid; the nearest known is 'kappa'"},
    {"cp_over_r = 17.2\nMolar-Mass = 1", "line 8: the key 'Molar-Mass' is repeated: line 3"},
    {"cp_over_r = 17.2\nmax_temperature = 700 K", "has a unit"},
    {"cp_over_r = 17.2\n[run]\nkappa = 1",
     "line 9: the key 'kappa' is outside the [fluid] section"},
    {"cp_over_r = 17.2\nformat-version = 2", "format version 2 is newer"},
};

START_TEST(each_refusal_names_its_cause)
{
    ecf_fluid fluid;
    ecf_error error;
    ck_assert_int_eq(
        read_text(text_of("[fluid]\n" CONSTANTS "%s", refusals[_i][0]), &fluid, &error),
        ECF_INVALID);
    assert_contains(error.message, "fluid.ini");
    assert_contains(error.message, refusals[_i][1]);
}
END_TEST

/* The built-in fluids have both ranges, and the overrides are added: every key is covered. */
START_TEST(a_written_fluid_reads_back_exactly)
{
    ecf_fluid fluid = *ecf_fluid_at((size_t)_i), back;
    memset(fluid.formula, 0, sizeof fluid.formula);
    fluid.omega_a = 0.45;
    fluid.omega_b = 0.7 / 9;
    fluid.kappa = 1.0 / 3;
    ecf_text_builder builder;
    ck_assert(ecf_text_begin(&builder));
    ecf_fluid_write(builder.stream, &fluid);
    char *const text = ecf_text_finish(&builder);
    ecf_error error;
    assert_ok(read_text(text, &back, &error), &error);
    free(text);
    ck_assert_mem_eq(&fluid, &back, sizeof fluid);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("fluid_file", &tests);
    tcase_add_test(tests, a_fluid_file_of_version_1_opens);
    tcase_add_test(tests, a_case_file_serves_as_a_fluid_file);
    tcase_add_loop_test(tests, coefficients_take_any_separator, 0, ECF_COUNT(lists));
    tcase_add_loop_test(tests, each_refusal_names_its_cause, 0, ECF_COUNT(refusals));
    tcase_add_loop_test(tests, a_written_fluid_reads_back_exactly, 0, 6);
    return suite;
}
