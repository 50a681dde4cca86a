/* Each face between neighbours gains the flux −λD/2, with D = D_high + θ (δH + 2X/λ − D_high). */
#include "reference/plain_terms.h"

#include <math.h>

/* What is differenced across a face: U, and then p. */
enum {
    PRESSURE = ECF_VARIABLES
};

/* The face after node i along d, in the middle of 2L nodes. Past a boundary the last node repeats.
 */
typedef struct {
    const ecf_plain_stage *stage;
    int64_t i;
    int d, L;
    const ecf_plain_node *node[8], *a, *b; /* a and b are the middle two */
} face_stencil;

static const ecf_plain_node *node_at(const face_stencil *face, int k)
{
    return &face->stage->nodes[ecf_plain_neighbour(face->stage->grid, face->i, face->d, k)];
}

static double value_of(const ecf_plain_node *n, int v)
{
    if (v == PRESSURE)
        return n->p;
    if (v == ENERGY)
        return n->rho * (n->e + ecf_plain_kinetic_energy(n));
    return n->rho * (v == MASS ? 1 : n->velocity[v - MOMENTUM]);
}

/* δ between node k − 1 and node k. The face's own is that at k = L. */
static double jump(const face_stencil *face, int k, int v)
{
    return value_of(face->node[k], v) - value_of(face->node[k - 1], v);
}

/* D_high = c_L Δ^(2L−1), by differencing that many times. */
static double upwind_jump(const face_stencil *face, int v)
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

static double theta_of(const face_stencil *face)
{
    const int L = face->L, d = face->d;
    const ecf_plain_node *a = face->a, *b = face->b;
    const double ca = ecf_plain_sound_speed(a), cb = ecf_plain_sound_speed(b);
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

/* The sum of 2Q F over the pairs that span the face, less the flux of the face's own two nodes. */
static ecf_plain_vector excess_flux(const face_stencil *face)
{
    const ecf_plain_grid *const grid = face->stage->grid;
    const int64_t place = ecf_plain_place(grid, face->i, face->d);
    const int reach = grid->axis[face->d].reach;
    ecf_plain_vector X = {0};
    for (int left = 1 - reach; left <= 0; left++)
        for (int right = 1; right <= left + reach; right++) {
            const double Q = ecf_plain_Q(grid, face->d, place + left, place + right);
            const double weight = 2 * Q - (left == 0 && right == 1);
            if (weight == 0)
                continue;
            bool switched;
            const ecf_pair_flux F = ecf_plain_pair_flux(face->stage->scheme, node_at(face, left),
                                                        node_at(face, right), face->d, &switched);
            const double flux[] = {F.mass, F.momentum[0], F.momentum[1], F.momentum[2], F.energy};
            for (int v = 0; v < ECF_VARIABLES; v++)
                X.v[v] += weight * flux[v];
        }
    return X;
}

/* Γ = ∂p/∂(ρe) at constant ρ */
static double gruneisen(const ecf_plain_node *n)
{
    return n->dp_dT / (n->rho * n->cv);
}

/* H is U with ρE + p. That δp diffuses energy Γ times faster than λ allows for, so in a stiff fluid
 * only 2/Γ of it is kept. */
static void lower_order(const face_stencil *face, double lambda, ecf_plain_vector *D)
{
    const double theta = theta_of(face);
    if (theta == 0)
        return;
    const ecf_plain_vector X = excess_flux(face);
    const double Gamma = fmax(gruneisen(face->a), gruneisen(face->b));
    const double dp = jump(face, face->L, PRESSURE) * (Gamma > 2 ? 2 / Gamma : 1);
    for (int v = 0; v < ECF_VARIABLES; v++) {
        const double jump_H = jump(face, face->L, v) + (v == ENERGY ? dp : 0);
        D->v[v] += theta * (jump_H + 2 * X.v[v] / lambda - D->v[v]);
    }
}

/* δw·S */
static double along_jump_of_w(const face_stencil *face, const ecf_plain_vector *S)
{
    const ecf_plain_vector wa = ecf_plain_entropy_variables(face->a);
    const ecf_plain_vector wb = ecf_plain_entropy_variables(face->b);
    double sum = 0;
    for (int v = 0; v < ECF_VARIABLES; v++)
        sum += (wb.v[v] - wa.v[v]) * S->v[v];
    return sum;
}

/* Makes δw·D <= 0, with a multiple of δU, or by dropping D where δU produces no entropy. */
static void keep_entropy(const face_stencil *face, ecf_plain_vector *D)
{
    ecf_plain_vector jump_U;
    for (int v = 0; v < ECF_VARIABLES; v++)
        jump_U.v[v] = jump(face, face->L, v);
    const double along_D = along_jump_of_w(face, D), along_U = along_jump_of_w(face, &jump_U);
    const double round_off =
        1e-26 * face->stage->spec->gas->gas_constant * (face->a->rho + face->b->rho);
    for (int v = 0; along_D > 0 && v < ECF_VARIABLES; v++)
        D->v[v] = -along_U < round_off ? 0 : D->v[v] - along_D / along_U * jump_U.v[v];
}

static void add_face(const ecf_plain_stage *stage, int64_t i, int d)
{
    const ecf_plain_grid *const grid = stage->grid;
    const int L = grid->L;
    face_stencil face = {.stage = stage, .i = i, .d = d, .L = L};
    for (int k = 0; k < 2 * L; k++)
        face.node[k] = node_at(&face, k + 1 - L);
    face.a = node_at(&face, 0);
    face.b = node_at(&face, 1);
    const double lambda = fmax(fabs(face.a->velocity[d]) + ecf_plain_sound_speed(face.a),
                               fabs(face.b->velocity[d]) + ecf_plain_sound_speed(face.b));

    ecf_plain_vector D = {0};
    if (ecf_plain_reaches(grid, i, d, 1 - L) && ecf_plain_reaches(grid, i, d, L))
        for (int v = 0; v < ECF_VARIABLES; v++)
            D.v[v] = upwind_jump(&face, v);
    if (stage->spec->dissipation == ECF_DISSIPATION_SHOCK && L > 1)
        lower_order(&face, lambda, &D);
    keep_entropy(&face, &D);

    const int64_t j = ecf_plain_neighbour(grid, i, d, 1);
    ecf_plain_add_rate(stage, i, lambda / 2 / ecf_plain_H(grid, i, d), &D);
    ecf_plain_add_rate(stage, j, -lambda / 2 / ecf_plain_H(grid, j, d), &D);
    const double area = ecf_plain_volume(grid, i) / ecf_plain_H(grid, i, d);
    stage->sums->entropy_produced -= area * lambda / 2 * along_jump_of_w(&face, &D);
}

void ecf_plain_add_dissipation(const ecf_plain_stage *stage)
{
    for (int d = 0; d < stage->grid->dims; d++)
        for (int64_t i = 0; i < stage->grid->count; i++)
            if (ecf_plain_reaches(stage->grid, i, d, 1))
                add_face(stage, i, d);
}
