/* A checkpoint: all that a run needs to go on, in one versioned and checksummed HDF5 file. */
#ifndef ECF_STORE_CHECKPOINT_H
#define ECF_STORE_CHECKPOINT_H

#include "hdf5/h5.h"
#include "store/history.h"
#include "store/snapshot.h"

#define ECF_CHECKPOINT_FORMAT "ecflux-checkpoint"
#define ECF_CHECKPOINT_VERSION 1

/* What the gas and the flux give at fixed states. It tells a changed fluid file or plug-in. */
typedef struct {
    double gas[8], flux[3];
} ecf_fingerprint;

/* All but the fields. */
typedef struct {
    char *settings;  /* the text of case.ini */
    char build[128]; /* the version, commit and instruction set that wrote it */
    ecf_fingerprint fingerprint;
    ecf_grid grid;
    ecf_progress progress;
    ecf_history history;
    ecf_snapshot_series snapshots;
} ecf_checkpoint_header;

/* Collective. */
ecf_status ecf_checkpoint_write(const char *path, const ecf_checkpoint_header *header,
                                ecf_solver *solver, ecf_team *team, ecf_error *error);

/* Collective. Fails as that would, and leaves `path` as it is. */
ecf_status ecf_checkpoint_rehearse(const char *path, ecf_solver *solver, ecf_team *team,
                                   ecf_error *error);

typedef struct {
    ecf_h5 file;
    ecf_checkpoint_header header;
    int64_t state_checksum;
} ecf_checkpoint;

/* Reads and verifies the header. Needs no close after a failure. */
ecf_status ecf_checkpoint_open(ecf_checkpoint *checkpoint, const char *path, ecf_error *error);

/* Collective. Verifies the fields, and resumes an empty solver on the header's grid from them. */
ecf_status ecf_checkpoint_restore(ecf_checkpoint *checkpoint, ecf_solver *solver, ecf_team *team,
                                  ecf_error *error);
void ecf_checkpoint_close(ecf_checkpoint *checkpoint);

#endif
