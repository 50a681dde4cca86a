/* The flux of a single pair, through the sweep that the solver runs. */
#ifndef ECF_FLUX_ONE_PAIR_H
#define ECF_FLUX_ONE_PAIR_H

#include "base/isa.h"
#include "flux/flux.h"

typedef struct {
    ecf_pair_flux (*evaluate)(const ecf_flux *flux, const ecf_gas *gas, const ecf_node *left,
                              const ecf_node *right);
} ecf_one_pair;

ECF_SIMD_DECLARE(ecf_one_pair, ecf_one_pair_kernel);

#endif
