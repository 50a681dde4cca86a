/* What crosses the faces. With n = −1 on a low face and 1 on a high one, its node gains −n f* / H.
 *
 * At a wall f* is the node's own flux f(U). At an open face it gains the waves that enter:
 *
 *     f* = f(U) + Σ λ_k α_k r_k        over n λ_k < 0
 *
 * The waves are those of the node's state, and their strengths α come from the outside state less
 * the node's. That is linearly stable, but bounds no entropy. The walls act last. */
#include "solver/simd/faces.h"
#include "solver/simd/term.h"

/* A node on one or more faces. */
typedef struct {
    node_index index;
    double rho, u[3], p, e, T;
    double R[ECF_VARIABLES];
    double given[ECF_VARIABLES + 1]; /* for the budget */
} face_node;

static double kinetic_of(const face_node *node)
{
    return (node->u[0] * node->u[0] + node->u[1] * node->u[1] + node->u[2] * node->u[2]) / 2;
}

/* Gives the node rates of mass, momentum and energy, and the rate of entropy that goes with them.
 */
static void give(const ecf_solver_spec *spec, face_node *node,
                 const double rates[ECF_VARIABLES + 1])
{
    for (int v = 0; v <= ECF_VARIABLES; v++)
        node->given[v] += rates[v];
    for (int v = 0; v < 4; v++)
        node->R[v] += rates[v];
    node->R[4] += rates[spec->evolve == ECF_EVOLVE_ENTROPY ? ECF_VARIABLES : 4];
}

/* ---- Open faces ------------------------------------------------------------------------------ */

/* ρ, u, v, w and p. False if the function gave no physical state. */
static bool find_outside(const ecf_workspace *work, const row_event *event, int face,
                         const node_index *index, double outside[ECF_VARIABLES])
{
    const ecf_layout *const layout = work->layout;
    const ecf_face_arrays *const arrays = &layout->faces[face];
    if (arrays->outside) {
        for (int v = 0; v < ECF_VARIABLES; v++)
            outside[v] = arrays->outside[ecf_box_offset(&arrays->nodes, v, index->local)];
        return true;
    }
    const int64_t number =
        ecf_layout_number(layout, index->local[0], index->local[1], index->local[2]);
    double x[3];
    ecf_node state = {0};
    ecf_geometry_position(&layout->geometry, number, x);
    layout->geometry.direction[face / 2].face[face % 2].outside(work->spec->context, x,
                                                                event->pass->time, &state);
    outside[0] = state.rho;
    outside[4] = ecf_gas_point(work->spec->gas, state.rho, state.T).p;
    for (int c = 0; c < 3; c++)
        outside[1 + c] = c < layout->dims ? state.velocity[c] : 0;
    if (state.rho > 0 && state.rho < work->spec->gas->max_density && state.T > 0 &&
        isfinite(outside[1] + outside[2] + outside[3] + outside[4]))
        return true;
    if (number < event->tally->fault.number)
        event->tally->fault =
            (ecf_fault){.number = number, .cause = ECF_FAULT_OUTSIDE, .node = state};
    return false;
}

/* Σ λ α r over the waves that enter through a face of direction d, whose outward normal is n. */
static void sum_entering_waves(const face_node *node, const ecf_point *at,
                               const double outside[ECF_VARIABLES], int d, double n,
                               double flux[ECF_VARIABLES])
{
    const double c = ecf_point_sound_speed(at), kinetic = kinetic_of(node), normal = node->u[d];
    const double dp = outside[4] - node->p, du = outside[1 + d] - normal;
    for (int sign = -1; sign <= 1; sign += 2) {
        const double speed = normal + sign * c;
        const double sound =
            n * speed < 0 ? speed * (dp + sign * node->rho * c * du) / (2 * c * c) : 0;
        flux[0] += sound;
        flux[1 + d] += sound * sign * c;
        flux[4] += sound * (node->e + node->p / node->rho + kinetic + sign * c * normal);
    }
    if (n * normal < 0) {
        /* The entropy wave carries ∂(ρe)/∂ρ at constant p. */
        const double isobaric = at->e + (at->p - at->T * at->dp_dT) / at->rho -
                                at->rho * at->cv * at->dp_drho / at->dp_dT;
        const double entropy = normal * (outside[0] - node->rho - dp / (c * c));
        flux[0] += entropy;
        flux[4] += entropy * (isobaric + kinetic);
        for (int t = (d + 1) % 3; t != d; t = (t + 1) % 3) {
            const double shear = normal * node->rho * (outside[1 + t] - node->u[t]);
            flux[1 + t] += shear;
            flux[4] += shear * node->u[t];
        }
    }
    for (int t = 0; t < 3; t++)
        flux[1 + t] += flux[0] * node->u[t];
}

/* All of f* but the pressure. `factor` is −n/H. */
static void cross_open_face(const ecf_workspace *work, const row_event *event, int face,
                            double factor, face_node *node)
{
    double outside[ECF_VARIABLES], flux[ECF_VARIABLES + 1] = {0};
    if (!find_outside(work, event, face, &node->index, outside))
        return;
    const int d = face / 2;
    const ecf_point at = ecf_gas_point(work->spec->gas, node->rho, node->T);
    sum_entering_waves(node, &at, outside, d, face % 2 ? 1 : -1, flux);

    /* T ds = de + p d(1/ρ) gives the waves' entropy, and the node's own flux carries its s. */
    const double enthalpy = node->e + node->p / node->rho, mass = node->rho * node->u[d];
    double heat = flux[4] + (kinetic_of(node) - enthalpy) * flux[0];
    for (int c = 0; c < 3; c++) {
        heat -= node->u[c] * flux[1 + c];
        flux[1 + c] += mass * node->u[c];
    }
    flux[0] += mass;
    flux[4] += mass * (enthalpy + kinetic_of(node));
    flux[ECF_VARIABLES] = heat / node->T + at.s * flux[0];
    for (int v = 0; v <= ECF_VARIABLES; v++)
        flux[v] *= factor;
    give(work->spec, node, flux);
}

/* ---- The term -------------------------------------------------------------------------------- */

static void cross_faces(const ecf_workspace *work, const row_event *event, face_node *node)
{
    const ecf_layout *const layout = work->layout;
    for (int d = 0; d < layout->dims; d++) {
        const ecf_face *const face = ecf_face_at(&layout->geometry, d, node->index.global[d]);
        if (!face)
            continue;
        const bool high = node->index.global[d] > 0;
        const double factor =
            (high ? -1 : 1) * work->per_spacing[d] *
            ecf_metric_at(&layout->metric[d], ECF_METRIC_PER_WEIGHT, node->index.local[d]);
        /* The sums of pairs take differences of p, and so hold the face's pressure already. */
        node->given[1 + d] += factor * node->p;
        if (work->spec->flux->whole)
            node->R[1 + d] += factor * node->p;
        if (face->kind == ECF_OPEN)
            cross_open_face(work, event, 2 * d + high, factor, node);
    }
}

static void finish_node(const ecf_workspace *work, const row_event *event, const ecf_line *line,
                        ptrdiff_t i, row_rates rates)
{
    const double *const at = event->nodes + i;
    face_node node = {.index = index_on(work->layout, line, i),
                      .rho = at[ROW_RHO * ROW_PITCH],
                      .u = {at[ROW_U * ROW_PITCH], at[ROW_V * ROW_PITCH], at[ROW_W * ROW_PITCH]},
                      .p = at[ROW_P * ROW_PITCH],
                      .e = at[ROW_E * ROW_PITCH],
                      .T = at[ROW_T * ROW_PITCH]};
    for (int v = 0; v < ECF_VARIABLES; v++)
        node.R[v] = rates.values[v * rates.pitch + i];
    cross_faces(work, event, &node);
    const ecf_layout *const layout = work->layout;
    const double weight = event->pass->budget_weight;
    if (weight != 0)
        ECF_SIMD(ecf_count_given)(layout, &node.index, weight, node.given, event->tally);
    ecf_wall_values fixed;
    if (ecf_walls_at(&layout->geometry, node.index.global, &fixed)) {
        const wall_action action = ECF_SIMD(ecf_hold_rates)(work->spec, &fixed, node.rho, node.R);
        ECF_SIMD(ecf_count_wall)(layout, event->pass, &node.index, &fixed, &action, event->tally);
    }
    for (int v = 0; v < ECF_VARIABLES; v++)
        rates.values[v * rates.pitch + i] = node.R[v];
}

static bool applies(const ecf_solver_spec *spec)
{
    return spec->boundaries != NULL;
}

static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    const face_search search =
        search_faces(work->layout, line_of(work, event->j, event->k), work->narrow.count);
    EACH_ON_FACE (i, &search, 0)
        finish_node(work, event, &search.line, i, rates);
}

const rhs_term ECF_SIMD(ecf_faces) = {.applies = applies, .finish = finish};
