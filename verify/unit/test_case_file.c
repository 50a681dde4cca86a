#include "settings/case_file.h"
#include "settings/setup.h"
#include "text/ini.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

static ecf_settings read_case(const char *path)
{
    ecf_settings settings;
    ecf_error error;
    assert_ok(ecf_case_file_read(path, &settings, &error), &error);
    return settings;
}

static const char *case_file(const char *text)
{
    return write_file(scratch_path("a.ini"), text);
}

static void assert_is_the_sample(const char *path)
{
    const ecf_settings settings = read_case(path);
    char *const command = ecf_settings_command(&settings);
    ck_assert_str_eq(command, "ecflux run shear-layer --flux ec-dg --cells 32x16 --end-time 0.001 "
                              "--relaxation --speed 25");
    free(command);
}

static void assert_refused(const char *path, const char *cause)
{
    ecf_settings settings;
    ecf_error error;
    ck_assert_int_eq(ecf_case_file_read(path, &settings, &error), ECF_INVALID);
    assert_contains(error.message, cause);
}

#define SAMPLE                                                                                     \
    "case=shear-layer\nflux=ec-dg\ncells=32x16\nend-time=1e-3\nrelaxation=true\nspeed=25\n"

static const char *const spellings[] = {
    SAMPLE,
    "\xef\xbb\xbf" SAMPLE,
    "; caf\xe9, in a legacy code page\n" SAMPLE "\x1a",
    "[Run]\r\nCASE = Shear_Layer\r\nFlux = EC-DG\r\nCells = 32 X 16\r\nEND_TIME = 1.0D-3\r\n"
    "Relaxation = .TRUE.\r\n[PARAMETERS]\r\nSpeed = 25",
    "speed: 25\rrelaxation: yes\rend time: .001\rcells: 32\u00d716\rflux: ec-dg\rcase: "
    "shear-layer\r",
    "[ case ] # first\n  case = shear-layer ; why = not\n\tflux = ec-dg\t# a: b\n"
    "    cells = 32x16 ! Fortran\n\n  end-time = 1e-3;s\n relaxation = on;\n speed = 25# m/s\n",
    "case = \"shear-layer\" ; quoted\nflux = 'ec-dg'\ncells\u00a0=\u00a032x16\u200b\n"
    "end-time = \"1e-3\"\nrelaxation = 1\nspeed = +25.\n",
};

START_TEST(each_spelling_means_the_same)
{
    assert_is_the_sample(case_file(spellings[_i]));
}
END_TEST

/* UTF-16 and UTF-32, in both byte orders, with and without a mark. */
START_TEST(each_wide_encoding_means_the_same)
{
    const size_t unit = _i & 1 ? 4 : 2, marks = _i & 2 ? 1 : 0;
    const bool big_endian = _i & 4;
    unsigned char bytes[4 * sizeof SAMPLE];
    size_t size = 0;
    for (size_t i = 0; i < marks + strlen(SAMPLE); i++) {
        const unsigned code = i < marks ? 0xfeff : (unsigned)SAMPLE[i - marks];
        for (size_t b = 0; b < unit; b++)
            bytes[size++] = (unsigned char)(code >> 8 * (big_endian ? unit - 1 - b : b));
    }
    assert_is_the_sample(write_bytes(scratch_path("wide.ini"), bytes, size));
    assert_refused(write_bytes(scratch_path("cut.ini"), bytes, size - 1), "cut short");
}
END_TEST

START_TEST(long_lines_are_whole)
{
    assert_is_the_sample(case_file(text_of("; %5000s order = 3\n" SAMPLE, "")));
    const ecf_settings settings = read_case(case_file(
        text_of(SAMPLE "%300sdt%300s= 0.%0400d1e400 ; %300s\nout = /%03000d\n", "", "", 0, "", 0)));
    assert_near(settings.dt, 0.1, 0);
    ck_assert_uint_eq(strlen(settings.out), 3001);
}
END_TEST

/* Debian's inih has switches that belong to the program that links the library. */
extern bool ini_allow_multiline __attribute__((weak));
extern int ini_max_line __attribute__((weak));

START_TEST(the_switches_of_inih_are_left_alone)
{
    const bool has_switches = &ini_max_line && &ini_allow_multiline;
    if (has_switches)
        ini_max_line = 100;
    assert_is_the_sample(case_file(text_of("; %500s\n%s", "", spellings[5])));
    ck_assert(!has_switches || (ini_max_line == 100 && ini_allow_multiline));
}
END_TEST

static const char *const refusals[][2] = {
    {"oder = 4", "line 2: unknown key 'oder'; the nearest known is 'order'"},
    {"offset = 4", "the nearest known is 'energy-offset'"},
    {"amplitdue = 1", "the nearest known is 'amplitude'"},
    {"end-time = 1\n\n[run]\nEND_TIME = 1", "line 5: the key 'END_TIME' is repeated: line 2"},
    {"dt = 1e-5\ncfl = 0.5", "line 3: give dt or cfl, not both"},
    {"cfl = 0,5", "line 2: cfl: '0,5' has a decimal comma"},
    {"pressure = 68 bar", "line 2: pressure: '68 bar' has a unit"},
    {"steps = 10.000", "thousands separator"},
    {"cells = 32,16", "NxM"},
    {"cells = 32x", "NxM"},
    {"cells = 2x2x2x2", "NxM"},
    {"cells = 0", "too small"},
    {"order = 5", "line 2: the order must be 2, 4, 6 or 8"},
    {"flux = roe", "line 2: unknown flux 'roe'"},
    {"eos = rk", "line 2: unknown equation of state"},
    {"fluid = argon", "built-in fluids are nitrogen, carbon-dioxide"},
    {"integrator = euler", "rk4, rk3"},
    {"relaxation = maybe", "neither true nor false"},
    {"switch-threshold = 0", "not positive"},
    {"thickness = 0.1", "line 2: density-wave has no parameter 'thickness'"},
    {"order =   ; none", "line 2: 'order' has no value"},
    {"order 4", "line 2: 'order 4' is neither"},
    {"order ; = 4", "line 2: "},
    {"order = 4\n  6", "line 3: '6' is neither"},
    {"[run] order = 4", "line 2: '[run] order = 4' is neither"},
    {"[solver]\norder = 4", "line 3: this key is under the unknown section [solver]"},
    {"out = \"a", "closing quote is missing"},
    {"out = \"a\" b", "after the closing quote"},
    {"out = caf\xe9", "save the file as UTF-8"},
    {"molar_mass = 1", "belongs under [fluid]"},
    {"[fluid]\norder = 4", "belongs under [run]"},
    {"fluid = nitrogen\n[fluid]\nname = x", "not both"},
    {"later-key = 1\nformat_version = 3", "format version 3 is newer"},
};

START_TEST(each_refusal_names_its_line_and_cause)
{
    assert_refused(case_file(text_of("case = density-wave\n%s\n", refusals[_i][0])),
                   refusals[_i][1]);
}
END_TEST

START_TEST(what_is_no_case_file_is_refused)
{
    assert_refused(case_file(""), "names no case");
    assert_refused(scratch_folder(), "Is a directory");
    assert_refused(scratch_path("absent.ini"), "No such file");
    assert_refused(case_file("PK\3\4 and so on"), "workbook");
    assert_refused(write_bytes(scratch_path("zero"), SAMPLE "\0dt=1", sizeof SAMPLE + 4), "zero");
    assert_refused(case_file(text_of(SAMPLE "%*s", ECF_INI_MAX_BYTES, "")), "limit of 1 MiB");
}
END_TEST

START_TEST(paths_start_from_the_folder_of_the_file)
{
    write_file(scratch_path("Hexane"), read_file("fluids/hexane.ini", NULL));
    setenv("HOME", "/home/user", 1);
    const ecf_settings settings =
        read_case(case_file("case = vortex\nfluid = Hexane\nflux = Mine.so\neos = /lib/gas.so\n"
                            "out = Run#2\ninitial = ~/a b.h5\n"));
    ck_assert_str_eq(settings.fluid_data.name, "hexane");
    ck_assert_str_eq(settings.flux, scratch_path("Mine.so"));
    ck_assert_str_eq(settings.eos, "/lib/gas.so");
    ck_assert_str_eq(settings.out, scratch_path("Run#2"));
    ck_assert_str_eq(settings.initial, "/home/user/a b.h5");
}
END_TEST

START_TEST(an_awkward_path_reads_back)
{
    static const char *const paths[] = {"/a ;b", "/a #b ", "/it's \"so\"", "/a\u00a0\u00e9",
                                        "/a=b:c"};
    ecf_settings settings = read_case(case_file(SAMPLE));
    ecf_error error;
    assert_ok(ecf_settings_set(&settings, "initial", paths[_i], &error), &error);
    char *const text = ecf_case_file_text(&settings);
    settings = read_case(case_file(text));
    free(text);
    ck_assert_str_eq(settings.initial, paths[_i]);
}
END_TEST

START_TEST(a_case_file_of_version_1_opens)
{
    const ecf_settings settings = read_case("verify/unit/data/case-v1.ini");
    ck_assert_str_eq(settings.case_name, "shear-layer");
    ck_assert_int_eq(settings.cells.count[1], 16);
    assert_near(settings.dt, 7.8125e-6, 0);
    assert_near(settings.parameters[5].value, 1.0 / 15, 0);
    assert_near(settings.fluid_data.critical_pressure, 3025000, 0);
}
END_TEST

/* The cases' defaults are the paper's, and so are the files. */
START_TEST(the_shipped_files_have_the_parameters_of_their_cases)
{
    glob_t files;
    ck_assert_int_eq(glob("cases/*.ini", 0, NULL, &files), 0);
    for (size_t f = 0; f < files.gl_pathc; f++) {
        const ecf_settings settings = read_case(files.gl_pathv[f]);
        ecf_setup *setup;
        ecf_error error;
        assert_ok(ecf_setup_create(&settings, &setup, &error), &error);
        const ecf_case *const definition = setup->flow->definition;
        ck_assert(settings.parameter_count == definition->parameter_count || definition->transport);
        const bool papers = !definition->mirrored && !setup->transport &&
                            !strstr(files.gl_pathv[f], "transcritical");
        for (size_t i = 0; papers && i < definition->parameter_count; i++) /* 0.8 × 313.3 rounds */
            assert_near(setup->flow->parameters[i] / definition->parameters[i].nitrogen_default, 1,
                        3e-16);
        ecf_setup_free(setup);
    }
    globfree(&files);
    const ecf_settings paper = read_case("cases/taylor-green-paper.ini");
    ck_assert(paper.integrator == ECF_RK3 && paper.cfl == 0.001 && !paper.relaxation);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("case_file", &tests);
    tcase_add_loop_test(tests, each_spelling_means_the_same, 0, ECF_COUNT(spellings));
    tcase_add_loop_test(tests, each_wide_encoding_means_the_same, 0, 8);
    tcase_add_test(tests, long_lines_are_whole);
    tcase_add_test(tests, the_switches_of_inih_are_left_alone);
    tcase_add_loop_test(tests, each_refusal_names_its_line_and_cause, 0, ECF_COUNT(refusals));
    tcase_add_test(tests, what_is_no_case_file_is_refused);
    tcase_add_test(tests, paths_start_from_the_folder_of_the_file);
    tcase_add_loop_test(tests, an_awkward_path_reads_back, 0, 5);
    tcase_add_test(tests, a_case_file_of_version_1_opens);
    tcase_add_test(tests, the_shipped_files_have_the_parameters_of_their_cases);
    return suite;
}
