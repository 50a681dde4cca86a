/* Numbers as a journal prints them. */
#include "reports/page.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void append(ecf_pretty_number *number, const char *text)
{
    const size_t used = strlen(number->text);
    snprintf(number->text + used, sizeof number->text - used, "%s", text);
}

static void append_power_of_ten(ecf_pretty_number *number, int exponent)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char digits[16];
    snprintf(digits, sizeof digits, "%d", exponent);
    append(number, "\u00a0×\u00a010"); /* spaces at which no line breaks */
    for (const char *digit = digits; *digit; digit++)
        append(number, *digit == '-' ? "⁻" : raised[*digit - '0']);
}

ecf_pretty_number ecf_pretty(double value, int digits)
{
    if (isnan(value))
        return (ecf_pretty_number){"–"};
    ecf_pretty_number number = {""};
    append(&number, value < 0 ? "−" : "");
    if (value == 0 || isinf(value)) {
        append(&number, value == 0 ? "0" : "∞");
        return number;
    }
    digits = digits < 1 ? 1 : digits > 17 ? 17 : digits;
    char text[32];
    snprintf(text, sizeof text, "%.*e", digits - 1, fabs(value));
    char *const mark = text + strcspn(text, "e");
    const int exponent = (int)strtol(mark + 1, NULL, 10); /* of the rounded value */
    if (exponent >= -3 && (exponent < 5 || exponent < digits)) {
        const int decimals = digits - 1 - exponent;
        snprintf(text, sizeof text, "%.*f", decimals > 0 ? decimals : 0, fabs(value));
        append(&number, text);
    } else {
        *mark = '\0';
        append(&number, text);
        append_power_of_ten(&number, exponent);
    }
    return number;
}
