#include "engine/mono.h"

#include "dsp/units.h"

void engine_render_mono(Engine *engine, float *samples, size_t first, size_t end) {
    float noise[FRAME_LIMIT];
    float *ports[ENGINE_PORT_LIMIT] = {NULL, noise};
    for (size_t at = first; at < end; at += FRAME_LIMIT) {
        const size_t count = smaller(end - at, FRAME_LIMIT);
        ports[0] = &samples[at];
        engine_render(engine, ports, 0, count);
        for (size_t n = 0; n < count; n++) {
            samples[at + n] += noise[n];
        }
    }
}
