/* The natural logarithm of a vector. A library's is a call, which spills every vector register. */
#ifndef ECF_BASE_VEC_LOG_H
#define ECF_BASE_VEC_LOG_H

#include "base/vec.h"

#include <float.h>

typedef uint64_t vec_bits __attribute__((vector_size(8 * ECF_LANES)));

/* x = mantissa 2^exponent, with √½ <= mantissa < √2 */
typedef struct {
    vec mantissa, exponent;
} vec_parts;

VEC_INLINE vec_parts vsplit(vec x)
{
    const vec_bits root_half = (vec_bits)vset(M_SQRT1_2);
    const vec_bits shifted = (vec_bits)x + ((vec_bits)vset(1) - root_half);
    const vec biased = (vec)(shifted >> 52 | (vec_bits)vset(0x1p52)); /* 2⁵² + 1023 + exponent */
    return (vec_parts){(vec)((shifted & ((UINT64_C(1) << 52) - 1)) + root_half),
                       biased - (0x1p52 + 1023)};
}

/* 2 (atanh(z)/z − 1) from w = z² <= (3 − 2√2)², by the polynomial of least error, which is 2⁻⁵⁸.
 * Its odd and even terms are summed apart, which halves the chain of dependent operations. */
VEC_INLINE vec atanh_tail(vec w)
{
    const vec odd[] = {vset(0.6666666666666734), vset(0.28571428742475385),
                       vset(0.18183564867954755), vset(0.14796105555957476)};
    const vec even[] = {vset(0.39999999999414315), vset(0.2222219856344929),
                        vset(0.15314035814324084)};
    const vec square = w * w;
    return vfma(square, vpolynomial(even, 3, square), w * vpolynomial(odd, 4, square));
}

/* ln x to 2 ulp for a positive normal x, and a meaningless number for any other. With f = m − 1,
 * which is exact, and z = f/(m + 1):  ln m = 2 atanh z = f − z (f − tail), so the rounding of z
 * hardly shows. */
VEC_INLINE vec vlog_unchecked(vec x)
{
    const vec_parts parts = vsplit(x);
    const vec f = parts.mantissa - 1.0, z = f / (parts.mantissa + 1.0);
    return vfma(parts.exponent, vset(M_LN2), vfma(z, atanh_tail(z * z) - f, f));
}

/* The same, but NaN for any other x. */
VEC_INLINE vec vlog(vec x)
{
    return vselect((x >= DBL_MIN) & (x <= DBL_MAX), vlog_unchecked(x), vset(NAN));
}

#endif
