#include "config/ensemble.h"

#include "base/c_locale.h"
#include "control/controls.h"
#include "control/midi/midi_ensemble.h"

#include <string.h>

/* An instrument's gain at full volume, which leaves room for the others. */
static const float HEADROOM = 0.4F;
static const float SPREAD = 0.05F;

/* The first few lie far apart, and later ones fill the gaps. */
static const float SEATS_DEGREES[INSTRUMENT_LIMIT] = {45, -45, 15, -15, 30, -30, 60, -60,
                                                      0,  -75, 75, -22, 22, -37, 37, 7};

void ensemble_switch_on(Config *config) {
    config->ensemble.is_on = true;
    config_add_instruments(config, INSTRUMENT_LIMIT);
}

static bool start_instrument(Config *config, uint32_t i, Error *error) {
    InstrumentConfig *own = &config->instruments[i];
    const float program = config_start_value(config, i, CONTROL_PROGRAM);
    const ProgramChoice *choice = &config->ensemble.programs.choices[(size_t)program - 1];
    own->ensemble = (MidiEnsemble){
        .is_on = true,
        .full_volume = HEADROOM * config_start_value(config, i, CONTROL_VOLUME),
        .seat_degrees = config_start_value_or(config, i, CONTROL_AZIMUTH, SEATS_DEGREES[i]),
        .start_program = program,
    };
    own->keeps_players =
        own->keeps_model || !isnan(config_start_value_or(config, i, CONTROL_PLAYERS, NAN));
    if (!own->keeps_model) {
        memcpy(own->models[ROLE_MAIN], choice->model, sizeof choice->model);
    }
    const float volume = own->ensemble.full_volume * midi_ensemble_gain(ENSEMBLE_START_LEVEL);
    const Event starts[] = {
        {CONTROL_VOLUME, 0, {volume}, i},
        {CONTROL_AZIMUTH, 0, {own->ensemble.seat_degrees}, i},
        {CONTROL_SPREAD, 0, {config_start_value_or(config, i, CONTROL_SPREAD, SPREAD)}, i},
        {CONTROL_PLAYERS, 0, {(float)choice->players}, i},
    };
    const size_t count = sizeof starts / sizeof *starts - own->keeps_players;
    if (config->preset_count + count > PRESET_LIMIT) {
        return error_set(error, "more than %d start values, with those of the ensemble",
                         PRESET_LIMIT);
    }
    memcpy(&config->presets[config->preset_count], starts, count * sizeof *starts);
    config->preset_count += count;
    return true;
}

bool ensemble_finish(Config *config, Error *error) {
    if (!config->ensemble.is_on) {
        return true;
    }
    bool ok = programs_complete(&config->ensemble.programs,
                                config->instruments[0].models[ROLE_MAIN], error);
    for (uint32_t i = 0; ok && i < INSTRUMENT_LIMIT; i++) {
        ok = start_instrument(config, i, error);
    }
    return ok;
}

ProgramChange ensemble_change(const Config *config, uint32_t instrument, uint32_t old_program,
                              uint32_t program) {
    const InstrumentConfig *own = &config->instruments[instrument];
    const ProgramChoice *old = &config->ensemble.programs.choices[old_program - 1];
    const ProgramChoice *choice = &config->ensemble.programs.choices[program - 1];
    if (!config->ensemble.is_on || own->keeps_model) {
        return (ProgramChange){0};
    }
    return (ProgramChange){choice->model,
                           !own->keeps_players && choice->players != old->players,
                           {CONTROL_PLAYERS, 0, {(float)choice->players}, instrument}};
}

bool ensemble_follow(const Config *config, uint32_t instrument, const ControlState *controls,
                     uint32_t *program, ProgramChange *change) {
    const uint32_t present = (uint32_t)controls->values[CONTROL_PROGRAM];
    if (!config->ensemble.is_on || present == *program) {
        return false;
    }
    *change = ensemble_change(config, instrument, *program, present);
    *program = present;
    return true;
}

ProgramText ensemble_describe(const Config *config, uint32_t instrument, uint32_t program) {
    const InstrumentConfig *own = &config->instruments[instrument];
    const ProgramChoice *choice = &config->ensemble.programs.choices[program - 1];
    const uint32_t players = own->keeps_players
                                 ? (uint32_t)config_start_value(config, instrument, CONTROL_PLAYERS)
                                 : choice->players;
    char name[MODEL_NAME_LIMIT + 1];
    named_model_name(own->keeps_model ? own->models[ROLE_MAIN] : choice->model, name);
    char section[sizeof ", 4294967295 players"] = "";
    if (players > 1) {
        (void)c_snprintf(section, sizeof section, ", %u players", players);
    }
    ProgramText described;
    (void)c_snprintf(described.text, sizeof described.text, "program %u (%s) on %s%s%s", program,
                     general_midi_name(program), name, own->keeps_model ? " (fixed)" : "", section);
    return described;
}
