/* Every sound is set to the level of its layer plus one gentle slope over pitch. */
#include "analysis/assemble/levels.h"

#include "analysis/assemble/strike_summary.h"
#include "base/memory.h"
#include "dsp/curves.h"
#include "dsp/order.h"
#include "dsp/units.h"

#include <stdlib.h>

static const double TARGET_DB = -20.0;
static const double STEEPEST_DB_PER_SEMITONE = 0.25;
/* The least rise in level from intensity 0 to 1. Layers that lie closer were normalised or
 * mislabelled. */
static const double LEAST_RANGE_DB = 14.0;
/* A short strike counts as no quieter than this below its peak, which leaves room for chords. */
static const double STRIKE_PEAK_DB = 1.0;
/* Beyond this a peak is a mere click, or the sum of modes that cancel. */
static const double LARGEST_STRIKE_EXCESS_DB = 6.0;

typedef struct {
    Sound *sounds;
    size_t count;
} Layer;

static Layer layer_of(const Model *model, size_t index) {
    Layer layer = {model->sounds, 0};
    for (size_t i = 0; i < model->sound_count; i++) {
        layer.sounds += model->sounds[i].layer < index;
        layer.count += model->sounds[i].layer == index;
    }
    return layer;
}

static double level_db(const Sound *sound) {
    const double db = gain_to_db(sound_rms(sound));
    if (!sound_is_struck(sound)) {
        return db;
    }
    return fmin(fmax(db, gain_to_db(strike_peak_rms(sound)) - STRIKE_PEAK_DB),
                db + LARGEST_STRIKE_EXCESS_DB);
}

static double median_db(Layer layer, double slope, float *scratch) {
    for (size_t i = 0; i < layer.count; i++) {
        scratch[i] = (float)(level_db(&layer.sounds[i]) - slope * layer.sounds[i].pitch);
    }
    return median_in_place(scratch, layer.count);
}

/* Least squares within the layers. */
static double slope_db_per_semitone(const Model *model) {
    double product = 0.0;
    double squares = 1e-9;
    for (size_t l = 0; l < model->layer_count; l++) {
        const Layer layer = layer_of(model, l);
        double middle = 0.0;
        for (size_t i = 0; i < layer.count; i++) {
            middle += layer.sounds[i].pitch / (double)layer.count;
        }
        for (size_t i = 0; i < layer.count; i++) {
            const double distance = layer.sounds[i].pitch - middle;
            product += distance * level_db(&layer.sounds[i]);
            squares += distance * distance;
        }
    }
    return fmin(fmax(product / squares, -STEEPEST_DB_PER_SEMITONE), STEEPEST_DB_PER_SEMITONE);
}

static void set_level(Sound *sound, double db) {
    const float gain = (float)db_to_gain(db - level_db(sound));
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        sound->components[c].level.mean *= gain;
        sound->components[c].level.median *= gain;
    }
}

/* The slope is applied only over the pitches that all layers cover. Beyond its range a layer plays
 * its edge sound, which could otherwise be louder than the layer above. */
static void find_common_range(const Model *model, float *lowest, float *highest) {
    *lowest = -INFINITY;
    *highest = INFINITY;
    for (size_t l = 0; l < model->layer_count; l++) {
        const Layer layer = layer_of(model, l);
        *lowest = at_least(*lowest, layer.sounds[0].pitch);
        *highest = at_most(*highest, layer.sounds[layer.count - 1].pitch);
    }
}

bool levels_even_out(Model *model, Error *error) {
    float *const scratch = memory_new(model->sound_count, sizeof(float), error);
    if (scratch == NULL) {
        return false;
    }
    float lowest = 0.0F;
    float highest = 0.0F;
    find_common_range(model, &lowest, &highest);
    /* High strikes are short, and so seem quieter already. */
    const double slope = model_is_struck(model) ? 0.0 : slope_db_per_semitone(model);
    double ceiling_db = INFINITY;
    for (size_t l = model->layer_count; l-- > 0;) {
        const Layer layer = layer_of(model, l);
        const double db = fmin(median_db(layer, slope, scratch), ceiling_db);
        for (size_t i = 0; i < layer.count; i++) {
            set_level(&layer.sounds[i], db + slope * clamp(layer.sounds[i].pitch, lowest, highest));
        }
        const float *const intensities = model->layer_intensities;
        ceiling_db = db - LEAST_RANGE_DB * (intensities[l] - (l > 0 ? intensities[l - 1] : 0.0F));
    }
    free(scratch);
    return true;
}

bool levels_set_range(Model *model, double range_db, Error *error) {
    float *const scratch = memory_new(model->sound_count, sizeof(float), error);
    if (scratch == NULL) {
        return false;
    }
    const size_t top = model->layer_count - 1;
    const double slope = slope_db_per_semitone(model);
    const double top_db = median_db(layer_of(model, top), slope, scratch);
    for (size_t l = 0; l < top; l++) {
        const Layer layer = layer_of(model, l);
        const double below = model->layer_intensities[top] - model->layer_intensities[l];
        const double change_db = top_db - range_db * below - median_db(layer, slope, scratch);
        for (size_t i = 0; i < layer.count; i++) {
            set_level(&layer.sounds[i], level_db(&layer.sounds[i]) + change_db);
        }
    }
    free(scratch);
    return true;
}

bool levels_set_gain(Model *model, Error *error) {
    float *const scratch = memory_new(model->sound_count, sizeof(float), error);
    if (scratch == NULL) {
        return false;
    }
    double loudest_db = -INFINITY;
    for (size_t l = 0; l < model->layer_count; l++) {
        loudest_db = fmax(loudest_db, median_db(layer_of(model, l), 0.0, scratch));
    }
    model->gain = (float)db_to_gain(TARGET_DB - loudest_db);
    free(scratch);
    return true;
}
