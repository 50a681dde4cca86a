#include "verify/gates/faces/bounded.h"

#include "verify/gates/instruments/laws.h"
#include "verify/gates/instruments/survey.h"

#include <gsl/gsl_interp.h>
#include <math.h>
#include <string.h>

const ecf_bounded_shape ecf_small_boxes[] = {{1, {0}, "x"},
                                             {1, {37}, "x"},
                                             {2, {0, 0}, "xy"},
                                             {2, {21, 0}, "x"},
                                             {2, {0, 19}, "y"},
                                             {2, {27, 17}, "xy"},
                                             {3, {0, 0, 0}, "x"},
                                             {3, {0, 0, 0}, "y"},
                                             {3, {0, 0, 0}, "z"},
                                             {3, {0, 0, 0}, "xyz"},
                                             {0}};

const ecf_bounded_shape ecf_plane_boxes[] = {
    {1, {37}, "x"}, {2, {0, 17}, "y"}, {2, {19, 0}, "xy"}, {0}};

const ecf_bounded_shape ecf_corner_boxes[] = {
    {1, {37}, "x"}, {2, {19, 17}, "xy"}, {3, {0, 0, 0}, "xyz"}, {0}};

const ecf_bounded_shape ecf_long_boxes[] = {
    {1, {617}, "x"},      {2, {305, 0}, "xy"},  {2, {0, 131}, "y"},
    {2, {313, 0}, "y"},   {3, {0, 47, 0}, "y"}, {3, {0, 23, 0}, "xy"},
    {3, {0, 25, 0}, "z"}, {3, {0, 0, 41}, "z"}, {0}};

const ecf_bounded_shape ecf_threaded_boxes[] = {
    {2, {309, 41}, "xy"}, {3, {17, 45, 17}, "xyz"}, {0}};

/* ---- The field ------------------------------------------------------------------------------- */

/* The solver asks by position, and the field is stored by node. */
static ecf_status node_at(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    const ecf_bounded_field *const field = context;
    int64_t number = 0;
    for (int d = 0; d < field->grid.dims; d++) {
        const ecf_plain_axis *const axis = &field->grid.axis[d];
        const size_t below = gsl_interp_bsearch(axis->x, x[d], 0, (size_t)axis->count - 1);
        const bool is_above = 2 * x[d] > axis->x[below] + axis->x[below + 1];
        number += ((int64_t)below + is_above) * axis->stride;
    }
    *node = field->nodes[number];
    return ECF_OK;
}

/* Depends on the place and the time, so that a wrong one shows. */
static void drive(void *context, const double x[3], double time, ecf_node *node)
{
    const ecf_bounded_field *const field = context;
    double phase = 1e3 * field->box.speed * time, draws[5];
    for (int d = 0; d < field->grid.dims; d++)
        phase += (d + 2) * x[d];
    for (int k = 0; k < 5; k++)
        draws[k] = 0.8 * sin(phase + 1.3 * k);
    *node = ecf_rough_box_node(&field->box, field->grid.dims, draws);
}

/* No two walls share a speed or a temperature. */
static ecf_face face_of(const ecf_trial *trial, char letter, int d, int side)
{
    if (letter == 's')
        return (ecf_face){.kind = ECF_SLIP};
    if (letter == 'o' || letter == 'd')
        return (ecf_face){.kind = ECF_OPEN, .outside = letter == 'd' ? drive : NULL};
    double draws[5];
    for (int k = 0; k < 5; k++)
        draws[k] = 0.8 * sin((k + 1) * (2 * d + side + 1.5));
    const ecf_node node = ecf_rough_box_node(&trial->box, trial->spec.grid.dims, draws);
    ecf_face wall = {.kind = ECF_WALL, .temperature = letter == 'i' ? node.T : 0};
    for (int c = 0; c < 3; c++)
        wall.velocity[c] = c == d ? 0 : node.velocity[c];
    return wall;
}

/* They are neither smooth nor symmetric. */
static const double *own_nodes(ecf_check *check, int64_t count, double length)
{
    double *const nodes = ecf_check_allocate(check, (size_t)count, sizeof *nodes);
    for (int64_t a = 0; nodes && a < count; a++) {
        const double xi = ((double)a + 0.03 * sin((double)(a * a))) / (double)count;
        nodes[a] = length * (xi * (0.7 + 0.3 * xi) - 0.4);
    }
    return nodes;
}

static ecf_status bound(ecf_check *check, const ecf_trial *trial, const char *letters, int turn,
                        int d, ecf_string *description, ecf_error *error)
{
    static const char *const spacings[] = {"even", "stretched", "own nodes"};
    ecf_boundaries *const boundaries = &ecf_bounded_field_of(trial)->boundaries;
    const int kinds = (int)strlen(letters), spacing = (turn + d) % 3;
    const char low = letters[(turn + d) % kinds], high = letters[(turn + 2 * d + 1) % kinds];
    ecf_append(description, "; %c: faces %c%c, %s", 'x' + d, low, high, spacings[spacing]);
    boundaries->face[d][0] = face_of(trial, low, d, 0);
    boundaries->face[d][1] = face_of(trial, high, d, 1);
    boundaries->stretch[d] = spacing == 1 ? 1.1 : 0;
    if (spacing < 2)
        return ECF_OK;
    boundaries->nodes[d] = own_nodes(check, trial->spec.grid.cells[d], trial->spec.grid.length[d]);
    return boundaries->nodes[d] ? ECF_OK : ECF_FAIL_MEMORY(error);
}

/* At a cell Reynolds number of 1 the viscous terms are as large as convection's. */
static ecf_status make_viscous(ecf_check *check, const char *law, ecf_trial *trial,
                               ecf_error *error)
{
    ecf_state middle;
    ECF_TRY(ecf_trial_middle(trial, &middle, error));
    const double spacing = trial->spec.grid.length[0] / (double)trial->spec.grid.cells[0];
    trial->advance.dt /= 100;
    return ecf_check_scaled_law(check, law, &middle, middle.rho * trial->box.speed * spacing,
                                &trial->spec.transport, error);
}

static ecf_status prepare(ecf_check *check, const ecf_bounded_shape *shape, int order, int turn,
                          ecf_trial *trial, ecf_string *description, ecf_error *error)
{
    const ecf_bounded_sweep *const sweep = check->gate->data;
    ecf_trial_spec setup = check->setup;
    setup.dims = shape->dims;
    setup.order = order;
    for (int d = 0; d < shape->dims; d++) {
        const int fewest = strchr(shape->bounded, 'x' + d) && order > 2 ? 2 * order : order + 1;
        setup.cells[d] = shape->cells[d] ? shape->cells[d] : fewest;
    }
    ECF_TRY(ecf_trial_prepare_rough(check, &setup, trial, error));
    *description = ecf_trial_describe(trial);

    ecf_bounded_field *const field = ecf_check_allocate(check, 1, sizeof *field);
    if (!field)
        return ECF_FAIL_MEMORY(error);
    *field = (ecf_bounded_field){.box = trial->box, .nodes = trial->rough};
    trial->spec.initial = node_at;
    trial->spec.context = field;
    trial->spec.boundaries = &field->boundaries;
    for (int d = 0; d < shape->dims; d++) {
        trial->spec.grid.origin[d] = 0.3 * (d - 1);
        if (strchr(shape->bounded, 'x' + d))
            ECF_TRY(bound(check, trial, sweep->faces, turn, d, description, error));
        if (sweep->forced)
            field->body_force[d] = (5 - 4 * d) * trial->box.rho[1] * pow(trial->box.speed, 2);
    }
    trial->spec.body_force = sweep->forced ? field->body_force : NULL;
    if (sweep->law)
        ECF_TRY(make_viscous(check, sweep->law, trial, error));
    return ecf_check_make_grid(check, &trial->spec, &field->grid, error);
}

static ecf_status measure_box(ecf_check *check, const ecf_bounded_shape *shape, int order, int turn,
                              ecf_error *error)
{
    const ecf_bounded_sweep *const sweep = check->gate->data;
    ecf_trial trial;
    ecf_string description;
    double value;
    ECF_TRY(prepare(check, shape, order, turn, &trial, &description, error));
    const ecf_status status = sweep->measure(check, &trial, &value, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "at %s: ", description.text);
    else if (ecf_check_record(check, value))
        ecf_check_explain(check, "worst at %s", description.text);
    return status;
}

ecf_status ecf_measure_bounded(ecf_check *check, ecf_error *error)
{
    const ecf_bounded_sweep *const sweep = check->gate->data;
    int highest = ecf_highest_order(check->flux);
    if (sweep->last_order > 0 && sweep->last_order < highest)
        highest = sweep->last_order;
    const int first = sweep->first_order > 0 && highest > 2 ? sweep->first_order : 2;
    const int turns = sweep->every_turn ? (int)strlen(sweep->faces) : 1;
    int turn = 0;
    for (const ecf_bounded_shape *shape = sweep->shapes; shape->dims; shape++)
        for (int order = first; order <= highest; order += 2)
            for (int n = 0; n < (shape->bounded[0] ? turns : 1); n++)
                ECF_TRY(measure_box(check, shape, order, turn++, error));
    return ECF_OK;
}

/* ---- For the measures ------------------------------------------------------------------------ */

static void release_grid(void *grid)
{
    ecf_plain_grid_free(grid);
}

ecf_status ecf_check_make_grid(ecf_check *check, const ecf_solver_spec *spec, ecf_plain_grid *grid,
                               ecf_error *error)
{
    ecf_plain_grid *const owned = ecf_check_allocate(check, 1, sizeof *owned);
    ECF_TRY(ecf_check_own(check, owned, release_grid, error));
    ECF_TRY(ecf_plain_grid_create(spec, owned, error));
    *grid = *owned;
    return ECF_OK;
}

ecf_status ecf_trial_rate(ecf_check *check, ecf_trial *trial, ecf_arrays *rate, ecf_error *error)
{
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    ECF_TRY(ecf_arrays_create(check, trial->count, rate, error));
    return ecf_solver_rate(trial->solver, rate->of, NULL, error);
}

ecf_status ecf_trial_plain_sums(ecf_check *check, const ecf_trial *trial, ecf_plain_sums *sums,
                                ecf_error *error)
{
    ecf_plain *plain;
    ecf_arrays rate;
    ECF_TRY(ecf_trial_start_plain(check, trial, &plain, error));
    ECF_TRY(ecf_arrays_create(check, trial->count, &rate, error));
    ECF_TRY(ecf_plain_rate(plain, rate.of, NULL, error));
    *sums = *ecf_plain_sums_of(plain);
    return ECF_OK;
}

ecf_status ecf_trial_middle(const ecf_trial *trial, ecf_state *state, ecf_error *error)
{
    const ecf_node middle = ecf_rough_box_node(&trial->box, 0, (const double[5]){0});
    return ecf_gas_state(trial->spec.gas, ECF_RHO_T, middle.rho, middle.T, state, error);
}
