/* The user's source, and a body force. */
#include "reference/plain_terms.h"

void ecf_plain_add_source(const ecf_plain_stage *stage)
{
    for (int64_t i = 0; i < stage->grid->count; i++) {
        const ecf_plain_node *at = &stage->nodes[i];
        const double *u = at->velocity;
        const ecf_node node = {.rho = at->rho, .velocity = {u[0], u[1], u[2]}, .T = at->T};
        double x[3];
        ecf_plain_position(stage->grid, i, x);
        ecf_conserved rate = {0};
        stage->spec->source(stage->spec->context, x, stage->time, &node, &rate);
        ecf_plain_vector S = {{[MASS] = rate.mass, [ENERGY] = rate.energy}};
        for (int c = 0; c < stage->grid->dims; c++)
            S.v[MOMENTUM + c] = rate.momentum[c];
        ecf_plain_add_rate(stage, i, 1, &S);
    }
}

void ecf_plain_add_body_force(const ecf_plain_stage *stage)
{
    for (int64_t i = 0; i < stage->grid->count; i++) {
        ecf_plain_vector S = {0};
        for (int c = 0; c < stage->grid->dims; c++)
            S.v[MOMENTUM + c] = stage->spec->body_force[c];
        S.v[ENERGY] = ecf_plain_dot(stage->nodes[i].velocity, &S.v[MOMENTUM]);
        ecf_plain_add_rate(stage, i, 1, &S);
    }
}
