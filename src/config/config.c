#include "config/config.h"

#include "base/c_locale.h"
#include "config/ensemble.h"
#include "config/grouping.h"
#include "config/keys.h"
#include "config/midi_section.h"
#include "config/reader.h"
#include "io/lookup.h"
#include "io/path.h"
#include "model/struck.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_CONFIG "glooo" CONFIG_EXTENSION

static bool set_defaults(Config *config, Error *error) {
    *config = (Config){.engine = engine_default_settings(), .midi = midi_settings_default()};
    for (const Key *key = CONFIG_KEYS; key->name; key++) {
        if (key->default_text && !key_store(key, key->default_text, config, error)) {
            return false;
        }
    }
    for (size_t i = 1; i < INSTRUMENT_LIMIT; i++) {
        memcpy(config->instruments[i].models[ROLE_MORPH], NO_MODEL, sizeof NO_MODEL);
    }
    config_add_instruments(config, 1);
    return grouping_read(NULL, config->engine.partial_count, &config->engine.instruments[0], error);
}

static bool locate(const char *given, char path[static PATH_MAX], Error *error) {
    if (strchr(given, '/') || path_is_file(given)) {
        return c_snprintf(path, PATH_MAX, "%s", given) < PATH_MAX ||
               error_set(error, "the config's path is too long");
    }
    char name[PATH_MAX];
    (void)c_snprintf(name, sizeof name, "%s" CONFIG_EXTENSION, given);
    return lookup_file(LOOKUP_CONFIG, given, path) || lookup_file(LOOKUP_CONFIG, name, path) ||
           error_set_code(error, GLOOO_ERROR_NOT_FOUND,
                          "%s: no such config here or in ~/.config/glooo%s; give the file's path",
                          given, lookup_hint(LOOKUP_CONFIG, given).text);
}

/* A model's path is relative to the config's folder. A model's name is left as it is. */
static bool anchor_model(Config *config, ModelSlot slot, Error *error) {
    const Key *key = key_find(slot.role == ROLE_MAIN ? "model" : "morph_model");
    const char *given = config->instruments[slot.instrument].models[slot.role];
    if (*given == '\0' || named_model_is_none(slot.role, given)) {
        return true;
    }
    char *beside = path_beside(config->path, given, error);
    bool ok = beside != NULL;
    if (ok && (strchr(given, '/') || path_is_file(beside))) {
        ok = key_store_for(key, slot.instrument, beside, config, error) ||
             error_prefix(error, "%s", key->name);
    }
    free(beside);
    return ok;
}

static bool anchor(Config *config, const char *key, const char *path, Error *error) {
    if (*path == '\0') {
        return true;
    }
    char *beside = path_beside(config->path, path, error);
    const bool ok = beside && config_set(config, key, beside, error);
    free(beside);
    return ok;
}

static bool anchor_paths(Config *config, Error *error) {
    for (size_t i = 0; i < (size_t)config->engine.instrument_count * ROLE_COUNT; i++) {
        if (!anchor_model(config, slot_at(i), error)) {
            return false;
        }
    }
    return anchor(config, "scala.scale", config->scala.scale, error) &&
           anchor(config, "scala.keymap", config->scala.keymap, error) &&
           anchor(config, "follow.calibration", config->follow.calibration, error) &&
           anchor(config, "spatial.sofa", config->spatial.sofa, error);
}

static bool calibrate(Config *config, Error *error) {
    FollowSettings *settings = &config->follow.settings;
    const char *path = config->follow.calibration;
    return *path == '\0' || player_range_read(path, settings->gate_db, &settings->range, error) ||
           error_prefix(error, "%s: follow.calibration", config->path);
}

bool config_load(const char *path_or_name, bool is_ensemble, const Log *log, Config *config,
                 Error *error) {
    if (!set_defaults(config, error)) {
        return false;
    }
    if (is_ensemble) {
        ensemble_switch_on(config);
    }
    if (!path_or_name && !lookup_file(LOOKUP_CONFIG, DEFAULT_CONFIG, config->path)) {
        return true;
    }
    if (path_or_name && !locate(path_or_name, config->path, error)) {
        return false;
    }
    YamlTree *tree = yaml_tree_read(config->path, CONFIG_LIMIT_MIB, error);
    const bool ok = tree && reader_apply(yaml_tree_root(tree), log, config, error) &&
                    anchor_paths(config, error) && midi_section_finish(config, error) &&
                    calibrate(config, error);
    yaml_tree_free(tree);
    return ok;
}

bool config_set(Config *config, const char *key, const char *value, Error *error) {
    const Key *found = key_find(key);
    if (!found) {
        return key_refuse(key, error);
    }
    return key_store(found, value, config, error) || error_prefix(error, "%s", key);
}

bool config_load_hrtf(const Config *config, Hrtf **hrtf, Error *error) {
    *hrtf = config->spatial.is_binaural ? hrtf_load(config->spatial.sofa, error) : NULL;
    return *hrtf || !config->spatial.is_binaural;
}

bool config_load_models(const Config *config, const ImportOptions *options, const Log *log,
                        ModelSet *set, Error *error) {
    *set = (ModelSet){0};
    for (size_t i = 0; i < (size_t)config->engine.instrument_count * ROLE_COUNT; i++) {
        set->models[i] = original_or_named_model_load(slot_at(i), config_model(config, slot_at(i)),
                                                      set, options, log, error);
        if (!set->models[i]) {
            model_set_clear(set);
            return false;
        }
    }
    return true;
}

_Static_assert((int)KEPT_MODEL_LIMIT >= (int)PROGRAM_COUNT, "each program may have its own model");

bool config_keep_program_models(const Config *config, const ModelSet *known, const Log *log,
                                NamedModel *kept[static KEPT_MODEL_LIMIT], Error *error) {
    const ImportOptions options = config_import_options(config);
    const ProgramChoice *choices = config->ensemble.programs.choices;
    for (size_t p = 0; config->ensemble.is_on && p < PROGRAM_COUNT; p++) {
        size_t first = 0;
        while (strcmp(choices[first].model, choices[p].model) != 0) {
            first++;
        }
        if (first < p) {
            continue;
        }
        kept[p] = original_or_named_model_load((ModelSlot){0, ROLE_MAIN}, choices[p].model, known,
                                               &options, log, error);
        if (!kept[p]) {
            kept_models_clear(kept);
            return error_prefix(error, "program %zu", p + 1);
        }
    }
    return true;
}

static uint32_t named_channels(const Config *config) {
    uint32_t channels = 0;
    for (size_t i = 0; i < config->engine.instrument_count; i++) {
        channels |= config->instruments[i].channels;
    }
    return channels;
}

/* One with keys but no channels splits the keyboard with the first. */
MidiSettings config_midi_settings(const Config *config, uint32_t instrument) {
    const InstrumentConfig *own = &config->instruments[instrument];
    const bool is_split = own->channels == 0 && own->keys.count > 0;
    const uint32_t channels = is_split ? config->instruments[0].channels : own->channels;
    MidiSettings settings = config->midi;
    settings.keys = own->keys;
    settings.ensemble = own->ensemble;
    if (config->ensemble.is_on) {
        settings.channels = 0;
        for (size_t port = 0; port < MIDI_PORT_LIMIT; port++) {
            settings.channels |= own->ensemble.channels[port];
        }
        settings.ignored_channels = settings.channels == 0 ? UINT32_MAX : 0;
    } else if (channels != 0) {
        settings.channels = channels;
    } else {
        settings.ignored_channels =
            instrument == 0 || is_split ? named_channels(config) : UINT32_MAX;
    }
    return settings;
}

MidiSettings config_joint_midi_settings(const Config *config) {
    MidiSettings settings = config->midi;
    settings.hears_unnamed = settings.channels == 0 && config->instruments[0].channels == 0;
    settings.channels |= named_channels(config);
    if (config->ensemble.is_on) {
        settings.hears_unnamed = config->midi.channels == 0;
        settings.ensemble.is_on = true;
        for (size_t port = 0; port < MIDI_PORT_LIMIT; port++) {
            settings.ensemble.channels[port] = UINT16_MAX;
        }
    }
    return settings;
}

static bool find_program_model(const Config *config, const char *name, char path[static PATH_MAX]) {
    for (size_t p = 0; p < PROGRAM_COUNT; p++) {
        const char *model = config->ensemble.programs.choices[p].model;
        char own[MODEL_NAME_LIMIT + 1];
        named_model_name(model, own);
        if (*model && strcmp(name, own) == 0) {
            memcpy(path, model, strlen(model) + 1);
            return true;
        }
    }
    return false;
}

bool config_find_model(const Config *config, ModelSlot slot, const char *name,
                       char path[static PATH_MAX], Error *error) {
    const char *own_paths[SLOT_COUNT] = {NULL};
    for (size_t i = 0; i < (size_t)config->engine.instrument_count * ROLE_COUNT; i++) {
        own_paths[i] = config_model(config, slot_at(i));
    }
    return named_model_find(slot, name, own_paths, path, error) ||
           find_program_model(config, name, path);
}

ImportOptions config_import_options(const Config *config) {
    return (ImportOptions){.assignment = config->assignment_file,
                           .trajectories = config->trajectories};
}

void config_check_synth_mode(const Config *config, bool is_asked_otherwise, const NamedModel *named,
                             const Log *log) {
    const uint32_t instrument = named->slot.instrument;
    const bool is_asked =
        is_asked_otherwise ||
        config_start_value(config, instrument, CONTROL_SYNTH_MODE) == SYNTH_MODE_DETERMINISTIC;
    if (!is_asked || named->slot.role != ROLE_MAIN || model_replay_count(named->model) > 0) {
        return;
    }
    char owner[32] = "the";
    if (config->engine.instrument_count > 1) {
        (void)c_snprintf(owner, sizeof owner, "instrument %u's", instrument + 1);
    }
    if (model_is_struck(named->model)) {
        log_notice(log, "%s model is struck, so the deterministic mode has no effect", owner);
        return;
    }
    log_notice(log,
               "%s model has no trajectories, so the deterministic mode plays its "
               "statistics; make it with glooo-model --keep-trajectories",
               owner);
}

void config_check_synth_modes(const Config *config, uint32_t asked_otherwise,
                              const ModelSet *models, const Log *log) {
    for (uint32_t i = 0; i < config->engine.instrument_count; i++) {
        config_check_synth_mode(config, (asked_otherwise & 1U << i) != 0,
                                models->models[slot_index((ModelSlot){i, ROLE_MAIN})], log);
    }
}
