#include "store/snapshot.h"

#include "base/error.h"
#include "store/grid_file.h"
#include "text/files.h"
#include "text/number.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    WEIGHT = ECF_FIELD_S + 1 /* a node's share of the volume, by which the solver conserves */
};

static const ecf_grid_dataset datasets[] = {
    {"rho", ECF_FIELD_RHO, .components = 1}, {"velocity", ECF_FIELD_U, .components = 3},
    {"p", ECF_FIELD_P, .components = 1},     {"T", ECF_FIELD_T, .components = 1},
    {"s", ECF_FIELD_S, .components = 1},     {"weight", WEIGHT, .components = 1},
};

/* The nodes of a periodic box all weigh the same, so it goes without the last. */
static size_t dataset_count(const ecf_geometry *geometry)
{
    return ECF_COUNT(datasets) - (ecf_geometry_has_faces(geometry) ? 0 : 1);
}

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
    int version;
    const char *settings;
    const ecf_solver *solver;
} description;

static const char *const boundary_names[3] = {"boundary_x", "boundary_y", "boundary_z"};

static void describe(ecf_h5 *file, const void *context)
{
    const description *const snapshot = context;
    const ecf_progress *const progress = ecf_solver_progress(snapshot->solver);
    ecf_h5_put_format(file, ECF_SNAPSHOT_FORMAT, snapshot->version);
    ecf_h5_put_word(file, "axes", &"zyx"[3 - ecf_solver_spec_of(snapshot->solver)->grid.dims]);
    ecf_h5_put_integers(file, "step", &progress->steps, 1);
    ecf_h5_put_numbers(file, "time", &progress->time, 1);
    ecf_h5_put_text(file, "settings", snapshot->settings);
    const ecf_geometry *const geometry = ecf_solver_geometry(snapshot->solver);
    for (int d = 0; d < 3 && d < geometry->dims; ++d) {
        const ecf_face *const face = geometry->direction[d].face;
        const ecf_chosen_faces faces = {true, {face[0].kind, face[1].kind}};
        if (ecf_geometry_is_bounded(geometry, d))
            ecf_h5_put_word(file, boundary_names[d], ecf_faces_text(&faces).text);
    }
}

ecf_status ecf_snapshot_read_faces(const char *path, ecf_chosen_faces faces[3], ecf_error *error)
{
    ecf_h5 file;
    ECF_TRY(ecf_h5_open(&file, path, error));
    char words[3][32] = {""};
    for (int d = 0; d < 3; ++d)
        if (ecf_h5_has_attribute(&file, boundary_names[d]))
            ecf_h5_get_word(&file, boundary_names[d], words[d], sizeof words[d]);
    ECF_TRY(ecf_h5_close(&file, error));
    for (int d = 0; d < 3; ++d) {
        faces[d] = (ecf_chosen_faces){0};
        if (*words[d] && ecf_faces_parse(words[d], &faces[d], error) != ECF_OK) {
            ecf_error_prepend(error, "'%s', attribute %s: ", path, boundary_names[d]);
            return ECF_INVALID;
        }
    }
    return ECF_OK;
}

static double width_of(const ecf_geometry *geometry, int d, int64_t i)
{
    return d < geometry->dims
               ? ecf_geometry_spacing_times(geometry, d, ecf_geometry_weight(geometry, d, i))
               : 1;
}

static void read_weights(const ecf_geometry *geometry, const ecf_box *box, double *values)
{
    for (int64_t k = 0; k < box->count[2]; ++k)
        for (int64_t j = 0; j < box->count[1]; ++j) {
            const double area =
                width_of(geometry, 1, box->first[1] + j) * width_of(geometry, 2, box->first[2] + k);
            for (int64_t i = 0; i < box->count[0]; ++i)
                *values++ = area * width_of(geometry, 0, box->first[0] + i);
        }
}

static void read_field(ecf_solver *solver, int field, const ecf_box *box, double *values)
{
    if (field == WEIGHT)
        read_weights(ecf_solver_geometry(solver), box, values);
    else
        ecf_solver_read_box(solver, (ecf_field)field, box, values);
}

ecf_status ecf_snapshot_write(const char *path, int version, const char *settings,
                              ecf_solver *solver, ecf_team *team, ecf_error *error)
{
    const description snapshot = {version, settings, solver};
    const ecf_grid_file content = {.describe = describe,
                                   .context = &snapshot,
                                   .datasets = datasets,
                                   .dataset_count = dataset_count(ecf_solver_geometry(solver)),
                                   .read = read_field};
    return ecf_grid_file_write(path, &content, solver, team, error);
}

ecf_status ecf_snapshot_rehearse(const char *path, ecf_solver *solver, ecf_team *team,
                                 ecf_error *error)
{
    const ecf_grid_file content = {.datasets = datasets,
                                   .dataset_count = dataset_count(ecf_solver_geometry(solver)),
                                   .read = read_field};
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

static void print_spacings(FILE *stream, const ecf_geometry *geometry)
{
    double origin[3], spacing[3];
    for (int d = 0; d < 3; ++d) {
        origin[d] = ecf_geometry_coordinate(geometry, d, 0);
        spacing[d] = ecf_geometry_spacing(geometry, d < geometry->dims ? d : 0);
    }
    fputs("      <Geometry GeometryType=\"ORIGIN_DXDYDZ\">\n", stream);
    print_triple(stream, origin);
    print_triple(stream, spacing);
    fputs("      </Geometry>\n", stream);
}

/* Unlike all else, these come in the order x, y, z. */
static void print_coordinates(FILE *stream, const ecf_geometry *geometry, const char *file)
{
    fputs("      <Geometry GeometryType=\"VXVYVZ\">\n", stream);
    for (int d = 0; d < geometry->dims; ++d)
        fprintf(stream,
                "        <DataItem Format=\"HDF\" " DOUBLES " Dimensions=\"%" PRId64 "\">%s:/%c"
                "</DataItem>\n",
                geometry->direction[d].count, file, 'x' + d);
    for (int d = geometry->dims; d < 3; ++d)
        fputs("        <DataItem Format=\"XML\" " DOUBLES " Dimensions=\"1\">0</DataItem>\n",
              stream);
    fputs("      </Geometry>\n", stream);
}

static void print_snapshot(FILE *stream, const ecf_geometry *geometry, double time,
                           const char *file)
{
    const bool has_faces = ecf_geometry_has_faces(geometry);
    const ecf_grid grid = ecf_grid_of(geometry);
    const ecf_box all = ecf_grid_box(&grid);
    char shape[64];
    snprintf(shape, sizeof shape, "%" PRId64 " %" PRId64 " %" PRId64, all.count[2], all.count[1],
             all.count[0]);
    fprintf(stream,
            "    <Grid Name=\"fields\" GridType=\"Uniform\">\n"
            "      <Time Value=\"%s\"/>\n"
            "      <Topology TopologyType=\"%s\" Dimensions=\"%s\"/>\n",
            ecf_number_format(time).text, has_faces ? "3DRectMesh" : "3DCoRectMesh", shape);
    if (has_faces)
        print_coordinates(stream, geometry, file);
    else
        print_spacings(stream, geometry);
    for (size_t i = 0; i < dataset_count(geometry); ++i) {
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

ecf_status ecf_snapshot_index_write(const char *path, int version, const ecf_geometry *geometry,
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
            version);
    for (size_t i = 0; i < series->count; ++i) {
        const ecf_snapshot_name file = name_of(series->instants[i].step);
        print_snapshot(draft.stream, geometry, series->instants[i].time, file.text);
    }
    fputs("  </Grid>\n</Domain>\n</Xdmf>\n", draft.stream);
    return ecf_draft_commit(&draft, error);
}
