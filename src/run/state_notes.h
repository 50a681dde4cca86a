/* Notes on states that the gas describes badly: metastable ones, and those beyond its range. */
#ifndef ECF_RUN_STATE_NOTES_H
#define ECF_RUN_STATE_NOTES_H

#include "run/state.h"

/* Both are collective. */
ecf_status ecf_run_note_first_state(ecf_run_state *run, ecf_error *error);
void ecf_run_note_last_state(ecf_run_state *run);

#endif
