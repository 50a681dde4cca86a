/* The nodes that lie on faces. They are few, and are taken one at a time. */
#ifndef ECF_SOLVER_SIMD_FACES_H
#define ECF_SOLVER_SIMD_FACES_H

#include "solver/simd/workspace.h"

/* Finds the nodes of a row that lie on a face: all of them, or at most its two ends. */
typedef struct {
    ecf_line line;
    bool whole;
    ptrdiff_t low, high; /* the lanes of the faces that the row crosses; they may lie outside it */
    ptrdiff_t end;
} face_search;

VEC_INLINE face_search search_faces(const ecf_layout *layout, ecf_line line, ptrdiff_t end)
{
    const ecf_geometry *const geometry = &layout->geometry;
    face_search search = {.line = line, .low = end, .high = end, .end = end};
    for (int d = 0; d < layout->dims; d++) {
        const int64_t index = layout->box.first[d] + line.first[d];
        if (d != line.along) {
            search.whole |= ecf_face_at(geometry, d, index) != NULL;
        } else if (ecf_geometry_is_bounded(geometry, d)) {
            search.low = -index;
            search.high = geometry->direction[d].count - 1 - index;
        }
    }
    return search;
}

/* The first lane from i on that lies on a face, or one that is not below search->end. */
VEC_INLINE ptrdiff_t next_on_face(const face_search *search, ptrdiff_t i)
{
    return search->whole       ? i
           : i <= search->low  ? search->low
           : i <= search->high ? search->high
                               : search->end;
}

#define EACH_ON_FACE(i, search, begin)                                                             \
    for (ptrdiff_t i = next_on_face(search, begin); (i) < (search)->end;                           \
         (i) = next_on_face(search, (i) + 1))

/* A node of a row, by its indices on this rank and in the whole grid. */
typedef struct {
    int64_t local[3], global[3];
} node_index;

VEC_INLINE node_index index_on(const ecf_layout *layout, const ecf_line *line, ptrdiff_t i)
{
    node_index index;
    for (int d = 0; d < 3; d++) {
        index.local[d] = line->first[d] + (d == line->along ? i : 0);
        index.global[d] = layout->box.first[d] + index.local[d];
    }
    return index;
}

/* Enters in the budget what a node was given: rates of mass, momentum and energy, then of entropy.
 */
void ECF_SIMD(ecf_count_given)(const ecf_layout *layout, const node_index *index, double factor,
                               const double given[ECF_VARIABLES + 1], ecf_tally *tally);

/* What the walls add to a node's rates of momentum and energy, to hold it at their values. */
typedef struct {
    double push[3], heat;
} wall_action;

/* Enters that in the budget, and in the walls' loads if the pass wants those. */
void ECF_SIMD(ecf_count_wall)(const ecf_layout *layout, const ecf_pass *pass,
                              const node_index *index, const ecf_wall_values *fixed,
                              const wall_action *action, ecf_tally *tally);

/* Changes the rates R of a node so that they keep it at the walls' values. */
wall_action ECF_SIMD(ecf_hold_rates)(const ecf_solver_spec *spec, const ecf_wall_values *fixed,
                                     double rho, double R[ECF_VARIABLES]);

/* Gives the lanes begin <= i < end of a row that is being loaded the values of no-slip walls. */
void ECF_SIMD(ecf_impose_walls)(ecf_workspace *work, ecf_line line, ptrdiff_t begin, ptrdiff_t end,
                                double *row);

#endif
