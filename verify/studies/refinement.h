/* One flux at one order on finer and finer grids: its errors, their plot and their table. */
#ifndef ECF_STUDIES_REFINEMENT_H
#define ECF_STUDIES_REFINEMENT_H

#include "verify/convergence.h"
#include "verify/studies/plots.h"

enum {
    ECF_REFINEMENT_MOST_GRIDS = 16
};

/* A number of a run that falls as its grid is refined. */
typedef struct {
    const char *key, *label;
} ecf_error_norm;

/* The caller sets flux, order, count and runs, with the grids from coarse to fine. To judge another
 * error than the field's it also sets norm and expected. */
typedef struct {
    const char *flux;
    int order, expected; /* the second is less with dissipation or faces */
    const ecf_error_norm *norm;
    size_t count;
    const ecf_result *runs[ECF_REFINEMENT_MOST_GRIDS];

    bool bounded;                                /* so a higher order than expected passes too */
    double cells[ECF_REFINEMENT_MOST_GRIDS];     /* along the runs' axis */
    double intervals[ECF_REFINEMENT_MOST_GRIDS]; /* one fewer between faces */
    double errors[ECF_REFINEMENT_MOST_GRIDS];
    ecf_grid_error grids[ECF_REFINEMENT_MOST_GRIDS];
    ecf_convergence convergence;
} ecf_refinement;

extern const ecf_axis ecf_error_axis;

/* Fills the rest. Grids at the round-off floor are left out of the verdict. */
void ecf_refinement_judge(ecf_refinement *refinement);
bool ecf_refinement_passes(const ecf_refinement *refinement);

/* A panel of error against intervals, with a reference slope for each order. */
void ecf_plot_refinements(ecf_figure *figure, const char *title, const ecf_refinement *refinements,
                          size_t count);

/* A table cell with the observed order, in red unless it passes. */
void ecf_refinement_cell(ecf_page *page, const ecf_refinement *refinement);

#endif
