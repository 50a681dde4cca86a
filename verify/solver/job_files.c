#include "verify/solver/job_files.h"

#include "text/json.h"
#include "text/number.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    JOB_VERSION = 1
};

/* A file is named from the root, for a solver that changes its folder. */
static ecf_path as_given(const char *given, const char *name)
{
    ecf_path path;
    _Static_assert(sizeof path.text >= PATH_MAX, "realpath needs this room");
    if (!given || !strpbrk(given, "./") || !realpath(given, path.text))
        snprintf(path.text, sizeof path.text, "%s", name);
    return path;
}

static ecf_grid magnified_grid(const ecf_check *check, const ecf_job *job)
{
    ecf_grid grid = job->grid;
    for (int d = 0; d < 3 && d < grid.dims; d++) {
        grid.origin[d] *= ecf_job_magnification(check, job);
        grid.length[d] *= ecf_job_magnification(check, job);
    }
    return grid;
}

/* Prints one of a job's files. False if it could not. */
typedef bool printer(const ecf_check *check, const ecf_job *job, FILE *stream);

static bool print_json(const ecf_check *check, const ecf_job *job, FILE *stream)
{
    const ecf_gas_spec *const spec = &check->outside->subject->gas;
    const ecf_grid grid = magnified_grid(check, job);
    const size_t dims = (size_t)grid.dims;
    json_t *const object = ecf_json_document("ecflux-job", JOB_VERSION);
    json_t *const parameters = json_object(), *const cells = json_array();
    for (size_t i = 0; job->flow && i < job->flow->definition->parameter_count; i++)
        ecf_json_set_number(parameters, job->flow->definition->parameters[i].name,
                            job->flow->parameters[i]);
    for (size_t d = 0; d < dims; d++)
        json_array_append_new(cells, json_integer(job->grid.cells[d]));
    ecf_json_set_text(object, "case", job->name);
    json_object_set_new(object, "parameters", parameters);
    ecf_json_set_text(object, "fluid", as_given(spec->fluid, check->gas->fluid).text);
    ecf_json_set_text(object, "eos", as_given(spec->eos, check->gas->eos).text);
    ecf_json_set_number(object, "energy_offset", spec->energy_offset);
    ecf_json_set_integer(object, "dims", job->grid.dims);
    json_object_set_new(object, "cells", cells);
    json_object_set_new(object, "origin", ecf_json_numbers(grid.origin, dims));
    json_object_set_new(object, "length", ecf_json_numbers(grid.length, dims));
    ecf_json_set_number(object, "dt", job->dt * ecf_job_magnification(check, job));
    ecf_json_set_integer(object, "steps", job->steps);
    json_object_set_new(object, "source", json_boolean(job->flow && job->flow->definition->source));
    json_object_set_new(object, "averages", json_boolean(check->outside->averages));
    if (check->outside->transport)
        json_object_set_new(object, "transport", ecf_settings_json(check->outside->transport));
    const bool printed = object && ecf_json_print(stream, object, NULL) == ECF_OK;
    json_decref(object);
    return printed;
}

/* Fortran refuses a name that it has not declared, so this group must never gain one. */
static bool print_namelist(const ecf_check *check, const ecf_job *job, FILE *stream)
{
    const ecf_grid magnified = magnified_grid(check, job), *const grid = &magnified;
    fprintf(stream, "! format_version %d\n&job\n  dims = %d\n", JOB_VERSION, grid->dims);
    for (int d = 0; d < 3; d++)
        fprintf(stream, "  cells(%d) = %" PRId64 ", origin(%d) = %s, length(%d) = %s\n", d + 1,
                grid->cells[d], d + 1, ecf_number_format(grid->origin[d]).text, d + 1,
                ecf_number_format(grid->length[d]).text);
    fprintf(stream, "  dt = %s\n  steps = %" PRId64 "\n/\n",
            ecf_number_format(job->dt * ecf_job_magnification(check, job)).text, job->steps);
    return true;
}

static bool print_initial(const ecf_check *check, const ecf_job *job, FILE *stream)
{
    const double size = ecf_job_magnification(check, job);
    fputs("x,y,z,rho,u,v,w,T,p,e\n", stream);
    for (size_t i = 0; i < job->count; i++) {
        const ecf_point_state *const at = &job->initial[i];
        const double *const x = job->x[i];
        fprintf(stream, "%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g\n",
                size * x[0], size * x[1], size * x[2], at->state.rho, at->u[0], at->u[1], at->u[2],
                at->state.T, at->state.p, at->state.e);
    }
    return true;
}

/* Not as a draft: nothing reads a job before it is whole, and it need not outlast a crash. */
static ecf_status write_file(const char *folder, const char *name, const ecf_check *check,
                             const ecf_job *job, printer *print, ecf_error *error)
{
    ecf_path path;
    ECF_TRY(ecf_path_join(&path, folder, name, error));
    FILE *const stream = fopen(path.text, "we");
    if (!stream)
        return ecf_fail_file(error, "write", path.text, errno);
    const bool failed = !print(check, job, stream) || ferror(stream);
    return fclose(stream) != 0 || failed ? ecf_fail_file(error, "write", path.text, errno) : ECF_OK;
}

ecf_status ecf_job_write(const ecf_check *check, const ecf_job *job, const char *folder,
                         ecf_error *error)
{
    ECF_TRY(write_file(folder, "job.json", check, job, print_json, error));
    ECF_TRY(write_file(folder, "job.nml", check, job, print_namelist, error));
    return write_file(folder, "initial.csv", check, job, print_initial, error);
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
static ecf_status check_rows(const ecf_check *check, const ecf_job *job, const ecf_field_file *file,
                             ecf_error *error)
{
    if (file->count != job->count)
        return ECF_FAIL(error, ECF_BREAKDOWN, "final.csv has %zu rows, and the grid has %zu nodes",
                        file->count, job->count);
    for (int d = 0; d < 3 && d < job->grid.dims; d++) {
        if (!file->of[ECF_COLUMN_OF_U + d])
            return ECF_FAIL(error, ECF_BREAKDOWN, "final.csv has no column %c", "uvw"[d]);
        const double spacing =
            ecf_job_magnification(check, job) * ecf_geometry_spacing(&job->geometry, d);
        for (size_t i = 0; file->of[d] && i < job->count; i++) {
            int64_t index[3];
            ecf_geometry_index(&job->geometry, (int64_t)i, index);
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

ecf_status ecf_job_read(ecf_check *check, const ecf_job *job, const ecf_path *folder,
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
    ECF_TRY(check_rows(check, job, *file, error));
    ECF_TRY(ecf_field_file_check_finite(*file, error));
    return check_moved(job, *file, error);
}
