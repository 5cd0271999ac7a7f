/* The original violin, measured from rendered audio. The answers are those of its stored means. */
#include "base/memory.h"
#include "compat/export.h"
#include "compat/import.h"
#include "dsp/fft.h"
#include "dsp/units.h"
#include "io/sound_reader.h"
#include "render/render.h"
#include "support/scratch.h"
#include "support/varied_model.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    RATE_HZ = 48000,
    LENGTH = 65536,
    TAKES = 8,     /* the centroid of one is a few percent off by chance */
    REACH_HZ = 25, /* to either side of a partial */
};

static const Log LOG = {.program = "test", .quiet = true};

typedef struct {
    double amplitudes[2];
    double centroid_hz;
    double cents;
    double rest_db; /* all that is no harmonic, against the whole */
} Measured;

static Model *import_violin(void) {
    char archive[PATH_MAX];
    test_corpus_path("glooo-violin.tar.xz", archive);
    char *const arguments[] = {(char[]){"tar"}, (char[]){"-xf"}, archive, NULL};
    pid_t child = 0;
    int status = -1;
    assert_int_equal(posix_spawnp(&child, "tar", NULL, NULL, arguments, environ), 0);
    assert_true(waitpid(child, &status, 0) == child && status == 0);
    Error error;
    Model *const model = original_import("glooo-violin", &(ImportOptions){0}, &LOG, &error);
    assert_non_null(model);
    return model;
}

static void render_spectrum(Model *model, int note, double intensity, uint64_t seed, Fft *fft) {
    char text[128];
    (void)snprintf(text, sizeof text, "0 /pitch %d\n0 /intensity %g\n2.5 /intensity 0\n", note,
                   intensity);
    scratch_write("note.score", text);
    scratch_write("empty.yml", "");
    Error error;
    Config config;
    Score score;
    RenderReport report;
    Recording recording;
    assert_true(config_load("./empty.yml", false, &LOG, &config, &error));
    config.engine.seed = seed;
    assert_true(score_read("note.score", 1.0F, NULL, &score, &error));
    const RenderSettings settings = {
        .path = "note.wav", .outputs = RENDER_MONO, .block_length = 256};
    ModelSet models = {.models = {calloc(1, sizeof(NamedModel))}};
    assert_non_null(models.models[0]);
    models.models[0]->model = model_share(model);
    assert_true(render_score(&score, &models, &config, &settings, &report, &error));
    assert_between(report.duration_s, 2.6, 4.1);
    assert_true(recording_read("note.wav", &recording, &error));
    assert_true(fft_init(fft, LENGTH, &error) && fft->size == LENGTH);
    for (size_t n = 0; n < LENGTH; n++) {
        fft->input[n] =
            recording.samples[RATE_HZ / 2 + n] * (float)pow(sin(M_PI * (double)n / LENGTH), 2);
    }
    fft_run(fft);
    recording_free(&recording);
    score_free(&score);
}

static Measured measure(Model *model, int note, double intensity, uint64_t seed) {
    Fft fft;
    render_spectrum(model, note, intensity, seed, &fft);
    const double bin_hz = (double)RATE_HZ / LENGTH;
    const double f0_hz = pitch_to_hz(note);
    double powers[PARTIAL_LIMIT] = {0};
    double total = 0.0;
    double rest = 0.0;
    double pitch_moment = 0.0;
    for (size_t bin = 0; (double)bin * bin_hz < 20000; bin++) {
        const double hz = (double)bin * bin_hz;
        const double power = bin_power(fft.bins[bin]);
        const long k = lround(hz / f0_hz);
        total += power;
        if (k > 0 && fabs(hz - (double)k * f0_hz) < REACH_HZ) {
            powers[k - 1] += power;
            pitch_moment += power * hz / (double)k;
        } else {
            rest += power;
        }
    }
    fft_clear(&fft);
    double sum = 0.0;
    double moment = 0.0;
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        sum += sqrt(powers[k]);
        moment += sqrt(powers[k]) * (double)(k + 1) * f0_hz;
    }
    return (Measured){{sqrt(powers[0]), sqrt(powers[1])},
                      moment / sum,
                      1200 * log2(pitch_moment / (total - rest) / f0_hz),
                      10 * log10(rest / total)};
}

static void check_centroids(Model *model) {
    static const struct {
        int note;
        double hz[2];
    } KNOWN[] = {{55, {1407, 2029}}, {67, {1255, 1957}}, {79, {3604, 4380}}, {91, {3405, 4277}}};
    for (size_t i = 0; i < 2 * COUNT_OF(KNOWN); i++) {
        double ratio = 0.0;
        for (uint64_t seed = 1; seed <= TAKES; seed++) {
            const Measured found = measure(model, KNOWN[i / 2].note, i % 2 == 0 ? 0.25 : 1.0, seed);
            ratio += found.centroid_hz / KNOWN[i / 2].hz[i % 2] / TAKES;
        }
        print_message("centroid at MIDI %d: %.4f of the stored one\n", KNOWN[i / 2].note, ratio);
        assert_near(ratio, 1.0, 0.03);
    }
}

static void check_resonances(Model *model) {
    Measured notes[68];
    for (int note = 55; note <= 67; note++) {
        notes[note] = measure(model, note, 1.0, 1);
    }
    for (int note = 55; note <= 67; note++) {
        assert_true(notes[note].amplitudes[0] <= notes[61].amplitudes[0]);
        assert_true(notes[note].amplitudes[1] <= notes[note < 58 ? 56 : 59].amplitudes[1]);
    }
}

static void check_tuning_and_noise(Model *model) {
    for (int note = 55; note <= 105; note += 2) {
        for (int loud = 0; loud <= 1; loud++) {
            const Measured found = measure(model, note, loud ? 1.0 : 0.25, 1);
            assert_near(found.cents, 0.0, 3.0);
            assert_between(found.rest_db, -45.0, -18.0);
        }
    }
}

static void it_keeps_its_timbre_plays_in_tune_and_survives_an_export(void **state) {
    (void)state;
    Model *const model = import_violin();
    check_centroids(model);
    check_resonances(model);
    check_tuning_and_noise(model);
    Error error;
    assert_true(original_export(model, "exported", &LOG, &error));
    Model *const again = original_import("exported", &(ImportOptions){0}, &LOG, &error);
    assert_non_null(again);
    assert_same_model(again, model);
    model_free(again);
    model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(it_keeps_its_timbre_plays_in_tune_and_survives_an_export),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
