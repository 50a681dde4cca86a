/* The exponential of a vector. */
#ifndef ECF_THERMO_SIMD_VEC_EXP_H
#define ECF_THERMO_SIMD_VEC_EXP_H

#include "base/vec_log.h"

/* (exp r − 1 − r)/r² for |r| <= (ln 2)/2: Taylor's series, shortened by Chebyshev's economisation,
 * which leaves an error of 1.3e-17 in exp r. */
VEC_INLINE vec exp_tail(vec r)
{
    const vec pairs[] = {vfma(vset(0.1666666666666667), r, vset(0.5000000000000001)),
                         vfma(vset(0.008333333333326119), r, vset(0.04166666666662403)),
                         vfma(vset(0.0001984126987487566), r, vset(0.0013888888917260632)),
                         vfma(vset(2.7557255330683724e-06), r, vset(2.4801521223491958e-05)),
                         vfma(vset(2.5105245845597667e-08), r, vset(2.762012275502572e-07))};
    return vpolynomial(pairs, 5, r * r);
}

/* exp x = 2^k exp r = scale (1 + excess) */
typedef struct {
    vec scale, excess;
} exp_parts;

VEC_INLINE exp_parts exp_split(vec x)
{
    const double ln2_head = 0x1.62e42fee00000p-1, ln2_tail = 0x1.a39ef35793c76p-33;
    const double shift = 0x1.8p52 + 1023; /* leaves k + 1023 in the last bits */
    x = vmin(vset(710), vmax(vset(-700), x));
    const vec shifted = vfma(x, vset(M_LOG2E), vset(shift)), k = shifted - shift;
    const vec r = vfma(k, vset(-ln2_tail), vfma(k, vset(-ln2_head), x));
    return (exp_parts){(vec)((vec_bits)shifted << 52), vfma(r * r, exp_tail(r), r)};
}

/* To 2 ulp. It stops falling at e⁻⁷⁰⁰, and is infinite from about e⁷⁰⁹. */
VEC_INLINE vec vexp(vec x)
{
    const exp_parts parts = exp_split(x);
    return vfma(parts.excess, parts.scale, parts.scale);
}

/* exp x − 1, which keeps its digits for a small x. */
VEC_INLINE vec vexpm1(vec x)
{
    const exp_parts parts = exp_split(x);
    return vfma(parts.excess, parts.scale, parts.scale - 1.0);
}

#endif
