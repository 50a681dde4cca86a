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

/* 2 (atanh(z)/z − 1) from w = z² <= 0.03, where the first term left out is under 2⁻⁵⁴. The terms
 * go in pairs, which shortens the chain of dependent operations. */
VEC_INLINE vec atanh_tail(vec w)
{
    const vec pairs[] = {vfma(vset(2.0 / 5), w, vset(2.0 / 3)),
                         vfma(vset(2.0 / 9), w, vset(2.0 / 7)),
                         vfma(vset(2.0 / 13), w, vset(2.0 / 11)),
                         vfma(vset(2.0 / 17), w, vset(2.0 / 15)), vset(2.0 / 19)};
    return w * vpolynomial(pairs, 5, w * w);
}

/* ln x to 2 ulp, or NaN unless x is a positive normal number. With f = m − 1, which is exact, and
 * z = f/(m + 1):  ln m = 2 atanh z = f − z (f − tail), so the rounding of z hardly shows. */
VEC_INLINE vec vlog(vec x)
{
    const vec_parts parts = vsplit(x);
    const vec f = parts.mantissa - 1.0, z = f / (parts.mantissa + 1.0);
    const vec result = vfma(parts.exponent, vset(M_LN2), vfma(z, atanh_tail(z * z) - f, f));
    return vselect((x >= DBL_MIN) & (x <= DBL_MAX), result, vset(NAN));
}

#endif
