/* Sets up a workspace, moves nodes in and out, and exports this instruction set's kernels. */
#include "solver/simd/fallback.h"
#include "solver/simd/term.h"
#include "solver/simd/viscous.h"

/* A stencil about a row of midpoints reaches back too. */
static int planes_behind(const term_needs *needs, const ecf_layout *layout)
{
    return needs->looks_behind && layout->dims > 1 ? layout->reach - 1 : 0;
}

/* Each part of the pitch holds a row with its halo, and starts on a cache line. */
static int pitch_halvings(const ecf_layout *layout)
{
    int halvings = 0;
    for (ptrdiff_t part = ROW_PITCH / 2;
         part % ROW_LEAD == 0 && part >= ecf_tile_width(layout) + 2 * ROW_LEAD; part /= 2)
        halvings++;
    return halvings;
}

/* Places the rows after the workspace, and returns how many doubles they take. With no workspace it
 * only counts. The pitch is that of the widest tile, so the rows of a narrow one lie side by side
 * in it, and leave no gaps in the cache. */
static ptrdiff_t place_rows(ecf_workspace *work, const ecf_solver_spec *spec,
                            const ecf_layout *layout)
{
    const rhs_term *terms[TERMS_MAX + 1];
    const term_needs needs = ECF_SIMD(ecf_choose_terms)(spec, terms);
    const unsigned thermo = needs.thermo | (spec->relaxation ? ROW_NEEDS_GIBBS : 0);
    const ptrdiff_t first = row_first_field(thermo);
    const ptrdiff_t end = needs.end_field > 0 ? needs.end_field : row_end_field(thermo);
    const ptrdiff_t stride = (end - first) * ROW_PITCH;
    const int ring = ring_size(layout, planes_behind(&needs, layout), (int)ecf_tile_height(layout));
    const int streamed = ring + (layout->dims == 3 ? 2 * layout->reach : 0);
    const int slab = spec->boundaries ? ecf_operator_of(layout->reach)->closure + layout->reach : 0;
    const int count = streamed > slab ? streamed : slab;
    const int abreast = 1 << pitch_halvings(layout);
    const ptrdiff_t pairs = (ptrdiff_t)layout->reach * PAIR_ROW_SIZE;
    if (work) {
        work->pairs = ROW_OF((double *)(work + 1));
        work->spare = NODES_OF((double *)(work + 1));
        for (int n = 0; n < count; n++) {
            double *const row = work->pairs + pairs + n / abreast * stride +
                                n % abreast * (ROW_PITCH / abreast) - first * ROW_PITCH;
            if (n < streamed)
                *(n < ring ? &work->ring[n] : &work->beside[n - ring]) = row;
            if (n < slab)
                work->slab[n] = row;
        }
    }
    const ptrdiff_t used = pairs + (count + abreast - 1) / abreast * stride;
    return used > NODE_FIELDS * ROW_PITCH ? used : NODE_FIELDS * ROW_PITCH;
}

/* The bytes of the workspace and its rows. The scratch for shocks follows, and then the viscous
 * one. */
static size_t size_with_rows(const ecf_solver_spec *spec, const ecf_layout *layout)
{
    return sizeof(ecf_workspace) +
           (size_t)(ROW_LEAD + place_rows(NULL, spec, layout)) * sizeof(double);
}

static size_t shock_size(const ecf_solver_spec *spec)
{
    return spec->dissipation == ECF_DISSIPATION_SHOCK ? sizeof(shock_scratch) : 0;
}

static size_t workspace_size(const ecf_solver_spec *spec, const ecf_layout *layout)
{
    return size_with_rows(spec, layout) + shock_size(spec) +
           (spec->transport ? ECF_SIMD(ecf_viscous_scratch_size)(layout) : 0);
}

/* The memory starts zeroed. */
static void prepare(ecf_workspace *work, const ecf_solver_spec *spec, const ecf_layout *layout)
{
    flux_context_prepare(&work->context, spec->flux, spec->gas);
    const term_needs needs = ECF_SIMD(ecf_choose_terms)(spec, work->terms);
    work->flux = ECF_SIMD(ecf_flux_kernel)(spec->flux, spec->gas);
    work->needs = needs.thermo;
    work->looks_behind = needs.looks_behind;
    work->has_no_slip = ecf_geometry_has(&layout->geometry, ECF_WALL);
    work->behind = planes_behind(&needs, layout);
    work->spec = spec;
    work->layout = layout;
    for (int d = 0; d < layout->dims; d++) {
        work->per_spacing[d] = ecf_geometry_per_spacing(&layout->geometry, d);
        for (int k = 0; k < layout->reach; k++)
            work->weight[d][k] = weight_of_pair(ecf_geometry_central(&layout->geometry, k + 1) *
                                                work->per_spacing[d]);
    }
    place_rows(work, spec, layout);
    char *const after_rows = (char *)work + size_with_rows(spec, layout);
    work->shock = shock_size(spec) > 0 ? (void *)after_rows : NULL;
    if (spec->transport) {
        work->viscous = (void *)(after_rows + shock_size(spec));
        ECF_SIMD(ecf_viscous_scratch_prepare)(work->viscous, layout);
    }
}

static void read_field(ecf_workspace *work, const ecf_input *input, ecf_field field,
                       const ecf_segment *segment, double *values)
{
    static const row_field held_in[] = {
        [ECF_FIELD_RHO] = ROW_RHO, [ECF_FIELD_U] = ROW_U, [ECF_FIELD_V] = ROW_V,
        [ECF_FIELD_W] = ROW_W,     [ECF_FIELD_T] = ROW_T, [ECF_FIELD_P] = ROW_P,
        [ECF_FIELD_E] = ROW_E,     [ECF_FIELD_S] = ROW_S};
    double *const row = work->spare;
    ECF_SIMD(ecf_map_columns)(work, segment->i, segment->count);
    const row_load load = {.columns = &work->narrow,
                           .j = segment->j,
                           .k = segment->k,
                           .needs = field == ECF_FIELD_S ? ROW_NEEDS_GIBBS : 0};
    ECF_SIMD(ecf_load_row)(work, input, &load, row);
    ECF_SIMD(ecf_show_mixtures)(work, row);
    memcpy(values, row + held_in[field] * ROW_PITCH, (size_t)segment->count * sizeof *values);
}

static void complete_nodes(ecf_workspace *work, const ecf_node *nodes, ptrdiff_t count, double *row)
{
    const ptrdiff_t end = vround_up(count);
    for (ptrdiff_t i = 0; i < end; i++) {
        const ecf_node *const node = &nodes[i < count ? i : count - 1];
        row[ROW_RHO * ROW_PITCH + i] = node->rho;
        row[ROW_T * ROW_PITCH + i] = node->T;
        for (int d = 0; d < 3; d++)
            row[(ROW_U + d) * ROW_PITCH + i] = d < work->layout->dims ? node->velocity[d] : 0;
    }
    row_complete(&work->context.gas, &(row_request){.row = row,
                                                    .end = end,
                                                    .given = ROW_T,
                                                    .needs = work->needs,
                                                    .root_T = ROW_OF(work->root_T.values)});
}

static int64_t write_nodes(ecf_workspace *work, const ecf_input *to, const ecf_segment *segment,
                           const ecf_node *nodes)
{
    const ecf_layout *const layout = work->layout;
    double *const row = work->spare, *const last = ROW_OF(work->scratch.values);
    complete_nodes(work, nodes, segment->count, row);
    for (ptrdiff_t i = 0; i < segment->count; i += ECF_LANES) {
        const vec kinetic = row_kinetic_energy(row, i);
        vstore(last + i, work->spec->evolve == ECF_EVOLVE_ENTROPY
                             ? vfma(vset(0), kinetic, row_get(row, ROW_S, i))
                             : row_get(row, ROW_E, i) + kinetic);
    }
    const int64_t start = ecf_layout_row(layout, segment->j, segment->k);
    for (ptrdiff_t i = 0; i < segment->count; i++) {
        if (!isfinite(row[ROW_P * ROW_PITCH + i] + last[i]))
            return i;
        const int64_t position = layout->first[0] + segment->i + i;
        double *const node = to->base + start * layout->fields + position;
        node[0] = nodes[i].rho;
        for (int d = 0; d < layout->dims; d++)
            node[(1 + d) * layout->extent[0]] = nodes[i].rho * nodes[i].velocity[d];
        node[(1 + layout->dims) * layout->extent[0]] = nodes[i].rho * last[i];
        to->guess[start + position] = (float)ROW_OF(work->root_T.values)[i];
    }
    return -1;
}

const ecf_kernels ECF_SIMD(ecf_solver_kernels) = {
    .lanes = ECF_LANES,
    .workspace_size = workspace_size,
    .prepare = prepare,
    .closure = ECF_SIMD(ecf_closure_tile),
    .stage = ECF_SIMD(ecf_stage_tile),
    .viscous = ECF_SIMD(ecf_viscous_tile),
    .survey = ECF_SIMD(ecf_survey_tile),
    .commit = ECF_SIMD(ecf_commit_tile),
    .hold = ECF_SIMD(ecf_hold_tile),
    .read = read_field,
    .write = write_nodes,
};
