/* A term of the right-hand side R(U). The stage streams rows of nodes past every term that applies,
 * and each acts at the events of a row that concern it. terms.simd.c lists the terms. */
#ifndef ECF_SOLVER_SIMD_TERM_H
#define ECF_SOLVER_SIMD_TERM_H

#include "solver/simd/workspace.h"

/* The row to which an event happens. */
typedef struct {
    const ecf_pass *pass;
    ecf_tally *tally;
    prefetch_queue *upcoming;
    double *nodes;
    int64_t j, k; /* counted from this rank's first row */
    bool owned; /* by the tile. Other rows only serve its stencils, and their sums are not read. */
} row_event;

/* The 2·reach rows around a row of midpoints, which lie between row[reach − 1] and row[reach]. */
typedef struct {
    double *row[2 * REACH_MAX];
    int axis;
    int nearest; /* the distance from row[reach − 1] to the first row ahead of it in the tile */
} row_stencil;

/* The five rates of a row, `pitch` apart. */
typedef struct {
    double *values;
    ptrdiff_t pitch;
} row_rates;

/* The rows beside a face, parallel to it and in the order of their nodes: see closure.simd.c. */
typedef struct {
    const ecf_pass *pass;
    ecf_tally *tally;
    int direction; /* across the face */
    int axis;      /* of the velocity that crosses it, as the rows hold it */
    ecf_line line; /* of row[0] */
    int64_t first; /* the index of row[0] along `direction`, in the whole grid */
    int count;
    struct {
        int begin, end;
    } closure; /* its rows. The others only serve their stencils. */
    double *row[SLAB_MAX];
} closure_slab;

VEC_INLINE ecf_line slab_line(const closure_slab *slab, int n)
{
    ecf_line line = slab->line;
    line.first[slab->direction] += n;
    return line;
}

/* What a term asks of the rows. */
typedef struct {
    unsigned thermo;     /* ROW_NEEDS_... */
    ptrdiff_t end_field; /* one past the last field that it adds to a row, or 0 */
    bool looks_behind;   /* it reads the rows behind row[reach − 1], where `nearest` is 1 */
} term_needs;

/* Any member but the first may be NULL. */
struct rhs_term {
    bool (*applies)(const ecf_solver_spec *spec);
    term_needs (*needs)(const ecf_solver_spec *spec);

    /* Fills the fields that the term adds to a row that has just been loaded. */
    void (*prepare)(ecf_workspace *work, double *row, const column_map *columns);
    /* An owned row is new. The term takes what lies along x. */
    void (*start)(ecf_workspace *work, const row_event *event);
    /* The row's step along y or z, at row[reach − 1] of the stencil. */
    void (*step)(ecf_workspace *work, const row_event *event, const row_stencil *stencil);
    /* An owned row has taken its steps. The first term sets the rates, and the others add to them.
     */
    void (*finish)(ecf_workspace *work, const row_event *event, row_rates rates);
    /* The same for what the stream leaves out of a closure. The rates are in each row's ROW_SUMS.
     */
    void (*close)(ecf_workspace *work, const closure_slab *slab);
};

extern const rhs_term ECF_SIMD(ecf_convection), ECF_SIMD(ecf_dissipation_term),
    ECF_SIMD(ecf_closures), ECF_SIMD(ecf_viscous), ECF_SIMD(ecf_source), ECF_SIMD(ecf_body_force),
    ECF_SIMD(ecf_faces);

/* Lists the terms that apply to a spec, in order, and returns what they need together. */
term_needs ECF_SIMD(ecf_choose_terms)(const ecf_solver_spec *spec,
                                      const rhs_term *chosen[TERMS_MAX + 1]);

#define EACH_TERM(each, work) for (const rhs_term *const *(each) = (work)->terms; *(each); (each)++)

VEC_INLINE row_rates rates_in(double *row)
{
    return (row_rates){row + ROW_SUMS * ROW_PITCH, ROW_PITCH};
}

VEC_INLINE void add_to_rate(row_rates rates, int variable, ptrdiff_t i, vec more)
{
    double *const rate = rates.values + variable * rates.pitch + i;
    vstore(rate, vload(rate) + more);
}

/* Lets each term finish an owned row, and stores the stage's result for it. */
void ECF_SIMD(ecf_update_row)(ecf_workspace *work, const row_event *event);

#endif
