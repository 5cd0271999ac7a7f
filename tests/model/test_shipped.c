/* The shipped models over their whole timbre planes, and half an octave beyond. */
#include "base/memory.h"
#include "dsp/units.h"
#include "model/file/model_file.h"
#include "model/mix/timbre.h"
#include "support/test.h"

#include <stdio.h>

static const char *const NAMES[] = {"cello", "violin", "tenor-sax"};

typedef struct {
    double level_db;
    double centroid_octaves;
    double attack_peak_db; /* over the sustain */
} Figures;

static double power_at(const Timbre *timbre, size_t component, float gain) {
    return pow(gain * timbre->levels[component], 2.0) * (component < BAND_COUNT ? 1.0 : 0.5);
}

static Figures figures_at(const Model *model, float pitch, float intensity, bool with_attack) {
    static Timbre timbre;
    timbre_mix(&timbre, &(TimbrePoint){model, pitch, intensity, .partial_limit = PARTIAL_LIMIT});
    double power = 0.0;
    double moment = 0.0;
    double attack_powers[ATTACK_POINTS] = {0};
    for (size_t c = 0; c < BAND_COUNT + timbre.partial_count; c++) {
        const double hz =
            c < BAND_COUNT ? bark_centre_hz(c) : (double)(c - BAND_COUNT + 1) * pitch_to_hz(pitch);
        power += power_at(&timbre, c, 1.0F);
        moment += power_at(&timbre, c, 1.0F) * hz;
    }
    for (size_t point = 0; with_attack && point < ATTACK_POINTS; point++) {
        float gains[COMPONENT_LIMIT];
        timbre_attack(&timbre, point, gains);
        for (size_t c = 0; c < BAND_COUNT + timbre.partial_count; c++) {
            attack_powers[point] += power_at(&timbre, c, gains[c]);
        }
    }
    double peak = power;
    double rise = 0.0;
    for (size_t point = 0; point < ATTACK_POINTS; point++) {
        peak = fmax(peak, attack_powers[point]);
        rise = fmax(rise, timbre.rise[point]);
    }
    /* The rise sets the level that is played, and the envelopes count where a sound has none. */
    const double played = rise + (1.0 - timbre.rise[ATTACK_POINTS - 1]) * sqrt(peak / power);
    return (Figures){10.0 * log10(power), log2(moment / power), 20.0 * log10(played)};
}

static void on_every_model(void (*check)(const Model *, float lowest, float highest)) {
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        char path[64];
        (void)snprintf(path, sizeof path, "models/%s.glooo", NAMES[i]);
        Error error;
        Model *const model = model_load(path, &error);
        assert_non_null(model);
        assert_true(strlen(model->credit) > 0);
        check(model, model->sounds[0].pitch - 6.0F,
              model->sounds[model->sound_count - 1].pitch + 6.0F);
        model_free(model);
    }
}

static void check_pitch_sweeps(const Model *model, float lowest, float highest) {
    const float intensities[] = {0.1F, 0.6F, 1.0F};
    for (size_t i = 0; i < COUNT_OF(intensities); i++) {
        Figures last = figures_at(model, lowest, intensities[i], false);
        for (int cents = 2; (float)cents < 100.0F * (highest - lowest); cents += 2) {
            const Figures now =
                figures_at(model, lowest + (float)cents / 100.0F, intensities[i], false);
            assert_near(now.level_db, last.level_db, 0.01);
            assert_near(now.centroid_octaves, last.centroid_octaves, 0.05);
            last = now;
        }
    }
}

static void test_level_and_centroid_have_no_step_over_pitch(void **state) {
    (void)state;
    on_every_model(check_pitch_sweeps);
}

static void check_intensity_sweeps(const Model *model, float lowest, float highest) {
    for (int step = 0; 1.3F * (float)step < highest - lowest; step++) {
        const float pitch = lowest + 1.3F * (float)step;
        Figures last = figures_at(model, pitch, 0.05F, false);
        for (int percent = 6; percent <= 100; percent++) {
            const Figures now = figures_at(model, pitch, (float)percent / 100.0F, false);
            assert_between(now.level_db - last.level_db, 0.05, 1.6);
            assert_near(now.centroid_octaves, last.centroid_octaves, 0.15);
            last = now;
        }
    }
}

static void test_loudness_rises_with_intensity_at_every_pitch(void **state) {
    (void)state;
    on_every_model(check_intensity_sweeps);
}

static void check_attacks(const Model *model, float lowest, float highest) {
    for (int step = 0; 0.7F * (float)step < highest - lowest; step++) {
        for (int fifth = 1; fifth <= 5; fifth++) {
            const Figures figures =
                figures_at(model, lowest + 0.7F * (float)step, 0.2F * (float)fifth, true);
            assert_between(figures.attack_peak_db, -1e-4, 6.0);
        }
    }
}

static void test_no_attack_leaps_out_of_its_note(void **state) {
    (void)state;
    on_every_model(check_attacks);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_level_and_centroid_have_no_step_over_pitch),
        cmocka_unit_test(test_loudness_rises_with_intensity_at_every_pitch),
        cmocka_unit_test(test_no_attack_leaps_out_of_its_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
