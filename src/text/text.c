#include "text/text.h"

#include "base/error.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* ---- Reading and decoding -------------------------------------------------------------------- */

typedef struct {
    char *data;
    size_t size;
} bytes;

static ecf_status fail_too_large(const char *path, size_t max_bytes, ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID, "'%s' is larger than the limit of %zu MiB", path,
                    max_bytes >> 20);
}

/* Up to one byte past the limit, or the end. False if memory ran out. */
static bool read_growing(FILE *file, size_t expected, size_t max_bytes, char **data, size_t *size)
{
    *size = 0;
    for (size_t room = expected;; room = room < max_bytes / 2 ? 2 * room + BUFSIZ : max_bytes) {
        char *const larger = realloc(*data, room + 1);
        if (!larger)
            return false;
        *data = larger;
        *size += fread(*data + *size, 1, room + 1 - *size, file);
        if (*size <= room || *size > max_bytes)
            return true;
    }
}

ecf_status ecf_bytes_read(const char *path, size_t max_bytes, char **data, size_t *size,
                          ecf_error *error)
{
    const bool is_stdin = strcmp(path, "-") == 0;
    struct stat status;
    const size_t expected = !is_stdin && stat(path, &status) == 0 && S_ISREG(status.st_mode)
                                ? (size_t)status.st_size
                                : 0;
    *data = NULL;
    if (expected > max_bytes)
        return fail_too_large(path, max_bytes, error);
    FILE *const file = is_stdin ? stdin : fopen(path, "rbe");
    if (!file)
        return ECF_FAIL(error, ECF_INVALID, "cannot read '%s': %s", path, strerror(errno));
    const bool has_memory = read_growing(file, expected, max_bytes, data, size);
    const int cause = ferror(file) ? errno : 0;
    if (!is_stdin)
        fclose(file);
    if (!has_memory)
        return ECF_FAIL_MEMORY(error);
    if (cause)
        return ECF_FAIL(error, ECF_INVALID, "cannot read '%s': %s", path, strerror(cause));
    if (*size > max_bytes)
        return fail_too_large(path, max_bytes, error);
    if (expected > 0 && *size > expected) /* the system's own files give a size of zero */
        return ECF_FAIL(error, ECF_INVALID, "'%s' is still being written", path);
    (*data)[*size] = '\0';
    return ECF_OK;
}

static bool starts_with(bytes content, const char *prefix, size_t length)
{
    return content.size >= length && memcmp(content.data, prefix, length) == 0;
}

typedef struct {
    const char *name, *mark;
    size_t unit, low_byte; /* the bytes of a code unit, and which of them is the lowest */
} encoding;

/* UTF-32 comes first, since its little-endian mark starts as UTF-16's does. */
static const encoding wide_encodings[] = {
    {"UTF-32LE", "\xff\xfe\0\0", 4, 0},
    {"UTF-32BE", "\0\0\xfe\xff", 4, 3},
    {"UTF-16LE", "\xff\xfe", 2, 0},
    {"UTF-16BE", "\xfe\xff", 2, 1},
};

/* Files of keys and numbers are mostly ASCII, which a wide encoding pads with zero bytes. */
static bool is_mostly_ascii_in(const encoding *wide, bytes content)
{
    size_t padded = 0;
    for (size_t start = 0; start + wide->unit <= content.size; start += wide->unit) {
        bool fits = true;
        for (size_t i = 0; i < wide->unit; i++)
            fits &= (content.data[start + i] == 0) == (i != wide->low_byte);
        padded += fits;
    }
    return 2 * padded * wide->unit > content.size;
}

static const char *encoding_of(bytes content)
{
    for (size_t i = 0; i < ECF_COUNT(wide_encodings); i++)
        if (starts_with(content, wide_encodings[i].mark, wide_encodings[i].unit))
            return wide_encodings[i].name;
    for (size_t i = 0; i < ECF_COUNT(wide_encodings); i++)
        if (is_mostly_ascii_in(&wide_encodings[i], content))
            return wide_encodings[i].name;
    return "UTF-8";
}

/* A legacy code page cannot be told from the bytes, and is harmless in a comment or a title. So a
 * byte that is not UTF-8 is marked, for the reader of each format to judge. */
static ecf_status convert(bytes content, const char *from, bytes *utf8, ecf_error *error)
{
    iconv_t converter = iconv_open("UTF-8", from);
    if ((intptr_t)converter == -1)
        return ECF_FAIL(error, ECF_INVALID, "is in %s, which this system cannot decode", from);
    size_t room = (sizeof ECF_UNDECODED - 1) * content.size;
    char *out = utf8->data = calloc(room + 1, 1);
    while (out && iconv(converter, &content.data, &content.size, &out, &room) == (size_t)-1 &&
           strcmp(from, "UTF-8") == 0) {
        out = stpcpy(out, ECF_UNDECODED);
        room -= sizeof ECF_UNDECODED - 1;
        content.data++;
        content.size--;
    }
    iconv_close(converter);
    if (!out)
        return ECF_FAIL_MEMORY(error);
    utf8->size = (size_t)(out - utf8->data);
    if (content.size > 0)
        return ECF_FAIL(error, ECF_INVALID, "is not valid %s: it is cut short or damaged", from);
    return ECF_OK;
}

/* Also drops byte-order marks, which joined files have in their middle, and DOS's end mark. */
static void unify_line_ends(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (strncmp(in, "\xef\xbb\xbf", 3) == 0)
            in += 2;
        else if (*in == '\r' && in[1] != '\n')
            *out++ = '\n';
        else if (*in != '\r' && !(*in == '\x1a' && in[1] == '\0'))
            *out++ = *in;
    }
    *out = '\0';
}

static ecf_status decode(bytes content, bytes *utf8, ecf_error *error)
{
    if (starts_with(content, "PK\3\4", 4) || starts_with(content, "\xd0\xcf\x11\xe0", 4))
        return ECF_FAIL(error, ECF_INVALID,
                        "is a workbook, a document or an archive: save it as plain text or CSV");
    if (starts_with(content, "{\\rtf", 5))
        return ECF_FAIL(error, ECF_INVALID, "is rich text: save it as plain text");
    ECF_TRY(convert(content, encoding_of(content), utf8, error));
    if (strlen(utf8->data) != utf8->size)
        return ECF_FAIL(error, ECF_INVALID, "is not a text file: it has zero bytes in it");
    unify_line_ends(utf8->data);
    return ECF_OK;
}

ecf_status ecf_text_read(const char *path, size_t max_bytes, char **text, ecf_error *error)
{
    bytes content = {0}, utf8 = {0};
    ecf_status status = ecf_bytes_read(path, max_bytes, &content.data, &content.size, error);
    if (status == ECF_OK) {
        status = decode(content, &utf8, error);
        if (status == ECF_INVALID)
            ecf_error_prepend(error, "'%s' ", path);
    }
    free(content.data);
    if (status != ECF_OK)
        free(utf8.data);
    *text = status == ECF_OK ? utf8.data : NULL;
    return status;
}

/* ---- Words ----------------------------------------------------------------------------------- */

void ecf_text_plain_spaces(char *text)
{
    static const struct {
        const char *utf8;
        bool has_width;
    } spaces[] = {{"\u00a0", true},  {"\u2002", true},  {"\u2003", true}, {"\u2007", true},
                  {"\u2009", true},  {"\u202f", true},  {"\u3000", true}, {"\u200b", false},
                  {"\u200e", false}, {"\u200f", false}, {"\u2060", false}};
    char *out = text;
    for (const char *in = text; *in;) {
        size_t i = (unsigned char)*in < 0x80 ? ECF_COUNT(spaces) : 0;
        while (i < ECF_COUNT(spaces) && strncmp(in, spaces[i].utf8, strlen(spaces[i].utf8)) != 0)
            i++;
        if (i == ECF_COUNT(spaces)) {
            *out++ = *in++;
            continue;
        }
        in += strlen(spaces[i].utf8);
        if (spaces[i].has_width)
            *out++ = ' ';
    }
    *out = '\0';
}

void ecf_text_plain_times(char *text)
{
    while ((text = strstr(text, "\u00d7"))) {
        *text++ = 'x';
        *text++ = ' ';
    }
}

char *ecf_text_trim(char *text)
{
    static const char blanks[] = " \t\f\v";
    size_t length = strlen(text);
    while (length > 0 && strchr(blanks, text[length - 1]))
        text[--length] = '\0';
    return text + strspn(text, blanks);
}

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

void ecf_text_lower(char *text)
{
    for (; *text; text++)
        *text = lower(*text);
}

bool ecf_text_ends_with(const char *text, const char *ending)
{
    const size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcmp(text + length - tail, ending) == 0;
}

static char fold(char c)
{
    return (char)(c == '_' || c == ' ' ? '-' : lower(c));
}

bool ecf_names_match(const char *first, const char *second)
{
    while (*first && fold(*first) == fold(*second))
        first++, second++;
    return !*first && !*second;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that make a into b. */
static size_t edit_distance(const char *a, const char *b)
{
    enum {
        LONGEST = 40
    };
    const size_t rows = strnlen(a, LONGEST), columns = strnlen(b, LONGEST);
    size_t d[LONGEST + 1][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] = smaller(smaller(d[i - 1][j], d[i][j - 1]) + 1,
                              d[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                d[i][j] = smaller(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[rows][columns];
}

void ecf_suggestion_offer(ecf_suggestion *suggestion, const char *known)
{
    /* A part of a long name, "offset" for "energy-offset", counts as one slip. */
    const bool is_part = strlen(suggestion->typed) >= 3 && strcasestr(known, suggestion->typed);
    const size_t edits = edit_distance(suggestion->typed, known);
    const size_t distance = is_part ? smaller(edits, 1) : edits;
    if (!suggestion->nearest || distance < suggestion->distance) {
        suggestion->nearest = known;
        suggestion->distance = distance;
    }
}

void ecf_shell_quote(FILE *stream, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+.,/:@%";
    if (*word && !word[strspn(word, plain)]) {
        fputs(word, stream);
        return;
    }
    fputc('\'', stream);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", stream);
        else
            fputc(*word, stream);
    fputc('\'', stream);
}

bool ecf_text_begin(ecf_text_builder *builder)
{
    builder->stream = open_memstream(&builder->text, &builder->size);
    return builder->stream != NULL;
}

char *ecf_text_finish(ecf_text_builder *builder)
{
    const bool failed = ferror(builder->stream);
    if (fclose(builder->stream) == 0 && !failed)
        return builder->text;
    free(builder->text);
    return NULL;
}
