/* The machine's floating-point peak and memory bandwidth. No change to the solver moves these, so
 * they also show how much the machine itself has changed between two runs. */
#include "bench/work/machine.h"

#include "base/memory.h"
#include "base/processors.h"
#include "bench/work/benchmark.h"

#include <math.h>

enum {
    RECURRENCE_REPEATS = 1 << 20,
    STREAMED = 1 << 25, /* values in each of two arrays: 512 MiB is far beyond any core's caches */
    BLOCK = 1 << 12     /* values that a thread streams at a time */
};

#define STREAMED_BYTES (sizeof(double) * 2 * STREAMED)
#define RECURRENCE_FACTOR (1 - 1.0 / RECURRENCE_REPEATS) /* so that every repeat shows */

typedef struct {
    ecf_work work;
    const ecf_machine_loops *loops;
    double mean;   /* of the recurrence */
    double *a, *b; /* the streamed arrays */
    int64_t runs;
} machine_work;

static ecf_status choose_loops(const ecf_benchmark *benchmark, machine_work *self, ecf_error *error)
{
    static const ecf_machine_loops *const copies[] = {ECF_SIMD_COPIES(ecf_machine_loops_for)};
    ecf_settings settings;
    ecf_isa isa;
    ECF_TRY(ecf_benchmark_settings(benchmark, &settings, error));
    ECF_TRY(ecf_isa_choose(&isa, error));
    self->loops = copies[isa];
    self->work.threads = ecf_threads_granted((int)settings.threads);
    return ECF_OK;
}

static void release(ecf_work *work)
{
    machine_work *const self = (machine_work *)work;
    if (self->a)
        ecf_block_free(self->a, STREAMED_BYTES);
}

/* ---- Floating-point peak --------------------------------------------------------------------- */

static ecf_status create_flops(const ecf_benchmark *benchmark, ecf_work *work, ecf_error *error)
{
    machine_work *const self = (machine_work *)work;
    ECF_TRY(choose_loops(benchmark, self, error));
    work->units =
        2.0 * RECURRENCE_REPEATS * self->loops->chains * self->loops->lanes * work->threads;
    return ECF_OK;
}

static ecf_status run_flops(ecf_work *work, ecf_error *error)
{
    (void)error;
    machine_work *const self = (machine_work *)work;
    double sum = 0;
#pragma omp parallel for num_threads(work->threads) reduction(+ : sum)
    for (int thread = 0; thread < work->threads; thread++)
        sum += self->loops->recur(RECURRENCE_FACTOR, RECURRENCE_REPEATS);
    self->mean = sum / work->threads;
    return ECF_OK;
}

/* x_n = qⁿ x_0 + (1 − qⁿ)/(1 − q) */
static ecf_status check_flops(ecf_work *work, double *difference, ecf_error *error)
{
    (void)error;
    const machine_work *const self = (const machine_work *)work;
    const double decay = pow(RECURRENCE_FACTOR, RECURRENCE_REPEATS);
    const double exact =
        decay * (self->loops->chains - 1) / 2 + (1 - decay) / (1 - RECURRENCE_FACTOR);
    *difference = fabs(self->mean / exact - 1);
    return ECF_OK;
}

const ecf_bench_kind ecf_bench_flops = {
    .unit = "ns/flop",
    .checked_against = "the closed form",
    .check_limit = 3e-10, /* two roundings in each of 2^20 repeats; one repeat is 6e-7 */
    .size = sizeof(machine_work),
    .create = create_flops,
    .run = run_flops,
    .check = check_flops,
    .release = release,
};

/* ---- Memory bandwidth ------------------------------------------------------------------------ */

static ecf_status create_bandwidth(const ecf_benchmark *benchmark, ecf_work *work, ecf_error *error)
{
    machine_work *const self = (machine_work *)work;
    ECF_TRY(choose_loops(benchmark, self, error));
    self->a = ecf_block_allocate(STREAMED_BYTES); /* as the solver's memory */
    if (!self->a)
        return ECF_FAIL_MEMORY(error);
    self->b = self->a + STREAMED;
#pragma omp parallel for num_threads(work->threads) schedule(static)
    for (size_t i = 0; i < STREAMED; i++)
        self->b[i] = (double)i;
    /* Two reads and a write. The write is in place, so the cache fetches nothing uncounted. */
    work->units = 3.0 * sizeof(double) * STREAMED;
    return ECF_OK;
}

static ecf_status run_bandwidth(ecf_work *work, ecf_error *error)
{
    (void)error;
    machine_work *const self = (machine_work *)work;
#pragma omp parallel for num_threads(work->threads) schedule(static)
    for (size_t first = 0; first < STREAMED; first += BLOCK)
        self->loops->add_scaled(self->a + first, self->b + first, 2, BLOCK);
    self->runs++;
    return ECF_OK;
}

static ecf_status check_bandwidth(ecf_work *work, double *difference, ecf_error *error)
{
    (void)error;
    const machine_work *const self = (const machine_work *)work;
    *difference = 0;
    for (size_t i = 0; i < STREAMED; i++)
        *difference += fabs(self->a[i] - 2 * (double)self->runs * (double)i);
    return ECF_OK;
}

const ecf_bench_kind ecf_bench_bandwidth = {
    .unit = "ns/byte",
    .checked_against = "the closed form",
    .check_limit = 0, /* whole numbers */
    .size = sizeof(machine_work),
    .create = create_bandwidth,
    .run = run_bandwidth,
    .check = check_bandwidth,
    .release = release,
};
