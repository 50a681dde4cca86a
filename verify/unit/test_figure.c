#include "reports/figure.h"
#include "reports/style.h"
#include "text/csv.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const double cells[] = {16, 24, 34}, errors[] = {1.0 / 3, 1e-5, 2.5e-9};

static ecf_figure *one_line(const char *label)
{
    ecf_figure *const figure = ecf_figure_create("f", 1);
    ecf_figure_panel(figure, &(ecf_panel_spec){.x = {.log = true}, .y = {.log = true}});
    ecf_figure_series(figure, &(ecf_series){.label = label, .count = 3, .x = cells, .y = errors});
    return figure;
}

/* Gives the text of the SVG file. */
static const char *draw(ecf_figure *figure)
{
    ecf_error error;
    assert_ok(ecf_figure_write(figure, scratch_path("my figures"), &error), &error);
    ecf_figure_free(figure);
    return read_file(scratch_path("my figures/f.svg"), NULL);
}

static int occurrences(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

START_TEST(the_data_round_trip)
{
    draw(one_line("ec"));
    ecf_csv_table table;
    ecf_error error;
    assert_ok(ecf_csv_load(scratch_path("my figures/f.csv"), 1, &table, &error), &error);
    ck_assert_uint_eq(table.rows, 3);
    for (size_t row = 0; row < 3; row++) {
        assert_near(ecf_csv_number_at(&table, row, "x"), cells[row], 0);
        assert_near(ecf_csv_number_at(&table, row, "y"), errors[row], 0);
        ck_assert_str_eq(ecf_csv_text_at(&table, row, "label"), "ec");
    }
    ecf_csv_free(&table);
}
END_TEST

START_TEST(the_script_and_the_data_alone_redraw_it)
{
    const char *const first = draw(one_line("ec")), *const elsewhere = scratch_folder();
    write_file(text_of("%s/f.gp", elsewhere), read_file(scratch_path("my figures/f.gp"), NULL));
    write_file(text_of("%s/f.csv", elsewhere), read_file(scratch_path("my figures/f.csv"), NULL));
    assert_exit(run_program_in(elsewhere, ARGS("gnuplot", "f.gp")), 0);
    ck_assert(strcmp(read_file(text_of("%s/f.svg", elsewhere), NULL), first) == 0);
    ck_assert(strncmp(read_file(text_of("%s/f.pdf", elsewhere), NULL), "%PDF", 4) == 0);
}
END_TEST

START_TEST(a_flux_has_its_colour_and_a_marker_on_each_point)
{
    const char *const svg = draw(one_line("ec-dg"));
    /* #0072B2 and the filled square, on three points and in the legend. */
    assert_contains(svg, "rgb(  0, 114, 178)");
    ck_assert_int_eq(occurrences(svg, "href='#gpPt4' transform='translate"), 4);
}
END_TEST

START_TEST(no_two_fluxes_look_alike)
{
    const char *const names[] = {"ec",   "ec-dg", "ranocha", "aec0",   "aec1",
                                 "aec2", "keep",  "keep1",   "keep-pe"};
    for (size_t i = 0; i < ECF_COUNT(names); i++) {
        const ecf_style *const style = ecf_flux_style(names[i]);
        for (size_t j = 0; j < i; j++) {
            ck_assert_str_ne(style->colour, ecf_flux_style(names[j])->colour);
            ck_assert_int_ne(style->point, ecf_flux_style(names[j])->point);
        }
        for (size_t j = 0; j < 16; j++)
            ck_assert_str_ne(style->colour, ecf_spare_style(j)->colour);
    }
}
END_TEST

static const struct {
    const char *given, *in_svg;
} texts[] = {
    {"`echo a`", ">`echo a`<"},     {"@data #1 $1", ">@data #1 $1<"},
    {"a_b^c{d}", ">a_b^c{d}<"},     {"''it's\"1\"", ">''it's\"1\"<"},
    {"50%s \\n\\", ">50%s \\n\\<"}, {"two\nlines, ρ", ">two lines, ρ<"},
    {"<b&c", ">&lt;b&amp;c<"},      {"caf\xe9", ">caf?<"},
};

START_TEST(text_stays_text_wherever_it_goes)
{
    const char *const text = texts[_i].given;
    ecf_figure *const figure = ecf_figure_create("f", 1);
    const ecf_axis x = {.label = text, .tick_count = 1, .tick_names = &text};
    ecf_figure_panel(figure, &(ecf_panel_spec){.title = text, .x = x, .y = {.label = text}});
    ecf_figure_series(figure, &(ecf_series){.label = text, .count = 3, .y = cells});
    ecf_figure_label(figure, 1, 20, text);
    /* The five above, the legend, and the name that the SVG file gives to the series. */
    ck_assert_int_eq(occurrences(draw(figure), texts[_i].in_svg), 7);
}
END_TEST

static const struct {
    double y[3];
    size_t count;
    bool empty;
} awkward[] = {
    {{0}, 0, true},
    {{NAN, INFINITY, -INFINITY}, 3, true},
    {{0, -1, 0}, 3, true},
    {{2}, 1, false},
    {{2, 2, 2 + 4e-16}, 3, false},
    {{1e-300, 1e-99, 1e99}, 3, false},
    {{1, 1.01, 1.02}, 3, false},
};

START_TEST(awkward_data_are_still_drawn)
{
    ecf_figure *const figure = ecf_figure_create("f", 1);
    ecf_figure_panel(figure, &(ecf_panel_spec){.y = {.log = true}});
    ecf_figure_series(figure, &(ecf_series){.count = awkward[_i].count, .y = awkward[_i].y});
    ck_assert_int_eq(occurrences(draw(figure), "no values to draw"), awkward[_i].empty);
}
END_TEST

START_TEST(the_ticks_of_a_narrow_range_differ)
{
    ecf_figure *const figure = ecf_figure_create("f", 1);
    ecf_figure_panel(figure, &(ecf_panel_spec){.y = {.log = _i}});
    ecf_figure_series(figure, &(ecf_series){.count = 2, .y = (double[]){11.43921, 11.43926}});
    const char *const svg = draw(figure);
    assert_contains(svg, ">11.43922<");
    assert_contains(svg, ">11.43925<");
}
END_TEST

START_TEST(a_heat_map_is_inside_its_svg_file)
{
    ecf_figure *const figure = one_line("ec");
    ecf_figure_panel(figure, &(ecf_panel_spec){0});
    const double values[] = {1, 2, 3, 4, 5, 6};
    ecf_figure_heat_map(figure,
                        &(ecf_heat_map){.nx = 3, .ny = 2, .spacing = {1, 1}, .values = values});
    assert_contains(draw(figure), "data:image/png;base64");
}
END_TEST

static const struct {
    const char *script, *message;
} bad_gnuplots[] = {
    {NULL, "gnuplot-nox"},
    {"#!/bin/sh\necho half > f.svg\necho 'unknown terminal' >&2\nexit 1\n", "unknown terminal"},
    {"#!/bin/sh\nexit 0\n", "without writing"},
};

START_TEST(without_gnuplot_the_data_stay_and_no_old_picture)
{
    draw(one_line("ec"));
    const char *const stand_in = scratch_path("gnuplot");
    if (bad_gnuplots[_i].script)
        chmod(write_file(stand_in, bad_gnuplots[_i].script), S_IRWXU);
    setenv("ECFLUX_GNUPLOT", stand_in, 1);
    ecf_figure *const figure = one_line("keep");
    ecf_error error;
    ck_assert_int_eq(ecf_figure_write(figure, scratch_path("my figures"), &error), ECF_IO);
    unsetenv("ECFLUX_GNUPLOT");
    ecf_figure_free(figure);
    assert_contains(error.message, bad_gnuplots[_i].message);
    assert_contains(read_file(scratch_path("my figures/f.csv"), NULL), "keep");
    ck_assert(file_exists(scratch_path("my figures/f.gp")));
    ck_assert(!file_exists(scratch_path("my figures/f.svg")));
    ck_assert(!file_exists(scratch_path("my figures/f.pdf")));
}
END_TEST

START_TEST(a_name_stays_inside_the_folder)
{
    ecf_figure *const figure = ecf_figure_create("../a b'c", 1);
    ck_assert_str_eq(ecf_figure_name(figure), "..-a-b-c");
    ecf_figure_free(figure);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("figure", &tests);
    tcase_add_test(tests, the_data_round_trip);
    tcase_add_test(tests, the_script_and_the_data_alone_redraw_it);
    tcase_add_test(tests, a_flux_has_its_colour_and_a_marker_on_each_point);
    tcase_add_test(tests, no_two_fluxes_look_alike);
    tcase_add_loop_test(tests, text_stays_text_wherever_it_goes, 0, ECF_COUNT(texts));
    tcase_add_loop_test(tests, awkward_data_are_still_drawn, 0, ECF_COUNT(awkward));
    tcase_add_loop_test(tests, the_ticks_of_a_narrow_range_differ, 0, 2);
    tcase_add_test(tests, a_heat_map_is_inside_its_svg_file);
    tcase_add_loop_test(tests, without_gnuplot_the_data_stay_and_no_old_picture, 0,
                        ECF_COUNT(bad_gnuplots));
    tcase_add_test(tests, a_name_stays_inside_the_folder);
    return suite;
}
