/* H_i R_i = −Σ_{j≠i} 2 Q_ij F(i, j) − n f_i, where n is −1 on the low face, 1 on the high one, and
 * 0 elsewhere. */
#include "reference/plain_terms.h"

static void add_flux(const ecf_plain_stage *stage, int64_t i, int d, double factor,
                     const ecf_pair_flux *F)
{
    const double last = stage->spec->evolve == ECF_EVOLVE_ENTROPY ? F->entropy : F->energy;
    const double flux[] = {F->mass, F->momentum[0], F->momentum[1], F->momentum[2], last};
    for (int v = 0; v < ECF_VARIABLES; v++)
        stage->R[i].v[v] += factor * flux[v] / ecf_plain_H(stage->grid, i, d);
}

/* Each pair's flux leaves one node and enters the other. Switches are counted over the pairs that
 * the interior would have, with the last node repeated past a face. */
static void add_pairs(const ecf_plain_stage *stage, int64_t i, int d)
{
    const int64_t a = ecf_plain_place(stage->grid, i, d);
    for (int k = 1; k <= stage->grid->axis[d].reach; k++) {
        const double Q = ecf_plain_Q(stage->grid, d, a, a + k);
        const bool is_counted = k <= stage->grid->L && ecf_plain_reaches(stage->grid, i, d, 1);
        if (Q == 0 && !is_counted)
            continue;
        const int64_t j = ecf_plain_neighbour(stage->grid, i, d, k);
        bool switched;
        const ecf_pair_flux F =
            ecf_plain_pair_flux(stage->scheme, &stage->nodes[i], &stage->nodes[j], d, &switched);
        add_flux(stage, i, d, -2 * Q, &F);
        add_flux(stage, j, d, 2 * Q, &F);
        stage->sums->switched_pairs += is_counted && switched;
    }
}

static ecf_pair_flux euler_flux(const ecf_plain_node *node, int d)
{
    const double mass = node->rho * node->velocity[d];
    ecf_pair_flux f = {.mass = mass,
                       .energy = mass * (node->e + ecf_plain_kinetic_energy(node)) +
                                 node->p * node->velocity[d],
                       .entropy = mass * node->s};
    for (int c = 0; c < 3; c++)
        f.momentum[c] = mass * node->velocity[c] + (c == d ? node->p : 0);
    return f;
}

void ecf_plain_add_convection(const ecf_plain_stage *stage)
{
    for (int d = 0; d < stage->grid->dims; d++)
        for (int64_t i = 0; i < stage->grid->count; i++) {
            add_pairs(stage, i, d);
            const int side = ecf_plain_side(stage->grid, i, d);
            if (side < 0)
                continue;
            const ecf_pair_flux f = euler_flux(&stage->nodes[i], d);
            add_flux(stage, i, d, side == 0 ? 1 : -1, &f);
        }
}
