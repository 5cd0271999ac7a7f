/* docs/reference/glooo-synth-compatibility.md gives the reason for each repair. */
#include "compat/convert.h"

#include "compat/chain.h"
#include "compat/layout.h"
#include "dsp/curves.h"
#include "dsp/order.h"
#include "dsp/units.h"
#include "model/replay.h"

enum {
    FEWEST_RATIO_STATES = 5, /* fewer are hops between two bins of the FFT */
    BAND_REACH = 2,
};

static const float LEVEL_EXCURSION_LIMIT = 1.5F;
static const float ABSENT_RATIO = 0.1F;
static const float LOST_RATIO_DEVIATION = 0.15F;
static const float LONGEST_ATTACK_S = 0.3F;
static const float LONGEST_RELEASE_S = 1.5F;
static const float LARGEST_LAMBDA = 200.0F;
static const float ROW_LIMIT = 1e7F; /* a float counts rows exactly up to there */

static void convert_level(Nodes *nodes, const YamlNode *trajectory, Statistics *level) {
    Chain chain;
    chain_read(nodes, trajectory, &chain);
    const float mean = at_least(nodes_number(nodes, trajectory, "mean"), 0.0F);
    const float deviation = nodes_number_or(nodes, trajectory, "std", mean);
    statistics_still(level, mean);
    level->median = clamp(nodes_number_or(nodes, trajectory, "med", mean), 0.0F, 2.0F * mean);
    if (mean > 0.0F) {
        chain_to_statistics(&chain, mean, deviation / mean, LEVEL_EXCURSION_LIMIT, level);
    }
}

/* The mean stays 1, since the stored one tells more of the tracker than of the instrument. */
static void convert_ratio(Nodes *nodes, const YamlNode *trajectory, size_t k, Statistics *ratio) {
    Chain chain;
    chain_read(nodes, trajectory, &chain);
    const float limit = ratio_excursion_limit(k);
    if (chain.state_count >= FEWEST_RATIO_STATES &&
        chain.states[chain.state_count - 1].centre - chain.states[0].centre < 4.0F * limit) {
        chain_to_statistics(&chain, 1.0F, limit, limit, ratio);
    }
}

static const YamlNode *partial_at(Nodes *nodes, const YamlNode *partials, size_t k,
                                  const char *key) {
    return nodes_get(nodes, nodes_numbered(nodes, partials, "P_", k + 1), key);
}

/* Partials above the recording's Nyquist frequency have a frequency of 0. */
static uint32_t count_partials(Nodes *nodes, const YamlNode *partials) {
    size_t count = smaller(larger(partials->count, 1), PARTIAL_LIMIT);
    while (count > 1 && nodes_number_or(nodes, partial_at(nodes, partials, count - 1, "FRE"), "med",
                                        0.0F) < ABSENT_RATIO) {
        count--;
    }
    return (uint32_t)count;
}

/* Returns the standard deviation of the strongest partial's frequency ratio. */
static float convert_partials(Nodes *nodes, const YamlNode *partials, Sound *sound) {
    float strongest = 0.0F;
    float deviation = 0.0F;
    for (size_t k = 0; k < sound->partial_count; k++) {
        Statistics *const level = &sound->components[BAND_COUNT + k].level;
        const YamlNode *const ratio = partial_at(nodes, partials, k, "FRE");
        convert_level(nodes, partial_at(nodes, partials, k, "AMP"), level);
        convert_ratio(nodes, ratio, k, &sound->partials[k].ratio);
        /* Schroeder's phases keep the peaks low. */
        sound->partials[k].phase_cycles =
            fmodf((float)(k * (k + 1)) / (float)(2 * sound->partial_count), 1.0F);
        if (level->mean > strongest) {
            strongest = level->mean;
            deviation = nodes_number_or(nodes, ratio, "std", 0.0F);
        }
    }
    return strongest > 0.0F ? deviation : INFINITY;
}

static float root_width(size_t band) {
    return sqrtf(bark_width_hz(band));
}

/* A band that stands out from its neighbours holds what is left of a partial, or rumble. */
static void convert_bands(Nodes *nodes, const YamlNode *bands, Sound *sound) {
    float densities[BAND_COUNT];
    for (size_t band = 0; band < BAND_COUNT; band++) {
        Statistics *const level = &sound->components[band].level;
        convert_level(
            nodes, nodes_get(nodes, nodes_numbered(nodes, bands, "BARK_", band + 1), "NRG"), level);
        densities[band] = level->mean / root_width(band);
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        float near[2 * BAND_REACH + 1];
        const size_t first = band - smaller(band, BAND_REACH);
        const size_t count = smaller(band + BAND_REACH + 1, BAND_COUNT) - first;
        memcpy(near, &densities[first], count * sizeof *near);
        const float ceiling = band > 0 ? median_in_place(near, count) : densities[1];
        if (densities[band] > ceiling) {
            sound->components[band].level.mean *= ceiling / densities[band];
            sound->components[band].level.median *= ceiling / densities[band];
        }
    }
}

/* A shortened release keeps its rates of decay. A weak partial's lambda was fitted to the noise
 * floor, so none decays more slowly than those below it do on average. */
static void convert_release(Nodes *nodes, const YamlNode *release, float frame_s, Sound *sound) {
    const float frames =
        nodes_number_or(nodes, release, "stop", 0) - nodes_number_or(nodes, release, "start", 0);
    const float recorded_s = nodes_number_or(nodes, release, "duration", frames * frame_s);
    const YamlNode *const partials = nodes_find(release, "PARTIALS");
    if (partials == NULL || !(recorded_s >= frame_s)) {
        return;
    }
    const float release_s = at_most(recorded_s, LONGEST_RELEASE_S);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        sound->components[band].release_lambda *= release_s / sound->release_s;
    }
    float sum = 0.0F;
    float weight = 1e-20F;
    for (size_t k = 0; k < sound->partial_count; k++) {
        Component *const component = &sound->components[BAND_COUNT + k];
        const float own =
            nodes_number_or(nodes, nodes_numbered(nodes, partials, "P_", k + 1), "lambda", 0.0F);
        component->release_lambda =
            clamp(own * release_s / recorded_s, sum / weight, LARGEST_LAMBDA);
        sum += component->level.mean * component->release_lambda;
        weight += component->level.mean;
    }
    sound->release_s = release_s;
    sound->release_source = RELEASE_MEASURED;
}

static void convert_times(Nodes *nodes, const YamlNode *root, Sound *sound) {
    const YamlNode *const settings = nodes_find(root, "param");
    const YamlNode *const attack = nodes_get(nodes, root, "ATT");
    const YamlNode *const release = nodes_get(nodes, root, "REL");
    sound->step_hz = clamp(nodes_number_or(nodes, settings, "fs", ORIGINAL_RATE_HZ) /
                               nodes_number_or(nodes, settings, "lHop", ORIGINAL_HOP),
                           1.0F, 1000.0F);
    const float frame_s = 1.0F / sound->step_hz;
    const float attack_end = nodes_number_or(nodes, attack, "stop", 0);
    const float attack_s = (attack_end - nodes_number_or(nodes, attack, "start", 0)) * frame_s;
    sound->attack_s =
        clamp(nodes_number_or(nodes, attack, "duration", attack_s), frame_s, LONGEST_ATTACK_S);
    sound->sustain_s = clamp((nodes_number_or(nodes, release, "start", 0) - attack_end) * frame_s,
                             0.0F, RECORDING_LIMIT_S);
    convert_release(nodes, release, frame_s, sound);
}

/* The file counts rows from 1. */
static TxtSpan find_span(Nodes *nodes, const YamlNode *root, const Sound *sound) {
    const YamlNode *const attack = nodes_get(nodes, root, "ATT");
    const float first = clamp(nodes_number_or(nodes, attack, "start", 1.0F), 1.0F, ROW_LIMIT);
    const float sustain = nodes_number_or(nodes, attack, "stop", first);
    const float last = nodes_number_or(nodes, nodes_get(nodes, root, "REL"), "start", first);
    return (TxtSpan){
        .first_row = (uint32_t)first - 1,
        .frame_count = (uint32_t)clamp(last - first + 1.0F, 1.0F, REPLAY_FRAME_LIMIT),
        .loop_first = (uint32_t)clamp(sustain - first, 0.0F, REPLAY_FRAME_LIMIT),
        .frame_s = 1.0F / sound->step_hz,
    };
}

static float find_pitch(Nodes *nodes, const YamlNode *root, const Assigned *assigned) {
    const YamlNode *const facts = assigned->at_several_notes ? nodes_find(root, "INF") : NULL;
    return nodes_number_or(nodes, facts, "midinote", (float)assigned->note);
}

ReadingResult sound_file_convert(Nodes *nodes, const YamlNode *root, const Assigned *assigned,
                                 Sound *sound, TxtSpan *span) {
    const YamlNode *const sustain = nodes_get(nodes, root, "SUS");
    const YamlNode *const partials = nodes_get(nodes, sustain, "PARTIALS");
    const float pitch = find_pitch(nodes, root, assigned);
    if (!sound_init(sound, assigned->name, pitch, count_partials(nodes, partials), nodes->error)) {
        return READING_FAILED;
    }
    const float ratio_deviation = convert_partials(nodes, partials, sound);
    convert_bands(nodes, nodes_get(nodes, sustain, "RESIDUAL"), sound);
    convert_times(nodes, root, sound);
    *span = find_span(nodes, root, sound);
    sound->recorded_db = (float)gain_to_db(sound_rms(sound));
    if (nodes->failed) {
        return READING_FAILED;
    }
    if (ratio_deviation > LOST_RATIO_DEVIATION) {
        error_set(nodes->error, "%s: %s", nodes->path,
                  isinf(ratio_deviation)
                      ? "its partials are silent"
                      : "the original analysis lost its pitch, so its partials are misnumbered");
        return READING_UNUSABLE;
    }
    return READING_DONE;
}
