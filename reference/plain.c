#include "reference/plain.h"

#include "base/error.h"
#include "reference/plain_terms.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NEWTON_LIMIT = 50
};

struct ecf_plain {
    ecf_solver_spec spec;
    ecf_plain_scheme scheme;
    ecf_plain_grid grid;
    double time;
    double entropy_produced; /* by the steps so far */
    ecf_plain_sums sums;     /* of the last right-hand side */

    ecf_plain_vector *U;
    ecf_node *initial;
    ecf_plain_node *nodes; /* of U, or of the stage in hand */
    ecf_plain_vector *stage, *R[4];
};

/* ---- Between evolved variables and nodes ----------------------------------------------------- */

static bool evolves_entropy(const ecf_plain *plain)
{
    return plain->spec.evolve == ECF_EVOLVE_ENTROPY;
}

static ecf_plain_vector variables_of(const ecf_plain *plain, const ecf_plain_node *node)
{
    const double *u = node->velocity;
    const double last = evolves_entropy(plain) ? node->s : node->e + ecf_plain_kinetic_energy(node);
    return (ecf_plain_vector){
        {node->rho, node->rho * u[0], node->rho * u[1], node->rho * u[2], node->rho * last}};
}

/* Newton's method on e(ρ, T), with ∂e/∂T = cv, or on s(ρ, T), with ∂s/∂T = cv/T. It converges
 * quadratically, so a step of 1e-9 T leaves only round-off. NaN if it fails. */
static double temperature(const ecf_plain *plain, double rho, double target, double T)
{
    for (int i = 0; i < NEWTON_LIMIT; i++) {
        const ecf_point point = ecf_gas_point(plain->spec.gas, rho, T);
        const double step =
            (evolves_entropy(plain) ? T * (target - point.s) : target - point.e) / point.cv;
        T += step;
        if (fabs(step) <= 1e-9 * T)
            return T;
    }
    return NAN;
}

/* The values that a wall fixes are taken as given. */
static ecf_status find_nodes(ecf_plain *plain, const ecf_plain_vector *U, ecf_error *error)
{
    for (int64_t i = 0; i < plain->grid.count; i++) {
        ecf_node node = {.rho = U[i].v[MASS]};
        for (int c = 0; c < 3; c++)
            node.velocity[c] = U[i].v[MOMENTUM + c] / node.rho;
        const bool is_isothermal = ecf_plain_meet_walls(&plain->grid, i, &node);
        double target = U[i].v[ENERGY] / node.rho;
        if (!evolves_entropy(plain))
            target -= ecf_plain_dot(node.velocity, node.velocity) / 2;
        if (!is_isothermal)
            node.T = temperature(plain, node.rho, target, plain->nodes[i].T);
        if (!(node.rho > 0 && node.T > 0))
            return ECF_FAIL(error, ECF_BREAKDOWN,
                            "the plain solver found no physical state at node %" PRId64
                            " near time %g s",
                            i, plain->time);
        plain->nodes[i] = ecf_plain_node_of(plain->spec.gas, &node);
    }
    return ECF_OK;
}

/* ρe is not linear in ρ, so a step leaves an isothermal wall's temperature a little off. */
static ecf_status end_step(ecf_plain *plain, ecf_error *error)
{
    ECF_TRY(find_nodes(plain, plain->U, error));
    for (int64_t i = 0; i < plain->grid.count; i++)
        if (ecf_plain_meet_walls(&plain->grid, i, &(ecf_node){0}))
            plain->U[i] = variables_of(plain, &plain->nodes[i]);
    return ECF_OK;
}

/* ---- The right-hand side --------------------------------------------------------------------- */

static ecf_status right_hand_side(ecf_plain *plain, const ecf_plain_vector *U, double time,
                                  ecf_plain_vector *R, ecf_error *error)
{
    const ecf_solver_spec *const spec = &plain->spec;
    ECF_TRY(find_nodes(plain, U, error));
    memset(R, 0, (size_t)plain->grid.count * sizeof *R);
    plain->sums = (ecf_plain_sums){0};
    const ecf_plain_stage stage = {.spec = spec,
                                   .grid = &plain->grid,
                                   .scheme = &plain->scheme,
                                   .nodes = plain->nodes,
                                   .initial = plain->initial,
                                   .time = time,
                                   .R = R,
                                   .sums = &plain->sums};

    ecf_plain_add_convection(&stage);
    if (spec->dissipation)
        ecf_plain_add_dissipation(&stage);
    if (spec->transport)
        ECF_TRY(ecf_plain_add_viscous(&stage, error));
    if (spec->source)
        ecf_plain_add_source(&stage);
    if (spec->body_force)
        ecf_plain_add_body_force(&stage);
    ecf_plain_add_open_faces(&stage);
    ecf_plain_add_walls(&stage);
    return ECF_OK;
}

/* ---- Time steps ------------------------------------------------------------------------------ */

/* out = U + factor R */
static void add_scaled(const ecf_plain *plain, ecf_plain_vector *out, const ecf_plain_vector *U,
                       double factor, const ecf_plain_vector *R)
{
    for (int64_t i = 0; i < plain->grid.count; i++)
        for (int v = 0; v < ECF_VARIABLES; v++)
            out[i].v[v] = U[i].v[v] + factor * R[i].v[v];
}

static ecf_status step_rk4(ecf_plain *plain, double dt, ecf_error *error)
{
    static const double c[4] = {0, 0.5, 0.5, 1}, b[4] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    for (int s = 0; s < 4; s++) {
        add_scaled(plain, plain->stage, plain->U, c[s] * dt, plain->R[s > 0 ? s - 1 : 0]);
        ECF_TRY(right_hand_side(plain, plain->stage, plain->time + c[s] * dt, plain->R[s], error));
        plain->entropy_produced += b[s] * dt * plain->sums.entropy_produced;
    }
    for (int s = 0; s < 4; s++)
        add_scaled(plain, plain->U, plain->U, b[s] * dt, plain->R[s]);
    return ECF_OK;
}

/* Wray's scheme: U ← U + dt (γ_s R_s + ζ_s R_{s−1}) */
static ecf_status step_rk3(ecf_plain *plain, double dt, ecf_error *error)
{
    static const double gamma[3] = {8.0 / 15, 5.0 / 12, 3.0 / 4};
    static const double zeta[3] = {0, -17.0 / 60, -5.0 / 12};
    double time = plain->time;
    for (int s = 0; s < 3; s++) {
        ECF_TRY(right_hand_side(plain, plain->U, time, plain->R[s], error));
        add_scaled(plain, plain->U, plain->U, gamma[s] * dt, plain->R[s]);
        if (s > 0)
            add_scaled(plain, plain->U, plain->U, zeta[s] * dt, plain->R[s - 1]);
        time += (gamma[s] + zeta[s]) * dt;
        plain->entropy_produced +=
            (gamma[s] + (s < 2 ? zeta[s + 1] : 0)) * dt * plain->sums.entropy_produced;
    }
    return ECF_OK;
}

ecf_status ecf_plain_advance(ecf_plain *plain, double dt, int64_t steps, ecf_error *error)
{
    for (int64_t n = 0; n < steps; n++) {
        ECF_TRY((plain->spec.integrator == ECF_RK3 ? step_rk3 : step_rk4)(plain, dt, error));
        plain->time += dt;
        ECF_TRY(end_step(plain, error));
    }
    return ECF_OK;
}

/* ---- Making and reading a solver ------------------------------------------------------------- */

static ecf_status allocate(ecf_plain *plain, ecf_error *error)
{
    const size_t count = (size_t)plain->grid.count;
    plain->nodes = calloc(count, sizeof *plain->nodes);
    plain->U = calloc((2 + ECF_COUNT(plain->R)) * count, sizeof *plain->U);
    plain->initial = calloc(count, sizeof *plain->initial);
    if (!plain->nodes || !plain->U || !plain->initial)
        return ECF_FAIL_MEMORY(error);
    plain->stage = plain->U + count;
    for (size_t s = 0; s < ECF_COUNT(plain->R); s++)
        plain->R[s] = plain->U + (2 + s) * count;
    return ECF_OK;
}

static ecf_status start(ecf_plain *plain, ecf_error *error)
{
    const ecf_solver_spec *spec = &plain->spec;
    if (!spec->gas || !spec->flux || !spec->initial || spec->relaxation)
        return ECF_FAIL(error, ECF_INVALID,
                        "the plain solver needs a gas, a flux, an initial state and no relaxation");
    ECF_TRY(ecf_plain_grid_create(spec, &plain->grid, error));
    ECF_TRY(ecf_plain_scheme_find(spec->flux, spec->gas, &plain->scheme, error));
    ECF_TRY(allocate(plain, error));
    for (int64_t i = 0; i < plain->grid.count; i++) {
        double x[3];
        ecf_plain_position(&plain->grid, i, x);
        ecf_node node = {0};
        ECF_TRY(spec->initial(spec->context, x, &node, error));
        for (int c = spec->grid.dims; c < 3; c++)
            node.velocity[c] = 0;
        ecf_plain_meet_walls(&plain->grid, i, &node);
        plain->initial[i] = node;
        plain->nodes[i] = ecf_plain_node_of(spec->gas, &node);
        plain->U[i] = variables_of(plain, &plain->nodes[i]);
    }
    return find_nodes(plain, plain->U, error);
}

ecf_status ecf_plain_create(const ecf_solver_spec *spec, ecf_plain **plain, ecf_error *error)
{
    *plain = calloc(1, sizeof **plain);
    if (!*plain)
        return ECF_FAIL_MEMORY(error);
    (*plain)->spec = *spec;
    if (spec->order == 0)
        (*plain)->spec.order = 4;
    const ecf_status status = start(*plain, error);
    if (status != ECF_OK) {
        ecf_plain_free(*plain);
        *plain = NULL;
    }
    return status;
}

void ecf_plain_free(ecf_plain *plain)
{
    if (!plain)
        return;
    ecf_plain_grid_free(&plain->grid);
    free(plain->initial);
    free(plain->U);
    free(plain->nodes);
    free(plain);
}

ecf_status ecf_plain_rate(ecf_plain *plain, double *const rate[ECF_VARIABLES],
                          int64_t *switched_pairs, ecf_error *error)
{
    ECF_TRY(right_hand_side(plain, plain->U, plain->time, plain->R[0], error));
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (int64_t i = 0; i < plain->grid.count; i++)
            rate[v][i] = plain->R[0][i].v[v];
    if (switched_pairs)
        *switched_pairs = plain->sums.switched_pairs;
    return ECF_OK;
}

const ecf_plain_sums *ecf_plain_sums_of(const ecf_plain *plain)
{
    return &plain->sums;
}

double ecf_plain_entropy_produced(const ecf_plain *plain)
{
    return plain->entropy_produced;
}

void ecf_plain_read(const ecf_plain *plain, ecf_field field, double *values)
{
    for (int64_t i = 0; i < plain->grid.count; i++) {
        const ecf_plain_node *node = &plain->nodes[i];
        const double fields[] = {
            [ECF_FIELD_RHO] = node->rho,       [ECF_FIELD_U] = node->velocity[0],
            [ECF_FIELD_V] = node->velocity[1], [ECF_FIELD_W] = node->velocity[2],
            [ECF_FIELD_T] = node->T,           [ECF_FIELD_P] = node->p,
            [ECF_FIELD_E] = node->e,           [ECF_FIELD_S] = node->s,
        };
        values[i] = fields[field];
    }
}

void ecf_plain_read_stored(const ecf_plain *plain, int variable, double *values)
{
    for (int64_t i = 0; i < plain->grid.count; i++)
        values[i] = plain->U[i].v[variable];
}
