#include "daemon/audio/latency.h"

#include "dsp/units.h"
#include "spatial/decoder.h"

/* How long the follower takes to hear a change of a note near 200 Hz: the delays in
 * docs/internals/method.md, less the wait for the frame. Lower notes take longer. */
static const double FOLLOWING_MIN_S = 0.014;
static const double FOLLOWING_MAX_S = 0.018;

static uint32_t greatest_common_divisor(uint32_t a, uint32_t b) {
    while (b > 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* An event waits for the next frame to be begun. When the work is spread, a frame is begun as the
 * period ends in which the frame before it started to play. */
static DelayRange event_delay(uint32_t frame, uint32_t period, bool spreads_work) {
    if (!spreads_work || period >= frame) {
        return (DelayRange){0, frame - 1};
    }
    return (DelayRange){frame - period + 1, 2 * frame - greatest_common_divisor(frame, period)};
}

static uint32_t to_samples(double time_s, uint32_t rate_hz) {
    return (uint32_t)lround(time_s * rate_hz);
}

Latency latency_of(uint32_t rate_hz, uint32_t period, bool spreads_work, bool is_binaural) {
    const DelayRange event = event_delay(frame_length(rate_hz), period, spreads_work);
    return (Latency){
        .midi = event,
        .audio = {event.min + to_samples(FOLLOWING_MIN_S, rate_hz),
                  event.max + to_samples(FOLLOWING_MAX_S, rate_hz)},
        .monitor = is_binaural ? to_samples(DECODER_LEAD_S, rate_hz) : 0,
    };
}
