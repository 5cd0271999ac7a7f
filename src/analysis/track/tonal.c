/* Phase-true resynthesis: each frame's sines, faded in from the frame before and out to the next.
 */
#include "analysis/track/tonal.h"

#include "dsp/curves.h"
#include "dsp/kernels.h"
#include "dsp/units.h"

/* Adds the half of a frame's sines that begins `lead` samples before its centre. */
static void add_half(const Trajectories *t, const Kernels *kernels, size_t frame, size_t lead,
                     float *sum) {
    uint32_t phases[PARTIAL_LIMIT];
    float amplitudes[PARTIAL_LIMIT];
    float frequencies[PARTIAL_LIMIT];
    float *outputs[PARTIAL_LIMIT];
    for (size_t k = 0; k < t->partial_count; k++) {
        amplitudes[k] = trajectory(t, t->amplitudes, k)[frame];
        frequencies[k] = trajectory(t, t->frequencies_hz, k)[frame] / (float)t->rate_hz;
        phases[k] = phase_from_cycles(trajectory(t, t->phases_cycles, k)[frame] -
                                      (double)frequencies[k] * (double)lead);
        outputs[k] = sum;
    }
    const ToneBank bank = {t->partial_count,
                           phases,
                           {amplitudes, amplitudes},
                           {frequencies, frequencies},
                           .gains = {lead > 0 ? 0.0F : 1.0F, lead > 0 ? 1.0F : 0.0F}};
    kernels->add_bank(&bank, outputs, t->frame_length);
}

void trajectories_add_tonal(const Trajectories *t, float gain, float *samples,
                            size_t sample_count) {
    const Kernels *const kernels = kernels_best();
    const size_t length = t->frame_length;
    for (size_t frame = 0; frame + 1 < t->frame_count; frame++) {
        float sum[FRAME_LIMIT] = {0};
        add_half(t, kernels, frame, 0, sum);
        add_half(t, kernels, frame + 1, length, sum);
        for (size_t n = frame * length; n < smaller((frame + 1) * length, sample_count); n++) {
            samples[n] += gain * sum[n - frame * length];
        }
    }
}
