/* One flux at one order on finer and finer grids: its errors, their plot and their table. */
#ifndef ECF_STUDIES_REFINEMENT_H
#define ECF_STUDIES_REFINEMENT_H

#include "verify/convergence.h"
#include "verify/studies/plots.h"

enum {
    ECF_REFINEMENT_MOST_GRIDS = 16
};

/* The caller sets flux, order, count and runs, with the grids from coarse to fine. */
typedef struct {
    const char *flux;
    int order, expected; /* the second is one less with dissipation */
    size_t count;
    const ecf_result *runs[ECF_REFINEMENT_MOST_GRIDS];

    double cells[ECF_REFINEMENT_MOST_GRIDS]; /* along x */
    double errors[ECF_REFINEMENT_MOST_GRIDS];
    ecf_grid_error grids[ECF_REFINEMENT_MOST_GRIDS];
    ecf_convergence convergence;
} ecf_refinement;

extern const ecf_axis ecf_error_axis;

/* Fills the rest. Grids at the round-off floor are left out of the verdict. */
void ecf_refinement_judge(ecf_refinement *refinement);
bool ecf_refinement_passes(const ecf_refinement *refinement);

/* A panel of error against cells, with a reference slope for each order. */
void ecf_plot_refinements(ecf_figure *figure, const char *title, const ecf_refinement *refinements,
                          size_t count);

/* A table cell with the observed order, in red unless it passes. */
void ecf_refinement_cell(ecf_page *page, const ecf_refinement *refinement);

#endif
