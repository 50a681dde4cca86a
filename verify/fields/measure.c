#include "verify/fields/measure.h"

#include "base/memory.h"
#include "fields/lattice.h"
#include "fields/precision.h"
#include "verify/fields/signs.h"
#include "verify/fields/totals.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

const char *const ecf_norm_names[ECF_NORMS] = {"L1", "L2", "Linf"};
const char *const ecf_error_kind_names[ECF_ERROR_KINDS] = {"state", "rho", "velocity", "p", "T"};

bool ecf_field_case_has_errors(const ecf_field_case *against)
{
    return (against->flow->exact && against->time <= against->flow->exact_until) ||
           against->time == 0;
}

/* The files choose the number of directions. Their e has the gas's own zero, whatever the case's
 * runs take. */
static ecf_status make_flow(ecf_field_case *against, int dims, ecf_error *error)
{
    ecf_settings settings = *against->settings;
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(settings.case_name, &definition, error));
    const int least = ecf_case_least_dims(definition, settings.boundary);
    settings.cells = (ecf_shape){.dims = dims < least                  ? least
                                         : dims > definition->max_dims ? definition->max_dims
                                                                       : dims};
    ecf_settings_unset(&settings, "initial");
    ECF_TRY(ecf_settings_set_number(&settings, "energy-offset", settings.energy_offset, error));
    ECF_TRY(ecf_setup_create_flow(&settings, &against->setup, error));
    against->gas = against->setup->gas;
    against->flow = against->setup->flow;
    against->box = ecf_field_box_of(against->flow, against->setup->settings.cells.count);
    against->has_time |= !against->box.is_steady;
    return ECF_OK;
}

static ecf_status check_directions(const ecf_flow *flow, ecf_field_file *file, ecf_error *error)
{
    for (int d = 0; d < flow->dims; d++)
        if (!file->of[d] || !file->of[ECF_COLUMN_OF_U + d])
            return ecf_field_file_fail_lacking(
                file,
                ecf_format("%s, and %s is %d-D",
                           ecf_field_column_name(
                               (ecf_field_column)(file->of[d] ? ECF_COLUMN_OF_U + d : d)),
                           flow->definition->name, flow->dims)
                    .text,
                error);
    if (ecf_field_file_dims(file) > flow->dims && flow->dims < flow->definition->max_dims)
        return ECF_FAIL(error, ECF_INVALID, "%s has more directions than the files before it",
                        file->path);
    return ECF_OK;
}

static ecf_status check_time(ecf_field_case *against, ecf_field_file *file, ecf_error *error)
{
    const bool is_dated = file->time >= 0 && isfinite(file->time);
    if (isnan(against->time) && !is_dated && against->has_time)
        return ECF_FAIL(error, ECF_INVALID, "%s does not say when it was written: give --time",
                        file->path);
    if (isnan(against->time))
        against->time = is_dated ? file->time : 0;
    if (!against->has_time)
        return ECF_OK;
    /* HDF5's may be a float. The other formats print theirs, often to six digits or as a bare 0. */
    const bool is_printed = file->cells.pieces > 0;
    if (is_printed && file->time == 0 && against->time > 0)
        ecf_field_file_note(file, "it gives the time 0, and is taken to be of --time");
    else if (fabs(file->time - against->time) > (is_printed ? 5e-6 : 1e-7) * against->time)
        return ECF_FAIL(error, ECF_INVALID, "%s is of the time %.10g s, and not %.10g s%s",
                        file->path, file->time, against->time,
                        file->time > 0 && file->time == floor(file->time)
                            ? ". If it counts steps, give their length as --scales time=DT"
                            : "");
    return ECF_OK;
}

/* One file while it is measured. */
typedef struct {
    const ecf_field_case *against;
    ecf_field_file *file;
    ecf_field_box box;
    uint32_t *twins;
    double (*widths)[3]; /* of each point's cell, for averages; otherwise NULL */
    ecf_point_state *found, *exact;
} workspace;

static void point_of(const ecf_field_file *file, size_t i, double x[3])
{
    for (int d = 0; d < 3; d++)
        x[d] = file->of[d] ? file->of[d][i] : 0;
}

static ecf_status fill_exact(const workspace *w, double time, ecf_error *error)
{
    const double none[3] = {0};
    for (size_t i = 0; i < w->file->count; i++) {
        double x[3];
        point_of(w->file, i, x);
        for (int d = 0; d < 3 && d < w->box.dims; d++) /* rounding may put it past a face */
            if (w->box.kind[d] != ECF_SIDE_PERIODIC)
                x[d] = fmax(w->box.low[d], fmin(x[d], w->box.low[d] + w->box.length[d]));
        ECF_TRY(ecf_point_state_exact(w->against->flow, x, w->widths ? w->widths[i] : none, time,
                                      &w->exact[i], error));
    }
    return ECF_OK;
}

/* ---- Errors ---------------------------------------------------------------------------------- */

/* On a uniform grid each bin holds whole nodes. Other points are uneven, and get wider bins. */
static void start_map(const ecf_field_file *file, const ecf_field_box *box,
                      ecf_field_result *result)
{
    ecf_error_map *const map = &result->map;
    const ecf_mesh *const mesh = &result->mesh;
    const bool is_line = ecf_field_box_resolved_dims(box) == 1;
    map->directions[0] = !is_line || box->resolves[0] ? 0 : box->resolves[1] ? 1 : 2;
    map->directions[1] = 1;
    map->bins[1] = 1;
    for (int a = 0; a < (is_line ? 1 : 2); a++) {
        const int d = map->directions[a];
        const double cells = mesh->cells[d] ? (double)mesh->cells[d] : mesh->size;
        const double bins = ceil(mesh->is_uniform || is_line ? cells : cells / 2);
        map->bins[a] = (size_t)fmax(1, fmin(bins, is_line ? ECF_MAP_LINE : ECF_MAP_SIDE));
        map->spacing[a] = box->length[d] / (double)map->bins[a];
        map->first[a] = mesh->is_uniform ? gsl_stats_min(file->of[d], 1, file->count)
                                         : box->low[d] + map->spacing[a] / 2;
    }
    for (size_t i = 0; i < ECF_COUNT(map->values); i++)
        map->values[i] = NAN;
}

static void add_to_map(ecf_error_map *map, const ecf_field_box *box, const double x[3],
                       double value)
{
    size_t bin = 0;
    for (int a = 1; a >= 0; a--) {
        const int d = map->directions[a];
        const double bins = (double)map->bins[a];
        if (bins == 1)
            continue;
        double index = round((x[d] - map->first[a]) / map->spacing[a]);
        if (box->kind[d] == ECF_SIDE_PERIODIC)
            index -= bins * floor(index / bins);
        bin = bin * map->bins[a] + (size_t)fmax(0, fmin(index, bins - 1));
    }
    map->values[bin] = fmax(map->values[bin], value);
}

static void take_errors(const workspace *w, ecf_field_result *result)
{
    const ecf_field_file *const file = w->file;
    const ecf_flow_scale scale = ecf_flow_scale_of(w->exact, file->count);
    double sums[ECF_ERROR_KINDS][ECF_NORMS] = {0}, volume = 0;
    for (size_t i = 0; i < file->count; i++) {
        const ecf_point_state *const a = &w->found[i], *const b = &w->exact[i];
        const double weight = file->of[ECF_COLUMN_OF_WEIGHT][i];
        const double errors[ECF_ERROR_KINDS] = {
            ecf_point_state_distance(a, b, scale), fabs(a->state.rho - b->state.rho),
            hypot(hypot(a->u[0] - b->u[0], a->u[1] - b->u[1]), a->u[2] - b->u[2]),
            fabs(a->state.p - b->state.p), fabs(a->state.T - b->state.T)};
        double x[3];
        point_of(file, i, x);
        add_to_map(&result->map, &w->box, x, errors[ECF_ERROR_OF_STATE]);
        if (errors[ECF_ERROR_OF_STATE] >= sums[ECF_ERROR_OF_STATE][ECF_LINF])
            point_of(file, i, result->worst_at);
        for (int k = 0; k < ECF_ERROR_KINDS; k++) {
            sums[k][ECF_L1] += weight * errors[k];
            sums[k][ECF_L2] += weight * errors[k] * errors[k];
            sums[k][ECF_LINF] = fmax(sums[k][ECF_LINF], errors[k]);
        }
        volume += weight;
    }
    for (int k = 0; k < ECF_ERROR_KINDS; k++) {
        result->errors[k][ECF_L1] = sums[k][ECF_L1] / volume;
        result->errors[k][ECF_L2] = sqrt(sums[k][ECF_L2] / volume);
        result->errors[k][ECF_LINF] = sums[k][ECF_LINF];
    }
}

/* ---- A file ---------------------------------------------------------------------------------- */

static ecf_status compare(const workspace *w, ecf_field_result *result, ecf_error *error)
{
    const ecf_field_case *const against = w->against;
    ecf_field_file *const file = w->file;
    const bool is_sound =
        ecf_field_file_states(file, against->gas, 0, w->found, &result->fault) == ECF_OK;
    ECF_TRY(fill_exact(w, 0, error));
    if (is_sound) {
        ecf_field_file_check_gas(file, against->gas, w->found, &result->fault);
        result->twin_gap = ecf_twin_gap(file, against->flow, w->twins, w->found);
        ecf_totals_change(w->exact, w->found, file->of[ECF_COLUMN_OF_WEIGHT], file->count,
                          result->change);
        ECF_TRY(ecf_totals_net(against->flow, &w->box, against->time, w->exact, file->count,
                               result->change, error));
    }
    if (!ecf_field_case_has_errors(against))
        return ECF_OK;
    ECF_TRY(fill_exact(w, against->time, error));
    ecf_note_energy_zero(file, against->gas, w->exact);
    start_map(file, &w->box, result);
    if (is_sound) {
        take_errors(w, result);
        ecf_note_exchanged_axes(file, against->flow, against->time, w->found, w->exact);
    }
    return ECF_OK;
}

/* A periodic code runs a tube with its mirror image, which is left out. */
static void drop_image(const ecf_field_box *box, ecf_field_file *file)
{
    const double *const x = file->of[ECF_COLUMN_OF_X], side = box->length[0];
    if (!x || box->kind[0] != ECF_SIDE_TUBE)
        return;
    double low, high;
    gsl_stats_minmax(&low, &high, x, 1, file->count);
    if (high < 1.5 * side || high > 2.001 * side || low > side / 2)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < file->count; i++) {
        if (x[i] > side)
            continue;
        for (int column = 0; column < ECF_FIELD_COLUMNS; column++)
            if (file->of[column])
                file->of[column][kept] = file->of[column][i];
        if (file->lines)
            file->lines[kept] = file->lines[i];
        kept++;
    }
    file->count = kept;
    ecf_field_file_pass_over(file, "the points past the tube's end");
}

static void clear_result(ecf_field_result *result)
{
    for (int kind = 0; kind < ECF_ERROR_KINDS; kind++)
        for (int norm = 0; norm < ECF_NORMS; norm++)
            result->errors[kind][norm] = NAN;
    for (int k = 0; k < ECF_TOTALS; k++)
        result->change[k] = NAN;
    for (int d = 0; d < 3; d++)
        result->worst_at[d] = NAN;
}

static ecf_status measure(ecf_field_case *against, workspace *w, ecf_field_result *result,
                          ecf_error *error)
{
    ecf_field_file *const file = w->file;
    result->rounding_of_points = 0;
    for (int d = 0; d < 3 && file->of[d]; d++)
        result->rounding_of_points =
            fmax(result->rounding_of_points, ecf_rounding_of(file->of[d], file->count));
    ecf_field_file_shift(file, against->shift);
    if (!against->flow)
        ECF_TRY(make_flow(against, ecf_field_file_dims(file), error));
    ECF_TRY(check_directions(against->flow, file, error));
    ECF_TRY(check_time(against, file, error));
    w->box = against->box;
    drop_image(&w->box, file);
    ECF_TRY(ecf_field_box_check(&w->box, file, error));
    ECF_TRY(ecf_field_box_find_twins(&w->box, file, &w->twins, error));
    w->widths = against->averages ? calloc(file->count, sizeof *w->widths) : NULL;
    if (against->averages && !w->widths)
        return ECF_FAIL_MEMORY(error);
    ECF_TRY(ecf_mesh_find(file, &w->box, w->twins, &result->mesh, w->widths, error));

    ECF_TRY(ecf_memory_check(2.0 * (double)(file->count * sizeof *w->found), error));
    w->found = calloc(file->count, 2 * sizeof *w->found);
    if (!w->found)
        return ECF_FAIL_MEMORY(error);
    w->exact = w->found + file->count;
    clear_result(result);
    ECF_TRY(compare(w, result, error));
    result->points = file->count;
    result->rounding = file->rounding;
    result->unread = file->unread;
    result->notes = file->notes;
    result->advice = ecf_field_box_advice(&w->box, file);
    return ECF_OK;
}

ecf_status ecf_field_measure(ecf_field_case *against, const char *path, ecf_field_result *result,
                             ecf_error *error)
{
    const ecf_field_request request = {.names = against->names,
                                       .renames = against->renames,
                                       .scales = against->scales,
                                       .has_time = against->has_time,
                                       .time = against->time};
    ecf_field_file file;
    workspace w = {.against = against, .file = &file};
    result->path = path;
    ecf_status status = ecf_field_file_read_as(path, &request, &file, error);
    if (file.lacks_names)
        ecf_error_append(error, "; --columns can name them");
    if (status == ECF_OK)
        status = measure(against, &w, result, error);
    if (file.lacks_quantity)
        ecf_error_append(error, "; --columns OLD=NEW gives other names");
    free(w.twins);
    free(w.widths);
    free(w.found);
    ecf_field_file_free(&file);
    return status;
}
