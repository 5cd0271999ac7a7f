#include "engine/voice/pitch_intensity.h"

#include "model/curves.h"

void pitch_intensity_start(PitchIntensitySmoother *smoother, PitchIntensity target,
                           const Player *player) {
    *smoother = (PitchIntensitySmoother){
        .target = target,
        .pitch = smoother_at(target.pitch),
        .intensity = smoother_at(target.intensity),
        .glide = 1.0F,
        .vibrato_cycles = player->vibrato_cycles,
        .vibrato_speed = player->vibrato_speed,
    };
}

static float glide_offset(const PitchIntensitySmoother *smoother) {
    if (smoother->glide >= 1.0F) {
        return 0.0F;
    }
    return smoother->glide_semitones *
           (1.0F - glissando_curve(smoother->glide, smoother->glide_gamma));
}

void pitch_intensity_glide(PitchIntensitySmoother *smoother, float pitch, float duration_s,
                           float gamma, const RenderContext *context) {
    smoother->glide_semitones = smoother->target.pitch + glide_offset(smoother) - pitch;
    smoother->target.pitch = pitch;
    smoother->glide = 0.0F;
    smoother->glide_step = context->frame_s / at_least(duration_s, context->frame_s);
    smoother->glide_gamma = gamma;
}

void pitch_intensity_hold_intensity(PitchIntensitySmoother *smoother) {
    smoother->target.intensity = smoother->intensity.stage;
}

PitchIntensity pitch_intensity_advance(PitchIntensitySmoother *smoother,
                                       const RenderContext *context, float sine_share) {
    const Params *const params = &context->params;
    smoother->glide = at_most(smoother->glide + smoother->glide_step, 1.0F);
    smoother->vibrato_cycles += smoother->vibrato_speed * context->frame_s *
                                params_value_or(params, CONTROL_VIBRATO_RATE, DEFAULT_VIBRATO_HZ);
    smoother->vibrato_cycles -= (float)(int32_t)smoother->vibrato_cycles;

    const float bent = smoother->target.pitch + glide_offset(smoother);
    const float depth = sine_share * params->vibrato_cents.value * 0.01F;
    const float vibrato = depth > 0.0F ? depth * fast_sine(smoother->vibrato_cycles) : 0.0F;
    return (PitchIntensity){
        smoother_step(&smoother->pitch, bent, context->pitch_speed) + vibrato +
            context->tuning_semitones,
        smoother_step(&smoother->intensity, smoother->target.intensity, context->intensity_speed),
    };
}
