/* A voice's partials and noise levels in one frame. */
#ifndef GLOOO_ENGINE_VOICE_VOICE_FRAME_H
#define GLOOO_ENGINE_VOICE_VOICE_FRAME_H

#include "engine/output/noise.h"
#include "engine/voice/voice.h"

enum {
    TONES_OWN,
    TONES_SECOND_SOURCE,
    TONES_MODES,
    TONE_BANK_COUNT,
};

typedef struct {
    size_t tone_count;               /* of the largest bank */
    ToneBank banks[TONE_BANK_COUNT]; /* by partial; they last until the voice plays again */
    VoiceNoise noise;
} VoiceFrame;

/* After voice_move. The voice turns inactive with the frame in which it reaches silence. */
void voice_play(Voice *voice, const RenderContext *context, VoiceFrame *frame);

#endif
