/* What the heading of a column says that it holds. */
#ifndef ECF_VERIFY_ORDER_HEADING_H
#define ECF_VERIFY_ORDER_HEADING_H

#include <stdbool.h>

/* The first four can measure a grid, and are preferred in this order. */
typedef enum {
    ECF_HEADING_CELLS,   /* along one direction */
    ECF_HEADING_SPACING, /* in space */
    ECF_HEADING_TOTAL,   /* a count over all directions */
    ECF_HEADING_STEP,    /* in time */
    ECF_HEADING_ERROR,
    ECF_HEADING_ORDER, /* an observed order, or a ratio of errors */
    ECF_HEADING_LEVEL, /* of refinement */
    ECF_HEADING_ASIDE, /* a cost, a setting or the like */
    ECF_HEADING_FIELD, /* a variable of a flow, which is never a grid */
    ECF_HEADING_UNKNOWN
} ecf_heading;

ecf_heading ecf_heading_read(const char *heading);

/* Of a heading of orders, whether it may instead name a quantity, as "strain rate" does. */
bool ecf_heading_may_be_quantity(const char *heading);

static inline bool ecf_heading_measures_grid(ecf_heading heading)
{
    return heading < ECF_HEADING_ERROR;
}

#endif
