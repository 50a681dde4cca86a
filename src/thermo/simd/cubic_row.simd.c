/* Completes a row for a cubic gas. The work is a series of short loops over the row, because the
 * processor overlaps the long divisions and logarithms of many nodes only when a loop is short. */
#include "base/vec_log.h"
#include "thermo/simd/row.h"

/* Working fields, which stay in the first-level cache. */
enum {
    WORK_CROWDING,
    WORK_DPSI,
    WORK_PSI,
    WORK_P_OVER_RHO,
    WORK_LOG_W,
    WORK_LOG_T,
    WORK_FIELDS
};

typedef struct {
    const vec_cubic *gas;
    double *row, *work, *root_T;
    ptrdiff_t begin, end;
    prefetch_queue *upcoming;
} span;

/* A loop over the span. It touches no memory outside the cache, so it also prefetches. */
#define EACH_VECTOR(i, s)                                                                          \
    for (prefetch_share share = prefetch_take((s).upcoming, (s).row), *once = &share; once;        \
         once = NULL)                                                                              \
        for (ptrdiff_t i = (s).begin; (i) < (s).end; prefetch_at(&share, i), (i) += ECF_LANES)

VEC_INLINE void density_functions(span s)
{
    EACH_VECTOR (i, s) {
        const vec rho = row_get(s.row, ROW_RHO, i), dpsi = cubic_dpsi(s.gas, rho);
        row_put(s.work, WORK_CROWDING, i, cubic_crowding(s.gas, rho));
        row_put(s.work, WORK_DPSI, i, dpsi);
        row_put(s.work, WORK_PSI, i, s.gas->psi_is_rho ? rho : cubic_psi_ratio(s.gas, rho, dpsi));
    }
    if (!s.gas->psi_is_rho)
        EACH_VECTOR (i, s)
            row_put(s.work, WORK_PSI, i, vlog(row_get(s.work, WORK_PSI, i)) * s.gas->per_spread);
}

VEC_INLINE void log_free_density(span s)
{
    EACH_VECTOR (i, s)
        row_put(s.work, WORK_LOG_W, i,
                vlog(row_get(s.row, ROW_RHO, i) * row_get(s.work, WORK_CROWDING, i)));
}

/* Newton's correction to x = √T for the given e or s. */
VEC_INLINE vec newton_step(span s, row_field given, ptrdiff_t i, vec x)
{
    vec_range blend;
    const vec T = x * x, psi = row_get(s.work, WORK_PSI, i), target = row_get(s.row, given, i);
    const vec_range *const range = cubic_range(s.gas, T, &blend);
    const vec de_dx = cubic_de_dx(s.gas, range, x, T, psi);
    if (given == ROW_E)
        return (target - cubic_energy(s.gas, range, x, T, psi)) / de_dx;
    const vec entropy = cubic_entropy(s.gas, range, T, vlog(T), row_get(s.work, WORK_LOG_W, i),
                                      cubic_da_dT(s.gas, x, 1.0 / T), psi);
    return (target - entropy) * T / de_dx; /* T ds = de */
}

/* No step more than halves x, which keeps it positive. */
VEC_INLINE vec take_step(vec x, vec step)
{
    return vmax(0.5 * x, x + step);
}

VEC_INLINE vmask converged(vec x, vec step)
{
    return vabs(step) <= ROW_NEWTON_TOLERANCE * x;
}

/* Each lane stops at its own first small step, or gets NaN. */
__attribute__((noinline)) static void iterate_further(const span *s, row_field given, ptrdiff_t i,
                                                      const vmask *already)
{
    vec x = vload(s->root_T + i);
    vmask done = *already;
    for (int n = 0; n < ROW_NEWTON_STEPS_MAX && !vall(done); n++) {
        const vec step = newton_step(*s, given, i, x), next = take_step(x, step);
        const vmask small = converged(x, step);
        x = vselect(done, x, next);
        done |= small;
    }
    vstore(s->root_T + i, vselect(done, x, vset(NAN)));
}

/* The guess has single precision, so one step is never provably enough and two usually are. */
VEC_INLINE void solve_temperature(span s, row_field given)
{
    EACH_VECTOR (i, s) {
        const vec x = vload(s.root_T + i);
        vstore(s.root_T + i, take_step(x, newton_step(s, given, i, x)));
    }
    EACH_VECTOR (i, s) {
        const vec x = vload(s.root_T + i), step = newton_step(s, given, i, x);
        vstore(s.root_T + i, take_step(x, step));
        if (VEC_RARE(!vall(converged(x, step)))) {
            const span copy = s;
            const vmask done = converged(x, step);
            iterate_further(&copy, given, i, &done);
        }
    }
}

VEC_INLINE void set_temperature(span s, row_field given)
{
    if (given == ROW_E)
        solve_temperature(s, ROW_E);
    else if (given == ROW_S)
        solve_temperature(s, ROW_S);
    else
        EACH_VECTOR (i, s)
            vstore(s.root_T + i, vsqrt(row_get(s.row, ROW_T, i)));
}

VEC_INLINE void set_energy(span s)
{
    EACH_VECTOR (i, s) {
        vec_range blend;
        const vec x = vload(s.root_T + i), T = x * x;
        row_put(
            s.row, ROW_E, i,
            cubic_energy(s.gas, cubic_range(s.gas, T, &blend), x, T, row_get(s.work, WORK_PSI, i)));
    }
}

/* Physical: 0 < ρ < 1/b, (∂p/∂ρ)_T > 0 and e above `lowest_e`. A NaN fails each comparison. */
VEC_INLINE bool set_pressure(span s, row_field given, double lowest_e)
{
    vmask all_physical = vset(0) == 0;
    EACH_VECTOR (i, s) {
        const vec rho = row_get(s.row, ROW_RHO, i), x = vload(s.root_T + i);
        const vec T = given == ROW_T ? row_get(s.row, ROW_T, i) : x * x;
        const vec crowding = row_get(s.work, WORK_CROWDING, i);
        const vec dpsi = row_get(s.work, WORK_DPSI, i);
        const vec root_a = cubic_root_a(s.gas, x), a = root_a * root_a;
        const vec p_over_rho = cubic_p_over_rho(s.gas, rho, T, a, crowding, dpsi);
        const vec dp_drho = cubic_dp_drho(s.gas, rho, T, a, crowding, dpsi);
        const vmask physical =
            (vmin(vmin(rho, crowding), dp_drho) > 0) & (row_get(s.row, ROW_E, i) > lowest_e);
        all_physical &= physical;
        row_put(s.row, ROW_T, i, T);
        row_put(s.row, ROW_P, i, (vec)((vmask)(rho * p_over_rho) | ~physical)); /* all ones: NaN */
        row_put(s.work, WORK_P_OVER_RHO, i, p_over_rho);
    }
    return vall(all_physical);
}

VEC_INLINE void entropy_logarithms(span s)
{
    log_free_density(s);
    EACH_VECTOR (i, s)
        row_put(s.work, WORK_LOG_T, i, vlog(row_get(s.row, ROW_T, i)));
}

/* G = g/T = β (e + p/ρ) − s */
VEC_INLINE void set_gibbs(span s, row_field given)
{
    if (given != ROW_S)
        entropy_logarithms(s);
    EACH_VECTOR (i, s) {
        vec_range blend;
        const vec T = row_get(s.row, ROW_T, i), beta = 1.0 / T;
        const vec entropy =
            given == ROW_S
                ? row_get(s.row, ROW_S, i)
                : cubic_entropy(s.gas, cubic_range(s.gas, T, &blend), T,
                                row_get(s.work, WORK_LOG_T, i), row_get(s.work, WORK_LOG_W, i),
                                cubic_da_dT(s.gas, vload(s.root_T + i), beta),
                                row_get(s.work, WORK_PSI, i));
        const vec h = row_get(s.row, ROW_E, i) + row_get(s.work, WORK_P_OVER_RHO, i);
        row_put(s.row, ROW_BETA, i, beta);
        row_put(s.row, ROW_G, i, vfma(beta, h, -entropy));
        row_put(s.row, ROW_P_OVER_T, i, beta * row_get(s.row, ROW_P, i));
        row_put(s.row, ROW_S, i, entropy);
    }
}

VEC_INLINE void set_separated(span s)
{
    EACH_VECTOR (i, s) {
        const vec rho = row_get(s.row, ROW_RHO, i), dpsi = row_get(s.work, WORK_DPSI, i);
        row_put(s.row, ROW_SIGMA, i, vsqrt(row_get(s.work, WORK_CROWDING, i) / rho));
        row_put(s.row, ROW_TAU, i, vsqrt(dpsi));
        row_put(s.row, ROW_G1, i, vfma(rho, dpsi, row_get(s.work, WORK_PSI, i)));
        const vec root_beta = 1.0 / vload(s.root_T + i);
        const vec root_A = vfma(s.gas->root_a0, root_beta, -s.gas->root_a1);
        row_put(s.row, ROW_A, i, root_A * root_A);
        row_put(s.row, ROW_ROOT_BETA, i, root_beta);
    }
}

/* c² = ∂p/∂ρ + T (∂p/∂T)²/(ρ² cv) */
VEC_INLINE void set_sound_speed(span s, double *sound_speed)
{
    EACH_VECTOR (i, s) {
        vec_range blend;
        const vec rho = row_get(s.row, ROW_RHO, i), T = row_get(s.row, ROW_T, i);
        const vec crowding = row_get(s.work, WORK_CROWDING, i);
        const vec dpsi = row_get(s.work, WORK_DPSI, i);
        const vec x = vload(s.root_T + i), root_a = cubic_root_a(s.gas, x);
        const vec slope =
            cubic_dp_dT_over_rho(s.gas, rho, cubic_da_dT(s.gas, x, 1.0 / T), crowding, dpsi);
        const vec de_dx =
            cubic_de_dx(s.gas, cubic_range(s.gas, T, &blend), x, T, row_get(s.work, WORK_PSI, i));
        vstore(sound_speed + i,
               vsqrt(cubic_dp_drho(s.gas, rho, T, root_a * root_a, crowding, dpsi) +
                     2.0 * x * T * slope * slope / de_dx));
    }
}

bool ECF_SIMD(ecf_row_complete_cubic)(const vec_cubic *gas, const row_request *request)
{
    ROW_STORAGE(work, WORK_FIELDS);
    const span s = {gas,          request->row,     ROW_OF(work), request->root_T, request->begin,
                    request->end, request->upcoming};
    const row_field given = request->given;
    const unsigned needs = request->needs;

    density_functions(s);
    if (given == ROW_S)
        log_free_density(s);
    set_temperature(s, given);
    if (given != ROW_E)
        set_energy(s);
    const bool physical = set_pressure(s, given, needs & ROW_NEEDS_POSITIVE_ENERGY ? 0 : -INFINITY);
    if (needs & ROW_NEEDS_GIBBS)
        set_gibbs(s, given);
    if (needs & ROW_NEEDS_SEPARATED)
        set_separated(s);
    if (request->sound_speed)
        set_sound_speed(s, request->sound_speed);
    return physical;
}
