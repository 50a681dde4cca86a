#include "store/exact_table.h"

#include "base/error.h"
#include "base/memory.h"
#include "hdf5/h5.h"
#include "text/csv.h"

#include <stdlib.h>

enum {
    CSV_VERSION = 1
};

static const char *const names[ECF_EXACT_TABLE_COLUMNS] = {"x",
                                                           "y",
                                                           "z",
                                                           "rho",
                                                           "u",
                                                           "v",
                                                           "w",
                                                           "T",
                                                           "p",
                                                           "e",
                                                           "s",
                                                           "source_mass",
                                                           "source_momentum_x",
                                                           "source_momentum_y",
                                                           "source_momentum_z",
                                                           "source_energy"};

ecf_status ecf_exact_table_allocate(ecf_exact_table *solution, double count, ecf_error *error)
{
    /* Saving as HDF5 takes two more copies. */
    ECF_TRY(ecf_memory_check(3 * count * ECF_EXACT_TABLE_COLUMNS * sizeof(double), error));
    solution->count = (size_t)count;
    double *const block = calloc(solution->count, ECF_EXACT_TABLE_COLUMNS * sizeof *block);
    if (!block)
        return ECF_FAIL_MEMORY(error);
    for (size_t k = 0; k < ECF_EXACT_TABLE_COLUMNS; k++)
        solution->columns[k] = block + k * solution->count;
    return ECF_OK;
}

static bool is_even(const ecf_direction *along)
{
    return along->stretch == 0 && !along->nodes;
}

static double centre_of(const ecf_geometry *edges, int d, double i)
{
    if (is_even(&edges->direction[d]))
        return ecf_geometry_coordinate(edges, d, i + 0.5);
    return (ecf_geometry_coordinate(edges, d, i) + ecf_geometry_coordinate(edges, d, i + 1)) / 2;
}

static double width_of(const ecf_geometry *edges, int d, double i)
{
    if (is_even(&edges->direction[d]))
        return ecf_geometry_spacing(edges, d);
    return ecf_geometry_coordinate(edges, d, i + 1) - ecf_geometry_coordinate(edges, d, i);
}

static double index_along(const ecf_exact_table *solution, int d, size_t point)
{
    for (int before = 0; before < d; before++)
        point /= (size_t)solution->cells[before];
    return (double)(point % (size_t)solution->cells[d]);
}

ecf_status ecf_exact_table_lay_grid(ecf_exact_table *solution, const int64_t *cells, bool centres,
                                    ecf_error *error)
{
    const ecf_flow *const flow = solution->flow;
    ecf_geometry *const edges = &solution->edges;
    *edges = ecf_flow_geometry(flow, cells);
    centres = centres || flow->mirrored;
    double count = 1;
    for (int d = 0; d < 3; d++) {
        ecf_direction *const along = &edges->direction[d];
        if (centres && ecf_geometry_is_bounded(edges, d) && !along->nodes)
            along->count++;
        if (ecf_geometry_intervals(edges, d) < 1)
            return ECF_FAIL(error, ECF_INVALID, "%c has a node on each face, so it needs 2 or more",
                            'x' + d);
        solution->cells[d] = centres ? ecf_geometry_intervals(edges, d) : along->count;
        count *= (double)solution->cells[d];
    }
    ECF_TRY(ecf_exact_table_allocate(solution, count, error));
    for (int d = 0; d < flow->dims; d++)
        for (size_t point = 0; point < solution->count; point++) {
            const double i = index_along(solution, d, point);
            solution->columns[d][point] =
                centres ? centre_of(edges, d, i) : ecf_geometry_coordinate(edges, d, i);
        }
    return ECF_OK;
}

void ecf_exact_table_free(ecf_exact_table *solution)
{
    free(solution->columns[0]);
}

ecf_status ecf_exact_table_fill(ecf_exact_table *solution, ecf_error *error)
{
    const ecf_flow *const flow = solution->flow;
    for (size_t i = 0; i < solution->count; i++) {
        double x[3] = {0};
        for (int d = 0; d < 3 && d < flow->dims; d++)
            x[d] = solution->columns[d][i];
        ecf_node node;
        ecf_conserved S;
        if (solution->averages) {
            double width[3] = {1, 1, 1};
            for (int d = 0; d < 3 && d < flow->dims; d++)
                width[d] = width_of(&solution->edges, d, index_along(solution, d, i));
            ECF_TRY(ecf_flow_average(flow, x, width, solution->time, &node, &S, error));
        } else {
            ECF_TRY(ecf_flow_state(flow, x, solution->time, &node, error));
            ECF_TRY(ecf_flow_forcing(flow, x, solution->time, &S, error));
        }
        const ecf_point at = ecf_gas_point(flow->gas, node.rho, node.T);
        const double *const u = node.velocity, *const force = S.momentum;
        const double row[] = {at.rho, u[0],   u[1],     u[2],     at.T,     at.p,    at.e,
                              at.s,   S.mass, force[0], force[1], force[2], S.energy};
        for (size_t k = 0; k < ECF_COUNT(row); k++)
            solution->columns[3 + k][i] = row[k];
    }
    return ECF_OK;
}

/* ---- Writing --------------------------------------------------------------------------------- */

static void write_rows(const ecf_exact_table *solution, ecf_csv_writer *csv)
{
    for (size_t i = 0; i < solution->count; i++) {
        for (size_t k = 0; k < ECF_EXACT_TABLE_COLUMNS; k++)
            ecf_csv_number(csv, solution->columns[k][i]);
        ecf_csv_end_row(csv);
    }
}

void ecf_exact_table_print(const ecf_exact_table *solution, FILE *stream)
{
    ecf_csv_writer csv;
    ecf_csv_begin_on(&csv, stream, CSV_VERSION, names, ECF_EXACT_TABLE_COLUMNS);
    write_rows(solution, &csv);
}

ecf_status ecf_exact_table_save_csv(const ecf_exact_table *solution, const char *path,
                                    ecf_error *error)
{
    ecf_csv_writer csv;
    ECF_TRY(ecf_csv_begin(&csv, path, CSV_VERSION, names, ECF_EXACT_TABLE_COLUMNS, error));
    write_rows(solution, &csv);
    return ecf_csv_commit(&csv, error);
}

static void put_columns(ecf_h5 *file, const ecf_exact_table *solution)
{
    const ecf_box box = {.count = {solution->cells[0], solution->cells[1], solution->cells[2]}};
    const ecf_h5_selection shape = solution->cells[0] > 0
                                       ? ecf_h5_select_box(&box, solution->flow->dims, 1)
                                       : (ecf_h5_selection){.rank = 1, .count = {solution->count}};
    const hid_t space = ecf_h5_check(file, H5Screate_simple(shape.rank, shape.count, NULL));
    for (size_t k = 0; k < ECF_EXACT_TABLE_COLUMNS; k++) {
        const hid_t set = ecf_h5_check(file, H5Dcreate2(file->id, names[k], H5T_IEEE_F64LE, space,
                                                        H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
        ecf_h5_check(file, H5Dwrite(set, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                    solution->columns[k]));
        ecf_h5_release(file, set);
    }
    ecf_h5_release(file, space);
}

/* The file is made in memory, because HDF5 does not survive a full disk. */
ecf_status ecf_exact_table_save_hdf5(const ecf_exact_table *solution, int version,
                                     const char *settings, const char *path, ecf_error *error)
{
    ecf_h5 file;
    ecf_h5_begin(&file, path, true);

    /* In the oldest format: HDF5 1.10 gives the image of a newer one a wrong checksum. */
    const hid_t access = ecf_h5_check(&file, H5Pcreate(H5P_FILE_ACCESS));
    ecf_h5_check(&file, H5Pset_fapl_core(access, 1 << 20, false));
    file.id = ecf_h5_check(&file, H5Fcreate("in memory/", H5F_ACC_TRUNC, H5P_DEFAULT, access));
    ecf_h5_release(&file, access);
    ecf_h5_put_format(&file, "ecflux-exact", version);
    ecf_h5_put_numbers(&file, "time", &solution->time, 1);
    ecf_h5_put_word(&file, "values", solution->averages ? "averages" : "points");
    ecf_h5_put_text(&file, "settings", settings);
    put_columns(&file, solution);

    ecf_h5_check(&file, H5Fflush(file.id, H5F_SCOPE_GLOBAL));
    const hid_t size = ecf_h5_check(&file, H5Fget_file_image(file.id, NULL, 0));
    void *const image = size > 0 ? malloc((size_t)size) : NULL;
    if (image)
        ecf_h5_check(&file, H5Fget_file_image(file.id, image, (size_t)size));
    ecf_status status = ecf_h5_close(&file, error);
    if (status == ECF_OK && !image)
        status = ECF_FAIL_MEMORY(error);
    if (status == ECF_OK)
        status = ecf_write_file(path, image, (size_t)size, error);
    free(image);
    return status;
}
