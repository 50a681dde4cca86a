#include "hdf5/packing.h"

#include "base/error.h"

#include <math.h>
#include <strings.h>

/* What netCDF leaves where nothing was written, in short, int, int64, their unsigned kinds, and
 * float or double. Its conventions say to assume none for bytes. */
static const double default_fills[] = {-32767,
                                       -2147483647,
                                       -9223372036854775806.0,
                                       65535,
                                       4294967295,
                                       18446744073709551614.0,
                                       9.9692099683868690e36};

typedef struct {
    ecf_h5 set; /* a view whose attributes are the dataset's */
    bool integer, single;
    ecf_packing *packing;
} reader;

static double without_sign(const ecf_packing *packing, double stored)
{
    return stored < 0 ? stored + packing->wrap : stored;
}

/* An attribute may be a double where the data are floats. */
static double as_stored(const reader *r, double value)
{
    return r->single ? (double)(float)value : without_sign(r->packing, value);
}

static void read_type(reader *r)
{
    const hid_t type = ecf_h5_check(&r->set, H5Dget_type(r->set.id));
    r->integer = H5Tget_class(type) == H5T_INTEGER;
    r->single = !r->integer && H5Tget_size(type) == sizeof(float);
    char word[8] = "";
    if (r->integer && ecf_h5_has_attribute(&r->set, "_Unsigned"))
        ecf_h5_get_word(&r->set, "_Unsigned", word, sizeof word);
    if (strcasecmp(word, "true") == 0)
        r->packing->wrap = ldexp(1, 8 * (int)H5Tget_size(type));
    ecf_h5_release(&r->set, type);
}

static bool read_if_there(reader *r, const char *name, double *values, int count)
{
    const bool there = ecf_h5_has_attribute(&r->set, name);
    if (there)
        ecf_h5_get_numbers(&r->set, name, values, count);
    return there;
}

/* HDF5's own fill value may well be meant as data, unless it is one of netCDF's. */
static bool read_default_fill(reader *r, double *fill)
{
    const hid_t list = ecf_h5_check(&r->set, H5Dget_create_plist(r->set.id));
    const bool defined = H5Pget_fill_value(list, H5T_NATIVE_DOUBLE, fill) >= 0;
    ecf_h5_release(&r->set, list);
    for (size_t i = 0; defined && i < ECF_COUNT(default_fills); ++i)
        if (*fill == default_fills[i])
            return true;
    return false;
}

static void read_marks(reader *r)
{
    ecf_packing *const p = r->packing;
    p->mark_count = read_if_there(r, "_FillValue", p->marks, 1) || read_default_fill(r, p->marks);
    if (ecf_h5_has_attribute(&r->set, "missing_value")) {
        const int room = ECF_GAP_MARKS_MAX - p->mark_count;
        const hssize_t given = ecf_h5_attribute_size(&r->set, "missing_value");
        const int count = given < room ? (int)given : room;
        ecf_h5_get_numbers(&r->set, "missing_value", p->marks + p->mark_count, count);
        p->mark_count += count;
    }
    for (int i = 0; i < p->mark_count; ++i)
        p->marks[i] = as_stored(r, p->marks[i]);
}

/* A bound is in stored units, but for the common practice of a real bound on packed integers. */
static void read_bounds(reader *r, const char *name, double *bounds, int count)
{
    if (!read_if_there(r, name, bounds, count))
        return;
    r->packing->valid_unpacked = r->integer && ecf_h5_attribute_class(&r->set, name) == H5T_FLOAT;
    for (int i = 0; !r->packing->valid_unpacked && i < count; ++i)
        bounds[i] = as_stored(r, bounds[i]);
}

ecf_status ecf_packing_read(const ecf_h5 *file, hid_t set, const char *name, ecf_packing *packing,
                            ecf_error *error)
{
    /* Adding -0 changes no number, not even the sign of a zero. */
    *packing = (ecf_packing){.scale = 1, .offset = -0.0, .valid = {-INFINITY, INFINITY}};
    reader r = {.set = {.id = set, .path = file->path}, .packing = packing};
    read_type(&r);
    read_if_there(&r, "scale_factor", &packing->scale, 1);
    read_if_there(&r, "add_offset", &packing->offset, 1);
    read_marks(&r);
    read_bounds(&r, "valid_range", packing->valid, 2);
    read_bounds(&r, "valid_min", &packing->valid[0], 1);
    read_bounds(&r, "valid_max", &packing->valid[1], 1);
    if (r.set.failed)
        return ECF_FAIL(error, ECF_INVALID, "'%s' in '%s': %s", name, file->path, r.set.cause);
    if (!isfinite(packing->scale) || !isfinite(packing->offset))
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' in '%s': 'scale_factor' and 'add_offset' must be finite", name,
                        file->path);
    return ECF_OK;
}

double ecf_unpack(const ecf_packing *packing, double stored)
{
    return packing->scale * without_sign(packing, stored) + packing->offset;
}

const char *ecf_packing_gap(const ecf_packing *packing, double stored)
{
    const double number = without_sign(packing, stored);
    for (int i = 0; i < packing->mark_count; ++i)
        if (number == packing->marks[i])
            return "missing: it has the fill value or a missing_value";

    /* Packing rounds a value by half a step, which may take it past its bound. */
    const double slack = packing->valid_unpacked ? fabs(packing->scale) / 2 : 0;
    const double bounded = packing->valid_unpacked ? ecf_unpack(packing, stored) : number;
    if (bounded < packing->valid[0] - slack || bounded > packing->valid[1] + slack)
        return "outside its valid_range, valid_min or valid_max";
    return NULL;
}
