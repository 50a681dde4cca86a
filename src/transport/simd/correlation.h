/* The parts of the law `reference` that have files of their own. Each follows its scalar code in
 * transport/reference/. */
#ifndef ECF_TRANSPORT_SIMD_CORRELATION_H
#define ECF_TRANSPORT_SIMD_CORRELATION_H

#include "transport/reference/plan.h"
#include "transport/simd/batch.h"

/* enhancement.simd.c. The correlation length is zero where there is no enhancement. */
void ECF_SIMD(ecf_take_length)(const ecf_correlation_law *law, const batch *b,
                               const batch_slopes *slopes, batch_field length);
void ECF_SIMD(ecf_add_enhancement)(const ecf_crossover *crossover, const batch *b,
                                   const batch_slopes *slopes, const batch_field length,
                                   const batch_field viscosity, batch_field conductivity);

/* water.simd.c. The conductivity lacks its enhancement. */
void ECF_SIMD(ecf_take_water_viscosity)(const batch *b, const batch_field length,
                                        batch_field viscosity);
void ECF_SIMD(ecf_take_water_conductivity)(const batch *b, batch_field conductivity);

/* methane.simd.c */
void ECF_SIMD(ecf_take_methane_conductivity)(const ecf_correlation_law *law, const batch *b,
                                             const batch_slopes *slopes, batch_field conductivity);

/* atan y for y >= 0, to 2 ulp. A turn by 0, π/4 or π/2 leaves |z| <= tan(π/8), where
 * (atan(z)/z − 1)/z² is its Chebyshev interpolant in z². */
VEC_INLINE vec vatan(vec y)
{
    const vec tail[] = {
        vset(-0.3333333333333333),  vset(0.1999999999999552),   vset(-0.14285714284666542),
        vset(0.11111111015256361),  vset(-0.09090904578123903), vset(0.07692183190826087),
        vset(-0.06664511447381948), vset(0.0585814891280221),   vset(-0.0508544973794026),
        vset(0.03923165829558719),  vset(-0.01917688711906226)};
    const vmask middle = y > M_SQRT2 - 1, large = y > M_SQRT2 + 1;
    const vec z = vselect(large, vset(-1), y - vwhere(middle, vset(1))) /
                  vselect(large, y, 1.0 + vwhere(middle, y));
    const vec turn = vwhere(middle, vset(M_PI_4)) + vwhere(large, vset(M_PI_4));
    return turn + vfma(z * (z * z), vpolynomial(tail, 11, z * z), z);
}

#endif
