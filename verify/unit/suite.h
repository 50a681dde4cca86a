/* Each test_NAME.c defines this function, and suite_main.c runs it. */
#ifndef ECF_UNIT_SUITE_H
#define ECF_UNIT_SUITE_H

#include "ecflux.h"

#include <check.h>
#include <math.h>

Suite *test_suite(void);

/* A suite with one test case, in which to add the tests. */
Suite *suite_with_case(const char *name, TCase **tests);

#define assert_ok(call, error) ck_assert_msg((call) == ECF_OK, "%s: %s", #call, (error)->message)
#define assert_contains(text, part) assert_contains_at(text, part, __LINE__)

/* Passes when |value − expected| <= tolerance, and so never for NaN. */
#define assert_near(value, expected, tolerance)                                                    \
    assert_near_at(value, expected, tolerance, #value, __LINE__)

void assert_contains_at(const char *text, const char *part, int line);
void assert_near_at(double value, double expected, double tolerance, const char *name, int line);

#endif
