/* The library's host of a Synth. */
#include "base/memory.h"
#include "dsp/units.h"
#include "library/control_list.h"
#include "library/model_handle.h"
#include "model/mix/packed.h"
#include "synth/synth.h"

#include <stdlib.h>

enum {
    VOICES = 64,
    DEFAULT_PORTS = DEFAULT_PARTIAL_GROUPS + BAND_COUNT,
};

typedef struct {
    PortCounts counts;
    uint32_t ambisonics_order;
    size_t first_port;
    size_t channel_count;
} OutputLayout;

/* The mixes take their places in the scene from the same ports as glooo-render's. */
static const OutputLayout LAYOUTS[] = {
    [GLOOO_OUTPUTS_STEREO] = {{DEFAULT_PARTIAL_GROUPS, BAND_COUNT},
                              0,
                              DEFAULT_PORTS,
                              MONITOR_CHANNELS},
    [GLOOO_OUTPUTS_AMBISONICS] = {{DEFAULT_PARTIAL_GROUPS, BAND_COUNT},
                                  3,
                                  DEFAULT_PORTS + MONITOR_CHANNELS,
                                  16},
    [GLOOO_OUTPUTS_GROUPS] = {{12, 4}, 0, 0, 12 + 4},
    [GLOOO_OUTPUTS_PORTS] = {{DEFAULT_PARTIAL_GROUPS, BAND_COUNT}, 0, 0, DEFAULT_PORTS},
};

struct GloooSynth {
    Synth *synth;
    Model *silence; /* what the engine plays until it gets a model */
    const OutputLayout *layout;
    uint32_t latency;
    float *ports[ENGINE_PORT_LIMIT]; /* the audio thread's */
};

size_t glooo_channel_count(GloooOutputs outputs) {
    return (size_t)outputs < COUNT_OF(LAYOUTS) ? LAYOUTS[outputs].channel_count : 0;
}

static bool start(GloooSynth *handle, EngineSettings settings, Error *error) {
    settings.voice_count = VOICES;
    settings.instruments[0].counts = handle->layout->counts;
    settings.ambisonics_order = handle->layout->ambisonics_order;
    handle->silence = model_new("", "", "", 1, error);
    if (handle->silence == NULL || !sound_init(handle->silence->sounds, "", 60.0F, 1, error) ||
        !model_pack(handle->silence, error)) {
        return false;
    }
    handle->synth = synth_new((SynthObserver){0}, 1, LIVE_FADING_LIMIT, error);
    RatedEngine *const engine =
        handle->synth != NULL ? rated_engine_new(handle->silence, settings, NULL, error) : NULL;
    if (engine == NULL) {
        return false;
    }
    const MidiSettings midi = midi_settings_default();
    synth_offer_midi_settings(handle->synth, 0, &midi);
    synth_offer_engine(handle->synth, engine);
    synth_update(handle->synth);
    handle->latency = frame_length(settings.rate_hz) / 2;
    return true;
}

GloooStatus glooo_synth_new(uint32_t rate_hz, GloooOutputs outputs, uint64_t seed,
                            GloooSynth **synth) {
    *synth = NULL;
    if (glooo_channel_count(outputs) == 0) {
        return GLOOO_ERROR_INVALID;
    }
    Error error;
    GloooSynth *const handle = memory_new(1, sizeof *handle, &error);
    if (handle == NULL) {
        return error.code;
    }
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = rate_hz;
    settings.seed = seed;
    handle->layout = &LAYOUTS[outputs];
    if (!start(handle, settings, &error)) {
        glooo_synth_free(handle);
        return error.code;
    }
    *synth = handle;
    return GLOOO_OK;
}

void glooo_synth_free(GloooSynth *synth) {
    if (synth != NULL) {
        synth_free(synth->synth);
        model_free(synth->silence);
        free(synth);
    }
}

GloooStatus glooo_synth_set_model(GloooSynth *synth, GloooRole role, const GloooModel *model) {
    if (role != GLOOO_ROLE_MORPH && (role != GLOOO_ROLE_MAIN || model == NULL)) {
        return GLOOO_ERROR_INVALID;
    }
    Error error;
    NamedModel *const named = memory_new(1, sizeof *named, &error);
    if (named == NULL) {
        return error.code;
    }
    named->slot.role = role == GLOOO_ROLE_MORPH ? ROLE_MORPH : ROLE_MAIN;
    named->model = model != NULL ? model_share(model->model) : NULL;
    synth_offer_model(synth->synth, named);
    return GLOOO_OK;
}

GloooStatus glooo_synth_set(GloooSynth *synth, const char *address, const float *values,
                            size_t value_count) {
    Event event;
    const GloooStatus status = control_list_read(address, values, value_count, &event);
    if (status == GLOOO_OK) {
        synth_update(synth->synth);
        synth_send(synth->synth, &event);
    }
    return status;
}

void glooo_synth_send_midi(GloooSynth *synth, const uint8_t *bytes, size_t size) {
    synth_update(synth->synth);
    synth_send_midi(synth->synth, 0, bytes, size);
}

void glooo_synth_render(GloooSynth *synth, float *const *channels, size_t offset, size_t count) {
    memcpy(&synth->ports[synth->layout->first_port], channels,
           synth->layout->channel_count * sizeof *channels);
    synth_update(synth->synth);
    synth_render(synth->synth, NULL, synth->ports, offset, count);
}

uint32_t glooo_synth_latency(const GloooSynth *synth) {
    return synth->latency;
}
