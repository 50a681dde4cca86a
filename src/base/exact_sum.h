/* Sums of doubles without rounding, so that the order of the terms cannot matter. */
#ifndef ECF_BASE_EXACT_SUM_H
#define ECF_BASE_EXACT_SUM_H

#include <stdint.h>

enum {
    ECF_SUM_DIGITS = 68, /* of 32 bits: the whole range of a double, and room to carry */
    ECF_SUM_WORDS = ECF_SUM_DIGITS + 1
};

/* A fixed-point number in base 2³², lowest digit first; the last word counts the terms that were
 * not finite. Start from zero. Sums may be added word by word, and each word has room for 2³¹
 * terms between two calls of ecf_exact_sum_carry. */
typedef struct {
    int64_t word[ECF_SUM_WORDS];
} ecf_exact_sum;

void ecf_exact_sum_add(ecf_exact_sum *sum, double term);
void ecf_exact_sum_merge(ecf_exact_sum *sum, const ecf_exact_sum *other);
void ecf_exact_sum_carry(ecf_exact_sum *sum);

/* Within an ulp, or NaN if a term was not finite. */
double ecf_exact_sum_value(const ecf_exact_sum *sum);

#endif
