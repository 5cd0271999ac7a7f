#include "engine/output/noise.h"

#include "base/memory.h"
#include "dsp/units.h"
#include "dsp/vectorised.h"

enum {
    WARM_UP_FRAMES = 16 /* narrow bands take some 30 ms to fill */
};

static const float PULSE_TOLERANCE = 0.02F; /* of a gain on noise, which hides it */

void noise_reseed(Noise *noise, Random *random) {
    for (size_t group = 0; group < NOISE_GROUPS; group++) {
        bandpass_seed(&noise->states[group], random);
    }
}

void noise_init(Noise *noise, const Kernels *kernels, uint32_t rate_hz, Random *random) {
    *noise = (Noise){0};
    bandpass_design_bark(noise->filters, rate_hz);
    for (size_t band = 0; band < AIR_BANDS; band++) {
        bandpass_design(&noise->filters[BARK_GROUPS], band, AIR_EDGES_HZ[band] / (double)rate_hz,
                        AIR_EDGES_HZ[band + 1] / (double)rate_hz);
    }
    noise_reseed(noise, random);
    float unheard[FRAME_LIMIT * BANDPASS_LANES];
    for (size_t group = 0; group < NOISE_GROUPS; group++) {
        for (size_t frame = 0; frame < WARM_UP_FRAMES; frame++) {
            kernels->filter_noise(&noise->filters[group], &noise->states[group], 1, unheard,
                                  frame_length(rate_hz));
        }
    }
}

VECTORISED static void add_pulse(Noise *noise, const Kernels *kernels, const VoiceNoise *voice,
                                 float power, size_t length) {
    const float constant = pulse_constant(voice->pulse_depths);
    if (constant == 1.0F) {
        return;
    }
    _Alignas(64) float gains[FRAME_LIMIT];
    for (size_t n = 0; n < length; n++) {
        gains[n] = constant;
    }
    float *outputs[PULSE_HARMONICS];
    for (size_t h = 0; h < PULSE_HARMONICS; h++) {
        outputs[h] = gains;
    }
    const ToneBank bank = {PULSE_HARMONICS,
                           voice->pulse_phases,
                           {voice->pulse_depths, voice->pulse_depths},
                           {voice->pulse_frequencies[0], voice->pulse_frequencies[1]},
                           {1.0F, 1.0F},
                           PULSE_TOLERANCE};
    kernels->add_bank(&bank, outputs, length);
    for (size_t n = 0; n < length; n++) {
        noise->pulse[n] += power * (gains[n] * gains[n] - 1.0F);
    }
    noise->pulses = true;
}

void noise_add_voice(Noise *noise, const Kernels *kernels, const VoiceNoise *voice, size_t length) {
    for (size_t band = 0; band < BAND_COUNT + AIR_BANDS; band++) {
        noise->powers[band] += voice->rms[band] * voice->rms[band];
    }
    const float power =
        squares_of(&voice->rms[FIRST_PULSED_BAND], BAND_COUNT + AIR_BANDS - FIRST_PULSED_BAND);
    if (power > 0.0F) {
        add_pulse(noise, kernels, voice, power, length);
    }
}

VECTORISED static void pulse_to_gains(Noise *noise, size_t length) {
    float power = 1e-30F;
    for (size_t band = FIRST_PULSED_BAND; band < NOISE_LANES; band++) {
        power += noise->powers[band];
    }
    for (size_t n = 0; n < length; n++) {
        noise->pulse[n] = sqrtf(at_least(1.0F + noise->pulse[n] / power, 0.0F));
    }
}

/* Without an output if the band is silent. */
static Send next_send(Noise *noise, size_t band, Bus *bus, size_t port) {
    const float from = noise->rms[band];
    const float to = sqrtf(noise->powers[band]);
    noise->rms[band] = to;
    noise->powers[band] = 0.0F;
    return (Send){from > 0.0F || to > 0.0F ? bus_open(bus, port) : NULL,
                  {from, to},
                  noise->pulses && band >= FIRST_PULSED_BAND ? noise->pulse : NULL};
}

static void play_groups(Noise *noise, const RenderContext *context, size_t first, Bus *bus) {
    const Kernels *const kernels = context->kernels;
    const PortCounts counts = context->ports->counts;
    const size_t first_port = context->first_port + counts.partial_groups;
    Send sends[NOISE_GROUPS_A_STEP * BANDPASS_LANES];
    bool heard = false;
    for (size_t lane = 0; lane < COUNT_OF(sends); lane++) {
        const size_t band = first * BANDPASS_LANES + lane;
        const size_t port =
            first_port + bark_port(smaller(band, BAND_COUNT - 1), counts.noise_groups);
        sends[lane] = next_send(noise, band, bus, port);
        heard = heard || sends[lane].output != NULL;
    }
    if (!heard) {
        return;
    }
    _Alignas(32) float lanes[NOISE_GROUPS_A_STEP * FRAME_LIMIT * BANDPASS_LANES];
    kernels->filter_noise(&noise->filters[first], &noise->states[first], NOISE_GROUPS_A_STEP, lanes,
                          bus->length);
    for (size_t lane = 0; lane < COUNT_OF(sends); lane += BANDPASS_LANES) {
        kernels->send_lanes(&lanes[lane * bus->length], &sends[lane], bus->length);
    }
}

bool noise_play_step(Noise *noise, const RenderContext *context, Bus *bus) {
    if (noise->next_group == 0 && noise->pulses) {
        pulse_to_gains(noise, bus->length);
    }
    play_groups(noise, context, noise->next_group, bus);
    noise->next_group = (noise->next_group + NOISE_GROUPS_A_STEP) % NOISE_GROUPS;
    if (noise->next_group == 0) {
        memset(noise->pulse, 0, bus->length * sizeof *noise->pulse);
        noise->pulses = false;
    }
    return noise->next_group > 0;
}
