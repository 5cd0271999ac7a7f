#include "dsp/kernels.h"

#include "dsp/kernels_avx2.h"
#include "dsp/kernels_portable.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

const Kernels *kernels_at(CpuLevel level) {
#ifdef __x86_64__
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (level == CPU_AVX2 && has_avx2) {
        return &KERNELS_AVX2;
    }
    if (level == CPU_AVX512 && has_avx2 && __builtin_cpu_supports("avx512f")) {
        return &KERNELS_AVX512;
    }
#endif
    return level == CPU_PORTABLE ? &KERNELS_PORTABLE : NULL;
}

const Kernels *kernels_best(void) {
    const char *const wanted = getenv("GLOOO_CPU");
    const Kernels *best = &KERNELS_PORTABLE;
    for (CpuLevel level = CPU_PORTABLE; level < CPU_LEVEL_COUNT; level++) {
        const Kernels *const kernels = kernels_at(level);
        if (kernels != NULL && wanted != NULL && strcmp(kernels->name, wanted) == 0) {
            return kernels;
        }
        best = kernels != NULL ? kernels : best;
    }
    return best;
}
