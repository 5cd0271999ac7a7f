#include "glooo/analysis/assemble.h"

#include "glooo/model/spectrum.h"

#include "pooling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Takes of one note lie closer than this; notes a quarter tone apart mostly do not. */
static const float SAME_NOTE_SEMITONES = 0.4F;
static const float AMPLE_SUSTAIN_S = 2.0F;

static int compare_places(const void *left, const void *right) {
    const Sound *const a = left;
    const Sound *const b = right;
    if (a->layer != b->layer) {
        return a->layer < b->layer ? -1 : 1;
    }
    if (a->pitch != b->pitch) {
        return a->pitch < b->pitch ? -1 : 1;
    }
    return strcmp(a->name, b->name);
}

/* Long and steady is best. */
static float merit(const Sound *sound) {
    float variance = 1.0F;
    for (size_t band = 0; band < JITTER_BANDS; band++) {
        variance += sound->jitter_cents[band] * sound->jitter_cents[band];
    }
    return fminf(sound->sustain_s, AMPLE_SUSTAIN_S) / sqrtf(variance);
}

static void keep_best_takes(Model *model) {
    uint32_t kept = 0;
    float first_pitch = 0.0F;
    for (uint32_t i = 0; i < model->sound_count; i++) {
        Sound sound = model->sounds[i];
        Sound *const last = &model->sounds[kept > 0 ? kept - 1 : 0];
        if (kept == 0 || last->layer != sound.layer ||
            sound.pitch - first_pitch >= SAME_NOTE_SEMITONES) {
            first_pitch = sound.pitch;
            model->sounds[kept++] = sound;
        } else if (merit(&sound) > merit(last)) {
            sound_clear(last);
            *last = sound;
        } else {
            sound_clear(&sound);
        }
    }
    model->sound_count = kept;
}

bool assemble_model(Model *model, bool keep_levels, Error *error) {
    qsort(model->sounds, model->sound_count, sizeof(Sound), compare_places);
    keep_best_takes(model);
    model->interpolation = spectrum_best_interpolation(model);
    return releases_pool(model, error) && (keep_levels || levels_even_out(model, error)) &&
           levels_set_gain(model, error);
}
