/* The real table of gates: that it is sound, and that it tells a user's true claims from false. */
#include "text/json.h"
#include "verify/gates/groups.h"
#include "verify/runner/results.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <string.h>

static const ecf_subject nobody = {0};

static ecf_plan whole_plan(void)
{
    ecf_plan plan;
    ecf_error error;
    assert_ok(ecf_plan_create(ecf_gate_groups, &nobody, &plan, &error), &error);
    return plan;
}

START_TEST(no_name_is_the_start_of_another_so_a_rerun_is_alone)
{
    ecf_plan plan = whole_plan();
    size_t clashes = 0;
    for (const ecf_check *a = plan.checks; a < plan.checks + plan.count; a++)
        for (const ecf_check *b = plan.checks; b < plan.checks + plan.count; b++) {
            const size_t length = strlen(a->name);
            clashes += a != b && strncmp(a->name, b->name, length) == 0 &&
                       (b->name[length] == '/' || b->name[length] == '\0');
        }
    ck_assert_uint_eq(clashes, 0);
    ecf_plan_free(&plan);
}
END_TEST

START_TEST(the_list_has_every_gate_with_its_quantity_limit_and_reason)
{
    const program_result run = run_program(ARGS("ecflux-verify", "--list"));
    assert_exit(run, 0);
    ecf_plan plan = whole_plan();
    for (const ecf_check *check = plan.checks; check < plan.checks + plan.count; check++) {
        const ecf_gate *const gate = check->gate;
        ck_assert_msg(gate->quantity && gate->reason, "%s does not explain itself", check->name);
        assert_contains(run.out, text_of("%s/%s: %s\n  Reason: %s", check->group->name, gate->name,
                                         gate->quantity, gate->reason));
        const char *line = strstr(run.out, text_of("\n  %s ", check->name));
        ck_assert_ptr_nonnull(line++);
        assert_contains(text_of("%.*s", (int)strcspn(line, "\n"), line),
                        ecf_check_limit_text(check).text);
    }
    ecf_plan_free(&plan);
}
END_TEST

static bool is_listed(const json_t *checks, const char *name)
{
    for (size_t i = 0; i < json_array_size(checks); i++)
        if (ecf_result_is(json_array_get(checks, i), "name", name))
            return true;
    return false;
}

/* Users' scripts pass these names to --only. In the files, a line that starts with $ holds the
 * arguments under which the release listed the names after it. */
START_TEST(no_released_name_is_lost)
{
    static const char *const releases[] = {"verify/unit/data/checks-first-release.txt",
                                           "verify/unit/data/checks-second-release.txt"};
    const json_t *checks = NULL;
    const char *lost = "";
    size_t names = 0;
    char *rest = read_file(releases[_i], NULL);
    for (const char *line; (line = strsep(&rest, "\n")) && *line;) {
        if (*line == '$') {
            const program_result run = run_program(
                ARGS("sh", "-c", text_of("\"$0\" %s", line + 1), build_path("ecflux-verify")));
            assert_exit(run, 0);
            checks = json_object_get(parse_object(run.out), "checks");
            continue;
        }
        names++;
        if (!is_listed(checks, line))
            lost = text_of("%.900s %s", lost, line);
    }
    ck_assert_uint_gt(names, 500);
    ck_assert_str_eq(lost, "");
}
END_TEST

START_TEST(with_a_gas_given_no_check_runs_on_another)
{
    const program_result run =
        run_program(ARGS("ecflux-verify", "--flux", "ec-dg", "--eos", "srk", "--fluid",
                         "fluids/hexane.ini", "--list", "--json"));
    assert_exit(run, 0);
    const json_t *const listing = parse_object(run.out);
    const json_t *const checks = json_object_get(listing, "checks");
    ck_assert_uint_gt(json_array_size(checks), 0);
    for (size_t i = 0; i < json_array_size(checks); i++)
        assert_contains(ecf_json_get_text(json_array_get(checks, i), "name"), "hexane+srk");
    assert_contains(ecf_json_get_text(listing, "need_own_gas"), "flux/pressure-equilibrium");
}
END_TEST

/* ---- Fluxes that a user might write ---------------------------------------------------------- */

/* The whole flux of ec-dg, which has every property that can be claimed. */
static void whole_ec_dg(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *l,
                        const ecf_nodes *r, double *const out[5])
{
    double rho[ECF_BATCH_MAX], eps[ECF_BATCH_MAX];
    ecf_ec_dg_general(flux, gas, n, l, r, rho, eps);
    for (size_t i = 0; i < n; i++) {
        const double u = (l->velocity[0][i] + r->velocity[0][i]) / 2, mass = rho[i] * u;
        out[0][i] = mass;
        out[4][i] = eps[i] * u + (l->p[i] * r->velocity[0][i] + r->p[i] * l->velocity[0][i]) / 2;
        for (int d = 0; d < 3; d++) {
            out[1 + d][i] = mass * (l->velocity[d][i] + r->velocity[d][i]) / 2;
            out[4][i] += mass * l->velocity[d][i] * r->velocity[d][i] / 2;
        }
        out[1][i] += (l->p[i] + r->p[i]) / 2;
    }
}

static void add_euler_flux(const ecf_nodes *side, size_t i, double weight, double *const out[5])
{
    const double u = side->velocity[0][i], mass = weight * side->rho[i] * u;
    out[0][i] += mass;
    out[1][i] += weight * side->p[i];
    out[4][i] += mass * side->e[i] + weight * side->p[i] * u;
    for (int d = 0; d < 3; d++) {
        out[1 + d][i] += mass * side->velocity[d][i];
        out[4][i] += mass * side->velocity[d][i] * side->velocity[d][i] / 2;
    }
}

static void blend(size_t n, const ecf_nodes *l, const ecf_nodes *r, double left_weight,
                  double right_weight, double *const out[5])
{
    for (size_t i = 0; i < n; i++) {
        for (int c = 0; c < 5; c++)
            out[c][i] = 0;
        add_euler_flux(l, i, left_weight, out);
        add_euler_flux(r, i, right_weight, out);
    }
}

/* The mean of the two Euler fluxes keeps pressure equilibrium, and nothing else. */
static void central(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *l,
                    const ecf_nodes *r, double *const out[5])
{
    (void)flux, (void)gas;
    blend(n, l, r, 0.5, 0.5, out);
}

static void lopsided(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *l,
                     const ecf_nodes *r, double *const out[5])
{
    (void)flux, (void)gas;
    blend(n, l, r, 0.501, 0.499, out);
}

static void inconsistent(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *l,
                         const ecf_nodes *r, double *const out[5])
{
    (void)flux, (void)gas;
    blend(n, l, r, 0.5 + 1e-10, 0.5 + 1e-10, out);
}

/* Its logarithmic mean is right in exact arithmetic, and loses its digits at small jumps. */
static void careless(const ecf_flux *flux, const ecf_gas *gas, size_t n, const ecf_nodes *l,
                     const ecf_nodes *r, double *rho, double *eps)
{
    (void)flux, (void)gas;
    for (size_t i = 0; i < n; i++) {
        const double log_ratio = log(r->rho[i] / l->rho[i]);
        rho[i] = log_ratio == 0 ? l->rho[i] : (r->rho[i] - l->rho[i]) / log_ratio;
        eps[i] = rho[i] * (l->e[i] + r->e[i]) / 2;
    }
}

static const struct {
    ecf_whole_batch *whole;
    ecf_means_batch *means;
    const char *gate;
    ecf_verdict verdict;
} trials[] = {
    {whole_ec_dg, NULL, "flux/entropy-condition", ECF_PASSED},
    {whole_ec_dg, NULL, "flux/kinetic-energy", ECF_PASSED},
    {whole_ec_dg, NULL, "flux/pressure-equilibrium", ECF_PASSED},
    {whole_ec_dg, NULL, "balance/local-entropy", ECF_PASSED},
    {central, NULL, "flux/pressure-equilibrium", ECF_PASSED},
    {central, NULL, "flux/entropy-condition", ECF_FAILED},
    {central, NULL, "flux/kinetic-energy", ECF_FAILED},
    {central, NULL, "balance/kinetic-energy", ECF_FAILED},
    {central, NULL, "balance/entropy-rate", ECF_FAILED},
    {central, NULL, "balance/local-entropy", ECF_FAILED},
    {lopsided, NULL, "flux/symmetry", ECF_FAILED},
    {inconsistent, NULL, "flux/consistency", ECF_FAILED},
    {NULL, careless, "flux/consistency", ECF_PASSED},
    {NULL, careless, "flux/small-jumps", ECF_FAILED},
    {NULL, careless, "flux/pressure-equilibrium", ECF_FAILED},
};

START_TEST(each_gate_tells_a_true_claim_from_a_false_one)
{
    ecf_plan plan = whole_plan();
    ecf_error error;
    assert_ok(ecf_plan_select(&plan, &trials[_i].gate, 1, &error), &error);
    ecf_check *const check = &plan.checks[0];
    assert_ok(ecf_subject_equip(&nobody, check, &error), &error);
    const ecf_flux flux = {.name = "mine", .whole = trials[_i].whole, .means = trials[_i].means};
    check->flux = &flux;
    assert_ok(check->gate->measure(check, &error), &error);
    ecf_check_release(check);
    ecf_check_judge(check);
    ck_assert_msg(check->verdict == trials[_i].verdict, "%s measured %g", check->name,
                  check->value);
    ecf_plan_free(&plan);
}
END_TEST

/* ---- The program ----------------------------------------------------------------------------- */

START_TEST(the_tables_need_no_file_and_none_is_written)
{
    const char *const folder = scratch_folder();
    const program_result run =
        run_program_in(folder, ARGS("ecflux-verify", "--only", "table,published", "--json"));
    assert_exit(run, 0);
    assert_near(number_in(parse_object(run.out), "passed"), 46, 0);
    assert_contains(run.err, "thermo/table/pr ");
    assert_exit(run_program(ARGS("rmdir", folder)), 0);
}
END_TEST

START_TEST(a_false_claim_shows_its_pair_its_identity_and_a_rerun_that_works)
{
    const char *const copy = scratch_path("it's mine.so");
    assert_exit(run_program(ARGS("cp", fixture_plugin("broken_flux_false_claim"), copy)), 0);
    const program_result run =
        run_program(ARGS("ecflux-verify", "--flux", copy, "--only", "flux/*/pr"));
    assert_exit(run, 1);
    assert_contains(run.out, "jump(w) . F = ");
    assert_contains(run.out, "left:  rho = ");
    assert_contains(run.out, "right: rho = ");
    assert_contains(run.out, "rerun: ");

    const char *const rerun = strstr(run.out, "rerun: ") + strlen("rerun: ");
    const program_result again = run_program(ARGS(
        "sh", "-c", text_of("PATH=$0; %.*s", (int)strcspn(rerun, "\n"), rerun), build_path(".")));
    assert_exit(again, 1);
    assert_contains(again.out, "FAIL: 0 passed, 1 failed");
}
END_TEST

static const struct {
    const char *option, *plugin, *only;
    int status;
    const char *says;
} plugins[] = {
    {"--flux", "test/plugins/broken_flux_nan_when_dense", "symmetry", 1, "left:  rho = "},
    {"--eos", "test/plugins/broken_gas_wrong_entropy", "gibbs", 1, "d(e - Ts) = "},
    {"--eos", "test/plugins/broken_gas_jump", "gibbs", 1, "d(e - Ts) = "},
    {"--eos", "test/plugins/broken_gas_nan_when_hot", "gibbs", 0, "undefined (NaN)"},
    {"--flux", "examples/kgp", "flux", 0, "does not claim entropy conservation"},
    {"--flux", "examples/geometric", "flux", 0, "flux/pressure-equilibrium/perfect/geometric.so"},
    {"--eos", "examples/virial", "gibbs,maxwell,entropy-condition/*/ec-dg", 0, "3 passed"},
    {"--eos", "test/plugins/vdw_properties", "maxwell,entropy-condition/*/ec-dg", 0, "2 passed"},
};

START_TEST(each_plugin_gets_its_verdict)
{
    const program_result run = run_program(ARGS("ecflux-verify", plugins[_i].option,
                                                build_path(text_of("%s.so", plugins[_i].plugin)),
                                                "--only", plugins[_i].only));
    assert_exit(run, plugins[_i].status);
    assert_contains(run.out, plugins[_i].says);
}
END_TEST

START_TEST(ec_keeps_its_order_in_a_fluid_as_cold_as_helium)
{
    const char *const helium = write_file(
        scratch_path("helium.ini"), "[fluid]\nname = helium\nmolar_mass = 0.0040026\n"
                                    "critical_temperature = 5.195\ncritical_pressure = 227600\n"
                                    "acentric_factor = -0.382\ncp_over_r = 2.5\n");
    assert_exit(
        run_program(ARGS("ecflux-verify", "--fluid", helium, "--only", "density-wave/*/ec")), 0);
}
END_TEST

START_TEST(bad_input_is_refused_before_any_check_runs)
{
    const char *const file = write_file(scratch_path("file"), "");
    const struct {
        const char *const *arguments;
        int status;
        const char *says;
    } refusals[] = {
        {ARGS("ecflux-verify", "--only", "gibbs,gibs"), 2, "no check matches 'gibs'"},
        {ARGS("ecflux-verify", "--flux", "kepe"), 2, "keep"},
        {ARGS("ecflux-verify", "--flux", fixture_plugin("broken_flux_newer")), 2, "version"},
        {ARGS("ecflux-verify", "--energy-offset", "1"), 2, "--eos"},
        {ARGS("ecflux-verify", "--eos", "pr", "--accuracy", "1e-4"), 2, "PLUGIN"},
        {ARGS("ecflux-verify", "--eos", fixture_plugin("vdw_properties"), "--accuracy", "1"), 2,
         "0.1"},
        {ARGS("ecflux-verify", "--density-range", "1,2"), 2, "--eos"},
        {ARGS("ecflux-verify", "--eos", "pr", "--temperature-range", "300,200"), 2, "LOW < HIGH"},
        {ARGS("ecflux-verify", "--eos", "pr", "--temperature-range", "300"), 2, "LOW < HIGH"},
        {ARGS("ecflux-verify", "--transport", "chong"), 2, "chung"},
        {ARGS("ecflux-verify", "--transport", "none"), 2, "needs a law"},
        {ARGS("ecflux-verify", "--mach", "0"), 2, "positive"},
        {ARGS("ECFLUX_ISA=vax", "ecflux-verify"), 2, "vax"},
        {ARGS("ecflux-verify", "--jobs", "0"), 2, "jobs"},
        {ARGS("ecflux-verify", "--out", text_of("%s/below", file)), 3, file},
    };
    for (size_t i = 0; i < ECF_COUNT(refusals); i++) {
        const program_result run = run_program(refusals[i].arguments);
        assert_exit(run, refusals[i].status);
        assert_contains(run.err, refusals[i].says);
        ck_assert_str_eq(run.out, "");
    }
}
END_TEST

static const char *const writers[] = {
    "--only thermo/table --out out",
    "converge density-wave --order 2 --out out",
    "compare density-wave --flux keep --steps 2 --out out",
    "report --only pole --out out",
    "order errors.csv --out out",
    "--list > list.txt",
};

START_TEST(a_file_past_its_size_limit_gives_status_3_and_leaves_no_part)
{
    const char *const folder = scratch_folder();
    write_file(text_of("%s/errors.csv", folder), "cells,error\n8,16\n16,4\n32,1\n");
    const char *const script = text_of("ulimit -f 2; \"$0\" %s", writers[_i]);
    assert_exit(run_program_in(folder, ARGS("sh", "-c", script, build_path("ecflux-verify"))), 3);
    ck_assert_str_eq(run_program(ARGS("find", folder, "-name", "*.part*")).out, "");
}
END_TEST

START_TEST(a_listing_has_limits_and_no_verdict)
{
    const program_result run = run_program(ARGS("ecflux-verify", "--list", "--json"));
    assert_exit(run, 0);
    const json_t *const listing = parse_object(run.out);
    ck_assert_ptr_null(json_object_get(listing, "verdict"));
    assert_near(number_in(json_array_get(json_object_get(listing, "checks"), 0), "limit"), 1e-12,
                0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("gates", &tests);
    tcase_add_test(tests, no_name_is_the_start_of_another_so_a_rerun_is_alone);
    tcase_add_test(tests, the_list_has_every_gate_with_its_quantity_limit_and_reason);
    tcase_add_loop_test(tests, no_released_name_is_lost, 0, 2);
    tcase_add_test(tests, with_a_gas_given_no_check_runs_on_another);
    tcase_add_loop_test(tests, each_gate_tells_a_true_claim_from_a_false_one, 0, ECF_COUNT(trials));
    tcase_add_test(tests, the_tables_need_no_file_and_none_is_written);
    tcase_add_test(tests, a_false_claim_shows_its_pair_its_identity_and_a_rerun_that_works);
    tcase_add_loop_test(tests, each_plugin_gets_its_verdict, 0, ECF_COUNT(plugins));
    tcase_add_test(tests, ec_keeps_its_order_in_a_fluid_as_cold_as_helium);
    tcase_add_test(tests, bad_input_is_refused_before_any_check_runs);
    tcase_add_loop_test(tests, a_file_past_its_size_limit_gives_status_3_and_leaves_no_part, 0,
                        ECF_COUNT(writers));
    tcase_add_test(tests, a_listing_has_limits_and_no_verdict);
    return suite;
}
