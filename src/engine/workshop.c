#include "workshop.h"

/* The beginning, then two for each voice, then the noise and the panner. */
enum {
    FIRST_STEPS = 1,
    VOICE_STEPS = 2,
    LAST_STEPS = 2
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

void workshop_begin(Workshop *workshop, Bus *bus) {
    bus_silence(bus);
    workshop->bus = bus;
    workshop->steps_done = workshop->step_count = workshop->next_slot = 0;
    if (workshop_is_idle(workshop)) {
        return;
    }
    Performer *const performer = &workshop->performer;
    workshop->after_silence = performer_sounding_voices(performer) == 0;
    stage_step(&workshop->stage, workshop->after_silence);
    dispersion_step(&workshop->dispersion, &workshop->stage, workshop->after_silence);
    performer_step(performer, &workshop->stage);
    workshop->steps_done = FIRST_STEPS;
    workshop->step_count =
        FIRST_STEPS + (size_t)VOICE_STEPS * performer_sounding_voices(performer) + LAST_STEPS;
}

static void play_next_voice(Workshop *workshop) {
    Voice *const voices = workshop->performer.voices;
    while (!voices[workshop->next_slot].active) {
        workshop->next_slot++;
    }
    voice_play(&voices[workshop->next_slot++], &workshop->stage, &workshop->voice_frame);
    noise_add_voice(&workshop->noise, workshop->voice_frame.band_rms);
}

static void take_step(Workshop *workshop) {
    const Stage *const stage = &workshop->stage;
    const VoiceFrame *const frame = &workshop->voice_frame;
    const size_t steps_left = workshop->step_count - workshop->steps_done++;
    if (steps_left == 1) {
        dispersion_finish(&workshop->dispersion, stage, workshop->bus);
        panner_run(&workshop->panner, stage, workshop->bus, workshop->after_silence);
    } else if (steps_left == LAST_STEPS) {
        noise_play(&workshop->noise, stage->kernels, workshop->bus, stage->settings.group_count);
    } else if (steps_left % VOICE_STEPS == 0) {
        play_next_voice(workshop);
    } else {
        dispersion_play(&workshop->dispersion, stage, frame->tones, frame->tone_count,
                        workshop->bus);
    }
}

void workshop_work(Workshop *workshop, float share) {
    const size_t goal = (size_t)(share * (float)workshop->step_count + 0.25F);
    while (workshop->steps_done < goal) {
        take_step(workshop);
    }
}
