#include "verify/unit/programs.h"

#include "base/child.h"
#include "verify/unit/suite.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* ---- What a test holds until its process ends ------------------------------------------------ */

typedef struct held {
    struct held *next;
    void *memory;
} held;

static held *holdings;
static const char *scratch_root;
static pid_t scratch_owner;

/* Keeps `memory` reachable, so that the leak checker reports only the code under test. */
static void *hold(void *memory)
{
    held *const entry = malloc(sizeof *entry);
    if (!entry || !memory)
        abort();
    *entry = (held){holdings, memory};
    holdings = entry;
    return memory;
}

const char *text_of(const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return hold(length < 0 ? NULL : text);
}

/* ---- Files ----------------------------------------------------------------------------------- */

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

static void remove_scratch(void)
{
    if (getpid() == scratch_owner)
        nftw(scratch_root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static const char *new_folder_in(const char *parent)
{
    char *const pattern = hold(strdup(text_of("%s/ecflux-test-XXXXXX", parent)));
    ck_assert_msg(mkdtemp(pattern), "cannot create %s: %s", pattern, strerror(errno));
    return hold(realpath(pattern, NULL));
}

const char *scratch_path(const char *name)
{
    if (scratch_owner != getpid()) {
        const char *const parent = getenv("TMPDIR");
        scratch_root = new_folder_in(parent && *parent ? parent : "/tmp");
        scratch_owner = getpid();
        atexit(remove_scratch);
    }
    return text_of("%s/%s", scratch_root, name);
}

const char *scratch_folder(void)
{
    return new_folder_in(scratch_path("."));
}

const char *build_path(const char *name)
{
    const char *const given = getenv("ECFLUX_TEST_BUILD");
    char *const folder = realpath(given ? given : "build", NULL);
    ck_assert_msg(folder, "ECFLUX_TEST_BUILD must name the build folder");
    return text_of("%s/%s", (char *)hold(folder), name);
}

const char *example_plugin(const char *name)
{
    return build_path(text_of("examples/%s.so", name));
}

const char *fixture_plugin(const char *name)
{
    return build_path(text_of("test/plugins/%s.so", name));
}

const char *write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *const file = fopen(path, "wb");
    ck_assert_msg(file, "cannot write %s: %s", path, strerror(errno));
    const bool written = fwrite(bytes, 1, size, file) == size;
    ck_assert_msg(fclose(file) == 0 && written, "cannot write %s", path);
    return path;
}

const char *write_file(const char *path, const char *text)
{
    return write_bytes(path, text, strlen(text));
}

char *read_file(const char *path, size_t *size)
{
    FILE *const file = fopen(path, "rb");
    struct stat status = {0};
    ck_assert_msg(file && fstat(fileno(file), &status) == 0, "cannot read %s: %s", path,
                  strerror(errno));
    char *const content = hold(calloc((size_t)status.st_size + 1, 1));
    const size_t length = fread(content, 1, (size_t)status.st_size, file);
    fclose(file);
    if (size)
        *size = length;
    return content;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

/* ---- Programs -------------------------------------------------------------------------------- */

static size_t count_words(const char *const *words)
{
    size_t count = 0;
    while (words[count])
        count++;
    return count;
}

/* The first `count` words, and then the variables of this process that they do not replace. */
static char **environment_with(const char *const *words, size_t count)
{
    const size_t inherited = count_words((const char *const *)environ);
    char **const variables = hold(calloc(count + inherited + 1, sizeof *variables));
    memcpy(variables, words, count * sizeof *words);
    size_t total = count;
    for (size_t i = 0; i < inherited; i++) {
        bool replaced = false;
        for (size_t j = 0; j < count; j++)
            replaced |= strncmp(environ[i], words[j], strcspn(words[j], "=") + 1) == 0;
        if (!replaced)
            variables[total++] = environ[i];
    }
    return variables;
}

program start_program(const char *folder, const char *const *arguments)
{
    size_t variables = 0;
    while (strchr(arguments[variables], '='))
        variables++;
    const char *const name = arguments[variables];
    const char *const logs = scratch_folder();
    program running = {.out_path = text_of("%s/out", logs), .err_path = text_of("%s/err", logs)};

    const char **const words = hold(calloc(count_words(arguments) + 1, sizeof *words));
    memcpy(words, arguments + variables, count_words(arguments + variables) * sizeof *words);
    words[0] = strncmp(name, "ecflux", 6) == 0 ? build_path(name) : name;
    const ecf_child child = {
        .arguments = words,
        .environment = (const char *const *)environment_with(arguments, variables),
        .folder = folder,
        .output = open(running.out_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600),
        .errors = open(running.err_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600),
    };
    const int failure = ecf_child_start(&child, &running.pid);
    close(child.output);
    close(child.errors);
    ck_assert_msg(!failure, "cannot start %s: %s", name, strerror(failure));
    return running;
}

program_result finish_program(program running)
{
    int status;
    ck_assert_int_eq(waitpid(running.pid, &status, 0), running.pid);
    return (program_result){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .out = read_file(running.out_path, NULL),
        .err = read_file(running.err_path, NULL),
    };
}

program_result run_program_in(const char *folder, const char *const *arguments)
{
    return finish_program(start_program(folder, arguments));
}

program_result run_program(const char *const *arguments)
{
    return run_program_in(NULL, arguments);
}

void assert_exit_at(program_result result, int expected, int line)
{
    ck_assert_msg(result.status == expected, "line %d: exit status %d, not %d\n%.1500s\n%.1500s",
                  line, result.status, expected, result.err, result.out);
}

json_t *parse_object(const char *text)
{
    json_error_t error;
    json_t *const object = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    ck_assert_msg(json_is_object(object), "not one JSON object (%s): %.1500s", error.text, text);
    return hold(object);
}

double number_in(const json_t *object, const char *key)
{
    const json_t *const member = json_object_get(object, key);
    ck_assert_msg(json_is_number(member), "'%s' is missing or not a number", key);
    return json_number_value(member);
}
