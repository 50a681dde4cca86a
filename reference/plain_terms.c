#include "reference/plain_terms.h"

#include <math.h>

double ecf_plain_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

double ecf_plain_kinetic_energy(const ecf_plain_node *node)
{
    return ecf_plain_dot(node->velocity, node->velocity) / 2;
}

double ecf_plain_sound_speed(const ecf_plain_node *n)
{
    return sqrt(n->dp_drho + n->T * n->dp_dT * n->dp_dT / (n->rho * n->rho * n->cv));
}

double ecf_plain_eta(const ecf_plain_node *node)
{
    return node->e + (node->p - node->T * node->dp_dT) / node->rho;
}

ecf_plain_vector ecf_plain_entropy_variables(const ecf_plain_node *node)
{
    const double beta = node->beta, *const u = node->velocity;
    return (ecf_plain_vector){{beta * ecf_plain_kinetic_energy(node) - node->G, -beta * u[0],
                               -beta * u[1], -beta * u[2], beta}};
}

void ecf_plain_add_rate(const ecf_plain_stage *stage, int64_t i, double factor,
                        const ecf_plain_vector *S)
{
    const ecf_plain_vector w = ecf_plain_entropy_variables(&stage->nodes[i]);
    double entropy = 0;
    for (int v = 0; v < ECF_VARIABLES; v++)
        entropy += w.v[v] * S->v[v];
    const bool evolves_entropy = stage->spec->evolve == ECF_EVOLVE_ENTROPY;
    for (int v = 0; v < ECF_VARIABLES; v++)
        stage->R[i].v[v] += factor * (v == ENERGY && evolves_entropy ? entropy : S->v[v]);
}
