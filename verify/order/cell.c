#include "verify/order/cell.h"

#include "base/error.h"
#include "text/number.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST = 128
};

static const char DIGITS[] = "0123456789";

static bool is_missing(const char *text)
{
    static const char *const words[] = {"\u2013", "\u2014",  "na",      "n/a",      "n.a.",
                                        "null",   "none",    "?",       "nan(ind)", "-nan(ind)",
                                        "1.#inf", "-1.#ind", "1.#qnan", "#n/a",     "#div/0!",
                                        "#num!",  "#value!", "#ref!"};
    for (size_t i = 0; i < ECF_COUNT(words); i++)
        if (ecf_names_match(text, words[i]))
            return true;
    return !text[strspn(text, "-*#")];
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
    ecf_text_plain_times(text);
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

static bool read_fraction_or_grid(char *text, double *value)
{
    if (strncmp(text, "1/", 2) != 0)
        return read_grid(text, value);
    if (!read_count(text + 2, value))
        return false;
    *value = 1 / *value;
    return true;
}

ecf_cell ecf_cell_read(const char *text)
{
    const ecf_cell other = {.kind = is_missing(text) ? ECF_CELL_MISSING : ECF_CELL_TEXT,
                            .with_point = NAN,
                            .with_comma = NAN};
    char copy[LONGEST];
    text += *text == '\''; /* a spreadsheet's mark of a number kept as text */
    if (other.kind == ECF_CELL_MISSING || snprintf(copy, sizeof copy, "%s", text) >= LONGEST)
        return other;
    const bool percent = ecf_text_ends_with(copy, "%");
    copy[strlen(copy) - percent] = '\0';
    char *const number = ecf_text_trim(copy);

    double point = NAN, comma = NAN;
    const bool by_point = read_with(number, '.', &point), by_comma = read_with(number, ',', &comma);
    if (!by_point && !by_comma && !read_fraction_or_grid(number, &point))
        return other;
    ecf_cell cell = {.kind = ECF_CELL_NUMBER,
                     .with_point = (by_comma && !by_point ? comma : point) / (percent ? 100 : 1),
                     .with_comma = (by_comma ? comma : point) / (percent ? 100 : 1),
                     .ambiguous = by_point && by_comma && isfinite(point) && point != comma};
    if (by_point != by_comma)
        cell.mark = by_point ? '.' : ',';
    return cell;
}
