/* Plays a score through a synth into a sound file. */
#ifndef GLOOO_RENDER_RENDER_H
#define GLOOO_RENDER_RENDER_H

#include "config/config.h"
#include "control/score/score_reader.h"

/* How long after the last event a note that is still held is released. */
#define RENDER_HOLD_S 1.0
/* How long after that the notes may ring. A bell at /decay_scale 100 would fill gigabytes. */
#define RENDER_TAIL_S 120.0

typedef enum {
    RENDER_MONO,   /* the sum of the component ports */
    RENDER_STEREO, /* the monitor */
    RENDER_PORTS,  /* the component ports */
    RENDER_AMBISONICS,
    RENDER_BINAURAL, /* the monitor, made binaural */
} RenderOutputs;

typedef struct {
    const char *path;
    RenderOutputs outputs;
    uint32_t ambisonics_order; /* 0 for the config's, or 3 if that has none */
    uint32_t block_length;     /* the most samples of one call to the engine */
    size_t thread_count;       /* 0 for one a core; the file does not depend on it */
    const Recording *followed; /* the audio to follow; NULL for none */
    FollowMode
        follow_mode; /* of the instruments that follow from the start; FOLLOW_OFF leaves theirs */
} RenderSettings;

typedef struct {
    double duration_s;
    float peak;
    uint64_t stolen_count; /* of held notes */
    bool is_cut_off;
} RenderReport;

MUST_CHECK bool render_parse_outputs(const char *name, RenderOutputs *outputs);

/* Switches on what the outputs need, and off what they do not. Call it before render_score. */
void render_fit_config(const RenderSettings *settings, Config *config);

/* Ends when the followed audio is over and the last voice has died. Memory does not grow with the
 * length. The config must have the score's instruments. Empties `models`, which are those of
 * config_load_models. */
MUST_CHECK bool render_score(const Score *score, ModelSet *models, const Config *config,
                             const RenderSettings *settings, RenderReport *report, Error *error);

#endif
