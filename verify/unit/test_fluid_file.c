#include "text/text.h"
#include "thermo/fluid_file.h"
#include "thermo/units.h"
#include "verify/unit/runs.h"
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

#define CO2(M, Tc, pc, cp)                                                                         \
    "molar_mass = " M "\ncritical_temperature = " Tc "\ncritical_pressure = " pc                   \
    "\nacentric_factor = 0.22\ncp_over_r = " cp "\n"

static const char *const units[][2] = {
    {CO2("0.044", "304", "7.38e6", "4.5") "critical_density = 468\n", ""},
    {CO2("8.31446261815324", "1", "1", "3.5"), ""},
    {CO2("0.5", "600", "1.2e6", "81"), ""},
    {CO2("0.004", "5.2", "2.28e5", "2.5"), ""},
    {CO2("0.044", "304", "73.8", "4.5"),
     "critical_pressure is in Pa, but 73.8 looks like bar: if so, write 7.38e+06"},
    {CO2("0.044", "304", "7.38", "4.5"), "like MPa"},
    {CO2("0.044", "304", "7380", "4.5"), "like kPa"},
    {CO2("0.044", "304", "1070", "4.5"), "like psi"},
    {CO2("44", "304", "73.8", "4.5"), "write 0.044; critical_pressure"},
    {CO2("0.044", "31", "7.38e6", "4.5"),
     "critical_temperature is in K, but 31 looks like Celsius"},
    {CO2("0.018", "374", "2.2e7", "4") "critical_density = 322\n", "like Celsius"},
    {CO2("0.044", "304", "7.38e6", "4.5") "critical_density = 0.468\n", "like g/cm3"},
    {CO2("0.044", "304", "7.38e6", "4.5") "critical_density = 10.6\n", "like mol/L"},
    {CO2("0.044", "304", "7.38e6", "846"),
     "cp_over_r is cp/R, with no unit, but 846 looks like J/(kg K)"},
    {CO2("0.044", "304", "7.38e6", "37.2"), "like J/(mol K)"},
    {CO2("0.044", "304", "7.38e6", "1.4"), "like gamma, which gives 3.5"},
};

START_TEST(a_value_in_another_unit_gets_a_note)
{
    ecf_fluid fluid;
    ecf_error error;
    ecf_string notice;
    assert_ok(read_text(units[_i][0], &fluid, &error), &error);
    ck_assert_msg(ecf_fluid_unit_notice(&fluid, &notice) == (*units[_i][1] != '\0'), "%s",
                  notice.text);
    assert_contains(notice.text, units[_i][1]);
    assert_contains(RUN_WORDS("ecflux state --fluid fluid.ini --rho 1e-3 --T 700").err,
                    units[_i][1]);
}
END_TEST

static const char *const other_formats[][2] = {
    {"name,Tc,pc\nCO2,304,7.38e6\n", ""},
    {"species:\n- name: CO2\n  composition: {C: 1, O: 2}\n", ""},
    {"{\"name\": \"CO2\"}", ""},
    {"carbon dioxide    !short name\n#EOS\n", "REFPROP"},
    {"THERMO\n 3.66096083E+00\n", "thermo_file and species"},
};

START_TEST(another_format_is_told_what_a_fluid_file_needs)
{
    ecf_fluid fluid;
    ecf_error error;
    ck_assert_int_eq(read_text(other_formats[_i][0], &fluid, &error), ECF_INVALID);
    assert_contains(error.message, ECF_FLUID_FILE_NEEDS);
    assert_contains(error.message, other_formats[_i][1]);
}
END_TEST

START_TEST(a_file_with_the_name_of_a_newer_fluid_keeps_its_meaning)
{
    write_file(scratch_path("water"), CONSTANTS "cp_over_r = 17.2\n");
    write_file(scratch_path("N2"), "a log\n");
    assert_contains(RUN_WORDS("ecflux state --fluid water --rho 1e9 --T 1").err, "hexane");
    assert_contains(RUN_WORDS("ecflux state --fluid N2 --rho 1e9 --T 1").err, "nitrogen");
}
END_TEST

#define O2_ELEMENTS "O2                TPIS89O   2               "
#define O2_HEADING O2_ELEMENTS "G   200.000  6000.000"
#define O2_LINE_2                                                                                  \
    " 3.66096083E+00 6.56365523E-04-1.41149485E-07 2.05797658E-11-1.29913248E-15    2\n"
#define O2_LINE_3                                                                                  \
    "-1.21597725E+03 3.41536184E+00 3.78245636E+00-2.99673415E-03 9.84730200E-06    3\n"
#define O2_LINE_4                                                                                  \
    "-9.68129508E-09 3.24372836E-12-1.06394356E+03 3.65767573E+00                   4\n"
#define O2_LINES O2_LINE_2 O2_LINE_3 O2_LINE_4
#define LATER_O2 O2_ELEMENTS "G   300.000  5000.000 1000.00      1\n" O2_LINES

/* A file, and its error or NULL. */
static const char *const thermo_files[][2] = {
    {"THERMO ALL\n 300.0 1000.0 5000.0\n" O2_HEADING "  1000.000    1\n" O2_LINES "END\n", NULL},
    {"SPECIES\nO2 N2\nEND\nthermo\n300. 1000. 5000.\n!O2 old\n" O2_HEADING
     "             1\r\n\n" O2_LINES "END\nREACTIONS\nO2 + M = O + O + M 1.0 2.0 300.0\n",
     NULL},
    {O2_HEADING "  A  31.99880 1\n" O2_LINES O2_HEADING " 1400.0 1\n" O2_LINES, NULL},
    {O2_HEADING " 1000.0 1&\nO 2.0&\nN 0\n" O2_LINES, NULL},
    {"o2\tO 2 G 200 6000 1000 ! from a page\n"
     "0.366096083D 010.656365523D-03-.141149485D-06 2.05797658e-11 -1.29913248e-15\n" O2_LINE_3
     "-9.68129508E-09 3.24372836E-12-1.06394356E+03 3.65767573E+00 0.00000000E+00    4\n",
     NULL},
    {O2_ELEMENTS "    200.000  6000.000 1000.00      1\n" O2_LINES LATER_O2, NULL},
    {"O2 C 2 200.0 6000.0 1000.0 1\n" O2_LINES LATER_O2, NULL},
    {O2_ELEMENTS "G200.0000006000.000001000.000      1\n" O2_LINES LATER_O2, NULL},
    {O2_ELEMENTS "G   200.000       6000.000 1000.0  1\n" O2_LINES LATER_O2, NULL},
    {O2_ELEMENTS "G    200.000      6000.0 1000.0  1\n" O2_LINES LATER_O2, NULL},
    {O2_ELEMENTS "G       200.0 6000.0 1000.0  1\n" O2_LINES LATER_O2, NULL},
    {O2_ELEMENTS "G   200.0         6000.0 1000.0  1\n" O2_LINES LATER_O2, NULL},
    {"THERMO\n200. 1000. 6000.\n" O2_ELEMENTS
     "G                                  1\n" O2_LINES LATER_O2,
     NULL},
    {O2_HEADING
     " 1000.0 1\n"
     "3.66096083E+0006.56365523E-004-1.41149485E-007 2.05797658E-011-1.29913248E-015  2\n" O2_LINE_3
         O2_LINE_4,
     NULL},
    {O2_ELEMENTS "G   2OO.OOO  6OOO.OOO 1000.00      1\n" O2_LINES LATER_O2,
     "line 1, species O2: its lowest and highest"},
    {O2_HEADING " 1000.0 1\n" O2_LINE_2 O2_LINE_4, "line 3, species O2"},
    {O2_HEADING " 1000.0 1\n" O2_LINE_3 O2_LINE_2 O2_LINE_4, "is not line 2"},
    {O2_HEADING " 1000.0 1\n" O2_HEADING " 1000.0 1\n" O2_LINES, "is not line 2"},
    {O2_HEADING " 1000.0 1\n" O2_LINE_2, "ends inside the entry"},
    {O2_HEADING " 2000.0 1\n" O2_LINES, "do not meet at 2000 K"},
    {"O2 O 2 L 200.0 6000.0 1000.0 1\n" O2_LINES, "its phase is L"},
    {"O2+ O 2 G 200.0 6000.0 1000.0 1\n" O2_LINES, "no species 'O2'; the nearest is 'O2+'"},
};

START_TEST(cp_comes_from_a_chemkin_file)
{
    write_file(scratch_path("therm.dat"), thermo_files[_i][0]);
    ecf_fluid fluid;
    ecf_error error;
    const ecf_status status =
        read_text(CONSTANTS "thermo_file = therm.dat\nspecies = O2\n", &fluid, &error);
    if (thermo_files[_i][1]) {
        ck_assert_int_eq(status, ECF_INVALID);
        assert_contains(error.message, thermo_files[_i][1]);
        return;
    }
    assert_ok(status, &error);
    const ecf_fluid *const oxygen = ecf_fluid_find("O2");
    ck_assert_mem_eq(fluid.cp_over_r, oxygen->cp_over_r, sizeof fluid.cp_over_r);
    ck_assert_mem_eq(fluid.cp_over_r_upper, oxygen->cp_over_r_upper, sizeof fluid.cp_over_r);
    assert_near(fluid.entropy_constant, 3.65767573, 0);
    ck_assert(fluid.min_temperature == 200 && fluid.seam_temperature == 1000 &&
              fluid.max_temperature == 6000);
}
END_TEST

#define FIVE_ZEROS " 0.0 0.0 0.0 0.0 0.0\n"

/* cp/R = 4 in the place of the range that is not there, and a fit that sinks to 2.5 at 7000 K. */
static const struct {
    const char *text;
    double max_temperature;
} odd_ranges[] = {
    {"X G 200.0 1000.0 1000.0\n 4.0 0.0 0.0 0.0 0.0\n" FIVE_ZEROS FIVE_ZEROS, 1000},
    {"X G 200.0 1000.0 200.0\n" FIVE_ZEROS " 0.0 0.0 4.0 0.0 0.0\n" FIVE_ZEROS, 1000},
    {"X G 200.0 20000.0 1000.0\n 4.25 -2.5e-4 0.0 0.0 0.0\n 0.0 0.0 4.0 0.0 0.0\n" FIVE_ZEROS,
     7000},
};

START_TEST(an_entry_with_an_odd_range_is_read)
{
    write_file(scratch_path("therm.dat"), odd_ranges[_i].text);
    ecf_fluid fluid;
    ecf_error error;
    assert_ok(read_text(CONSTANTS "thermo_file = therm.dat\nspecies = X\n", &fluid, &error),
              &error);
    assert_near(fluid.cp_over_r[0], 4, 0);
    assert_near(fluid.max_temperature, odd_ranges[_i].max_temperature, 20);
}
END_TEST

START_TEST(a_fluid_is_found_by_the_names_of_other_programs)
{
    const char *const names[] = {"CarbonDioxide", "carbon dioxide", "CARBON_DIOXIDE", "R744",
                                 "r-744"};
    for (size_t i = 0; i < ECF_COUNT(names); i++)
        ck_assert_ptr_eq(ecf_fluid_find(names[i]), ecf_fluid_find("CO2"));
    ck_assert(!ecf_fluid_find("carbon") && !ecf_fluid_find("R7440") && !ecf_fluid_find("-"));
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
    tcase_add_loop_test(tests, a_value_in_another_unit_gets_a_note, 0, ECF_COUNT(units));
    tcase_add_loop_test(tests, another_format_is_told_what_a_fluid_file_needs, 0,
                        ECF_COUNT(other_formats));
    tcase_add_test(tests, a_file_with_the_name_of_a_newer_fluid_keeps_its_meaning);
    tcase_add_loop_test(tests, an_entry_with_an_odd_range_is_read, 0, ECF_COUNT(odd_ranges));
    tcase_add_test(tests, a_fluid_is_found_by_the_names_of_other_programs);
    tcase_add_loop_test(tests, cp_comes_from_a_chemkin_file, 0, ECF_COUNT(thermo_files));
    return suite;
}
