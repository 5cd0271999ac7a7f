/* How well the map predicts frames of real phrases that it has not seen.
 * docs/internals/method.md quotes what this prints. */
#include "base/memory.h"
#include "dsp/curves.h"
#include "modelling/performance/timbre_map.h"
#include "support/test.h"

#include <glob.h>
#include <limits.h>
#include <math.h>

enum {
    FOLDS = 5,
    PARTIALS = 20,
    BLOCK_FRAMES = 10,
};

enum {
    MEAN,
    LINEAR,
    CLUSTERS,
    METHOD_COUNT
};

typedef size_t Grouping(const TrainingSet *training, size_t frame);

static size_t by_frame(const TrainingSet *training, size_t frame) {
    (void)training;
    return frame % FOLDS;
}

static size_t by_block(const TrainingSet *training, size_t frame) {
    return by_frame(training, frame / BLOCK_FRAMES);
}

static size_t by_segment(const TrainingSet *training, size_t frame) {
    return training->frame_segments[frame];
}

static size_t by_file(const TrainingSet *training, size_t frame) {
    return by_frame(training, training->segments[training->frame_segments[frame]].file);
}

static void add_fold(const TrainingSet *all, const TrainingSet *seen, Grouping *group, size_t fold,
                     double squares[METHOD_COUNT]) {
    Error error;
    CwmSettings settings = timbre_map_settings(seen);
    Cwm *const clusters = timbre_map_train(seen, &settings, &error);
    settings.cluster_count = 0;
    Cwm *const linear = timbre_map_train(seen, &settings, &error);
    assert_true(clusters != NULL && linear != NULL);
    LogLevels guesses[METHOD_COUNT] = {{0}};
    for (size_t frame = 0; frame < seen->frame_count; frame++) {
        for (size_t c = 0; c < COMPONENT_LIMIT; c++) {
            guesses[MEAN][c] += seen->levels[frame][c] / (float)seen->frame_count;
        }
    }
    for (size_t frame = 0; frame < all->frame_count; frame++) {
        timbre_map_predict(linear, all->input[frame], guesses[LINEAR]);
        timbre_map_predict(clusters, all->input[frame], guesses[CLUSTERS]);
        for (size_t method = 0; group(all, frame) == fold && method < METHOD_COUNT; method++) {
            for (size_t c = BAND_COUNT; c < BAND_COUNT + PARTIALS; c++) {
                squares[method] += pow(guesses[method][c] - all->levels[frame][c], 2.0);
            }
        }
    }
    cwm_free(linear);
    cwm_free(clusters);
}

/* Holds out each group in turn. */
static void measure(const TrainingSet *all, Grouping *group, const char *label,
                    double errors_db[METHOD_COUNT]) {
    Error error;
    TrainingSet seen = {.input = memory_new(all->frame_count, sizeof(MapInput), &error),
                        .levels = memory_new(all->frame_count, sizeof(LogLevels), &error)};
    double squares[METHOD_COUNT] = {0};
    for (size_t fold = 0; fold < larger(FOLDS, all->segment_count); fold++) {
        seen.frame_count = 0;
        for (size_t frame = 0; frame < all->frame_count; frame++) {
            if (group(all, frame) != fold) {
                seen.input[seen.frame_count] = all->input[frame];
                memcpy(seen.levels[seen.frame_count++], all->levels[frame], sizeof(LogLevels));
            }
        }
        if (seen.frame_count < all->frame_count) {
            add_fold(all, &seen, group, fold, squares);
        }
    }
    for (size_t method = 0; method < METHOD_COUNT; method++) {
        errors_db[method] =
            20.0 / M_LN10 * sqrt(squares[method] / (double)(PARTIALS * all->frame_count));
    }
    print_message("%-10s mean %.2f dB, linear %.2f dB, clusters %.2f dB\n", label, errors_db[MEAN],
                  errors_db[LINEAR], errors_db[CLUSTERS]);
    training_set_clear(&seen);
}

static TrainingSet gather(const char *pattern) {
    char path[PATH_MAX];
    test_corpus_path(pattern, path);
    glob_t found;
    assert_int_equal(glob(path, 0, NULL, &found), 0);
    const Performance performance = {(const char *const *)found.gl_pathv, found.gl_pathc, 0,
                                     &(Log){"test", .quiet = true}};
    TrainingSet training;
    Error error;
    assert_true(training_set_gather(&training, &performance, &error));
    globfree(&found);
    print_message("%s: %zu frames in %zu note segments\n", pattern, training.frame_count,
                  training.segment_count);
    return training;
}

/* The errors that the docs state to one decimal, by method. */
typedef struct {
    double frames_db[METHOD_COUNT];
    double blocks_db[METHOD_COUNT];
    double segments_db[METHOD_COUNT];
} Stated;

static void assert_as_stated(const double db[METHOD_COUNT], const double stated_db[METHOD_COUNT]) {
    for (size_t method = 0; method < METHOD_COUNT; method++) {
        assert_near(db[method], stated_db[method], 0.1);
    }
}

/* Within the notes that they have seen, the clusters are best in every phrase. Leaves the errors
 * for unseen notes in `db`. */
static void check_phrase(const char *name, Stated stated, double db[METHOD_COUNT]) {
    TrainingSet training = gather(name);
    measure(&training, by_frame, "frames", db);
    assert_between(db[CLUSTERS], 0.0, 0.9 * fmin(db[MEAN], db[LINEAR]));
    assert_as_stated(db, stated.frames_db);
    measure(&training, by_block, "blocks", db);
    assert_between(db[CLUSTERS], 0.0, fmin(db[MEAN], db[LINEAR]));
    assert_as_stated(db, stated.blocks_db);
    measure(&training, by_segment, "segments", db);
    assert_as_stated(db, stated.segments_db);
    training_set_clear(&training);
}

static void clusters_predict_a_cello_best(void **state) {
    (void)state;
    double db[METHOD_COUNT];
    check_phrase("phrases/cello-phrase.wav",
                 (Stated){{6.0, 4.3, 2.9}, {6.0, 4.6, 3.4}, {6.9, 6.6, 6.4}}, db);
    assert_between(db[CLUSTERS], 0.0, fmin(db[MEAN], db[LINEAR]));
}

static void clusters_predict_a_saxophone_best(void **state) {
    (void)state;
    double db[METHOD_COUNT];
    check_phrase("phrases/sax-phrase-short.wav",
                 (Stated){{10.9, 3.6, 2.6}, {11.6, 4.4, 3.8}, {14.6, 11.6, 10.9}}, db);
    assert_between(db[CLUSTERS], 0.0, fmin(db[MEAN], db[LINEAR]));
}

/* Three note segments say little about a fourth: there the mean spectrum beats both maps. */
static void clusters_predict_a_voice_best_only_within_notes_that_they_know(void **state) {
    (void)state;
    double db[METHOD_COUNT];
    check_phrase("phrases/singing-female.wav",
                 (Stated){{7.5, 5.9, 4.4}, {7.6, 6.4, 5.0}, {9.4, 10.5, 10.5}}, db);
    assert_between(db[CLUSTERS], 0.0, 1.05 * db[LINEAR]);
}

static void clusters_predict_whole_notes_at_pitches_that_they_know(void **state) {
    (void)state;
    TrainingSet training = gather("cello/A*.wav");
    double db[METHOD_COUNT];
    measure(&training, by_file, "notes", db);
    assert_between(db[CLUSTERS], 0.0, fmin(db[MEAN], db[LINEAR]));
    assert_as_stated(db, (const double[]){9.1, 6.1, 5.5});
    training_set_clear(&training);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clusters_predict_a_cello_best),
        cmocka_unit_test(clusters_predict_a_saxophone_best),
        cmocka_unit_test(clusters_predict_a_voice_best_only_within_notes_that_they_know),
        cmocka_unit_test(clusters_predict_whole_notes_at_pitches_that_they_know),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
