#include "mpi/launcher.h"

#include "base/error.h"

#include <stdlib.h>

/* The first that is set decides: an mpirun starts its daemons by srun, and the ranks inherit what
 * that set. SLURM_NTASKS is no sign, since a batch script has it too. */
static const struct {
    const char *variable, *launcher;
    const char *unless; /* a variable that makes this one mean nothing */
} counts[] = {
    {"OMPI_COMM_WORLD_SIZE", "mpirun", NULL},
    {"MV2_COMM_WORLD_SIZE", "mpirun_rsh", NULL},
    {"PMI_SIZE", "mpiexec or srun", NULL},
    {"SLURM_STEP_NUM_TASKS", "srun", "SLURM_PTY_PORT"}, /* the shell of srun --pty is one task's */
};

/* The row that tells of several copies, or -1. */
static int several_copies(void)
{
    for (int i = 0; i < (int)ECF_COUNT(counts); ++i) {
        const char *const count = getenv(counts[i].variable);
        if (count && !(counts[i].unless && getenv(counts[i].unless)))
            return strtol(count, NULL, 10) > 1 ? i : -1;
    }
    return -1;
}

bool ecf_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK") ||
           several_copies() >= 0;
}

ecf_status ecf_check_alone(const char *remedy, ecf_error *error)
{
    const int i = several_copies();
    if (i < 0)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "%s started %s copies, which would each do the whole run. %s. If they are "
                    "meant as separate runs, unset %s",
                    counts[i].launcher, getenv(counts[i].variable), remedy, counts[i].variable);
}
