#include "fields/precision.h"

#include "text/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    SAMPLES = 512,
    WITNESSES = 5 /* so many values that differ must need the digits, or they may be exact */
};

static bool is_ordinary(double value)
{
    return fabs(value) >= FLT_MIN && fabs(value) <= FLT_MAX;
}

bool ecf_is_single_precision(const double *values, size_t count)
{
    bool needs_last_bits = false;
    for (size_t i = 0; i < count; i++) {
        int exponent;
        if (!is_ordinary(values[i]))
            continue;
        if (values[i] != (float)values[i])
            return false;
        needs_last_bits = needs_last_bits || fmod(ldexp(frexp(values[i], &exponent), 24), 8) != 0;
    }
    return needs_last_bits;
}

/* Of the shortest decimal that gives the value. */
static int digits_of(double value)
{
    const ecf_number_text number = ecf_number_format(value);
    int digits = 0, seen = 0;
    for (const char *c = number.text + strspn(number.text, "-0."); *c && *c != 'e'; c++) {
        seen += *c != '.';
        digits = *c > '0' ? seen : digits;
    }
    return digits;
}

double ecf_rounding_of(const double *values, size_t count)
{
    /* A value that changes from the one before is sampled, since much of a tube is at rest. */
    double sample[SAMPLES];
    size_t changes = 0, taken = 0;
    for (size_t i = 1; i < count; i++)
        changes += values[i] != values[i - 1];
    for (size_t i = 1, seen = 0; i < count && taken < SAMPLES; i++)
        if (values[i] != values[i - 1] && seen++ % (changes / SAMPLES + 1) == 0 &&
            is_ordinary(values[i]))
            sample[taken++] = values[i];
    int digits[SAMPLES], most = 0, witnesses = 0;
    for (size_t i = 0; i < taken; i++) {
        digits[i] = digits_of(sample[i]);
        most = digits[i] > most ? digits[i] : most;
    }
    const double rounding = 5 * pow(10, -most);
    bool are_floats = true;
    for (size_t i = 0; i < taken; i++) {
        bool is_new = digits[i] >= most - 2 && sample[i] != (float)sample[i]; /* as 1.125 is */
        for (size_t earlier = 0; earlier < i && witnesses < WITNESSES; earlier++)
            is_new &= sample[earlier] != sample[i];
        witnesses += is_new;
        are_floats &=
            fabs(sample[i] - (float)sample[i]) <= (rounding + DBL_EPSILON) * fabs(sample[i]);
    }
    if (ecf_is_single_precision(values, count))
        return ECF_SINGLE_ROUNDING;
    if (witnesses < WITNESSES || most < 4)
        return 0;
    return are_floats ? fmax(rounding, ECF_SINGLE_ROUNDING) : most <= 9 ? rounding : 0;
}
