/* One file against the exact solution. */
#include "verify/fields/study.h"

#include "settings/setup.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A gap between two of a file's T, p and e above this is more than six digits explain. */
static const double other_gas = 2e-5;

bool ecf_field_study_has_errors(const ecf_field_study *study)
{
    return study->flow->definition->exact || study->time == 0;
}

static ecf_status make_flow(ecf_field_study *study, const ecf_settings *settings, int dims,
                            ecf_error *error)
{
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(settings->case_name, &definition, error));
    ECF_TRY(ecf_settings_create_gas(settings, &study->gas, error));
    double values[ECF_CASE_PARAMETERS_MAX];
    for (size_t i = 0; i < ECF_COUNT(values); i++)
        values[i] = NAN;
    for (size_t i = 0, index; i < settings->parameter_count; i++) {
        const ecf_parameter_value *const given = &settings->parameters[i];
        ECF_TRY(ecf_case_find_parameter(definition, given->name, &index, error));
        values[index] = given->value;
    }
    dims = dims < definition->min_dims   ? definition->min_dims
           : dims > definition->max_dims ? definition->max_dims
                                         : dims;
    return ecf_flow_create(definition, study->gas, dims, values, &study->flow, error);
}

static ecf_status check_file(ecf_field_study *study, const ecf_field_file *file, ecf_error *error)
{
    const ecf_flow *const flow = study->flow;
    for (int d = 0; d < flow->dims; d++)
        if (!file->of[d] || !file->of[ECF_COLUMN_OF_U + d])
            return ECF_FAIL(
                error, ECF_INVALID, "%s has no %s, and %s is %d-D%s%s", file->path,
                ecf_field_column_name((ecf_field_column)(file->of[d] ? ECF_COLUMN_OF_U + d : d)),
                flow->definition->name, flow->dims, *file->unread.message ? "; not known: " : "",
                file->unread.message);
    if (ecf_mesh_dims(file) > flow->dims && flow->dims < flow->definition->max_dims)
        return ECF_FAIL(error, ECF_INVALID, "%s has more directions than the files before it",
                        file->path);
    if (isnan(study->time) && isnan(file->time))
        return ECF_FAIL(error, ECF_INVALID, "%s does not say when it was written: give --time",
                        file->path);
    if (isnan(study->time))
        study->time = file->time;
    if (fabs(file->time - study->time) > 1e-7 * study->time) /* it may be in single precision */
        return ECF_FAIL(error, ECF_INVALID, "%s is of the time %.10g s, and not %.10g s",
                        file->path, file->time, study->time);
    return ECF_OK;
}

static void point_of(const ecf_field_file *file, size_t i, double x[3])
{
    for (int d = 0; d < 3; d++)
        x[d] = file->of[d] ? file->of[d][i] : 0;
}

static ecf_status fill_exact(const ecf_field_study *study, const ecf_field_file *file,
                             const ecf_mesh *mesh, double time, ecf_point_state *exact,
                             ecf_error *error)
{
    const double none[3] = {0};
    for (size_t i = 0; i < file->count; i++) {
        double x[3];
        point_of(file, i, x);
        ECF_TRY(ecf_point_state_exact(study->flow, x, study->averages ? mesh->spacing : none, time,
                                      &exact[i], error));
    }
    return ECF_OK;
}

/* ---- Errors ---------------------------------------------------------------------------------- */

/* On a uniform grid each bin holds whole nodes. Other points are uneven, and get wider bins. */
static void start_map(const ecf_field_file *file, const ecf_flow *flow, ecf_field_result *result)
{
    ecf_error_map *const map = &result->map;
    const ecf_mesh *const mesh = &result->mesh;
    const double most = flow->dims == 1 ? ECF_MAP_LINE : ECF_MAP_SIDE;
    map->bins[1] = 1;
    for (int d = 0; d < 2 && d < flow->dims; d++) {
        const double cells = mesh->is_uniform ? (double)mesh->cells[d]
                                              : ceil(mesh->size / (flow->dims == 1 ? 1 : 2));
        map->bins[d] = (size_t)fmin(cells, most);
        map->spacing[d] = ecf_mesh_side(flow, d) / (double)map->bins[d];
        map->first[d] = INFINITY;
        for (size_t i = 0; i < file->count; i++)
            map->first[d] = fmin(map->first[d], file->of[d][i]);
    }
    for (size_t i = 0; i < ECF_COUNT(map->values); i++)
        map->values[i] = NAN;
}

static void add_to_map(ecf_error_map *map, const double x[3], double value)
{
    size_t bin = 0;
    for (int d = 1; d >= 0; d--)
        if (map->bins[d] > 1)
            bin = bin * map->bins[d] +
                  (size_t)llround((x[d] - map->first[d]) / map->spacing[d]) % map->bins[d];
    map->values[bin] = fmax(map->values[bin], value);
}

static void take_errors(const ecf_field_file *file, const ecf_point_state *found,
                        const ecf_point_state *exact, ecf_field_result *result)
{
    const ecf_flow_scale scale = ecf_flow_scale_of(exact, file->count);
    double sums[ECF_ERROR_KINDS][ECF_NORMS] = {0}, volume = 0;
    for (size_t i = 0; i < file->count; i++) {
        const ecf_point_state *const a = &found[i], *const b = &exact[i];
        const double weight = file->of[ECF_COLUMN_OF_WEIGHT][i];
        const double errors[ECF_ERROR_KINDS] = {
            ecf_point_state_distance(a, b, scale), fabs(a->state.rho - b->state.rho),
            hypot(hypot(a->u[0] - b->u[0], a->u[1] - b->u[1]), a->u[2] - b->u[2]),
            fabs(a->state.p - b->state.p), fabs(a->state.T - b->state.T)};
        double x[3];
        point_of(file, i, x);
        add_to_map(&result->map, x, errors[ECF_ERROR_OF_STATE]);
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

/* ---- Signs of another gas -------------------------------------------------------------------- */

static void compare_spare_columns(const ecf_field_file *file, const ecf_gas *gas,
                                  const ecf_point_state *found, ecf_field_result *result)
{
    const ecf_field_column thermal = ecf_field_file_thermal(file);
    for (ecf_field_column spare = thermal + 1; spare <= ECF_COLUMN_OF_E; spare++) {
        double zero;
        const double gap = file->of[spare] ? ecf_field_file_gap(file, spare, found, &zero) : 0;
        if (gap > other_gas)
            ecf_error_set(&result->fault,
                          "%s: its %s differs by %.2g from that of %s (%s) at its rho and %s. The "
                          "gas is another: give --fluid and --eos",
                          file->path, ecf_field_column_name(spare), gap, gas->fluid, gas->eos,
                          ecf_field_column_name(thermal));
    }
}

/* A shift of e that is ten times its scatter is no error of discretization. */
static void check_energy_zero(const ecf_field_file *file, const ecf_gas *gas,
                              const ecf_point_state *exact, ecf_field_result *result)
{
    if (ecf_field_file_thermal(file) != ECF_COLUMN_OF_E)
        return;
    double zero;
    const double scatter = ecf_field_file_gap(file, ECF_COLUMN_OF_E, exact, &zero);
    if (fabs(zero) > 10 * (scatter + other_gas) * exact->state.c * exact->state.c)
        result->warning =
            ecf_format("its e is ours plus a constant: if its zero of energy differs, give "
                       "--energy-offset, which is about %.6g",
                       gas->energy_offset + zero);
}

/* ---- A file ---------------------------------------------------------------------------------- */

static ecf_status compare(const ecf_field_study *study, const ecf_field_file *file,
                          ecf_point_state *found, ecf_point_state *exact, ecf_field_result *result,
                          ecf_error *error)
{
    const bool is_sound =
        ecf_field_file_states(file, study->gas, 0, found, &result->fault) == ECF_OK;
    ECF_TRY(fill_exact(study, file, &result->mesh, 0, exact, error));
    if (is_sound) {
        compare_spare_columns(file, study->gas, found, result);
        ecf_totals_change(exact, found, file->of[ECF_COLUMN_OF_WEIGHT], file->count,
                          result->change);
    }
    if (!ecf_field_study_has_errors(study))
        return ECF_OK;
    ECF_TRY(fill_exact(study, file, &result->mesh, study->time, exact, error));
    check_energy_zero(file, study->gas, exact, result);
    start_map(file, study->flow, result);
    if (is_sound)
        take_errors(file, found, exact, result);
    return ECF_OK;
}

static ecf_status check_points(const ecf_field_file *file, ecf_error *error)
{
    for (int d = 0; d < 3; d++)
        for (size_t i = 0; file->of[d] && i < file->count; i++)
            if (!(fabs(file->of[d][i]) < 1e12))
                return ECF_FAIL(error, ECF_INVALID, "%s, %s %zu: %c is missing, or no coordinate",
                                file->path, file->lines ? "line" : "point",
                                file->lines ? (size_t)file->lines[i] : i, 'x' + d);
    return ECF_OK;
}

/* A periodic code runs a tube with its mirror image, which is left out. */
static void drop_image(const ecf_flow *flow, ecf_field_file *file)
{
    const double *const x = file->of[ECF_COLUMN_OF_X], side = ecf_mesh_side(flow, 0);
    if (!flow->definition->mirrored || gsl_stats_max(x, 1, file->count) < 1.5 * side)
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
    if (kept == 0)
        return;
    file->count = kept;
    ecf_field_file_pass_over(file, "the points past the tube's end");
}

static ecf_status measure(ecf_field_study *study, const ecf_settings *settings,
                          ecf_field_file *file, ecf_field_result *result, ecf_error *error)
{
    ECF_TRY(check_points(file, error));
    if (!study->flow)
        ECF_TRY(make_flow(study, settings, ecf_mesh_dims(file), error));
    ECF_TRY(check_file(study, file, error));
    drop_image(study->flow, file);
    ECF_TRY(ecf_mesh_find(file, study->flow, &result->mesh, error));
    if (study->averages && !result->mesh.is_uniform)
        return ECF_FAIL(error, ECF_INVALID, "--averages needs a uniform grid, and %s has none",
                        file->path);
    result->points = file->count;
    result->unread = file->unread;
    for (int k = 0; k < ECF_ERROR_KINDS * ECF_NORMS; k++)
        result->errors[k / ECF_NORMS][k % ECF_NORMS] = NAN;
    for (int k = 0; k < ECF_TOTALS; k++)
        result->change[k] = result->worst_at[k % 3] = NAN;

    ecf_point_state *const states = calloc(file->count, 2 * sizeof *states);
    if (!states)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = compare(study, file, states, states + file->count, result, error);
    free(states);
    return status;
}

ecf_status ecf_field_study_add(ecf_field_study *study, const ecf_field_reading *reading,
                               const char *path, ecf_error *error)
{
    ecf_field_result *const result = &study->results[study->count++];
    ecf_field_file file;
    result->path = path;
    ecf_status status = ecf_field_file_read(path, reading->names, &file, error);
    if (status == ECF_INVALID && strstr(error->message, "header") && reading->names.count == 0)
        ecf_error_append(error, "; --columns can name them");
    if (status == ECF_OK)
        status = measure(study, reading->settings, &file, result, error);
    ecf_field_file_free(&file);
    return status;
}
