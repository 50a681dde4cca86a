#ifndef ECF_THERMO_SIMD_REFERENCE_ROW_H
#define ECF_THERMO_SIMD_REFERENCE_ROW_H

#include "thermo/simd/row.h"

bool ECF_SIMD(ecf_row_complete_reference)(const struct ecf_reference_plan *plan,
                                          const row_request *request);

#endif
