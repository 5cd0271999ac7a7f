/* The only file that is compiled with -mavx2 -mfma. */
#include "dsp/kernels_avx2.h"

#include "dsp/kernels_avx512.h"

#ifdef __x86_64__

#define VECTOR_LANES 8
#include "dsp/kernels_vector.h"

const Kernels KERNELS_AVX2 = KERNELS_NAMED("avx2", );
const Kernels KERNELS_AVX512 = KERNELS_NAMED("avx512", _avx512);

#endif
