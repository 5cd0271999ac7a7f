#include "engine/voice/waver.h"

#include "dsp/curves.h"

#include <math.h>

static const float MEMORY = 0.44F; /* the correlation from one half to the next */
static const float RENEWAL = 0.9F;
static const float LARGEST_SCORE = 2.0F;

static float next_score(float score, Random *random) {
    return clamp(MEMORY * score + RENEWAL * random_normal(random), -LARGEST_SCORE, LARGEST_SCORE);
}

void waver_start(Waver *waver, float cycles, Random *random) {
    *waver = (Waver){.cycles = cycles, .depth_scores = {random_even(random)}};
    waver->depth_scores[1] = next_score(waver->depth_scores[0], random);
    waver->rate_score = random_even(random);
}

void waver_advance(Waver *waver, float cycles, WaverSpread spread, Random *random) {
    const float half_before = (float)(int32_t)(2.0F * waver->cycles);
    waver->cycles += at_most(cycles * fast_exp(spread.rate * waver->rate_score), 0.5F);
    const float half = (float)(int32_t)(2.0F * waver->cycles);
    const float share = smoothstep(2.0F * waver->cycles - half);
    if (half != half_before) {
        waver->depth_scores[0] = waver->depth_scores[1];
        waver->depth_scores[1] = next_score(waver->depth_scores[1], random);
        waver->rate_score = next_score(waver->rate_score, random);
    }
    waver->cycles -= (float)(int32_t)waver->cycles;
    const float score = mix(waver->depth_scores[0], waver->depth_scores[1], share);
    const float depth = (1.0F + spread.depth * score) / sqrtf(1.0F + spread.depth * spread.depth);
    waver->sine = depth * fast_sine(waver->cycles);
    waver->cosine = depth * fast_sine(waver->cycles + 0.25F);
}
