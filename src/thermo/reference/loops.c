/* The bands are even in √(1 − T/Tc), in which the spinodals are nearly straight. */
#include "thermo/reference/loops.h"

#include "thermo/isotherm.h"

#include <math.h>

void ecf_loop_table_fill(const ecf_gas *gas, ecf_loop_table *table)
{
    ecf_density_range range = {gas->critical_density, gas->critical_density};
    for (int i = 0; i < ECF_LOOP_BANDS; i++) {
        const double cold_edge = (i + 1.0) / ECF_LOOP_BANDS;
        const ecf_isotherm isotherm =
            ecf_isotherm_of(gas, gas->critical_temperature * (1 - cold_edge * cold_edge));
        if (isotherm.branch_count == 2) {
            range.lowest = fmin(range.lowest, isotherm.vapour.highest);
            range.highest = fmax(range.highest, isotherm.liquid.lowest);
        }
        table->bands[i] = range;
    }
}

ecf_density_range ecf_gas_loop_range(const ecf_gas *gas, double T)
{
    const double band = ECF_LOOP_BANDS * sqrt(1 - T / gas->critical_temperature);
    return gas->loops->bands[band < ECF_LOOP_BANDS ? (int)band : ECF_LOOP_BANDS - 1];
}

bool ecf_gas_is_in_loop(const ecf_gas *gas, double rho, double T)
{
    if (!gas->loops || !(T < gas->critical_temperature))
        return false;
    const ecf_density_range range = ecf_gas_loop_range(gas, T);
    if (!(rho > range.lowest && rho < range.highest))
        return false;
    const ecf_point point = ecf_gas_point(gas, rho, T);
    return ecf_point_is_in_loop(gas, &point);
}
