#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>

Suite *suite_with_case(const char *name, TCase **tests)
{
    Suite *const suite = suite_create(name);
    *tests = tcase_create(name);
    tcase_set_timeout(*tests, 300); /* only to end a hang: no test is about speed */
    suite_add_tcase(suite, *tests);
    return suite;
}

void assert_contains_at(const char *text, const char *part, int line)
{
    ck_assert_msg(text && strstr(text, part), "line %d: '%s' is not in '%.1500s'", line, part,
                  text ? text : "(null)");
}

void assert_near_at(double value, double expected, double tolerance, const char *name, int line)
{
    ck_assert_msg(fabs(value - expected) <= tolerance,
                  "line %d: %s is %.17g, not %.17g within %.3g", line, name, value, expected,
                  tolerance);
}

int main(void)
{
    SRunner *const runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
