#include "text/number.h"

#include "base/error.h"

#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The decimal mark is all that a locale changes in strtod and printf. So a number goes to strtod
 * as digits and a power of ten, with no mark, and printf's mark is dropped. */

enum {
    DIGITS_MAX = 800, /* more than the exact value of any double has */
    EXPONENT_MAX = 99999
};

static const char DIGITS[] = "0123456789";

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* ---- Reading --------------------------------------------------------------------------------- */

static const char *skip_sign(const char *text, bool *negative)
{
    static const char unicode_minus[] = "\xe2\x88\x92";
    const size_t length = sizeof unicode_minus - 1;
    *negative = true;
    if (strncmp(text, unicode_minus, length) == 0)
        return text + length;
    *negative = *text == '-';
    return *text == '-' || *text == '+' ? text + 1 : text;
}

/* Returns the end of the exponent at `text`, or `text` if none is there. Fortran's E format drops
 * the letter from an exponent of three digits: 0.1234-100. */
static const char *scan_exponent(const char *text, bool after_fraction, long *exponent)
{
    const bool lettered = *text && strchr("eEdDqQ", *text);
    bool negative;
    const char *const digits = skip_sign(text + lettered, &negative);
    const size_t count = strspn(digits, DIGITS);
    const bool letter_dropped = after_fraction && digits != text && count == 3 && *digits != '0';
    *exponent = 0;
    if (count == 0 || !(lettered || letter_dropped))
        return text;
    for (size_t i = 0; i < count && *exponent < EXPONENT_MAX; i++)
        *exponent = 10 * *exponent + (digits[i] - '0');
    if (negative)
        *exponent = -*exponent;
    return digits + count;
}

/* By hand, for snprintf took longer than strtod. Seven digits hold any that scan_exponent gives. */
static void write_exponent(char *out, long exponent)
{
    out = stpcpy(out, exponent < 0 ? "e-0000000" : "e+0000000");
    for (long rest = labs(exponent); rest > 0; rest /= 10)
        *--out = (char)('0' + rest % 10);
}

/* Reads the longest number at the start of `text` and returns its end, or `text` without one. */
static const char *scan_prefix(const char *text, double *value, bool *out_of_range)
{
    bool negative;
    const char *const whole = skip_sign(text, &negative);
    const size_t whole_count = strspn(whole, DIGITS);
    const char *const fraction = whole + whole_count + (whole[whole_count] == '.');
    const size_t fraction_count = strspn(fraction, DIGITS);
    if (whole_count + fraction_count == 0 || whole_count + fraction_count > DIGITS_MAX)
        return text;

    long exponent;
    const char *const end = scan_exponent(fraction + fraction_count, fraction_count > 0, &exponent);
    char plain[DIGITS_MAX + 32];
    plain[0] = negative ? '-' : '+';
    write_exponent(mempcpy(mempcpy(plain + 1, whole, whole_count), fraction, fraction_count),
                   exponent - (long)fraction_count);
    errno = 0;
    *value = strtod(plain, NULL);
    *out_of_range = errno == ERANGE && (*value == 0 || isinf(*value));
    return end;
}

/* Letter by letter, since a Turkish locale does not pair I with i. */
static bool is_word(const char *text, const char *lower_case)
{
    for (; *lower_case; text++, lower_case++)
        if ((*text | 0x20) != *lower_case)
            return false;
    return *text == '\0';
}

static bool scan_not_finite(const char *text, double *value)
{
    bool negative;
    const char *const word = skip_sign(text, &negative);
    if (is_word(word, "nan"))
        *value = NAN;
    else if (is_word(word, "inf") || is_word(word, "infinity"))
        *value = negative ? -INFINITY : INFINITY;
    else
        return false;
    return true;
}

bool ecf_number_scan(const char *text, double *value)
{
    bool out_of_range;
    const char *const end = scan_prefix(text, value, &out_of_range);
    return end == text ? scan_not_finite(text, value) : *end == '\0';
}

/* What is wrong with a number that is followed by `rest`. */
static ecf_status refuse_rest(const char *text, const char *rest, ecf_error *error)
{
    const char *const word = rest + strspn(rest, " \t");
    if (rest[0] == ',' && is_digit(rest[1]))
        return ECF_FAIL(error, ECF_INVALID,
                        "'%.60s' has a decimal comma or a thousands separator: write the number "
                        "with a decimal point and no separators",
                        text);
    if (strchr(" .'_", rest[0]) && strspn(rest + 1, DIGITS) == 3)
        return ECF_FAIL(error, ECF_INVALID,
                        "'%.60s' has a thousands separator: write the number without it", text);
    if (strchr("0123456789.,+-*/^(:", *word) || (*word == 'x' && is_digit(word[1])) ||
        (strchr("eEdD", *word) && !word[1 + strspn(word + 1, "+-")]))
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is not a single number", text);
    return ECF_FAIL(error, ECF_INVALID,
                    "'%.60s' has a unit or other text, '%.40s', after the number: write the bare "
                    "number, in SI units",
                    text, word);
}

ecf_status ecf_number_parse(const char *text, double *value, ecf_error *error)
{
    double parsed = 0;
    bool out_of_range = false;
    const char *const end = scan_prefix(text, &parsed, &out_of_range);
    if (end == text && !(text[0] == ',' && is_digit(text[1])))
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is not a %snumber", text,
                        scan_not_finite(text, &parsed) ? "finite " : "");
    if (*end)
        return refuse_rest(text, end, error);
    if (out_of_range)
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is beyond the range of a double", text);
    *value = parsed;
    return ECF_OK;
}

/* "10.000" is ten to some people and ten thousand to others. */
static bool looks_grouped(const char *text)
{
    const size_t count = strspn(text, DIGITS);
    return count >= 1 && count <= 3 && text[0] != '0' && text[count] == '.' &&
           strspn(text + count + 1, DIGITS) == 3 && text[count + 4] == '\0';
}

ecf_status ecf_integer_parse(const char *text, int64_t lowest, int64_t highest, int64_t *value,
                             ecf_error *error)
{
    double number;
    ECF_TRY(ecf_number_parse(text, &number, error));
    if (looks_grouped(text))
        return ECF_FAIL(error, ECF_INVALID,
                        "'%s' may have a thousands separator: write the whole number without a "
                        "point",
                        text);
    if (number != floor(number))
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is not a whole number", text);

    const double exact_limit = 0x1p53 - 1; /* past it, a double skips whole numbers */
    if (number < fmax((double)lowest, -exact_limit))
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is too small: the least is %" PRId64, text,
                        (int64_t)fmax((double)lowest, -exact_limit));
    if (number > fmin((double)highest, exact_limit))
        return ECF_FAIL(error, ECF_INVALID, "'%.60s' is too large: the most is %" PRId64, text,
                        (int64_t)fmin((double)highest, exact_limit));
    *value = (int64_t)number;
    return ECF_OK;
}

/* ---- Writing --------------------------------------------------------------------------------- */

/* d.ddd × 10^exponent, with no trailing zeros. */
typedef struct {
    char digits[DBL_DECIMAL_DIG + 1];
    int count, exponent;
} decimal;

static decimal round_to_digits(double magnitude, int count)
{
    char printed[64];
    snprintf(printed, sizeof printed, "%.*e", count - 1, magnitude);
    decimal result = {0};
    const char *c = printed;
    for (; *c != 'e'; c++)
        if (is_digit(*c))
            result.digits[result.count++] = *c;
    result.exponent = (int)strtol(c + 1, NULL, 10);
    while (result.count > 1 && result.digits[result.count - 1] == '0')
        result.digits[--result.count] = '\0';
    return result;
}

static ecf_number_text lay_out(const char *sign, const decimal *d)
{
    static const char zeros[] = "000000000000000";
    ecf_number_text result;
    char *const out = result.text;
    const size_t size = sizeof result.text;
    const int whole = d->exponent + 1;
    int length;
    if (d->exponent < -4 || d->exponent > DBL_DIG)
        length = snprintf(out, size, "%s%c%s%se%+03d", sign, d->digits[0], d->count > 1 ? "." : "",
                          d->digits + 1, d->exponent);
    else if (whole <= 0)
        length = snprintf(out, size, "%s0.%.*s%s", sign, -whole, zeros, d->digits);
    else if (whole >= d->count)
        length = snprintf(out, size, "%s%s%.*s", sign, d->digits, whole - d->count, zeros);
    else
        length = snprintf(out, size, "%s%.*s.%s", sign, whole, d->digits, d->digits + whole);
    return length < (int)size ? result : (ecf_number_text){"nan"};
}

ecf_number_text ecf_number_format(double value)
{
    if (isnan(value))
        return (ecf_number_text){"nan"};
    if (isinf(value))
        return value > 0 ? (ecf_number_text){"inf"} : (ecf_number_text){"-inf"};

    /* Any decimal of DBL_DIG digits survives a normal double, so shorter ones show up there. */
    for (int count = isnormal(value) ? DBL_DIG : 1;; count++) {
        const decimal rounded = round_to_digits(fabs(value), count);
        const ecf_number_text result = lay_out(signbit(value) ? "-" : "", &rounded);
        double back;
        if (count == DBL_DECIMAL_DIG || (ecf_number_scan(result.text, &back) && back == value))
            return result;
    }
}
