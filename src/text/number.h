/* Numbers as text, the same in every locale. */
#ifndef ECF_TEXT_NUMBER_H
#define ECF_TEXT_NUMBER_H

#include "ecflux.h"

typedef struct {
    char text[32];
} ecf_number_text;

/* The fewest digits that read back as the same double, or "nan", "inf" or "-inf". The text lasts
 * to the end of the statement: printf("%s", ecf_number_format(x).text). */
ecf_number_text ecf_number_format(double value);

/* True if all of `text` is one decimal number with a point, NaN or an infinity. Takes Fortran's
 * exponents (1.0d-3, 1.0-100) and the Unicode minus sign. An overflow gives an infinity. */
bool ecf_number_scan(const char *text, double *value);

/* A finite number that a user typed. The message names a decimal comma, a unit, a thousands
 * separator or a value out of range. */
ecf_status ecf_number_parse(const char *text, double *value, ecf_error *error);

/* Likewise a whole number from `lowest` to `highest`, which may be written as 1e6. */
ecf_status ecf_integer_parse(const char *text, int64_t lowest, int64_t highest, int64_t *value,
                             ecf_error *error);

#endif
