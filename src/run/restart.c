#include "run/restart.h"

#include "base/build_info.h"
#include "settings/case_file.h"
#include "text/files.h"
#include "transport/transport.h"

#include <math.h>
#include <stdlib.h>

/* Far above the rounding by which processors differ, and far below any edit to a fluid file. */
#define FINGERPRINT_TOLERANCE 1e-11

/* `fluid` is a name or a path that may have moved, so the fingerprint judges it. */
static const char *const free_keys[] = {
    "end-time",  "steps",          "dt",
    "cfl",       "threads",        "ranks",
    "restart",   "initial",        "out",
    "overwrite", "sample-every",   "checkpoint-every",
    "fluid",     "snapshot-every", "snapshot-interval",
};

/* Two dense, supercritical states, at which every gas is stable. What fails stays zero. */
static ecf_fingerprint fingerprint_of(const ecf_gas *gas, const ecf_flux *flux,
                                      const ecf_transport *transport)
{
    const double rho = gas->critical_density, T = gas->critical_temperature;
    const ecf_node left = {0.5 * rho, {30, 0, 0}, 1.5 * T}, right = {0.9 * rho, {20, 0, 0}, 9 * T};
    const ecf_point a = ecf_gas_point(gas, left.rho, left.T);
    const ecf_point b = ecf_gas_point(gas, right.rho, right.T);
    ecf_pair_flux pair;
    if (ecf_flux_evaluate(flux, gas, &left, &right, &pair, NULL) != ECF_OK)
        pair = (ecf_pair_flux){0};
    ecf_fingerprint found = {.gas = {a.p, a.e, a.s, a.cv, b.p, b.e, b.s, b.cv},
                             .flux = {pair.mass, pair.momentum[0], pair.energy}};
    if (transport)
        ecf_transport_evaluate(transport, 2, (const double[]){a.rho, b.rho},
                               (const double[]){a.T, b.T}, found.transport, found.transport + 2);
    return found;
}

void ecf_restart_identify(const ecf_setup *setup, const ecf_solver *solver,
                          ecf_checkpoint_header *header)
{
    snprintf(header->build, sizeof header->build, "ecflux %s (%.12s) on %s", ecf_version(),
             ecf_build.commit, ecf_solver_isa(solver));
    header->fingerprint = fingerprint_of(setup->gas, setup->flux, setup->transport);
}

static bool alike(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; ++i)
        if (isnan(a[i]) != isnan(b[i]) || fabs(a[i] - b[i]) > FINGERPRINT_TOLERANCE * fabs(a[i]))
            return false;
    return true;
}

static ecf_status take_fingerprint(const ecf_settings *settings, ecf_fingerprint *fingerprint,
                                   ecf_error *error)
{
    ecf_gas *gas = NULL;
    ecf_flux *flux = NULL;
    ecf_status status = ecf_settings_create_gas(settings, &gas, error);
    if (status == ECF_OK)
        status = ecf_settings_create_flux(settings, &flux, error);
    if (status == ECF_OK)
        *fingerprint = fingerprint_of(gas, flux, NULL);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
    return status;
}

static const char *fluid_of(const ecf_settings *settings)
{
    return *settings->fluid ? settings->fluid_data.name : "its own";
}

static ecf_status check_fingerprint(const ecf_checkpoint *checkpoint, const ecf_settings *saved,
                                    const ecf_settings *merged, ecf_error *error)
{
    const ecf_fingerprint *const then = &checkpoint->header.fingerprint;
    ecf_fingerprint now;
    ECF_TRY(take_fingerprint(merged, &now, error));
    if (!alike(then->gas, now.gas, ECF_COUNT(now.gas)))
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' does not match: its gas (fluid = %s, eos = %s) has other properties "
                        "than this one (fluid = %s, eos = %s)",
                        checkpoint->file.path, fluid_of(saved), saved->eos, fluid_of(merged),
                        merged->eos);
    if (!alike(then->flux, now.flux, ECF_COUNT(now.flux)))
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' does not match: its flux (%s) gives other values than this one (%s)",
                        checkpoint->file.path, saved->flux, merged->flux);
    return ECF_OK;
}

/* After the rest, because the law may be scaled to the case. */
static ecf_status check_transport(const ecf_checkpoint *checkpoint, const ecf_settings *saved,
                                  const ecf_setup *setup, ecf_error *error)
{
    const ecf_fingerprint now = fingerprint_of(setup->gas, setup->flux, setup->transport);
    if (alike(checkpoint->header.fingerprint.transport, now.transport, ECF_COUNT(now.transport)))
        return ECF_OK;
    return ECF_FAIL(
        error, ECF_INVALID,
        "'%s' does not match: its transport law (%s) gives other values than this one (%s)",
        checkpoint->file.path, saved->transport,
        setup->transport ? setup->settings.transport : ECF_NO_TRANSPORT);
}

/* The checkpoint has its own copy, so the file need not be there. One that is given must agree. */
static ecf_status check_nodes(const ecf_checkpoint *checkpoint, const ecf_settings *saved,
                              const ecf_settings *given, int d, ecf_error *error)
{
    const char *const path = given->nodes[d];
    if (!*path || (strcmp(path, saved->nodes[d]) == 0 && !ecf_path_exists(path)))
        return ECF_OK;
    const ecf_coordinates *const then = &checkpoint->header.nodes[d];
    ecf_coordinates now;
    const ecf_status status = ecf_nodes_read(path, d, 0, 2, &now, error);
    bool same = status == ECF_OK && now.count == then->count;
    for (int64_t i = 0; same && i < now.count; ++i)
        same = now.x[i] == then->x[i];
    free(now.x);
    if (status != ECF_OK || same)
        return status;
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' does not match: its nodes of %c are not those in '%s'. It holds its own, "
                    "so leave nodes-%c out",
                    checkpoint->file.path, 'x' + d, path, 'x' + d);
}

/* A run need not say that it has no dissipation, transport, faces or stretching. */
static bool goes_unsaid(const ecf_setting *setting)
{
    return strcmp(setting->text, "none") == 0 || strcmp(setting->text, "periodic") == 0 ||
           (strncmp(setting->key, "stretch-", 8) == 0 && strcmp(setting->text, "0") == 0);
}

static bool is_free(const char *key)
{
    for (size_t i = 0; i < ECF_COUNT(free_keys); ++i)
        if (strcmp(key, free_keys[i]) == 0)
            return true;
    return false;
}

static bool find_setting(const ecf_settings *settings, const char *key, ecf_setting *setting)
{
    for (size_t i = 0; ecf_settings_at(settings, i, setting); ++i)
        if (strcmp(setting->key, key) == 0)
            return true;
    return false;
}

static ecf_status check_keys(const char *path, const ecf_settings *saved, const ecf_settings *now,
                             ecf_error *error)
{
    ecf_setting wanted, found;
    for (size_t i = 0; ecf_settings_at(now, i, &wanted); ++i) {
        if (is_free(wanted.key))
            continue;
        if (goes_unsaid(&wanted) && !ecf_settings_has(saved, wanted.key))
            continue;
        if (!find_setting(saved, wanted.key, &found))
            return ECF_FAIL(error, ECF_INVALID, "'%s' does not match: its run has no setting '%s'",
                            path, wanted.key);
        /* A saved plug-in has an absolute path. It may have moved, so the fingerprint judges it. */
        if (strcmp(found.text, wanted.text) != 0 && found.text[0] != '/')
            return ECF_FAIL(error, ECF_INVALID,
                            "'%s' does not match: its run has %s = %s, not %s. A restart takes "
                            "the checkpoint's settings, so leave that one out",
                            path, wanted.key, found.text, wanted.text);
    }
    return ECF_OK;
}

static ecf_status check_end(const ecf_checkpoint *checkpoint, const ecf_advance_spec *advance,
                            ecf_error *error)
{
    const ecf_progress *const progress = &checkpoint->header.progress;
    const bool past = (advance->steps > 0 && progress->steps > advance->steps) ||
                      (advance->end_time > 0 && progress->time > advance->end_time);
    if (!past)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' is at step %lld and time %g s, past the end that is asked for. --steps "
                    "and --end-time count from the start of the run, not from the restart",
                    checkpoint->file.path, (long long)progress->steps, progress->time);
}

static ecf_status merge_and_check(const ecf_checkpoint *checkpoint, const ecf_settings *saved,
                                  const ecf_settings *given, ecf_setup **setup, ecf_error *error)
{
    const char *const path = checkpoint->file.path;

    /* Before the merge, in which another case or flux would fail more obscurely. A single cell
     * count has its meaning only after it. */
    ecf_settings merged = *given;
    ecf_settings_unset(&merged, "cells");
    ECF_TRY(check_keys(path, saved, &merged, error));

    merged = *saved;
    ECF_TRY(ecf_settings_merge(&merged, given, error));
    ecf_shape *const cells = &merged.cells;
    for (; given->cells.dims == 1 && cells->dims < saved->cells.dims; ++cells->dims)
        cells->count[cells->dims] = cells->count[0];
    ECF_TRY(check_keys(path, saved, &merged, error));

    ECF_TRY(check_fingerprint(checkpoint, saved, &merged, error));
    for (int d = 0; d < 3; ++d)
        ECF_TRY(check_nodes(checkpoint, saved, given, d, error));

    ecf_settings_unset(&merged, "initial"); /* the checkpoint knows where its run began */
    if (*saved->initial)
        ECF_TRY(ecf_settings_set(&merged, "initial", saved->initial, error));
    ECF_TRY(ecf_setup_create_on(&merged, checkpoint->header.nodes, setup, error));
    ECF_TRY(check_transport(checkpoint, saved, *setup, error));
    return check_end(checkpoint, &(*setup)->advance, error);
}

ecf_status ecf_restart_setup(const ecf_checkpoint *checkpoint, const ecf_settings *given,
                             ecf_setup **setup, bool *step_changed, ecf_error *error)
{
    ecf_settings saved;
    ECF_TRY(ecf_case_file_parse(checkpoint->header.settings, checkpoint->file.path, &saved, error));
    ECF_TRY(merge_and_check(checkpoint, &saved, given, setup, error));

    const ecf_settings *const now = &(*setup)->settings;
    (*setup)->solver.grid = checkpoint->header.grid;
    *step_changed = now->dt != saved.dt || now->cfl != saved.cfl;
    return ECF_OK;
}
