#include "engine/voice/envelope.h"

#include "dsp/vectorised.h"
#include "model/curves.h"

void envelope_start(Envelope *envelope) {
    *envelope = (Envelope){.fade = 1.0F};
}

void envelope_fade_in(Envelope *envelope, float duration_s) {
    *envelope = (Envelope){
        .fade_per_s = 1.0F / at_least(duration_s, SHORTEST_STAGE_S),
    };
}

void envelope_fade_out(Envelope *envelope, float duration_s) {
    envelope->fade_per_s =
        at_most(envelope->fade_per_s, -1.0F / at_least(duration_s, SHORTEST_STAGE_S));
}

/* Half of the variance is the whole note's, which is damped more or less; half each partial's. */
void envelope_release(Envelope *envelope, ReleaseMode mode, Random *random) {
    envelope->released = true;
    if (mode == RELEASE_MODE_STATISTIC) {
        const float common = random_normal(random);
        random_normals(random, envelope->release_draws, COMPONENT_LIMIT);
        for (size_t c = 0; c < COMPONENT_LIMIT; c++) {
            envelope->release_draws[c] = (float)M_SQRT1_2 * (common + envelope->release_draws[c]);
        }
    }
}

void envelope_advance_fade(Envelope *envelope, float clock_s) {
    envelope->fade = clamp(envelope->fade + clock_s * envelope->fade_per_s, 0.0F, 1.0F);
}

float envelope_fade_gain(const Envelope *envelope) {
    const float fade = smoothstep(envelope->fade);
    return envelope->in_phase ? fade : sinf((float)M_PI_2 * fade);
}

void envelope_advance_release(Envelope *envelope, const Timbre *timbre, float model_s,
                              float clock_s) {
    if (envelope->released) {
        const float step = at_most(model_s / timbre->release_s, clock_s / SHORTEST_STAGE_S);
        envelope->release = at_most(envelope->release + step, 1.0F);
    }
}

VECTORISED static void apply_release(const Envelope *envelope, const Timbre *timbre,
                                     float *restrict levels) {
    const float largest_lambda = timbre->release_s / QUICKEST_DECAY_S;
    for (size_t c = 0; c < whole_vectors(BAND_COUNT + timbre->partial_count); c++) {
        const float mean = timbre->release_lambdas[c];
        const float deviation = timbre->release_deviations[c];
        /* A high partial that drew a lambda near 0 would whistle on alone. */
        const float lambda = at_least(mean + deviation * envelope->release_draws[c], 0.5F * mean);
        levels[c] *= release_curve(envelope->release, at_most(lambda, largest_lambda));
    }
}

VECTORISED void envelope_apply(const Envelope *envelope, const Timbre *timbre, float *levels) {
    if (envelope->released) {
        apply_release(envelope, timbre, levels);
    }
    if (envelope->fade >= 1.0F) {
        return;
    }
    const float gain = envelope_fade_gain(envelope);
    for (size_t c = 0; c < whole_vectors(BAND_COUNT + timbre->partial_count); c++) {
        levels[c] *= gain;
    }
}
