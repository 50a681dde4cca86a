/* Errors against resolution, drawn alike by every command. */
#ifndef ECF_VERIFY_CONVERGENCE_PLOT_H
#define ECF_VERIFY_CONVERGENCE_PLOT_H

#include "reports/figure.h"

typedef struct {
    const char *label, *flux; /* as in an ecf_series */
    bool dashed;
    size_t count;
    const double *sizes, *errors; /* from coarse to fine */
    double order;                 /* if positive, a reference slope is drawn; once for each order */
} ecf_error_curve;

typedef struct {
    const char *title, *x_label, *y_label;
    double
        spacing_power; /* the spacing goes as size^this; zero means −1, as for a count of cells */
    double floor;      /* drawn if a curve reaches it; zero is ECF_DEFAULT_FLOOR, negative none */
} ecf_convergence_panel;

/* Adds a panel with logarithmic axes. Its ticks are the first curve's sizes, if they are few. */
void ecf_plot_convergence(ecf_figure *figure, const ecf_convergence_panel *panel,
                          const ecf_error_curve *curves, size_t count);

#endif
