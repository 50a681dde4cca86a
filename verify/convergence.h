/* The observed order of a sequence of errors, and whether it can be believed. */
#ifndef ECF_VERIFY_CONVERGENCE_H
#define ECF_VERIFY_CONVERGENCE_H

#include "ecflux.h"

#include <stddef.h>

/* Relative errors at or under this are round-off: some hundreds of ulp gather over a short run. */
#define ECF_DEFAULT_FLOOR 1e-13

enum {
    ECF_DEFAULT_MIN_GRIDS = 3 /* two grids always lie on a line */
};

typedef enum {
    ECF_GRID_USABLE,
    ECF_GRID_AT_FLOOR,
    ECF_GRID_ZERO,
    ECF_GRID_INVALID /* NaN, infinite or negative */
} ecf_grid_use;

/* The caller sets the spacing (or time step; 1/N for N cells) and the error. */
typedef struct {
    double spacing, error;
    ecf_grid_use use;
    double order; /* from the next coarser grid to this one; NaN unless both are usable */
} ecf_grid_error;

/* A zero member means the default. */
typedef struct {
    double expected;  /* the design order; default none, and then any falling error passes */
    double tolerance; /* on either side; default ecf_order_tolerance(expected) */
    double floor;     /* default ECF_DEFAULT_FLOOR; negative for none */
    int min_grids;    /* usable ones; default ECF_DEFAULT_MIN_GRIDS, and never under 2 */
    bool allow_floor; /* judge the grids above the floor, where the default is to fail */
    bool or_higher;   /* an order above the expected one passes too */
} ecf_convergence_spec;

/* The first that applies, from the top. */
typedef enum {
    ECF_ORDER_INVALID, /* an error is NaN, infinite or negative */
    ECF_ORDER_ZERO,    /* an error is exactly zero */
    ECF_ORDER_FLOOR,
    ECF_ORDER_TOO_FEW,
    ECF_ORDER_STALLED, /* the error stopped falling, or grew */
    ECF_ORDER_TOO_LOW,
    ECF_ORDER_TOO_HIGH,
    ECF_ORDER_PASS
} ecf_order_verdict;

typedef struct {
    ecf_order_verdict verdict;
    double order;            /* of the finest usable pair; NaN without one */
    double fitted_order;     /* least squares over the usable grids; NaN with fewer than two */
    double tolerance, floor; /* as used */
    size_t usable, at_floor;
    char reason[256]; /* the verdict as a sentence for the user */
} ecf_convergence;

/* Sorts the grids from coarse to fine, and fills in their `use` and `order`. Refuses a spacing
 * that is repeated, or not positive and finite. */
ecf_status ecf_convergence_analyse(ecf_grid_error *grids, size_t count,
                                   const ecf_convergence_spec *spec, ecf_convergence *result,
                                   ecf_error *error);

/* 0.25, and 0.6 from order 8, which meets round-off before its higher terms have died away. */
double ecf_order_tolerance(double expected);

/* "invalid", "zero", "floor", "too-few", "stalled", "too-low", "too-high" or "pass". */
const char *ecf_order_verdict_name(ecf_order_verdict verdict);

/* "usable", "floor", "zero" or "invalid". */
const char *ecf_grid_use_name(ecf_grid_use use);

#endif
