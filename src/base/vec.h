/* Vectors of ECF_LANES doubles, for the *.simd.c files. They take C's arithmetic operators, and a
 * comparison gives a mask.
 *
 * The rule for all vector code: a lane's result must not depend on the other lanes. A rare case
 * may be skipped when no lane needs it, but is then blended in lane by lane. This is why results do
 * not depend on how the grid is cut into tiles, threads or ranks. */
#ifndef ECF_BASE_VEC_H
#define ECF_BASE_VEC_H

#include "base/isa.h"

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* VEC_X86(name) is the intrinsic of this width, where there is one. */
#if defined(ECF_X86_DISPATCH)
#include <immintrin.h>
#if ECF_LANES == 8 && defined(__AVX512F__)
#define VEC_X86(name) _mm512_##name
#elif ECF_LANES == 4
#define VEC_X86(name) _mm256_##name
#elif ECF_LANES == 2
#define VEC_X86(name) _mm_##name
#endif
#endif

#define VEC_INLINE static inline __attribute__((always_inline))
#define VEC_RARE(condition) __builtin_expect((condition), 0)

typedef double vec __attribute__((vector_size(8 * ECF_LANES)));
typedef float vec_float __attribute__((vector_size(4 * ECF_LANES)));
typedef __typeof__((vec){0} < (vec){0}) vmask;
typedef double vec_unaligned __attribute__((vector_size(8 * ECF_LANES), aligned(8)));

VEC_INLINE vec vset(double x)
{
    return x - (vec){0};
}

VEC_INLINE vec vload(const double *from)
{
    return *(const vec_unaligned *)from;
}

VEC_INLINE void vstore(double *to, vec x)
{
    *(vec_unaligned *)to = x;
}

VEC_INLINE vec vload_floats(const float *from)
{
    vec_float x;
    memcpy(&x, from, sizeof x);
#if defined(VEC_X86) && ECF_LANES > 2
    return VEC_X86(cvtps_pd)(x);
#else
    return __builtin_convertvector(x, vec);
#endif
}

VEC_INLINE void vstore_floats(float *to, vec x)
{
    const vec_float narrow = __builtin_convertvector(x, vec_float);
    memcpy(to, &narrow, sizeof narrow);
}

/* first, first + 1, ... */
VEC_INLINE vec vindex(ptrdiff_t first)
{
    static const double steps[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return (double)first + vload(steps);
}

/* Bit i is set where lane i is. */
VEC_INLINE unsigned vbits(vmask mask)
{
#if defined(VEC_X86) && ECF_LANES == 8
    return _mm512_movepi64_mask((__m512i)mask);
#elif defined(VEC_X86)
    return (unsigned)VEC_X86(movemask_pd)((vec)mask);
#else
    unsigned bits = 0;
    for (int i = 0; i < ECF_LANES; i++)
        bits |= mask[i] ? 1U << i : 0;
    return bits;
#endif
}

VEC_INLINE bool vany(vmask mask)
{
#if defined(VEC_X86) && ECF_LANES == 4
    return !_mm256_testz_pd((vec)mask, (vec)mask);
#else
    return vbits(mask) != 0;
#endif
}

VEC_INLINE bool vall(vmask mask)
{
    return vbits(mask) == (1U << ECF_LANES) - 1;
}

VEC_INLINE vec vselect(vmask mask, vec if_set, vec if_clear)
{
#if defined(VEC_X86) && ECF_LANES == 4
    return _mm256_blendv_pd(if_clear, if_set, (vec)mask);
#else
    return (vec)((mask & (vmask)if_set) | (~mask & (vmask)if_clear));
#endif
}

VEC_INLINE vec vabs(vec x)
{
    return (vec)((vmask)x & ~(vmask)vset(-0.0));
}

/* x where the mask is set, and 0 elsewhere. */
VEC_INLINE vec vwhere(vmask mask, vec x)
{
    return (vec)(mask & (vmask)x);
}

/* Both give b if either is NaN. */
VEC_INLINE vec vmax(vec a, vec b)
{
#ifdef VEC_X86
    return VEC_X86(max_pd)(a, b);
#else
    return vselect(a > b, a, b);
#endif
}

VEC_INLINE vec vmin(vec a, vec b)
{
#ifdef VEC_X86
    return VEC_X86(min_pd)(a, b);
#else
    return vselect(a < b, a, b);
#endif
}

/* a b + c, rounded once where the instruction set can. */
VEC_INLINE vec vfma(vec a, vec b, vec c)
{
#if defined(VEC_X86) && ECF_LANES > 2
    return VEC_X86(fmadd_pd)(a, b, c);
#elif defined(FP_FAST_FMA)
    for (int i = 0; i < ECF_LANES; i++)
        c[i] = fma(a[i], b[i], c[i]);
    return c;
#else
    return a * b + c;
#endif
}

VEC_INLINE vec vsqrt(vec x)
{
#ifdef VEC_X86
    return VEC_X86(sqrt_pd)(x);
#else
    for (int i = 0; i < ECF_LANES; i++)
        x[i] = sqrt(x[i]);
    return x;
#endif
}

VEC_INLINE double vlargest(vec x)
{
    double largest = x[0];
    for (int i = 1; i < ECF_LANES; i++)
        largest = x[i] > largest ? x[i] : largest;
    return largest;
}

/* Σ c[n] xⁿ for n < count. */
VEC_INLINE vec vpolynomial(const vec *c, int count, vec x)
{
    vec sum = c[count - 1];
#pragma GCC unroll 8
    for (int n = count - 2; n >= 0; n--)
        sum = vfma(sum, x, c[n]);
    return sum;
}

/* The least multiple of the vector length that holds `count`. */
VEC_INLINE ptrdiff_t vround_up(ptrdiff_t count)
{
    return (count + ECF_LANES - 1) / ECF_LANES * ECF_LANES;
}

#endif
