/* `make bench-mpi`: times the Taylor-Green vortex on one rank and on all, in turns, and from the
 * cost of a node and the volume of a halo prints a model of larger runs. */
#include "base/error.h"
#include "mpi/collective.h"
#include "mpi/join.h"
#include "mpi/ranks.h"
#include "mpi/split.h"
#include "settings/setup.h"
#include "solver/solver.h"
#include "solver/tiles.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <time.h>

#ifdef ECF_MPI

enum {
    ROUNDS = 9,
    STEPS = 2 /* a round */
};

/* The model's assumptions about a cluster. */
#define CORES_A_NODE 64
#define NODE_BYTES_A_SECOND 12.5e9 /* 100 Gbit/s, shared by its ranks */
#define LATENCY_SECONDS 2e-6

typedef struct {
    ecf_team *team;
    ecf_setup *setup;
    ecf_solver *alone, *shared; /* the first on rank 0 only */
} benchmark;

/* Medians, for one stage. */
typedef struct {
    double alone_seconds, shared_seconds, speedup, lowest_speedup, highest_speedup;
    double exchange_seconds, halo_bytes; /* of rank 0 */
} measurement;

/* A rank that waited in MPI's busy loop would slow the one being timed. */
static void wait_asleep(ecf_team *team)
{
    MPI_Request barrier;
    MPI_Ibarrier(ecf_ranks_communicator(team), &barrier);
    for (int done = 0; !done; MPI_Test(&barrier, &done, MPI_STATUS_IGNORE))
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    MPI_Barrier(ecf_ranks_communicator(team)); /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker) */
}

static ecf_status time_a_stage(const benchmark *b, ecf_solver *solver, double *seconds,
                               ecf_error *error)
{
    const ecf_advance_spec round = {.cfl = b->setup->advance.cfl, .steps = STEPS};
    const double start = omp_get_wtime();
    const ecf_status status = solver ? ecf_solver_advance(solver, &round, error) : ECF_OK;
    *seconds = (omp_get_wtime() - start) / (STEPS * ecf_solver_stages(b->shared));
    wait_asleep(b->team);
    return ecf_team_agree(b->team, status, error);
}

static ecf_status check_answers(const benchmark *b, ecf_error *error)
{
    ecf_diagnostics shared, alone;
    ECF_TRY(ecf_solver_diagnose(b->shared, &shared, error));
    if (!b->alone)
        return ECF_OK;
    ECF_TRY(ecf_solver_diagnose(b->alone, &alone, error));
    if (alone.kinetic_energy != shared.kinetic_energy || alone.pressure_rms != shared.pressure_rms)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the ranks' answer differs from one rank's");
    return ECF_OK;
}

static ecf_status measure(const benchmark *b, measurement *m, ecf_error *error)
{
    double alone[ROUNDS], shared[ROUNDS], speedup[ROUNDS], exchange[ROUNDS];
    for (int round = -1; round < ROUNDS; ++round) { /* the first only touches the memory */
        const int i = round < 0 ? 0 : round;
        const double before = ecf_ranks_traffic(b->team).seconds;
        ECF_TRY(time_a_stage(b, b->alone, &alone[i], error));
        ECF_TRY(time_a_stage(b, b->shared, &shared[i], error));
        speedup[i] = alone[i] / shared[i];
        exchange[i] =
            (ecf_ranks_traffic(b->team).seconds - before) / (STEPS * ecf_solver_stages(b->shared));
    }
    const ecf_traffic traffic = ecf_ranks_traffic(b->team);
    *m = (measurement){.alone_seconds = gsl_stats_median(alone, 1, ROUNDS),
                       .shared_seconds = gsl_stats_median(shared, 1, ROUNDS),
                       .speedup = gsl_stats_median(speedup, 1, ROUNDS),
                       .exchange_seconds = gsl_stats_median(exchange, 1, ROUNDS),
                       .halo_bytes = (double)traffic.bytes / (double)traffic.exchanges};
    gsl_stats_minmax(&m->lowest_speedup, &m->highest_speedup, speedup, 1, ROUNDS);
    return ecf_team_agree(b->team, check_answers(b, error), error);
}

/* The largest box of a split. */
typedef struct {
    ecf_split split;
    double nodes, halo_nodes;
    int messages;
} share;

static share share_of(const ecf_grid *grid, int order, int ranks)
{
    share s = {{{1, 1, 1}}, 0, 0, 0};
    const ecf_solver_spec spec = {.grid = *grid, .order = order};
    ecf_split_choose(&spec, ranks, NULL, &s.split, NULL);
    const ecf_box box = ecf_split_box(&s.split, grid, 0);
    s.nodes = (double)ecf_box_nodes(&box);
    for (int d = 0; d < 3; ++d) {
        s.halo_nodes += (double)ecf_split_halo_nodes(&s.split, &spec, d);
        s.messages += s.split.parts[d] > 1 ? ECF_HALO_ARRAYS_MAX * (d == 2 ? order : 2) : 0;
    }
    return s;
}

/* A stage takes  t = c n + c_h h + b h / B + λ (messages + log₂ ranks),  with no credit for the
 * overlap. c is taken while all the ranks work, and c_h is their time in the exchange. */
static void print_model(const benchmark *b, const measurement *m)
{
    static const int rows[][2] = {{256, 64},    {256, 512},   {512, 64},
                                  {512, 512},   {512, 4096},  {1024, 256},
                                  {1024, 1024}, {1024, 4096}, {1024, 16384}};
    ecf_solver_spec spec = b->setup->solver;
    const share own = share_of(&spec.grid, spec.order, b->team->size);
    const double cost_alone = m->alone_seconds / pow((double)spec.grid.cells[0], 3);
    const double node_cost = (m->shared_seconds - m->exchange_seconds) / own.nodes;
    const double halo_cost = m->exchange_seconds / own.halo_nodes;
    const double halo_bytes = m->halo_bytes / own.halo_nodes;
    printf(
        "\nModel, not measurement: c = %.1f ns, c_h = %.1f ns, b = %.1f bytes; assumed: %d ranks "
        "share %g Gbit/s, latency %g us\n\n"
        "| Grid | Ranks | Split | MiB a rank | Halo nodes / nodes | ms a step | Efficiency |\n"
        "|---|---|---|---|---|---|---|\n",
        1e9 * node_cost, 1e9 * halo_cost, halo_bytes, CORES_A_NODE, 8e-9 * NODE_BYTES_A_SECOND,
        1e6 * LATENCY_SECONDS);
    for (size_t i = 0; i < ECF_COUNT(rows); ++i) {
        const int cells = rows[i][0], ranks = rows[i][1];
        spec.grid.cells[0] = spec.grid.cells[1] = spec.grid.cells[2] = cells;
        const share s = share_of(&spec.grid, spec.order, ranks);
        const ecf_team team = {.size = ranks, .box = ecf_split_box(&s.split, &spec.grid, 0)};
        const double stage = node_cost * s.nodes + halo_cost * s.halo_nodes +
                             halo_bytes * s.halo_nodes * CORES_A_NODE / NODE_BYTES_A_SECOND +
                             LATENCY_SECONDS * (s.messages + log2(ranks));
        printf("| %d³ | %d | %d×%d×%d | %.0f | %.2f | %.0f | %.0f%% |\n", cells, ranks,
               s.split.parts[0], s.split.parts[1], s.split.parts[2],
               ecf_solver_memory_needed(&spec, &team) / (1024 * 1024), s.halo_nodes / s.nodes,
               1e3 * stage * ecf_solver_stages(b->shared),
               100 * cost_alone * pow(cells, 3) / ranks / stage);
    }
}

static void print_measurement(const benchmark *b, const measurement *m)
{
    const double cells = (double)b->setup->solver.grid.cells[0], nodes = pow(cells, 3);
    printf("Taylor-Green at %g³, order %d, one thread a rank, %s; medians of %d rounds in turn\n"
           "  1 rank    %.2f ns a point and stage\n"
           "  %d ranks   %.2f ns a point and stage\n"
           "  speed-up  %.2f (from %.2f to %.2f)\n"
           "  halo      %.2f MB sent by a rank in a stage; %.1f%% of its time in the exchange\n",
           cells, b->setup->solver.order, ecf_solver_isa(b->shared), ROUNDS,
           1e9 * m->alone_seconds / nodes, b->team->size, 1e9 * m->shared_seconds / nodes,
           m->speedup, m->lowest_speedup, m->highest_speedup, 1e-6 * m->halo_bytes,
           100 * m->exchange_seconds / m->shared_seconds);
}

static ecf_status run(benchmark *b, const char *cells, ecf_error *error)
{
    ecf_settings settings = {0};
    ECF_TRY(ecf_settings_set_all(&settings, error, "case=taylor-green cfl=0.5 threads=1"));
    ECF_TRY(ecf_settings_set(&settings, "cells", cells, error));
    if (settings.cells.dims != 1 || !b->team)
        return ECF_FAIL(error, ECF_INVALID, "usage: mpirun -n 2 mpi-scaling [CELLS]");
    ECF_TRY(ecf_setup_create(&settings, &b->setup, error));

    const ecf_solver_spec *const spec = &b->setup->solver;
    const bool leads = ecf_team_leads(b->team);
    ECF_TRY(ecf_ranks_divide(b->team, spec, NULL, error));
    ECF_TRY(ecf_solver_create_on(spec, b->team, &b->shared, error));
    ECF_TRY(
        ecf_team_agree(b->team, leads ? ecf_solver_create(spec, &b->alone, error) : ECF_OK, error));

    measurement m;
    ECF_TRY(measure(b, &m, error));
    if (leads) {
        print_measurement(b, &m);
        print_model(b, &m);
    }
    return ECF_OK;
}

int main(int argc, char **argv)
{
    benchmark b = {0};
    ecf_error error;
    ecf_status status = ecf_mpi_join(&b.team, &error);
    if (status == ECF_OK)
        status = run(&b, argc > 1 ? argv[1] : "128", &error);
    if (status != ECF_OK && ecf_team_leads(b.team))
        fprintf(stderr, "mpi-scaling: %s\n", error.message);
    fflush(stdout);
    ecf_solver_free(b.alone);
    ecf_solver_free(b.shared);
    ecf_setup_free(b.setup);
    ecf_mpi_leave(b.team);
    return status == ECF_OK ? 0 : status == ECF_INVALID ? 2 : 3;
}

#endif
