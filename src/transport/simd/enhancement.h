/* The critical enhancement of the conductivity: see ecf_crossover. */
#ifndef ECF_TRANSPORT_SIMD_ENHANCEMENT_H
#define ECF_TRANSPORT_SIMD_ENHANCEMENT_H

#include "transport/reference/plan.h"
#include "transport/simd/batch.h"

void ECF_SIMD(ecf_add_enhancement)(const ecf_crossover *crossover, const ecf_far_isotherm *far,
                                   const batch *b, const batch_field viscosity,
                                   batch_field conductivity);

#endif
