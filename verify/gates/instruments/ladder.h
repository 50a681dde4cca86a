/* The runs behind an order: the setup's refinements, and finer ones while the order is in doubt. */
#ifndef ECF_GATES_LADDER_H
#define ECF_GATES_LADDER_H

#include "verify/gate.h"

typedef struct {
    int64_t count; /* of cells a direction, or of steps */
    const void *context;
    double *actual; /* holds `count`; error_at changes it if the solver rounded the count */
} ecf_resolution;

typedef struct {
    ecf_status (*error_at)(ecf_check *check, const ecf_resolution *resolution, double *found,
                           ecf_error *error);
    const void *context;
    int64_t finest; /* the largest count that may be added; zero for none */
} ecf_ladder;

/* Fills the check's curve. If the setup's resolutions miss the design order, finer ones are added,
 * up to ECF_GRIDS_MAX in all, until two pairs in a row show it or agree on another. Errors that
 * reach check->floor before they can show an order mark the check as exact, or as within its gas's
 * accuracy. A gate that must show a known limit gets the setup's resolutions alone. */
ecf_status ecf_ladder_climb(ecf_check *check, const ecf_ladder *ladder, ecf_error *error);

#endif
