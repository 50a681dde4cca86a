#include "verify/gates/instruments/trial.h"

#include "grid/geometry.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void release_plain(void *plain)
{
    ecf_plain_free(plain);
}

static ecf_trial trial_of(const ecf_check *check, const ecf_trial_spec *setup)
{
    ecf_trial trial = {.count = 1,
                       .spec = {.gas = check->gas,
                                .flux = check->flux,
                                .order = setup->order,
                                .integrator = setup->integrator,
                                .evolve = setup->evolve,
                                .dissipation = setup->dissipation,
                                .relaxation = setup->relaxation,
                                .threads = 1}};
    for (int d = 0; d < setup->dims; d++)
        trial.count *= (size_t)setup->cells[d];
    return trial;
}

static void fill_defaults(const ecf_flow *flow, double speed_ratio, ecf_trial_spec *setup)
{
    const ecf_case *const definition = flow->definition;
    setup->dims = flow->dims;
    if (setup->cells[0] == 0)
        memcpy(setup->cells, definition->cells, sizeof setup->cells);
    for (int d = 1; d < flow->dims; d++)
        if (setup->cells[d] == 0)
            setup->cells[d] = setup->cells[0];
    if (setup->order == 0)
        setup->order = definition->order;
    if (setup->dt == 0 && setup->cfl == 0) {
        setup->dt = ecf_flow_default_dt(flow, setup->cells);
        setup->cfl = flow->cfl;
    }
    setup->dt /= speed_ratio;
    setup->end_time /= speed_ratio;
    if (setup->end_time == 0 && setup->steps == 0)
        setup->end_time = flow->end_time;
}

ecf_trial ecf_trial_of_flow(const ecf_check *check, ecf_trial_spec *setup, const ecf_flow *flow,
                            double speed_ratio)
{
    fill_defaults(flow, speed_ratio, setup);
    ecf_trial trial = trial_of(check, setup);
    trial.flow = flow;
    trial.speed_ratio = speed_ratio;
    trial.count *= flow->mirrored ? 2 : 1;
    trial.advance = (ecf_advance_spec){
        .dt = setup->dt, .cfl = setup->cfl, .end_time = setup->end_time, .steps = setup->steps};
    ecf_flow_fill_spec(flow, setup->cells, &trial.spec);
    return trial;
}

ecf_status ecf_trial_prepare(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                             ecf_error *error)
{
    const ecf_case *definition;
    ecf_flow *flow;
    double speed_ratio;
    ECF_TRY(ecf_case_find(setup->flow, &definition, error));
    ECF_TRY(ecf_scaled_flow(check, definition, setup->dims, &flow, &speed_ratio, error));
    *trial = ecf_trial_of_flow(check, setup, flow, speed_ratio);
    return ECF_OK;
}

ecf_status ecf_check_make_flow(ecf_check *check, const char *name, const double *parameters,
                               const ecf_flow **flow, ecf_error *error)
{
    const ecf_case *definition;
    ecf_flow *made;
    ECF_TRY(ecf_case_find(name, &definition, error));
    ECF_TRY(ecf_flow_create_inexact(definition, check->gas, check->declared.accuracy, 0, parameters,
                                    &made, error));
    *flow = made;
    return ecf_check_own_flow(check, made, error);
}

int ecf_highest_order(const ecf_flux *flux)
{
    return flux->traits & ECF_ENTROPY_STABLE ? 2 : 8;
}

typedef struct {
    ecf_geometry geometry;
    ecf_node *nodes;
} rough_field;

/* The solver asks by position, and the field is stored by node. */
static ecf_status rough_node(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    const rough_field *const field = context;
    const ecf_geometry *const geometry = &field->geometry;
    int64_t number = 0;
    for (int d = geometry->dims - 1; d >= 0; d--)
        number = number * geometry->direction[d].count +
                 llround(x[d] * ecf_geometry_per_spacing(geometry, d));
    *node = field->nodes[number];
    return ECF_OK;
}

ecf_status ecf_trial_prepare_rough(ecf_check *check, const ecf_trial_spec *setup, ecf_trial *trial,
                                   ecf_error *error)
{
    *trial = trial_of(check, setup);
    const ecf_rough_box *const box = &trial->box;
    ECF_TRY(ecf_rough_box_of(check, &trial->box, error));
    ECF_TRY(ecf_rough_nodes(check, box, setup->dims, trial->count, &trial->rough, error));
    rough_field *const field = ecf_check_allocate(check, 1, sizeof *field);
    if (!field)
        return ECF_FAIL_MEMORY(error);
    trial->spec.grid = ecf_rough_grid(setup->dims, setup->cells);
    *field = (rough_field){ecf_geometry_periodic(&trial->spec.grid), trial->rough};
    trial->spec.initial = rough_node;
    trial->spec.context = field;

    /* Each of these steps moves some temperatures by a percent or so, which tries the warm start.
     */
    trial->advance =
        (ecf_advance_spec){.dt = 1e-4 / box->speed * box->T[0] / box->T[1], .steps = 2};
    return ECF_OK;
}

void ecf_trial_fade(ecf_trial *trial)
{
    const ecf_node calm = trial->rough[0];
    for (size_t i = 0; i < trial->count; i++) {
        const double share = pow(1e-3, (double)i / (double)trial->count);
        ecf_node *const node = &trial->rough[i];
        node->rho = calm.rho + share * (node->rho - calm.rho);
        node->T = calm.T + share * (node->T - calm.T);
        for (int d = 0; d < 3; d++)
            node->velocity[d] = calm.velocity[d] + share * (node->velocity[d] - calm.velocity[d]);
    }
}

ecf_status ecf_trial_start(ecf_check *check, ecf_trial *trial, ecf_error *error)
{
    ECF_TRY(ecf_solver_create(&trial->spec, &trial->solver, error));
    return ecf_check_own_solver(check, trial->solver, error);
}

ecf_status ecf_trial_start_plain(ecf_check *check, const ecf_trial *trial, ecf_plain **plain,
                                 ecf_error *error)
{
    ECF_TRY(ecf_plain_create(&trial->spec, plain, error));
    return ecf_check_own(check, *plain, release_plain, error);
}

ecf_status ecf_trial_run(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                         ecf_error *error)
{
    ECF_TRY(ecf_trial_prepare(check, setup, trial, error));
    ECF_TRY(ecf_trial_start(check, trial, error));
    return ecf_solver_advance(trial->solver, &trial->advance, error);
}

ecf_status ecf_trial_stored(ecf_check *check, const ecf_trial *trial, ecf_arrays *stored,
                            ecf_error *error)
{
    ECF_TRY(ecf_arrays_create(check, trial->count, stored, error));
    const ecf_box box = ecf_solver_box(trial->solver);
    for (int v = 0; v < ECF_VARIABLES; v++)
        ecf_solver_read_stored(trial->solver, v, &box, stored->of[v]);
    return ECF_OK;
}

ecf_status ecf_plain_stored(ecf_check *check, const ecf_plain *plain, size_t count,
                            ecf_arrays *stored, ecf_error *error)
{
    ECF_TRY(ecf_arrays_create(check, count, stored, error));
    for (int v = 0; v < ECF_VARIABLES; v++)
        ecf_plain_read_stored(plain, v, stored->of[v]);
    return ECF_OK;
}

ecf_string ecf_trial_describe(const ecf_trial *trial)
{
    ecf_string text = ecf_format("order %d on ", trial->spec.order);
    for (int d = 0; d < trial->spec.grid.dims; d++)
        ecf_append(&text, "%s%" PRId64, d ? "x" : "", trial->spec.grid.cells[d]);
    ecf_append(&text, " cells");
    return text;
}

double ecf_central_coefficient(int half_width, int k)
{
    double a = -1.0 / k;
    for (int j = 1; j <= k; j++)
        a *= -(double)(half_width - j + 1) / (half_width + j);
    return a;
}
