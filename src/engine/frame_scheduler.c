#include "engine/frame_scheduler.h"

#include "base/memory.h"
#include "dsp/denormals.h"

#include <stdlib.h>

/* Rough costs, in the time of one tone. They only decide how evenly work is spread. */
enum {
    START_COST = 350,
    NEW_VOICE_COST = 300, /* a guess, until its note has started */
    NOISE_COST = 110,     /* of a step */
    PORTS_COST = 100,
    PANNER_COST = 30,
    VOICE_STEP_COST = 40,
    TONES_PER_STEP = 96,
};

bool frame_scheduler_init(FrameScheduler *scheduler, const Model *model,
                          const EngineSettings *settings, Error *error) {
    scheduler->settings = *settings;
    settings = &scheduler->settings;
    scheduler->instruments = memory_new(settings->instrument_count, sizeof(Instrument), error);
    if (scheduler->instruments == NULL) {
        return false;
    }
    for (size_t i = 0; i < settings->instrument_count; i++) {
        instrument_init(&scheduler->instruments[i], model, settings, i, &scheduler->pool);
    }
    return voice_pool_init(&scheduler->pool, settings, error) &&
           panner_init(&scheduler->panner, settings, error);
}

void frame_scheduler_clear(FrameScheduler *scheduler) {
    panner_clear(&scheduler->panner);
    voice_pool_clear(&scheduler->pool);
    free(scheduler->instruments);
}

uint32_t frame_scheduler_voices(const FrameScheduler *scheduler) {
    uint32_t count = 0;
    for (size_t i = 0; i < scheduler->settings.instrument_count; i++) {
        count += instrument_voices(&scheduler->instruments[i]);
    }
    return count;
}

bool frame_scheduler_is_idle(const FrameScheduler *scheduler) {
    bool is_idle = scheduler->panner.tail_frames == 0;
    for (size_t i = 0; is_idle && i < scheduler->settings.instrument_count; i++) {
        is_idle = instrument_is_idle(&scheduler->instruments[i]);
    }
    return is_idle;
}

/* Of each of a voice's two steps before its tones. */
static size_t voice_step_cost(const Voice *voice) {
    return VOICE_STEP_COST + voice_partial_count(voice) / 4;
}

static size_t voice_cost(const Voice *voice) {
    return 2 * voice_step_cost(voice) + voice_partial_count(voice);
}

static size_t instrument_cost(const Instrument *instrument) {
    const VoiceAllocator *const allocator = &instrument->allocator;
    size_t cost = (size_t)(START_COST + NEW_VOICE_COST) * voice_allocator_waiting_notes(allocator);
    for (const Voice *voice = allocator->voices; voice != NULL; voice = voice->next) {
        cost += voice_cost(voice);
    }
    return cost +
           (instrument->plays ? NOISE_GROUPS / NOISE_GROUPS_A_STEP * NOISE_COST + PORTS_COST : 0);
}

static size_t next_tone_count(const VoiceCursor *cursor) {
    return smaller(cursor->voice_frame.tone_count - cursor->next_tone, TONES_PER_STEP);
}

static size_t next_cost(const FrameScheduler *scheduler) {
    switch (scheduler->next_step) {
    case STEP_START:
        return START_COST;
    case STEP_TIMBRE:
    case STEP_LEVELS:
        return voice_step_cost(scheduler->cursor.voice);
    case STEP_TONES:
        return next_tone_count(&scheduler->cursor);
    case STEP_NOISE:
        return NOISE_COST;
    case STEP_PORTS:
        return PORTS_COST;
    default:
        return PANNER_COST;
    }
}

static FrameStep first_step_from_voice(VoiceCursor *cursor, Voice *voice) {
    cursor->voice = voice;
    return voice != NULL ? STEP_TIMBRE : STEP_NOISE;
}

static FrameStep first_voice_step(VoiceCursor *cursor, Instrument *instrument, Bus *bus) {
    cursor->instrument = instrument;
    cursor->bus = bus;
    return first_step_from_voice(cursor, instrument->allocator.voices);
}

static FrameStep first_step_from_instrument(FrameScheduler *scheduler, size_t first) {
    for (size_t i = first; i < scheduler->settings.instrument_count; i++) {
        if (scheduler->instruments[i].plays) {
            scheduler->instrument = i;
            return first_voice_step(&scheduler->cursor, &scheduler->instruments[i], scheduler->bus);
        }
    }
    return STEP_PANNER;
}

/* All notes start before any voice plays, as they may steal from another instrument. */
static FrameStep first_step_from_line(FrameScheduler *scheduler, size_t first, size_t line) {
    scheduler->line = line;
    for (size_t i = first; i < scheduler->settings.instrument_count; i++) {
        if (voice_allocator_find_waiting(&scheduler->instruments[i].allocator, &scheduler->line)) {
            scheduler->instrument = i;
            return STEP_START;
        }
        scheduler->line = 0;
    }
    return scheduler->settings.runner.run != NULL ? STEP_SIDE_BY_SIDE
                                                  : first_step_from_instrument(scheduler, 0);
}

void frame_scheduler_begin(FrameScheduler *scheduler, Bus *bus) {
    bus_silence(bus);
    if (frame_scheduler_is_idle(scheduler)) {
        return;
    }
    scheduler->bus = bus;
    scheduler->cost_so_far = 0;
    scheduler->expected_cost = PANNER_COST;
    const float shed_level = voice_pool_shed(&scheduler->pool, scheduler->shedding);
    size_t player_count = 0;
    for (size_t i = 0; i < scheduler->settings.instrument_count; i++) {
        Instrument *const instrument = &scheduler->instruments[i];
        context_shed(&instrument->context, shed_level);
        instrument_begin_frame(instrument);
        scheduler->expected_cost += instrument_cost(instrument);
        player_count += instrument_voice_demand(instrument);
    }
    voice_pool_allow(&scheduler->pool, &scheduler->settings, player_count);
    scheduler->next_step = first_step_from_line(scheduler, 0, 0);
}

static FrameStep start_note(FrameScheduler *scheduler, Instrument *instrument) {
    const Voice *const voice =
        voice_allocator_start_note(&instrument->allocator, &instrument->context, scheduler->line);
    if (voice != NULL && instrument->after_silence) {
        noise_reseed(&instrument->noise, &(Random){~voice->random.state});
    }
    scheduler->expected_cost -= NEW_VOICE_COST;
    scheduler->expected_cost += voice != NULL ? voice_cost(voice) : 0;
    return first_step_from_line(scheduler, scheduler->instrument, scheduler->line + 1);
}

static FrameStep play_tones(VoiceCursor *cursor, Instrument *instrument) {
    const VoiceFrame *const frame = &cursor->voice_frame;
    const Player *const player = &cursor->voice->player;
    const size_t first = cursor->next_tone;
    cursor->next_tone += next_tone_count(cursor);
    for (const ToneBank *bank = frame->banks; bank < frame->banks + TONE_BANK_COUNT; bank++) {
        if (first < bank->count) {
            dispersion_play(&instrument->dispersion, &instrument->context, player, bank, first,
                            smaller(cursor->next_tone, bank->count), cursor->bus);
        }
    }
    return cursor->next_tone < frame->tone_count
               ? STEP_TONES
               : first_step_from_voice(cursor, cursor->voice->next);
}

/* One of the steps before STEP_PORTS. Returns the step after it. */
static FrameStep take_voice_step(VoiceCursor *cursor, FrameStep step) {
    Instrument *const instrument = cursor->instrument;
    const RenderContext *const context = &instrument->context;
    switch (step) {
    case STEP_TIMBRE:
        voice_move(cursor->voice, context);
        return STEP_LEVELS;
    case STEP_LEVELS:
        voice_play(cursor->voice, context, &cursor->voice_frame);
        noise_add_voice(&instrument->noise, context->kernels, &cursor->voice_frame.noise,
                        context->frame_length);
        cursor->next_tone = 0;
        return STEP_TONES;
    case STEP_TONES:
        return play_tones(cursor, instrument);
    default:
        if (noise_play_step(&instrument->noise, context, cursor->bus)) {
            return STEP_NOISE;
        }
        dispersion_finish(&instrument->dispersion, context, cursor->bus);
        return STEP_PORTS;
    }
}

/* What an instrument does to the pool and the panner, which all share. */
static void hand_in(FrameScheduler *scheduler, size_t number) {
    Instrument *const instrument = &scheduler->instruments[number];
    voice_allocator_collect(&instrument->allocator);
    panner_add(&scheduler->panner, number, &instrument->context, scheduler->bus,
               instrument->after_silence);
}

/* The instruments that play in a frame, from the one with the most voices down. */
typedef struct {
    Bus *bus;
    size_t count;
    Instrument *instruments[INSTRUMENT_LIMIT];
} InstrumentRound;

_Static_assert((int)INSTRUMENT_LIMIT <= (int)ROUND_TASK_LIMIT, "each instrument is a task");

static void play_instrument(void *context, size_t index) {
    const InstrumentRound *const round = context;
    const uint64_t mode = denormals_flush(); /* this may be any thread */
    VoiceCursor cursor;
    FrameStep step = first_voice_step(&cursor, round->instruments[index], round->bus);
    while (step != STEP_PORTS) {
        step = take_voice_step(&cursor, step);
    }
    denormals_restore(mode);
}

static void play_side_by_side(FrameScheduler *scheduler) {
    const EngineSettings *const settings = &scheduler->settings;
    InstrumentRound round = {.bus = scheduler->bus};
    uint32_t voice_counts[INSTRUMENT_LIMIT];
    for (size_t i = 0; i < settings->instrument_count; i++) {
        Instrument *const instrument = &scheduler->instruments[i];
        if (!instrument->plays) {
            continue;
        }
        const uint32_t voice_count = voice_allocator_sounding_voices(&instrument->allocator);
        size_t place = round.count++;
        for (; place > 0 && voice_counts[place - 1] < voice_count; place--) {
            voice_counts[place] = voice_counts[place - 1];
            round.instruments[place] = round.instruments[place - 1];
        }
        voice_counts[place] = voice_count;
        round.instruments[place] = instrument;
    }
    settings->runner.run(settings->runner.state, play_instrument, &round, round.count);
    for (size_t i = 0; i < settings->instrument_count; i++) {
        if (scheduler->instruments[i].plays) {
            hand_in(scheduler, i);
        }
    }
}

/* Returns the step after it. */
static FrameStep take_step(FrameScheduler *scheduler) {
    Instrument *const instrument = &scheduler->instruments[scheduler->instrument];
    switch (scheduler->next_step) {
    case STEP_START:
        return start_note(scheduler, instrument);
    case STEP_PORTS:
        hand_in(scheduler, scheduler->instrument);
        return first_step_from_instrument(scheduler, scheduler->instrument + 1);
    case STEP_SIDE_BY_SIDE:
        play_side_by_side(scheduler);
        return STEP_PANNER;
    case STEP_PANNER:
        panner_run(&scheduler->panner, scheduler->bus);
        return STEP_NONE;
    default:
        return take_voice_step(&scheduler->cursor, scheduler->next_step);
    }
}

void frame_scheduler_work(FrameScheduler *scheduler, float share) {
    while (frame_scheduler_is_busy(scheduler)) {
        const size_t cost = next_cost(scheduler);
        const size_t halfway = scheduler->cost_so_far + cost / 2;
        if (share < 1.0F && (float)halfway >= share * (float)scheduler->expected_cost) {
            return;
        }
        scheduler->cost_so_far += cost;
        scheduler->next_step = take_step(scheduler);
    }
}
