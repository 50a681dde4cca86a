/* Each face gains the flux −λD/2, with λ the greater |u| + c of its two nodes:
 *
 *     D = D_high + θ (δH + 2X/λ − D_high)        D_high = c_L Δ^(2L−1) U
 *
 * θ is 0 but at a shock, and θ = 1 leaves the two-point flux with Rusanov's dissipation. H is U
 * with the enthalpy ρE + p for its energy, so that dense gas diffused into light gas does not chill
 * it. D_high is zero where its stencil would leave the grid. */
#include "solver/simd/dissipation.h"
#include "solver/simd/fallback.h"

/* Below this jump, relative to the state, δw is mostly round-off. */
#define JUMP_FLOOR 1e-13

typedef struct {
    vec v[ECF_VARIABLES];
} variables;

VEC_INLINE ptrdiff_t conserved_field(int variable)
{
    return variable == 0 ? ROW_RHO : ROW_MOMENTUM + variable - 1;
}

/* A mixture's row holds its vapour, and its conserved variables are put right here. */
static void enter_marks(const ecf_workspace *work, double *row, const column_map *columns)
{
    const double *const marked = ROW_OF(work->shock->marked);
    for (ptrdiff_t i = columns->begin; i < columns->end; i += ECF_LANES) {
        const vec rho = row_get(marked, MARKED_RHO, i);
        const vec energy = rho * (row_get(marked, MARKED_E, i) + row_kinetic_energy(row, i));
        row_put(row, ROW_MARKED_RHO, i, rho);
        for (int d = 0; d < 3; d++)
            row_put(row, ROW_MOMENTUM + d, i,
                    vselect(rho > 0, rho * row_get(row, ROW_U + d, i),
                            row_get(row, ROW_MOMENTUM + d, i)));
        row_put(row, ROW_TOTAL_ENERGY, i,
                vselect(rho > 0, energy, row_get(row, ROW_TOTAL_ENERGY, i)));
    }
}

/* Fills the fields that a row gains, but for its damping. */
static void prepare(ecf_workspace *work, double *row, const column_map *columns)
{
    const bool has_marks = work->shock != NULL;
    for (ptrdiff_t i = columns->begin, end = columns->end; i < end; i += ECF_LANES) {
        const vec rho = row_get(row, ROW_RHO, i), kinetic = row_kinetic_energy(row, i);
#pragma GCC unroll 3
        for (int d = 0; d < 3; d++)
            row_put(row, ROW_MOMENTUM + d, i, rho * row_get(row, ROW_U + d, i));
        row_put(row, ROW_TOTAL_ENERGY, i, rho * (row_get(row, ROW_E, i) + kinetic));
        row_put(row, ROW_W_MASS, i,
                vfma(row_get(row, ROW_BETA, i), kinetic, -row_get(row, ROW_G, i)));
        if (has_marks)
            row_put(row, ROW_MARKED_RHO, i, vset(0));
    }
    if (work->row_is_marked)
        enter_marks(work, row, columns);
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
    bool shocked, falls_back, lacks_stencil;
    vec minus_half_per_spacing, floor_per_density;
    vec to_left, to_right; /* h/H of the rows on either side */
} face_loop;

VEC_INLINE void lower_order(const face_loop *s, ptrdiff_t i, vec lambda, const variables *jump_U,
                            variables *D)
{
    const vec theta = vload(ROW_OF(s->work->shock->theta.values) + i),
              twice_slowness = 2.0 / lambda;
    if (!vany(theta > 0))
        return;
    const vec jump_p = vload(ROW_OF(s->work->shock->pressure_share.values) + i) *
                       across(&s->face, s->reach, 0, ROW_P, i);
#pragma GCC unroll 5
    for (int v = 0; v < ECF_VARIABLES; v++) {
        const vec jump = v == 4 ? jump_U->v[v] + jump_p : jump_U->v[v];
        const vec low = vfma(twice_slowness, row_get(ROW_OF(s->work->scratch.values), v, i), jump);
        D->v[v] = vselect(theta > 0, vfma(theta, low - D->v[v], D->v[v]), D->v[v]);
    }
}

VEC_INLINE void fall_back(const shock_scratch *shock, ptrdiff_t i, variables *flux)
{
    const vmask falls_back = vload(ROW_OF(shock->falls_back.values) + i) > 0;
#pragma GCC unroll 5
    for (int v = 0; v < ECF_VARIABLES; v++)
        flux->v[v] = vselect(falls_back, row_get(ROW_OF(shock->rusanov.values), v, i), flux->v[v]);
}

/* Over the spacing. */
VEC_INLINE variables face_flux(const face_loop *s, ptrdiff_t i)
{
    const double *const left = s->face.row[s->reach - 1] + i;
    const double *const right = s->face.row[s->reach] + i;
    const vec lambda = signal_speed(left, right, s->face.axis);
    variables jump_U, D;
#pragma GCC unroll 5
    for (int v = 0; v < ECF_VARIABLES; v++) {
        jump_U.v[v] = across(&s->face, s->reach, 0, conserved_field(v), i);
        D.v[v] =
            s->lacks_stencil ? vset(0) : upwind_jump(&s->face, s->reach, conserved_field(v), i);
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
VEC_INLINE void damp_faces(face_loop s, int reach, const face_row *faces, double *stored)
{
    s.reach = reach;
    double *const left = s.face.row[reach - 1], *const right = s.face.row[reach];
    for (ptrdiff_t i = faces->begin, end = faces->end; i < end; i += ECF_LANES) {
        variables flux = face_flux(&s, i);
        if (VEC_RARE(s.falls_back))
            fall_back(s.work->shock, i, &flux);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++) {
            if (stored) {
                row_put(stored, v, i, flux.v[v]);
                continue;
            }
            row_put(left, ROW_DAMPING + v, i,
                    vfma(-s.to_left, flux.v[v], row_get(left, ROW_DAMPING + v, i)));
            row_put(right, ROW_DAMPING + v, i,
                    vfma(s.to_right, flux.v[v], row_get(right, ROW_DAMPING + v, i)));
        }
    }
}

/* `behind` is the index on this rank of the nodes behind the faces. */
VEC_INLINE face_loop loop_over(ecf_workspace *work, const face_row *faces, int64_t behind)
{
    /* At order 2 the dissipation is Rusanov's already. */
    const bool senses = work->spec->dissipation == ECF_DISSIPATION_SHOCK && work->layout->reach > 1;
    const ecf_metric *const metric = &work->layout->metric[faces->direction];
    return (face_loop){
        .work = work,
        .face = faces->stencil,
        .shocked = senses && ECF_SIMD(ecf_sense_shocks)(work, faces),
        .falls_back = work->tile_is_marked && ECF_SIMD(ecf_find_fallback)(work, faces),
        .minus_half_per_spacing = vset(-0.5 * work->per_spacing[faces->direction]),
        .floor_per_density = vset(JUMP_FLOOR * JUMP_FLOOR * work->spec->gas->gas_constant),
        .to_left = vset(ecf_metric_at(metric, ECF_METRIC_PER_WEIGHT, behind)),
        .to_right = vset(ecf_metric_at(metric, ECF_METRIC_PER_WEIGHT, behind + 1)),
    };
}

VEC_INLINE void damp(ecf_workspace *work, const face_row *faces, int64_t behind, double *stored)
{
    const face_loop s = loop_over(work, faces, behind);
    const int reach = work->layout->reach;
    if (reach == 1)
        damp_faces(s, 1, faces, stored);
    else if (reach == 2)
        damp_faces(s, 2, faces, stored);
    else if (reach == 3)
        damp_faces(s, 3, faces, stored);
    else
        damp_faces(s, 4, faces, stored);
}

__attribute__((noinline)) static void damp_across(ecf_workspace *work, const face_row *faces,
                                                  int64_t behind)
{
    damp(work, faces, behind, NULL);
}

__attribute__((noinline)) static void store_faces(ecf_workspace *work, const face_row *faces)
{
    damp(work, faces, 0, ROW_OF(work->rate.values));
}

/* The stream takes the faces ahead of these nodes of the rank. Those between the nodes of a closure
 * are left to its pass. */
static ecf_span streamed_faces(const ecf_layout *layout, int d)
{
    if (!ecf_geometry_is_bounded(&layout->geometry, d))
        return (ecf_span){INT64_MIN, INT64_MAX};
    const int closure = ecf_geometry_closure(&layout->geometry, d);
    return (ecf_span){layout->lowest[d] + closure - 1, layout->highest[d] + 1 - closure};
}

/* Only the faces that touch the tile count. */
static void step(ecf_workspace *work, const row_event *event, const row_stencil *stencil)
{
    const int64_t behind = stencil->axis == 1 ? event->j : event->k;
    const ecf_span streamed = streamed_faces(work->layout, stencil->axis);
    if (stencil->nearest == 1 && behind >= streamed.first && behind < streamed.end)
        damp_across(
            work,
            &(face_row){.stencil = *stencil, .direction = stencil->axis, .end = work->narrow.end},
            behind);
}

static void clear_closure_faces(const ecf_workspace *work, double *stored)
{
    const ecf_span streamed = streamed_faces(work->layout, 0);
    const int64_t first = work->narrow.first;
    for (int v = 0; v < ECF_VARIABLES; v++) {
        for (int64_t i = -1; first + i < streamed.first && i < work->narrow.end; i++)
            stored[v * ROW_PITCH + i] = 0;
        for (int64_t i = work->narrow.end - 1; first + i >= streamed.end && i >= -1; i--)
            stored[v * ROW_PITCH + i] = 0;
    }
}

/* Face i lies ahead of node i. The one behind node 0 is found with some others again, so that every
 * lane's stencil stays within the halo. */
static void start(ecf_workspace *work, const row_event *event)
{
    double *const row = event->nodes, *const stored = ROW_OF(work->rate.values);
    face_row faces = {.begin = -1, .end = ECF_LANES - 1};
    for (int k = 0; k < 2 * REACH_MAX; k++)
        faces.stencil.row[k] = row + k + 1 - work->layout->reach;
    store_faces(work, &faces);
    faces.begin = 0;
    faces.end = work->narrow.end;
    store_faces(work, &faces);

    const double *const per_weight = work->layout->metric[0].table[ECF_METRIC_PER_WEIGHT];
    if (per_weight)
        clear_closure_faces(work, stored);
    for (ptrdiff_t i = 0; i < faces.end; i += ECF_LANES) {
        const vec factor = per_weight ? vload(per_weight + work->narrow.first + i) : vset(1);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++)
            row_put(row, ROW_DAMPING + v, i,
                    factor * (row_get(stored, v, i - 1) - row_get(stored, v, i)));
    }
}

/* An exact sum takes a round for each 40 bits that its terms span, and ahead of a wave they trail
 * off to 1e-300. So a term is rounded to the last bit of this share of ρRc/h, which is far under
 * the round-off of the other rates. */
#define NEGLIGIBLE 0x1p-16

/* Adds a row's damping to its rates, and enters the entropy w·R that it makes in the budget. */
static void add_damping(ecf_workspace *work, const ecf_pass *pass, const double *row, ecf_line line,
                        row_rates rates, ecf_tally *tally)
{
    const double *const damping = row + ROW_DAMPING * ROW_PITCH;
    double *const made = ROW_OF(work->scratch.values);
    const bool entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    const double unit = NEGLIGIBLE * work->spec->gas->gas_constant * work->per_spacing[0];
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        const vec entropy = entropy_rate(row, damping, i);
        const vec rounder = unit * (row_get(row, ROW_RHO, i) * row_get(row, ROW_C, i));
        vstore(made + i, (entropy + rounder) - rounder);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++)
            add_to_rate(rates, v, i, v == 4 && entropy_form ? entropy : row_get(damping, v, i));
    }
    ecf_exact_sum *const total = &tally->budget[ECF_BUDGET_MADE];
    if (pass->budget_weight != 0)
        ECF_SIMD(ecf_sum_weighted)(work, total, made, line, pass->budget_weight);
}

static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    add_damping(work, event->pass, event->nodes, line_of(work, event->j, event->k), rates,
                event->tally);
}

/* ---- Beside a face of the grid --------------------------------------------------------------- */

static void damp_in_closure(ecf_workspace *work, const closure_slab *slab, int behind)
{
    const int reach = work->layout->reach;
    face_row faces = {.stencil.axis = slab->axis,
                      .direction = slab->direction,
                      .end = work->narrow.end,
                      .slab = slab,
                      .behind = behind};
    for (int k = 0; k < 2 * REACH_MAX; k++) {
        const int n = behind + 1 - reach + k;
        faces.stencil.row[k] = slab->row[n < 0 ? 0 : n < slab->count ? n : slab->count - 1];
    }
    const int64_t index = slab->line.first[slab->direction] + behind;
    if (behind + 1 >= reach && behind + reach < slab->count) {
        damp_across(work, &faces, index);
        return;
    }
    face_loop s = loop_over(work, &faces, index);
    s.lacks_stencil = true;
    s.face.row[0] = slab->row[behind];
    s.face.row[1] = slab->row[behind + 1];
    damp_faces(s, 1, &faces, NULL);
}

static void close_slab(ecf_workspace *work, const closure_slab *slab)
{
    for (int n = slab->closure.begin; n < slab->closure.end; n++)
        for (int v = 0; v < ECF_VARIABLES; v++)
            memset(slab->row[n] + (ROW_DAMPING + v) * ROW_PITCH, 0,
                   (size_t)work->narrow.end * sizeof(double));
    for (int n = slab->closure.begin; n + 1 < slab->closure.end; n++)
        damp_in_closure(work, slab, n);
    for (int n = slab->closure.begin; n < slab->closure.end; n++)
        add_damping(work, slab->pass, slab->row[n], slab_line(slab, n), rates_in(slab->row[n]),
                    slab->tally);
}

/* ---- The term -------------------------------------------------------------------------------- */

static bool applies(const ecf_solver_spec *spec)
{
    return spec->dissipation != ECF_DISSIPATION_NONE;
}

static term_needs needs(const ecf_solver_spec *spec)
{
    return (term_needs){.thermo = ROW_NEEDS_GIBBS | ROW_NEEDS_SOUND_SPEED,
                        .end_field = spec->dissipation == ECF_DISSIPATION_SHOCK ? ROW_SHOCKED_END
                                                                                : ROW_DAMPED_END,
                        .looks_behind = true};
}

const rhs_term ECF_SIMD(ecf_dissipation_term) = {.applies = applies,
                                                 .needs = needs,
                                                 .prepare = prepare,
                                                 .start = start,
                                                 .step = step,
                                                 .finish = finish,
                                                 .close = close_slab};
