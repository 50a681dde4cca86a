/* Faults of the transport laws and the exact viscous solutions. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_transport_faults[] = {
    {0},
};
