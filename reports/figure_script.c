/* The gnuplot script of a figure. Lengths are in pixels of the SVG file. */
#include "reports/figure_parts.h"

#include "reports/gnuplot.h"

#include <math.h>
#include <string.h>

#define GUIDE_STYLE "linecolor rgb '#707070' linewidth 1 dashtype (5,4)"
#define NOTE_STYLE "textcolor rgb '#505050' noenhanced front"

enum {
    AXIS_LABEL_ROOM = 42, /* to the left of the ticks */
    RIGHT_MARGIN = 16,
    COLOUR_BAR_MARGIN = 92,
    TOP_MARGIN = 32,
    BOTTOM_MARGIN = 52,
    LEGEND_ROW = 20,
    LEGEND_SAMPLE = 58, /* the piece of line, with the gaps around it */
    LETTER_WIDTH = 7,
    PIXELS_PER_INCH = 96,
    MARKERS_ON_ALL_UP_TO = 16
};

typedef struct {
    FILE *out;
    const ecf_figure *figure;
    int columns, left_margin, panel_width, panel_height, width, height;
    int legend_entries, legend_columns, legend_entry_width;
} layout;

/* The legend has the first trace of each label. */
static bool is_in_legend(const ecf_figure *figure, const ecf_trace *trace)
{
    if (!trace->series.label || trace->is_slope)
        return false;
    for (const ecf_panel *panel = figure->panels; panel; panel = panel->next)
        for (const ecf_trace *other = panel->traces; other; other = other->next)
            if (other->series.label && !other->is_slope &&
                strcmp(other->series.label, trace->series.label) == 0)
                return other == trace;
    return false;
}

static int rounded_up_quotient(int count, int divisor)
{
    return (count + divisor - 1) / divisor;
}

static void lay_out_legend(layout *page)
{
    int letters = 0;
    for (const ecf_panel *panel = page->figure->panels; panel; panel = panel->next)
        for (const ecf_trace *trace = panel->traces; trace; trace = trace->next)
            if (is_in_legend(page->figure, trace)) {
                page->legend_entries++;
                letters = (int)fmax(letters, ecf_letters_in(trace->series.label));
            }
    if (page->legend_entries == 0)
        return;
    page->legend_entry_width = (int)fmin(LEGEND_SAMPLE + LETTER_WIDTH * letters, page->width);
    const int rows =
        rounded_up_quotient(page->legend_entries, page->width / page->legend_entry_width);
    page->legend_columns = rounded_up_quotient(page->legend_entries, rows);
    page->height += rows * LEGEND_ROW + LEGEND_ROW / 2;
}

static ecf_ticks ticks_of(const layout *page, const ecf_panel *panel, bool vertical)
{
    const ecf_axis *const axis = vertical ? &panel->spec.y : &panel->spec.x;
    return ecf_axis_ticks(axis, ecf_panel_range(panel, vertical),
                          page->columns > 2 || panel->map.values ? 6 : 8);
}

static layout lay_out(const ecf_figure *figure, FILE *out)
{
    const int panels = figure->panel_count > 0 ? figure->panel_count : 1;
    layout page = {.out = out, .figure = figure};
    page.columns = figure->columns < panels ? figure->columns : panels;
    page.panel_width = page.columns == 1 ? 620 : page.columns == 2 ? 450 : 320;
    page.panel_height = page.columns == 1 ? 390 : page.columns == 2 ? 320 : 280;
    int letters = 4;
    for (const ecf_panel *panel = figure->panels; panel; panel = panel->next)
        letters = (int)fmax(letters, ticks_of(&page, panel, true).letters);
    page.left_margin = (int)fmin(AXIS_LABEL_ROOM + LETTER_WIDTH * letters, 0.4 * page.panel_width);
    if (figure->panels && figure->panels->map.values) {
        /* A field is drawn to scale, within reason. */
        const ecf_range x = ecf_panel_range(figure->panels, false);
        const ecf_range y = ecf_panel_range(figure->panels, true);
        const double aspect = fmin(fmax((y.max - y.min) / (x.max - x.min), 0.25), 1.5);
        page.panel_height =
            TOP_MARGIN + BOTTOM_MARGIN +
            (int)(aspect * (page.panel_width - page.left_margin - COLOUR_BAR_MARGIN));
    }
    page.width = page.columns * page.panel_width;
    page.height = rounded_up_quotient(panels, page.columns) * page.panel_height;
    lay_out_legend(&page);
    return page;
}

/* ---- Axes ------------------------------------------------------------------------------------ */

static void print_listed_ticks(const layout *page, char name, const ecf_ticks *ticks)
{
    fprintf(page->out, "    set %ctics (", name);
    for (size_t i = 0; i < ticks->count; i++)
        fprintf(page->out, "%s%.15g", i ? ", " : "", ticks->at[i]);
    fprintf(page->out, "); set format %c '%s'\n", name, ticks->format);
}

static void print_given_ticks(const layout *page, char name, const ecf_axis *axis, int letters)
{
    fprintf(page->out, "    set %ctics noenhanced (", name);
    for (size_t i = 0, printed = 0; i < axis->tick_count; i++) {
        if (!ecf_axis_can_show(axis, axis->ticks[i]))
            continue;
        fputs(printed++ ? ", " : "", page->out);
        if (axis->tick_names)
            ecf_gnuplot_print_format(page->out, axis->tick_names[i]);
        fprintf(page->out, " %.10g", axis->ticks[i]);
    }
    fprintf(page->out, ")\n    set format %c '%%g'\n", name);
    const size_t room = (size_t)(page->panel_width - page->left_margin - RIGHT_MARGIN);
    if (name == 'x' && (size_t)(letters * LETTER_WIDTH) * axis->tick_count > room)
        fputs("    set xtics rotate by 30 right\n", page->out);
}

static void print_axis(const layout *page, const ecf_panel *panel, char name)
{
    const ecf_axis *const axis = name == 'y' ? &panel->spec.y : &panel->spec.x;
    const ecf_range range = ecf_panel_range(panel, name == 'y');
    const ecf_ticks ticks = ticks_of(page, panel, name == 'y');
    fprintf(page->out, "    set %crange [%.15g:%.15g]; %sset logscale %c\n", name, range.min,
            range.max, axis->log ? "" : "un", name);
    fprintf(page->out,
            "    unset %ctics; set %ctics %s scale 0.6,0.3 norotate enhanced offset %s\n", name,
            name, panel->map.values ? "out nomirror" : "in mirror",
            name == 'x' ? "0,0.3" : "0.3,0");
    if (axis->tick_count > 0)
        print_given_ticks(page, name, axis, ticks.letters);
    else
        print_listed_ticks(page, name, &ticks);
}

/* ---- Series ---------------------------------------------------------------------------------- */

static void print_look(FILE *out, const ecf_trace *trace)
{
    const ecf_series *const series = &trace->series;
    if (series->kind == ECF_GUIDE) {
        fputs("with lines " GUIDE_STYLE, out);
        return;
    }
    static const char *const with[] = {[ECF_LINES_AND_POINTS] = "linespoints",
                                       [ECF_LINES] = "lines",
                                       [ECF_POINTS] = "points",
                                       [ECF_BARS] = "boxes"};
    fprintf(out, "with %s linecolor rgb '%s'", with[series->kind], trace->style->colour);
    if (series->kind == ECF_BARS) {
        fprintf(out, " fillstyle solid %g", series->dashed ? 0.35 : 0.9);
        return;
    }
    fprintf(out, " linewidth 1.4%s", series->dashed ? " dashtype (4,3)" : "");
    if (series->kind != ECF_LINES)
        fprintf(out, " pointtype %d pointsize marker",
                series->dashed ? trace->style->open_point : trace->style->point);
    /* Unequal counts keep the markers of curves that coincide apart. */
    if (series->kind == ECF_LINES_AND_POINTS && series->count > MARKERS_ON_ALL_UP_TO)
        fprintf(out, " pointnumber %d", 6 + trace->style->point * 3 % 7);
}

static void print_column(FILE *out, const ecf_axis *axis, int column)
{
    if (axis->floor > 0)
        fprintf(out, "(at_least($%d, %g))", column, axis->floor);
    else
        fprintf(out, axis->log ? "(positive($%d))" : "%d", column);
}

static void print_source(const layout *page, const ecf_trace *trace, double shift)
{
    fprintf(page->out, ", \\\n        data skip 1 using (x_of(%d)", trace->number);
    if (shift != 0)
        fprintf(page->out, " %+g", shift);
    fputs("):", page->out);
}

static void print_traces(const layout *page, const ecf_panel *panel)
{
    FILE *const out = page->out;
    int bars = 0, bar = 0;
    for (const ecf_trace *trace = panel->traces; trace; trace = trace->next)
        bars += trace->series.kind == ECF_BARS && trace->series.count > 1;
    const double width = 0.8 / fmax(bars, 1);
    for (const ecf_trace *trace = panel->traces; trace; trace = trace->next) {
        const bool is_bar = trace->series.kind == ECF_BARS;
        /* A series of one bar has its place to itself. */
        const double shift =
            is_bar && trace->series.count > 1 ? width * (bar++ - (bars - 1) / 2.0) : 0;
        print_source(page, trace, shift);
        print_column(out, &panel->spec.y, ECF_COLUMN_Y);
        if (is_bar)
            fprintf(out, ":(%g)", 0.9 * width);
        fputc(' ', out);
        print_look(out, trace);
        if (!trace->series.low)
            continue;
        /* As arrows, because gnuplot's own error bars blank a disc around their point. */
        print_source(page, trace, shift);
        fprintf(
            out,
            "%d:(0):($%d - $%d) with vectors heads size screen 0.003,90 fixed linecolor rgb '%s'",
            ECF_COLUMN_LOW, ECF_COLUMN_HIGH, ECF_COLUMN_LOW,
            is_bar || !trace->style ? "#303030" : trace->style->colour);
    }
}

static void print_colour_bar(const layout *page, const ecf_heat_map *map)
{
    const ecf_range range = ecf_heat_map_range(map);
    fprintf(page->out, "    set cbrange [%.15g:%.15g]; set cbtics %g scale 0.4; set cblabel ",
            range.min, range.max, ecf_tick_step(range, 5));
    ecf_gnuplot_print_text(page->out, map->label);
    fprintf(page->out, " noenhanced offset 0.8,0\n    set palette defined (%s)\n",
            map->diverging ? "0 '#2166AC', 1 '#92C5DE', 2 '#F7F7F7', 3 '#F4A582', 4 '#B2182B'"
                           : "0 '#440154', 1 '#3B528B', 2 '#21918C', 3 '#5EC962', 4 '#FDE725'");
}

/* ---- Notes ----------------------------------------------------------------------------------- */

static void begin_label(FILE *out, const char *text)
{
    fputs("    set label ", out);
    ecf_gnuplot_print_text(out, text);
    fputs(" " NOTE_STYLE " ", out);
}

static bool is_inside(const ecf_panel *panel, bool vertical, double value)
{
    const ecf_range range = ecf_panel_range(panel, vertical);
    return value >= range.min && value <= range.max;
}

static void print_note(FILE *out, const ecf_panel *panel, const ecf_note *note)
{
    if ((note->kind != ECF_NOTE_LEVEL && !is_inside(panel, false, note->x)) ||
        (note->kind != ECF_NOTE_MARK && !is_inside(panel, true, note->y)))
        return;
    begin_label(out, note->text);
    if (note->kind == ECF_NOTE_LABEL)
        fprintf(out, "at %.10g, %.10g left offset 0.6,0.5\n", note->x, note->y);
    else if (note->kind == ECF_NOTE_LEVEL)
        fprintf(out,
                "at graph 1, first %.10g right offset -0.8,0.5\n"
                "    set arrow from graph 0, first %.10g rto graph 1, 0 nohead " GUIDE_STYLE "\n",
                note->y, note->y);
    else
        fprintf(out,
                "at first %.10g, graph 1 right rotate by 90 offset -1,-0.4\n"
                "    set arrow from first %.10g, graph 0 rto graph 0, 1 nohead " GUIDE_STYLE "\n",
                note->x, note->x);
}

static void print_notes(FILE *out, const ecf_panel *panel)
{
    for (const ecf_note *note = panel->notes; note; note = note->next)
        print_note(out, panel, note);
    for (const ecf_trace *trace = panel->traces; trace; trace = trace->next) {
        const ecf_series *const line = &trace->series;
        if (trace->is_slope && is_inside(panel, false, line->x[1]) &&
            is_inside(panel, true, line->y[1])) {
            begin_label(out, line->label);
            fprintf(out, "at %.10g, %.10g left offset 0.5,0\n", line->x[1], line->y[1]);
        }
    }
    if (ecf_panel_is_empty(panel)) {
        begin_label(out, "no values to draw");
        fputs("at graph 0.5, 0.5 center\n", out);
    }
}

/* ---- Panels and legend ----------------------------------------------------------------------- */

static void print_axis_label(FILE *out, const char *command, const ecf_axis *axis)
{
    fprintf(out, "    set %s ", command);
    ecf_gnuplot_print_text(out, axis->label);
    fputs(axis->markup ? " enhanced " : " noenhanced ", out);
}

static void print_frame(const layout *page, const ecf_panel *panel, int index)
{
    const int left = index % page->columns * page->panel_width;
    const int top = page->height - index / page->columns * page->panel_height;
    const int right_margin = panel->map.values ? COLOUR_BAR_MARGIN : RIGHT_MARGIN;
    const double width = page->width, height = page->height;
    fprintf(page->out,
            "\n    unset label; unset arrow\n"
            "    set lmargin at screen %.4f; set rmargin at screen %.4f\n"
            "    set tmargin at screen %.4f; set bmargin at screen %.4f\n",
            (left + page->left_margin) / width, (left + page->panel_width - right_margin) / width,
            (top - TOP_MARGIN) / height, (top - page->panel_height + BOTTOM_MARGIN) / height);
    fputs("    set label ", page->out);
    if (page->figure->panel_count > 1)
        fprintf(page->out, "'(%c) ' . ", 'a' + index % 26);
    ecf_gnuplot_print_text(page->out, panel->spec.title);
    fputs(" noenhanced at graph 0, 1 left offset 0,0.8\n", page->out);

    /* gnuplot would set the label of y by the width of the ticks' format, often off the page. */
    print_axis_label(page->out, "label", &panel->spec.y);
    fprintf(page->out, "at screen %.4f, graph 0.5 center rotate by 90\n",
            (left + AXIS_LABEL_ROOM / 2.0) / width);
    print_axis_label(page->out, "xlabel", &panel->spec.x);
    fputs("offset 0,0.6\n", page->out);
}

static void print_panel(const layout *page, const ecf_panel *panel, int index, size_t first_row)
{
    print_frame(page, panel, index);
    print_axis(page, panel, 'x');
    print_axis(page, panel, 'y');
    print_notes(page->out, panel);
    if (panel->map.values)
        print_colour_bar(page, &panel->map);
    fputs(panel->map.values
              ? "    unset grid\n"
              : "    set grid back linetype 1 linecolor rgb '#E6E6E6' linewidth 0.6\n",
          page->out);
    fputs("    plot NaN", page->out);
    if (panel->map.values)
        fprintf(page->out, ", \\\n        data skip 1 every ::%zu::%zu using %d:%d:%d with image",
                first_row, first_row + panel->map.nx * panel->map.ny - 1, ECF_COLUMN_X,
                ECF_COLUMN_Y, ECF_COLUMN_VALUE);
    print_traces(page, panel);
    fputc('\n', page->out);
}

static void print_legend(const layout *page)
{
    FILE *const out = page->out;
    fputs("\n    unset label; unset arrow; unset border; unset tics; unset grid; unset logscale\n"
          "    unset xlabel; set key Left reverse samplen 2.5 noenhanced\n"
          "    plot [0:1][0:1] NaN",
          out);
    const int rows = rounded_up_quotient(page->legend_entries, page->legend_columns);
    const double left = (page->width - page->legend_columns * page->legend_entry_width) / 2.0;
    int entry = 0;
    for (const ecf_panel *panel = page->figure->panels; panel; panel = panel->next)
        for (const ecf_trace *trace = panel->traces; trace; trace = trace->next) {
            if (!is_in_legend(page->figure, trace))
                continue;
            const int column = entry % page->legend_columns, row = entry / page->legend_columns;
            fputs(", \\\n        keyentry ", out);
            print_look(out, trace);
            fputs(" title ", out);
            ecf_gnuplot_print_text(out, trace->series.label);
            fprintf(out, " at %.4f, %.4f",
                    (left + column * page->legend_entry_width + LEGEND_SAMPLE) / page->width,
                    (rows - row - 0.2) * LEGEND_ROW / page->height);
            entry++;
        }
    fputc('\n', out);
}

static void print_preamble(const layout *page)
{
    const char *const name = page->figure->name;
    fprintf(page->out,
            "# ecflux figure, format version %d. `gnuplot %s.gp` in this folder redraws it.\n"
            "data = './%s.csv'\n"
            "x_of(series) = $%d == series ? $%d : NaN\n"
            "positive(y) = y > 0 ? y : NaN\n"
            "at_least(y, least) = y < least ? least : y\n"
            "set encoding utf8; set minussign; set datafile separator comma\n"
            "unset mxtics; unset mytics\n\n"
            "do for [format in 'svg pdf'] {\n",
            ECF_FIGURE_VERSION, name, name, ECF_COLUMN_SERIES, ECF_COLUMN_X);
    fprintf(page->out,
            "    if (format eq 'svg') {\n"
            "        set terminal svg size %d,%d font 'sans-serif,12' background 'white'\n"
            "        marker = 0.75\n"
            "    } else {\n"
            "        set terminal pdfcairo size %.3fin,%.3fin font 'Sans,13' linewidth 1.1\n"
            "        marker = 0.55\n"
            "    }\n"
            "    set output './%s.' . format\n"
            "    set multiplot\n"
            "    unset key; set key noautotitle; set border 15 linewidth 0.8\n",
            page->width, page->height, (double)page->width / PIXELS_PER_INCH,
            (double)page->height / PIXELS_PER_INCH, name);
}

void ecf_figure_print_script(const ecf_figure *figure, FILE *script)
{
    const layout page = lay_out(figure, script);
    print_preamble(&page);
    int index = 0;
    size_t row = 0;
    for (const ecf_panel *panel = figure->panels; panel; panel = panel->next) {
        print_panel(&page, panel, index++, row);
        row += panel->map.nx * panel->map.ny;
        for (const ecf_trace *trace = panel->traces; trace; trace = trace->next)
            row += trace->series.count;
    }
    if (page.legend_entries > 0)
        print_legend(&page);
    fputs("    unset multiplot\n    unset output\n}\n", script);
}
