/* The kernels for CPUs with AVX2 and FMA. */
#ifndef GLOOO_DSP_KERNELS_AVX2_H
#define GLOOO_DSP_KERNELS_AVX2_H

#include "dsp/kernel_table.h"

/* Both are defined on x86-64 only. They differ in the kernels of kernels_avx512.h. */
extern const Kernels KERNELS_AVX2;
extern const Kernels KERNELS_AVX512;

#endif
