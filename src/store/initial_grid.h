/* The grid of a run that starts from a file. Nothing is interpolated, so its nodes are the file's.
 */
#ifndef ECF_STORE_INITIAL_GRID_H
#define ECF_STORE_INITIAL_GRID_H

#include "settings/setup.h"
#include "store/initial.h"

/* Gives the settings a snapshot's faces, in each direction where they have none of their own. */
ecf_status ecf_initial_take_faces(const ecf_initial *initial, ecf_settings *settings,
                                  ecf_error *error);

/* Moves the setup that was made from these settings to the file's box, and replaces it by one on
 * the file's own nodes if those are uneven. Refuses nodes that the faces or the settings rule out.
 */
ecf_status ecf_initial_fit_grid(ecf_initial *initial, const ecf_settings *settings,
                                ecf_setup **setup, ecf_error *error);

#endif
