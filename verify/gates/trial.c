#include "verify/gates/trial.h"

#include <gsl/gsl_randist.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static void release_flow(void *flow)
{
    ecf_flow_free(flow);
}

static void release_solver(void *solver)
{
    ecf_solver_free(solver);
}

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
                                .relaxation = setup->relaxation,
                                .threads = 1}};
    for (int d = 0; d < setup->dims; d++)
        trial.count *= (size_t)setup->cells[d];
    return trial;
}

static void fill_defaults(const ecf_flow *flow, ecf_trial_spec *setup)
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
        setup->cfl = definition->cfl;
    }
    if (setup->end_time == 0 && setup->steps == 0)
        setup->end_time = flow->end_time;
}

ecf_status ecf_trial_prepare(ecf_check *check, ecf_trial_spec *setup, ecf_trial *trial,
                             ecf_error *error)
{
    const ecf_case *definition;
    ecf_flow *flow;
    ECF_TRY(ecf_case_find(setup->flow, &definition, error));
    ECF_TRY(ecf_flow_create(definition, check->gas, setup->dims, NULL, &flow, error));
    ECF_TRY(ecf_check_own(check, flow, release_flow, error));
    fill_defaults(flow, setup);
    *trial = trial_of(check, setup);
    trial->flow = flow;
    trial->advance = (ecf_advance_spec){
        .dt = setup->dt, .cfl = setup->cfl, .end_time = setup->end_time, .steps = setup->steps};
    ecf_flow_fill_spec(flow, setup->cells, &trial->spec);
    return ECF_OK;
}

typedef struct {
    ecf_grid grid;
    ecf_node nodes[];
} rough_field;

static ecf_status rough_node(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    const rough_field *const field = context;
    const ecf_grid *const grid = &field->grid;
    int64_t index = 0;
    for (int d = grid->dims - 1; d >= 0; d--)
        index = index * grid->cells[d] + llround(x[d] / grid->length[d] * (double)grid->cells[d]);
    *node = field->nodes[index];
    return ECF_OK;
}

ecf_status ecf_trial_prepare_rough(ecf_check *check, const ecf_trial_spec *setup, ecf_trial *trial,
                                   ecf_error *error)
{
    *trial = trial_of(check, setup);
    gsl_rng *random;
    ECF_TRY(ecf_random_create(check, &random, error));
    rough_field *const field =
        ecf_check_allocate(check, 1, sizeof *field + trial->count * sizeof field->nodes[0]);
    if (!field)
        return ECF_FAIL_MEMORY(error);

    const ecf_state_range range = ecf_check_range(check);
    for (size_t i = 0; i < trial->count; i++) {
        ecf_node *const node = &field->nodes[i];
        *node = ecf_random_node(random, &range);
        node->T = range.T[0] + (range.T[1] - range.T[0]) * (double)i / (double)trial->count;
        for (int d = setup->dims; d < 3; d++)
            node->velocity[d] = 0;
    }
    gsl_ran_shuffle(random, field->nodes, trial->count, sizeof field->nodes[0]);

    /* The three spacings differ, so that a mix-up of directions shows. */
    const double spacing[3] = {0.1, 0.13, 0.07};
    field->grid.dims = setup->dims;
    for (int d = 0; d < 3; d++) {
        field->grid.cells[d] = setup->cells[d];
        field->grid.length[d] = spacing[d] * (double)setup->cells[d];
    }
    trial->rough = field->nodes;
    trial->spec.grid = field->grid;
    trial->spec.initial = rough_node;
    trial->spec.context = field;
    return ECF_OK;
}

ecf_status ecf_trial_start(ecf_check *check, ecf_trial *trial, ecf_error *error)
{
    ECF_TRY(ecf_solver_create(&trial->spec, &trial->solver, error));
    return ecf_check_own(check, trial->solver, release_solver, error);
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

ecf_status ecf_fields_create(ecf_check *check, size_t count, ecf_fields *fields, ecf_error *error)
{
    double *const values = ecf_check_allocate(check, ECF_VARIABLES * count, sizeof *values);
    if (!values)
        return ECF_FAIL_MEMORY(error);
    for (size_t v = 0; v < ECF_VARIABLES; v++)
        fields->of[v] = values + v * count;
    return ECF_OK;
}

ecf_status ecf_trial_stored(ecf_check *check, const ecf_trial *trial, ecf_fields *stored,
                            ecf_error *error)
{
    ECF_TRY(ecf_fields_create(check, trial->count, stored, error));
    const ecf_box box = ecf_solver_box(trial->solver);
    for (int v = 0; v < ECF_VARIABLES; v++)
        ecf_solver_read_stored(trial->solver, v, &box, stored->of[v]);
    return ECF_OK;
}

ecf_status ecf_plain_stored(ecf_check *check, const ecf_plain *plain, size_t count,
                            ecf_fields *stored, ecf_error *error)
{
    ECF_TRY(ecf_fields_create(check, count, stored, error));
    for (int v = 0; v < ECF_VARIABLES; v++)
        ecf_plain_read_stored(plain, v, stored->of[v]);
    return ECF_OK;
}

double ecf_fields_distance(const ecf_fields *a, const ecf_fields *b, size_t count, int variable)
{
    const bool is_momentum = variable >= 1 && variable <= 3;
    double distance = 0, scale = 0;
    for (size_t i = 0; i < count; i++) {
        distance = ecf_worst(distance, fabs(a->of[variable][i] - b->of[variable][i]));
        for (int v = is_momentum ? 1 : variable; v <= (is_momentum ? 3 : variable); v++)
            scale = ecf_worst(scale, fabs(b->of[v][i]));
    }
    return distance / scale;
}

double ecf_fields_worst_distance(const ecf_fields *a, const ecf_fields *b, size_t count)
{
    double worst = 0;
    for (int v = 0; v < ECF_VARIABLES; v++)
        worst = ecf_worst(worst, ecf_fields_distance(a, b, count, v));
    return worst;
}

/* Newton's iteration on the scalar gas. The solver's temperature is only its first guess. */
static double temperature_at(const ecf_trial *trial, double rho, double e_or_s, double T)
{
    for (int i = 0; i < 3; i++) {
        const ecf_point point = ecf_gas_point(trial->spec.gas, rho, T);
        const double step = trial->spec.evolve == ECF_EVOLVE_ENTROPY
                                ? (e_or_s - point.s) * T / point.cv
                                : (e_or_s - point.e) / point.cv;
        T += step;
        if (fabs(step) < 1e-10 * T)
            return T;
    }
    return NAN;
}

static ecf_full_state state_of(const ecf_trial *trial, const ecf_fields *U, size_t i, double guess)
{
    ecf_node node = {.rho = U->of[0][i]};
    double e_or_s = U->of[4][i] / node.rho;
    for (int d = 0; d < 3; d++) {
        node.velocity[d] = U->of[1 + d][i] / node.rho;
        if (trial->spec.evolve == ECF_EVOLVE_ENERGY)
            e_or_s -= node.velocity[d] * node.velocity[d] / 2;
    }
    node.T = temperature_at(trial, node.rho, e_or_s, guess);
    return ecf_full_state_of(trial->spec.gas, &node);
}

ecf_status ecf_trial_survey(ecf_check *check, ecf_trial *trial, ecf_error *error)
{
    if (!trial->states)
        trial->states = ecf_check_allocate(check, trial->count, sizeof *trial->states);
    double *const T = ecf_check_allocate(check, trial->count, sizeof *T);
    if (!trial->states || !T)
        return ECF_FAIL_MEMORY(error);
    ecf_fields stored;
    ECF_TRY(ecf_trial_stored(check, trial, &stored, error));
    ECF_TRY(ecf_solver_read(trial->solver, ECF_FIELD_T, T, error));
    for (size_t i = 0; i < trial->count; i++)
        trial->states[i] = state_of(trial, &stored, i, T[i]);
    return ECF_OK;
}

/* The sums are in extended precision, and so add nothing to the round-off of their terms. */
ecf_totals ecf_trial_totals(const ecf_trial *trial)
{
    const long double count = (long double)trial->count;
    long double mass = 0, entropy = 0, kinetic = 0, T = 0, variance = 0;
    for (const ecf_full_state *x = trial->states; x < trial->states + trial->count; x++) {
        mass += x->node.rho;
        entropy += (long double)x->node.rho * x->s;
        kinetic += x->node.rho * x->kinetic;
        T += x->node.T;
    }
    for (const ecf_full_state *x = trial->states; x < trial->states + trial->count; x++)
        variance += (x->node.T - T / count) * (x->node.T - T / count);
    return (ecf_totals){
        .entropy = entropy / count,
        .entropy_size =
            (double)(fmaxl(fabsl(entropy), 10 * trial->spec.gas->gas_constant * mass) / count),
        .kinetic_energy = (double)(kinetic / count),
        .temperature_rms = (double)sqrtl(variance / count),
    };
}

double ecf_entropy_drift(const ecf_totals *first, const ecf_totals *last)
{
    return (double)(last->entropy - first->entropy) / first->entropy_size;
}

ecf_error ecf_trial_describe(const ecf_trial *trial)
{
    ecf_error text;
    ecf_error_set(&text, "order %d on ", trial->spec.order);
    for (int d = 0; d < trial->spec.grid.dims; d++)
        ecf_error_append(&text, "%s%" PRId64, d ? "x" : "", trial->spec.grid.cells[d]);
    ecf_error_append(&text, " cells");
    return text;
}

double ecf_central_coefficient(int half_width, int k)
{
    double a = -1.0 / k;
    for (int j = 1; j <= k; j++)
        a *= -(double)(half_width - j + 1) / (half_width + j);
    return a;
}
