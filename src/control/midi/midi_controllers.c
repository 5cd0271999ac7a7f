#include "control/midi/midi_controllers.h"

#include "control/controls.h"
#include "control/midi/midi_ensemble.h"
#include "control/midi/midi_keys.h"
#include "control/midi/midi_lines.h"
#include "control/midi/midi_tuning.h"

#include <math.h>
#include <string.h>

/* A control without arguments is a button. */
static void set_control(Midi *midi, Event event, float value) {
    const size_t count = control_argument_count(event.control);
    if (count > 0) {
        const ArgumentSpec *spec = control_last_argument(event.control);
        event.values[count - 1] = spec->kind == ARGUMENT_REAL ? value : roundf(value);
        if (spec->kind == ARGUMENT_CHOICE) {
            event.values[count - 1] = (float)spec->choices[lroundf(value)].value;
        }
    } else if (!midi_is_on(value)) {
        return;
    }
    if (event.control == CONTROL_INTENSITY) {
        uint32_t *raised = &midi->raised_instruments[event.line];
        *raised =
            value > 0 ? *raised | 1U << event.instrument : *raised & ~(1U << event.instrument);
    }
    midi->sink(midi->context, &event);
}

static void lower_lines(Midi *midi) {
    for (uint32_t line = 0; line <= VOICE_LIMIT; line++) {
        for (uint32_t i = 0; midi->raised_instruments[line] >> i != 0; i++) {
            if (midi->raised_instruments[line] >> i & 1) {
                set_control(midi, (Event){CONTROL_INTENSITY, line, {0}, i}, 0);
            }
        }
    }
}

static void release_port(Midi *midi, uint8_t port) {
    for (unsigned c = 0; c < MIDI_CHANNEL_COUNT; c++) {
        const uint8_t channel = midi_channel_at(port, c);
        keys_end_all(midi, channel);
        midi->channels[channel].levels[MIDI_ROLE_SUSTAIN] = 0;
        midi->channels[channel].levels[MIDI_ROLE_SOSTENUTO] = 0;
    }
}

void controllers_release_all(Midi *midi) {
    lower_lines(midi);
    for (unsigned port = 0; port < MIDI_PORT_LIMIT; port++) {
        if (midi->ports[port].is_in_use) {
            release_port(midi, (uint8_t)port);
        }
    }
}

static void set_level(Midi *midi, uint8_t number, MidiRole role, float level) {
    MidiChannel *channel = &midi->channels[number];
    const bool was_down = midi_is_on(channel->levels[role]);
    channel->levels[role] = level;
    /* Sequencers zero every controller, which does not make them wind instruments. */
    channel->is_blown |= role == MIDI_ROLE_BREATH && level > 0;
    if (role == MIDI_ROLE_PRESSURE) {
        keys_follow_pressure(midi, number);
    } else if (role == MIDI_ROLE_SOSTENUTO && was_down != midi_is_on(level)) {
        keys_catch(midi, number, !was_down);
    } else if (role == MIDI_ROLE_VOLUME || role == MIDI_ROLE_EXPRESSION) {
        midi_ensemble_send_volume(midi);
    } else if (role == MIDI_ROLE_PAN) {
        midi_ensemble_send_pan(midi, level);
    }
}

static bool has_job(const Midi *midi, uint8_t channel, MidiRole role) {
    if (role == MIDI_ROLE_PAN) {
        return midi->settings.ensemble.is_on;
    }
    return role == MIDI_ROLE_TIMBRE ? midi_is_in_zone(midi, channel) : role != MIDI_ROLE_NONE;
}

bool controllers_move(Midi *midi, uint8_t channel, size_t source, float position) {
    const MidiRoute *route = &midi->settings.routes[source];
    const float value = fminf(
        fmaxf(route->from + position * (route->to - route->from), fminf(route->from, route->to)),
        fmaxf(route->from, route->to));
    if (route->role == MIDI_ROLE_CONTROL) {
        if (route->event.control == CONTROL_PANIC && midi_is_on(value)) {
            controllers_release_all(midi);
        }
        set_control(midi, route->event, value);
    } else {
        set_level(midi, channel, route->role, value);
    }
    return has_job(midi, channel, route->role);
}

void controllers_reset(Midi *midi, uint8_t number) {
    MidiChannel *channel = &midi->channels[number];
    const uint8_t modulation = channel->coarse[CC_MODULATION];
    const ControlId modulated = midi->settings.routes[CC_MODULATION].event.control;
    if (modulated == CONTROL_VIBRATO_DEPTH && modulation > 0 && modulation <= MIDI_DATA_MAX) {
        controllers_move(midi, number, CC_MODULATION, 0);
    }
    if (channel->levels[MIDI_ROLE_EXPRESSION] != 1) {
        set_level(midi, number, MIDI_ROLE_EXPRESSION, 1);
    }
    *channel = (MidiChannel){
        .setup = channel->setup,
        .levels =
            {
                [MIDI_ROLE_EXPRESSION] = 1,
                [MIDI_ROLE_VOLUME] = channel->levels[MIDI_ROLE_VOLUME],
                [MIDI_ROLE_PORTAMENTO_TIME] = channel->levels[MIDI_ROLE_PORTAMENTO_TIME],
                [MIDI_ROLE_TIMBRE] = MIDI_CENTRE_LEVEL,
            },
        .glide_key = MIDI_NO_KEY,
        .parameter = {MIDI_DATA_MAX, MIDI_DATA_MAX},
    };
    memset(channel->coarse, UINT8_MAX, sizeof channel->coarse);
    keys_follow_pressure(midi, number);
    keys_catch(midi, number, false);
}

void controllers_default_bend_range(Midi *midi, uint8_t channel) {
    midi->channels[channel].setup.bend_range =
        midi_is_member(midi, channel) ? midi->settings.mpe_bend_range : midi->settings.bend_range;
}

void controllers_start_port(Midi *midi, uint8_t port) {
    const bool is_restart = midi->ports[port].is_in_use;
    if (is_restart) {
        lower_lines(midi);
        release_port(midi, port);
    }
    midi_tuning_forget_programs(midi, port);
    midi->ports[port] = (MidiPort){
        .is_in_use = true,
        .lower_members = midi->settings.mpe_lower,
        .upper_members = midi->settings.mpe_upper,
        .volume = 1,
    };
    for (unsigned c = 0; c < MIDI_CHANNEL_COUNT; c++) {
        const uint8_t number = midi_channel_at(port, c);
        MidiChannel *channel = &midi->channels[number];
        channel->setup =
            (MidiChannelSetup){.last_key = MIDI_NO_KEY, .has_sounded = channel->setup.has_sounded};
        channel->levels[MIDI_ROLE_VOLUME] =
            midi->settings.ensemble.is_on ? ENSEMBLE_START_LEVEL : 1;
        channel->levels[MIDI_ROLE_EXPRESSION] = 1;
        channel->levels[MIDI_ROLE_PORTAMENTO_TIME] = 0;
        controllers_reset(midi, number);
        controllers_default_bend_range(midi, number);
    }
    if (is_restart) {
        midi_ensemble_restart(midi, port);
    }
}

static void change_mode(Midi *midi, uint8_t channel, uint8_t controller) {
    if (controller == CC_SOUND_OFF) {
        keys_end_all(midi, channel);
        lines_silence(midi, channel);
        lower_lines(midi);
    } else if (controller == CC_RESET) {
        controllers_reset(midi, channel);
    } else if (controller >= CC_NOTES_OFF) {
        keys_lift_all(midi, channel);
        lower_lines(midi);
    }
    if (controller >= CC_MONO) {
        midi->channels[channel].setup.mode =
            controller == CC_POLY ? MIDI_MODE_POLY : MIDI_MODE_MONO;
    }
}

/* Sequencers zero every controller, which does not ask for notes without their own vibrato. */
static bool is_idle_wheel(const Midi *midi, uint8_t controller, uint8_t value, uint8_t before) {
    const MidiRoute *route = &midi->settings.routes[controller];
    return controller == CC_MODULATION && route->role == MIDI_ROLE_CONTROL &&
           route->event.control == CONTROL_VIBRATO_DEPTH && route->from == 0 && value == 0 &&
           (before == 0 || before > MIDI_DATA_MAX);
}

bool controllers_change(Midi *midi, uint8_t channel, uint8_t controller, uint8_t value) {
    uint8_t *coarse = &midi->channels[channel].coarse[controller % MIDI_COARSE_COUNT];
    if (controller >= MIDI_CONTROLLER_COUNT) {
        change_mode(midi, channel, controller);
        return true;
    }
    if (is_idle_wheel(midi, controller, value, *coarse)) {
        return true;
    }
    if (midi->settings.routes[controller].role != MIDI_ROLE_NONE) {
        *coarse = controller < MIDI_COARSE_COUNT ? value : *coarse;
        return controllers_move(midi, channel, controller, (float)value / MIDI_DATA_MAX);
    }
    if (controller / MIDI_COARSE_COUNT != 1) {
        if (controller == CC_PORTAMENTO_KEY) {
            midi->channels[channel].glide_key = value;
        }
        return controller == CC_PORTAMENTO_KEY;
    }
    const size_t source = controller % MIDI_COARSE_COUNT;
    if (*coarse <= MIDI_DATA_MAX) {
        const float fine = (float)value / (MIDI_DATA_MAX + 1);
        controllers_move(midi, channel, source, ((float)*coarse + fine) / MIDI_DATA_MAX);
    }
    return has_job(midi, channel, midi->settings.routes[source].role);
}
