/* solver/team.h, join.h and ranks.h over MPI. A failure of MPI itself ends the whole job, as is
 * its default: after one, the ranks could not even agree to stop. */
#include "mpi/join.h"

#ifdef ECF_MPI

#include "base/error.h"
#include "base/processors.h"
#include "mpi/halo.h"
#include "mpi/launcher.h"
#include "mpi/ranks.h"
#include "mpi/split.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define STUCK_AFTER_SECONDS 5.0
#define EXIT_CANNOT_WRITE 3

typedef struct {
    ecf_team team; /* first, so that the two pointers convert */
    MPI_Comm all, node;
    ecf_halo halo;
    ecf_traffic traffic;
    int last_words; /* standard error, kept because a program may silence most ranks */
} mpi_team;

static mpi_team *self(ecf_team *team)
{
    return (mpi_team *)team;
}

/* ---- The solver's operations ---------------------------------------------------------------- */

static void begin_exchange(ecf_team *team, const ecf_halo_array *arrays, int count)
{
    ecf_traffic *const traffic = &self(team)->traffic;
    const double start = MPI_Wtime();
    traffic->bytes += ecf_halo_begin(&self(team)->halo, arrays, count);
    traffic->seconds += MPI_Wtime() - start;
    ++traffic->exchanges;
}

static void timed(ecf_team *team, void (*work)(ecf_halo *halo))
{
    const double start = MPI_Wtime();
    work(&self(team)->halo);
    self(team)->traffic.seconds += MPI_Wtime() - start;
}

static void poll_exchange(ecf_team *team)
{
    timed(team, ecf_halo_poll);
}

static void end_exchange(ecf_team *team)
{
    timed(team, ecf_halo_end);
}

static void sum(ecf_team *team, int64_t *values, int count)
{
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, MPI_SUM, self(team)->all);
}

static void max(ecf_team *team, double *values, int count)
{
    MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, self(team)->all);
}

static void broadcast(ecf_team *team, void *bytes, size_t size, int root)
{
    MPI_Bcast(bytes, (int)size, MPI_BYTE, root, self(team)->all);
}

/* ---- Threads -------------------------------------------------------------------------------- */

/* OpenMP would give each rank a thread for every processor that it may use, shared or not. Here a
 * processor counts as 1/n for each of the n ranks that may use it. */
static void share_processors(MPI_Comm node)
{
    const cpu_set_t allowed = ecf_allowed_processors();
    int own[CPU_SETSIZE], users[CPU_SETSIZE];
    for (size_t cpu = 0; cpu < CPU_SETSIZE; ++cpu)
        own[cpu] = CPU_ISSET(cpu, &allowed) != 0;
    MPI_Allreduce(own, users, CPU_SETSIZE, MPI_INT, MPI_SUM, node);
    double share = 1e-9; /* so that three thirds make one */
    for (size_t cpu = 0; cpu < CPU_SETSIZE; ++cpu)
        share += own[cpu] ? 1.0 / users[cpu] : 0;
    if (!getenv("OMP_NUM_THREADS"))
        omp_set_num_threads(share < 1 ? 1 : (int)share);
}

/* ---- Joining and leaving -------------------------------------------------------------------- */

/* When a write fails on one rank, Open MPI 4.1's own I/O library never returns, on any rank. Its
 * other one, ROMIO, does, and has another name in Open MPI 5. A user's --mca io still decides. */
static void prefer_romio(void)
{
    setenv("OMPI_MCA_io_romio321_priority", "100", false);
    setenv("OMPI_MCA_io_romio341_priority", "100", false);
}

ecf_status ecf_mpi_join(ecf_team **team, ecf_error *error)
{
    *team = NULL;
    if (!ecf_launched()) /* MPI's start-up takes a good part of a second */
        return ECF_OK;
    int support, size;
    prefer_romio();
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &support);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (support < MPI_THREAD_FUNNELED)
        return ECF_FAIL(error, ECF_INVALID, "this MPI library does not allow threads");
    if (size == 1)
        return ecf_check_alone("MPI has not joined them: use the mpirun of the MPI that ecflux was "
                               "built with, or give srun the right --mpi",
                               error);

    mpi_team *const joined = calloc(1, sizeof *joined);
    if (!joined)
        return ECF_FAIL_MEMORY(error);
    joined->team = (ecf_team){.size = size,
                              .begin_exchange = begin_exchange,
                              .poll = poll_exchange,
                              .end_exchange = end_exchange,
                              .sum = sum,
                              .max = max,
                              .broadcast = broadcast};
    joined->all = joined->halo.communicator = MPI_COMM_WORLD;
    MPI_Comm_rank(joined->all, &joined->team.rank);
    MPI_Comm_split_type(joined->all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &joined->node);
    share_processors(joined->node);
    joined->last_words = dup(STDERR_FILENO);
    *team = &joined->team;
    return ECF_OK;
}

void ecf_mpi_leave(ecf_team *team)
{
    if (team) {
        ecf_halo_clear(&self(team)->halo);
        MPI_Comm_free(&self(team)->node);
        MPI_Barrier(self(team)->all);
        close(self(team)->last_words);
        free(team);
    }
    int started;
    MPI_Initialized(&started);
    if (started)
        MPI_Finalize();
}

/* ---- ranks.h -------------------------------------------------------------------------------- */

ecf_status ecf_ranks_divide(ecf_team *team, const ecf_solver_spec *spec, const int64_t wanted[3],
                            ecf_error *error)
{
    ecf_split split;
    ECF_TRY(ecf_split_choose(spec, team ? team->size : 1, wanted, &split, error));
    if (!team)
        return ECF_OK;
    ecf_halo *const halo = &self(team)->halo;
    ecf_halo_clear(halo);
    self(team)->traffic = (ecf_traffic){0};
    team->box = ecf_split_box(&split, &spec->grid, team->rank);
    for (int d = 0; d < 3; ++d) {
        halo->neighbours[d][0] = ecf_split_neighbour(&split, team->rank, d, -1);
        halo->neighbours[d][1] = ecf_split_neighbour(&split, team->rank, d, +1);
    }
    return ECF_OK;
}

double ecf_ranks_sum_on_node(ecf_team *team, double value)
{
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, self(team)->node);
    return value;
}

MPI_Comm ecf_ranks_communicator(const ecf_team *team)
{
    return ((const mpi_team *)team)->all;
}

bool ecf_ranks_any_write_failed(ecf_team *team, const char *failure)
{
    int failed = failure != NULL;
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MAX, self(team)->all, &request);
    const double deadline = MPI_Wtime() + STUCK_AFTER_SECONDS;
    for (int done = 0; !done; MPI_Test(&request, &done, MPI_STATUS_IGNORE)) {
        if (failure && MPI_Wtime() > deadline) {
            dprintf(self(team)->last_words, "ecflux: rank %d: %s\n", team->rank, failure);
            MPI_Abort(self(team)->all, EXIT_CANNOT_WRITE);
        }
    }
    return failed; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test completed it */
}

ecf_traffic ecf_ranks_traffic(const ecf_team *team)
{
    return ((const mpi_team *)team)->traffic;
}

#endif
