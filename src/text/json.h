/* Jansson, with the project's rules: null for what is not finite, and a version in every file. */
#ifndef ECF_TEXT_JSON_H
#define ECF_TEXT_JSON_H

#include "ecflux.h"

#include <jansson.h>
#include <stdio.h>

json_t *ecf_json_number(double value);
json_t *ecf_json_numbers(const double *values, size_t count);
json_t *ecf_json_text(const char *text); /* null for NULL; bytes that are not UTF-8 become '?' */

void ecf_json_set_number(json_t *object, const char *key, double value);
void ecf_json_set_integer(json_t *object, const char *key, int64_t value);
void ecf_json_set_text(json_t *object, const char *key, const char *text);

/* NaN and "" for a key that is missing, null or of another type. */
double ecf_json_get_number(const json_t *object, const char *key);
const char *ecf_json_get_text(const json_t *object, const char *key);

/* {"format": format, "format_version": version}. Formats are named like "ecflux-result". */
json_t *ecf_json_document(const char *format, int version);

/* Indented, with round-trip numbers and a final newline. Saving replaces the file in one step. */
ecf_status ecf_json_print(FILE *stream, const json_t *json, ecf_error *error);
ecf_status ecf_json_save(const char *path, const json_t *json, ecf_error *error);

/* ECF_INVALID for a file that is unreadable, of another format or of a version above `version`. */
ecf_status ecf_json_load(const char *path, const char *format, int version, json_t **json,
                         ecf_error *error);

#endif
