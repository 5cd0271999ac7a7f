#include "analysis/track/rumble_flank.h"

#include "analysis/track/rumble.h"
#include "dsp/curves.h"
#include "dsp/series.h"
#include "dsp/stft.h"

#include <complex.h>
#include <math.h>

enum {
    FLANK_BANDS = 6, /* up to 630 Hz */
    GUIDING_PARTIALS = 12,
};

static const double LOUD_SHARE = 0.003;   /* of the note's power */
static const float FLANK_EXPONENT = 4.0F; /* 12 dB an octave; an instrument's noise is flatter */
static const double COVERED_SHARE = 0.05; /* of the fundamental's power, as it was tracked */
static const double COHERENT_S = 1.0;     /* for which a fundamental keeps in step with the pitch */

static bool is_loud(const Trajectories *t, const NoiseFloor *floor, float f0_hz) {
    double power = 0.0;
    for (size_t k = 0; k < t->partial_count; k++) {
        power += 0.5 * trajectories_steady_power(t, trajectory(t, t->amplitudes, k));
    }
    const Gaps below = noise_floor_gaps(floor, BARK_EDGES_HZ[0], at_most(f0_hz, RUMBLE_TOP_HZ));
    return below.density * below.width_hz > LOUD_SHARE * power;
}

/* The fainter of the two bands between which the noise stops falling steeply; 0 without a flank. */
static size_t first_clear_band(const NoiseFloor *floor) {
    size_t clear = 0;
    Gaps below = noise_floor_gaps(floor, BARK_EDGES_HZ[0], BARK_EDGES_HZ[1]);
    for (size_t band = 1; band <= FLANK_BANDS; band++) {
        const Gaps gaps = noise_floor_gaps(floor, BARK_EDGES_HZ[band], BARK_EDGES_HZ[band + 1]);
        if (gaps.width_hz <= 0.0F) {
            continue;
        }
        if (gaps.density >=
            below.density * powf(below.centre_hz / gaps.centre_hz, FLANK_EXPONENT)) {
            return clear > 0 && gaps.density < below.density ? band : clear;
        }
        clear = band;
        below = gaps;
    }
    return clear;
}

static void extend_band_downwards(Trajectories *t, size_t clear) {
    for (size_t band = 0; band < clear; band++) {
        const float share = bark_width_hz(band) / bark_width_hz(clear);
        for (size_t frame = 0; frame < t->frame_count; frame++) {
            trajectory(t, t->band_rms, band)[frame] =
                sqrtf(share) * trajectory(t, t->band_rms, clear)[frame];
            trajectory(t, t->burst_powers, band)[frame] =
                share * trajectory(t, t->burst_powers, clear)[frame];
        }
    }
}

static float overtone_level(const Trajectories *t, size_t frame) {
    return sqrtf(trajectories_partials_power(t, 1, GUIDING_PARTIALS, frame));
}

/* The fundamental's amplitude over the overtones' level. Demodulation along the pitch under a sine
 * window admits the rumble of a hertz or two, where the tracker's window admits a third of f0. */
static double fundamental_ratio(const Trajectories *t, const Recording *recording, Span frames) {
    double complex sum = 0.0;
    double complex phasor = 1.0;
    double levels = 1e-30;
    for (size_t frame = frames.first; frame < frames.end; frame++) {
        const double place = ((double)(frame - frames.first) + 0.5) / (double)span_length(frames);
        const double weight = sin(M_PI * place);
        const double complex turn = cexp(-2.0 * M_PI * I * t->f0_hz[frame] / t->rate_hz);
        const size_t end = smaller((frame + 1) * t->frame_length, recording->sample_count);
        for (size_t n = frame * t->frame_length; n < end; n++) {
            sum += weight * recording->samples[n] * phasor;
            phasor *= turn;
        }
        levels += weight * overtone_level(t, frame) * (double)t->frame_length;
    }
    return 2.0 * cabs(sum) / levels;
}

static void rebuild_fundamental(Trajectories *t, const Recording *recording) {
    const size_t count = larger((size_t)(2.0 * trajectories_steady_s(t) / COHERENT_S), 2) - 1;
    double power = 0.0;
    for (size_t i = 0; i < count; i++) {
        power += pow(fundamental_ratio(t, recording, span_pieces(t->steady, i, 2, count + 1)), 2.0);
    }
    const float ratio = (float)sqrt(power / (double)count);
    for (size_t frame = 0; frame < t->frame_count; frame++) {
        t->amplitudes[frame] = ratio * overtone_level(t, frame);
        t->frequencies_hz[frame] = t->f0_hz[frame];
    }
    t->noise_densities[0] = 0.0F;
}

/* Overtones that are fainter than the fundamental would be no better guide. */
static bool covers_fundamental(const Trajectories *t, const NoiseFloor *floor, float f0_hz) {
    const double density = sqrt((double)noise_floor_gaps(floor, 0.5F * f0_hz, f0_hz).density *
                                noise_floor_gaps(floor, f0_hz, 1.5F * f0_hz).density);
    const double tracked = trajectories_steady_power(t, t->amplitudes);
    return 2.0 * density * WINDOW_BANDWIDTH / t->window_s > COVERED_SHARE * tracked &&
           pow(overtone_level(t, trajectories_phase_frame(t)), 2.0) > tracked;
}

void rumble_flank_remove(Trajectories *t, const Recording *recording, const NoiseFloor *floor) {
    const float f0_hz = (float)series_mean(&t->f0_hz[t->steady.first], span_length(t->steady));
    if (!is_loud(t, floor, f0_hz)) {
        return;
    }
    const size_t clear = first_clear_band(floor);
    extend_band_downwards(t, clear);
    if (clear > 0 && f0_hz < RUMBLE_TOP_HZ && covers_fundamental(t, floor, f0_hz)) {
        rebuild_fundamental(t, recording);
    }
}
