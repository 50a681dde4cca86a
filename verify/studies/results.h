/* A folder of results, one file for each measurement, named after its settings.
 *
 * Code that draws asks for the results it needs, and is run twice. The first time they are all
 * empty, and asking is what plans them. The schedule then measures those that have no
 * current file, and reads every file. So one function says both what is run and what is drawn,
 * and what it asks for must not depend on the answers. */
#ifndef ECF_STUDIES_RESULTS_H
#define ECF_STUDIES_RESULTS_H

#include "reports/pool.h"
#include "verify/studies/measure.h"

typedef struct {
    const ecf_measurement *measurement; /* default ecf_measure_run */

    /* From 1, for a run whose cost is used. It then runs with nothing beside it, after the others
     * and round by round, so that a drift of the machine's speed falls on all alike. Runs side by
     * side take one thread each. */
    int round;
} ecf_request;

/* The direction by which a grid is named: the first that has faces, or else x. */
typedef struct {
    int direction;
    bool bounded;
} ecf_grid_axis;

ecf_grid_axis ecf_grid_axis_of(const ecf_flow *flow);

typedef struct ecf_result {
    struct ecf_result *next;
    ecf_request request;
    ecf_settings
        settings;         /* with every default filled in, but those that an initial file decides */
    const char *command;  /* `ecflux run ...` */
    const char *identity; /* all that was asked for, as text */
    const char *path;
    int design_order; /* of the error on a smooth flow; with faces, the least */
    ecf_grid_axis axis;
    double work;
    bool reusable; /* false if it rests on a file that may have changed, such as a plug-in */
    bool measured; /* by this process */
    json_t *file;  /* NULL until it is read */
    ecf_pool *pool;
} ecf_result;

/* Set the first four members, and leave the rest zero. */
typedef struct {
    const char *folder; /* NULL to keep the results in memory alone */
    int jobs;           /* measurements side by side; default: one for each core */
    bool allow_stale;
    FILE *log; /* for progress and the time that is left; may be NULL */

    ecf_result *first, *last;
    size_t count, reused;
    size_t stale; /* reused, though made by another build or on another processor */
    bool complete;
    ecf_status status; /* of the first request that was refused */
    ecf_error error;
    ecf_pool pool;
} ecf_results;

/* Never NULL: a refused request gives an empty result, and ecf_results_status tells why. */
const ecf_result *ecf_results_get(ecf_results *results, const ecf_settings *settings,
                                  ecf_request request);
void ecf_results_note_status(ecf_results *results, ecf_status status, const ecf_error *error);
ecf_status ecf_results_status(const ecf_results *results, ecf_error *error);

/* Before the measuring, reads the stored results that are current; after it, all the others. */
ecf_status ecf_results_reuse(ecf_results *results, ecf_error *error);
ecf_status ecf_results_read(ecf_results *results, ecf_error *error);

void ecf_results_free(ecf_results *results);

/* Takes one measurement and writes its file, unless it is stopped. Thread-safe. */
ecf_status ecf_result_measure(ecf_result *result, const ecf_monitor *monitor, ecf_error *error);

/* What is missing reads as false, NaN, "" or no values. */
bool ecf_result_finished(const ecf_result *result);
const char *ecf_result_cause(const ecf_result *result);
const json_t *ecf_result_values(const ecf_result *result);
double ecf_result_number(const ecf_result *result, const char *key);
double ecf_result_final(const ecf_result *result, const char *key); /* NaN unless it finished */

/* A copy that the caller may change, and that lasts as long as the results. */
typedef struct {
    size_t count;
    double *at;
} ecf_values;

ecf_values ecf_result_array(const ecf_result *result, const char *group, const char *key);

#endif
