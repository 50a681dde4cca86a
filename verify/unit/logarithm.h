/* Each instruction set's copy of the vector logarithm, for its test. */
#ifndef ECF_UNIT_LOGARITHM_H
#define ECF_UNIT_LOGARITHM_H

#include "base/isa.h"

typedef struct {
    double (*of)(double x);
} logarithm;

ECF_SIMD_DECLARE(logarithm, vector_logarithm);

#endif
