/* The diagnostics that a run samples as it goes. */
#ifndef ECF_STORE_HISTORY_H
#define ECF_STORE_HISTORY_H

#include "ecflux.h"
#include "text/record.h"

/* Each member is a column of history.csv. */
typedef struct {
    int64_t step;
    double time;
    double dt, gamma; /* of the step before; gamma is relaxation's factor */
    double entropy_drift, mass_drift, momentum_drift, energy_drift;
    double kinetic_energy, temperature_rms, density_rms, pressure_rms;
    double switched_share;
} ecf_sample;

extern const ecf_record_layout ecf_sample_layout;

typedef struct {
    ecf_sample *samples;
    size_t count, capacity;
} ecf_history;

ecf_status ecf_history_add(ecf_history *history, const ecf_sample *sample, ecf_error *error);
ecf_status ecf_history_save(const ecf_history *history, const char *path, ecf_error *error);
void ecf_history_free(ecf_history *history);

#endif
