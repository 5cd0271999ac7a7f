#include "engine/output/panner.h"

#include "base/memory.h"
#include "dsp/units.h"

#include <stdlib.h>

bool panner_init(Panner *panner, const EngineSettings *settings, Error *error) {
    panner->settings = settings;
    panner->kernels = kernels_best();
    panner->placements = memory_new(settings->instrument_count, sizeof(Placement), error);
    if (panner->placements == NULL) {
        return false;
    }
    panner->limiter = limiter_open();
    panner->harmonic_count =
        settings->hrtf != NULL ? HARMONIC_LIMIT : harmonic_count(settings->ambisonics_order);
    panner->channel_count =
        panner->harmonic_count + (settings->hrtf != NULL ? 0 : MONITOR_CHANNELS);
    panner->channels = memory_new_aligned(panner->channel_count * frame_length(settings->rate_hz),
                                          sizeof(float), error);
    if (panner->channels != NULL && settings->hrtf != NULL) {
        panner->binaural = binaural_new(settings->hrtf, settings->rate_hz, error);
        return panner->binaural != NULL;
    }
    return panner->channels != NULL;
}

void panner_clear(Panner *panner) {
    binaural_free(panner->binaural);
    free(panner->channels);
    free(panner->placements);
}

/* The stereo pair has constant power, and shows what is behind as if it were in front. */
static void find_gains(const Panner *panner, Direction direction, float gains[PANNED_LIMIT]) {
    if (panner->harmonic_count > 0) {
        harmonics_at(direction, gains);
    }
    if (panner->binaural == NULL) {
        const float angle = (float)M_PI_4 * (1.0F - direction.left);
        gains[panner->harmonic_count] = cosf(angle);
        gains[panner->harmonic_count + 1] = sinf(angle);
    }
}

/* The new gains wait in `changes`: vectors that read them as soon as they were written one by one
 * would stall. */
static void move_gains(const Panner *panner, Placement *placement, size_t count) {
    const float distance_gain = placement->smoothed.gain.value;
    for (size_t port = 0; port < count; port++) {
        find_gains(panner, placement->smoothed.directions[port], placement->changes[port]);
    }
    for (size_t port = 0; port < count; port++) {
        for (size_t channel = 0; channel < panner->channel_count; channel++) {
            const float gain = distance_gain * placement->changes[port][channel];
            placement->changes[port][channel] = gain - placement->gains[port][channel];
            placement->gains[port][channel] = gain;
        }
    }
}

void panner_add(Panner *panner, size_t instrument, const RenderContext *context, const Bus *bus,
                bool after_silence) {
    Placement *const placement = &panner->placements[instrument];
    const size_t count = port_count(context->ports->counts);
    const bool has_moved = scene_smoother_step(&placement->smoothed, context, after_silence);
    if (has_moved) {
        move_gains(panner, placement, count);
    }
    MatrixInput inputs[SOURCE_LIMIT];
    MatrixMix matrix = {inputs, 0, panner->channel_count, has_moved && !after_silence};
    for (size_t port = 0; port < count; port++) {
        const float *const samples = bus_read(bus, context->first_port + port);
        if (samples != NULL) {
            inputs[matrix.input_count++] =
                (MatrixInput){samples, placement->gains[port], placement->changes[port]};
        }
    }
    panner->kernels->add_matrix_mix(&matrix, panner->channels, bus->length);
    panner->has_sound |= matrix.input_count > 0;
}

void panner_run(Panner *panner, Bus *bus) {
    const EngineSettings *const settings = panner->settings;
    const size_t first = engine_component_port_count(settings);
    const size_t length = bus->length;
    const size_t frame_size = length * sizeof(float);
    for (size_t h = 0; h < harmonic_count(settings->ambisonics_order); h++) {
        memcpy(bus_open(bus, first + MONITOR_CHANNELS + h), &panner->channels[h * length],
               frame_size);
    }
    float *const monitor[MONITOR_CHANNELS] = {bus_open(bus, first), bus_open(bus, first + 1)};
    if (panner->binaural != NULL) {
        binaural_run(panner->binaural, panner->channels, monitor);
        panner->tail_frames =
            panner->has_sound ? BINAURAL_FRAMES : larger(panner->tail_frames, 1) - 1;
    } else {
        for (size_t side = 0; side < MONITOR_CHANNELS; side++) {
            memcpy(monitor[side], &panner->channels[(panner->harmonic_count + side) * length],
                   frame_size);
        }
    }
    limiter_apply(&panner->limiter, monitor[0], monitor[1], length,
                  (float)length / (float)settings->rate_hz);
    memset(panner->channels, 0, panner->channel_count * frame_size);
    panner->has_sound = false;
}
