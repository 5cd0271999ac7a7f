#include "music.h"

#include "bench.h"

enum {
    QUICK_NOTE_SAMPLES = RATE_HZ / 8,
    LONG_NOTE_SAMPLES = 2 * RATE_HZ,
    NOTES_PER_PEDAL = 32,
};

static const float VIBRATO_CENTS = 25.0F;
static const float BEND_SEMITONES = 1.5F;
static const float BEND_HZ = 0.5F;

/* The numbers from `first` to before `end`. */
typedef struct {
    size_t first;
    size_t end;
} Beats;

/* Of beats that come `count` times in every `samples`, those that fall into the cue's block. */
static Beats beats_due(const Cue *cue, size_t count, size_t samples) {
    return (Beats){(cue->sample * count + samples - 1) / samples,
                   ((cue->sample + cue->period) * count + samples - 1) / samples};
}

static bool is_due_each_second(const Cue *cue, size_t sample) {
    return (cue->sample + cue->period - 1 + RATE_HZ - sample) % RATE_HZ < cue->period;
}

static void send(const Cue *cue, Event event) {
    cue->sink(cue->context, &event);
}

static void set(const Cue *cue, ControlId control, float value) {
    send(cue, (Event){control, .values = {value}});
}

/* Multiples of an irrational step cover a range evenly, however few are taken. */
static float scatter(size_t number, double step, float low, float high) {
    return roundf(low + (high - low) * (float)fmod(0.3 + step * (double)number, 1.0));
}

static float pitch_of(PitchRange range, size_t number) {
    return scatter(number, 0.5 * (sqrt(5.0) - 1.0), range.lowest, range.highest);
}

static float velocity_of(size_t number) {
    return scatter(number, M_SQRT2, 120.0F, 50.0F);
}

static void play_note(const Cue *cue, uint32_t instrument, uint32_t line, size_t number) {
    const float pitch = pitch_of(cue->ranges[instrument], number);
    send(cue, (Event){CONTROL_NOTE, line, {pitch, velocity_of(number)}, instrument});
}

static void end_note(const Cue *cue, uint32_t line) {
    send(cue, (Event){CONTROL_INTENSITY, .line = line});
}

void play_held(const Cue *cue) {
    if (cue->sample == 0) {
        set(cue, CONTROL_VIBRATO_DEPTH, VIBRATO_CENTS);
        for (uint32_t note = 0; note < cue->notes; note++) {
            play_note(cue, 0, note + 1, note);
        }
    }
}

void play_bent(const Cue *cue) {
    play_held(cue);
    const float angle = 2.0F * (float)M_PI * BEND_HZ * (float)cue->sample / RATE_HZ;
    for (uint32_t note = 0; note < cue->notes; note++) {
        const float bend = BEND_SEMITONES * sinf(angle + (float)note);
        send(cue,
             (Event){CONTROL_PITCH, note + 1, .values = {pitch_of(cue->ranges[0], note) + bend}});
    }
}

static void seat(const Cue *cue, uint32_t instrument) {
    const float azimuth =
        180.0F * (((float)instrument + 0.5F) / (float)cue->instrument_count - 0.5F);
    send(cue, (Event){CONTROL_AZIMUTH, 0, {azimuth}, instrument});
    send(cue, (Event){CONTROL_VIBRATO_DEPTH, 0, {VIBRATO_CENTS}, instrument});
    send(cue, (Event){CONTROL_ART_MODE, 0, {ARTICULATION_DETACHED}, instrument});
}

void play_changing(const Cue *cue) {
    const uint32_t count = cue->instrument_count;
    const Beats due = beats_due(cue, cue->notes, LONG_NOTE_SAMPLES);
    for (size_t beat = due.first; beat < due.end; beat++) {
        const uint32_t place = (uint32_t)(beat % cue->notes);
        const uint32_t instrument = place % count;
        if (beat < count) {
            seat(cue, instrument);
        }
        play_note(cue, instrument, place / count + 1, beat / count);
    }
}

void play_low_note(const Cue *cue) {
    if (cue->sample == 0) {
        send(cue, (Event){CONTROL_NOTE, .values = {40.5F, 108.0F}});
    }
}

void play_circling(const Cue *cue) {
    play_low_note(cue);
    set(cue, CONTROL_AZIMUTH, (float)(cue->sample % RATE_HZ) * 360.0F / RATE_HZ);
}

static void play_line(const Cue *cue, size_t note_samples) {
    const Beats due = beats_due(cue, 1, note_samples);
    for (size_t beat = due.first; beat < due.end; beat++) {
        play_note(cue, 0, 0, beat);
    }
}

void play_section(const Cue *cue) {
    if (cue->sample == 0) {
        set(cue, CONTROL_PLAYERS, (float)cue->notes);
    }
    play_line(cue, RATE_HZ / 2);
}

void play_legato(const Cue *cue) {
    play_line(cue, QUICK_NOTE_SAMPLES);
}

/* Each key has the line of its number, and is left to the pedal when the next is struck. */
void play_pedalled(const Cue *cue) {
    const PitchRange range = cue->ranges[0];
    const Beats due = beats_due(cue, 1, QUICK_NOTE_SAMPLES);
    for (size_t beat = due.first; beat < due.end; beat++) {
        if (beat % NOTES_PER_PEDAL == 0) {
            for (uint32_t key = (uint32_t)range.lowest; key <= (uint32_t)range.highest; key++) {
                end_note(cue, key);
            }
        } else {
            send(cue,
                 (Event){CONTROL_PEDALLED, (uint32_t)pitch_of(range, beat - 1), .values = {1.0F}});
        }
        const uint32_t key = (uint32_t)pitch_of(range, beat);
        send(cue, (Event){CONTROL_KEYBOARD, key, .values = {1.0F}});
        play_note(cue, 0, key, beat);
    }
}

void play_chords(const Cue *cue) {
    if (is_due_each_second(cue, 0)) {
        for (uint32_t note = 0; note < cue->notes; note++) {
            play_note(cue, 0, note + 1, cue->sample / RATE_HZ * cue->notes + note);
        }
    } else if (is_due_each_second(cue, RATE_HZ * 7 / 10)) {
        for (uint32_t note = 0; note < cue->notes; note++) {
            end_note(cue, note + 1);
        }
    } else if (is_due_each_second(cue, RATE_HZ * 9 / 10)) {
        set(cue, CONTROL_PANIC, 0.0F);
    }
}
