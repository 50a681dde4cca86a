/* The stage's share of the viscous terms: it finds μ and κ, and stores what their pass reads. */
#include "solver/simd/term.h"
#include "solver/simd/viscous.h"
#include "transport/simd/row.h"

void ECF_SIMD(ecf_load_transport)(ecf_workspace *work, const row_load *load, const double *row,
                                  ecf_tally *tally)
{
    const transport_request request = {.row = row,
                                       .end = work->narrow.end,
                                       .viscosity = ROW_OF(work->viscous->viscosity.values),
                                       .conductivity = ROW_OF(work->viscous->conductivity.values),
                                       .cv = load->wants_speed ? ROW_OF(work->viscous->cv.values)
                                                               : NULL};
    if (ECF_SIMD(ecf_transport_row)(work->spec->transport, &work->context.gas, &request))
        return;
    const int64_t first = ecf_layout_number(work->layout, work->narrow.first, load->j, load->k);
    for (ptrdiff_t i = 0; i < work->narrow.count; i++)
        if (!isnan(row[ROW_P * ROW_PITCH + i]) &&
            !vany(transport_is_valid(vset(request.viscosity[i]), vset(request.conductivity[i]))))
            ECF_SIMD(ecf_note_fault)(work, row, i, first + i, ECF_FAULT_TRANSPORT, tally);
}

/* Along x the stencils read through ghosts, even where a rank has the whole of a periodic row. */
static void wrap_ends(const ecf_workspace *work, double *field)
{
    const int64_t nodes = work->layout->box.count[0], depth = 2 * (int64_t)work->layout->reach;
    const int64_t first = work->narrow.first, count = work->narrow.count;
    for (int64_t i = 0; first + i < depth && i < count; i++)
        field[i + nodes] = field[i];
    for (int64_t i = count - 1; first + i >= nodes - depth && i >= 0; i--)
        field[i - nodes] = field[i];
}

/* Whether the viscous fluxes of this node reach a marked one. */
static bool reaches_mark(const ecf_layout *layout, const float *marks, const int64_t node[3])
{
    for (int d = 0; d < 3; d++) {
        const ecf_span partners = partners_of(layout, d, node[d]);
        int64_t at[3] = {node[0], node[1], node[2]};
        for (at[d] = partners.first; at[d] < partners.end; at[d]++)
            if (marks[ecf_layout_row(layout, at[1], at[2]) +
                      ecf_layout_position(layout, 0, at[0])] != 0)
                return true;
    }
    return false;
}

/* A hot node's κT² Dβ can draw more from a cold partner than that holds, however short the step. So
 * in the fallback, where Rusanov's flux diffuses instead, such a node has no μ and κ. The budgets
 * hold for any that are not negative. */
static void spare_marked_nodes(ecf_workspace *work, const row_event *event)
{
    for (ptrdiff_t i = 0; i < work->narrow.count; i++) {
        const int64_t node[3] = {work->narrow.first + i, event->j, event->k};
        if (reaches_mark(work->layout, event->pass->input.marks, node)) {
            ROW_OF(work->viscous->viscosity.values)[i] = 0;
            ROW_OF(work->viscous->conductivity.values)[i] = 0;
        }
    }
}

static void start(ecf_workspace *work, const row_event *event)
{
    if (event->pass->input.marks)
        spare_marked_nodes(work, event);
    const double *const row = event->nodes;
    double *const conductivity = ROW_OF(work->viscous->conductivity.values);
    for (ptrdiff_t i = 0; i < work->narrow.end; i += ECF_LANES)
        vstore(conductivity + i,
               vload(conductivity + i) * (row_get(row, ROW_T, i) * row_get(row, ROW_T, i)));
    const double *const from[ECF_VISCOUS_FIELDS] = {row + ROW_U * ROW_PITCH,
                                                    row + ROW_V * ROW_PITCH,
                                                    row + ROW_W * ROW_PITCH,
                                                    row + ROW_BETA * ROW_PITCH,
                                                    ROW_OF(work->viscous->viscosity.values),
                                                    conductivity};
    double *to = viscous_fields(work->layout, line_of(work, event->j, event->k).first);
    for (int f = 0; f < ECF_VISCOUS_FIELDS; f++, to += work->layout->viscous.extent[0]) {
        memcpy(to, from[f], (size_t)work->narrow.count * sizeof *to);
        if (work->layout->depth[0] == 0)
            wrap_ends(work, to);
    }

    /* The next row's place, a third now and a third in each step. */
    clear_upcoming(work->viscous);
    queue_fields(work->viscous, to, work->layout->viscous.extent[0], ECF_VISCOUS_FIELDS);
    fetch_upcoming_field(work);
    fetch_upcoming_field(work);
}

static void step(ecf_workspace *work, const row_event *event, const row_stencil *stencil)
{
    (void)event;
    (void)stencil;
    fetch_upcoming_field(work);
    fetch_upcoming_field(work);
}

static bool applies(const ecf_solver_spec *spec)
{
    return spec->transport != NULL;
}

static term_needs needs(const ecf_solver_spec *spec)
{
    (void)spec;
    return (term_needs){.thermo = ROW_NEEDS_GIBBS};
}

const rhs_term ECF_SIMD(ecf_viscous) = {
    .applies = applies, .needs = needs, .start = start, .step = step};
