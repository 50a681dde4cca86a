/* One thread's scratch, and the row operations that the solver's kernels share. */
#ifndef ECF_SOLVER_SIMD_WORKSPACE_H
#define ECF_SOLVER_SIMD_WORKSPACE_H

#include "flux/kernel.h"
#include "solver/pass.h"

_Static_assert(ECF_TILE_WIDTH == ROW_WIDTH, "a tile is as wide as a row");
_Static_assert(ECF_TILE_ALIGN % ECF_LANES == 0, "a tile starts on a vector");

enum {
    RING_MAX = (2 * REACH_MAX - 1) * ECF_TILE_HEIGHT + REACH_MAX + 1,
    SLAB_MAX = ECF_CLOSURE_MAX + REACH_MAX,
    TERMS_MAX = 8
};

typedef struct rhs_term rhs_term;
typedef struct viscous_scratch viscous_scratch;
typedef struct shock_scratch shock_scratch;

typedef struct {
    ROW_STORAGE(values, ECF_VARIABLES);
} variables_row;

typedef struct {
    ROW_STORAGE(values, 1);
} scalar_row;

/* Where each node begin <= i < end of a scratch row lies in a stored row. Lanes that no stencil
 * reaches repeat a neighbour, so that every lane holds a real state. */
typedef struct {
    int64_t first, count; /* the nodes of the rank that it was made for */
    ptrdiff_t begin, end;
    ptrdiff_t dense_end;           /* from 0 up to here, the nodes are stored side by side */
    bool dense_below, dense_above; /* and so are those before 0, and those after */
    bool wraps;                    /* the halo is the other end of this same row */
    int64_t position[ROW_LEAD + ROW_PITCH];
} column_map;

struct ecf_workspace {
    scalar_row root_T, sound_speed;
    variables_row rate, scratch;
    pair_weight weight[3][REACH_MAX]; /* by axis and distance − 1 */

    flux_context context;
    flux_kernel flux;
    sweep_job job;
    const rhs_term *terms[TERMS_MAX + 1]; /* those that apply, and then NULL */
    const ecf_solver_spec *spec;
    const ecf_layout *layout;
    double per_spacing[3];   /* 0 past `dims` */
    column_map wide, narrow; /* with and without the halo along x */

    /* Rows of nodes, which stage.simd.c describes, and a row of pairs at each distance. */
    double *ring[RING_MAX], *beside[2 * REACH_MAX], *pairs;
    double *slab[SLAB_MAX]; /* the rows of a closure, which take the same places between stages */
    double *spare; /* a row with every field, for use outside a stage: it overlaps the others */
    viscous_scratch *viscous; /* or NULL */
    shock_scratch *shock;     /* or NULL */

    unsigned needs;    /* of the rows, for all the terms */
    int behind;        /* how many planes a stage keeps behind the one in hand */
    bool looks_behind; /* a term does: see term.h */
    bool has_no_slip;
    bool row_is_marked;  /* the row that was loaded last has a marked node */
    bool tile_is_marked; /* or any since the tile began */

    /* As sweep_job has them. Along x a node on the high face is left out: it has no pairs ahead. */
    uint8_t owned[ROW_LEAD + ROW_PITCH], owned_along_x[ROW_LEAD + ROW_PITCH], none_owned[ROW_PITCH];
};

/* How many rows a stage has in hand at once, in a tile of this height. */
VEC_INLINE int ring_size(const ecf_layout *layout, int behind, int height)
{
    const int planes = layout->dims > 1 ? layout->reach + behind : 0;
    return planes * height + (layout->dims > 2 ? layout->reach : 0) + 1;
}

void ECF_SIMD(ecf_map_columns)(ecf_workspace *work, int64_t first, int64_t count);

/* Which row to load, and what to compute of it. */
typedef struct {
    const column_map *columns;
    int64_t j, k;
    bool along_y; /* the row runs along y from node (i, j, k), and is only as long as `columns` says
                   */
    int64_t i;
    unsigned needs;
    bool wants_speed, wants_transport;
    prefetch_queue *upcoming; /* or NULL */
} row_load;

VEC_INLINE ecf_line loaded_line(const row_load *load)
{
    return (ecf_line){{load->along_y ? load->i : load->columns->first, load->j, load->k},
                      load->along_y ? 1 : 0};
}

/* Fills `row` from the input's U, and leaves √T in work->root_T. False if a node is not physical.
 */
bool ECF_SIMD(ecf_load_row)(ecf_workspace *work, const ecf_input *input, const row_load *load,
                            double *row);

/* Loads a row that the tile owns, and enters its faults and its speed in the tally. */
void ECF_SIMD(ecf_load_own_row)(ecf_workspace *work, const ecf_input *input, const row_load *load,
                                double *row, ecf_tally *tally);

void ECF_SIMD(ecf_note_fault)(const ecf_workspace *work, const double *row, ptrdiff_t i,
                              int64_t number, ecf_fault_cause cause, ecf_tally *tally);

/* Adds the terms of a line exactly, each times its node's weight and times `factor`. It overwrites
 * them. */
void ECF_SIMD(ecf_sum_weighted)(const ecf_workspace *work, ecf_exact_sum *sum, double *terms,
                                ecf_line line, double factor);

ecf_tile_kernel ECF_SIMD(ecf_closure_tile), ECF_SIMD(ecf_stage_tile), ECF_SIMD(ecf_viscous_tile),
    ECF_SIMD(ecf_survey_tile), ECF_SIMD(ecf_commit_tile), ECF_SIMD(ecf_hold_tile);

/* Row (j, k), from its first mapped node. */
VEC_INLINE ecf_line line_of(const ecf_workspace *work, int64_t j, int64_t k)
{
    return (ecf_line){{work->narrow.first, j, k}, 0};
}

/* A quantity of the metric of direction d, at the lanes from i on of a line. */
VEC_INLINE vec metric_lanes(const ecf_layout *layout, ecf_metric_quantity quantity, int d,
                            const ecf_line *line, ptrdiff_t i)
{
    const ecf_metric *const metric = &layout->metric[d];
    if (d == line->along && metric->table[quantity])
        return vload(metric->table[quantity] + line->first[d] + i);
    return vset(ecf_metric_at(metric, quantity, line->first[d]));
}

VEC_INLINE ecf_node node_in(const double *row, ptrdiff_t i)
{
    const double *const node = row + i;
    return (ecf_node){
        .rho = node[ROW_RHO * ROW_PITCH],
        .velocity = {node[ROW_U * ROW_PITCH], node[ROW_V * ROW_PITCH], node[ROW_W * ROW_PITCH]},
        .T = node[ROW_T * ROW_PITCH]};
}

/* |u|²/2 */
VEC_INLINE vec kinetic_energy(vec u, vec v, vec w)
{
    return 0.5 * vfma(w, w, vfma(v, v, u * u));
}

VEC_INLINE vec row_kinetic_energy(const double *row, ptrdiff_t i)
{
    return kinetic_energy(row_get(row, ROW_U, i), row_get(row, ROW_V, i), row_get(row, ROW_W, i));
}

/* w·R, with the entropy variables w = (β|u|²/2 − G, −βu, β) */
VEC_INLINE vec entropy_rate(const double *row, const double *rate, ptrdiff_t i)
{
    vec heat = vfma(row_kinetic_energy(row, i), row_get(rate, 0, i), row_get(rate, 4, i));
#pragma GCC unroll 3
    for (int d = 0; d < 3; d++)
        heat = vfma(-row_get(row, ROW_U + d, i), row_get(rate, 1 + d, i), heat);
    return vfma(row_get(row, ROW_BETA, i), heat, -(row_get(row, ROW_G, i) * row_get(rate, 0, i)));
}

/* The offset, in a stored state, of the first mapped node of row (j, k). */
VEC_INLINE int64_t state_offset(const ecf_workspace *work, int64_t j, int64_t k)
{
    const ecf_layout *const layout = work->layout;
    return ecf_layout_row(layout, j, k) * layout->fields + layout->first[0] + work->narrow.first;
}

#endif
