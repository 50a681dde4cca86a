/* All of a checkpoint but its fields.
 *
 * A periodic and inviscid run writes version 1, which every release reads. What has been added
 * since the first release lies beside the rest, under a checksum of its own, where that release
 * does not look. Any other run writes version 2, which it refuses. */
#ifndef ECF_STORE_CHECKPOINT_HEADER_H
#define ECF_STORE_CHECKPOINT_HEADER_H

#include "hdf5/h5.h"
#include "settings/nodes_file.h"
#include "store/history.h"
#include "store/snapshot.h"

#define ECF_CHECKPOINT_FORMAT "ecflux-checkpoint"
#define ECF_CHECKPOINT_VERSION 2 /* the newest */

/* What the gas, the flux and the transport law give at fixed states. It tells a changed fluid file
 * or plug-in. */
typedef struct {
    double gas[8], flux[3], transport[4];
} ecf_fingerprint;

typedef struct {
    int version;
    char *settings;  /* the text of case.ini */
    char build[128]; /* the version, commit and instruction set that wrote it */
    ecf_fingerprint fingerprint;
    ecf_grid grid;
    ecf_coordinates nodes[3]; /* of the directions that have their own */
    ecf_progress progress;
    ecf_history history;
    ecf_snapshot_series snapshots;
    int64_t state_checksum;

    /* It is from a release that kept no budget. That reads as zero, and the history's later columns
     * as NaN. */
    bool lacks_budget;
} ecf_checkpoint_header;

/* The grid and its nodes are not written here: every file on the grid has them. */
void ecf_checkpoint_header_write(ecf_h5 *file, const ecf_checkpoint_header *header);

/* Verifies what it reads. Free the header whatever the status. */
ecf_status ecf_checkpoint_header_read(ecf_h5 *file, ecf_checkpoint_header *header,
                                      ecf_error *error);
void ecf_checkpoint_header_free(ecf_checkpoint_header *header);

#endif
