/* Writing a figure's data and script, and having gnuplot draw its pictures. */
#include "reports/figure_parts.h"

#include "reports/gnuplot.h"
#include "text/csv.h"

#include <errno.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    ecf_path data, script, pictures[2];
    char script_name[160];
} figure_paths;

static ecf_status path_of(ecf_path *path, const char *folder, const char *stem, const char *suffix,
                          ecf_error *error)
{
    char name[160];
    snprintf(name, sizeof name, "%s.%s", stem, suffix);
    return ecf_path_join(path, folder, name, error);
}

static ecf_status find_paths(figure_paths *paths, const ecf_figure *figure, const char *folder,
                             ecf_error *error)
{
    snprintf(paths->script_name, sizeof paths->script_name, "./%s.gp", figure->name);
    ECF_TRY(path_of(&paths->data, folder, figure->name, "csv", error));
    ECF_TRY(path_of(&paths->script, folder, figure->name, "gp", error));
    ECF_TRY(path_of(&paths->pictures[0], folder, figure->name, "svg", error));
    return path_of(&paths->pictures[1], folder, figure->name, "pdf", error);
}

static const char *category_at(const ecf_axis *axis, double x)
{
    for (size_t i = 0; axis->tick_names && i < axis->tick_count; i++)
        if (axis->ticks[i] == x)
            return axis->tick_names[i];
    return NULL;
}

/* `numbers` is x, y, low, high and value. */
static void write_row(ecf_csv_writer *csv, const ecf_panel *panel, int series, const char *label,
                      const double numbers[5])
{
    ecf_csv_integer(csv, series);
    for (int i = 0; i < 5; i++)
        ecf_csv_number(csv, numbers[i]);
    const char *const texts[] = {label, panel->spec.title, category_at(&panel->spec.x, numbers[0])};
    for (size_t i = 0; i < ECF_COUNT(texts); i++)
        ecf_csv_text(csv, texts[i] ? texts[i] : "");
    ecf_csv_end_row(csv);
}

static void write_panel(ecf_csv_writer *csv, const ecf_panel *panel)
{
    const ecf_heat_map *const map = &panel->map;
    for (size_t j = 0; j < map->ny; j++)
        for (size_t i = 0; i < map->nx; i++)
            write_row(csv, panel, 0, map->label,
                      (const double[]){map->origin[0] + (double)i * map->spacing[0],
                                       map->origin[1] + (double)j * map->spacing[1], NAN, NAN,
                                       map->values[j * map->nx + i]});
    for (const ecf_trace *trace = panel->traces; trace; trace = trace->next) {
        const ecf_series *const series = &trace->series;
        for (size_t i = 0; i < series->count; i++)
            write_row(csv, panel, trace->number, series->label ? series->label : series->flux,
                      (const double[]){series->x[i], series->y[i],
                                       series->low ? series->low[i] : NAN,
                                       series->high ? series->high[i] : NAN, NAN});
    }
}

static ecf_status write_data(const ecf_figure *figure, const char *path, ecf_error *error)
{
    static const char *const columns[] = {"series", "x",     "y",     "low",     "high",
                                          "value",  "label", "panel", "category"};
    ecf_csv_writer csv;
    ECF_TRY(ecf_csv_begin(&csv, path, ECF_FIGURE_VERSION, columns, ECF_COUNT(columns), error));
    for (const ecf_panel *panel = figure->panels; panel; panel = panel->next)
        write_panel(&csv, panel);
    return ecf_csv_commit(&csv, error);
}

static ecf_status write_script(const ecf_figure *figure, const char *path, ecf_error *error)
{
    ecf_draft draft;
    ECF_TRY(ecf_draft_begin(&draft, path, error));
    ecf_figure_print_script(figure, draft.stream);
    return ecf_draft_commit(&draft, error);
}

static ecf_status remove_pictures(const figure_paths *paths, ecf_error *error)
{
    for (size_t i = 0; i < ECF_COUNT(paths->pictures); i++)
        if (unlink(paths->pictures[i].text) != 0 && errno != ENOENT)
            return ecf_fail_file(error, "replace", paths->pictures[i].text, errno);
    return ECF_OK;
}

static ecf_status draw_pictures(const figure_paths *paths, const char *folder, ecf_error *error)
{
    ECF_TRY(ecf_gnuplot_run(folder, paths->script_name, error));
    for (size_t i = 0; i < ECF_COUNT(paths->pictures); i++) {
        struct stat file;
        if (stat(paths->pictures[i].text, &file) != 0 || file.st_size == 0)
            return ECF_FAIL(error, ECF_IO, "gnuplot ended without writing '%s'",
                            paths->pictures[i].text);
    }
    return ECF_OK;
}

ecf_status ecf_figure_write(const ecf_figure *figure, const char *folder, ecf_error *error)
{
    if (!figure || figure->pool.failed)
        return ECF_FAIL_MEMORY(error);
    figure_paths paths;
    ECF_TRY(find_paths(&paths, figure, folder, error));
    ECF_TRY(ecf_make_folders(folder, error));
    ECF_TRY(remove_pictures(&paths, error));
    ECF_TRY(write_data(figure, paths.data.text, error));
    ECF_TRY(write_script(figure, paths.script.text, error));
    const ecf_status status = draw_pictures(&paths, folder, error);
    if (status != ECF_OK) {
        remove_pictures(&paths, NULL);
        ecf_error_append(error, ". The data are kept in '%s', and %s.gp beside them draws them",
                         paths.data.text, figure->name);
    }
    return status;
}
