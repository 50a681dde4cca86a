/* For the files that define cases. */
#ifndef ECF_CASES_CASES_H
#define ECF_CASES_CASES_H

#include "base/error.h"
#include "cases/case.h"
#include "thermo/fluid.h"

#define ECF_TWO_PI 6.283185307179586476925

extern const ecf_case ecf_density_wave, ecf_manufactured, ecf_manufactured_walls, ecf_simple_wave,
    ecf_vortex, ecf_shear_layer, ecf_taylor_green, ecf_taylor_green_isothermal, ecf_uniform,
    ecf_sound_pulse, ecf_shock_tube, ecf_reflected_shock, ecf_shu_osher, ecf_two_blasts,
    ecf_blast_box, ecf_channel, ecf_viscous_shock;

/* The density and temperature of a node from any two properties. */
ecf_status ecf_flow_invert(const ecf_flow *flow, ecf_state_inputs inputs, double first,
                           double second, ecf_node *node, ecf_error *error);

/* Refuses a state that the gas, or the flow's transport law, does not have. */
ecf_status ecf_flow_check_state(const ecf_flow *flow, double rho, double T, ecf_error *error);

/* Allocates flow->derived, zeroed. */
ecf_status ecf_flow_allocate(ecf_flow *flow, size_t size, ecf_error *error);

#endif
