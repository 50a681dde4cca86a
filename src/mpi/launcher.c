#include "mpi/launcher.h"

#include "base/error.h"

#include <stdlib.h>
#include <unistd.h>

/* The first that is set decides: an mpirun starts its daemons by srun, and the ranks inherit what
 * that set. SLURM_NTASKS is no sign, since a batch script has it too. */
static const struct {
    const char *variable, *launcher;
    bool set_by_srun;
} counts[] = {
    {"OMPI_COMM_WORLD_SIZE", "mpirun", false},
    {"MV2_COMM_WORLD_SIZE", "mpirun_rsh", false},
    {"PMI_SIZE", "mpiexec or srun", true},
    {"SLURM_STEP_NUM_TASKS", "srun", true},
};

static long number_in(const char *variable)
{
    const char *const text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

/* The shell of `srun --pty` is one task of a step, and a command typed there inherits the variables
 * of that step. They are its own only if it is the task itself, or if MPICH's or Intel's mpiexec
 * has set them anew. */
static bool is_typed_in_srun_shell(void)
{
    const long tasks = number_in("SLURM_STEP_NUM_TASKS"), ranks = number_in("PMI_SIZE");
    const bool by_mpiexec = getenv("MPI_LOCALNRANKS") || (tasks && ranks && tasks != ranks);
    return getenv("SLURM_PTY_PORT") && number_in("SLURM_TASK_PID") != getpid() && !by_mpiexec;
}

/* The row that tells of several copies, or -1. */
static int several_copies(void)
{
    for (int i = 0; i < (int)ECF_COUNT(counts); ++i)
        if (getenv(counts[i].variable) && !(counts[i].set_by_srun && is_typed_in_srun_shell()))
            return number_in(counts[i].variable) > 1 ? i : -1;
    return -1;
}

bool ecf_launched(void)
{
    const bool has_rank = getenv("PMIX_RANK") || getenv("PMI_RANK");
    return getenv("OMPI_COMM_WORLD_SIZE") || (has_rank && !is_typed_in_srun_shell()) ||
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
