/* The ways to turn settings into numbers. Their sources, measure*.c, count as part of the solver
 * when a stored result is checked for being current. */
#ifndef ECF_STUDIES_MEASURE_H
#define ECF_STUDIES_MEASURE_H

#include "settings/setup.h"

#include <stdatomic.h>

typedef struct {
    void (*progress)(void *context, double share_done);
    void *context;
    const atomic_int *stop;
} ecf_monitor;

typedef struct {
    const char *name;

    /* Fills an empty object with numbers, arrays and the boolean "finished". A breakdown is a
     * result like any other, with its "cause". Once monitor->stop is set the values are not used.
     */
    ecf_status (*take)(const ecf_settings *settings, const ecf_monitor *monitor, json_t *values,
                       ecf_error *error);
    double (*work)(const ecf_setup *setup); /* a rough cost, in points times stages */
} ecf_measurement;

/* The keys of `ecflux run --json`, t_ref, stepping_seconds, and "history" with an array a column.
 * With faces or transport also entropy_residual_max, the largest magnitude of any sample. */
extern const ecf_measurement ecf_measure_run;

/* The same for a 2-D case, and "fields" with the grid's origin and mean spacing, and the last
 * density, pressure, temperature and vorticity. */
extern const ecf_measurement ecf_measure_fields;

/* The same as a run, and "pressure_error": max |p − exact| / max |exact|. If the flow starts with
 * uniform p and u that is the largest of any sample, and a column of the history; otherwise it is
 * taken at the end. A run that is 1-D, or has faces along one direction alone, adds "profile", and
 * "exact" if it can, each with x, rho, u, p and T. Their x is the coordinate along
 * "profile_direction". Where the walls' loads are known, "error_shear" and "error_heat" are
 * Σ |load − exact| / Σ |exact| over the walls, of their means over the second half of the run. */
extern const ecf_measurement ecf_measure_profile;

/* "pairs": the flux between two nodes of unequal density, as their temperatures come together. */
extern const ecf_measurement ecf_measure_pairs;

/* "isobar": T, rho, c and cp at the case's pressure, from 0.8 to 1.4 of the critical temperature.
 */
extern const ecf_measurement ecf_measure_isobar;

#define ECF_PAIR_TEMPERATURE 150.0 /* K */
#define ECF_PAIR_LEFT_DENSITY 300.0
#define ECF_PAIR_RIGHT_DENSITY 330.0

/* For the measurements that are a run: ecf_measure_run, with a look at the solver at each sample
 * and at the end. Either function may be NULL. */
typedef struct {
    void (*sampled)(void *context, ecf_solver *solver);
    void (*inspect)(void *context, ecf_solver *solver);
    void *context;
} ecf_observer;

ecf_status ecf_observe_run(const ecf_settings *settings, const ecf_monitor *monitor,
                           const ecf_observer *observer, json_t *values, ecf_error *error);
double ecf_work_of_run(const ecf_setup *setup);

/* A digest of the sources and flags that decide a result. mk/report.mk generates it. */
extern const char ecf_solver_digest[];

#endif
