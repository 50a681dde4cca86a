#include "base/error.h"
#include "verify/convergence.h"
#include "verify/unit/suite.h"

/* Errors on grids of 10, 20, 40 and 80 cells. */
static const struct {
    double errors[4];
    size_t count;
    ecf_convergence_spec spec;
    ecf_order_verdict verdict;
} sequences[] = {
    {{256, 16, 1, 0.0625}, 4, {.expected = 4}, ECF_ORDER_PASS},
    {{256, 16, 1, 0.0625}, 4, {.expected = 0}, ECF_ORDER_PASS},
    {{256, 16, 1, 0.125}, 4, {.expected = 4}, ECF_ORDER_TOO_LOW},
    {{256, 16, 1, 0.125}, 4, {.expected = 4, .tolerance = 1.1}, ECF_ORDER_PASS},
    {{256, 16, 1, 0.0625}, 4, {.expected = 2}, ECF_ORDER_TOO_HIGH},
    {{256, 16, 1, 0.9}, 4, {.expected = 0}, ECF_ORDER_STALLED},
    {{1, 16, 256, 4096}, 4, {.expected = 4, .tolerance = 10}, ECF_ORDER_STALLED},
    {{256, 16, 1, 0}, 4, {.expected = 4, .allow_floor = true}, ECF_ORDER_ZERO},
    {{NAN, 16, 1, 0.0625}, 4, {.expected = 4}, ECF_ORDER_INVALID},
    {{256, 16, 1, INFINITY}, 4, {.expected = 4}, ECF_ORDER_INVALID},
    {{256, 16, 1, -0.0625}, 4, {.expected = 4}, ECF_ORDER_INVALID},
    {{256, 16}, 2, {.expected = 4}, ECF_ORDER_TOO_FEW},
    {{256, 16}, 2, {.expected = 4, .min_grids = 2}, ECF_ORDER_PASS},
    {{256}, 1, {.min_grids = 1}, ECF_ORDER_TOO_FEW},
    {{0}, 0, {.expected = 4}, ECF_ORDER_TOO_FEW},
    {{256e-12, 16e-12, 1e-12, 9e-14}, 4, {.expected = 4}, ECF_ORDER_FLOOR},
    {{256e-12, 16e-12, 1e-12, 9e-14}, 4, {.expected = 4, .allow_floor = true}, ECF_ORDER_PASS},
    {{16e-12, 1e-12, 9e-14, 2e-13}, 4, {.expected = 4, .allow_floor = true}, ECF_ORDER_FLOOR},
    {{16, 1, 1e-14, 1}, 4, {.expected = 4, .allow_floor = true}, ECF_ORDER_STALLED},
    {{256e-20, 16e-20, 1e-20}, 3, {.expected = 4, .floor = -1}, ECF_ORDER_PASS},
};

START_TEST(each_sequence_gets_its_verdict)
{
    ecf_grid_error grids[4];
    for (int i = 0; i < 4; i++)
        grids[i] = (ecf_grid_error){.spacing = 0.1 / (1 << i), .error = sequences[_i].errors[i]};
    ecf_convergence result;
    ecf_error error;
    assert_ok(
        ecf_convergence_analyse(grids, sequences[_i].count, &sequences[_i].spec, &result, &error),
        &error);
    ck_assert_str_eq(ecf_order_verdict_name(result.verdict),
                     ecf_order_verdict_name(sequences[_i].verdict));
}
END_TEST

START_TEST(the_floor_is_left_out_of_an_unordered_table)
{
    ecf_grid_error grids[] = {{.spacing = 2, .error = 8e-12},
                              {.spacing = 0.1, .error = 5e-14},
                              {.spacing = 3, .error = 27e-12},
                              {.spacing = 1, .error = 1e-12}};
    ecf_convergence result;
    ecf_error error;
    assert_ok(ecf_convergence_analyse(grids, 4, &(ecf_convergence_spec){0}, &result, &error),
              &error);
    assert_near(result.order, 3, 1e-12);
    assert_near(result.fitted_order, 3, 1e-12);
    assert_near(grids[1].order, 3, 1e-12);
    ck_assert(isnan(grids[0].order) && isnan(grids[3].order));
    ck_assert_str_eq(ecf_grid_use_name(grids[3].use), "floor");
}
END_TEST

START_TEST(a_bad_spacing_is_refused)
{
    const double spacings[] = {1, 0, -1, NAN, INFINITY};
    ecf_grid_error grids[] = {{.spacing = 1, .error = 1}, {.spacing = spacings[_i], .error = 2}};
    ecf_convergence result;
    ecf_error error;
    ck_assert_int_eq(ecf_convergence_analyse(grids, 2, &(ecf_convergence_spec){0}, &result, &error),
                     ECF_INVALID);
    assert_contains(error.message, "spacing");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("convergence", &tests);
    tcase_add_loop_test(tests, each_sequence_gets_its_verdict, 0, ECF_COUNT(sequences));
    tcase_add_test(tests, the_floor_is_left_out_of_an_unordered_table);
    tcase_add_loop_test(tests, a_bad_spacing_is_refused, 0, 5);
    return suite;
}
