#include "render/render.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/worker_pool.h"
#include "compat/import.h"
#include "config/ensemble.h"
#include "control/midi/midi_protocol.h"
#include "dsp/units.h"
#include "io/sound_writer.h"
#include "render/follow_file.h"

#include <stdlib.h>
#include <string.h>

enum {
    CHUNK_LENGTH = 1024, /* samples gathered for one write, unless a block is longer */
    PLANE_SKEW = 16,     /* keeps the planes from sharing their cache sets */
    DEFAULT_ORDER = 3,
};

typedef struct {
    const Config *config;
    Synth *synth;
    WorkerPool *workers; /* NULL on one thread */
    const char *output_path;
    FollowFile followed; /* without a recording if there is none */
    SoundWriter *writer;
    float *ports[ENGINE_PORT_LIMIT]; /* those that are wanted point into `planes` */
    float *planes;
    size_t plane_count;
    size_t plane_stride;
    float *interleaved;
    size_t channel_count;
    size_t block_length;
    size_t capacity; /* in samples of one port, as are the next two */
    size_t filled;
    uint64_t position;
    float peak;
    bool is_cut_off;
    uint32_t programs[INSTRUMENT_LIMIT]; /* whose models play, in an ensemble */
} RenderJob;

bool render_parse_outputs(const char *name, RenderOutputs *outputs) {
    static const char *const NAMES[] = {
        [RENDER_MONO] = "mono",         [RENDER_STEREO] = "stereo",
        [RENDER_PORTS] = "ports",       [RENDER_AMBISONICS] = "ambisonics",
        [RENDER_BINAURAL] = "binaural",
    };
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (c_strcasecmp(name, NAMES[i]) == 0) {
            *outputs = (RenderOutputs)i;
            return true;
        }
    }
    return false;
}

void render_fit_config(const RenderSettings *settings, Config *config) {
    const RenderOutputs outputs = settings->outputs;
    uint32_t *order = &config->engine.ambisonics_order;
    if (outputs != RENDER_AMBISONICS) {
        *order = 0;
    } else if (settings->ambisonics_order > 0 || *order == 0) {
        *order = settings->ambisonics_order > 0 ? settings->ambisonics_order : DEFAULT_ORDER;
    }
    config->spatial.is_binaural =
        outputs == RENDER_BINAURAL || (outputs == RENDER_STEREO && config->spatial.is_binaural);
}

static bool asks_for_replay(const Score *score, uint32_t instrument) {
    double asked_s = INFINITY;
    for (size_t i = 0; i < score->event_count && score->events[i].time_s <= asked_s; i++) {
        const ScoreEvent *event = &score->events[i];
        if (event->kind == SCORE_MODEL && event->slot.role == ROLE_MAIN &&
            event->slot.instrument == instrument) {
            return false;
        }
        if (event->event.instrument == instrument && event_asks_for_replay(&event->event)) {
            asked_s = event->time_s;
        }
    }
    return isfinite(asked_s);
}

uint32_t render_replaying_instruments(const Score *score) {
    const uint32_t count = score_instrument_count(score);
    uint32_t instruments = 0;
    for (uint32_t i = 0; i < count; i++) {
        instruments |= (uint32_t)asks_for_replay(score, i) << i;
    }
    return instruments;
}

size_t render_notes_outside_keys(const Score *score, const Config *config) {
    uint32_t heard = 0;                       /* a bit for each channel */
    uint32_t played[MIDI_DATA_MAX + 1] = {0}; /* the same, by key */
    for (uint32_t i = 0; i < config->engine.instrument_count; i++) {
        const MidiSettings midi = config_midi_settings(config, i);
        uint32_t channels = 0;
        for (uint32_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
            channels |= (uint32_t)midi_settings_hear(&midi, 1U << channel) << channel;
        }
        heard |= channels;
        for (size_t key = 0; key < COUNT_OF(played); key++) {
            played[key] |= key_range_has(midi.keys, (uint8_t)key) ? channels : 0;
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < score->event_count; i++) {
        const uint8_t *bytes = score->events[i].midi.bytes;
        count += (bytes[0] & 0xF0) == MIDI_NOTE_ON && bytes[2] > 0 &&
                 (heard & ~played[bytes[1] & MIDI_DATA_MAX] & 1U << (bytes[0] & 0x0F)) != 0;
    }
    return count;
}

/* Returns how many ports go into the file. */
static size_t choose_ports(RenderOutputs outputs, const EngineSettings *engine, size_t *first) {
    const size_t component_count = engine_component_port_count(engine);
    switch (outputs) {
    case RENDER_STEREO:
    case RENDER_BINAURAL:
        *first = component_count;
        return MONITOR_CHANNELS;
    case RENDER_AMBISONICS:
        *first = component_count + MONITOR_CHANNELS;
        return harmonic_count(engine->ambisonics_order);
    default:
        *first = 0;
        return component_count;
    }
}

static bool allocate_buffers(RenderJob *job, const EngineSettings *engine,
                             const RenderSettings *settings, Error *error) {
    size_t first_port = 0;
    const size_t block = settings->block_length;
    job->plane_count = choose_ports(settings->outputs, engine, &first_port);
    job->channel_count = settings->outputs == RENDER_MONO ? 1 : job->plane_count;
    job->block_length = block;
    job->capacity = (CHUNK_LENGTH + block - 1) / block * block;
    job->plane_stride = job->capacity + PLANE_SKEW;
    job->planes = memory_new(job->plane_count * job->plane_stride, sizeof(float), error);
    job->interleaved = memory_new(job->channel_count * job->capacity, sizeof(float), error);
    if (!job->planes || !job->interleaved) {
        return false;
    }
    for (size_t p = 0; p < job->plane_count; p++) {
        job->ports[first_port + p] = &job->planes[p * job->plane_stride];
    }
    return true;
}

static bool flush(RenderJob *job, Error *error) {
    const size_t channel_count = job->channel_count;
    const size_t length = job->filled;
    float *samples = job->interleaved;
    memset(samples, 0, length * channel_count * sizeof *samples);
    for (size_t p = 0; p < job->plane_count; p++) {
        const float *plane = &job->planes[p * job->plane_stride];
        float *channel = &samples[p % channel_count]; /* with one channel, the planes add up */
        for (size_t i = 0; i < length; i++) {
            channel[i * channel_count] += plane[i];
        }
    }
    for (size_t i = 0; i < length * channel_count; i++) {
        job->peak = fabsf(samples[i]) > job->peak ? fabsf(samples[i]) : job->peak;
    }
    job->filled = 0;
    return sound_writer_write(job->writer, samples, length, error);
}

static bool render_until(RenderJob *job, uint64_t end, Error *error) {
    while (job->position < end) {
        size_t count = job->block_length - job->filled % job->block_length;
        count = end - job->position < count ? (size_t)(end - job->position) : count;
        if (job->followed.recording) {
            count = smaller(count, synth_frame_room(job->synth));
            follow_file_advance(&job->followed, job->position + count);
        }
        synth_render(job->synth, NULL, job->ports, job->filled, count);
        job->position += count;
        job->filled += count;
        if (job->filled == job->capacity && !flush(job, error)) {
            return false;
        }
    }
    return true;
}

static bool change_model(RenderJob *job, ModelSlot slot, const char *path, Error *error) {
    const Log log = {.program = "glooo-render", .quiet = true};
    ImportOptions options = config_import_options(job->config);
    options.output_path = job->output_path;
    NamedModel *model =
        original_or_named_model_load(slot, path, synth_models(job->synth), &options, &log, error);
    if (!model) {
        return false;
    }
    synth_offer_model(job->synth, model);
    synth_update(job->synth);
    return synth_model(job->synth, slot) == model ||
           error_set(error, "more than %d models sound at once", FADING_MODEL_LIMIT);
}

/* An instrument is played by one thread. */
static bool start_workers(RenderJob *job, const RenderSettings *settings, Error *error) {
    const size_t thread_count = smaller(parallel_thread_count(settings->thread_count),
                                        job->config->engine.instrument_count);
    job->workers = thread_count > 1 ? worker_pool_new(thread_count, error) : NULL;
    return thread_count == 1 || job->workers;
}

static bool start_synth(RenderJob *job, ModelSet *models, Error *error) {
    const Config *config = job->config;
    Hrtf *hrtf = NULL;
    job->synth = synth_new((SynthObserver){0}, INSTRUMENT_LIMIT, FADING_MODEL_LIMIT, error);
    if (!job->synth || !config_load_hrtf(config, &hrtf, error)) {
        return false;
    }
    EngineSettings settings = config->engine;
    settings.is_offline = true;
    settings.runner = job->workers ? worker_pool_runner(job->workers) : (TaskRunner){0};
    RatedEngine *engine = rated_engine_new(models->models[0]->model, settings, hrtf, error);
    free(hrtf);
    if (!engine) {
        return false;
    }
    for (size_t i = 0; i < SLOT_COUNT; i++) {
        if (models->models[i]) {
            synth_offer_model(job->synth, models->models[i]);
            models->models[i] = NULL;
        }
    }
    for (uint32_t i = 0; i < settings.instrument_count; i++) {
        const MidiSettings live = config_midi_settings(config, i);
        const MidiSettings midi = midi_settings_for_files(&live);
        synth_offer_midi_settings(job->synth, i, &midi);
        job->programs[i] = (uint32_t)midi.ensemble.start_program;
    }
    synth_offer_engine(job->synth, engine);
    synth_update(job->synth);
    return true;
}

static bool makes_a_further_instrument_follow(const Event *event) {
    return event->control == CONTROL_FOLLOW && event->instrument > 0 &&
           event->values[0] != FOLLOW_OFF;
}

/* The first instrument follows unasked only if no other is asked to. */
static bool first_follows_by_default(const Config *config, const Score *score) {
    bool has_other = false;
    for (size_t i = 0; i < config->preset_count; i++) {
        has_other |= makes_a_further_instrument_follow(&config->presets[i]);
    }
    for (size_t i = 0; i < score->event_count; i++) {
        has_other |= makes_a_further_instrument_follow(&score->events[i].event);
    }
    return !has_other;
}

static void send_start_values(RenderJob *job, const Score *score, const RenderSettings *settings) {
    const Config *config = job->config;
    const bool first_follows = settings->followed && first_follows_by_default(config, score);
    if (settings->followed) {
        follow_file_init(&job->followed, settings->followed, config->follow.settings, job->synth);
    }
    if (first_follows) {
        synth_send(job->synth, &(Event){CONTROL_FOLLOW, .values = {FOLLOW_FEATURES}});
    }
    for (size_t i = 0; i < config->preset_count; i++) {
        synth_send(job->synth, &config->presets[i]);
    }
    for (uint32_t i = 0; settings->follow_mode != FOLLOW_OFF && i < config->engine.instrument_count;
         i++) {
        if ((i == 0 && first_follows) ||
            config_start_value(config, i, CONTROL_FOLLOW) != FOLLOW_OFF) {
            synth_send(job->synth,
                       &(Event){CONTROL_FOLLOW, .values = {(float)settings->follow_mode},
                                .instrument = i});
        }
    }
}

static bool play_event(RenderJob *job, const ScoreEvent *event, Error *error) {
    char path[PATH_MAX];
    switch (event->kind) {
    case SCORE_MODEL:
        return config_find_model(job->config, event->slot, event->model_name, path, error) &&
               change_model(job, event->slot, path, error);
    case SCORE_MIDI:
        synth_send_midi(job->synth, event->midi.port, midi_file_message_bytes(&event->midi),
                        event->midi.size);
        return true;
    default:
        synth_send(job->synth, &event->event);
        return true;
    }
}

static bool follow_programs(RenderJob *job, Error *error) {
    for (uint32_t i = 0; i < INSTRUMENT_LIMIT; i++) {
        ProgramChange change;
        if (!ensemble_follow(job->config, i, synth_controls(job->synth, i), &job->programs[i],
                             &change)) {
            continue;
        }
        if (change.model && !change_model(job, (ModelSlot){i, ROLE_MAIN}, change.model, error)) {
            return error_prefix(error, "program %u", job->programs[i]);
        }
        if (change.sets_players) {
            synth_send(job->synth, &change.players);
        }
    }
    return true;
}

static bool play_score(RenderJob *job, const Score *score, Error *error) {
    for (size_t i = 0; i < score->event_count; i++) {
        const ScoreEvent *event = &score->events[i];
        if (!render_until(job, (uint64_t)llround(event->time_s * synth_rate_hz(job->synth)),
                          error)) {
            return false;
        }
        if (!play_event(job, event, error)) {
            return error_prefix(error, "%s:%u", score->path, event->line);
        }
        if (!follow_programs(job, error)) {
            return false;
        }
    }
    synth_release_keys(job->synth);
    return true;
}

/* Silence is looked for once a frame, so the length does not depend on the block. */
static bool play_ending(RenderJob *job, Error *error) {
    const uint32_t rate_hz = synth_rate_hz(job->synth);
    if (job->followed.recording && !render_until(job, follow_file_length(&job->followed), error)) {
        return false;
    }
    const uint64_t release_at = job->position + (uint64_t)(RENDER_HOLD_S * rate_hz);
    const uint64_t cut_at = release_at + (uint64_t)(RENDER_TAIL_S * rate_hz);
    do {
        if (job->position >= cut_at) {
            job->is_cut_off = true;
            synth_send(job->synth, &(Event){.control = CONTROL_PANIC});
        } else if (job->position >= release_at) {
            synth_release_all(job->synth);
        }
        if (!render_until(job, job->position + frame_length(rate_hz), error)) {
            return false;
        }
    } while (!engine_is_silent(synth_engine(job->synth)));
    return flush(job, error);
}

bool render_score(const Score *score, ModelSet *models, const Config *config,
                  const RenderSettings *settings, RenderReport *report, Error *error) {
    const uint32_t rate_hz = config->engine.rate_hz;
    RenderJob job = {.config = config, .output_path = settings->path};
    if (start_workers(&job, settings, error) && start_synth(&job, models, error) &&
        allocate_buffers(&job, &config->engine, settings, error)) {
        send_start_values(&job, score, settings);
        job.writer = sound_writer_open(settings->path, rate_hz, (uint32_t)job.channel_count, error);
    }
    const bool ok = job.writer && play_score(&job, score, error) && play_ending(&job, error) &&
                    sound_writer_commit(job.writer, error);
    *report = (RenderReport){(double)job.position / rate_hz, job.peak,
                             ok ? engine_stolen_notes(synth_engine(job.synth)) : 0, job.is_cut_off};
    sound_writer_free(job.writer);
    free(job.interleaved);
    free(job.planes);
    synth_free(job.synth);
    worker_pool_free(job.workers);
    model_set_clear(models);
    return ok;
}
