/* A stand-in for a gas that notes when the gas gives NaN, so that a flux or a search which strays
 * where it is undefined is not blamed. It serves one thread. */
#ifndef ECF_GATES_WATCH_H
#define ECF_GATES_WATCH_H

#include "verify/gate.h"

typedef struct ecf_watch ecf_watch;

/* Puts the stand-in in the place of check->gas. A cubic is defined everywhere, and stays. */
ecf_status ecf_watch_gas(ecf_check *check, ecf_watch **watch, ecf_error *error);

/* The gas itself. */
const ecf_gas *ecf_watched_gas(const ecf_watch *watch);

/* Whether the gas has given NaN since this was last asked. */
bool ecf_watch_saw_nan(ecf_watch *watch);

#endif
