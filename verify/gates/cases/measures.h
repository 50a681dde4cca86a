/* The measures of the group "cases". */
#ifndef ECF_GATES_CASE_MEASURES_H
#define ECF_GATES_CASE_MEASURES_H

#include "verify/gate.h"

/* ∂U/∂t + div f − S of the exact solution at random points, over the sizes of its terms. */
ecf_measure_fn ecf_measure_exactness;

/* The distance from each row for the check's gas and flux, over the distance allowed. */
ecf_measure_fn ecf_measure_wave_table, ecf_measure_transcritical_table, ecf_measure_flow_table;

#endif
