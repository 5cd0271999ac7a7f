#include "follow/feature_extractor.h"

#include "dsp/curves.h"
#include "dsp/denormals.h"

enum {
    GATE_HOLD_FRAMES = 8,
    ONSET_GAP_FRAMES = 20,
};

static const float SAMPLE_LIMIT = 100.0F;
static const float RUMBLE_HZ = 25.0F;
static const float BAND_SPEED = 0.25F; /* a frame, of each pole: 9 ms */
static const float GATE_HYSTERESIS_DB = 6.0F;
static const float ONSET_RISE_DB = 6.0F;
static const float ONSET_STEP = 0.8F;     /* semitones */
static const float SETTLING_SPEED = 0.1F; /* a frame */
static const float VALLEY_SPEED = 0.05F;

void feature_extractor_init(FeatureExtractor *extractor, const Kernels *kernels, uint32_t rate_hz,
                            float gate_db) {
    *extractor = (FeatureExtractor){
        .gate_db = gate_db,
        .kernels = kernels,
        .rate_hz = rate_hz,
        .frame_length = frame_length(rate_hz),
        .valley_db = SILENCE_DB,
        .quiet_frames = GATE_HOLD_FRAMES,
        .frames_since_onset = ONSET_GAP_FRAMES,
        .features = features_of_silence(),
    };
    tracker_init(&extractor->tracker, rate_hz);
    bandpass_design_bark(extractor->filters, rate_hz);
}

static float power_to_db(float power) {
    return at_least(10.0F * log10f(power + 1e-20F), SILENCE_DB);
}

static void remove_rumble(FeatureExtractor *extractor) {
    const float speed = 2.0F * (float)M_PI * RUMBLE_HZ / (float)extractor->rate_hz;
    float offset = extractor->offset;
    for (size_t i = 0; i < extractor->frame_length; i++) {
        const float sample = extractor->frame[i];
        extractor->frame[i] = (fabsf(sample) < SAMPLE_LIMIT ? sample : 0.0F) - offset;
        offset += speed * extractor->frame[i];
    }
    extractor->offset = offset;
}

static void measure_bands(FeatureExtractor *extractor) {
    float energies[BAND_COUNT];
    for (size_t group = 0; group < BARK_GROUPS; group++) {
        extractor->kernels->band_energies(&extractor->filters[group], &extractor->states[group],
                                          extractor->frame, extractor->frame_length,
                                          &energies[group * BANDPASS_LANES]);
    }
    float moment = 0.0F;
    float sum = 1e-20F;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        /* The filters keep the power of white noise, so a narrow one has a high gain. */
        const float share = 2.0F * bark_width_hz(band) / (float)extractor->rate_hz;
        float *const first = &extractor->band_powers[0][band];
        float *const power = &extractor->band_powers[1][band];
        *first = mix(*first, share * energies[band] / (float)extractor->frame_length, BAND_SPEED);
        *power = mix(*power, *first, BAND_SPEED);
        extractor->features.bark_db[band] = power_to_db(*power);
        moment += sqrtf(*power) * bark_centre_hz(band);
        sum += sqrtf(*power);
    }
    extractor->features.brightness_hz = at_least(moment / sum, BARK_EDGES_HZ[0]);
}

static bool is_loud_enough(FeatureExtractor *extractor) {
    const bool was_open = extractor->features.pitch > 0.0F;
    const float gate_db = extractor->gate_db - (was_open ? GATE_HYSTERESIS_DB : 0.0F);
    if (extractor->features.loudness_db > gate_db) {
        extractor->quiet_frames = 0;
        return true;
    }
    return was_open && ++extractor->quiet_frames < GATE_HOLD_FRAMES;
}

/* An onset is a step in pitch, the first pitch after silence, or a quick rise in level. */
static void find_onset(FeatureExtractor *extractor) {
    LiveFeatures *const features = &extractor->features;
    const bool has_stepped = fabsf(features->pitch - extractor->settled_pitch) > ONSET_STEP;
    const bool has_risen = features->loudness_db > extractor->valley_db + ONSET_RISE_DB;
    extractor->settled_pitch =
        mix(extractor->settled_pitch, features->pitch, has_stepped ? 1.0F : SETTLING_SPEED);
    extractor->valley_db = at_most(mix(extractor->valley_db, features->loudness_db, VALLEY_SPEED),
                                   features->loudness_db);
    extractor->frames_since_onset += extractor->frames_since_onset < ONSET_GAP_FRAMES;
    features->is_onset = features->pitch > 0.0F && (has_stepped || has_risen) &&
                         extractor->frames_since_onset == ONSET_GAP_FRAMES;
    if (features->is_onset) {
        extractor->frames_since_onset = 0;
    }
    if (features->pitch > 0.0F && extractor->frames_since_onset < ONSET_GAP_FRAMES) {
        extractor->valley_db = features->loudness_db;
    }
}

static void analyse(FeatureExtractor *extractor) {
    LiveFeatures *const features = &extractor->features;
    PitchTracker *const tracker = &extractor->tracker;
    remove_rumble(extractor);
    measure_bands(extractor);
    tracker_write(tracker, extractor->frame, extractor->frame_length);
    const float pitch = tracker_step(tracker);
    features->loudness_db = power_to_db(tracker_power(tracker));
    features->noisiness = tracker->mismatch;
    if (is_loud_enough(extractor)) {
        features->pitch = pitch;
    } else {
        features->pitch = 0.0F;
        tracker_forget_pitch(tracker);
    }
    find_onset(extractor);
}

bool feature_extractor_process(FeatureExtractor *extractor, const float *samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        extractor->frame[extractor->filled++] = samples ? samples[i] : 0.0F;
    }
    if (feature_extractor_room(extractor) > 0) {
        return false;
    }
    const uint64_t mode = denormals_flush();
    analyse(extractor);
    denormals_restore(mode);
    extractor->filled = 0;
    return true;
}
