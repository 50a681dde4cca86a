/* The bytes of a file that is being parsed, the numbers in them, and the memory taken for those.
 *
 * Nothing in a file is trusted. A count is held against the limits, and against the bytes that are
 * left, before memory is taken for it. */
#ifndef ECF_FIELDS_INPUT_H
#define ECF_FIELDS_INPUT_H

#include "fields/file.h"
#include "text/files.h"

typedef struct {
    const char *at, *end;
} ecf_cursor;

typedef struct ecf_input_block ecf_input_block;

typedef struct {
    ecf_field_file *file;
    const char *path; /* the file's own, or that of a part which it names */
    char *bytes;      /* with a zero after the last */
    ecf_cursor rest;  /* a failure is placed where this starts */
    bool is_binary;   /* then the place is a byte, and not a line */
    ecf_input_block *blocks;
    ecf_error *error;
} ecf_field_input;

/* Close the input whatever the status. Text is decoded as by ecf_text_read. */
ecf_status ecf_input_open(ecf_field_input *input, ecf_field_file *file, const char *path,
                          bool is_text, ecf_error *error);
void ecf_input_close(ecf_field_input *input);

/* The path of a file that this one names: from its own folder, unless it starts at the root. */
ecf_status ecf_input_path_of(ecf_field_input *input, const char *name, ecf_path *path);

/* Puts the file and the place before the message, and gives ECF_INVALID. */
void ecf_input_locate(const ecf_field_input *input);
#define ECF_INPUT_FAIL(input, ...)                                                                 \
    (ecf_error_set((input)->error, __VA_ARGS__), ecf_input_locate(input), (ecf_status)ECF_INVALID)

/* Zeroed memory, which lasts until the close, or a release back to an earlier value of `blocks`. */
ecf_status ecf_input_allocate(ecf_field_input *input, size_t count, size_t size, void *pointer);
void ecf_input_release(ecf_field_input *input, const ecf_input_block *kept);

/* ---- Text ------------------------------------------------------------------------------------ */

typedef struct {
    char text[256];
} ecf_word;

void ecf_cursor_skip_blanks(ecf_cursor *cursor);
void ecf_cursor_skip_line(ecf_cursor *cursor);
ecf_word ecf_cursor_word(ecf_cursor *cursor); /* empty at the end */
ecf_cursor ecf_cursor_of(const char *text);

/* A whole number from 0 to `most`. `what` names it in a failure. */
ecf_status ecf_input_count(ecf_field_input *input, const char *what, const char *text, size_t most,
                           size_t *count);

/* Exactly `count` numbers between blanks. */
ecf_status ecf_input_text_numbers(ecf_field_input *input, ecf_cursor *cursor, const char *what,
                                  size_t count, double **values);

/* A text that stops in its last number looks whole, so the user is told if no line end follows. */
void ecf_input_note_open_end(const ecf_field_input *input);

/* ---- Binary numbers -------------------------------------------------------------------------- */

typedef struct {
    enum {
        ECF_REAL,
        ECF_SIGNED,
        ECF_UNSIGNED
    } kind;
    size_t size; /* 1, 2, 4 or 8; a real has 4 or 8 */
    bool big_endian;
} ecf_number_type;

ecf_status ecf_input_binary_numbers(ecf_field_input *input, ecf_cursor *cursor, const char *what,
                                    ecf_number_type type, size_t count, double **values);

#endif
