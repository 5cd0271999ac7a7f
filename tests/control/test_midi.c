/* Keys, controllers and zones, by what a listener would hear after each message. */
#include "dsp/random.h"
#include "support/midi_player.h"

static void a_keyboard_plays_chords(void **state) {
    (void)state;
    Player *player = player_new("");
    player_play(player, "b0 02 00, 90 3c 64, 90 40 50");
    assert_plays(player, FIRST, 60, 100);
    assert_plays(player, SECOND, 64, 80);
    player_play(player, "80 3c 40, 91 40 00");
    assert_int_equal(player_sounding(player), 1);
    player_play(player, "90 40 00");
    assert_int_equal(player_sounding(player), 0);
}

static void mono_plays_legato_and_returns_to_the_key_that_is_still_down(void **state) {
    (void)state;
    const char *ways[][2] = {{"midi: {mode: mono}", ""}, {"", "b0 7e 01"}, {"", "b0 44 7f"}};
    for (size_t i = 0; i < 3; i++) {
        Player *player = player_new(ways[i][0]);
        player_play(player, ways[i][1]);
        player_play(player, "90 3c 64, 90 3e 50, 90 40 46");
        assert_plays(player, FIRST, 64, 70);
        player_play(player, "80 3e 00, 80 40 00");
        assert_plays(player, FIRST, 60, 100);
        player_play(player, "80 3c 00");
        assert_int_equal(player_sounding(player), 0);
        assert_int_equal(player->attack_count, 1);
    }
}

static void breath_shapes_a_line_and_never_starts_a_key_that_is_up(void **state) {
    (void)state;
    Player *player = player_new("");
    player_play(player, "b0 02 10");
    assert_int_equal(player_sounding(player), 0);
    player_play(player, "90 3c 64, b0 02 40, 90 3e 7f, 80 3c 00, d0 7f");
    assert_plays(player, FIRST, 62, 64);
    assert_int_equal(player->attack_count, 1);
    player_play(player, "b0 02 00, 90 41 64, 80 3e 00");
    assert_int_equal(player_sounding(player), 0);
    player_play(player, "b0 02 20, b0 22 40");
    assert_plays(player, FIRST, 65, 32.5);
    player_play(player, "80 41 00, b0 02 50, b0 0b 50, e0 00 00");
    assert_int_equal(player_sounding(player), 0);
}

static void expression_volume_and_pressure_move_the_intensity(void **state) {
    (void)state;
    Player *player = player_new("");
    player_play(player, "90 3c 40, 90 3e 40, a0 3e 7f");
    assert_plays(player, FIRST, 60, 64);
    assert_plays(player, SECOND, 62, 127);
    player_play(player, "d0 7f, d0 00, b0 0b 20, b0 07 40, b1 07 00");
    assert_plays(player, FIRST, 60, 64 * 32 / 127.0 * 64 / 127);
    player_play(player, "b0 79 00");
    assert_plays(player, FIRST, 60, 64 * 64 / 127.0);
}

static void bend_follows_the_registered_range(void **state) {
    (void)state;
    Player *player = player_new("");
    player_play(player, "e0 7f 7f, 90 3c 64");
    assert_plays(player, FIRST, 62, 100);
    player_play(player, "b0 06 18, e0 00 20");
    assert_plays(player, FIRST, 59, 100);
    player_play(player, "b0 65 00, b0 64 00, b0 06 0c, b0 26 32, e0 00 00");
    assert_plays(player, FIRST, 47.5, 100);
    player_play(player, "b0 63 01, b0 62 08, b0 06 40");
    assert_plays(player, FIRST, 47.5, 100);
}

static void pedals_hold_notes_until_they_rise(void **state) {
    (void)state;
    Player *player = player_new("");
    player_play(player, "90 30 64, b0 42 7f, 80 30 00, 90 3c 64, b0 42 70, 80 3c 00");
    assert_int_equal(player_sounding(player), 1);
    player_play(player, "b0 40 40, 90 3c 64, 80 3c 00, 90 3c 64, 90 3e 64, b0 7b 00");
    assert_int_equal(player_sounding(player), 3);
    player_play(player, "b0 40 3f");
    assert_int_equal(player_sounding(player), 1);
    player_play(player, "b0 40 7f, b0 78 00");
    assert_int_equal(player_sounding(player), 0);
}

static void
a_key_past_the_limit_ends_the_oldest_that_a_pedal_holds_or_else_the_oldest(void **state) {
    (void)state;
    Player *player = player_new("");
    for (unsigned key = 0; key < MIDI_KEY_LIMIT; key++) {
        midi_receive(&player->midi, 0,
                     (uint8_t[]){(uint8_t)(MIDI_NOTE_ON + key / 64), (uint8_t)(key % 64), 100}, 3);
    }
    player_play(player, "b0 40 7f, 80 01 00, 90 50 64");
    assert_plays(player, FIRST, 0, 100);
    assert_plays(player, SECOND, 80, 100);
    player_play(player, "90 51 64");
    assert_plays(player, FIRST, 81, 100);
    assert_int_equal(player_sounding(player), MIDI_KEY_LIMIT);
}

/* The MPE specification's defaults: 48 semitones on a member, 2 on the manager. */
static void mpe_gives_each_finger_its_bend_and_pressure(void **state) {
    (void)state;
    const char *ways[][2] = {{"midi: {mpe_lower: 15, channels: 1}", ""},
                             {"", "b0 65 00, b0 64 06, b0 06 0f"}};
    for (size_t i = 0; i < 2; i++) {
        Player *player = player_new(ways[i][0]);
        player_play(player, ways[i][1]);
        player_play(player, "91 3c 40, 9f 3c 40, e1 00 30, df 7f, df 10, e0 00 00");
        assert_plays(player, FIRST, 60 - 12 - 2, 64);
        assert_plays(player, SECOND, 60 - 2, 16);
        player_play(player, "b5 65 00, b5 64 00, b5 06 18");
        assert_plays(player, FIRST, 60 - 6 - 2, 64);
        player_play(player, "b0 40 7f, 81 3c 00, 8f 3c 00, e1 00 40, df 00");
        assert_plays(player, FIRST, 60 - 6 - 2, 64);
        assert_plays(player, SECOND, 60 - 2, 16);
        player_play(player, "b0 40 00");
        assert_int_equal(player_sounding(player), 0);
    }
}

static void a_new_zone_shrinks_the_other(void **state) {
    (void)state;
    Player *player = player_new("midi: {mpe_lower: 15}");
    player_play(player, "9e 30 40, bf 65 00, bf 64 06, bf 06 04");
    assert_int_equal(player_sounding(player), 0);
    player_play(player, "9a 3c 40, 9b 3c 40, ef 00 00");
    assert_plays(player, FIRST, 60, 64);
    assert_plays(player, SECOND, 58, 64);
}

static void controllers_reach_any_control(void **state) {
    (void)state;
    Player *player = player_new("midi:\n controllers:\n  7: master_volume\n  pressure: breath\n"
                                "  20: {to: /vibrato_rate, range: [8, 4]}\n  21: art_mode\n"
                                "  22: {to: partial_active, index: 3}\n  23: panic\n  64: none");
    player_play(player, "b0 01 7f, b0 07 7f, b0 14 3f, b0 34 40, b0 15 40, b0 16 00");
    assert_near(player->heard.values[CONTROL_VIBRATO_DEPTH], 50, 0);
    assert_near(player->heard.values[CONTROL_MASTER_VOLUME], 2, 0);
    assert_near(player->heard.values[CONTROL_VIBRATO_RATE], 6, 1e-5);
    assert_near(player->heard.values[CONTROL_ART_MODE], ARTICULATION_GLISSANDO, 0);
    assert_true(player->heard.partial_is_off[3]);
    player_play(player, "90 3c 64, d0 20, b0 17 00");
    assert_plays(player, FIRST, 60, 32);
    player_play(player, "b0 17 7f, d0 40, b0 40 7f, 90 3e 64, 80 3e 00");
    assert_int_equal(player_sounding(player), 0);
}

static void a_sender_that_goes_leaves_no_note_or_vibrato_but_its_settings(void **state) {
    (void)state;
    Player *player = player_new("midi.controllers: {3: intensity}");
    player_play(player, "b0 01 7f, b0 03 40, b0 40 7f, 90 3c 64");
    assert_int_equal(player_sounding(player), 2);
    midi_reset(&player->midi);
    assert_int_equal(player_sounding(player), 0);
    assert_near(player->heard.values[CONTROL_VIBRATO_DEPTH], 0, 0);
    player_configure(player, "midi.controllers: {1: master_volume}");
    player_play(player, "b0 01 7f");
    midi_reset(&player->midi);
    assert_near(player->heard.values[CONTROL_MASTER_VOLUME], 2, 0);
}

static void all_notes_off_ends_what_a_controller_plays_on_another_instrument(void **state) {
    (void)state;
    Player *player =
        player_new("instruments: [{}, {}]\nmidi.controllers: {3: /instrument/2/intensity}");
    control_state_init(&player->heard, 1);
    player_play(player, "b0 03 40");
    assert_int_equal(player_sounding(player), 1);
    player_play(player, "b0 7b 00");
    assert_int_equal(player_sounding(player), 0);
}

static void other_channels_and_malformed_messages_are_ignored(void **state) {
    (void)state;
    Player *player = player_new("midi: {channels: [2, 4-5]}");
    player_play(player, "90 3c 64, 92 3c 64, 95 3c 64, 91 3c, 91 bc 64, 3c 64 00, f0 3c 64 f7, f8");
    assert_int_equal(player_sounding(player), 0);
    player_play(player, "91 3c 64, 93 3c 64, 94 3c 64");
    assert_int_equal(player_sounding(player), 3);
    player = player_new("receive_midi: 0");
    player_play(player, "90 3c 64");
    assert_int_equal(player_sounding(player), 0);
}

static void notes_end_when_active_sensing_stops(void **state) {
    (void)state;
    Player *player = player_new("");
    player_play(player, "90 3c 64");
    midi_wait(&player->midi, 100);
    for (size_t i = 0; i < 5; i++) {
        player_play(player, i == 0 ? "fe" : "f8");
        midi_wait(&player->midi, 0.3F);
    }
    assert_int_equal(player_sounding(player), 1);
    midi_wait(&player->midi, 0.3F);
    assert_int_equal(player_sounding(player), 0);
}

static void new_settings_end_notes_only_if_their_ends_could_be_missed(void **state) {
    (void)state;
    Player *player = player_new("");
    player_play(player, "90 3c 64");
    player_configure(player, "midi: {bend_range: 12, controllers: {1: noise_volume}}");
    player_play(player, "e0 00 00");
    assert_plays(player, FIRST, 48, 100);
    player_configure(player, "midi: {channels: 2}");
    assert_int_equal(player_sounding(player), 0);
}

/* Up to each check, only the keys that went down are lifted, and the pedals. */
static void no_series_of_messages_hangs_a_note(void **state) {
    (void)state;
    static const uint8_t CONTROLLERS[] = {1,  2,  5,  6,  7,  11,  34,  38,  64,
                                          65, 66, 68, 74, 84, 100, 101, 126, 127};
    Player *player = player_new("");
    Random random = {5};
    for (size_t round = 0; round < 200; round++) {
        uint8_t sent[500][3];
        for (size_t i = 0; i < 500; i++) {
            const uint64_t bits = random_bits(&random);
            const uint8_t status = bits >> 40 & 1 ? 0x90 | (bits & 15) : 0x80 | (bits & 127);
            const bool is_controller = (status & 0xF0) == MIDI_CONTROL_CHANGE;
            sent[i][0] = status;
            sent[i][1] = is_controller ? CONTROLLERS[(bits >> 8) % sizeof CONTROLLERS]
                                       : (uint8_t)(bits >> 8 & (round % 2 ? 127 : 3));
            sent[i][2] = (uint8_t)(bits >> 24 & (bits >> 41 & 1 ? 127 : 6));
            midi_receive(&player->midi, 0, sent[i], 3);
            midi_advance(&player->midi, 0.004);
        }
        for (size_t i = 0; i < 500; i++) {
            const uint8_t channel = sent[i][0] & 15;
            midi_receive(&player->midi, 0, (uint8_t[]){0x80 | channel, sent[i][1], 0}, 3);
            midi_receive(&player->midi, 0, (uint8_t[]){0xB0 | channel, 64, 0}, 3);
            midi_receive(&player->midi, 0, (uint8_t[]){0xB0 | channel, 66, 0}, 3);
        }
        assert_int_equal(player_sounding(player), 0);
    }
    assert_true(player->attack_count > 5000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_keyboard_plays_chords),
        cmocka_unit_test(mono_plays_legato_and_returns_to_the_key_that_is_still_down),
        cmocka_unit_test(breath_shapes_a_line_and_never_starts_a_key_that_is_up),
        cmocka_unit_test(expression_volume_and_pressure_move_the_intensity),
        cmocka_unit_test(bend_follows_the_registered_range),
        cmocka_unit_test(pedals_hold_notes_until_they_rise),
        cmocka_unit_test(
            a_key_past_the_limit_ends_the_oldest_that_a_pedal_holds_or_else_the_oldest),
        cmocka_unit_test(mpe_gives_each_finger_its_bend_and_pressure),
        cmocka_unit_test(a_new_zone_shrinks_the_other),
        cmocka_unit_test(controllers_reach_any_control),
        cmocka_unit_test(a_sender_that_goes_leaves_no_note_or_vibrato_but_its_settings),
        cmocka_unit_test(all_notes_off_ends_what_a_controller_plays_on_another_instrument),
        cmocka_unit_test(other_channels_and_malformed_messages_are_ignored),
        cmocka_unit_test(notes_end_when_active_sensing_stops),
        cmocka_unit_test(new_settings_end_notes_only_if_their_ends_could_be_missed),
        cmocka_unit_test(no_series_of_messages_hangs_a_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
