#include "verify/order/layouts.h"

#include "verify/order/grids.h"
#include "verify/order/heading.h"

#include <string.h>

static bool names_grids(const char *text)
{
    const ecf_heading heading = ecf_heading_read(text);
    return ecf_heading_measures_grid(heading) || heading == ECF_HEADING_LEVEL;
}

/* The coarsest grid has no orders. */
static bool names_orders(const char *text)
{
    return ecf_heading_read(text) == ECF_HEADING_ORDER;
}

/* Trixi.jl's convergence_test logs its runs, and starts its tables with a rule of '#' and "l2". A
 * log that has a table of its own is not skipped. */
static size_t trixi_log_length(const char *text)
{
    const char *const start = strstr(text, "##########\nl2\n"), *const table = strstr(text, "EOC");
    return start && table > start ? (size_t)(start - text) : 0;
}

const ecf_table_spec ecf_order_layouts = {
    .max_bytes = 1 << 20,
    .max_rows = ECF_ORDER_MAX_ROWS,
    .is_key = names_grids,
    .may_be_empty = names_orders,
    .summary_words = "order orders rate rates slope eoc p fit fitted mean average avg avg. "
                     "expected theoretical total sum time elapsed",
    .log_length = trixi_log_length,
    .stacked = true,
};
