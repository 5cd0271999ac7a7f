/* Sounds made fit for listening: of one rate and loudness, faded and compressed. */
#ifndef GLOOO_EVALUATION_CLIPS_H
#define GLOOO_EVALUATION_CLIPS_H

#include "evaluation/note_pair.h"
#include "io/mp3_encoder.h"

/* The first `longest_s` of one sound, or of SIDE_COUNT of one length and rate. All are treated
 * alike and come out equally loud. The caller frees the clips whatever the result. */
MUST_CHECK bool clips_make(const Recording *sounds, size_t count, double longest_s, Mp3 *clips,
                           Error *error);

#endif
