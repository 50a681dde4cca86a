#include "verify/report/summary.h"

#include "text/json.h"

#include <math.h>

enum {
    ORDER_TESTS = 2 * ECF_STUDY_GASES * ECF_STUDY_ORDERS /* on two waves */
};

static const char *const score_keys[ECF_SCORE_COUNT] = {
    [ECF_SCORE_WAVE_DRIFT] = "density_wave_drift",
    [ECF_SCORE_SHEAR_DRIFT] = "shear_layer_drift",
    [ECF_SCORE_VORTEX_DRIFT] = "taylor_green_drift",
    [ECF_SCORE_WAVE_ORDERS] = "density_wave_orders_passed",
    [ECF_SCORE_MANUFACTURED_ORDERS] = "manufactured_orders_passed",
    [ECF_SCORE_PRESSURE] = "pressure_rms",
    [ECF_SCORE_SURVIVAL_VDW] = "breakdown_time_vdw",
    [ECF_SCORE_SURVIVAL_PR] = "breakdown_time_pr_paper",
    [ECF_SCORE_COST] = "ns_per_point_stage",
};

static const struct {
    const char *name;
    ecf_tone tone;
} verdicts[] = {
    [ECF_CLAIM_DIFFERS] = {"differs", ECF_TONE_BAD},
    [ECF_CLAIM_DEPENDS] = {"depends", ECF_TONE_CAUTION},
    [ECF_CLAIM_HOLDS] = {"holds", ECF_TONE_GOOD},
};

ecf_findings ecf_findings_blank(void)
{
    ecf_findings findings = {0};
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++)
        for (int score = 0; score < ECF_SCORE_COUNT; score++)
            findings.scores[flux][score] = NAN;
    return findings;
}

/* ---- The ranking ----------------------------------------------------------------------------- */

double ecf_worst_drift(const double *scores)
{
    return ecf_larger(scores[ECF_SCORE_WAVE_DRIFT],
                      ecf_larger(scores[ECF_SCORE_SHEAR_DRIFT], scores[ECF_SCORE_VORTEX_DRIFT]));
}

static double orders_passed(const double *scores)
{
    return scores[ECF_SCORE_WAVE_ORDERS] + scores[ECF_SCORE_MANUFACTURED_ORDERS];
}

bool ecf_reaches_every_order(const double *scores)
{
    return orders_passed(scores) == ORDER_TESTS;
}

static double drift_for_ranking(const double *scores)
{
    return isnan(ecf_worst_drift(scores)) ? INFINITY
                                          : fmax(ecf_worst_drift(scores), ECF_ROUND_OFF_DRIFT);
}

static bool is_better(const double *a, const double *b)
{
    if (drift_for_ranking(a) != drift_for_ranking(b))
        return drift_for_ranking(a) < drift_for_ranking(b);
    if (orders_passed(a) != orders_passed(b))
        return orders_passed(a) > orders_passed(b);
    return a[ECF_SCORE_COST] < b[ECF_SCORE_COST];
}

void ecf_rank_fluxes(const ecf_findings *findings, int ranking[ECF_STUDY_FLUXES])
{
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        int place = flux;
        for (; place > 0 && is_better(findings->scores[flux], findings->scores[ranking[place - 1]]);
             place--)
            ranking[place] = ranking[place - 1];
        ranking[place] = flux;
    }
}

static void write_ranking_row(ecf_page *page, int place, int flux, const double *scores)
{
    ecf_page_cell(page, "%d", place + 1);
    ecf_page_cell_flux(page, ecf_study_fluxes[flux]);
    for (int score = ECF_SCORE_WAVE_DRIFT; score <= ECF_SCORE_VORTEX_DRIFT; score++) {
        if (isnan(scores[score]))
            ecf_page_cell_badge(page, ECF_TONE_BAD, "broke down");
        else if (scores[score] < ECF_ROUND_OFF_DRIFT)
            ecf_page_cell_badge(page, ECF_TONE_GOOD, ECF_ROUNDED(scores[score]));
        else
            ecf_page_cell_number(page, scores[score], 2);
    }
    ecf_page_cell(page, "%.0f of %d", orders_passed(scores), ORDER_TESTS);
    ecf_page_cell_number(page, scores[ECF_SCORE_PRESSURE], 3);
    ecf_page_cell(page, "%s; %s", ecf_survival_text(scores[ECF_SCORE_SURVIVAL_VDW]).text,
                  ecf_survival_text(scores[ECF_SCORE_SURVIVAL_PR]).text);
    ecf_page_cell_number(page, scores[ECF_SCORE_COST], 3);
}

static json_t *write_ranking(ecf_page *page, const ecf_findings *findings, const int *ranking)
{
    ecf_page_table(
        page,
        "The fluxes, ranked by their largest entropy drift; green is round-off, under 2 × 10⁻¹⁴. "
        "Ties go to the orders reached, then to cost. Drifts, the pressure error of the density "
        "wave and the cost of a point and stage are each the worse of the two gases. Breakdown is "
        "that of the shear layer, with vdw and then pr-paper.",
        "Rank|Flux|>Drift, density wave|>Drift, shear layer|>Drift, Taylor-Green|>Design "
        "orders|>Pressure error (Pa)|>Breakdown (t_ref)|>Cost (ns)");
    json_t *const rows = json_array();
    for (int place = 0; place < ECF_STUDY_FLUXES; place++) {
        const double *const scores = findings->scores[ranking[place]];
        write_ranking_row(page, place, ranking[place], scores);
        json_t *const row = json_pack("{ss}", "flux", ecf_study_fluxes[ranking[place]]);
        for (int score = 0; score < ECF_SCORE_COUNT; score++)
            ecf_json_set_number(row, score_keys[score], scores[score]);
        json_array_append_new(rows, row);
    }
    return rows;
}

/* ---- The verdict ----------------------------------------------------------------------------- */

static size_t claims_that(const ecf_findings *findings, ecf_claim_verdict verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < findings->claim_count; i++)
        count += findings->claims[i].verdict == verdict;
    return count;
}

static const char *describe(ecf_pool *pool, const ecf_findings *findings, int flux)
{
    const double *const scores = findings->scores[flux];
    const char *const drift =
        isnan(ecf_worst_drift(scores))
            ? "breaks down in one of the paper's flows"
            : ecf_pool_format(pool, "drifts by at most %s", ECF_ROUNDED(ecf_worst_drift(scores)));
    return ecf_pool_format(pool, "%s %s and reaches its design order in %.0f of %d tests",
                           ecf_study_fluxes[flux], drift, orders_passed(scores), ORDER_TESTS);
}

static const char *describe_the_rest(ecf_pool *pool, const ecf_findings *findings,
                                     const int *ranking)
{
    const double *const best = findings->scores[ranking[0]];
    int cheapest = 0, lasting = 0;
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        if (findings->scores[flux][ECF_SCORE_COST] < findings->scores[cheapest][ECF_SCORE_COST])
            cheapest = flux;
        lasting += ecf_smaller(findings->scores[flux][ECF_SCORE_SURVIVAL_VDW],
                               findings->scores[flux][ECF_SCORE_SURVIVAL_PR]) >= ECF_SURVIVAL_LIMIT;
    }
    const char *const cost =
        cheapest == ranking[0]
            ? "is also the cheapest"
            : ecf_pool_format(
                  pool, "costs %s times as much as the cheapest, %s",
                  ECF_ROUNDED(best[ECF_SCORE_COST] / findings->scores[cheapest][ECF_SCORE_COST]),
                  ecf_study_fluxes[cheapest]);
    return ecf_pool_format(
        pool,
        "Each of the others drifts by %s or more in its worst flow. %s %s. %s the "
        "under-resolved shear layer physical to %g t_ref with both gases and no dissipation. Of "
        "the paper's %zu "
        "claims tested here, %zu hold and %zu differ; the table of claims has each.",
        ECF_ROUNDED(ecf_worst_drift(findings->scores[ranking[2]])), ecf_study_fluxes[ranking[0]],
        cost, lasting ? ecf_pool_format(pool, "%d of them keep", lasting) : "No flux keeps",
        ECF_SURVIVAL_LIMIT, findings->claim_count, claims_that(findings, ECF_CLAIM_HOLDS),
        claims_that(findings, ECF_CLAIM_DIFFERS));
}

void ecf_write_verdict(ecf_page *page, const ecf_findings *findings, json_t *json)
{
    int ranking[ECF_STUDY_FLUXES];
    ecf_rank_fluxes(findings, ranking);
    const bool conserves = ecf_worst_drift(findings->scores[ranking[0]]) < ECF_ROUND_OFF_DRIFT;
    ecf_pool pool = {0};
    const char *const headline = ecf_pool_format(
        &pool, "%s ranks first%s entropy to round-off in all three flows",
        ecf_study_fluxes[ranking[0]], conserves ? ": it conserves" : ", but no flux conserves");
    ecf_page_verdict(page, conserves ? ECF_TONE_GOOD : ECF_TONE_CAUTION, headline, "%s. %s. %s",
                     describe(&pool, findings, ranking[0]), describe(&pool, findings, ranking[1]),
                     describe_the_rest(&pool, findings, ranking));
    ecf_json_set_text(json, "verdict", headline);
    json_object_set_new(json, "ranking", write_ranking(page, findings, ranking));
    ecf_pool_free(&pool);
}

void ecf_write_claims(ecf_page *page, const ecf_findings *findings, json_t *json)
{
    json_t *const rows = json_array();
    if (findings->claim_count > 0) {
        ecf_page_section(page, "The paper's claims");
        ecf_page_table(page,
                       "Each claim beside what was measured. EC is the paper's flux, ec here. "
                       "Machine precision is taken as a drift under 2 × 10⁻¹⁴.",
                       "The paper says|Measured|Verdict");
    }
    for (size_t i = 0; i < findings->claim_count; i++) {
        const ecf_claim *const claim = &findings->claims[i];
        ecf_page_cell(page, "%s", claim->claim);
        ecf_page_cell(page, "%s", claim->measured);
        ecf_page_cell_badge(page, verdicts[claim->verdict].tone, verdicts[claim->verdict].name);
        json_array_append_new(rows,
                              json_pack("{ss ss ss}", "claim", claim->claim, "measured",
                                        claim->measured, "verdict", verdicts[claim->verdict].name));
    }
    json_object_set_new(json, "claims", rows);
}

bool ecf_write_checks(ecf_page *page, const ecf_findings *findings, json_t *json)
{
    json_t *const rows = json_array();
    bool all_pass = true;
    if (findings->check_count > 0) {
        ecf_page_section(page, "Checks past the paper");
        ecf_page_table(page, "What the studies of walls, viscosity and strong shocks must show.",
                       "Check|Measured|Verdict");
    }
    for (size_t i = 0; i < findings->check_count; i++) {
        const ecf_study_outcome *const check = &findings->checks[i];
        const char *const verdict = check->passes ? "pass" : "fail";
        all_pass &= check->passes;
        ecf_page_cell(page, "%s", check->statement);
        ecf_page_cell(page, "%s", check->measured);
        ecf_page_cell_badge(page, check->passes ? ECF_TONE_GOOD : ECF_TONE_BAD, verdict);
        json_array_append_new(rows, json_pack("{ss ss ss ss}", "study", check->study, "check",
                                              check->statement, "measured", check->measured,
                                              "verdict", verdict));
    }
    json_object_set_new(json, "checks", rows);
    return all_pass;
}
