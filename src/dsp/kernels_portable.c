#include "dsp/kernels_portable.h"

#define VECTOR_LANES 4
#include "dsp/kernels_vector.h"

const Kernels KERNELS_PORTABLE = KERNELS_NAMED("portable", );
