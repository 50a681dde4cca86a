/* The gas and the flux of a check: the gate's own, or those that the user asked to have checked. */
#ifndef ECF_GATES_SUBJECT_H
#define ECF_GATES_SUBJECT_H

#include "cases/case.h"
#include "thermo/fluid.h"
#include "verify/gate.h"

typedef struct {
    ecf_gas_spec gas;
    ecf_flux_spec flux;
    bool has_gas, has_flux;
    const char *transport; /* a law or a plug-in, or NULL */
    ecf_declared declared;

    /* Set by ecf_subject_inspect. The names are fit to be part of a check's name. */
    char gas_name[96], flux_name[96], transport_name[48];
    double critical_temperature;
    unsigned traits;
    bool builtin_flux, differenced;
} ecf_subject;

/* What a flux may claim. Ends with {0}. */
typedef struct {
    unsigned trait;
    const char *name;
} ecf_trait_name;

extern const ecf_trait_name ecf_flux_traits[];

/* Loads the gas, the flux and the law once, so that a bad one is refused before any check runs. */
ecf_status ecf_subject_inspect(ecf_subject *subject, ecf_error *error);

/* Sets check->gas and check->flux, which the check then owns. */
ecf_status ecf_subject_equip(const ecf_subject *subject, ecf_check *check, ecf_error *error);

/* True for the built-in ec. The flux may be NULL. */
bool ecf_flux_has_switch(const ecf_flux *flux);

/* A gas or a flux that the check owns. `word` is as in a gate's list of fluxes. */
ecf_status ecf_check_make_gas(ecf_check *check, const ecf_gas_spec *spec, const ecf_gas **gas,
                              ecf_error *error);
ecf_status ecf_check_make_flux(ecf_check *check, const char *word, const ecf_flux **flux,
                               ecf_error *error);

/* The check's gas of a built-in equation of state and any fluid. */
ecf_status ecf_check_make_cubic(ecf_check *check, const ecf_fluid *fluid, const char *eos,
                                const ecf_gas **gas, ecf_error *error);

/* ecf_check_own for the library's objects. */
ecf_status ecf_check_own_gas(ecf_check *check, ecf_gas *gas, ecf_error *error);
ecf_status ecf_check_own_flux(ecf_check *check, ecf_flux *flux, ecf_error *error);
ecf_status ecf_check_own_flow(ecf_check *check, ecf_flow *flow, ecf_error *error);
ecf_status ecf_check_own_solver(ecf_check *check, ecf_solver *solver, ecf_error *error);

#endif
