#include "verify/solver/faces/spectral.h"

#include "base/error.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

enum {
    RHO,
    U,
    V,
    T,
    N = ECF_SPECTRAL_NODES,
    STEPS = 64 /* for the time in which sound crosses a third of the period, or less */
};

typedef struct {
    const ecf_gas *gas;
    double derivative[N]; /* the weight of the node k places back */
} collocation;

/*     ρ_t = −u ρ_x − ρ u_x        u_t = −u u_x − p_x/ρ
 *     v_t = −u v_x                T_t = −u T_x − (T/ρcv) (∂p/∂T) u_x */
static int rates(double time, const double *values, double *rates_of_values, void *context)
{
    (void)time;
    const collocation *const of = context;
    for (size_t i = 0; i < N; i++) {
        const double *const q = values + i * ECF_SPECTRAL_VALUES;
        double *const rate = rates_of_values + i * ECF_SPECTRAL_VALUES,
                      slope[ECF_SPECTRAL_VALUES] = {0};
        for (size_t k = 1; k < N; k++)
            for (size_t v = 0; v < ECF_SPECTRAL_VALUES; v++)
                slope[v] +=
                    of->derivative[k] * (values[(i + N - k) % N * ECF_SPECTRAL_VALUES + v] - q[v]);
        const ecf_point gas = ecf_gas_point(of->gas, q[RHO], q[T]);
        for (size_t v = 0; v < ECF_SPECTRAL_VALUES; v++)
            rate[v] = -q[U] * slope[v];
        rate[RHO] -= q[RHO] * slope[U];
        rate[U] -= (gas.dp_drho * slope[RHO] + gas.dp_dT * slope[T]) / q[RHO];
        rate[T] -= q[T] * gas.dp_dT / (q[RHO] * gas.cv) * slope[U];
    }
    return GSL_SUCCESS;
}

ecf_status ecf_spectral_advance(ecf_spectral_flow *wave, double time, ecf_error *error)
{
    collocation of = {.gas = wave->gas};
    for (int k = 1; k < N; k++)
        of.derivative[k] = (k % 2 ? -M_PI : M_PI) / (wave->period * sin(M_PI * k / N));
    const gsl_odeiv2_system system = {rates, NULL, (size_t)N * ECF_SPECTRAL_VALUES, &of};
    gsl_odeiv2_step *const step = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, system.dimension);
    if (!step)
        return ECF_FAIL_MEMORY(error);
    double errors[N * ECF_SPECTRAL_VALUES];
    for (int k = 0; k < STEPS; k++) /* it fails only where `rates` does */
        gsl_odeiv2_step_apply(step, 0, time / STEPS, (double *)wave->at, errors, NULL, NULL,
                              &system);
    gsl_odeiv2_step_free(step);
    return isfinite(wave->at[0][RHO])
               ? ECF_OK
               : ECF_FAIL(error, ECF_INVALID, "a wave of sound leaves the range of the gas");
}

/* The barycentric form of the trigonometric polynomial through the nodes. */
ecf_node ecf_spectral_at(const ecf_spectral_flow *wave, double x)
{
    double sums[ECF_SPECTRAL_VALUES] = {0}, total = 0;
    for (int i = 0; i < N; i++) {
        const double sine = sin(M_PI * (x / wave->period - (double)i / N));
        const double weight = (i % 2 ? -1 : 1) / (sine == 0 ? 1e-100 : sine);
        for (int v = 0; v < ECF_SPECTRAL_VALUES; v++)
            sums[v] += weight * wave->at[i][v];
        total += weight;
    }
    return (ecf_node){sums[RHO] / total, {sums[U] / total, sums[V] / total}, sums[T] / total};
}
