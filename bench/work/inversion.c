/* ecf_gas_state on a lattice of supercritical states, which it must find again. */
#include "bench/work/benchmark.h"
#include "settings/setup.h"

#include <math.h>

enum {
    SIDE = 16,
    STATES = SIDE * SIDE
};

typedef struct {
    ecf_work work;
    ecf_gas *gas;
    ecf_state_inputs inputs;
    int repeats;
    ecf_point given[STATES];
    double first[STATES], second[STATES];
    ecf_state found[STATES];
} inversion_work;

static void set_inputs(inversion_work *self, size_t i)
{
    const ecf_point *const at = &self->given[i];
    const double pairs[][2] = {
        [ECF_RHO_T] = {at->rho, at->T},
        [ECF_RHO_P] = {at->rho, at->p},
        [ECF_RHO_E] = {at->rho, at->e},
        [ECF_RHO_S] = {at->rho, at->s},
        [ECF_P_T] = {at->p, at->T},
        [ECF_P_S] = {at->p, at->s},
        [ECF_H_S] = {at->e + at->p / at->rho, at->s},
        [ECF_P_H] = {at->p, at->e + at->p / at->rho},
    };
    self->first[i] = pairs[self->inputs][0];
    self->second[i] = pairs[self->inputs][1];
}

static ecf_status create(const ecf_benchmark *benchmark, ecf_work *work, ecf_error *error)
{
    inversion_work *const self = (inversion_work *)work;
    ecf_settings settings;
    ECF_TRY(ecf_benchmark_settings(benchmark, &settings, error));
    ECF_TRY(ecf_settings_create_gas(&settings, &self->gas, error));
    self->inputs = benchmark->inputs;
    for (size_t row = 0; row < SIDE; row++)
        for (size_t column = 0; column < SIDE; column++) {
            const double rho = self->gas->critical_density * (0.1 + (double)column / SIDE);
            const double T = self->gas->critical_temperature * (1.2 + 2 * (double)row / SIDE);
            self->given[row * SIDE + column] = ecf_gas_point(self->gas, rho, T);
            set_inputs(self, row * SIDE + column);
        }
    /* Each run takes a few milliseconds: the pairs with ρ need one root at most. */
    self->repeats = self->inputs <= ECF_RHO_S ? 16 : 1;
    *work = (ecf_work){.units = (double)self->repeats * STATES, .threads = 1};
    return ECF_OK;
}

static ecf_status run(ecf_work *work, ecf_error *error)
{
    inversion_work *const self = (inversion_work *)work;
    for (int repeat = 0; repeat < self->repeats; repeat++)
        for (size_t i = 0; i < STATES; i++)
            ECF_TRY(ecf_gas_state(self->gas, self->inputs, self->first[i], self->second[i],
                                  &self->found[i], error));
    return ECF_OK;
}

static ecf_status check(ecf_work *work, double *difference, ecf_error *error)
{
    (void)error;
    const inversion_work *const self = (const inversion_work *)work;
    *difference = 0;
    for (size_t i = 0; i < STATES; i++) {
        *difference = ecf_worse(*difference, fabs(self->found[i].rho / self->given[i].rho - 1));
        *difference = ecf_worse(*difference, fabs(self->found[i].T / self->given[i].T - 1));
    }
    return ECF_OK;
}

static void release(ecf_work *work)
{
    ecf_gas_free(((inversion_work *)work)->gas);
}

const ecf_bench_kind ecf_bench_inversion = {
    .unit = "ns/state",
    .checked_against = "the states that gave the inputs",
    .check_limit = 1e-11, /* round-off, through two nested roots away from the critical point */
    .size = sizeof(inversion_work),
    .create = create,
    .run = run,
    .check = check,
    .release = release,
};
