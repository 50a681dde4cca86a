/* Which columns of a table are errors. */
#ifndef ECF_VERIFY_ORDER_COLUMNS_H
#define ECF_VERIFY_ORDER_COLUMNS_H

#include "verify/order/grids.h"

/* Sets `is_error[table->width]`, which must start as false. */
ecf_status ecf_find_errors(const ecf_table *table, const ecf_column_choice *choice,
                           const ecf_table_grids *grids, bool *is_error, ecf_error *error);

#endif
