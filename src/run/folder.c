#include "run/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_NAME ".ecflux-lock"

ecf_snapshot_name ecf_folder_snapshot_name(int64_t step)
{
    ecf_snapshot_name name;
    snprintf(name.text, sizeof name.text, ECF_SNAPSHOTS_NAME "/step-%09" PRId64 ".h5", step);
    return name;
}

/* ---- The files that are a run's ------------------------------------------------------------- */

static const char *const top_files[] = {
    ECF_CASE_NAME,  ECF_HISTORY_NAME,   ECF_RESULT_NAME,          ECF_CHECKPOINT_NAME,
    ECF_INDEX_NAME, ECF_LAST_GOOD_NAME, ECF_LAST_GOOD_INDEX_NAME, ECF_PROFILE_NAME};

/* These give what follows their part at the start of `text`: NULL without it, or for NULL. */
static const char *after(const char *text, const char *part)
{
    return text && strncmp(text, part, strlen(part)) == 0 ? text + strlen(part) : NULL;
}

static const char *after_digits(const char *text)
{
    const size_t digits = text ? strspn(text, "0123456789") : 0;
    return digits > 0 ? text + digits : NULL;
}

static const char *after_top_file(const char *text)
{
    const char *rest = NULL;
    for (size_t i = 0; !rest && i < ECF_COUNT(top_files); ++i)
        rest = after(text, top_files[i]);
    return rest;
}

static const char *after_snapshot(const char *text)
{
    return after(after_digits(after(text, "step-")), ".h5");
}

/* A draft has its file's name, perhaps a number, and a suffix. */
static bool ends_name(const char *rest, bool draft)
{
    const char *const numbered = after_digits(after(rest, "."));
    if (draft)
        rest = after(numbered ? numbered : rest, ECF_DRAFT_SUFFIX);
    return rest && *rest == '\0';
}

typedef ecf_status visitor(const char *path, const char *context, ecf_error *error);

static ecf_status visit_matches(const char *folder, const char *(*after_name)(const char *),
                                bool drafts, visitor *visit, const char *context, ecf_error *error)
{
    DIR *const entries = opendir(folder);
    if (!entries && (errno == ENOENT || errno == ENOTDIR))
        return ECF_OK;
    if (!entries)
        return ecf_fail_file(error, "list the folder", folder, errno);
    ecf_status status = ECF_OK;
    for (const struct dirent *entry; status == ECF_OK && (entry = readdir(entries));) {
        if (!ends_name(after_name(entry->d_name), drafts))
            continue;
        ecf_path path;
        status = ecf_path_join(&path, folder, entry->d_name, error);
        if (status == ECF_OK)
            status = visit(path.text, context, error);
    }
    closedir(entries);
    return status;
}

static ecf_status visit_files(const ecf_folder *folder, bool drafts, visitor *visit,
                              const char *context, ecf_error *error)
{
    ecf_path snapshots;
    ECF_TRY(ecf_path_join(&snapshots, folder->path, ECF_SNAPSHOTS_NAME, error));
    ECF_TRY(visit_matches(folder->path, after_top_file, drafts, visit, context, error));
    return visit_matches(snapshots.text, after_snapshot, drafts, visit, context, error);
}

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool same_file(const char *first, const char *second)
{
    struct stat a, b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && same_inode(&a, &b);
}

static ecf_status refuse_any(const char *path, const char *folder, ecf_error *error)
{
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' already holds the output of a run, such as '%s'. Choose another --out, "
                    "continue that run with --restart and its " ECF_CHECKPOINT_NAME
                    ", or replace it with --overwrite",
                    folder, path);
}

static ecf_status refuse_input(const char *path, const char *input, ecf_error *error)
{
    if (!same_file(path, input))
        return ECF_OK;
    return ECF_FAIL(
        error, ECF_INVALID,
        "--overwrite would delete '%s', from which this run starts. Choose another --out", path);
}

static ecf_status remove_file(const char *path, const char *context, ecf_error *error)
{
    (void)context;
    if (unlink(path) == 0 || errno == ENOENT)
        return ECF_OK;
    return ecf_fail_file(error, "remove", path, errno);
}

/* ---- The lock, which the kernel releases however the process ends --------------------------- */

static ecf_status lock(ecf_folder *folder, ecf_error *error)
{
    ecf_path path;
    ECF_TRY(ecf_path_join(&path, folder->path, LOCK_NAME, error));
    while (!folder->claimed) {
        folder->lock = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (folder->lock < 0)
            return ecf_fail_file(error, "write in the folder", folder->path, errno);
        /* Any other failure means a file system without locks, where the run must still go on. */
        if (flock(folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(folder->lock);
            return ECF_FAIL(error, ECF_INVALID, "another run is writing to '%s'", folder->path);
        }
        /* A run that was just ending may have removed the file that was locked here. */
        struct stat held, named;
        folder->claimed = fstat(folder->lock, &held) == 0 && stat(path.text, &named) == 0 &&
                          same_inode(&held, &named);
        if (!folder->claimed)
            close(folder->lock);
    }
    return ECF_OK;
}

void ecf_folder_release(ecf_folder *folder)
{
    if (!folder->claimed)
        return;
    ecf_path path;
    if (ecf_path_join(&path, folder->path, LOCK_NAME, NULL) == ECF_OK)
        unlink(path.text);
    close(folder->lock);
    folder->claimed = false;
}

ecf_status ecf_folder_claim(ecf_folder *folder, const ecf_settings *settings, ecf_error *error)
{
    *folder = (ecf_folder){.path = settings->out};
    ECF_TRY(ecf_make_folders(folder->path, error));
    ECF_TRY(lock(folder, error));

    ecf_path checkpoint;
    ECF_TRY(ecf_path_join(&checkpoint, folder->path, ECF_CHECKPOINT_NAME, error));
    folder->continues = same_file(checkpoint.text, settings->restart);
    if (folder->continues)
        return ECF_OK;
    if (settings->overwrite)
        return visit_files(folder, false, refuse_input, settings->initial, error);
    return visit_files(folder, false, refuse_any, folder->path, error);
}

ecf_status ecf_folder_clear(const ecf_folder *folder, ecf_error *error)
{
    ECF_TRY(visit_files(folder, true, remove_file, NULL, error));
    return folder->continues ? ECF_OK : visit_files(folder, false, remove_file, NULL, error);
}
