/* Text as named columns of numbers, with nothing known of what they hold. */
#include "text/table/table.h"
#include "text/text.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>

enum {
    NODES = 20000 /* more than the rows that choose the separator */
};

static const ecf_table_spec spec = {.max_bytes = 1 << 22, .max_rows = 2 * (size_t)NODES};

static const struct {
    const char *text;
    double value; /* NaN if it is no number */
} cells[] = {
    {"4.8\\times10^{-3}", 4.8e-3},
    {"$4{,}8 \\cdot 10^3$", 4.8e3},
    {"4.8*10^-3", 4.8e-3},
    {"4.8\u00d710\u00b9\u00b2", 4.8e12},
    {"4.8(-3)", 4.8e-3},
    {"1\\,024", 1024},
    {"\\textcolor{red}{12}", 12},
    {"$32\\times 8$", 16},
    {"40x10", 20},
    {"32\u00b3", 32},
    {"\\frac{1}{16}", 0.0625},
    {"2.5\\%", 0.025},
    {"\\frac{3}{16}", NAN},
    {"1.5$^{4}$", NAN},
    {"96*", NAN},
    {"~~96~~", NAN},
    {"4.8 (-0.3)", NAN},
    {"4.8(3)", NAN},
    {"2^{5}", NAN},
    {"1.5 2e-3", NAN},
    {"\\sqrt{2}", NAN},
};

START_TEST(markup_gives_the_number_or_none)
{
    const ecf_cell cell = ecf_cell_read(cells[_i].text);
    ck_assert_int_eq(cell.kind, isnan(cells[_i].value) ? ECF_CELL_TEXT : ECF_CELL_NUMBER);
    if (cell.kind == ECF_CELL_NUMBER)
        assert_near(cell.value, cells[_i].value, 1e-15 * cells[_i].value);
}
END_TEST

static const char *write_field(const char *last_line)
{
    ecf_text_builder builder;
    ck_assert(ecf_text_begin(&builder));
    fputs("A field\n# x rho\n", builder.stream);
    for (int i = 0; i < NODES; i++)
        fprintf(builder.stream, "%.17g %.17g\n", i / 7.0, -1 / (i + 3.0));
    fputs(last_line, builder.stream);
    char *const text = ecf_text_finish(&builder);
    const char *const path = write_file(scratch_path("field.dat"), text);
    free(text);
    return path;
}

START_TEST(a_long_file_gives_every_value_exactly)
{
    static ecf_table table;
    static double values[NODES];
    ecf_error error;
    size_t column;
    assert_ok(ecf_table_read(write_field(""), &spec, &table, &error), &error);
    ck_assert_uint_eq(table.count, NODES);
    assert_ok(ecf_table_find(&table, "RHO", &column, &error), &error);
    assert_ok(ecf_table_numbers(&table, column, values, &error), &error);
    int wrong = 0;
    for (int i = 0; i < NODES; i++)
        wrong += values[i] != -1 / (i + 3.0);
    ck_assert_int_eq(wrong, 0);
    ecf_table_free(&table);
}
END_TEST

START_TEST(a_damaged_last_row_is_named)
{
    static const char *const endings[] = {"l.5 2.5\n", "mean 2.5\n", "1 2 3\n"};
    static ecf_table table;
    ecf_error error;
    for (size_t i = 0; i < ECF_COUNT(endings); i++) {
        ck_assert_int_eq(ecf_table_read(write_field(endings[i]), &spec, &table, &error),
                         ECF_INVALID);
        assert_contains(error.message, "line ");
        ecf_table_free(&table);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("table", &tests);
    tcase_add_loop_test(tests, markup_gives_the_number_or_none, 0, ECF_COUNT(cells));
    tcase_add_test(tests, a_long_file_gives_every_value_exactly);
    tcase_add_test(tests, a_damaged_last_row_is_named);
    return suite;
}
