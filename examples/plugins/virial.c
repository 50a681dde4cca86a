/* A virial gas, given by its Helmholtz energy. With δ = ρ/ρc and τ = Tc/T:
 *
 *     p = ρRT (1 + Bδ + Cδ²)        B = −(τ + τ²)/2        C = 1/3
 *     a = RT (ln δ + 5/2 ln τ + Bδ + Cδ²/2) − s₀T
 *
 * The coefficients are no fit to a substance. They make ∂p/∂ρ and ∂²p/∂ρ² vanish at δ = τ = 1, so
 * the gas has its critical point at the ρc and Tc of whichever --fluid is chosen.
 *
 *     cc -O2 -shared -fPIC $(pkg-config --cflags ecflux) virial.c -o virial.so -lm
 *     ecflux-verify --eos ./virial.so
 */
#include <ecflux_plugin.h>

#include <math.h>

/* s₀ keeps the total entropy, by which its drift is divided, away from zero. */
static const double cv_over_r = 2.5, s0_over_r = 15;

int ecf_plugin_version(void)
{
    return ECF_PLUGIN_VERSION;
}

void ecf_plugin_set_fluid(ecf_plugin_fluid *fluid)
{
    fluid->critical_pressure =
        fluid->critical_density * fluid->gas_constant * fluid->critical_temperature / 3;
}

void ecf_plugin_helmholtz(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                          const double *T, const ecf_plugin_derivatives *out)
{
    const double R = fluid->gas_constant;
    for (size_t i = 0; i < n; i++) {
        const double delta = rho[i] / fluid->critical_density;
        const double tau = fluid->critical_temperature / T[i];
        const double ideal = log(delta) + cv_over_r * log(tau) - s0_over_r;
        const double second = -(tau + tau * tau) / 2 * delta, third = delta * delta / 3;
        const double softening = tau * tau * delta; /* 2δ d(TB)/dT */

        out->a[i] = R * T[i] * (ideal + second + third / 2);
        out->a_rho[i] = R * T[i] * (1 + second + third) / rho[i];
        out->a_rho_rho[i] = R * T[i] * (third - 1) / (rho[i] * rho[i]);
        out->a_T[i] = R * (ideal - cv_over_r + softening / 2 + third / 2);
        out->a_rho_T[i] = R * (1 + softening / 2 + third) / rho[i];
        out->a_T_T[i] = -R * (cv_over_r + softening) / T[i];
    }
}
