#include "support/midi_player.h"

#include "config/config.h"
#include "control/controls.h"
#include "support/memory_file.h"

#include <stdlib.h>

static void hear(void *context, const Event *event) {
    Player *player = context;
    const ArgumentSpec *specs = control_get(event->control)->arguments;
    for (size_t i = 0; i < control_argument_count(event->control) && !specs[i].choices; i++) {
        assert_between(event->values[i], specs[i].low, specs[i].high);
    }
    player->counts[event->control]++;
    player->last[event->control] = *event;
    const Event tuned = tuning_apply(&player->midi.settings.tuning, event);
    const bool was_silent = player->heard.intensities[event->line] == 0;
    control_state_apply(&player->heard, &tuned);
    player->attack_count += was_silent && player->heard.intensities[event->line] > 0;
}

void player_apply_settings(Player *player, const MidiSettings *settings) {
    midi_configure(&player->midi, settings, hear, player);
}

void player_configure(Player *player, const char *text) {
    static Config config;
    Error error;
    assert_true(config_load(memory_file(text), false, &(Log){.quiet = true}, &config, &error));
    player_apply_settings(player, &config.midi);
}

Player *player_new(const char *config) {
    static Player player;
    player = (Player){0};
    control_state_init(&player.heard, 0);
    player_configure(&player, config);
    return &player;
}

Player *player_new_for_file(const char *config) {
    Player *player = player_new(config);
    const MidiSettings settings = midi_settings_for_files(&player->midi.settings);
    player_apply_settings(player, &settings);
    return player;
}

bool player_play(Player *player, const char *text) {
    bool is_understood = true;
    while (*text) {
        uint8_t bytes[64];
        size_t size = 0;
        for (char *end = NULL; *text && *text != ','; text = end) {
            assert_true(size < sizeof bytes);
            bytes[size++] = (uint8_t)strtol(text, &end, 16);
        }
        text += *text == ',';
        is_understood &= midi_receive(&player->midi, player->port, bytes, size);
    }
    return is_understood;
}

size_t player_sounding(const Player *player) {
    size_t count = 0;
    for (size_t line = 0; line <= VOICE_LIMIT; line++) {
        count += player->heard.intensities[line] > 0;
    }
    return count;
}
