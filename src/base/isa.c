#include "base/isa.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

const char *ecf_isa_name(ecf_isa isa)
{
    static const char *const names[ECF_ISA_COUNT] = {"baseline", "avx2", "avx512"};
    return names[isa];
}

bool ecf_isa_available(ecf_isa isa)
{
#ifdef ECF_X86_DISPATCH
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (isa == ECF_ISA_AVX2)
        return avx2;
#ifdef ECF_EMULATE_AVX512
    if (isa == ECF_ISA_AVX512)
        return avx2;
#endif
    if (isa == ECF_ISA_AVX512)
        return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#endif
    return isa == ECF_ISA_BASELINE;
}

ecf_status ecf_isa_choose(ecf_isa *isa, ecf_error *error)
{
    const char *const wanted = getenv("ECFLUX_ISA");
    for (int i = ECF_ISA_COUNT - 1; i >= 0; i--) {
        *isa = (ecf_isa)i;
        if (ecf_isa_available(*isa) &&
            (!wanted || !*wanted || strcmp(wanted, ecf_isa_name(*isa)) == 0))
            return ECF_OK;
    }
    ecf_error_set(error, "ECFLUX_ISA is '%s', but this build on this processor has only:", wanted);
    for (int i = 0; i < ECF_ISA_COUNT; i++)
        if (ecf_isa_available((ecf_isa)i))
            ecf_error_append(error, " %s", ecf_isa_name((ecf_isa)i));
    return ECF_INVALID;
}
