/* What the reader of tables must know of convergence tables. */
#ifndef ECF_VERIFY_ORDER_LAYOUTS_H
#define ECF_VERIFY_ORDER_LAYOUTS_H

#include "text/table/table.h"

extern const ecf_table_spec ecf_order_layouts;

#endif
