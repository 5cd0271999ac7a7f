/* Sound is made a whole frame at a time and handed out in whatever pieces are asked for. That is
 * why it does not depend on the period. */
#include "engine/engine.h"

#include "base/memory.h"
#include "dsp/denormals.h"
#include "dsp/units.h"
#include "engine/frame_scheduler.h"

#include <stdlib.h>

enum {
    WAITING_LIMIT = 256
};

struct Engine {
    FrameScheduler scheduler;
    Bus buses[2];
    Bus *playing;
    size_t unread; /* samples of that frame */
    Bus *ahead;    /* the next frame once it has been begun, else NULL */
    size_t waiting_count;
    Event waiting[WAITING_LIMIT]; /* for the frame in hand to be finished */
};

Engine *engine_new(const Model *model, const EngineSettings *settings, Error *error) {
    if (!engine_check_settings(settings, error)) {
        return NULL;
    }
    Engine *const engine = memory_new(1, sizeof *engine, error);
    if (engine == NULL) {
        return NULL;
    }
    const size_t length = frame_length(settings->rate_hz);
    engine->playing = &engine->buses[0];
    if (!frame_scheduler_init(&engine->scheduler, model, settings, error) ||
        !bus_init(&engine->buses[0], engine_port_count(settings), length, error) ||
        !bus_init(&engine->buses[1], engine_port_count(settings), length, error)) {
        engine_free(engine);
        return NULL;
    }
    return engine;
}

void engine_free(Engine *engine) {
    if (engine != NULL) {
        bus_clear(&engine->buses[1]);
        bus_clear(&engine->buses[0]);
        frame_scheduler_clear(&engine->scheduler);
        free(engine);
    }
}

static void apply_now(FrameScheduler *scheduler, const Event *event) {
    for (size_t i = 0; i < scheduler->settings.instrument_count; i++) {
        if (event_concerns(event, (uint32_t)i)) {
            instrument_apply(&scheduler->instruments[i], event);
        }
    }
}

static void work(Engine *engine, float share) {
    const uint64_t mode = denormals_flush();
    frame_scheduler_work(&engine->scheduler, share);
    denormals_restore(mode);
    if (!frame_scheduler_is_busy(&engine->scheduler)) {
        for (size_t i = 0; i < engine->waiting_count; i++) {
            apply_now(&engine->scheduler, &engine->waiting[i]);
        }
        engine->waiting_count = 0;
    }
}

/* The scheduler between two frames, when it may be changed. */
static FrameScheduler *between_frames(Engine *engine) {
    if (frame_scheduler_is_busy(&engine->scheduler)) {
        work(engine, 1.0F);
    }
    return &engine->scheduler;
}

void engine_apply(Engine *engine, const Event *event) {
    if (frame_scheduler_is_busy(&engine->scheduler) && engine->waiting_count < WAITING_LIMIT) {
        engine->waiting[engine->waiting_count++] = *event;
    } else {
        apply_now(between_frames(engine), event);
    }
}

static void begin_frame(Engine *engine, Bus *bus) {
    const uint64_t mode = denormals_flush();
    frame_scheduler_begin(&engine->scheduler, bus);
    denormals_restore(mode);
}

void engine_render(Engine *engine, float *const *ports, size_t offset, size_t count) {
    const size_t length = engine->playing->length;
    for (size_t done = 0; done < count;) {
        if (engine->unread == 0) {
            if (engine->ahead != NULL) {
                engine->playing = engine->ahead;
                engine->ahead = NULL;
            } else {
                begin_frame(engine, engine->playing);
            }
            work(engine, 1.0F);
            engine->unread = length;
        }
        const size_t piece = smaller(count - done, engine->unread);
        bus_copy(engine->playing, length - engine->unread, piece, ports, offset + done);
        engine->unread -= piece;
        done += piece;
    }
}

void engine_work_ahead(Engine *engine) {
    if (engine->ahead == NULL) {
        engine->ahead = &engine->buses[engine->playing == &engine->buses[0]];
        begin_frame(engine, engine->ahead);
    }
    work(engine, 1.0F - (float)engine->unread / (float)engine->playing->length);
}

size_t engine_latency(const Engine *engine) {
    return engine->ahead != NULL ? engine->ahead->length : 0;
}

size_t engine_instrument_count(const Engine *engine) {
    return engine->scheduler.settings.instrument_count;
}

void engine_set_model(Engine *engine, ModelSlot slot, const Model *model) {
    if (slot.instrument < engine_instrument_count(engine)) {
        instrument_set_model(&between_frames(engine)->instruments[slot.instrument], slot.role,
                             model);
    }
}

const Model *engine_model(const Engine *engine, ModelSlot slot) {
    const RenderContext *const context = &engine->scheduler.instruments[slot.instrument].context;
    return slot.role == ROLE_MORPH ? context->morph_model : context->model;
}

bool engine_uses_model(const Engine *engine, const Model *model) {
    for (size_t i = 0; model != NULL && i < engine_instrument_count(engine); i++) {
        if (instrument_uses_model(&engine->scheduler.instruments[i], model)) {
            return true;
        }
    }
    return false;
}

bool engine_view_voice(const Engine *engine, VoiceView *view) {
    const Voice *const newest =
        voice_allocator_newest_voice(&engine->scheduler.instruments[0].allocator);
    if (newest != NULL) {
        voice_view(newest, view);
    }
    return newest != NULL;
}

void engine_release_all(Engine *engine) {
    for (size_t i = 0; i < engine_instrument_count(engine); i++) {
        instrument_release_all(&between_frames(engine)->instruments[i]);
    }
}

uint32_t engine_active_voices(const Engine *engine) {
    return frame_scheduler_voices(&engine->scheduler);
}

uint64_t engine_stolen_notes(const Engine *engine) {
    return engine->scheduler.pool.stolen_count;
}

void engine_shed(Engine *engine, Shedding shedding) {
    engine->scheduler.shedding = shedding;
}

uint64_t engine_shed_voices(const Engine *engine) {
    return engine->scheduler.pool.shed_count;
}

bool engine_is_silent(const Engine *engine) {
    return frame_scheduler_is_idle(&engine->scheduler) &&
           !frame_scheduler_is_busy(&engine->scheduler) &&
           (engine->unread == 0 || bus_is_silent(engine->playing)) &&
           (engine->ahead == NULL || bus_is_silent(engine->ahead));
}
