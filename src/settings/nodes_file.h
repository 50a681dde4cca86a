/* A file with a user's own coordinates of one direction. */
#ifndef ECF_SETTINGS_NODES_FILE_H
#define ECF_SETTINGS_NODES_FILE_H

#include "ecflux.h"

typedef struct {
    double *x;
    int64_t count;
} ecf_coordinates;

/* Refuses, with its line, what no grid of this order could use along direction d. `wanted` is the
 * count, or zero for any. Free `nodes->x` whatever the status. */
ecf_status ecf_nodes_read(const char *path, int d, int64_t wanted, int order,
                          ecf_coordinates *nodes, ecf_error *error);

#endif
