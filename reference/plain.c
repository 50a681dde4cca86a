#include "reference/plain.h"

#include "base/error.h"
#include "reference/plain_dissipation.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MASS,
    MOMENTUM,
    LAST = MOMENTUM + 3, /* ρE or ρs */
    NEWTON_LIMIT = 50
};

/* The evolved variables at one node, or their rates. */
typedef struct {
    double v[ECF_VARIABLES];
} variables;

struct ecf_plain {
    ecf_solver_spec spec;
    ecf_plain_scheme scheme;
    int64_t cells[3], count;
    double time;
    int64_t switched_pairs; /* in the last right-hand side */

    variables *U;
    ecf_plain_node *nodes; /* of U, or of the stage in hand */
    variables *stage, *R[4];
};

/* a_k of the central derivative of order 2L, in row L − 1. */
static const double central[4][4] = {
    {1.0 / 2},
    {2.0 / 3, -1.0 / 12},
    {3.0 / 4, -3.0 / 20, 1.0 / 60},
    {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280},
};

/* ---- The grid -------------------------------------------------------------------------------- */

static int64_t stride(const ecf_plain *plain, int d)
{
    return d == 0 ? 1 : d == 1 ? plain->cells[0] : plain->cells[0] * plain->cells[1];
}

static int64_t index_along(const ecf_plain *plain, int64_t i, int d)
{
    return i / stride(plain, d) % plain->cells[d];
}

/* The node k places further along direction d, or back. */
static int64_t neighbour(const ecf_plain *plain, int64_t i, int d, int k)
{
    const int64_t here = index_along(plain, i, d);
    return i + ((here + k + plain->cells[d]) % plain->cells[d] - here) * stride(plain, d);
}

static double spacing(const ecf_plain *plain, int d)
{
    return plain->spec.grid.length[d] / (double)plain->cells[d];
}

static void position(const ecf_plain *plain, int64_t i, double x[3])
{
    x[0] = x[1] = x[2] = 0;
    for (int d = 0; d < plain->spec.grid.dims; d++)
        x[d] = plain->spec.grid.origin[d] + (double)index_along(plain, i, d) * spacing(plain, d);
}

/* ---- Between evolved variables and nodes ----------------------------------------------------- */

static bool evolves_entropy(const ecf_plain *plain)
{
    return plain->spec.evolve == ECF_EVOLVE_ENTROPY;
}

static double kinetic_energy(const double u[3])
{
    return (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
}

static variables variables_of(const ecf_plain *plain, const ecf_plain_node *node)
{
    const double *u = node->velocity;
    const double last = evolves_entropy(plain) ? node->s : node->e + kinetic_energy(u);
    return (variables){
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

static ecf_status find_nodes(ecf_plain *plain, const variables *U, ecf_error *error)
{
    for (int64_t i = 0; i < plain->count; i++) {
        ecf_node node = {.rho = U[i].v[MASS]};
        for (int c = 0; c < 3; c++)
            node.velocity[c] = U[i].v[MOMENTUM + c] / node.rho;
        double target = U[i].v[LAST] / node.rho;
        if (!evolves_entropy(plain))
            target -= kinetic_energy(node.velocity);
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

/* ---- The right-hand side --------------------------------------------------------------------- */

/* R_i −= (2/h) a_k (F(i, i+k) − F(i−k, i)): each flux leaves one node and enters another. */
static void add_fluxes(ecf_plain *plain, int d, int k, variables *R)
{
    const double weight = 2 / spacing(plain, d) * central[plain->spec.order / 2 - 1][k - 1];
    for (int64_t i = 0; i < plain->count; i++) {
        const int64_t j = neighbour(plain, i, d, k);
        bool switched;
        const ecf_pair_flux F =
            ecf_plain_pair_flux(&plain->scheme, &plain->nodes[i], &plain->nodes[j], d, &switched);
        const variables flux = {{F.mass, F.momentum[0], F.momentum[1], F.momentum[2],
                                 evolves_entropy(plain) ? F.entropy : F.energy}};
        for (int v = 0; v < ECF_VARIABLES; v++) {
            R[i].v[v] -= weight * flux.v[v];
            R[j].v[v] += weight * flux.v[v];
        }
        plain->switched_pairs += switched;
    }
}

/* A rate S of the conserved quantities is a rate w·S of ρs. */
static void add_rate(const ecf_plain *plain, int64_t i, double factor,
                     const double S[ECF_VARIABLES], variables *R)
{
    double w[ECF_VARIABLES], entropy = 0;
    ecf_plain_entropy_variables(&plain->nodes[i], w);
    for (int v = 0; v < ECF_VARIABLES; v++)
        entropy += w[v] * S[v];
    for (int v = 0; v < ECF_VARIABLES; v++)
        R[i].v[v] += factor * (v == LAST && evolves_entropy(plain) ? entropy : S[v]);
}

static void add_dissipation(const ecf_plain *plain, int d, variables *R)
{
    const int L = plain->spec.order / 2;
    ecf_plain_face face = {.scheme = &plain->scheme, .L = L, .d = d, .central = central[L - 1]};
    for (int64_t i = 0; i < plain->count; i++) {
        for (int k = 0; k < 2 * L; k++)
            face.node[k] = &plain->nodes[neighbour(plain, i, d, k + 1 - L)];
        double flux[ECF_VARIABLES];
        ecf_plain_dissipation(&face, plain->spec.dissipation, flux);
        add_rate(plain, i, -1 / spacing(plain, d), flux, R);
        add_rate(plain, neighbour(plain, i, d, 1), 1 / spacing(plain, d), flux, R);
    }
}

static void add_source(const ecf_plain *plain, int64_t i, double time, variables *R)
{
    const ecf_plain_node *at = &plain->nodes[i];
    const double *u = at->velocity;
    const ecf_node node = {.rho = at->rho, .velocity = {u[0], u[1], u[2]}, .T = at->T};
    double x[3];
    position(plain, i, x);
    ecf_conserved S = {0};
    plain->spec.source(plain->spec.context, x, time, &node, &S);
    double parts[ECF_VARIABLES] = {[MASS] = S.mass, [LAST] = S.energy};
    for (int c = 0; c < plain->spec.grid.dims; c++)
        parts[MOMENTUM + c] = S.momentum[c];
    add_rate(plain, i, 1, parts, R);
}

static ecf_status right_hand_side(ecf_plain *plain, const variables *U, double time, variables *R,
                                  ecf_error *error)
{
    ECF_TRY(find_nodes(plain, U, error));
    memset(R, 0, (size_t)plain->count * sizeof *R);
    plain->switched_pairs = 0;
    for (int d = 0; d < plain->spec.grid.dims; d++)
        for (int k = 1; k <= plain->spec.order / 2; k++)
            add_fluxes(plain, d, k, R);
    for (int d = 0; plain->spec.dissipation && d < plain->spec.grid.dims; d++)
        add_dissipation(plain, d, R);
    for (int64_t i = 0; plain->spec.source && i < plain->count; i++)
        add_source(plain, i, time, R);
    return ECF_OK;
}

/* ---- Time steps ------------------------------------------------------------------------------ */

/* out = U + factor R */
static void add_scaled(const ecf_plain *plain, variables *out, const variables *U, double factor,
                       const variables *R)
{
    for (int64_t i = 0; i < plain->count; i++)
        for (int v = 0; v < ECF_VARIABLES; v++)
            out[i].v[v] = U[i].v[v] + factor * R[i].v[v];
}

static ecf_status step_rk4(ecf_plain *plain, double dt, ecf_error *error)
{
    static const double c[4] = {0, 0.5, 0.5, 1}, b[4] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    ECF_TRY(right_hand_side(plain, plain->U, plain->time, plain->R[0], error));
    for (int s = 1; s < 4; s++) {
        add_scaled(plain, plain->stage, plain->U, c[s] * dt, plain->R[s - 1]);
        ECF_TRY(right_hand_side(plain, plain->stage, plain->time + c[s] * dt, plain->R[s], error));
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
    }
    return ECF_OK;
}

ecf_status ecf_plain_advance(ecf_plain *plain, double dt, int64_t steps, ecf_error *error)
{
    for (int64_t n = 0; n < steps; n++) {
        ECF_TRY((plain->spec.integrator == ECF_RK3 ? step_rk3 : step_rk4)(plain, dt, error));
        plain->time += dt;
    }
    return find_nodes(plain, plain->U, error);
}

/* ---- Making and reading a solver ------------------------------------------------------------- */

static ecf_status check_spec(const ecf_solver_spec *spec, ecf_error *error)
{
    if (!spec->gas || !spec->flux || !spec->initial || spec->relaxation)
        return ECF_FAIL(error, ECF_INVALID,
                        "the plain solver needs a gas, a flux, an initial state and no relaxation");
    if (spec->order < 2 || spec->order > 8 || spec->order % 2)
        return ECF_FAIL(error, ECF_INVALID, "order %d is not 2, 4, 6 or 8", spec->order);
    if (spec->grid.dims < 1 || spec->grid.dims > 3)
        return ECF_FAIL(error, ECF_INVALID, "a grid has 1 to 3 dimensions");
    double count = 1;
    for (int d = 0; d < spec->grid.dims; d++) {
        count *= (double)spec->grid.cells[d];
        if (spec->grid.cells[d] <= spec->order || !(spec->grid.length[d] > 0) || count > INT32_MAX)
            return ECF_FAIL(error, ECF_INVALID,
                            "the plain solver needs positive lengths, more cells than the order "
                            "in each direction, and under 2^31 nodes");
    }
    return ECF_OK;
}

static ecf_status allocate(ecf_plain *plain, ecf_error *error)
{
    plain->count = 1;
    for (int d = 0; d < 3; d++) {
        plain->cells[d] = d < plain->spec.grid.dims ? plain->spec.grid.cells[d] : 1;
        plain->count *= plain->cells[d];
    }
    const size_t count = (size_t)plain->count;
    plain->nodes = calloc(count, sizeof *plain->nodes);
    plain->U = calloc((2 + ECF_COUNT(plain->R)) * count, sizeof *plain->U);
    if (!plain->nodes || !plain->U)
        return ECF_FAIL_MEMORY(error);
    plain->stage = plain->U + count;
    for (size_t s = 0; s < ECF_COUNT(plain->R); s++)
        plain->R[s] = plain->U + (2 + s) * count;
    return ECF_OK;
}

static ecf_status start(ecf_plain *plain, ecf_error *error)
{
    const ecf_solver_spec *spec = &plain->spec;
    ECF_TRY(check_spec(spec, error));
    ECF_TRY(ecf_plain_scheme_find(spec->flux, spec->gas, &plain->scheme, error));
    ECF_TRY(allocate(plain, error));
    for (int64_t i = 0; i < plain->count; i++) {
        double x[3];
        position(plain, i, x);
        ecf_node node = {0};
        ECF_TRY(spec->initial(spec->context, x, &node, error));
        for (int c = spec->grid.dims; c < 3; c++)
            node.velocity[c] = 0;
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
    free(plain->U);
    free(plain->nodes);
    free(plain);
}

ecf_status ecf_plain_rate(ecf_plain *plain, double *const rate[ECF_VARIABLES],
                          int64_t *switched_pairs, ecf_error *error)
{
    ECF_TRY(right_hand_side(plain, plain->U, plain->time, plain->R[0], error));
    for (int v = 0; v < ECF_VARIABLES; v++)
        for (int64_t i = 0; i < plain->count; i++)
            rate[v][i] = plain->R[0][i].v[v];
    if (switched_pairs)
        *switched_pairs = plain->switched_pairs;
    return ECF_OK;
}

void ecf_plain_read(const ecf_plain *plain, ecf_field field, double *values)
{
    for (int64_t i = 0; i < plain->count; i++) {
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
    for (int64_t i = 0; i < plain->count; i++)
        values[i] = plain->U[i].v[variable];
}
