#include "fields/xdmf_item.h"

#include "text/text.h"

#include <errno.h>
#include <math.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    REFERENCES_MAX = 8 /* in a chain, which ends a circle */
};

static ecf_path trimmed(const char *text)
{
    ecf_path copy;
    snprintf(copy.text, sizeof copy.text, "%s", text + strspn(text, " \t\r\n"));
    for (size_t n = strlen(copy.text); n > 0 && strchr(" \t\r\n", copy.text[n - 1]);)
        copy.text[--n] = '\0';
    return copy;
}

static bool has(const ecf_element *element, const char *name, const char *otherwise,
                const char *value)
{
    return strcasecmp(ecf_xml_attribute(element, name, otherwise), value) == 0;
}

ecf_status ecf_xdmf_resolve(const ecf_xdmf *xdmf, const ecf_element **element)
{
    for (int turn = 0;; turn++) {
        const char *const reference = ecf_xml_attribute(*element, "Reference", NULL);
        ecf_xml_enter(xdmf->input, *element);
        if (!reference)
            return ECF_OK;
        const ecf_path path =
            trimmed(strcasecmp(reference, "XML") == 0 ? (*element)->text.at : reference);
        const ecf_element *const target = ecf_xml_find(xdmf->input, xdmf->root, path.text);
        if (!target || strcmp(target->name, (*element)->name) != 0 || turn == REFERENCES_MAX)
            return ECF_INPUT_FAIL(xdmf->input, "the reference '%.200s' leads to no <%s>", path.text,
                                  (*element)->name);
        *element = target;
    }
}

ecf_status ecf_xdmf_shape(ecf_field_input *input, const char *what, const char *text,
                          ecf_h5_selection *shape)
{
    const size_t most = 9 * (size_t)ECF_FIELD_POINTS_MAX; /* the cells of a mixed mesh */
    ecf_cursor words = ecf_cursor_of(text ? text : "");
    double product = 1;
    *shape = (ecf_h5_selection){0};
    for (ecf_word word = ecf_cursor_word(&words); *word.text || shape->rank == 0;
         word = ecf_cursor_word(&words)) {
        size_t count;
        ECF_TRY(ecf_input_count(input, what, word.text, most, &count));
        product *= (double)count;
        if (shape->rank == ECF_H5_RANK_MAX || product > (double)most || count == 0)
            return ECF_INPUT_FAIL(input,
                                  "%s is '%.80s', and the limit is 1 to %zu values in %d axes",
                                  what, text, most, ECF_H5_RANK_MAX);
        shape->count[shape->rank++] = count;
    }
    return ECF_OK;
}

/* ---- Heavy data ------------------------------------------------------------------------------ */

/* The shape in the XML may be another than the dataset's, so long as it has as many values. */
static ecf_status read_dataset(ecf_field_input *input, ecf_h5 *file, const char *name,
                               const ecf_h5_selection *shape, const ecf_h5_selection *box,
                               double **values)
{
    const hid_t set = ecf_h5_check(file, H5Dopen2(file->id, name, H5P_DEFAULT));
    const hid_t space = ecf_h5_check(file, H5Dget_space(set));
    ecf_h5_selection stored = {.rank = H5Sget_simple_extent_ndims(space)};
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    if (stored.rank <= ECF_H5_RANK_MAX)
        H5Sget_simple_extent_dims(space, stored.count, NULL);
    ecf_h5_release(file, space);
    ecf_h5_release(file, set);
    if (file->failed)
        return ECF_FAIL(input->error, ECF_INVALID, "'%s' has no dataset '%.200s'", file->path,
                        name);
    const bool same_shape =
        stored.rank == shape->rank && memcmp(stored.count, shape->count, sizeof stored.count) == 0;
    if ((size_t)count != ecf_h5_selection_size(shape, 0) || stored.rank > ECF_H5_RANK_MAX ||
        (box != shape && !same_shape))
        return ECF_FAIL(input->error, ECF_INVALID,
                        "'%.200s' in '%s' has %lld values in %d axes, which Dimensions contradicts",
                        name, file->path, (long long)count, stored.rank);
    ECF_TRY(ecf_input_allocate(input, ecf_h5_selection_size(box, 0), sizeof **values, values));
    ecf_h5_read(file, name, box != shape ? box : &stored, *values);
    return ecf_h5_status(file, input->error);
}

static ecf_status read_hdf5(ecf_field_input *input, const ecf_element *element,
                            const ecf_h5_selection *shape, const ecf_h5_selection *box,
                            double **values)
{
    ecf_path text = trimmed(element->text.at), path;
    char *const colon = strstr(text.text, ":/") ? strstr(text.text, ":/") : strrchr(text.text, ':');
    if (!colon)
        return ECF_INPUT_FAIL(input, "'%.200s' is not of the form FILE:/DATASET", text.text);
    *colon = '\0';
    ECF_TRY(ecf_input_path_of(input, text.text, &path));
    ecf_h5 file;
    ecf_status status = ecf_h5_open(&file, path.text, input->error);
    if (status == ECF_OK) {
        status = read_dataset(input, &file, colon + 1, shape, box, values);
        ecf_h5_close(&file, NULL);
    }
    if (status == ECF_INVALID)
        ecf_input_locate(input);
    return status;
}

static ecf_status read_number_type(ecf_field_input *input, const ecf_element *element,
                                   ecf_number_type *type)
{
    const char *const name =
        ecf_xml_attribute(element, "NumberType", ecf_xml_attribute(element, "DataType", "Float"));
    const bool is_unsigned = *name == 'U' || *name == 'u';
    const bool is_real = strcasecmp(name, "Float") == 0,
               is_byte = strcasecmp(name + is_unsigned, "Char") == 0;
    *type = (ecf_number_type){.kind = is_real       ? ECF_REAL
                                      : is_unsigned ? ECF_UNSIGNED
                                                    : ECF_SIGNED,
                              .big_endian = has(element, "Endian", "Native", "Native")
                                                ? __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
                                                : has(element, "Endian", "", "Big")};
    ECF_TRY(ecf_input_count(input, "Precision",
                            is_byte ? "1" : ecf_xml_attribute(element, "Precision", "4"), 8,
                            &type->size));
    if (type->size < (is_real ? 4 : 1) || (type->size & (type->size - 1)) ||
        !(is_real || is_byte || strcasecmp(name + is_unsigned, "Int") == 0))
        return ECF_INPUT_FAIL(input, "numbers of the type '%.40s' in %zu bytes are not read", name,
                              type->size);
    if (!has(element, "Compression", "Raw", "Raw"))
        return ECF_INPUT_FAIL(input, "compressed binary data are not read");
    return ECF_OK;
}

/* Only the item's own bytes are read, since many items may share a file. */
static ecf_status read_binary(ecf_field_input *input, const ecf_element *element, size_t count,
                              double **values)
{
    ecf_number_type type;
    ecf_path path;
    size_t offset;
    ECF_TRY(read_number_type(input, element, &type));
    ECF_TRY(ecf_input_count(input, "Seek", ecf_xml_attribute(element, "Seek", "0"), (size_t)1 << 52,
                            &offset));
    ECF_TRY(ecf_input_path_of(input, trimmed(element->text.at).text, &path));
    struct stat status;
    const size_t size = count * type.size;
    if (stat(path.text, &status) != 0 || !S_ISREG(status.st_mode))
        return ECF_INPUT_FAIL(input, "there is no file '%.700s'", path.text);
    if ((size_t)status.st_size < offset + size)
        return ECF_INPUT_FAIL(input,
                              "'%.700s' is cut short: it has %lld bytes, and the item ends at %zu",
                              path.text, (long long)status.st_size, offset + size);
    char *bytes;
    ECF_TRY(ecf_input_allocate(input, size, 1, &bytes));
    FILE *const stream = fopen(path.text, "rbe");
    const bool is_read = stream && fseeko(stream, (off_t)offset, SEEK_SET) == 0 &&
                         fread(bytes, 1, size, stream) == size;
    const int cause = errno;
    if (stream)
        fclose(stream);
    if (!is_read)
        return ecf_fail_read(input->error, path.text, cause);
    return ecf_input_binary_numbers(input, &(ecf_cursor){bytes, bytes + size}, path.text, type,
                                    count, values);
}

/* ---- Items ----------------------------------------------------------------------------------- */

static const char *item_type(const ecf_element *element)
{
    return ecf_xml_attribute(element, "ItemType", ecf_xml_attribute(element, "Type", "Uniform"));
}

static ecf_status read_shape(ecf_field_input *input, const ecf_element *element,
                             ecf_xdmf_item *item)
{
    ecf_xml_enter(input, element);
    ECF_TRY(ecf_xdmf_shape(input, "Dimensions", ecf_xml_attribute(element, "Dimensions", NULL),
                           &item->shape));
    item->count = ecf_h5_selection_size(&item->shape, 0);
    return ECF_OK;
}

static ecf_status read_uniform(ecf_field_input *input, const ecf_element *element,
                               ecf_xdmf_item *item)
{
    ecf_xml_enter(input, element);
    if (strcasecmp(item_type(element), "Uniform") != 0)
        return ECF_INPUT_FAIL(input, "a DataItem of the type '%.40s' is not read here",
                              item_type(element));
    ECF_TRY(read_shape(input, element, item));
    if (has(element, "Format", "", "HDF"))
        return read_hdf5(input, element, &item->shape, &item->shape, &item->values);
    if (has(element, "Format", "", "Binary"))
        return read_binary(input, element, item->count, &item->values);
    if (!has(element, "Format", "XML", "XML"))
        return ECF_INPUT_FAIL(input, "the Format '%.40s' is not read. XML, HDF and Binary are",
                              ecf_xml_attribute(element, "Format", ""));
    ecf_cursor text = element->text;
    ECF_TRY(ecf_input_text_numbers(input, &text, "the DataItem", item->count, &item->values));
    return *ecf_cursor_word(&text).text
               ? ECF_INPUT_FAIL(input, "the DataItem has more than its %zu values", item->count)
               : ECF_OK;
}

/* `picks` has the start along each axis, then each stride, and then each count. */
static ecf_status bound_slab(ecf_field_input *input, const ecf_xdmf_item *picks,
                             const ecf_h5_selection *whole, size_t wanted, ecf_h5_selection *box)
{
    const size_t rank = (size_t)whole->rank;
    double total = 1;
    bool fits = picks->count == 3 * rank;
    *box = *whole;
    for (size_t a = 0; a < rank && fits; a++) {
        const double start = picks->values[a], stride = picks->values[rank + a];
        const double count = picks->values[2 * rank + a], span = (count - 1) * stride + 1;
        fits = start >= 0 && stride >= 1 && stride <= (double)whole->count[a] && count >= 1 &&
               start + span <= (double)whole->count[a] && start == floor(start) &&
               stride == floor(stride) && count == floor(count);
        box->first[a] = fits ? (hsize_t)start : 0;
        box->count[a] = fits ? (hsize_t)span : 0;
        total *= count;
    }
    return fits && total == (double)wanted
               ? ECF_OK
               : ECF_INPUT_FAIL(input,
                                "the HyperSlab does not pick its %zu values from within its source",
                                wanted);
}

static ecf_status read_slab(const ecf_xdmf *xdmf, const ecf_element *element, ecf_xdmf_item *item)
{
    ecf_field_input *const input = xdmf->input;
    const ecf_element *first = ecf_xml_child(element, "DataItem"), *second = ecf_xml_next(first);
    ECF_TRY(read_shape(input, element, item));
    if (!second)
        return ECF_INPUT_FAIL(input, "a HyperSlab needs two DataItems");
    ecf_xdmf_item picks, source;
    ecf_h5_selection box;
    ECF_TRY(ecf_xdmf_resolve(xdmf, &first));
    ECF_TRY(ecf_xdmf_resolve(xdmf, &second));
    ECF_TRY(read_uniform(input, first, &picks));
    ECF_TRY(read_shape(input, second, &source));
    ECF_TRY(bound_slab(input, &picks, &source.shape, item->count, &box));

    /* A code with many blocks gives each a slab of one dataset, so only that slab is read. */
    const bool is_hdf5 = has(second, "Format", "", "HDF");
    ECF_TRY(is_hdf5 ? read_hdf5(input, second, &source.shape, &box, &source.values)
                    : read_uniform(input, second, &source));
    const ecf_h5_selection *const held = is_hdf5 ? &box : &source.shape;
    ECF_TRY(ecf_input_allocate(input, item->count, sizeof(double), &item->values));
    for (size_t i = 0, rank = (size_t)box.rank; i < item->count; i++) {
        size_t place = 0;
        for (size_t a = rank, rest = i, size = 1; a-- > 0; size *= held->count[a]) {
            const size_t count = (size_t)picks.values[2 * rank + a];
            place += size * (box.first[a] - held->first[a] +
                             rest % count * (size_t)picks.values[rank + a]);
            rest /= count;
        }
        item->values[i] = source.values[place];
    }
    return ECF_OK;
}

static ecf_status resolve_item(const ecf_xdmf *xdmf, const ecf_element **element)
{
    return *element ? ecf_xdmf_resolve(xdmf, element)
                    : ECF_INPUT_FAIL(xdmf->input, "a DataItem is missing");
}

static ecf_status read_array(const ecf_xdmf *xdmf, const ecf_element *element, ecf_xdmf_item *item)
{
    ECF_TRY(resolve_item(xdmf, &element));
    return strcasecmp(item_type(element), "HyperSlab") == 0
               ? read_slab(xdmf, element, item)
               : read_uniform(xdmf->input, element, item);
}

/* ---- Vectors from their components ----------------------------------------------------------- */

typedef struct {
    size_t count;
    int sources[3];
    bool are_zero[3];
} join;

/* JOIN($0, $1, $2), in which a plane flow has 0*$1 last. */
static bool parse_join(const char *function, join *j)
{
    *j = (join){0};
    int used = 0;
    sscanf(function, " JOIN (%n", &used);
    for (char digit[2], mark[2] = ","; used > 0 && j->count < 3 && *mark == ','; j->count++) {
        function += used;
        int zero = used = 0;
        sscanf(function, " %*[0.] *%n", &zero);
        function += zero;
        if (sscanf(function, " $%1[0-9] %1[,)] %n", digit, mark, &used) != 2)
            return false;
        j->sources[j->count] = *digit - '0';
        j->are_zero[j->count] = zero > 0;
    }
    return j->count > 1 && !function[used] && strchr(function, ')');
}

static ecf_status read_join(const ecf_xdmf *xdmf, const ecf_element *element, ecf_xdmf_item *item)
{
    ecf_field_input *const input = xdmf->input;
    const char *const function = ecf_xml_attribute(element, "Function", "");
    join j;
    if (!parse_join(function, &j))
        return ECF_INPUT_FAIL(input, "the Function '%.80s' is not read. Only JOIN($0, $1, $2) is",
                              function);
    *item = (ecf_xdmf_item){0};
    for (size_t k = 0; k < j.count; k++) {
        const ecf_element *source = ecf_xml_child(element, "DataItem");
        for (int skipped = 0; skipped < j.sources[k]; skipped++)
            source = ecf_xml_next(source);
        ecf_xdmf_item part;
        ECF_TRY(read_array(xdmf, source, &part));
        if (k == 0) {
            item->count = j.count * part.count;
            ECF_TRY(ecf_input_allocate(input, item->count, sizeof(double), &item->values));
        }
        if (j.count * part.count != item->count)
            return ECF_INPUT_FAIL(input, "the DataItems of the JOIN differ in size");
        for (size_t i = 0; i < part.count && !j.are_zero[k]; i++)
            item->values[j.count * i + k] = part.values[i];
    }
    return ECF_OK;
}

ecf_status ecf_xdmf_item_read(const ecf_xdmf *xdmf, const ecf_element *element, ecf_xdmf_item *item)
{
    ECF_TRY(resolve_item(xdmf, &element));
    return strcasecmp(item_type(element), "Function") == 0 ? read_join(xdmf, element, item)
                                                           : read_array(xdmf, element, item);
}
