/* The diagnostics that a run samples as it goes. */
#ifndef ECF_STORE_HISTORY_H
#define ECF_STORE_HISTORY_H

#include "grid/geometry.h"
#include "text/record.h"

/* Each member is a column of history.csv. */
typedef struct {
    int64_t step;
    double time;
    double dt, gamma; /* of the step before; gamma is relaxation's factor */
    double entropy_drift, mass_drift, momentum_drift, energy_drift;
    double kinetic_energy, temperature_rms, density_rms, pressure_rms;
    double switched_share;

    /* Format version 2 added these. NaN is unknown. */
    double entropy_produced, entropy_crossed, entropy_residual;
    double enstrophy;
    double shear[3][2],
        heat[3][2]; /* of each wall; the shear is along x, or on a wall of x along y */
} ecf_sample;

/* The members that every history has, and the later ones. */
extern const ecf_record_layout ecf_sample_layout, ecf_later_sample_layout;

/* Makes every later member unknown. */
void ecf_sample_clear_later(ecf_sample *sample);

typedef struct {
    ecf_sample *samples;
    size_t count, capacity;
    uint32_t shown; /* a bit for each later member that applies to the run */
} ecf_history;

/* For a run whose files have version 2. Until then a history has the columns of version 1. */
void ecf_history_extend(ecf_history *history, const ecf_solver_spec *spec);

/* The later members that apply: NULL past the last. */
const ecf_member *ecf_history_later_column(const ecf_history *history, size_t index);

ecf_status ecf_history_add(ecf_history *history, const ecf_sample *sample, ecf_error *error);
ecf_status ecf_history_save(const ecf_history *history, const char *path, ecf_error *error);
void ecf_history_free(ecf_history *history);

#endif
