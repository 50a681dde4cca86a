/* S_N(z) = Σ z²ⁿ/(2n + 1) for n = 0..N, and its limit atanh(z)/z. A logarithmic mean is
 * logmean(φ) = φ̄ / S(φ̂), which subtracts nothing close. */
#ifndef ECF_FLUX_SERIES_H
#define ECF_FLUX_SERIES_H

#include "base/vec.h"
#include "flux/flux.h"

VEC_INLINE vec atanh_series(vec z, int terms)
{
    static const double coefficient[ECF_SERIES_TERMS_MAX + 1] = {
        1.0,      1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9,  1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17,
        1.0 / 19, 1.0 / 21, 1.0 / 23, 1.0 / 25, 1.0 / 27, 1.0 / 29, 1.0 / 31, 1.0 / 33};
    const vec z2 = z * z;
    vec sum = vset(coefficient[terms]);
    if (__builtin_constant_p(terms)) {
#pragma GCC unroll 16
        for (int n = terms - 1; n >= 0; n--)
            sum = vfma(sum, z2, vset(coefficient[n]));
        return sum;
    }
    for (int n = terms - 1; n >= 0; n--)
        sum = vfma(sum, z2, vset(coefficient[n]));
    return sum;
}

/* The z² up to which the first term left out, z²ᴺ⁺²/(2N + 3), is under 2⁻⁵⁴. */
#define SHORT_SERIES_TERMS 3
#define SHORT_SERIES_LIMIT 1.4e-4 /* a jump of 2.4% */
#define LONG_SERIES_TERMS 11
#define LONG_SERIES_LIMIT 0.057 /* a jump of 60%, past which the logarithm loses nothing */

/* atanh(z)/z for z = (b − a)/(b + a), to a few ulp at any jump. */
VEC_INLINE vec atanh_ratio(vec z, vec a, vec b)
{
    const vec z2 = z * z, small = atanh_series(z, SHORT_SERIES_TERMS);
    if (!VEC_RARE(vany(z2 > SHORT_SERIES_LIMIT)))
        return small;
    const vec medium = vselect(z2 > SHORT_SERIES_LIMIT, atanh_series(z, LONG_SERIES_TERMS), small);
    if (!VEC_RARE(vany(z2 > LONG_SERIES_LIMIT)))
        return medium;
    return vselect(z2 > LONG_SERIES_LIMIT, vlog(b / a) / (2.0 * z), medium);
}

#endif
