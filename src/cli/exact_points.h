#ifndef ECF_CLI_EXACT_POINTS_H
#define ECF_CLI_EXACT_POINTS_H

#include "store/sheet.h"

/* From a user's table with the columns x, y and z, as far as it has them. Gives their number. */
ecf_status ecf_sheet_read_points(ecf_sheet *sheet, const char *path, int *dims, ecf_error *error);

#endif
