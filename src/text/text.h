/* Text as people save and type it. Nothing here depends on the locale. */
#ifndef ECF_TEXT_TEXT_H
#define ECF_TEXT_TEXT_H

#include "ecflux.h"

#include <stdio.h>

/* U+FFFD, which stands for each byte that could not be decoded. */
#define ECF_UNDECODED "\xef\xbf\xbd"

/* Gives a file of at most `max_bytes` as UTF-8 with "\n" line ends. Takes UTF-8, UTF-16 and UTF-32,
 * with or without a byte-order mark. The path "-" is standard input. Free the text. */
ecf_status ecf_text_read(const char *path, size_t max_bytes, char **text, ecf_error *error);

/* The same without decoding, and with a zero after the last byte. Free them whatever the status. */
ecf_status ecf_bytes_read(const char *path, size_t max_bytes, char **data, size_t *size,
                          ecf_error *error);

/* In place: typographic spaces become plain ones, and those without width are removed. */
void ecf_text_plain_spaces(char *text);

/* In place: each multiplication sign becomes "x ". */
void ecf_text_plain_times(char *text);

/* Cuts the blanks off the end, and returns the start past its blanks. */
char *ecf_text_trim(char *text);

void ecf_text_lower(char *text);
bool ecf_text_ends_with(const char *text, const char *ending);

/* Names match whatever their letter case, and with '-', '_' or ' ' between their words. */
bool ecf_names_match(const char *first, const char *second);

/* Finds the known name that is nearest to a mistyped one: set `typed`, and offer each in turn. */
typedef struct {
    const char *typed, *nearest;
    size_t distance;
} ecf_suggestion;

void ecf_suggestion_offer(ecf_suggestion *suggestion, const char *known);

/* Writes one word for a POSIX shell, in quotes if it needs them. */
void ecf_shell_quote(FILE *stream, const char *word);

/* A text that grows through a stream. Finishing gives it to the caller to free, or NULL if memory
 * ran out. */
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} ecf_text_builder;

bool ecf_text_begin(ecf_text_builder *builder);
char *ecf_text_finish(ecf_text_builder *builder);

#endif
