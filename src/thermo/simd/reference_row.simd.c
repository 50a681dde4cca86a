/* Completes a row for a reference equation. Newton's method first runs on the energy alone, which
 * is cheap. One pass then gives all the properties, and the last small step is applied to them to
 * first order. */
#include "thermo/reference/loops.h"
#include "thermo/simd/reference_block.h"
#include "thermo/simd/row.h"

/* After a step this small, the next is within ROW_NEWTON_TOLERANCE unless cv is very steep. */
#define ESTIMATE_TOLERANCE 2e-4

typedef struct {
    const row_request *request;
    ptrdiff_t first;
    reference_block block;
    block_field step;
} span;

VEC_INLINE ptrdiff_t node_of(const span *s, int v)
{
    return s->first + (ptrdiff_t)v * ECF_LANES;
}

VEC_INLINE vec newton_step(const span *s, row_field given, int v)
{
    const reference_block *const b = &s->block;
    const vec target = row_get(s->request->row, given, node_of(s, v));
    const vec lack = given == ROW_E ? target - block_energy(b, v)
                                    : b->T[v] * (target - block_properties(b, v).s);
    return lack / block_cv(b, v);
}

/* By a factor of two at most, and a NaN step gives a NaN. Below the critical temperature an
 * overshoot would land in the loops under the dome, so there T falls by 3% at most. */
VEC_INLINE vec stepped(const reference_block *b, int v, vec step)
{
    const vec T = b->T[v];
    const vec lowest = vmin(0.97 * T, vmax(0.5 * T, vset(b->plan->reducing_temperature)));
    return vmin(2.0 * T, vmax(lowest, T + step));
}

/* Each lane stops after its own first small step. */
static void approach_temperature(span *s)
{
    reference_block *const b = &s->block;
    vmask moving[BLOCK_WIDTH];
    for (int v = 0; v < BLOCK_WIDTH; v++)
        moving[v] = vset(0) == 0;
    bool any = true;
    for (int n = 0; any && n < ROW_NEWTON_STEPS_MAX; n++) {
        ECF_SIMD(ecf_block_estimate_energy)(b);
        any = false;
        for (int v = 0; v < b->width; v++) {
            const vec step = newton_step(s, ROW_E, v);
            b->T[v] = vselect(moving[v], stepped(b, v, step), b->T[v]);
            moving[v] &= vabs(step) > ESTIMATE_TOLERANCE * b->T[v];
            any |= vany(moving[v]);
        }
    }
}

/* Leaves all derivatives in the block, and the step that remains: NaN where it is not small. A lane
 * that has arrived stays, and so gets the same values again. */
static void solve_temperature(span *s)
{
    reference_block *const b = &s->block;
    const row_field given = s->request->given;
    bool any = true;
    for (int n = 0; any && n < ROW_NEWTON_STEPS_MAX; n++) {
        ECF_SIMD(ecf_block_derive_all)(b);
        any = false;
        for (int v = 0; v < b->width; v++) {
            const vec step = given == ROW_T ? vset(0) : newton_step(s, given, v);
            const vmask moving = vabs(step) > ROW_NEWTON_TOLERANCE * b->T[v];
            s->step[v] = step;
            if (VEC_RARE(vany(moving))) {
                b->T[v] = vselect(moving, stepped(b, v, step), b->T[v]);
                s->step[v] = vselect(moving, vset(NAN), step);
                any = true;
            }
        }
    }
}

/* Returns the lanes that are physical. A NaN fails each comparison. */
VEC_INLINE vmask finish(const span *s, int v)
{
    const row_request *const request = s->request;
    double *const row = request->row;
    const ptrdiff_t i = node_of(s, v);
    const vec_properties at = block_properties(&s->block, v);
    const vec rho = s->block.rho[v], step = s->step[v], T = s->block.T[v] + step, beta = 1.0 / T;
    const vec p = vfma(at.dp_dT, step, at.p), heat = at.cv * step;
    const vec e = request->given == ROW_E ? row_get(row, ROW_E, i) : at.e + heat;
    const vec entropy = request->given == ROW_S ? row_get(row, ROW_S, i) : vfma(heat, beta, at.s);
    const vec volume = 1.0 / rho, G = vfma(beta, vfma(p, volume, e), -entropy);
    const double lowest_e = request->needs & ROW_NEEDS_POSITIVE_ENERGY ? 0 : -INFINITY;
    const vmask physical =
        (rho > 0) & (at.cv > 0) & (at.dp_drho > 0) & (e > lowest_e) & (vabs(G) < INFINITY);

    row_put(row, ROW_T, i, T);
    row_put(row, ROW_E, i, e);
    row_put(row, ROW_P, i, vselect(physical, p, vset(NAN)));
    vstore(request->root_T + i, vsqrt(T));
    if (request->needs & ROW_NEEDS_GIBBS) {
        row_put(row, ROW_BETA, i, beta);
        row_put(row, ROW_G, i, G);
        row_put(row, ROW_S, i, entropy);
    }
    if (request->needs & ROW_NEEDS_SLOPES)
        row_put_slopes(row, i, request->needs, at.cv, at.dp_drho, at.dp_dT);
    if (request->sound_speed) {
        const vec slope = at.dp_dT * volume;
        vstore(request->sound_speed + i, vsqrt(at.dp_drho + T * slope * slope / at.cv));
    }
    return physical;
}

/* Fails the nodes that lie in a loop, and returns whether none does. Most rows that come here are
 * clear of the range of densities in which their coldest node could have one. */
static bool check_loops(const ecf_gas *gas, const row_request *request, vec coldest)
{
    double *const row = request->row;
    double lowest_T = coldest[0];
    for (int lane = 1; lane < ECF_LANES; lane++)
        lowest_T = coldest[lane] < lowest_T ? coldest[lane] : lowest_T;
    const ecf_density_range range = ecf_gas_loop_range(gas, lowest_T);
    bool clear = true;
    for (ptrdiff_t i = request->begin; i < request->end; i += ECF_LANES) {
        const vec rho = row_get(row, ROW_RHO, i), T = row_get(row, ROW_T, i);
        const vmask suspect =
            (T < gas->critical_temperature) & (rho > range.lowest) & (rho < range.highest);
        if (!vany(suspect))
            continue;
        for (int lane = 0; lane < ECF_LANES; lane++) {
            if (suspect[lane] && ecf_gas_is_in_loop(gas, rho[lane], T[lane])) {
                row[ROW_P * ROW_PITCH + i + lane] = NAN;
                clear = false;
            }
        }
    }
    return clear;
}

bool ECF_SIMD(ecf_row_complete_reference)(const ecf_gas *gas, const row_request *request)
{
    span s;
    reference_block *const b = &s.block;
    s.request = request;
    b->plan = gas->reference;
    vec coldest = vset(gas->critical_temperature);
    vmask physical = vset(0) == 0;
    prefetch_row upcoming[] = {prefetch_take(request->upcoming), prefetch_take(request->upcoming)};
    for (s.first = request->begin; s.first < request->end; s.first = node_of(&s, b->width)) {
        b->width = node_of(&s, BLOCK_WIDTH) <= request->end ? BLOCK_WIDTH : 1;
        for (int v = 0; v < b->width; v++) {
            const ptrdiff_t i = node_of(&s, v);
            prefetch_step(&upcoming[0]);
            b->rho[v] = row_get(request->row, ROW_RHO, i);
            b->T[v] = request->given == ROW_T
                          ? row_get(request->row, ROW_T, i)
                          : vload(request->root_T + i) * vload(request->root_T + i);
        }
        ECF_SIMD(ecf_block_take_density)(b);
        if (request->given == ROW_E)
            approach_temperature(&s);
        for (int v = 0; v < b->width; v++)
            prefetch_step(&upcoming[1]);
        solve_temperature(&s);
        for (int v = 0; v < b->width; v++) {
            physical &= finish(&s, v);
            const vec T = row_get(request->row, ROW_T, node_of(&s, v));
            coldest = vselect(T < coldest, T, coldest);
        }
    }
    if (vany(coldest < gas->critical_temperature) && !check_loops(gas, request, coldest))
        return false;
    return vall(physical);
}
