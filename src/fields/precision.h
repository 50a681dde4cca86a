/* How many digits a file's values have, told from the values, so that it holds for every format. */
#ifndef ECF_FIELDS_PRECISION_H
#define ECF_FIELDS_PRECISION_H

#include <stdbool.h>
#include <stddef.h>

#define ECF_SINGLE_ROUNDING 0x1p-24

/* Whether they are floats that need a float's last bits, as 1/3 does and 1/4 does not. */
bool ecf_is_single_precision(const double *values, size_t count);

/* The largest relative error of their rounding: ECF_SINGLE_ROUNDING for floats, also where those
 * were printed, and 5 × 10⁻ᵈ for d ≤ 9 decimal digits. Zero for more digits, and for values that
 * are too few or too round to tell. */
double ecf_rounding_of(const double *values, size_t count);

#endif
