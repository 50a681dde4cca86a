/* Finds the faces at which `shock` falls to first order, and the flux X that takes them there. */
#include "solver/simd/dissipation.h"
#include "solver/simd/fallback.h"

/* θ = max(s₁, s₂, s₃) − DEAD_ZONE, held within [0, 1]. With D the upwind jump:
 *
 *     s₁ = SHOCK_GAIN · compression · |Dp|/Δ      a shock of any strength
 *     s₂ = PRESSURE_GAIN · |Dp|/ρc²               a jump that could turn p negative
 *     s₃ = |Dρ|/ρ                                 one that could turn ρ negative
 *
 * Δ is the stencil's largest |δp|, plus RIPPLE ρc². `compression` is the fall of u across the face
 * over the Δ/ρc that a sound wave would have, held within [0, 1]; it spares fans and contacts.
 * Every s is O(h^(2L−2)) in a smooth flow, so θ is exactly 0 on a grid that resolves it. */
#define SHOCK_GAIN 40.0
#define PRESSURE_GAIN 10.0
#define RIPPLE 0.01
#define DEAD_ZONE 0.3

VEC_INLINE vec largest_jump(const row_stencil *face, int reach, ptrdiff_t field, ptrdiff_t i)
{
    vec largest = vset(0);
#pragma GCC unroll 7
    for (int k = 1; k < 2 * reach; k++)
        largest = vmax(vabs(row_get(face->row[k], field, i) - row_get(face->row[k - 1], field, i)),
                       largest);
    return largest;
}

/* ρ, ρc and ρc² are the lesser of the face's two nodes. */
VEC_INLINE vec sensor(const row_stencil *face, int reach, ptrdiff_t i)
{
    const double *const left = face->row[reach - 1] + i, *const right = face->row[reach] + i;
    const vec rho1 = row_get(left, ROW_RHO, 0), c1 = row_get(left, ROW_C, 0);
    const vec rho2 = row_get(right, ROW_RHO, 0), c2 = row_get(right, ROW_C, 0);
    const vec rho = vmin(rho1, rho2), stiffness = vmin(rho1 * c1 * c1, rho2 * c2 * c2);
    const vec Dp = vabs(upwind_jump(face, reach, ROW_P, i));
    const vec Drho = vabs(upwind_jump(face, reach, ROW_RHO, i));

    /* Most faces are so smooth that no Δ or compression could bring them near the dead zone's edge.
     */
    const double near = 0.99 * DEAD_ZONE;
    if (!vany((Dp > near * RIPPLE / SHOCK_GAIN * stiffness) | (Drho > near * rho)))
        return vset(0);

    const vec per_scale = 1.0 / vfma(vset(RIPPLE), stiffness, largest_jump(face, reach, ROW_P, i));
    const vec fall = -across(face, reach, 1, ROW_U + face->axis, i);
    const vec compression = vmin(vset(1), fall * vmin(rho1 * c1, rho2 * c2) * per_scale);
    const vec gain = vmax(SHOCK_GAIN * compression * per_scale, PRESSURE_GAIN / stiffness);
    return vmin(vset(1), vmax(vmax(gain * Dp, Drho / rho) - DEAD_ZONE, vset(0)));
}

/* ---- The high-order flux --------------------------------------------------------------------- */

/* Adds `factor` times a stored flux, with the parts that all fluxes share. */
static void add_flux(const ecf_workspace *work, const sweep_job *job, int distance, double factor,
                     double *X)
{
    const bool whole = work->spec->flux->whole != NULL;
    for (ptrdiff_t i = job->begin; i < job->end; i += ECF_LANES) {
        const pair p = pair_at(&work->context, job, distance, i, &(sweep_notes){0});
        vec flux[ECF_VARIABLES];
        whole_flux(&p, whole, flux);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++)
            row_put(X, v, i, vfma(vset(factor), flux[v], row_get(X, v, i)));
    }
}

/* Of the pairs that cross an interior face, those of each row behind it make one sweep. */
static void add_interior_pairs(ecf_workspace *work, const face_row *faces, sweep_job job,
                               double own, double *X)
{
    const int reach = job.reach = work->layout->reach;
    const double spacing = 1 / work->per_spacing[faces->direction];
    job.weight = work->weight[faces->direction];
    for (int first = 0; first < reach; first++) {
        memcpy(job.row, faces->stencil.row + first, (size_t)(reach + 1) * sizeof *job.row);
        job.nearest = reach - first;
        work->flux.sweep(&work->context, &job);
        for (int k = job.nearest; k <= reach; k++)
            add_flux(work, &job, k, k == 1 ? spacing - own / job.weight[0].whole[0] : spacing, X);
    }
}

static void add_closure_pairs(ecf_workspace *work, const face_row *faces, sweep_job job, double own,
                              double *X)
{
    const closure_slab *const slab = faces->slab;
    const pair_weight unit = weight_of_pair(0.5);
    job.reach = job.nearest = 1;
    job.weight = &unit;
    for (int m = 0; m <= faces->behind; m++)
        for (int n = faces->behind + 1; n < slab->count; n++) {
            const double Q = ecf_geometry_pair(&work->layout->geometry, slab->direction,
                                               slab->first + m, slab->first + n);
            if (Q == 0)
                continue;
            job.row[0] = slab->row[m];
            job.row[1] = slab->row[n];
            work->flux.sweep(&work->context, &job);
            add_flux(work, &job, 1, n - m == 1 ? 2 * Q - own : 2 * Q, X);
        }
}

void ECF_SIMD(ecf_sum_crossing_pairs)(ecf_workspace *work, const face_row *faces, ptrdiff_t begin,
                                      ptrdiff_t end, double own, double *sum)
{
    static const uint8_t uncounted[ROW_LEAD + ROW_PITCH];

    for (int v = 0; v < ECF_VARIABLES; v++)
        memset(sum + v * ROW_PITCH + begin, 0, (size_t)(end - begin) * sizeof *sum);
    const sweep_job job = {.axis = faces->stencil.axis,
                           .stores = true,
                           .begin = begin,
                           .end = end,
                           .owned = ROW_OF(uncounted),
                           .out = work->pairs};
    if (faces->slab)
        add_closure_pairs(work, faces, job, own, sum);
    else
        add_interior_pairs(work, faces, job, own, sum);
}

/* ---- Stiff fluids ---------------------------------------------------------------------------- */

/* The δp in δH diffuses energy Γ = ∂p/∂(ρe) times faster than λ allows for, so only min(1, 2/Γ) of
 * it is taken, with the greater Γ of the two nodes. From α = ∂(ρe)/∂ρ at constant p, which the
 * probe holds for both, Γ = c²/(h − α). */
VEC_INLINE vec pressure_share(double *const nodes[2], ptrdiff_t i, const double *probe)
{
    vec largest = vset(2);
    for (ptrdiff_t n = 0; n < 2; n++) {
        const vec c = row_get(nodes[n], ROW_C, i);
        const vec enthalpy = row_get(nodes[n], ROW_E, i) +
                             row_get(nodes[n], ROW_P, i) / row_get(nodes[n], ROW_RHO, i);
        largest = vmax(c * c / (enthalpy - row_get(probe, ROW_ALPHA, n * ECF_LANES)), largest);
    }
    return 2.0 / largest;
}

enum {
    PROBED_VECTORS = 8, /* of faces, for one call of the gas: each call has a long latency */
    PROBE_STRIDE = 2 * ECF_LANES
};

/* For the next few vectors of faces that have a θ > 0. Returns where to go on. */
static ptrdiff_t set_pressure_shares(ecf_workspace *work, double *const nodes[2], ptrdiff_t i,
                                     ptrdiff_t end)
{
    double *const probe = NODES_OF(work->shock->probe);
    ptrdiff_t lane[PROBED_VECTORS], count = 0;
    for (; i < end && count < PROBED_VECTORS; i += ECF_LANES) {
        if (!vany(vload(ROW_OF(work->shock->theta.values) + i) > 0))
            continue;
        for (ptrdiff_t n = 0; n < 2; n++) {
            const ptrdiff_t at = count * PROBE_STRIDE + n * ECF_LANES;
            row_put(probe, ROW_RHO, at, row_get(nodes[n], ROW_RHO, i));
            row_put(probe, ROW_T, at, row_get(nodes[n], ROW_T, i));
        }
        lane[count++] = i;
    }
    double root_T[PROBED_VECTORS * PROBE_STRIDE];
    row_complete(&work->context.gas, &(row_request){.row = probe,
                                                    .end = count * PROBE_STRIDE,
                                                    .given = ROW_T,
                                                    .needs = ROW_NEEDS_ISOBAR,
                                                    .root_T = root_T});
    for (ptrdiff_t m = 0; m < count; m++)
        vstore(ROW_OF(work->shock->pressure_share.values) + lane[m],
               pressure_share(nodes, lane[m], probe + m * PROBE_STRIDE));
    return i;
}

/* ---- A row of faces -------------------------------------------------------------------------- */

typedef struct {
    ptrdiff_t begin, end;
} stretch;

/* Returns the least stretch that holds every θ > 0. */
VEC_INLINE stretch sense(row_stencil face, int reach, stretch all, double *theta)
{
    stretch shocked = {all.end, all.begin};
    for (ptrdiff_t i = all.begin; i < all.end; i += ECF_LANES) {
        const vec here = sensor(&face, reach, i);
        vstore(theta + i, here);
        if (VEC_RARE(vany(here > 0)))
            shocked = (stretch){i < shocked.begin ? i : shocked.begin, i + ECF_LANES};
    }
    return shocked;
}

bool ECF_SIMD(ecf_sense_shocks)(ecf_workspace *work, const face_row *faces)
{
    const row_stencil *const face = &faces->stencil;
    double *const theta = ROW_OF(work->shock->theta.values);
    const int reach = work->layout->reach;
    const stretch all = {faces->begin, faces->end};
    const stretch shocked = reach == 2   ? sense(*face, 2, all, theta)
                            : reach == 3 ? sense(*face, 3, all, theta)
                                         : sense(*face, 4, all, theta);
    if (shocked.begin >= shocked.end)
        return false;
    double *const crossing = ROW_OF(work->scratch.values);
    ECF_SIMD(ecf_sum_crossing_pairs)(work, faces, shocked.begin, shocked.end, 1, crossing);
    for (ptrdiff_t i = shocked.begin; i < shocked.end;)
        i = set_pressure_shares(work, face->row + reach - 1, i, shocked.end);
    return true;
}
