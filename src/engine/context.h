/* What every voice of an instrument reads while it plays. */
#ifndef GLOOO_ENGINE_CONTEXT_H
#define GLOOO_ENGINE_CONTEXT_H

#include "engine/params.h"
#include "engine/settings.h"
#include "engine/voice/drift.h"

typedef struct {
    const Model *model;
    const Model *morph_model; /* or NULL */
    const Kernels *kernels;
    const EngineSettings *settings;
    const InstrumentPorts *ports;
    size_t first_port;
    size_t frame_length;
    float frame_s;
    float tuning_semitones; /* above the standard A4 */
    float pitch_speed;      /* of the smoothers */
    float intensity_speed;
    float level_speed;
    float shed_level; /* amplitude below which upper partials fade out under overload; 0 for none */
    Params params;
    float model_step_s; /* the model's time that passes in a frame */
    DriftFilters drift_filters;
} RenderContext;

/* The settings must outlive it. */
void context_init(RenderContext *context, const Model *model, const EngineSettings *settings,
                  size_t instrument);

/* Brings the controls up to date for the next frame; in silence they may jump. */
void context_step(RenderContext *context, bool silent);

/* Once a frame: moves shed_level smoothly towards that level, but to 0 at once. */
void context_shed(RenderContext *context, float level);

#endif
