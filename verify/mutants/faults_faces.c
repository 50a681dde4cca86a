/* Faults of walls, open faces and stretched grids. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_faces_faults[] = {
    /* The operators */
    {"corner-of-q", "The last diagonal entry of Q has the sign of the first", "src/grid/geometry.c",
     "count - 1 ? 0.5 : 0", "count - 1 ? -0.5 : 0"},
    {"closure-typo", "Two digits are swapped in the closure of order 6", "src/grid/closure.c",
     "0.39955452357333068815", "0.39955453257333068815"},
    {"weights-by-slope", "A stretched weight is the even one times dx/dξ, and not Qx",
     "src/grid/geometry.c", "return H * ecf_geometry_per_spacing(geometry, d);",
     "if (!along->nodes) H = unstretched_weight(geometry, d, i) * 1e3 * "
     "(ecf_geometry_coordinate(geometry, d, (double)i + 5e-4) - ecf_geometry_coordinate(geometry, "
     "d, (double)i - 5e-4)); return H * ecf_geometry_per_spacing(geometry, d);"},

    /* Budgets */
    {"open-face-work", "An open face passes the energy without the work of pressure",
     "src/solver/simd/faces.simd.c", "mass * (enthalpy + kinetic_of(node))",
     "mass * (node->e + kinetic_of(node))"},
    {"damping-weight", "Along y and z both nodes of a face take its dissipation with one weight",
     "src/solver/simd/dissipation.simd.c", "ECF_METRIC_PER_WEIGHT, behind + 1)",
     "ECF_METRIC_PER_WEIGHT, behind)"},
    {"face-pressure-twice", "A face's pressure acts twice", "src/solver/simd/faces.simd.c",
     "if (work->spec->flux->whole)", "if (true)"},
    {"face-pressure-lost", "A plug-in's whole flux gets no pressure at a face",
     "src/solver/simd/faces.simd.c", "if (work->spec->flux->whole)", "if (false)"},
    {"entropy-not-crossing", "The budget lacks the entropy that the gas carries through a face",
     "src/solver/simd/faces.simd.c", "heat / node->T + at.s * flux[0]", "heat / node->T"},
    {"closure-scratch", "At order 4 a closure sweeps more pairs than its scratch holds",
     "src/solver/simd/convection.simd.c", "work->layout->reach < 3 ? work->layout->reach : 3", "3"},

    /* Orders */
    {"closure-x-short", "Along x a closure lacks its farthest pairs",
     "src/solver/simd/convection.simd.c", "if (!in_closure || (",
     "if (!in_closure || (slab->direction == 0 && n - m > 4) || ("},
    {"closure-y-short", "Along y a closure lacks the pairs just out of the interior's reach",
     "src/solver/simd/convection.simd.c", "n - m <= work->layout->reach)",
     "n - m <= work->layout->reach + (slab->direction == 1))"},
    {"weight-z-lost", "A row's sums keep their weight along z", "src/solver/simd/convection.simd.c",
     "row_weight(work, 1, event->j) * row_weight(work, 2, event->k)",
     "row_weight(work, 1, event->j)"},
    {"outside-frozen", "An open face asks for the outside state at time zero",
     "src/solver/simd/faces.simd.c", "event->pass->time, &state", "0, &state"},

    /* Reflection and stability */
    {"isothermal-impedance", "An open face takes the isothermal speed of sound",
     "src/solver/simd/faces.simd.c", "c = ecf_point_sound_speed(at)", "c = sqrt(at->dp_drho)"},
    {"closure-radius", "The step heeds only the interior's spectral radius", "src/solver/metric.c",
     "in_closure ? sbp->sound.closure : sbp->sound.interior", "sbp->sound.interior"},
    {0},
};
