#include "run/restart.h"

#include "base/build_info.h"
#include "settings/case_file.h"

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
static ecf_fingerprint fingerprint_of(const ecf_gas *gas, const ecf_flux *flux)
{
    const double rho = gas->critical_density, T = gas->critical_temperature;
    const ecf_node left = {0.5 * rho, {30, 0, 0}, 1.5 * T}, right = {0.9 * rho, {20, 0, 0}, 9 * T};
    const ecf_point a = ecf_gas_point(gas, left.rho, left.T);
    const ecf_point b = ecf_gas_point(gas, right.rho, right.T);
    ecf_pair_flux pair;
    if (ecf_flux_evaluate(flux, gas, &left, &right, &pair, NULL) != ECF_OK)
        pair = (ecf_pair_flux){0};
    return (ecf_fingerprint){.gas = {a.p, a.e, a.s, a.cv, b.p, b.e, b.s, b.cv},
                             .flux = {pair.mass, pair.momentum[0], pair.energy}};
}

void ecf_restart_identify(const ecf_setup *setup, const ecf_solver *solver,
                          ecf_checkpoint_header *header)
{
    snprintf(header->build, sizeof header->build, "ecflux %s (%.12s) on %s", ecf_version(),
             ecf_build.commit, ecf_solver_isa(solver));
    header->fingerprint = fingerprint_of(setup->gas, setup->flux);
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
        *fingerprint = fingerprint_of(gas, flux);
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
        if (strcmp(wanted.key, "dissipation") == 0 && now->dissipation == saved->dissipation)
            continue; /* a run that has none need not say so */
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
    ECF_TRY(ecf_setup_create(&merged, setup, error));
    return check_end(checkpoint, &(*setup)->advance, error);
}

ecf_status ecf_restart_setup(const ecf_checkpoint *checkpoint, const ecf_settings *given,
                             ecf_setup **setup, bool *step_changed, ecf_error *error)
{
    ecf_settings saved;
    ECF_TRY(ecf_case_file_parse(checkpoint->header.settings, checkpoint->file.path, &saved, error));
    ECF_TRY(merge_and_check(checkpoint, &saved, given, setup, error));

    ecf_settings *const now = &(*setup)->settings;
    if (strcmp(now->initial, saved.initial) != 0) { /* the checkpoint knows where its run began */
        ecf_settings_unset(now, "initial");
        if (*saved.initial)
            ECF_TRY(ecf_settings_set(now, "initial", saved.initial, error));
    }
    (*setup)->solver.grid = checkpoint->header.grid;
    *step_changed = now->dt != saved.dt || now->cfl != saved.cfl;
    return ECF_OK;
}
