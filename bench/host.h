/* Plays music through an engine, block by block, as the daemon does. */
#ifndef GLOOO_BENCH_HOST_H
#define GLOOO_BENCH_HOST_H

#include "cast.h"
#include "engine/engine.h"

/* The ports that are listened to. */
typedef enum {
    OUTPUT_STEREO,
    OUTPUT_BINAURAL,
    OUTPUT_AMBISONICS, /* of the third order, and the monitor */
    OUTPUT_ALL_PORTS,
} Output;

typedef struct {
    CastKind cast;
    Music *music;
    uint32_t notes;
    uint32_t period; /* at most LONGEST_PERIOD */
    Output output;
} Case;

typedef struct {
    Engine *engine;
    Music *music;
    Cue cue;
    float *samples;
    float *ports[ENGINE_PORT_LIMIT];
} Host;

/* Plays the warm-up too. Stop the host whether this fails or not. */
MUST_CHECK bool host_start(Host *host, const Case *bench, const Cast *cast, Error *error);
void host_play_block(Host *host);
void host_stop(Host *host);

#endif
