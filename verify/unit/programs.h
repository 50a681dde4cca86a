/* Test support: programs, scratch folders and files. Each function fails the test if it cannot do
 * its job. All memory and files that they give are released when the test's process ends. */
#ifndef ECF_UNIT_PROGRAMS_H
#define ECF_UNIT_PROGRAMS_H

#include "base/error.h"

#include <jansson.h>
#include <sys/types.h>

typedef struct {
    int status; /* the exit status, or 128 plus the signal that ended it */
    const char *out, *err;
} program_result;

typedef struct {
    pid_t pid;
    const char *out_path, *err_path;
} program;

/* A NULL-terminated argument list: ARGS("ecflux", "list", "--json"). */
#define ARGS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* No shell is involved. A program named ecflux* comes from $ECFLUX_TEST_BUILD, and any other from
 * the PATH. Leading words of the form NAME=value go into its environment. */
program_result run_program(const char *const *arguments);
program_result run_program_in(const char *folder, const char *const *arguments);

/* `folder` may be NULL. Signal it with kill(running.pid, ...). */
program start_program(const char *folder, const char *const *arguments);
program_result finish_program(program running);

#define assert_exit(result, expected) assert_exit_at(result, expected, __LINE__)
void assert_exit_at(program_result result, int expected, int line);

/* The one JSON object that is all of `text`, and a member that must be a number. */
json_t *parse_object(const char *text);
double number_in(const json_t *object, const char *key);

const char *text_of(const char *format, ...) ECF_PRINTF(1, 2);

/* Absolute paths: a file of the build, a new empty folder, and a name in this test's own folder. */
const char *build_path(const char *name);
const char *scratch_folder(void);
const char *scratch_path(const char *name);

/* The built plug-in of that name, from examples/plugins or verify/unit/plugins. */
const char *example_plugin(const char *name);
const char *fixture_plugin(const char *name);

/* Both return `path`. */
const char *write_file(const char *path, const char *text);
const char *write_bytes(const char *path, const void *bytes, size_t size);

/* The content is followed by a zero byte. `size` may be NULL. */
char *read_file(const char *path, size_t *size);
bool file_exists(const char *path);

#endif
