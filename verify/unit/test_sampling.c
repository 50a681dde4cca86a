/* The pointwise gates on what users bring: no corner is missed, and nothing right is failed. */
#include "flux/plugin_flux.h"
#include "thermo/custom.h"
#include "verify/gates/groups.h"
#include "verify/gates/instruments/region.h"
#include "verify/runner/plan.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>

/* The first check that matches, with these in the place of its own gas or flux if not NULL. */
static ecf_check run_check(const char *pattern, const ecf_gas *gas, const ecf_flux *flux,
                           ecf_declared declared)
{
    const ecf_subject nobody = {0};
    ecf_plan plan;
    ecf_error error;
    assert_ok(ecf_plan_create(ecf_gate_groups, &nobody, &plan, &error), &error);
    assert_ok(ecf_plan_select(&plan, &pattern, 1, &error), &error);
    ecf_check check = plan.checks[0];
    static ecf_gate gate; /* which outlives the plan */
    gate = *check.gate;
    check.gate = &gate;
    ecf_plan_free(&plan);
    assert_ok(ecf_subject_equip(&nobody, &check, &error), &error);
    check.gas = gas ? gas : check.gas;
    check.flux = flux ? flux : check.flux;
    check.users_gas = gas != NULL;
    check.differenced = check.gas->differenced;
    check.declared = declared;
    const ecf_status status = check.gate->measure(&check, &error);
    ecf_check_release(&check);
    ecf_check_judge(&check);
    if (status != ECF_OK) {
        check.verdict = ECF_FAILED;
        ecf_check_explain(&check, "%s", error.message);
    }
    return check;
}

static const ecf_declared nothing = {0};

#define assert_verdict(check, expected)                                                            \
    ck_assert_msg((check).verdict == (expected), "%s measured %g: %s", (check).name,               \
                  (check).value, (check).detail)

static ecf_gas *custom_gas(ecf_custom_gas custom)
{
    ecf_gas *gas;
    ecf_error error;
    custom.name = "mine";
    assert_ok(ecf_custom_gas_create(&custom, ecf_fluid_find("nitrogen"), 0, &gas, &error), &error);
    return gas;
}

static ecf_flux *custom_flux(ecf_means_fn *means)
{
    ecf_flux *flux;
    ecf_error error;
    assert_ok(ecf_custom_flux_create(&(ecf_custom_flux){"mine", .means = means}, &flux, &error),
              &error);
    return flux;
}

/* ---- A fault of 1e-6 in one corner ----------------------------------------------------------- */

/* Of Peng-Robinson nitrogen, in kg/m³ and K. */
typedef struct {
    double rho[2], T[2];
} corner;

static const corner corners[] = {
    {{0, 0.05}, {0, 66}},         /* dilute and cold */
    {{0, 0.05}, {2400, 1e9}},     /* dilute and hot */
    {{1050, 1e9}, {0, 66}},       /* dense and cold */
    {{1050, 1e9}, {2400, 1e9}},   /* dense and hot */
    {{0.5, 3}, {250, 350}},       /* room conditions */
    {{10, 150}, {95, 120}},       /* vapour near saturation */
    {{500, 850}, {95, 120}},      /* liquid near saturation */
    {{220, 420}, {126.192, 140}}, /* just above the critical point */
};

/* A plug-in's functions take no context, and each test has a process of its own. */
static struct {
    const ecf_gas *right;
    corner where;
    int what;
    double size;
} fault;

static double factor_at(double rho, double T, int what)
{
    const corner *const at = &fault.where;
    const bool inside = rho > at->rho[0] && rho < at->rho[1] && T > at->T[0] && T < at->T[1];
    return inside && what == fault.what ? 1 + fault.size : 1;
}

static void take_covolume(ecf_plugin_fluid *fluid)
{
    fluid->max_density = fault.right->max_density;
}

static void faulty_helmholtz(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                             const double *T, const ecf_plugin_derivatives *out)
{
    (void)fluid;
    double *const results[] = {out->a,         out->a_rho,   out->a_T,
                               out->a_rho_rho, out->a_rho_T, out->a_T_T};
    for (size_t i = 0; i < n; i++) {
        const ecf_point x = ecf_gas_point(fault.right, rho[i], T[i]);
        const double v2 = 1 / (x.rho * x.rho);
        const double right[] = {
            x.e - x.T * x.s, x.p * v2,   -x.s, (x.dp_drho - 2 * x.p / x.rho) * v2,
            x.dp_dT * v2,    -x.cv / x.T};
        for (int k = 0; k < 6; k++)
            results[k][i] = right[k] * factor_at(rho[i], T[i], k);
    }
}

START_TEST(a_gas_that_is_off_in_one_corner_fails)
{
    fault.right = gas_of(NULL, "pr");
    fault.where = corners[_i];
    fault.size = 1e-6;
    ecf_gas *const gas =
        custom_gas((ecf_custom_gas){.helmholtz = faulty_helmholtz, .set_fluid = take_covolume});
    for (fault.what = _i % 3; fault.what < 6; fault.what += 3) {
        const ecf_check check =
            run_check(fault.what < 3 ? "thermo/gibbs" : "thermo/maxwell", gas, NULL, nothing);
        assert_verdict(check, ECF_FAILED);
        ck_assert(check.value < 1e-5);
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_same_gas_passes_without_the_fault_or_in_a_range_without_it)
{
    fault.right = gas_of(NULL, "pr");
    ecf_gas *const gas =
        custom_gas((ecf_custom_gas){.helmholtz = faulty_helmholtz, .set_fluid = take_covolume});
    ecf_check check = run_check("thermo/maxwell", gas, NULL, nothing);
    assert_verdict(check, ECF_PASSED);

    fault.where = (corner){{0, 1e9}, {1000, 1e9}};
    fault.size = 0.1;
    check = run_check("thermo/gibbs", gas, NULL, (ecf_declared){.rho = {1, 900}, .T = {80, 999}});
    assert_verdict(check, ECF_PASSED);
    assert_contains(check.covered, "1 to 900 kg/m3 and 80 to 999 K, less the two-phase dome");
    ecf_gas_free(gas);
}
END_TEST

/* A sign that makes a corner unstable must not hide it from the gates. */
START_TEST(a_fault_that_makes_its_corner_unstable_fails)
{
    fault.right = gas_of(NULL, "pr");
    fault.where = corners[1];
    fault.what = 5;
    fault.size = -2;
    ecf_gas *const gas =
        custom_gas((ecf_custom_gas){.helmholtz = faulty_helmholtz, .set_fluid = take_covolume});
    const ecf_check check = run_check("thermo/maxwell", gas, NULL, nothing);
    assert_verdict(check, ECF_FAILED);
    assert_contains(check.covered, "unstable");
    ecf_gas_free(gas);
}
END_TEST

/* ec-dg, which meets every identity. */
static void right_means(const ecf_plugin_pairs *pairs, double *rho, double *eps)
{
    const ecf_plugin_nodes *const l = &pairs->left, *const r = &pairs->right;
    ecf_ec_dg_general(NULL, pairs->gas, pairs->n,
                      &(ecf_nodes){l->rho, {l->u, l->v, l->w}, l->T, l->p, l->e, l->s},
                      &(ecf_nodes){r->rho, {r->u, r->v, r->w}, r->T, r->p, r->e, r->s}, rho, eps);
}

static void off_in_a_corner(const ecf_plugin_pairs *pairs, double *rho, double *eps)
{
    right_means(pairs, rho, eps);
    for (size_t i = 0; i < pairs->n; i++)
        eps[i] *= factor_at(pairs->left.rho[i], pairs->left.T[i], 0);
}

static void off_when_fast(const ecf_plugin_pairs *pairs, double *rho, double *eps)
{
    const ecf_plugin_nodes *const l = &pairs->left;
    const double *const velocity[] = {l->u, l->v, l->w};
    right_means(pairs, rho, eps);
    for (size_t i = 0; i < pairs->n; i++) {
        const ecf_point at = ecf_gas_point(pairs->gas, l->rho[i], l->T[i]);
        const double mach = velocity[fault.what / 2][i] / ecf_point_sound_speed(&at);
        eps[i] *= (fault.what % 2 ? -mach : mach) > 9.9 ? 1 + 1e-6 : 1;
    }
}

static void off_at_a_steep_jump(const ecf_plugin_pairs *pairs, double *rho, double *eps)
{
    right_means(pairs, rho, eps);
    for (size_t i = 0; i < pairs->n; i++)
        eps[i] *= fabs(log10(pairs->left.rho[i] / pairs->right.rho[i])) > 2.99 ? 1 + fault.size : 1;
}

START_TEST(a_flux_that_is_off_in_one_corner_fails)
{
    fault.where = corners[_i];
    fault.size = 1e-6;
    ecf_flux *const flux = custom_flux(off_in_a_corner);
    const ecf_check check = run_check("flux/consistency/pr", NULL, flux, nothing);
    assert_verdict(check, ECF_FAILED);
    ck_assert(check.value < 1e-5);
    ecf_flux_free(flux);
}
END_TEST

START_TEST(a_flux_that_is_off_at_mach_10_in_one_direction_fails)
{
    fault.what = _i;
    ecf_flux *const flux = custom_flux(off_when_fast);
    ecf_check check = run_check("flux/consistency/pr", NULL, flux, nothing);
    assert_verdict(check, ECF_FAILED);
    check = run_check("flux/consistency/pr", NULL, flux, (ecf_declared){.mach = 9});
    assert_verdict(check, ECF_PASSED);
    assert_contains(check.covered, "up to Mach 9,");
    ecf_flux_free(flux);
}
END_TEST

START_TEST(a_flux_that_is_off_at_a_density_ratio_of_1000_fails)
{
    fault.size = _i ? 1e-6 : 0;
    ecf_flux *const flux = custom_flux(off_at_a_steep_jump);
    const ecf_check check = run_check("flux/entropy-condition/pr", NULL, flux, nothing);
    assert_verdict(check, _i ? ECF_FAILED : ECF_PASSED);
    ecf_flux_free(flux);
}
END_TEST

/* ---- The region ------------------------------------------------------------------------------ */

/* Van der Waals with a loop under its dome that rises as a phase does. */
static void looped(const ecf_plugin_fluid *fluid, size_t n, const double *rho, const double *T,
                   double *p, double *e, double *s)
{
    for (size_t i = 0; i < n; i++) {
        const ecf_point x = ecf_gas_point(fault.right, rho[i], T[i]);
        const double z = (3 * rho[i] / fluid->max_density - 1) / 0.2;
        const double cold = fmax(0.9 - T[i] / fluid->critical_temperature, 0);
        const double bump = -1e6 * exp(-z * z) * cold * cold * cold; /* a = cold × bump */
        p[i] = x.p - rho[i] * rho[i] * cold * bump * 30 * z / fluid->max_density;
        s[i] = x.s + 4 * bump / fluid->critical_temperature;
        e[i] = x.e + cold * bump + T[i] * (s[i] - x.s);
    }
}

START_TEST(no_sampled_state_lies_under_the_dome)
{
    fault.right = gas_of(NULL, "vdw");
    ecf_gas *const gas =
        custom_gas((ecf_custom_gas){.properties = looped, .set_fluid = take_covolume});
    const ecf_point on_loop = ecf_gas_point(gas, 1.06 * gas->max_density / 3, 70);
    ck_assert(ecf_point_is_locally_stable(&on_loop));

    /* Lekner's closed form of the van der Waals dome, from near Tc down to 0.5 Tc. */
    ecf_check check = {0};
    ecf_region *region;
    ecf_error error;
    assert_ok(ecf_region_create(&check, gas, &region, &error), &error);
    size_t under = 0, vapours = 0, liquids = 0;
    for (int k = 1; k <= 23; k++) {
        const double y = 0.1 * k, f = (y * cosh(y) - sinh(y)) / (sinh(y) * cosh(y) - y);
        const double g = 1 + 2 * f * cosh(y) + f * f,
                     T = 126.192 * 6.75 * f * (cosh(y) + f) / (g * g);
        const double vapour = gas->max_density * f * (exp(-y) + f) / g;
        const double liquid = gas->max_density * f * (exp(y) + f) / g;
        for (const ecf_point *at = region->sample; at < region->sample + ECF_SAMPLE_STATES; at++) {
            under += at->T <= T && at->rho > vapour && at->rho < liquid;
            vapours += k == 1 && at->T <= T && at->rho <= vapour;
            liquids += k == 1 && at->T <= T && at->rho >= liquid;
        }
    }
    ck_assert_uint_eq(under, 0);
    ck_assert(vapours > 400 && liquids > 400);
    ecf_check_release(&check);
    ecf_gas_free(gas);
}
END_TEST

/* An ideal gas that is NaN outside the fault's corner. Its p hides a term that cancels. */
static void confined(const ecf_plugin_fluid *fluid, size_t n, const double *rho, const double *T,
                     double *p, double *e, double *s)
{
    const double R = fluid->gas_constant;
    const corner *const at = &fault.where;
    for (size_t i = 0; i < n; i++) {
        if (rho[i] < at->rho[0] || rho[i] > at->rho[1] || T[i] < at->T[0] || T[i] > at->T[1])
            continue;
        const double hidden = fault.size * R * sin(T[i]);
        p[i] = rho[i] * R * T[i];
        e[i] = 2.5 * R * T[i];
        s[i] = (R * (2.5 * log(T[i]) - log(rho[i])) + hidden) - hidden;
    }
}

START_TEST(a_gas_defined_almost_nowhere_passes_only_in_a_range_that_is_set)
{
    fault.where = (corner){{240, 260}, {170, 180}};
    ecf_gas *const gas = custom_gas((ecf_custom_gas){.properties = confined});
    const char *const gates[] = {"thermo/gibbs", "thermo/round-trip", "entropy-condition/*/ec-dg"};
    ecf_check check = run_check(gates[_i], gas, NULL, nothing);
    assert_verdict(check, ECF_FAILED);
    assert_contains(check.detail, "--density-range");
    check = run_check(gates[_i], gas, NULL, (ecf_declared){.rho = {230, 270}, .T = {170, 180}});
    assert_verdict(check, ECF_PASSED);
    assert_contains(check.covered, "undefined (NaN)");
    ecf_gas_free(gas);
}
END_TEST

START_TEST(hidden_terms_count_as_round_off_up_to_a_bound)
{
    fault.where = (corner){{0, 1e9}, {0, 1e9}};
    fault.size = _i ? 1e9 : 1e4;
    ecf_gas *const gas = custom_gas((ecf_custom_gas){.properties = confined});
    const ecf_check check = run_check("entropy-condition/*/ec-dg", gas, NULL, nothing);
    assert_verdict(check, _i ? ECF_FAILED : ECF_PASSED);
    ecf_gas_free(gas);
}
END_TEST

static void right_properties(const ecf_plugin_fluid *fluid, size_t n, const double *rho,
                             const double *T, double *p, double *e, double *s)
{
    (void)fluid;
    for (size_t i = 0; i < n; i++) {
        const ecf_point x = ecf_gas_point(fault.right, rho[i], T[i]);
        p[i] = x.p;
        e[i] = x.e;
        s[i] = x.s;
    }
}

START_TEST(a_gas_need_not_declare_its_covolume)
{
    fault.right = gas_of(NULL, "vdw");
    ecf_gas *const gas = custom_gas((ecf_custom_gas){.properties = right_properties});
    const ecf_check check = run_check("thermo/maxwell", gas, NULL, nothing);
    assert_verdict(check, ECF_PASSED);
    const double densest = strtod(strstr(check.covered, " to ") + strlen(" to "), NULL);
    assert_near(densest / fault.right->max_density, 0.93, 0.03);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_stiffened_gas_passes_where_its_pressure_is_positive)
{
    const char *const gates[] = {"thermo/gibbs", "thermo/maxwell", "thermo/round-trip",
                                 "small-jumps/*/ec-dg", "entropy-condition/*/ec-dg"};
    ecf_gas *const gas = gas_of(NULL, build_path("test/plugins/stiffened.so"));
    const ecf_check check = run_check(gates[_i], gas, NULL, nothing);
    assert_verdict(check, ECF_PASSED);
    assert_contains(check.covered, "p <= 0");
    ecf_gas_free(gas);
}
END_TEST

/* ---- Tables ---------------------------------------------------------------------------------- */

START_TEST(the_tabulated_example_is_as_accurate_as_it_says)
{
    ecf_gas *const table = gas_of(NULL, example_plugin("tabulated"));
    ecf_gas *const exact = gas_of(NULL, example_plugin("virial"));
    double worst = 0;
    for (int i = 0; i < 20000; i++) {
        const double rho = random_between(5.1, 995), T = 81 * pow(7.8, random_between(0, 1));
        const ecf_point a = ecf_gas_point(table, rho, T), b = ecf_gas_point(exact, rho, T);
        worst = ecf_worst(worst, fabs(a.p - b.p) / fmax(fabs(b.p), rho * 296.8 * T));
        worst = ecf_worst(worst, fabs(a.e - b.e) / fmax(fabs(b.e), b.cv * T));
        worst = ecf_worst(worst, fabs(a.s - b.s) / fmax(fabs(b.s), b.cv));
    }
    assert_near(worst, 1.5e-4, 0.5e-4);
    ecf_gas_free(table);
    ecf_gas_free(exact);
}
END_TEST

START_TEST(a_table_passes_at_its_accuracy_and_the_verdict_says_what_that_allows)
{
    const char *const folder = scratch_folder();
    const program_result run = run_program(
        ARGS("ecflux-verify", "--eos", example_plugin("tabulated"), "--accuracy", "2e-4", "--only",
             "gibbs,ripple,entropy-condition/*/ec-dg", "--out", folder));
    assert_exit(run, 0);
    const char *const texts[] = {run.out, read_file(text_of("%s/verify.json", folder), NULL),
                                 read_file(text_of("%s/index.html", folder), NULL)};
    for (size_t i = 0; i < ECF_COUNT(texts); i++) {
        assert_contains(texts[i], "declared accurate to 0.0002, and is consistent to ");
        assert_contains(texts[i], "entropy drift of about ");
        assert_contains(texts[i], "(tabulated.so) tried: 5");
        assert_contains(texts[i], "where the gas is undefined (NaN)");
    }
}
END_TEST

START_TEST(a_table_fails_at_a_hundred_times_better_or_with_none_declared)
{
    ecf_gas *const table = gas_of(NULL, example_plugin("tabulated"));
    const ecf_check check = run_check(_i % 2 ? "thermo/ripple" : "thermo/gibbs", table, NULL,
                                      (ecf_declared){.accuracy = _i < 2 ? 2e-6 : 0});
    assert_verdict(check, ECF_FAILED);
    ck_assert(check.value < 2e-4);
    ecf_gas_free(table);
}
END_TEST

/* s is off by εR ln T, so the path from 0.5 to 20 Tc makes the entropy εR ln 40. */
static void leaky(const ecf_plugin_fluid *fluid, size_t n, const double *rho, const double *T,
                  double *p, double *e, double *s)
{
    const double R = fluid->gas_constant;
    for (size_t i = 0; i < n; i++) {
        p[i] = rho[i] * R * T[i];
        e[i] = 2.5 * R * T[i];
        s[i] = R * (1000 + (2.5 + 0.01) * log(T[i] / 400) - log(rho[i]));
    }
}

START_TEST(the_drift_reported_is_the_entropy_that_the_gas_makes)
{
    ecf_gas *const gas = custom_gas((ecf_custom_gas){.properties = leaky});
    const ecf_check check = run_check("thermo/gibbs", gas, NULL, (ecf_declared){.accuracy = 1e-4});
    assert_contains(check.covered, text_of("drift of about %.2g ", 0.01 * log(40) / 1000));
    ecf_gas_free(gas);
}
END_TEST

/* ---- Entropy in a perfect gas ---------------------------------------------------------------- */

static const struct {
    const char *plugin;
    int status;
} perfect_gas_fluxes[] = {
    {"examples/chandrashekar", 0},
    {"test/plugins/ismail_roe", 0},
    {"test/plugins/chandrashekar_short", 1},
    {"test/plugins/ismail_roe_short", 1},
};

START_TEST(a_series_kept_to_1e_2_fails_the_entropy_condition_alone)
{
    const char *const flux = build_path(text_of("%s.so", perfect_gas_fluxes[_i].plugin));
    const program_result run =
        run_program(ARGS("ecflux-verify", "--eos", "perfect", "--flux", flux, "--only", "flux"));
    assert_exit(run, perfect_gas_fluxes[_i].status);
    assert_contains(run.out, "flux/entropy-condition/nitrogen+perfect/");
    if (run.status != 0) {
        assert_contains(run.out, " 1 failed");
        assert_contains(run.out, "jump(w) . F = ");
    }
}
END_TEST

START_TEST(no_gate_moves_the_energy_of_a_perfect_gas)
{
    ecf_subject subject = {.flux = {.name = example_plugin("chandrashekar")}, .has_flux = true};
    subject.gas.eos = _i ? "perfect" : NULL;
    subject.has_gas = _i;
    ecf_plan plan;
    ecf_error error;
    assert_ok(ecf_subject_inspect(&subject, &error), &error);
    assert_ok(ecf_plan_create(ecf_gate_groups, &subject, &plan, &error), &error);
    assert_ok(
        ecf_plan_select(&plan, (const char *[]){"drift", "flux/entropy-condition"}, 2, &error),
        &error);
    for (ecf_check *check = plan.checks; check < plan.checks + plan.count; check++) {
        assert_ok(ecf_subject_equip(&subject, check, &error), &error);
        ck_assert_str_eq(check->gas->eos, "perfect");
        assert_near(check->gas->energy_offset, 0, 0);
        ecf_check_release(check);
    }
    ecf_plan_free(&plan);
}
END_TEST

START_TEST(a_flux_with_a_fixed_gamma_is_told_of_the_perfect_gas)
{
    const program_result run =
        run_program(ARGS("ecflux-verify", "--flux", build_path("test/plugins/ismail_roe.so"),
                         "--only", "consistency"));
    assert_exit(run, 1);
    assert_contains(run.out, "add --eos perfect");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("sampling", &tests);
    tcase_add_loop_test(tests, a_gas_that_is_off_in_one_corner_fails, 0, ECF_COUNT(corners));
    tcase_add_test(tests, the_same_gas_passes_without_the_fault_or_in_a_range_without_it);
    tcase_add_test(tests, a_fault_that_makes_its_corner_unstable_fails);
    tcase_add_loop_test(tests, a_flux_that_is_off_in_one_corner_fails, 0, ECF_COUNT(corners));
    tcase_add_loop_test(tests, a_flux_that_is_off_at_mach_10_in_one_direction_fails, 0, 6);
    tcase_add_loop_test(tests, a_flux_that_is_off_at_a_density_ratio_of_1000_fails, 0, 2);
    tcase_add_test(tests, no_sampled_state_lies_under_the_dome);
    tcase_add_loop_test(tests, a_gas_defined_almost_nowhere_passes_only_in_a_range_that_is_set, 0,
                        3);
    tcase_add_loop_test(tests, hidden_terms_count_as_round_off_up_to_a_bound, 0, 2);
    tcase_add_test(tests, a_gas_need_not_declare_its_covolume);
    tcase_add_loop_test(tests, a_stiffened_gas_passes_where_its_pressure_is_positive, 0, 5);
    tcase_add_test(tests, the_tabulated_example_is_as_accurate_as_it_says);
    tcase_add_test(tests, a_table_passes_at_its_accuracy_and_the_verdict_says_what_that_allows);
    tcase_add_loop_test(tests, a_table_fails_at_a_hundred_times_better_or_with_none_declared, 0, 4);
    tcase_add_test(tests, the_drift_reported_is_the_entropy_that_the_gas_makes);
    tcase_add_loop_test(tests, a_series_kept_to_1e_2_fails_the_entropy_condition_alone, 0,
                        ECF_COUNT(perfect_gas_fluxes));
    tcase_add_loop_test(tests, no_gate_moves_the_energy_of_a_perfect_gas, 0, 2);
    tcase_add_test(tests, a_flux_with_a_fixed_gamma_is_told_of_the_perfect_gas);
    return suite;
}
