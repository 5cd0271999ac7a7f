/* The kernels that gain from AVX-512. */
#ifndef GLOOO_DSP_KERNELS_AVX512_H
#define GLOOO_DSP_KERNELS_AVX512_H

#include "dsp/kernel_table.h"

void add_bank_avx512(const ToneBank *bank, float *const *outputs, size_t length);
void add_matrix_mix_avx512(const MatrixMix *mix, float *outputs, size_t length);
void add_filter_mix_avx512(const FilterMix *mix);

#endif
