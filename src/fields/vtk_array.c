/* Binary data start with their size in bytes. Compressed data start with the number of blocks, the
 * size of a block and of the last one (0 if it is full), and each block's compressed size. */
#include "fields/vtk_array.h"

#include <string.h>
#include <zlib.h>

enum {
    ZLIB_RATIO_MAX = 1032 /* deflate can do no better */
};

typedef struct {
    const ecf_vtk_encoding *encoding;
    const char *name;
    ecf_cursor rest;
    bool is_base64;
    unsigned bits; /* decoded from base64, and not yet taken */
    int bit_count;
} stream;

ecf_status ecf_vtk_encoding_read(ecf_field_input *input, const ecf_element *root,
                                 ecf_vtk_encoding *encoding)
{
    const char *const order = ecf_xml_attribute(root, "byte_order", "LittleEndian");
    const char *const header = ecf_xml_attribute(root, "header_type", "UInt32");
    *encoding = (ecf_vtk_encoding){.input = input,
                                   .header = {ECF_UNSIGNED, strcmp(header, "UInt64") == 0 ? 8 : 4,
                                              strcmp(order, "BigEndian") == 0},
                                   .compressor = ecf_xml_attribute(root, "compressor", "")};
    ecf_xml_enter(input, root);
    if (!encoding->header.big_endian && strcmp(order, "LittleEndian") != 0)
        return ECF_INPUT_FAIL(input, "byte_order is '%.40s', and not LittleEndian or BigEndian",
                              order);
    if (encoding->header.size == 4 && strcmp(header, "UInt32") != 0)
        return ECF_INPUT_FAIL(input, "header_type is '%.40s', and not UInt32 or UInt64", header);

    const ecf_element *const appended = ecf_xml_child(root, "AppendedData");
    if (!appended)
        return ECF_OK;
    ecf_xml_enter(input, appended);
    const char *const form = ecf_xml_attribute(appended, "encoding", "");
    encoding->appended_is_base64 = strcmp(form, "base64") == 0;
    if (!encoding->appended_is_base64 && strcmp(form, "raw") != 0)
        return ECF_INPUT_FAIL(input, "the encoding is '%.40s', and not raw or base64", form);
    ecf_cursor data = appended->text;
    ecf_cursor_skip_blanks(&data);
    static const char closing[] = "</AppendedData>";
    const char *const tail = data.end - data.at > 256 ? data.end - 256 : data.at;
    data.end = memmem(tail, (size_t)(data.end - tail), closing, strlen(closing));
    if (!data.end)
        return ECF_INPUT_FAIL(input, "the file is cut short: <AppendedData> is not closed");
    if (*data.at++ != '_')
        return ECF_INPUT_FAIL(input, "the appended data do not start with an underscore");
    encoding->appended = data;
    return ECF_OK;
}

/* ---- Bytes ----------------------------------------------------------------------------------- */

static int base64_digit(char c)
{
    return c >= 'A' && c <= 'Z'   ? c - 'A'
           : c >= 'a' && c <= 'z' ? c - 'a' + 26
           : c >= '0' && c <= '9' ? c - '0' + 52
           : c == '+'             ? 62
           : c == '/'             ? 63
                                  : -1;
}

static ecf_status fail_short(const stream *s)
{
    return ECF_INPUT_FAIL(s->encoding->input, "the data of %.80s are cut short", s->name);
}

/* Writers encode the sizes and the data apart or together, so padding may come anywhere. */
static ecf_status decode_base64(stream *s, size_t count, char *bytes)
{
    for (size_t i = 0; i < count; s->rest.at++) {
        if (s->rest.at == s->rest.end)
            return fail_short(s);
        const char c = *s->rest.at;
        const int digit = base64_digit(c);
        if (digit >= 0) {
            s->bits = (s->bits << 6 | (unsigned)digit) & 0xffff;
            s->bit_count += 6;
        } else if (c == '=') {
            s->bit_count = 0;
        } else if (!c || !strchr(" \t\r\n", c)) {
            return ECF_INPUT_FAIL(s->encoding->input, "the data of %.80s are not base64", s->name);
        }
        if (s->bit_count >= 8)
            bytes[i++] = (char)(s->bits >> (s->bit_count -= 8));
    }
    return ECF_OK;
}

static ecf_status take(stream *s, double count, ecf_cursor *bytes)
{
    if (count > (double)(s->rest.end - s->rest.at))
        return fail_short(s);
    const size_t size = (size_t)count;
    if (!s->is_base64) {
        *bytes = (ecf_cursor){s->rest.at, s->rest.at + size};
        s->rest.at += size;
        return ECF_OK;
    }
    char *decoded;
    ECF_TRY(ecf_input_allocate(s->encoding->input, size, 1, &decoded));
    *bytes = (ecf_cursor){decoded, decoded + size};
    return decode_base64(s, size, decoded);
}

static ecf_status take_sizes(stream *s, double count, double **sizes)
{
    const ecf_number_type type = s->encoding->header;
    ecf_cursor bytes;
    ECF_TRY(take(s, count * (double)type.size, &bytes));
    return ecf_input_binary_numbers(s->encoding->input, &bytes, s->name, type, (size_t)count,
                                    sizes);
}

static ecf_status check_size(const stream *s, double stated, size_t needed)
{
    if (stated == (double)needed)
        return ECF_OK;
    return ECF_INPUT_FAIL(s->encoding->input,
                          "%.80s says that it has %.0f bytes, and the mesh needs %zu", s->name,
                          stated, needed);
}

static ecf_status inflate_blocks(stream *s, size_t size, ecf_cursor *bytes)
{
    ecf_field_input *const input = s->encoding->input;
    if (strcmp(s->encoding->compressor, "vtkZLibDataCompressor") != 0)
        return ECF_INPUT_FAIL(input, "the compressor %.40s is not read: write with zlib or none",
                              s->encoding->compressor);
    double *head, *packed_sizes, packed_size = 0;
    ECF_TRY(take_sizes(s, 3, &head));
    const double blocks = head[0], full = head[1], last = head[2] > 0 ? head[2] : full;
    ECF_TRY(check_size(s, blocks > 0 ? (blocks - 1) * full + last : 0, size));
    ECF_TRY(take_sizes(s, blocks, &packed_sizes));
    for (size_t i = 0; i < (size_t)blocks; i++)
        packed_size += packed_sizes[i];
    ecf_cursor packed;
    ECF_TRY(take(s, packed_size, &packed));
    if ((double)size > ZLIB_RATIO_MAX * packed_size)
        return ECF_INPUT_FAIL(input, "%.80s cannot have %zu bytes in %.0f compressed ones", s->name,
                              size, packed_size);
    char *out;
    ECF_TRY(ecf_input_allocate(input, size, 1, &out));
    *bytes = (ecf_cursor){out, out + size};
    for (size_t i = 0; i < (size_t)blocks; packed.at += (size_t)packed_sizes[i++]) {
        const uLongf expected = (uLongf)(i + 1 < (size_t)blocks ? full : last);
        uLongf found = expected;
        if (uncompress((Bytef *)out, &found, (const Bytef *)packed.at, (uLong)packed_sizes[i]) !=
                Z_OK ||
            found != expected)
            return ECF_INPUT_FAIL(input, "compressed block %zu of %.80s is damaged", i + 1,
                                  s->name);
        out += found;
    }
    return ECF_OK;
}

static ecf_status take_data(stream *s, size_t size, ecf_cursor *bytes)
{
    if (*s->encoding->compressor)
        return inflate_blocks(s, size, bytes);
    double *stated;
    ECF_TRY(take_sizes(s, 1, &stated));
    ECF_TRY(check_size(s, *stated, size));
    return take(s, *stated, bytes);
}

/* ---- Arrays ---------------------------------------------------------------------------------- */

static ecf_status find_type(const stream *s, const char *name, ecf_number_type *type)
{
    static const char *const names[][4] = {
        [ECF_REAL] = {"-", "-", "Float32", "Float64"},
        [ECF_SIGNED] = {"Int8", "Int16", "Int32", "Int64"},
        [ECF_UNSIGNED] = {"UInt8", "UInt16", "UInt32", "UInt64"}};
    *type = s->encoding->header;
    for (type->kind = ECF_REAL; type->kind <= ECF_UNSIGNED; type->kind++)
        for (int power = type->kind == ECF_REAL ? 2 : 0; power < 4; power++)
            if (strcmp(name, names[type->kind][power]) == 0) {
                type->size = (size_t)1 << power;
                return ECF_OK;
            }
    return ECF_INPUT_FAIL(s->encoding->input, "%.80s has the type '%.40s', which is not read",
                          s->name, name);
}

static ecf_status seek_appended(stream *s, const ecf_element *array)
{
    const ecf_vtk_encoding *const encoding = s->encoding;
    size_t offset;
    if (!encoding->appended.at)
        return ECF_INPUT_FAIL(encoding->input, "%.80s is appended, and there is no <AppendedData>",
                              s->name);
    ECF_TRY(ecf_input_count(encoding->input, "the offset", ecf_xml_attribute(array, "offset", NULL),
                            (size_t)(encoding->appended.end - encoding->appended.at), &offset));
    s->rest = (ecf_cursor){encoding->appended.at + offset, encoding->appended.end};
    s->is_base64 = encoding->appended_is_base64;
    return ECF_OK;
}

ecf_status ecf_vtk_array_read(const ecf_vtk_encoding *encoding, const ecf_element *array,
                              size_t count, double **values)
{
    ecf_field_input *const input = encoding->input;
    const char *const name = ecf_xml_attribute(array, "Name", "");
    const char *const format = ecf_xml_attribute(array, "format", "ascii");
    stream s = {.encoding = encoding,
                .name = *name ? name : array->parent->name,
                .rest = array->text,
                .is_base64 = true};
    ecf_xml_enter(input, array);
    ecf_number_type type;
    ECF_TRY(find_type(&s, ecf_xml_attribute(array, "type", ""), &type));
    if (strcmp(format, "ascii") == 0) {
        ECF_TRY(ecf_input_text_numbers(input, &s.rest, s.name, count, values));
        return *ecf_cursor_word(&s.rest).text
                   ? ECF_INPUT_FAIL(input, "%.80s has more than the mesh's %zu values", s.name,
                                    count)
                   : ECF_OK;
    }
    if (strcmp(format, "appended") == 0)
        ECF_TRY(seek_appended(&s, array));
    else if (strcmp(format, "binary") != 0)
        return ECF_INPUT_FAIL(input, "the format is '%.40s', and not ascii, binary or appended",
                              format);
    ecf_cursor bytes;
    ECF_TRY(take_data(&s, count * type.size, &bytes));
    return ecf_input_binary_numbers(input, &bytes, s.name, type, count, values);
}
