#include "kernels_levels.h"

#define VECTOR_LANES 4
#include "kernels_vector.h"

const Kernels KERNELS_PORTABLE = {"portable", add_tones, mix_down, filter_noise, band_energies};
