#include "verify/order/command.h"

#include "base/format.h"
#include "verify/order/options.h"
#include "verify/order/output.h"

static ecf_status create_study(const ecf_arguments *arguments, ecf_order_study **study,
                               ecf_error *error)
{
    ecf_convergence_spec spec;
    ecf_option_list errors;
    int64_t dims = 0;
    double ratio = 0;
    ECF_TRY(ecf_order_read_spec(arguments, &spec, error));
    ECF_TRY(ecf_option_split(arguments, "errors", &errors, error));
    ECF_TRY(ecf_option_integer(arguments, "dims", 1, 3, &dims, error));
    ECF_TRY(ecf_option_number(arguments, "ratio", &ratio, error));
    if (ecf_option_text(arguments, "ratio") && !(ratio > 1))
        return ECF_FAIL(error, ECF_INVALID,
                        "--ratio must be more than 1: it is 2 where each grid halves the spacing");
    const ecf_column_choice choice = {.cells = ecf_option_text(arguments, "cells"),
                                      .spacing = ecf_option_text(arguments, "spacing"),
                                      .errors = errors.items,
                                      .error_count = errors.count,
                                      .dims = (int)dims,
                                      .ratio = ratio};
    if (choice.cells && choice.spacing)
        return ECF_FAIL(error, ECF_INVALID, "give --cells or --spacing, not both");
    return ecf_order_study_create(arguments->operands[0], &choice, &spec, study, error);
}

static void note_readings(const ecf_arguments *arguments, const ecf_order_study *study)
{
    const ecf_table *const table = &study->table;
    const ecf_table_grids *const grids = &study->grids;
    const bool counts = grids->measure == ECF_MEASURE_CELLS;
    const int dims = ecf_option_text(arguments, "dims") ? 0 : ecf_order_study_likely_dims(study);
    ecf_string notes[4];
    size_t count = 0;
    if (grids->inferred)
        notes[count++] = ecf_format(
            "'%s' is read as %s; if it holds %s, give --%s %zu", table->columns[grids->column].name,
            counts ? "cell counts" : "spacings", counts ? "spacings" : "cell counts",
            counts ? "spacing" : "cells", grids->column + 1);
    if (dims)
        notes[count++] = ecf_format("'%s' is read as cells along one direction; if it counts all "
                                    "the cells of a %d-D grid, give --dims %d",
                                    table->columns[grids->column].name, dims, dims);
    if (table->first_commented)
        notes[count++] = ecf_format("the numbers on line %d are a comment, and are not judged",
                                    table->first_commented);
    if (table->first_footer)
        notes[count++] =
            ecf_format("the text from line %d on is not part of the table", table->first_footer);
    for (size_t i = 0; i < count; i++)
        ecf_command_note(arguments, notes[i].text);
}

static int report(const ecf_arguments *arguments, const ecf_order_study *study)
{
    note_readings(arguments, study);
    if (!arguments->json)
        ecf_order_study_print(study);
    return ecf_order_report(arguments, arguments->json ? ecf_order_study_json(study) : NULL,
                            ecf_option_text(arguments, "no-plot") ? NULL
                                                                  : ecf_order_study_figure(study),
                            study->deciding->result.verdict == ECF_ORDER_PASS);
}

static int run(const ecf_arguments *arguments)
{
    ecf_error error;
    ecf_order_study *study = NULL;
    const ecf_status status = create_study(arguments, &study, &error);
    const int exit_status =
        status == ECF_OK ? report(arguments, study) : ecf_command_exit(arguments, status, &error);
    ecf_order_study_free(study);
    return exit_status;
}

static const ecf_option options[] = {
    {"cells", "COLUMN", "The column of cell counts, by its heading or its number from 1."},
    {"spacing", "COLUMN", "The column of spacings or time steps, in place of cell counts."},
    {"dims", "1|2|3", "The counts are totals over this many directions."},
    {"ratio", "R",
     "For a table without grids: each row, or level, is R times finer than the last."},
    {"errors", "COLUMN,...", "The columns to judge. Default: all that may hold errors."},
    ECF_ORDER_OPTIONS,
    {0},
};

int ecf_order_command(int argc, char **argv)
{
    static const ecf_command command = {
        .name = "ecflux-verify order",
        .operands = "FILE",
        .summary = "Find the order of convergence in a table of errors from any solver.",
        .description =
            "FILE, or - for standard input, has a row for each grid: a cell count or a spacing, "
            "and one or more errors. Commas, semicolons, tabs or spaces separate them, or it is a "
            "table of Markdown or LaTeX.\n"
            "It gives the order of each pair of grids, the fitted order and a plot. A stalled "
            "error, a round-off floor, a zero, a NaN or too few grids fail.",
        .examples = "ecflux-verify order errors.csv --expect 4\n"
                    "ecflux-verify order study.dat --spacing dx --errors L2,Linf --json\n"
                    "# Counts of all the cells of a 3-D grid\n"
                    "ecflux-verify order study.dat --cells 1 --dims 3 --expect 2\n"
                    "# Errors alone, as Trixi.jl prints them\n"
                    "ecflux-verify order trixi.txt --ratio 2 --expect 4\n",
        .min_operands = 1,
        .max_operands = 1,
        .options = options,
        .run = run,
    };
    return ecf_command_main(&command, argc, argv);
}
