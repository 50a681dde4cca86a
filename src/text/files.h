/* Writing files so that a kill or a full disk never leaves half of one. Failures are ECF_IO, with
 * the path and the system's reason. */
#ifndef ECF_TEXT_FILES_H
#define ECF_TEXT_FILES_H

#include "ecflux.h"

#include <stdio.h>

#define ECF_DRAFT_SUFFIX ".part" /* ends the name of a file that is still being written */

typedef struct {
    char text[4096];
} ecf_path;

ecf_status ecf_path_join(ecf_path *path, const char *folder, const char *name, ecf_error *error);
ecf_path ecf_path_folder(const char *path); /* "." for a bare name */
bool ecf_path_exists(const char *path);

/* "cannot ACTION 'PATH': " and the text of the errno `cause`. Returns ECF_IO. */
ecf_status ecf_fail_file(ecf_error *error, const char *action, const char *path, int cause);

/* The same for a file that cannot be read, which is bad input: returns ECF_INVALID. */
ecf_status ecf_fail_read(ecf_error *error, const char *path, int cause);

/* Refuses, as ECF_INVALID, a file whose format version is above the `known` one. */
ecf_status ecf_check_format_version(const char *path, int64_t found, int known, ecf_error *error);

/* As mkdir -p. */
ecf_status ecf_make_folders(const char *path, ecf_error *error);

/* A file that is written aside and then takes the place of `path` in one step. */
typedef struct {
    FILE *stream;
    ecf_path path, temporary;
} ecf_draft;

/* After a successful begin, call commit or abandon. Commit reports any earlier write error. */
ecf_status ecf_draft_begin(ecf_draft *draft, const char *path, ecf_error *error);
ecf_status ecf_draft_commit(ecf_draft *draft, ecf_error *error);
void ecf_draft_abandon(ecf_draft *draft);

/* All three steps, for bytes in memory. */
ecf_status ecf_write_file(const char *path, const void *bytes, size_t size, ecf_error *error);

/* Flushes `temporary` to the disk and renames it to `path`. Removes it on failure. */
ecf_status ecf_publish_file(const char *temporary, const char *path, ecf_error *error);

#endif
