#include "monitor.h"

static const float PARTIAL_WIDTH = 0.5F;
static const float NOISE_WIDTH = 0.7F;
static const float GOLDEN_ANGLE = 2.3999632F;

/* Constant power, from -1 on the left to 1 on the right. */
static void pan(float gains[MONITOR_CHANNELS], float position) {
    const float angle = (float)M_PI_4 * (1.0F + position);
    gains[0] = cosf(angle);
    gains[1] = sinf(angle);
}

/* Neighbouring ports go to different sides. The strong low partials stay near the centre, so
 * that the image does not jump from note to note. */
void monitor_init(Monitor *monitor, const EngineSettings *settings) {
    for (size_t group = 0; group < settings->group_count; group++) {
        const float width = PARTIAL_WIDTH * (float)group / ((float)group + 6.0F);
        pan(monitor->gains[group], width * sinf(GOLDEN_ANGLE * (float)group));
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        pan(monitor->gains[settings->group_count + band],
            NOISE_WIDTH * sinf(GOLDEN_ANGLE * (float)band));
    }
    monitor->limiter = limiter_open();
}

void monitor_mix(Monitor *monitor, const Stage *stage, Bus *bus) {
    const size_t component_count = engine_component_port_count(&stage->settings);
    float *const left = bus_open(bus, component_count);
    float *const right = bus_open(bus, component_count + 1);
    for (size_t port = 0; port < component_count; port++) {
        const float *const samples = bus_read(bus, port);
        if (samples != NULL) {
            stage->kernels->add_scaled(left, samples, monitor->gains[port][0], bus->length);
            stage->kernels->add_scaled(right, samples, monitor->gains[port][1], bus->length);
        }
    }
    limiter_apply(&monitor->limiter, left, right, bus->length, stage->frame_s);
}
