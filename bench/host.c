#include "host.h"

#include "base/memory.h"
#include "bench.h"
#include "dsp/units.h"

#include <stdlib.h>

enum {
    PORT_SKEW = 16 /* keeps the ports out of each other's cache sets */
};

static void apply(void *engine, const Event *event) {
    engine_apply(engine, event);
}

static bool open_ports(Host *host, const Case *bench, const EngineSettings *settings,
                       Error *error) {
    const size_t first =
        bench->output == OUTPUT_ALL_PORTS ? 0 : engine_component_port_count(settings);
    const size_t count = engine_port_count(settings) - first;
    const size_t stride = bench->period + PORT_SKEW;
    host->samples = memory_new_aligned(count * stride, sizeof(float), error);
    for (size_t i = 0; host->samples != NULL && i < count; i++) {
        host->ports[first + i] = &host->samples[i * stride];
    }
    return host->samples != NULL;
}

bool host_start(Host *host, const Case *bench, const Cast *cast, Error *error) {
    *host = (Host){.music = bench->music};
    Hrtf *const hrtf = bench->output == OUTPUT_BINAURAL ? hrtf_load("", error) : NULL;
    if (bench->output == OUTPUT_BINAURAL && hrtf == NULL) {
        return false;
    }
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = RATE_HZ;
    settings.voice_count = VOICE_LIMIT;
    settings.instrument_count = cast->count;
    settings.ambisonics_order = bench->output == OUTPUT_AMBISONICS ? 3 : 0;
    settings.hrtf = hrtf;
    host->engine = engine_new(cast->models[0], &settings, error);
    free(hrtf);
    if (host->engine == NULL || !open_ports(host, bench, &settings, error)) {
        return false;
    }
    for (uint32_t i = 1; i < cast->count; i++) {
        engine_set_model(host->engine, (ModelSlot){i, ROLE_MAIN}, cast->models[i]);
    }
    host->cue =
        (Cue){0, bench->period, bench->notes, cast->count, cast->ranges, apply, host->engine};
    while (host->cue.sample < WARM_UP_SAMPLES) {
        host_play_block(host);
    }
    return true;
}

void host_play_block(Host *host) {
    host->music(&host->cue);
    engine_render(host->engine, host->ports, 0, host->cue.period);
    if (host->cue.period < frame_length(RATE_HZ)) {
        engine_work_ahead(host->engine);
    }
    host->cue.sample += host->cue.period;
}

void host_stop(Host *host) {
    engine_free(host->engine);
    free(host->samples);
}
