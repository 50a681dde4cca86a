#include "verify/fields/output.h"

#include "text/json.h"
#include "verify/convergence_plot.h"

#include <math.h>

static ecf_string grid_name(const ecf_field_study *study, const ecf_field_result *result)
{
    ecf_string name = {""};
    if (!result->mesh.cells[0])
        name = ecf_format("%zu %s", result->points, result->mesh.on_cells ? "cells" : "points");
    for (int d = 0; result->mesh.cells[0] && d < study->against.flow->dims; d++)
        ecf_append(&name, "%s%zu", d ? "x" : "", result->mesh.cells[d]);
    return name;
}

/* ---- The terminal ---------------------------------------------------------------------------- */

static void print_errors(const ecf_field_study *study)
{
    printf("\nerror of the state (rho, velocity and p, made dimensionless)\n%14s", "grid");
    for (int norm = 0; norm < ECF_NORMS; norm++)
        printf("%12s  order", ecf_norm_names[norm]);
    for (size_t i = 0; i < study->count; i++) {
        printf("\n%14s", grid_name(study, &study->results[i]).text);
        for (int norm = 0; norm < ECF_NORMS; norm++) {
            printf("%12.4e", study->results[i].errors[ECF_ERROR_OF_STATE][norm]);
            if (isnan(study->orders[norm][i]))
                printf("%7s", "-");
            else
                printf("%7.2f", study->orders[norm][i]);
        }
        printf("  %s", study->results[i].path);
    }
    const ecf_field_result *const finest = &study->results[study->count - 1];
    printf("\n\non the finest grid, in SI units\n");
    for (int k = ECF_ERROR_OF_RHO; k < ECF_ERROR_KINDS; k++)
        printf("%14s%12.4e%19.4e%19.4e\n", ecf_error_kind_names[k], finest->errors[k][ECF_L1],
               finest->errors[k][ECF_L2], finest->errors[k][ECF_LINF]);
    printf("%14s ", "worst at");
    for (int d = 0; d < study->against.flow->dims; d++)
        printf("%s %c = %.6g", d ? "," : "", 'x' + d, finest->worst_at[d]);
    putchar('\n');
}

void ecf_field_study_print(const ecf_field_study *study)
{
    printf("%s in %s (%s)%s, as %s\n", study->against.flow->definition->name,
           study->against.gas->fluid, study->against.gas->eos,
           study->against.has_time ? ecf_format(" at %.10g s", study->against.time).text
                                   : ", which is steady",
           study->against.averages ? "cell averages" : "point values");
    printf("quadrature: %s\n",
           ecf_mesh_describe(&study->results[study->count - 1].mesh, study->against.averages).text);
    if (study->rounding > 0)
        printf("the values have %s, and the round-off floor is %.2g\n",
               ecf_field_study_precision(study).text, study->convergence->floor);
    if (ecf_field_case_has_errors(&study->against))
        print_errors(study);
    printf("\nrelative change since the start%s%s\n%14s",
           study->results->mesh.has_faces ? ", net of what the faces gave" : "",
           study->max_change > 0 ? "" : " (not judged without --max-change)", "grid");
    for (int k = 0; k < ECF_TOTALS; k++)
        if (ecf_field_study_shows(study, k))
            printf("%12s", ecf_total_name(k));
    for (size_t i = 0; i < study->count; i++) {
        printf("\n%14s", grid_name(study, &study->results[i]).text);
        for (int k = 0; k < ECF_TOTALS; k++)
            if (ecf_field_study_shows(study, k))
                printf("%12s", isnan(study->results[i].change[k])
                                   ? "-"
                                   : ecf_format("%.2e", study->results[i].change[k]).text);
    }
    printf("\n\n%s\n%s\n", study->reason.text, study->passed ? "PASS" : "FAIL");
}

/* ---- JSON ------------------------------------------------------------------------------------ */

static json_t *result_json(const ecf_field_study *study, size_t index)
{
    const ecf_field_result *const result = &study->results[index];
    json_t *const errors = json_object(), *const orders = json_object();
    json_t *const change = json_object(), *const object = json_object();
    for (int k = 0; k < ECF_ERROR_KINDS; k++) {
        json_t *const norms = json_object();
        for (int norm = 0; norm < ECF_NORMS; norm++)
            ecf_json_set_number(norms, ecf_norm_names[norm], result->errors[k][norm]);
        json_object_set_new(errors, ecf_error_kind_names[k], norms);
    }
    for (int norm = 0; norm < ECF_NORMS; norm++)
        ecf_json_set_number(orders, ecf_norm_names[norm], study->orders[norm][index]);
    for (int k = 0; k < ECF_TOTALS; k++)
        ecf_json_set_number(change, ecf_total_name(k), result->change[k]);
    ecf_json_set_text(object, "file", result->path);
    ecf_json_set_integer(object, "points", (int64_t)result->points);
    ecf_json_set_number(object, "size", result->mesh.size);
    ecf_json_set_text(object, "quadrature", ecf_quadrature_name(result->mesh.quadrature));
    ecf_json_set_number(object, "twin_gap", result->twin_gap);
    json_object_set_new(object, "errors", errors);
    json_object_set_new(object, "orders", orders);
    json_object_set_new(object, "worst_at",
                        ecf_json_numbers(result->worst_at, (size_t)study->against.flow->dims));
    json_object_set_new(object, "change", change);
    return object;
}

json_t *ecf_field_study_json(const ecf_field_study *study)
{
    const ecf_convergence *const order = &study->convergence[study->norm];
    json_t *const object = ecf_json_document("ecflux-fields", 1), *const grids = json_array();
    ecf_json_set_text(object, "verdict", study->passed ? "pass" : "fail");
    ecf_json_set_text(object, "reason", study->reason.text);
    ecf_json_set_text(object, "case", study->against.flow->definition->name);
    ecf_json_set_text(object, "fluid", study->against.gas->fluid);
    ecf_json_set_text(object, "eos", study->against.gas->eos);
    ecf_json_set_number(object, "time", study->against.time);
    ecf_json_set_text(object, "norm", ecf_norm_names[study->norm]);
    ecf_json_set_number(object, "order", order->order);
    ecf_json_set_number(object, "fitted_order", order->fitted_order);
    ecf_json_set_number(object, "expected", study->spec.expected > 0 ? study->spec.expected : NAN);
    ecf_json_set_number(object, "floor", order->floor);
    ecf_json_set_text(object, "precision",
                      study->rounding > 0 ? ecf_field_study_precision(study).text
                                          : "double precision");
    ecf_json_set_text(
        object, "quadrature",
        ecf_mesh_describe(&study->results[study->count - 1].mesh, study->against.averages).text);
    for (size_t i = 0; i < study->count; i++)
        json_array_append_new(grids, result_json(study, i));
    json_object_set_new(object, "grids", grids);
    return object;
}

/* ---- The figure ------------------------------------------------------------------------------ */

static void draw_convergence(ecf_figure *figure, const ecf_field_study *study)
{
    const double order =
        study->spec.expected > 0 ? study->spec.expected : study->convergence[study->norm].order;
    double sizes[ECF_FIELD_FILES_MAX], errors[ECF_NORMS][ECF_FIELD_FILES_MAX];
    ecf_error_curve curves[ECF_NORMS];
    for (int norm = 0; norm < ECF_NORMS; norm++) {
        for (size_t i = 0; i < study->count; i++) {
            sizes[i] = round(10 * study->results[i].mesh.size) / 10;
            errors[norm][i] = study->results[i].errors[ECF_ERROR_OF_STATE][norm];
        }
        curves[norm] = (ecf_error_curve){.label = ecf_norm_names[norm],
                                         .count = study->count,
                                         .sizes = sizes,
                                         .errors = errors[norm],
                                         .order = order};
    }
    const ecf_convergence_panel panel = {.title = study->against.flow->definition->name,
                                         .x_label = "Points a direction",
                                         .y_label = "Error of the state",
                                         .floor = study->spec.floor};
    ecf_plot_convergence(figure, &panel, curves, ECF_NORMS);
}

static void draw_lines(ecf_figure *figure, const ecf_field_study *study)
{
    const ecf_string along = ecf_format("%c (m)", 'x' + study->results->map.directions[0]);
    ecf_figure_panel(figure, &(ecf_panel_spec){.title = "Where the error lies",
                                               .x = {.label = along.text},
                                               .y = {.label = "Error of the state", .log = true}});
    for (size_t i = study->count > 4 ? study->count - 4 : 0; i < study->count; i++) {
        const ecf_error_map *const map = &study->results[i].map;
        double x[ECF_MAP_LINE], y[ECF_MAP_LINE];
        size_t count = 0;
        for (size_t bin = 0; bin < map->bins[0]; bin++) {
            x[count] = map->first[0] + (double)bin * map->spacing[0];
            y[count] = map->values[bin];
            if (!isnan(y[count]))
                count++;
        }
        ecf_string name = grid_name(study, &study->results[i]);
        if (study->results[i].mesh.cells[0])
            ecf_append(&name, " cells");
        ecf_figure_series(
            figure,
            &(ecf_series){.label = name.text, .kind = ECF_LINES, .count = count, .x = x, .y = y});
    }
}

static void draw_map(ecf_figure *figure, const ecf_field_study *study)
{
    const ecf_field_result *const finest = &study->results[study->count - 1];
    const ecf_error_map *const map = &finest->map;
    const ecf_string title =
        ecf_format("Where the error lies on %s", grid_name(study, finest).text);
    ecf_figure_panel(
        figure,
        &(ecf_panel_spec){.title = title.text, .x = {.label = "x (m)"}, .y = {.label = "y (m)"}});
    ecf_figure_heat_map(figure, &(ecf_heat_map){.label = study->against.flow->dims == 3
                                                             ? "Largest error along z"
                                                             : "Error of the state",
                                                .nx = map->bins[0],
                                                .ny = map->bins[1],
                                                .origin = {map->first[0], map->first[1]},
                                                .spacing = {map->spacing[0], map->spacing[1]},
                                                .values = map->values});
}

ecf_figure *ecf_field_study_figure(const ecf_field_study *study)
{
    ecf_string name = ecf_format("fields-%s", study->against.flow->definition->name);
    ecf_figure *const figure = ecf_figure_create(name.text, study->count > 1 ? 2 : 1);
    if (study->count > 1)
        draw_convergence(figure, study);
    (ecf_field_box_resolved_dims(&study->against.box) == 1 ? draw_lines : draw_map)(figure, study);
    return figure;
}
