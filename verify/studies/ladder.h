/* One flux at one order on finer and finer grids: its errors, their plot and their table. */
#ifndef ECF_STUDIES_LADDER_H
#define ECF_STUDIES_LADDER_H

#include "verify/convergence.h"
#include "verify/studies/plots.h"

enum {
    ECF_LADDER_MOST_GRIDS = 16
};

/* The caller sets flux, order, count and runs, with the grids from coarse to fine. */
typedef struct {
    const char *flux;
    int order, expected; /* the second is one less with dissipation */
    size_t count;
    const ecf_result *runs[ECF_LADDER_MOST_GRIDS];

    double cells[ECF_LADDER_MOST_GRIDS]; /* along x */
    ecf_grid_error grids[ECF_LADDER_MOST_GRIDS];
    ecf_convergence convergence;
} ecf_ladder;

extern const ecf_axis ecf_error_axis;

/* Fills the rest. Grids at the round-off floor are left out of the verdict. */
void ecf_ladder_judge(ecf_ladder *ladder);
bool ecf_ladder_passes(const ecf_ladder *ladder);

/* A panel of error against cells, with a reference slope for each order. */
void ecf_plot_ladders(ecf_figure *figure, const char *title, const ecf_ladder *ladders,
                      size_t count);

/* A table cell with the observed order, in red unless it passes. */
void ecf_ladder_cell(ecf_page *page, const ecf_ladder *ladder);

#endif
