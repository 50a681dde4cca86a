/* Stored results, and what the report concludes from them. */
#include "settings/case_file.h"
#include "text/json.h"
#include "verify/report/case_files.h"
#include "verify/report/guide.h"
#include "verify/report/summary.h"
#include "verify/studies/schedule.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>

#define WAVE "case=density-wave flux=keep cells=16 steps=2"

static const atomic_int never;

static const ecf_result *ask(ecf_results *results, const char *words, ecf_request request)
{
    ecf_settings settings = {0};
    ecf_error error;
    assert_ok(ecf_settings_set_all(&settings, &error, "%s", words), &error);
    return ecf_results_get(results, &settings, request);
}

/* Completes one result in the test's folder. Gives 1 if it was reused, and its path. */
static size_t reused(const char *words, const char **path)
{
    ecf_results results = {.folder = scratch_path("runs")};
    const ecf_result *const result = ask(&results, words, (ecf_request){0});
    ecf_error error;
    assert_ok(ecf_results_complete(&results, &never, &error), &error);
    ck_assert(ecf_result_finished(result));
    if (path)
        *path = text_of("%s", result->path);
    ecf_results_free(&results);
    return results.reused;
}

START_TEST(a_result_is_keyed_by_its_resolved_settings)
{
    ck_assert_uint_eq(reused(WAVE, NULL), 0);
    ck_assert_uint_eq(reused(WAVE " eos=pr amplitude=0.25", NULL), 1);
    ck_assert_uint_eq(reused(WAVE " amplitude=0.25000000000000006", NULL), 0);
}
END_TEST

static const struct {
    const char *object, *key;
} marks[] = {
    {NULL, "solver_digest"},    {NULL, "identity"},    {NULL, "values"},
    {"provenance", "compiler"}, {"provenance", "isa"}, {"provenance", "processor"},
};

START_TEST(a_result_from_elsewhere_is_made_again)
{
    const char *path;
    reused(WAVE, &path);
    json_t *const file = parse_object(read_file(path, NULL));
    json_object_set_new(marks[_i].object ? json_object_get(file, marks[_i].object) : file,
                        marks[_i].key, json_string("another"));
    json_dump_file(file, path, 0);
    ck_assert_uint_eq(reused(WAVE, NULL), 0);
    ck_assert_uint_eq(reused(WAVE, NULL), 1);
}
END_TEST

START_TEST(a_cut_file_is_made_again_and_a_newer_one_refused)
{
    const char *path;
    reused(WAVE, &path);
    write_bytes(path, read_file(path, NULL), 200);
    ck_assert_uint_eq(reused(WAVE, NULL), 0);

    write_file(path, "{\"format\": \"ecflux-study-result\", \"format_version\": 2}");
    ecf_results results = {.folder = scratch_path("runs")};
    ask(&results, WAVE, (ecf_request){0});
    ecf_error error;
    ck_assert_int_eq(ecf_results_complete(&results, &never, &error), ECF_INVALID);
    assert_contains(error.message, "version 2");
    ecf_results_free(&results);
}
END_TEST

/* It is found only while its settings are written as they were then. */
START_TEST(a_file_of_version_1_is_read)
{
    ecf_results results = {.folder = scratch_folder(), .allow_stale = true};
    const ecf_result *const result = ask(&results, WAVE, (ecf_request){.round = 1});
    write_file(result->path, read_file("verify/unit/data/study-result-v1.json", NULL));
    ecf_error error;
    assert_ok(ecf_results_complete(&results, &never, &error), &error);
    ck_assert_uint_eq(results.stale, 1);
    assert_near(ecf_time_reached(result), 2 * (2e-4 / 16) / 0.1, 1e-18);
    const ecf_curve curve = ecf_history_curve(result, &ecf_temperature_rms_plot);
    assert_near(curve.time[curve.count - 1], ecf_time_reached(result), 0);
    ecf_results_free(&results);
}
END_TEST

static atomic_int under_way, overlaps;

static ecf_status watch_for_company(const ecf_settings *settings, const ecf_monitor *monitor,
                                    json_t *values, ecf_error *error)
{
    const bool timed = settings->order == 2;
    overlaps += ++under_way > 1 && timed;
    const ecf_status status = ecf_measure_run.take(settings, monitor, values, error);
    overlaps += under_way-- > 1 && timed;
    return status;
}

START_TEST(a_timed_run_has_nothing_beside_it)
{
    const ecf_measurement watched = {"watched", watch_for_company, ecf_measure_run.work};
    ecf_results results = {.jobs = 4};
    for (int i = 1; i <= 6; i++) {
        ask(&results, text_of(WAVE " order=2 steps=%d", 100 * i), (ecf_request){&watched, 1});
        ask(&results, text_of(WAVE " order=4 steps=%d", 100 * i), (ecf_request){&watched, 0});
    }
    ecf_error error;
    assert_ok(ecf_results_complete(&results, &never, &error), &error);
    ck_assert_uint_eq(results.count, 12);
    ck_assert_int_eq(overlaps, 0);
    ecf_results_free(&results);
}
END_TEST

START_TEST(the_vorticity_is_that_of_the_shear_layer)
{
    ecf_results results = {0};
    const ecf_result *const result =
        ask(&results, "case=shear-layer cells=64x64 steps=1 dt=1e-12 perturbation=1",
            (ecf_request){.measurement = &ecf_measure_fields});
    ecf_error error;
    assert_ok(ecf_results_complete(&results, &never, &error), &error);
    /* At x = 0 and y = 1/16: ∂v/∂x = 6π exp(−4y²/δ), and −∂u/∂y = u₀A sech²(y/δ) / δ. Central
     * differences are 1.5% short on the first, at 21 cells a wave, and less on the second. */
    const double y = 1.0 / 16, delta = 1.0 / 15;
    const double exact = 6 * M_PI * exp(-4 * y * y / delta) + 7.5 / delta / pow(cosh(y / delta), 2);
    assert_near(ecf_result_array(result, "fields", "vorticity").at[40 * 64 + 32], exact,
                0.015 * exact);
    ecf_results_free(&results);
}
END_TEST

/* Beside a face the differences are one-sided, and on a stretched grid uneven. Couette flow with a
 * constant viscosity has the vorticity −40/s at every node, and any such difference gives that. */
START_TEST(the_vorticity_holds_up_to_a_wall)
{
    ecf_results results = {0};
    const ecf_result *const result =
        ask(&results,
            "case=channel transport=constant reynolds=50 prandtl=1 speed=40 stretch-y=1 "
            "cells=5x17 steps=1 dt=1e-15",
            (ecf_request){.measurement = &ecf_measure_fields});
    ecf_error error;
    assert_ok(ecf_results_complete(&results, &never, &error), &error);
    const ecf_values vorticity = ecf_result_array(result, "fields", "vorticity");
    ck_assert_uint_eq(vorticity.count, 85);
    for (size_t i = 0; i < vorticity.count; i++)
        assert_near(vorticity.at[i], -40, 1e-6);
    ecf_results_free(&results);
}
END_TEST

START_TEST(the_built_in_case_files_are_those_of_the_folder)
{
    ck_assert_ptr_nonnull(ecf_case_files->path);
    for (const ecf_case_file *file = ecf_case_files; file->path; file++) {
        ecf_settings built_in, read;
        ecf_error error;
        assert_ok(ecf_case_file_parse(file->text, file->path, &built_in, &error), &error);
        assert_ok(ecf_case_file_read(file->path, &read, &error), &error);
        char *const texts[] = {ecf_case_file_text(&built_in), ecf_case_file_text(&read)};
        ck_assert_str_eq(texts[0], texts[1]);
        free(texts[0]);
        free(texts[1]);
    }
}
END_TEST

/* The run is given a history in place of its minutes of work: the spectral energy, times a factor.
 */
static const struct {
    double factor, end_time;
    bool passes;
} vortices[] = {{1.0014, 10, true},
                {0.9986, 10, true},
                {1.0016, 10, false},
                {0.9984, 10, false},
                {1, 4.9, false}};

START_TEST(the_vortex_at_re_1600_is_held_to_its_limit)
{
    ecf_results results = {0};
    ecf_report report = {.results = &results};
    for (size_t i = 0; strcmp((report.study = ecf_study_at(i))->name, "taylor-green-1600") != 0;)
        i++;
    report.study->write(&report);
    ck_assert_int_eq(results.last->settings.cells.count[2], 64);
    const double energy = 0.118436 * vortices[_i].factor, end = vortices[_i].end_time;
    results.last->file = json_pack("{s{s{s[ff] s[ff]}}}", "values", "history", "time", 0.0, end,
                                   "kinetic_energy", energy + 0.005, energy + 0.005 - 0.001 * end);
    report.findings.check_count = 0;
    report.study->write(&report);
    json_t *const json = json_object();
    ck_assert(ecf_write_checks(NULL, &report.findings, json) == vortices[_i].passes);
    ck_assert_str_eq(
        ecf_json_get_text(json_array_get(json_object_get(json, "checks"), 0), "verdict"),
        vortices[_i].passes ? "pass" : "fail");
    json_decref(json);
    ecf_results_free(&results);
}
END_TEST

START_TEST(no_claim_holds_and_no_flux_is_chosen_without_results)
{
    ecf_results results = {0};
    ecf_report report = {.results = &results, .findings = ecf_findings_blank()};
    for (size_t i = 0; (report.study = ecf_study_at(i)); i++)
        report.study->write(&report);
    ecf_error error;
    assert_ok(ecf_results_status(&results, &error), &error);
    ck_assert_uint_gt(report.findings.claim_count, 10);
    for (size_t i = 0; i < report.findings.claim_count; i++)
        ck_assert_msg(report.findings.claims[i].verdict == ECF_CLAIM_DIFFERS, "%s",
                      report.findings.claims[i].claim);
    ck_assert_uint_gt(report.findings.check_count, 5);
    for (size_t i = 0; i < report.findings.check_count; i++)
        ck_assert_msg(!report.findings.checks[i].passes, "%s", report.findings.checks[i].statement);
    json_t *const json = json_object();
    ecf_write_guide(NULL, &report.findings, json);
    for (size_t job = 0; job < ECF_USE_COUNT; job++)
        ck_assert(json_is_null(
            json_object_get(json_array_get(json_object_get(json, "guide"), job), "choice")));
    json_decref(json);
    ecf_results_free(&results);
}
END_TEST

static const struct {
    double drift[ECF_STUDY_FLUXES], orders[ECF_STUDY_FLUXES];
    int ranking[ECF_STUDY_FLUXES];
    const char *verdict;
} contests[] = {
    {{1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-15},
     {8, 8, 8, 8, 8, 8},
     {5, 0, 1, 2, 3, 4},
     "keep ranks first: it"},
    {{NAN, 1e-6, 1e-5, 1e-9, 1e-7, 1e-8},
     {8, 8, 8, 8, 8, 8},
     {3, 5, 4, 1, 2, 0},
     "ranocha ranks first, but no"},
    /* Round-off is a tie, which goes to the orders, and then to the later and cheaper flux. */
    {{1e-16, 1e-14, 1e-15, 1, 2, 3},
     {2, 8, 8, 8, 8, 8},
     {2, 1, 0, 3, 4, 5},
     "ec-nodal ranks first: it"},
};

START_TEST(the_verdict_follows_the_numbers)
{
    ecf_findings findings = {0};
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        findings.scores[flux][ECF_SCORE_SHEAR_DRIFT] = contests[_i].drift[flux];
        findings.scores[flux][ECF_SCORE_WAVE_ORDERS] = contests[_i].orders[flux];
        findings.scores[flux][ECF_SCORE_COST] = 30 - flux;
    }
    int ranking[ECF_STUDY_FLUXES];
    ecf_rank_fluxes(&findings, ranking);
    ck_assert_mem_eq(ranking, contests[_i].ranking, sizeof ranking);
    json_t *const json = json_object();
    ecf_write_verdict(NULL, &findings, json);
    assert_contains(ecf_json_get_text(json, "verdict"), contests[_i].verdict);
    json_decref(json);
}
END_TEST

/* The ranking is ec, ec-dg, ec-nodal and so on, and ec alone misses design orders. */
static const struct {
    ecf_candidate candidates[3];
    const char *choice, *next;
    bool meets_every_test;
} fields[] = {
    {{{"ec-dg", .measure = 3}, {"apec", .measure = 1}, {"keep", .measure = 2}},
     "apec",
     "keep",
     true},
    {{{"keep", .measure = 1}, {"ec-dg", .measure = 1.09}, {"ec-nodal", .measure = 1.2}},
     "ec-dg",
     "keep",
     true},
    {{{"keep", .failures = 1, .measure = 1}, {"ec", .measure = 2}, {"aec0", .measure = 9}},
     "aec0",
     "keep",
     true},
    {{{"ec-dg", .measure = NAN},
      {"keep", .failures = 2, .measure = 1},
      {"aec0", .failures = 1, .measure = 2}},
     "aec0",
     "keep",
     false},
};

START_TEST(the_guide_follows_the_numbers)
{
    ecf_findings findings = {.candidate_counts[ECF_USE_SHOCKS] = 3};
    for (int flux = 0; flux < ECF_STUDY_FLUXES; flux++) {
        findings.scores[flux][ECF_SCORE_SHEAR_DRIFT] = 1e-9 * (flux + 1);
        findings.scores[flux][ECF_SCORE_WAVE_ORDERS] = 8;
        findings.scores[flux][ECF_SCORE_MANUFACTURED_ORDERS] = flux == ECF_STUDY_EC ? 0 : 8;
    }
    for (size_t i = 0; i < 3; i++) {
        findings.candidates[ECF_USE_SHOCKS][i] = fields[_i].candidates[i];
        findings.candidates[ECF_USE_SHOCKS][i].measured = "";
    }
    json_t *const json = json_object();
    ecf_write_guide(NULL, &findings, json);
    const json_t *const job = json_array_get(json_object_get(json, "guide"), ECF_USE_SHOCKS);
    const json_t *const choice = json_object_get(job, "choice");
    ck_assert_str_eq(ecf_json_get_text(choice, "flux"), fields[_i].choice);
    ck_assert_str_eq(ecf_json_get_text(json_object_get(job, "next"), "flux"), fields[_i].next);
    ck_assert(json_is_true(json_object_get(choice, "meets_every_test")) ==
              fields[_i].meets_every_test);
    json_decref(json);
}
END_TEST

/* Span and Wagner (1996): at 5 MPa and 290 K, 148.41 kg/m³ and 207.56 m/s. The nearest
 * states of the sweep are 0.3 K apart, over which both are straight to 1e-4. */
START_TEST(an_isobar_has_the_published_states)
{
    ecf_results results = {0};
    const ecf_result *const result =
        ask(&results, "case=shear-layer fluid=CO2 eos=reference pressure=5e6",
            (ecf_request){.measurement = &ecf_measure_isobar});
    ecf_error error;
    assert_ok(ecf_results_complete(&results, &never, &error), &error);
    const double *const T = ecf_result_array(result, "isobar", "T").at;
    const double *const rho = ecf_result_array(result, "isobar", "rho").at;
    const double *const c = ecf_result_array(result, "isobar", "c").at;
    size_t i = 0;
    while (T[i + 1] < 290)
        i++;
    const double share = (290 - T[i]) / (T[i + 1] - T[i]);
    assert_near(rho[i] + share * (rho[i + 1] - rho[i]), 148.41, 0.02);
    assert_near(c[i] + share * (c[i + 1] - c[i]), 207.56, 0.02);
    ecf_results_free(&results);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("study_results", &tests);
    tcase_add_test(tests, a_result_is_keyed_by_its_resolved_settings);
    tcase_add_loop_test(tests, a_result_from_elsewhere_is_made_again, 0, ECF_COUNT(marks));
    tcase_add_test(tests, a_cut_file_is_made_again_and_a_newer_one_refused);
    tcase_add_test(tests, a_file_of_version_1_is_read);
    tcase_add_test(tests, a_timed_run_has_nothing_beside_it);
    tcase_add_test(tests, the_vorticity_is_that_of_the_shear_layer);
    tcase_add_test(tests, the_vorticity_holds_up_to_a_wall);
    tcase_add_test(tests, the_built_in_case_files_are_those_of_the_folder);
    tcase_add_loop_test(tests, the_vortex_at_re_1600_is_held_to_its_limit, 0, ECF_COUNT(vortices));
    tcase_add_test(tests, no_claim_holds_and_no_flux_is_chosen_without_results);
    tcase_add_loop_test(tests, the_verdict_follows_the_numbers, 0, ECF_COUNT(contests));
    tcase_add_loop_test(tests, the_guide_follows_the_numbers, 0, ECF_COUNT(fields));
    tcase_add_test(tests, an_isobar_has_the_published_states);
    return suite;
}
