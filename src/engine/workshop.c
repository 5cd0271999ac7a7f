#include "workshop.h"

/* Roughly in proportion to their times. They only decide how evenly the work is spread. */
static const size_t STEP_COSTS[] = {
    [STEP_START] = 6, [STEP_VOICE] = 3, [STEP_TONES] = 3, [STEP_NOISE] = 3, [STEP_PANNER] = 2,
};

bool workshop_init(Workshop *workshop, const Model *model, const EngineSettings *settings,
                   Error *error) {
    Random random = {settings->seed};
    stage_init(&workshop->stage, model, settings);
    noise_init(&workshop->noise, workshop->stage.kernels, settings->rate_hz, &random);
    dispersion_init(&workshop->dispersion, settings->group_count);
    return performer_init(&workshop->performer, settings, &random, error) &&
           panner_init(&workshop->panner, &workshop->stage, error);
}

void workshop_clear(Workshop *workshop) {
    panner_clear(&workshop->panner);
    performer_clear(&workshop->performer);
}

uint32_t workshop_voices(const Workshop *workshop) {
    return performer_sounding_voices(&workshop->performer) +
           performer_waiting_notes(&workshop->performer);
}

bool workshop_is_idle(const Workshop *workshop) {
    return workshop_voices(workshop) == 0 && workshop->panner.tail_frames == 0;
}

static Step step_for_next_voice(Workshop *workshop) {
    const Performer *const performer = &workshop->performer;
    for (; workshop->next_slot < performer->slot_count; workshop->next_slot++) {
        if (performer->voices[workshop->next_slot].active) {
            return STEP_VOICE;
        }
    }
    return STEP_NOISE;
}

static Step step_for_next_note(Workshop *workshop) {
    return performer_find_waiting(&workshop->performer, &workshop->next_part)
               ? STEP_START
               : step_for_next_voice(workshop);
}

void workshop_begin(Workshop *workshop, Bus *bus) {
    bus_silence(bus);
    Performer *const performer = &workshop->performer;
    const size_t sounding = performer_sounding_voices(performer);
    const size_t waiting = performer_waiting_notes(performer);
    if (sounding + waiting + workshop->panner.tail_frames == 0) {
        return;
    }
    workshop->bus = bus;
    workshop->after_silence = sounding == 0;
    stage_step(&workshop->stage, workshop->after_silence);
    dispersion_step(&workshop->dispersion, &workshop->stage, workshop->after_silence);
    performer_steer(performer);
    workshop->expected_cost =
        waiting * STEP_COSTS[STEP_START] +
        (waiting + sounding) * (STEP_COSTS[STEP_VOICE] + STEP_COSTS[STEP_TONES]) +
        STEP_COSTS[STEP_NOISE] + STEP_COSTS[STEP_PANNER];
    workshop->cost_so_far = workshop->next_part = workshop->next_slot = 0;
    workshop->next_step = step_for_next_note(workshop);
}

/* Returns the step after it. */
static Step take_step(Workshop *workshop) {
    const Stage *const stage = &workshop->stage;
    VoiceFrame *const frame = &workshop->voice_frame;
    switch (workshop->next_step) {
    case STEP_START:
        performer_start_note(&workshop->performer, stage, workshop->next_part++);
        return step_for_next_note(workshop);
    case STEP_VOICE:
        voice_play(&workshop->performer.voices[workshop->next_slot++], stage, frame);
        noise_add_voice(&workshop->noise, frame->band_rms);
        return STEP_TONES;
    case STEP_TONES:
        dispersion_play(&workshop->dispersion, stage, frame->tones, frame->tone_count,
                        workshop->bus);
        return step_for_next_voice(workshop);
    case STEP_NOISE:
        noise_play(&workshop->noise, stage->kernels, workshop->bus, stage->settings.group_count);
        return STEP_PANNER;
    default:
        dispersion_finish(&workshop->dispersion, stage, workshop->bus);
        panner_run(&workshop->panner, stage, workshop->bus, workshop->after_silence);
        return STEP_NONE;
    }
}

void workshop_work(Workshop *workshop, float share) {
    const float goal = share * (float)workshop->expected_cost;
    while (workshop_is_busy(workshop)) {
        const size_t cost = STEP_COSTS[workshop->next_step];
        if ((float)workshop->cost_so_far + 0.5F * (float)cost > goal) {
            return;
        }
        workshop->cost_so_far += cost;
        workshop->next_step = take_step(workshop);
    }
}
