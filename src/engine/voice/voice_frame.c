#include "engine/voice/voice_frame.h"

#include "dsp/vectorised.h"

/* Independent draws at a higher rate would be heard as a rasp around each partial. */
static const float STATELESS_LIMIT_HZ = 94.0F;

/* Between the two kinds, the morph fades from one to the other at even power. */
static float gain_of_kind(const Voice *voice, bool is_struck) {
    const bool is_first = model_is_struck(voice->models[0]) == is_struck;
    if (voice->models[1] == NULL ||
        model_is_struck(voice->models[0]) == model_is_struck(voice->models[1])) {
        return voice->player.gain;
    }
    return voice->player.gain *
           sinf((float)M_PI_2 * (is_first ? 1.0F - voice->point.morph : voice->point.morph));
}

/* The values of one kind of parameter in its statistical mode. */
VECTORISED static void draw(Voice *voice, const RenderContext *context, const ModeMix *mode,
                            ParameterKind kind, const float *means, float *restrict values) {
    const Timbre *const timbre = &voice->timbre;
    MarkovChains *const chains = &voice->chains[kind];
    const size_t count = kind == PARAMETER_NOISE ? BAND_COUNT : timbre->partial_count;
    const ChainSet set = {&timbre->fluctuations[kind], count,
                          kind == PARAMETER_NOISE ? 0 : smaller(count, TABLED_PARTIALS),
                          mode->stateless};
    const float depth = context->params.random_depth.value * mode->fluctuation.value *
                        attack_fluctuation(&voice->attack, timbre);
    if (depth > 0.0F && timbre->is_complete) {
        const float step_hz =
            mode->stateless ? at_most(timbre->step_hz, STATELESS_LIMIT_HZ) : timbre->step_hz;
        markov_advance(chains, &set, context->model_step_s * step_hz, &voice->random);
        markov_read(chains, &set, values);
    } else {
        chains->is_running = false;
        memset(values, 0, whole_vectors(count) * sizeof *values);
    }
    const float median = mode->median.value;
    for (size_t i = 0; i < whole_vectors(count); i++) {
        const float excursion = depth * values[i] + median * timbre->fluctuations[kind].medians[i];
        values[i] = means[i] * at_least(1.0F + excursion, 0.0F);
    }
}

VECTORISED static void apply_gains(float *restrict levels, const float *gains, size_t count,
                                   float share) {
    for (size_t i = 0; i < whole_vectors(count); i++) {
        levels[i] *= mix(1.0F, gains[i], share);
    }
}

static void add_drift(Voice *voice, const RenderContext *context, float *levels) {
    const Params *const params = &context->params;
    const float *const gains = voice->drift.gains;
    drift_levels(&voice->drift, &context->drift_filters, context->kernels, &voice->timbre,
                 params->drift_depth.value * note_shape_drift_share(&voice->shape, params));
    const float share = voice->attack.position; /* the attack's envelopes drift by themselves */
    apply_gains(levels, gains, BAND_COUNT, share * params->noise.fluctuation.value);
    apply_gains(&levels[BAND_COUNT], &gains[BAND_COUNT], voice->timbre.partial_count,
                share * params->amplitudes.fluctuation.value);
}

/* Returns the pitch's jitter in cents. */
static float draw_frame(Voice *voice, const RenderContext *context, float *levels, float *ratios) {
    const Params *const params = &context->params;
    const Timbre *const timbre = &voice->timbre;
    draw(voice, context, &params->noise, PARAMETER_NOISE, timbre->levels, levels);
    draw(voice, context, &params->amplitudes, PARAMETER_AMPLITUDES, &timbre->levels[BAND_COUNT],
         &levels[BAND_COUNT]);
    /* The mean frequencies of an ensemble would be those of one player. */
    ModeMix frequencies = params->frequencies;
    frequencies.fluctuation.value = at_least(
        frequencies.fluctuation.value, timbre->ensemble * at_most(params->drift_depth.value, 1.0F));
    draw(voice, context, &frequencies, PARAMETER_FREQUENCIES, timbre->ratios, ratios);
    add_drift(voice, context, levels);
    return params->drift_depth.value *
           drift_pitch_cents(&voice->drift, &context->drift_filters, context->kernels, timbre,
                             note_shape_jitter_share(&voice->shape, params));
}

static void advance_tone(Voice *voice, const RenderContext *context) {
    const bool still_speaks = !attack_is_over(&voice->attack) && voice->age_s < SHORTEST_NOTE_S;
    const float release_step_s =
        still_speaks ? 0.0F : context->model_step_s / context->params.values[CONTROL_RELEASE_SCALE];
    attack_advance(&voice->attack, &voice->timbre, context,
                   still_speaks || !voice->envelope.released);
    envelope_advance_release(&voice->envelope, &voice->timbre, release_step_s, context->frame_s);
    note_shape_advance(&voice->shape, context);
}

/* The pulse follows the fundamental as the oscillators do, and so keeps in step with them. */
static void play_noise(Voice *voice, const RenderContext *context, const float *levels,
                       float fundamental, VoiceNoise *noise) {
    const float gain = gain_of_kind(voice, false) * context->params.noise_gain.value;
    for (size_t band = 0; band < BAND_COUNT; band++) {
        noise->rms[band] = levels[band] * gain;
    }
    for (size_t band = 0; band < AIR_BANDS; band++) {
        noise->rms[BAND_COUNT + band] = voice->timbre.air[band] * noise->rms[BAND_COUNT - 1];
    }
    const float before = voice->last_fundamental > 0.0F ? voice->last_fundamental : fundamental;
    voice->last_fundamental = fundamental;
    for (size_t h = 0; h < PULSE_HARMONICS; h++) {
        const float from = at_most(partial_frequency(before, h, 1.0F), OSCILLATOR_CEILING);
        const float to = at_most(partial_frequency(fundamental, h, 1.0F), OSCILLATOR_CEILING);
        const float depth = to < OSCILLATOR_CEILING ? voice->timbre.pulse_depths[h] : 0.0F;
        noise->pulse_depths[h] = depth;
        noise->pulse_phases[h] = voice->pulse_phases[h];
        noise->pulse_frequencies[0][h] = from;
        noise->pulse_frequencies[1][h] = to;
        voice->pulse_phases[h] += phase_advance(from, to, context->frame_length);
    }
}

/* Moves a share of the sines' power to the second source. An attack's envelopes and a replay beat
 * by themselves. */
VECTORISED static void play_second_source(Voice *voice, const RenderContext *context, Sines *sines,
                                          VoiceFrame *frame) {
    const Params *const params = &context->params;
    const float level = voice->reader.sound != NULL
                            ? 0.0F
                            : voice->timbre.second_level * voice->attack.position *
                                  at_most(params->drift_depth.value, 1.0F) *
                                  params->measured_frequencies.value;
    Sines *const second = oscillators_target(&voice->second_source);
    second->count = level > 0.0F ? sines->count : 0;
    const float gain = 1.0F / sqrtf(1.0F + level * level);
    const float ratio = level > 0.0F ? exp2f(voice->timbre.second_cents / 1200.0F) : 1.0F;
    for (size_t k = 0; k < second->count; k++) {
        sines->amplitudes[k] *= gain;
        second->amplitudes[k] = level * sines->amplitudes[k];
        second->frequencies[k] = ratio * sines->frequencies[k];
    }
    frame->banks[TONES_SECOND_SOURCE] =
        oscillators_move(&voice->second_source, context->frame_length, context->shed_level);
}

VECTORISED static void play_tone(Voice *voice, const RenderContext *context, VoiceFrame *frame) {
    const Params *const params = &context->params;
    const Timbre *const timbre = &voice->timbre;
    advance_tone(voice, context);

    float levels[COMPONENT_LIMIT];
    float ratios[PARTIAL_LIMIT];
    float jitter_cents = 0.0F;
    if (voice->reader.sound != NULL) {
        trajectory_reader_advance(&voice->reader, timbre, context->model_step_s, levels, ratios);
    } else {
        jitter_cents = draw_frame(voice, context, levels, ratios);
    }
    attack_apply(&voice->attack, timbre, levels);
    note_shape_apply(&voice->shape, timbre, levels);
    envelope_apply(&voice->envelope, timbre, levels);

    const float measured = params->measured_frequencies.value;
    const float cents = measured * jitter_cents + attack_cents(&voice->attack, timbre) +
                        note_shape_cents(&voice->shape);
    const float wandering = voice->fundamental * exp2f(cents / 1200.0F);
    play_noise(voice, context, levels, wandering, &frame->noise);
    const float gain = gain_of_kind(voice, false) * params->tonal_gain.value;
    Sines *const sines = oscillators_target(&voice->oscillators);
    sines->count = timbre->partial_count;
    for (int32_t k = 0; k < (int32_t)whole_vectors(timbre->partial_count); k++) {
        sines->amplitudes[k] = levels[BAND_COUNT + k] * gain * params->partial_gains[k].value;
        sines->frequencies[k] =
            partial_frequency(wandering, (size_t)k, mix(1.0F, ratios[k], measured));
    }
    play_second_source(voice, context, sines, frame);
    frame->banks[TONES_OWN] =
        oscillators_move(&voice->oscillators, context->frame_length, context->shed_level);
    voice->has_tone = voice->envelope.release < 1.0F;
}

VECTORISED static void play_strike(Voice *voice, const RenderContext *context, VoiceFrame *frame) {
    const Params *const params = &context->params;
    Strike *const strike = &voice->strike;
    float levels[COMPONENT_LIMIT];
    const size_t count =
        strike_advance(strike, context, &voice->point, voice->envelope.released, levels);
    const float gain =
        gain_of_kind(voice, true) *
        (envelope_is_fading_out(&voice->envelope) ? envelope_fade_gain(&voice->envelope) : 1.0F);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        const float rms = levels[band] * gain * params->noise_gain.value;
        frame->noise.rms[band] = sqrtf(frame->noise.rms[band] * frame->noise.rms[band] + rms * rms);
    }
    Sines *const sines = oscillators_target(&strike->oscillators);
    sines->count =
        smaller(count, smaller(context->settings->partial_count, params->audible_partials));
    for (size_t k = 0; k < sines->count; k++) {
        sines->amplitudes[k] = levels[BAND_COUNT + k] * gain * params->tonal_gain.value *
                               params->partial_gains[k].value;
        sines->frequencies[k] = voice->fundamental * strike->ratios[k];
    }
    frame->banks[TONES_MODES] =
        oscillators_move(&strike->oscillators, context->frame_length, context->shed_level);
    voice->has_strike = !strike_is_over(strike);
}

void voice_play(Voice *voice, const RenderContext *context, VoiceFrame *frame) {
    frame->noise = (VoiceNoise){0};
    for (size_t s = 0; s < TONE_BANK_COUNT; s++) {
        frame->banks[s].count = 0;
    }
    envelope_advance_fade(&voice->envelope, context->frame_s);
    if (voice->has_tone) {
        play_tone(voice, context, frame);
    }
    if (voice->has_strike) {
        play_strike(voice, context, frame);
    }
    frame->tone_count = larger(frame->banks[TONES_OWN].count, frame->banks[TONES_MODES].count);
    voice->age_s += context->frame_s;
    voice->tail_s += voice->envelope.released ? context->frame_s : 0.0F;
    voice->active = (voice->has_tone || voice->has_strike) && !envelope_has_faded(&voice->envelope);
}
