/* Faults of walls, open faces and stretched grids. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_faces_faults[] = {
    {0},
};
