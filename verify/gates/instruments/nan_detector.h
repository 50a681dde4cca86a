/* A stand-in for a gas that notes when the gas gives NaN, so that a flux or a search which strays
 * where it is undefined is not blamed. It serves one thread. */
#ifndef ECF_GATES_NAN_DETECTOR_H
#define ECF_GATES_NAN_DETECTOR_H

#include "verify/gate.h"

typedef struct ecf_nan_detector ecf_nan_detector;

/* Puts the stand-in in the place of check->gas. A cubic is defined everywhere, and stays. */
ecf_status ecf_nan_detector_insert(ecf_check *check, ecf_nan_detector **detector, ecf_error *error);

/* The gas itself. */
const ecf_gas *ecf_nan_detector_gas(const ecf_nan_detector *detector);

/* Whether the gas has given NaN since this was last asked. */
bool ecf_nan_detector_fired(ecf_nan_detector *detector);

#endif
