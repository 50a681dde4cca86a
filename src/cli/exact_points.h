#ifndef ECF_CLI_EXACT_POINTS_H
#define ECF_CLI_EXACT_POINTS_H

#include "store/exact_table.h"

/* From a user's table with the columns x, y and z, as far as it has them. Gives their number. */
ecf_status ecf_exact_table_read_points(ecf_exact_table *solution, const char *path, int *dims,
                                       ecf_error *error);

#endif
