/* The flux between two nodes of unequal density, as their temperatures come together. */
#include "verify/studies/measure.h"

#include "text/json.h"

#include <math.h>

/* Jumps from 31.6 K down to 1e-6 K. Half a step off the powers of ten, no pair sits on a
 * threshold, where rounding would choose its side. */
enum {
    JUMPS_A_DECADE = 8,
    JUMPS = 60
};

static ecf_status sweep(const ecf_gas *gas, const ecf_flux *flux, json_t *values, ecf_error *error)
{
    double jump[JUMPS], carried[JUMPS], mass[JUMPS], momentum_residual[JUMPS];
    for (int i = 0; i < JUMPS; i++) {
        jump[i] = pow(10, 1.5 - (i + 0.5) / JUMPS_A_DECADE);
        const ecf_node left = {ECF_PAIR_LEFT_DENSITY, {20}, ECF_PAIR_TEMPERATURE};
        const ecf_node right = {ECF_PAIR_RIGHT_DENSITY, {30}, ECF_PAIR_TEMPERATURE + jump[i]};
        ecf_pair_flux pair;
        ECF_TRY(ecf_flux_evaluate(flux, gas, &left, &right, &pair, error));
        mass[i] = pair.mass;
        carried[i] = pair.internal_energy / pair.mass;

        /* Jameson's condition for preserving kinetic energy: F_ρu = F_ρ ū + p̄. */
        const double u = (left.velocity[0] + right.velocity[0]) / 2;
        const double p =
            (ecf_gas_point(gas, left.rho, left.T).p + ecf_gas_point(gas, right.rho, right.T).p) / 2;
        momentum_residual[i] = (pair.momentum[0] - pair.mass * u - p) / pair.momentum[0];
    }
    json_object_set_new(
        values, "pairs",
        json_pack("{so so so so}", "temperature_jump", ecf_json_numbers(jump, JUMPS), "mass",
                  ecf_json_numbers(mass, JUMPS), "energy_carried", ecf_json_numbers(carried, JUMPS),
                  "momentum_residual", ecf_json_numbers(momentum_residual, JUMPS)));
    json_object_set_new(values, "finished", json_true());
    return ECF_OK;
}

static ecf_status take(const ecf_settings *settings, const ecf_monitor *monitor, json_t *values,
                       ecf_error *error)
{
    (void)monitor;
    ecf_setup *setup;
    ECF_TRY(ecf_setup_create(settings, &setup, error));
    const ecf_status status = sweep(setup->gas, setup->flux, values, error);
    ecf_setup_free(setup);
    return status;
}

static double work(const ecf_setup *setup)
{
    (void)setup;
    return JUMPS;
}

const ecf_measurement ecf_measure_pairs = {"pairs", take, work};
