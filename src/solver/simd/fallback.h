/* The fallback of `shock`, for nodes that fail.
 *
 * A node is marked if it failed in an earlier try of this step, or if it lies under the dome and is
 * taken for a two-phase mixture. Every face whose stencil holds a marked node has Rusanov's flux
 * and nothing else. The stream still adds the two-point fluxes that cross such a face, and the
 * dissipation takes them away again. So that they stay regular, the row holds a mixture as its
 * saturated vapour, which has the same p, T and entropy variables. */
#ifndef ECF_SOLVER_SIMD_FALLBACK_H
#define ECF_SOLVER_SIMD_FALLBACK_H

#include "solver/simd/workspace.h"

/* Of the marked nodes of a row, their true state. */
enum {
    MARKED_RHO, /* zero at the other nodes */
    MARKED_E,
    MARKED_S, /* of a mixture, and NaN at the other nodes */
    MARKED_FIELDS
};

struct shock_scratch {
    ROW_STORAGE(marked,
                MARKED_FIELDS); /* of the row that was loaded last, if work->row_is_marked */

    /* Of a row of faces. */
    scalar_row theta, pressure_share;
    scalar_row falls_back; /* 1 or 0 */
    variables_row rusanov; /* that flux less the high-order one, over the spacing */

    NODE_STORAGE(probe); /* for the gas's values at a vector of other states */
};

/* Ends the loading of a row: enters its marks, and rescues the failed nodes that are mixtures.
 * Returns whether all its nodes are now physical. */
bool ECF_SIMD(ecf_find_marks)(ecf_workspace *work, const ecf_input *input, const row_load *load,
                              double *row, double *sound_speed);

VEC_INLINE bool is_mixture(const ecf_workspace *work, ptrdiff_t i)
{
    return work->row_is_marked && !isnan(ROW_OF(work->shock->marked)[MARKED_S * ROW_PITCH + i]);
}

/* Puts the mixtures' own ρ, e and s in the row that was loaded last, for whoever reads the state.
 */
void ECF_SIMD(ecf_show_mixtures)(const ecf_workspace *work, double *row);

#endif
