/* The measures of the gates in gates.c. */
#ifndef ECF_GATES_TRANSPORT_MEASURES_H
#define ECF_GATES_TRANSPORT_MEASURES_H

#include "base/isa.h"
#include "reference/tables.h"
#include "verify/gates/instruments/laws.h"

/* The `data` of ecf_measure_transport_table. */
typedef struct {
    const char *law;
    const ecf_transport_row *rows;
} ecf_transport_reference;

/* laws.c. The `data` of the first is the one quantity to take, or NULL for both. */
ecf_measure_fn ecf_measure_transport_published, ecf_measure_transport_table,
    ecf_measure_transport_sign, ecf_measure_transport_rows, ecf_measure_transport_lanes,
    ecf_measure_transport_threads;

/* solutions.c */
ecf_measure_fn ecf_measure_channel_table, ecf_measure_channel_forms, ecf_measure_channel_equations,
    ecf_measure_shock_table, ecf_measure_becker, ecf_measure_shock_equations;

/* As ecf_check_create_law, by name. The simple laws have the values of the
 * tables in reference/. */
ecf_status ecf_check_name_law(ecf_check *check, const char *name, double scale,
                              const ecf_transport **law, ecf_error *error);

/* Measures the user's law, or else each built-in one. A user's gas need not suit them all, so with
 * no law of its own it gets `power`. */
typedef ecf_status ecf_law_measure_fn(ecf_check *check, const ecf_transport *law, void *context,
                                      ecf_error *error);
ecf_status ecf_check_each_law(ecf_check *check, ecf_law_measure_fn *measure, void *context,
                              ecf_error *error);

/* row.simd.c: the solver's kernel at `count` states, the first of which is node `first` of a row.
 */
enum {
    ECF_PROBE_STATES = 200
};

typedef struct {
    double viscosity[ECF_PROBE_STATES], conductivity[ECF_PROBE_STATES], cv[ECF_PROBE_STATES];
    bool valid;
} ecf_row_values;

typedef struct {
    void (*run)(const ecf_transport *law, const ecf_point *states, size_t count, size_t first,
                ecf_row_values *values);
} ecf_row_probe;

ECF_SIMD_DECLARE(ecf_row_probe, ecf_transport_probe);

#endif
