#include "glooo/model/timbre.h"

#include "spectra.h"

static void add_behaviour(Behaviour *behaviour, const Component *source, float share) {
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        behaviour->drift[band] += share * source->drift[band];
    }
    behaviour->shared += share * source->shared;
    behaviour->release_lambda += share * source->release_lambda;
    behaviour->release_deviation += share * source->release_deviation;
}

/* The chain walks the tables of the origin that gives more of the movement, scaled to that of
 * both. */
static void add_statistics(Blend *blend, const Statistics *lower, const Statistics *upper,
                           float upper_share, float share) {
    const float from_lower = (1.0F - upper_share) * lower->deviation;
    const float from_upper = upper_share * upper->deviation;
    const Statistics *const source = from_upper > from_lower ? upper : lower;
    const float reach = share * (from_lower + from_upper) / at_least(source->deviation, FAINT);
    blend->sources[blend->count++] = (BlendSource){source, share, reach};
    blend->median_excursion += reach * source->quantiles[TABLE_POINTS / 2];
    blend->correlation += share * mix(lower->correlation, upper->correlation, upper_share);
}

static void start_blend(Blend *blend, float centre) {
    blend->count = 0;
    blend->mean = centre;
    blend->median_excursion = 0.0F;
    blend->correlation = 0.0F;
}

/* A contributor shapes a component as far as it supplies its level. */
static void sketch_component(Timbre *timbre, const Spectra *spectra, size_t c) {
    float sum = FAINT;
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        sum += spectra->parts[n][c];
    }
    const float scale = 1.0F / sum;
    start_blend(&timbre->levels[c], spectra->levels[c]);
    timbre->behaviours[c] = (Behaviour){0};
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Contributor *const contributor = &timbre->contributors[n];
        timbre->levels[c].sources[n].share =
            scale * (spectra->parts[n][c] + FAINT * contributor->weight);
        timbre->behaviours[c].origins[n] = spectra_origin(contributor, c);
    }
}

static void mix_component(Timbre *timbre, const Spectra *spectra, size_t c) {
    sketch_component(timbre, spectra, c);
    Behaviour *const behaviour = &timbre->behaviours[c];
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Component *const sources = timbre->contributors[n].sound->components;
        const float share = timbre->levels[c].sources[n].share;
        const Origin origin = behaviour->origins[n];
        add_behaviour(behaviour, &sources[origin.lower], share * (1.0F - origin.upper_share));
        add_behaviour(behaviour, &sources[origin.upper], share * origin.upper_share);
        add_statistics(&timbre->levels[c], &sources[origin.lower].level,
                       &sources[origin.upper].level, origin.upper_share, share);
    }
}

/* As departures from 1, so that rounding leaves exact harmonics exact. */
static void mix_ratio(Timbre *timbre, size_t k) {
    Blend *const blend = &timbre->ratios[k];
    start_blend(blend, 1.0F);
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Sound *const sound = timbre->contributors[n].sound;
        const Statistics *const ratio =
            &sound->partials[smaller(k, sound->partial_count - 1)].ratio;
        const float share = timbre->levels[BAND_COUNT + k].sources[n].share;
        blend->sources[blend->count++] = (BlendSource){ratio, share, share};
        blend->mean += share * (ratio->mean - 1.0F);
        blend->median_excursion += share * (ratio->median / ratio->mean - 1.0F);
        blend->correlation += share * ratio->correlation;
    }
}

static void mix_times(Timbre *timbre) {
    timbre->attack_s = timbre->release_s = timbre->step_hz = 0.0F;
    memset(timbre->jitter_cents, 0, sizeof timbre->jitter_cents);
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Sound *const sound = timbre->contributors[n].sound;
        const float weight = timbre->contributors[n].weight;
        timbre->attack_s += weight * sound->attack_s;
        timbre->release_s += weight * sound->release_s;
        timbre->step_hz += weight * sound->step_hz;
        for (size_t band = 0; band < JITTER_BANDS; band++) {
            timbre->jitter_cents[band] += weight * sound->jitter_cents[band];
        }
    }
}

static void renew(Timbre *timbre, const Spectra *spectra, size_t c) {
    mix_component(timbre, spectra, c);
    if (c >= BAND_COUNT) {
        mix_ratio(timbre, c - BAND_COUNT);
    }
}

static bool has_contributors(const Timbre *timbre, const Contributor *others, size_t count) {
    bool same = timbre->contributor_count == count;
    for (size_t n = 0; same && n < count; n++) {
        same = timbre->contributors[n].sound == others[n].sound;
    }
    return same;
}

void timbre_move(Timbre *timbre, const TimbrePoint *point, size_t turn) {
    Contributor before[CONTRIBUTOR_LIMIT];
    memcpy(before, timbre->contributors, sizeof before);
    const size_t count_before = timbre->contributor_count;
    Spectra spectra;
    spectra_gather(&spectra, timbre, point);
    mix_times(timbre);

    const size_t partial_count = smaller(spectra.partial_count, point->partial_limit);
    const size_t kept = has_contributors(timbre, before, count_before)
                            ? BAND_COUNT + smaller(partial_count, timbre->partial_count)
                            : 0;
    timbre->partial_count = partial_count;
    for (size_t c = 0; c < kept; c++) {
        timbre->levels[c].mean = spectra.levels[c];
    }
    for (size_t c = turn % TIMBRE_TURNS; c < kept; c += TIMBRE_TURNS) {
        renew(timbre, &spectra, c);
    }
    for (size_t c = kept; c < BAND_COUNT + partial_count; c++) {
        renew(timbre, &spectra, c);
    }
}

void timbre_mix(Timbre *timbre, const TimbrePoint *point) {
    timbre->contributor_count = 0;
    timbre_move(timbre, point, 0);
}

void timbre_sketch(Timbre *timbre, const TimbrePoint *point) {
    Spectra spectra;
    spectra_gather(&spectra, timbre, point);
    mix_times(timbre);
    timbre->partial_count = smaller(spectra.partial_count, point->partial_limit);
    for (size_t c = 0; c < BAND_COUNT + timbre->partial_count; c++) {
        sketch_component(timbre, &spectra, c);
    }
    for (size_t k = 0; k < timbre->partial_count; k++) {
        start_blend(&timbre->ratios[k], 1.0F);
    }
}

float timbre_attack(const Timbre *timbre, size_t component, TablePlace place) {
    float gain = 0.0F;
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Component *const sources = timbre->contributors[n].sound->components;
        const Origin origin = timbre->behaviours[component].origins[n];
        gain += timbre->levels[component].sources[n].share *
                mix(table_read(sources[origin.lower].attack, place),
                    table_read(sources[origin.upper].attack, place), origin.upper_share);
    }
    return gain;
}

const Sound *timbre_nearest_sound(const Timbre *timbre) {
    const Contributor *nearest = timbre->contributors;
    for (size_t n = 1; n < timbre->contributor_count; n++) {
        nearest =
            timbre->contributors[n].weight > nearest->weight ? &timbre->contributors[n] : nearest;
    }
    return nearest->sound;
}
