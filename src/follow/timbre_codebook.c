#include "follow/timbre_codebook.h"

#include "dsp/units.h"

enum {
    MIXES_PER_FRAME = 2
};

static const float FORCE_REACH_DB = 4.0F;
static const float NOISES_DB[NOISE_STEPS] = {-6.0F, 0.0F, 6.0F};
static const float BLEND_DISTANCE = 0.4F; /* in standard deviations: about a step of the grid */
static const float TOP_HZ = 11000.0F;

static float step_of(size_t step, size_t count) {
    return 2.0F * (float)(step % count) / (float)(count - 1) - 1.0F;
}

static TimbreSetting setting_at(size_t number) {
    const size_t morph_step = number / FORCE_STEPS / BRIGHTNESS_STEPS;
    return (TimbreSetting){{
        [AXIS_FORCE] = FORCE_REACH_DB * step_of(number, FORCE_STEPS),
        [AXIS_BRIGHTNESS] = step_of(number / FORCE_STEPS, BRIGHTNESS_STEPS),
        [AXIS_MORPH] = (float)morph_step / (MORPH_STEPS - 1),
    }};
}

/* A partial is shared by the two nearest bands, or vibrato would throw it from one to the other. */
static void add_partials(const Timbre *timbre, float f0_hz, float powers[BAND_COUNT]) {
    size_t band = 0;
    for (size_t k = 0; k < timbre->partial_count; k++) {
        const float hz = f0_hz * (float)(k + 1);
        while (band + 2 < BAND_COUNT && bark_centre_hz(band + 1) < hz) {
            band++;
        }
        const float low_hz = bark_centre_hz(band);
        const float share = smoothstep((hz - low_hz) / (bark_centre_hz(band + 1) - low_hz));
        const float amplitude = timbre->levels[BAND_COUNT + k];
        powers[band] += (1.0F - share) * 0.5F * amplitude * amplitude;
        powers[band + 1] += share * 0.5F * amplitude * amplitude;
    }
}

static void add_codeword(Codewords *codewords, TimbreSetting setting, const Timbre *timbre,
                         const float tonal[BAND_COUNT]) {
    const float factor = (float)db_to_gain(2.0F * setting.at[AXIS_NOISE]);
    float powers[BAND_COUNT];
    float noise = 0.0F;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        const float power = timbre->levels[band] * timbre->levels[band];
        powers[band] = tonal[band] + factor * power;
        noise += power;
    }
    setting.at[AXIS_POWER] = 1.0F + (factor - 1.0F) * noise / (timbre->rms * timbre->rms + 1e-30F);
    codewords->settings[codewords->count] = setting;
    codewords->shapes[codewords->count++] = shape_of_powers(powers);
}

static void mix_next(TimbreCodebook *codebook, const Levels *levels) {
    TimbreSetting setting = setting_at(codebook->next.count / NOISE_STEPS);
    const float f0_hz = (float)pitch_to_hz(codebook->next_pitch);
    const float played_rms = codebook->next_rms * (float)db_to_gain(setting.at[AXIS_FORCE]);
    const TimbrePoint point = {
        .model = levels->models[0],
        .pitch = codebook->next_pitch,
        .intensity = levels_intensity(levels, played_rms, setting.at[AXIS_MORPH]),
        .partial_limit = (size_t)at_most(TOP_HZ / f0_hz, PARTIAL_LIMIT),
        .brightness = setting.at[AXIS_BRIGHTNESS],
        .other = levels->models[1],
        .morph = setting.at[AXIS_MORPH],
    };
    timbre_mix(&codebook->timbre, &point);
    float tonal[BAND_COUNT] = {0};
    add_partials(&codebook->timbre, f0_hz, tonal);
    for (size_t step = 0; step < NOISE_STEPS; step++) {
        setting.at[AXIS_NOISE] = NOISES_DB[step];
        add_codeword(&codebook->next, setting, &codebook->timbre, tonal);
    }
}

static void whiten(Codewords *codewords) {
    const float share = 1.0F / (float)codewords->count;
    SpectralShape mean = {0};
    ShapeMatrix covariance = {0};
    for (size_t n = 0; n < codewords->count; n++) {
        for (size_t b = 0; b < SHAPE_BANDS; b++) {
            mean.bands[b] += share * codewords->shapes[n].bands[b];
        }
    }
    for (size_t n = 0; n < codewords->count; n++) {
        const float *const bands = codewords->shapes[n].bands;
        for (size_t i = 0; i < SHAPE_BANDS; i++) {
            for (size_t j = 0; j < SHAPE_BANDS; j++) {
                covariance.at[i][j] +=
                    share * (bands[i] - mean.bands[i]) * (bands[j] - mean.bands[j]);
            }
        }
    }
    const ShapeMatrix whitening = shape_whitening(&covariance);
    for (size_t n = 0; n < codewords->count; n++) {
        codewords->shapes[n] = shape_whiten(&whitening, &codewords->shapes[n], &mean);
    }
}

void timbre_codebook_update(TimbreCodebook *codebook, const Levels *levels, float rms) {
    const size_t wanted = levels->models[1] ? CODEBOOK_LIMIT : CODEBOOK_LIMIT / MORPH_STEPS;
    if (codebook->next.count >= wanted) {
        whiten(&codebook->next);
        codebook->ready = codebook->next;
        codebook->next.count = 0;
        return;
    }
    if (codebook->next.count == 0) {
        codebook->next_pitch = levels->pitch;
        codebook->next_rms = rms;
    }
    for (size_t n = 0; n < MIXES_PER_FRAME && codebook->next.count < wanted; n++) {
        mix_next(codebook, levels);
    }
}

TimbreSetting timbre_codebook_nearest(const TimbreCodebook *codebook, const SpectralShape *shape) {
    const Codewords *const codewords = &codebook->ready;
    float squares[CODEBOOK_LIMIT] = {0};
    float least = INFINITY;
    for (size_t n = 0; n < codewords->count; n++) {
        for (size_t b = 0; b < SHAPE_BANDS; b++) {
            const float difference = codewords->shapes[n].bands[b] - shape->bands[b];
            squares[n] += difference * difference;
        }
        least = at_most(least, squares[n]);
    }
    TimbreSetting blend = neutral_setting();
    float sum = 0.0F;
    for (size_t n = 0; n < codewords->count; n++) {
        const float weight =
            fast_exp((least - squares[n]) / (2.0F * BLEND_DISTANCE * BLEND_DISTANCE));
        sum += weight;
        for (size_t axis = 0; axis < AXIS_COUNT; axis++) {
            blend.at[axis] = mix(blend.at[axis], codewords->settings[n].at[axis], weight / sum);
        }
    }
    return blend;
}
