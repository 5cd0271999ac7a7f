#include "control/midi/midi_settings.h"

#include "control/midi/midi_protocol.h"

static const float MODULATION_CENTS = 50;

MidiSettings midi_settings_default(void) {
    static const MidiRole ROLES[MIDI_SOURCE_COUNT] = {
        [CC_BREATH] = MIDI_ROLE_BREATH,
        [CC_VOLUME] = MIDI_ROLE_VOLUME,
        [CC_EXPRESSION] = MIDI_ROLE_EXPRESSION,
        [CC_SUSTAIN] = MIDI_ROLE_SUSTAIN,
        [CC_SOSTENUTO] = MIDI_ROLE_SOSTENUTO,
        [CC_LEGATO] = MIDI_ROLE_LEGATO,
        [CC_PORTAMENTO] = MIDI_ROLE_PORTAMENTO,
        [CC_PORTAMENTO_TIME] = MIDI_ROLE_PORTAMENTO_TIME,
        [CC_TIMBRE] = MIDI_ROLE_TIMBRE,
        [MIDI_SOURCE_PRESSURE] = MIDI_ROLE_PRESSURE,
        [CC_PAN] = MIDI_ROLE_PAN,
    };
    MidiSettings settings = {.enabled = true,
                             .bend_range = DEFAULT_BEND_RANGE,
                             .mpe_bend_range = DEFAULT_MPE_BEND_RANGE};
    for (size_t source = 0; source < MIDI_SOURCE_COUNT; source++) {
        settings.routes[source] = (MidiRoute){.role = ROLES[source], .to = 1};
    }
    settings.routes[CC_MODULATION] =
        (MidiRoute){MIDI_ROLE_CONTROL, {.control = CONTROL_VIBRATO_DEPTH}, 0, MODULATION_CENTS};
    return settings;
}

MidiSettings midi_settings_for_files(const MidiSettings *settings) {
    MidiSettings for_files = *settings;
    for_files.enabled = true;
    for_files.is_for_file = true;
    return for_files;
}

bool midi_settings_hear(const MidiSettings *settings, uint32_t channels) {
    return (settings->ignored_channels & channels) == 0 &&
           (settings->channels == 0 || settings->hears_unnamed ||
            (settings->channels & channels) != 0);
}

bool key_range_has(KeyRange keys, uint8_t key) {
    return keys.count == 0 || (key >= keys.lowest && key < keys.lowest + keys.count);
}

bool midi_controller_is_reserved(uint32_t controller) {
    return controller == CC_DATA || controller == CC_DATA_FINE ||
           (controller >= CC_NRPN_FINE && controller <= CC_RPN);
}
