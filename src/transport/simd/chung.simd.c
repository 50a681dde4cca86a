/* The formulas are in transport/chung.h. */
#include "transport/chung.h"
#include "transport/dilute.h"
#include "transport/simd/batch.h"

typedef struct {
    batch_field y, per_y, G1;
    batch_field root_T, dilute, cv, G2;
} work;

static void take_dilute_cv(const ecf_chung *law, const batch *b, work *w)
{
    if (b->gas->gas->cubic) {
        for (int v = 0; v < b->width; v++) {
            const vec at = batch_get(b, ROW_T, v);
            vec_range blend;
            const vec_range *const range = cubic_range(&b->gas->cubic, at, &blend);
            w->cv[v] = 0.5 * vpolynomial(range->twice_cv, ECF_CP_TERMS, at);
        }
    } else if (law->ideal) {
        ECF_SIMD(ecf_batch_ideal_cv)(law->ideal, b, w->cv);
    } else {
        ecf_dilute_cv(b->gas->gas, batch_size(b), batch_values(b, ROW_T), (double *)w->cv);
    }
}

static void take_state(const ecf_chung *law, const batch *b, work *w)
{
    const ecf_gas *const gas = b->gas->gas;
    const double per_rho = 1 / (6 * gas->critical_density);
    const double per_T = 1.2593 / gas->critical_temperature;
    batch_field log_T_star;
    for (int v = 0; v < b->width; v++) {
        const vec y = per_rho * batch_get(b, ROW_RHO, v), gap = 1.0 - y, cube = gap * gap * gap;
        const vec per_both = 1.0 / (y * cube); /* one division for two */
        w->y[v] = y;
        w->per_y[v] = per_both * cube;
        w->G1[v] = vselect(gap > 0, vfma(vset(-0.5), y, vset(1)) * y * per_both, vset(NAN));
        log_T_star[v] = vlog_unchecked(per_T * batch_get(b, ROW_T, v));
    }
    for (int v = 0; v < b->width; v++) {
        const vec T = batch_get(b, ROW_T, v);
        w->root_T[v] = vsqrt(T);
        w->dilute[v] = law->dilute * w->root_T[v] / collision_integral(per_T * T, log_T_star[v]);
    }
}

static void take_G2(const double *c, int width, work *w)
{
    const double per_sum = 1 / (c[1] * c[4] + c[2] + c[3]);
    const vec c1 = vset(-c[1] * per_sum), c2 = vset(c[2] * per_sum), c3 = vset(c[3] * per_sum);
    const double c4 = c[4], c5 = c[5];
    for (int v = 0; v < width; v++)
        w->G2[v] = vfma(c1 * w->per_y[v], vexpm1(-c4 * w->y[v]),
                        w->G1[v] * vfma(c2, vexp(c5 * w->y[v]), c3));
}

static void put_viscosity(const ecf_chung *law, const batch *b, const work *w)
{
    const double *const E = law->E, unit = b->gas->gas->critical_temperature / 1.2593;
    const vec exponent[] = {vset(E[8]), vset(E[9] * unit), vset(E[10] * unit * unit)}; /* in 1/T */
    const vec E6 = vset(E[6]), dense = vset(law->mu_c * E[7]);
    for (int v = 0; v < b->width; v++) {
        const vec y = w->y[v], G2 = w->G2[v];
        const vec factor = vexp(vpolynomial(exponent, 3, batch_get(b, ROW_BETA, v)));
        vstore(b->request->viscosity + batch_node(b, v),
               vfma(ECF_CHUNG_ROUNDING * w->dilute[v], vfma(E6, y, 1.0 / G2),
                    (dense * y) * (y * G2) * factor));
    }
}

/* Ψ (1/G₂ + B₆ y) is brought over one denominator. Returns the lanes that are valid. */
static vmask put_conductivity(const ecf_chung *law, const batch *b, const work *w)
{
    const double Tc = b->gas->gas->critical_temperature, beta = law->beta;
    const vec per_R = vset(1 / b->gas->gas->gas_constant), Z_slope = vset(10.5 / (Tc * Tc));
    const vec kinetic = vset(31.2 / law->molar_mass), B6 = vset(law->B[6]);
    const vec dense = vset(law->q * law->B[7] / sqrt(Tc));
    vmask valid = vset(0) == 0;
    for (int v = 0; v < b->width; v++) {
        const vec y = w->y[v], G2 = w->G2[v], T = batch_get(b, ROW_T, v);
        const vec alpha = vfma(w->cv[v], per_R, vset(-1.5)), Z = vfma(Z_slope * T, T, vset(2));
        const vec above =
            vfma(vset(0.28288), alpha, vfma(vset(0.26665), Z, vset(0.215 - 1.061 * beta)));
        const vec below = vfma(vset(beta), vfma(vset(1.061), alpha, Z), vset(0.6366));
        const vec share = vfma(alpha, above, below) * vfma(B6 * y, G2, vset(1)) / (below * G2);
        const vec kappa =
            vfma(kinetic * w->dilute[v], share, (dense * y) * (y * G2) * w->root_T[v]);
        vstore(b->request->conductivity + batch_node(b, v), kappa);
        valid &= transport_is_valid(vload(b->request->viscosity + batch_node(b, v)), kappa);
    }
    return valid;
}

bool ECF_SIMD(ecf_chung_row)(const ecf_transport *transport, const row_gas *gas,
                             const transport_request *request)
{
    const ecf_chung *const law = transport->constants;
    vmask valid = vset(0) == 0;
    for (ptrdiff_t first = request->begin; first < request->end; first += ECF_BATCH_MAX) {
        const batch b = batch_at(gas, request, first);
        work w;
        take_state(law, &b, &w);
        take_G2(law->E, b.width, &w);
        put_viscosity(law, &b, &w);
        take_dilute_cv(law, &b, &w);
        take_G2(law->B, b.width, &w);
        valid &= put_conductivity(law, &b, &w);
    }
    return vall(valid);
}
