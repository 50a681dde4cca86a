/* The exact channel and shock: against tables, against closed forms, and in their own equations. */
#include "base/error.h"
#include "cases/viscous/channel.h"
#include "cases/viscous/shock.h"
#include "verify/gates/transport/measures.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_pow_int.h>
#include <math.h>
#include <stdlib.h>

/* A user's law may be a table, with kinks that a difference straddles. */
#define USERS_LIMIT 1e-6

static void compare(ecf_check *check, const ecf_transport *law, const char *name, double value,
                    double expected, double scale)
{
    if (ecf_check_record(check, fabs((value - expected) / scale)))
        ecf_check_explain(check, "%s: %s is %.17g and should be %.17g", law->name, name, value,
                          expected);
}

/* The slopes of u and T, of order 8, from the nodes at −4h to 4h. */
static void differentiate(const ecf_node nodes[9], double h, double *du, double *dT)
{
    static const double weights[] = {0, 4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    *du = *dT = 0;
    for (int k = 1; k <= 4; k++) {
        *du += weights[k] * (nodes[4 + k].velocity[0] - nodes[4 - k].velocity[0]) / h;
        *dT += weights[k] * (nodes[4 + k].T - nodes[4 - k].T) / h;
    }
}

/* ---- The channel ----------------------------------------------------------------------------- */

static ecf_status solve_channel(ecf_check *check, ecf_channel_problem problem,
                                const ecf_channel_solution **solution, ecf_error *error)
{
    ecf_channel_solution *made;
    ECF_TRY(ecf_channel_solve(&problem, &made, error));
    *solution = made;
    return ecf_check_own(check, made, free, error);
}

static void compare_walls(ecf_check *check, const ecf_channel_solution *channel,
                          const double shear[2], const double heat[2])
{
    const ecf_transport *const law = channel->problem.transport;
    const double stress = fmax(fabs(shear[0]), fabs(shear[1]));
    const double flux = fmax(fabs(heat[0]), fabs(heat[1]));
    compare(check, law, "shear_y_low", channel->shear[0], shear[0], stress);
    compare(check, law, "shear_y_high", channel->shear[1], shear[1], stress);
    compare(check, law, "heat_y_low", channel->heat[0], heat[0], flux);
    compare(check, law, "heat_y_high", channel->heat[1], heat[1], flux);
}

ecf_status ecf_measure_channel_table(ecf_check *check, ecf_error *error)
{
    for (const ecf_channels_row *row = ecf_channels_table; row->transport; row++) {
        const ecf_transport *law;
        const ecf_channel_solution *channel;
        ecf_node middle;
        ECF_TRY(ecf_check_name_law(check, row->transport, row->transport_scale, &law, error));
        const ecf_channel_problem problem = {law,
                                             row->pressure,
                                             {row->lower_temperature, row->upper_temperature},
                                             .speed = row->speed,
                                             .force = row->force};
        ECF_TRY(solve_channel(check, problem, &channel, error));
        ECF_TRY(ecf_channel_at(channel, 0.5, &middle, error));
        compare(check, law, "u_middle", middle.velocity[0], row->u_middle, row->u_middle);
        compare(check, law, "T_middle", middle.T, row->T_middle, row->T_middle);
        compare_walls(check, channel, (const double[]){row->shear_y_low, row->shear_y_high},
                      (const double[]){row->heat_y_low, row->heat_y_high});
    }
    return ECF_OK;
}

/* Couette flow with μ = aT and κ = bT. Then T = T₀ + c₁u − c₂u², with c₂ = a/2b, and τ y = ∫ μ du.
 */
static ecf_status compare_couette(ecf_check *check, double T0, double T1, ecf_error *error)
{
    const double a = 0.5, b = 200, U = 400, c2 = a / (2 * b), c1 = (T1 - T0) / U + c2 * U;
    const double tau = a * U * (T0 + U * (c1 / 2 - U * c2 / 3));
    const ecf_transport_spec spec = {"power", .viscosity = a, .conductivity = b, .temperature = 1,
                                     .exponent = 1};
    const ecf_transport *law;
    const ecf_channel_solution *channel;
    ECF_TRY(ecf_check_create_law(check, &spec, &law, error));
    ECF_TRY(solve_channel(check, (ecf_channel_problem){law, 7e6, {T0, T1}, .speed = U}, &channel,
                          error));
    compare_walls(check, channel, (const double[]){tau, -tau},
                  (const double[]){-tau * b / a * c1, tau * b / a * (c1 - 2 * c2 * U)});
    for (int i = 1; i < 200; i++) {
        const double u = U * i / 200, T = T0 + u * (c1 - u * c2);
        ecf_node node;
        ECF_TRY(
            ecf_channel_at(channel, a * u * (T0 + u * (c1 / 2 - u * c2 / 3)) / tau, &node, error));
        compare(check, law, "u", node.velocity[0], u, U);
        compare(check, law, "T", node.T, T, T);
    }
    return ECF_OK;
}

/* Poiseuille flow with constant μ and κ, and one wall adiabatic. At the distance s from that wall,
 * κ T′ = −f² (1/8 + (s − ½)³)/3μ. */
static ecf_status compare_poiseuille(ecf_check *check, int adiabatic, ecf_error *error)
{
    const double mu = 90, kappa = 1e4, f = 5e4, T0 = 150, heating = f * f / (3 * mu);
    const ecf_transport_spec spec = {"constant", .viscosity = mu, .conductivity = kappa};
    const ecf_transport *law;
    ECF_TRY(ecf_check_create_law(check, &spec, &law, error));
    ecf_channel_problem problem = {law, 7e6, .force = f};
    problem.temperature[1 - adiabatic] = T0;
    const ecf_channel_solution *channel;
    ECF_TRY(solve_channel(check, problem, &channel, error));
    double heat[2] = {0};
    heat[1 - adiabatic] = -heating / 4;
    compare_walls(check, channel, (const double[]){f / 2, f / 2}, heat);
    for (int i = 0; i <= 50; i++) {
        const double y = i / 50.0, s = adiabatic ? 1 - y : y;
        const double T = T0 + heating / kappa * ((1 - s) / 8 + (0.0625 - gsl_pow_4(s - 0.5)) / 4);
        ecf_node node;
        ECF_TRY(ecf_channel_at(channel, y, &node, error));
        compare(check, law, "u", node.velocity[0], f * y * (1 - y) / (2 * mu), f / (8 * mu));
        compare(check, law, "T", node.T, T, T);
    }
    return ECF_OK;
}

ecf_status ecf_measure_channel_forms(ecf_check *check, ecf_error *error)
{
    ECF_TRY(compare_couette(check, 130, 300, error));
    ECF_TRY(compare_couette(check, 200, 140, error));
    ECF_TRY(compare_poiseuille(check, 0, error));
    return compare_poiseuille(check, 1, error);
}

static double speed_at(double y, void *channel)
{
    ecf_node node;
    return ecf_channel_at(channel, y, &node, NULL) == ECF_OK ? node.velocity[0] : NAN;
}

/* The balances of momentum and total energy, from the lower wall up to y:
 *
 *     μ u′ = shear − f y        κ T′ + τ u + f ∫ u dy = −heat
 */
static ecf_status balance_channel(ecf_check *check, const ecf_transport *law, void *context,
                                  ecf_error *error)
{
    (void)context;
    const double Tc = law->gas->critical_temperature, p = 2 * law->gas->critical_pressure;
    double mu, kappa, carried = 0, unused[3];
    ECF_TRY(ecf_transport_point(law, law->gas->critical_density, 1.2 * Tc, &mu, &kappa, error));
    const double U = sqrt(0.2 * Tc * kappa / mu), f = 5 * mu * U; /* friction adds some 10 K */
    const ecf_channel_solution *channel;
    ECF_TRY(solve_channel(check,
                          (ecf_channel_problem){law, p, {1.4 * Tc, 0.95 * Tc}, U, .force = f},
                          &channel, error));
    const gsl_function speed = {speed_at, (void *)channel};
    const double h = 0x1p-13;
    for (int i = 1; i < 16; i++) {
        const double y = i / 16.0;
        double layer, du, dT;
        gsl_integration_qk15(&speed, y - 1 / 16.0, y, &layer, &unused[0], &unused[1], &unused[2]);
        carried += layer;
        ecf_node nodes[9];
        for (int k = 0; k < 9; k++)
            ECF_TRY(ecf_channel_at(channel, y + (k - 4) * h, &nodes[k], error));
        const ecf_node at = nodes[4];
        differentiate(nodes, h, &du, &dT);
        ECF_TRY(ecf_transport_point(law, at.rho, at.T, &mu, &kappa, error));
        compare(check, law, "p", ecf_gas_point(law->gas, at.rho, at.T).p, p, p);
        compare(check, law, "the shear stress", mu * du, channel->shear[0] - f * y, f);
        compare(check, law, "the flux of energy",
                kappa * dT + mu * du * at.velocity[0] + f * carried, -channel->heat[0],
                channel->heat[1]);
    }
    return ECF_OK;
}

ecf_status ecf_measure_channel_equations(ecf_check *check, ecf_error *error)
{
    check->limit = check->users_transport ? USERS_LIMIT : check->limit;
    return ecf_check_each_law(check, balance_channel, NULL, error);
}

/* ---- The shock ------------------------------------------------------------------------------- */

static ecf_status solve_shock(ecf_check *check, ecf_shock_problem problem,
                              const ecf_shock_solution **solution, ecf_error *error)
{
    ecf_shock_solution *made;
    ECF_TRY(ecf_shock_solve(&problem, &made, error));
    *solution = made;
    return ecf_check_own(check, made, free, error);
}

ecf_status ecf_measure_shock_table(ecf_check *check, ecf_error *error)
{
    for (const ecf_viscous_shocks_row *row = ecf_viscous_shocks_table; row->transport; row++) {
        const ecf_transport *law;
        const ecf_shock_solution *shock;
        ECF_TRY(ecf_check_name_law(check, row->transport, row->transport_scale, &law, error));
        const ecf_shock_problem problem = {law, row->density, row->temperature, .mach = row->mach};
        ECF_TRY(solve_shock(check, problem, &shock, error));
        compare(check, law, "rho_behind", shock->behind.rho, row->rho_behind, row->rho_behind);
        compare(check, law, "u_behind", shock->behind.velocity[0], row->u_behind, row->u_behind);
        compare(check, law, "T_behind", shock->behind.T, row->T_behind, row->T_behind);
        compare(check, law, "T_middle", ecf_shock_at(shock, 0.5).T, row->T_middle, row->T_middle);
        compare(check, law, "thickness", shock->thickness, row->thickness, row->thickness);
    }
    return ECF_OK;
}

/* Becker, Z. Phys. 8, 321 (1922). If κ = cp μ′, with μ′ = 4μ/3 + μ_bulk, then cp T + u²/2 is
 * uniform. With u = u₂ + (u₁ − u₂)/(1 + exp ξ) and L = 2γμ′/((γ + 1) m):
 *
 *     x − ½ = L (u₂ ln((1 + exp ξ)/2) − u₁ ln((1 + exp −ξ)/2))/(u₁ − u₂)
 */
static ecf_status compare_becker(ecf_check *check, double mach, double bulk, ecf_error *error)
{
    const double gamma = 1.4, R = check->gas->gas_constant, cp = 3.5 * R, T1 = 300, mu = 6;
    const double u1 = mach * sqrt(gamma * R * T1), normal = 4 * mu / 3 + bulk;
    const double u2 = u1 * (gamma - 1 + 2 / (mach * mach)) / (gamma + 1);
    const double L = 2 * gamma * normal / ((gamma + 1) * u1);
    const ecf_transport_spec spec = {"constant", .bulk_viscosity = bulk, .viscosity = mu,
                                     .conductivity = cp * normal};
    const ecf_transport *law;
    const ecf_shock_solution *shock;
    ECF_TRY(ecf_check_create_law(check, &spec, &law, error));
    ECF_TRY(solve_shock(check, (ecf_shock_problem){law, 1, T1, .mach = mach}, &shock, error));
    const double thickness = 2 * L * (u1 + u2) / (u1 - u2);
    compare(check, law, "thickness", shock->thickness, thickness, thickness);
    for (int i = -400; i <= 400; i++) {
        const double xi = i / 10.0, u = u2 + (u1 - u2) / (1 + exp(xi));
        const double x =
            0.5 + L * (u2 * log((1 + exp(xi)) / 2) - u1 * log((1 + exp(-xi)) / 2)) / (u1 - u2);
        const ecf_node node = ecf_shock_at(shock, x);
        compare(check, law, "u", node.velocity[0], u, u1);
        compare(check, law, "T", node.T, T1 + (u1 * u1 - u * u) / (2 * cp), shock->behind.T);
        compare(check, law, "the flux of mass", node.rho * node.velocity[0], u1, u1);
    }
    return ECF_OK;
}

ecf_status ecf_measure_becker(ecf_check *check, ecf_error *error)
{
    ECF_TRY(compare_becker(check, 1.2, 0, error));
    ECF_TRY(compare_becker(check, 2, 5, error));
    return compare_becker(check, 8, 0, error);
}

/* The fluxes of momentum and of total energy are those far ahead. The scale makes the shock about
 * 0.1 m thick, where x has digits enough for a difference. */
static ecf_status balance_shock(ecf_check *check, const ecf_transport *unscaled, void *context,
                                ecf_error *error)
{
    (void)context;
    const ecf_gas *const gas = unscaled->gas;
    const ecf_point one =
        ecf_gas_point(gas, 0.3 * gas->critical_density, 1.2 * gas->critical_temperature);
    const double u1 = 1.4 * ecf_point_sound_speed(&one), m = one.rho * u1;
    double mu, kappa;
    ECF_TRY(ecf_transport_point(unscaled, one.rho, one.T, &mu, &kappa, error));
    const char *const name = check->users_transport ? check->users_transport : unscaled->name;
    const ecf_transport *law;
    const ecf_shock_solution *shock;
    ECF_TRY(ecf_check_name_law(check, name, unscaled->scale * m / (100 * (mu + kappa / one.cv)),
                               &law, error));
    ECF_TRY(
        solve_shock(check, (ecf_shock_problem){law, one.rho, one.T, .mach = 1.4}, &shock, error));
    const double h = 0x1p-13;
    for (int i = -20; i <= 20; i++) {
        ecf_node nodes[9];
        for (int k = 0; k < 9; k++)
            nodes[k] = ecf_shock_at(shock, 0.5 + i * abs(i) * shock->thickness / 40 + (k - 4) * h);
        double du, dT;
        differentiate(nodes, h, &du, &dT);
        const ecf_point at = ecf_gas_point(gas, nodes[4].rho, nodes[4].T);
        ECF_TRY(ecf_transport_point(law, at.rho, at.T, &mu, &kappa, error));
        const double u = nodes[4].velocity[0], tau = 4 * mu * du / 3;
        compare(check, law, "the flux of momentum", at.rho * u * u + at.p - tau, m * u1 + one.p,
                m * u1);
        compare(check, law, "the flux of energy",
                at.rho * u * (at.e + u * u / 2) + (at.p - tau) * u - kappa * dT,
                m * (one.e + u1 * u1 / 2) + one.p * u1, m * u1 * u1);
    }
    return ECF_OK;
}

ecf_status ecf_measure_shock_equations(ecf_check *check, ecf_error *error)
{
    check->limit = check->users_transport ? USERS_LIMIT : check->limit;
    return ecf_check_each_law(check, balance_shock, NULL, error);
}
