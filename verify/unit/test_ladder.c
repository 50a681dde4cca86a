/* The refinement behind an order, on errors that are known formulas of the count of cells. */
#include "verify/gates/instruments/ladder.h"
#include "verify/unit/suite.h"

/* |Σ size (16/N)^order| */
typedef struct {
    double size, order;
} term;

static ecf_status sum_terms(ecf_check *check, const ecf_resolution *resolution, double *found,
                            ecf_error *error)
{
    (void)check, (void)error;
    const term *const terms = resolution->context;
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += terms[i].size * pow(16.0 / (double)resolution->count, terms[i].order);
    *found = fabs(sum);
    return ECF_OK;
}

typedef enum {
    FAILS,
    HAS_ORDER,
    IS_EXACT,
    IS_WITHIN_ACCURACY
} outcome;

/* The design order is 4. The resolutions are 16, 24, 34 and 48, and then 68, 96, 136 and 192. */
static const struct {
    const char *what;
    term terms[3];
    int64_t finest;
    double table_floor;
    outcome expected;
    int64_t last_count;
} curves[] = {
    {"asymptotic from the start", {{1e-3, 4}}, 1000, 0, HAS_ORDER, 48},
    {"orders 4.48, 4.27, 4.15, 4.08", {{1e-3, 4}, {2e-3, 6}}, 1000, 0, HAS_ORDER, 136},
    {"the same beyond the budget", {{1e-3, 4}, {2e-3, 6}}, 68, 0, FAILS, 68},
    {"plainly of order 2", {{1e-3, 2}}, 1000, 0, FAILS, 48},
    {"plainly of order 6", {{1e-3, 6}}, 1000, 0, FAILS, 48},
    {"nearly right, and never right", {{1e-3, 3.6}}, 1000, 0, FAILS, 192},
    {"through 4 on its way from 6 to 2", {{1e-3, 6}, {6e-6, 2}}, 1000, 0, FAILS, 192},
    {"a small inconsistency", {{1e-3, 4}, {3e-6, 0}}, 1000, 0, FAILS, 192},
    {"round-off", {{1e-15, 0}}, 1000, 0, IS_EXACT, 48},
    {"zero", {{0, 0}}, 1000, 0, IS_EXACT, 48},
    {"round-off after two resolutions", {{1e-12, 4}}, 1000, 0, IS_EXACT, 68},
    {"round-off after three of order 2", {{6e-13, 2}}, 1000, 0, FAILS, 48},
    {"order 2 within ten times the floor", {{9.5e-13, 2}}, 1000, 0, FAILS, 48},
    {"order 2 into round-off after two", {{3e-13, 2}}, 1000, 0, FAILS, 68},
    {"order 2 under order 4, near the floor", {{2e-12, 2}, {1e-12, 4}}, 1000, 0, FAILS, 68},
    {"bent by round-off of a long sum", {{6e-11, 4}, {2e-13, 0}}, 48, 0, HAS_ORDER, 48},
    {"order 2 down to a table's floor", {{8e-4, 2}}, 1000, 1e-4, FAILS, 48},
    {"stalled just above round-off", {{2e-13, 0}}, 1000, 0, FAILS, 48},
    {"growing from round-off", {{5e-14, -4}}, 1000, 0, FAILS, 68},
    {"NaN", {{NAN, 0}}, 1000, 0, FAILS, 48},
    {"under a table's floor", {{1e-3, 4}, {1e-3, 0}}, 1000, 1e-2, IS_WITHIN_ACCURACY, 48},
    {"bent by a table's noise", {{2e-3, 4}, {5e-5, 0}}, 1000, 1e-4, IS_WITHIN_ACCURACY, 48},
    {"far above a table's floor", {{1e-3, 4}, {1e-9, 0}}, 1000, 1e-8, HAS_ORDER, 48},
    {"stalled above a table's floor", {{1e-3, 0}}, 1000, 1e-4, FAILS, 48},
};

START_TEST(each_curve_gets_its_verdict_at_its_cost)
{
    const ecf_gate gate = {.bound = ECF_OF_ORDER, .limit = 4, .plot = ECF_ERROR_BY_CELLS};
    ecf_check check = {.gate = &gate,
                       .setup = {.refinements = {16, 24, 34, 48}},
                       .floor = curves[_i].table_floor,
                       .declared = {.accuracy = curves[_i].table_floor}};
    const ecf_ladder ladder = {sum_terms, curves[_i].terms, curves[_i].finest};
    ecf_error error;
    assert_ok(ecf_ladder_climb(&check, &ladder, &error), &error);
    ecf_check_judge(&check);
    const outcome found = check.verdict != ECF_PASSED ? FAILS
                          : check.exact               ? IS_EXACT
                          : check.within_accuracy     ? IS_WITHIN_ACCURACY
                                                      : HAS_ORDER;
    ck_assert_msg(found == curves[_i].expected &&
                      check.x[check.points - 1] == (double)curves[_i].last_count,
                  "%s: %s", curves[_i].what, check.detail);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("ladder", &tests);
    tcase_add_loop_test(tests, each_curve_gets_its_verdict_at_its_cost, 0, ECF_COUNT(curves));
    return suite;
}
