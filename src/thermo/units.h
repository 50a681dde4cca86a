/* Values of a fluid file that are allowed, but look as if they were not in SI units. */
#ifndef ECF_THERMO_UNITS_H
#define ECF_THERMO_UNITS_H

#include "base/format.h"
#include "thermo/fluid.h"

/* True if there are such values; then writes which keys they have, and their likely units. */
bool ecf_fluid_unit_notice(const ecf_fluid *fluid, ecf_string *notice);

#endif
