#include "base/error.h"
#include "text/number.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <float.h>
#include <gsl/gsl_rng.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *text;
    double value;
} spellings[] = {
    {"1", 1},
    {"+2.5", 2.5},
    {"-.5", -0.5},
    {"3.", 3},
    {"1.0d-3", 1e-3},
    {"1.0D+03", 1e3},
    {"1.5q2", 150},
    {"0.1234-100", 0.1234e-100},
    {"007", 7},
    {"1E6", 1e6},
    {"\u22124e\u22122", -0.04},
    {"4.9e-324", 4.9e-324},
    {"0e999999999999", 0},
    {"0.1000000000000000055511151231257827", 0.1},
};

START_TEST(each_spelling_has_its_value)
{
    double value;
    ecf_error error;
    assert_ok(ecf_number_parse(spellings[_i].text, &value, &error), &error);
    assert_near(value, spellings[_i].value, 0);
}
END_TEST

static const struct {
    const char *text, *cause;
} refusals[] = {
    {"0,5", "decimal comma"},
    {",5", "decimal comma"},
    {"1,000,000", "thousands"},
    {"3 025 000", "thousands"},
    {"3.025.000", "thousands"},
    {"1_000", "thousands"},
    {"40 bar", "unit or other text, 'bar'"},
    {"150K", "'K'"},
    {"25%", "'%'"},
    {"1e", "single number"},
    {"1.5-3", "single number"},
    {"1/15", "single number"},
    {"0x10", "single number"},
    {"1 2", "single number"},
    {"", "not a number"},
    {".", "not a number"},
    {"e5", "not a number"},
    {"NaN", "not a finite"},
    {"-inf", "not a finite"},
    {"1e999", "range"},
    {"1e-999", "range"},
};

START_TEST(each_refusal_names_its_cause)
{
    double value = 7;
    ecf_error error;
    ck_assert_int_eq(ecf_number_parse(refusals[_i].text, &value, &error), ECF_INVALID);
    assert_contains(error.message, refusals[_i].cause);
    assert_near(value, 7, 0);
}
END_TEST

START_TEST(whole_numbers_are_exact_or_refused)
{
    int64_t value;
    ecf_error error;
    assert_ok(ecf_integer_parse("1e6", 0, INT64_MAX, &value, &error), &error);
    ck_assert_int_eq(value, 1000000);
    assert_ok(ecf_integer_parse("40.0", 0, 40, &value, &error), &error);
    ck_assert_int_eq(value, 40);
    static const char *const refused[][2] = {{"2.5", "whole"},
                                             {"10.000", "thousands"},
                                             {"-1", "least is 0"},
                                             {"9007199254740993", "too large"},
                                             {"1e30", "too large"}};
    for (size_t i = 0; i < ECF_COUNT(refused); i++) {
        ck_assert_int_eq(ecf_integer_parse(refused[i][0], 0, INT64_MAX, &value, &error),
                         ECF_INVALID);
        assert_contains(error.message, refused[i][1]);
    }
}
END_TEST

/* The digits are those of Python's repr. */
static const struct {
    double value;
    const char *text;
} printed[] = {
    {0.1, "0.1"},
    {0.1 + 0.2, "0.30000000000000004"},
    {1.0 / 3, "0.3333333333333333"},
    {100, "100"},
    {-1234.5, "-1234.5"},
    {1e-4, "0.0001"},
    {1.25e-5, "1.25e-05"},
    {1e15, "1000000000000000"},
    {1e16, "1e+16"},
    {0.0, "0"},
    {-0.0, "-0"},
    {5e-324, "5e-324"},
    {DBL_MAX, "1.7976931348623157e+308"},
    {NAN, "nan"},
    {-INFINITY, "-inf"},
};

START_TEST(numbers_print_shortly)
{
    const ecf_number_text number = ecf_number_format(printed[_i].value);
    ck_assert_str_eq(number.text, printed[_i].text);
}
END_TEST

START_TEST(any_double_survives_printing)
{
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_mt19937);
    int wrong = 0;
    for (int i = 0; i < 20000; i++) {
        uint64_t bits = (uint64_t)gsl_rng_get(random) << 32;
        bits |= gsl_rng_get(random);
        double value, back = NAN;
        memcpy(&value, &bits, sizeof value);
        value = i % 2 ? value : (double)(bits >> 11) * 0x1p-53 * pow(10, i % 46 / 2.0 - 6);
        const ecf_number_text number = ecf_number_format(value);
        const bool read = ecf_number_scan(number.text, &back);
        wrong += !isnan(value) && !(read && back == value && strtod(number.text, NULL) == value);
    }
    gsl_rng_free(random);
    ck_assert_int_eq(wrong, 0);
}
END_TEST

/* The locale is compiled here, so that the test does not depend on what is installed. */
START_TEST(a_locale_with_a_decimal_comma_changes_nothing)
{
    const char *const folder = scratch_folder();
    const char *const source =
        write_file(scratch_path("source"), "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\n"
                                           "grouping 3;3\nEND LC_NUMERIC\n");
    const char *const characters =
        write_file(scratch_path("characters"), "<code_set_name> ASCII\n<escape_char> /\nCHARMAP\n"
                                               "<U0000>..<U007F> /x00\nEND CHARMAP\n");
    run_program(
        ARGS("localedef", "-c", "-i", source, "-f", characters, text_of("%s/comma", folder)));
    setenv("LOCPATH", folder, 1);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    ck_assert_str_eq(text_of("%.1f", 1.5), "1,5");

    double value;
    const bool read = ecf_number_scan("1234.5", &value);
    const ecf_number_text number = ecf_number_format(1234.5);
    const ecf_status comma = ecf_number_parse("1,5", &value, NULL);
    setlocale(LC_NUMERIC, "C");
    ck_assert(read && value == 1234.5 && comma == ECF_INVALID);
    ck_assert_str_eq(number.text, "1234.5");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("number", &tests);
    tcase_add_loop_test(tests, each_spelling_has_its_value, 0, ECF_COUNT(spellings));
    tcase_add_loop_test(tests, each_refusal_names_its_cause, 0, ECF_COUNT(refusals));
    tcase_add_test(tests, whole_numbers_are_exact_or_refused);
    tcase_add_loop_test(tests, numbers_print_shortly, 0, ECF_COUNT(printed));
    tcase_add_test(tests, any_double_survives_printing);
    tcase_add_test(tests, a_locale_with_a_decimal_comma_changes_nothing);
    return suite;
}
