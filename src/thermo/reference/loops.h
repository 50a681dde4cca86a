/* Between its two spinodals a reference equation has loops in which p rises with ρ, so that a state
 * there looks stable. Telling one takes a scan of its isotherm. This table of the spinodals spares
 * all other states that scan. */
#ifndef ECF_THERMO_REFERENCE_LOOPS_H
#define ECF_THERMO_REFERENCE_LOOPS_H

#include "thermo/gas.h"

enum {
    ECF_LOOP_BANDS = 64
};

typedef struct {
    double lowest, highest;
} ecf_density_range;

/* Each band of temperatures has a range that holds its loops, and those of all warmer bands. */
typedef struct ecf_loop_table {
    ecf_density_range bands[ECF_LOOP_BANDS];
} ecf_loop_table;

void ecf_loop_table_fill(const ecf_gas *gas, ecf_loop_table *table);

/* For a gas with `loops`, below its critical temperature: where loops may lie, at T or above. */
ecf_density_range ecf_gas_loop_range(const ecf_gas *gas, double T);

/* ecf_point_is_in_loop by way of the table. False for a gas that has none. */
bool ecf_gas_is_in_loop(const ecf_gas *gas, double rho, double T);

#endif
