#include "hdf5/h5.h"

#include "base/error.h"
#include "text/files.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* ---- Failures ------------------------------------------------------------------------------- */

ECF_PRINTF(2, 3)
static void note_failure(ecf_h5 *file, const char *format, ...)
{
    if (file->failed)
        return;
    file->failed = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(file->cause, sizeof file->cause, format, arguments);
    va_end(arguments);
}

/* HDF5 buries the system's reason in a long line: "..., error message = 'REASON', buf = ...". */
static herr_t note_innermost(unsigned depth, const H5E_error2_t *entry, void *context)
{
    static const char marker[] = "error message = '";
    ecf_h5 *const file = context;
    if (depth == 0)
        file->kind = entry->min_num;
    const char *const reason = entry->desc ? strstr(entry->desc, marker) : NULL;
    if (reason)
        note_failure(file, "%.*s", (int)strcspn(reason + strlen(marker), "'"),
                     reason + strlen(marker));
    else if (entry->desc)
        note_failure(file, "%s", entry->desc);
    return 0;
}

hid_t ecf_h5_check(ecf_h5 *file, hid_t result)
{
    if (result < 0 && !file->failed) {
        H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_innermost, file);
        note_failure(file, "HDF5 gives no reason");
    }
    return result;
}

ecf_status ecf_h5_status(const ecf_h5 *file, ecf_error *error)
{
    if (!file->failed)
        return ECF_OK;
    if (file->writing)
        return ECF_FAIL(error, ECF_IO, "cannot write '%s': %s", file->path, file->cause);
    if (file->lacks_filter)
        return ECF_FAIL(
            error, ECF_INVALID,
            "cannot read '%s': %s, which this HDF5 library lacks. Write it with gzip or "
            "no compression, or name the folder of the filter's plug-in in HDF5_PLUGIN_PATH",
            file->path, file->cause);
    if (file->kind == H5E_TRUNCATED)
        return ECF_FAIL(error, ECF_INVALID, "'%s' is truncated: part of it is missing", file->path);
    if (file->kind == H5E_NOTHDF5)
        return ECF_FAIL(error, ECF_INVALID, "'%s' is not an HDF5 file, or is damaged or truncated",
                        file->path);
    return ECF_FAIL(error, ECF_INVALID, "'%s' is damaged, or not as expected: %s", file->path,
                    file->cause);
}

/* Asked only after a read has failed: a chunk that a filter could not shrink is stored without it.
 */
static void blame_missing_filter(ecf_h5 *file, hid_t set, const char *name)
{
    const hid_t list = H5Dget_create_plist(set);
    for (int i = 0; !file->lacks_filter && i < H5Pget_nfilters(list); ++i) {
        char label[64] = "";
        const H5Z_filter_t filter =
            H5Pget_filter2(list, (unsigned)i, NULL, NULL, NULL, sizeof label, label, NULL);
        file->lacks_filter = filter >= 0 && H5Zfilter_avail(filter) <= 0;
        if (file->lacks_filter)
            snprintf(file->cause, sizeof file->cause, "'%s' needs the filter '%s' (number %d)",
                     name, label, filter);
    }
    ecf_h5_release(file, list);
}

static void read_set(ecf_h5 *file, hid_t set, const char *name, hid_t type, hid_t dense,
                     hid_t stored, void *data)
{
    if (!file->failed &&
        ecf_h5_check(file, H5Dread(set, type, dense, stored, H5P_DEFAULT, data)) < 0)
        blame_missing_filter(file, set, name);
}

/* ---- Opening and closing -------------------------------------------------------------------- */

void ecf_h5_begin(ecf_h5 *file, const char *path, bool writing)
{
    /* HDF5 1.10 crashes at exit if it ever failed to open or close a file part of the way. */
    H5dont_atexit();
    *file = (ecf_h5){.id = H5I_INVALID_HID, .path = path, .writing = writing};
    H5Eget_auto2(H5E_DEFAULT, &file->handler, &file->handler_data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

hid_t ecf_h5_access_list(ecf_h5 *file)
{
    const hid_t access = ecf_h5_check(file, H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    /* No file changes once it has its name, and many cluster file systems have no locks. */
    ecf_h5_check(file, H5Pset_file_locking(access, false, true));
#endif
    /* From the 1.8 format on, HDF5 checksums its own structures. */
    if (file->writing)
        ecf_h5_check(file, H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
    return access;
}

ecf_status ecf_h5_open(ecf_h5 *file, const char *path, ecf_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return ecf_fail_read(error, path, errno);
    if (!S_ISREG(status.st_mode))
        return ecf_fail_read(error, path, S_ISDIR(status.st_mode) ? EISDIR : ESPIPE);

    ecf_h5_begin(file, path, false);
    const hid_t list = ecf_h5_access_list(file);
    file->id = ecf_h5_check(file, H5Fopen(path, H5F_ACC_RDONLY, list));
    ecf_h5_release(file, list);
    return file->failed ? ecf_h5_close(file, error) : ECF_OK;
}

void ecf_h5_release(ecf_h5 *file, hid_t id)
{
    if (id >= 0)
        ecf_h5_check(file, H5Idec_ref(id));
}

ecf_status ecf_h5_close(ecf_h5 *file, ecf_error *error)
{
    if (file->id >= 0)
        ecf_h5_check(file, H5Fclose(file->id));
    file->id = H5I_INVALID_HID;
    H5Eset_auto2(H5E_DEFAULT, file->handler, file->handler_data);
    return ecf_h5_status(file, error);
}

/* ---- Attributes ----------------------------------------------------------------------------- */

static hid_t string_type(ecf_h5 *file, size_t size)
{
    const hid_t type = ecf_h5_check(file, H5Tcopy(H5T_C_S1));
    ecf_h5_check(file, H5Tset_size(type, size));
    ecf_h5_check(file, H5Tset_cset(type, H5T_CSET_UTF8));
    return type;
}

static void put_attribute(ecf_h5 *file, const char *name, hid_t type, const void *values, int count)
{
    const hsize_t length = (hsize_t)count;
    const hid_t space = ecf_h5_check(file, H5Screate_simple(count == 1 ? 0 : 1, &length, NULL));
    const hid_t attribute =
        ecf_h5_check(file, H5Acreate2(file->id, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    ecf_h5_check(file, H5Awrite(attribute, type, values));
    ecf_h5_release(file, attribute);
    ecf_h5_release(file, space);
}

void ecf_h5_put_integers(ecf_h5 *file, const char *name, const int64_t *values, int count)
{
    put_attribute(file, name, H5T_NATIVE_INT64, values, count);
}

void ecf_h5_put_numbers(ecf_h5 *file, const char *name, const double *values, int count)
{
    put_attribute(file, name, H5T_NATIVE_DOUBLE, values, count);
}

void ecf_h5_put_word(ecf_h5 *file, const char *name, const char *word)
{
    const hid_t type = string_type(file, strlen(word) + 1);
    put_attribute(file, name, type, word, 1);
    ecf_h5_release(file, type);
}

bool ecf_h5_has_attribute(ecf_h5 *file, const char *name)
{
    return ecf_h5_check(file, H5Aexists(file->id, name)) > 0;
}

hssize_t ecf_h5_attribute_size(ecf_h5 *file, const char *name)
{
    const hid_t attribute = ecf_h5_check(file, H5Aopen(file->id, name, H5P_DEFAULT));
    const hid_t space = ecf_h5_check(file, H5Aget_space(attribute));
    const hssize_t size = ecf_h5_check(file, H5Sget_simple_extent_npoints(space));
    ecf_h5_release(file, space);
    ecf_h5_release(file, attribute);
    return size < 0 ? 0 : size;
}

H5T_class_t ecf_h5_attribute_class(ecf_h5 *file, const char *name)
{
    const hid_t attribute = ecf_h5_check(file, H5Aopen(file->id, name, H5P_DEFAULT));
    const hid_t type = ecf_h5_check(file, H5Aget_type(attribute));
    const H5T_class_t kind = H5Tget_class(type);
    ecf_h5_release(file, type);
    ecf_h5_release(file, attribute);
    return kind;
}

static hid_t open_attribute(ecf_h5 *file, const char *name, int count)
{
    if (ecf_h5_attribute_size(file, name) != count)
        note_failure(file, "the attribute '%s' must have %d value%s", name, count,
                     count == 1 ? "" : "s");
    return ecf_h5_check(file, H5Aopen(file->id, name, H5P_DEFAULT));
}

static void get_attribute(ecf_h5 *file, const char *name, hid_t type, void *values, int count)
{
    const hid_t attribute = open_attribute(file, name, count);
    if (!file->failed && H5Aread(attribute, type, values) < 0)
        note_failure(file, "the attribute '%s' must hold numbers", name);
    ecf_h5_release(file, attribute);
}

void ecf_h5_get_integers(ecf_h5 *file, const char *name, int64_t *values, int count)
{
    get_attribute(file, name, H5T_NATIVE_INT64, values, count);
}

void ecf_h5_get_numbers(ecf_h5 *file, const char *name, double *values, int count)
{
    get_attribute(file, name, H5T_NATIVE_DOUBLE, values, count);
}

/* h5py stores a str with variable length, and numpy's bytes with a fixed one. */
void ecf_h5_get_word(ecf_h5 *file, const char *name, char *word, size_t size)
{
    memset(word, 0, size);
    const hid_t attribute = open_attribute(file, name, 1);
    const hid_t type = ecf_h5_check(file, H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING)
        note_failure(file, "the attribute '%s' must be a string", name);
    if (!file->failed && H5Tis_variable_str(type) > 0) {
        char *text = NULL;
        ecf_h5_check(file, H5Aread(attribute, type, (void *)&text));
        snprintf(word, size, "%s", text ? text : "");
        H5free_memory(text);
    } else if (!file->failed) {
        const hid_t wanted = string_type(file, size);
        ecf_h5_check(file, H5Tset_cset(wanted, H5Tget_cset(type)));
        ecf_h5_check(file, H5Aread(attribute, wanted, word));
        ecf_h5_release(file, wanted);
    }
    ecf_h5_release(file, type);
    ecf_h5_release(file, attribute);
}

void ecf_h5_put_format(ecf_h5 *file, const char *format, int version)
{
    ecf_h5_put_word(file, "format", format);
    ecf_h5_put_integers(file, "format_version", &(int64_t){version}, 1);
}

bool ecf_h5_has_format(ecf_h5 *file, const char *format)
{
    char found[64] = "";
    if (ecf_h5_has_attribute(file, "format_version") && ecf_h5_has_attribute(file, "format"))
        ecf_h5_get_word(file, "format", found, sizeof found);
    return strcmp(found, format) == 0;
}

ecf_status ecf_h5_check_version(ecf_h5 *file, int known, ecf_error *error)
{
    int64_t found = 0;
    ecf_h5_get_integers(file, "format_version", &found, 1);
    ECF_TRY(ecf_h5_status(file, error));
    return ecf_check_format_version(file->path, found, known, error);
}

/* ---- Small datasets ------------------------------------------------------------------------- */

/* Takes over `type`. A NULL length makes a scalar. */
static void put_dataset(ecf_h5 *file, const char *name, hid_t type, const hsize_t *length,
                        const void *data)
{
    const hid_t space = ecf_h5_check(file, H5Screate_simple(length ? 1 : 0, length, NULL));
    const hid_t stored = ecf_h5_check(file, H5Tcopy(type));
    if (H5Tget_class(stored) == H5T_COMPOUND) /* a layout may leave members of its struct out */
        ecf_h5_check(file, H5Tpack(stored));
    const hid_t set = ecf_h5_check(
        file, H5Dcreate2(file->id, name, stored, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    if (!length || *length > 0)
        ecf_h5_check(file, H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data));
    ecf_h5_release(file, set);
    ecf_h5_release(file, stored);
    ecf_h5_release(file, space);
    ecf_h5_release(file, type);
}

/* Reads a dataset as `type`, or as it is stored if that is negative. A zero byte follows it. */
static void *get_dataset(ecf_h5 *file, const char *name, hid_t type, size_t *count)
{
    const hid_t set = ecf_h5_check(file, H5Dopen2(file->id, name, H5P_DEFAULT));
    const hid_t space = ecf_h5_check(file, H5Dget_space(set));
    const hid_t stored = ecf_h5_check(file, H5Dget_type(set));
    const hid_t wanted = type >= 0 ? type : stored;
    const hssize_t items = ecf_h5_check(file, H5Sget_simple_extent_npoints(space));
    if (H5Tis_variable_str(stored) > 0)
        note_failure(file, "'%s' has been rewritten", name);

    void *data = file->failed ? NULL : calloc((size_t)items + 1, H5Tget_size(wanted));
    if (!data)
        note_failure(file, "there is no memory for '%s'", name);
    else
        read_set(file, set, name, wanted, H5S_ALL, H5S_ALL, data);
    ecf_h5_release(file, stored);
    ecf_h5_release(file, space);
    ecf_h5_release(file, set);
    *count = file->failed ? 0 : (size_t)items;
    if (!file->failed)
        return data;
    free(data);
    return NULL;
}

void ecf_h5_put_text(ecf_h5 *file, const char *name, const char *text)
{
    put_dataset(file, name, string_type(file, strlen(text) + 1), NULL, text);
}

char *ecf_h5_get_text(ecf_h5 *file, const char *name)
{
    size_t count;
    return get_dataset(file, name, H5I_INVALID_HID, &count);
}

static hid_t record_type(ecf_h5 *file, const ecf_record_layout *layout)
{
    const hid_t type = ecf_h5_check(file, H5Tcreate(H5T_COMPOUND, layout->size));
    for (size_t i = 0; i < layout->member_count; ++i) {
        const ecf_member *const member = &layout->members[i];
        ecf_h5_check(file, H5Tinsert(type, member->name, member->offset,
                                     member->integer ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE));
    }
    return type;
}

void ecf_h5_put_records(ecf_h5 *file, const char *name, const ecf_record_layout *layout,
                        const void *records, size_t count)
{
    put_dataset(file, name, record_type(file, layout), &(hsize_t){count}, records);
}

void *ecf_h5_get_records(ecf_h5 *file, const char *name, const ecf_record_layout *layout,
                         size_t *count)
{
    const hid_t type = record_type(file, layout);
    void *const records = get_dataset(file, name, type, count);
    ecf_h5_release(file, type);
    return records;
}

/* ---- Datasets on the grid ------------------------------------------------------------------- */

ecf_h5_selection ecf_h5_select_box(const ecf_box *box, int dims, int components)
{
    ecf_h5_selection selection = {.rank = dims};
    for (int d = 0; d < dims; ++d) {
        selection.first[dims - 1 - d] = (hsize_t)box->first[d];
        selection.count[dims - 1 - d] = (hsize_t)box->count[d];
    }
    if (components > 1)
        selection.count[selection.rank++] = (hsize_t)components;
    return selection;
}

size_t ecf_h5_selection_size(const ecf_h5_selection *selection, int first_axis)
{
    size_t size = 1;
    for (int axis = first_axis; axis < selection->rank; ++axis)
        size *= selection->count[axis];
    return size;
}

void ecf_h5_read(ecf_h5 *file, const char *name, const ecf_h5_selection *selection, double *values)
{
    const hid_t set = ecf_h5_check(file, H5Dopen2(file->id, name, H5P_DEFAULT));
    const hid_t stored = ecf_h5_check(file, H5Dget_space(set));
    const hid_t dense =
        ecf_h5_check(file, H5Screate_simple(selection->rank, selection->count, NULL));
    if (H5Sget_simple_extent_ndims(stored) != selection->rank)
        note_failure(file, "'%s' has the wrong shape", name);
    if (!file->failed && selection->rank > 0)
        ecf_h5_check(file, H5Sselect_hyperslab(stored, H5S_SELECT_SET, selection->first, NULL,
                                               selection->count, NULL));
    read_set(file, set, name, H5T_NATIVE_DOUBLE, dense, stored, values);
    ecf_h5_release(file, dense);
    ecf_h5_release(file, stored);
    ecf_h5_release(file, set);
}
