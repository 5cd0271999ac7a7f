#include "support/take.h"

#include "control/message.h"
#include "control/midi/midi.h"
#include "dsp/curves.h"
#include "support/offers.h"
#include "support/plain_model.h"
#include "support/test.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Engine *engine; /* one of the two is NULL */
    Synth *synth;
    Midi midi; /* for the engine; a Synth has its own */
    const Model *next_model;
    float *ports[ENGINE_PORT_LIMIT];
    size_t block;
    size_t done;
    bool works_ahead;
} Run;

/* Blocks keep to their grid, and are split at events as the daemon splits its cycles. */
static void render_until(Run *run, size_t end) {
    while (run->done < end) {
        const size_t count = smaller(run->block - run->done % run->block, end - run->done);
        if (run->synth != NULL) {
            synth_render(run->synth, NULL, run->ports, run->done, count);
        } else {
            engine_render(run->engine, run->ports, run->done, count);
        }
        run->done += count;
        if (run->works_ahead && run->done % run->block == 0) {
            engine_work_ahead(run->engine);
        }
    }
}

static void send_midi(Run *run, char *words) {
    uint8_t bytes[3];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)strtoul(words, &words, 0);
    }
    if (run->synth != NULL) {
        synth_send_midi(run->synth, 0, bytes, sizeof bytes);
    } else {
        midi_receive(&run->midi, 0, bytes, sizeof bytes);
    }
}

static void apply_event(void *engine, const Event *event) {
    engine_apply(engine, event);
}

static void send_message(Run *run, const char *address, char *words) {
    Message message = {.address = address};
    Error error;
    for (const char *word = strtok_r(NULL, " ", &words); word != NULL;
         word = strtok_r(NULL, " ", &words)) {
        assert_true(message_add(&message, (Argument){.string = word}, &error));
    }
    Event event;
    if (!message_to_event(&message, 1.0F, &event, &error)) {
        fail_msg("%s", error.message);
    }
    if (run->synth != NULL) {
        synth_send(run->synth, &event);
    } else {
        engine_apply(run->engine, &event);
    }
}

static void play_line(Run *run, char *line, const Take *take) {
    char *rest = NULL;
    const double time_s = strtod(strtok_r(line, " ", &rest), NULL);
    const char *const address = strtok_r(NULL, " ", &rest);
    render_until(run, smaller((size_t)lround(time_s * take->settings.rate_hz), take->sample_count));
    ModelSlot slot;
    if (run->next_model != NULL && strcmp(address, ROLE_ADDRESSES[ROLE_MAIN]) == 0) {
        engine_set_model(run->engine, (ModelSlot){0, ROLE_MAIN}, packed(run->next_model));
    } else if (message_find_slot(&(Message){.address = address}, &slot)) {
        offer_shared(run->synth, slot, rest);
        synth_update(run->synth);
    } else if (strcmp(address, "midi") == 0) {
        send_midi(run, rest);
    } else {
        send_message(run, address, rest);
    }
}

static Run start_run(const TakePlan *plan, const EngineSettings *settings) {
    Error error;
    Run run = {.block = plan->block > 0 ? plan->block : 256, .works_ahead = plan->works_ahead};
    MidiSettings midi = midi_settings_default();
    midi.mode = MIDI_MODE_POLY;
    if (plan->shipped == NULL) {
        run.engine = engine_new(packed(plan->model), settings, &error);
        assert_non_null(run.engine);
        engine_set_model(run.engine, (ModelSlot){0, ROLE_MORPH}, packed(plan->morph_model));
        midi_configure(&run.midi, &midi, apply_event, run.engine);
        run.next_model = plan->next_model;
        return run;
    }
    run.synth = synth_new((SynthObserver){0}, INSTRUMENT_LIMIT, 2, &error);
    assert_non_null(run.synth);
    synth_offer_midi_settings(run.synth, 0, &midi);
    offer_engine(run.synth, offer_shared(run.synth, (ModelSlot){0, ROLE_MAIN}, plan->shipped),
                 *settings);
    synth_update(run.synth);
    return run;
}

/* Returns whether it had fallen silent. */
static bool end_run(Run *run) {
    const bool is_silent =
        engine_is_silent(run->synth != NULL ? synth_engine(run->synth) : run->engine);
    if (run->synth != NULL) {
        synth_free(run->synth);
    } else {
        engine_free(run->engine);
    }
    return is_silent;
}

static EngineSettings settings_of(const TakePlan *plan) {
    EngineSettings settings = engine_default_settings();
    settings.rate_hz = plan->rate_hz > 0 ? plan->rate_hz : settings.rate_hz;
    if (!plan->has_auto_voices) {
        settings.voice_count = plan->voice_count > 0 ? plan->voice_count : 16;
    }
    settings.instruments[0].counts.partial_groups = plan->group_count > 0 ? plan->group_count : 4;
    settings.seed = plan->seed;
    for (; settings.instrument_count < plan->instrument_count; settings.instrument_count++) {
        settings.instruments[settings.instrument_count] = settings.instruments[0];
    }
    settings.ambisonics_order = plan->ambisonics_order;
    settings.hrtf = plan->hrtf;
    settings.runner = plan->runner;
    return settings;
}

Take take_record(TakePlan plan) {
    Take take = {.settings = settings_of(&plan)};
    take.sample_count = (size_t)lround(plan.duration_s * take.settings.rate_hz);
    const size_t port_count = engine_port_count(&take.settings);
    take.samples = calloc((port_count + 1) * take.sample_count, sizeof(float));
    assert_non_null(take.samples);

    Run run = start_run(&plan, &take.settings);
    for (size_t port = 0; port < port_count; port++) {
        run.ports[port] = take.samples + port * take.sample_count;
    }
    char *const score = strdup(plan.score);
    assert_non_null(score);
    char *rest = NULL;
    for (char *line = strtok_r(score, ";", &rest); line != NULL;
         line = strtok_r(NULL, ";", &rest)) {
        play_line(&run, line, &take);
    }
    free(score);
    render_until(&run, take.sample_count);
    take.silent_at_end = end_run(&run);

    float *const mono = take.samples + port_count * take.sample_count;
    for (size_t port = 0; port < engine_component_port_count(&take.settings); port++) {
        for (size_t n = 0; n < take.sample_count; n++) {
            mono[n] += take.samples[port * take.sample_count + n];
        }
    }
    return take;
}

void take_free(Take *take) {
    free(take->samples);
}

Signal take_port(const Take *take, size_t port) {
    return (Signal){take->samples + port * take->sample_count, take->sample_count,
                    take->settings.rate_hz};
}

Signal take_partial(const Take *take, size_t group) {
    return take_port(take, group - 1);
}

Signal take_noise(const Take *take, size_t band) {
    return take_port(take, take->settings.instruments[0].counts.partial_groups + band - 1);
}

Signal take_monitor(const Take *take, size_t channel) {
    return take_port(take, engine_component_port_count(&take->settings) + channel - 1);
}

Signal take_ambi(const Take *take, size_t channel) {
    return take_monitor(take, MONITOR_CHANNELS + 1 + channel);
}

Signal take_mono(const Take *take) {
    return take_port(take, engine_port_count(&take->settings));
}
