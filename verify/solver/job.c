/* A job's grid, and the way from its initial state to a final one that can be believed. */
#include "text/text.h"
#include "verify/solver/outside.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

int ecf_check_dims(const ecf_check *check)
{
    return check->variant[0] - '0';
}

ecf_status ecf_job_allocate(ecf_check *check, ecf_job *job, ecf_error *error)
{
    job->count = 1;
    for (int d = 0; d < 3; d++) {
        if (d >= job->grid.dims) {
            job->grid.cells[d] = 1;
            job->grid.length[d] = 1;
        }
        job->count *= (size_t)job->grid.cells[d];
    }
    job->initial = ecf_check_allocate(check, job->count, sizeof *job->initial);
    return job->initial ? ECF_OK : ECF_FAIL_MEMORY(error);
}

void ecf_job_index(const ecf_job *job, size_t node, int64_t index[3])
{
    for (int d = 0; d < 3; node /= (size_t)job->grid.cells[d++])
        index[d] = (int64_t)node % job->grid.cells[d];
}

void ecf_job_position(const ecf_job *job, size_t node, double x[3])
{
    int64_t index[3];
    ecf_job_index(job, node, index);
    for (int d = 0; d < 3; d++)
        x[d] = job->grid.origin[d] +
               job->grid.length[d] * (double)index[d] / (double)job->grid.cells[d];
}

double ecf_job_unit_step(const ecf_job *job)
{
    double fastest = 0;
    for (const ecf_point_state *at = job->initial; at < job->initial + job->count; at++) {
        double rate = 0;
        for (int d = 0; d < 3 && d < job->grid.dims; d++)
            rate +=
                (fabs(at->u[d]) + at->state.c) * (double)job->grid.cells[d] / job->grid.length[d];
        fastest = fmax(fastest, rate);
    }
    return 1 / fastest;
}

/* ---- Folders --------------------------------------------------------------------------------- */

ecf_status ecf_check_folder(const ecf_check *check, ecf_path *folder, ecf_error *error)
{
    const ecf_string name =
        ecf_format("%s-%s-%s", check->group->name, check->gate->name, check->variant);
    return ecf_path_join(folder, check->outside->folder.text, name.text, error);
}

/* Always a new one, so that no earlier result can be in it. */
static ecf_status make_job_folder(const ecf_check *check, ecf_path *folder, ecf_error *error)
{
    ecf_path parent;
    ECF_TRY(ecf_check_folder(check, &parent, error));
    ECF_TRY(ecf_make_folders(parent.text, error));
    for (int number = 1;; number++) {
        char name[16];
        snprintf(name, sizeof name, "%d", number);
        ECF_TRY(ecf_path_join(folder, parent.text, name, error));
        if (mkdir(folder->text, 0777) == 0)
            return ECF_OK;
        if (errno != EEXIST)
            return ecf_fail_file(error, "create", folder->text, errno);
    }
}

/* ---- What comes back ------------------------------------------------------------------------- */

/* Two seconds are the coarsest time stamps of a file system. */
static ecf_status check_fresh(const ecf_path *folder, const char *path, ecf_error *error)
{
    ecf_path given;
    struct stat job, result;
    ECF_TRY(ecf_path_join(&given, folder->text, "job.json", error));
    if (stat(path, &result) != 0 || !S_ISREG(result.st_mode))
        return ECF_FAIL(error, ECF_BREAKDOWN, "the command left no final.csv in the job's folder");
    if (stat(given.text, &job) == 0 && result.st_mtime + 2 < job.st_mtime)
        return ECF_FAIL(error, ECF_BREAKDOWN, "final.csv is stale: it is older than the job");
    return ECF_OK;
}

/* Coordinates are optional, and may be shifted, as to the centres of cells. */
static ecf_status check_rows(const ecf_job *job, const ecf_field_file *file, ecf_error *error)
{
    if (file->count != job->count)
        return ECF_FAIL(error, ECF_BREAKDOWN, "final.csv has %zu rows, and the grid has %zu nodes",
                        file->count, job->count);
    for (int d = 0; d < 3 && d < job->grid.dims; d++) {
        if (!file->of[ECF_COLUMN_OF_U + d])
            return ECF_FAIL(error, ECF_BREAKDOWN, "final.csv has no column %c", "uvw"[d]);
        const double spacing = job->grid.length[d] / (double)job->grid.cells[d];
        for (size_t i = 0; file->of[d] && i < job->count; i++) {
            int64_t index[3];
            ecf_job_index(job, i, index);
            if (!(fabs((file->of[d][i] - file->of[d][0]) / spacing - (double)index[d]) < 0.25))
                return ECF_FAIL(error, ECF_BREAKDOWN,
                                "row %zu of final.csv has %c = %g, which is not its node's: the "
                                "rows are those of initial.csv, with x fastest",
                                i + 1, 'x' + d, file->of[d][i]);
        }
    }
    return ECF_OK;
}

static ecf_status check_moved(const ecf_job *job, const ecf_field_file *file, ecf_error *error)
{
    bool moved = job->may_rest;
    for (size_t i = 0; i < job->count && !moved; i++)
        moved = !(fabs(file->of[ECF_COLUMN_OF_RHO][i] / job->initial[i].state.rho - 1) < 1e-14);
    return moved ? ECF_OK
                 : ECF_FAIL(error, ECF_BREAKDOWN,
                            "the command handed back its input: rho has not changed");
}

static void release_file(void *file)
{
    ecf_field_file_free(file);
    free(file);
}

static ecf_status read_result(ecf_check *check, const ecf_job *job, const ecf_path *folder,
                              ecf_field_file **file, ecf_error *error)
{
    ecf_path path;
    ECF_TRY(ecf_path_join(&path, folder->text, "final.csv", error));
    ECF_TRY(check_fresh(folder, path.text, error));
    *file = calloc(1, sizeof **file);
    ECF_TRY(ecf_check_own(check, *file, release_file, error));
    const ecf_status status = ecf_field_file_read(path.text, (ecf_column_names){0}, *file, error);
    (*file)->path = "final.csv";
    ECF_TRY(status);
    ECF_TRY(check_rows(job, *file, error));
    ECF_TRY(ecf_field_file_check_finite(*file, error));
    return check_moved(job, *file, error);
}

/* ---- Running --------------------------------------------------------------------------------- */

static void append_output(const ecf_path *folder, ecf_error *error)
{
    ecf_path path;
    char tail[400];
    FILE *const stream = ecf_path_join(&path, folder->text, "output.txt", NULL) == ECF_OK
                             ? fopen(path.text, "rbe")
                             : NULL;
    if (!stream)
        return;
    const bool is_cut = fseek(stream, 1 - (long)sizeof tail, SEEK_END) == 0;
    size_t length = fread(tail, 1, sizeof tail - 1, stream);
    fclose(stream);
    for (size_t i = 0; i < length; i++)
        if (tail[i] != '\n' && (tail[i] < ' ' || tail[i] > '~'))
            tail[i] = ' ';
    while (length > 0 && strchr(" \n", tail[length - 1]))
        length--;
    tail[length] = '\0';
    const char *const line = is_cut ? strchr(tail, '\n') : NULL;
    if (length > 0)
        ecf_error_append(error, "\nits output ends:\n%s", line ? line + 1 : tail);
}

static void append_rerun(const ecf_check *check, const ecf_path *folder, ecf_error *error)
{
    ecf_text_builder builder;
    if (!ecf_text_begin(&builder))
        return;
    ecf_outside_print_command(check->outside, builder.stream);
    fputc(' ', builder.stream);
    ecf_shell_quote(builder.stream, folder->text);
    char *const command = ecf_text_finish(&builder);
    ecf_error_append(error, "\nthe job alone:%s", command ? command : "");
    free(command);
    append_output(folder, error);
}

static ecf_status launch(ecf_check *check, const ecf_job *job, const ecf_path *folder,
                         ecf_error *error)
{
    ecf_outside *const outside = check->outside;
    ECF_TRY(ecf_job_write(check, job, folder->text, error));
    const int number = atomic_fetch_add(&outside->jobs_started, 1) + 1;
    if (outside->shows_progress)
        fprintf(stderr, "\033[Kjob %d: %s/%s, %zu nodes, %" PRId64 " steps\r", number,
                check->group->name, check->gate->name, job->count, job->steps);
    return ecf_outside_run(outside, folder->text, error);
}

/* `final` may be NULL. */
static ecf_status run_command(ecf_check *check, const ecf_job *job, ecf_field_file **file,
                              ecf_point_state *final, ecf_error *error)
{
    ecf_path folder;
    if (atomic_load(check->outside->stop))
        return ECF_FAIL(error, ECF_BREAKDOWN, "the run was interrupted");
    ECF_TRY(make_job_folder(check, &folder, error));
    ecf_status status = launch(check, job, &folder, error);
    if (status == ECF_OK)
        status = read_result(check, job, &folder, file, error);
    if (status == ECF_OK && final) {
        status = ecf_field_file_states(*file, check->gas, check->outside->zero, final, error);
        ecf_field_file_free(*file);
    }
    if (status != ECF_OK)
        append_rerun(check, &folder, error);
    return status;
}

ecf_status ecf_job_fetch(ecf_check *check, const ecf_job *job, ecf_field_file **file,
                         ecf_error *error)
{
    return run_command(check, job, file, NULL, error);
}

ecf_status ecf_job_run(ecf_check *check, const ecf_job *job, ecf_point_state **final,
                       ecf_error *error)
{
    ecf_field_file *file;
    if (!(* final = ecf_check_allocate(check, job->count, sizeof **final)))
        return ECF_FAIL_MEMORY(error);
    return job->rival ? ecf_job_run_rival(check, job, *final, error)
                      : run_command(check, job, &file, *final, error);
}
