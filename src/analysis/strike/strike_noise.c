#include "analysis/strike/strike_noise.h"

#include "analysis/strike/baseband.h"
#include "base/memory.h"

#include <stdlib.h>

enum {
    BALANCED_POINTS = 8, /* to 54 ms */
    PLAYED_BLOCKS = 96,
    FIRST_STALL_POINT = 15, /* at 0.3 s */
    STALL_POINTS = 3,       /* in which the time doubles */
};

static const float BELL_REACH = 1.33F; /* makes the bells' squares add up to 1 */

/* Of the power of a band's modes. */
static const float DOUBT_SHARE = 0.1F;
static const float MASKED_SHARE = 1e-4F; /* not heard, and as much as their removal leaves */
static const float STALLED_SHARE = 0.6F;

/* A strike's noise keeps falling. Where it stalls, the room has taken over. Returns the room's
 * power, and keeps the room's later swells out of the envelope. */
static float find_stall(DecayEnvelope *band, size_t last) {
    float *const powers = band->powers;
    for (size_t point = FIRST_STALL_POINT; point + 2 * (size_t)STALL_POINTS <= last + 1; point++) {
        float means[2] = {0};
        for (size_t i = 0; i < 2 * (size_t)STALL_POINTS; i++) {
            means[i / STALL_POINTS] += powers[point + i] / STALL_POINTS;
        }
        if (means[1] > STALLED_SHARE * means[0]) {
            for (size_t later = point + 1; later <= last; later++) {
                powers[later] = at_most(powers[later], powers[later - 1]);
            }
            return at_most(means[0], means[1]);
        }
    }
    return 0.0F;
}

static void read_point(Fft *meter, const Recording *sound, size_t point, float powers[BAND_COUNT]) {
    band_meter_read(meter, sound, decay_point_s((float)point), BELL_REACH * decay_reach_s(point),
                    powers);
}

/* Adds the start of the modes, as the engine plays them. */
static void play_modes(const MeasuredModes *found, Recording *played) {
    for (size_t k = 0; k < found->count; k++) {
        const MeasuredMode *const mode = &found->modes[k];
        Component component;
        envelope_store(&mode->envelope, &component);
        Carrier carrier;
        carrier_init(&carrier, mode->hz, played->rate_hz);
        const float complex phasor = cexpf(2.0F * (float)M_PI * I * (mode->phase_cycles - 0.25F));
        float complex values[PLAYED_BLOCKS];
        for (size_t i = 0; i < PLAYED_BLOCKS; i++) {
            values[i] =
                phasor * decay_level(&component, ((float)i + 0.5F) * (float)carrier.block_s);
        }
        baseband_add(&carrier, values, PLAYED_BLOCKS, 1.0F, played->samples);
    }
}

static void add_mode_powers(const MeasuredModes *found, size_t point, float share,
                            float powers[BAND_COUNT]) {
    for (size_t k = 0; k < found->count; k++) {
        powers[band_of(found->modes[k].hz)] +=
            0.5F * share * found->modes[k].envelope.powers[point];
    }
}

static void balance(Fft *meter, const Recording *note, const Recording *played, size_t point,
                    MeasuredModes *found, DecayEnvelope bands[BAND_COUNT]) {
    float wanted[BAND_COUNT];
    float tonal[BAND_COUNT];
    read_point(meter, note, point, wanted);
    read_point(meter, played, point, tonal);
    /* Where the modes cancel each other, the ratio says little. */
    float doubts[BAND_COUNT] = {0};
    add_mode_powers(found, point, DOUBT_SHARE, doubts);
    for (size_t k = 0; k < found->count; k++) {
        const size_t band = band_of(found->modes[k].hz);
        found->modes[k].envelope.powers[point] *= clamp(
            (wanted[band] + doubts[band]) / (tonal[band] + doubts[band] + 1e-30F), 0.0F, 1.0F);
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        float *const power = &bands[band].powers[point];
        *power =
            clamp(wanted[band] - tonal[band], 0.1F * at_most(*power, wanted[band]), 2.0F * *power);
    }
}

bool strike_noise_measure(Fft *meter, const Recording *note, const Recording *residual,
                          MeasuredModes *found, DecayEnvelope bands[BAND_COUNT], Error *error) {
    Recording played = {NULL, PLAYED_BLOCKS * baseband_block_length(note->rate_hz), note->rate_hz};
    played.samples = memory_new(played.sample_count, sizeof *played.samples, error);
    if (played.samples == NULL) {
        return false;
    }
    const size_t last = decay_last_point(recording_duration_s(note));
    for (size_t point = 1; point <= last; point++) {
        float powers[BAND_COUNT];
        read_point(meter, residual, point, powers);
        float masked[BAND_COUNT] = {0};
        add_mode_powers(found, point, MASKED_SHARE, masked);
        for (size_t band = 0; band < BAND_COUNT; band++) {
            bands[band].powers[point] = at_least(powers[band] - masked[band], 0.01F * powers[band]);
        }
    }
    const BandFloors floors = band_meter_floors(meter, residual);
    for (size_t band = 0; band < BAND_COUNT; band++) {
        const float room = at_least(find_stall(&bands[band], last), floors.powers[band]);
        envelope_extend(&bands[band], last, (EnvelopeFloor){room, bark_width_hz(band)});
    }
    play_modes(found, &played);
    for (size_t point = 1; point <= smaller(last, BALANCED_POINTS); point++) {
        balance(meter, note, &played, point, found, bands);
    }
    free(played.samples);
    return true;
}
