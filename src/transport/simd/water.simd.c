#include "transport/reference/water.h"
#include "transport/simd/correlation.h"

VEC_INLINE vec horner(const double *c, int count, vec x)
{
    vec sum = vset(c[count - 1]);
#pragma GCC unroll 8
    for (int n = count - 2; n >= 0; n--)
        sum = vfma(sum, x, vset(c[n]));
    return sum;
}

/* The formulation times exp(`more`), which may be NULL. */
static void take_background(const ecf_water_formulation *of, const batch *b, const vec *more,
                            batch_field value)
{
    for (int v = 0; v < b->width; v++) {
        const vec delta = batch_get(b, ROW_RHO, v) * (1 / ECF_WATER_DENSITY);
        const vec tau = ECF_WATER_TEMPERATURE * batch_get(b, ROW_BETA, v);
        vec rows[ECF_WATER_TAU_POWERS];
#pragma GCC unroll 8
        for (int i = 0; i < ECF_WATER_TAU_POWERS; i++)
            rows[i] = horner(of->dense[i], ECF_WATER_DELTA_POWERS, delta - 1.0);
        value[v] = vfma(delta, vpolynomial(rows, ECF_WATER_TAU_POWERS, tau - 1.0),
                        more ? more[v] : vset(0));
    }
    for (int v = 0; v < b->width; v++) {
        const vec tau = ECF_WATER_TEMPERATURE * batch_get(b, ROW_BETA, v);
        value[v] = of->unit * vexp(value[v]) /
                   (vsqrt(tau) * horner(of->dilute, ECF_WATER_TAU_POWERS, tau));
    }
}

/* With tan ψ = d, the sines of ψ and its multiples are algebraic. */
VEC_INLINE vec closed_crossover(vec c, vec d)
{
    const vec cosine = 1.0 / vsqrt(vfma(d, d, vset(1))), sine = d * cosine, per_c = 1.0 / c;
    const vec w = vsqrt(vabs(c - 1.0) / (c + 1.0)) * sine / (1.0 + cosine);
    const vec L = vselect(c > 1, vlog((1.0 + w) / (1.0 - w)), 2.0 * vatan(w));
    const vec gap = vabs(c * c - 1.0);
    return sine * (per_c * (per_c - 0.5 * cosine) - 1.0 - sine * sine * (1.0 / 3)) -
           ((1.0 - 1.5 * c * c) * vatan(d) - gap * vsqrt(gap) * L) * (per_c * per_c * per_c);
}

void ECF_SIMD(ecf_take_water_viscosity)(const batch *b, const batch_field length,
                                        batch_field viscosity)
{
    batch_field exponent;
    for (int v = 0; v < b->width; v++) {
        const vec c = ECF_WATER_Q_C * length[v], d = ECF_WATER_Q_D * length[v], d2 = d * d;
        const vmask is_short = length[v] < ECF_WATER_SHORT_LENGTH;
        vec Y = 0.2 * c * d * d2 * d2 * (1.0 - c + c * c - 765.0 / 504 * d2);
        if (!vall(is_short))
            Y = vselect(is_short, Y, closed_crossover(c, d));
        exponent[v] = ECF_WATER_X * Y;
    }
    take_background(&ecf_water_viscosity_terms, b, exponent, viscosity);
}

void ECF_SIMD(ecf_take_water_conductivity)(const batch *b, batch_field conductivity)
{
    take_background(&ecf_water_conductivity_terms, b, NULL, conductivity);
}
