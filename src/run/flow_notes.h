/* What a user should hear of a run's faces, grid, transport law and shocks. Each is said once. */
#ifndef ECF_RUN_FLOW_NOTES_H
#define ECF_RUN_FLOW_NOTES_H

#include "run/state.h"

/* Collective, at the first step. */
void ecf_run_note_flow(const ecf_run_state *run);

/* After the last sample: the steps that were taken again, and the nodes that were mixtures. */
void ecf_run_note_fallback(const ecf_run_state *run);

#endif
