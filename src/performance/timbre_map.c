#include "glooo/performance/timbre_map.h"

#include "glooo/base/memory.h"
#include "glooo/dsp/curves.h"

#include <stdlib.h>

enum {
    PITCH,
    LOUDNESS,
    BRIGHTNESS,
    INPUT_COUNT
};

enum {
    FRAMES_PER_CLUSTER = 16
};

/* The steps that change a spectrum about as much as a semitone does. */
static const float LOUDNESS_STEP_DB = 6.0F;
static const float BRIGHTNESS_STEP = 0.4F;

static void scale(Features features, float inputs[INPUT_COUNT]) {
    inputs[PITCH] = features.pitch;
    inputs[LOUDNESS] = features.loudness_db / LOUDNESS_STEP_DB;
    inputs[BRIGHTNESS] = features.brightness / BRIGHTNESS_STEP;
}

CwmSettings timbre_map_settings(const Material *material) {
    return (CwmSettings){
        .cluster_count = smaller(material->frame_count / FRAMES_PER_CLUSTER, CWM_CLUSTER_LIMIT),
        .least_deviation = 0.25F,
        .ridge = 0.15F,
    };
}

Cwm *timbre_map_train(const Material *material, const CwmSettings *settings, Error *error) {
    float *const inputs = memory_new(material->frame_count, INPUT_COUNT * sizeof(float), error);
    if (inputs == NULL) {
        return NULL;
    }
    for (size_t frame = 0; frame < material->frame_count; frame++) {
        scale(material->features[frame], &inputs[frame * INPUT_COUNT]);
    }
    const CwmData data = {material->frame_count, INPUT_COUNT, COMPONENT_LIMIT, inputs,
                          (const float *)material->levels};
    Cwm *const map = cwm_train(&data, settings, error);
    free(inputs);
    return map;
}

void timbre_map_predict(const Cwm *map, Features features, LogLevels levels) {
    float inputs[INPUT_COUNT];
    scale(features, inputs);
    cwm_predict(map, inputs, levels);
}

void timbre_map_brightening(const Cwm *map, Features features, LogLevels slopes) {
    float inputs[INPUT_COUNT];
    scale(features, inputs);
    cwm_slopes(map, inputs, BRIGHTNESS, slopes);
    for (size_t c = 0; c < COMPONENT_LIMIT; c++) {
        slopes[c] /= BRIGHTNESS_STEP;
    }
}
