#include "text/table/cell.h"

#include "base/error.h"
#include "text/number.h"
#include "text/table/markup.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST = 128
};

static const char DIGITS[] = "0123456789";

size_t ecf_cell_error_length(const char *text)
{
    static const char *const unmarked[] = {"#N/A", "#NV", "#N/D", "#N/B"};
    if (*text != '#')
        return 0;
    const size_t length = strcspn(text, " \t,;|&");
    for (size_t i = 0; i < ECF_COUNT(unmarked); i++)
        if (length == strlen(unmarked[i]) && strncasecmp(text, unmarked[i], length) == 0)
            return length;
    return length > 3 && strchr("!?", text[length - 1]) ? length : 0;
}

static bool is_missing(const char *text)
{
    static const char *const words[] = {"\u2013", "\u2014",  "na",     "n/a",      "n.a.",
                                        "null",   "none",    "?",      "nan(ind)", "-nan(ind)",
                                        "1.#inf", "-1.#ind", "1.#qnan"};
    for (size_t i = 0; i < ECF_COUNT(words); i++)
        if (ecf_names_match(text, words[i]))
            return true;
    return !text[strspn(text, "-*#")] || !text[ecf_cell_error_length(text)];
}

/* Copies `text` without the separators of its thousands, if it has any, and each in its place. */
static bool ungroup(const char *text, char separator, char plain[LONGEST])
{
    const size_t sign = strspn(text, "+-"), head = strspn(text + sign, DIGITS);
    const char *rest = text + sign + head;
    if (head < 1 || head > 3 || text[sign] == '0' || *rest != separator)
        return false;
    char *out = mempcpy(plain, text, sign + head);
    for (; *rest == separator && strspn(rest + 1, DIGITS) == 3; rest += 4)
        out = mempcpy(out, rest + 1, 3);
    memcpy(out, rest, strlen(rest) + 1);
    return !strchr(rest, separator) && !strpbrk(rest, "eEdDqQ+-");
}

/* The value if `mark` is the decimal mark, and so the other one may separate thousands. */
static bool read_with(const char *text, char mark, double *value)
{
    const char other = mark == '.' ? ',' : '.';
    char plain[LONGEST];
    if (!ungroup(text, other, plain) && !ungroup(text, ' ', plain) && !ungroup(text, '\'', plain))
        memcpy(plain, text, strlen(text) + 1);
    if (strchr(plain, other))
        return false;
    char *const position = strchr(plain, mark);
    if (position && mark == ',' && !position[1])
        return false; /* "10," is a number and a separator */
    if (position)
        *position = '.';
    return ecf_number_scan(plain, value);
}

static bool read_count(const char *text, double *value)
{
    return *text && !text[strspn(text, DIGITS)] && ecf_number_scan(text, value);
}

static bool read_grid(char *text, double *value)
{
    char *const power = strchr(text, '^');
    if (power) {
        *power = '\0';
        return (strcmp(power + 1, "2") == 0 || strcmp(power + 1, "3") == 0) &&
               read_count(text, value);
    }
    double product = 1, count;
    int dims = 0;
    for (; text; dims++) {
        if (dims == 3 || !read_count(ecf_text_trim(strsep(&text, "xX")), &count))
            return false;
        product *= count;
    }
    *value = dims == 3 ? cbrt(product) : dims == 2 ? sqrt(product) : product;
    return true;
}

/* 1/16 or 2^-4. */
static bool read_fraction(const char *text, double *value)
{
    const bool is_power = strncmp(text, "2^-", 3) == 0;
    if ((!is_power && strncmp(text, "1/", 2) != 0) || !read_count(text + 2 + is_power, value))
        return false;
    *value = is_power ? exp2(-*value) : 1 / *value;
    return true;
}

/* Copies without blanks, and with raised digits as "^-3". */
static void lower_superscripts(const char *in, char *out)
{
    static const char *const raised[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3",
                                         "\u2074", "\u2075", "\u2076", "\u2077",
                                         "\u2078", "\u2079", "\u207b", "\u207a"};
    for (bool was_raised = false; *in;) {
        size_t i = 0;
        while (i < ECF_COUNT(raised) && strncmp(in, raised[i], strlen(raised[i])) != 0)
            i++;
        const bool is_raised = i < ECF_COUNT(raised);
        if (is_raised && !was_raised)
            *out++ = '^';
        if (is_raised)
            *out++ = "0123456789-+"[i];
        else if (*in != ' ' || (in[1] && strchr(DIGITS, in[1]) && strchr(DIGITS, in[-1])))
            *out++ = *in;
        in += is_raised ? strlen(raised[i]) : 1;
        was_raised = is_raised;
    }
    *out = '\0';
}

/* In place: 4.8x10^-3, 10^-3 and 4.8(-3) get the exponent "e-3". The text is trimmed. */
static void plain_exponent(char *text)
{
    char tight[LONGEST];
    lower_superscripts(text, tight);
    const char *const times = strpbrk(tight, "xX*"), *const bracket = strchr(tight, '(');
    const char *exponent = NULL;
    int mantissa = 1;
    if (times && (strncmp(times + 1, "10^", 3) == 0 || strncmp(times + 1, "10-", 3) == 0)) {
        mantissa = (int)(times - tight);
        exponent = times + 3 + (times[3] == '^');
    } else if (strncmp(tight, "10^-", 4) == 0) {
        exponent = tight + 3;
    } else if (bracket && strchr("+-", bracket[1]) && ecf_text_ends_with(tight, ")") &&
               !strchr(text, ' ')) {
        mantissa = (int)(bracket - tight);
        exponent = bracket + 1;
        tight[strlen(tight) - 1] = '\0';
    }
    if (exponent)
        stpcpy(stpcpy(mempcpy(text, tight, (size_t)mantissa), "e"), exponent);
    else if (strchr(tight, '^'))
        stpcpy(text, tight);
}

/* `with_comma` takes the value if that is the decimal mark. */
static ecf_cell read_any(const char *text, double *with_comma)
{
    ecf_cell cell = {.text = text, .value = NAN};
    /* A leading apostrophe is a spreadsheet's mark of a number kept as text. */
    ecf_plain_text plain = ecf_markup_strip(text + (*text == '\''));
    if (strlen(text) >= LONGEST)
        return cell;
    if (is_missing(plain.text)) {
        cell.kind = ECF_CELL_MISSING;
        return cell;
    }
    const bool percent = ecf_text_ends_with(plain.text, "%");
    plain.text[strlen(plain.text) - percent] = '\0';
    char *const number = ecf_text_trim(plain.text);
    plain_exponent(number);

    double point = NAN, comma = NAN;
    const bool by_point = read_with(number, '.', &point), by_comma = read_with(number, ',', &comma);
    if (!by_point && !by_comma && !read_fraction(number, &point)) {
        if (!read_grid(number, &point))
            return cell;
        cell.grid = true;
    }
    cell.kind = ECF_CELL_NUMBER;
    cell.value = (by_comma && !by_point ? comma : point) / (percent ? 100 : 1);
    cell.ambiguous = by_point && by_comma && isfinite(point) && point != comma;
    if (by_point != by_comma)
        cell.mark = by_point ? '.' : ',';
    cell.integer = !percent && !number[strspn(number, "0123456789 ',")] && cell.mark != ',';
    *with_comma = comma / (percent ? 100 : 1);
    return cell;
}

ecf_cell ecf_cell_read(const char *text)
{
    /* Nearly all cells of a large file are plain decimals, and not of the form 1.024. */
    const size_t length = strspn(text, "0123456789+-.eE");
    const char *const point = strchr(text, '.');
    double value;
    if (text[length] || (point && length <= 8) || !ecf_number_scan(text, &value))
        return read_any(text, &value);
    return (ecf_cell){.text = text,
                      .value = value,
                      .kind = ECF_CELL_NUMBER,
                      .integer = !text[strspn(text, DIGITS)],
                      .mark = point ? '.' : '\0'};
}

double ecf_cell_with_comma(const ecf_cell *cell)
{
    double value = NAN;
    read_any(cell->text, &value);
    return value;
}
