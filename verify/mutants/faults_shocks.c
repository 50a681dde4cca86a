/* Faults of the rules that carry a run through strong shocks. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_shocks_faults[] = {
    {0},
};
