/* The options of the commands that judge the order of another solver's results. */
#ifndef ECF_VERIFY_ORDER_OPTIONS_H
#define ECF_VERIFY_ORDER_OPTIONS_H

#include "cli/options.h"
#include "reports/figure.h"
#include "verify/convergence.h"

#define ECF_ORDER_FOLDER "reports/out"

/* clang-format off */
#define ECF_ORDER_OPTIONS \
    {"expect", "ORDER", \
     "The design order, which the finest usable pair must show. Without it, any falling error " \
     "passes."}, \
    {"at-least", "ORDER", "In place of --expect, where a higher order passes too."}, \
    {"tolerance", "T", "On either side of that order. Default: 0.25, and 0.6 from order 8."}, \
    {"floor", "E", "Errors at or under this are round-off; 0 for no floor. Default: 1e-13."}, \
    {"allow-floor", NULL, "Judge the grids above the floor, where the default is to fail."}, \
    {"min-grids", "N", "The fewest usable grids that can pass. Default: 3."}, \
    {"out", "DIR", "The folder for the plot. Default: " ECF_ORDER_FOLDER "."}, \
    {"no-plot", NULL, "Write no file."}
/* clang-format on */

ecf_status ecf_order_read_spec(const ecf_arguments *arguments, ecf_convergence_spec *spec,
                               ecf_error *error);

/* Writes the figure, prints the JSON or the figure's path, and gives the exit status. It frees
 * both, and either may be NULL. */
int ecf_order_report(const ecf_arguments *arguments, json_t *object, ecf_figure *figure,
                     bool passed);

/* As ecf_option_number, for a value above zero. */
ecf_status ecf_option_positive(const ecf_arguments *arguments, const char *name, double *value,
                               ecf_error *error);

#endif
