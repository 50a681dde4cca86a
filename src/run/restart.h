/* Whether a checkpoint and the settings given with it describe the same run. */
#ifndef ECF_RUN_RESTART_H
#define ECF_RUN_RESTART_H

#include "settings/setup.h"
#include "store/checkpoint.h"

/* Fills in the header's `build` and `fingerprint`. */
void ecf_restart_identify(const ecf_setup *setup, const ecf_solver *solver,
                          ecf_checkpoint_header *header);

/* The checkpoint's setup under the `given` settings. Refuses, by name, a change to the physics or
 * the scheme. *step_changed tells that dt or cfl, which may change, did. Free *setup whatever
 * the status. */
ecf_status ecf_restart_setup(const ecf_checkpoint *checkpoint, const ecf_settings *given,
                             ecf_setup **setup, bool *step_changed, ecf_error *error);

#endif
