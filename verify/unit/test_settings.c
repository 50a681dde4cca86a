#include "settings/keys.h"
#include "settings/setup.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>

static ecf_settings settings_of(const char *words)
{
    ecf_settings settings = {0};
    ecf_error error;
    assert_ok(ecf_settings_set_all(&settings, &error, "%s", words), &error);
    return settings;
}

static ecf_settings resolved(const char *words)
{
    ecf_settings settings = settings_of(words);
    ecf_setup *setup;
    ecf_error error;
    assert_ok(ecf_setup_create(&settings, &setup, &error), &error);
    settings = setup->settings;
    ecf_setup_free(setup);
    return settings;
}

static void assert_options(const ecf_settings *settings, const char *expected)
{
    char *const options = ecf_settings_options(settings, ECF_KEYS_ALL);
    ck_assert_str_eq(options, expected);
    free(options);
}

START_TEST(a_later_layer_replaces_keys_and_their_rivals)
{
    ecf_settings settings =
        settings_of("flux=ec mass-flux=log order=4 dt=1e-5 end-time=1 relaxation=on speed=5");
    const ecf_settings over = settings_of("flux=keep cfl=0.5 steps=7 relaxation=off speed=6");
    ecf_error error;
    assert_ok(ecf_settings_merge(&settings, &over, &error), &error);
    assert_options(&settings, "--flux keep --order 4 --cfl 0.5 --steps 7 --speed 6");
    ck_assert(settings.dt == 0 && settings.end_time == 0);
}
END_TEST

START_TEST(a_refused_value_changes_nothing)
{
    ecf_settings settings = settings_of("cells=8x8 dt=1");
    ck_assert_int_eq(ecf_settings_set(&settings, "cells", "16x-1", NULL), ECF_INVALID);
    ck_assert_int_eq(ecf_settings_set(&settings, "cfl", "-1", NULL), ECF_INVALID);
    ck_assert_int_eq(ecf_settings_set(&settings, "out", text_of("%5000d", 1), NULL), ECF_INVALID);
    assert_options(&settings, "--cells 8x8 --dt 1");
}
END_TEST

START_TEST(the_case_fills_in_what_is_not_given)
{
    ecf_settings settings = resolved("case=shear-layer");
    ck_assert(settings.cells.count[0] == 32 && settings.cells.count[1] == 16);
    assert_near(settings.energy_offset, 200000, 0);
    assert_near(settings.dt, 7.8125e-6, 1e-20);
    assert_near(settings.end_time, 1.0 / 15, 1e-16);
    ck_assert_str_eq(settings.flux, "ec-dg");
    ck_assert_str_eq(settings.eos, "pr");

    settings = resolved("case=shear-layer energy-offset=0 cfl=0.4 steps=3 cells=12");
    ck_assert(settings.energy_offset == 0 && settings.dt == 0 && settings.end_time == 0);
    ck_assert(settings.cells.dims == 2 && settings.cells.count[1] == 12);
    ck_assert_int_eq(resolved("case=manufactured cells=8x9x10").cells.dims, 3);
}
END_TEST

START_TEST(what_cannot_run_is_refused)
{
    static const char *const refusals[][2] = {
        {"case=density-wave cells=16x16", "density-wave"},
        {"case=density-wave order=8 cells=4", "cells"},
        {"case=density-wave swirl=1", "no parameter 'swirl'"},
        {"case=density-wave amplitude=2", "amplitude"},
        {"case=simple-wave end-time=10", "break"},
        {"case=simple-wave dt=1e-3 steps=10000", "break"},
    };
    for (size_t i = 0; i < ECF_COUNT(refusals); i++) {
        const ecf_settings settings = settings_of(refusals[i][0]);
        ecf_setup *setup;
        ecf_error error;
        ck_assert_int_eq(ecf_setup_create(&settings, &setup, &error), ECF_INVALID);
        assert_contains(error.message, refusals[i][1]);
    }
}
END_TEST

START_TEST(no_parameter_is_hidden_by_a_key)
{
    const ecf_case *definition;
    for (size_t c = 0; (definition = ecf_case_at(c)); c++)
        for (size_t i = 0; i < definition->parameter_count; i++)
            ck_assert_ptr_null(ecf_key_find(definition->parameters[i].name));
}
END_TEST

START_TEST(agreement_is_by_meaning)
{
    const ecf_settings first = settings_of("fluid=fluids/hexane.ini dt=1e-3 speed=1 order=2");
    const ecf_settings second = settings_of("fluid=verify/unit/data/case-v1.ini dt=.001 speed=2");
    ck_assert(ecf_settings_agree(&first, &second, "fluid"));
    ck_assert(ecf_settings_agree(&first, &second, "dt"));
    ck_assert(!ecf_settings_agree(&first, &second, "speed"));
    ck_assert(!ecf_settings_agree(&first, &second, "order"));
}
END_TEST

START_TEST(a_shell_reads_the_options_back)
{
    static const char path[] = "it's $HOME `id` \"a;b\" *\\";
    ecf_settings settings = {0};
    ecf_error error;
    assert_ok(ecf_settings_set(&settings, "out", path, &error), &error);
    char *const options = ecf_settings_options(&settings, ECF_KEYS_FILES);
    const program_result shell =
        run_program(ARGS("sh", "-c", text_of("printf '%%s|' %s", options)));
    free(options);
    ck_assert_str_eq(shell.out, text_of("--out|%s|", path));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("settings", &tests);
    tcase_add_test(tests, a_later_layer_replaces_keys_and_their_rivals);
    tcase_add_test(tests, a_refused_value_changes_nothing);
    tcase_add_test(tests, the_case_fills_in_what_is_not_given);
    tcase_add_test(tests, what_cannot_run_is_refused);
    tcase_add_test(tests, no_parameter_is_hidden_by_a_key);
    tcase_add_test(tests, agreement_is_by_meaning);
    tcase_add_test(tests, a_shell_reads_the_options_back);
    return suite;
}
