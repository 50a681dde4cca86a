/* A total changes only by what crosses the faces, what the body force gives, and what is produced.
 *
 * The open faces of these fields see their own initial state, so they pass the Euler flux. What the
 * no-slip walls give is taken from the loads that the solver reports, which are judged with it. */
#include "verify/gates/faces/measures.h"

#include <math.h>
#include <string.h>

/* A sum that should vanish, with the sum of its terms' sizes. */
typedef struct {
    long double sum, size;
} balance;

static void add_term(balance *total, double term)
{
    total->sum += term;
    total->size += fabs(term);
}

static double imbalance(const balance *total)
{
    return (double)(fabsl(total->sum) / total->size);
}

/* What all the no-slip walls give the gas in unit time. */
typedef struct {
    double momentum[3], work, heat, entropy;
} wall_supply;

static ecf_status supply_of(const ecf_trial *trial, wall_supply *supply, ecf_error *error)
{
    const ecf_bounded_field *const field = ecf_bounded_field_of(trial);
    ecf_wall_load loads[3][2];
    ECF_TRY(ecf_solver_wall_loads(trial->solver, loads, error));
    *supply = (wall_supply){0};
    for (int d = 0; d < field->grid.dims; d++)
        for (int side = 0; side < 2; side++) {
            const ecf_face *const wall = &field->boundaries.face[d][side];
            const ecf_wall_load *const load = &loads[d][side];
            const double area = ecf_plain_area(&field->grid, d);
            for (int c = 0; c < 3; c++) {
                supply->momentum[c] -= area * load->shear[c];
                supply->work -= area * load->shear[c] * wall->velocity[c];
            }
            supply->heat += area * load->heat;
            supply->entropy += wall->temperature > 0 ? area * load->heat / wall->temperature : 0;
        }
    return ECF_OK;
}

/* The part of an open face of d that belongs to node i, with the sign of its outward normal. */
static double open_area(const ecf_plain_grid *grid, size_t i, int d)
{
    const int side = ecf_plain_side(grid, (int64_t)i, d);
    if (side < 0 || grid->axis[d].face[side].kind != ECF_OPEN)
        return 0;
    return (2 * side - 1) * ecf_plain_volume(grid, (int64_t)i) / ecf_plain_H(grid, (int64_t)i, d);
}

/* The volume that leaves node i through open faces in unit time. */
static double outflow(const ecf_trial *trial, size_t i)
{
    const ecf_plain_grid *const grid = &ecf_bounded_field_of(trial)->grid;
    double sum = 0;
    for (int d = 0; d < grid->dims; d++)
        sum += open_area(grid, i, d) * trial->states[i].node.velocity[d];
    return sum;
}

static double force_work(const ecf_trial *trial, size_t i)
{
    const double *const f = ecf_bounded_field_of(trial)->body_force;
    const double *const u = trial->states[i].node.velocity;
    return f[0] * u[0] + f[1] * u[1] + f[2] * u[2];
}

static bool has_wall(const ecf_plain_axis *axis)
{
    return axis->bounded && (axis->face[0].kind != ECF_OPEN || axis->face[1].kind != ECF_OPEN);
}

/* No load tells a wall's normal force, so that momentum is left to ecf_net_drifts. */
ecf_status ecf_conserved_budgets(ecf_check *check, ecf_trial *trial, double *value,
                                 ecf_error *error)
{
    const ecf_bounded_field *const field = ecf_bounded_field_of(trial);
    const ecf_plain_grid *const grid = &field->grid;
    ecf_arrays rate;
    wall_supply walls;
    ECF_TRY(ecf_trial_rate(check, trial, &rate, error));
    ECF_TRY(supply_of(trial, &walls, error));
    balance totals[ECF_VARIABLES] = {{0}};
    for (size_t i = 0; i < trial->count; i++) {
        const double *const f = field->body_force, volume = ecf_plain_volume(grid, (int64_t)i);
        const double forced[] = {0, f[0], f[1], f[2], force_work(trial, i)};
        for (int v = 0; v < ECF_VARIABLES; v++)
            add_term(&totals[v], volume * (rate.of[v][i] - forced[v]));
        for (int d = 0; d < grid->dims; d++) {
            double flux[ECF_VARIABLES];
            ecf_euler_flux(&trial->states[i], d, flux);
            for (int v = 0; v < ECF_VARIABLES; v++)
                add_term(&totals[v], open_area(grid, i, d) * flux[v]);
        }
    }
    add_term(&totals[4], -walls.work - walls.heat);
    *value = ecf_worst(imbalance(&totals[0]), imbalance(&totals[4]));
    for (int c = 0; c < grid->dims; c++) {
        add_term(&totals[1 + c], -walls.momentum[c]);
        if (!has_wall(&grid->axis[c]))
            *value = ecf_worst(*value, imbalance(&totals[1 + c]));
    }
    return ECF_OK;
}

/* What is produced comes from the plain solver, as a sum of terms that are not negative. */
ecf_status ecf_entropy_budget(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const ecf_plain_grid *const grid = &ecf_bounded_field_of(trial)->grid;
    ecf_arrays rate;
    wall_supply walls;
    ecf_plain_sums plain = {0};
    ECF_TRY(ecf_trial_rate(check, trial, &rate, error));
    ECF_TRY(supply_of(trial, &walls, error));
    if (trial->spec.transport || trial->spec.dissipation)
        ECF_TRY(ecf_trial_plain_sums(check, trial, &plain, error));
    balance total = {0};
    for (size_t i = 0; i < trial->count; i++) {
        const ecf_full_state *const at = &trial->states[i];
        for (int v = 0; v < ECF_VARIABLES; v++)
            add_term(&total, ecf_plain_volume(grid, (int64_t)i) * at->w[v] * rate.of[v][i]);
        add_term(&total, outflow(trial, i) * at->node.rho * at->s);
    }
    add_term(&total, -walls.entropy);
    add_term(&total, -plain.entropy_produced);
    *value = imbalance(&total);
    return ECF_OK;
}

/* u·Dp at node i */
static double pressure_work(const ecf_trial *trial, int64_t i)
{
    const ecf_plain_grid *const grid = &ecf_bounded_field_of(trial)->grid;
    double sum = 0;
    for (int d = 0; d < grid->dims; d++) {
        const int64_t a = ecf_plain_place(grid, i, d);
        for (int k = -grid->axis[d].reach; k <= grid->axis[d].reach; k++)
            sum += trial->states[i].node.velocity[d] * ecf_plain_Q(grid, d, a, a + k) *
                   (trial->states[ecf_plain_neighbour(grid, i, d, k)].p - trial->states[i].p) /
                   grid->axis[d].H[a];
    }
    return sum;
}

/* For a built-in flux, whose convection only moves kinetic energy. Viscosity takes Σ H τ:G and the
 * narrow term's heating, which the plain solver sums. */
ecf_status ecf_kinetic_budget(ecf_check *check, ecf_trial *trial, double *value, ecf_error *error)
{
    const ecf_plain_grid *const grid = &ecf_bounded_field_of(trial)->grid;
    ecf_arrays rate;
    wall_supply walls;
    ecf_plain_sums plain;
    ECF_TRY(ecf_trial_rate(check, trial, &rate, error));
    ECF_TRY(supply_of(trial, &walls, error));
    ECF_TRY(ecf_trial_plain_sums(check, trial, &plain, error));
    balance total = {0};
    for (size_t i = 0; i < trial->count; i++) {
        const ecf_full_state *const at = &trial->states[i];
        const double volume = ecf_plain_volume(grid, (int64_t)i);
        for (int c = 0; c < 3; c++)
            add_term(&total, volume * at->node.velocity[c] * rate.of[1 + c][i]);
        add_term(&total, -volume * at->kinetic * rate.of[0][i]);
        add_term(&total, volume * (pressure_work(trial, (int64_t)i) - force_work(trial, i)));
        add_term(&total, outflow(trial, i) * at->node.rho * at->kinetic);
    }
    add_term(&total, -walls.work);
    add_term(&total, plain.kinetic_energy_lost);
    *value = imbalance(&total);
    return ECF_OK;
}

/* The gas moves along every direction that has no wall, and the no-slip walls move with it. Each
 * rate is taken over its flux, and times the node's least weight. */
ecf_status ecf_uniform_along_walls(ecf_check *check, ecf_trial *trial, double *value,
                                   ecf_error *error)
{
    ecf_bounded_field *const field = ecf_bounded_field_of(trial);
    const ecf_plain_grid *const grid = &field->grid;
    ecf_node uniform = trial->rough[0];
    for (int d = 0; d < grid->dims; d++)
        uniform.velocity[d] = has_wall(&grid->axis[d]) ? 0 : uniform.velocity[d];
    for (size_t i = 0; i < trial->count; i++)
        trial->rough[i] = uniform;
    for (int face = 0; face < 2 * grid->dims; face++) {
        ecf_face *const wall = &field->boundaries.face[face / 2][face % 2];
        if (wall->kind == ECF_WALL)
            memcpy(wall->velocity, uniform.velocity, sizeof wall->velocity);
        wall->temperature = wall->temperature > 0 ? uniform.T : 0;
    }

    ecf_arrays rate;
    ecf_state at;
    ECF_TRY(ecf_trial_rate(check, trial, &rate, error));
    ECF_TRY(ecf_gas_state(check->gas, ECF_RHO_T, uniform.rho, uniform.T, &at, error));
    const double mass = at.rho * at.c, momentum = mass * at.c;
    const double flux[] = {mass, momentum, momentum, momentum,
                           mass * (fabs(at.e) + at.cp * at.T + at.c * at.c)};
    *value = 0;
    for (size_t i = 0; i < trial->count; i++) {
        double H = INFINITY;
        for (int d = 0; d < grid->dims; d++)
            H = fmin(H, ecf_plain_H(grid, (int64_t)i, d));
        for (int v = 0; v < ECF_VARIABLES; v++)
            *value = ecf_worst(*value, fabs(rate.of[v][i]) * H / flux[v]);
    }
    return ECF_OK;
}
