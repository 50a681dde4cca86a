/* inih finds the sections and keys. Its limit of 200 bytes a line, its comment marks and its
 * continuation lines can be changed only when it is compiled or, in Debian, through globals that
 * belong to the whole process. So it is shown each line without its indent, comment and value, and
 * the value is taken from the full line. */
#include "text/ini.h"

#include "base/error.h"
#include "text/number.h"
#include "text/text.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    ecf_ini *ini;
    char *rest;  /* the text that is still to be read */
    int line;    /* the present line, */
    char *key;   /* its key, or NULL if inih has taken it or there is none, */
    char *value; /* and all that follows the key's = */
    ecf_status status;
    ecf_error *error;
} parser;

ecf_status ecf_ini_locate(const ecf_ini *ini, int line, ecf_status status, ecf_error *error)
{
    if (status != ECF_OK)
        ecf_error_prepend(error, "%s, line %d: ", ini->source, line);
    return status;
}

ecf_status ecf_ini_path(const ecf_ini *ini, const char *value, ecf_path *path, ecf_error *error)
{
    const char *const source = ini->source;
    const char *const home = getenv("HOME");
    const char *const slash = strrchr(source, '/');
    int length;
    if (home && strncmp(value, "~/", 2) == 0)
        length = snprintf(path->text, sizeof path->text, "%s%s", home, value + 1);
    else
        length = snprintf(path->text, sizeof path->text, "%.*s%s",
                          slash && *value != '/' ? (int)(slash + 1 - source) : 0, source, value);
    if (length >= (int)sizeof path->text)
        return ECF_FAIL(error, ECF_INVALID, "the path is longer than %zu bytes",
                        sizeof path->text - 1);
    return ECF_OK;
}

/* ---- Values ---------------------------------------------------------------------------------- */

static bool is_comment_mark(char c)
{
    return c == ';' || c == '#' || c == '!';
}

static bool is_blank_or_comment(const char *text)
{
    text += strspn(text, " \t\f\v");
    return !*text || is_comment_mark(*text);
}

/* A mark in the middle of a word, as in "run#2", or between numbers, as in "3.5; 0.01", is kept. */
static bool starts_comment(const char *value, const char *mark)
{
    if (!is_comment_mark(*mark))
        return false;
    if (mark == value || strchr(" \t", mark[-1]))
        return true;
    const char next = mark[1 + strspn(mark + 1, " \t")];
    if (next && strchr("0123456789+-.", next))
        return false;
    const bool follows_number = value + strspn(value, "0123456789+-.eEdDx \t") == mark;
    return follows_number || strchr(" \t", mark[1]);
}

static bool has_numbers_in_comment(const char *value)
{
    const char *const comment = strstr(value, " ;");
    return comment && strpbrk(comment, "0123456789") &&
           !comment[strspn(comment, "0123456789+-.,eEdD; \t")];
}

static char *without_comment(char *value)
{
    char *end = value;
    while (*end && !starts_comment(value, end))
        end++;
    *end = '\0';
    return ecf_text_trim(value);
}

/* Inside quotes, a quote is written twice. A backslash is plain. */
static ecf_status unquote(char *value, ecf_error *error)
{
    const char quote = *value;
    char *out = value;
    const char *in = value + 1;
    for (; *in != quote || in[1] == quote; in += *in == quote ? 2 : 1) {
        if (!*in)
            return ECF_FAIL(error, ECF_INVALID, "the closing quote is missing");
        *out++ = *in;
    }
    if (!is_blank_or_comment(in + 1))
        return ECF_FAIL(error, ECF_INVALID, "there is text after the closing quote");
    *out = '\0';
    return ECF_OK;
}

static ecf_status clean_value(const char *key, char **value, ecf_error *error)
{
    *value = ecf_text_trim(*value);
    if (**value == '"' || **value == '\'')
        ECF_TRY(unquote(*value, error));
    else
        *value = without_comment(*value);
    if (!**value)
        return ECF_FAIL(error, ECF_INVALID, "'%s' has no value", key);
    if (strncmp(*value, "\u201c", 3) == 0 || strncmp(*value, "\u2018", 3) == 0)
        return ECF_FAIL(error, ECF_INVALID, "'%s' has curly quotes: use straight ones", key);
    if (strstr(*value, ECF_UNDECODED))
        return ECF_FAIL(error, ECF_INVALID,
                        "the value of '%s' is in a legacy code page: save the file as UTF-8", key);
    return ECF_OK;
}

void ecf_ini_write(FILE *stream, const char *key, const char *value)
{
    bool plain = *value && *value != ' ' && !ecf_text_ends_with(value, " ");
    for (const char *c = value; *c; c++)
        plain &= (unsigned char)*c < 0x80 && !is_comment_mark(*c) && !strchr("\"'\t", *c);
    fprintf(stream, plain ? "%s = " : "%s = \"", key);
    for (const char *c = value; *c; c++) {
        if (*c == '"')
            fputc('"', stream);
        fputc(*c, stream);
    }
    fputs(plain ? "\n" : "\"\n", stream);
}

/* ---- Entries --------------------------------------------------------------------------------- */

static ecf_status find_section(const char *heading, ecf_ini_section *section, ecf_error *error)
{
    static const struct {
        const char *name;
        ecf_ini_section section;
    } sections[] = {{"", ECF_INI_TOP},
                    {"run", ECF_INI_RUN},
                    {"case", ECF_INI_RUN},
                    {"parameters", ECF_INI_RUN},
                    {"fluid", ECF_INI_FLUID}};
    char copy[64];
    snprintf(copy, sizeof copy, "%s", heading);
    const char *const name = ecf_text_trim(copy);
    for (size_t i = 0; i < ECF_COUNT(sections); i++)
        if (ecf_names_match(name, sections[i].name)) {
            *section = sections[i].section;
            return ECF_OK;
        }
    return ECF_FAIL(error, ECF_INVALID,
                    "this key is under the unknown section [%s]; the sections are [run], "
                    "[parameters] and [fluid]",
                    name);
}

static ecf_status check_version(const char *text, int known, ecf_error *error)
{
    int64_t version;
    if (ecf_integer_parse(text, 1, INT64_MAX, &version, NULL) != ECF_OK)
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is not a format version", text);
    if (version > known)
        return ECF_FAIL(error, ECF_INVALID,
                        "format version %s is newer than this ecflux reads, which is %d", text,
                        known);
    return ECF_OK;
}

static ecf_status add_entry(parser *p, const char *section)
{
    ecf_ini *const ini = p->ini;
    ecf_ini_entry entry = {
        .key = p->key, .line = p->line, .numbers_in_comment = has_numbers_in_comment(p->value)};
    ECF_TRY(find_section(section, &entry.section, p->error));
    ECF_TRY(clean_value(entry.key, &p->value, p->error));
    entry.value = p->value;
    if (ecf_names_match(entry.key, "format-version"))
        return check_version(
            entry.value, entry.section == ECF_INI_FLUID ? ECF_INI_FLUID_VERSION : ECF_INI_VERSION,
            p->error);
    for (size_t i = 0; i < ini->count; i++)
        if (ecf_names_match(entry.key, ini->entries[i].key))
            return ECF_FAIL(p->error, ECF_INVALID, "the key '%s' is repeated: line %d has it too",
                            entry.key, ini->entries[i].line);
    if (ini->count == ECF_INI_MAX_ENTRIES)
        return ECF_FAIL(p->error, ECF_INVALID, "there are more than %d keys", ECF_INI_MAX_ENTRIES);
    ini->entries[ini->count++] = entry;
    return ECF_OK;
}

static int take_entry(void *context, const char *section, const char *name, const char *value)
{
    (void)name, (void)value;
    parser *const p = context;
    if (p->key)
        p->status = add_entry(p, section);
    p->key = NULL;
    return p->status == ECF_OK;
}

/* ---- Lines ----------------------------------------------------------------------------------- */

/* Writes what inih is to see of a line. It would ignore text after a heading. */
static ecf_status abridge(parser *p, char *line, char *shown, size_t size)
{
    if (!strchr(line, '"'))
        ecf_text_plain_spaces(line);
    line = ecf_text_trim(line);
    *shown = '\0';
    if (is_blank_or_comment(line))
        return ECF_OK;

    const size_t head = strcspn(line, *line == '[' ? "]" : "=:");
    const bool is_heading = *line == '[' && line[head] && is_blank_or_comment(line + head + 1);
    const bool is_entry = *line != '[' && line[head] && head > 0;
    if (!is_heading && !is_entry)
        return ECF_FAIL(p->error, ECF_INVALID, "'%.60s' is neither 'key = value' nor '[section]'",
                        line);
    line[head] = '\0';
    if (is_entry) {
        p->key = ecf_text_trim(line);
        p->value = line + head + 1;
    }
    if (snprintf(shown, size, "%s%c", line, is_entry ? '=' : ']') >= (int)size)
        return ECF_FAIL(p->error, ECF_INVALID, "'%.60s...' is too long for a name", line);
    return ECF_OK;
}

static char *next_line(char *shown, int size, void *context)
{
    parser *const p = context;
    if (p->status == ECF_OK && p->key)
        p->status = ECF_FAIL(p->error, ECF_INVALID, "'%.60s' is not a key", p->key);
    if (p->status != ECF_OK || !p->rest)
        return NULL;
    p->line++;
    p->status = abridge(p, strsep(&p->rest, "\n"), shown, (size_t)size);
    return p->status == ECF_OK ? shown : NULL;
}

static ecf_status parse_text(ecf_ini *ini, ecf_error *error)
{
    parser p = {.ini = ini, .rest = ini->text, .error = error};
    const int bad_line = ini_parse_stream(next_line, &p, take_entry, &p);
    if (bad_line < 0)
        return ECF_FAIL_MEMORY(error);
    if (p.status == ECF_OK && bad_line > 0) {
        p.line = bad_line;
        p.status = ECF_FAIL(error, ECF_INVALID, "this is neither 'key = value' nor '[section]'");
    }
    return ecf_ini_locate(ini, p.line, p.status, error);
}

ecf_status ecf_ini_read(const char *path, ecf_ini *ini, ecf_error *error)
{
    *ini = (ecf_ini){.source = path};
    ECF_TRY(ecf_text_read(path, ECF_INI_MAX_BYTES, &ini->text, error));
    return parse_text(ini, error);
}

ecf_status ecf_ini_parse(const char *text, const char *source, ecf_ini *ini, ecf_error *error)
{
    *ini = (ecf_ini){.source = source, .text = strdup(text)};
    if (!ini->text)
        return ECF_FAIL_MEMORY(error);
    return parse_text(ini, error);
}

void ecf_ini_free(ecf_ini *ini)
{
    free(ini->text);
    ini->text = NULL;
}

bool ecf_ini_has_section(const ecf_ini *ini, ecf_ini_section section)
{
    for (size_t i = 0; i < ini->count; i++)
        if (ini->entries[i].section == section)
            return true;
    return false;
}
