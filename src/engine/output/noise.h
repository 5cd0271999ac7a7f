/* The noise bands. Voices add in power, so one filter bank serves them all. That holds within a
 * period too: the sum of their pulses is one gain on the upper bands. */
#ifndef GLOOO_ENGINE_OUTPUT_NOISE_H
#define GLOOO_ENGINE_OUTPUT_NOISE_H

#include "dsp/kernels.h"
#include "dsp/units.h"
#include "engine/context.h"
#include "engine/output/bus.h"
#include "model/sound.h"

enum {
    NOISE_GROUPS = BARK_GROUPS + 1, /* the last has the air bands, which share the last port */
    NOISE_GROUPS_A_STEP = 2,
    NOISE_LANES = NOISE_GROUPS * BANDPASS_LANES,
};

/* One voice's part of a frame. */
typedef struct {
    float rms[BAND_COUNT + AIR_BANDS]; /* at the frame's end */
    uint32_t pulse_phases[PULSE_HARMONICS];
    float pulse_depths[PULSE_HARMONICS];
    float pulse_frequencies[2][PULSE_HARMONICS];
} VoiceNoise;

typedef struct {
    Bandpasses filters[NOISE_GROUPS];
    BandpassState states[NOISE_GROUPS];
    float rms[NOISE_LANES];    /* at the end of the last frame */
    float powers[NOISE_LANES]; /* gathered for the end of this one */
    size_t next_group;
    bool pulses;
    float pulse[FRAME_LIMIT]; /* what the voices' pulses add to the power of the pulsed bands */
} Noise;

void noise_init(Noise *noise, const Kernels *kernels, uint32_t rate_hz, Random *random);

/* For a note out of silence. Or else single notes rendered with one seed, as for a sample set,
 * would all have the same noise, which would add up in phase in a chord. */
void noise_reseed(Noise *noise, Random *random);

void noise_add_voice(Noise *noise, const Kernels *kernels, const VoiceNoise *voice, size_t length);

/* Plays the next groups of bands of what the voices have added, on the instrument's noise ports.
 * Returns whether the frame has more. */
bool noise_play_step(Noise *noise, const RenderContext *context, Bus *bus);

#endif
