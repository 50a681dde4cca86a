/* Refuses a compiler that does not keep to IEEE arithmetic, whatever wrapper or build system gave
 * it the flag. The exact sums, the tests for NaN and bit-identical results all depend on that. */
#include <float.h>

#if defined(__FAST_MATH__)
#error "ecflux cannot be built with -ffast-math or -Ofast"
#elif defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "ecflux cannot be built with -ffinite-math-only, a part of -ffast-math"
#elif defined(__ASSOCIATIVE_MATH__)
#error                                                                                             \
    "ecflux cannot be built with -fassociative-math or -funsafe-math-optimizations, parts of -ffast-math"
#elif defined(__RECIPROCAL_MATH__)
#error "ecflux cannot be built with -freciprocal-math, a part of -ffast-math"
#elif defined(__NO_SIGNED_ZEROS__)
#error "ecflux cannot be built with -fno-signed-zeros, a part of -ffast-math"
#elif FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD < 0
#error "ecflux cannot be built with the excess precision of -mfpmath=387: use -msse2 -mfpmath=sse"
#endif

_Static_assert(sizeof 0.1 == sizeof(double),
               "ecflux cannot be built with -fsingle-precision-constant");
