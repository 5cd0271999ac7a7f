#include "engine/context.h"

#include "dsp/units.h"

static const float PITCH_SMOOTHING_S = 0.0025F;
static const float INTENSITY_SMOOTHING_S = 0.005F;
static const float LEVEL_SMOOTHING_S = 0.007F;

void context_init(RenderContext *context, const Model *model, const EngineSettings *settings,
                  size_t instrument) {
    const uint32_t length = frame_length(settings->rate_hz);
    const float frame_s = (float)length / (float)settings->rate_hz;
    *context = (RenderContext){
        .model = model,
        .kernels = kernels_best(),
        .settings = settings,
        .ports = &settings->instruments[instrument],
        .first_port = engine_first_port(settings, instrument),
        .frame_length = length,
        .frame_s = frame_s,
        .tuning_semitones = (float)(12.0 * log2(settings->tuning_hz / STANDARD_TUNING_HZ)),
        .pitch_speed = smoother_speed(frame_s, PITCH_SMOOTHING_S),
        .intensity_speed = smoother_speed(frame_s, INTENSITY_SMOOTHING_S),
        .level_speed = smoother_speed(frame_s, LEVEL_SMOOTHING_S),
    };
    params_init(&context->params);
}

void context_step(RenderContext *context, bool silent) {
    params_step(&context->params, silent ? 1.0F : context->level_speed);
    const float step_s = context->frame_s * context->params.values[CONTROL_SMS_RATE];
    if (step_s != context->model_step_s) {
        context->model_step_s = step_s;
        drift_design(&context->drift_filters, step_s);
    }
}

void context_shed(RenderContext *context, float level) {
    context->shed_level =
        level > 0.0F ? mix(context->shed_level, level, context->level_speed) : 0.0F;
}
