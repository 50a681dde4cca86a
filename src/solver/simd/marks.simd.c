/* The marked nodes of a row, and the mixtures among them. fallback.h says what they are for. */
#include "solver/simd/fallback.h"
#include "thermo/mixture.h"

/* Where lane i of a loaded row lies in an array of one field. */
static int64_t slot_of(const ecf_layout *layout, const row_load *load, ptrdiff_t i)
{
    if (!load->along_y)
        return ecf_layout_row(layout, load->j, load->k) + ROW_OF(load->columns->position)[i];
    const int64_t j = load->j + (i < load->columns->count ? i : load->columns->count - 1);
    return ecf_layout_row(layout, j, load->k) + layout->first[0] + load->i;
}

static bool find_mixture(const ecf_solver_spec *spec, const double *node, ecf_mixture *mixture)
{
    const double rho = node[ROW_RHO * ROW_PITCH];
    if (spec->evolve == ECF_EVOLVE_ENTROPY)
        return ecf_gas_mixture_from_entropy(spec->gas, rho, node[ROW_S * ROW_PITCH], mixture);
    return ecf_gas_mixture(spec->gas, rho, node[ROW_E * ROW_PITCH], mixture);
}

/* False if the flux cannot take the vapour either. */
static bool put_vapour(ecf_workspace *work, const ecf_mixture *mixture, unsigned needs,
                       double *node)
{
    double *const probe = NODES_OF(work->shock->probe);
    double root_T[ECF_LANES];
    row_put(probe, ROW_RHO, 0, vset(mixture->vapour_density));
    row_put(probe, ROW_T, 0, vset(mixture->T));
    for (int d = 0; d < 3; d++)
        row_put(probe, ROW_U + d, 0, vset(node[(ROW_U + d) * ROW_PITCH]));
    const row_request request = {
        .row = probe, .end = ECF_LANES, .given = ROW_T, .needs = needs, .root_T = root_T};
    if (!row_complete(&work->context.gas, &request))
        return false;
    const unsigned held =
        work->spec->evolve == ECF_EVOLVE_ENTROPY ? needs | ROW_NEEDS_GIBBS : needs;
    for (ptrdiff_t f = row_first_field(held); f < row_end_field(held); f++)
        if (f < ROW_SUMS || f >= ROW_RHO)
            node[f * ROW_PITCH] = probe[f * ROW_PITCH];
    return true;
}

bool ECF_SIMD(ecf_find_marks)(ecf_workspace *work, const ecf_input *input, const row_load *load,
                              double *row, double *sound_speed)
{
    bool physical = true;
    for (ptrdiff_t i = load->columns->begin; i < load->columns->end; i++) {
        double *const node = row + i, *const marked = ROW_OF(work->shock->marked) + i;
        const double rho = node[ROW_RHO * ROW_PITCH];
        const bool has_failed = isnan(node[ROW_P * ROW_PITCH]);
        ecf_mixture mixture;
        const bool is_rescued = has_failed && find_mixture(work->spec, node, &mixture) &&
                                put_vapour(work, &mixture, load->needs, node);
        const bool is_marked =
            is_rescued || (input->marks && input->marks[slot_of(work->layout, load, i)] != 0);
        marked[MARKED_RHO * ROW_PITCH] = is_marked ? rho : 0;
        marked[MARKED_E * ROW_PITCH] = is_rescued ? mixture.e : node[ROW_E * ROW_PITCH];
        marked[MARKED_S * ROW_PITCH] = is_rescued ? mixture.s : NAN;
        if (is_rescued)
            ROW_OF(work->root_T.values)[i] = sqrt(mixture.T);
        if (is_rescued && sound_speed)
            sound_speed[i] = mixture.c;
        work->row_is_marked |= is_marked;
        physical &= !has_failed || is_rescued;
    }
    work->tile_is_marked |= work->row_is_marked;
    return physical;
}

void ECF_SIMD(ecf_show_mixtures)(const ecf_workspace *work, double *row)
{
    for (ptrdiff_t i = 0; work->row_is_marked && i < work->narrow.end; i++)
        if (is_mixture(work, i)) {
            const double *const marked = ROW_OF(work->shock->marked) + i;
            row[ROW_RHO * ROW_PITCH + i] = marked[MARKED_RHO * ROW_PITCH];
            row[ROW_E * ROW_PITCH + i] = marked[MARKED_E * ROW_PITCH];
            row[ROW_S * ROW_PITCH + i] = marked[MARKED_S * ROW_PITCH];
        }
}
