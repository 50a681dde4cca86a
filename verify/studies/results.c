#include "verify/studies/results.h"

#include "base/plugin.h"
#include "flux/flux.h"
#include "run/provenance.h"
#include "settings/case_file.h"
#include "store/initial_grid.h"
#include "text/files.h"
#include "text/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RESULT_FORMAT "ecflux-study-result"

enum {
    RESULT_VERSION = 1
};

/* ---- Asking ---------------------------------------------------------------------------------- */

/* FNV-1a. It only names the file, which holds the whole identity to compare. */
static uint64_t hash_of(const char *text)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    return hash;
}

static const char *adopt(ecf_pool *pool, char *text)
{
    pool->failed |= !text;
    const char *const copy = ecf_pool_format(pool, "%s", text ? text : "");
    free(text);
    return copy;
}

static bool rests_on_files(const ecf_settings *settings)
{
    return *settings->initial || *settings->nodes[0] || *settings->nodes[1] ||
           *settings->nodes[2] || ecf_names_plugin(settings->flux) ||
           ecf_names_plugin(settings->eos) || ecf_names_plugin(settings->transport);
}

ecf_grid_axis ecf_grid_axis_of(const ecf_flow *flow)
{
    for (int d = 0; d < flow->dims; d++)
        if (flow->boundaries.face[d][0].kind != ECF_PERIODIC)
            return (ecf_grid_axis){d, true};
    return (ecf_grid_axis){0, false};
}

/* Dissipation costs one order, whether it is the solver's or the flux's own. The closure of a
 * scheme of order 2L has order L on a few nodes, which leaves L + 1 in the solution. */
static int design_order(const ecf_setup *setup)
{
    const int interior = setup->solver.order - (setup->solver.dissipation != ECF_DISSIPATION_NONE ||
                                                (setup->flux->traits & ECF_ENTROPY_STABLE));
    const int closure = setup->solver.order / 2 + 1;
    return ecf_grid_axis_of(setup->flow).bounded && closure < interior ? closure : interior;
}

static ecf_result *find_or_add(ecf_results *results, const ecf_settings *asked,
                               const ecf_setup *setup, ecf_request request)
{
    ecf_pool *const pool = &results->pool;
    const char *const identity = ecf_pool_printable(
        pool,
        ecf_pool_format(pool, "%s, round %d\n%s", request.measurement->name, request.round,
                        adopt(pool, ecf_case_file_text(&setup->settings))),
        "\n");
    for (ecf_result *known = results->first; identity && known; known = known->next)
        if (strcmp(known->identity, identity) == 0)
            return known;
    ecf_result *const result =
        identity && !results->complete ? ecf_pool_take(pool, 1, sizeof *result) : NULL;
    if (!result)
        return NULL;
    *result = (ecf_result){
        .request = request,
        .settings = *asked->initial ? *asked : setup->settings,
        .command = adopt(pool, ecf_settings_command(asked)),
        .identity = identity,
        .design_order = design_order(setup),
        .axis = ecf_grid_axis_of(setup->flow),
        .work = request.measurement->work(setup),
        .reusable = !rests_on_files(&setup->settings),
        .pool = pool,
    };
    if (results->folder)
        result->path = ecf_pool_format(pool, "%s/%s-%016" PRIx64 ".json", results->folder,
                                       setup->settings.case_name, hash_of(identity));
    *(results->last ? &results->last->next : &results->first) = result;
    results->last = result;
    results->count++;
    return result;
}

/* The other settings are checked against the grid and the faces that an initial file brings. */
static ecf_status take_grid_of_file(ecf_settings *settings, ecf_error *error)
{
    ecf_initial initial;
    ECF_TRY(ecf_initial_open(&initial, settings->initial, error));
    ecf_string cells = {""};
    for (int d = 0; d < initial.grid.dims; d++)
        ecf_append(&cells, "%s%" PRId64, d ? "x" : "", initial.grid.cells[d]);
    ecf_status status = ecf_settings_set(settings, "cells", cells.text, error);
    if (status == ECF_OK)
        status = ecf_initial_take_faces(&initial, settings, error);
    ecf_initial_close(&initial);
    return status;
}

const ecf_result *ecf_results_get(ecf_results *results, const ecf_settings *settings,
                                  ecf_request request)
{
    static const ecf_result empty = {.command = ""};
    if (results->status != ECF_OK)
        return &empty;
    if (!request.measurement)
        request.measurement = &ecf_measure_run;
    ecf_setup *setup = NULL;
    ecf_settings single = *settings;
    if (request.round == 0 && !ecf_settings_has(&single, "threads"))
        results->status = ecf_settings_set(&single, "threads", "1", &results->error);
    if (results->status == ECF_OK && *single.initial)
        results->status = take_grid_of_file(&single, &results->error);
    if (results->status == ECF_OK)
        results->status = ecf_setup_create(&single, &setup, &results->error);
    if (results->status != ECF_OK)
        return &empty;
    const ecf_result *const result = find_or_add(results, settings, setup, request);
    ecf_setup_free(setup);
    if (!result && !results->pool.failed)
        results->status =
            ECF_FAIL(&results->error, ECF_INVALID, "a run of %s was needed that was not planned",
                     settings->case_name);
    return result ? result : &empty;
}

void ecf_results_note_status(ecf_results *results, ecf_status status, const ecf_error *error)
{
    if (status != ECF_OK && results->status == ECF_OK)
        results->status = ECF_FAIL(&results->error, status, "%s", error->message);
}

ecf_status ecf_results_status(const ecf_results *results, ecf_error *error)
{
    if (results->pool.failed)
        return ECF_FAIL_MEMORY(error);
    if (results->status != ECF_OK)
        return ECF_FAIL(error, results->status, "%s", results->error.message);
    return ECF_OK;
}

void ecf_results_free(ecf_results *results)
{
    for (ecf_result *result = results->first; result; result = result->next)
        json_decref(result->file);
    ecf_pool_free(&results->pool);
}

/* ---- Files ----------------------------------------------------------------------------------- */

ecf_status ecf_result_measure(ecf_result *result, const ecf_monitor *monitor, ecf_error *error)
{
    json_t *const file = ecf_json_document(RESULT_FORMAT, RESULT_VERSION);
    ecf_json_set_text(file, "command", result->command);
    ecf_json_set_text(file, "identity", result->identity);
    ecf_json_set_text(file, "solver_digest", ecf_solver_digest);
    json_object_set_new(file, "provenance", ecf_provenance());
    json_object_set_new(file, "values", json_object());
    json_t *const values = json_object_get(file, "values");
    ecf_status status = ECF_NO_MEMORY;
    if (values)
        status = result->request.measurement->take(&result->settings, monitor, values, error);
    else
        ecf_error_set(error, "out of memory");
    if (status == ECF_OK && !atomic_load(monitor->stop)) {
        if (result->path)
            status = ecf_json_save(result->path, file, error);
        else
            result->file = json_incref(file);
        result->measured = status == ECF_OK;
    }
    json_decref(file);
    return status;
}

/* The instruction set decides the last bits, and the processor the cost. */
static bool is_current(const json_t *file, const json_t *here)
{
    static const char *const keys[] = {"compiler", "isa", "processor"};
    const json_t *const there = json_object_get(file, "provenance");
    for (size_t i = 0; i < ECF_COUNT(keys); i++)
        if (!json_equal(json_object_get(there, keys[i]), json_object_get(here, keys[i])))
            return false;
    return strcmp(ecf_json_get_text(file, "solver_digest"), ecf_solver_digest) == 0;
}

static bool is_newer_format(const char *path)
{
    json_t *const file = json_load_file(path, 0, NULL);
    const bool newer = ecf_json_get_number(file, "format_version") > RESULT_VERSION;
    json_decref(file);
    return newer;
}

/* Leaves result->file NULL if the result has to be measured: a damaged file is simply made again.
 */
static ecf_status reuse(ecf_results *results, ecf_result *result, const json_t *here,
                        ecf_error *error)
{
    json_t *file;
    const ecf_status status =
        ecf_json_load(result->path, RESULT_FORMAT, RESULT_VERSION, &file, error);
    if (status != ECF_OK)
        return is_newer_format(result->path) ? status : ECF_OK;
    const bool current = is_current(file, here);
    if (result->reusable && (current || results->allow_stale) &&
        strcmp(ecf_json_get_text(file, "identity"), result->identity) == 0 &&
        json_is_boolean(json_object_get(json_object_get(file, "values"), "finished"))) {
        result->file = file;
        results->stale += !current;
        results->reused++;
    } else {
        json_decref(file);
    }
    return ECF_OK;
}

ecf_status ecf_results_reuse(ecf_results *results, ecf_error *error)
{
    ECF_TRY(ecf_results_status(results, error));
    if (!results->folder)
        return ECF_OK;
    ECF_TRY(ecf_make_folders(results->folder, error));
    json_t *const here = ecf_provenance();
    ecf_status status = ECF_OK;
    for (ecf_result *result = results->first; result && status == ECF_OK; result = result->next)
        status = reuse(results, result, here, error);
    json_decref(here);
    return status;
}

ecf_status ecf_results_read(ecf_results *results, ecf_error *error)
{
    for (ecf_result *result = results->first; result; result = result->next)
        if (!result->file)
            ECF_TRY(
                ecf_json_load(result->path, RESULT_FORMAT, RESULT_VERSION, &result->file, error));
    results->complete = true;
    return ECF_OK;
}

/* ---- Reading --------------------------------------------------------------------------------- */

const json_t *ecf_result_values(const ecf_result *result)
{
    return json_object_get(result->file, "values");
}

bool ecf_result_finished(const ecf_result *result)
{
    return json_is_true(json_object_get(ecf_result_values(result), "finished"));
}

const char *ecf_result_cause(const ecf_result *result)
{
    return ecf_json_get_text(ecf_result_values(result), "cause");
}

double ecf_result_number(const ecf_result *result, const char *key)
{
    return ecf_json_get_number(ecf_result_values(result), key);
}

double ecf_result_final(const ecf_result *result, const char *key)
{
    return ecf_result_finished(result) ? ecf_result_number(result, key) : NAN;
}

ecf_values ecf_result_array(const ecf_result *result, const char *group, const char *key)
{
    const json_t *const array =
        json_object_get(json_object_get(ecf_result_values(result), group), key);
    const size_t count = json_array_size(array);
    double *const at = count ? ecf_pool_take(result->pool, count, sizeof *at) : NULL;
    for (size_t i = 0; at && i < count; i++) {
        const json_t *const value = json_array_get(array, i);
        at[i] = json_is_number(value) ? json_number_value(value) : NAN;
    }
    return (ecf_values){at ? count : 0, at};
}
