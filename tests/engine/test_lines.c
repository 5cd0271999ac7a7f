/* The controls of a line that MIDI needs beside pitch and intensity. */
#include "dsp/units.h"
#include "support/take.h"
#include "support/test.h"

#include <stdio.h>
#include <string.h>

#define STILL UNPHRASED "0 /drift_depth 0;0 /random_depth 0;0 /variation 0;"

static Take play(const char *score, uint32_t voice_count) {
    return take_record((TakePlan){
        .shipped = "tenor-sax", .score = score, .duration_s = 1.5, .voice_count = voice_count});
}

static double partial_db(const Take *take, size_t k, double pitch, double from_s) {
    const Signal part = signal_part(take_partial(take, k), from_s, from_s + 0.2);
    return gain_to_db(signal_amplitude(part, (double)k * pitch_to_hz(pitch)) + 1e-9);
}

static double pitch_at(const Take *take, double time_s, double near) {
    return hz_to_pitch(signal_frequency(
        signal_part(take_partial(take, 1), time_s - 0.03, time_s + 0.03), pitch_to_hz(near)));
}

static void a_note_glides_in_from_the_given_pitch_and_the_next_does_not(void **state) {
    (void)state;
    Take take = play(STILL "0 /glide 50 0.8;0 /note 58 90;1 /note 58 0;1.1 /note 62 90", 0);
    assert_between(pitch_at(&take, 0.4, 54), 53.8, 54.2);
    assert_between(pitch_at(&take, 0.9, 58), 57.9, 58.1);
    assert_between(pitch_at(&take, 1.4, 62), 61.9, 62.1);
    take_free(&take);
}

static void a_sounding_note_glides_on_from_where_it_is(void **state) {
    (void)state;
    Take take = play(STILL "0 /note 58 90;0.4 /glide 20 0.8;0.4 /note 62 90", 0);
    assert_between(pitch_at(&take, 0.8, 60), 59.8, 60.2);
    take_free(&take);
}

static void a_lines_brightness_is_that_of_the_control_and_its_own(void **state) {
#define CHORD "0 /voice/1/note 57 90;0 /voice/2/note 62 90"
    (void)state;
    Take plain = play(STILL CHORD, 0);
    Take all = play(STILL "0 /brightness -0.8;" CHORD, 0);
    Take one = play(STILL CHORD ";0.3 /voice/2/note_brightness -0.8", 0);
    assert_between(partial_db(&plain, 3, 62, 1) - partial_db(&all, 3, 62, 1), 1, 30);
    assert_between(partial_db(&one, 3, 62, 1) - partial_db(&all, 3, 62, 1), -0.2, 0.2);
    assert_between(partial_db(&one, 3, 57, 1) - partial_db(&plain, 3, 57, 1), -0.2, 0.2);
    take_free(&plain);
    take_free(&all);
    take_free(&one);
}

static void a_pedalled_note_is_stolen_before_an_older_one(void **state) {
    (void)state;
    Take take = play(STILL "0 /voice/1/note 50 90;0.2 /voice/2/note 57 90;0.3 /voice/2/pedalled on;"
                           "0.5 /voice/3/note 64 90",
                     2);
    assert_between(partial_db(&take, 1, 50, 1), -45, 0);
    assert_between(partial_db(&take, 1, 57, 1), -200, -70);
    take_free(&take);
}

static void sound_off_silences_one_keyboard_with_its_tails(void **state) {
    (void)state;
    Take take = play(STILL "0 /release_scale 10;0 /voice/1/keyboard 1;0 /voice/2/keyboard 1;"
                           "0 /voice/1/note 50 90;0 /voice/2/note 57 90;0 /voice/3/note 64 90;"
                           "0.5 /voice/2/note 57 0;0.5 /sound_off 1",
                     0);
    assert_between(partial_db(&take, 1, 50, 0.52), -200, -70);
    assert_between(partial_db(&take, 1, 57, 0.52), -200, -70);
    assert_between(partial_db(&take, 1, 64, 0.52), -45, 0);
    take_free(&take);
}

static Take play_chord(int note_count) {
    char score[1024] = STILL;
    for (int i = 1; i <= note_count; i++) {
        const size_t length = strlen(score);
        (void)snprintf(&score[length], sizeof score - length, "0 /voice/%d/note %d 90;", i, 48 + i);
    }
    return take_record(
        (TakePlan){.shipped = "tenor-sax", .score = score, .duration_s = 0.01, .voice_count = 32});
}

static void a_large_chord_starts_in_two_halves_a_frame_apart(void **state) {
    (void)state;
    const size_t frame_size = frame_length(48000) * sizeof(float);
    Take takes[] = {play_chord(9), play_chord(10), play_chord(20)};
    assert_memory_not_equal(take_mono(&takes[0]).samples, take_mono(&takes[1]).samples, frame_size);
    assert_memory_equal(take_mono(&takes[1]).samples, take_mono(&takes[2]).samples, frame_size);
    assert_memory_not_equal(take_mono(&takes[1]).samples, take_mono(&takes[2]).samples,
                            2 * frame_size);
    for (size_t i = 0; i < 3; i++) {
        take_free(&takes[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_chord_starts_in_two_halves_a_frame_apart),
        cmocka_unit_test(a_note_glides_in_from_the_given_pitch_and_the_next_does_not),
        cmocka_unit_test(a_sounding_note_glides_on_from_where_it_is),
        cmocka_unit_test(a_lines_brightness_is_that_of_the_control_and_its_own),
        cmocka_unit_test(a_pedalled_note_is_stolen_before_an_older_one),
        cmocka_unit_test(sound_off_silences_one_keyboard_with_its_tails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
