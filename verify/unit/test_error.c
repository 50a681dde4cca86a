#include "base/error.h"
#include "verify/unit/suite.h"

#include <string.h>

START_TEST(context_goes_around_the_cause)
{
    ecf_error error;
    ck_assert_int_eq(ECF_FAIL(&error, ECF_INVALID, "order %d", 3), ECF_INVALID);
    ecf_error_prepend(&error, "line %d: ", 7);
    ecf_error_append(&error, " is odd");
    ck_assert_str_eq(error.message, "line 7: order 3 is odd");
}
END_TEST

START_TEST(a_long_message_is_cut)
{
    ecf_error error;
    ecf_error_set(&error, "%5000s", "");
    ecf_error_append(&error, "more");
    ecf_error_prepend(&error, "first");
    ck_assert_uint_eq(strlen(error.message), sizeof error.message - 1);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("error", &tests);
    tcase_add_test(tests, context_goes_around_the_cause);
    tcase_add_test(tests, a_long_message_is_cut);
    return suite;
}
