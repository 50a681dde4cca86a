#include "text/files.h"

#include "base/errno_text.h"
#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

ecf_status ecf_fail_file(ecf_error *error, const char *action, const char *path, int cause)
{
    return ECF_FAIL(error, ECF_IO, "cannot %s '%.700s': %s", action, path,
                    ecf_errno_text(cause).text);
}

ecf_status ecf_fail_read(ecf_error *error, const char *path, int cause)
{
    ecf_fail_file(error, "read", path, cause);
    return ECF_INVALID;
}

ecf_status ecf_check_format_version(const char *path, int64_t found, int known, ecf_error *error)
{
    if (found <= known)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' has format version %lld, newer than the version %d that ecflux %s reads",
                    path, (long long)found, known, ECF_VERSION);
}

static bool fits(int length)
{
    return length >= 0 && (size_t)length < sizeof(ecf_path);
}

static ecf_status copy_path(ecf_path *path, const char *text, ecf_error *error)
{
    if (!fits(snprintf(path->text, sizeof path->text, "%s", text)))
        return ecf_fail_file(error, "use the path", text, ENAMETOOLONG);
    return ECF_OK;
}

ecf_status ecf_path_join(ecf_path *path, const char *folder, const char *name, ecf_error *error)
{
    const size_t length = strlen(folder);
    const char *const slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    if (!fits(snprintf(path->text, sizeof path->text, "%s%s%s", folder, slash, name)))
        return ecf_fail_file(error, "use the folder", folder, ENAMETOOLONG);
    return ECF_OK;
}

ecf_path ecf_path_folder(const char *path)
{
    ecf_path folder = {"."};
    const char *const slash = strrchr(path, '/');
    if (slash)
        snprintf(folder.text, sizeof folder.text, "%.*s", slash == path ? 1 : (int)(slash - path),
                 path);
    return folder;
}

bool ecf_path_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

static ecf_status make_folder(const char *path, ecf_error *error)
{
    if (mkdir(path, 0777) == 0)
        return ECF_OK;
    const int cause = errno == EEXIST ? ENOTDIR : errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return ECF_OK;
    return ecf_fail_file(error, "make the folder", path, cause);
}

ecf_status ecf_make_folders(const char *path, ecf_error *error)
{
    ecf_path part;
    ECF_TRY(copy_path(&part, path, error));
    for (char *slash = strchr(part.text + (path[0] == '/'), '/'); slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        ECF_TRY(make_folder(part.text, error));
        *slash = '/';
    }
    return make_folder(path, error);
}

/* Gives 0 or an errno. Some file systems cannot flush a folder, and say so with EINVAL. */
static int flush_to_disk(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno;
    const int cause = fsync(file) == 0 || errno == EINVAL ? 0 : errno;
    close(file);
    return cause;
}

ecf_status ecf_publish_file(const char *temporary, const char *path, ecf_error *error)
{
    int cause = flush_to_disk(temporary);
    if (cause == 0 && rename(temporary, path) != 0)
        cause = errno;
    if (cause != 0) {
        unlink(temporary);
        return ecf_fail_file(error, "write", path, cause);
    }
    /* The file is in place whatever this gives: a folder may be writable and not readable. */
    const ecf_path folder = ecf_path_folder(path);
    flush_to_disk(folder.text);
    return ECF_OK;
}

/* Renaming over a device or a pipe would replace it, and not write to it. */
static bool written_in_place(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

ecf_status ecf_draft_begin(ecf_draft *draft, const char *path, ecf_error *error)
{
    *draft = (ecf_draft){0};
    ECF_TRY(copy_path(&draft->path, path, error));
    if (written_in_place(path)) {
        draft->stream = fopen(path, "we");
        return draft->stream ? ECF_OK : ecf_fail_file(error, "write", path, errno);
    }
    if (!realpath(path, draft->path.text))
        ECF_TRY(copy_path(&draft->path, path, error));

    /* Exclusive creation keeps the drafts of two writers apart. */
    for (int attempt = 0; !draft->stream; ++attempt) {
        if (!fits(snprintf(draft->temporary.text, sizeof draft->temporary.text,
                           "%s.%d" ECF_DRAFT_SUFFIX, draft->path.text, attempt)))
            return ecf_fail_file(error, "write", path, ENAMETOOLONG);
        draft->stream = fopen(draft->temporary.text, "wxe");
        if (!draft->stream && errno != EEXIST)
            return ecf_fail_file(error, "write", path, errno);
    }
    return ECF_OK;
}

/* Gives 0 or an errno. A stream remembers that a write failed but not why, so it is made to fail
 * once more. */
static int close_stream(FILE *stream)
{
    const bool failed = ferror(stream);
    if (failed)
        fputc('\n', stream);
    if (fclose(stream) != 0)
        return errno;
    return failed ? EIO : 0;
}

ecf_status ecf_draft_commit(ecf_draft *draft, ecf_error *error)
{
    const int cause = close_stream(draft->stream);
    draft->stream = NULL;
    if (cause != 0) {
        ecf_draft_abandon(draft);
        return ecf_fail_file(error, "write", draft->path.text, cause);
    }
    if (draft->temporary.text[0] == '\0')
        return ECF_OK;
    return ecf_publish_file(draft->temporary.text, draft->path.text, error);
}

void ecf_draft_abandon(ecf_draft *draft)
{
    if (draft->stream)
        fclose(draft->stream);
    draft->stream = NULL;
    if (draft->temporary.text[0] != '\0')
        unlink(draft->temporary.text);
    draft->temporary.text[0] = '\0';
}

ecf_status ecf_write_file(const char *path, const void *bytes, size_t size, ecf_error *error)
{
    ecf_draft draft;
    ECF_TRY(ecf_draft_begin(&draft, path, error));
    fwrite(bytes, 1, size, draft.stream);
    return ecf_draft_commit(&draft, error);
}
