#include "reports/page.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>

static const char *save(ecf_page *page, ecf_status expected)
{
    ecf_error error;
    ck_assert_int_eq(ecf_page_save(page, "index.html", &error), expected);
    ecf_page_free(page);
    return read_file(scratch_path("out/index.html"), NULL);
}

static ecf_page *page_with_figure(void)
{
    ecf_page *const page = ecf_page_create(scratch_path("out"), "Title", NULL);
    ecf_figure *const figure = ecf_figure_create("f", 1);
    ecf_figure_series(figure, &(ecf_series){.count = 2, .y = (const double[]){1, 2}});
    ecf_page_figure(page, figure, "ecflux run vortex", "Caption %d.", 7);
    return page;
}

START_TEST(text_stays_text_wherever_it_goes)
{
    const char *const text = "<u>\"&\xff";
    ecf_page *const page = ecf_page_create(scratch_path("out"), text, text);
    ecf_page_verdict(page, ECF_TONE_BAD, text, "%s", text);
    for (int i = 0; i < 3; i++)
        ecf_page_section(page, text);
    ecf_page_subsection(page, text);
    ecf_page_paragraph(page, "%s", text);
    ecf_page_fold(page, text);
    ecf_page_code(page, text);
    ecf_page_end_fold(page);
    ecf_page_table(page, text, text);
    ecf_page_cell(page, "%s", text);
    ecf_page_cell_code(page, text);
    ecf_page_cell_badge(page, ECF_TONE_GOOD, text);
    ecf_page_cell_flux(page, text);
    json_t *const facts = json_pack("{s:{s:[s]}}", "<u>", "<u>", "<u>");
    ecf_page_facts(page, facts);
    json_decref(facts);
    ecf_page_figure(page, ecf_figure_create(text, 1), text, "%s", text);
    const char *const html = save(page, ECF_OK);
    assert_contains(html, "<h1>&lt;u&gt;&quot;&amp;?</h1>");
    ck_assert(!strstr(html, "<u>"));
}
END_TEST

START_TEST(cells_fill_rows)
{
    ecf_page *const page = ecf_page_create(scratch_path("out"), "Title", NULL);
    ecf_page_table(page, NULL, "Name|>Value");
    ecf_page_cell(page, "a");
    ecf_page_cell_number(page, 2, 2);
    ecf_page_cell(page, "b");
    assert_contains(save(page, ECF_OK), "<tr><td>a</td><td class=\"number\">2.0</td></tr>\n"
                                        "<tr><td>b</td></tr></tbody></table>");
}
END_TEST

START_TEST(the_page_loads_nothing)
{
    const char *const html = save(page_with_figure(), ECF_OK);
    assert_contains(html, "Caption 7.");
    assert_contains(html, "<pre>ecflux run vortex</pre>");
    const char *const source = strstr(html, " src=");
    ck_assert(source && strncmp(source, " src=\"data:image/svg+xml,", 25) == 0);
    ck_assert(!strstr(source + 1, " src=") && !strstr(html, "<link") && !strstr(html, "<script"));
    ck_assert(file_exists(scratch_path("out/figures/f.pdf")));
}
END_TEST

START_TEST(without_gnuplot_the_page_says_why)
{
    setenv("ECFLUX_GNUPLOT", scratch_path("none"), 1);
    const char *const html = save(page_with_figure(), ECF_IO);
    unsetenv("ECFLUX_GNUPLOT");
    assert_contains(html, "Install gnuplot");
    assert_contains(html, "figures/f.csv");
}
END_TEST

START_TEST(numbers_read_as_in_print)
{
    ck_assert_str_eq(ecf_pretty(-1.26e-15, 2).text, "−1.3\u00a0×\u00a010⁻¹⁵");
    ck_assert_str_eq(ecf_pretty(9.99e-4, 2).text, "0.0010");
    ck_assert_str_eq(ecf_pretty(9.996, 3).text, "10.0");
    ck_assert_str_eq(ecf_pretty(57308.2, 3).text, "57308");
    ck_assert_str_eq(ecf_pretty(0, 3).text, "0");
    ck_assert_str_eq(ecf_pretty(NAN, 3).text, "–");
    ck_assert_str_eq(ecf_pretty(-INFINITY, 3).text, "−∞");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("page", &tests);
    tcase_add_test(tests, text_stays_text_wherever_it_goes);
    tcase_add_test(tests, cells_fill_rows);
    tcase_add_test(tests, the_page_loads_nothing);
    tcase_add_test(tests, without_gnuplot_the_page_says_why);
    tcase_add_test(tests, numbers_read_as_in_print);
    return suite;
}
