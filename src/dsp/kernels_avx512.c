/* The only file that is compiled with -mavx512f. */
#include "dsp/kernels_avx512.h"

#ifdef __x86_64__

#define VECTOR_LANES 16
#include "dsp/kernels_bank.h"
#include "dsp/kernels_mix.h"

void add_bank_avx512(const ToneBank *bank, float *const *outputs, size_t length) {
    add_bank(bank, outputs, length);
}

void add_matrix_mix_avx512(const MatrixMix *mix, float *outputs, size_t length) {
    add_matrix_mix(mix, outputs, length);
}

void add_filter_mix_avx512(const FilterMix *mix) {
    add_filter_mix(mix);
}

#endif
