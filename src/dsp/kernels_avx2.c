/* The only file that is compiled with -mavx2 -mfma. */
#include "kernels_levels.h"

#ifdef __x86_64__

#define VECTOR_LANES 8
#include "kernels_vector.h"

const Kernels KERNELS_AVX2 = {"avx2", add_tones, mix_down, filter_noise, band_energies};

#endif
