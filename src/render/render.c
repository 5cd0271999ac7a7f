#include "render/render.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/worker_pool.h"
#include "compat/import.h"
#include "config/ensemble.h"
#include "dsp/units.h"
#include "render/follow_file.h"
#include "render/port_file.h"
#include "render/score_survey.h"

#include <stdlib.h>

enum {
    DEFAULT_ORDER = 3,
};

typedef struct {
    const Config *config;
    Synth *synth;
    WorkerPool *workers; /* NULL on one thread */
    const char *output_path;
    FollowFile followed; /* without a recording if there is none */
    PortFile file;
    uint64_t position;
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

static bool open_file(RenderJob *job, const RenderSettings *settings, Error *error) {
    const EngineSettings *const engine = &job->config->engine;
    PortFilePlan plan = {settings->path, engine->rate_hz,
                         .adds_up = settings->outputs == RENDER_MONO,
                         .block_length = settings->block_length};
    plan.port_count = choose_ports(settings->outputs, engine, &plan.first_port);
    return port_file_open(&job->file, &plan, error);
}

static bool render_until(RenderJob *job, uint64_t end, Error *error) {
    while (job->position < end) {
        size_t count = port_file_room(&job->file);
        count = end - job->position < count ? (size_t)(end - job->position) : count;
        if (job->followed.recording) {
            count = smaller(count, synth_frame_room(job->synth));
            follow_file_advance(&job->followed, job->position + count);
        }
        synth_render(job->synth, NULL, job->file.ports, job->file.filled, count);
        job->position += count;
        if (!port_file_advance(&job->file, count, error)) {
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

static void send_start_values(RenderJob *job, const Score *score, const RenderSettings *settings) {
    const Config *config = job->config;
    const bool first_follows = settings->followed && render_first_follows_by_default(config, score);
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
    return true;
}

bool render_score(const Score *score, ModelSet *models, const Config *config,
                  const RenderSettings *settings, RenderReport *report, Error *error) {
    const uint32_t rate_hz = config->engine.rate_hz;
    RenderJob job = {.config = config, .output_path = settings->path};
    bool ok = start_workers(&job, settings, error) && start_synth(&job, models, error) &&
              open_file(&job, settings, error);
    if (ok) {
        send_start_values(&job, score, settings);
        ok = play_score(&job, score, error) && play_ending(&job, error) &&
             port_file_commit(&job.file, error);
    }
    *report = (RenderReport){(double)job.position / rate_hz, job.file.peak,
                             ok ? engine_stolen_notes(synth_engine(job.synth)) : 0, job.is_cut_off};
    port_file_clear(&job.file);
    synth_free(job.synth);
    worker_pool_free(job.workers);
    model_set_clear(models);
    return ok;
}
