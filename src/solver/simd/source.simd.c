/* The source: a function of the place, the time and the node's state. */
#include "solver/simd/term.h"

/* Adds rates of the conserved quantities. In the entropy form they make a rate w·R of ρs. */
static void add_rates(const ecf_workspace *work, const double *nodes, const double *more,
                      row_rates rates)
{
    const bool entropy_form = work->spec->evolve == ECF_EVOLVE_ENTROPY;
    for (ptrdiff_t i = 0, end = work->narrow.end; i < end; i += ECF_LANES) {
        const vec last = entropy_form ? entropy_rate(nodes, more, i) : row_get(more, 4, i);
#pragma GCC unroll 5
        for (int v = 0; v < ECF_VARIABLES; v++)
            add_to_rate(rates, v, i, v == 4 ? last : row_get(more, v, i));
    }
}

static bool applies(const ecf_solver_spec *spec)
{
    return spec->source != NULL;
}

static void finish(ecf_workspace *work, const row_event *event, row_rates rates)
{
    const ecf_solver_spec *const spec = work->spec;
    const int64_t first = ecf_layout_number(work->layout, work->narrow.first, event->j, event->k);
    double *const source = ROW_OF(work->scratch.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i++) {
        ecf_conserved rate = {0};
        if (i < work->narrow.count && !isnan(event->nodes[ROW_P * ROW_PITCH + i])) {
            double x[3];
            ecf_geometry_position(&work->layout->geometry, first + i, x);
            const ecf_node node = node_in(event->nodes, i);
            spec->source(spec->context, x, event->pass->time, &node, &rate);
        }
        source[i] = rate.mass;
        for (int d = 0; d < 3; d++)
            source[(1 + d) * ROW_PITCH + i] = d < spec->grid.dims ? rate.momentum[d] : 0;
        source[4 * ROW_PITCH + i] = rate.energy;
    }
    add_rates(work, event->nodes, source, rates);
}

const rhs_term ECF_SIMD(ecf_source) = {.applies = applies, .finish = finish};
