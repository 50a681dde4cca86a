/* The harness itself, on a table of gates whose answers are known. */
#include "text/csv.h"
#include "text/json.h"
#include "verify/runner/console.h"
#include "verify/runner/files.h"
#include "verify/runner/mutant_page.h"
#include "verify/runner/mutation.h"
#include "verify/runner/results.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t count;
    double values[4];
} readings;

static ecf_status record_values(ecf_check *check, ecf_error *error)
{
    (void)error;
    const readings *const given = check->gate->data;
    for (size_t i = 0; i < given->count; i++)
        ecf_check_record(check, given->values[i]);
    return ECF_OK;
}

static ecf_status record_errors(ecf_check *check, ecf_error *error)
{
    (void)error;
    const readings *const given = check->gate->data;
    for (size_t i = 0; i < given->count; i++)
        ecf_check_add_point(check, 10 << i, given->values[i]);
    return ECF_OK;
}

static ecf_status record_then_fail(ecf_check *check, ecf_error *error)
{
    ecf_check_record(check, 0);
    return ECF_FAIL(error, ECF_BREAKDOWN, "<script> & \"\x01\xff]]>");
}

static const ecf_subject nobody = {0};

static ecf_plan plan_of(const ecf_gate *gates, size_t count, const ecf_subject *subject)
{
    static ecf_gate_group group;
    group = (ecf_gate_group){.name = "toy", .title = "Toys", .gates = gates, .count = count};
    ecf_plan plan;
    ecf_error error;
    assert_ok(ecf_plan_create((const ecf_gate_group *[]){&group, NULL}, subject, &plan, &error),
              &error);
    return plan;
}

/* The limit is 2. */
static const struct {
    ecf_bound bound;
    bool known_limit;
    readings given;
    ecf_verdict verdict;
} judgements[] = {
    {ECF_AT_MOST, false, {3, {1, 2, 0}}, ECF_PASSED},
    {ECF_AT_MOST, false, {3, {1, 2.1, 0}}, ECF_FAILED},
    {ECF_AT_MOST, false, {3, {NAN, 1, 0}}, ECF_FAILED},
    {ECF_AT_MOST, false, {3, {1, NAN, 1.5}}, ECF_FAILED},
    {ECF_AT_MOST, false, {2, {1, -INFINITY}}, ECF_FAILED},
    {ECF_AT_MOST, false, {0, {0}}, ECF_FAILED},
    {ECF_AT_LEAST, false, {2, {3, 2}}, ECF_PASSED},
    {ECF_AT_LEAST, false, {3, {3, 1, 3}}, ECF_FAILED},
    {ECF_AT_LEAST, false, {3, {3, NAN, 3}}, ECF_FAILED},
    {ECF_AT_LEAST, false, {3, {3, INFINITY, 2}}, ECF_FAILED},
    {ECF_AT_MOST, true, {1, {3}}, ECF_KNOWN_LIMIT},
    {ECF_AT_MOST, true, {1, {1}}, ECF_FAILED},
    {ECF_AT_MOST, true, {1, {NAN}}, ECF_FAILED},
    {ECF_OF_ORDER, false, {3, {16, 4, 1}}, ECF_PASSED},
    {ECF_OF_ORDER, false, {4, {16e-12, 4e-12, 1e-12, 1e-14}}, ECF_PASSED},
    {ECF_OF_ORDER, false, {3, {16, 4, 2}}, ECF_FAILED},
    {ECF_OF_ORDER, false, {2, {16, 4}}, ECF_FAILED},
    {ECF_OF_ORDER, false, {4, {NAN, 16, 4, 1}}, ECF_FAILED},
    {ECF_OF_ORDER, false, {3, {16e-15, 4e-15, 1e-15}}, ECF_FAILED},
    {ECF_OF_ORDER, true, {3, {16, 15, 16}}, ECF_KNOWN_LIMIT},
    {ECF_OF_ORDER, true, {3, {16, 4, 1}}, ECF_FAILED},
    {ECF_OF_ORDER, true, {3, {16, 15, NAN}}, ECF_FAILED},
    {ECF_OF_ORDER, true, {2, {16, 15}}, ECF_FAILED},
};

START_TEST(each_measurement_gets_its_verdict)
{
    const ecf_gate gate = {
        .name = "gate",
        .measure = judgements[_i].bound == ECF_OF_ORDER ? record_errors : record_values,
        .data = &judgements[_i].given,
        .bound = judgements[_i].bound,
        .limit = 2,
        .known_limit = judgements[_i].known_limit ? "a pole" : NULL,
    };
    ecf_plan plan = plan_of(&gate, 1, &nobody);
    ecf_plan_run(&plan, 1, NULL, NULL);
    ck_assert_str_eq(ecf_verdict_name(plan.checks[0].verdict),
                     ecf_verdict_name(judgements[_i].verdict));
    ecf_plan_free(&plan);
}
END_TEST

static const struct {
    readings given;
    ecf_verdict verdict;
    bool exact;
} exact_cases[] = {
    {{3, {1e-15, 0, 3e-15}}, ECF_PASSED, true},     {{3, {16, 4, 1}}, ECF_PASSED, false},
    {{2, {1e-15, 1e-15}}, ECF_FAILED, false},       {{3, {1e-15, NAN, 1e-15}}, ECF_FAILED, false},
    {{3, {1e-15, 1e-15, 1e-9}}, ECF_FAILED, false}, {{3, {1e-9, 1e-15, 1e-15}}, ECF_FAILED, false},
};

static ecf_status record_as_exact(ecf_check *check, ecf_error *error)
{
    check->exact = true;
    return record_errors(check, error);
}

static const readings round_off = {3, {1e-15, 1e-15, 1e-15}}, second_order = {3, {16, 4, 1}};

#define ORDER_2 .name = "gate", .bound = ECF_OF_ORDER, .limit = 2

START_TEST(only_round_off_on_every_grid_is_exact)
{
    const ecf_gate gates[] = {{ORDER_2, .measure = record_as_exact, .data = &exact_cases[_i].given},
                              {ORDER_2, .measure = record_errors, .data = &second_order}};
    ecf_plan plan = plan_of(gates, 2, &nobody);
    ecf_plan_run(&plan, 1, NULL, NULL);
    ck_assert_int_eq(plan.checks[0].verdict, exact_cases[_i].verdict);
    ck_assert(plan.checks[0].exact == exact_cases[_i].exact);
    ecf_plan_free(&plan);
}
END_TEST

static const struct {
    readings given;
    ecf_verdict verdict;
    bool within_accuracy;
} floor_cases[] = {
    {{3, {2e-5, 9e-5, 3e-5}}, ECF_PASSED, true},
    {{3, {2e-5, 9e-5, 2e-3}}, ECF_FAILED, false},
    {{2, {2e-5, 9e-5}}, ECF_FAILED, false},
    {{4, {16e-3, 4e-3, 1e-3, 9e-5}}, ECF_PASSED, false}, /* the last would bend the order */
    {{4, {4e-3, 2e-3, 1e-3, 9e-5}}, ECF_FAILED, false},
};

static ecf_status record_above_a_floor(ecf_check *check, ecf_error *error)
{
    check->floor = 1e-4;
    check->within_accuracy = true;
    return record_errors(check, error);
}

START_TEST(errors_under_a_tables_floor_are_not_fitted)
{
    const ecf_gate gate = {ORDER_2, .measure = record_above_a_floor,
                           .data = &floor_cases[_i].given};
    ecf_plan plan = plan_of(&gate, 1, &nobody);
    ecf_plan_run(&plan, 1, NULL, NULL);
    ck_assert_int_eq(plan.checks[0].verdict, floor_cases[_i].verdict);
    ck_assert(plan.checks[0].within_accuracy == floor_cases[_i].within_accuracy);
    ecf_plan_free(&plan);
}
END_TEST

START_TEST(an_exact_check_fails_if_no_case_carries_its_order)
{
    const ecf_gate gates[] = {
        {ORDER_2, .measure = record_as_exact, .data = &round_off, .fluxes = "keep keep1"},
        {ORDER_2, .measure = record_errors, .data = &second_order, .fluxes = "keep"}};
    ecf_plan plan = plan_of(gates, 2, &nobody);
    ecf_plan_run(&plan, 2, NULL, NULL);
    ck_assert_int_eq(plan.checks[0].verdict, ECF_PASSED);
    ck_assert_int_eq(plan.checks[1].verdict, ECF_FAILED);
    assert_contains(plan.checks[1].detail, "no other case");
    ecf_plan_free(&plan);
}
END_TEST

/* The design order is 3, and a user's gas may fall to 2. */
static const struct {
    readings given;
    bool users_gas;
    ecf_verdict verdict;
} lower_orders[] = {
    {{3, {64, 8, 1}}, true, ECF_PASSED},  {{3, {16, 4, 1}}, true, ECF_KNOWN_LIMIT},
    {{3, {4, 2, 1}}, true, ECF_FAILED},   {{3, {256, 16, 1}}, true, ECF_FAILED},
    {{3, {64, 8, 1}}, false, ECF_PASSED}, {{3, {16, 4, 1}}, false, ECF_FAILED},
};

START_TEST(a_limit_of_some_gases_excuses_only_its_own_order_in_a_users_gas)
{
    const ecf_gate gate = {.bound = ECF_OF_ORDER,
                           .limit = 3,
                           .known_limit = "A kink.",
                           .known_order = 2,
                           .data = &lower_orders[_i].given};
    ecf_check check = {.gate = &gate, .users_gas = lower_orders[_i].users_gas};
    record_errors(&check, NULL);
    ecf_check_judge(&check);
    ck_assert_int_eq(check.verdict, lower_orders[_i].verdict);
}
END_TEST

START_TEST(a_row_inherits_what_it_leaves_out_but_no_limit_without_its_reason)
{
    const ecf_gate defaults = {.gases = "pr",
                               .fluxes = "keep",
                               .setup = {.order = 4, .cfl = 1},
                               .limit = 2,
                               .inexact = {1, 1},
                               .reason = "Round-off."};
    const ecf_gate base = {.fluxes = "ec", .setup.order = 6};
    const ecf_gate rows[] = {{.like = &base},
                             {.gases = "", .limit = 0, .reason = "The same bits."}};
    const ecf_gate_group group = {ECF_GATES(rows), .defaults = &defaults};
    const ecf_gate first = ecf_gate_at(&group, 0), second = ecf_gate_at(&group, 1);
    ck_assert_str_eq(first.gases, "pr");
    ck_assert_str_eq(first.fluxes, "ec");
    ck_assert(first.setup.order == 6 && first.setup.cfl == 1 && first.limit == 2);
    ck_assert(!second.gases && second.limit == 0 && second.inexact.factor == 0);
}
END_TEST

#define TOY(label) .name = (label), .quantity = "=1+1", .reason = "Because.", .limit = 2

static const readings one = {1, {1}}, three = {1, {3}};

static const ecf_gate toys[] = {
    {TOY("passes"), .measure = record_values, .data = &one, .gases = "vdw pr",
     .fluxes = "keep keep1 ec+log", .takes = ECF_ANY_GAS | ECF_ANY_FLUX, .except = "ec"},
    {TOY("claimed"), .measure = record_values, .data = &one, .gases = "pr", .fluxes = "ec",
     .takes = ECF_ANY_FLUX, .claims = ECF_CONSERVES_ENTROPY},
    {TOY("breaks"), .measure = record_then_fail},
    {TOY("limited"), .measure = record_values, .data = &three, .known_limit = "A pole."},
    {TOY("converges"), .measure = record_errors, .data = &second_order, .bound = ECF_OF_ORDER,
     .plot = ECF_ERROR_BY_CELLS, .figure = "curve", .variants = "order-2 rk3"},
};

static const char *names_in(const ecf_plan *plan)
{
    const char *names = "";
    for (size_t i = 0; i < plan->count; i++)
        names = text_of("%s%s%s", names, i ? " " : "", plan->checks[i].name + strlen("toy/"));
    return names;
}

static const struct {
    const char *pattern, *names;
} selections[] = {
    {"toy/passes/vdw/keep", "passes/vdw/keep"},
    {"keep", "passes/vdw/keep passes/pr/keep"},
    {"pr/keep*", "passes/pr/keep passes/pr/keep1"},
    {"toy/converges", "converges/order-2 converges/rk3"},
    {"limit", "limited"},
    {"nothing", NULL},
    {"", NULL},
};

START_TEST(a_pattern_selects_its_checks_or_is_refused)
{
    ecf_plan plan = plan_of(toys, ECF_COUNT(toys), &nobody);
    ecf_error error;
    const ecf_status status = ecf_plan_select(&plan, &selections[_i].pattern, 1, &error);
    ck_assert_int_eq(status, selections[_i].names ? ECF_OK : ECF_INVALID);
    if (selections[_i].names)
        ck_assert_str_eq(names_in(&plan), selections[_i].names);
    ecf_plan_free(&plan);
}
END_TEST

static const struct {
    const char *eos, *flux, *names;
} subjects[] = {
    {NULL, "aec0", "passes/vdw/aec0 passes/pr/aec0"},
    {NULL, "ec-dg", "passes/vdw/ec-dg passes/pr/ec-dg claimed/pr/ec-dg"},
    {NULL, "ec", "claimed/pr/ec"},
    {"srk", "ec-dg", "passes/nitrogen+srk/ec-dg claimed/nitrogen+srk/ec-dg"},
    {"srk", NULL, "passes/nitrogen+srk/keep passes/nitrogen+srk/keep1 passes/nitrogen+srk/ec+log"},
};

START_TEST(a_subject_gets_the_gates_that_apply)
{
    ecf_subject subject = {.gas = {.eos = subjects[_i].eos},
                           .flux = {.name = subjects[_i].flux},
                           .has_gas = subjects[_i].eos,
                           .has_flux = subjects[_i].flux};
    ecf_error error;
    assert_ok(ecf_subject_inspect(&subject, &error), &error);
    ecf_plan plan = plan_of(toys, ECF_COUNT(toys), &subject);
    ck_assert_str_eq(names_in(&plan), subjects[_i].names);
    ecf_plan_free(&plan);
}
END_TEST

static const struct {
    const char *eos, *names, *left_out;
} perfect_claims[] = {
    {NULL, "claimed/perfect/mine", ""},
    {"perfect", "claimed/users/mine", ""},
    {"srk", "claimed/users/ec", "toy/claimed"},
};

START_TEST(a_claim_for_a_perfect_gas_is_tried_in_no_other)
{
    const ecf_gate gate = {TOY("claimed"), .gases = "vdw pr", .fluxes = "ec",
                           .takes = ECF_ANY_GAS | ECF_ANY_FLUX, .claims = ECF_CONSERVES_ENTROPY};
    const ecf_subject subject = {.gas.eos = perfect_claims[_i].eos,
                                 .has_gas = perfect_claims[_i].eos,
                                 .has_flux = true,
                                 .gas_name = "users",
                                 .flux_name = "mine",
                                 .traits = ECF_CONSERVES_PERFECT_GAS_ENTROPY};
    ecf_plan plan = plan_of(&gate, 1, &subject);
    ck_assert_str_eq(names_in(&plan), perfect_claims[_i].names);
    ck_assert_str_eq(plan.need_own_gas, perfect_claims[_i].left_out);
    ecf_plan_free(&plan);
}
END_TEST

START_TEST(a_transport_law_gets_the_gates_that_take_one)
{
    const ecf_gate gates[] = {{TOY("viscous"), .takes = ECF_ANY_TRANSPORT}, {TOY("inviscid")}};
    const ecf_subject subject = {.transport = "./mine.so"};
    ecf_plan plan = plan_of(gates, ECF_COUNT(gates), &subject);
    ck_assert_str_eq(names_in(&plan), "viscous");
    ck_assert_str_eq(plan.checks[0].users_transport, "./mine.so");
    ecf_plan_free(&plan);
}
END_TEST

START_TEST(a_declared_accuracy_raises_only_the_limits_that_allow_it)
{
    const ecf_gate gates[] = {{TOY("raised"), .inexact = {300, 0.5}},
                              {TOY("above-it"), .inexact = {300, 1}},
                              {TOY("fixed")},
                              {TOY("lower"), .inexact = {300, 0.5}, .bound = ECF_AT_LEAST}};
    const ecf_subject table = {.declared.accuracy = 1e-4};
    ecf_plan plan = plan_of(gates, ECF_COUNT(gates), &table);
    for (size_t i = 0; i < plan.count; i++)
        assert_near(ecf_check_limit(&plan.checks[i]), i == 0 ? 3 : 2, 1e-15);
    assert_contains(ecf_check_reason(&plan.checks[0]).text, "--accuracy");
    ecf_plan_free(&plan);
}
END_TEST

static void expect_next(void *context, const ecf_check *check)
{
    const ecf_check **const next = context;
    if (check == *next)
        ++*next;
}

static const char *save_toys(ecf_status expected)
{
    ecf_plan plan = plan_of(toys, ECF_COUNT(toys), &nobody);
    const ecf_check *next = plan.checks;
    ecf_plan_run(&plan, 4, expect_next, (void *)&next);
    ck_assert_msg(next == plan.checks + plan.count, "checks were reported out of order");
    json_t *const results = ecf_results_json(&plan, "toys");
    const char *const folder = scratch_folder();
    ecf_error error;
    ck_assert_int_eq(ecf_results_save(results, folder, &error), expected);
    json_decref(results);
    ecf_plan_free(&plan);
    return folder;
}

static const char *file_in(const char *folder, const char *name)
{
    return read_file(text_of("%s/%s", folder, name), NULL);
}

START_TEST(every_file_tells_of_the_failure_and_keeps_its_text_as_text)
{
    const char *const folder = save_toys(ECF_OK);
    const json_t *const results = parse_object(file_in(folder, "verify.json"));
    ck_assert(ecf_result_is(results, "verdict", "fail"));
    assert_near(number_in(results, "passed"), 9, 0);
    assert_near(number_in(results, "failed"), 1, 0);
    assert_near(number_in(results, "known_limits"), 1, 0);

    const char *const xml = file_in(folder, "verify.xml");
    assert_contains(xml, "tests=\"11\" failures=\"1\" errors=\"0\" skipped=\"1\"");
    assert_contains(xml, "&#60;script&#62; &#38; &#34; ?]]&#62;\nrerun: toys --only toy/breaks");
    assert_contains(xml, "<property name=\"compiler\"");

    const char *const page = file_in(folder, "index.html");
    assert_contains(page, "Verification failed");
    assert_contains(page, "&lt;script&gt;");
    assert_contains(file_in(folder, "figures/toy-curve.svg"), "<svg");

    ecf_csv_table table;
    ecf_error error;
    assert_ok(ecf_csv_load(text_of("%s/verify.csv", folder), 1, &table, &error), &error);
    ck_assert_uint_eq(table.rows, 11);
    ck_assert_str_eq(ecf_csv_text_at(&table, 7, "verdict"), "fail");
    assert_near(ecf_csv_number_at(&table, 9, "value"), 2, 1e-12);
    ecf_csv_free(&table);
    assert_contains(file_in(folder, "verify.csv"), "'=1+1");

    assert_ok(ecf_results_clear(folder, &error), &error);
    ck_assert(!file_exists(text_of("%s/verify.xml", folder)));
}
END_TEST

/* Jenkins's junit-10.xsd allows a test case these children alone. */
START_TEST(a_test_case_holds_only_what_the_junit_schema_allows)
{
    const char *const allowed = " skipped error failure system-out system-err ";
    size_t children = 0;
    bool inside = false;
    const char *const xml = file_in(save_toys(ECF_OK), "verify.xml");
    for (const char *tag = xml; (tag = strchr(tag, '<')); tag++) {
        const char *const name = text_of(" %.*s ", (int)strcspn(tag + 1, " >"), tag + 1);
        if (strstr(name, "testcase "))
            inside = tag[1] != '/';
        else if (inside && tag[1] != '/' && ++children)
            assert_contains(allowed, name);
    }
    ck_assert_uint_eq(children, 11 + 2);
    assert_contains(xml, "\ngas = vdw\nflux = keep\n");
}
END_TEST

static ecf_status cover_and_record(ecf_check *check, ecf_error *error)
{
    for (int repeat = 0; repeat < 2; repeat++) {
        ecf_check_cover(check, "T from %d to %d K", 100, 200);
        ecf_check_cover(check, "<%s> is undefined when cold", check->gas_name);
    }
    return record_as_exact(check, error);
}

static const readings first_order = {3, {4, 2, 1}};

static const ecf_gate covering[] = {
    {TOY("exact"), .measure = cover_and_record, .data = &round_off, .bound = ECF_OF_ORDER,
     .gases = "vdw pr", .fluxes = "keep keep1"},
    {TOY("low"), .measure = record_errors, .data = &first_order, .bound = ECF_OF_ORDER,
     .gases = "vdw pr"},
};

static size_t occurrences(const char *text, const char *piece)
{
    size_t count = 0;
    for (; (text = strstr(text, piece)); text++)
        count++;
    return count;
}

/* Runs those gates into the folder, and gives what the terminal showed. */
static const char *run_covering(ecf_finished_fn *print, const char *folder)
{
    ecf_plan plan = plan_of(covering, ECF_COUNT(covering), &nobody);
    plan.not_selected = 1; /* as under --only, where the case that carries an order may be absent */
    FILE *const terminal = fopen(text_of("%s/terminal", folder), "w");
    ecf_console console = ecf_console_for(&plan, terminal, "toys");
    ecf_plan_run(&plan, 2, print, &console);
    json_t *const results = ecf_results_json(&plan, "toys");
    ecf_console_verdict(&console, results);
    fclose(terminal);
    ecf_error error;
    assert_ok(ecf_results_save(results, folder, &error), &error);
    json_decref(results);
    ecf_plan_free(&plan);
    return file_in(folder, "terminal");
}

START_TEST(what_was_covered_is_stated_once)
{
    const char *const folder = scratch_folder();
    const char *const terminal = run_covering(NULL, folder);
    ck_assert_uint_eq(occurrences(terminal, "T from 100 to 200 K"), 1);
    assert_contains(terminal, "<pr> is undefined when cold (2 checks of toy/exact)");
    ck_assert_uint_eq(occurrences(file_in(folder, "index.html"), "T from 100 to 200 K"), 1);
    assert_contains(file_in(folder, "index.html"), "&lt;pr&gt; is undefined");
    const json_t *const coverage =
        json_object_get(parse_object(file_in(folder, "verify.json")), "coverage");
    ck_assert_uint_eq(json_array_size(coverage), 3);
    assert_near(number_in(json_array_get(coverage, 0), "checks"), 4, 0);
}
END_TEST

START_TEST(an_exact_check_is_shown_as_such_and_counts_as_a_pass)
{
    const char *const folder = scratch_folder();
    ck_assert_uint_eq(occurrences(run_covering(ecf_console_check, folder), "  exact\n"), 4);
    const json_t *const results = parse_object(file_in(folder, "verify.json"));
    const json_t *const first = json_array_get(json_object_get(results, "checks"), 0);
    ck_assert(ecf_result_is(first, "verdict", "pass"));
    ck_assert(json_is_true(json_object_get(first, "exact")));
    assert_near(number_in(results, "passed"), 4, 0);
    assert_near(number_in(results, "exact"), 4, 0);
    assert_contains(file_in(folder, "verify.xml"), "failures=\"2\" errors=\"0\" skipped=\"0\"");
    assert_contains(file_in(folder, "verify.xml"), "<system-out>exact: ");
    assert_contains(file_in(folder, "index.html"), ">exact</span>");
}
END_TEST

START_TEST(a_group_gets_one_line_and_every_failure_is_given_in_full)
{
    const char *const terminal = run_covering(ecf_console_group, scratch_folder());
    assert_contains(terminal, "FAIL  toy  Toys  4 passed (4 exact), 2 failed\n");
    ck_assert_uint_eq(occurrences(terminal, "toy/exact/"), 0);
    ck_assert_uint_eq(occurrences(terminal, "errors: 4 at 10"), 2);
    assert_contains(terminal, "rerun: toys --only toy/low/vdw\n");
    assert_contains(terminal, "rerun: toys --only toy/low/pr\n");
}
END_TEST

/* Each of these characters would make a file ill-formed as XML. */
#define HOSTILE "a=b, <&\"\x01\xef\xbf\xbe\xef\xbf\xbf\xed\xa0\x80\xf4\x90\x80\x80\xe2\x82"

static void assert_well_formed(const char *folder, const char *name)
{
    assert_exit(
        run_program(ARGS("python3", "-c", "import sys, xml.dom.minidom as x; x.parse(sys.argv[1])",
                         text_of("%s/%s", folder, name))),
        0);
}

static ecf_status record_a_profile(ecf_check *check, ecf_error *error)
{
    check->profiles[1] =
        (ecf_check_profile){"x",         "rho \xef\xbf\xbe", .has_exact = true, .count = 2,
                            .x = {0, 1}, .y = {1, 3},        .exact = {1, 2}};
    return record_values(check, error);
}

START_TEST(a_waived_check_runs_and_shows_as_waived_everywhere)
{
    const ecf_gate gates[] = {{TOY("high"), .measure = record_a_profile, .data = &three},
                              {TOY("low"), .measure = record_values, .data = &one},
                              {TOY("other"), .measure = record_values, .data = &one}};
    const char *const folder = scratch_folder();
    ecf_plan plan = plan_of(gates, ECF_COUNT(gates), &nobody);
    ecf_error error;
    assert_ok(ecf_plan_waive(&plan, ARGS("high, low = by design " HOSTILE), 1, &error), &error);
    FILE *const terminal = fopen(text_of("%s/terminal", folder), "w");
    ecf_console console = ecf_console_for(&plan, terminal, "toys");
    ecf_plan_run(&plan, 1, ecf_console_group, &console);
    json_t *const results = ecf_results_json(&plan, HOSTILE);
    ecf_console_verdict(&console, results);
    fclose(terminal);
    assert_ok(ecf_results_save(results, folder, &error), &error);

    const json_t *const first = json_array_get(json_object_get(results, "checks"), 0);
    ck_assert(ecf_result_is(results, "verdict", "pass") &&
              ecf_result_is(first, "verdict", "waived"));
    ck_assert(ecf_result_is(first, "unwaived_verdict", "fail"));
    assert_near(number_in(first, "value"), 3, 0);
    assert_near(number_in(results, "waived"), 2, 0);
    assert_contains(file_in(folder, "terminal"),
                    "without the waiver: fail; reason: by design a=b,");
    assert_contains(file_in(folder, "terminal"),
                    "PASS: 1 passed, 0 failed, 0 at a known limit, 2 waived");
    assert_contains(file_in(folder, "index.html"), "No check fails, with 2 waived");
    assert_contains(file_in(folder, "index.html"), "by design a=b, &lt;");
    assert_contains(file_in(folder, "verify.csv"), "by design");
    assert_contains(file_in(folder, "verify.xml"), "failures=\"0\" errors=\"0\" skipped=\"2\"");
    assert_contains(file_in(folder, "verify.xml"), "<skipped message=\"waived: by design");
    assert_well_formed(folder, "verify.xml");
    assert_well_formed(folder, "figures/toy-high-profiles.svg");
    json_decref(results);
    ecf_plan_free(&plan);
}
END_TEST

static const struct {
    const char *text, *says;
} bad_waivers[] = {
    {"nothing=why", "no check matches 'nothing'"},
    {"=why", "no check matches ''"},
    {"toy,=why", "no check matches ''"},
    {"toy", "no reason"},
    {"toy= ", "no reason"},
    {"gas=why", "cannot be waived"},
    {"*=why", "cannot be waived"},
};

START_TEST(a_bad_waiver_is_refused)
{
    const ecf_gate_group gas = {.name = "gas", ECF_GATES(toys), .unwaivable = true};
    const ecf_gate_group toy = {.name = "toy", ECF_GATES(toys)};
    ecf_plan plan;
    ecf_error error;
    assert_ok(ecf_plan_create((const ecf_gate_group *[]){&gas, &toy, NULL}, &nobody, &plan, &error),
              &error);
    ck_assert_int_eq(ecf_plan_waive(&plan, &bad_waivers[_i].text, 1, &error), ECF_INVALID);
    assert_contains(error.message, bad_waivers[_i].says);
    ecf_plan_free(&plan);
}
END_TEST

START_TEST(the_data_outlives_a_missing_gnuplot)
{
    setenv("ECFLUX_GNUPLOT", scratch_path("absent"), 1);
    const char *const folder = save_toys(ECF_IO);
    assert_contains(file_in(folder, "verify.xml"), "</testsuites>");
    assert_contains(file_in(folder, "index.html"), "gnuplot");
}
END_TEST

START_TEST(a_fault_applies_exactly_once)
{
    char *mutated;
    ecf_error error;
    assert_ok(ecf_mutate("x = a +\n    b; y = a;", "a + b", "a - b", &mutated, &error), &error);
    ck_assert_str_eq(mutated, "x = a - b; y = a;");
    free(mutated);
    ck_assert_int_eq(ecf_mutate("x = a; y = a;", "= a", "", &mutated, &error), ECF_INVALID);
    assert_contains(error.message, "2 times");
    ck_assert_int_eq(ecf_mutate("x = a", "= a;", "", &mutated, &error), ECF_INVALID);
    assert_contains(error.message, "0 times");
}
END_TEST

START_TEST(only_a_failed_gate_is_a_catch)
{
    const char *const results = "verify/unit/data/verify-v1.json";
    const struct {
        int status;
        const char *path, *message;
    } errors[] = {
        {124, results, "timed out"},
        {139, results, "signal 11"},
        {2, results, "did not run"},
        {0, results, "exit status is 0"},
        {1, write_file(scratch_path("empty.json"), ""), "empty.json"},
    };
    json_t *const gates = json_array();
    ecf_error error;
    for (size_t i = 0; i < ECF_COUNT(errors); i++) {
        ck_assert_int_ne(ecf_read_catches(errors[i].status, errors[i].path, gates, &error), ECF_OK);
        assert_contains(error.message, errors[i].message);
    }
    json_array_clear(gates);
    assert_ok(ecf_read_catches(1, results, gates, &error), &error);
    ck_assert_uint_eq(json_array_size(gates), 1);
    ck_assert_str_eq(json_string_value(json_array_get(gates, 0)), "flux/entropy-condition");
    json_decref(gates);
}
END_TEST

static const char *page_of_mutants(const char *path)
{
    const char *const folder = scratch_folder();
    ecf_page *const page = ecf_page_create(folder, "Title", NULL);
    ck_assert(ecf_page_add_mutants(page, path) == file_exists(path));
    ecf_error error;
    assert_ok(ecf_page_save(page, "page.html", &error), &error);
    ecf_page_free(page);
    return file_in(folder, "page.html");
}

START_TEST(the_matrix_of_version_1_is_shown_and_a_newer_one_refused)
{
    const char *const page = page_of_mutants("verify/unit/data/mutants-v1.json");
    assert_contains(page, "Every fault tried was caught");
    assert_contains(page, "convergence/density-wave");
    ck_assert_ptr_null(strstr(page_of_mutants(scratch_path("absent.json")), "Seeded faults"));
    const char *const newer = write_file(scratch_path("newer.json"),
                                         "{\"format\": \"ecflux-mutants\", \"format_version\": 2}");
    assert_contains(page_of_mutants(newer), "cannot be read");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("runner", &tests);
    tcase_add_loop_test(tests, each_measurement_gets_its_verdict, 0, ECF_COUNT(judgements));
    tcase_add_loop_test(tests, a_pattern_selects_its_checks_or_is_refused, 0,
                        ECF_COUNT(selections));
    tcase_add_loop_test(tests, a_subject_gets_the_gates_that_apply, 0, ECF_COUNT(subjects));
    tcase_add_test(tests, every_file_tells_of_the_failure_and_keeps_its_text_as_text);
    tcase_add_loop_test(tests, only_round_off_on_every_grid_is_exact, 0, ECF_COUNT(exact_cases));
    tcase_add_test(tests, a_test_case_holds_only_what_the_junit_schema_allows);
    tcase_add_loop_test(tests, errors_under_a_tables_floor_are_not_fitted, 0,
                        ECF_COUNT(floor_cases));
    tcase_add_test(tests, an_exact_check_fails_if_no_case_carries_its_order);
    tcase_add_test(tests, a_transport_law_gets_the_gates_that_take_one);
    tcase_add_test(tests, a_declared_accuracy_raises_only_the_limits_that_allow_it);
    tcase_add_loop_test(tests, a_claim_for_a_perfect_gas_is_tried_in_no_other, 0,
                        ECF_COUNT(perfect_claims));
    tcase_add_loop_test(tests, a_limit_of_some_gases_excuses_only_its_own_order_in_a_users_gas, 0,
                        ECF_COUNT(lower_orders));
    tcase_add_test(tests, a_row_inherits_what_it_leaves_out_but_no_limit_without_its_reason);
    tcase_add_test(tests, what_was_covered_is_stated_once);
    tcase_add_test(tests, an_exact_check_is_shown_as_such_and_counts_as_a_pass);
    tcase_add_test(tests, a_group_gets_one_line_and_every_failure_is_given_in_full);
    tcase_add_test(tests, a_waived_check_runs_and_shows_as_waived_everywhere);
    tcase_add_loop_test(tests, a_bad_waiver_is_refused, 0, ECF_COUNT(bad_waivers));
    tcase_add_test(tests, the_data_outlives_a_missing_gnuplot);
    tcase_add_test(tests, a_fault_applies_exactly_once);
    tcase_add_test(tests, only_a_failed_gate_is_a_catch);
    tcase_add_test(tests, the_matrix_of_version_1_is_shown_and_a_newer_one_refused);
    return suite;
}
