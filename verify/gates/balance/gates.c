/* What the right-hand side R(U) conserves, on rough random fields in 1-D to 3-D at every order. No
 * two temperatures are close, so ec switches no pair. */
#include "verify/gates/groups.h"
#include "verify/gates/instruments/survey.h"

#include <math.h>

typedef struct {
    ecf_trial trial;
    ecf_arrays rate;
} rough_rate;

/* A sum that should vanish, with the sum of its terms' sizes. */
typedef struct {
    long double sum, size;
} balance;

typedef struct {
    ecf_status (*residual)(ecf_check *check, const rough_rate *field, double *value,
                           ecf_error *error);
} field_measure;

static void add_term(balance *total, double term)
{
    total->sum += term;
    total->size += fabs(term);
}

static double imbalance(const balance *total)
{
    return (double)(fabsl(total->sum) / total->size);
}

static ecf_status take_rate(ecf_check *check, rough_rate *field, ecf_error *error)
{
    int64_t switched;
    ECF_TRY(ecf_trial_start(check, &field->trial, error));
    ECF_TRY(ecf_trial_survey(check, &field->trial, error));
    ECF_TRY(ecf_arrays_create(check, field->trial.count, &field->rate, error));
    ECF_TRY(ecf_solver_rate(field->trial.solver, field->rate.of, &switched, error));
    if (switched != 0)
        return ECF_FAIL(error, ECF_INVALID, "pairs were switched whose temperatures are far apart");
    return ECF_OK;
}

static ecf_status measure_everywhere(ecf_check *check, ecf_error *error)
{
    static const int64_t shapes[3][3] = {{67}, {19, 13}, {11, 9, 10}};
    const field_measure *const measure = check->gate->data;
    ecf_trial_spec setup = check->setup;
    for (setup.dims = 1; setup.dims <= 3; setup.dims++)
        for (setup.order = 2; setup.order <= ecf_highest_order(check->flux); setup.order += 2) {
            for (int d = 0; d < 3; d++)
                setup.cells[d] = shapes[setup.dims - 1][d];
            rough_rate field;
            double value;
            ECF_TRY(ecf_trial_prepare_rough(check, &setup, &field.trial, error));
            ECF_TRY(take_rate(check, &field, error));
            ECF_TRY(measure->residual(check, &field, &value, error));
            if (ecf_check_record(check, value))
                ecf_check_explain(check, "worst at %s", ecf_trial_describe(&field.trial).text);
        }
    return ECF_OK;
}

/* Σ w·R / Σ |w_c R_c| */
static ecf_status entropy_rate(ecf_check *check, const rough_rate *field, double *value,
                               ecf_error *error)
{
    (void)check, (void)error;
    balance total = {0};
    for (size_t i = 0; i < field->trial.count; i++)
        for (int c = 0; c < ECF_VARIABLES; c++)
            add_term(&total, field->trial.states[i].w[c] * field->rate.of[c][i]);
    *value = imbalance(&total);
    return ECF_OK;
}

/* In the entropy form, d(ρE) = (g − |u|²/2) dρ + u·d(ρu) + T d(ρs). */
static ecf_status energy_rate(ecf_check *check, const rough_rate *field, double *value,
                              ecf_error *error)
{
    (void)check, (void)error;
    balance total = {0};
    for (size_t i = 0; i < field->trial.count; i++) {
        const ecf_full_state *const x = &field->trial.states[i];
        for (int c = 0; c < 4; c++)
            add_term(&total, -x->node.T * x->w[c] * field->rate.of[c][i]);
        add_term(&total, x->node.T * field->rate.of[4][i]);
    }
    *value = imbalance(&total);
    return ECF_OK;
}

static ecf_status conserved_rates(ecf_check *check, const rough_rate *field, double *value,
                                  ecf_error *error)
{
    (void)check, (void)error;
    *value = 0;
    for (int c = 0; c < ECF_VARIABLES; c++) {
        if (c > field->trial.spec.grid.dims && c < 4)
            continue;
        balance total = {0};
        for (size_t i = 0; i < field->trial.count; i++)
            add_term(&total, field->rate.of[c][i]);
        *value = ecf_worst(*value, imbalance(&total));
    }
    return ECF_OK;
}

/* d(ρ|u|²/2) = u·d(ρu) − |u|²/2 dρ. The same field at rest gives the pressure's share. */
static ecf_status convected_kinetic_energy(ecf_check *check, const rough_rate *field, double *value,
                                           ecf_error *error)
{
    rough_rate at_rest = {.trial = field->trial};
    at_rest.trial.states = NULL;
    for (size_t i = 0; i < at_rest.trial.count; i++)
        for (int d = 0; d < 3; d++)
            at_rest.trial.rough[i].velocity[d] = 0;
    ECF_TRY(take_rate(check, &at_rest, error));

    balance total = {0};
    for (size_t i = 0; i < field->trial.count; i++) {
        const ecf_full_state *const x = &field->trial.states[i];
        add_term(&total, -x->kinetic * field->rate.of[0][i]);
        for (int d = 0; d < 3; d++) {
            add_term(&total, x->node.velocity[d] * field->rate.of[1 + d][i]);
            add_term(&total, -x->node.velocity[d] * at_rest.rate.of[1 + d][i]);
        }
    }
    *value = imbalance(&total);
    return ECF_OK;
}

static size_t neighbour(const ecf_grid *grid, size_t index, int direction, int distance)
{
    int64_t stride = 1;
    for (int d = 0; d < direction; d++)
        stride *= grid->cells[d];
    const int64_t cells = grid->cells[direction], position = (int64_t)index / stride % cells;
    return (size_t)((int64_t)index + ((position + distance) % cells - position) * stride);
}

static ecf_full_state turned(const ecf_gas *gas, const ecf_full_state *state, int direction)
{
    ecf_node node = state->node;
    for (int d = 0; d < 3; d++)
        node.velocity[d] = state->node.velocity[(direction + d) % 3];
    return ecf_full_state_of(gas, &node);
}

/* A whole flux need not have the paper's form, so it gets Tadmor's w̄·F + mean(P u), of which the
 * paper's is a special case. */
static ecf_status entropy_flux(const ecf_check *check, const ecf_full_state *l,
                               const ecf_full_state *r, balance *flux, ecf_error *error)
{
    ecf_pair_flux pair;
    double F[5];
    ECF_TRY(ecf_flux_evaluate(check->flux, check->gas, &l->node, &r->node, &pair, error));
    ecf_flux_vector(&pair, F);
    *flux = (balance){0};
    add_term(flux, (l->P * l->node.velocity[0] + r->P * r->node.velocity[0]) / 2);
    for (int c = 0; c < 5; c++) {
        flux->sum += (l->w[c] + r->w[c]) / 2 * F[c];
        flux->size += (l->w_size[c] + r->w_size[c]) / 2 * fabs(F[c]);
    }
    if (!check->flux->whole)
        flux->sum = ecf_paper_entropy_flux(l, r, &pair);
    return ECF_OK;
}

static ecf_status add_divergence(const ecf_check *check, const ecf_trial *trial, int direction,
                                 balance *nodes, ecf_error *error)
{
    const ecf_grid *const grid = &trial->spec.grid;
    /* The weights are the gate's own, so that a fault in the solver's geometry shows. */
    const double spacing = grid->length[direction] / (double)grid->cells[direction];
    for (int k = 1; k <= trial->spec.order / 2; k++) {
        const double weight = 2 * ecf_central_coefficient(trial->spec.order / 2, k) / spacing;
        for (size_t i = 0; i < trial->count; i++) {
            const size_t j = neighbour(grid, i, direction, k);
            const ecf_full_state left = turned(check->gas, &trial->states[i], direction);
            const ecf_full_state right = turned(check->gas, &trial->states[j], direction);
            balance flux;
            ECF_TRY(entropy_flux(check, &left, &right, &flux, error));
            nodes[i].sum += weight * flux.sum;
            nodes[j].sum -= weight * flux.sum;
            nodes[i].size += fabs(weight) * flux.size;
            nodes[j].size += fabs(weight) * flux.size;
        }
    }
    return ECF_OK;
}

/* w·R + div F_entropy at each node. */
static ecf_status local_entropy(ecf_check *check, const rough_rate *field, double *value,
                                ecf_error *error)
{
    const ecf_trial *const trial = &field->trial;
    balance *const nodes = ecf_check_allocate(check, trial->count, sizeof *nodes);
    if (!nodes)
        return ECF_FAIL_MEMORY(error);
    for (int d = 0; d < trial->spec.grid.dims; d++)
        ECF_TRY(add_divergence(check, trial, d, nodes, error));
    *value = 0;
    for (size_t i = 0; i < trial->count; i++) {
        for (int c = 0; c < ECF_VARIABLES; c++)
            add_term(&nodes[i], trial->states[i].w[c] * field->rate.of[c][i]);
        *value = ecf_worst(*value, imbalance(&nodes[i]));
    }
    return ECF_OK;
}

static const ecf_gate defaults = {
    .measure = measure_everywhere,
    .gases = "pr",
};

static const ecf_gate conservation = {
    .quantity = "rate of change of total mass, momentum and energy over the sizes of its terms",
    .data = &(const field_measure){conserved_rates},
    .limit = 1e-14,
    .reason = "Round-off: what leaves one node enters another.",
};

static const ecf_gate gates[] = {
    {.name = "conservation",
     .like = &conservation,
     .fluxes = "ec ec-dg ec-nodal ranocha aec0 aec1 aec2 keep keep1 keep-pe apec",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX},
    {.name = "conservation-dissipation",
     .like = &conservation,
     .fluxes = "ec-nodal",
     .variants = "upwind shock",
     .takes = ECF_ANY_GAS},
    {.name = "kinetic-energy",
     .quantity = "convection's change of total kinetic energy over the sizes of its terms",
     .data = &(const field_measure){convected_kinetic_energy},
     .fluxes = "ec ec-dg ec-nodal ranocha aec0 aec1 aec2 keep keep1 keep-pe apec ec+product",
     .takes = ECF_ANY_FLUX | ECF_ANY_STABLE_FLUX,
     .claims = ECF_PRESERVES_KINETIC_ENERGY,
     .limit = 1e-14,
     .reason = "Round-off: convection only moves kinetic energy between nodes."},
    {.name = "entropy-rate",
     .quantity = "entropy_rate: the total entropy's rate of change over the sizes of its terms",
     .data = &(const field_measure){entropy_rate},
     .gases = "ideal vdw carbon-dioxide+srk pr general-pr",
     .fluxes = "ec ec-dg ec-nodal ec+log ec+geometric ec+product",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .claims = ECF_CONSERVES_ENTROPY,
     .limit = 1e-14,
     .inexact = {.factor = 1e-8, .power = 0.5},
     .reason =
         "Round-off, five decades under the least that the other fluxes must show. In a table, "
         "Newton's last step of 1e-8 follows a slope that is good to the root of the accuracy."},
    {.name = "entropy-rate-rivals",
     .quantity = "entropy_rate: the total entropy's rate of change over the sizes of its terms",
     .data = &(const field_measure){entropy_rate},
     .gases = "vdw pr",
     .fluxes = "ranocha aec0 aec1 aec2 keep keep1 keep-pe apec",
     .bound = ECF_AT_LEAST,
     .limit = 1e-9,
     .reason = "They do not conserve a real gas's entropy, and the measure must show it."},
    {.name = "local-entropy",
     .quantity = "largest residual of a node's entropy balance, with the paper's entropy flux",
     .data = &(const field_measure){local_entropy},
     .gases = "vdw pr general-pr",
     .fluxes = "ec-dg ec-nodal",
     .takes = ECF_ANY_GAS | ECF_ANY_FLUX,
     .claims = ECF_CONSERVES_ENTROPY,
     .except = "ec",
     .limit = 1e-12,
     .differenced_limit = 1e-10,
     .inexact = {.factor = 1e-4, .power = 0.5},
     .reason =
         "Round-off at the worst node; quotients of jumps in a general gas cost two digits. In a "
         "table, a quotient of jumps magnifies the error of Newton's last step by up to 1e4."},
    {.name = "local-entropy-ec",
     .quantity = "largest residual of a node's entropy balance, with the paper's entropy flux",
     .data = &(const field_measure){local_entropy},
     .gases = "vdw pr",
     .fluxes = "ec",
     .takes = ECF_ANY_GAS,
     .limit = 1e-10,
     .inexact = {.factor = 1e-4, .power = 0.5},
     .reason =
         "The gate finds T anew, and ec magnifies an ulp of it by T over the jump in T. In a "
         "table, a quotient of jumps magnifies the error of Newton's last step by up to 1e4."},
    {.name = "entropy-form",
     .quantity =
         "rate of change of total energy over the sizes of its terms, when rho s is advanced",
     .data = &(const field_measure){energy_rate},
     .setup = {.evolve = ECF_EVOLVE_ENTROPY},
     .gases = "vdw pr general-pr",
     .fluxes = "ec ec-dg ec-nodal",
     .takes = ECF_ANY_GAS,
     .limit = 1e-14,
     .inexact = {.factor = 1e-8, .power = 0.5},
     .reason = "Round-off: a flux that conserves entropy in one form conserves energy in the "
               "other. In a table, Newton's last step of 1e-8 follows a slope that is good to the "
               "root of the accuracy."},
};

const ecf_gate_group ecf_balance_gates = {.name = "balance",
                                          .title = "Balances on rough fields",
                                          ECF_GATES(gates),
                                          .defaults = &defaults};
