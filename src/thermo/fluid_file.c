#include "thermo/fluid_file.h"

#include "base/error.h"
#include "text/files.h"
#include "text/json.h"
#include "text/number.h"
#include "text/text.h"
#include "thermo/chemkin.h"
#include "thermo/reference/coolprop.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* CoolProp's largest file has 250 kB, and all of them together 17 MB. */
enum {
    MAX_BYTES = 32 << 20
};

#define TRANSPORT_KEY "transport_correlations"

/* term_1, term_2, ... */
static bool is_term_key(const char *name)
{
    return strncasecmp(name, "term", 4) == 0 && name[4] && strchr("_- ", name[4]) && name[5] &&
           !name[5 + strspn(name + 5, "0123456789")];
}

static bool is_thermo_key(const char *name)
{
    return ecf_names_match(name, "thermo_file") || ecf_names_match(name, "species");
}

static const ecf_fluid_key *find_key(const char *name)
{
    for (const ecf_fluid_key *key = ecf_fluid_keys; key->name; key++)
        if (ecf_names_match(name, key->name))
            return key;
    return NULL;
}

bool ecf_is_fluid_key(const char *name)
{
    return find_key(name) || is_term_key(name) || is_thermo_key(name) ||
           ecf_names_match(name, TRANSPORT_KEY);
}

/* How many values a key has, without a polynomial's trailing zeros: none if it is not given. */
static size_t count_given(const ecf_fluid *fluid, const ecf_fluid_key *key)
{
    const double *const values = ecf_fluid_values(fluid, key);
    size_t count = isnan(values[0]) ? 0 : key->count;
    while (count > 1 && values[count - 1] == 0)
        count--;
    return count;
}

/* ---- Reading --------------------------------------------------------------------------------- */

/* The length of a list's first item. A comma before a digit may be a decimal comma, so it stays in
 * the item, to be refused, unless it follows a point or such a separator: "3.5,0,0,1e-9". */
static size_t item_length(const char *item, bool after_bare_comma)
{
    bool commas_separate = after_bare_comma;
    size_t length = 0;
    for (; item[length] && !strchr(" \t;", item[length]); length++) {
        commas_separate |= item[length] == '.';
        const bool digit_follows = item[length + 1] >= '0' && item[length + 1] <= '9';
        if (item[length] == ',' && (commas_separate || !digit_follows))
            break;
    }
    return length;
}

static ecf_status parse_items(char *text, double *values, size_t capacity, ecf_error *error)
{
    for (size_t count = 0; *text; count++) {
        if (count == capacity)
            return ECF_FAIL(error, ECF_INVALID, "there are more than %zu coefficients%s", capacity,
                            capacity == ECF_CP_TERMS
                                ? "; of a NASA fit, give a1 to a5 here and a7 as entropy_constant"
                                : "");
        const size_t length = item_length(text, count > 0 && text[-1] == ',');
        if (length == 0)
            return ECF_FAIL(error, ECF_INVALID, "coefficient %zu is empty", count + 1);
        const char separator = text[length];
        text[length] = '\0';
        if (ecf_number_parse(text, &values[count], error) != ECF_OK) {
            ecf_error_append(error, " (give bare numbers with spaces between them, and no unit)");
            return ECF_INVALID;
        }
        text[length] = separator;
        text += length + strspn(text + length, " \t");
        text += *text == ',' || *text == ';';
        text += strspn(text, " \t");
    }
    return ECF_OK;
}

static ecf_status parse_list(const ecf_ini_entry *entry, double *values, size_t capacity,
                             ecf_error *error)
{
    if (entry->numbers_in_comment)
        return ECF_FAIL(error, ECF_INVALID,
                        "the numbers after ' ;' may be a comment or more coefficients: separate "
                        "coefficients by spaces, or start the comment with #");
    const size_t brackets = *entry->value == '[' && ecf_text_ends_with(entry->value, "]");
    char *const items = strndup(entry->value + brackets, strlen(entry->value) - 2 * brackets);
    if (!items)
        return ECF_FAIL_MEMORY(error);
    const ecf_status status = parse_items(ecf_text_trim(items), values, capacity, error);
    free(items);
    return status;
}

/* The name of a kind, and then all its numbers. */
static ecf_status add_term(ecf_fluid *fluid, const ecf_ini_entry *entry, ecf_error *error)
{
    const size_t length = strcspn(entry->value, " \t");
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)length, entry->value);
    ecf_term term = {.kind = ECF_TERM_NONE + 1};
    while (term.kind < ECF_TERM_KINDS && !ecf_names_match(name, ecf_term_form_of(term.kind)->name))
        term.kind++;
    if (term.kind == ECF_TERM_KINDS) {
        ecf_error_set(error, "unknown kind of term '%s'; the known ones are", name);
        for (ecf_term_kind kind = ECF_TERM_NONE + 1; kind < ECF_TERM_KINDS; kind++)
            ecf_error_append(error, " %s", ecf_term_form_of(kind)->name);
        return ECF_INVALID;
    }
    const ecf_term_form *const form = ecf_term_form_of(term.kind);
    ecf_ini_entry numbers = *entry;
    numbers.value += length;
    term.numbers[form->count - 1] = NAN;
    ECF_TRY(parse_list(&numbers, term.numbers, form->count, error));
    if (isnan(term.numbers[form->count - 1]))
        return ECF_FAIL(error, ECF_INVALID, "%s needs %zu numbers: %s", form->name, form->count,
                        form->symbols);
    return ecf_terms_add(fluid->terms, term, error);
}

static ecf_status refuse_key(const char *name, ecf_error *error)
{
    ecf_suggestion suggestion = {.typed = name};
    static const char *const others[] = {"name", "thermo_file", "species", "term_1", TRANSPORT_KEY};
    for (size_t i = 0; i < ECF_COUNT(others); i++)
        ecf_suggestion_offer(&suggestion, others[i]);
    for (const ecf_fluid_key *key = ecf_fluid_keys; key->name; key++)
        ecf_suggestion_offer(&suggestion, key->name);
    return ECF_FAIL(error, ECF_INVALID, "unknown key '%s' for a fluid; the nearest known is '%s'",
                    name, suggestion.nearest);
}

static ecf_status set_text(const char *key, const char *value, char *text, size_t size,
                           ecf_error *error)
{
    if (snprintf(text, size, "%s", value) < (int)size)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "%s: longer than %zu bytes", key, size - 1);
}

static ecf_status set_key(ecf_fluid *fluid, const ecf_ini_entry *entry, ecf_error *error)
{
    if (ecf_names_match(entry->key, "name"))
        return set_text("name", entry->value, fluid->name, sizeof fluid->name, error);
    if (ecf_names_match(entry->key, TRANSPORT_KEY))
        return set_text(TRANSPORT_KEY, entry->value, fluid->transport_correlations,
                        sizeof fluid->transport_correlations, error);
    if (is_term_key(entry->key))
        return add_term(fluid, entry, error);
    const ecf_fluid_key *const key = find_key(entry->key);
    if (!key)
        return is_thermo_key(entry->key) ? ECF_OK : refuse_key(entry->key, error);
    double *const values = ecf_fluid_values(fluid, key);
    memset(values, 0, key->count * sizeof *values);
    const ecf_status status = key->count == 1 ? ecf_number_parse(entry->value, values, error)
                                              : parse_list(entry, values, key->count, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "%s: ", key->name);
    return status;
}

static const ecf_ini_entry *find_entry(const ecf_ini *ini, ecf_ini_section section, const char *key)
{
    for (const ecf_ini_entry *entry = ini->entries; entry < ini->entries + ini->count; entry++)
        if (entry->section == section && ecf_names_match(entry->key, key))
            return entry;
    return NULL;
}

static ecf_status take_thermo_file(const ecf_ini *ini, ecf_ini_section section, ecf_fluid *fluid,
                                   ecf_error *error)
{
    static const char *const replaced[] = {"cp_over_r",       "cp_over_r_upper",
                                           "min_temperature", "seam_temperature",
                                           "max_temperature", "entropy_constant"};
    const ecf_ini_entry *const file = find_entry(ini, section, "thermo_file");
    const ecf_ini_entry *const species = find_entry(ini, section, "species");
    if (!file && !species)
        return ECF_OK;
    if (!file || !species)
        return ECF_FAIL(error, ECF_INVALID, "thermo_file and species go together");
    for (size_t i = 0; i < ECF_COUNT(replaced); i++)
        if (find_entry(ini, section, replaced[i]))
            return ECF_FAIL(error, ECF_INVALID, "give thermo_file or %s, not both", replaced[i]);
    ecf_path path;
    ECF_TRY(ecf_ini_path(ini, file->value, &path, error));
    return ecf_chemkin_take_cp(path.text, species->value, fluid, error);
}

ecf_status ecf_fluid_from_ini(const ecf_ini *ini, ecf_ini_section section, ecf_fluid *fluid,
                              ecf_error *error)
{
    *fluid = ecf_fluid_blank();
    for (size_t i = 0; i < ini->count; i++) {
        const ecf_ini_entry *const entry = &ini->entries[i];
        if (entry->section == section)
            ECF_TRY(ecf_ini_locate(ini, entry->line, set_key(fluid, entry, error), error));
    }
    ecf_status status = take_thermo_file(ini, section, fluid, error);
    if (status == ECF_OK)
        status = ecf_fluid_check(fluid, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "%s: ", ini->source);
    return status;
}

/* The heading may be left out. With it the file may be a case file, whose other keys are skipped;
 * but one of the fluid's own must not go astray among them. */
static ecf_status from_file(const ecf_ini *ini, ecf_fluid *fluid, ecf_error *error)
{
    const ecf_ini_section section =
        ecf_ini_has_section(ini, ECF_INI_FLUID) ? ECF_INI_FLUID : ECF_INI_TOP;
    for (size_t i = 0; i < ini->count; i++) {
        const ecf_ini_entry *const entry = &ini->entries[i];
        if (entry->section != section &&
            (entry->section == ECF_INI_TOP || ecf_is_fluid_key(entry->key))) {
            ecf_error_set(error, "the key '%s' is outside the [fluid] section", entry->key);
            return ecf_ini_locate(ini, entry->line, ECF_INVALID, error);
        }
    }
    if (!ecf_ini_has_section(ini, section))
        return ECF_FAIL(error, ECF_INVALID, "'%s' has no keys under [fluid]", ini->source);
    return ecf_fluid_from_ini(ini, section, fluid, error);
}

/* Whether any line starts with a key of a fluid, or with its heading. */
static bool looks_like_ini(const char *text)
{
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\n");
        char key[64];
        snprintf(key, sizeof key, "%.*s", (int)strcspn(line, "=:\n"), line);
        if (strncasecmp(key, "[fluid", 6) == 0 || find_key(ecf_text_trim(key)))
            return true;
    }
    return false;
}

/* What the user may have taken for a fluid file, and what to do with it. */
static const char *advice_on(const char *text)
{
    if (strstr(text, "#EOS") || strstr(text, "!short name") || strstr(text, "!Short name"))
        return "; REFPROP's files are not read, but CoolProp has most of their equations";
    if (strcasestr(text, "thermo") && (strstr(text, "E+0") || strstr(text, "E-0")))
        return "; a CHEMKIN file has cp alone, so name it in a fluid file by the keys thermo_file "
               "and species";
    return "";
}

static bool looks_like_json(const char *text)
{
    text += strspn(text, " \t\n");
    return *text == '{' || (*text == '[' && text[1 + strspn(text + 1, " \t\n")] == '{');
}

static ecf_status from_text(const char *text, const char *path, ecf_fluid *fluid, ecf_error *error)
{
    if (looks_like_json(text)) {
        const ecf_status status = ecf_coolprop_parse(text, fluid, error);
        if (status != ECF_OK)
            ecf_error_prepend(error, "%s: ", path);
        return status;
    }
    ecf_ini ini;
    ecf_status status = ecf_ini_parse(text, path, &ini, error);
    if (status == ECF_OK)
        status = from_file(&ini, fluid, error);
    ecf_ini_free(&ini);
    if (status == ECF_INVALID && !looks_like_ini(text))
        ecf_error_append(error, ". %s%s", ECF_FLUID_FILE_NEEDS, advice_on(text));
    return status;
}

ecf_status ecf_fluid_file_read(const char *path, ecf_fluid *fluid, ecf_error *error)
{
    char *text;
    ecf_status status = ecf_text_read(path, MAX_BYTES, &text, error);
    if (status != ECF_OK) {
        ecf_error_append(error, ". %s", ECF_FLUID_FILE_NEEDS);
        return status;
    }
    status = from_text(text, path, fluid, error);
    free(text);
    return status;
}

bool ecf_fluid_file_hides(const char *name, const char *path)
{
    if (ecf_names_match(name, "nitrogen") || ecf_names_match(name, "carbon-dioxide"))
        return false;
    struct stat file;
    ecf_fluid fluid;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode) &&
           ecf_fluid_file_read(path, &fluid, NULL) == ECF_OK;
}

ecf_status ecf_fluid_load(const char *name_or_path, ecf_fluid *fluid, ecf_error *error)
{
    const ecf_fluid *known = ecf_fluid_find(name_or_path);
    if (known && !ecf_fluid_file_hides(name_or_path, name_or_path)) {
        *fluid = *known;
        return ECF_OK;
    }
    if (ecf_path_exists(name_or_path))
        return ecf_fluid_file_read(name_or_path, fluid, error);
    ecf_error_set(error, "unknown fluid '%s': there is no such file, and the built-in fluids are",
                  name_or_path);
    for (size_t i = 0; (known = ecf_fluid_at(i)); i++)
        ecf_error_append(error, "%s %s", i ? "," : "", known->name);
    return ECF_INVALID;
}

/* ---- Writing --------------------------------------------------------------------------------- */

void ecf_fluid_write(FILE *stream, const ecf_fluid *fluid)
{
    fputs("[fluid]\n", stream);
    if (*fluid->name)
        ecf_ini_write(stream, "name", fluid->name);
    for (const ecf_fluid_key *key = ecf_fluid_keys; key->name; key++) {
        const size_t count = count_given(fluid, key);
        if (count == 0)
            continue;
        fprintf(stream, "%s =", key->name);
        for (size_t i = 0; i < count; i++)
            fprintf(stream, " %s", ecf_number_format(ecf_fluid_values(fluid, key)[i]).text);
        fputc('\n', stream);
    }
    for (size_t i = 0, count = ecf_terms_count(fluid->terms); i < count; i++) {
        const ecf_term_form *const form = ecf_term_form_of(fluid->terms[i].kind);
        fprintf(stream, "term_%zu = %s", i + 1, form->name);
        for (size_t k = 0; k < form->count; k++)
            fprintf(stream, " %s", ecf_number_format(fluid->terms[i].numbers[k]).text);
        fputc('\n', stream);
    }
    if (*fluid->transport_correlations)
        ecf_ini_write(stream, TRANSPORT_KEY, fluid->transport_correlations);
}

static json_t *terms_json(const ecf_fluid *fluid)
{
    json_t *const list = json_array();
    for (size_t i = 0, count = ecf_terms_count(fluid->terms); i < count; i++) {
        const ecf_term_form *const form = ecf_term_form_of(fluid->terms[i].kind);
        json_array_append_new(list,
                              json_pack("{ss so}", "kind", form->name, "numbers",
                                        ecf_json_numbers(fluid->terms[i].numbers, form->count)));
    }
    return list;
}

json_t *ecf_fluid_json(const ecf_fluid *fluid)
{
    json_t *const object = json_object();
    ecf_json_set_text(object, "name", fluid->name);
    for (const ecf_fluid_key *key = ecf_fluid_keys; key->name; key++) {
        const size_t count = count_given(fluid, key);
        const double *const values = ecf_fluid_values(fluid, key);
        if (count > 0)
            json_object_set_new(object, key->name,
                                key->count == 1 ? ecf_json_number(values[0])
                                                : ecf_json_numbers(values, count));
    }
    if (ecf_fluid_has_reference(fluid))
        json_object_set_new(object, "terms", terms_json(fluid));
    return object;
}

bool ecf_fluids_agree(const ecf_fluid *first, const ecf_fluid *second)
{
    for (const ecf_fluid_key *key = ecf_fluid_keys; key->name; key++) {
        if (key->offset == offsetof(ecf_fluid, pseudo_pure))
            continue; /* it changes no value, and older checkpoints lack it */
        const size_t count = count_given(first, key);
        if (count != count_given(second, key))
            return false;
        for (size_t i = 0; i < count; i++)
            if (ecf_fluid_values(first, key)[i] != ecf_fluid_values(second, key)[i])
                return false;
    }
    for (size_t i = 0; i < ECF_TERMS_MAX; i++)
        for (size_t k = 0; k < ECF_TERM_NUMBERS_MAX; k++)
            if (first->terms[i].kind != second->terms[i].kind ||
                first->terms[i].numbers[k] != second->terms[i].numbers[k])
                return false;

    /* A run of release 1.0 did not keep these. */
    const char *const one = first->transport_correlations, *const other =
                                                               second->transport_correlations;
    return !*one || !*other || strcmp(one, other) == 0;
}
