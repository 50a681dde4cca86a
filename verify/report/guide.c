#include "verify/report/guide.h"

#include "text/json.h"
#include "verify/report/summary.h"

#include <math.h>
#include <string.h>

/* Timings wander by about this factor, and no user would change flux for so little of an error. */
static const double TIE = 1.1;

static const struct {
    const char *key, *title;
} uses[ECF_USE_COUNT] = {
    [ECF_USE_CUBIC] = {"entropy_cubic", "Conserving entropy with a cubic gas"},
    [ECF_USE_REFERENCE] = {"entropy_reference", "Conserving entropy with a reference equation"},
    [ECF_USE_PRESSURE] = {"pressure_equilibrium",
                          "Uniform pressure across the pseudo-boiling line"},
    [ECF_USE_UNRESOLVED] = {"under_resolved", "Long runs that the grid does not resolve"},
    [ECF_USE_SHOCKS] = {"shocks", "Shocks"},
    [ECF_USE_SPEED] = {"speed", "The least time a step"},
};

typedef struct {
    const ecf_candidate *candidate;
    int failures; /* its own, and one for a flux that misses a design order */
    int place;    /* of its flux in the ranking, or past the last */
} entrant;

static entrant enter(const ecf_findings *findings, const ecf_candidate *candidate)
{
    int ranking[ECF_STUDY_FLUXES], place = 0;
    ecf_rank_fluxes(findings, ranking);
    while (place < ECF_STUDY_FLUXES &&
           strcmp(ecf_study_fluxes[ranking[place]], candidate->flux) != 0)
        place++;
    const bool misses_an_order =
        place < ECF_STUDY_FLUXES && !ecf_reaches_every_order(findings->scores[ranking[place]]);
    return (entrant){candidate, candidate->failures + misses_an_order, place};
}

/* Takes the best out of the field. Its candidate is NULL if none has a measure. */
static entrant take_best(entrant *field, size_t count)
{
    const entrant *least = NULL;
    for (const entrant *at = field; at < field + count; at++)
        if (at->candidate && !isnan(at->candidate->measure) &&
            (!least || at->failures < least->failures ||
             (at->failures == least->failures &&
              at->candidate->measure < least->candidate->measure)))
            least = at;
    entrant *best = NULL;
    for (entrant *at = field; least && at < field + count; at++)
        if (at->candidate && at->failures == least->failures &&
            at->candidate->measure <= TIE * least->candidate->measure &&
            (!best || at->place < best->place))
            best = at;
    if (!best)
        return (entrant){0};
    const entrant taken = *best;
    best->candidate = NULL;
    return taken;
}

static const char *name_of(ecf_pool *pool, const ecf_candidate *candidate)
{
    if (candidate->dissipation == ECF_DISSIPATION_NONE)
        return candidate->flux;
    return ecf_pool_format(pool, "%s with %s", candidate->flux,
                           ecf_study_dissipations[candidate->dissipation]);
}

static const char *evidence_of(ecf_pool *pool, entrant chosen)
{
    const bool misses_an_order = chosen.failures > chosen.candidate->failures;
    return ecf_pool_format(pool, "%s%s", chosen.candidate->measured,
                           misses_an_order ? "; misses design orders" : "");
}

static json_t *choice_json(ecf_pool *pool, entrant chosen)
{
    if (!chosen.candidate)
        return json_null();
    return json_pack("{ss ss ss sb}", "flux", chosen.candidate->flux, "dissipation",
                     ecf_study_dissipations[chosen.candidate->dissipation], "measured",
                     evidence_of(pool, chosen), "meets_every_test", chosen.failures == 0);
}

static json_t *write_use(ecf_page *page, ecf_pool *pool, const ecf_findings *findings, ecf_use use)
{
    entrant field[ECF_MOST_CANDIDATES];
    const size_t count = findings->candidate_counts[use];
    for (size_t i = 0; i < count; i++)
        field[i] = enter(findings, &findings->candidates[use][i]);
    const entrant best = take_best(field, count), next = take_best(field, count);

    ecf_page_cell(page, "%s", uses[use].title);
    if (best.candidate) {
        ecf_page_cell_flux(page, best.candidate->flux);
        ecf_page_cell_code(page, ecf_study_dissipations[best.candidate->dissipation]);
        ecf_page_cell(page, "%s%s", best.failures > 0 ? "None meets every test. The nearest: " : "",
                      evidence_of(pool, best));
    } else {
        ecf_page_cell_badge(page, ECF_TONE_BAD, "none");
        ecf_page_cell_number(page, NAN, 1);
        ecf_page_cell(page, "No run gave a result");
    }
    if (next.candidate)
        ecf_page_cell(page, "%s: %s", name_of(pool, next.candidate), evidence_of(pool, next));
    else
        ecf_page_cell_number(page, NAN, 1);
    return json_pack("{ss ss so so}", "job", uses[use].key, "title", uses[use].title, "choice",
                     choice_json(pool, best), "next", choice_json(pool, next));
}

void ecf_write_guide(ecf_page *page, const ecf_findings *findings, json_t *json)
{
    ecf_page_table(page,
                   "Which flux to choose, computed from the runs below. The fewest failures come "
                   "first, and a missed design order is one; then the least cost or error. Within "
                   "10% that is a tie, which goes to the flux that ranks higher.",
                   "Job|Flux to choose|Dissipation|Measured|Next best");
    ecf_pool pool = {0};
    json_t *const rows = json_array();
    for (ecf_use use = 0; use < ECF_USE_COUNT; use++)
        json_array_append_new(rows, write_use(page, &pool, findings, use));
    json_object_set_new(json, "guide", rows);
    ecf_pool_free(&pool);
}
