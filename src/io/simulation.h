/* The objects that a set of settings describes: gas, flux, flow and solver. */
#ifndef ECF_IO_SIMULATION_H
#define ECF_IO_SIMULATION_H

#include "cases/case.h"
#include "io/settings.h"
#include "solver/solver.h"

typedef struct {
    ecf_settings settings; /* with every default filled in */
    ecf_gas *gas;
    ecf_flux *flux;
    ecf_flow *flow;
    ecf_solver_spec spec;
    ecf_advance_spec advance; /* the whole run, from step zero */
    ecf_team *team;           /* borrowed; NULL for a single process */
    ecf_solver *solver;
} ecf_simulation;

/* Makes and checks all but the solver, so it allocates nothing of the grid's size. */
ecf_status ecf_simulation_prepare(const ecf_settings *settings, ecf_simulation *simulation,
                                  ecf_error *error);

/* Prepares, and makes a single-process solver that holds the case's initial state. */
ecf_status ecf_simulation_create(const ecf_settings *settings, ecf_simulation *simulation,
                                 ecf_error *error);

/* Harmless after a failure of either call above. */
void ecf_simulation_free(ecf_simulation *simulation);

#endif
