/* Each kind of value in the table of keys, to and from text. */
#include "base/plugin.h"
#include "settings/keys.h"
#include "text/json.h"
#include "text/number.h"
#include "thermo/fluid_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static size_t size_of(ecf_key_kind kind)
{
    switch (kind) {
    case ECF_KEY_NAME:
        return ECF_NAME_SIZE;
    case ECF_KEY_CHOICE:
        return sizeof(int);
    case ECF_KEY_FLAG:
        return sizeof(bool);
    case ECF_KEY_NUMBER:
    case ECF_KEY_POSITIVE:
        return sizeof(double);
    case ECF_KEY_INTEGER:
        return sizeof(int64_t);
    case ECF_KEY_SHAPE:
        return sizeof(ecf_shape);
    case ECF_KEY_FACES:
        return sizeof(ecf_chosen_faces);
    case ECF_KEY_WALL_TEMPERATURE:
        return sizeof(ecf_chosen_temperature);
    case ECF_KEY_VECTOR:
        return sizeof(ecf_chosen_vector);
    default:
        return ECF_PATH_SIZE;
    }
}

static const void *member_of(const ecf_key *key, const ecf_settings *settings)
{
    return (const char *)settings + key->offset;
}

void ecf_key_copy(const ecf_key *key, const ecf_settings *from, ecf_settings *to)
{
    memmove((char *)to + key->offset, member_of(key, from), size_of(key->kind));
    if (key->kind == ECF_KEY_FLUID) {
        to->has_fluid_data = from->has_fluid_data;
        to->fluid_data = from->fluid_data;
    }
}

bool ecf_key_is_path(const ecf_key *key, const char *text)
{
    return key->kind == ECF_KEY_PATH || (key->kind == ECF_KEY_FLUID && !ecf_fluid_find(text)) ||
           (key->kind == ECF_KEY_PLUGIN && ecf_names_plugin(text));
}

/* Copies the word of "a|b|c" at `index`: false past the last. */
static bool choice_at(const char *choices, int index, char word[ECF_NAME_SIZE])
{
    for (; index > 0 && strchr(choices, '|'); index--)
        choices = strchr(choices, '|') + 1;
    snprintf(word, ECF_NAME_SIZE, "%.*s", (int)strcspn(choices, "|"), choices);
    return index == 0;
}

/* ---- Reading --------------------------------------------------------------------------------- */

static ecf_status read_text(const ecf_key *key, const char *text, char *member, ecf_error *error)
{
    const size_t size = size_of(key->kind);
    if (strlen(text) >= size)
        return ECF_FAIL(error, ECF_INVALID, "the value is longer than %zu bytes", size - 1);
    if (strpbrk(text, "\n\r"))
        return ECF_FAIL(error, ECF_INVALID, "the value has a line break in it");
    memmove(member, text, strlen(text) + 1);
    if (ecf_key_is_path(key, member))
        return ECF_OK;
    ecf_text_lower(member);
    for (char *gap; (gap = strpbrk(member, "_ "));)
        *gap = '-';
    return ECF_OK;
}

static ecf_status read_fluid(const ecf_key *key, const char *text, ecf_settings *settings,
                             ecf_error *error)
{
    ECF_TRY(read_text(key, text, settings->fluid, error));
    ecf_fluid fluid;
    ECF_TRY(ecf_fluid_load(text, &fluid, error));
    ecf_settings_set_fluid(settings, &fluid, *fluid.formula ? NULL : text);
    return ECF_OK;
}

static ecf_status read_choice(const char *choices, const char *text, int *index, ecf_error *error)
{
    char word[ECF_NAME_SIZE];
    for (*index = 0; choice_at(choices, *index, word); ++*index)
        if (ecf_names_match(text, word))
            return ECF_OK;
    ecf_error_set(error, "unknown value '%.60s'; the known ones are", text);
    for (int i = 0; choice_at(choices, i, word); i++)
        ecf_error_append(error, "%s %s", i ? "," : "", word);
    return ECF_INVALID;
}

static ecf_status read_flag(const char *text, bool *flag, ecf_error *error)
{
    int index;
    if (read_choice("false|true|no|yes|off|on|0|1|.false.|.true.|f|t|n|y", text, &index, NULL))
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is neither true nor false", text);
    *flag = index % 2 == 1;
    return ECF_OK;
}

static ecf_status read_positive(const char *text, double *value, ecf_error *error)
{
    ECF_TRY(ecf_number_parse(text, value, error));
    return *value > 0 ? ECF_OK : ECF_FAIL(error, ECF_INVALID, "'%.60s' is not positive", text);
}

static ecf_status read_shape(const ecf_key *key, const char *text, ecf_shape *shape,
                             ecf_error *error)
{
    char copy[128];
    const bool fits = snprintf(copy, sizeof copy, "%s", text) < (int)sizeof copy;
    ecf_text_plain_times(copy);
    *shape = (ecf_shape){0};
    for (char *rest = copy; rest; shape->dims++) {
        const char *const count = ecf_text_trim(strsep(&rest, "xX"));
        if (!fits || shape->dims == 3 || !*count || strpbrk(count, ", *"))
            return ECF_FAIL(error, ECF_INVALID,
                            "'%.60s' is not of the form N, NxM or NxMxK, with bare whole numbers",
                            text);
        ECF_TRY(
            ecf_integer_parse(count, key->lowest, key->highest, &shape->count[shape->dims], error));
    }
    return ECF_OK;
}

static ecf_status read_wall_temperature(const char *text, ecf_chosen_temperature *temperature,
                                        ecf_error *error)
{
    *temperature = (ecf_chosen_temperature){.given = true};
    if (ecf_names_match(text, "adiabatic") ||
        read_positive(text, &temperature->value, error) == ECF_OK)
        return ECF_OK;
    ecf_error_append(error, ". Give a temperature in kelvin, or 'adiabatic'");
    return ECF_INVALID;
}

/* Always three components, so that a decimal comma cannot pass for a separator. */
static ecf_status read_vector(const char *text, ecf_chosen_vector *vector, ecf_error *error)
{
    char copy[256], *rest = copy, *parts[3];
    const bool fits = snprintf(copy, sizeof copy, "%s", text) < (int)sizeof copy;
    for (int c = 0; c < 3; c++)
        parts[c] = strsep(&rest, ",");
    if (!fits || !parts[2] || rest)
        return ECF_FAIL(error, ECF_INVALID,
                        "'%.60s' is not three numbers with commas between them, such as 2.5,0,0",
                        text);
    vector->given = true;
    for (int c = 0; c < 3; c++)
        ECF_TRY(ecf_number_parse(ecf_text_trim(parts[c]), &vector->value[c], error));
    return ECF_OK;
}

ecf_status ecf_key_read(const ecf_key *key, const char *text, ecf_settings *settings,
                        ecf_error *error)
{
    if (!*text)
        return ECF_FAIL(error, ECF_INVALID, "the value is empty");
    void *const member = (char *)settings + key->offset;
    switch (key->kind) {
    case ECF_KEY_FLUID:
        return read_fluid(key, text, settings, error);
    case ECF_KEY_CHOICE:
        return read_choice(key->placeholder, text, member, error);
    case ECF_KEY_FLAG:
        return read_flag(text, member, error);
    case ECF_KEY_NUMBER:
        return ecf_number_parse(text, member, error);
    case ECF_KEY_POSITIVE:
        return read_positive(text, member, error);
    case ECF_KEY_INTEGER:
        return ecf_integer_parse(text, key->lowest, key->highest, member, error);
    case ECF_KEY_SHAPE:
        return read_shape(key, text, member, error);
    case ECF_KEY_FACES:
        return ecf_faces_parse(text, member, error);
    case ECF_KEY_WALL_TEMPERATURE:
        return read_wall_temperature(text, member, error);
    case ECF_KEY_VECTOR:
        return read_vector(text, member, error);
    default:
        return read_text(key, text, member, error);
    }
}

/* ---- Writing --------------------------------------------------------------------------------- */

static void write_shape(const ecf_shape *shape, char *text)
{
    *text = '\0';
    for (int d = 0; d < shape->dims; d++)
        text += sprintf(text, "%s%" PRId64, d ? "x" : "", shape->count[d]);
}

static void write_wall_temperature(const ecf_chosen_temperature *temperature, char *text)
{
    snprintf(text, ECF_PATH_SIZE, "%s",
             temperature->value > 0 ? ecf_number_format(temperature->value).text : "adiabatic");
}

static void write_vector(const ecf_chosen_vector *vector, char *text)
{
    for (int c = 0; c < 3; c++)
        text += sprintf(text, "%s%s", c ? "," : "", ecf_number_format(vector->value[c]).text);
}

void ecf_key_write(const ecf_key *key, const ecf_settings *settings, char text[ECF_PATH_SIZE])
{
    const void *const member = member_of(key, settings);
    switch (key->kind) {
    case ECF_KEY_CHOICE:
        choice_at(key->placeholder, *(const int *)member, text);
        break;
    case ECF_KEY_FLAG:
        snprintf(text, ECF_PATH_SIZE, "%s", *(const bool *)member ? "true" : "false");
        break;
    case ECF_KEY_NUMBER:
    case ECF_KEY_POSITIVE:
        snprintf(text, ECF_PATH_SIZE, "%s", ecf_number_format(*(const double *)member).text);
        break;
    case ECF_KEY_INTEGER:
        snprintf(text, ECF_PATH_SIZE, "%" PRId64, *(const int64_t *)member);
        break;
    case ECF_KEY_SHAPE:
        write_shape(member, text);
        break;
    case ECF_KEY_FACES:
        snprintf(text, ECF_PATH_SIZE, "%s", ecf_faces_text(member).text);
        break;
    case ECF_KEY_WALL_TEMPERATURE:
        write_wall_temperature(member, text);
        break;
    case ECF_KEY_VECTOR:
        write_vector(member, text);
        break;
    default:
        snprintf(text, ECF_PATH_SIZE, "%s", (const char *)member);
    }
}

void ecf_key_write_absolute(const ecf_key *key, const ecf_settings *settings,
                            char text[ECF_PATH_SIZE])
{
    ecf_key_write(key, settings, text);
    char *const absolute = ecf_key_is_path(key, text) ? realpath(text, NULL) : NULL;
    if (absolute)
        snprintf(text, ECF_PATH_SIZE, "%s", absolute);
    free(absolute);
}

static json_t *shape_json(const ecf_shape *shape)
{
    json_t *const array = json_array();
    for (int d = 0; d < shape->dims; d++)
        json_array_append_new(array, json_integer(shape->count[d]));
    return array;
}

static json_t *vector_json(const ecf_chosen_vector *vector)
{
    return json_pack("[fff]", vector->value[0], vector->value[1], vector->value[2]);
}

static json_t *wall_temperature_json(const ecf_chosen_temperature *temperature)
{
    return temperature->value > 0 ? json_real(temperature->value) : json_string("adiabatic");
}

json_t *ecf_key_json(const ecf_key *key, const ecf_settings *settings)
{
    const void *const member = member_of(key, settings);
    char text[ECF_PATH_SIZE];
    switch (key->kind) {
    case ECF_KEY_FLAG:
        return json_boolean(*(const bool *)member);
    case ECF_KEY_NUMBER:
    case ECF_KEY_POSITIVE:
        return ecf_json_number(*(const double *)member);
    case ECF_KEY_INTEGER:
        return json_integer(*(const int64_t *)member);
    case ECF_KEY_SHAPE:
        return shape_json(member);
    case ECF_KEY_WALL_TEMPERATURE:
        return wall_temperature_json(member);
    case ECF_KEY_VECTOR:
        return vector_json(member);
    default:
        ecf_key_write(key, settings, text);
        return ecf_json_text(text);
    }
}
