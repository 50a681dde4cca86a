#include "transport/simd/row.h"

#include "transport/simd/batch.h"

/* For a law with no vector code. */
bool ECF_SIMD(ecf_batched_row)(const ecf_transport *transport, const row_gas *gas,
                               const transport_request *request)
{
    (void)gas;
    const double *const first = request->row + request->begin;
    ecf_transport_evaluate(transport, (size_t)(request->end - request->begin),
                           first + ROW_RHO * ROW_PITCH, first + ROW_T * ROW_PITCH,
                           request->viscosity + request->begin,
                           request->conductivity + request->begin);
    vmask valid = vset(0) == 0;
    for (ptrdiff_t i = request->begin; i < request->end; i += ECF_LANES)
        valid &=
            transport_is_valid(vload(request->viscosity + i), vload(request->conductivity + i));
    return vall(valid);
}

static void cubic_slopes(const batch *b, batch_slopes *slopes)
{
    const vec_cubic *const gas = &b->gas->cubic;
    for (int v = 0; v < b->width; v++) {
        const vec rho = batch_get(b, ROW_RHO, v), T = batch_get(b, ROW_T, v), x = vsqrt(T);
        const vec beta = batch_get(b, ROW_BETA, v), root_a = cubic_root_a(gas, x);
        const vec crowding = cubic_crowding(gas, rho), dpsi = cubic_dpsi(gas, rho);
        const vec psi = gas->psi_is_rho
                            ? rho
                            : vlog_unchecked(cubic_psi_ratio(gas, rho, dpsi)) * gas->per_spread;
        vec_range blend;
        const vec_range *const range = cubic_range(gas, T, &blend);
        slopes->cv[v] = cubic_de_dx(gas, range, x, T, psi) * (0.5 * x * beta);
        slopes->p[v] = rho * cubic_p_over_rho(gas, rho, T, root_a * root_a, crowding, dpsi);
        slopes->dp_drho[v] = cubic_dp_drho(gas, rho, T, root_a * root_a, crowding, dpsi);
        slopes->dp_dT[v] =
            rho * cubic_dp_dT_over_rho(gas, rho, cubic_da_dT(gas, x, beta), crowding, dpsi);
    }
}

void ECF_SIMD(ecf_batch_slopes_of)(const ecf_gas *gas, const batch *b, batch_slopes *slopes)
{
    double e[ECF_BATCH_MAX], s[ECF_BATCH_MAX];
    gas->evaluate(gas, batch_size(b), batch_values(b, ROW_RHO), batch_values(b, ROW_T),
                  &(ecf_properties){(double *)slopes->p, e, s, (double *)slopes->cv,
                                    (double *)slopes->dp_drho, (double *)slopes->dp_dT});
}

void ECF_SIMD(ecf_batch_slopes)(const batch *b, batch_slopes *slopes)
{
    if (b->gas->gas->cubic)
        cubic_slopes(b, slopes);
    else
        ECF_SIMD(ecf_batch_slopes_of)(b->gas->gas, b, slopes);
}

void ECF_SIMD(ecf_batch_ideal_cv)(const ecf_reference_plan *ideal, const batch *b, batch_field cv)
{
    double unused[5][ECF_BATCH_MAX];
    const ecf_properties out = {unused[0],    unused[1], unused[2],
                                (double *)cv, unused[3], unused[4]};
    ideal->evaluate(ideal, batch_size(b), batch_values(b, ROW_RHO), batch_values(b, ROW_T), &out);
}

static void put_cv(const row_gas *gas, const transport_request *request)
{
    for (ptrdiff_t first = request->begin; first < request->end; first += ECF_BATCH_MAX) {
        const batch b = batch_at(gas, request, first);
        batch_slopes slopes;
        ECF_SIMD(ecf_batch_slopes)(&b, &slopes);
        memcpy(request->cv + first, slopes.cv, batch_size(&b) * sizeof(double));
    }
}

#define LIST(law, kernel) ECF_SIMD(ecf_##kernel##_row),

bool ECF_SIMD(ecf_transport_row)(const ecf_transport *transport, const row_gas *gas,
                                 const transport_request *request)
{
    static transport_kernel *const kernels[] = {ECF_TRANSPORT_LAWS(LIST) LIST(plugin, batched)};
    if (request->cv)
        put_cv(gas, request);
    return kernels[transport->index](transport, gas, request);
}
