/* The weights of a tensor grid's nodes along one side of the box. */
#ifndef ECF_VERIFY_FIELDS_AXIS_H
#define ECF_VERIFY_FIELDS_AXIS_H

#include "fields/lattice.h"
#include "verify/fields/box.h"

typedef struct {
    size_t cells;
    bool is_even;
    bool has_centres; /* each node is the centre of a cell, whose width is its weight */
} ecf_axis_rule;

/* Fills weights[axis->count], in metres. Refuses nodes that do not fill the side. */
ecf_status ecf_axis_weigh(const ecf_lattice_axis *axis, const ecf_field_box *box, int d,
                          const char *path, double *weights, ecf_axis_rule *rule, ecf_error *error);

#endif
