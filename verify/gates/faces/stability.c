/* The step that a CFL number gives, and whether the stated CFL limits hold with faces. */
#include "transport/transport.h"
#include "verify/gates/faces/measures.h"
#include "verify/gates/instruments/survey.h"

#include <math.h>

/* Spectral radii by L − 1, in the interior and with a closure, from an independent program. Sound's
 * are in c/h, and diffusion's in ν/h². With a closure sound's also cover dissipation and open
 * faces, so that one CFL limit holds with faces and without: the bare ones of orders 2 and 8 are 1
 * and 2.36. */
static const double sound_radius[4][2] = {{1, 1.2}, {1.37, 1.37}, {1.58, 1.58}, {1.73, 2.40}};
static const double diffusion_radius[4][2] = {{4, 4}, {5.3, 5.3}, {6.1, 6.1}, {6.6, 14.8}};

/* The CFL number of a unit step at node i. */
static ecf_status frequency_at(const ecf_trial *trial, int64_t i, double *frequency,
                               ecf_error *error)
{
    const ecf_plain_grid *const grid = &ecf_bounded_field_of(trial)->grid;
    const ecf_node *const node = &trial->states[i].node;
    const ecf_transport *const law = trial->spec.transport;
    const ecf_point at = ecf_gas_point(trial->spec.gas, node->rho, node->T);
    double nu = 0;
    if (law) {
        double mu, kappa;
        ECF_TRY(ecf_transport_point(law, at.rho, at.T, &mu, &kappa, error));
        nu = fmax(4 * mu / 3 + law->bulk_viscosity, kappa / at.cv) / at.rho;
    }
    *frequency = 0;
    for (int d = 0; d < grid->dims; d++) {
        const bool in_closure = !ecf_plain_reaches(grid, i, d, -grid->closure) ||
                                !ecf_plain_reaches(grid, i, d, grid->closure);
        const double h = grid->axis[d].h[ecf_plain_place(grid, i, d)];
        const double speed = fabs(node->velocity[d]) + ecf_point_sound_speed(&at);
        *frequency += (sound_radius[grid->L - 1][in_closure] * speed / h +
                       diffusion_radius[grid->L - 1][in_closure] * nu / (h * h)) /
                      sound_radius[grid->L - 1][0];
    }
    return ECF_OK;
}

ecf_status ecf_local_step_error(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const ecf_advance_spec one_step = {.cfl = 0.01, .steps = 1};
    double highest = 0;
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    for (size_t i = 0; i < trial->count; i++) {
        double frequency;
        ECF_TRY(frequency_at(trial, (int64_t)i, &frequency, error));
        highest = ecf_worst(highest, frequency);
    }
    ECF_TRY(ecf_solver_advance(trial->solver, &one_step, error));
    *value = fabs(ecf_solver_progress(trial->solver)->time * highest / one_step.cfl - 1);
    return ECF_OK;
}

/* ---- Long runs ------------------------------------------------------------------------------- */

/* As the documents state them, by L − 1. */
static double cfl_limit(const ecf_solver_spec *spec)
{
    static const double rk4[2][4] = {{2.82, 2.06, 1.78, 1.63}, {1.39, 1.74, 1.73, 1.63}};
    static const double rk3[2][4] = {{1.73, 1.26, 1.09, 1.00}, {1.25, 1.26, 1.09, 1.00}};
    return (spec->integrator == ECF_RK3
                ? rk3
                : rk4)[spec->dissipation != ECF_DISSIPATION_NONE][spec->order / 2 - 1];
}

/* The energy of a small disturbance, Σ H (p_ρ δρ²/ρ + ρ |δu|² + ρ cv δT²/T), which the linearized
 * equations never raise. */
static double disturbance(const ecf_trial *trial, const ecf_node *calm)
{
    const ecf_point at = ecf_gas_point(trial->spec.gas, calm->rho, calm->T);
    double sum = 0;
    for (size_t i = 0; i < trial->count; i++) {
        const ecf_node *const node = &trial->states[i].node;
        double energy = at.dp_drho * pow(node->rho - at.rho, 2) / at.rho +
                        at.rho * at.cv * pow(node->T - at.T, 2) / at.T;
        for (int c = 0; c < 3; c++)
            energy += at.rho * pow(node->velocity[c] - calm->velocity[c], 2);
        sum += ecf_plain_volume(&ecf_bounded_field_of(trial)->grid, (int64_t)i) * energy;
    }
    return sum;
}

/* Leaves a millionth of the roughness on a uniform flow. That crosses the open faces and follows
 * the walls. The nodes on faces start calm, so that an open face lets no disturbance in. */
static ecf_node make_calm(ecf_trial *trial)
{
    ecf_bounded_field *const field = ecf_bounded_field_of(trial);
    ecf_node calm = ecf_rough_box_node(&trial->box, field->grid.dims, (double[5]){0, 0, 1, -1, 1});
    for (int face = 0; face < 2 * field->grid.dims; face++) {
        const ecf_face_kind kind = field->boundaries.face[face / 2][face % 2].kind;
        if (kind == ECF_SLIP || kind == ECF_WALL)
            calm.velocity[face / 2] = 0;
    }
    for (int face = 0; face < 2 * field->grid.dims; face++) {
        ecf_face *const wall = &field->boundaries.face[face / 2][face % 2];
        for (int c = 0; c < 3 && wall->kind == ECF_WALL; c++)
            wall->velocity[c] = calm.velocity[c];
        wall->temperature = wall->temperature > 0 ? calm.T : 0;
    }
    for (size_t i = 0; i < trial->count; i++) {
        double share = 1e-6;
        for (int d = 0; d < field->grid.dims; d++)
            share = ecf_plain_side(&field->grid, (int64_t)i, d) < 0 ? share : 0;
        ecf_node *const node = &trial->rough[i];
        node->rho = calm.rho + share * (node->rho - calm.rho);
        node->T = calm.T + share * (node->T - calm.T);
        for (int c = 0; c < 3; c++)
            node->velocity[c] = calm.velocity[c] + share * node->velocity[c];
    }
    return calm;
}

ecf_status ecf_growth_at_cfl_limit(ecf_check *check, ecf_trial *trial, double *value,
                                   ecf_error *error)
{
    const ecf_node calm = make_calm(trial);
    const ecf_advance_spec run = {.cfl = cfl_limit(&trial->spec),
                                  .steps =
                                      check->setup.steps / (trial->spec.grid.dims > 1 ? 10 : 1)};
    ECF_TRY(ecf_trial_start(check, trial, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    const double first = disturbance(trial, &calm);
    ECF_TRY(ecf_solver_advance(trial->solver, &run, error));
    ECF_TRY(ecf_trial_survey(check, trial, error));
    *value = disturbance(trial, &calm) / first;
    return ECF_OK;
}
