/* Telling a launcher's copies from a lone run, by the environment alone. */
#include "mpi/launcher.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SRUN_PTY "SLURM_PTY_PORT=1 SLURM_STEP_NUM_TASKS=4 PMI_SIZE=4 PMI_RANK=0 "

static const struct {
    const char *variables;
    bool is_the_task, alone;
} launches[] = {
    {SRUN_PTY "SLURM_TASK_PID=1", false, true},
    {"SLURM_PTY_PORT=1 PMI_SIZE=4", false, true},
    {"SLURM_PTY_PORT=1 SLURM_STEP_NUM_TASKS=4 PMIX_RANK=0", false, true},
    {SRUN_PTY, true, false},
    {SRUN_PTY "MPI_LOCALNRANKS=4", false, false},
    {SRUN_PTY "PMI_SIZE=2", false, false},
    {SRUN_PTY "OMPI_COMM_WORLD_SIZE=4", false, false},
    {"SLURM_STEP_NUM_TASKS=4 PMI_SIZE=4 PMI_RANK=0", false, false},
};

START_TEST(a_command_typed_in_the_shell_of_srun_is_alone)
{
    clearenv();
    char *const words = strdup(launches[_i].variables), *rest = words;
    for (char *word; (word = strsep(&rest, " ")) && *word;) {
        const char *const name = strsep(&word, "=");
        setenv(name, word, 1);
    }
    free(words);
    if (launches[_i].is_the_task)
        setenv("SLURM_TASK_PID", text_of("%d", (int)getpid()), 1);
    ck_assert_int_eq(ecf_check_alone("", NULL), launches[_i].alone ? ECF_OK : ECF_INVALID);
    ck_assert(ecf_launched() != launches[_i].alone);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("launcher", &tests);
    tcase_add_loop_test(tests, a_command_typed_in_the_shell_of_srun_is_alone, 0,
                        ECF_COUNT(launches));
    return suite;
}
