#include "verify/order/output.h"

#include "base/format.h"
#include "text/json.h"
#include "verify/convergence_plot.h"

#include <math.h>
#include <string.h>

enum {
    MOST_DRAWN = 8 /* more curves cannot be told apart, and gnuplot reads all the data for each */
};

static const char *measure_of(const ecf_order_study *study)
{
    static const char *const names[] = {"cells", "spacing", "refinement"};
    return names[study->grids.measure];
}

static bool is_left_out(const ecf_order_study *study, size_t column)
{
    return !ecf_table_grids_are_in(&study->table, &study->grids, column) &&
           !study->is_error[column];
}

/* ---- Text ------------------------------------------------------------------------------------ */

static void print_series(const ecf_order_study *study, const ecf_order_series *series)
{
    printf("\n%s\n  %12s  %12s  %6s\n", series->name, measure_of(study), "error", "order");
    for (size_t i = 0; i < study->table.count; i++) {
        const ecf_grid_error *const grid = &series->grids[i];
        printf("  %12.8g  %12.4e", study->sizes[i], grid->error);
        if (grid->use != ECF_GRID_USABLE)
            printf("  %s, not fitted", ecf_grid_use_name(grid->use));
        else if (!isnan(grid->order))
            printf("  %6.2f", grid->order);
        putchar('\n');
    }
    if (!isnan(series->result.fitted_order))
        printf("  %26s  %6.2f\n", "fitted", series->result.fitted_order);
    printf("  %s: %s\n", ecf_order_verdict_name(series->result.verdict), series->result.reason);
}

void ecf_order_study_print(const ecf_order_study *study)
{
    const ecf_table *const table = &study->table;
    const ecf_table_grids *const grids = &study->grids;
    const char *const name =
        grids->column < table->width ? table->columns[grids->column].name : "the rows";
    if (grids->measure == ECF_MEASURE_REFINEMENT)
        printf("grids: %s, each %g times finer than the last\n", name, grids->ratio);
    else
        printf("grids: %s, read as %s\n", name,
               grids->measure == ECF_MEASURE_CELLS ? "cell counts" : "spacings");
    size_t left_out = 0;
    for (size_t column = 0; column < table->width; column++)
        if (is_left_out(study, column))
            printf("%s%s", left_out++ ? ", " : "not judged: ", table->columns[column].name);
    if (left_out)
        putchar('\n');
    for (size_t i = 0; i < study->series_count; i++)
        print_series(study, &study->series[i]);
    if (study->deciding->result.verdict == ECF_ORDER_PASS)
        puts("\nPASS");
    else
        printf("\nFAIL: %s: %s\n", study->deciding->name, study->deciding->result.reason);
}

/* ---- JSON ------------------------------------------------------------------------------------ */

static void set_result(json_t *object, const ecf_order_study *study, const ecf_order_series *series)
{
    json_t *const pairs = json_array(), *const grids = json_array();
    for (size_t i = 0; i < study->table.count; i++) {
        const ecf_grid_error *const grid = &series->grids[i];
        json_array_append_new(grids, json_pack("{sf so ss}", "size", study->sizes[i], "error",
                                               ecf_json_number(grid->error), "use",
                                               ecf_grid_use_name(grid->use)));
        if (i > 0)
            json_array_append_new(pairs, json_pack("{sf sf so}", "coarse", study->sizes[i - 1],
                                                   "fine", study->sizes[i], "order",
                                                   ecf_json_number(grid->order)));
    }
    ecf_json_set_text(object, "column", series->name);
    ecf_json_set_text(object, "verdict", ecf_order_verdict_name(series->result.verdict));
    ecf_json_set_text(object, "reason", series->result.reason);
    ecf_json_set_number(object, "order", series->result.order);
    ecf_json_set_number(object, "fitted_order", series->result.fitted_order);
    json_object_set_new(object, "pairs", pairs);
    json_object_set_new(object, "grids", grids);
}

json_t *ecf_order_study_json(const ecf_order_study *study)
{
    json_t *const object = ecf_json_document("ecflux-order", 1);
    set_result(object, study, study->deciding);
    ecf_json_set_number(object, "expected", study->spec.expected > 0 ? study->spec.expected : NAN);
    ecf_json_set_number(object, "tolerance", study->deciding->result.tolerance);
    ecf_json_set_number(object, "floor", study->deciding->result.floor);
    ecf_json_set_text(object, "measure", measure_of(study));

    json_t *const columns = json_array(), *const left_out = json_array();
    for (size_t i = 0; i < study->series_count; i++) {
        json_t *const column = json_object();
        set_result(column, study, &study->series[i]);
        json_array_append_new(columns, column);
    }
    for (size_t column = 0; column < study->table.width; column++)
        if (is_left_out(study, column))
            json_array_append_new(left_out, ecf_json_text(study->table.columns[column].name));
    json_object_set_new(object, "columns", columns);
    json_object_set_new(object, "not_judged", left_out);
    return object;
}

/* ---- The figure ------------------------------------------------------------------------------ */

/* The deciding column, then those that fail, then the rest. */
static void choose_drawn(const ecf_order_study *study, bool chosen[ECF_TABLE_MAX_COLUMNS])
{
    chosen[study->deciding - study->series] = true;
    for (size_t round = 0, count = 1; round < 2; round++)
        for (size_t i = 0; i < study->series_count && count < MOST_DRAWN; i++)
            if (!chosen[i] && (round > 0 || study->series[i].result.verdict != ECF_ORDER_PASS)) {
                chosen[i] = true;
                count++;
            }
}

/* "order-" and the table's own name, so that the figure's CSV file cannot replace the table. */
static ecf_string figure_name(const char *table)
{
    const char *const path = strcmp(table, "-") == 0 ? "stdin" : table;
    const char *const base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *const dot = strrchr(base, '.');
    const size_t length = dot ? (size_t)(dot - base) : strlen(base);
    return ecf_format("order-%.*s", length < 120 ? (int)length : 120, base);
}

ecf_figure *ecf_order_study_figure(const ecf_order_study *study)
{
    bool chosen[ECF_TABLE_MAX_COLUMNS] = {false};
    choose_drawn(study, chosen);
    const double order =
        study->spec.expected > 0 ? study->spec.expected : study->deciding->result.order;
    ecf_error_curve curves[MOST_DRAWN];
    ecf_string labels[MOST_DRAWN];
    double errors[MOST_DRAWN][ECF_ORDER_MAX_ROWS];
    size_t count = 0;
    for (const ecf_order_series *s = study->series; s < study->series + study->series_count; s++) {
        if (!chosen[s - study->series])
            continue;
        for (size_t i = 0; i < study->table.count; i++)
            errors[count][i] = s->grids[i].error;
        labels[count] = ecf_format("%s (%s)", s->name, ecf_order_verdict_name(s->result.verdict));
        curves[count] = (ecf_error_curve){.label = labels[count].text,
                                          .count = study->table.count,
                                          .sizes = study->sizes,
                                          .errors = errors[count],
                                          .order = s == study->deciding ? order : 0};
        count++;
    }
    const ecf_table_grids *const grids = &study->grids;
    const char *const heading =
        grids->measure == ECF_MEASURE_REFINEMENT ? "" : study->table.columns[grids->column].heading;
    const ecf_string title = ecf_format("%d of %zu columns, with those that fail chosen first",
                                        MOST_DRAWN, study->series_count);
    const ecf_convergence_panel panel = {
        .title = study->series_count > MOST_DRAWN ? title.text : NULL,
        .x_label = *heading ? heading : measure_of(study),
        .y_label = "Error",
        .spacing_power = grids->measure == ECF_MEASURE_SPACING ? 1 : -1.0 / grids->dims,
        .floor = study->spec.floor};
    ecf_figure *const figure = ecf_figure_create(figure_name(study->table.path).text, 1);
    ecf_plot_convergence(figure, &panel, curves, count);
    return figure;
}
