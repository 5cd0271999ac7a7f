/* The audio cycle neither allocates, locks nor makes a system call. */
#include "control/controls.h"
#include "daemon/audio/process.h"
#include "dsp/fft.h"
#include "dsp/units.h"
#include "realtime/watch.h"
#include "support/offers.h"
#include "support/plain_model.h"
#include "support/singer.h"
#include "support/struck_model.h"
#include "support/test.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void assert_clean(Verdict (*play)(void *process), const EngineSettings *settings) {
    Error error;
    Process *process = process_new(&error);
    assert_non_null(process);
    offer_engine(process->synth, offer_cello(process->synth), *settings);
    assert_verdict(play, process, VERDICT_CLEAN);
    process_free(process);
}

/* Steps through the argument's choices, or through five points of its range. */
static float value_for(const ArgumentSpec *spec, uint32_t step) {
    if (spec->kind == ARGUMENT_CHOICE) {
        size_t count = 1;
        while (spec->choices[count].spellings[0]) {
            count++;
        }
        return (float)spec->choices[step % count].value;
    }
    const float value = spec->low + (spec->high - spec->low) * (float)(step % 5) / 4;
    return spec->kind == ARGUMENT_REAL ? value : (float)(int)value;
}

/* Every control at every step, with more notes than there are voices. */
static Verdict perform(void *context) {
    enum {
        PERIOD = 300,
        ROUNDS = 60
    };
    static float buffers[ENGINE_PORT_LIMIT][PERIOD];
    float *ports[ENGINE_PORT_LIMIT];
    for (size_t p = 0; p < ENGINE_PORT_LIMIT; p++) {
        ports[p] = buffers[p];
    }
    Process *process = context;
    bool has_sounded = false;
    for (uint32_t n = 0; n < ROUNDS * CONTROL_COUNT; n++) {
        const ControlId id = (ControlId)(n % CONTROL_COUNT);
        const ArgumentSpec *specs = control_get(id)->arguments;
        const uint32_t step = n / CONTROL_COUNT + id;
        const Event events[] = {
            {id, 0, .values = {value_for(&specs[0], step), value_for(&specs[1], step / 2)}},
            {CONTROL_NOTE, 0, .values = {(float)(36 + n % 50), 100}},
            {CONTROL_INTENSITY, 1 + n % VOICE_LIMIT, .values = {(float)(n % 3) / 2}},
        };
        if (!ring_write(&process->events, events, n % 4 == 0 ? 3 : 1, n * PERIOD - 100)) {
            return VERDICT_NO_SOUND;
        }
        process_run(process, ports, n * PERIOD, PERIOD);
        has_sounded |= buffers[0][0] != 0;
    }
    return has_sounded ? VERDICT_CLEAN : VERDICT_NO_SOUND;
}

static void the_audio_path_never_allocates_locks_or_calls_the_system(void **state) {
    (void)state;
    EngineSettings settings = engine_default_settings();
    settings.voice_count = 3;
    assert_clean(perform, &settings);
}

static const Model *offer_struck(Synth *synth, ModelRole role) {
    static const PlainStrike STRIKES[] = {{45, {{1, 0.2F, 10}, {3.9F, 0.1F, 30}}, 0.02F, 0.2F},
                                          {70, {{0.5F, 0.2F, 20}, {4, 0.1F, 9}}, 0, UNDAMPED_S}};
    NamedModel *named = calloc(1, sizeof *named);
    assert_non_null(named);
    Model *model = struck_model(STRIKES, 2);
    named->model = model;
    named->slot.role = role;
    (void)packed(named->model);
    synth_offer_model(synth, named);
    return model;
}

static void nor_does_a_struck_model_that_morphs_to_either_kind(void **state) {
    (void)state;
    EngineSettings settings = engine_default_settings();
    settings.voice_count = 3;
    for (int to_held = 0; to_held < 2; to_held++) {
        Error error;
        Process *process = process_new(&error);
        assert_non_null(process);
        offer_engine(process->synth, offer_struck(process->synth, ROLE_MAIN), settings);
        (void)(to_held ? offer_shipped(process->synth, (ModelSlot){0, ROLE_MORPH}, "cello")
                       : offer_struck(process->synth, ROLE_MORPH));
        assert_verdict(perform, process, VERDICT_CLEAN);
        process_free(process);
    }
}

/* Every status byte in turn, with changing values. */
static bool fetch_midi(void *context, uint32_t index, MidiMessage *message) {
    static uint8_t bytes[3];
    const uint32_t n = 16 * atomic_load(&((Process *)context)->run_count) + index;
    bytes[0] = (uint8_t)(0x80 | n % 128);
    bytes[1] = (uint8_t)(n / 128 * 5 % 128);
    bytes[2] = (uint8_t)(n % 127);
    *message = (MidiMessage){4 * index, bytes, sizeof bytes};
    return index < 16;
}

static Verdict perform_midi(void *context) {
    static float buffer[64];
    float *ports[ENGINE_PORT_LIMIT] = {buffer};
    Process *process = context;
    MidiSettings settings = midi_settings_default();
    process->midi = (MidiSource){fetch_midi, process};
    process->spreads_work = true; /* the period is shorter than a frame */
    bool has_sounded = false;
    for (uint32_t n = 0; n < 1024; n++) {
        if (n % 100 == 0) {
            settings.mpe_lower = n % 7;
            synth_offer_midi_settings(process->synth, 0, &settings);
            process_unplug_midi(process);
        }
        process_run(process, ports, 64 * n, 64);
        has_sounded |= buffer[0] != 0;
    }
    return has_sounded ? VERDICT_CLEAN : VERDICT_NO_SOUND;
}

static void nor_does_midi(void **state) {
    (void)state;
    const EngineSettings settings = engine_default_settings();
    assert_clean(perform_midi, &settings);
}

static Verdict perform_overloaded(void *context) {
    Process *process = context;
    process->may_shed = true;
    const Event events[] = {{CONTROL_PLAYERS, 0, .values = {8}},
                            {CONTROL_NOTE, 0, .values = {57, 100}}};
    if (!ring_write(&process->events, events, 2, 0)) {
        return VERDICT_NO_SOUND;
    }
    for (uint32_t n = 0; n < 40; n++) {
        process_run(process, (float *[ENGINE_PORT_LIMIT]){NULL}, 256 * n, 256);
        process_adapt(process, 256, 1);
    }
    return process->shed_voices > 0 ? VERDICT_CLEAN : VERDICT_NO_SOUND;
}

static void nor_does_shedding(void **state) {
    (void)state;
    const EngineSettings settings = engine_default_settings();
    assert_clean(perform_overloaded, &settings);
}

enum {
    ENSEMBLE_SIZE = 3
};

/* The models that wait are taken up under held notes, and then the sections change their size. */
static Verdict perform_ensemble(void *context) {
    static float input[256];
    static float buffers[ENSEMBLE_SIZE][256];
    Process *process = context;
    const EngineSettings settings = engine_default_settings();
    float *ports[ENGINE_PORT_LIMIT] = {NULL};
    for (size_t i = 0; i < ENSEMBLE_SIZE; i++) {
        ports[engine_first_port(&settings, i)] = buffers[i];
    }
    Singer singer = {48000, 60, 0.1, 1, 1, 0};
    process->input = input;
    unsigned sounding = 0;
    for (uint32_t n = 0; n < 120; n++) {
        const uint32_t instrument = n / 4 % 2; /* the third only follows the singer */
        const Event events[] = {{CONTROL_PLAYERS, 0, {(float)(1 + n / 4 % 5)}, instrument},
                                {CONTROL_NOTE, n % 3, {(float)(55 + n % 12), 100}, instrument}};
        if (n % 4 == 0 && !ring_write(&process->events, events, 2, 256 * n)) {
            return VERDICT_NO_SOUND;
        }
        singer_sing(&singer, input, 256);
        process_run(process, ports, 256 * n, 256);
        for (size_t i = 0; n > 100 && i < ENSEMBLE_SIZE; i++) {
            sounding |= (buffers[i][0] != 0 ? 1U : 0U) << i;
        }
    }
    const bool has_changed = synth_model(process->synth, (ModelSlot){1, ROLE_MAIN}) &&
                             synth_model(process->synth, (ModelSlot){2, ROLE_MORPH});
    return sounding == (1U << ENSEMBLE_SIZE) - 1 && has_changed ? VERDICT_CLEAN : VERDICT_NO_SOUND;
}

static void nor_do_several_instruments_sections_and_new_models(void **state) {
    (void)state;
    EngineSettings settings = engine_default_settings();
    settings.instrument_count = ENSEMBLE_SIZE;
    settings.voice_count = VOICE_LIMIT;
    Error error;
    Process *process = process_new(&error);
    assert_non_null(process);
    Synth *synth = process->synth;
    assert_true(synth_reserve(synth, ENSEMBLE_SIZE, &error));
    offer_engine(synth, offer_cello(synth), settings);
    synth_offer_follow_settings(synth, &(FollowSettings){.gate_db = -50});
    const Event events[] = {{CONTROL_NOTE, 5, {57, 100}, 0},
                            {CONTROL_NOTE, 5, {64, 100}, 1},
                            {CONTROL_FOLLOW, 0, {FOLLOW_TIMBRE}, 2}};
    assert_true(ring_write(&process->events, events, 3, 0));
    process_run(process, (float *[ENGINE_PORT_LIMIT]){NULL}, 1024, 1024);
    (void)offer_shipped(synth, (ModelSlot){0, ROLE_MAIN}, "violin");
    (void)offer_shipped(synth, (ModelSlot){1, ROLE_MAIN}, "violin");
    (void)offer_shipped(synth, (ModelSlot){2, ROLE_MORPH}, "violin");
    assert_verdict(perform_ensemble, process, VERDICT_CLEAN);
    process_free(process);
}

/* Both modes, learning, new settings, and features going out and coming in. */
static Verdict perform_following(void *context) {
    static float input[100];
    static float buffer[100];
    float *ports[ENGINE_PORT_LIMIT] = {buffer};
    Process *process = context;
    Singer singer = {48000, 40, 0.1, 1, 1, 0};
    synth_offer_follow_settings(process->synth, &(FollowSettings){.gate_db = -50});
    process->input = input;
    synth_want_features(process->synth, true);
    bool has_sounded = false;
    for (uint32_t n = 0; n < 1200; n++) {
        const Event mode = {CONTROL_FOLLOW, 0, .values = {(float)((n / 200 + 1) % 3)}};
        if (n % 200 == 0 && ring_write(&process->events, &mode, 1, 100 * n)) {
            synth_offer_follow_settings(process->synth, &(FollowSettings){.gate_db = -55});
            singer.pitch += 7;
        }
        LiveFeatures features;
        if (queue_take(process->features, &features) && n > 600) {
            synth_offer_features(process->synth, &features);
        }
        singer_sing(&singer, input, 100);
        process_run(process, ports, 100 * n, 100);
        has_sounded |= buffer[0] != 0;
    }
    return has_sounded ? VERDICT_CLEAN : VERDICT_NO_SOUND;
}

static void nor_does_following(void **state) {
    (void)state;
    const EngineSettings settings = engine_default_settings();
    assert_clean(perform_following, &settings);
}

static Verdict circle_the_head(void *context) {
    static float ear[FRAME_LIMIT];
    static float harmonic[FRAME_LIMIT];
    float *ports[ENGINE_PORT_LIMIT] = {[80 + BAND_COUNT] = ear,
                                       [80 + BAND_COUNT + MONITOR_CHANNELS + HARMONIC_LIMIT - 1] =
                                           harmonic};
    Process *process = context;
    for (uint32_t n = 0; n < 40; n++) {
        const Event events[] = {{CONTROL_AZIMUTH, 0, .values = {9 * (float)n}},
                                {CONTROL_NOTE, 0, .values = {57, 100}}};
        if (!ring_write(&process->events, events, n == 0 ? 2 : 1, (n - 1) * FRAME_LIMIT)) {
            return VERDICT_NO_SOUND;
        }
        process_run(process, ports, n * FRAME_LIMIT, FRAME_LIMIT);
    }
    return ear[0] != 0 && harmonic[0] != 0 ? VERDICT_CLEAN : VERDICT_NO_SOUND;
}

/* FFTW allocates while it runs some of its plans, so the rates cover every size that is planned. */
static void nor_do_ambisonics_and_binaural_at_any_rate(void **state) {
    (void)state;
    Error error;
    Hrtf *hrtf = hrtf_load("", &error);
    assert_non_null(hrtf);
    EngineSettings settings = engine_default_settings();
    settings.ambisonics_order = AMBISONICS_ORDER_LIMIT;
    settings.hrtf = hrtf;
    size_t last_size = 0;
    for (settings.rate_hz = RATE_MAX_HZ; settings.rate_hz >= RATE_MIN_HZ;
         settings.rate_hz -= 1000) {
        Fft fft;
        assert_true(fft_init(&fft, (size_t)2 * frame_length(settings.rate_hz), &error));
        if (fft.size != last_size) {
            assert_clean(circle_the_head, &settings);
        }
        last_size = fft.size;
        fft_clear(&fft);
    }
    free(hrtf);
}

static Verdict allocate_inside_fftw(void *block) {
    *(void **)block = fftwf_malloc(1);
    return VERDICT_CLEAN;
}

static Verdict allocate_inside_the_c_library(void *copy) {
    *(char **)copy = strdup(control_get(CONTROL_PITCH)->address);
    return VERDICT_CLEAN;
}

static Verdict take_lock(void *mutex) {
    pthread_mutex_lock(mutex);
    return VERDICT_CLEAN;
}

static Verdict call_the_system(void *unused) {
    (void)unused;
    sched_yield();
    return VERDICT_CLEAN;
}

static void the_watch_catches_each_offence(void **state) {
    (void)state;
    static char *copy;
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    assert_verdict(allocate_inside_the_c_library, (void *)&copy, VERDICT_HEAP);
    assert_verdict(allocate_inside_fftw, (void *)&copy, VERDICT_HEAP);
    assert_verdict(take_lock, &mutex, VERDICT_LOCK);
    assert_verdict(call_the_system, NULL, VERDICT_SYSTEM_CALL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_audio_path_never_allocates_locks_or_calls_the_system),
        cmocka_unit_test(nor_does_a_struck_model_that_morphs_to_either_kind),
        cmocka_unit_test(nor_does_midi),
        cmocka_unit_test(nor_does_shedding),
        cmocka_unit_test(nor_do_several_instruments_sections_and_new_models),
        cmocka_unit_test(nor_does_following),
        cmocka_unit_test(nor_do_ambisonics_and_binaural_at_any_rate),
        cmocka_unit_test(the_watch_catches_each_offence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
