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

/* ---- The mesh -------------------------------------------------------------------------------- */

enum {
    STATE_VALUES = 7
};

static const char *const task_names[] = {
    [ECF_TASK_ADVANCE] = "advance", [ECF_TASK_POINTS] = "points"};

static const char *placement_name(const ecf_check *check)
{
    return check->outside->at_centres ? "centres" : "nodes";
}

static void list_state(const ecf_point_state *at, double values[STATE_VALUES])
{
    const double listed[] = {at->state.rho, at->u[0],    at->u[1],   at->u[2],
                             at->state.T,   at->state.p, at->state.e};
    memcpy(values, listed, sizeof listed);
}

static json_t *face_json(const ecf_job_face *face)
{
    static const char *const names[STATE_VALUES] = {"rho", "u", "v", "w", "T", "p", "e"};
    json_t *const object = json_object();
    ecf_json_set_text(object, "kind", ecf_face_kind_name(face->kind));
    if (face->kind == ECF_WALL) {
        json_object_set_new(object, "velocity", ecf_json_numbers(face->velocity, 3));
        ecf_json_set_number(object, "temperature", face->temperature > 0 ? face->temperature : NAN);
    }
    if (face->kind == ECF_OPEN) {
        json_t *const outside = json_object();
        double values[STATE_VALUES];
        list_state(&face->outside, values);
        for (int k = 0; k < STATE_VALUES; k++)
            ecf_json_set_number(outside, names[k], values[k]);
        json_object_set_new(object, "outside", outside);
    }
    return object;
}

static json_t *coordinates_json(const double *x, int64_t count, double size)
{
    json_t *const list = json_array();
    for (int64_t i = 0; i < count; i++)
        json_array_append_new(list, ecf_json_number(size * x[i]));
    return list;
}

static void set_mesh(const ecf_check *check, const ecf_job *job, ecf_task task, json_t *object)
{
    const double size = ecf_job_magnification(check, job);
    json_t *const nodes = json_array(), *const edges = json_array(), *const faces = json_array();
    for (int d = 0; d < 3 && d < job->grid.dims; d++) {
        const int64_t cells = job->grid.cells[d];
        json_array_append_new(nodes, coordinates_json(job->axes[d].nodes, cells, size));
        json_array_append_new(edges, coordinates_json(job->axes[d].edges, cells + 1, size));
        json_array_append_new(faces, ecf_job_is_bounded(job, d)
                                         ? json_pack("[oo]", face_json(&job->faces[d][0]),
                                                     face_json(&job->faces[d][1]))
                                         : json_null());
    }
    ecf_json_set_text(object, "task", task_names[task]);
    ecf_json_set_text(object, "placement", placement_name(check));
    json_object_set_new(object, "boundaries", faces);
    json_object_set_new(object, "nodes", nodes);
    json_object_set_new(object, "edges", edges);
}

/* The values of a namelist's array, a few to a line. */
static void print_values(FILE *stream, const double *values, int64_t count, double factor)
{
    for (int64_t i = 0; i < count; i++)
        fprintf(stream, "%s%s", i % 4 == 0 && i > 0 ? "\n    " : " ",
                ecf_number_format(factor * values[i]).text);
    fputc('\n', stream);
}

static void print_face(FILE *stream, const ecf_job_face *face, int side, int d)
{
    double outside[STATE_VALUES];
    list_state(&face->outside, outside);
    const ecf_string at = ecf_format("%d,%d", side + 1, d + 1);
    fprintf(stream, "  kind(%s) = '%s'\n  temperature(%s) = %s\n  velocity(1:3,%s) =", at.text,
            ecf_face_kind_name(face->kind), at.text, ecf_number_format(face->temperature).text,
            at.text);
    print_values(stream, face->velocity, 3, 1);
    fprintf(stream, "  outside(1:%d,%s) =", STATE_VALUES, at.text);
    print_values(stream, outside, STATE_VALUES, 1);
}

/* As with job.nml, this group must never gain a name. */
static bool print_mesh(const ecf_check *check, const ecf_job *job, ecf_task task, FILE *stream)
{
    fprintf(stream, "! format_version %d\n&mesh\n  task = '%s'\n  placement = '%s'\n", JOB_VERSION,
            task_names[task], placement_name(check));
    for (int d = 0; d < 3; d++) {
        const int64_t cells = job->grid.cells[d];
        const double size = d < job->grid.dims ? ecf_job_magnification(check, job) : 1;
        for (int side = 0; side < 2; side++)
            print_face(stream, &job->faces[d][side], side, d);
        fprintf(stream, "  nodes(1:%" PRId64 ",%d) =", cells, d + 1);
        print_values(stream, job->axes[d].nodes, cells, size);
        fprintf(stream, "  edges(1:%" PRId64 ",%d) =", cells + 1, d + 1);
        print_values(stream, job->axes[d].edges, cells + 1, size);
    }
    fputs("/\n", stream);
    return true;
}

/* ---- The job --------------------------------------------------------------------------------- */

/* Prints one of a job's files. False if it could not. */
typedef bool printer(const ecf_check *check, const ecf_job *job, ecf_task task, FILE *stream);

static bool print_json(const ecf_check *check, const ecf_job *job, ecf_task task, FILE *stream)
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
    if (check->outside->takes_mesh)
        set_mesh(check, job, task, object);
    const bool printed = object && ecf_json_print(stream, object, NULL) == ECF_OK;
    json_decref(object);
    return printed;
}

/* Fortran refuses a name that it has not declared, so this group must never gain one. */
static bool print_namelist(const ecf_check *check, const ecf_job *job, ecf_task task, FILE *stream)
{
    (void)task;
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

static bool print_initial(const ecf_check *check, const ecf_job *job, ecf_task task, FILE *stream)
{
    (void)task;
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
                             const ecf_job *job, ecf_task task, printer *print, ecf_error *error)
{
    ecf_path path;
    ECF_TRY(ecf_path_join(&path, folder, name, error));
    FILE *const stream = fopen(path.text, "we");
    if (!stream)
        return ecf_fail_file(error, "write", path.text, errno);
    const bool failed = !print(check, job, task, stream) || ferror(stream);
    return fclose(stream) != 0 || failed ? ecf_fail_file(error, "write", path.text, errno) : ECF_OK;
}

ecf_status ecf_job_write(const ecf_check *check, const ecf_job *job, ecf_task task,
                         const char *folder, ecf_error *error)
{
    ECF_TRY(write_file(folder, "job.json", check, job, task, print_json, error));
    ECF_TRY(write_file(folder, "job.nml", check, job, task, print_namelist, error));
    if (check->outside->takes_mesh)
        ECF_TRY(write_file(folder, "mesh.nml", check, job, task, print_mesh, error));
    return task == ECF_TASK_ADVANCE
               ? write_file(folder, "initial.csv", check, job, task, print_initial, error)
               : ECF_OK;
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
        const double size = ecf_job_magnification(check, job);
        for (size_t i = 0; file->of[d] && i < job->count; i++) {
            const double off =
                (file->of[d][i] - file->of[d][0]) / size - (job->x[i][d] - job->x[0][d]);
            if (!(fabs(off) * job->axes[d].per_spacing < 0.25))
                return ECF_FAIL(error, ECF_BREAKDOWN,
                                "row %zu of final.csv has %c = %g, which is not its node's: the "
                                "rows are those of initial.csv, %s",
                                i + 1, 'x' + d, file->of[d][i],
                                job->points_call ? "in their order" : "with x fastest");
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
