/* Chooses the version of the inner loops that suits the CPU. */
#ifndef GLOOO_DSP_KERNELS_H
#define GLOOO_DSP_KERNELS_H

#include "dsp/kernel_table.h"

typedef enum {
    CPU_PORTABLE, /* vectors of four: SSE2, NEON, or plain C */
    CPU_AVX2,     /* with FMA */
    CPU_AVX512,
    CPU_LEVEL_COUNT,
} CpuLevel;

/* NULL if this CPU cannot run that level. */
const Kernels *kernels_at(CpuLevel level);

/* The fastest that this CPU runs, or the level that GLOOO_CPU names if it runs that. */
const Kernels *kernels_best(void);

#endif
