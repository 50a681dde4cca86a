/* With G_ij = D_j u_i, τ = μ (G + Gᵀ − ⅔ I tr G) + ζ I tr G, and div_j = −H_j⁻¹ Q_jᵀ:
 *
 *     R_ρu = Σ_j div_j τ_·j        R_ρE = u·R_ρu + τ:G + Σ_j div_j (−κT² D_j β)
 *
 * Each direction adds a narrow term of order 2L, which damps the shortest wave. */
#include "base/error.h"
#include "reference/plain_terms.h"
#include "transport/transport.h"

#include <gsl/gsl_sf_gamma.h>
#include <stdlib.h>

/* What diffuses: the three velocities, and then β. */
enum {
    BETA = 3,
    FIELDS
};

typedef struct {
    double value[FIELDS];
    double mu, K;             /* K = κT² */
    double flux[FIELDS][3];   /* τ_ij, and −K D_j β */
    double force[3], heating; /* R_ρu, and R_ρE less the work u·R_ρu */
} viscous_node;

/* The rate of a field's own equation. */
static double *rate_of(viscous_node *node, int field)
{
    return field == BETA ? &node->heating : &node->force[field];
}

static double derivative(const ecf_plain_grid *grid, const viscous_node *nodes, int64_t i, int d,
                         int field)
{
    const int64_t a = ecf_plain_place(grid, i, d);
    double sum = 0;
    for (int k = -grid->axis[d].reach; k <= grid->axis[d].reach; k++) {
        const double Q = ecf_plain_Q(grid, d, a, a + k);
        if (Q != 0)
            sum += Q * nodes[ecf_plain_neighbour(grid, i, d, k)].value[field];
    }
    return sum / grid->axis[d].H[a];
}

/* `heating` comes from the kinetic energy, and `conducted` is the entropy that conduction makes. */
static void dissipate(const ecf_plain_stage *stage, viscous_node *nodes, int64_t i, double heating,
                      double conducted)
{
    const double volume = ecf_plain_volume(stage->grid, i);
    nodes[i].heating += heating;
    stage->sums->kinetic_energy_lost += volume * heating;
    stage->sums->entropy_produced += volume * (stage->nodes[i].beta * heating + conducted);
}

static void find_fluxes(const ecf_plain_stage *stage, viscous_node *nodes, int64_t i)
{
    viscous_node *const node = &nodes[i];
    double G[FIELDS][3] = {{0}};
    for (int field = 0; field < FIELDS; field++)
        for (int d = 0; d < stage->grid->dims; d++)
            G[field][d] = derivative(stage->grid, nodes, i, d, field);

    const double dilatation = G[0][0] + G[1][1] + G[2][2];
    const double second_viscosity = stage->spec->transport->bulk_viscosity - 2 * node->mu / 3;
    double heating = 0;
    for (int d = 0; d < 3; d++) {
        for (int c = 0; c < 3; c++) {
            node->flux[c][d] =
                node->mu * (G[c][d] + G[d][c]) + (c == d ? second_viscosity * dilatation : 0);
            heating += node->flux[c][d] * G[c][d];
        }
        node->flux[BETA][d] = -node->K * G[BETA][d];
    }
    dissipate(stage, nodes, i, heating, node->K * ecf_plain_dot(G[BETA], G[BETA]));

    const double curl[3] = {G[2][1] - G[1][2], G[0][2] - G[2][0], G[1][0] - G[0][1]};
    stage->sums->enstrophy +=
        ecf_plain_volume(stage->grid, i) * stage->nodes[i].rho * ecf_plain_dot(curl, curl) / 2;
}

static void add_divergence(const ecf_plain_grid *grid, viscous_node *nodes, int64_t i, int d)
{
    const int64_t a = ecf_plain_place(grid, i, d);
    for (int k = -grid->axis[d].reach; k <= grid->axis[d].reach; k++) {
        const double weight = -ecf_plain_Q(grid, d, a + k, a) / grid->axis[d].H[a];
        const viscous_node *const other = &nodes[ecf_plain_neighbour(grid, i, d, k)];
        for (int field = 0; field < FIELDS; field++)
            *rate_of(&nodes[i], field) += weight * other->flux[field][d];
    }
}

/* The row of A, the undivided difference of order L + 1, whose first node is i:
 *
 *     m = c μ/h          R_ρu −= H⁻¹ Aᵀ (m A u)        heating m |A u|²
 *     k = c κT²/h        R_ρE += H⁻¹ Aᵀ (k A β)
 *
 * m and k are means over the row's middle two nodes, which share the heating. Where there is one
 * middle node it stands for both. */
static void add_narrow_row(const ecf_plain_stage *stage, viscous_node *nodes, int64_t i, int d)
{
    static const double c[] = {1.0 / 4, 1.0 / 12, 17.0 / 720, 2.0 / 315};
    const ecf_plain_grid *const grid = stage->grid;
    const int order = grid->L + 1;
    const int64_t middle[] = {ecf_plain_neighbour(grid, i, d, order / 2),
                              ecf_plain_neighbour(grid, i, d, (order + 1) / 2)};
    double m = 0, k = 0;
    for (int n = 0; n < 2; n++) {
        const double h = grid->axis[d].h[ecf_plain_place(grid, middle[n], d)];
        m += c[grid->L - 1] * nodes[middle[n]].mu / h / 2;
        k += c[grid->L - 1] * nodes[middle[n]].K / h / 2;
    }

    double A[6] = {0}, difference[FIELDS] = {0};
    for (int n = 0; n <= order; n++) {
        A[n] = (n % 2 ? -1 : 1) * gsl_sf_choose((unsigned)order, (unsigned)n);
        for (int field = 0; field < FIELDS; field++)
            difference[field] += A[n] * nodes[ecf_plain_neighbour(grid, i, d, n)].value[field];
    }
    for (int n = 0; n <= order; n++) {
        const int64_t j = ecf_plain_neighbour(grid, i, d, n);
        for (int field = 0; field < FIELDS; field++)
            *rate_of(&nodes[j], field) +=
                A[n] * (field == BETA ? k : -m) * difference[field] / ecf_plain_H(grid, j, d);
    }
    for (int n = 0; n < 2; n++) {
        const double share = 0.5 / ecf_plain_H(grid, middle[n], d);
        dissipate(stage, nodes, middle[n], share * m * ecf_plain_dot(difference, difference),
                  share * k * difference[BETA] * difference[BETA]);
    }
}

static ecf_status add_terms(const ecf_plain_stage *stage, viscous_node *nodes, ecf_error *error)
{
    const ecf_plain_grid *const grid = stage->grid;
    for (int64_t i = 0; i < grid->count; i++) {
        const ecf_plain_node *const at = &stage->nodes[i];
        const double *const u = at->velocity;
        double mu, kappa;
        ECF_TRY(ecf_transport_point(stage->spec->transport, at->rho, at->T, &mu, &kappa, error));
        nodes[i] = (viscous_node){
            .value = {u[0], u[1], u[2], at->beta}, .mu = mu, .K = kappa * at->T * at->T};
    }
    for (int64_t i = 0; i < grid->count; i++)
        find_fluxes(stage, nodes, i);
    for (int d = 0; d < grid->dims; d++)
        for (int64_t i = 0; i < grid->count; i++) {
            add_divergence(grid, nodes, i, d);
            if (ecf_plain_reaches(grid, i, d, grid->L + 1))
                add_narrow_row(stage, nodes, i, d);
        }
    for (int64_t i = 0; i < grid->count; i++) {
        const double *const force = nodes[i].force;
        const double work = ecf_plain_dot(stage->nodes[i].velocity, force);
        const ecf_plain_vector S = {{0, force[0], force[1], force[2], work + nodes[i].heating}};
        ecf_plain_add_rate(stage, i, 1, &S);
    }
    return ECF_OK;
}

ecf_status ecf_plain_add_viscous(const ecf_plain_stage *stage, ecf_error *error)
{
    viscous_node *const nodes = calloc((size_t)stage->grid->count, sizeof *nodes);
    if (!nodes)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = add_terms(stage, nodes, error);
    free(nodes);
    return status;
}
