#include "model/mix/timbre.h"

#include "dsp/vectorised.h"
#include "model/mix/timbre_levels.h"

static void set_moments(Fluctuations *fluctuations, size_t i, FluctuationMoments moments) {
    fluctuations->medians[i] = moments.median;
    fluctuations->deviations[i] = moments.deviation;
    fluctuations->skews[i] = moments.skew;
    /* Towards -1, nothing would be left of a curve through the steps. */
    fluctuations->correlations[i] = clamp(moments.correlation, -0.5F, 1.0F);
}

/* Both are rows of `size` bytes. */
static inline void add_row(void *restrict sum, const void *restrict row, size_t size, float share) {
    for (size_t i = 0; i < size / sizeof(float); i++) {
        ((float *)sum)[i] += share * ((const float *)row)[i];
    }
}

static inline void renew_level(Timbre *timbre, size_t c) {
    LevelRow mixed = {0};
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Contributor *const contributor = &timbre->contributors[n];
        const LevelRow *const rows =
            &contributor->sound->packed->levels[contributor->origins.lowers[c]];
        const float upper_share = contributor->shares[c] * contributor->origins.upper_shares[c];
        add_row(&mixed, &rows[0], sizeof mixed, contributor->shares[c] - upper_share);
        add_row(&mixed, &rows[1], sizeof mixed, upper_share);
    }
    if (c < BAND_COUNT) {
        set_moments(&timbre->fluctuations[PARAMETER_NOISE], c, mixed.moments);
    } else {
        set_moments(&timbre->fluctuations[PARAMETER_AMPLITUDES], c - BAND_COUNT, mixed.moments);
    }
    for (size_t band = 0; band < DRIFT_BANDS; band++) {
        timbre->drift[band][c] = mixed.drift[band];
    }
    timbre->shared[c] = mixed.shared;
    timbre->release_lambdas[c] = mixed.release_lambda;
    timbre->release_deviations[c] = mixed.release_deviation;
}

static inline void renew_ratio(Timbre *timbre, size_t k) {
    RatioRow mixed = {0};
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const PackedSound *const packed = timbre->contributors[n].sound->packed;
        add_row(&mixed, &packed->ratios[smaller(k, packed->envelope.partial_count - 1)],
                sizeof mixed, timbre->contributors[n].shares[BAND_COUNT + k]);
    }
    timbre->ratios[k] = 1.0F + mixed.departure;
    set_moments(&timbre->fluctuations[PARAMETER_FREQUENCIES], k, mixed.moments);
}

/* A level takes the tables of the origin that supplies more fluctuation, scaled to that of both. */
static BlendSource level_source(const Contributor *contributor, size_t c) {
    const Sound *const sound = contributor->sound;
    const size_t lower = (size_t)contributor->origins.lowers[c];
    const LevelRow *const rows = &sound->packed->levels[lower];
    const float from_lower =
        (1.0F - contributor->origins.upper_shares[c]) * rows[0].moments.deviation;
    const float from_upper = contributor->origins.upper_shares[c] * rows[1].moments.deviation;
    const size_t side = from_upper > from_lower;
    const float share = contributor->shares[c];
    return (BlendSource){
        &sound->components[smaller(lower + side, BAND_COUNT + sound->partial_count - 1)].level,
        share, share * (from_lower + from_upper) / at_least(rows[side].moments.deviation, FAINT)};
}

static void renew_blends(Timbre *timbre, size_t k) {
    Blend *const level = &timbre->fluctuations[PARAMETER_AMPLITUDES].blends[k];
    Blend *const ratio = &timbre->fluctuations[PARAMETER_FREQUENCIES].blends[k];
    level->count = ratio->count = (uint32_t)timbre->contributor_count;
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Contributor *const contributor = &timbre->contributors[n];
        const Sound *const sound = contributor->sound;
        const float share = contributor->shares[BAND_COUNT + k];
        level->sources[n] = level_source(contributor, BAND_COUNT + k);
        ratio->sources[n] = (BlendSource){
            &sound->partials[smaller(k, sound->partial_count - 1)].ratio, share, share};
    }
}

VECTORISED static void renew_component(Timbre *timbre, size_t c) {
    renew_level(timbre, c);
    if (c >= BAND_COUNT) {
        renew_ratio(timbre, c - BAND_COUNT);
    }
    if (c >= BAND_COUNT && c < BAND_COUNT + TABLED_PARTIALS) {
        renew_blends(timbre, c - BAND_COUNT);
    }
}

/* Mixes the floats that lie at `offset` in each sound. */
static inline __attribute__((always_inline)) void mix_member(const Timbre *timbre, size_t offset,
                                                             float *mixed, size_t size) {
    float sums[ATTACK_POINTS] = {0}; /* as long as the longest */
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Contributor *const contributor = &timbre->contributors[n];
        const float *const values = (const void *)((const char *)contributor->sound + offset);
        for (size_t i = 0; i < size / sizeof *mixed; i++) {
            sums[i] += contributor->weight * values[i];
        }
    }
    memcpy(mixed, sums, size);
}

#define MIX_MEMBER(timbre, member, from)                                                           \
    mix_member(timbre, offsetof(Sound, from), (float *)&(timbre)->member, sizeof((timbre)->member))

VECTORISED static void mix_whole_note(Timbre *timbre) {
    MIX_MEMBER(timbre, attack_s, attack_s);
    MIX_MEMBER(timbre, settling_s, settling_s);
    MIX_MEMBER(timbre, attack_fluctuation, attack_fluctuation);
    MIX_MEMBER(timbre, attack_speed, attack_speed);
    MIX_MEMBER(timbre, attack_cents, attack_cents);
    MIX_MEMBER(timbre, rise, rise);
    MIX_MEMBER(timbre, release_s, release_s);
    MIX_MEMBER(timbre, step_hz, step_hz);
    MIX_MEMBER(timbre, jitter_cents, jitter_cents);
    MIX_MEMBER(timbre, pulse_depths, pulse.depths);
    MIX_MEMBER(timbre, air, air);
    MIX_MEMBER(timbre, second_cents, second_cents);
    MIX_MEMBER(timbre, second_level, second_level);
    MIX_MEMBER(timbre, ensemble, ensemble);
}

static void set_point(Timbre *timbre, const TimbrePoint *point) {
    timbre_levels_mix(timbre, point);
    mix_whole_note(timbre);
}

void timbre_start(Timbre *timbre, const TimbrePoint *point) {
    memset(timbre->ratios, 0, sizeof *timbre - offsetof(Timbre, ratios));
    for (size_t k = 0; k < PARTIAL_LIMIT; k++) {
        timbre->ratios[k] = 1.0F;
    }
    set_point(timbre, point);
    timbre->partial_count = smaller(timbre->reach, point->partial_limit);
    timbre->outdated_count = BAND_COUNT + timbre->partial_count;
}

void timbre_limit(Timbre *timbre, size_t partial_limit) {
    const size_t first_new = BAND_COUNT + timbre->partial_count;
    timbre->partial_count = smaller(timbre->reach, partial_limit);
    const size_t count = BAND_COUNT + timbre->partial_count;
    for (size_t c = first_new; c < count; c++) {
        renew_component(timbre, c);
    }
    if (timbre->outdated_count > 0) { /* the slices pass the new ones too */
        timbre->outdated_count =
            smaller(timbre->outdated_count + larger(count, first_new) - first_new, count);
    }
}

void timbre_move(Timbre *timbre, const TimbrePoint *point) {
    set_point(timbre, point);
    timbre->outdated_count = COMPONENT_LIMIT;
    timbre_limit(timbre, point->partial_limit);
}

bool timbre_update_slice(Timbre *timbre) {
    const size_t count = BAND_COUNT + timbre->partial_count;
    const size_t slices = timbre->is_complete ? MOVE_SLICES : START_SLICES;
    const size_t width = smaller((count + slices - 1) / slices, timbre->outdated_count);
    for (size_t i = 0; i < width; i++) {
        const size_t c = timbre->next_component < count ? timbre->next_component : 0;
        renew_component(timbre, c);
        timbre->is_complete |= c + 1 == count || c != timbre->next_component;
        timbre->next_component = c + 1;
    }
    timbre->outdated_count -= width;
    return width > 0;
}

void timbre_mix(Timbre *timbre, const TimbrePoint *point) {
    timbre_start(timbre, point);
    while (timbre_update_slice(timbre)) {
    }
}

VECTORISED void timbre_attack(const Timbre *timbre, size_t point, float *restrict gains) {
    const size_t count = BAND_COUNT + timbre->partial_count;
    memset(gains, 0, count * sizeof *gains);
    for (size_t n = 0; n < timbre->contributor_count; n++) {
        const Contributor *const contributor = &timbre->contributors[n];
        const float *const recorded = packed_attack(contributor->sound->packed, point);
        float pairs[COMPONENT_LIMIT][2];
        for (size_t c = 0; c < count; c++) {
            memcpy(pairs[c], &recorded[contributor->origins.lowers[c]], sizeof pairs[c]);
        }
        for (size_t c = 0; c < count; c++) {
            gains[c] += contributor->shares[c] *
                        mix(pairs[c][0], pairs[c][1], contributor->origins.upper_shares[c]);
        }
    }
}

const Sound *timbre_nearest_sound(const Timbre *timbre) {
    const Contributor *nearest = timbre->contributors;
    for (size_t n = 1; n < timbre->contributor_count; n++) {
        nearest =
            timbre->contributors[n].weight > nearest->weight ? &timbre->contributors[n] : nearest;
    }
    return nearest->sound;
}
