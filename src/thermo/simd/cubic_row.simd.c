/* Completes a row for a cubic gas. The work is a series of short loops over the row, because the
 * processor overlaps the long divisions and logarithms of many nodes only when a loop is short. */
#include "base/vec_log.h"
#include "thermo/simd/row.h"

/* Halley's method cubes the relative error, so after a step this small only round-off is left. */
#define HALLEY_TOLERANCE 2e-6

/* Working fields, which stay in the first-level cache. */
enum {
    WORK_CROWDING,
    WORK_DPSI,
    WORK_PSI,
    WORK_LOG_W,
    WORK_SOLVED, /* a mask */
    WORK_FIELDS
};

typedef struct {
    const vec_cubic *gas;
    double *row, *work, *root_T;
    ptrdiff_t begin, end;
    prefetch_queue *upcoming;
} span;

#define EACH_VECTOR(i, s) for (ptrdiff_t i = (s).begin; (i) < (s).end; (i) += ECF_LANES)

/* ψ and ln w are left as the arguments of their logarithms. */
VEC_INLINE void density_functions(span s)
{
    EACH_VECTOR (i, s) {
        const vec rho = row_get(s.row, ROW_RHO, i);
        const vec crowding = cubic_crowding(s.gas, rho), dpsi = cubic_dpsi(s.gas, rho);
        row_put(s.work, WORK_PSI, i, s.gas->psi_is_rho ? rho : cubic_psi_ratio(s.gas, rho, dpsi));
        row_put(s.work, WORK_CROWDING, i, crowding);
        row_put(s.work, WORK_DPSI, i, dpsi);
        row_put(s.work, WORK_LOG_W, i, rho * crowding);
    }
}

/* They are unchecked: where one is undefined, the node is found not to be physical. */
VEC_INLINE void density_logarithms(span s, bool of_psi, bool of_w)
{
    EACH_VECTOR (i, s) {
        const vec ratio = row_get(s.work, WORK_PSI, i), w = row_get(s.work, WORK_LOG_W, i);
        if (of_psi)
            row_put(s.work, WORK_PSI, i, vlog_unchecked(ratio) * s.gas->per_spread);
        if (of_w)
            row_put(s.work, WORK_LOG_W, i, vlog_unchecked(w));
    }
}

/* Each call has constants, for which the compiler makes a loop of its own. */
VEC_INLINE void set_density_terms(span s, bool wants_log_w)
{
    density_functions(s);
    if (!s.gas->psi_is_rho && wants_log_w)
        density_logarithms(s, true, true);
    else if (!s.gas->psi_is_rho)
        density_logarithms(s, true, false);
    else if (wants_log_w)
        density_logarithms(s, false, true);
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

/* One step of Halley's method for the given e, for the nodes in the first range of the cp fit and
 * clear of its seam. The guess is from an earlier stage, so in a gentle flow this solves them all,
 * and in most others one step of Newton's then does. Returns whether it solved them all. */
VEC_INLINE bool take_halley_step(span s)
{
    const vec_range *const range = &s.gas->ranges[0];
    vmask all_solved = vset(0) == 0;
    prefetch_row upcoming = prefetch_take(s.upcoming);
    EACH_VECTOR (i, s) {
        prefetch_step(&upcoming);
        const vec x = vload(s.root_T + i), T = x * x, psi = row_get(s.work, WORK_PSI, i);
        const vec missing = row_get(s.row, ROW_E, i) - cubic_energy(s.gas, range, x, T, psi);
        const vec de_dx = cubic_de_dx(s.gas, range, x, T, psi);
        const vec curvature = vpolynomial(s.gas->half_d2e_dx2, ECF_CP_TERMS, T);
        /* The absolute value keeps the step's direction far from the root. */
        const vec step = missing * de_dx / vabs(vfma(missing, curvature, de_dx * de_dx));
        const vmask in_range = T < s.gas->T_smooth;
        const vmask solved = in_range & (vabs(step) <= HALLEY_TOLERANCE * x);
        all_solved &= solved;
        vstore(s.root_T + i, take_step(x, vwhere(in_range, step)));
        row_put(s.work, WORK_SOLVED, i, (vec)solved);
    }
    return vall(all_solved);
}

/* One step of Newton's method for each node that is not solved yet. Returns whether all now are. */
VEC_INLINE bool take_newton_step(span s, row_field given)
{
    vmask all_solved = vset(0) == 0;
    EACH_VECTOR (i, s) {
        const vmask before = (vmask)row_get(s.work, WORK_SOLVED, i);
        if (vall(before))
            continue;
        const vec x = vload(s.root_T + i), step = vwhere(~before, newton_step(s, given, i, x));
        const vmask solved = vabs(step) <= ROW_NEWTON_TOLERANCE * x;
        all_solved &= solved;
        vstore(s.root_T + i, take_step(x, step));
        row_put(s.work, WORK_SOLVED, i, (vec)solved);
    }
    return vall(all_solved);
}

/* Each node stops at its own first small step, or gets NaN. */
VEC_INLINE void iterate(span s, row_field given)
{
    for (int n = 0; n < ROW_NEWTON_STEPS_MAX; n++)
        if (take_newton_step(s, given))
            return;
    EACH_VECTOR (i, s)
        vstore(s.root_T + i,
               vselect((vmask)row_get(s.work, WORK_SOLVED, i), vload(s.root_T + i), vset(NAN)));
}

/* Returns true only if every node is in the first range of the cp fit. */
VEC_INLINE bool set_temperature(span s, row_field given)
{
    if (given == ROW_E) {
        if (take_halley_step(s))
            return true;
        iterate(s, ROW_E);
    } else if (given == ROW_S) {
        EACH_VECTOR (i, s)
            row_put(s.work, WORK_SOLVED, i, vset(0));
        iterate(s, ROW_S);
    } else {
        EACH_VECTOR (i, s)
            vstore(s.root_T + i, vsqrt(row_get(s.row, ROW_T, i)));
    }
    return false;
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

/* What the loop that finishes the nodes may take as constant. */
typedef struct {
    row_field given;
    bool wants_gibbs, in_first_range;
} finish;

/* G = g/T = β (e + p/ρ) − s */
VEC_INLINE void put_gibbs(span s, finish how, ptrdiff_t i, vec x, vec T, vec p_over_rho)
{
    vec_range blend;
    const vec beta = 1.0 / T, h = row_get(s.row, ROW_E, i) + p_over_rho;
    vec entropy;
    if (how.given == ROW_S) {
        entropy = row_get(s.row, ROW_S, i);
    } else {
        const vec_range *const range =
            how.in_first_range ? s.gas->ranges : cubic_range(s.gas, T, &blend);
        entropy = cubic_entropy(s.gas, range, T, vlog_unchecked(T), row_get(s.work, WORK_LOG_W, i),
                                cubic_da_dT(s.gas, x, beta), row_get(s.work, WORK_PSI, i));
    }
    row_put(s.row, ROW_BETA, i, beta);
    row_put(s.row, ROW_G, i, vfma(beta, h, -entropy));
    row_put(s.row, ROW_S, i, entropy);
}

/* Physical: 0 < ρ < 1/b and (∂p/∂ρ)_T > 0. A NaN fails the comparison. */
VEC_INLINE bool set_pressure(span s, finish how)
{
    vmask any_unphysical = vset(0) != 0;
    prefetch_row upcoming = prefetch_take(s.upcoming);
    EACH_VECTOR (i, s) {
        prefetch_step(&upcoming);
        const vec rho = row_get(s.row, ROW_RHO, i), x = vload(s.root_T + i);
        const vec T = how.given == ROW_T ? row_get(s.row, ROW_T, i) : x * x;
        const vec crowding = row_get(s.work, WORK_CROWDING, i);
        const vec dpsi = row_get(s.work, WORK_DPSI, i);
        const vec root_a = cubic_root_a(s.gas, x), a = root_a * root_a;
        const vec p_over_rho = cubic_p_over_rho(s.gas, rho, T, a, crowding, dpsi);
        const vec dp_drho = cubic_dp_drho(s.gas, rho, T, a, crowding, dpsi);
        const vmask unphysical = ~(vmin(vmin(rho, crowding), dp_drho) > 0);
        const vec p = (vec)((vmask)(rho * p_over_rho) | unphysical); /* all ones: NaN */
        any_unphysical |= unphysical;
        if (how.wants_gibbs)
            put_gibbs(s, how, i, x, T, p_over_rho);
        row_put(s.row, ROW_T, i, T);
        row_put(s.row, ROW_P, i, p);
    }
    return !vany(any_unphysical);
}

VEC_INLINE bool check_energy(span s)
{
    vmask any_unphysical = vset(0) != 0;
    EACH_VECTOR (i, s) {
        const vmask unphysical = ~(row_get(s.row, ROW_E, i) > 0);
        any_unphysical |= unphysical;
        row_put(s.row, ROW_P, i, (vec)((vmask)row_get(s.row, ROW_P, i) | unphysical));
    }
    return !vany(any_unphysical);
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
        row_put(s.row, ROW_HALF_A, i, root_A * root_A * s.gas->half_per_R);
        row_put(s.row, ROW_P1, i, rho * (rho * dpsi));
        row_put(s.row, ROW_ROOT_BETA, i, root_beta);
    }
}

typedef struct {
    vec rho, x, T, beta, dp_drho, dp_dT_over_rho, de_dx;
} slopes;

VEC_INLINE slopes slopes_at(span s, ptrdiff_t i, unsigned needs)
{
    vec_range blend;
    const vec rho = row_get(s.row, ROW_RHO, i), T = row_get(s.row, ROW_T, i);
    const vec crowding = row_get(s.work, WORK_CROWDING, i), dpsi = row_get(s.work, WORK_DPSI, i);
    const vec x = vload(s.root_T + i), root_a = cubic_root_a(s.gas, x);
    const vec beta = needs & ROW_NEEDS_GIBBS ? row_get(s.row, ROW_BETA, i) : 1.0 / T;
    const vec_range *const range = cubic_range(s.gas, T, &blend);
    return (slopes){
        .rho = rho,
        .x = x,
        .T = T,
        .beta = beta,
        .dp_drho = cubic_dp_drho(s.gas, rho, T, root_a * root_a, crowding, dpsi),
        .dp_dT_over_rho =
            cubic_dp_dT_over_rho(s.gas, rho, cubic_da_dT(s.gas, x, beta), crowding, dpsi),
        .de_dx = cubic_de_dx(s.gas, range, x, T, row_get(s.work, WORK_PSI, i)),
    };
}

VEC_INLINE void set_slopes(span s, unsigned needs)
{
    EACH_VECTOR (i, s) {
        const slopes at = slopes_at(s, i, needs);
        const vec cv = 0.5 * at.de_dx * at.x * at.beta;
        row_put_slopes(s.row, i, needs, cv, at.dp_drho, at.rho * at.dp_dT_over_rho);
    }
}

/* c² = ∂p/∂ρ + T (∂p/∂T)²/(ρ² cv) */
VEC_INLINE void set_sound_speed(span s, unsigned needs, double *sound_speed)
{
    EACH_VECTOR (i, s) {
        const slopes at = slopes_at(s, i, needs);
        const vec thermal = 2.0 * at.x * at.T * at.dp_dT_over_rho * at.dp_dT_over_rho / at.de_dx;
        vstore(sound_speed + i, at.dp_drho + thermal);
    }
    EACH_VECTOR (i, s) /* apart, so that the roots do not wait for the divisions */
        vstore(sound_speed + i, vsqrt(vload(sound_speed + i)));
}

bool ECF_SIMD(ecf_row_complete_cubic)(const vec_cubic *gas, const row_request *request)
{
    ROW_STORAGE(work, WORK_FIELDS);
    const span s = {gas,          request->row,     ROW_OF(work), request->root_T, request->begin,
                    request->end, request->upcoming};
    const row_field given = request->given;
    const unsigned needs = request->needs;

    const bool gibbs = needs & ROW_NEEDS_GIBBS;

    set_density_terms(s, gibbs || given == ROW_S);
    const bool in_first_range = set_temperature(s, given);
    if (given != ROW_E)
        set_energy(s);
    bool physical = given != ROW_E   ? set_pressure(s, (finish){given, gibbs, false})
                    : !gibbs         ? set_pressure(s, (finish){ROW_E, false, false})
                    : in_first_range ? set_pressure(s, (finish){ROW_E, true, true})
                                     : set_pressure(s, (finish){ROW_E, true, false});
    if (needs & ROW_NEEDS_POSITIVE_ENERGY)
        physical &= check_energy(s);
    if (needs & ROW_NEEDS_SEPARATED)
        set_separated(s);
    if (needs & ROW_NEEDS_SLOPES)
        set_slopes(s, needs);
    if (request->sound_speed)
        set_sound_speed(s, needs, request->sound_speed);
    return physical;
}
