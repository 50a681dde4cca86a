/* Walls fix values at their own nodes. After all other terms,
 *
 *     push = u_k R_ρ − R_ρu_k       R_ρu_k += push    R_ρE += u_k push     for each fixed component
 * k heat = (η + |u|²/2) R_ρ − R_ρE                  R_ρE += heat         if T is fixed
 *
 * with η = ∂(ρe)/∂ρ at constant T. In any gas the push changes no entropy, and the heat adds
 * heat/T. Times H they are the wall's stress and heat flux, which converge at the order of the
 * interior. */
#include "solver/simd/faces.h"

static double wall_kinetic_energy(const ecf_wall_values *fixed)
{
    const double *const u = fixed->velocity;
    return (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
}

static double hold_temperature(const ecf_solver_spec *spec, const ecf_wall_values *fixed,
                               double rho, double R[ECF_VARIABLES])
{
    const ecf_point at = ecf_gas_point(spec->gas, rho, fixed->temperature);
    const double before = R[4];
    if (spec->evolve == ECF_EVOLVE_ENTROPY) {
        R[4] = (at.s - at.dp_dT / rho) * R[0];
        return at.T * (R[4] - before);
    }
    const double eta = at.e + (at.p - at.T * at.dp_dT) / rho;
    R[4] = (eta + wall_kinetic_energy(fixed)) * R[0];
    return R[4] - before;
}

wall_action ECF_SIMD(ecf_hold_rates)(const ecf_solver_spec *spec, const ecf_wall_values *fixed,
                                     double rho, double R[ECF_VARIABLES])
{
    wall_action action = {0};
    for (int c = 0; c < 3; c++) {
        if (fixed->velocity_by[c] == ECF_NO_FACE)
            continue;
        action.push[c] = fixed->velocity[c] * R[0] - R[1 + c];
        R[1 + c] = fixed->velocity[c] * R[0];
        if (spec->evolve == ECF_EVOLVE_ENERGY)
            R[4] += fixed->velocity[c] * action.push[c];
    }
    if (fixed->temperature_by != ECF_NO_FACE)
        action.heat = hold_temperature(spec, fixed, rho, R);
    return action;
}

/* ---- The budget ------------------------------------------------------------------------------ */

static double node_weight(const ecf_layout *layout, const node_index *index)
{
    double weight = 1;
    for (int d = 0; d < layout->dims; d++)
        weight *= ecf_metric_at(&layout->metric[d], ECF_METRIC_WEIGHT, index->local[d]);
    return weight;
}

void ECF_SIMD(ecf_count_given)(const ecf_layout *layout, const node_index *index, double factor,
                               const double given[ECF_VARIABLES + 1], ecf_tally *tally)
{
    const double weight = factor * node_weight(layout, index);
    for (int v = 0; v <= ECF_VARIABLES; v++)
        if (given[v] != 0)
            ecf_exact_sum_add(&tally->budget[ECF_BUDGET_MASS + v], weight * given[v]);
}

static void count_loads(double weight, const ecf_wall_values *fixed, const wall_action *action,
                        ecf_tally *tally)
{
    for (int c = 0; c < 3; c++)
        if (fixed->velocity_by[c] != ECF_NO_FACE)
            ecf_exact_sum_add(&tally->budget[ecf_budget_load(fixed->velocity_by[c], c)],
                              weight * action->push[c]);
    if (fixed->temperature_by != ECF_NO_FACE)
        ecf_exact_sum_add(&tally->budget[ecf_budget_load(fixed->temperature_by, 3)],
                          weight * action->heat);
}

void ECF_SIMD(ecf_count_wall)(const ecf_layout *layout, const ecf_pass *pass,
                              const node_index *index, const ecf_wall_values *fixed,
                              const wall_action *action, ecf_tally *tally)
{
    double given[ECF_VARIABLES + 1] = {[4] = action->heat};
    for (int c = 0; c < 3; c++) {
        given[1 + c] = action->push[c];
        given[4] += fixed->velocity[c] * action->push[c];
    }
    if (fixed->temperature_by != ECF_NO_FACE)
        given[ECF_VARIABLES] = action->heat / fixed->temperature;
    if (pass->budget_weight != 0)
        ECF_SIMD(ecf_count_given)(layout, index, pass->budget_weight, given, tally);
    if (pass->wants_loads)
        count_loads(node_weight(layout, index), fixed, action, tally);
}

/* ---- The state ------------------------------------------------------------------------------- */

/* η is not constant, so a step leaves T a little off. Every stage therefore takes the wall's values
 * as given, and the stored state is rewritten after the step. */
void ECF_SIMD(ecf_impose_walls)(ecf_workspace *work, ecf_line line, ptrdiff_t begin, ptrdiff_t end,
                                double *row)
{
    const face_search search = search_faces(work->layout, line, end);
    EACH_ON_FACE (i, &search, begin) {
        ecf_wall_values fixed;
        if (!ecf_walls_at(&work->layout->geometry, index_on(work->layout, &line, i).global, &fixed))
            continue;
        for (int c = 0; c < 3; c++)
            if (fixed.velocity_by[c] != ECF_NO_FACE)
                row[(ROW_U + c) * ROW_PITCH + i] = fixed.velocity[c];
        if (fixed.temperature_by == ECF_NO_FACE)
            continue;
        const ecf_point at =
            ecf_gas_point(work->spec->gas, row[ROW_RHO * ROW_PITCH + i], fixed.temperature);
        if (work->spec->evolve == ECF_EVOLVE_ENTROPY)
            row[ROW_S * ROW_PITCH + i] = at.s;
        else
            row[ROW_E * ROW_PITCH + i] = at.e;
        ROW_OF(work->root_T.values)[i] = sqrt(fixed.temperature);
    }
}

/* Sets the stored variables U of a node at about the temperature T to the walls' values, at the
 * same density. Returns the change as ecf_solver_wall_adjustment measures it. */
static double hold_state(const ecf_solver_spec *spec, const ecf_wall_values *fixed, double T,
                         double U[ECF_VARIABLES])
{
    const double rho = U[0];
    const bool holds_energy = spec->evolve == ECF_EVOLVE_ENERGY;
    double change = 0;
    for (int c = 0; c < 3; c++) {
        if (fixed->velocity_by[c] == ECF_NO_FACE)
            continue;
        const double before = U[1 + c];
        U[1 + c] = rho * fixed->velocity[c];
        if (holds_energy)
            U[4] += (U[1 + c] - before) * (U[1 + c] + before) / (2 * rho);
        change = fmax(change, fabs(U[1 + c] - before) / (rho * sqrt(spec->gas->gas_constant * T)));
    }
    if (fixed->temperature_by == ECF_NO_FACE)
        return change;
    const ecf_point at = ecf_gas_point(spec->gas, rho, fixed->temperature);
    const double before = U[4];
    U[4] = rho * (holds_energy ? at.e + wall_kinetic_energy(fixed) : at.s);
    return fmax(change, fabs(U[4] - before) / (rho * at.cv * (holds_energy ? at.T : 1)));
}

static void hold_node(const ecf_workspace *work, const ecf_pass *pass, const node_index *index,
                      ecf_tally *tally)
{
    const ecf_layout *const layout = work->layout;
    ecf_wall_values fixed;
    if (!ecf_walls_at(&layout->geometry, index->global, &fixed))
        return;
    const int64_t start = ecf_layout_row(layout, index->local[1], index->local[2]);
    const int64_t column = layout->first[0] + index->local[0];
    const double root_T = pass->input.guess[start + column];
    double *const stored = pass->out + start * layout->fields + column;
    double U[ECF_VARIABLES] = {0}, given[ECF_VARIABLES + 1] = {0};
    for (int f = 0; f < layout->fields; f++)
        U[ecf_layout_variable(layout, f)] = stored[f * layout->extent[0]];
    tally->adjustment = fmax(tally->adjustment, hold_state(work->spec, &fixed, root_T * root_T, U));
    for (int f = 0; f < layout->fields; f++) {
        const int v = ecf_layout_variable(layout, f);
        const bool is_entropy = v == 4 && work->spec->evolve == ECF_EVOLVE_ENTROPY;
        given[is_entropy ? ECF_VARIABLES : v] = U[v] - stored[f * layout->extent[0]];
        stored[f * layout->extent[0]] = U[v];
    }
    ECF_SIMD(ecf_count_given)(layout, index, 1, given, tally);
}

void ECF_SIMD(ecf_hold_tile)(ecf_workspace *work, const ecf_pass *pass, const ecf_box *tile,
                             ecf_tally *tally)
{
    for (int64_t k = tile->first[2]; k < tile->first[2] + tile->count[2]; k++)
        for (int64_t j = tile->first[1]; j < tile->first[1] + tile->count[1]; j++) {
            const face_search search =
                search_faces(work->layout, (ecf_line){{tile->first[0], j, k}, 0}, tile->count[0]);
            EACH_ON_FACE (i, &search, 0) {
                const node_index index = index_on(work->layout, &search.line, i);
                hold_node(work, pass, &index, tally);
            }
        }
}
