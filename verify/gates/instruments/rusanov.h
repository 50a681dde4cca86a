/* The gates' own dissipative flux, which takes the path of a plug-in that claims entropy stability.
 */
#ifndef ECF_GATES_RUSANOV_H
#define ECF_GATES_RUSANOV_H

#include "flux/plugin_flux.h"

extern const ecf_custom_flux ecf_rusanov;

#endif
