#include "model/phrasing.h"

#include "dsp/curves.h"

#include <math.h>

enum {
    STRATA = 8
};

static const float LARGEST_SCORE = 2.0F;
static const float LOGIT_SCALE =
    0.59F; /* that makes it nearly the normal distribution's quantile */
static const float LARGEST_TERM = 1.5F; /* little was heard beyond, so the slopes end there */
static const float LOUDNESS_UNIT_DB = 6.0F;
static const float TAPER_FROM_S = 0.4F;
static const float TAPER_S = 1.3F;
/* A note that is held on returns to the level that was asked for. */
static const float RETURN_FROM_S = 2.0F;
static const float RETURN_S = 4.0F;

const FigureSpec FIGURE_SPECS[FIGURE_COUNT] = {
    [FIGURE_DIP] = {"dip_db", "Dip between joined notes", "dB", false, 0.0F, 30.0F},
    [FIGURE_JOIN] = {"join_s", "Length of the dip", "s", true, 0.015F, 0.2F},
    [FIGURE_JOIN_NOISE] = {"join_noise_db", "Noise in the dip, against the tone", "dB", false,
                           -12.0F, 24.0F},
    [FIGURE_SLUR_DIP] = {"slur_dip_db", "Dip in a slur", "dB", true, 0.0F, 8.0F},
    [FIGURE_SLUR] = {"slur_s", "Time of a slur's glide", "s", true, 0.008F, 0.3F},
    [FIGURE_STEP] = {"step_db", "Level from note to note", "dB", true, 0.0F, 8.0F},
    [FIGURE_RISE] = {"rise_db", "Level at a note's start, against its middle", "dB", false, -8.0F,
                     6.0F},
    [FIGURE_SWELL] = {"swell_db", "Swell within a note", "dB", true, 0.0F, 6.0F},
    [FIGURE_TUNING] = {"tuning_cents", "Tuning of a note", "cents", false, -5.0F, 5.0F},
    [FIGURE_SCOOP] = {"scoop_cents", "Pitch off the note at its start", "cents", true, 0.0F, 16.0F},
    [FIGURE_WANDER] = {"wander_cents", "Wander of the pitch", "cents", true, 0.0F, 25.0F},
    [FIGURE_VIBRATO] = {"vibrato_cents", "Depth of the vibrato", "cents", true, 0.0F, 150.0F},
    [FIGURE_VIBRATO_RATE] = {"vibrato_hz", "Rate of the vibrato", "Hz", true, 3.0F, 10.0F},
    [FIGURE_VIBRATO_DELAY] = {"vibrato_delay_s", "Time until the vibrato has set in", "s", true,
                              0.12F, 1.5F},
    [FIGURE_DEPTH_WAVER] = {"depth_waver", "Wavering of the vibrato's depth", "", true, 0.0F, 2.0F},
    [FIGURE_RATE_WAVER] = {"rate_waver", "Wavering of the vibrato's rate", "", true, 0.0F, 0.3F},
    [FIGURE_SHIMMER] = {"shimmer_db", "Swing of the partials with the vibrato", "dB", true, 0.0F,
                        3.5F},
};

size_t pitch_level_index(float pitch) {
    return (size_t)clamp(pitch + 0.5F, 0.0F, PITCH_LEVEL_COUNT - 1);
}

float phrasing_taper_share(float age_s) {
    return smoothstep((age_s - TAPER_FROM_S) / TAPER_S) -
           smoothstep((age_s - RETURN_FROM_S) / RETURN_S);
}

NoteContext phrasing_context(float centre_pitch, float pitch, float interval, float loudness_db,
                             float previous_s) {
    NoteContext context = {{
        [CONTEXT_INTERVAL] = logf((1.0F + fabsf(interval)) / (1.0F + USUAL_INTERVAL_SEMITONES)),
        [CONTEXT_REGISTER] = (pitch - centre_pitch) / 12.0F,
        [CONTEXT_LOUDNESS] = loudness_db / LOUDNESS_UNIT_DB,
        [CONTEXT_TEMPO] = logf(at_least(previous_s, 1e-3F) / USUAL_NOTE_S),
    }};
    for (size_t term = 0; term < CONTEXT_COUNT; term++) {
        context.terms[term] = clamp(context.terms[term], -LARGEST_TERM, LARGEST_TERM);
    }
    return context;
}

float phrasing_value(const Phrasing *phrasing, Figure figure, NoteContext context, float score) {
    const FigureSpec *const spec = &FIGURE_SPECS[figure];
    float value = phrasing->means[figure] + score * phrasing->deviations[figure];
    for (size_t term = 0; term < CONTEXT_COUNT; term++) {
        value += phrasing->slopes[figure][term] * context.terms[term];
    }
    return clamp(spec->is_logarithmic ? fast_exp(value) : value, spec->min, spec->max);
}

/* Normal, from one of the strata that `drawn` has no bit for. */
static float draw_score(uint8_t *drawn, Random *random) {
    *drawn = *drawn == UINT8_MAX ? 0 : *drawn;
    uint32_t left[STRATA];
    size_t count = 0;
    for (uint32_t stratum = 0; stratum < STRATA; stratum++) {
        left[count] = stratum;
        count += ((uint32_t)*drawn >> stratum & 1U) == 0 ? 1 : 0;
    }
    const uint32_t stratum = left[(size_t)(random_uniform(random) * (float)count) % STRATA];
    *drawn |= (uint8_t)(1U << stratum);
    const float share = clamp(((float)stratum + random_uniform(random)) / STRATA, 0.01F, 0.99F);
    return LOGIT_SCALE * logf(share / (1.0F - share));
}

void phrasing_draw(const Phrasing *phrasing, NoteContext context, Strata *strata, Random *random,
                   float figures[FIGURE_COUNT]) {
    const float common = draw_score(&strata->drawn[FIGURE_COUNT], random);
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        const float loading = phrasing->loadings[figure];
        const float score = loading * common + sqrtf(1.0F - loading * loading) *
                                                   draw_score(&strata->drawn[figure], random);
        figures[figure] =
            phrasing_value(phrasing, figure, context, clamp(score, -LARGEST_SCORE, LARGEST_SCORE));
    }
}
