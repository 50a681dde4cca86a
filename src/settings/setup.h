/* Settings resolved against the defaults of their case: all that it takes to create a solver. */
#ifndef ECF_SETTINGS_SETUP_H
#define ECF_SETTINGS_SETUP_H

#include "settings/settings.h"

typedef struct {
    ecf_settings settings; /* with every default that decides the result filled in */
    ecf_gas *gas;
    ecf_flux *flux;
    ecf_flow *flow;
    ecf_solver_spec solver;   /* checked, and ready for ecf_solver_create */
    ecf_advance_spec advance; /* the whole run: dt or cfl, and end_time or steps */
} ecf_setup;

/* Refuses whatever cannot run, and allocates no grid. */
ecf_status ecf_setup_create(const ecf_settings *settings, ecf_setup **setup, ecf_error *error);

/* The same with only the settings, the gas and the flow. */
ecf_status ecf_setup_create_flow(const ecf_settings *settings, ecf_setup **setup, ecf_error *error);
void ecf_setup_free(ecf_setup *setup);

/* The flux that is given, or else the default for the gas. */
const char *ecf_settings_flux_name(const ecf_settings *settings);

/* The gas or the flux alone, which need no case. */
ecf_status ecf_settings_create_gas(const ecf_settings *settings, ecf_gas **gas, ecf_error *error);
ecf_status ecf_settings_create_flux(const ecf_settings *settings, ecf_flux **flux,
                                    ecf_error *error);

#endif
