/* The properties of a reference equation at any number of (ρ, T). */
#include "thermo/simd/reference_block.h"

#include <float.h>

/* Spare lanes repeat the last value. The loops are unrolled, or they become calls of memmove. */
VEC_INLINE vec load_some(const double *from, size_t first, size_t end)
{
    if (first + ECF_LANES <= end)
        return vload(from + first);
    vec x = vset(from[end - 1]);
#pragma GCC unroll 8
    for (size_t lane = 0; lane < ECF_LANES; lane++)
        if (first + lane + 1 < end)
            x = vselect(vindex(0) == (double)lane, vset(from[first + lane]), x);
    return x;
}

VEC_INLINE void store_some(double *to, size_t first, size_t end, vmask defined, vec x)
{
    x = vselect(defined, x, vset(NAN));
    if (first + ECF_LANES <= end) {
        vstore(to + first, x);
        return;
    }
#pragma GCC unroll 8
    for (size_t lane = 0; lane < ECF_LANES; lane++)
        if (first + lane < end)
            to[first + lane] = x[lane];
}

static void store(const reference_block *b, int v, size_t first, size_t end,
                  const ecf_properties *out)
{
    const vec_properties at = block_properties(b, v);
    const vmask defined = vabs(at.s) <= DBL_MAX; /* it has the logarithms of ρ and T */
    store_some(out->p, first, end, defined, at.p);
    store_some(out->e, first, end, defined, at.e);
    store_some(out->s, first, end, defined, at.s);
    store_some(out->cv, first, end, defined, at.cv);
    store_some(out->dp_drho, first, end, defined, at.dp_drho);
    store_some(out->dp_dT, first, end, defined, at.dp_dT);
}

static void evaluate(const ecf_reference_plan *plan, size_t n, const double *rho, const double *T,
                     const ecf_properties *out)
{
    reference_block b;
    b.plan = plan;
    for (size_t i = 0; i < n; i += (size_t)b.width * ECF_LANES) {
        b.width = n - i > (size_t)ECF_LANES ? BLOCK_WIDTH : 1;
        for (int v = 0; v < b.width; v++) {
            b.rho[v] = load_some(rho, i + (size_t)v * ECF_LANES, n);
            b.T[v] = load_some(T, i + (size_t)v * ECF_LANES, n);
        }
        ECF_SIMD(ecf_block_take_density)(&b);
        ECF_SIMD(ecf_block_derive_all)(&b);
        for (int v = 0; v < b.width; v++)
            store(&b, v, i + (size_t)v * ECF_LANES, n, out);
    }
}

const ecf_reference_kernel ECF_SIMD(ecf_reference) = evaluate;
