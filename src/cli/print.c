/* What a command prints: its results, notes and errors. */
#include "cli/options.h"
#include "text/json.h"
#include "text/number.h"

#include <string.h>

int ecf_command_exit(const ecf_arguments *arguments, ecf_status status, const ecf_error *error)
{
    if (status == ECF_OK)
        return ECF_EXIT_SUCCESS;
    fflush(stdout);
    fprintf(stderr, "%s: %s\n", arguments->command->name, error->message);
    return status == ECF_INVALID ? ECF_EXIT_USAGE : ECF_EXIT_BROKEN;
}

void ecf_command_note(const ecf_arguments *arguments, const char *message)
{
    fprintf(stderr, "%s: note: %s\n", arguments->command->name, message);
}

static int wider(int width, const char *key)
{
    return (int)strlen(key) > width ? (int)strlen(key) : width;
}

static void print_members(json_t *object)
{
    const char *key;
    json_t *value;
    int width = 0;
    json_object_foreach (object, key, value) {
        width = wider(width, key);
    }
    json_object_foreach (object, key, value) {
        if (json_is_number(value))
            printf("%-*s  %s\n", width, key, ecf_number_format(json_number_value(value)).text);
        else if (json_is_string(value))
            printf("%-*s  %s\n", width, key, json_string_value(value));
        else if (json_is_boolean(value))
            printf("%-*s  %s\n", width, key, json_is_true(value) ? "true" : "false");
        else if (json_is_null(value))
            printf("%-*s  none\n", width, key);
    }
}

ecf_status ecf_command_print(const ecf_arguments *arguments, json_t *object, ecf_error *error)
{
    if (!object)
        return ECF_FAIL_MEMORY(error);
    ecf_status status = ECF_OK;
    if (arguments->json)
        status = ecf_json_print(stdout, object, error);
    else
        print_members(object);
    json_decref(object);
    return status;
}

ecf_status ecf_command_print_quantities(const ecf_arguments *arguments,
                                        const ecf_quantity *quantities, size_t count,
                                        ecf_error *error)
{
    if (arguments->json) {
        json_t *const object = json_object();
        for (size_t i = 0; i < count; i++)
            ecf_json_set_number(object, quantities[i].key, quantities[i].value);
        return ecf_command_print(arguments, object, error);
    }
    int width = 0;
    for (size_t i = 0; i < count; i++)
        width = wider(width, quantities[i].key);
    for (size_t i = 0; i < count; i++)
        printf("%-*s  %-22s  %s\n", width, quantities[i].key,
               ecf_number_format(quantities[i].value).text, quantities[i].unit);
    return ECF_OK;
}
