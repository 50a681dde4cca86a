#include "verify/solver/job_run.h"

#include "text/text.h"
#include "verify/solver/job_files.h"
#include "verify/solver/job_points.h"
#include "verify/solver/process.h"
#include "verify/solver/rivals.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

ecf_status ecf_check_folder(const ecf_check *check, ecf_path *folder, ecf_error *error)
{
    ecf_string name = ecf_format("%s-%s-%s", check->group->name, check->gate->name, check->variant);
    for (char *slash; (slash = strchr(name.text, '/'));)
        *slash = '-';
    return ecf_path_join(folder, check->outside->folder.text, name.text, error);
}

/* Always a new one, so that no earlier result can be in it. */
static ecf_status make_job_folder(const ecf_check *check, ecf_path *folder, ecf_error *error)
{
    ecf_path parent;
    ECF_TRY(ecf_check_folder(check, &parent, error));
    ECF_TRY(ecf_make_folders(parent.text, error));
    for (int number = 1;; number++) {
        ECF_TRY(ecf_path_join(folder, parent.text, ecf_format("%d", number).text, error));
        if (mkdir(folder->text, 0777) == 0)
            return ECF_OK;
        if (errno != EEXIST)
            return ecf_fail_file(error, "create", folder->text, errno);
    }
}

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

/* A job that cannot be written says nothing of the solver, so it ends the whole run. */
static ecf_status keep_write_failure(ecf_outside *outside, ecf_status status,
                                     const ecf_error *error)
{
    if (status == ECF_IO && !atomic_exchange(&outside->cannot_write, true))
        outside->write_failure = *error;
    return status;
}

static ecf_status open_folder(ecf_check *check, ecf_path *folder, ecf_error *error)
{
    if (ecf_outside_is_stopped(check->outside))
        return ECF_FAIL(error, ECF_BREAKDOWN, "the run was interrupted");
    return keep_write_failure(check->outside, make_job_folder(check, folder, error), error);
}

static ecf_status call(ecf_check *check, const ecf_job *job, ecf_task task, const ecf_path *folder,
                       ecf_error *error)
{
    ecf_outside *const outside = check->outside;
    ECF_TRY(
        keep_write_failure(outside, ecf_job_write(check, job, task, folder->text, error), error));
    return keep_write_failure(outside, ecf_outside_run(outside, folder->text, error), error);
}

static ecf_status ask_for_points(ecf_check *check, ecf_job job, const ecf_path *folder,
                                 ecf_error *error)
{
    job.dt = 0;
    job.steps = 0;
    const ecf_status status = call(check, &job, ECF_TASK_POINTS, folder, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "asked for its points, ");
    return status;
}

/* The call that placed a job. The job's first run takes its folder, and any other asks again: a
 * solver may keep its mesh there. */
struct ecf_points_call {
    ecf_path folder;
    double magnification;
    bool is_taken;
};

static ecf_status place_own_points(ecf_check *check, ecf_job *job, ecf_error *error)
{
    struct ecf_points_call *const first = ecf_check_allocate(check, 1, sizeof *first);
    if (!first)
        return ECF_FAIL_MEMORY(error);
    job->points_call = first;
    first->magnification = ecf_job_magnification(check, job);
    ECF_TRY(open_folder(check, &first->folder, error));
    ecf_status status = ask_for_points(check, *job, &first->folder, error);
    if (status == ECF_OK)
        status = ecf_job_take_points(check, job, &first->folder, error);
    if (status != ECF_OK)
        append_rerun(check, &first->folder, error);
    return status;
}

/* Gives a folder in which the job can be advanced. */
static ecf_status prepare_folder(ecf_check *check, const ecf_job *job, ecf_path *folder,
                                 ecf_error *error)
{
    struct ecf_points_call *const first = job->points_call;
    if (first && !first->is_taken && first->magnification == ecf_job_magnification(check, job)) {
        first->is_taken = true;
        *folder = first->folder;
        return ECF_OK;
    }
    ECF_TRY(open_folder(check, folder, error));
    if (!first)
        return ECF_OK;
    ecf_status status = ask_for_points(check, *job, folder, error);
    if (status == ECF_OK)
        status = ecf_job_confirm_points(check, job, folder, error);
    if (status != ECF_OK)
        append_rerun(check, folder, error);
    return status;
}

/* `final` may be NULL. */
static ecf_status run_command(ecf_check *check, const ecf_job *job, ecf_field_file **file,
                              ecf_point_state *final, ecf_error *error)
{
    ecf_path folder;
    ecf_outside *const outside = check->outside;
    ECF_TRY(prepare_folder(check, job, &folder, error));
    const int number = atomic_fetch_add(&outside->jobs_started, 1) + 1;
    if (outside->shows_progress)
        fprintf(stderr, "\033[Kjob %d: %s/%s, %zu nodes, %" PRId64 " steps\r", number,
                check->group->name, check->gate->name, job->count, job->steps);
    ecf_status status = call(check, job, ECF_TASK_ADVANCE, &folder, error);
    if (status == ECF_OK)
        status = ecf_job_read(check, job, &folder, file, error);
    if (status == ECF_OK && final) {
        status = ecf_field_file_states(*file, check->gas, outside->zero, final, error);
        ecf_field_file_free(*file);
    }
    if (status != ECF_OK)
        append_rerun(check, &folder, error);
    return status;
}

ecf_status ecf_job_place(ecf_check *check, ecf_job *job, ecf_error *error)
{
    ECF_TRY(ecf_job_lay_out(check, job, error));
    if (ecf_outside_has_own_points(check->outside))
        ECF_TRY(place_own_points(check, job, error));
    return ecf_job_allocate_states(check, job, &job->initial, error);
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
    ECF_TRY(ecf_job_allocate_states(check, job, final, error));
    return job->rival ? ecf_job_run_rival(check, job, *final, error)
                      : run_command(check, job, &file, *final, error);
}
