/* A checkpoint: all that a run needs to go on, in one versioned and checksummed HDF5 file. */
#ifndef ECF_STORE_CHECKPOINT_H
#define ECF_STORE_CHECKPOINT_H

#include "store/checkpoint_header.h"

/* Collective. */
ecf_status ecf_checkpoint_write(const char *path, const ecf_checkpoint_header *header,
                                ecf_solver *solver, ecf_team *team, ecf_error *error);

/* Collective. Fails as that would, and leaves `path` as it is. */
ecf_status ecf_checkpoint_rehearse(const char *path, ecf_solver *solver, ecf_team *team,
                                   ecf_error *error);

typedef struct {
    ecf_h5 file;
    ecf_checkpoint_header header;

} ecf_checkpoint;

/* Reads and verifies the header. Needs no close after a failure. */
ecf_status ecf_checkpoint_open(ecf_checkpoint *checkpoint, const char *path, ecf_error *error);

/* Collective. Verifies the fields, and resumes an empty solver on the header's grid from them. */
ecf_status ecf_checkpoint_restore(ecf_checkpoint *checkpoint, ecf_solver *solver, ecf_team *team,
                                  ecf_error *error);
void ecf_checkpoint_close(ecf_checkpoint *checkpoint);

#endif
