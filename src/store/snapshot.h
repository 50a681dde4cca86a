/* Snapshots: the fields of one step in HDF5, and the XDMF index that makes them a time series. */
#ifndef ECF_STORE_SNAPSHOT_H
#define ECF_STORE_SNAPSHOT_H

#include "cases/case.h"
#include "solver/solver.h"
#include "text/record.h"

#define ECF_SNAPSHOT_FORMAT "ecflux-snapshot"
#define ECF_SNAPSHOT_VERSION 2 /* the newest, which only a run with faces or transport writes */

typedef struct {
    int64_t step;
    double time;
} ecf_instant;

extern const ecf_record_layout ecf_instant_layout;

typedef struct {
    ecf_instant *instants;
    size_t count;
} ecf_snapshot_series;

ecf_status ecf_snapshot_series_add(ecf_snapshot_series *series, ecf_instant instant,
                                   ecf_error *error);
void ecf_snapshot_series_free(ecf_snapshot_series *series);

/* A file's path from the output folder. */
typedef struct {
    char text[48];
} ecf_snapshot_name;

/* Collective. `settings` is the text of case.ini. */
ecf_status ecf_snapshot_write(const char *path, int version, const char *settings,
                              ecf_solver *solver, ecf_team *team, ecf_error *error);

/* Collective. Fails as that would, and leaves `path` as it is. */
ecf_status ecf_snapshot_rehearse(const char *path, ecf_solver *solver, ecf_team *team,
                                 ecf_error *error);

/* The faces of the run that wrote a snapshot. Those of a periodic direction are not given. */
ecf_status ecf_snapshot_read_faces(const char *path, ecf_chosen_faces faces[3], ecf_error *error);

/* `name_of` gives each snapshot's path from the index's folder, with nothing for XML to escape. */
ecf_status ecf_snapshot_index_write(const char *path, int version, const ecf_geometry *geometry,
                                    const ecf_snapshot_series *series,
                                    ecf_snapshot_name (*name_of)(int64_t step), ecf_error *error);

#endif
