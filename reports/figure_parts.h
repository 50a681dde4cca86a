/* The inside of a figure, shared by the code that builds, lays out and writes it. */
#ifndef ECF_REPORTS_FIGURE_PARTS_H
#define ECF_REPORTS_FIGURE_PARTS_H

#include "reports/figure.h"
#include "reports/pool.h"
#include "reports/style.h"

#include <stdio.h>

typedef struct ecf_trace {
    struct ecf_trace *next;
    int number; /* selects its rows in the CSV file */
    ecf_series series;
    const ecf_style *style;
    bool is_slope; /* a reference slope, labelled at its end and not in the legend */
} ecf_trace;

typedef enum {
    ECF_NOTE_LABEL,
    ECF_NOTE_LEVEL,
    ECF_NOTE_MARK
} ecf_note_kind;

typedef struct ecf_note {
    struct ecf_note *next;
    ecf_note_kind kind;
    double x, y;
    const char *text;
} ecf_note;

typedef struct ecf_panel {
    struct ecf_panel *next;
    ecf_panel_spec spec;
    ecf_trace *traces;
    ecf_note *notes;
    ecf_heat_map map; /* if map.values */
} ecf_panel;

struct ecf_figure {
    char name[128];
    int columns, panel_count, trace_count;
    ecf_panel *panels, *current;
    size_t spare_styles_used;
    ecf_pool pool;
};

typedef struct {
    double min, max;
} ecf_range;

/* What an axis of the panel shows: never empty, and positive on a log axis. */
ecf_range ecf_panel_range(const ecf_panel *panel, bool vertical);
ecf_range ecf_heat_map_range(const ecf_heat_map *map);
bool ecf_axis_can_show(const ecf_axis *axis, double value);
bool ecf_panel_is_empty(const ecf_panel *panel);

typedef struct {
    size_t count; /* none if the axis has ticks of its own */
    double at[24];
    char format[16]; /* gnuplot's */
    int letters;     /* about, in the longest label */
} ecf_ticks;

/* Round values in the range: up to about `most`, with digits enough to tell them apart. */
ecf_ticks ecf_axis_ticks(const ecf_axis *axis, ecf_range range, int most);
double ecf_tick_step(ecf_range range, int most); /* 1, 2 or 5 times a power of ten */
int ecf_letters_in(const char *text);

/* The columns of the CSV file, as gnuplot counts them. Texts come after the numbers. */
enum {
    ECF_COLUMN_SERIES = 1,
    ECF_COLUMN_X,
    ECF_COLUMN_Y,
    ECF_COLUMN_LOW,
    ECF_COLUMN_HIGH,
    ECF_COLUMN_VALUE
};

enum {
    ECF_FIGURE_VERSION = 1
};

void ecf_figure_print_script(const ecf_figure *figure, FILE *script);

#endif
