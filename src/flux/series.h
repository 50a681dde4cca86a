/* The divided difference of a logarithm, in two forms that subtract nothing close:
 *
 *     ln(b/a)/(b − a) = S(z) · 2/(a + b)     S(z) = atanh(z)/z            z = (b − a)/(b + a)
 *                     = H(y) / √(ab)         H(y) = asinh(y/2)/(y/2)      y = (b − a)/√(ab)
 *
 * S_N is the series of S up to z²ᴺ. The second form needs no division where roots are at hand. */
#ifndef ECF_FLUX_SERIES_H
#define ECF_FLUX_SERIES_H

#include "base/vec_log.h"
#include "flux/flux.h"

VEC_INLINE vec even_series(const double *coefficient, int terms, vec square)
{
    vec sum = vset(coefficient[terms]);
    if (__builtin_constant_p(terms)) {
#pragma GCC unroll 16
        for (int n = terms - 1; n >= 0; n--)
            sum = vfma(sum, square, vset(coefficient[n]));
        return sum;
    }
    for (int n = terms - 1; n >= 0; n--)
        sum = vfma(sum, square, vset(coefficient[n]));
    return sum;
}

VEC_INLINE vec atanh_series(vec z, int terms)
{
    static const double coefficient[ECF_SERIES_TERMS_MAX + 1] = {
        1.0,      1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9,  1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17,
        1.0 / 19, 1.0 / 21, 1.0 / 23, 1.0 / 25, 1.0 / 27, 1.0 / 29, 1.0 / 31, 1.0 / 33};
    return even_series(coefficient, terms, z * z);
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

/* Which forms a vector needs. Each lane gets the same result from any that is enough for it. */
typedef enum {
    SHORT_SERIES,
    LONG_SERIES,
    ANY_JUMP
} series_reach;

/* H(y) from y², to a few ulp. The n-th term of its series is (−y²/16)ⁿ (2n)!/(n!² (2n + 1)). With
 * y/2 for z that falls faster than S's, so the same limits serve. */
VEC_INLINE vec asinh_ratio(vec y2, series_reach reach)
{
    static const double coefficient[LONG_SERIES_TERMS + 1] = {1.0,
                                                              -2.0 / 3 * 0x1p-4,
                                                              6.0 / 5 * 0x1p-8,
                                                              -20.0 / 7 * 0x1p-12,
                                                              70.0 / 9 * 0x1p-16,
                                                              -252.0 / 11 * 0x1p-20,
                                                              924.0 / 13 * 0x1p-24,
                                                              -3432.0 / 15 * 0x1p-28,
                                                              12870.0 / 17 * 0x1p-32,
                                                              -48620.0 / 19 * 0x1p-36,
                                                              184756.0 / 21 * 0x1p-40,
                                                              -705432.0 / 23 * 0x1p-44};
    enum {
        TAIL = SHORT_SERIES_TERMS + 1
    };
    const vec head = even_series(coefficient, SHORT_SERIES_TERMS, y2);
    if (reach == SHORT_SERIES)
        return head;
    const vec y4 = y2 * y2, tail = even_series(coefficient + TAIL, LONG_SERIES_TERMS - TAIL, y2);
    const vec series = vfma(vwhere(y2 > 4 * SHORT_SERIES_LIMIT, y4 * y4), tail, head);
    const vmask large = y2 > 4 * LONG_SERIES_LIMIT;
    if (reach == LONG_SERIES || !vany(large))
        return series;
    const vec half = 0.5 * vsqrt(y2);
    return vselect(large, vlog(half + vsqrt(vfma(vset(0.25), y2, vset(1)))) / half, series);
}

#endif
