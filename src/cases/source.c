#include "cases/source.h"

#include "transport/transport.h"

ecf_node ecf_smooth_node(const ecf_smooth_field fields[ECF_SMOOTH_FIELDS])
{
    const ecf_smooth_field *const u = &fields[ECF_SMOOTH_VELOCITY];
    return (ecf_node){fields[ECF_SMOOTH_RHO].value,
                      {u[0].value, u[1].value, u[2].value},
                      fields[ECF_SMOOTH_T].value};
}

static double material_derivative(const ecf_smooth_field *of, const ecf_smooth_field u[3])
{
    return of->d_dt + u[0].value * of->d_dx[0] + u[1].value * of->d_dx[1] +
           u[2].value * of->d_dx[2];
}

static double divergence(const ecf_smooth_field u[3])
{
    return u[0].d_dx[0] + u[1].d_dx[1] + u[2].d_dx[2];
}

static double laplacian(const ecf_smooth_field *of)
{
    return of->d2_dx2[0][0] + of->d2_dx2[1][1] + of->d2_dx2[2][2];
}

/* With D = ∂/∂t + u·∇:
 *
 *     S_ρ = Dρ + ρ ∇·u
 *     S_ρu = u S_ρ + ρ Du + ∇p
 *     S_ρE = E S_ρ + ρ De + u·(ρ Du + ∇p) + p ∇·u        De = cv DT + (p − T ∂p/∂T) Dρ/ρ²
 */
static ecf_conserved inviscid_source(const ecf_gas *gas, const ecf_smooth_field *rho,
                                     const ecf_smooth_field *T, const ecf_smooth_field u[3])
{
    const ecf_point at = ecf_gas_point(gas, rho->value, T->value);
    const double div_u = divergence(u), D_rho = material_derivative(rho, u);
    const double D_e =
        at.cv * material_derivative(T, u) + (at.p - at.T * at.dp_dT) * D_rho / (at.rho * at.rho);

    ecf_conserved rate = {.mass = D_rho + at.rho * div_u};
    rate.energy = at.e * rate.mass + at.rho * D_e + at.p * div_u;
    for (int d = 0; d < 3; d++) {
        const double grad_p = at.dp_drho * rho->d_dx[d] + at.dp_dT * T->d_dx[d];
        const double force = at.rho * material_derivative(&u[d], u) + grad_p;
        rate.momentum[d] = u[d].value * rate.mass + force;
        rate.energy += u[d].value * (u[d].value / 2 * rate.mass + force);
    }
    return rate;
}

/* A law gives no derivatives, so those in ρ and T are differences of order 4. This relative step
 * balances their truncation against their rounding, at about 1e-12. */
#define STEP 5e-4

enum {
    POINTS = 4,
    SAMPLES = 2 * POINTS + 1 /* along ρ, along T, and the state itself */
};

static ecf_smooth_field from_samples(const double f[SAMPLES], const ecf_smooth_field *rho,
                                     const ecf_smooth_field *T)
{
    const double *const g = f + POINTS;
    const double d_drho = (8 * (f[2] - f[1]) - (f[3] - f[0])) / (12 * STEP * rho->value);
    const double d_dT = (8 * (g[2] - g[1]) - (g[3] - g[0])) / (12 * STEP * T->value);
    ecf_smooth_field field = {.value = f[SAMPLES - 1]};
    for (int d = 0; d < 3; d++)
        field.d_dx[d] = d_drho * rho->d_dx[d] + d_dT * T->d_dx[d];
    return field;
}

/* μ and κ, with their gradients. */
static void evaluate_transport(const ecf_transport *transport, const ecf_smooth_field *rho,
                               const ecf_smooth_field *T, ecf_smooth_field *mu,
                               ecf_smooth_field *kappa)
{
    static const double offsets[POINTS] = {-2, -1, 1, 2};
    double densities[SAMPLES], temperatures[SAMPLES], viscosity[SAMPLES], conductivity[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        const double factor = 1 + STEP * offsets[i % POINTS];
        densities[i] = rho->value * (i / POINTS == 0 ? factor : 1);
        temperatures[i] = T->value * (i / POINTS == 1 ? factor : 1);
    }
    ecf_transport_evaluate(transport, SAMPLES, densities, temperatures, viscosity, conductivity);
    *mu = from_samples(viscosity, rho, T);
    *kappa = from_samples(conductivity, rho, T);
}

/* With G = ∇u, the strain Γ = G + Gᵀ − ⅔ I ∇·u, and the bulk viscosity ζ:
 *
 *     τ = μ Γ + ζ I ∇·u        ∇·τ = Γ ∇μ + μ ∇²u + (μ/3 + ζ) ∇(∇·u)
 *     S_ρu −= ∇·τ              S_ρE −= u·(∇·τ) + τ:G + ∇κ·∇T + κ ∇²T
 */
static void subtract_diffusion(const ecf_transport *transport, const ecf_smooth_field *rho,
                               const ecf_smooth_field *T, const ecf_smooth_field u[3],
                               ecf_conserved *rate)
{
    ecf_smooth_field mu, kappa;
    evaluate_transport(transport, rho, T, &mu, &kappa);
    const double bulk = transport->bulk_viscosity, div_u = divergence(u);
    double heating = bulk * div_u * div_u + kappa.value * laplacian(T);
    for (int i = 0; i < 3; i++) {
        double force = mu.value * laplacian(&u[i]);
        for (int j = 0; j < 3; j++) {
            const double strain = u[i].d_dx[j] + u[j].d_dx[i] - (i == j ? 2.0 / 3 * div_u : 0);
            force += strain * mu.d_dx[j] + (mu.value / 3 + bulk) * u[j].d2_dx2[i][j];
            heating += mu.value * strain * u[i].d_dx[j];
        }
        heating += kappa.d_dx[i] * T->d_dx[i];
        rate->momentum[i] -= force;
        rate->energy -= u[i].value * force;
    }
    rate->energy -= heating;
}

ecf_conserved ecf_smooth_source(const ecf_flow *flow,
                                const ecf_smooth_field fields[ECF_SMOOTH_FIELDS])
{
    const ecf_smooth_field *const rho = &fields[ECF_SMOOTH_RHO], *const T = &fields[ECF_SMOOTH_T];
    const ecf_smooth_field *const u = &fields[ECF_SMOOTH_VELOCITY];
    ecf_conserved rate = inviscid_source(flow->gas, rho, T, u);
    if (flow->transport)
        subtract_diffusion(flow->transport, rho, T, u, &rate);
    return rate;
}
