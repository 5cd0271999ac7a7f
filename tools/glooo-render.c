#include "base/memory.h"
#include "base/parallel.h"
#include "cli/command.h"
#include "cli/signals.h"
#include "compat/import.h"
#include "config/ensemble.h"
#include "config/seating.h"
#include "control/score/score_reader.h"
#include "dsp/units.h"
#include "io/atomic_file.h"
#include "render/cast_list.h"
#include "render/render.h"
#include "render/score_survey.h"

#include <inttypes.h>
#include <strings.h>

typedef struct {
    const char *score;
    const char *model;
    const char *config;
    const char *follow;
    const char *follow_mode;
    TextList assignments;
    long long rate_hz;
    long long seed;
    bool ensemble;
    RenderSettings settings;
} RenderRequest;

static void print_report(const Log *log, const RenderRequest *request, const RenderReport *report) {
    const char *path = request->settings.path;
    if (report->peak == 0) {
        log_warning(log, "%s is silent; a note needs %s", path,
                    request->follow ? "a pitch above follow.gate_db, and /follow on"
                                    : "/note, or /intensity above 0");
        return;
    }
    log_notice(log, "%s: %.2f s, peak %.1f dBFS", path, report->duration_s,
               gain_to_db(report->peak));
    if (report->stolen_count > 0) {
        log_notice(log,
                   "%s: held notes cut short for lack of voices: %" PRIu64
                   "; raise num_voices (at most %d), or lower /players",
                   path, report->stolen_count, VOICE_LIMIT);
    }
    if (report->is_cut_off) {
        log_warning(log,
                    "%s: notes still rang %g s after the end, and were cut off; a later /panic in "
                    "the score makes room",
                    path, RENDER_TAIL_S);
    }
    if (report->peak > 1) {
        log_warning(log, "%s goes above full scale; lower /master_volume", path);
    }
}

static void print_score_notices(const Log *log, const Score *score, const Config *config) {
    cast_list_log(score, config, log);
    score_log_notices(score, log);
    const size_t count = render_notes_outside_keys(score, config);
    if (count > 0) {
        log_notice(log, "%s: left out: %zu note%s outside the instruments' keys", score->path,
                   count, count == 1 ? "" : "s");
    }
}

static bool spares_inputs(const RenderRequest *request, const Config *config, Error *error) {
    const char *const inputs[] = {
        config->path,         config->scala.scale,        config->scala.keymap,
        config->spatial.sofa, config->follow.calibration, request->follow,
        request->score};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (!atomic_file_check_input(request->settings.path, inputs[i], error)) {
            return false;
        }
    }
    return true;
}

/* The score comes first, as --set may name an instrument that it adds. */
static bool override_config(const RenderRequest *request, const Score *score, Config *config,
                            Error *error) {
    config_add_instruments(config, score_instrument_count(score));
    if ((request->model && !config_set(config, "model", request->model, error)) ||
        !config_add_assignments(config, &request->assignments, error)) {
        return false;
    }
    config->instruments[0].keeps_model |= request->model != NULL;
    config->engine.rate_hz = (uint32_t)request->rate_hz;
    config->engine.seed = (uint64_t)request->seed;
    render_fit_config(&request->settings, config);
    return true;
}

static bool read_score(const char *path, const Config *config, Score *score, Error *error) {
    const MidiSettings midi = config_joint_midi_settings(config);
    if (score_read(path, config->intensity_scale, &midi, score, error)) {
        return true;
    }
    if (recording_is_sound(path)) {
        error_set(error, "%s: a sound file is no score; put --follow before it", path);
    }
    return false;
}

static bool seat_ensemble(const Score *score, Config *config, Error *error) {
    return ensemble_finish(config, error) &&
           (!config->ensemble.is_on ||
            seating_for_parts(config, score->parts, score->part_count, error) ||
            error_prefix(error, "%s", score->path));
}

static bool render(const RenderRequest *request, const Score *score, const Config *config,
                   const Log *log, Error *error) {
    Recording followed = {0};
    RenderSettings settings = request->settings;
    settings.followed = request->follow ? &followed : NULL;
    ImportOptions import = config_import_options(config);
    import.output_path = settings.path;
    ModelSet models;
    bool ok = (!request->follow || recording_read(request->follow, &followed, error)) &&
              config_load_models(config, &import, log, &models, error);
    if (ok) {
        print_score_notices(log, score, config);
        config_check_synth_modes(config, render_replaying_instruments(score), &models, log);
    }
    RenderReport report;
    ok = ok && render_score(score, &models, config, &settings, &report, error);
    if (ok) {
        print_report(log, request, &report);
    }
    recording_free(&followed);
    return ok;
}

static int run(const RenderRequest *request, const Log *log) {
    Config config;
    Score score = {0};
    Error error;
    if (!config_load(request->config, request->ensemble, log, &config, &error) ||
        !spares_inputs(request, &config, &error) ||
        (request->score && !read_score(request->score, &config, &score, &error))) {
        return log_failure(log, &error);
    }
    int status = 0;
    if (!override_config(request, &score, &config, &error)) {
        status = command_usage_error(log, "%s", error.message);
    } else {
        status =
            seat_ensemble(&score, &config, &error) && render(request, &score, &config, log, &error)
                ? command_finish(log)
                : log_failure(log, &error);
    }
    score_free(&score);
    return status;
}

/* No name leaves the mode to the config. */
static bool parse_follow_mode(const char *name, FollowMode *mode) {
    for (FollowMode known = FOLLOW_FEATURES; name && known <= FOLLOW_TIMBRE; known++) {
        if (strcasecmp(name, control_choice_name(CONTROL_FOLLOW, (float)known)) == 0) {
            *mode = known;
            return true;
        }
    }
    return !name;
}

int main(int argc, char **argv) {
    signals_init();
    RenderRequest request = {.rate_hz = 48000, .seed = 1};
    const char *outputs = "stereo";
    long long block = 256;
    long long order = 0;
    long long jobs = 0;
    const Option options[] = {
        {"output", 'o', "OUT", "the sound file to write", .text = &request.settings.path},
        {"model", 'm', "MODEL", "a model's name or path (cello)", .text = &request.model},
        {"config", 'c', "CONFIG", "a config's name or path", .text = &request.config},
        {"ensemble", 0, NULL, "General MIDI: each channel is an instrument",
         .flag = &request.ensemble},
        {"set", 0, "CONTROL=VALUE", "a start value; may be repeated", .list = &request.assignments},
        {"outputs", 0, "KIND", "stereo, binaural, ambisonics, ports or mono (stereo)",
         .text = &outputs},
        {"follow", 0, "AUDIO", "a sung or played line for the model to follow",
         .text = &request.follow},
        {"follow-mode", 0, "MODE", "features or timbre (the config's, or features)",
         .text = &request.follow_mode},
        {"order", 0, "N", "of Ambisonics (the config's, or 3)", .number = &order, .min = 1,
         .max = AMBISONICS_ORDER_LIMIT},
        {"rate", 0, "HZ", "the sample rate (48000)", .number = &request.rate_hz, .min = RATE_MIN_HZ,
         .max = RATE_MAX_HZ},
        {"block", 0, "N", "samples a block, like JACK's period (256)", .number = &block,
         .min = PERIOD_MIN, .max = PERIOD_MAX},
        {"seed", 0, "N", "each seed gives another take (1)", .number = &request.seed,
         .max = LLONG_MAX},
        {"jobs", 'j', "N", "instruments to play at once (default: one a core)", .number = &jobs,
         .min = 1, .max = THREAD_LIMIT},
    };
    const Command command = {
        .program = "glooo-render",
        .usage = "[OPTION]... [SCORE] [--follow AUDIO] -o OUT",
        .summary = "Plays a score or a MIDI file on a model and writes the sound to a file.\n"
                   "A score has one event a line, such as '0.5 /note 57 100'.",
        .example = "glooo-render config/demo-cello.score -o swan.wav",
        .options = options,
        .option_count = COUNT_OF(options),
        .operand_name = "SCORE",
        .operand_max = 1,
    };
    Invocation invocation;
    if (!command_parse(&command, argc, argv, &invocation)) {
        return invocation.exit_status;
    }
    const Log *log = &invocation.log;
    if (invocation.operand_count == 0 && !request.follow) {
        return command_usage_error(log, "name a SCORE, or a sound file with --follow");
    }
    if ((request.follow_mode && !request.follow) ||
        !parse_follow_mode(request.follow_mode, &request.settings.follow_mode)) {
        return command_usage_error(
            log, "--follow-mode takes features or timbre, and goes with --follow");
    }
    if (!request.settings.path) {
        return command_usage_error(log, "name the sound file to write with -o");
    }
    if (!render_parse_outputs(outputs, &request.settings.outputs)) {
        return command_usage_error(
            log, "--outputs takes stereo, binaural, ambisonics, ports or mono, not '%s'", outputs);
    }
    if (order > 0 && request.settings.outputs != RENDER_AMBISONICS) {
        return command_usage_error(log, "--order goes with --outputs ambisonics");
    }
    request.settings.ambisonics_order = (uint32_t)order;
    request.score = invocation.operand_count > 0 ? invocation.operands[0] : NULL;
    request.settings.block_length = (uint32_t)block;
    request.settings.thread_count = (size_t)jobs;
    return run(&request, log);
}
