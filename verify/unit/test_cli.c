/* The ecflux program, as a user runs it. */
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdio.h>
#include <string.h>

static json_t *json_of(const char *const *arguments)
{
    const program_result result = run_program(arguments);
    assert_exit(result, 0);
    return parse_object(result.out);
}

static program_result run_in_shell(const char *folder, const char *line)
{
    return run_program_in(folder, ARGS(text_of("BIN=%s", build_path("")), "sh", "-c",
                                       text_of("PATH=$BIN:$PATH; %s", line)));
}

START_TEST(the_patterns_of_only_add_up)
{
    const program_result listed = run_program(
        ARGS("ecflux-verify", "--list", "--only", "thermo/table", "--only=thermo/published"));
    assert_contains(listed.out, "thermo/table/vdw");
    assert_contains(listed.out, "thermo/published/vdw");
}
END_TEST

START_TEST(list_names_everything)
{
    const program_result text = run_program(ARGS("ecflux", "list"));
    static const char *const names[] = {"taylor-green", "--amplitude", "carbon-dioxide",
                                        "pr-paper",     "ec-dg",       "sutherland"};
    for (size_t i = 0; i < ECF_COUNT(names); i++)
        assert_contains(text.out, names[i]);
    const json_t *const all = json_of(ARGS("ecflux", "list", "--json"));
    ck_assert_uint_eq(json_array_size(json_object_get(all, "equations_of_state")), 7);
    ck_assert_uint_eq(json_array_size(json_object_get(all, "transport_laws")), 5);
    assert_near(number_in(json_array_get(json_object_get(all, "fluids"), 0), "molar_mass"),
                0.02801348, 0);
}
END_TEST

/* The sample fluid as an ideal gas is calorically perfect, with cp = 17.2 R. */
static const double R = 8.31446261815324 / 0.08617536;
#define PERFECT_GAS "--fluid", "fluids/hexane.ini", "--eos", "ideal", "--json"

START_TEST(each_pair_gives_the_state)
{
    static const char *const pairs[][2] = {{"rho", "T"}, {"p", "rho"}, {"rho", "e"}, {"rho", "s"},
                                           {"T", "p"},   {"p", "s"},   {"h", "s"}};
    const double rho = 2, T = 400, p = rho * R * T;
    json_t *const expected = json_pack("{sf sf sf sf sf sf sf sf sf}", "rho", rho, "T", T, "p", p,
                                       "e", 16.2 * R * T - 50, "h", 17.2 * R * T - 50, "s",
                                       R * (17.2 * log(T) - log(p / 1e5)), "cv", 16.2 * R, "cp",
                                       17.2 * R, "c", sqrt(17.2 / 16.2 * R * T));
    const char *const *const pair = pairs[_i];
    const json_t *const state =
        json_of(ARGS("ecflux", "state", PERFECT_GAS, "--energy-offset", "-50",
                     text_of("--%s=%.17g", pair[0], number_in(expected, pair[0])),
                     text_of("--%s=%.17g", pair[1], number_in(expected, pair[1]))));
    ck_assert_uint_eq(json_object_size(state), json_object_size(expected));
    const char *key;
    json_t *value;
    json_object_foreach (expected, key, value) {
        /* ρ is the exponential of s/R, which is about 100 and so magnifies round-off. */
        assert_near(number_in(state, key) / json_real_value(value), 1, 1e-12);
    }
    json_decref(expected);
}
END_TEST

START_TEST(state_gives_the_transport_properties)
{
    const json_t *const power =
        json_of(ARGS("ecflux", "state", PERFECT_GAS, "--rho=2", "--T=400", "--transport=power",
                     "--viscosity=1e-5", "--conductivity=0.02", "--transport-temperature=100",
                     "--viscosity-exponent=0.5", "--bulk-viscosity=3e-5"));
    assert_near(number_in(power, "viscosity") / 2e-5, 1, 1e-14);
    assert_near(number_in(power, "conductivity") / 0.04, 1, 1e-14);
    assert_near(number_in(power, "prandtl") / (2e-5 * 17.2 * R / 0.04), 1, 1e-14);
    assert_near(number_in(power, "bulk_viscosity"), 3e-5, 0);

    /* Here cp is several times the dilute gas's. */
    const json_t *const dense =
        json_of(ARGS("ecflux", "state", "--p=4e6", "--T=130", "--transport=constant",
                     "--viscosity=1e-5", "--prandtl=0.7", "--json"));
    assert_near(number_in(dense, "prandtl"), 0.7, 1e-14);
    ck_assert_ptr_null(json_object_get(dense, "bulk_viscosity"));
}
END_TEST

START_TEST(flux_gives_the_means_of_keep)
{
    const json_t *const flux = json_of(ARGS("ecflux", "flux", PERFECT_GAS, "--flux", "keep",
                                            "--left", "1,-10,400", "--right", "3, 30, 500"));
    const double p[] = {400 * R, 1500 * R}, mass = 2 * 10, internal = mass * 16.2 * R * 450;
    assert_near(number_in(flux, "mass"), mass, 1e-13);
    assert_near(number_in(flux, "momentum") / (mass * 10 + (p[0] + p[1]) / 2), 1, 1e-14);
    assert_near(number_in(flux, "internal_energy") / internal, 1, 1e-14);
    assert_near(number_in(flux, "energy") / (internal - mass * 150 + (30 * p[0] - 10 * p[1]) / 2),
                1, 1e-14);
    ck_assert(isfinite(number_in(flux, "entropy")));
}
END_TEST

START_TEST(run_prints_its_keys_and_writes_no_file)
{
    const char *const folder = scratch_folder();
    const program_result result =
        run_in_shell(folder, "ecflux run --steps 4 density-wave --dt=1e-6 --speed 20 --json && ls");
    assert_exit(result, 0);
    const json_t *const run = parse_object(result.out);
    static const char *const keys[] = {
        "entropy_drift", "entropy_drift_max", "mass_drift",     "momentum_drift",    "energy_drift",
        "error_rho_e",   "temperature_rms",   "switched_share", "ns_per_point_stage"};
    for (size_t i = 0; i < ECF_COUNT(keys); i++)
        ck_assert(isfinite(number_in(run, keys[i])));
    assert_near(number_in(run, "steps"), 4, 0);
    assert_near(number_in(run, "time"), 4e-6, 1e-20);
    assert_near(number_in(run, "kinetic_energy") / (313.3 * 200), 1, 1e-9);
}
END_TEST

START_TEST(the_command_line_overrides_a_case_file)
{
    const json_t *const settings = json_object_get(
        json_of(ARGS("ecflux", "run", "cases/taylor-green.ini", "--cells", "8", "--no-relaxation",
                     "--dt", "1e-4", "--steps", "1", "--flux", "keep", "--speed", "5", "--json")),
        "settings");
    ck_assert(json_is_false(json_object_get(settings, "relaxation")));
    ck_assert(!json_object_get(settings, "cfl") && !json_object_get(settings, "end_time"));
    assert_near(number_in(settings, "speed"), 5, 0);
    assert_near(number_in(settings, "order"), 6, 0);
}
END_TEST

/* From another folder, and with the fluid file gone. */
START_TEST(a_saved_case_file_repeats_the_run)
{
    static const char *const runs[] = {
        "shear-layer --fluid ../f.ini --flux ec --mass-flux log --cfl 0.3 --steps 9 --relaxation",
        "manufactured --fluid carbon-dioxide --cells 9x10 --end-time 1e-4 --integrator rk3",
        "density-wave --flux ./kgp.so --eos virial.so --steps 6 --checkpoint-every 2",
        "vortex --eos srk --cells 12 --order 2 --evolve entropy --steps 3 --swirl 1d1",
    };
    const char *const folder = scratch_folder();
    write_file(text_of("%s/f.ini", folder), read_file("fluids/hexane.ini", NULL));
    assert_exit(
        run_in_shell(folder, text_of("mkdir 'a #1' && cd 'a #1' && cp \"$BIN\"/examples/*.so . && "
                                     "ecflux run %s --out one && cd .. && rm f.ini && "
                                     "ecflux run 'a #1/one/case.ini' --out two",
                                     runs[_i])),
        0);
    static const char *const files[] = {"history.csv", "case.ini"};
    for (size_t i = 0; i < ECF_COUNT(files); i++)
        ck_assert_str_eq(read_file(text_of("%s/a #1/one/%s", folder, files[i]), NULL),
                         read_file(text_of("%s/two/%s", folder, files[i]), NULL));
}
END_TEST

static const struct {
    const char *line;
    int status;
    const char *message;
} failures[] = {
    {"ecflux", 2, "list, state, flux, exact, run"},
    {"ecflux stat --rho 1", 2, "unknown command 'stat'"},
    {"ecflux list more", 2, "unexpected argument 'more'"},
    {"ecflux list --json=no", 2, "takes no value"},
    {"ecflux state --rho 1", 2, "exactly one of these pairs"},
    {"ecflux state --rho 1 --T 300 --p 1e5", 2, "exactly one of these pairs"},
    {"ecflux state --rho 1 --T 300K", 2, "--T: '300K' has a unit"},
    {"ecflux state --rho 1e4 --T 300", 2, "covolume"},
    {"ecflux state --rho --T 300", 2, "--rho needs a value"},
    {"ecflux state --rho 1 --T 300 --viscosity 1e-5", 2, "without a transport law"},
    {"ecflux state --rho 1 --T 300 --transport chung --reynolds 9", 2, "give transport-scale"},
    {"ecflux state --order 4", 2, "unknown option '--order'"},
    {"ecflux flux --left 1,0,300", 2, "--right needs three numbers"},
    {"ecflux flux --left 1,5,0,300 --right 1,0,300", 2, "decimal comma"},
    {"ecflux flux --left 1,0,300 --right 1,0,-3", 2, "--right: "},
    {"ecflux exact manufactured --time 1e306", 2, "no finite value"},
    {"ecflux exact manufactured --time 1e306 --averages", 2, "no finite value"},
    {"printf '[fluid]\\nmolar_mass=8.314\\ncritical_temperature=1\\ncritical_pressure=0.375\\n"
     "critical_density=1\\nacentric_factor=0\\ncp_over_r=4.5' >reduced.ini;"
     "ecflux exact vortex --fluid reduced.ini --eos vdw --swirl 0.24 --out v.csv >/dev/null &&"
     "test -s v.csv && ecflux exact vortex --fluid reduced.ini --eos vdw",
     2, "try swirl = 0.24, speed = 0.24, speed-y = 0.15"},
    {"ulimit -f 4; ecflux exact vortex --out z.csv; s=$?; test -z \"$(ls)\" && exit $s", 3,
     "too large"},
    {"ecflux exact shock-tube --eos reference --left-speed 3000 --right-speed -3000 --json", 0,
     "note: T rises"},
    {"ecflux run", 2, "density-wave"},
    {"ecflux run wave", 2, "taylor-green"},
    {"ecflux run wave.ini", 2, "cannot read 'wave.ini'"},
    {"ecflux run vortex --relax", 2, "nearest known is '--relaxation'"},
    {"ecflux run vortex -order 4", 2, "nearest known is '--order'"},
    {"ecflux run vortex --dt 1 --cfl 1", 2, "not both"},
    {"ecflux run vortex --out ''", 2, "--out needs a value"},
    {"ecflux run vortex --checkpoint-every 5", 2, "without --out"},
    {"ecflux run shear-layer --flux ranocha --energy-offset 0", 2, "--energy-offset"},
    {"ecflux run density-wave --cfl 20", 3, "step"},
    {"ecflux list >/dev/full", 3, "cannot write"},
    {"ecflux run density-wave --steps 1 --json >/dev/full", 3, "No space left"},
};

START_TEST(each_failure_has_its_status_and_message)
{
    const program_result result = run_in_shell(scratch_folder(), failures[_i].line);
    assert_exit(result, failures[_i].status);
    assert_contains(result.err, failures[_i].message);
    ck_assert(result.status != 2 || !*result.out);
}
END_TEST

START_TEST(the_examples_in_the_help_work)
{
    static const char *const commands[] = {"", "list", "state", "flux", "run"};
    const program_result help = run_in_shell(NULL, text_of("ecflux %s --help", commands[_i]));
    assert_exit(help, 0);
    const char *const first = strstr(help.out, "\nExamples:\n");
    ck_assert_ptr_nonnull(first);
    const char *const lines = first + strlen("\nExamples:\n");
    const program_result examples = run_in_shell(
        scratch_folder(), text_of("set -e\n%.*s", (int)(strstr(lines, "\n\n") - lines), lines));
    assert_exit(examples, 0);
    ck_assert(*examples.out);
}
END_TEST

START_TEST(version_is_the_librarys)
{
    assert_contains(run_program(ARGS("ecflux", "--version")).out, "ecflux " ECF_VERSION " ");
    const json_t *const version = json_of(ARGS("ecflux", "run", "--version", "--json"));
    ck_assert_str_eq(json_string_value(json_object_get(version, "version")), ECF_VERSION);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("cli", &tests);
    tcase_add_test(tests, the_patterns_of_only_add_up);
    tcase_add_test(tests, list_names_everything);
    tcase_add_loop_test(tests, each_pair_gives_the_state, 0, 7);
    tcase_add_test(tests, state_gives_the_transport_properties);
    tcase_add_test(tests, flux_gives_the_means_of_keep);
    tcase_add_test(tests, run_prints_its_keys_and_writes_no_file);
    tcase_add_test(tests, the_command_line_overrides_a_case_file);
    tcase_add_loop_test(tests, a_saved_case_file_repeats_the_run, 0, 4);
    tcase_add_loop_test(tests, each_failure_has_its_status_and_message, 0, ECF_COUNT(failures));
    tcase_add_loop_test(tests, the_examples_in_the_help_work, 0, 5);
    tcase_add_test(tests, version_is_the_librarys);
    return suite;
}
