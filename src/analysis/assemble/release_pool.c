#include "analysis/assemble/release_pool.h"

#include "base/memory.h"
#include "dsp/curves.h"
#include "model/fields.h"

#include <math.h>
#include <stdlib.h>

enum {
    SMOOTHING_REACH = 2,
    OCTAVE_COUNT = 12,
    GROUP_COUNT = 2 * OCTAVE_COUNT
};

static const double LEAST_DEVIATION = 0.1; /* of the mean: even one sound's releases differ */
static const double MOST_DEVIATION = 0.4;
static const double SLOWEST_RATE = 1.0; /* added to each, so that 0 has a logarithm */

/* Sums over the measured releases of an octave and half of the dynamics. */
typedef struct {
    double sound_count;
    double log_durations;
    double counts[COMPONENT_LIMIT];
    /* Lambda is taken per second, since the durations differ, and as a logarithm, since a few
     * partials that stop at once would dominate a plain mean. */
    double rates[COMPONENT_LIMIT];
    double rate_squares[COMPONENT_LIMIT];
} Group;

static size_t group_of(const Model *model, const Sound *sound) {
    const size_t octave = (size_t)clamp((sound->pitch + 0.5F) / 12.0F, 0.0F, OCTAVE_COUNT - 1);
    return 2 * octave + (2 * sound->layer >= model->layer_count);
}

static void add_release(Group *group, const Sound *sound) {
    group->sound_count++;
    group->log_durations += logf(sound->release_s);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        if (sound->components[c].level.mean > 0.0F) {
            const double rate =
                log(sound->components[c].release_lambda / sound->release_s + SLOWEST_RATE);
            group->counts[c]++;
            group->rates[c] += rate;
            group->rate_squares[c] += rate * rate;
        }
    }
}

/* The other half of the dynamics counts as nearer than the next octave. */
static const Group *nearest_group(const Group *groups, size_t own) {
    const Group *nearest = NULL;
    int best = 0;
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        const int distance = 2 * abs((int)(g / 2) - (int)(own / 2)) + (g % 2 != own % 2);
        if (groups[g].sound_count > 0 && (nearest == NULL || distance < best)) {
            nearest = &groups[g];
            best = distance;
        }
    }
    return nearest;
}

/* Smooths over five neighbouring bands or partials, or over more if none of these was measured. */
static void take_lambda(Component *component, const Group *group, size_t c, double release_s) {
    const size_t first = c < BAND_COUNT ? 0 : BAND_COUNT;
    const size_t end = c < BAND_COUNT ? BAND_COUNT : COMPONENT_LIMIT;
    double count = 0.0;
    double sum = 0.0;
    double scatter = 0.0;
    for (size_t reach = SMOOTHING_REACH; count == 0.0 && reach <= 2 * (end - first); reach *= 2) {
        for (size_t i = c - smaller(reach, c - first); i < smaller(c + reach + 1, end); i++) {
            count += group->counts[i];
            sum += group->rates[i];
            scatter += group->rate_squares[i] -
                       group->rates[i] * group->rates[i] / fmax(group->counts[i], 1.0);
        }
    }
    if (count > 0.0) {
        const double mean = fmax(exp(sum / count) - SLOWEST_RATE, 0.0);
        const double deviation =
            mean * fmin(fmax(sqrt(fmax(scatter, 0.0) / count), LEAST_DEVIATION), MOST_DEVIATION);
        /* A short release's rate may meet a long duration. */
        component->release_lambda = (float)fmin(mean * release_s, RELEASE_LAMBDA_MAX);
        component->release_deviation = (float)fmin(deviation * release_s, RELEASE_LAMBDA_MAX);
    }
}

static void take_release(Sound *sound, const Group *group) {
    sound->release_s = (float)exp(group->log_durations / group->sound_count);
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        take_lambda(&sound->components[c], group, c, sound->release_s);
    }
    if (sound->release_source != RELEASE_MEASURED) {
        sound->release_source = RELEASE_BORROWED;
    }
}

bool release_pool(Model *model, Error *error) {
    Group *const groups = memory_new(GROUP_COUNT, sizeof(Group), error);
    if (groups == NULL) {
        return false;
    }
    for (size_t i = 0; i < model->sound_count; i++) {
        if (model->sounds[i].release_source == RELEASE_MEASURED) {
            add_release(&groups[group_of(model, &model->sounds[i])], &model->sounds[i]);
        }
    }
    for (size_t i = 0; i < model->sound_count; i++) {
        const Group *const group = nearest_group(groups, group_of(model, &model->sounds[i]));
        if (group != NULL) {
            take_release(&model->sounds[i], group);
        }
    }
    free(groups);
    return true;
}
