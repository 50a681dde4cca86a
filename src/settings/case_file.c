#include "settings/case_file.h"

#include "settings/keys.h"
#include "text/files.h"
#include "thermo/fluid_file.h"

#include <stdlib.h>
#include <string.h>

/* ---- Reading --------------------------------------------------------------------------------- */

static ecf_status set_entry(const ecf_ini *ini, const ecf_ini_entry *entry, ecf_settings *settings,
                            ecf_error *error)
{
    const ecf_key *const key = ecf_key_find(entry->key);
    if (!key && ecf_is_fluid_key(entry->key))
        return ECF_FAIL(error, ECF_INVALID, "the key '%s' belongs under [fluid]", entry->key);
    if (key && key->rival && ecf_settings_has(settings, key->rival))
        return ECF_FAIL(error, ECF_INVALID, "give %s or %s, not both", key->rival, key->name);
    if (key && key->kind == ECF_KEY_FLUID && ecf_ini_has_section(ini, ECF_INI_FLUID))
        return ECF_FAIL(error, ECF_INVALID, "give the key fluid or a [fluid] section, not both");
    const bool is_path = key && ecf_key_is_path(key, entry->value);
    if (!is_path && !(key && key->kind == ECF_KEY_FLUID))
        return ecf_settings_set(settings, entry->key, entry->value, error);
    ecf_path path;
    ECF_TRY(ecf_ini_path(ini, entry->value, &path, error));
    if (is_path || ecf_fluid_file_hides(entry->value, path.text))
        return ecf_settings_set(settings, entry->key, path.text, error);
    ecf_settings_set_fluid(settings, ecf_fluid_find(entry->value), NULL);
    return ECF_OK;
}

/* The key of the case may come after its parameters, so they are checked last. */
static ecf_status check_parameters(const ecf_ini *ini, const ecf_settings *settings,
                                   ecf_error *error)
{
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(settings->case_name, &definition, error));
    for (const ecf_ini_entry *entry = ini->entries; entry < ini->entries + ini->count; entry++) {
        const ecf_case_parameter *const parameter = ecf_parameter_find(entry->key);
        size_t index;
        if (parameter && entry->section != ECF_INI_FLUID)
            ECF_TRY(ecf_ini_locate(
                ini, entry->line,
                ecf_case_find_parameter(definition, parameter->name, &index, error), error));
    }
    return ECF_OK;
}

static ecf_status take_fluid_section(const ecf_ini *ini, ecf_settings *settings, ecf_error *error)
{
    ecf_fluid fluid;
    ECF_TRY(ecf_fluid_from_ini(ini, ECF_INI_FLUID, &fluid, error));
    ecf_settings_set_fluid(settings, &fluid, ini->source);
    return ECF_OK;
}

static ecf_status from_ini(const ecf_ini *ini, ecf_settings *settings, ecf_error *error)
{
    *settings = (ecf_settings){0};
    for (const ecf_ini_entry *entry = ini->entries; entry < ini->entries + ini->count; entry++) {
        ecf_status status = ECF_OK;
        if (entry->section != ECF_INI_FLUID)
            status = set_entry(ini, entry, settings, error);
        else if (ecf_key_find(entry->key) || ecf_parameter_find(entry->key))
            status = ECF_FAIL(error, ECF_INVALID, "the key '%s' belongs under [run], not [fluid]",
                              entry->key);
        ECF_TRY(ecf_ini_locate(ini, entry->line, status, error));
    }
    if (ecf_ini_has_section(ini, ECF_INI_FLUID))
        ECF_TRY(take_fluid_section(ini, settings, error));
    if (*settings->case_name)
        return check_parameters(ini, settings, error);
    if (*settings->restart)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "%s names no case: it needs a line such as 'case = %s'",
                    ini->source, ecf_case_at(0)->name);
}

static ecf_status finish_reading(ecf_status status, ecf_ini *ini, ecf_settings *settings,
                                 ecf_error *error)
{
    if (status == ECF_OK)
        status = from_ini(ini, settings, error);
    ecf_ini_free(ini);
    return status;
}

ecf_status ecf_case_file_read(const char *path, ecf_settings *settings, ecf_error *error)
{
    ecf_ini ini;
    return finish_reading(ecf_ini_read(path, &ini, error), &ini, settings, error);
}

ecf_status ecf_case_file_parse(const char *text, const char *source, ecf_settings *settings,
                               ecf_error *error)
{
    ecf_ini ini;
    return finish_reading(ecf_ini_parse(text, source, &ini, error), &ini, settings, error);
}

ecf_status ecf_case_load(const char *name_or_path, ecf_settings *settings, ecf_error *error)
{
    *settings = (ecf_settings){0};
    if (ecf_settings_set(settings, "case", name_or_path, error) == ECF_OK)
        return ECF_OK;
    if (strpbrk(name_or_path, "/.") || ecf_path_exists(name_or_path))
        return ecf_case_file_read(name_or_path, settings, error);
    return ECF_INVALID;
}

/* ---- Writing --------------------------------------------------------------------------------- */

char *ecf_case_file_text(const ecf_settings *settings)
{
    ecf_text_builder builder;
    if (!ecf_text_begin(&builder))
        return NULL;
    FILE *const stream = builder.stream;
    fprintf(stream,
            "; An ecflux case file: `ecflux run FILE` runs it.\n[run]\nformat-version = %d\n",
            ecf_settings_format_version(settings));

    bool in_parameters = false;
    ecf_setting setting;
    for (size_t i = 0; ecf_settings_at(settings, i, &setting); i++) {
        const ecf_key *const key = ecf_key_find(setting.key);
        if (key &&
            (key->one_invocation || (key->kind == ECF_KEY_FLUID && settings->has_fluid_data)))
            continue;
        if (key)
            ecf_key_write_absolute(key, settings, setting.text);
        else if (!in_parameters)
            fputs("\n[parameters]\n", stream);
        in_parameters = !key;
        ecf_ini_write(stream, setting.key, setting.text);
    }
    if (settings->has_fluid_data) {
        fputc('\n', stream);
        ecf_fluid_write(stream, &settings->fluid_data);
    }
    return ecf_text_finish(&builder);
}
