/* A table that fails never passes for being damaged.
 *
 * Each table would pass without its finest row, or without one column. The damage adds no digit,
 * and removes or comments out no row, since the result could then be a sound table that passes. */
#include "verify/order/study.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <gsl/gsl_rng.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROWS = 5, /* the header, and four grids */
    COLUMNS = 3,
    CELL = 96,
    TRIALS = 500
};

typedef struct {
    const char *before, *row_start, *separator, *row_end, *after;
    bool has_header, has_grids;
} layout;

static const layout layouts[] = {
    {"", "", ",", "\n", "", true, true},
    {"", "", ",", "\n", "", false, true},
    {"A study\n", "", ";", "\n", "fitted order 4\n", true, true},
    {"", "", "\t", "\n", "", true, true},
    {"", " ", "  ", "\n", "", true, true},
    {"", "", " ", "\n", "", false, true},
    {"", "| ", " | ", " |\n", "", true, true},
    {"\\begin{tabular}{ccc}\n", "", " & ", " \\\\ \\hline\n", "\\end{tabular}\n", true, true},
    {"l2\n", "", "  ", "\n", "\nmean 4.00\n", true, false},
    {"", "", ",", "\n", "", true, false},
};

typedef struct {
    char cells[ROWS][COLUMNS][CELL];
    const char *separators[ROWS], *ends[ROWS], *lines_above[ROWS];
} draft;

#define PICK(rng, array) ((array)[gsl_rng_uniform_int(rng, ECF_COUNT(array))])

/* Of order 4, but for the finest grid or one column, where the errors stall. */
static draft failing_table(const layout *form, bool stalls, gsl_rng *rng)
{
    static const char *const headings[] = {"L2", "Linf", "rho", "a", "error"};
    const bool row_fails = gsl_rng_uniform_int(rng, 2), spacing = gsl_rng_uniform_int(rng, 2);
    const bool reversed = form->has_grids && gsl_rng_uniform_int(rng, 2);
    const size_t bad_column = 1 + gsl_rng_uniform_int(rng, COLUMNS - 1);
    draft d = {0};
    for (int row = 0; row < ROWS; row++) {
        const int level = reversed ? ROWS - 1 - row : row - 1;
        for (size_t column = 0; column < COLUMNS; column++) {
            const int reached = row_fails              ? (level < 3 ? level : 2)
                                : column == bad_column ? 0
                                                       : level;
            char *const cell = d.cells[row][column];
            if (row == 0)
                snprintf(cell, CELL, "%s", column ? PICK(rng, headings) : spacing ? "h" : "N");
            else if (column == 0)
                snprintf(cell, CELL, "%g", spacing ? ldexp(0.2, -level) : ldexp(12, level));
            else
                snprintf(cell, CELL, "%.3e",
                         ldexp(0.3 - 0.001 * level, -4 * (stalls ? reached : level)));
        }
        d.separators[row] = form->separator;
        d.ends[row] = form->row_end;
        d.lines_above[row] = "";
    }
    return d;
}

static void damage_cell(char cell[CELL], gsl_rng *rng)
{
    static const char *const junk[] = {"",     "-",    "#REF!", "#N/A",    "#NAME?",
                                       "####", "****", "NaN",   "crashed", "fine",
                                       "?",    "n/a",  "x y",   "Err:502"};
    static const char *const wraps[][2] = {
        {"**", "**"}, {"$", "$"}, {"\\textbf{", "}"}, {"\\mark{", "}"}, {"~~", "~~"},
        {"(", ")"},   {"", "*"},  {"\"", "\""},       {"\"", ""},       {"N=", ""},
        {"", " m"},   {"<", ""},  {"<u>", "</u>"},    {"", "\u2020"},   {"\u2248", ""},
        {"'", ""},    {"", ":"},  {"> ", ""}};
    char old[CELL / 2];
    snprintf(old, sizeof old, "%.*s", (int)sizeof old - 1, cell);
    const char *const *const wrap = PICK(rng, wraps);
    const int at = (int)gsl_rng_uniform_int(rng, strlen(old) + 1);
    const char typo = "Ol_ ,;|&:x"[gsl_rng_uniform_int(rng, 10)];
    switch (gsl_rng_uniform_int(rng, 3)) {
    case 0:
        snprintf(cell, CELL, "%s", PICK(rng, junk));
        break;
    case 1:
        snprintf(cell, CELL, "%s%s%s", wrap[0], old, wrap[1]);
        break;
    default:
        snprintf(cell, CELL, "%.*s%c%s", at, old, typo, old + at);
    }
}

static void damage(draft *d, bool has_header, gsl_rng *rng)
{
    static const char *const separators[] = {",", ";", " ", "\t", " | ", " & ", ": ", ",,"};
    static const char *const lines[] = {"\n", "-----\n", "restarted\n", "# again\n", "N,L2,Linf\n"};
    const size_t row = gsl_rng_uniform_int(rng, ROWS - !has_header) + !has_header;
    switch (gsl_rng_uniform_int(rng, 8)) {
    case 0:
        d->separators[row] = PICK(rng, separators);
        break;
    case 1:
        d->lines_above[row] = PICK(rng, lines);
        break;
    case 2:
        d->ends[row] = row > 0 ? d->separators[row] : d->ends[row];
        break;
    default:
        damage_cell(d->cells[row][gsl_rng_uniform_int(rng, COLUMNS)], rng);
    }
}

static bool passes(const layout *form, const draft *d, const char *path)
{
    remove(path); /* some file systems wait for the disk when a file is truncated */
    FILE *const file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    fputs(form->before, file);
    for (size_t row = !form->has_header; row < ROWS; row++) {
        fprintf(file, "%s%s", d->lines_above[row], form->row_start);
        for (size_t column = !form->has_grids; column < COLUMNS; column++)
            fprintf(file, "%s%s", d->cells[row][column],
                    column + 1 < COLUMNS ? d->separators[row] : d->ends[row]);
    }
    fputs(form->after, file);
    fclose(file);

    ecf_order_study *study;
    if (ecf_order_study_create(path, &(ecf_column_choice){.ratio = form->has_grids ? 0 : 2},
                               &(ecf_convergence_spec){.expected = 4}, &study, NULL) != ECF_OK)
        return false;
    const bool pass = study->deciding->result.verdict == ECF_ORDER_PASS;
    ecf_order_study_free(study);
    return pass;
}

START_TEST(damage_never_turns_a_failure_into_a_pass)
{
    const layout *const form = &layouts[_i];
    const char *const path = scratch_path("t.txt");
    gsl_rng *const rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, 1 + (unsigned long)_i);
    for (int trial = 0; trial < 20; trial++) {
        const draft sound = failing_table(form, false, rng);
        ck_assert_msg(passes(form, &sound, path), "this must pass:\n%s", read_file(path, NULL));
    }
    for (int trial = 0; trial < TRIALS; trial++) {
        draft d = failing_table(form, true, rng);
        for (int count = 0; count <= trial % 2; count++)
            damage(&d, form->has_header, rng);
        if (passes(form, &d, path))
            ck_abort_msg("this passes:\n%s", read_file(path, NULL));
    }
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("order_damage", &tests);
    tcase_add_loop_test(tests, damage_never_turns_a_failure_into_a_pass, 0, ECF_COUNT(layouts));
    return suite;
}
