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

    /* A new row has its nodes. The term takes what it can along x. */
    void (*start)(ecf_workspace *work, const row_event *event);
    /* The row's step along y or z, at row[reach − 1] of the stencil. */
    void (*step)(ecf_workspace *work, const row_event *event, const row_stencil *stencil);
    /* An owned row has taken its steps. The first term sets the rates, and the others add to them.
     */
    void (*finish)(ecf_workspace *work, const row_event *event, row_rates rates);
};

extern const rhs_term ECF_SIMD(ecf_convection), ECF_SIMD(ecf_dissipation_term),
    ECF_SIMD(ecf_source);

/* Lists the terms that apply to a spec, in order, and returns what they need together. */
term_needs ECF_SIMD(ecf_choose_terms)(const ecf_solver_spec *spec,
                                      const rhs_term *chosen[TERMS_MAX + 1]);

#define EACH_TERM(each, work) for (const rhs_term *const *(each) = (work)->terms; *(each); (each)++)

/* Adds rates of the conserved quantities. In the entropy form they make a rate w·R of ρs. */
VEC_INLINE void add_rates(const ecf_workspace *work, const double *nodes, const double *more,
                          row_rates rates)
{
    const bool entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        const vec last = entropy_form ? entropy_rate(nodes, more, i) : row_get(more, 4, i);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++) {
            double *const rate = rates.values + v * rates.pitch + i;
            vstore(rate, vload(rate) + (v == 4 ? last : row_get(more, v, i)));
        }
    }
}

/* Lets each term finish an owned row, and stores the stage's result for it. */
void ECF_SIMD(ecf_update_row)(ecf_workspace *work, const row_event *event);

#endif
