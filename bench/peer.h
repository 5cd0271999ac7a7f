/* FluidSynth plays the cello of FluidR3_GM into stereo, without reverb and chorus. */
#ifndef GLOOO_BENCH_PEER_H
#define GLOOO_BENCH_PEER_H

#include "host.h"

typedef struct Peer Peer;

const char *peer_version(void);

/* Plays the warm-up too. The music may only start notes, on lines from 1, and bend them. */
MUST_CHECK Peer *peer_new(const Case *bench, const Cast *cast, Error *error);
void peer_play_block(Peer *peer);

/* Fails unless every note still sounds. As none starts twice, each has then sounded throughout. */
MUST_CHECK bool peer_check(Peer *peer, Error *error);
void peer_free(Peer *peer);

#endif
