#include "base/exact_sum.h"

#include <math.h>
#include <string.h>

enum {
    DIGIT_BITS = 32,
    FRACTION_BITS = 52,
    NOT_FINITE_EXPONENT = 0x7ff,
    LOWEST_BIT = -1074 /* the lowest digit counts in units of 2⁻¹⁰⁷⁴ */
};

static const uint64_t digit_mask = (UINT64_C(1) << DIGIT_BITS) - 1;

void ecf_exact_sum_add(ecf_exact_sum *sum, double term)
{
    uint64_t bits;
    memcpy(&bits, &term, sizeof bits);
    const unsigned exponent = (unsigned)(bits >> FRACTION_BITS) & NOT_FINITE_EXPONENT;
    if (exponent == NOT_FINITE_EXPONENT) {
        sum->word[ECF_SUM_DIGITS]++;
        return;
    }
    const uint64_t hidden_bit = UINT64_C(1) << FRACTION_BITS;
    const uint64_t significand = (bits & (hidden_bit - 1)) | (exponent ? hidden_bit : 0);
    const unsigned position = exponent ? exponent - 1 : 0, shift = position % DIGIT_BITS;
    const uint64_t upper = significand >> (DIGIT_BITS - shift);
    const int64_t sign = signbit(term) ? -1 : 1;
    int64_t *const digit = &sum->word[position / DIGIT_BITS];
    digit[0] += sign * (int64_t)((significand << shift) & digit_mask);
    digit[1] += sign * (int64_t)(upper & digit_mask);
    digit[2] += sign * (int64_t)(upper >> DIGIT_BITS);
}

/* Leaves every digit but the top one in [0, 2³²), which is unique for a given value. */
void ecf_exact_sum_carry(ecf_exact_sum *sum)
{
    for (int i = 0; i + 1 < ECF_SUM_DIGITS; i++) {
        const int64_t digit = (int64_t)((uint64_t)sum->word[i] & digit_mask);
        sum->word[i + 1] += (sum->word[i] - digit) / ((int64_t)1 << DIGIT_BITS);
        sum->word[i] = digit;
    }
}

void ecf_exact_sum_merge(ecf_exact_sum *sum, const ecf_exact_sum *other)
{
    for (int i = 0; i < ECF_SUM_WORDS; i++)
        sum->word[i] += other->word[i];
    ecf_exact_sum_carry(sum);
}

double ecf_exact_sum_value(const ecf_exact_sum *sum)
{
    if (sum->word[ECF_SUM_DIGITS] != 0)
        return NAN;
    ecf_exact_sum magnitude = *sum;
    ecf_exact_sum_carry(&magnitude);
    const int sign = magnitude.word[ECF_SUM_DIGITS - 1] < 0 ? -1 : 1;
    for (int i = 0; i < ECF_SUM_DIGITS; i++)
        magnitude.word[i] *= sign;
    ecf_exact_sum_carry(&magnitude);

    double value = 0;
    for (int i = 0; i < ECF_SUM_DIGITS; i++)
        if (magnitude.word[i] != 0)
            value += ldexp((double)magnitude.word[i], DIGIT_BITS * i + LOWEST_BIT);
    return sign * value;
}
