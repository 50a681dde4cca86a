/* The values of the laws, and the solver's kernels against them. */
#include "base/error.h"
#include "verify/gates/instruments/region.h"
#include "verify/gates/transport/measures.h"

#include <math.h>
#include <omp.h>
#include <string.h>

ecf_status ecf_check_name_law(ecf_check *check, const char *name, double scale,
                              const ecf_transport **law, ecf_error *error)
{
    ecf_transport_spec spec = {.name = name, .scale = scale};
    const ecf_transport_law *const found = ecf_transport_law_find(name);
    if (found && found->takes & ECF_TRANSPORT_TAKES_VALUES) {
        spec.viscosity = 1.8e-5;
        spec.conductivity = 0.026;
    }
    return ecf_check_create_law(check, &spec, law, error);
}

/* The scale is not 1, so that a kernel which left it out would show. */
ecf_status ecf_check_each_law(ecf_check *check, ecf_law_measure_fn *measure, void *context,
                              ecf_error *error)
{
    const ecf_transport *law;
    if (check->users_transport || check->users_gas) {
        const char *const name = check->users_transport ? check->users_transport : "power";
        ECF_TRY(ecf_check_name_law(check, name, 1, &law, error));
        return measure(check, law, context, error);
    }
    for (size_t i = 0; ecf_transport_law_at(i); i++) {
        ECF_TRY(ecf_check_name_law(check, ecf_transport_law_at(i)->name, 3, &law, error));
        ECF_TRY(measure(check, law, context, error));
    }
    return ECF_OK;
}

/* Records the relative error beyond `slack`. */
static void compare(ecf_check *check, const ecf_transport *law, const char *name, double value,
                    double expected, double slack, double rho, double T)
{
    if (ecf_check_record(check, ecf_worst(fabs(value - expected) - slack, 0) / fabs(expected)))
        ecf_check_explain(check,
                          "%s: the %s is %.17g and should be %.17g at rho = %.17g, T = %.17g",
                          law->name, name, value, expected, rho, T);
}

/* ---- Tables ---------------------------------------------------------------------------------- */

ecf_status ecf_measure_transport_published(ecf_check *check, ecf_error *error)
{
    const char *const only = check->gate->data;
    const ecf_transport *law;
    ECF_TRY(ecf_check_name_law(check, "reference", 1, &law, error));
    for (const ecf_transport_check_values_row *row = ecf_transport_check_values_table; row->fluid;
         row++) {
        if (strcmp(row->fluid, check->gas->fluid) != 0 ||
            (only && strcmp(row->quantity, only) != 0))
            continue;
        double mu, kappa;
        ECF_TRY(ecf_transport_point(law, row->rho, row->T, &mu, &kappa, error));
        compare(check, law, row->quantity, strcmp(row->quantity, "viscosity") == 0 ? mu : kappa,
                row->value, row->last_digit / 2, row->rho, row->T);
    }
    return ECF_OK;
}

ecf_status ecf_measure_transport_table(ecf_check *check, ecf_error *error)
{
    const ecf_transport_reference *const table = check->gate->data;
    const ecf_transport *law;
    ECF_TRY(ecf_check_name_law(check, table->law, 1, &law, error));
    for (const ecf_transport_row *row = table->rows; row->fluid; row++) {
        if (strcmp(row->fluid, check->gas->fluid) != 0)
            continue;
        ecf_transport_properties at;
        ECF_TRY(ecf_transport_state(law, row->rho, row->T, &at, error));
        compare(check, law, "viscosity", at.viscosity, row->viscosity, 0, row->rho, row->T);
        compare(check, law, "conductivity", at.conductivity, row->conductivity, 0, row->rho,
                row->T);
    }
    return ECF_OK;
}

/* ---- Over the region of the gas -------------------------------------------------------------- */

static ecf_status measure_over_region(ecf_check *check, ecf_law_measure_fn *measure,
                                      ecf_error *error)
{
    ecf_region *region;
    ECF_TRY(ecf_region_create(check, check->gas, &region, error));
    return ecf_check_each_law(check, measure, region, error);
}

static void widen(double range[2], double value)
{
    range[0] = fmin(range[0], value);
    range[1] = fmax(range[1], value);
}

static ecf_status count_invalid(ecf_check *check, const ecf_transport *law, void *context,
                                ecf_error *error)
{
    (void)error;
    const ecf_region *const region = context;
    double viscosities[] = {INFINITY, 0}, conductivities[] = {INFINITY, 0};
    size_t invalid = 0;
    ecf_error first = {""};
    for (const ecf_point *at = region->sample; at < region->sample + ECF_SAMPLE_STATES; at++) {
        double mu, kappa;
        if (ecf_transport_point(law, at->rho, at->T, &mu, &kappa, invalid ? NULL : &first) !=
            ECF_OK) {
            invalid++;
            continue;
        }
        widen(viscosities, mu);
        widen(conductivities, kappa);
    }
    if (ecf_check_record(check, (double)invalid / ECF_SAMPLE_STATES) && invalid > 0)
        ecf_check_explain(check,
                          "%s. If the law is not meant for such states, give --density-range and "
                          "--temperature-range",
                          first.message);
    if (!check->users_transport || invalid == ECF_SAMPLE_STATES)
        return ECF_OK;
    ecf_region_cover(region, check);
    ecf_check_cover(check,
                    "In %s (%s), %s gave viscosities of %.3g to %.3g Pa s and conductivities of "
                    "%.3g to %.3g W/(m K). No gate knows whether those are the values meant.",
                    check->gas->fluid, check->gas->eos, law->name, viscosities[0], viscosities[1],
                    conductivities[0], conductivities[1]);
    return ECF_OK;
}

ecf_status ecf_measure_transport_sign(ecf_check *check, ecf_error *error)
{
    return measure_over_region(check, count_invalid, error);
}

static ecf_status choose_probe(const ecf_row_probe **probe, ecf_error *error)
{
    static const ecf_row_probe *const probes[] = {ECF_SIMD_COPIES(ecf_transport_probe)};
    ecf_isa isa;
    ECF_TRY(ecf_isa_choose(&isa, error));
    *probe = probes[isa];
    return ECF_OK;
}

/* Where the law has no value, the kernel must have none either, and say so. */
static ecf_status compare_row(ecf_check *check, const ecf_transport *law, const ecf_point *states,
                              const ecf_row_values *row, ecf_error *error)
{
    bool valid = true;
    for (size_t i = 0; i < ECF_PROBE_STATES; i++) {
        const double rho = states[i].rho, T = states[i].T;
        double mu, kappa;
        if (ecf_transport_point(law, rho, T, &mu, &kappa, NULL) != ECF_OK) {
            valid = false;
            continue;
        }
        compare(check, law, "viscosity", row->viscosity[i], mu, 0, rho, T);
        compare(check, law, "conductivity", row->conductivity[i], kappa, 0, rho, T);
        compare(check, law, "cv", row->cv[i], states[i].cv, 0, rho, T);
    }
    if (valid == row->valid)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "%s: the kernel says that its values are%s all valid",
                    law->name, row->valid ? "" : " not");
}

/* The correlations have branches that only states beside the critical point take. Every third state
 * is far from it, so that the lanes of a vector differ. */
static void lay_critical_states(const ecf_gas *gas, const ecf_region *region,
                                ecf_point states[ECF_PROBE_STATES])
{
    for (int i = 0; i < ECF_PROBE_STATES; i++)
        states[i] = i % 3 == 0
                        ? region->sample[i]
                        : ecf_gas_point(gas, gas->critical_density * (0.855 + 0.015 * (i % 20)),
                                        gas->critical_temperature * (1 + 0.001 * pow(1.025, i)));
}

/* A user's gas or law need not hold there. */
static const ecf_point *hardest_states(const ecf_check *check, const ecf_region *region,
                                       ecf_point storage[ECF_PROBE_STATES])
{
    if (check->users_gas || check->users_transport)
        return region->sample;
    lay_critical_states(check->gas, region, storage);
    return storage;
}

_Static_assert(ECF_SAMPLE_STATES % ECF_PROBE_STATES == 0, "the sample is taken in whole rows");

static ecf_status compare_rows(ecf_check *check, const ecf_transport *law, void *context,
                               ecf_error *error)
{
    const ecf_region *const region = context;
    const ecf_row_probe *probe;
    ECF_TRY(choose_probe(&probe, error));
    ecf_row_values row;
    for (size_t first = 0; first < ECF_SAMPLE_STATES; first += ECF_PROBE_STATES) {
        probe->run(law, region->sample + first, ECF_PROBE_STATES, 0, &row);
        ECF_TRY(compare_row(check, law, region->sample + first, &row, error));
    }
    ecf_point storage[ECF_PROBE_STATES];
    const ecf_point *const states = hardest_states(check, region, storage);
    probe->run(law, states, ECF_PROBE_STATES, 0, &row);
    return compare_row(check, law, states, &row, error);
}

ecf_status ecf_measure_transport_rows(ecf_check *check, ecf_error *error)
{
    return measure_over_region(check, compare_rows, error);
}

static bool differ(double a, double b)
{
    return a != b && !(isnan(a) && isnan(b));
}

/* Each state is taken again alone, in a lane that varies. */
static ecf_status compare_lanes(ecf_check *check, const ecf_transport *law, void *context,
                                ecf_error *error)
{
    ecf_point storage[ECF_PROBE_STATES];
    const ecf_point *const states = hardest_states(check, context, storage);
    const ecf_row_probe *probe;
    ECF_TRY(choose_probe(&probe, error));
    ecf_row_values together, alone;
    probe->run(law, states, ECF_PROBE_STATES, 3, &together);
    for (size_t i = 0; i < ECF_PROBE_STATES; i++) {
        probe->run(law, states + i, 1, i % 7, &alone);
        const bool differs = differ(alone.viscosity[0], together.viscosity[i]) ||
                             differ(alone.conductivity[0], together.conductivity[i]);
        if (ecf_check_record(check, differs) && differs)
            ecf_check_explain(check,
                              "%s at rho = %.17g, T = %.17g gives %.17g and %.17g alone, but %.17g "
                              "and %.17g among other states",
                              law->name, states[i].rho, states[i].T, alone.viscosity[0],
                              alone.conductivity[0], together.viscosity[i],
                              together.conductivity[i]);
    }
    return ECF_OK;
}

ecf_status ecf_measure_transport_lanes(ecf_check *check, ecf_error *error)
{
    return measure_over_region(check, compare_lanes, error);
}

/* ---- Threads --------------------------------------------------------------------------------- */

enum {
    THREADS = 4
};

_Static_assert(THREADS *ECF_BATCH_MAX <= ECF_SAMPLE_STATES, "each thread needs its own states");

/* In seconds: several of the system's time slices, so that calls overlap even on one core. */
#define OVERLAP 0.03

typedef struct {
    double rho[ECF_BATCH_MAX], T[ECF_BATCH_MAX], values[2][ECF_BATCH_MAX];
} thread_batch;

static int count_changes(const ecf_transport *law, const thread_batch *batch)
{
    double again[2][ECF_BATCH_MAX];
    ecf_transport_evaluate(law, ECF_BATCH_MAX, batch->rho, batch->T, again[0], again[1]);
    int changes = 0;
    for (int i = 0; i < ECF_BATCH_MAX; i++)
        changes +=
            differ(again[0][i], batch->values[0][i]) || differ(again[1][i], batch->values[1][i]);
    return changes;
}

/* Each thread has states of its own, and takes them again and again. */
static ecf_status compare_threads(ecf_check *check, const ecf_transport *law, void *context,
                                  ecf_error *error)
{
    const ecf_point *state = ((const ecf_region *)context)->sample;
    thread_batch batches[THREADS];
    for (thread_batch *batch = batches; batch < batches + THREADS; batch++) {
        for (int i = 0; i < ECF_BATCH_MAX; i++, state++) {
            batch->rho[i] = state->rho;
            batch->T[i] = state->T;
        }
        ecf_transport_evaluate(law, ECF_BATCH_MAX, batch->rho, batch->T, batch->values[0],
                               batch->values[1]);
    }
    int changes = 0, threads = 0;
#pragma omp parallel num_threads(THREADS) reduction(+ : changes, threads)
    {
        threads++;
#pragma omp barrier
        for (const double end = omp_get_wtime() + OVERLAP; omp_get_wtime() < end;)
            changes += count_changes(law, &batches[omp_get_thread_num()]);
    }
    if (threads < 2)
        return ECF_FAIL(error, ECF_INVALID, "OpenMP gave only one thread");
    if (ecf_check_record(check, changes > 0) && changes > 0)
        ecf_check_explain(check,
                          "%s changed %d values while other threads called it. Keep no static or "
                          "global scratch; in Fortran, make the routine recursive",
                          law->name, changes);
    return ECF_OK;
}

ecf_status ecf_measure_transport_threads(ecf_check *check, ecf_error *error)
{
    return measure_over_region(check, compare_threads, error);
}
