/* NASA polynomials from a CHEMKIN thermo file, or from the THERMO section of a mechanism. */
#ifndef ECF_THERMO_CHEMKIN_H
#define ECF_THERMO_CHEMKIN_H

#include "thermo/fluid.h"

/* Sets the fluid's cp, its temperatures and its entropy constant from the first entry of the
 * species, as CHEMKIN takes the first. */
ecf_status ecf_chemkin_take_cp(const char *path, const char *species, ecf_fluid *fluid,
                               ecf_error *error);

#endif
