#include "evaluation/perform.h"

#include "base/memory.h"
#include "engine/mono.h"

bool perform(const Model *model, const Cue *cues, size_t cue_count, double duration_s,
             uint32_t rate_hz, uint64_t seed, Recording *sound, Error *error) {
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = rate_hz;
    settings.is_offline = true;
    settings.instruments[0].counts = MONO_PORTS;
    settings.seed = seed;
    const size_t length = (size_t)(duration_s * rate_hz);
    *sound = (Recording){memory_new(length, sizeof(float), error), length, rate_hz};
    Engine *const engine = sound->samples != NULL ? engine_new(model, &settings, error) : NULL;
    if (engine == NULL) {
        recording_free(sound);
        return false;
    }
    size_t done = 0;
    for (const Cue *cue = cues; cue < cues + cue_count; cue++) {
        const size_t due = smaller((size_t)(cue->time_s * rate_hz), length);
        engine_render_mono(engine, sound->samples, done, due);
        done = due;
        engine_apply(engine, &cue->event);
    }
    engine_render_mono(engine, sound->samples, done, length);
    engine_free(engine);
    return true;
}
