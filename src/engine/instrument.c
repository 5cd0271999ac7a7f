#include "engine/instrument.h"

#include "control/controls.h"

enum {
    STRUCK_DEMAND = 4 /* its notes ring on */
};

void instrument_init(Instrument *instrument, const Model *model, const EngineSettings *settings,
                     size_t number, VoicePool *pool) {
    Random random = {settings->seed + number};
    RenderContext *const context = &instrument->context;
    context_init(context, model, settings, number);
    noise_init(&instrument->noise, context->kernels, settings->rate_hz, &random);
    dispersion_init(&instrument->dispersion, context->ports->counts.partial_groups);
    voice_allocator_init(&instrument->allocator, pool, &random);
}

static VoiceAllocator *caught_up(Instrument *instrument) {
    section_flush(&instrument->section, &instrument->allocator, &instrument->context);
    return &instrument->allocator;
}

static void set_param(Instrument *instrument, const Event *event) {
    RenderContext *const context = &instrument->context;
    const bool changes = event->values[0] != context->params.values[event->control];
    params_set(&context->params, event);
    if (changes && event->control == CONTROL_SYNTH_MODE) {
        voice_allocator_renew(&instrument->allocator, context);
    } else if (changes && event->control == CONTROL_PLAYERS) {
        voice_allocator_set_players(caught_up(instrument), context, (uint32_t)event->values[0]);
    }
}

void instrument_apply(Instrument *instrument, const Event *event) {
    const RenderContext *const context = &instrument->context;
    if (control_get(event->control)->per_line) {
        section_send(&instrument->section, &instrument->allocator, context, event);
    } else if (event->control == CONTROL_SOUND_OFF) {
        voice_allocator_silence(caught_up(instrument), context, (uint32_t)event->values[0]);
    } else if (event->control == CONTROL_PANIC) {
        voice_allocator_silence(caught_up(instrument), context, EVERY_KEYBOARD);
    } else {
        set_param(instrument, event);
    }
}

void instrument_release_all(Instrument *instrument) {
    for (uint32_t line = 0; line < LINE_COUNT; line++) {
        if (voice_allocator_holds(&instrument->allocator, line)) {
            instrument_apply(instrument, &(Event){.control = CONTROL_INTENSITY, .line = line});
        }
    }
}

void instrument_set_model(Instrument *instrument, ModelRole role, const Model *model) {
    RenderContext *const context = &instrument->context;
    const Model **const place = role == ROLE_MORPH ? &context->morph_model : &context->model;
    if (*place != model) {
        *place = model;
        voice_allocator_renew(&instrument->allocator, context);
    }
}

bool instrument_uses_model(const Instrument *instrument, const Model *model) {
    return model == instrument->context.model || model == instrument->context.morph_model ||
           voice_allocator_uses_model(&instrument->allocator, model);
}

uint32_t instrument_voices(const Instrument *instrument) {
    return voice_allocator_sounding_voices(&instrument->allocator) +
           voice_allocator_waiting_notes(&instrument->allocator);
}

uint32_t instrument_voice_demand(const Instrument *instrument) {
    return instrument->allocator.player_count *
           (voice_is_struck_in(&instrument->context) ? STRUCK_DEMAND : 1);
}

bool instrument_is_idle(const Instrument *instrument) {
    return instrument->allocator.voices == NULL && instrument->section.delayed_count == 0 &&
           !voice_allocator_find_waiting(&instrument->allocator, &(size_t){0});
}

void instrument_begin_frame(Instrument *instrument) {
    RenderContext *const context = &instrument->context;
    instrument->plays = !instrument_is_idle(instrument);
    if (!instrument->plays) {
        return;
    }
    instrument->after_silence = instrument->allocator.voices == NULL;
    context_step(context, instrument->after_silence);
    dispersion_step(&instrument->dispersion, context, instrument->after_silence);
    section_step(&instrument->section, &instrument->allocator, context);
    voice_allocator_steer(&instrument->allocator);
}
