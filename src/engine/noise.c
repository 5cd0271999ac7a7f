#include "noise.h"

#include "glooo/dsp/units.h"

enum {
    WARM_UP_FRAMES = 16
}; /* narrow bands take some 30 ms to fill */

void noise_init(Noise *noise, const Kernels *kernels, uint32_t rate_hz, Random *random) {
    *noise = (Noise){0};
    bandpass_design_bark(noise->filters, rate_hz);
    float unheard[FRAME_LIMIT * BANDPASS_LANES];
    for (size_t group = 0; group < BARK_GROUPS; group++) {
        bandpass_seed(&noise->states[group], random);
        for (size_t frame = 0; frame < WARM_UP_FRAMES; frame++) {
            kernels->filter_noise(&noise->filters[group], &noise->states[group], 1, unheard,
                                  frame_length(rate_hz));
        }
    }
}

void noise_add_voice(Noise *noise, const float band_rms[BAND_COUNT]) {
    for (size_t band = 0; band < BAND_COUNT; band++) {
        noise->powers[band] += band_rms[band] * band_rms[band];
    }
}

static bool is_heard(const Noise *noise, size_t band) {
    return noise->rms[band] > 0.0F || noise->powers[band] > 0.0F;
}

static void write_lane(float *output, const float *lane, int32_t length, float from, float to) {
    const float slope = (to - from) / (float)length;
    for (int32_t n = 0; n < length; n++) {
        output[n] += (from + slope * (float)n) * lane[(ptrdiff_t)n * BANDPASS_LANES];
    }
}

void noise_play(Noise *noise, const Kernels *kernels, Bus *bus, size_t first_port) {
    float lanes[FRAME_LIMIT * BANDPASS_LANES];
    size_t filtered_group = BARK_GROUPS;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        if (!is_heard(noise, band)) {
            continue;
        }
        const size_t group = band / BANDPASS_LANES;
        if (group != filtered_group) {
            kernels->filter_noise(&noise->filters[group], &noise->states[group], 1, lanes,
                                  bus->length);
            filtered_group = group;
        }
        const float rms = sqrtf(noise->powers[band]);
        write_lane(bus_open(bus, first_port + band), &lanes[band % BANDPASS_LANES],
                   (int32_t)bus->length, noise->rms[band], rms);
        noise->rms[band] = rms;
        noise->powers[band] = 0.0F;
    }
}
