#include "render/score_survey.h"

#include "base/memory.h"
#include "config/ensemble.h"
#include "control/midi/midi_protocol.h"

#include <math.h>

static bool asks_for_replay(const Score *score, uint32_t instrument) {
    double asked_s = INFINITY;
    for (size_t i = 0; i < score->event_count && score->events[i].time_s <= asked_s; i++) {
        const ScoreEvent *event = &score->events[i];
        if (event->kind == SCORE_MODEL && event->slot.role == ROLE_MAIN &&
            event->slot.instrument == instrument) {
            return false;
        }
        if (event->event.instrument == instrument && event_asks_for_replay(&event->event)) {
            asked_s = event->time_s;
        }
    }
    return isfinite(asked_s);
}

uint32_t render_replaying_instruments(const Score *score) {
    const uint32_t count = score_instrument_count(score);
    uint32_t instruments = 0;
    for (uint32_t i = 0; i < count; i++) {
        instruments |= (uint32_t)asks_for_replay(score, i) << i;
    }
    return instruments;
}

size_t render_notes_outside_keys(const Score *score, const Config *config) {
    uint32_t heard = 0;                       /* a bit for each channel */
    uint32_t played[MIDI_DATA_MAX + 1] = {0}; /* the same, by key */
    for (uint32_t i = 0; i < config->engine.instrument_count; i++) {
        const MidiSettings midi = config_midi_settings(config, i);
        uint32_t channels = 0;
        for (uint32_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
            channels |= (uint32_t)midi_settings_hear(&midi, 1U << channel) << channel;
        }
        heard |= channels;
        for (size_t key = 0; key < COUNT_OF(played); key++) {
            played[key] |= key_range_has(midi.keys, (uint8_t)key) ? channels : 0;
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < score->event_count; i++) {
        const uint8_t *bytes = score->events[i].midi.bytes;
        count += (bytes[0] & 0xF0) == MIDI_NOTE_ON && bytes[2] > 0 &&
                 (heard & ~played[bytes[1] & MIDI_DATA_MAX] & 1U << (bytes[0] & 0x0F)) != 0;
    }
    return count;
}

static bool makes_a_further_instrument_follow(const Event *event) {
    return event->control == CONTROL_FOLLOW && event->instrument > 0 &&
           event->values[0] != FOLLOW_OFF;
}

bool render_first_follows_by_default(const Config *config, const Score *score) {
    bool has_other = false;
    for (size_t i = 0; i < config->preset_count; i++) {
        has_other |= makes_a_further_instrument_follow(&config->presets[i]);
    }
    for (size_t i = 0; i < score->event_count; i++) {
        has_other |= makes_a_further_instrument_follow(&score->events[i].event);
    }
    return !has_other;
}
