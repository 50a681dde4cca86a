/* Reference equations: CoolProp's files, the roots, and runs that carry the equation. */
#include "thermo/fluid_file.h"
#include "thermo/saturation.h"
#include "verify/unit/gases.h"
#include "verify/unit/runs.h"
#include "verify/unit/suite.h"

#include <stdio.h>
#include <string.h>

#define SAMPLE "verify/unit/data/every-term.json"

static ecf_gas *gas_from(const char *fluid, const char *eos)
{
    ecf_gas *gas;
    ecf_error error;
    assert_ok(ecf_gas_create(&(ecf_gas_spec){.fluid = fluid, .eos = eos}, &gas, &error), &error);
    return gas;
}

/* The values in the next two tests are 60-digit derivatives of the terms as CoolProp defines them.
 */
START_TEST(every_type_of_term_is_read)
{
    ecf_gas *const gas = gas_from(SAMPLE, NULL);
    ck_assert_str_eq(gas->eos, "reference");
    const ecf_state state = state_of(gas, ECF_RHO_T, 520, 380);
    assert_near(state.p / 31710681.870959185, 1, 1e-14);
    assert_near(state.e / 295630.2748466327, 1, 1e-14);
    assert_near(state.s / 1239.2715051455739, 1, 1e-14);
    assert_near(state.cv / 1087.1488219965893, 1, 1e-14);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_cubic_takes_the_critical_point_and_the_ideal_gas)
{
    ecf_gas *const ideal = gas_from(SAMPLE, "ideal"), *const pr = gas_from(SAMPLE, "pr");
    const ecf_state thin = state_of(ideal, ECF_P_T, 1e5, 380);
    assert_near(thin.h / 451970.3885308821, 1, 1e-14);
    assert_near(thin.s / 2602.7911432415262, 1, 1e-14);
    assert_near(thin.cp / 1254.290121559394, 1, 1e-14);

    ecf_fluid fluid = hexane();
    fluid.molar_mass = 0.04;
    fluid.critical_temperature = 301;
    fluid.critical_pressure = 7e6;
    fluid.acentric_factor = 0.1;
    ecf_gas *const plain_ideal = gas_of(&fluid, "ideal"), *const plain_pr = gas_of(&fluid, "pr");
    ecf_point at[4];
    ecf_gas *const gases[] = {pr, ideal, plain_pr, plain_ideal};
    for (size_t i = 0; i < 4; i++) {
        at[i] = ecf_gas_point(gases[i], 520, 380);
        ecf_gas_free(gases[i]);
    }
    assert_near(at[0].p, at[2].p, 0);
    assert_near(at[0].e - at[1].e, at[2].e - at[3].e, 1e-9);
    assert_near(at[0].s - at[1].s, at[2].s - at[3].s, 1e-11);
}
END_TEST

static const char *const damage[][3] = {
    {"HelmholtzGaoB", "HelmholtzAssociating", "'ResidualHelmholtzAssociating': unknown type"},
    {"IdealGasHelmholtzLogTau", "ResidualHelmholtzPower", "alpha0[1], of type"},
    {"HelmholtzLead", "HelmholtzEnthalpyEntropyOffset", "needs one IdealGasHelmholtzLead"},
    {"\"d\": [2, 4]", "\"d\": [2]", "alphar[1], of type 'ResidualHelmholtzPower': 'd' has 1"},
    {"\"d\": [2, 4]", "\"d\": [2, 4.5]", "must be a whole number"},
    {"\"g\": [1.07, 5]", "\"g\": [1.07, null]", "'g' holds something other than a number"},
    {"\"gamma\": [1.2]", "\"gama\": [1.2]", "'gamma' is missing"},
    {"\"reducing\"", "\"reduced\"", "EOS[0].STATES.reducing.T is missing"},
    {"\"molar_mass\": 0.04", "\"molar_mass\": -1", "molar_mass must be above 0"},
    {"\"alphar\"", "\"alpha\"", "EOS[0].alphar is missing"},
    {"\"alphar\"", "\"alphar_prefactor\": 2, \"alphar\"", "'EOS[0].alphar_prefactor' is unknown"},
    {"\"d\": [2, 4]", "\"d\": [2, 4], \"m\": [1, 1]", "Power': the key 'm' is unknown"},
    {"\"alphar\"", "\"alpha0_prefactor\": \"2\", \"alphar\"", "must be a number above 0"},
    {"\"alphar\"", "\"molar_mass_units\": \"g/mol\", \"alphar\"", "molar_mass_units is 'g/mol'"},
    {"\"EOS\"", "\"eos\"", "not one of CoolProp's fluids"},
    {"  }]\n}", "", "damaged JSON at line"},
};

static const char *edited_sample(const char *name, const char *old, const char *new)
{
    const char *const text = read_file(SAMPLE, NULL), *const at = strstr(text, old);
    ck_assert_ptr_nonnull(at);
    return write_file(scratch_path(name),
                      text_of("%.*s%s%s", (int)(at - text), text, new, at + strlen(old)));
}

/* The ideal gas's e and cv grow by the factor, and the departures from them stay. */
START_TEST(a_prefactor_multiplies_the_ideal_gas)
{
    const char *const keys = "\"alpha0_prefactor\": 1.25, \"note\": \"x\", \"_id\": 3, \"alphar\"";
    ecf_gas *const plain = gas_from(SAMPLE, NULL);
    ecf_gas *const scaled = gas_from(edited_sample("scaled.json", "\"alphar\"", keys), NULL);
    const ecf_point ideal = ecf_gas_point(plain, 1e-20, 380),
                    before = ecf_gas_point(plain, 520, 380);
    const ecf_point after = ecf_gas_point(scaled, 520, 380);
    assert_near(after.p / before.p, 1, 1e-14);
    assert_near((after.e - before.e) / ideal.e, 0.25, 1e-13);
    assert_near((after.cv - before.cv) / ideal.cv, 0.25, 1e-13);
    ecf_gas_free(plain);
    ecf_gas_free(scaled);
}
END_TEST

START_TEST(a_blend_gets_a_note_beside_saturation_only)
{
    ck_assert_str_eq(RUN_WORDS("ecflux state --eos reference --p 8e5 --T 100").err, "");
    ecf_fluid blend;
    ecf_error error;
    const char *const path =
        edited_sample("blend.json", "\"alphar\"", "\"pseudo_pure\": true, \"alphar\"");
    assert_ok(ecf_fluid_load(path, &blend, &error), &error);
    ecf_fluid fluid = *ecf_fluid_find("N2");
    fluid.pseudo_pure = blend.pseudo_pure;
    ecf_gas *const gas = gas_of(&fluid, "reference");

    /* At 100 K it boils at 7.78e5 Pa. */
    const double pressures[] = {1e5, 7e5, 8e5, 3e6};
    for (size_t i = 0; i < ECF_COUNT(pressures); i++) {
        const ecf_state state = state_of(gas, ECF_P_T, pressures[i], 100);
        ecf_string found[ECF_STATE_NOTES_MAX];
        const size_t count = ecf_gas_state_notes(gas, &state, found);
        ck_assert_uint_eq(count, i == 1 || i == 2);
        if (count > 0)
            assert_contains(found[0].text, "pseudo-pure");
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_damaged_file_is_refused_by_name)
{
    const char *const path = edited_sample("bad.json", damage[_i][0], damage[_i][1]);
    ecf_fluid fluid;
    ecf_error error;
    ck_assert_int_eq(ecf_fluid_load(path, &fluid, &error), ECF_INVALID);
    assert_contains(error.message, "bad.json: ");
    assert_contains(error.message, damage[_i][2]);
}
END_TEST

/* 129.4 kg/m³ at 102.2 K lies in a loop, and has the same h and s. */
START_TEST(no_root_lies_in_a_loop)
{
    ecf_gas *const gas = gas_from("N2", "reference");
    const ecf_state given = state_of(gas, ECF_RHO_T, 183.8, 193.8);
    assert_near(state_of(gas, ECF_H_S, given.h, given.s).rho, 183.8, 1e-9);

    ecf_state state;
    ecf_error error;
    ck_assert(ecf_gas_point(gas, 129.4, 102.2).dp_drho > 0);
    ck_assert_int_eq(ecf_gas_state(gas, ECF_RHO_T, 129.4, 102.2, &state, &error), ECF_INVALID);
    assert_contains(error.message, "inside the spinodal");

    /* Halfway between the phases there is a mixture, and no state of one phase. */
    ecf_saturation dome;
    ck_assert(ecf_gas_saturation(gas, 101, &dome));
    const double h = (state_of(gas, ECF_RHO_T, dome.vapour_density, 101).h +
                      state_of(gas, ECF_RHO_T, dome.liquid_density, 101).h) /
                     2;
    ck_assert_int_eq(ecf_gas_state(gas, ECF_P_H, dome.p, h, &state, &error), ECF_INVALID);
    ecf_gas_free(gas);
}
END_TEST

/* Both fit a vapour near 37 K. The first is that of a wet vapour at 65 K, and the second is too
 * thin to condense. */
START_TEST(no_supercooled_root_lies_far_below_the_range)
{
    ecf_gas *const gas = gas_from("N2", "reference");
    ecf_state state;
    ecf_error error;
    ck_assert_int_eq(ecf_gas_state(gas, ECF_RHO_P, 1.9, 1.7e4, &state, &error), ECF_INVALID);
    assert_contains(error.message, "far below the range");
    assert_near(state_of(gas, ECF_RHO_P, 1e-8, 1e-8 * gas->gas_constant * 37).T, 37, 1e-5);
    ecf_gas_free(gas);
}
END_TEST

/* A liquid expands by well under a third from 0.7 of its triple point's temperature to that. */
START_TEST(below_the_range_a_state_is_near_a_real_one_or_refused)
{
    ecf_gas *const gas = gas_of(ecf_fluid_at((size_t)_i), "reference");
    ecf_saturation triple;
    ck_assert(ecf_gas_saturation(gas, gas->fit_min_temperature, &triple));
    for (int percent = 4; percent < 100; percent += 5) {
        const double T = gas->fit_min_temperature * percent / 100, p = 1e6;
        ecf_state state;
        ecf_error error;
        if (ecf_gas_state(gas, ECF_P_T, p, T, &state, &error) == ECF_OK) {
            ck_assert_int_ge(percent, 70);
            assert_near(state.rho / triple.liquid_density, 1.1, 0.2);
        } else {
            ck_assert_int_lt(percent, 90);
            assert_contains(error.message, "range of the equation");
        }
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_published_critical_point_has_a_state)
{
    ecf_gas *const gas = gas_of(ecf_fluid_at((size_t)_i), "reference");
    const double rho = gas->critical_density, Tc = gas->critical_temperature;
    const ecf_state critical = state_of(gas, ECF_RHO_T, rho, Tc);
    assert_near(critical.p / gas->critical_pressure, 1, 1e-3); /* oxygen's differ by 7e-4 */
    ck_assert(critical.cp > 1e3 * gas->gas_constant);
    ecf_state inside;
    ck_assert_int_eq(ecf_gas_state(gas, ECF_RHO_T, rho, 0.999 * Tc, &inside, NULL), ECF_INVALID);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_densest_states_of_the_range_are_found)
{
    ecf_gas *const gas = gas_from("hydrogen", "reference");
    assert_near(state_of(gas, ECF_P_S, 1.8784e9, -3146.67).T, 92.84, 0.005);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(p_and_h_give_back_a_stable_state_of_a_cubic)
{
    ecf_gas *const gas = gas_of(NULL, "pr");
    for (int i = 0; i < 300; i++) {
        const double p = exp(random_between(9, 18)), T = random_between(65, 300);
        const ecf_state given = state_of(gas, ECF_P_T, p, T);
        const ecf_state found = state_of(gas, ECF_P_H, p, given.h);
        assert_near(found.rho / given.rho, 1, 1e-10);
        assert_near(found.h, given.h, 0);
    }
    ecf_gas_free(gas);
}
END_TEST

/* Cold, dense hydrogen shrinks on heating, so fast that h falls with T at constant ρ. */
START_TEST(p_and_h_find_a_liquid_that_shrinks_on_heating)
{
    ecf_gas *const gas = gas_from("hydrogen", "reference");
    const ecf_point at = ecf_gas_point(gas, 113, 15);
    ck_assert(at.cv + at.dp_dT / at.rho < 0 && at.p > 0);
    assert_near(state_of(gas, ECF_P_H, at.p, at.e + at.p / at.rho).T, 15, 1e-9);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_state_is_the_same_in_any_batch)
{
    enum {
        COUNT = 53
    };
    ecf_gas *const gas = gas_from("CO2", "reference");
    double rho[COUNT], T[COUNT], x[6][COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        rho[i] = i == 7 ? -1 : random_between(1, 1000);
        T[i] = random_between(305, 700);
    }
    ecf_gas_evaluate(gas, COUNT, rho, T, &(ecf_properties){x[0], x[1], x[2], x[3], x[4], x[5]});
    for (size_t i = 0; i < COUNT; i++) {
        const ecf_point at = ecf_gas_point(gas, rho[i], T[i]);
        const double alone[] = {at.p, at.e, at.s, at.cv, at.dp_drho, at.dp_dT};
        for (size_t k = 0; k < 6; k++)
            ck_assert(i == 7 ? isnan(x[k][i]) : x[k][i] == alone[k]);
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_critical_point_itself_has_its_pressure)
{
    ecf_gas *const gas = gas_from("H2O", "reference");
    const ecf_fluid *const water = ecf_fluid_find("water");
    assert_near(ecf_gas_point(gas, water->reducing_density, 647.096).p, 22064000, 1e-2);
    ecf_gas_free(gas);
}
END_TEST

static const char *const notes[][2] = {
    {"--fluid CH4 --eos reference --p 1e5 --T 700", "outside the range of the reference equation"},
    {"--fluid H2O --eos reference --p 1e5 --T 265", "T falls to 265 K"},
    {"--fluid O2 --eos reference --p 1e8 --T 300", "p rises to 1e+08 Pa"},
    {"--fluid H2O --eos reference --rho 997 --T 298.1", "metastable"},
    {"--fluid CO2 --eos vdw --rho 171 --T 273.7", "metastable"},
    {"--fluid H2O --eos reference --p 1e5 --T 300", ""},
};

START_TEST(a_doubtful_state_gets_a_note)
{
    const program_result result = RUN_WORDS("ecflux state %s", notes[_i][0]);
    assert_exit(result, 0);
    assert_contains(result.err, notes[_i][1]);
    ck_assert_int_eq(count_of(result.err, "note:"), *notes[_i][1] != '\0');
}
END_TEST

START_TEST(a_run_goes_on_when_its_fluid_file_is_gone)
{
    const char *const path = write_file(scratch_path("mine.json"), read_file(SAMPLE, NULL));
    const char *const run =
        text_of("ecflux run taylor-green --cells 8 --fluid mine.json%s", _i ? " --eos srk" : "");
    assert_exit(RUN_WORDS("%s --steps 4 --out whole", run), 0);
    assert_exit(RUN_WORDS("%s --steps 2 --out parts", run), 0);
    ck_assert_int_eq(remove(path), 0);
    assert_exit(RUN_WORDS("ecflux run --restart parts/checkpoint.h5 --steps 4 --out parts"), 0);
    assert_exit(RUN_WORDS("ecflux run whole/case.ini --out again"), 0);
    assert_same_run("whole", "parts");
    assert_same_run("whole", "again");
    assert_contains(text_in("whole/case.ini"), _i ? "flux = ec-dg" : "flux = ec-nodal");
}
END_TEST

/* Rows of other lengths put a node into other lanes, and into blocks of another width. */
START_TEST(threads_change_no_bit)
{
    for (int threads = 1; threads <= 2; threads++)
        assert_exit(RUN_WORDS("ecflux run density-wave --fluid CO2 --eos reference --cells 16411 "
                              "--steps 2 --threads %d --out t%d%s",
                              threads, threads, _i ? " --evolve entropy" : ""),
                    0);
    assert_same_run("t1", "t2");
}
END_TEST

START_TEST(the_check_of_a_folder_passes_right_values_only)
{
    const char *const folder = scratch_folder();
    write_file(text_of("%s/a b.json", folder), read_file(SAMPLE, NULL));
    ecf_gas *const gas = gas_from(SAMPLE, NULL);
    const ecf_state s = state_of(gas, ECF_RHO_T, 520, 380);
    ecf_gas_free(gas);
    const char *const table = write_file(scratch_path("table.csv"),
                                         text_of("file,phase,rho,T,p,e,s,cv,cp,c\n%s.json,,520,380,"
                                                 "%.17g,%.17g,%.17g,%.17g,%.17g,%.17g\n",
                                                 _i == 2 ? "other" : "a b", s.p, s.e, s.s,
                                                 s.cv * (_i == 1 ? 1 + 1e-8 : 1), s.cp, s.c));
    assert_exit(run_program(ARGS("sh", "verify/fluids.sh", build_path("ecflux"), folder, table)),
                _i > 0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("reference", &tests);
    tcase_add_test(tests, every_type_of_term_is_read);
    tcase_add_test(tests, a_cubic_takes_the_critical_point_and_the_ideal_gas);
    tcase_add_loop_test(tests, a_damaged_file_is_refused_by_name, 0, ECF_COUNT(damage));
    tcase_add_test(tests, a_prefactor_multiplies_the_ideal_gas);
    tcase_add_test(tests, a_blend_gets_a_note_beside_saturation_only);
    tcase_add_loop_test(tests, below_the_range_a_state_is_near_a_real_one_or_refused, 0, 6);
    tcase_add_loop_test(tests, the_published_critical_point_has_a_state, 0, 6);
    tcase_add_test(tests, the_densest_states_of_the_range_are_found);
    tcase_add_test(tests, no_root_lies_in_a_loop);
    tcase_add_test(tests, no_supercooled_root_lies_far_below_the_range);
    tcase_add_test(tests, p_and_h_give_back_a_stable_state_of_a_cubic);
    tcase_add_test(tests, p_and_h_find_a_liquid_that_shrinks_on_heating);
    tcase_add_test(tests, a_state_is_the_same_in_any_batch);
    tcase_add_test(tests, the_critical_point_itself_has_its_pressure);
    tcase_add_loop_test(tests, a_doubtful_state_gets_a_note, 0, ECF_COUNT(notes));
    tcase_add_loop_test(tests, a_run_goes_on_when_its_fluid_file_is_gone, 0, 2);
    tcase_add_loop_test(tests, threads_change_no_bit, 0, 2);
    tcase_add_loop_test(tests, the_check_of_a_folder_passes_right_values_only, 0, 3);
    return suite;
}
