#include "follow/follower.h"

#include "base/memory.h"
#include "follow/feature_extractor.h"
#include "follow/timbre_codebook.h"
#include "model/struck.h"

enum {
    REMOTE_FRAMES = 94 /* a quarter of a second */
};

static const float BRIGHTNESS_SPEED = 0.12F; /* a frame: 20 ms */
static const ControlId BORROWED[] = {CONTROL_BRIGHTNESS, CONTROL_MORPH, CONTROL_TONAL_VOLUME,
                                     CONTROL_NOISE_VOLUME, CONTROL_ATTACK_MODE};

struct Follower {
    EventSink *sink;
    void *context;
    const Kernels *kernels;
    FollowSettings settings;
    float tuning_semitones;
    const Model *model;
    const Model *other;
    float model_span_db;

    float chosen[CONTROL_COUNT]; /* as the player has set them */
    float sent[CONTROL_COUNT];   /* as the engine has them */

    FeatureExtractor extractor;
    size_t deaf_count; /* samples of a frame that is not listened to */
    LiveFeatures remote;
    uint32_t remote_frames;

    PlayerRange range;
    ShapeMatrix whitening;
    float frames_to_learn;

    bool is_held;
    bool is_muted; /* by /panic, until the input rests */
    TimbreSetting setting;
    TimbreCodebook codebook;
};

Follower *follower_new(EventSink *sink, void *context, Error *error) {
    Follower *const follower = memory_new(1, sizeof *follower, error);
    if (follower) {
        follower->sink = sink;
        follower->context = context;
        follower->kernels = kernels_best();
        follower->setting = neutral_setting();
        for (ControlId control = 0; control < CONTROL_COUNT; control++) {
            follower->chosen[control] = follower->sent[control] = control_default(control);
        }
        follower->frames_to_learn = (float)FRAMES_PER_SECOND * follower->chosen[CONTROL_LEARN];
    }
    return follower;
}

static void calibrate(Follower *follower, const PlayerRange *range, float learn_s) {
    follower->range = *range;
    follower->whitening = player_range_whitening(range);
    follower->frames_to_learn = (float)FRAMES_PER_SECOND * learn_s;
}

void follower_configure(Follower *follower, const FollowSettings *settings) {
    const PlayerRange *const old = &follower->settings.range;
    const PlayerRange *const given = &settings->range;
    if (given->count != old->count || given->means[TRAIT_LOUDNESS] != old->means[TRAIT_LOUDNESS]) {
        calibrate(follower, given, given->count > 0 ? 0.0F : follower->chosen[CONTROL_LEARN]);
    }
    follower->settings = *settings;
    follower->extractor.gate_db = settings->gate_db;
}

void follower_start(Follower *follower, uint32_t rate_hz, float tuning_hz) {
    follower_let_go(follower);
    feature_extractor_init(&follower->extractor, follower->kernels, rate_hz,
                           follower->settings.gate_db);
    follower->deaf_count = 0;
    follower->model = NULL;
    follower->tuning_semitones = (float)(12.0 * log2(tuning_hz / STANDARD_TUNING_HZ));
}

void follower_set_models(Follower *follower, const Model *model, const Model *other) {
    if (model != follower->model) {
        follower->model_span_db = levels_span_db(model);
    }
    follower->model = model;
    follower->other = other;
}

static void send(Follower *follower, ControlId control, float value) {
    const ArgumentSpec *const spec = control_get(control)->arguments;
    follower->sent[control] = spec->choices ? value : message_fit_number(spec, value);
    follower->sink(follower->context, &(Event){control, 0, .values = {follower->sent[control]}});
}

static void give_back(Follower *follower, ControlId control) {
    if (follower->sent[control] != follower->chosen[control]) {
        send(follower, control, follower->chosen[control]);
    }
}

void follower_let_go(Follower *follower) {
    if (follower->is_held) {
        send(follower, CONTROL_INTENSITY, 0.0F);
    }
    follower->is_held = false;
    give_back(follower, CONTROL_ATTACK_MODE);
}

static void change_mode(Follower *follower, FollowMode mode) {
    if (mode == FOLLOW_OFF) {
        follower_let_go(follower);
    }
    follower->setting = neutral_setting();
    for (size_t i = 0; i < COUNT_OF(BORROWED); i++) {
        give_back(follower, BORROWED[i]);
    }
}

void follower_observe(Follower *follower, const Event *event) {
    const float value = event->values[0];
    if (event->control == CONTROL_FOLLOW && value != follower->chosen[CONTROL_FOLLOW]) {
        change_mode(follower, (FollowMode)value);
    } else if (event->control == CONTROL_LEARN && value > 0.0F) {
        calibrate(follower, &(PlayerRange){0}, value);
    } else if (event->control == CONTROL_LEARN) {
        follower->frames_to_learn = 0.0F;
    } else if (event->control == CONTROL_PANIC && follower->is_held) {
        follower_let_go(follower);
        follower->is_muted = true;
    }
    follower->chosen[event->control] = follower->sent[event->control] = value;
}

void follower_take_features(Follower *follower, const LiveFeatures *features) {
    follower->remote = *features;
    follower->remote_frames = REMOTE_FRAMES;
}

static void move_setting(Follower *follower, TimbreSetting target, float speed) {
    for (size_t axis = 0; axis < AXIS_COUNT; axis++) {
        follower->setting.at[axis] = mix(follower->setting.at[axis], target.at[axis], speed);
    }
    send(follower, CONTROL_BRIGHTNESS,
         follower->chosen[CONTROL_BRIGHTNESS] + follower->setting.at[AXIS_BRIGHTNESS]);
}

/* Both return the intensity. */
static float map_features(Follower *follower, const LiveFeatures *features, const Levels *levels,
                          float rms) {
    TimbreSetting target = neutral_setting();
    target.at[AXIS_BRIGHTNESS] = player_range_brightness(&follower->range, features);
    move_setting(follower, target, BRIGHTNESS_SPEED);
    return levels_intensity(levels, rms, follower->chosen[CONTROL_MORPH]);
}

static float map_timbre(Follower *follower, const LiveFeatures *features, const Levels *levels,
                        float rms) {
    const SpectralShape shape =
        player_range_whiten(&follower->range, &follower->whitening, features);
    timbre_codebook_update(&follower->codebook, levels, rms);
    /* Minimises the squared distance to the nearest setting, plus the weighted squared distance
     * from the previous one. */
    move_setting(follower, timbre_codebook_nearest(&follower->codebook, &shape),
                 1.0F / (1.0F + follower->settings.continuity));
    const float *const setting = follower->setting.at;
    const float intensity =
        levels_intensity(levels, rms * (float)db_to_gain(setting[AXIS_FORCE]), setting[AXIS_MORPH]);
    const float gain = rms / at_least(levels_rms(levels, intensity, setting[AXIS_MORPH]) *
                                          sqrtf(setting[AXIS_POWER]),
                                      1e-12F);
    send(follower, CONTROL_TONAL_VOLUME, follower->chosen[CONTROL_TONAL_VOLUME] * gain);
    send(follower, CONTROL_NOISE_VOLUME,
         follower->chosen[CONTROL_NOISE_VOLUME] * gain * (float)db_to_gain(setting[AXIS_NOISE]));
    if (follower->other) {
        send(follower, CONTROL_MORPH, setting[AXIS_MORPH]);
    }
    return intensity;
}

/* The codebook knows held timbres only. A struck model may come while it has the controls. */
static bool matches_timbre(Follower *follower) {
    if (follower->chosen[CONTROL_FOLLOW] == FOLLOW_TIMBRE && !model_is_struck(follower->model) &&
        !model_is_struck(follower->other)) {
        return true;
    }
    give_back(follower, CONTROL_MORPH);
    give_back(follower, CONTROL_TONAL_VOLUME);
    give_back(follower, CONTROL_NOISE_VOLUME);
    return false;
}

static void play(Follower *follower, const LiveFeatures *features) {
    const float pitch = message_fit_number(control_get(CONTROL_PITCH)->arguments,
                                           features->pitch + follower->settings.transpose);
    const Levels levels = levels_at(follower->model, follower->other, pitch);
    const float rms = levels_rescale(features->loudness_db, player_range_levels(&follower->range),
                                     follower->model_span_db);
    const float intensity = matches_timbre(follower)
                                ? map_timbre(follower, features, &levels, rms)
                                : map_features(follower, features, &levels, rms);
    /* The player makes the attack; a recorded one on top would come late. */
    if (follower->is_held) {
        give_back(follower, CONTROL_ATTACK_MODE);
    } else {
        send(follower, CONTROL_ATTACK_MODE, ATTACK_MODE_QUICK);
    }
    send(follower, CONTROL_PITCH, pitch - follower->tuning_semitones);
    send(follower, CONTROL_INTENSITY, at_least(intensity, follower->chosen[CONTROL_THRESHOLD]));
    follower->is_held = true;
}

static void follow(Follower *follower, const LiveFeatures *features) {
    if (follower->frames_to_learn > 0.0F && player_range_add(&follower->range, features)) {
        follower->whitening = player_range_whitening(&follower->range);
        follower->frames_to_learn--;
    }
    if (features->pitch == 0.0F) {
        follower_let_go(follower);
        follower->is_muted = false;
    } else if (!follower->is_muted) {
        play(follower, features);
    }
}

/* Audio from before the analysis paused must not affect the features when it resumes. */
static bool pass_over(Follower *follower, size_t count) {
    FeatureExtractor *const extractor = &follower->extractor;
    if (extractor->features.loudness_db > SILENCE_DB) {
        feature_extractor_init(extractor, follower->kernels, extractor->rate_hz,
                               extractor->gate_db);
    }
    follower->deaf_count = (follower->deaf_count + count) % extractor->frame_length;
    return follower->deaf_count == 0;
}

const LiveFeatures *follower_process(Follower *follower, const float *samples, size_t count,
                                     bool is_wanted) {
    FeatureExtractor *const extractor = &follower->extractor;
    const bool is_on = follower->chosen[CONTROL_FOLLOW] != FOLLOW_OFF;
    const bool is_remote = follower->remote_frames > 0;
    const bool listens = extractor->filled > 0 ||
                         (follower->deaf_count == 0 && (is_wanted || (is_on && !is_remote)));
    if (!(listens ? feature_extractor_process(extractor, samples, count)
                  : pass_over(follower, count))) {
        return NULL;
    }
    if (is_on) {
        follow(follower, is_remote ? &follower->remote : &extractor->features);
    }
    follower->remote_frames -= is_remote;
    return listens ? &extractor->features : NULL;
}
