/* Faults of the rules that carry a run through strong shocks. */
#include "verify/mutants/faults.h"

const ecf_seeded_fault ecf_shocks_faults[] = {
    /* Beside a face */
    {"crossing-pairs-lost", "In a closure θ = 1 leaves the flux of the distant pairs",
     "src/solver/simd/shocks.simd.c", "n - m == 1 ? 2 * Q - own : 2 * Q",
     "n - m == 1 ? 2 * Q - own : 0"},
    {"first-order-at-faces", "Where the upwind stencil leaves the grid, the jump takes its place",
     "src/solver/simd/dissipation.simd.c", "s.lacks_stencil = true;", ""},

    /* Stiff fluids */
    {"whole-pressure-jump", "A stiff fluid diffuses all of δp", "src/solver/simd/shocks.simd.c",
     "return 2.0 / largest;", "return largest / largest;"},

    /* A step that is taken again */
    {"marks-unused", "A step is taken again without its marks", "src/solver/advance.c",
     "again->fallback.marks = solver->marks;", ""},
    {"fallback-everywhere", "One marked node takes all faces near it in memory to first order",
     "src/solver/simd/fallback.simd.c", "stencil_is_marked(faces, reach, i);",
     "stencil_is_marked(faces, reach, i) | (vset(1) > 0);"},
    {"fallback-central", "The fallback's flux lacks its dissipation",
     "src/solver/simd/fallback.simd.c", "0.5 * (normal + signed_speed)",
     "0.5 * (normal + 0 * signed_speed)"},

    /* Under the dome */
    {"no-mixtures", "A node under the dome is not taken for a mixture",
     "src/solver/simd/marks.simd.c", "has_failed && find_mixture(", "false && find_mixture("},
    {"mixture-as-vapour", "A mixture's faces take the density of its vapour",
     "src/solver/simd/marks.simd.c", "is_marked ? rho : 0",
     "is_marked ? node[ROW_RHO * ROW_PITCH] : 0"},
    {0},
};
