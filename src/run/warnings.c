#include "run/warnings.h"

#include "flux/flux.h"
#include "settings/case_file.h"

#include <stdlib.h>

/* A snapshot holds doubles, which the same gas gives again to the accuracy of its inversion. A
 * user's fields may have been rounded or packed, which a liquid's pressure magnifies. */
#define SNAPSHOT_MISMATCH 1e-7
#define USER_FILE_MISMATCH 1e-2

void ecf_run_warn_of_flux(const ecf_run_state *run)
{
    const ecf_flux *const flux = run->setup->flux;
    const ecf_gas *const gas = run->setup->gas;
    if (flux->traits & ECF_ENTROPY_STABLE)
        ecf_run_notice(
            run,
            "%s claims entropy stability, so it runs as a first-order scheme between "
            "neighbours. That is the stencil of order 2, and no other order or dissipation applies",
            flux->name);
    else if (flux->unsymmetric)
        ecf_run_notice(run,
                       "warning: %s is not symmetric, so this run will not have order %d, and may "
                       "be unstable. A dissipative flux should claim ECF_PLUGIN_ENTROPY_STABLE, "
                       "and then runs as a first-order scheme",
                       flux->name, run->setup->solver.order);
    else if (strcmp(flux->name, "ec-dg") == 0 && !gas->cubic)
        ecf_run_notice(run, "this gas has no closed forms, so ec-dg evaluates it at up to 16 more "
                            "states a pair. --flux ec-nodal conserves entropy too, and needs none");
}

/* ---- An initial file ------------------------------------------------------------------------ */

static const char *fluid_of(const ecf_settings *settings)
{
    return settings->has_fluid_data ? settings->fluid_data.name
           : *settings->fluid       ? settings->fluid
                                    : "its own";
}

static void append_gas(ecf_string *text, const ecf_settings *settings)
{
    ecf_append(text, " (fluid = %s, eos = %s)", fluid_of(settings), settings->eos);
}

/* The fields decide, and not the names: a fluid file or a plug-in may have changed under its name.
 */
static void warn_of_gas(const ecf_run_state *run, ecf_initial *initial)
{
    const double limit = initial->is_snapshot ? SNAPSHOT_MISMATCH : USER_FILE_MISMATCH;
    const bool p_differs = initial->p_mismatch > limit;
    if (!p_differs && !(initial->s_mismatch > limit))
        return;
    ecf_string text = ecf_format("'%s' %s made with another gas", initial->file.path,
                                 initial->is_snapshot ? "was" : "may have been");
    char *const saved = initial->is_snapshot ? ecf_h5_get_text(&initial->file, "settings") : NULL;
    ecf_settings then;
    if (saved && ecf_case_file_parse(saved, initial->file.path, &then, NULL) == ECF_OK)
        append_gas(&text, &then);
    free(saved);
    ecf_append(&text, " than this run's");
    append_gas(&text, &run->setup->settings);
    ecf_run_notice(run, "%s. The run keeps rho and T, so %s changes by up to %.2g%%%s", text.text,
                   p_differs ? "p" : "s",
                   100 * (p_differs ? initial->p_mismatch : initial->s_mismatch),
                   p_differs ? "" : " of cv");
}

static void warn_of_units(const ecf_run_state *run, const ecf_initial *initial)
{
    for (ecf_field_column column = 0; column < ECF_FIELD_COLUMNS; column++) {
        const ecf_dataset *const set = &initial->sets.of[column];
        if ((initial->columns & ECF_COLUMN(column)) && set->component == 0 && *set->units &&
            !ecf_field_unit_is_si(column, set->units))
            ecf_run_notice(run, "'%s' in '%s' has the units \"%s\", but is read as %s", set->name,
                           initial->file.path, set->units, ecf_field_column_unit(column));
    }
}

void ecf_run_warn_of_initial(const ecf_run_state *run, ecf_initial *initial)
{
    for (const char *note = initial->whole.notes.text; *note; note += strcspn(note, "\n") + 1)
        ecf_run_notice(run, "'%s': %.*s", initial->path, (int)strcspn(note, "\n"), note);
    warn_of_units(run, initial);
    warn_of_gas(run, initial);
}
