#include "store/snapshot.h"

#include "base/error.h"
#include "store/grid_file.h"
#include "text/files.h"
#include "text/number.h"

#include <inttypes.h>
#include <stdlib.h>

static const ecf_grid_dataset datasets[] = {
    {"rho", ECF_FIELD_RHO, 1}, {"velocity", ECF_FIELD_U, 3}, {"p", ECF_FIELD_P, 1},
    {"T", ECF_FIELD_T, 1},     {"s", ECF_FIELD_S, 1},
};

static const ecf_member instant_members[] = {ECF_MEMBER(ecf_instant, step),
                                             ECF_MEMBER(ecf_instant, time)};
ECF_DEFINE_LAYOUT(const ecf_record_layout ecf_instant_layout, ecf_instant, instant_members);

ecf_status ecf_snapshot_series_add(ecf_snapshot_series *series, ecf_instant instant,
                                   ecf_error *error)
{
    ecf_instant *const instants = realloc(series->instants, (series->count + 1) * sizeof instant);
    if (!instants)
        return ECF_FAIL_MEMORY(error);
    instants[series->count++] = instant;
    series->instants = instants;
    return ECF_OK;
}

void ecf_snapshot_series_free(ecf_snapshot_series *series)
{
    free(series->instants);
    *series = (ecf_snapshot_series){0};
}

/* ---- HDF5 ----------------------------------------------------------------------------------- */

typedef struct {
    const char *settings;
    const ecf_solver *solver;
} description;

static void describe(ecf_h5 *file, const void *context)
{
    const description *const snapshot = context;
    const ecf_progress *const progress = ecf_solver_progress(snapshot->solver);
    ecf_h5_put_format(file, ECF_SNAPSHOT_FORMAT, ECF_SNAPSHOT_VERSION);
    ecf_h5_put_word(file, "axes", &"zyx"[3 - ecf_solver_spec_of(snapshot->solver)->grid.dims]);
    ecf_h5_put_integers(file, "step", &progress->steps, 1);
    ecf_h5_put_numbers(file, "time", &progress->time, 1);
    ecf_h5_put_text(file, "settings", snapshot->settings);
}

static void read_field(ecf_solver *solver, int field, const ecf_box *box, double *values)
{
    ecf_solver_read_box(solver, (ecf_field)field, box, values);
}

ecf_status ecf_snapshot_write(const char *path, const char *settings, ecf_solver *solver,
                              ecf_team *team, ecf_error *error)
{
    const description snapshot = {settings, solver};
    const ecf_grid_file content = {.describe = describe,
                                   .context = &snapshot,
                                   .datasets = datasets,
                                   .dataset_count = ECF_COUNT(datasets),
                                   .read = read_field};
    return ecf_grid_file_write(path, &content, solver, team, error);
}

ecf_status ecf_snapshot_rehearse(const char *path, ecf_solver *solver, ecf_team *team,
                                 ecf_error *error)
{
    const ecf_grid_file content = {
        .datasets = datasets, .dataset_count = ECF_COUNT(datasets), .read = read_field};
    return ecf_grid_file_rehearse(path, &content, solver, team, error);
}

/* ---- XDMF, which lists directions as z, y, x. Every grid is given as three-dimensional. ----- */

#define DOUBLES "NumberType=\"Float\" Precision=\"8\""

static void print_triple(FILE *stream, const double values[3])
{
    fprintf(stream,
            "        <DataItem Format=\"XML\" " DOUBLES " Dimensions=\"3\">%s %s %s"
            "</DataItem>\n",
            ecf_number_format(values[2]).text, ecf_number_format(values[1]).text,
            ecf_number_format(values[0]).text);
}

static void print_geometry(FILE *stream, const ecf_grid *grid)
{
    const ecf_geometry geometry = ecf_geometry_periodic(grid);
    double origin[3], spacing[3];
    for (int d = 0; d < 3; ++d) {
        origin[d] = ecf_geometry_coordinate(&geometry, d, 0);
        spacing[d] = ecf_geometry_spacing(&geometry, d < grid->dims ? d : 0);
    }
    fputs("      <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n", stream);
    print_triple(stream, origin);
    print_triple(stream, spacing);
    fputs("      </Geometry>\n", stream);
}

static void print_snapshot(FILE *stream, const ecf_grid *grid, double time, const char *file)
{
    const ecf_box all = ecf_grid_box(grid);
    char shape[64];
    snprintf(shape, sizeof shape, "%" PRId64 " %" PRId64 " %" PRId64, all.count[2], all.count[1],
             all.count[0]);
    fprintf(stream,
            "    <Grid Name=\"fields\" GridType=\"Uniform\">\n"
            "      <Time Value=\"%s\"/>\n"
            "      <Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"%s\"/>\n",
            ecf_number_format(time).text, shape);
    print_geometry(stream, grid);
    for (size_t i = 0; i < ECF_COUNT(datasets); ++i) {
        const bool vector = datasets[i].components > 1;
        fprintf(stream,
                "      <Attribute Name=\"%s\" AttributeType=\"%s\" Center=\"Node\">\n"
                "        <DataItem Format=\"HDF\" " DOUBLES " Dimensions=\"%s%s\">%s:/%s"
                "</DataItem>\n"
                "      </Attribute>\n",
                datasets[i].name, vector ? "Vector" : "Scalar", shape, vector ? " 3" : "", file,
                datasets[i].name);
    }
    fputs("    </Grid>\n", stream);
}

ecf_status ecf_snapshot_index_write(const char *path, const ecf_grid *grid,
                                    const ecf_snapshot_series *series,
                                    ecf_snapshot_name (*name_of)(int64_t step), ecf_error *error)
{
    ecf_draft draft;
    ECF_TRY(ecf_draft_begin(&draft, path, error));
    fprintf(draft.stream,
            "<?xml version=\"1.0\"?>\n"
            "<Xdmf Version=\"2.0\">\n"
            "<Domain>\n"
            "  <Information Name=\"format_version\" Value=\"%d\"/>\n"
            "  <Grid Name=\"ecflux\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
            ECF_SNAPSHOT_VERSION);
    for (size_t i = 0; i < series->count; ++i) {
        const ecf_snapshot_name file = name_of(series->instants[i].step);
        print_snapshot(draft.stream, grid, series->instants[i].time, file.text);
    }
    fputs("  </Grid>\n</Domain>\n</Xdmf>\n", draft.stream);
    return ecf_draft_commit(&draft, error);
}
