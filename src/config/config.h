/* The settings of glooo-synth and glooo-render, as docs/reference/config.md describes them. */
#ifndef GLOOO_CONFIG_CONFIG_H
#define GLOOO_CONFIG_CONFIG_H

#include "base/log.h"
#include "config/settings.h"

/* Reads a config that is given by its path or its name (see lookup.h). With NULL it reads
 * glooo.yml if that is found, and else gives the defaults. Keys without effect get one notice.
 * `is_ensemble` makes it an ensemble whatever the file says. After the flags, call ensemble_finish.
 */
MUST_CHECK bool config_load(const char *path_or_name, bool is_ensemble, const Log *log,
                            Config *config, Error *error);

/* Sets a text, number or switch by its key, for the flags that override the file. */
MUST_CHECK bool config_set(Config *config, const char *key, const char *value, Error *error);

/* Gives NULL unless the monitor is binaural. Release it with free(). */
MUST_CHECK bool config_load_hrtf(const Config *config, Hrtf **hrtf, Error *error);

/* The model's path or name, as the config gives it. */
static inline const char *config_model(const Config *config, ModelSlot slot) {
    const char *own = config->instruments[slot.instrument].models[slot.role];
    return *own ? own : config->instruments[0].models[slot.role];
}

/* Reads the models of all instruments, each file once. On failure the set is empty. */
MUST_CHECK bool config_load_models(const Config *config, const ImportOptions *options,
                                   const Log *log, ModelSet *set, Error *error);

/* Fills the empty `kept` with the models of an ensemble's programs, and shares those that are
 * `known`. On failure it is empty again. */
MUST_CHECK bool config_keep_program_models(const Config *config, const ModelSet *known,
                                           const Log *log,
                                           NamedModel *kept[static KEPT_MODEL_LIMIT], Error *error);

/* How an instrument understands MIDI. */
MidiSettings config_midi_settings(const Config *config, uint32_t instrument);

/* Lets in all that some instrument hears, for reading a MIDI file. */
MidiSettings config_joint_midi_settings(const Config *config);

/* named_model_find with the config's own models. */
MUST_CHECK bool config_find_model(const Config *config, ModelSlot slot, const char *name,
                                  char path[static PATH_MAX], Error *error);

/* How to read an original model. It points into the config. */
ImportOptions config_import_options(const Config *config);

/* Gives a notice if a main model's instrument is asked for the deterministic mode, by the start
 * values or otherwise, and the model cannot play it. */
void config_check_synth_mode(const Config *config, bool is_asked_otherwise, const NamedModel *named,
                             const Log *log);

/* The same for a whole set. `asked_otherwise` has a bit for each instrument. */
void config_check_synth_modes(const Config *config, uint32_t asked_otherwise,
                              const ModelSet *models, const Log *log);

#endif
