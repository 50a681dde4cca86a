/* An open face has the flux f* = f(U) + Σ λ_k α_k r_k, over the waves that enter. Convection has
 * given f(U). The waves are those of the node's own state, and their strengths α those of the jump
 * from it to the outside state. */
#include "reference/plain_terms.h"

typedef struct {
    double lambda, alpha;
    ecf_plain_vector r;
} wave;

/* `sign` is that of c in the wave's speed. */
static wave sound_wave(const ecf_plain_node *in, const ecf_plain_node *out, int d, double sign)
{
    const double *const u = in->velocity, c = sign * ecf_plain_sound_speed(in);
    const double enthalpy = in->e + in->p / in->rho + ecf_plain_kinetic_energy(in);
    wave sound = {.lambda = u[d] + c,
                  .alpha = (out->p - in->p + in->rho * c * (out->velocity[d] - u[d])) / (2 * c * c),
                  .r = {{1, u[0], u[1], u[2], enthalpy + c * u[d]}}};
    sound.r.v[MOMENTUM + d] += c;
    return sound;
}

/* It carries ∂(ρe)/∂ρ at constant p. */
static wave entropy_wave(const ecf_plain_node *in, const ecf_plain_node *out, int d)
{
    const double *const u = in->velocity, c = ecf_plain_sound_speed(in);
    const double energy = ecf_plain_eta(in) - in->rho * in->cv * in->dp_drho / in->dp_dT;
    return (wave){.lambda = u[d],
                  .alpha = out->rho - in->rho - (out->p - in->p) / (c * c),
                  .r = {{1, u[0], u[1], u[2], energy + ecf_plain_kinetic_energy(in)}}};
}

/* Of the velocity along t. */
static wave shear_wave(const ecf_plain_node *in, const ecf_plain_node *out, int d, int t)
{
    wave shear = {.lambda = in->velocity[d],
                  .alpha = in->rho * (out->velocity[t] - in->velocity[t]),
                  .r = {{[ENERGY] = in->velocity[t]}}};
    shear.r.v[MOMENTUM + t] = 1;
    return shear;
}

static ecf_plain_node outside_of(const ecf_plain_stage *stage, int64_t i, const ecf_face *face)
{
    ecf_node node = stage->initial[i];
    if (face->outside) {
        double x[3];
        ecf_plain_position(stage->grid, i, x);
        node = (ecf_node){0};
        face->outside(stage->spec->context, x, stage->time, &node);
    }
    for (int c = stage->grid->dims; c < 3; c++)
        node.velocity[c] = 0;
    return ecf_plain_node_of(stage->spec->gas, &node);
}

static void add_entering_waves(const ecf_plain_stage *stage, int64_t i, int d, int side)
{
    const ecf_plain_node *const in = &stage->nodes[i];
    const ecf_plain_node out = outside_of(stage, i, &stage->grid->axis[d].face[side]);
    const wave waves[] = {sound_wave(in, &out, d, -1), sound_wave(in, &out, d, 1),
                          entropy_wave(in, &out, d), shear_wave(in, &out, d, (d + 1) % 3),
                          shear_wave(in, &out, d, (d + 2) % 3)};
    const double n = side == 0 ? -1 : 1, H = ecf_plain_H(stage->grid, i, d);
    for (int k = 0; k < ECF_VARIABLES; k++)
        if (n * waves[k].lambda < 0)
            ecf_plain_add_rate(stage, i, -n * waves[k].lambda * waves[k].alpha / H, &waves[k].r);
}

void ecf_plain_add_open_faces(const ecf_plain_stage *stage)
{
    for (int d = 0; d < stage->grid->dims; d++)
        for (int64_t i = 0; i < stage->grid->count; i++) {
            const int side = ecf_plain_side(stage->grid, i, d);
            if (side >= 0 && stage->grid->axis[d].face[side].kind == ECF_OPEN)
                add_entering_waves(stage, i, d, side);
        }
}
