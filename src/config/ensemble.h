/* A config as a General MIDI ensemble: each channel is an instrument, chosen by its program. */
#ifndef GLOOO_CONFIG_ENSEMBLE_H
#define GLOOO_CONFIG_ENSEMBLE_H

#include "config/settings.h"
#include "control/state.h"

/* Call it before anything names an instrument. */
void ensemble_switch_on(Config *config);

/* After the file and the flags: chooses the programs' models, and adds the start values that are
 * not given. The channels then need their seating. Without an ensemble it does nothing. */
MUST_CHECK bool ensemble_finish(Config *config, Error *error);

/* What a host has to do after a /program. */
typedef struct {
    const char *model; /* the path that is to play, or NULL to keep the present one */
    bool sets_players;
    Event players;
} ProgramChange;

ProgramChange ensemble_change(const Config *config, uint32_t instrument, uint32_t old_program,
                              uint32_t program);

/* True if the instrument's controls have another program than `*program`, the last that the host
 * has acted on. That is then brought up to date, and `change` is filled in. */
bool ensemble_follow(const Config *config, uint32_t instrument, const ControlState *controls,
                     uint32_t *program, ProgramChange *change);

/* As in "program 49 (string-ensemble-1) on violin, 3 players". */
typedef struct {
    char text[2 * MODEL_NAME_LIMIT];
} ProgramText;

ProgramText ensemble_describe(const Config *config, uint32_t instrument, uint32_t program);

#endif
