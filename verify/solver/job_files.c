/* The files that a job gives to the command. */
#include "text/json.h"
#include "text/number.h"
#include "verify/solver/outside.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    JOB_VERSION = 1
};

enum {
    JSON,
    NAMELIST,
    INITIAL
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

static json_t *job_json(const ecf_check *check, const ecf_job *job)
{
    const ecf_gas_spec *const spec = &check->outside->subject->gas;
    const size_t dims = (size_t)job->grid.dims;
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
    json_object_set_new(object, "origin", ecf_json_numbers(job->grid.origin, dims));
    json_object_set_new(object, "length", ecf_json_numbers(job->grid.length, dims));
    ecf_json_set_number(object, "dt", job->dt);
    ecf_json_set_integer(object, "steps", job->steps);
    json_object_set_new(object, "source", json_boolean(job->flow && job->flow->definition->source));
    json_object_set_new(object, "averages", json_boolean(check->outside->averages));
    return object;
}

/* Fortran refuses a name that it has not declared, so this group must never gain one. */
static void print_namelist(const ecf_job *job, FILE *stream)
{
    const ecf_grid *const grid = &job->grid;
    fprintf(stream, "! format_version %d\n&job\n  dims = %d\n", JOB_VERSION, grid->dims);
    for (int d = 0; d < 3; d++)
        fprintf(stream, "  cells(%d) = %" PRId64 ", origin(%d) = %s, length(%d) = %s\n", d + 1,
                grid->cells[d], d + 1, ecf_number_format(grid->origin[d]).text, d + 1,
                ecf_number_format(grid->length[d]).text);
    fprintf(stream, "  dt = %s\n  steps = %" PRId64 "\n/\n", ecf_number_format(job->dt).text,
            job->steps);
}

static void print_initial(const ecf_job *job, FILE *stream)
{
    fputs("x,y,z,rho,u,v,w,T,p,e\n", stream);
    for (size_t i = 0; i < job->count; i++) {
        const ecf_point_state *const at = &job->initial[i];
        double x[3];
        ecf_job_position(job, i, x);
        fprintf(stream, "%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g,%.17g\n", x[0], x[1],
                x[2], at->state.rho, at->u[0], at->u[1], at->u[2], at->state.T, at->state.p,
                at->state.e);
    }
}

/* Not as a draft: nothing reads a job before it is whole, and it need not outlast a crash. */
static ecf_status write_file(const ecf_check *check, const ecf_job *job, const char *path,
                             size_t kind, ecf_error *error)
{
    FILE *const stream = fopen(path, "we");
    if (!stream)
        return ecf_fail_file(error, "write", path, errno);
    json_t *const object = kind == JSON ? job_json(check, job) : NULL;
    ecf_status status = ECF_OK;
    if (kind == JSON)
        status =
            object ? ecf_json_print(stream, object, error) : (ecf_status)ECF_FAIL_MEMORY(error);
    else
        (kind == NAMELIST ? print_namelist : print_initial)(job, stream);
    json_decref(object);
    const bool failed = ferror(stream);
    return fclose(stream) != 0 || failed ? ecf_fail_file(error, "write", path, errno) : status;
}

ecf_status ecf_job_write(const ecf_check *check, const ecf_job *job, const char *folder,
                         ecf_error *error)
{
    static const char *const names[] = {
        [JSON] = "job.json", [NAMELIST] = "job.nml", [INITIAL] = "initial.csv"};
    for (size_t kind = 0; kind < ECF_COUNT(names); kind++) {
        ecf_path path;
        ECF_TRY(ecf_path_join(&path, folder, names[kind], error));
        ECF_TRY(write_file(check, job, path.text, kind, error));
    }
    return ECF_OK;
}
