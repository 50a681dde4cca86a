/* Each face gains the flux −λD/2, with λ the greater |u| + c of its two nodes:
 *
 *     D = D_high + θ (δH + 2X/λ − D_high)        D_high = c_L Δ^(2L−1) U
 *
 * θ is 0 but at a shock, and θ = 1 leaves the two-point flux with Rusanov's dissipation. H is U
 * with the enthalpy ρE + p for its energy, so that dense gas diffused into light gas does not chill
 * it. */
#include "solver/simd/dissipation.h"

/* Below this jump, relative to the state, δw is mostly round-off. */
#define JUMP_FLOOR 1e-13

typedef struct {
    vec v[ECF_VARIABLES];
} variables;

VEC_INLINE ptrdiff_t conserved_field(int variable)
{
    return variable == 0 ? ROW_RHO : ROW_MOMENTUM + variable - 1;
}

/* Fills the fields that a row gains, but for its damping. */
static void prepare_row(double *row, const column_map *columns)
{
    for (ptrdiff_t i = columns->begin, end = columns->end; i < end; i += ECF_LANES) {
        const vec rho = row_get(row, ROW_RHO, i), kinetic = row_kinetic_energy(row, i);
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++)
            row_put(row, ROW_MOMENTUM + d, i, rho * row_get(row, ROW_U + d, i));
        row_put(row, ROW_TOTAL_ENERGY, i, rho * (row_get(row, ROW_E, i) + kinetic));
        row_put(row, ROW_W_MASS, i,
                vfma(row_get(row, ROW_BETA, i), kinetic, -row_get(row, ROW_G, i)));
    }
}

/* ---- One vector of faces --------------------------------------------------------------------- */

/* δw, with the entropy variables w = (β|u|²/2 − G, −βu, β) */
VEC_INLINE variables entropy_jump(const double *left, const double *right)
{
    const vec beta1 = row_get(left, ROW_BETA, 0), beta2 = row_get(right, ROW_BETA, 0);
    variables jump = {{row_get(right, ROW_W_MASS, 0) - row_get(left, ROW_W_MASS, 0)}};
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++)
        jump.v[1 + d] = beta1 * row_get(left, ROW_U + d, 0) - beta2 * row_get(right, ROW_U + d, 0);
    jump.v[4] = beta2 - beta1;
    return jump;
}

VEC_INLINE vec dot(const variables *a, const variables *b)
{
    vec sum = a->v[0] * b->v[0];
#pragma GCC unroll 4
    for (int v = 1; v < ECF_VARIABLES; v++)
        sum = vfma(a->v[v], b->v[v], sum);
    return sum;
}

/* The face produces the entropy −λ δw·D/2. Where that is negative, D gains just the multiple of δU
 * that makes it zero: δw·δU < 0 between stable states. Where δU cannot serve, D is dropped. Returns
 * the flux, with `factor` for −λ/2. */
VEC_INLINE variables entropy_stable(variables D, const variables *jump_U, const variables *jump_w,
                                    vec floor, vec factor)
{
    const vec destroyed = vmax(vset(0), dot(jump_w, &D)), produced = -dot(jump_w, jump_U);
    const vec multiple = destroyed / vmax(produced, floor);
    const vec kept = vwhere(~((produced < floor) & (destroyed > 0)), factor);
#pragma GCC unroll 5
    for (int v = 0; v < ECF_VARIABLES; v++)
        D.v[v] = kept * vfma(multiple, jump_U->v[v], D.v[v]);
    return D;
}

/* What a loop over faces holds constant. */
typedef struct {
    const ecf_workspace *work;
    row_stencil face;
    int reach;
    bool shocked;
    vec minus_half_per_spacing, floor_per_density;
} faces;

VEC_INLINE void lower_order(const faces *s, ptrdiff_t i, vec lambda, const variables *jump_U,
                            variables *D)
{
    const vec theta = vload(ROW_OF(s->work->theta.values) + i), twice_slowness = 2.0 / lambda;
    if (!vany(theta > 0))
        return;
#pragma GCC unroll 5
    for (int v = 0; v < ECF_VARIABLES; v++) {
        const vec jump =
            v == 4 ? jump_U->v[v] + across(&s->face, s->reach, 0, ROW_P, i) : jump_U->v[v];
        const vec low = vfma(twice_slowness, row_get(ROW_OF(s->work->scratch.values), v, i), jump);
        D->v[v] = vselect(theta > 0, vfma(theta, low - D->v[v], D->v[v]), D->v[v]);
    }
}

/* Over the spacing. */
VEC_INLINE variables face_flux(const faces *s, ptrdiff_t i)
{
    const double *const left = s->face.row[s->reach - 1] + i, *const right =
                                                                  s->face.row[s->reach] + i;
    const ptrdiff_t normal = ROW_U + s->face.axis;
    const vec lambda = vmax(vabs(row_get(left, normal, 0)) + row_get(left, ROW_C, 0),
                            vabs(row_get(right, normal, 0)) + row_get(right, ROW_C, 0));
    variables jump_U, D;
#pragma GCC unroll 5
    for (int v = 0; v < ECF_VARIABLES; v++) {
        jump_U.v[v] = across(&s->face, s->reach, 0, conserved_field(v), i);
        D.v[v] = upwind_jump(&s->face, s->reach, conserved_field(v), i);
    }
    if (VEC_RARE(s->shocked))
        lower_order(s, i, lambda, &jump_U, &D);
    const variables jump_w = entropy_jump(left, right);
    const vec rho = row_get(left, ROW_RHO, 0) + row_get(right, ROW_RHO, 0);
    return entropy_stable(D, &jump_U, &jump_w, s->floor_per_density * rho,
                          s->minus_half_per_spacing * lambda);
}

/* ---- A row of faces -------------------------------------------------------------------------- */

/* Along x the fluxes are stored, since a node's other face is in another lane. */
VEC_INLINE void damp_faces(faces s, int reach, ptrdiff_t begin, ptrdiff_t end, double *stored)
{
    s.reach = reach;
    double *const left = s.face.row[reach - 1], *const right = s.face.row[reach];
    for (ptrdiff_t i = begin; i < end; i += ECF_LANES) {
        const variables flux = face_flux(&s, i);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++) {
            if (stored) {
                row_put(stored, v, i, flux.v[v]);
                continue;
            }
            row_put(left, ROW_DAMPING + v, i, row_get(left, ROW_DAMPING + v, i) - flux.v[v]);
            row_put(right, ROW_DAMPING + v, i, row_get(right, ROW_DAMPING + v, i) + flux.v[v]);
        }
    }
}

VEC_INLINE void damp(ecf_workspace *work, const row_stencil *face, ptrdiff_t begin, ptrdiff_t end,
                     double *stored)
{
    /* At order 2 the dissipation is Rusanov's already. */
    const int reach = work->layout->reach;
    const bool senses = work->spec->dissipation == ECF_DISSIPATION_SHOCK && reach > 1;
    const faces s = {
        .work = work,
        .face = *face,
        .shocked = senses && ECF_SIMD(ecf_sense_shocks)(work, face, begin, end),
        .minus_half_per_spacing = vset(-0.5 * work->per_spacing[face->axis]),
        .floor_per_density = vset(JUMP_FLOOR * JUMP_FLOOR * work->spec->gas->gas_constant),
    };
    if (reach == 1)
        damp_faces(s, 1, begin, end, stored);
    else if (reach == 2)
        damp_faces(s, 2, begin, end, stored);
    else if (reach == 3)
        damp_faces(s, 3, begin, end, stored);
    else
        damp_faces(s, 4, begin, end, stored);
}

/* Only the faces that touch the tile count. */
static void step(ecf_workspace *work, const row_event *event, const row_stencil *stencil)
{
    (void)event;
    if (stencil->nearest == 1)
        damp(work, stencil, 0, work->narrow.end, NULL);
}

__attribute__((noinline)) static void store_faces(ecf_workspace *work, const row_stencil *face,
                                                  ptrdiff_t begin, ptrdiff_t end)
{
    damp(work, face, begin, end, ROW_OF(work->rate.values));
}

/* Face i lies ahead of node i. The one behind node 0 is found with some others again, so that every
 * lane's stencil stays within the halo. */
static void damp_along_x(ecf_workspace *work, double *row)
{
    row_stencil face = {.axis = 0};
    for (int k = 0; k < 2 * REACH_MAX; k++)
        face.row[k] = row + k + 1 - work->layout->reach;
    store_faces(work, &face, -1, ECF_LANES - 1);
    store_faces(work, &face, 0, work->narrow.end);
    const double *const stored = ROW_OF(work->rate.values);
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES)
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++)
            row_put(row, ROW_DAMPING + v, i, row_get(stored, v, i - 1) - row_get(stored, v, i));
}

/* ---- The term -------------------------------------------------------------------------------- */

static bool applies(const ecf_solver_spec *spec)
{
    return spec->dissipation != ECF_DISSIPATION_NONE;
}

static term_needs needs(const ecf_solver_spec *spec)
{
    (void)spec;
    return (term_needs){.thermo = ROW_NEEDS_GIBBS | ROW_NEEDS_SOUND_SPEED,
                        .end_field = ROW_DAMPED_END,
                        .looks_behind = true};
}

static void start(ecf_workspace *work, const row_event *event)
{
    prepare_row(event->nodes, event->owned ? &work->wide : &work->narrow);
    if (event->owned)
        damp_along_x(work, event->nodes);
}

static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    add_rates(work, event->nodes, event->nodes + ROW_DAMPING * ROW_PITCH, rates);
}

const rhs_term ECF_SIMD(ecf_dissipation_term) = {
    .applies = applies, .needs = needs, .start = start, .step = step, .finish = finish};
