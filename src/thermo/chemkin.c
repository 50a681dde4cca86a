/* An entry is a line with the name, the phase and the temperatures, and then three lines with a₁ to
 * a₇ of the upper range and of the lower. The format has fixed columns, but editors and web pages
 * shift them, so where the columns do not fit, the numbers are told apart by their form. */
#include "thermo/chemkin.h"

#include "base/format.h"
#include "text/number.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_BYTES = 64 << 20,
    RANGE_NUMBERS = 7,
    LINE_NUMBERS = 5,
    NAME_COLUMNS = 18,
    PHASE_COLUMN = 44 /* from zero */
};

#define DIGITS "0123456789"

typedef struct {
    const char *rest;
    int line;
    ecf_string copy; /* of the latest line */
} reader;

/* The next line that is not blank, without its comment. NULL at the end. */
static const char *next_line(reader *r)
{
    while (*r->rest) {
        r->copy = ecf_format("%.*s", (int)strcspn(r->rest, "!\n"), r->rest);
        r->rest += strcspn(r->rest, "\n");
        r->rest += *r->rest == '\n';
        r->line++;
        ecf_text_plain_spaces(r->copy.text);
        const char *const line = ecf_text_trim(r->copy.text);
        if (*line)
            return line;
    }
    return NULL;
}

/* ---- Numbers --------------------------------------------------------------------------------- */

/* An exponent has two digits before the next number starts, or three that start with a zero. Old
 * files write "E 01". */
static size_t exponent_length(const char *text)
{
    if (!*text || !strchr("EeDd", *text))
        return 0;
    const size_t head = text[1] && strchr("+- ", text[1]) ? 2 : 1;
    const size_t digits = strspn(text + head, DIGITS);
    if (digits <= 2)
        return digits == 0 ? 0 : head + digits;
    const bool third_starts_a_number = text[head + 3] == '.';
    return head + (text[head] == '0' && !third_starts_a_number ? 3 : 2);
}

/* Reads a number and moves past it. `has_point` tells a value from the number of a line. */
static bool take_number(const char **text, double *value, bool *has_point)
{
    const char *const start = *text + strspn(*text, " \t");
    size_t length = *start == '+' || *start == '-';
    length += strspn(start + length, DIGITS);
    *has_point = start[length] == '.';
    length += *has_point ? 1 + strspn(start + length + 1, DIGITS) : 0;
    length += exponent_length(start + length);

    char copy[40];
    if (length == 0 || length >= sizeof copy)
        return false;
    snprintf(copy, sizeof copy, "%.*s", (int)length, start);
    char *const blank = strchr(copy, ' ');
    if (blank)
        *blank = '+';
    *text = start + length;
    return ecf_number_scan(copy, value) && isfinite(*value);
}

/* Returns how many numbers, of `most`, start the text. */
static size_t take_numbers(const char **text, double *values, size_t most, bool need_point)
{
    size_t count = 0;
    bool has_point;
    for (const char *at = *text;
         count < most && take_number(&at, &values[count], &has_point) && (has_point || !need_point);
         count++)
        *text = at;
    return count;
}

/* ---- The first line of an entry -------------------------------------------------------------- */

typedef struct {
    double low, high, seam;
} temperatures;

typedef struct {
    char phase; /* a blank means a gas */
    temperatures T;
    bool goes_on; /* with more elements, after an & */
    double upper[RANGE_NUMBERS], lower[RANGE_NUMBERS];
} entry;

static bool is_phase(char c)
{
    return c && strchr("GLSCglsc", c);
}

/* `found` comes with the file's defaults. Some files have a grade or a molar mass in place of the
 * seam, and most leave it to the line after THERMO. */
static bool take_temperatures(char phase, temperatures given, entry *found)
{
    if (!(given.low > 0 && given.high > fmax(given.low, 20)))
        return false;
    if (!(given.seam >= given.low && given.seam <= given.high))
        given.seam = found->T.seam;
    found->phase = phase;
    found->T = given;
    return true;
}

/* The one number in ten columns: `blank` if there is none, and NaN if they hold anything else. */
static double field_at(const char *line, size_t first, double blank)
{
    const char *const start = line + strnlen(line, first), *const end = start + strnlen(start, 10);
    ecf_string field = ecf_format("%.10s", start);

    /* Two numbers that touch have a point each. Otherwise the columns cut one in two. */
    if (end[-1] != ' ' && strspn(end, DIGITS ".") > 0 &&
        !(strchr(field.text, '.') && end[strspn(end, DIGITS)] == '.'))
        return NAN;
    const char *rest = ecf_text_trim(field.text);
    double value = blank;
    take_numbers(&rest, &value, 1, false);
    return *rest ? NAN : value;
}

/* The phase is in column 45, and the temperatures follow it with no need of spaces. The seam has
 * eight columns, or ten if no fifth element follows it. */
static bool read_columns(const char *line, entry *found)
{
    if (strlen(line) <= PHASE_COLUMN || strchr(line, '\t'))
        return false;
    const char phase = line[PHASE_COLUMN];
    const bool ends_with_count = strspn(line + PHASE_COLUMN - 3, " ." DIGITS) >= 3;
    if (!is_phase(phase) && !(phase == ' ' && ends_with_count))
        return false;
    temperatures given = {field_at(line, PHASE_COLUMN + 1, found->T.low),
                          field_at(line, PHASE_COLUMN + 11, found->T.high), NAN};
    const ecf_string seam = ecf_format("%.10s", line + strnlen(line, PHASE_COLUMN + 21));
    take_numbers(&(const char *){seam.text}, &given.seam, 1, false);
    return take_temperatures(phase, given, found);
}

/* The phase is the last such letter before a range of temperatures. The count of an element such as
 * C or AL may follow the same letters, but has no point where the temperatures have one. */
static bool read_after_phase(const char *line, entry *found)
{
    const char *const name_end = line + strcspn(line, " \t");
    for (const char *c = line + strlen(line); c > name_end; c--) {
        const char *rest = c, *probe = c;
        double T[3] = {NAN, NAN, NAN};
        bool has_point[2];
        if (!is_phase(c[-1]) || !take_number(&probe, &T[0], &has_point[0]) ||
            !take_number(&probe, &T[1], &has_point[1]))
            continue;
        const size_t count = take_numbers(&rest, T, 3, false);
        if (!has_point[0] && has_point[1] && count == 3 && T[2] > T[1])
            continue;
        if (take_temperatures(c[-1], (temperatures){T[0], T[1], T[2]}, found))
            return true;
    }
    return false;
}

/* With no phase, the range is the first two numbers that have points, and are no counts. */
static bool read_without_phase(const char *line, entry *found)
{
    for (const char *c = line; (c = strpbrk(c, " \t")); c++) {
        const char *rest = c;
        double T[3] = {NAN, NAN, NAN};
        if (take_numbers(&rest, T, 3, true) >= 2 && T[0] >= 50 &&
            take_temperatures(' ', (temperatures){T[0], T[1], T[2]}, found))
            return true;
    }
    return false;
}

static size_t count_coefficients(const char *line)
{
    double numbers[LINE_NUMBERS];
    return line ? take_numbers(&line, numbers, LINE_NUMBERS, true) : 0;
}

/* Whether a line starts an entry, even one that cannot be read: no entry may give way to a later
 * one. The same names also start the lines of reactions and of transport data. */
static bool starts_entry(const char *line, reader after)
{
    if (count_coefficients(line) >= 2 || strchr(line, '='))
        return false;
    entry unused = {0};
    const bool numbered = ecf_text_ends_with(line, " 1") || ecf_text_ends_with(line, "&");
    return (numbered && strlen(line) > 72) || read_after_phase(line, &unused) ||
           count_coefficients(next_line(&after)) >= LINE_NUMBERS - 1;
}

/* ---- The coefficients ------------------------------------------------------------------------ */

/* After its numbers a line may have its own number. The last may first have h(298)/R. */
static ecf_status read_coefficients(reader *r, entry *found, ecf_error *error)
{
    double numbers[3 * LINE_NUMBERS];
    const char *line = next_line(r);
    for (bool goes_on = found->goes_on; line && goes_on; line = next_line(r))
        goes_on = ecf_text_ends_with(line, "&");
    for (size_t i = 0; i < 3; i++, line = i < 3 ? next_line(r) : NULL) {
        if (!line)
            return ECF_FAIL(error, ECF_INVALID, "the file ends inside the entry");
        const char *rest = line;
        const size_t count = take_numbers(&rest, numbers + i * LINE_NUMBERS, LINE_NUMBERS, true);
        rest += strspn(rest, " \t");
        const bool ends_well = !*rest || (*rest == "234"[i] && !rest[1]) ||
                               (i == 2 && count == 5) ||
                               (i == 2 && strpbrk(rest, " \t") && !strchr(DIGITS ",", *rest));
        if (count < LINE_NUMBERS - (i == 2 ? 1U : 0U) || !ends_well)
            return ECF_FAIL(error, ECF_INVALID,
                            "'%.90s' is not line %zu of an entry, which has %s numbers such as "
                            "3.53100528E+00",
                            line, i + 2, i == 2 ? "four" : "five");
    }
    memcpy(found->upper, numbers, sizeof found->upper);
    memcpy(found->lower, numbers + RANGE_NUMBERS, sizeof found->lower);
    return ECF_OK;
}

static bool has_two_ranges(const entry *found)
{
    return found->T.low < found->T.seam && found->T.seam < found->T.high;
}

/* Published fits meet to a fraction of a percent. More means a wrong seam or a damaged number. */
static ecf_status check_entry(const entry *found, ecf_error *error)
{
    if (!strchr("Gg ", found->phase))
        return ECF_FAIL(error, ECF_INVALID, "its phase is %c, and cp must be that of the gas, G",
                        found->phase);
    const double lower = ecf_cp_polynomial(found->lower, found->T.seam);
    const double upper = ecf_cp_polynomial(found->upper, found->T.seam);
    if (has_two_ranges(found) && fabs(upper - lower) > 0.05 * lower)
        return ECF_FAIL(error, ECF_INVALID,
                        "its two ranges do not meet at %g K, where cp/R jumps from %.4g to %.4g",
                        found->T.seam, lower, upper);
    return ECF_OK;
}

/* Some entries state a range that reaches far past their data, to where cv is negative. Such a fit
 * is ended where it falls below the cp of a monatomic gas. */
static double usable_top(const entry *found)
{
    const int intervals = 1000;
    double top = found->T.seam;
    bool sound = true;
    for (int i = 1; i <= intervals; i++) {
        const double T = found->T.seam + (found->T.high - found->T.seam) * i / intervals;
        const double cp_over_r = ecf_cp_polynomial(found->upper, T);
        if (cp_over_r <= 1)
            return top;
        sound &= cp_over_r >= 2.5;
        top = sound ? T : top;
    }
    return found->T.high;
}

static void apply(const entry *found, ecf_fluid *fluid)
{
    /* An entry with one range may have it in either place, and zeros in the other. */
    const double *first = found->T.seam > found->T.low ? found->lower : found->upper;
    if (!has_two_ranges(found) && ecf_cp_polynomial(first, found->T.low) == 0)
        first = first == found->lower ? found->upper : found->lower;
    memcpy(fluid->cp_over_r, first, sizeof fluid->cp_over_r);
    fluid->entropy_constant = first[6];
    fluid->min_temperature = found->T.low;
    fluid->max_temperature = found->T.high;
    if (has_two_ranges(found)) {
        memcpy(fluid->cp_over_r_upper, found->upper, sizeof fluid->cp_over_r_upper);
        fluid->seam_temperature = found->T.seam;
        fluid->max_temperature = usable_top(found);
    }
}

/* The reader is just past the entry's first line. */
static ecf_status read_entry(reader *r, const char *line, temperatures defaults, ecf_fluid *fluid,
                             ecf_error *error)
{
    entry found = {.T = defaults, .goes_on = ecf_text_ends_with(line, "&")};
    if (!read_columns(line, &found) && !read_after_phase(line, &found) &&
        !read_without_phase(line, &found))
        return ECF_FAIL(error, ECF_INVALID,
                        "its lowest and highest temperatures cannot be read: they belong in "
                        "columns 46 to 55 and 56 to 65");
    ECF_TRY(read_coefficients(r, &found, error));
    ECF_TRY(check_entry(&found, error));
    apply(&found, fluid);
    return ECF_OK;
}

/* ---- The file -------------------------------------------------------------------------------- */

typedef struct {
    reader reader;
    const char *species;
    temperatures defaults; /* from the line after THERMO */
    ecf_string nearest;    /* of the other names */
    bool is_nasa9;
} species_search;

/* A name that fills its columns runs on into the date. */
static bool is_name_of(const char *line, const char *species, bool exact_case)
{
    const size_t length = strlen(species);
    return (exact_case ? strncmp : strncasecmp)(line, species, length) == 0 &&
           (length == NAME_COLUMNS || strchr(" \t", line[length]));
}

static void offer_name(species_search *s, const char *line)
{
    const ecf_string name = ecf_format("%.*s", (int)strcspn(line, " \t"), line);
    ecf_suggestion suggestion = {.typed = s->species};
    if (*s->nearest.text)
        ecf_suggestion_offer(&suggestion, s->nearest.text);
    ecf_suggestion_offer(&suggestion, name.text);
    if (suggestion.nearest == name.text)
        s->nearest = name;
}

/* The first line of the species' first entry, or NULL. */
static const char *find_entry(species_search *s, const char *text, bool exact_case)
{
    s->reader = (reader){.rest = text};
    s->defaults = (temperatures){300, 5000, 1000};
    bool after_thermo = false;
    for (const char *line; (line = next_line(&s->reader));) {
        const char *rest = line;
        double T[3];
        if (after_thermo && take_numbers(&rest, T, 3, false) == 3)
            s->defaults = (temperatures){.low = T[0], .seam = T[1], .high = T[2]};
        after_thermo = strncasecmp(line, "ther", 4) == 0;
        s->is_nasa9 |= after_thermo && strcasestr(line, "nasa9");
        if (!starts_entry(line, s->reader))
            continue;
        if (is_name_of(line, s->species, exact_case))
            return line;
        offer_name(s, line);
    }
    return NULL;
}

static ecf_status take_from(const char *text, const char *path, const char *species,
                            ecf_fluid *fluid, ecf_error *error)
{
    species_search s = {.species = species};
    const char *line = find_entry(&s, text, true);
    if (!line)
        line = find_entry(&s, text, false);
    if (!line && *s.nearest.text && !s.is_nasa9)
        return ECF_FAIL(error, ECF_INVALID, "'%s' has no species '%s'; the nearest is '%.80s'",
                        path, species, s.nearest.text);
    if (!line)
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' has no entry of CHEMKIN's four-line form with 14 coefficients%s",
                        path,
                        s.is_nasa9 ? "; those of NASA's 9-coefficient form are not read" : "");
    const ecf_status status = read_entry(&s.reader, line, s.defaults, fluid, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "%s, line %d, species %s: ", path, s.reader.line, species);
    return status;
}

ecf_status ecf_chemkin_take_cp(const char *path, const char *species, ecf_fluid *fluid,
                               ecf_error *error)
{
    char *text;
    ECF_TRY(ecf_text_read(path, MAX_BYTES, &text, error));
    const ecf_status status = take_from(text, path, species, fluid, error);
    free(text);
    return status;
}
