#include "daemon/audio/process.h"

#include "base/memory.h"
#include "daemon/audio/audio_message.h"
#include "dsp/units.h"

#include <stdlib.h>
#include <string.h>

enum {
    PLAUSIBLE_PERIODS = 4, /* an event further ahead was stamped before the clock jumped */
    UNPLUG_PERIODS = 3, /* JACK may tell of a cut connection before its last messages have come */
};

static void send_message(Process *process, AudioMessage message) {
    if (process->messages) {
        const Engine *engine = synth_engine(process->synth);
        const size_t latency = engine ? engine_latency(engine) : 0;
        message.time_s = synth_time_s(process->synth) +
                         (latency > 0 ? (double)latency / synth_rate_hz(process->synth) : 0);
        message.time_s = process->last_message_s = fmax(message.time_s, process->last_message_s);
        queue_put(process->messages, &message);
    }
}

/* The main thread needs the events that it has not seen, to answer queries. */
static void on_event(void *context, const Event *event, bool is_derived) {
    Process *process = context;
    process->last_event_s = synth_time_s(process->synth);
    send_message(process, (AudioMessage){.kind = AUDIO_MESSAGE_EVENT, .event = *event});
    if (is_derived) {
        queue_put(process->echoes, event);
    }
}

static void on_model(void *process, const NamedModel *model) {
    AudioMessage message = {.kind = AUDIO_MESSAGE_MODEL, .slot = model->slot};
    memcpy(message.model_name, model->name, sizeof message.model_name);
    send_message(process, message);
}

static void on_engine(void *process, uint32_t rate_hz) {
    send_message(process, (AudioMessage){.kind = AUDIO_MESSAGE_ENGINE, .rate_hz = rate_hz});
}

static void on_frame(void *context) {
    const Process *process = context;
    if (!process->voice_messages) {
        return;
    }
    VoiceMessage message = {.time_s = synth_time_s(process->synth)};
    if (!engine_view_voice(synth_engine(process->synth), &message.view)) {
        return;
    }
    for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
        const char *name = message.view.neighbours[n] ? message.view.neighbours[n]->name : "";
        memcpy(message.sound_names[n], name, strnlen(name, SOUND_NAME_SIZE - 1));
        message.view.neighbours[n] = NULL;
    }
    queue_put(process->voice_messages, &message);
}

static void on_features(void *context, const LiveFeatures *features) {
    const Process *process = context;
    queue_put(process->features, features);
}

Process *process_new(Error *error) {
    Process *process = memory_new(1, sizeof *process, error);
    if (!process) {
        return NULL;
    }
    const SynthObserver observer = {process, on_event, on_model, on_engine, on_frame, on_features};
    process->synth = synth_new(observer, 1, LIVE_FADING_LIMIT, error);
    process->echoes = queue_new(RING_CAPACITY, sizeof(Event), error);
    process->features = queue_new(FEATURES_CAPACITY, sizeof(LiveFeatures), error);
    if (!process->synth || !process->echoes || !process->features) {
        process_free(process);
        return NULL;
    }
    return process;
}

void process_free(Process *process) {
    if (process) {
        synth_free(process->synth);
        free(process->echoes);
        free(process->features);
        free(process->messages);
        free(process->voice_messages);
        free(process);
    }
}

void process_unplug_midi(Process *process) {
    atomic_store(&process->periods_until_midi_reset, UNPLUG_PERIODS);
}

/* Returns the sample up to which the period is then rendered. */
static uint32_t render_until(Process *process, float *const *ports, uint32_t done, uint32_t end) {
    if (end <= done) {
        return done;
    }
    synth_render(process->synth, process->input, ports, done, end - done);
    return end;
}

/* The same, with each MIDI message at its own sample. */
static uint32_t play_until(Process *process, float *const *ports, uint32_t done, uint32_t end) {
    const MidiSource *source = &process->midi;
    MidiMessage message;
    while (source->fetch && source->fetch(source->context, process->next_midi_index, &message) &&
           message.offset < end) {
        process->next_midi_index++;
        done = render_until(process, ports, done, message.offset);
        synth_send_midi(process->synth, 0, message.bytes, message.size);
    }
    return render_until(process, ports, done, end);
}

static void watch_midi_sender(Process *process, float period_s) {
    if (process->next_midi_index == 0) {
        synth_wait_for_midi(process->synth, period_s);
    }
    if (atomic_load(&process->periods_until_midi_reset) > 0 &&
        atomic_fetch_sub(&process->periods_until_midi_reset, 1) == 1) {
        synth_reset_midi(process->synth);
    }
}

static void release_if_abandoned(Process *process) {
    const float timeout_s = atomic_load(&process->timeout_s);
    if (timeout_s > 0 && synth_time_s(process->synth) - process->last_event_s >= timeout_s) {
        synth_release_all(process->synth);
    }
}

/* The event's sample in this period; `count` or more if it belongs to a later one. */
static uint32_t due_offset(const TimedEvent *timed, uint32_t start, uint32_t count) {
    const uint32_t offset = timed->arrival + count - start; /* huge if the event is late */
    return offset < PLAUSIBLE_PERIODS * count ? offset : 0;
}

static bool works_ahead(const Process *process, uint32_t count) {
    return count < frame_length(synth_rate_hz(process->synth)) &&
           atomic_load(&process->spreads_work);
}

void process_run(Process *process, float *const *ports, uint32_t start, uint32_t count) {
    Synth *synth = process->synth;
    synth_update(synth);
    const uint64_t shed_before = engine_shed_voices(synth_engine(synth));
    process->next_midi_index = 0;
    uint32_t done = 0;
    /* Only what waits now: a flood of events cannot keep the period from ending. */
    for (size_t waiting = ring_waiting(&process->events); waiting > 0; waiting--) {
        const TimedEvent *timed = ring_peek(&process->events);
        const uint32_t offset = due_offset(timed, start, count);
        if (offset >= count) {
            break;
        }
        done = play_until(process, ports, done, offset);
        synth_send(synth, &timed->event);
        ring_pop(&process->events);
    }
    play_until(process, ports, done, count);
    watch_midi_sender(process, (float)count / (float)synth_rate_hz(synth));
    release_if_abandoned(process);
    if (works_ahead(process, count)) {
        synth_work_ahead(synth);
    }
    atomic_fetch_add(&process->shed_voices,
                     (uint32_t)(engine_shed_voices(synth_engine(synth)) - shed_before));
    atomic_store(&process->active_voices, engine_active_voices(synth_engine(synth)));
    atomic_store(&process->is_silent, engine_is_silent(synth_engine(synth)));
    atomic_fetch_add(&process->run_count, 1);
}

/* Unless the work is spread, periods make whole frames, and not all the same number. The load that
 * counts is that of a period with the most. */
static void weigh_period(Process *process, uint32_t count, double busy_s) {
    const double rate_hz = synth_rate_hz(process->synth);
    PeriodLoad period = {(float)(busy_s * rate_hz / count), (float)(count / rate_hz),
                         atomic_load(&process->active_voices)};
    if (!works_ahead(process, count)) {
        const size_t length = frame_length(synth_rate_hz(process->synth));
        const size_t unread = synth_frame_room(process->synth) % length;
        const size_t made = (count + unread) / length;
        const size_t most = (count + length - 1) / length;
        if (made == 0) {
            return;
        }
        period.load *= (float)most / (float)made;
        period.duration_s = (float)((double)(made * length) / rate_hz);
    }
    overload_step(&process->overload, period);
}

void process_adapt(Process *process, uint32_t count, double busy_s) {
    if (atomic_load(&process->may_shed) && !atomic_load(&process->is_freewheeling)) {
        weigh_period(process, count, busy_s);
    } else {
        process->overload = (Overload){0};
    }
    synth_shed(process->synth, overload_shedding(&process->overload));
    atomic_store(&process->shed_depth, process->overload.depth);
}

void process_idle(Process *process, double elapsed_s) {
    synth_idle(process->synth, elapsed_s);
    while (ring_waiting(&process->events) > 0) {
        synth_send(process->synth, &ring_peek(&process->events)->event);
        ring_pop(&process->events);
    }
    release_if_abandoned(process);
    process->overload = (Overload){0};
    atomic_store(&process->shed_depth, 0.0F);
    atomic_store(&process->active_voices, 0);
    atomic_store(&process->is_silent, true);
}
