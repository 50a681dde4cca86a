/* An entry is a line with the name, the phase and the temperatures, and then three lines with a₁ to
 * a₇ of the upper range and of the lower. The format has fixed columns, but editors and web pages
 * shift them, so the numbers are told apart by their form. */
#include "thermo/chemkin.h"

#include "base/error.h"
#include "text/number.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_BYTES = 64 << 20,
    RANGE_NUMBERS = 7,
    LINE_NUMBERS = 5
};

#define DIGITS "0123456789"

typedef struct {
    char *rest;
    int line;
} reader;

/* The next line that is not blank, without its comment. NULL at the end. */
static char *next_line(reader *r)
{
    while (r->rest) {
        char *line = strsep(&r->rest, "\n");
        r->line++;
        ecf_text_plain_spaces(line);
        line = ecf_text_trim(strsep(&line, "!"));
        if (*line)
            return line;
    }
    return NULL;
}

/* ---- Numbers --------------------------------------------------------------------------------- */

/* An exponent has two digits before the next number starts, and old files write "E 01". */
static size_t exponent_length(const char *text)
{
    if (!*text || !strchr("EeDd", *text))
        return 0;
    const size_t head = text[1] && strchr("+- ", text[1]) ? 2 : 1;
    const size_t digits = strspn(text + head, DIGITS);
    return digits == 0 ? 0 : head + (digits > 2 ? 2 : digits);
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

/* ---- An entry -------------------------------------------------------------------------------- */

typedef struct {
    char phase;
    double low, high, seam;
    bool goes_on; /* with more elements, after an & */
    double upper[RANGE_NUMBERS], lower[RANGE_NUMBERS];
} entry;

/* The phase is the last such letter before a range of temperatures. Some files have a grade or a
 * molar mass in place of the seam, and most leave it to the line after THERMO. */
static bool read_heading(const char *line, double usual_seam, entry *found)
{
    const char *const name_end = line + strcspn(line, " \t");
    for (const char *c = line + strlen(line); c > name_end; c--) {
        const char *rest = c;
        double T[3];
        const size_t count = strchr("GLSCglsc", c[-1]) ? take_numbers(&rest, T, 3, false) : 0;
        if (count < 2 || !(T[0] > 0 && T[1] > fmax(T[0], 20)))
            continue;
        const bool has_seam = count == 3 && T[2] >= T[0] && T[2] <= T[1];
        *found = (entry){c[-1], T[0], T[1], has_seam ? T[2] : usual_seam,
                         .goes_on = ecf_text_ends_with(line, "&")};
        return true;
    }
    return false;
}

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

/* Published fits meet to a fraction of a percent. More means a wrong seam or a damaged number. */
static ecf_status check_entry(const entry *found, ecf_error *error)
{
    if (found->phase != 'G' && found->phase != 'g')
        return ECF_FAIL(error, ECF_INVALID, "its phase is %c, and cp must be that of the gas, G",
                        found->phase);
    const double lower = ecf_cp_polynomial(found->lower, found->seam);
    const double upper = ecf_cp_polynomial(found->upper, found->seam);
    if (found->low < found->seam && found->seam < found->high && fabs(upper - lower) > 0.05 * lower)
        return ECF_FAIL(error, ECF_INVALID,
                        "its two ranges do not meet at %g K, where cp/R jumps from %.4g to %.4g",
                        found->seam, lower, upper);
    return ECF_OK;
}

static void apply(const entry *found, ecf_fluid *fluid)
{
    const double *const first = found->seam > found->low ? found->lower : found->upper;
    memcpy(fluid->cp_over_r, first, sizeof fluid->cp_over_r);
    fluid->entropy_constant = first[6];
    fluid->min_temperature = found->low;
    fluid->max_temperature = found->high;
    if (found->low < found->seam && found->seam < found->high) {
        memcpy(fluid->cp_over_r_upper, found->upper, sizeof fluid->cp_over_r_upper);
        fluid->seam_temperature = found->seam;
    }
}

/* ---- The file -------------------------------------------------------------------------------- */

typedef struct {
    reader reader;
    bool exact_case;
    ecf_suggestion suggestion;
    bool is_nasa9;
} species_search;

/* Leaves the reader after the heading. The names of other entries go to the suggestion. */
static bool find_heading(species_search *s, entry *found)
{
    double usual_seam = 1000;
    bool after_thermo = false;
    for (char *line; (line = next_line(&s->reader));) {
        const char *rest = line;
        double T[3];
        if (after_thermo && take_numbers(&rest, T, 3, false) == 3)
            usual_seam = T[1];
        after_thermo = strncasecmp(line, "ther", 4) == 0;
        s->is_nasa9 |= after_thermo && strcasestr(line, "nasa9");
        if (!read_heading(line, usual_seam, found))
            continue;
        line[strcspn(line, " \t")] = '\0';
        if ((s->exact_case ? strcmp : strcasecmp)(line, s->suggestion.typed) == 0)
            return true;
        ecf_suggestion_offer(&s->suggestion, line);
    }
    return false;
}

static ecf_status refuse_species(const species_search *s, const char *path, ecf_error *error)
{
    if (s->suggestion.nearest && !s->is_nasa9)
        return ECF_FAIL(error, ECF_INVALID, "'%s' has no species '%s'; the nearest is '%s'", path,
                        s->suggestion.typed, s->suggestion.nearest);
    return ECF_FAIL(error, ECF_INVALID,
                    "'%s' has no entry of CHEMKIN's four-line form with 14 coefficients%s", path,
                    s->is_nasa9 ? "; those of NASA's 9-coefficient form are not read" : "");
}

/* Searching cuts the text up, so each letter case has its copy. */
static ecf_status take_from(char *const copies[2], const char *path, const char *species,
                            ecf_fluid *fluid, ecf_error *error)
{
    entry found;
    species_search s = {{copies[0], 0}, true, {.typed = species}, false};
    if (!find_heading(&s, &found)) {
        s = (species_search){{copies[1], 0}, false, {.typed = species}, false};
        if (!find_heading(&s, &found))
            return refuse_species(&s, path, error);
    }
    if (read_coefficients(&s.reader, &found, error) != ECF_OK ||
        check_entry(&found, error) != ECF_OK) {
        ecf_error_prepend(error, "%s, line %d, species %s: ", path, s.reader.line, species);
        return ECF_INVALID;
    }
    apply(&found, fluid);
    return ECF_OK;
}

ecf_status ecf_chemkin_take_cp(const char *path, const char *species, ecf_fluid *fluid,
                               ecf_error *error)
{
    char *copies[2];
    ECF_TRY(ecf_text_read(path, MAX_BYTES, &copies[0], error));
    copies[1] = strdup(copies[0]);
    ecf_status status = ECF_FAIL_MEMORY(error);
    if (copies[1])
        status = take_from(copies, path, species, fluid, error);
    free(copies[0]);
    free(copies[1]);
    return status;
}
