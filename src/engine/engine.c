/* Sound is made a whole frame at a time and handed out in whatever pieces are asked for. That is
 * why it does not depend on the period. */
#include "glooo/engine/engine.h"

#include "glooo/base/memory.h"
#include "glooo/dsp/denormals.h"
#include "glooo/dsp/units.h"

#include "dispersion.h"
#include "noise.h"
#include "panner.h"
#include "performer.h"

#include <stdlib.h>

struct Engine {
    Stage stage;
    Performer performer;
    Noise noise;
    Dispersion dispersion;
    Panner panner;
    Bus bus;
    size_t unread; /* samples of the frame on the bus */
};

EngineSettings engine_default_settings(void) {
    EngineSettings settings = {
        .rate_hz = 48000,
        .voice_count = 16,
        .partial_count = PARTIAL_LIMIT,
        .group_count = 80,
        .tuning_hz = (float)STANDARD_TUNING_HZ,
        .seed = 1,
    };
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        settings.group_of_partial[k] = (uint8_t)k;
    }
    return settings;
}

Engine *engine_new(const Model *model, const EngineSettings *settings, Error *error) {
    if (settings->rate_hz < RATE_MIN_HZ || settings->rate_hz > RATE_MAX_HZ) {
        error_set(error, "cannot play at %u Hz; choose a sample rate from %d to %d Hz",
                  settings->rate_hz, RATE_MIN_HZ, RATE_MAX_HZ);
        return NULL;
    }
    Engine *const engine = memory_new(1, sizeof *engine, error);
    if (engine == NULL) {
        return NULL;
    }
    Random random = {settings->seed};
    stage_init(&engine->stage, model, settings);
    noise_init(&engine->noise, engine->stage.kernels, settings->rate_hz, &random);
    dispersion_init(&engine->dispersion, settings->group_count);
    if (!performer_init(&engine->performer, settings, &random, error) ||
        !panner_init(&engine->panner, &engine->stage, error) ||
        !bus_init(&engine->bus, engine_port_count(settings), engine->stage.frame_length, error)) {
        engine_free(engine);
        return NULL;
    }
    return engine;
}

void engine_free(Engine *engine) {
    if (engine != NULL) {
        bus_clear(&engine->bus);
        panner_clear(&engine->panner);
        performer_clear(&engine->performer);
        free(engine);
    }
}

void engine_apply(Engine *engine, const Event *event) {
    switch (event->control) {
    case CONTROL_PITCH:
    case CONTROL_INTENSITY:
    case CONTROL_NOTE:
        performer_apply(&engine->performer, &engine->stage, event);
        break;
    case CONTROL_PANIC:
        performer_panic(&engine->performer, &engine->stage);
        break;
    case CONTROL_SYNTH_MODE:
        if (event->values[0] != engine->stage.panel.values[CONTROL_SYNTH_MODE]) {
            panel_set(&engine->stage.panel, event);
            performer_renew(&engine->performer, &engine->stage);
        }
        break;
    default:
        panel_set(&engine->stage.panel, event);
    }
}

static bool has_work(const Engine *engine) {
    return engine_active_voices(engine) > 0 || engine->panner.tail_frames > 0;
}

static void play_frame(Engine *engine) {
    Stage *const stage = &engine->stage;
    Performer *const performer = &engine->performer;
    Bus *const bus = &engine->bus;
    bus_silence(bus);
    if (!has_work(engine)) {
        return;
    }
    const bool after_silence = performer_sounding_voices(performer) == 0;
    stage_step(stage, after_silence);
    dispersion_step(&engine->dispersion, stage, after_silence);
    performer_step(performer, stage);
    for (size_t slot = 0; slot < performer->slot_count; slot++) {
        if (performer->voices[slot].active) {
            VoiceFrame frame;
            voice_play(&performer->voices[slot], stage, &frame);
            dispersion_play(&engine->dispersion, stage, frame.tones, frame.tone_count, bus);
            noise_add_voice(&engine->noise, frame.band_rms);
        }
    }
    noise_play(&engine->noise, stage->kernels, bus, stage->settings.group_count);
    dispersion_finish(&engine->dispersion, stage, bus);
    panner_run(&engine->panner, stage, bus, after_silence);
}

void engine_render(Engine *engine, float *const *ports, size_t offset, size_t count) {
    const uint64_t mode = denormals_flush();
    for (size_t done = 0; done < count;) {
        if (engine->unread == 0) {
            play_frame(engine);
            engine->unread = engine->bus.length;
        }
        const size_t piece = smaller(count - done, engine->unread);
        bus_copy(&engine->bus, engine->bus.length - engine->unread, piece, ports, offset + done);
        engine->unread -= piece;
        done += piece;
    }
    denormals_restore(mode);
}

void engine_set_model(Engine *engine, const Model *model) {
    if (model != engine->stage.model) {
        engine->stage.model = model;
        performer_renew(&engine->performer, &engine->stage);
    }
}

void engine_set_morph_model(Engine *engine, const Model *model) {
    if (model != engine->stage.morph_model) {
        engine->stage.morph_model = model;
        performer_renew(&engine->performer, &engine->stage);
    }
}

bool engine_uses_model(const Engine *engine, const Model *model) {
    for (size_t slot = 0; slot < engine->performer.slot_count; slot++) {
        const Voice *const voice = &engine->performer.voices[slot];
        if (voice->active && (voice->point.model == model || voice->point.other == model)) {
            return true;
        }
    }
    return model == engine->stage.model || model == engine->stage.morph_model;
}

bool engine_view_voice(const Engine *engine, VoiceView *view) {
    const Voice *newest = NULL;
    for (size_t slot = 0; slot < engine->performer.slot_count; slot++) {
        const Voice *const voice = &engine->performer.voices[slot];
        newest = voice->active && (newest == NULL || voice->birth > newest->birth) ? voice : newest;
    }
    if (newest != NULL) {
        voice_view(newest, view);
    }
    return newest != NULL;
}

void engine_release_all(Engine *engine) {
    performer_release_all(&engine->performer, &engine->stage);
}

uint32_t engine_active_voices(const Engine *engine) {
    return performer_sounding_voices(&engine->performer) +
           performer_waiting_notes(&engine->performer);
}

bool engine_is_silent(const Engine *engine) {
    return !has_work(engine) && (engine->unread == 0 || engine->bus.sounding_count == 0);
}
