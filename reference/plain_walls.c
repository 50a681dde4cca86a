/* A wall fixes values at its own nodes, and gives whatever push and heat keep them so:
 *
 *     push = u_k R_ρ − R_ρu_k        R_ρu_k += push        R_ρE += u_k push
 *     heat = (η + |u|²/2) R_ρ − R_ρE        R_ρE += heat                                         */
#include "reference/plain_terms.h"

enum {
    NONE = -1
};

/* The face of direction d on which node i lies, if it is a wall of either kind. */
static const ecf_face *wall_at(const ecf_plain_grid *grid, int64_t i, int d)
{
    const int side = ecf_plain_side(grid, i, d);
    return side < 0 || grid->axis[d].face[side].kind == ECF_OPEN ? NULL : &grid->axis[d].face[side];
}

/* The direction of the wall that fixes the velocity along k. Where walls meet, no mass may cross
 * either. Otherwise the first no-slip wall wins. */
static int fixes_velocity(const ecf_plain_grid *grid, int64_t i, int k)
{
    if (wall_at(grid, i, k))
        return k;
    for (int d = 0; d < grid->dims; d++) {
        const ecf_face *const wall = wall_at(grid, i, d);
        if (wall && wall->kind == ECF_WALL)
            return d;
    }
    return NONE;
}

/* That of the first isothermal wall. */
static int fixes_temperature(const ecf_plain_grid *grid, int64_t i)
{
    for (int d = 0; d < grid->dims; d++) {
        const ecf_face *const wall = wall_at(grid, i, d);
        if (wall && wall->kind == ECF_WALL && wall->temperature > 0)
            return d;
    }
    return NONE;
}

bool ecf_plain_meet_walls(const ecf_plain_grid *grid, int64_t i, ecf_node *node)
{
    for (int k = 0; k < grid->dims; k++) {
        const int d = fixes_velocity(grid, i, k);
        if (d != NONE)
            node->velocity[k] = d == k ? 0 : wall_at(grid, i, d)->velocity[k];
    }
    const int d = fixes_temperature(grid, i);
    if (d != NONE)
        node->T = wall_at(grid, i, d)->temperature;
    return d != NONE;
}

static ecf_wall_load *load_of(const ecf_plain_stage *stage, int64_t i, int d)
{
    return &stage->sums->loads[d][ecf_plain_side(stage->grid, i, d)];
}

/* What a rate at node i adds to the mean flux through its wall of direction d. */
static double mean_flux(const ecf_plain_stage *stage, int64_t i, int d, double rate)
{
    return rate * ecf_plain_volume(stage->grid, i) / ecf_plain_area(stage->grid, d);
}

static void add_push(const ecf_plain_stage *stage, int64_t i, int k)
{
    const int d = fixes_velocity(stage->grid, i, k);
    if (d == NONE)
        return;
    const double u = stage->nodes[i].velocity[k], *const R = stage->R[i].v;
    const double push = u * R[MASS] - R[MOMENTUM + k];
    ecf_plain_vector S = {{[ENERGY] = u}};
    S.v[MOMENTUM + k] = 1;
    ecf_plain_add_rate(stage, i, push, &S);
    if (d != k)
        load_of(stage, i, d)->shear[k] -= mean_flux(stage, i, d, push);
}

/* In the entropy form the heat is T times what ρs lacks of (s − p_T/ρ) R_ρ. */
static void add_heat(const ecf_plain_stage *stage, int64_t i)
{
    const int d = fixes_temperature(stage->grid, i);
    if (d == NONE)
        return;
    const ecf_plain_node *const node = &stage->nodes[i];
    const double *const R = stage->R[i].v;
    const double heat =
        stage->spec->evolve == ECF_EVOLVE_ENTROPY
            ? node->T * ((node->s - node->dp_dT / node->rho) * R[MASS] - R[ENERGY])
            : (ecf_plain_eta(node) + ecf_plain_kinetic_energy(node)) * R[MASS] - R[ENERGY];
    ecf_plain_add_rate(stage, i, heat, &(ecf_plain_vector){{[ENERGY] = 1}});
    load_of(stage, i, d)->heat += mean_flux(stage, i, d, heat);
}

void ecf_plain_add_walls(const ecf_plain_stage *stage)
{
    for (int64_t i = 0; i < stage->grid->count; i++) {
        for (int k = 0; k < stage->grid->dims; k++)
            add_push(stage, i, k);
        add_heat(stage, i);
    }
}
