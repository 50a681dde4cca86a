/* The claims of entropy stability and near pressure equilibrium, in the gates and in a run. */
#include "base/error.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <string.h>

static const char *plugin(const char *name)
{
    return build_path(text_of("%s.so", name));
}

static const struct {
    const char *plugin, *only;
    int status;
    const char *says;
} verdicts[] = {
    {"examples/apec", "flux", 0, "flux/near-pressure-equilibrium/pr/apec.so"},
    {"test/plugins/apec_turned", "flux/pressure-equilibrium", 0, "1 passed"},
    {"test/plugins/apec_turned", "near-pressure-equilibrium", 1, "0 passed, 4 failed"},
    {"examples/rusanov", "flux,balance,convergence,sod", 0, "flux/mirror-symmetry/pr/rusanov.so"},
    {"test/plugins/hllc", "flux,convergence,dense-2", 0, "Left out for a first-order flux"},
    {"test/plugins/rusanov_turned", "entropy-inequality", 1, "0 passed, 5 failed"},
    {"test/plugins/rusanov_turned", "first-order", 1, "0 passed, 7 failed"},
    {"test/plugins/rusanov_unclaimed", "symmetry", 1, "F(left, right) = F(right, left)"},
    {"test/plugins/broken_flux_no_dissipation", "convergence", 1, "0 passed, 3 failed"},
    {"test/plugins/broken_flux_one_sided", "mirror-symmetry", 1, "0 passed, 1 failed"},
    {"test/plugins/broken_flux_favours_v", "rotation", 1, "0 passed, 1 failed"},
};

START_TEST(each_claim_gets_its_verdict)
{
    const program_result run = run_program(
        ARGS("ecflux-verify", "--flux", plugin(verdicts[_i].plugin), "--only", verdicts[_i].only));
    assert_exit(run, verdicts[_i].status);
    assert_contains(run.out, verdicts[_i].says);
}
END_TEST

START_TEST(a_dissipative_flux_gets_a_tube_in_the_users_gas_and_none_in_another)
{
    const program_result run =
        run_program(ARGS("ecflux-verify", "--flux", plugin("examples/rusanov"), "--fluid",
                         "fluids/hexane.ini", "--only", "first-order"));
    assert_exit(run, 0);
    assert_contains(run.out, "first-order/scaled-tube/hexane+pr/rusanov.so");
    assert_contains(run.out, "1 passed");
}
END_TEST

static program_result run_wave(const char *flux, const char *option, const char *value)
{
    return run_program(ARGS("ecflux", "run", "density-wave", "--flux", flux, option, value,
                            "--steps", "20", "--json"));
}

START_TEST(a_dissipative_flux_runs_between_neighbours_at_any_order)
{
    const program_result low = run_wave(plugin("examples/rusanov"), "--order", "2");
    const program_result high = run_wave(plugin("examples/rusanov"), "--order", "8");
    assert_exit(high, 0);
    assert_contains(high.err, "first-order scheme");
    assert_near(number_in(parse_object(high.out), "error_rho_e"),
                number_in(parse_object(low.out), "error_rho_e"), 0);
    const program_result damped = run_wave(plugin("examples/rusanov"), "--dissipation", "shock");
    assert_near(number_in(parse_object(damped.out), "error_rho_e"),
                number_in(parse_object(low.out), "error_rho_e"), 0);
    assert_exit(run_wave(plugin("examples/rusanov"), "--evolve", "entropy"), 2);
}
END_TEST

START_TEST(a_run_tells_what_is_amiss_with_its_flux)
{
    assert_contains(run_wave(plugin("test/plugins/rusanov_unclaimed"), "--order", "4").err,
                    "is not symmetric");
    assert_contains(run_wave("ec-dg", "--eos", plugin("examples/virial")).err, "--flux ec-nodal");
    ck_assert_ptr_null(strstr(run_wave("ec-dg", "--eos", "pr").err, "ec-nodal"));
    ck_assert_ptr_null(strstr(run_wave(plugin("examples/kgp"), "--order", "4").err, "symmetric"));

    const program_result both =
        run_wave(plugin("test/plugins/broken_flux_opposed_claims"), "--order", "2");
    assert_exit(both, 2);
    assert_contains(both.err, "keep one");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("claims", &tests);
    tcase_add_loop_test(tests, each_claim_gets_its_verdict, 0, ECF_COUNT(verdicts));
    tcase_add_test(tests, a_dissipative_flux_gets_a_tube_in_the_users_gas_and_none_in_another);
    tcase_add_test(tests, a_dissipative_flux_runs_between_neighbours_at_any_order);
    tcase_add_test(tests, a_run_tells_what_is_amiss_with_its_flux);
    return suite;
}
