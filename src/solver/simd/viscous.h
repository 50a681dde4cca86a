/* Stress, its work and heat conduction. With G_ij = D_j u_i, div_j = −H⁻¹Qᵀ and β = 1/T:
 *
 *     τ = μ (G + Gᵀ) + (ζ − ⅔ μ) I tr G
 *     R_ρu = Σ_j div_j τ_·j − H⁻¹Aᵀ (m A u)
 *     R_ρE = u·R_ρu + τ:G + m |A u|²/H + Σ_j div_j (−κT² D_j β) + H⁻¹Aᵀ (k A β)
 *
 * D·D alone would not damp the shortest wave, so each direction has the narrow terms with A, the
 * undivided difference of order L + 1. Their coefficients are m = c μ/h and k = c κT²/h. Every node
 * then produces entropy, for any gas and however rough μ and κ are.
 *
 * The stencil is twice as wide as the stream's, and has corners. So the stage only stores what
 * these terms read, and a pass of their own adds them to its result. */
#ifndef ECF_SOLVER_SIMD_VISCOUS_H
#define ECF_SOLVER_SIMD_VISCOUS_H

#include "solver/simd/workspace.h"

/* The stored fields. The first four diffuse. */
enum {
    VISCOUS_BETA = 3, /* after u, v and w */
    VISCOUS_DIFFUSED,
    VISCOUS_MU = VISCOUS_DIFFUSED,
    VISCOUS_KAPPA_T2
};

_Static_assert(VISCOUS_KAPPA_T2 + 1 == ECF_VISCOUS_FIELDS, "the layout has room for each field");

typedef struct {
    ROW_STORAGE(values, VISCOUS_DIFFUSED);
} diffused_row;

struct viscous_scratch {
    scalar_row viscosity, conductivity, cv; /* of the row that was loaded last */

    /* Of one row, by direction: first the derivatives D and A, and then the fluxes made of them. */
    diffused_row wide[3], narrow[3];
    scalar_row heating, heating_ahead[3], production;

    /* Fields of rows that will soon be wanted from memory. */
    struct {
        uintptr_t start[ECF_VISCOUS_FIELDS + VISCOUS_DIFFUSED];
        int taken, count;
    } upcoming;

    double central[REACH_MAX];
    ptrdiff_t pitch; /* of the fields in `sums` */
    int height, ring;
    _Alignas(64) double sums[]; /* a ring of planes of rows, and one row that nobody reads */
};

VEC_INLINE void clear_upcoming(viscous_scratch *scratch)
{
    scratch->upcoming.taken = scratch->upcoming.count = 0;
}

VEC_INLINE void queue_fields(viscous_scratch *scratch, const double *first, int64_t pitch,
                             int count)
{
    for (int f = 0; f < count; f++)
        scratch->upcoming.start[scratch->upcoming.count++] =
            (uintptr_t)first + (uintptr_t)(f * pitch) * sizeof *first;
}

/* One field before each loop of a row keeps memory busy throughout, where a burst would stall. It
 * takes in the line at each end, which the stencil along x reads. */
VEC_INLINE void fetch_upcoming_field(const ecf_workspace *work)
{
    viscous_scratch *const scratch = work->viscous;
    if (scratch->upcoming.taken == scratch->upcoming.count)
        return;
    const uintptr_t start = scratch->upcoming.start[scratch->upcoming.taken++],
                    end = start + (uintptr_t)work->narrow.end * sizeof(double);
    for (uintptr_t line = start - LINE_BYTES; line <= end; line += LINE_BYTES)
        prefetch_line(line);
}

/* A row of A starts this many nodes behind its middle node, or behind the first of its middle two.
 */
VEC_INLINE int narrow_lead(int reach)
{
    return (reach + 1) / 2;
}

VEC_INLINE bool has_two_middles(int reach)
{
    return reach % 2 == 0;
}

/* The coefficient of the node that is `offset` past the middle one. */
VEC_INLINE double narrow_coefficient(int reach, int offset)
{
    static const double binomial[REACH_MAX][REACH_MAX + 2] = {
        {1, -2, 1}, {-1, 3, -3, 1}, {1, -4, 6, -4, 1}, {-1, 5, -10, 10, -5, 1}};
    const int n = offset + narrow_lead(reach);
    /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.UndefReturn): reach <= REACH_MAX */
    return n >= 0 && n < reach + 2 ? binomial[reach - 1][n] : 0;
}

/* The middle nodes of the rank whose row of A lies inside the grid. */
VEC_INLINE ecf_span narrow_rows(const ecf_layout *layout, int d)
{
    if (!ecf_geometry_is_bounded(&layout->geometry, d))
        return (ecf_span){INT64_MIN, INT64_MAX};
    const int lead = narrow_lead(layout->reach);
    return (ecf_span){layout->lowest[d] + lead, layout->highest[d] + lead - layout->reach};
}

/* As ecf_geometry_partners, and ecf_geometry_pair, in the rank's indices. */
VEC_INLINE ecf_span partners_of(const ecf_layout *layout, int d, int64_t i)
{
    if (d >= layout->dims)
        return (ecf_span){0, 1};
    const int64_t first = layout->box.first[d];
    const ecf_span partners = ecf_geometry_partners(&layout->geometry, d, first + i);
    return (ecf_span){partners.first - first, partners.end - first};
}

VEC_INLINE double pair_of(const ecf_layout *layout, int d, int64_t i, int64_t j)
{
    return ecf_geometry_pair(&layout->geometry, d, layout->box.first[d] + i,
                             layout->box.first[d] + j);
}

VEC_INLINE bool is_in_closure(const ecf_layout *layout, int d, int64_t i)
{
    return ecf_metric_at(&layout->metric[d], ECF_METRIC_INTERIOR_FACTOR, i) == 0;
}

/* The stored fields of a line's first node, which are viscous.extent[0] apart. */
VEC_INLINE double *viscous_fields(const ecf_layout *layout, const int64_t index[3])
{
    const ecf_viscous_array *const array = &layout->viscous;
    int64_t position[3];
    for (int d = 1; d < 3; d++) {
        const int64_t i = index[d], count = layout->box.count[d];
        position[d] = array->first[d] > 0 ? array->first[d] + i
                      : i < 0             ? i + count
                      : i >= count        ? i - count
                                          : i;
    }
    return array->values +
           (position[2] * array->extent[1] + position[1]) * ECF_VISCOUS_FIELDS * array->extent[0] +
           array->first[0] + index[0];
}

/* Those of the line that has the index i along d, or the nearest to that inside the grid. */
static inline const double *fields_along(const ecf_layout *layout, const ecf_line *line, int d,
                                         int64_t i)
{
    int64_t index[3] = {line->first[0], line->first[1], line->first[2]};
    index[d] = d == 0                   ? i
               : i < layout->lowest[d]  ? layout->lowest[d]
               : i > layout->highest[d] ? layout->highest[d]
                                        : i;
    return viscous_fields(layout, index);
}

/* The rows of a closure along x, which are taken a node at a time. */
typedef struct {
    int count; /* of the nodes of the tile that lie in closures */
    struct {
        ptrdiff_t lane, first, end; /* its own, and its partners' */
        double Q[SLAB_MAX];
        double per_H;
    } node[2 * ECF_CLOSURE_MAX];
} closures_of_x;

/* One row's part in the pass. */
typedef struct {
    ecf_line line;
    ptrdiff_t begin, end; /* the lanes whose fluxes are needed */
    const closures_of_x *closures;
    bool wanted[3]; /* the directions along which it reaches the tile */
} viscous_row;

size_t ECF_SIMD(ecf_viscous_scratch_size)(const ecf_layout *layout);
void ECF_SIMD(ecf_viscous_scratch_prepare)(viscous_scratch *scratch, const ecf_layout *layout);

/* Leaves μ and κ of a loaded row in the scratch, and cv if asked. Notes a node where they fail. */
void ECF_SIMD(ecf_load_transport)(ecf_workspace *work, const row_load *load, const double *row,
                                  ecf_tally *tally);

/* The two halves of a row's fluxes: the derivatives, and then what the scratch's rows become. */
void ECF_SIMD(ecf_viscous_derivatives)(const ecf_workspace *work, const viscous_row *row);
void ECF_SIMD(ecf_viscous_fluxes)(const ecf_workspace *work, const viscous_row *row);

#endif
