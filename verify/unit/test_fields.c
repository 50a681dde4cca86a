/* Snapshots and initial states, against h5py. The checks are in fields.py. */
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>

static const char *const checks[] = {"forms",  "packing", "warnings", "refusals",
                                     "series", "faces",   "manual"};

/* Debian's h5py belongs to the system's Python, which need not be the first on the PATH. */
START_TEST(h5py_agrees)
{
    char script[4096];
    ck_assert_ptr_nonnull(realpath("verify/unit/fields.py", script));
    const char *const python = getenv("PYTHON") ? getenv("PYTHON") : "/usr/bin/python3";
    assert_exit(
        run_program_in(scratch_folder(), ARGS(python, script, build_path("ecflux"), checks[_i])),
        0);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("fields", &tests);
    tcase_add_loop_test(tests, h5py_agrees, 0, ECF_COUNT(checks));
    return suite;
}
