/* What the vector code of the reference equations offers to the rest. */
#ifndef ECF_THERMO_SIMD_REFERENCE_H
#define ECF_THERMO_SIMD_REFERENCE_H

#include "base/isa.h"
#include "thermo/reference/plan.h"

typedef struct {
    void (*evaluate)(const ecf_reference_plan *plan, size_t n, const double *rho, const double *T,
                     const ecf_properties *out);
} ecf_reference_kernel;

ECF_SIMD_DECLARE(ecf_reference_kernel, ecf_reference);

#endif
