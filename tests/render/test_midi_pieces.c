/* Real pieces lose no notes: the music of OpenTTD, read by a parser that shares nothing with the
 * product's, against the events that a synth hands its engine.
 *
 * What is compared is each span for which a note sounds, with its pitch at both ends. Channel 10 is
 * left out. A note off ends the oldest note on its key, unless the sustain pedal holds it; then it
 * ends with the pedal or with the key's next note. Pitch includes the bend, over the range of
 * registered parameter 0. A note does not sound while volume or expression is 0, so it may have no
 * span or several. */
#include "control/score/score_reader.h"
#include "support/test.h"
#include "synth/synth.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PIECES "/usr/share/games/openttd/baseset/openmsx/*.mid"

enum {
    CAPACITY = 1 << 16,
    TEMPO = 0xFF,
    END_OF_TRACK = 0x2F,
};

typedef struct {
    double start_s, end_s, first_pitch, last_pitch;
} Span;

typedef struct {
    Span items[CAPACITY];
    size_t count;
} Spans;

/* Begins or ends a span as needed, and keeps its pitch. */
static void follow(Spans *spans, Span **span, bool sounds, double time_s, double pitch) {
    if (sounds && !*span) {
        assert_true(spans->count < CAPACITY);
        *span = &spans->items[spans->count++];
        **span = (Span){time_s, NAN, pitch, pitch};
    } else if (sounds) {
        (*span)->last_pitch = pitch;
    } else if (*span) {
        (*span)->end_s = time_s;
        *span = NULL;
    }
}

/* The independent reading. */

typedef struct {
    const uint8_t *data;
    uint32_t tick;
    uint8_t status;
} Raw;

static uint32_t big_endian(const uint8_t *at, size_t size) {
    uint32_t value = 0;
    while (size-- > 0) {
        value = value << 8 | *at++;
    }
    return value;
}

static uint32_t variable_length(const uint8_t **at) {
    uint32_t value = 0;
    do {
        value = value << 7 | (**at & 0x7F);
    } while (*(*at)++ & 0x80);
    return value;
}

static size_t parse_track(const uint8_t *at, const uint8_t *end, Raw *raws, size_t count) {
    uint8_t running = 0;
    for (uint32_t tick = 0; at < end;) {
        assert_true(count < CAPACITY);
        tick += variable_length(&at);
        const uint8_t status = *at & 0x80 ? *at++ : running;
        if (status < 0xF0) {
            running = status;
            raws[count++] = (Raw){at, tick, status};
            at += (status & 0xE0) == 0xC0 ? 1 : 2;
            continue;
        }
        const uint8_t type = status == 0xFF ? *at++ : 0;
        const uint32_t size = variable_length(&at);
        if (type == 0x51 || type == END_OF_TRACK) {
            raws[count++] = (Raw){at, tick, type == 0x51 ? TEMPO : END_OF_TRACK};
        }
        at += size;
    }
    return count;
}

static int by_tick(const void *left, const void *right) {
    const Raw *a = left;
    const Raw *b = right;
    return a->tick != b->tick ? (a->tick > b->tick) - (a->tick < b->tick)
                              : (a->data > b->data) - (a->data < b->data);
}

typedef struct {
    uint8_t key;
    bool is_down;
    Span *span;
} Note;

typedef struct {
    uint8_t controllers[128];
    double bend, bend_range;
    Note notes[128];
    size_t note_count;
} Channel;

static void reset_controllers(Channel *channel) {
    channel->bend = channel->controllers[64] = 0;
    channel->controllers[11] = channel->controllers[100] = channel->controllers[101] = 127;
}

static void apply(Channel *channel, const Raw *raw) {
    const int kind = raw->status >> 4;
    const uint8_t *data = raw->data;
    if (kind == 9 && data[1] > 0) {
        assert_true(channel->note_count < 128);
        channel->notes[channel->note_count++] = (Note){data[0], true, NULL};
    } else if (kind == 8 || kind == 9) {
        for (Note *note = channel->notes; note < channel->notes + channel->note_count; note++) {
            if (note->is_down && note->key == data[0]) {
                note->is_down = false;
                break;
            }
        }
    } else if (kind == 14) {
        const int steps = data[1] * 128 + data[0] - 8192;
        channel->bend = steps / 8192.0;
    } else if (kind == 11 && data[0] == 121) {
        reset_controllers(channel);
    } else if (kind == 11 && data[0] == 6 &&
               (channel->controllers[100] | channel->controllers[101]) == 0) {
        channel->bend_range = data[1];
    } else if (kind == 11) {
        channel->controllers[data[0]] = data[1];
    }
}

static void update(Channel *channel, int struck_key, double time_s, Spans *spans) {
    const bool is_audible = channel->controllers[7] > 0 && channel->controllers[11] > 0;
    size_t kept = 0;
    for (size_t i = 0; i < channel->note_count; i++) {
        Note note = channel->notes[i];
        const bool is_held =
            note.is_down || (channel->controllers[64] >= 64 && note.key != struck_key);
        follow(spans, &note.span, is_held && is_audible, time_s,
               note.key + channel->bend * channel->bend_range);
        channel->notes[kept] = note;
        kept += is_held;
    }
    channel->note_count = kept;
}

/* Returns the number of note ons. */
static size_t interpret(const Raw *raws, size_t count, uint32_t beat_ticks, Spans *spans) {
    Channel channels[16];
    for (size_t c = 0; c < 16; c++) {
        channels[c] = (Channel){.controllers[7] = 127, .bend_range = 2};
        reset_controllers(&channels[c]);
    }
    double time_s = 0;
    double beat_s = 0.5;
    size_t note_count = 0;
    for (const Raw *raw = raws; raw < raws + count; raw++) {
        time_s += (raw->tick - (raw > raws ? raw[-1].tick : 0)) * beat_s / beat_ticks;
        if (raw->status == TEMPO) {
            beat_s = big_endian(raw->data, 3) / 1e6;
        } else if (raw->status != END_OF_TRACK && raw->status % 16 != 9) {
            const bool is_struck = raw->status >> 4 == 9 && raw->data[1] > 0;
            note_count += is_struck;
            apply(&channels[raw->status % 16], raw);
            update(&channels[raw->status % 16], is_struck ? raw->data[0] : -1, time_s, spans);
        }
    }
    for (size_t i = 0; i < spans->count; i++) {
        spans->items[i].end_s = fmin(spans->items[i].end_s, time_s); /* NAN if it still sounds */
    }
    return note_count;
}

static size_t parse(const char *path, Spans *spans) {
    static uint8_t bytes[1 << 20];
    static Raw raws[CAPACITY];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    const uint8_t *end = bytes + fread(bytes, 1, sizeof bytes, file);
    assert_true(feof(file));
    assert_int_equal(fclose(file), 0);
    size_t count = 0;
    for (const uint8_t *at = bytes + 14; at + 8 <= end; at += 8 + big_endian(at + 4, 4)) {
        assert_memory_equal(at, "MTrk", 4);
        count = parse_track(at + 8, at + 8 + big_endian(at + 4, 4), raws, count);
    }
    qsort(raws, count, sizeof *raws, by_tick);
    return interpret(raws, count, big_endian(bytes + 12, 2), spans);
}

/* The product's reading. */

typedef struct {
    Spans *spans;
    double time_s;
    Span *lines[VOICE_LIMIT + 1];
    double pitches[VOICE_LIMIT + 1];
} Listener;

static void on_event(void *context, const Event *event, bool is_derived) {
    (void)is_derived;
    Listener *listener = context;
    Span **span = &listener->lines[event->line];
    double *pitch = &listener->pitches[event->line];
    bool sounds = *span != NULL;
    if (event->control == CONTROL_NOTE) {
        follow(listener->spans, span, false, listener->time_s, *pitch);
        *pitch = event->values[0];
        sounds = event->values[1] > 0;
    } else if (event->control == CONTROL_PITCH) {
        *pitch = event->values[0];
    } else if (event->control == CONTROL_INTENSITY) {
        sounds = event->values[0] > 0;
    }
    follow(listener->spans, span, sounds, listener->time_s, *pitch);
}

static void play(const char *path, Spans *spans) {
    MidiSettings settings = midi_settings_default();
    settings.enabled = false; /* a file is played all the same */
    Score score;
    Error error;
    assert_true(score_read(path, 1, &settings, &score, &error));
    Listener listener = {.spans = spans};
    Synth *synth =
        synth_new((SynthObserver){&listener, .on_event = on_event}, INSTRUMENT_LIMIT, 1, &error);
    assert_non_null(synth);
    settings = midi_settings_for_files(&settings);
    synth_offer_midi_settings(synth, 0, &settings);
    synth_update(synth);
    for (size_t i = 0; i < score.event_count; i++) {
        const MidiFileMessage *message = &score.events[i].midi;
        listener.time_s = score.events[i].time_s;
        synth_send_midi(synth, message->port, midi_file_message_bytes(message), message->size);
    }
    synth_release_keys(synth);
    synth_free(synth);
    score_free(&score);
}

/* Both have their spans in the order of the messages that begin them, but one message may begin
 * several. Pitches agree within a fifth of a cent: the wheel's top is a matter of taste. */
static void take_match(const char *path, const Span *wanted, Span *candidates, size_t count) {
    for (size_t i = 0; i < count && candidates[i].start_s < wanted->start_s + 1e-6; i++) {
        const Span found = candidates[i];
        if (fabs(found.start_s - wanted->start_s) < 1e-6 &&
            fabs(found.end_s - wanted->end_s) < 1e-6 &&
            fabs(found.first_pitch - wanted->first_pitch) < 0.002 &&
            fabs(found.last_pitch - wanted->last_pitch) < 0.002) {
            candidates[i] = candidates[0];
            return;
        }
    }
    fail_msg("%s: nothing plays %.3f from %.4f to %.4f s", path, wanted->first_pitch,
             wanted->start_s, wanted->end_s);
}

static void every_melodic_note_has_its_start_end_and_pitch(void **state) {
    (void)state;
    static Spans parsed;
    static Spans played;
    glob_t pieces;
    if (glob(PIECES, 0, NULL, &pieces) != 0) {
        print_message("needs Debian's openttd-openmsx\n");
        skip();
    }
    size_t note_count = 0;
    size_t span_count = 0;
    double sounding_s = 0;
    for (size_t p = 0; p < pieces.gl_pathc; p++) {
        parsed.count = played.count = 0;
        note_count += parse(pieces.gl_pathv[p], &parsed);
        play(pieces.gl_pathv[p], &played);
        assert_true(parsed.count > 0);
        for (size_t i = 0; i < parsed.count; i++) {
            take_match(pieces.gl_pathv[p], &parsed.items[i], &played.items[i], played.count - i);
            sounding_s += parsed.items[i].end_s - parsed.items[i].start_s;
        }
        assert_int_equal(played.count, parsed.count);
        span_count += parsed.count;
    }
    print_message("%zu files, %zu notes, %zu spans, %.3f s in all\n", pieces.gl_pathc, note_count,
                  span_count, sounding_s);
    globfree(&pieces);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_melodic_note_has_its_start_end_and_pitch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
