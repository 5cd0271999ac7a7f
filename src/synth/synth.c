#include "synth/synth.h"

#include "base/memory.h"
#include "dsp/units.h"
#include "synth/part.h"

#include <stdlib.h>

struct Synth {
    SynthObserver observer;
    ModelExchange exchange;
    Queue *offered_follow_settings;
    Queue *offered_features;
    _Atomic bool wants_features;
    SynthPart *parts[INSTRUMENT_LIMIT];
    _Atomic size_t reserved_count; /* rises once a part is whole */

    /* The audio thread's. */
    size_t part_count; /* the instruments of the last engine, or 1 before the first */
    bool follows;
    uint64_t position; /* in samples since the engine began */
    double began_s;    /* when that was */
    uint32_t rate_hz;
};

static Engine *playing_engine(const Synth *synth) {
    return synth->exchange.playing ? synth->exchange.playing->engine : NULL;
}

/* Every event goes through here, whatever its source. */
static void route(Synth *synth, const Event *event, bool is_derived, bool is_followed) {
    const size_t reserved_count = atomic_load(&synth->reserved_count);
    if (event->instrument >= reserved_count) {
        return;
    }
    const Event tuned = part_tune(synth->parts[event->instrument], event);
    const bool is_global = control_is_global(event->control);
    const size_t first = is_global ? 0 : event->instrument;
    const size_t end = is_global ? reserved_count : first + 1;
    for (size_t p = first; event->control == CONTROL_PANIC && p < end; p++) {
        midi_release_all(&synth->parts[p]->midi);
    }
    if (playing_engine(synth)) {
        engine_apply(playing_engine(synth), &tuned);
    }
    for (size_t p = first; p < end; p++) {
        control_state_apply(&synth->parts[p]->controls, &tuned);
    }
    if (synth->observer.on_event) {
        synth->observer.on_event(synth->observer.context, event, is_derived);
    }
    for (size_t p = first; synth->follows && !is_followed && p < end; p++) {
        follower_observe(synth->parts[p]->follower, event);
    }
}

static void send_from_part(void *synth, const Event *event, bool is_followed) {
    route(synth, event, true, is_followed);
}

bool synth_reserve(Synth *synth, size_t instrument_count, Error *error) {
    for (size_t p = atomic_load(&synth->reserved_count); p < instrument_count; p++) {
        synth->parts[p] = part_new((uint32_t)p, send_from_part, synth, error);
        if (!synth->parts[p]) {
            return false;
        }
        atomic_store(&synth->reserved_count, p + 1);
    }
    return true;
}

Synth *synth_new(SynthObserver observer, size_t instrument_count, size_t fading_limit,
                 Error *error) {
    Synth *const synth = memory_new(1, sizeof *synth, error);
    if (!synth) {
        return NULL;
    }
    synth->observer = observer;
    synth->part_count = 1;
    synth->offered_follow_settings = queue_new(SETTINGS_CAPACITY, sizeof(FollowSettings), error);
    synth->offered_features = queue_new(FEATURES_CAPACITY, sizeof(LiveFeatures), error);
    if (!synth->offered_follow_settings || !synth->offered_features ||
        !model_exchange_init(&synth->exchange, fading_limit, error) ||
        !synth_reserve(synth, instrument_count, error)) {
        synth_free(synth);
        return NULL;
    }
    return synth;
}

void synth_free(Synth *synth) {
    if (synth) {
        model_exchange_clear(&synth->exchange);
        for (size_t i = 0; i < INSTRUMENT_LIMIT; i++) {
            part_free(synth->parts[i]);
        }
        free(synth->offered_features);
        free(synth->offered_follow_settings);
        free(synth);
    }
}

void synth_offer_model(Synth *synth, NamedModel *model) {
    model_exchange_offer_model(&synth->exchange, model);
}

void synth_offer_engine(Synth *synth, RatedEngine *engine) {
    model_exchange_offer_engine(&synth->exchange, engine);
}

void synth_offer_midi_settings(Synth *synth, uint32_t instrument, const MidiSettings *settings) {
    if (synth->parts[instrument]) {
        queue_put(synth->parts[instrument]->offered_midi_settings, settings);
    }
}

void synth_offer_follow_settings(Synth *synth, const FollowSettings *settings) {
    queue_put(synth->offered_follow_settings, settings);
}

void synth_offer_features(Synth *synth, const LiveFeatures *features) {
    queue_put(synth->offered_features, features);
}

void synth_want_features(Synth *synth, bool is_wanted) {
    atomic_store(&synth->wants_features, is_wanted);
}

void synth_free_retired(Synth *synth) {
    model_exchange_free_retired(&synth->exchange);
}

static void take_models(Synth *synth) {
    model_exchange_retire_faded(&synth->exchange);
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        if (model_exchange_take_model(&synth->exchange, slot_at(i)) && synth->observer.on_model) {
            synth->observer.on_model(synth->observer.context, synth->exchange.models.models[i]);
        }
    }
}

static void restart_position(Synth *synth) {
    synth->began_s = synth_time_s(synth);
    synth->position = 0;
}

static void restore_control(void *engine, const Event *event) {
    engine_apply(engine, event);
}

static void take_engine(Synth *synth) {
    if (!model_exchange_take_engine(&synth->exchange)) {
        return;
    }
    const RatedEngine *const rated = synth->exchange.playing;
    restart_position(synth);
    synth->rate_hz = rated->rate_hz;
    if (synth->observer.on_engine) {
        synth->observer.on_engine(synth->observer.context, rated->rate_hz);
    }
    synth->part_count =
        smaller(engine_instrument_count(rated->engine), atomic_load(&synth->reserved_count));
    ControlState defaults;
    control_state_init(&defaults, 0);
    for (size_t p = 0; p < synth->part_count; p++) {
        const SynthPart *const part = synth->parts[p];
        follower_start(part->follower, rated->rate_hz, rated->tuning_hz);
        control_state_visit_changes(&defaults, &part->controls, restore_control, rated->engine);
    }
}

/* Each loop is bounded, so that a busy control thread cannot hold up the audio thread. */
static void take_settings(Synth *synth) {
    FollowSettings follow;
    for (size_t i = 0; i < SETTINGS_CAPACITY && queue_take(synth->offered_follow_settings, &follow);
         i++) {
        for (size_t p = 0; p < atomic_load(&synth->reserved_count); p++) {
            follower_configure(synth->parts[p]->follower, &follow);
        }
        synth->follows = true;
    }
    LiveFeatures features;
    for (size_t i = 0; i < FEATURES_CAPACITY && queue_take(synth->offered_features, &features);
         i++) {
        for (size_t p = 0; p < synth->part_count; p++) {
            follower_take_features(synth->parts[p]->follower, &features);
        }
    }
    for (size_t p = 0; p < atomic_load(&synth->reserved_count); p++) {
        part_take_midi_settings(synth->parts[p]);
    }
}

void synth_update(Synth *synth) {
    take_models(synth);
    take_engine(synth);
    take_settings(synth);
}

void synth_idle(Synth *synth, double elapsed_s) {
    model_exchange_drop_engines(&synth->exchange);
    restart_position(synth);
    synth->began_s += elapsed_s;
    synth_update(synth);
    for (size_t p = 0; p < synth->part_count; p++) {
        follower_let_go(synth->parts[p]->follower);
    }
    synth_reset_midi(synth); /* the keys will come up while nothing listens */
}

void synth_send(Synth *synth, const Event *event) {
    route(synth, event, false, false);
}

void synth_send_midi(Synth *synth, uint8_t port, const uint8_t *bytes, size_t size) {
    for (size_t p = 0; p < synth->part_count; p++) {
        (void)midi_receive(&synth->parts[p]->midi, port, bytes, size);
    }
}

size_t synth_frame_room(const Synth *synth) {
    const uint32_t length = frame_length(synth->rate_hz);
    return length - synth->position % length;
}

static void advance_midi(Synth *synth) {
    for (size_t p = 0; p < synth->part_count; p++) {
        midi_advance(&synth->parts[p]->midi, (double)frame_length(synth->rate_hz) / synth->rate_hz);
    }
}

/* The first instrument's follower also gives the features that the observer wants. */
static void follow_input(Synth *synth, const float *samples, size_t count) {
    const Engine *const engine = playing_engine(synth);
    for (uint32_t p = 0; p < synth->part_count; p++) {
        Follower *const follower = synth->parts[p]->follower;
        const bool is_wanted =
            p == 0 && atomic_load(&synth->wants_features) && synth->observer.on_features;
        follower_set_models(follower, engine_model(engine, (ModelSlot){p, ROLE_MAIN}),
                            engine_model(engine, (ModelSlot){p, ROLE_MORPH}));
        const LiveFeatures *const features = follower_process(follower, samples, count, is_wanted);
        if (features && is_wanted) {
            synth->observer.on_features(synth->observer.context, features);
        }
    }
}

void synth_render(Synth *synth, const float *input, float *const *ports, size_t offset,
                  size_t count) {
    for (const size_t end = offset + count; offset < end;) {
        const size_t room = synth_frame_room(synth);
        const size_t piece = smaller(end - offset, room);
        engine_render(playing_engine(synth), ports, offset, piece);
        synth->position += piece;
        if (piece == room && synth->observer.on_frame) {
            synth->observer.on_frame(synth->observer.context);
        }
        if (piece == room) {
            advance_midi(synth);
        }
        if (synth->follows) {
            follow_input(synth, input ? &input[offset] : NULL, piece);
        }
        offset += piece;
    }
}

void synth_release_keys(Synth *synth) {
    for (size_t p = 0; p < synth->part_count; p++) {
        midi_release_all(&synth->parts[p]->midi);
    }
}

void synth_release_all(Synth *synth) {
    for (size_t p = 0; p < synth->part_count; p++) {
        part_release_all(synth->parts[p]);
    }
    if (playing_engine(synth)) {
        engine_release_all(playing_engine(synth)); /* the state does not know the threshold */
    }
}

void synth_wait_for_midi(Synth *synth, float duration_s) {
    for (size_t p = 0; p < synth->part_count; p++) {
        midi_wait(&synth->parts[p]->midi, duration_s);
    }
}

void synth_reset_midi(Synth *synth) {
    for (size_t p = 0; p < synth->part_count; p++) {
        midi_reset(&synth->parts[p]->midi);
    }
}

void synth_work_ahead(Synth *synth) {
    engine_work_ahead(playing_engine(synth));
}

void synth_shed(Synth *synth, Shedding shedding) {
    engine_shed(playing_engine(synth), shedding);
}

const Engine *synth_engine(const Synth *synth) {
    return playing_engine(synth);
}

const NamedModel *synth_model(const Synth *synth, ModelSlot slot) {
    return synth->exchange.models.models[slot_index(slot)];
}

const ModelSet *synth_models(const Synth *synth) {
    return &synth->exchange.models;
}

const ControlState *synth_controls(const Synth *synth, uint32_t instrument) {
    return &synth->parts[instrument]->controls;
}

uint32_t synth_rate_hz(const Synth *synth) {
    return synth->rate_hz;
}

double synth_time_s(const Synth *synth) {
    return synth->began_s + (synth->position ? (double)synth->position / synth->rate_hz : 0);
}
