/* The tensor grid that a file's points stand on, in whatever order they are listed. */
#ifndef ECF_FIELDS_LATTICE_H
#define ECF_FIELDS_LATTICE_H

#include "fields/file.h"

/* The last direction along which the coordinates differ by more than their rounding. */
int ecf_field_file_dims(const ecf_field_file *file);

typedef struct {
    size_t count;
    double *nodes;  /* the distinct coordinates, rising */
    double spacing; /* if they are evenly spaced; zero if not, or if there is only one */
} ecf_lattice_axis;

typedef struct {
    ecf_lattice_axis axes[3];
    uint32_t *node_of; /* for each point, with x fastest */
    uint32_t *copies;  /* for each node, how many points stand on it */
} ecf_lattice;

/* Refuses points that leave a node empty, and those that share one, unless they are where a file's
 * pieces meet. Free the lattice whatever the status. */
ecf_status ecf_lattice_find(const ecf_field_file *file, ecf_lattice *lattice, ecf_error *error);
void ecf_lattice_free(ecf_lattice *lattice);

#endif
