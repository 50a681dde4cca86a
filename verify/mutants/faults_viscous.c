/* Faults of the viscous and heat terms. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_viscous_faults[] = {
    {0},
};
