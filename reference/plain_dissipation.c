#include "reference/plain_dissipation.h"

#include <math.h>

/* What is differenced across a face: U, and then p. */
enum {
    MASS,
    ENERGY = ECF_VARIABLES - 1,
    PRESSURE
};

static double kinetic_energy(const ecf_plain_node *n)
{
    const double *u = n->velocity;
    return (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
}

static double value_of(const ecf_plain_node *n, int v)
{
    if (v == PRESSURE)
        return n->p;
    return n->rho * (v == MASS ? 1 : v == ENERGY ? n->e + kinetic_energy(n) : n->velocity[v - 1]);
}

static double sound_speed(const ecf_plain_node *n)
{
    return sqrt(n->dp_drho + n->T * n->dp_dT * n->dp_dT / (n->rho * n->rho * n->cv));
}

void ecf_plain_entropy_variables(const ecf_plain_node *node, double w[ECF_VARIABLES])
{
    w[MASS] = node->beta * kinetic_energy(node) - node->G;
    for (int c = 0; c < 3; c++)
        w[1 + c] = -node->beta * node->velocity[c];
    w[ENERGY] = node->beta;
}

/* δ between node k − 1 and node k. The face's own is that at k = L. */
static double jump(const ecf_plain_face *face, int k, int v)
{
    return value_of(face->node[k], v) - value_of(face->node[k - 1], v);
}

/* D_high = c_L Δ^(2L−1), by differencing that many times. */
static double upwind_jump(const ecf_plain_face *face, int v)
{
    static const double c[] = {1, -1.0 / 6, 1.0 / 30, -1.0 / 140};
    double values[8] = {0};
    for (int k = 0; k < 2 * face->L; k++)
        values[k] = value_of(face->node[k], v);
    for (int left = 2 * face->L - 1; left > 0; left--)
        for (int k = 0; k < left; k++)
            values[k] = values[k + 1] - values[k];
    return c[face->L - 1] * values[0];
}

static double clamp(double x)
{
    return fmin(1, fmax(0, x));
}

static double theta_of(const ecf_plain_face *face)
{
    const int L = face->L, d = face->d;
    const ecf_plain_node *a = face->node[L - 1], *b = face->node[L];
    const double ca = sound_speed(a), cb = sound_speed(b);
    const double stiffness = fmin(a->rho * ca * ca, b->rho * cb * cb);
    double largest = 0;
    for (int k = 1; k < 2 * L; k++)
        largest = fmax(largest, fabs(jump(face, k, PRESSURE)));
    const double Delta = largest + 0.01 * stiffness, Dp = fabs(upwind_jump(face, PRESSURE));
    const double fall = face->node[L - 2]->velocity[d] - face->node[L + 1]->velocity[d];
    const double s1 = 40 * clamp(fall * fmin(a->rho * ca, b->rho * cb) / Delta) * Dp / Delta;
    const double s2 = 10 * Dp / stiffness;
    const double s3 = fabs(upwind_jump(face, MASS)) / fmin(a->rho, b->rho);
    return clamp(fmax(s1, fmax(s2, s3)) - 0.3);
}

static void add_pair(const ecf_plain_face *face, int left, int right, double weight,
                     double X[ECF_VARIABLES])
{
    bool switched;
    const ecf_pair_flux F =
        ecf_plain_pair_flux(face->scheme, face->node[left], face->node[right], face->d, &switched);
    const double parts[ECF_VARIABLES] = {F.mass, F.momentum[0], F.momentum[1], F.momentum[2],
                                         F.energy};
    for (int v = 0; v < ECF_VARIABLES; v++)
        X[v] += weight * parts[v];
}

/* D += θ (δH + 2X/λ − D). X is the high-order flux less the two-point one, and H is U with ρE + p.
 */
static void lower_order(const ecf_plain_face *face, double lambda, double D[ECF_VARIABLES])
{
    const int L = face->L;
    const double theta = theta_of(face);
    if (theta == 0)
        return;
    double X[ECF_VARIABLES] = {0};
    for (int k = 1; k <= L; k++)
        for (int left = L - k; left < L; left++)
            add_pair(face, left, left + k, 2 * face->central[k - 1], X);
    add_pair(face, L - 1, L, -1, X);
    for (int v = 0; v < ECF_VARIABLES; v++) {
        const double jump_H = jump(face, L, v) + (v == ENERGY ? jump(face, L, PRESSURE) : 0);
        D[v] += theta * (jump_H + 2 * X[v] / lambda - D[v]);
    }
}

/* Makes δw·D <= 0, with a multiple of δU, or by dropping D where δU produces no entropy. */
static void keep_entropy(const ecf_plain_face *face, double D[ECF_VARIABLES])
{
    const ecf_plain_node *a = face->node[face->L - 1], *b = face->node[face->L];
    double wa[ECF_VARIABLES], wb[ECF_VARIABLES], along_D = 0, along_U = 0;
    ecf_plain_entropy_variables(a, wa);
    ecf_plain_entropy_variables(b, wb);
    for (int v = 0; v < ECF_VARIABLES; v++) {
        along_D += (wb[v] - wa[v]) * D[v];
        along_U += (wb[v] - wa[v]) * jump(face, face->L, v);
    }
    const double round_off = 1e-26 * face->scheme->gas->gas_constant * (a->rho + b->rho);
    for (int v = 0; along_D > 0 && v < ECF_VARIABLES; v++)
        D[v] = -along_U < round_off ? 0 : D[v] - along_D / along_U * jump(face, face->L, v);
}

void ecf_plain_dissipation(const ecf_plain_face *face, ecf_dissipation kind,
                           double flux[ECF_VARIABLES])
{
    const ecf_plain_node *a = face->node[face->L - 1], *b = face->node[face->L];
    const double lambda = fmax(fabs(a->velocity[face->d]) + sound_speed(a),
                               fabs(b->velocity[face->d]) + sound_speed(b));
    double D[ECF_VARIABLES];
    for (int v = 0; v < ECF_VARIABLES; v++)
        D[v] = upwind_jump(face, v);
    if (kind == ECF_DISSIPATION_SHOCK && face->L > 1)
        lower_order(face, lambda, D);
    keep_entropy(face, D);
    for (int v = 0; v < ECF_VARIABLES; v++)
        flux[v] = -lambda * D[v] / 2;
}
