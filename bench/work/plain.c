/* Steps of the plain solver. The tuned one gives the step size, and at the end the check. */
#include "bench/work/flow.h"

#include <stdlib.h>

typedef struct {
    ecf_work work;
    ecf_setup *setup;
    ecf_solver *tuned;
    ecf_plain *plain;
    double dt;
    int64_t steps;
} plain_work;

static ecf_status run(ecf_work *work, ecf_error *error)
{
    plain_work *const self = (plain_work *)work;
    self->steps++;
    return ecf_plain_advance(self->plain, self->dt, 1, error);
}

static ecf_status create(const ecf_benchmark *benchmark, ecf_work *work, ecf_error *error)
{
    plain_work *const self = (plain_work *)work;
    ECF_TRY(ecf_bench_flow_create(benchmark, &self->setup, &self->tuned, error));
    const ecf_advance_spec first = {
        .dt = self->setup->advance.dt, .cfl = self->setup->advance.cfl, .steps = 1};
    ECF_TRY(ecf_solver_advance(self->tuned, &first, error));
    self->dt = ecf_solver_progress(self->tuned)->dt;

    const ecf_box box = ecf_solver_box(self->tuned);
    *work =
        (ecf_work){.units = (double)(ecf_bench_box_nodes(&box) * ecf_solver_stages(self->tuned)),
                   .threads = 1};
    return ecf_plain_create(&self->setup->solver, &self->plain, error);
}

static ecf_status check(ecf_work *work, double *difference, ecf_error *error)
{
    plain_work *const self = (plain_work *)work;
    const ecf_advance_spec rest = {.dt = self->dt,
                                   .steps = self->steps - ecf_solver_progress(self->tuned)->steps};
    if (rest.steps > 0)
        ECF_TRY(ecf_solver_advance(self->tuned, &rest, error));

    const ecf_box box = ecf_solver_box(self->tuned);
    const int64_t count = ecf_bench_box_nodes(&box);
    ecf_node *const tuned = ecf_bench_read_tuned(self->tuned, &box);
    ecf_node *const plain = ecf_bench_read_plain(self->plain, count);
    const bool allocated = tuned && plain;
    *difference = 0;
    for (int64_t i = 0; allocated && i < count; i++)
        *difference = ecf_worse(*difference,
                                ecf_bench_node_difference(self->setup->gas, &tuned[i], &plain[i]));
    free(tuned);
    free(plain);
    return allocated ? ECF_OK : ECF_FAIL_MEMORY(error);
}

static void release(ecf_work *work)
{
    plain_work *const self = (plain_work *)work;
    ecf_plain_free(self->plain);
    ecf_solver_free(self->tuned);
    ecf_setup_free(self->setup);
}

const ecf_bench_kind ecf_bench_plain = {
    .unit = "ns/point/stage",
    .checked_against = "the tuned solver",
    .check_limit = ECF_BENCH_FLOW_LIMIT,
    .size = sizeof(plain_work),
    .create = create,
    .run = run,
    .check = check,
    .release = release,
};
