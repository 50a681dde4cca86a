/* Settings resolved against the defaults of their case: all that it takes to create a solver. */
#ifndef ECF_SETTINGS_SETUP_H
#define ECF_SETTINGS_SETUP_H

#include "settings/nodes_file.h"
#include "settings/settings.h"

typedef struct {
    ecf_settings settings; /* with every default that decides the result filled in */
    ecf_gas *gas;
    ecf_flux *flux;
    ecf_transport *transport; /* NULL if the flow is inviscid */
    ecf_flow_scales scales;   /* zero unless the law refers to them */
    ecf_coordinates nodes[3]; /* of the directions that have their own */
    ecf_flow *flow;
    ecf_solver_spec solver;   /* checked, and ready for ecf_solver_create */
    ecf_advance_spec advance; /* the whole run: dt or cfl, and end_time or steps */
} ecf_setup;

/* Refuses whatever cannot run, and allocates no grid. */
ecf_status ecf_setup_create(const ecf_settings *settings, ecf_setup **setup, ecf_error *error);

/* The same on the nodes that a file of fields or a checkpoint holds, which are copied. They take
 * the place of a direction's file of nodes. */
ecf_status ecf_setup_create_on(const ecf_settings *settings, const ecf_coordinates nodes[3],
                               ecf_setup **setup, ecf_error *error);

/* As the first, but with no flux and no specs. */
ecf_status ecf_setup_create_flow(const ecf_settings *settings, ecf_setup **setup, ecf_error *error);
void ecf_setup_free(ecf_setup *setup);

/* The flux that is given, or else the default for the gas. */
const char *ecf_settings_flux_name(const ecf_settings *settings);

/* The gas or the flux alone, which need no case. */
ecf_status ecf_settings_create_gas(const ecf_settings *settings, ecf_gas **gas, ecf_error *error);
ecf_status ecf_settings_create_flux(const ecf_settings *settings, ecf_flux **flux,
                                    ecf_error *error);

/* Gives NULL for an inviscid flow. `scales` may be NULL; a Prandtl number then takes the cp of the
 * dilute gas. A Reynolds number is refused unless they have a length. */
ecf_status ecf_settings_create_transport(const ecf_settings *settings, const ecf_gas *gas,
                                         const ecf_flow_scales *scales, ecf_transport **transport,
                                         ecf_error *error);

#endif
