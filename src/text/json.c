#include "text/json.h"

#include "base/error.h"
#include "text/files.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *ecf_json_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *ecf_json_numbers(const double *values, size_t count)
{
    json_t *const array = json_array();
    for (size_t i = 0; i < count; ++i)
        json_array_append_new(array, ecf_json_number(values[i]));
    return array;
}

/* The length of the UTF-8 character at `text`, as Jansson judges it, or zero. */
static size_t character_length(const char *text)
{
    for (size_t length = 1; length <= 4 && text[length - 1] != '\0'; ++length) {
        json_t *const character = json_stringn(text, length);
        const bool valid = character != NULL;
        json_decref(character);
        if (valid)
            return length;
    }
    return 0;
}

json_t *ecf_json_text(const char *text)
{
    if (!text)
        return json_null();
    json_t *string = json_string(text);
    char *const mended = string ? NULL : strdup(text);
    if (!mended)
        return string;
    for (char *at = mended; *at != '\0';) {
        const size_t length = character_length(at);
        if (length == 0)
            *at++ = '?';
        at += length;
    }
    string = json_string(mended);
    free(mended);
    return string;
}

void ecf_json_set_number(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, ecf_json_number(value));
}

void ecf_json_set_integer(json_t *object, const char *key, int64_t value)
{
    json_object_set_new(object, key, json_integer(value));
}

void ecf_json_set_text(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, ecf_json_text(text));
}

double ecf_json_get_number(const json_t *object, const char *key)
{
    const json_t *const value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *ecf_json_get_text(const json_t *object, const char *key)
{
    const char *const text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

json_t *ecf_json_document(const char *format, int version)
{
    return json_pack("{s:s, s:i}", "format", format, "format_version", version);
}

/* Leaves write errors in the stream. */
static ecf_status dump(FILE *stream, const json_t *json, ecf_error *error)
{
    char *const text = json ? json_dumps(json, JSON_INDENT(2) | JSON_REAL_PRECISION(17)) : NULL;
    if (!text)
        return ECF_FAIL_MEMORY(error);
    fprintf(stream, "%s\n", text);
    free(text);
    return ECF_OK;
}

ecf_status ecf_json_print(FILE *stream, const json_t *json, ecf_error *error)
{
    ECF_TRY(dump(stream, json, error));
    if (fflush(stream) != 0 || ferror(stream))
        return ecf_fail_file(error, "write to", "standard output", errno);
    return ECF_OK;
}

ecf_status ecf_json_save(const char *path, const json_t *json, ecf_error *error)
{
    ecf_draft draft;
    ECF_TRY(ecf_draft_begin(&draft, path, error));
    const ecf_status status = dump(draft.stream, json, error);
    if (status == ECF_OK)
        return ecf_draft_commit(&draft, error);
    ecf_draft_abandon(&draft);
    return status;
}

static ecf_status check_format(const json_t *json, const char *path, const char *format,
                               int version, ecf_error *error)
{
    const json_int_t found = json_integer_value(json_object_get(json, "format_version"));
    if (strcmp(ecf_json_get_text(json, "format"), format) != 0 || found < 1)
        return ECF_FAIL(error, ECF_INVALID, "'%s' is not a file of the format %s", path, format);
    return ecf_check_format_version(path, found, version, error);
}

ecf_status ecf_json_load(const char *path, const char *format, int version, json_t **json,
                         ecf_error *error)
{
    *json = NULL;
    FILE *const stream = fopen(path, "re");
    if (!stream)
        return ecf_fail_read(error, path, errno);
    json_error_t problem;
    json_t *const loaded = json_loadf(stream, JSON_REJECT_DUPLICATES, &problem);
    const int cause = ferror(stream) ? errno : 0;
    fclose(stream);
    if (!loaded && cause != 0)
        return ecf_fail_read(error, path, cause);
    if (!loaded)
        return ECF_FAIL(error, ECF_INVALID, "'%s' is not valid JSON: line %d: %s", path,
                        problem.line, problem.text);

    const ecf_status status = check_format(loaded, path, format, version, error);
    if (status == ECF_OK)
        *json = loaded;
    else
        json_decref(loaded);
    return status;
}
