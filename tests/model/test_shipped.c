/* The shipped models: as a set, and the held ones over their whole timbre planes and half an octave
 * beyond. */
#include "base/memory.h"
#include "dsp/units.h"
#include "model/file/model_file.h"
#include "model/mix/timbre.h"
#include "model/struck.h"
#include "support/take.h"
#include "support/test.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    SHIPPED_LIMIT = 32,
    TOTAL_BYTE_LIMIT = 30000000,
};

static struct {
    Model *models[SHIPPED_LIMIT];
    char names[SHIPPED_LIMIT][32];
    size_t count;
    size_t byte_count;
} shipped;

static int load_the_model_of_every_recipe(void **state) {
    (void)state;
    FILE *const recipes = fopen("models/recipes.tsv", "r");
    assert_non_null(recipes);
    char line[512];
    assert_non_null(fgets(line, sizeof line, recipes));
    for (; fgets(line, sizeof line, recipes) != NULL; shipped.count++) {
        assert_true(shipped.count < SHIPPED_LIMIT);
        char *const name = shipped.names[shipped.count];
        (void)snprintf(name, sizeof shipped.names[0], "%.*s", (int)strcspn(line, "\t"), line);
        char path[64];
        (void)snprintf(path, sizeof path, "models/%s.glooo", name);
        Error error;
        shipped.models[shipped.count] = model_load(path, &error);
        assert_non_null(shipped.models[shipped.count]);
        struct stat status;
        assert_int_equal(stat(path, &status), 0);
        shipped.byte_count += (size_t)status.st_size;
    }
    return fclose(recipes);
}

static int free_the_models(void **state) {
    (void)state;
    for (size_t i = 0; i < shipped.count; i++) {
        model_free(shipped.models[i]);
    }
    return 0;
}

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

static void on_every_held_model(void (*check)(const Model *, float lowest, float highest)) {
    for (size_t i = 0; i < shipped.count; i++) {
        const Model *const model = shipped.models[i];
        if (!model_is_struck(model)) {
            print_message("%s\n", shipped.names[i]);
            check(model, model->sounds[0].pitch - 6.0F,
                  model->sounds[model->sound_count - 1].pitch + 6.0F);
        }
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
    on_every_held_model(check_pitch_sweeps);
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
    on_every_held_model(check_intensity_sweeps);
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
    on_every_held_model(check_attacks);
}

static void test_the_set_is_small_and_each_model_has_its_credit_and_phrasing(void **state) {
    (void)state;
    assert_true(shipped.count >= 16);
    assert_true(shipped.byte_count <= TOTAL_BYTE_LIMIT);
    for (size_t i = 0; i < shipped.count; i++) {
        char text[512];
        (void)snprintf(text, sizeof text, "models/%s.credit", shipped.names[i]);
        FILE *const file = fopen(text, "r");
        assert_non_null(file);
        assert_non_null(fgets(text, sizeof text, file));
        assert_int_equal(fclose(file), 0);
        text[strcspn(text, "\n")] = '\0';
        const Model *const model = shipped.models[i];
        assert_string_equal(model->credit, text);
        assert_true(model_is_struck(model) || model->phrasing.means[FIGURE_DIP] > 0.0F);
    }
}

/* In LUFS, by the K-weighting of ITU-R BS.1770 at 48 kHz, without its gate. */
static double loudness_of(Signal signal) {
    static const double STAGES[2][5] = {
        {1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241,
         0.73248077421585},
        {1.0, -2.0, 1.0, -1.99004745483398, 0.99007225036621},
    };
    double delays[2][2] = {{0.0}};
    double energy = 0.0;
    for (size_t i = 0; i < signal.count; i++) {
        double value = signal.samples[i];
        for (size_t s = 0; s < 2; s++) {
            const double input = value;
            value = STAGES[s][0] * input + delays[s][0];
            delays[s][0] = STAGES[s][1] * input - STAGES[s][3] * value + delays[s][1];
            delays[s][1] = STAGES[s][2] * input - STAGES[s][4] * value;
        }
        energy += value * value;
    }
    return 10.0 * log10(energy / (double)signal.count) - 0.691;
}

static void test_a_mezzo_forte_line_is_about_as_loud_on_every_model(void **state) {
    (void)state;
    const int note_count = 7;
    const double note_s = 0.5;
    for (size_t i = 0; i < shipped.count; i++) {
        const Model *const model = shipped.models[i];
        const double lowest = model->sounds[0].pitch;
        const double span = model->sounds[model->sound_count - 1].pitch - lowest;
        char score[512] = "";
        for (int n = 0; n < note_count; n++) {
            const double pitch = round(lowest + span * (0.2 + 0.1 * n));
            const size_t length = strlen(score);
            (void)snprintf(&score[length], sizeof score - length, "%g /note %g 80;%g /note %g 0;",
                           n * note_s, pitch, (n + 0.94) * note_s, pitch);
        }
        Take take = take_record(
            (TakePlan){.model = model, .score = score, .duration_s = note_count * note_s});
        const double loudness = loudness_of(take_mono(&take));
        take_free(&take);
        print_message("%s: %.1f LUFS\n", shipped.names[i], loudness);
        assert_near(loudness, -25.5, 2.5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_level_and_centroid_have_no_step_over_pitch),
        cmocka_unit_test(test_loudness_rises_with_intensity_at_every_pitch),
        cmocka_unit_test(test_no_attack_leaps_out_of_its_note),
        cmocka_unit_test(test_the_set_is_small_and_each_model_has_its_credit_and_phrasing),
        cmocka_unit_test(test_a_mezzo_forte_line_is_about_as_loud_on_every_model),
    };
    return cmocka_run_group_tests(tests, load_the_model_of_every_recipe, free_the_models);
}
