#include "verify/gates/instruments/states.h"

#include <math.h>

static void release_random(void *random)
{
    gsl_rng_free(random);
}

ecf_status ecf_random_create(ecf_check *check, gsl_rng **random, ecf_error *error)
{
    *random = gsl_rng_alloc(gsl_rng_mt19937);
    if (*random)
        gsl_rng_set(*random, 1);
    return ecf_check_own(check, *random, release_random, error);
}

double ecf_random_between(gsl_rng *random, double low, double high)
{
    return low + (high - low) * gsl_rng_uniform(random);
}

ecf_full_state ecf_full_state_of(const ecf_gas *gas, const ecf_node *node)
{
    const ecf_point point = ecf_gas_point(gas, node->rho, node->T);
    const double *const u = node->velocity;
    const double beta = 1 / node->T;
    const double kinetic = (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
    const double G = beta * (point.e + point.p / node->rho) - point.s;
    /* Wherever its zero lies, s is a sum of logarithms of about 10 R. */
    const double G_size = beta * (fabs(point.e) + fabs(point.p) / node->rho) +
                          fmax(fabs(point.s), 10 * gas->gas_constant);
    return (ecf_full_state){
        .node = *node,
        .p = point.p,
        .e = point.e,
        .s = point.s,
        .kinetic = kinetic,
        .beta = beta,
        .G = G,
        .P = beta * point.p,
        .w = {beta * kinetic - G, -beta * u[0], -beta * u[1], -beta * u[2], beta},
        .w_size = {beta * kinetic + G_size, beta * fabs(u[0]), beta * fabs(u[1]), beta * fabs(u[2]),
                   beta},
    };
}

void ecf_conserved_vector(const ecf_full_state *state, double U[5])
{
    U[0] = state->node.rho;
    for (int d = 0; d < 3; d++)
        U[1 + d] = state->node.rho * state->node.velocity[d];
    U[4] = state->node.rho * (state->e + state->kinetic);
}

void ecf_euler_flux(const ecf_full_state *state, int direction, double f[5])
{
    const double u = state->node.velocity[direction];
    ecf_conserved_vector(state, f);
    for (int c = 0; c < 5; c++)
        f[c] *= u;
    f[1 + direction] += state->p;
    f[4] += state->p * u;
}

double ecf_paper_entropy_flux(const ecf_full_state *left, const ecf_full_state *right,
                              const ecf_pair_flux *flux)
{
    const double u = (left->node.velocity[0] + right->node.velocity[0]) / 2;
    return (left->beta + right->beta) / 2 * flux->internal_energy -
           (left->G + right->G) / 2 * flux->mass + (left->P + right->P) / 2 * u;
}

void ecf_flux_vector(const ecf_pair_flux *flux, double F[5])
{
    F[0] = flux->mass;
    for (int d = 0; d < 3; d++)
        F[1 + d] = flux->momentum[d];
    F[4] = flux->energy;
}

const char *ecf_component_name(int component)
{
    static const char *const names[] = {"mass", "x-momentum", "y-momentum", "z-momentum", "energy"};
    return names[component];
}
