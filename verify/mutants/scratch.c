#include "verify/mutants/scratch.h"

#include "base/child.h"
#include "base/error.h"
#include "text/json.h"
#include "text/text.h"
#include "verify/runner/mutation.h"
#include "verify/runner/results.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

enum {
    SOURCE_BYTES_MAX = 1 << 20
};

/* Compiling takes longer than the gates do, so the vector code is compiled once and little is
 * optimized; the arithmetic is the same. Nothing of the calling make reaches this one. A fault may
 * well leave a variable unused, so warnings are not errors. */
#define BUILD_VERIFY                                                                               \
    "env -u MAKEFLAGS make -s -j\"$(nproc)\" BUILD=build PORTABLE=1 CFLAGS=-O1 SIMD_FLAGS= "       \
    "WERROR= MPI= SANITIZE= build/ecflux-verify >build.log 2>&1 || "                               \
    "{ tail -n 20 build.log >&2; exit 1; }"

static void outlive_signal(int number)
{
    (void)number;
}

/* Ctrl-C ends the child alone, so that the scratch folder is still removed. A handler does that,
 * for the child would inherit SIG_IGN. */
static int run_child(const char *const *arguments)
{
    struct sigaction before;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = outlive_signal}, &before);
    pid_t pid;
    const int status =
        ecf_child_start(&(ecf_child){.arguments = arguments}, &pid) == 0 ? ecf_child_wait(pid) : -1;
    sigaction(SIGINT, &before, NULL);
    return status;
}

/* Runs a script in which $s is the scratch folder. Returns its exit status as the shell would. */
static int run_script(ecf_scratch *scratch, const char *script)
{
    const int status = run_child((const char *[]){"sh", "-c", "s=$1; eval \"$2\"", "sh",
                                                  scratch->folder.text, script, NULL});
    if (status == -1)
        return -1;
    const int exit_status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    scratch->interrupted |= exit_status == 128 + SIGINT;
    return exit_status;
}

ecf_status ecf_scratch_create(ecf_scratch *scratch, const char *parent, ecf_error *error)
{
    *scratch = (ecf_scratch){0};
    ecf_path folder;
    ECF_TRY(ecf_make_folders(parent, error));
    ECF_TRY(ecf_path_join(&folder, parent, "mutants-XXXXXX", error));
    if (!mkdtemp(folder.text))
        return ecf_fail_file(error, "create", folder.text, errno);
    scratch->folder = folder;
    if (run_script(scratch,
                   "mkdir \"$s/control\" && tar -cf - --exclude=reports/out Makefile mk "
                   "src reference reports verify cases fluids | "
                   "tar -xf - -C \"$s/control\" && cd \"$s/control\" && " BUILD_VERIFY) != 0)
        return ECF_FAIL(error, ECF_BREAKDOWN, "the source does not build without a fault");
    return ECF_OK;
}

void ecf_scratch_remove(ecf_scratch *scratch)
{
    if (scratch->folder.text[0])
        run_script(scratch, "rm -rf -- \"$s\"");
}

static ecf_status read_mutated(const char *path, const ecf_seeded_fault *fault, char **mutated,
                               ecf_error *error)
{
    char *source;
    ECF_TRY(ecf_text_read(path, SOURCE_BYTES_MAX, &source, error));
    const ecf_status status = ecf_mutate(source, fault->right, fault->wrong, mutated, error);
    free(source);
    if (status != ECF_OK)
        ecf_error_append(error, " in %s", fault->file);
    return status;
}

ecf_status ecf_fault_applies(const ecf_seeded_fault *fault, ecf_error *error)
{
    char *mutated;
    ECF_TRY(read_mutated(fault->file, fault, &mutated, error));
    free(mutated);
    return ECF_OK;
}

static ecf_status path_in(const ecf_scratch *scratch, const char *copy, const char *file,
                          ecf_path *path, ecf_error *error)
{
    ecf_path root;
    ECF_TRY(ecf_path_join(&root, scratch->folder.text, copy, error));
    return ecf_path_join(path, root.text, file, error);
}

/* The copy keeps the control's objects and times, so only what the fault touches is compiled. */
ecf_status ecf_scratch_build_mutant(ecf_scratch *scratch, const ecf_seeded_fault *fault,
                                    ecf_error *error)
{
    if (run_script(scratch, "rm -rf \"$s/mutant\" && cp -pR \"$s/control\" \"$s/mutant\"") != 0)
        return ECF_FAIL(error, ECF_IO, "cannot copy the control");
    ecf_path path;
    char *mutated;
    ECF_TRY(path_in(scratch, "mutant", fault->file, &path, error));
    ECF_TRY(read_mutated(path.text, fault, &mutated, error));
    const ecf_status status = ecf_write_file(path.text, mutated, strlen(mutated), error);
    free(mutated);
    ECF_TRY(status);
    if (run_script(scratch, "cd \"$s/mutant\" && " BUILD_VERIFY) != 0)
        return ECF_FAIL(error, ECF_INVALID, "the fault does not compile");
    if (run_script(scratch, "cmp -s \"$s\"/control/build/ecflux-verify "
                            "\"$s\"/mutant/build/ecflux-verify") != 1)
        return ECF_FAIL(error, ECF_INVALID, "the fault leaves the program as it was");
    return ECF_OK;
}

ecf_status ecf_scratch_list_gates(ecf_scratch *scratch, json_t *gates, ecf_error *error)
{
    if (run_script(scratch, "cd \"$s\" && env -u ECFLUX_ISA control/build/ecflux-verify --list "
                            "--json >gates.json") != 0)
        return ECF_FAIL(error, ECF_BREAKDOWN, "cannot list the gates");
    ecf_path path;
    json_t *list;
    ECF_TRY(ecf_path_join(&path, scratch->folder.text, "gates.json", error));
    ECF_TRY(ecf_json_load(path.text, ECF_RESULTS_FORMAT, ECF_RESULTS_VERSION, &list, error));
    const json_t *const checks = json_object_get(list, "checks");
    for (size_t i = 0; i < json_array_size(checks); i = ecf_results_run_end(checks, i, "gate"))
        json_array_append(gates, json_object_get(json_array_get(checks, i), "gate"));
    json_decref(list);
    return ECF_OK;
}

ecf_status ecf_scratch_verify(ecf_scratch *scratch, const char *copy, const char *patterns,
                              json_t *gates, ecf_error *error)
{
    ecf_path results;
    ecf_string script;
    ECF_TRY(path_in(scratch, copy, "results.json", &results, error));
    script =
        ecf_format("cd \"$s/%s\" && env -u ECFLUX_ISA timeout --foreground 900 build/ecflux-verify "
                   "--json --only '%s' >results.json 2>results.log",
                   copy, patterns);
    return ecf_read_catches(run_script(scratch, script.text), results.text, gates, error);
}
