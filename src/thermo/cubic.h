/* The constants of a cubic gas. With 1/ψ′ = (1 + σ₁bρ)(1 + σ₂bρ) and ψ(0) = 0:
 *
 *     p = ρRT/(1 − bρ) − a ρ² ψ′
 *     e = e_ideal(T) − (a − T a′) ψ
 *     s = s_ideal(T) − R ln(ρRT / (p° (1 − bρ))) + a′ ψ
 *     a = (root_a0 − root_a1 √T)²
 */
#ifndef ECF_THERMO_CUBIC_H
#define ECF_THERMO_CUBIC_H

#define ECF_STANDARD_PRESSURE 1e5 /* p°, Pa */

enum {
    ECF_CP_TERMS = 5,
    ECF_CP_RANGES = 3 /* two fitted ranges, and constant cp above them */
};

/* One range of cp/R = Σ cp_over_r[n] Tⁿ, for T up to and including T_max:
 *
 *     e_ideal = R Σ cp_over_r[n] Tⁿ⁺¹/(n+1) − RT + e0
 *     s_ideal = R (cp_over_r[0] ln T + Σ_{n≥1} cp_over_r[n] Tⁿ/n) + s0
 */
typedef struct {
    double T_max; /* INFINITY in the last range */
    double cp_over_r[ECF_CP_TERMS];
    double e0, s0; /* e0 includes the energy offset */
} ecf_cp_range;

typedef struct {
    double R, b;
    double sigma1, sigma2; /* σ₁ > σ₂, or both zero (ψ = ρ) */
    double root_a0, root_a1;
    int range_count;
    ecf_cp_range ranges[ECF_CP_RANGES];
} ecf_cubic;

#endif
