#include "model/mix/struck_timbre.h"

#include "dsp/vectorised.h"
#include "model/mix/timbre_levels.h"

enum {
    UNMATCHED = PARTIAL_LIMIT,
    MATCHING_PASSES = 2, /* the second finds the weaker mode of a beating pair */
};

/* How far apart two modes may lie and still be one, as a share of their frequency. */
static const float NEIGHBOUR_REACH = 0.04F;
static const float MORPH_REACH = 0.19F;
static const float HALF_HARMONIC = 0.5F;
static const float LEVEL_REACH_NEPERS = 3.5F;
static const float ABSENT = -30.0F; /* a level's logarithm */

static void list_modes(const ModeSource *source, size_t index, ModeList *list) {
    const PackedSound *const sound = source->sound->packed;
    const float log_rms = fast_log(at_least(sound->envelope.rms, FAINT));
    const float *const log_means = &packed_attack(sound, 0)[BAND_COUNT];
    list->count = sound->envelope.partial_count;
    for (size_t k = 0; k < list->count; k++) {
        const float ratio = partial_frequency(1.0F, k, sound->ratio_means[k]);
        list->modes[k] = (Mode){{ratio, ratio},
                                log_means[k] - log_rms,
                                sound->phases_cycles[k],
                                .release_lambda = sound->levels[BAND_COUNT + k].release_lambda};
        list->modes[k].origins[index] = (uint16_t)(BAND_COUNT + k);
    }
}

/* Below 1 for modes that may be one. */
static float mismatch(const Mode *a, const Mode *b, float reach) {
    const float apart = (a->ratios[0] - b->ratios[0]) / reach;
    const float louder = (a->strength - b->strength) / LEVEL_REACH_NEPERS;
    return apart * apart + louder * louder;
}

/* Each free mode of `added` claims the free one of `list` that suits it best, and the best claim
 * wins. */
static void claim_partners(const ModeList *list, const ModeList *added, float reach_share,
                           uint16_t *partners, bool *is_taken) {
    float best[PARTIAL_LIMIT];
    uint16_t claimants[PARTIAL_LIMIT];
    for (size_t i = 0; i < list->count; i++) {
        best[i] = 1.0F;
        claimants[i] = UNMATCHED;
    }
    size_t first = 0;
    for (size_t k = 0; k < added->count; k++) {
        const Mode *const mode = &added->modes[k];
        const float ratio = mode->ratios[0];
        const float reach =
            at_most(reach_share * ratio, at_least(NEIGHBOUR_REACH * ratio, HALF_HARMONIC));
        while (first < list->count && list->modes[first].ratios[0] < ratio - reach) {
            first++;
        }
        float least = 1.0F;
        size_t choice = UNMATCHED;
        for (size_t i = first; partners[k] == UNMATCHED && i < list->count &&
                               list->modes[i].ratios[0] < ratio + reach;
             i++) {
            const float cost = is_taken[i] ? 1.0F : mismatch(mode, &list->modes[i], reach);
            choice = cost < least ? i : choice;
            least = at_most(least, cost);
        }
        if (choice != UNMATCHED && least < best[choice]) {
            best[choice] = least;
            claimants[choice] = (uint16_t)k;
        }
    }
    for (size_t i = 0; i < list->count; i++) {
        if (claimants[i] != UNMATCHED) {
            partners[claimants[i]] = (uint16_t)i;
            is_taken[i] = true;
        }
    }
}

/* A mode without a partner keeps its distance from a matched one beside it, so that a pair beats
 * as it did. Returns the factor that its ratio takes. */
static float shift_of(const ModeList *list, const ModeList *added, const uint16_t *partners,
                      size_t k) {
    float shift = 1.0F;
    float least = NEIGHBOUR_REACH;
    for (size_t n = k > 0 ? k - 1 : 0; n < smaller(k + 2, added->count); n++) {
        const float apart = fabsf(added->modes[n].ratios[0] / added->modes[k].ratios[0] - 1.0F);
        if (partners[n] != UNMATCHED && apart < least) {
            least = apart;
            shift = list->modes[partners[n]].ratios[0] / added->modes[n].ratios[0];
        }
    }
    return shift;
}

/* A full list loses its highest mode. */
static void insert(ModeList *list, const Mode *mode) {
    size_t place = list->count;
    while (place > 0 && list->modes[place - 1].ratios[0] > mode->ratios[0]) {
        place--;
    }
    if (place < PARTIAL_LIMIT) {
        list->count = smaller(list->count + 1, PARTIAL_LIMIT);
        memmove(&list->modes[place + 1], &list->modes[place],
                (list->count - 1 - place) * sizeof *mode);
        list->modes[place] = *mode;
    }
}

/* Moves the matched modes by a share of the way to their partners. Modes that beat move as one, as
 * the strongest of them does. */
static void interpolate(ModeList *list, const ModeList *added, const uint16_t *partners,
                        float share) {
    float factors[PARTIAL_LIMIT] = {0};
    for (size_t k = 0; k < added->count; k++) {
        if (partners[k] != UNMATCHED) {
            factors[partners[k]] =
                mix(1.0F, added->modes[k].ratios[0] / list->modes[partners[k]].ratios[0], share);
        }
    }
    Mode *const modes = list->modes;
    for (size_t first = 0, end = 0; first < list->count; first = end) {
        float factor = 1.0F;
        float strength = -INFINITY;
        for (end = first;
             end == first || (end < list->count && modes_beat(&modes[end - 1], &modes[end]));
             end++) {
            if (factors[end] > 0.0F && modes[end].strength > strength) {
                factor = factors[end];
                strength = modes[end].strength;
            }
        }
        for (size_t i = first; i < end; i++) {
            const float lowest = i > 0 ? modes[i - 1].ratios[0] : 0.0F;
            modes[i].ratios[0] = modes[i].ratios[1] = at_least(factor * modes[i].ratios[0], lowest);
        }
    }
}

/* `share` is that of the added modes in the frequencies. In a morph the modes glide instead. */
static void merge(ModeList *list, ModeList *added, bool is_morph, float share) {
    uint16_t partners[PARTIAL_LIMIT];
    bool is_taken[PARTIAL_LIMIT] = {false};
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        partners[k] = UNMATCHED;
    }
    for (size_t pass = 0; pass < MATCHING_PASSES; pass++) {
        claim_partners(list, added, is_morph ? MORPH_REACH : NEIGHBOUR_REACH, partners, is_taken);
    }
    if (!is_morph) {
        interpolate(list, added, partners, share);
    }
    for (size_t k = 0; k < added->count; k++) {
        Mode *const mode = &added->modes[k];
        if (partners[k] == UNMATCHED) {
            const float shift = is_morph ? 1.0F : shift_of(list, added, partners, k);
            mode->ratios[0] *= shift;
            mode->ratios[1] *= shift;
            continue;
        }
        Mode *const partner = &list->modes[partners[k]];
        partner->ratios[1] = is_morph ? mode->ratios[1] : partner->ratios[1];
        for (size_t n = 0; n < CONTRIBUTOR_LIMIT; n++) {
            partner->origins[n] |= mode->origins[n];
        }
    }
    for (size_t k = 0; k < added->count; k++) {
        if (partners[k] == UNMATCHED) {
            insert(list, &added->modes[k]);
        }
    }
}

static float played_rms(const Model *model, const Neighbours *neighbours, size_t n) {
    return model->gain * powf(neighbours->beyond_layers, STRIKE_LEVEL_POWER) *
           neighbours->sounds[n]->packed->envelope.rms;
}

/* The neighbours come in the order of their weight, so the nearest gives the phases and the beats.
 */
static void add_model(StruckTimbre *timbre, const TimbrePoint *point, bool is_other,
                      ModeList *list) {
    const Model *const model = is_other ? point->other : point->model;
    const Neighbours own = plane_neighbours(model, point->pitch, point->intensity);
    Neighbours left = plane_borrow(model, &own, point->pitch);
    float weights = 0.0F;
    for (size_t turn = 0; turn < NEIGHBOUR_COUNT; turn++) {
        size_t n = 0;
        for (size_t i = 1; i < NEIGHBOUR_COUNT; i++) {
            n = left.weights[i] > left.weights[n] ? i : n;
        }
        if (left.weights[n] <= 0.0F) {
            return;
        }
        const float rms = played_rms(model, &own, n);
        const float gain =
            at_least(rms / at_least(left.sounds[n]->packed->envelope.rms, FAINT), FAINT);
        ModeSource *const source = &timbre->sources[timbre->source_count];
        *source = (ModeSource){left.sounds[n], is_other, left.weights[n], logf(gain)};
        weights += source->weight;
        ModeList added;
        list_modes(source, timbre->source_count++, turn == 0 ? list : &added);
        if (turn == 0) {
            timbre->nearest[is_other] = source->sound;
        } else {
            merge(list, &added, false, source->weight / weights);
        }
        left.weights[n] = 0.0F;
    }
}

void struck_timbre_match(StruckTimbre *timbre, const TimbrePoint *point) {
    timbre->source_count = 0;
    add_model(timbre, point, false, &timbre->list);
    timbre->nearest[1] = timbre->nearest[0];
    if (point->other != NULL) {
        ModeList other;
        other.count = 0;
        add_model(timbre, point, true, &other);
        merge(&timbre->list, &other, true, 0.0F);
    }
}

static float weight_of(const ModeSource *source, float morph) {
    return source->weight * (source->is_other ? morph : 1.0F - morph);
}

/* Those who have the component mix in dB, which also mixes their decay rates. Its power fades by
 * the weight of those who lack it. */
VECTORISED void struck_timbre_log_levels(const StruckTimbre *timbre, float morph, size_t point,
                                         size_t first, size_t end, float *restrict log_levels) {
    const size_t later = smaller(larger(point, 1), ATTACK_POINTS - 1);
    const float from_s = decay_point_s((float)later - 1.0F);
    const float share = point <= later ? (float)(point + 1 - later)
                                       : (decay_point_s((float)point) - from_s) /
                                             (decay_point_s((float)later) - from_s);
    float sums[COMPONENT_LIMIT] = {0};
    float weights[COMPONENT_LIMIT] = {0};
    for (size_t n = 0; n < timbre->source_count; n++) {
        const ModeSource *const source = &timbre->sources[n];
        const float *const before = packed_attack(source->sound->packed, later - 1);
        const float *const after = packed_attack(source->sound->packed, later);
        const float own_weight = weight_of(source, morph);
        for (size_t c = first; c < end; c++) {
            const size_t origin =
                c < BAND_COUNT ? c : timbre->list.modes[c - BAND_COUNT].origins[n];
            const bool has_it =
                ((c < BAND_COUNT) | (origin != 0)) & (after[origin] > PACKED_SILENCE);
            const float weight = own_weight * (float)has_it;
            sums[c] += weight * (source->log_gain + mix(before[origin], after[origin], share));
            weights[c] += weight;
        }
    }
    for (size_t c = first; c < end; c++) {
        const float weight = at_least(weights[c], FAINT);
        const float log_level = at_least(sums[c] / weight + 0.5F * fast_log(weight), ABSENT);
        log_levels[c] = weights[c] > FAINT ? log_level : ABSENT;
    }
}

StrikeForce struck_timbre_force(const TimbrePoint *point) {
    const Model *const models[] = {point->model, point->other};
    const float morph = timbre_point_morph(point);
    StrikeForce force = {0};
    for (size_t m = 0; m < 2 && models[m] != NULL; m++) {
        const float share = m > 0 ? morph : 1.0F - morph;
        const Neighbours own = plane_neighbours(models[m], point->pitch, point->intensity);
        force.beyond_layers += share * own.beyond_layers;
        for (size_t n = 0; n < NEIGHBOUR_COUNT; n++) {
            force.rms += own.weights[n] > 0.0F
                             ? share * own.weights[n] * played_rms(models[m], &own, n)
                             : 0.0F;
        }
    }
    return force;
}
