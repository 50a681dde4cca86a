#include "fields/input.h"

#include "base/memory.h"
#include "text/number.h"
#include "text/text.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct ecf_input_block {
    ecf_input_block *previous;
    max_align_t data[];
};

/* Parts may name one large file many times, so what is read and decoded has a limit in all. */
static ecf_status spend(ecf_field_input *input, double bytes)
{
    input->file->bytes_spent += bytes;
    if (input->file->bytes_spent > ECF_FIELD_WORK_MAX)
        return ECF_FAIL(input->error, ECF_INVALID,
                        "%s and its parts hold more than the limit of %.0f GiB", input->file->path,
                        ldexp(ECF_FIELD_WORK_MAX, -30));
    /* Asking the system costs more than a small block does. */
    return bytes > 1 << 26 ? ecf_memory_check(bytes, input->error) : ECF_OK;
}

ecf_status ecf_input_open(ecf_field_input *input, ecf_field_file *file, const char *path,
                          bool is_text, ecf_error *error)
{
    *input = (ecf_field_input){.file = file, .path = path, .error = error};
    struct stat status;
    if (stat(path, &status) != 0)
        return ecf_fail_read(error, path, errno);
    if (!S_ISREG(status.st_mode)) /* a pipe or a device might never end */
        return ecf_fail_read(error, path, S_ISDIR(status.st_mode) ? EISDIR : ESPIPE);
    size_t size = 0;
    ECF_TRY(is_text ? ecf_text_read(path, ECF_FIELD_BYTES_MAX, &input->bytes, error)
                    : ecf_bytes_read(path, ECF_FIELD_BYTES_MAX, &input->bytes, &size, error));
    input->rest =
        is_text ? ecf_cursor_of(input->bytes) : (ecf_cursor){input->bytes, input->bytes + size};
    return spend(input, (double)status.st_size);
}

void ecf_input_close(ecf_field_input *input)
{
    ecf_input_release(input, NULL);
    free(input->bytes);
}

ecf_status ecf_input_path_of(ecf_field_input *input, const char *name, ecf_path *path)
{
    const ecf_path folder = *name == '/' ? (ecf_path){""} : ecf_path_folder(input->path);
    if (ecf_path_join(path, folder.text, name, NULL) != ECF_OK)
        return ECF_INPUT_FAIL(input, "the name '%.40s...' is too long", name);
    return ECF_OK;
}

void ecf_input_locate(const ecf_field_input *input)
{
    size_t line = 1;
    for (const char *c = input->bytes; c < input->rest.at; c++)
        line += *c == '\n';
    if (input->is_binary)
        ecf_error_prepend(input->error, "%s, byte %td: ", input->path,
                          input->rest.at - input->bytes);
    else
        ecf_error_prepend(input->error, "%s, line %zu: ", input->path, line);
}

ecf_status ecf_input_allocate(ecf_field_input *input, size_t count, size_t size, void *pointer)
{
    ECF_TRY(spend(input, (double)count * (double)size));
    ecf_input_block *const block = calloc(1, sizeof *block + count * size);
    if (!block)
        return ECF_FAIL_MEMORY(input->error);
    block->previous = input->blocks;
    input->blocks = block;
    void *const data = block->data;
    memcpy(pointer, (const void *)&data, sizeof data);
    return ECF_OK;
}

void ecf_input_release(ecf_field_input *input, const ecf_input_block *kept)
{
    while (input->blocks != kept) {
        ecf_input_block *const last = input->blocks;
        input->blocks = last->previous;
        free(last);
    }
}

/* ---- Text ------------------------------------------------------------------------------------ */

static bool is_blank(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

void ecf_cursor_skip_blanks(ecf_cursor *cursor)
{
    while (cursor->at < cursor->end && is_blank(*cursor->at))
        cursor->at++;
}

void ecf_cursor_skip_line(ecf_cursor *cursor)
{
    const char *const end = memchr(cursor->at, '\n', (size_t)(cursor->end - cursor->at));
    cursor->at = end ? end + 1 : cursor->end;
}

/* One that does not fit, or has a zero byte, is marked so that it is no number and no keyword. */
ecf_word ecf_cursor_word(ecf_cursor *cursor)
{
    ecf_word word;
    size_t length = 0;
    for (ecf_cursor_skip_blanks(cursor); cursor->at < cursor->end && !is_blank(*cursor->at);
         cursor->at++)
        if (length + 1 < sizeof word.text)
            word.text[length++] = (char)(*cursor->at ? *cursor->at : '?');
        else
            word.text[length - 1] = '?';
    word.text[length] = '\0';
    return word;
}

ecf_cursor ecf_cursor_of(const char *text)
{
    return (ecf_cursor){text, text + strlen(text)};
}

ecf_status ecf_input_count(ecf_field_input *input, const char *what, const char *text, size_t most,
                           size_t *count)
{
    ecf_cursor cursor = ecf_cursor_of(text ? text : "");
    const ecf_word word = ecf_cursor_word(&cursor);
    double value;
    if (!*word.text)
        return ECF_INPUT_FAIL(input, "%s is missing", what);
    if (!ecf_number_scan(word.text, &value) || !(value >= 0) || value != floor(value) ||
        *ecf_cursor_word(&cursor).text)
        return ECF_INPUT_FAIL(input, "%s is '%.40s', which is no count", what, text);
    if (value > (double)most)
        return ECF_INPUT_FAIL(input, "%s is %.40s, and the limit is %zu", what, word.text, most);
    *count = (size_t)value;
    return ECF_OK;
}

ecf_status ecf_input_text_numbers(ecf_field_input *input, ecf_cursor *cursor, const char *what,
                                  size_t count, double **values)
{
    const size_t room = (size_t)(cursor->end - cursor->at + 1) / 2;
    if (count > room)
        return ECF_INPUT_FAIL(input, "%.80s is cut short: there is no room for its %zu values",
                              what, count);
    ECF_TRY(ecf_input_allocate(input, count, sizeof **values, values));
    for (size_t i = 0; i < count; i++) {
        const ecf_word word = ecf_cursor_word(cursor);
        if (!*word.text)
            return ECF_INPUT_FAIL(input, "%.80s is cut short: it has %zu of its %zu values", what,
                                  i, count);
        if (!ecf_number_scan(word.text, &(*values)[i]))
            return ECF_INPUT_FAIL(input, "%.80s has '%.40s' where value %zu of %zu should be", what,
                                  word.text, i + 1, count);
    }
    return ECF_OK;
}

void ecf_input_note_open_end(const ecf_field_input *input)
{
    if (!input->is_binary && input->rest.end > input->bytes && !is_blank(input->rest.end[-1]))
        ecf_field_file_note(input->file, "its last line has no end, so it may be cut short");
}

/* ---- Binary numbers -------------------------------------------------------------------------- */

static double binary_number(const void *bytes, ecf_number_type type)
{
    const unsigned char *const byte = bytes;
    const size_t top = type.big_endian ? 0 : type.size - 1;
    uint64_t bits = type.kind == ECF_SIGNED && byte[top] >= 0x80 ? UINT64_MAX : 0;
    for (size_t i = 0; i < type.size; i++)
        bits = bits << 8 | byte[type.big_endian ? i : top - i];
    if (type.kind != ECF_REAL)
        return type.kind == ECF_SIGNED ? (double)(int64_t)bits : (double)bits;
    const union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } twice = {bits};
    return type.size == sizeof single ? single.value : twice.value;
}

ecf_status ecf_input_binary_numbers(ecf_field_input *input, ecf_cursor *cursor, const char *what,
                                    ecf_number_type type, size_t count, double **values)
{
    const size_t left = (size_t)(cursor->end - cursor->at);
    if (count > left / type.size)
        return ECF_INPUT_FAIL(input, "%.80s is cut short: %zu bytes are left for %zu values of %zu",
                              what, left, count, type.size);
    ECF_TRY(ecf_input_allocate(input, count, sizeof **values, values));
    for (size_t i = 0; i < count; i++, cursor->at += type.size)
        (*values)[i] = binary_number(cursor->at, type);
    return ECF_OK;
}
