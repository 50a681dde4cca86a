/* The syntax that case files and fluid files share. */
#ifndef ECF_TEXT_INI_H
#define ECF_TEXT_INI_H

#include "text/files.h"

#include <stdio.h>

enum {
    ECF_INI_VERSION = 2, /* which added faces and transport to case files */
    ECF_INI_FLUID_VERSION = 1,
    ECF_INI_MAX_BYTES = 1 << 20,
    ECF_INI_MAX_ENTRIES = 256
};

typedef enum {
    ECF_INI_TOP, /* before any heading */
    ECF_INI_RUN, /* [run], [case] or [parameters], which are alike */
    ECF_INI_FLUID
} ecf_ini_section;

/* The value is not empty, and has no comment or quotes around it. */
typedef struct {
    ecf_ini_section section;
    const char *key, *value;
    int line;
    bool numbers_in_comment; /* as in "1 ; 2 ; 3", which may have been meant as a list */
} ecf_ini_entry;

/* No key is repeated, and format-version has been checked and left out. */
typedef struct {
    const char *source; /* the file's name, borrowed */
    ecf_ini_entry entries[ECF_INI_MAX_ENTRIES];
    size_t count;
    char *text; /* holds the keys and values */
} ecf_ini;

/* Free the result whatever the status. */
ecf_status ecf_ini_read(const char *path, ecf_ini *ini, ecf_error *error);
ecf_status ecf_ini_parse(const char *text, const char *source, ecf_ini *ini, ecf_error *error);
void ecf_ini_free(ecf_ini *ini);

bool ecf_ini_has_section(const ecf_ini *ini, ecf_ini_section section);

/* Returns `status`, and if that is a failure, puts the file and the line before its message. */
ecf_status ecf_ini_locate(const ecf_ini *ini, int line, ecf_status status, ecf_error *error);

/* A path as the file means it: from the file's folder, or from the home folder after "~/". */
ecf_status ecf_ini_path(const ecf_ini *ini, const char *value, ecf_path *path, ecf_error *error);

/* Writes "key = value", in quotes if the value would not read back without them. */
void ecf_ini_write(FILE *stream, const char *key, const char *value);

#endif
