#include "settings/settings.h"

#include "settings/keys.h"
#include "text/json.h"
#include "text/number.h"
#include "thermo/fluid_file.h"
#include "transport/transport.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static bool is_given(const ecf_settings *settings, const ecf_key *key)
{
    return (settings->given & ecf_key_bit(key)) != 0;
}

/* The count of parameters if there is none of that name. */
static size_t parameter_index(const ecf_settings *settings, const char *name)
{
    size_t i = 0;
    while (i < settings->parameter_count && !ecf_names_match(name, settings->parameters[i].name))
        i++;
    return i;
}

bool ecf_settings_has(const ecf_settings *settings, const char *key)
{
    const ecf_key *const found = ecf_key_find(key);
    return found ? is_given(settings, found)
                 : parameter_index(settings, key) < settings->parameter_count;
}

bool ecf_settings_has_any(const ecf_settings *settings, unsigned groups)
{
    const ecf_key *key;
    for (size_t i = 0; (key = ecf_key_at(i)); i++)
        if ((key->group & groups) && is_given(settings, key))
            return true;
    return false;
}

int ecf_settings_format_version(const ecf_settings *settings)
{
    return ecf_settings_has_any(settings, ECF_KEYS_FACES | ECF_KEYS_TRANSPORT) ? 2 : 1;
}

/* ---- Changing -------------------------------------------------------------------------------- */

void ecf_settings_unset(ecf_settings *settings, const char *key)
{
    const ecf_key *const found = ecf_key_find(key);
    const size_t index = parameter_index(settings, key);
    if (found) {
        ecf_key_copy(found, &(const ecf_settings){0}, settings);
        settings->given &= ~ecf_key_bit(found);
    } else if (index < settings->parameter_count) {
        settings->parameter_count--;
        memmove(&settings->parameters[index], &settings->parameters[index + 1],
                (settings->parameter_count - index) * sizeof settings->parameters[0]);
    }
}

static void take_key(ecf_settings *settings, const ecf_key *key, const ecf_settings *from)
{
    if (key->rival)
        ecf_settings_unset(settings, key->rival);
    ecf_key_copy(key, from, settings);
    settings->given |= ecf_key_bit(key);
}

static ecf_status put_parameter(ecf_settings *settings, const char *name, double value,
                                ecf_error *error)
{
    const size_t index = parameter_index(settings, name);
    if (index == ECF_CASE_PARAMETERS_MAX)
        return ECF_FAIL(error, ECF_INVALID, "no case has more than %d parameters",
                        ECF_CASE_PARAMETERS_MAX);
    settings->parameter_count += index == settings->parameter_count;
    settings->parameters[index] = (ecf_parameter_value){.value = value};
    snprintf(settings->parameters[index].name, ECF_NAME_SIZE, "%s", name);
    return ECF_OK;
}

/* Reads into a copy, so that a refused value changes nothing. */
static ecf_status set_key(ecf_settings *settings, const ecf_key *key, const char *text,
                          ecf_error *error)
{
    ecf_settings read = {0};
    const ecf_status status = ecf_key_read(key, text, &read, error);
    if (status != ECF_OK && key->kind != ECF_KEY_FLUID)
        ecf_error_prepend(error, "%s: ", key->name);
    ECF_TRY(status);
    if (key->check)
        ECF_TRY(key->check(&read, error));
    take_key(settings, key, &read);
    return ECF_OK;
}

ecf_status ecf_settings_set(ecf_settings *settings, const char *key, const char *text,
                            ecf_error *error)
{
    const ecf_key *const found = ecf_key_find(key);
    if (found)
        return set_key(settings, found, text, error);

    const ecf_case_parameter *const parameter = ecf_parameter_find(key);
    if (!parameter) {
        ecf_suggestion suggestion = {.typed = key};
        ecf_keys_offer(ECF_KEYS_ALL, &suggestion);
        return ECF_FAIL(error, ECF_INVALID, "unknown key '%s'; the nearest known is '%s'", key,
                        suggestion.nearest);
    }
    double value;
    if (ecf_number_parse(text, &value, error) != ECF_OK) {
        ecf_error_prepend(error, "%s: ", parameter->name);
        return ECF_INVALID;
    }
    return put_parameter(settings, parameter->name, value, error);
}

void ecf_settings_set_fluid(ecf_settings *settings, const ecf_fluid *fluid, const char *path)
{
    snprintf(settings->fluid, sizeof settings->fluid, "%s", path ? path : fluid->name);
    settings->fluid_data = *fluid;
    settings->has_fluid_data = path != NULL;
    settings->given |= ecf_key_bit(ecf_key_find("fluid"));
}

ecf_status ecf_settings_set_number(ecf_settings *settings, const char *key, double value,
                                   ecf_error *error)
{
    return ecf_settings_set(settings, key, ecf_number_format(value).text, error);
}

static ecf_status set_words(ecf_settings *settings, char *words, ecf_error *error)
{
    for (char *word; (word = strsep(&words, " "));) {
        if (!*word)
            continue;
        const char *const key = strsep(&word, "=");
        if (!word)
            return ECF_FAIL(error, ECF_INVALID, "'%s' is not of the form key=value", key);
        ECF_TRY(ecf_settings_set(settings, key, word, error));
    }
    return ECF_OK;
}

ecf_status ecf_settings_set_all(ecf_settings *settings, ecf_error *error, const char *format, ...)
{
    char *words;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&words, format, arguments);
    va_end(arguments);
    if (length < 0)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = set_words(settings, words, error);
    free(words);
    return status;
}

static void drop_for_law(ecf_settings *settings, const char *name)
{
    const ecf_transport_law *const law = ecf_transport_law_find(name);
    const ecf_key *key;
    for (size_t i = 0; (key = ecf_key_at(i)); i++)
        if (key->group == ECF_KEYS_TRANSPORT && (!law || key->law_takes & ~law->takes))
            ecf_settings_unset(settings, key->name);
}

static void drop_for_faces(ecf_settings *settings, int d, const ecf_face_kind kind[2])
{
    if (kind[0] == ECF_PERIODIC) {
        ecf_settings_unset(settings, ecf_direction_key("stretch", d).text);
        ecf_settings_unset(settings, ecf_direction_key("nodes", d).text);
    }
    for (int side = 0; side < 2; side++)
        if (kind[side] != ECF_WALL) {
            ecf_settings_unset(settings, ecf_face_key("wall-temperature", d, side).text);
            ecf_settings_unset(settings, ecf_face_key("wall-velocity", d, side).text);
        }
}

ecf_status ecf_settings_merge(ecf_settings *settings, const ecf_settings *over, ecf_error *error)
{
    if (*over->flux && strcmp(over->flux, "ec") != 0) {
        ecf_settings_unset(settings, "mass-flux");
        ecf_settings_unset(settings, "switch-threshold");
    }
    if (*over->transport)
        drop_for_law(settings, over->transport);
    for (int d = 0; d < 3; d++)
        if (over->boundary[d].given)
            drop_for_faces(settings, d, over->boundary[d].kind);
    const ecf_key *key;
    for (size_t i = 0; (key = ecf_key_at(i)); i++)
        if (is_given(over, key))
            take_key(settings, key, over);
    for (size_t i = 0; i < over->parameter_count; i++)
        ECF_TRY(
            put_parameter(settings, over->parameters[i].name, over->parameters[i].value, error));
    return ECF_OK;
}

/* ---- Reading --------------------------------------------------------------------------------- */

bool ecf_settings_agree(const ecf_settings *first, const ecf_settings *second, const char *key)
{
    if (!ecf_settings_has(first, key) || !ecf_settings_has(second, key))
        return ecf_settings_has(first, key) == ecf_settings_has(second, key);
    const ecf_key *const found = ecf_key_find(key);
    if (!found)
        return first->parameters[parameter_index(first, key)].value ==
               second->parameters[parameter_index(second, key)].value;
    if (found->kind == ECF_KEY_FLUID)
        return ecf_fluids_agree(&first->fluid_data, &second->fluid_data);
    char texts[2][ECF_PATH_SIZE];
    ecf_key_write_absolute(found, first, texts[0]);
    ecf_key_write_absolute(found, second, texts[1]);
    return strcmp(texts[0], texts[1]) == 0;
}

bool ecf_settings_at(const ecf_settings *settings, size_t index, ecf_setting *setting)
{
    const ecf_key *key;
    for (size_t i = 0; (key = ecf_key_at(i)); i++)
        if (is_given(settings, key) && index-- == 0) {
            setting->key = key->name;
            ecf_key_write(key, settings, setting->text);
            return true;
        }
    if (index >= settings->parameter_count)
        return false;
    setting->key = settings->parameters[index].name;
    snprintf(setting->text, sizeof setting->text, "%s",
             ecf_number_format(settings->parameters[index].value).text);
    return true;
}

static void set_member(json_t *object, const char *key, json_t *value)
{
    char name[ECF_NAME_SIZE];
    snprintf(name, sizeof name, "%s", key);
    for (char *dash; (dash = strchr(name, '-'));)
        *dash = '_';
    json_object_set_new(object, name, value);
}

json_t *ecf_settings_json(const ecf_settings *settings)
{
    json_t *const object = json_object();
    const ecf_key *key;
    for (size_t i = 0; (key = ecf_key_at(i)); i++)
        if (is_given(settings, key))
            set_member(object, key->name, ecf_key_json(key, settings));
    for (size_t i = 0; i < settings->parameter_count; i++)
        set_member(object, settings->parameters[i].name,
                   ecf_json_number(settings->parameters[i].value));
    if (settings->has_fluid_data)
        set_member(object, "fluid_data", ecf_fluid_json(&settings->fluid_data));
    return object;
}

static void write_options(FILE *stream, const ecf_settings *settings, unsigned groups)
{
    ecf_setting setting;
    for (size_t i = 0; ecf_settings_at(settings, i, &setting); i++) {
        const ecf_key *const key = ecf_key_find(setting.key);
        if (!((key ? key->group : ECF_KEYS_SOLVER) & groups & ~(unsigned)ECF_KEYS_CASE))
            continue;
        const bool is_flag = key && key->kind == ECF_KEY_FLAG;
        if (is_flag && strcmp(setting.text, "false") == 0)
            continue;
        fprintf(stream, "%s--%s", ftell(stream) > 0 ? " " : "", setting.key);
        if (!is_flag) {
            fputc(' ', stream);
            ecf_shell_quote(stream, setting.text);
        }
    }
}

static char *render(const ecf_settings *settings, unsigned groups, bool whole_command)
{
    ecf_text_builder builder;
    if (!ecf_text_begin(&builder))
        return NULL;
    if (whole_command)
        fprintf(builder.stream, "ecflux run%s%s", *settings->case_name ? " " : "",
                settings->case_name);
    write_options(builder.stream, settings, groups);
    return ecf_text_finish(&builder);
}

char *ecf_settings_options(const ecf_settings *settings, unsigned groups)
{
    return render(settings, groups, false);
}

char *ecf_settings_command(const ecf_settings *settings)
{
    return render(settings, ECF_KEYS_ALL, true);
}
