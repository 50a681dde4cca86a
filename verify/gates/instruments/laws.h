/* The transport law of a check. */
#ifndef ECF_GATES_LAWS_H
#define ECF_GATES_LAWS_H

#include "transport/transport.h"
#include "verify/gate.h"

ecf_status ecf_check_own_law(ecf_check *check, ecf_transport *law, ecf_error *error);

/* A law on the check's gas, which the check owns. */
ecf_status ecf_check_create_law(ecf_check *check, const ecf_transport_spec *spec,
                                const ecf_transport **law, ecf_error *error);

/* A law that the check owns, scaled to have this viscosity at this state. It also has a bulk
 * viscosity. The user's law takes the place of any other. Otherwise `name` is that of a built-in
 * law, "variant" for the one that the check's variant names, or "rough": a law whose μ and κ swing
 * fiftyfold from one density to the next, and which takes the path of a plug-in. */
ecf_status ecf_check_scaled_law(ecf_check *check, const char *name, const ecf_state *state,
                                double viscosity, const ecf_transport **law, ecf_error *error);

/* A law with the given μ and κ at one density, and next to none at any other. */
ecf_status ecf_check_make_spike(ecf_check *check, double rho, double viscosity, double conductivity,
                                const ecf_transport **law, ecf_error *error);

#endif
