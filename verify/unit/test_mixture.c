/* States under the dome: mixtures in equilibrium, and the loops of reference equations. */
#include "flux/one_pair.h"
#include "thermo/mixture.h"
#include "thermo/reference/loops.h"
#include "thermo/saturation.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

static ecf_gas *gas_named(const char *fluid, const char *eos)
{
    return gas_of(ecf_fluid_find(fluid), eos);
}

/* Table 8 of the release on IAPWS-95, to its nine digits: liquid, then vapour. */
static const struct {
    double T, p, rho[2], h[2], s[2];
} steam[] = {
    {275,
     698.451167,
     {999.887406, 0.00550664919},
     {7759.72202, 2504289.95},
     {28.3094670, 9106.60121}},
    {450, 932203.564, {890.341250, 4.81200360}, {749161.585, 2774410.78}, {2108.65845, 6609.21221}},
    {625, 16908269.3, {567.090385, 118.290280}, {1686269.76, 2550716.25}, {3801.94683, 5185.06121}},
};

static double mixed(const double phases[2], double x)
{
    return phases[0] + x * (phases[1] - phases[0]);
}

START_TEST(wet_steam_is_that_of_the_tables)
{
    ecf_gas *const gas = gas_named("water", "reference");
    const double T = steam[_i].T, p = steam[_i].p, fractions[] = {0.02, 0.5, 0.98};
    for (size_t i = 0; i < ECF_COUNT(fractions); i++) {
        const double x = fractions[i];
        const double volume = mixed((double[]){1 / steam[_i].rho[0], 1 / steam[_i].rho[1]}, x);
        const double e = mixed(steam[_i].h, x) - p * volume, s = mixed(steam[_i].s, x);
        ecf_mixture found[3];
        ck_assert(ecf_gas_mixture(gas, 1 / volume, e, &found[0]));
        ck_assert(ecf_gas_mixture_from_entropy(gas, 1 / volume, s, &found[1]));
        ck_assert(ecf_gas_mixture_from_temperature(gas, 1 / volume, T, &found[2]));
        for (const ecf_mixture *m = found; m < found + 3; m++) {
            assert_near(m->T / T, 1, 1e-8);
            assert_near(m->p / p, 1, 1e-7);
            assert_near(m->vapour_fraction, x, 1e-7);
            assert_near(m->vapour_density / steam[_i].rho[1], 1, 1e-7);
            assert_near(m->e, e, 0.05);
            assert_near(m->s, s, 1e-4);
            assert_near(m->g, steam[_i].h[0] - T * steam[_i].s[0], 0.05);
            assert_near(m->c / state_of(gas, ECF_RHO_T, steam[_i].rho[0], T).c, 1, 1e-6);
        }
    }
    ecf_gas_free(gas);
}
END_TEST

static ecf_gas *numbered_gas(int number)
{
    static const char *const gases[][2] = {{"N2", "vdw"},        {"H2O", "pr"},
                                           {"N2", "reference"},  {"CO2", "reference"},
                                           {"H2O", "reference"}, {"H2", "reference"}};
    if (number < (int)ECF_COUNT(gases))
        return gas_named(gases[number][0], gases[number][1]);
    return gas_named("N2", fixture_plugin("vdw_properties"));
}

/* From a tenth below the triple point to within 1e-4 of the critical one, and from a trace of
 * either phase. T ds = de at constant ρ ties the two inversions together. */
START_TEST(every_mixture_is_found_from_its_energy_and_its_entropy)
{
    ecf_gas *const gas = numbered_gas(_i);
    const double Tc = gas->critical_temperature;
    const double coldest = gas->reference ? 0.9 * gas->fit_min_temperature : 0.2 * Tc;
    for (int i = 0; i < 45; i++) {
        const double T = i == 0   ? coldest
                         : i < 10 ? Tc * (1 - pow(10, random_between(-4, -1)))
                                  : random_between(coldest, Tc);
        const double trace = pow(10, random_between(-6, 0)), x = i % 2 ? trace : 1 - trace;
        ecf_saturation dome;
        ck_assert(ecf_gas_saturation(gas, T, &dome));
        const double rho = 1 / (x / dome.vapour_density + (1 - x) / dome.liquid_density);
        ecf_mixture given, by_e, by_s;
        ck_assert(ecf_gas_mixture_from_temperature(gas, rho, T, &given));
        ck_assert_msg(ecf_gas_mixture(gas, rho, given.e, &by_e) &&
                          ecf_gas_mixture_from_entropy(gas, rho, given.s, &by_s),
                      "no mixture at %.9g K and x = %g", T, x);
        assert_near(by_e.T / T, 1, 1e-10);
        assert_near(by_s.T / T, 1, 1e-10);

        const double cooling = 1e-7 * T * given.cv;
        ck_assert(ecf_gas_mixture(gas, rho, given.e - cooling, &by_e));
        assert_near((T - by_e.T) / (1e-7 * T), 1, 1e-2);
        assert_near(T * (given.s - by_e.s) / cooling, 1, 1e-3);
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_stable_phase_is_no_mixture)
{
    ecf_gas *const gas = numbered_gas(_i);
    ecf_mixture mixture;
    for (int i = 0; i < 40; i++) {
        const ecf_state state =
            state_of(gas, ECF_P_T, gas->critical_pressure * pow(10, random_between(-4, 1)),
                     gas->critical_temperature * random_between(0.75, 1.5));
        ck_assert(!ecf_gas_mixture(gas, state.rho, state.e, &mixture));
        ck_assert(!ecf_gas_mixture_from_entropy(gas, state.rho, state.s, &mixture));
    }
    const double wild[] = {NAN, INFINITY, -1e300, -1e9, 1e300};
    for (size_t i = 0; i < ECF_COUNT(wild); i++) {
        ck_assert(!ecf_gas_mixture(gas, gas->critical_density, wild[i], &mixture));
        ck_assert(!ecf_gas_mixture(gas, wild[i], 1e5, &mixture));
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_gas_without_a_dome_has_no_mixture)
{
    ecf_gas *const gas = gas_named("N2", _i ? fixture_plugin("stiffened") : "perfect");
    ecf_mixture mixture;
    for (int i = 0; i < 40; i++) {
        const ecf_point at = ecf_gas_point(gas, pow(10, random_between(-6, 3.2)),
                                           gas->critical_temperature * random_between(0.1, 1));
        ck_assert(!ecf_gas_mixture(gas, at.rho, at.e, &mixture));
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_table_of_spinodals_hides_no_loop)
{
    ecf_gas *const gas = gas_of(ecf_fluid_at((size_t)_i), "reference");
    int in_loops = 0;
    for (int i = 0; i < 1500; i++) {
        const ecf_point at =
            ecf_gas_point(gas, gas->critical_density * random_between(0, 3.5),
                          random_between(gas->fit_min_temperature, gas->critical_temperature));
        if (!(at.dp_drho > 0 && at.cv > 0))
            continue;
        const bool in_loop = ecf_point_is_in_loop(gas, &at);
        ck_assert(ecf_gas_is_in_loop(gas, at.rho, at.T) == in_loop);
        in_loops += in_loop;
    }
    ck_assert_int_gt(in_loops, 0);
    ecf_gas_free(gas);
}
END_TEST

/* One node of 40 is the given one, in a supercritical gas. */
static ecf_status one_odd_node(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    *node = fabs(x[0] - 0.525) < 0.01 ? *(const ecf_node *)context : (ecf_node){300, {0}, 200};
    return ECF_OK;
}

/* At 102.2 K nitrogen's dome spans 37 to 675 kg/m³. */
static const struct {
    double rho;
    bool in_loop;
} odd_nodes[] = {{129.4, true}, {50, false}, {640, false}, {700, false}};

START_TEST(a_node_in_a_loop_fails_and_a_metastable_one_does_not)
{
    ecf_gas *const gas = gas_named("N2", "reference");
    ecf_node odd = {odd_nodes[_i].rho, {0}, 102.2};
    const ecf_point looks = ecf_gas_point(gas, odd.rho, odd.T);
    ck_assert(looks.dp_drho > 0 && looks.cv > 0);

    ecf_error error;
    ecf_flux *flux;
    assert_ok(ecf_flux_create(&(ecf_flux_spec){0}, &flux, &error), &error);
    const ecf_solver_spec spec = {.gas = gas,
                                  .flux = flux,
                                  .grid = {.dims = 1, .cells = {40}, .length = {1}},
                                  .threads = 1,
                                  .initial = one_odd_node,
                                  .context = &odd};
    ecf_solver *solver = NULL;
    ecf_status status = ecf_solver_create(&spec, &solver, &error);
    if (status == ECF_OK)
        status = ecf_solver_advance(solver, &(ecf_advance_spec){.dt = 1e-12, .steps = 1}, &error);
    ck_assert_int_eq(status != ECF_OK, odd_nodes[_i].in_loop);
    if (status != ECF_OK)
        assert_contains(error.message, "in a loop");

    /* That was the check of the initial state. A step goes through the rows. */
    ecf_isa isa;
    assert_ok(ecf_isa_choose(&isa, &error), &error);
    static const ecf_one_pair *const kernels[] = {ECF_SIMD_COPIES(ecf_one_pair_kernel)};
    const ecf_pair_flux pair = kernels[isa]->evaluate(flux, gas, &(ecf_node){300, {0}, 200}, &odd);
    ck_assert_int_eq(isnan(pair.momentum[0]) != 0, odd_nodes[_i].in_loop);
    ecf_solver_free(solver);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("mixture", &tests);
    tcase_add_loop_test(tests, wet_steam_is_that_of_the_tables, 0, ECF_COUNT(steam));
    tcase_add_loop_test(tests, every_mixture_is_found_from_its_energy_and_its_entropy, 0, 7);
    tcase_add_loop_test(tests, a_stable_phase_is_no_mixture, 0, 7);
    tcase_add_loop_test(tests, a_gas_without_a_dome_has_no_mixture, 0, 2);
    tcase_add_loop_test(tests, the_table_of_spinodals_hides_no_loop, 0, 6);
    tcase_add_loop_test(tests, a_node_in_a_loop_fails_and_a_metastable_one_does_not, 0,
                        ECF_COUNT(odd_nodes));
    return suite;
}
