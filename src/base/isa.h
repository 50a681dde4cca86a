/* The instruction sets for which the vector code is compiled. */
#ifndef ECF_BASE_ISA_H
#define ECF_BASE_ISA_H

#include "ecflux.h"

typedef enum {
    ECF_ISA_BASELINE,
    ECF_ISA_AVX2,
    ECF_ISA_AVX512,
    ECF_ISA_COUNT
} ecf_isa;

const char *ecf_isa_name(ecf_isa isa);
bool ecf_isa_available(ecf_isa isa);

/* The widest set that this processor has, or the one named by ECFLUX_ISA in the environment. */
ecf_status ecf_isa_choose(ecf_isa *isa, ecf_error *error);

/* A file named *.simd.c is compiled once for each set. There ECF_SIMD(name) is that copy's name for
 * an exported object. Elsewhere, ECF_SIMD_DECLARE declares all copies and ECF_SIMD_COPIES lists
 * their addresses in the order of ecf_isa. */
#define ECF_SIMD_JOIN(name, isa) name##_##isa
#define ECF_SIMD_EXPAND(name, isa) ECF_SIMD_JOIN(name, isa)
#define ECF_SIMD(name) ECF_SIMD_EXPAND(name, ECF_ISA)

#ifdef ECF_X86_DISPATCH
#define ECF_SIMD_DECLARE(type, name) extern const type name##_baseline, name##_avx2, name##_avx512
#define ECF_SIMD_COPIES(name) &name##_baseline, &name##_avx2, &name##_avx512
#else
#define ECF_SIMD_DECLARE(type, name) extern const type name##_baseline
#define ECF_SIMD_COPIES(name) &name##_baseline
#endif

#endif
