/* CoolProp's fluid files. */
#ifndef ECF_THERMO_REFERENCE_COOLPROP_H
#define ECF_THERMO_REFERENCE_COOLPROP_H

#include "thermo/fluid.h"

/* Takes the critical point and the first equation of state from the text of a file. */
ecf_status ecf_coolprop_parse(const char *text, ecf_fluid *fluid, ecf_error *error);

#endif
