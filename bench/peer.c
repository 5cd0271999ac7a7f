#include "peer.h"

#include "base/memory.h"
#include "bench.h"
#include "dsp/curves.h"

#include <fluidsynth.h>
#include <stdlib.h>

enum {
    POLYPHONY = 4 * VOICE_LIMIT, /* a note may take several samples */
    CHANNELS = 128,              /* FluidSynth 2.3 takes channel 255 for none, and crashes */
    KEYS = 128,
    CELLO_PROGRAM = 42,
    MODULATION_WHEEL = 1,
    BEND_CENTRE = 8192,
};

static const char SOUNDFONT[] = "/usr/share/sounds/sf2/FluidR3_GM.sf2";
static const float FULL_WHEEL_CENTS = 50.0F;
static const float FULL_BEND_SEMITONES = 2.0F;

/* The lines take the MIDI channels in turn, so that notes of one pitch do not end each other. */
struct Peer {
    fluid_settings_t *settings;
    fluid_synth_t *synth;
    Music *music;
    Cue cue;
    bool has_refused;
    float keys[VOICE_LIMIT];
    float left[LONGEST_PERIOD];
    float right[LONGEST_PERIOD];
};

const char *peer_version(void) {
    return fluid_version_str();
}

static void expect_ok(Peer *peer, int status) {
    peer->has_refused |= status != FLUID_OK;
}

static void apply(void *context, const Event *event) {
    Peer *const peer = context;
    const int note = (int)event->line - 1;
    const int channel = note % CHANNELS;
    const float value = event->values[0];
    if (event->control == CONTROL_VIBRATO_DEPTH) {
        const int wheel = (int)lroundf(127.0F * value / FULL_WHEEL_CENTS);
        for (int each = 0; each < CHANNELS; each++) {
            expect_ok(peer, fluid_synth_cc(peer->synth, each, MODULATION_WHEEL, wheel));
        }
    } else if (event->control == CONTROL_NOTE && note >= 0) {
        peer->keys[note] = value;
        expect_ok(peer,
                  fluid_synth_noteon(peer->synth, channel, (int)value, (int)event->values[1]));
    } else if (event->control == CONTROL_PITCH && note >= 0 && peer->cue.notes <= CHANNELS) {
        const float bend = (value - peer->keys[note]) / FULL_BEND_SEMITONES;
        expect_ok(peer,
                  fluid_synth_pitch_bend(peer->synth, channel, (int)(BEND_CENTRE * (1.0F + bend))));
    } else {
        peer->has_refused = true;
    }
}

static bool open_synth(Peer *peer, Error *error) {
    fluid_settings_t *const settings = peer->settings = new_fluid_settings();
    if (settings == NULL) {
        return memory_fail(error);
    }
    expect_ok(peer, fluid_settings_setnum(settings, "synth.sample-rate", RATE_HZ));
    expect_ok(peer, fluid_settings_setint(settings, "synth.reverb.active", 0));
    expect_ok(peer, fluid_settings_setint(settings, "synth.chorus.active", 0));
    expect_ok(peer, fluid_settings_setint(settings, "synth.polyphony", POLYPHONY));
    expect_ok(peer, fluid_settings_setint(settings, "synth.midi-channels", CHANNELS));
    expect_ok(peer, fluid_settings_setint(settings, "synth.dynamic-sample-loading", 1));
    expect_ok(peer, fluid_settings_setint(settings, "synth.lock-memory", 0));
    peer->synth = new_fluid_synth(settings);
    const int font = peer->synth != NULL ? fluid_synth_sfload(peer->synth, SOUNDFONT, 0) : -1;
    if (font < 0) {
        return error_set(error, "FluidSynth cannot play %s", SOUNDFONT);
    }
    for (int channel = 0; channel < CHANNELS; channel++) {
        expect_ok(peer, fluid_synth_program_select(peer->synth, channel, font, 0, CELLO_PROGRAM));
    }
    return true;
}

Peer *peer_new(const Case *bench, const Cast *cast, Error *error) {
    Peer *const peer = memory_new(1, sizeof *peer, error);
    if (peer == NULL) {
        return NULL;
    }
    peer->music = bench->music;
    peer->cue = (Cue){0, bench->period, bench->notes, 1, cast->ranges, apply, peer};
    if (!open_synth(peer, error)) {
        peer_free(peer);
        return NULL;
    }
    while (peer->cue.sample < WARM_UP_SAMPLES) {
        peer_play_block(peer);
    }
    return peer;
}

void peer_play_block(Peer *peer) {
    peer->music(&peer->cue);
    expect_ok(peer, fluid_synth_write_float(peer->synth, (int)peer->cue.period, peer->left, 0, 1,
                                            peer->right, 0, 1));
    peer->cue.sample += peer->cue.period;
}

bool peer_check(Peer *peer, Error *error) {
    if (peer->has_refused) {
        return error_set(error, "FluidSynth refused a setting or an event");
    }
    fluid_voice_t *voices[POLYPHONY] = {0};
    bool sounds[CHANNELS][KEYS] = {0};
    fluid_synth_get_voicelist(peer->synth, voices, POLYPHONY, -1);
    for (size_t i = 0; i < POLYPHONY && voices[i] != NULL; i++) {
        sounds[fluid_voice_get_channel(voices[i])][fluid_voice_get_key(voices[i])] |=
            fluid_voice_is_on(voices[i]) != 0;
    }
    for (uint32_t note = 0; note < peer->cue.notes; note++) {
        bool *const is_on = &sounds[note % CHANNELS][(size_t)peer->keys[note]];
        if (!*is_on) {
            return error_set(error, "FluidSynth's note %u, of pitch %.0f, does not sound", note + 1,
                             (double)peer->keys[note]);
        }
        *is_on = false; /* no other note may count it */
    }
    return squares_of(peer->left, peer->cue.period) > 0.0F ||
           error_set(error, "FluidSynth is silent");
}

void peer_free(Peer *peer) {
    if (peer != NULL) {
        delete_fluid_synth(peer->synth);
        delete_fluid_settings(peer->settings);
        free(peer);
    }
}
