#include "store/initial_grid.h"

#include "settings/keys.h"
#include "store/snapshot.h"

#include <inttypes.h>
#include <math.h>

/* Of a spacing, and of a coordinate that has six digits. */
static const double misplaced = 0.01, rounding = 5e-6;

ecf_status ecf_initial_take_faces(const ecf_initial *initial, ecf_settings *settings,
                                  ecf_error *error)
{
    ecf_chosen_faces faces[3] = {0};
    if (initial->is_snapshot)
        ECF_TRY(ecf_snapshot_read_faces(initial->path, faces, error));
    for (int d = 0; d < 3; d++)
        if (faces[d].given && !settings->boundary[d].given)
            ECF_TRY(ecf_settings_set(settings, ecf_direction_key("boundary", d).text,
                                     ecf_faces_text(&faces[d]).text, error));
    return ECF_OK;
}

/* The first of the file's nodes that is not the run's, or −1. A node may be off by this share of
 * the largest coordinate. */
static int64_t first_misplaced(const double *x, const ecf_solver_spec *spec, int d, double share)
{
    const ecf_geometry geometry = ecf_geometry_of(spec);
    const int64_t last = spec->grid.cells[d] - 1;
    const double slack = share * fmax(fabs(x[0]), fabs(x[last]));
    for (int64_t i = 0; i <= last; i++) {
        const double spacing = fabs(i < last ? x[i + 1] - x[i] : x[i] - x[i - 1]);
        if (!(fabs(x[i] - ecf_geometry_coordinate(&geometry, d, (double)i)) <=
              fmin(slack, misplaced * spacing)))
            return i;
    }
    return -1;
}

static ecf_status fit_periodic(ecf_initial *initial, ecf_solver_spec *spec, int d, ecf_error *error)
{
    const double *const x = initial->nodes[d];
    const int64_t count = spec->grid.cells[d];
    ecf_solver_spec fitted = *spec;
    fitted.grid.origin[d] = x[0];
    fitted.grid.length[d] = (x[count - 1] - x[0]) / (double)(count - 1) * (double)count;
    if (first_misplaced(x, &fitted, d, 1) >= 0)
        return ECF_FAIL(error, ECF_INVALID,
                        "the nodes of '%s' are not evenly spaced along %c, which is periodic. Only "
                        "a direction with faces can be stretched: give --boundary-%c",
                        initial->path, 'x' + d, 'x' + d);
    if (!initial->is_hdf5 || initial->is_snapshot)
        *spec = fitted;
    else if (fabs(fitted.grid.length[d] / spec->grid.length[d] - 1) > misplaced / (double)count)
        ecf_field_file_note(&initial->whole,
                            ecf_format("its nodes would make %c %g m long, but in HDF5 only the "
                                       "attribute 'length' sets a periodic side",
                                       'x' + d, fitted.grid.length[d])
                                .text);
    return ECF_OK;
}

/* Sets `own` if only the file's very nodes will do. */
static ecf_status fit_bounded(const ecf_initial *initial, ecf_setup *setup, int d,
                              ecf_coordinates *own, ecf_error *error)
{
    const double *const x = initial->nodes[d];
    ecf_solver_spec *const spec = &setup->solver;
    const int64_t count = spec->grid.cells[d];
    if (initial->whole.cells.hold_values || !(x[count - 1] > x[0]))
        return ECF_FAIL(
            error, ECF_INVALID,
            "%c has faces, so '%s' needs its values on nodes that rise from one face to "
            "the other",
            'x' + d, initial->path);
    spec->grid.origin[d] = x[0];
    spec->grid.length[d] = x[count - 1] - x[0];
    const int64_t node = first_misplaced(x, spec, d, rounding);
    if (node >= 0 && !setup->nodes[d].x && setup->settings.stretch[d] == 0) {
        *own = (ecf_coordinates){(double *)x, count}; /* only read */
    } else if (node >= 0) {
        const ecf_geometry geometry = ecf_geometry_of(spec);
        return ECF_FAIL(error, ECF_INVALID,
                        "node %" PRId64 " of '%s' is at %c = %.9g m, and %s puts it at %.9g m. "
                        "Without that key, the run takes the file's nodes",
                        node, initial->path, 'x' + d, x[node],
                        ecf_direction_key(setup->nodes[d].x ? "nodes" : "stretch", d).text,
                        ecf_geometry_coordinate(&geometry, d, (double)node));
    }
    return ECF_OK;
}

ecf_status ecf_initial_fit_grid(ecf_initial *initial, const ecf_settings *settings,
                                ecf_setup **setup, ecf_error *error)
{
    ecf_solver_spec *const spec = &(*setup)->solver;
    if (initial->has_origin)
        memcpy(spec->grid.origin, initial->grid.origin, sizeof spec->grid.origin);
    if (initial->has_length)
        memcpy(spec->grid.length, initial->grid.length, sizeof spec->grid.length);
    const ecf_geometry geometry = ecf_geometry_of(spec);
    ecf_coordinates own[3] = {0};
    for (int d = 0; d < 3 && d < geometry.dims; d++) {
        const bool is_bounded = ecf_geometry_is_bounded(&geometry, d);
        if (!initial->nodes[d])
            continue;
        initial->has_length |= is_bounded || !initial->is_hdf5;
        if (first_misplaced(initial->nodes[d], spec, d, rounding) >= 0)
            ECF_TRY(is_bounded ? fit_bounded(initial, *setup, d, &own[d], error)
                               : fit_periodic(initial, spec, d, error));
    }
    if (!own[0].x && !own[1].x && !own[2].x)
        return ECF_OK;
    const ecf_grid box = spec->grid;
    ecf_setup_free(*setup);
    if (ecf_setup_create_on(settings, own, setup, error) != ECF_OK) {
        ecf_error_prepend(error, "on the nodes of '%s', ", initial->path);
        return ECF_INVALID;
    }
    (*setup)->solver.grid = box;
    return ECF_OK;
}
