#include "verify/fields/measure.h"

#include "settings/setup.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

const char *const ecf_norm_names[ECF_NORMS] = {"L1", "L2", "Linf"};
const char *const ecf_error_kind_names[ECF_ERROR_KINDS] = {"state", "rho", "velocity", "p", "T"};

/* A gap between two of a file's T, p and e above this is more than six digits explain. */
static const double other_gas = 2e-5;

bool ecf_field_case_has_errors(const ecf_field_case *against)
{
    return against->flow->definition->exact || against->time == 0;
}

static ecf_status make_flow(ecf_field_case *against, int dims, ecf_error *error)
{
    const ecf_settings *const settings = against->settings;
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(settings->case_name, &definition, error));
    ECF_TRY(ecf_settings_create_gas(settings, &against->gas, error));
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
    return ecf_flow_create(definition, against->gas, dims, values, &against->flow, error);
}

static ecf_status check_file(ecf_field_case *against, const ecf_field_file *file, ecf_error *error)
{
    const ecf_flow *const flow = against->flow;
    for (int d = 0; d < flow->dims; d++)
        if (!file->of[d] || !file->of[ECF_COLUMN_OF_U + d])
            return ECF_FAIL(
                error, ECF_INVALID, "%s has no %s, and %s is %d-D%s%s", file->path,
                ecf_field_column_name((ecf_field_column)(file->of[d] ? ECF_COLUMN_OF_U + d : d)),
                flow->definition->name, flow->dims, *file->unread.text ? "; not known: " : "",
                file->unread.text);
    for (int d = 0; d < 3; d++)
        if (file->of[d] && fmax(-gsl_stats_min(file->of[d], 1, file->count),
                                gsl_stats_max(file->of[d], 1, file->count)) > 1e12)
            return ECF_FAIL(error, ECF_INVALID, "%s has a %c beyond 1e12 m, which is no coordinate",
                            file->path, 'x' + d);
    if (ecf_mesh_dims(file) > flow->dims && flow->dims < flow->definition->max_dims)
        return ECF_FAIL(error, ECF_INVALID, "%s has more directions than the files before it",
                        file->path);
    if (isnan(against->time) && isnan(file->time))
        return ECF_FAIL(error, ECF_INVALID, "%s does not say when it was written: give --time",
                        file->path);
    if (isnan(against->time))
        against->time = file->time;
    if (fabs(file->time - against->time) > 1e-7 * against->time) /* it may be in single precision */
        return ECF_FAIL(error, ECF_INVALID, "%s is of the time %.10g s, and not %.10g s",
                        file->path, file->time, against->time);
    return ECF_OK;
}

static void point_of(const ecf_field_file *file, size_t i, double x[3])
{
    for (int d = 0; d < 3; d++)
        x[d] = file->of[d] ? file->of[d][i] : 0;
}

static ecf_status fill_exact(const ecf_field_case *against, const ecf_field_file *file,
                             const ecf_mesh *mesh, double time, ecf_point_state *exact,
                             ecf_error *error)
{
    const double none[3] = {0};
    for (size_t i = 0; i < file->count; i++) {
        double x[3];
        point_of(file, i, x);
        ECF_TRY(ecf_point_state_exact(against->flow, x, against->averages ? mesh->spacing : none,
                                      time, &exact[i], error));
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

static ecf_status compare(const ecf_field_case *against, const ecf_field_file *file,
                          ecf_point_state *found, ecf_point_state *exact, ecf_field_result *result,
                          ecf_error *error)
{
    const bool is_sound =
        ecf_field_file_states(file, against->gas, 0, found, &result->fault) == ECF_OK;
    ECF_TRY(fill_exact(against, file, &result->mesh, 0, exact, error));
    if (is_sound) {
        compare_spare_columns(file, against->gas, found, result);
        ecf_totals_change(exact, found, file->of[ECF_COLUMN_OF_WEIGHT], file->count,
                          result->change);
    }
    if (!ecf_field_case_has_errors(against))
        return ECF_OK;
    ECF_TRY(fill_exact(against, file, &result->mesh, against->time, exact, error));
    check_energy_zero(file, against->gas, exact, result);
    start_map(file, against->flow, result);
    if (is_sound)
        take_errors(file, found, exact, result);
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

static ecf_status measure(ecf_field_case *against, ecf_field_file *file, ecf_field_result *result,
                          ecf_error *error)
{
    if (!against->flow)
        ECF_TRY(make_flow(against, ecf_mesh_dims(file), error));
    ECF_TRY(check_file(against, file, error));
    drop_image(against->flow, file);
    ECF_TRY(ecf_mesh_find(file, against->flow, &result->mesh, error));
    if (against->averages && !result->mesh.is_uniform)
        return ECF_FAIL(error, ECF_INVALID, "--averages needs a uniform grid, and %s has none",
                        file->path);
    result->points = file->count;
    result->unread = file->unread;
    for (int k = 0; k < ECF_ERROR_KINDS * ECF_NORMS; k++)
        result->errors[k / ECF_NORMS][k % ECF_NORMS] = NAN;
    for (int k = 0; k < ECF_TOTALS; k++)
        result->change[k] = NAN;
    for (int d = 0; d < 3; d++)
        result->worst_at[d] = NAN;

    ecf_point_state *const states = calloc(file->count, 2 * sizeof *states);
    if (!states)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = compare(against, file, states, states + file->count, result, error);
    free(states);
    return status;
}

ecf_status ecf_field_measure(ecf_field_case *against, const char *path, ecf_field_result *result,
                             ecf_error *error)
{
    ecf_field_file file;
    result->path = path;
    ecf_status status = ecf_field_file_read(path, against->names, &file, error);
    if (file.lacks_names)
        ecf_error_append(error, "; --columns can name them");
    if (status == ECF_OK)
        status = measure(against, &file, result, error);
    ecf_field_file_free(&file);
    return status;
}
