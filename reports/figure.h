/* A figure of one or more panels, written as NAME.csv, NAME.gp, NAME.svg and NAME.pdf. In their
 * folder, `gnuplot NAME.gp` redraws both pictures from the CSV file alone.
 *
 * Everything added is copied, and every text is drawn as it is given (UTF-8). A zero member of a
 * spec means "the default". The calls that add things cannot fail, and accept a NULL figure:
 * ecf_figure_write reports what went wrong. */
#ifndef ECF_REPORTS_FIGURE_H
#define ECF_REPORTS_FIGURE_H

#include "ecflux.h"

#include <stddef.h>

typedef struct ecf_figure ecf_figure;

typedef struct {
    const char *label; /* with its unit: "Time (s)" */
    bool markup;       /* the label is ours, and uses gnuplot's t_{ref} and x^{2} */
    bool log;          /* values that are not positive are left out, and stay in the CSV file */
    double min, max;   /* both zero: fit the data. One of them NaN: fit that end. */
    double floor;      /* if positive, smaller values are drawn at this one, as is a drift of 0 */

    /* Ticks at these values, or with these names, or both. Names alone stand at 0, 1, 2... */
    size_t tick_count;
    const double *ticks;
    const char *const *tick_names;
} ecf_axis;

typedef struct {
    const char *title;
    ecf_axis x, y;
} ecf_panel_spec;

typedef enum {
    ECF_LINES_AND_POINTS, /* a long series gets a marker on some points only */
    ECF_LINES,
    ECF_POINTS,
    ECF_BARS, /* at x = 0, 1, 2...; the bars of a panel's series stand side by side */
    ECF_GUIDE /* a thin grey dashed line: a roof, an ideal, a limit */
} ecf_series_kind;

typedef struct {
    const char *label; /* in the legend, which all panels share; NULL for no entry */
    const char *flux;  /* takes this flux's colour and marker; default: the label, if it is one */
    ecf_series_kind kind;
    bool dashed; /* with open markers: a second series of the same flux */
    size_t count;
    const double *x, *y;      /* x may be NULL for 0, 1, 2...; NaN leaves a gap */
    const double *low, *high; /* optional: the ends of error bars */
} ecf_series;

/* Values at origin + i * spacing, x fastest. */
typedef struct {
    const char *label; /* of the colour bar */
    size_t nx, ny;
    double origin[2], spacing[2];
    const double *values;
    bool diverging;  /* blue and red about zero; otherwise viridis */
    double min, max; /* of the colours; both zero: fit the data */
} ecf_heat_map;

/* `name` is the stem of the files: letters, digits, '-', '_' and '.'; any other byte becomes '-'.
 * The panels fill rows of `columns`. */
ecf_figure *ecf_figure_create(const char *name, int columns);
void ecf_figure_free(ecf_figure *figure);
const char *ecf_figure_name(const ecf_figure *figure);

/* Starts a panel, to which the calls after it add. */
void ecf_figure_panel(ecf_figure *figure, const ecf_panel_spec *spec);
void ecf_figure_series(ecf_figure *figure, const ecf_series *series);
void ecf_figure_heat_map(ecf_figure *figure, const ecf_heat_map *map);
void ecf_figure_label(ecf_figure *figure, double x, double y, const char *text);

/* A guide across the panel at one value of y, or of x. The text may be NULL. */
void ecf_figure_level(ecf_figure *figure, double y, const char *text);
void ecf_figure_mark(ecf_figure *figure, double x, const char *text);

/* The guide y ~ x^slope from x_first to (x_last, y_last), with the text at that end. */
void ecf_figure_slope(ecf_figure *figure, double slope, double x_first, double x_last,
                      double y_last, const char *text);

/* Creates the folder. If gnuplot is missing or fails, gives ECF_IO with the reason; the data and
 * the script stay, and no older picture does. ECFLUX_GNUPLOT in the environment names another
 * program than the gnuplot on the PATH. */
ecf_status ecf_figure_write(const ecf_figure *figure, const char *folder, ecf_error *error);

#endif
