/* An equation that is no cubic has false roots, in loops under the dome and beyond its range. But
 * only one stable state has the given values. */
#ifndef ECF_THERMO_FALSE_ROOTS_H
#define ECF_THERMO_FALSE_ROOTS_H

#include "thermo/search.h"

/* Checks the result of a search, and if it is not that state, starts again from others. */
ecf_status ecf_search_settle(search *s, ecf_error *error);

#endif
