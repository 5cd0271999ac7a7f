#include "stroke.h"

#include "glooo/dsp/random.h"
#include "glooo/dsp/units.h"
#include "support/test.h"

#include <complex.h>
#include <sndfile.h>
#include <stdlib.h>

enum {
    PARTIALS = 8
};

static double onset_at(Onset onset, double u) {
    const double levels[ONSET_COUNT] = {
        u,     0.5 - 0.5 * cos(M_PI * u),     sin(M_PI_2 * u),
        u * u, expm1(-3.0 * u) / expm1(-3.0), u * u * (3.0 - 2.0 * u),
    };
    return levels[onset];
}

static double envelope_at(const Stroke *stroke, double time_s) {
    const Markers *const m = &stroke->markers;
    if (time_s < m->sustain_s) {
        return onset_at(stroke->onset, (time_s - m->attack_s) / (m->sustain_s - m->attack_s));
    }
    const double u = (time_s - m->release_s) / (m->end_s - m->release_s);
    return u > 0.0 ? (1.0 - u) * exp(-stroke->lambda * u) : 1.0;
}

static double slide_at(const Stroke *stroke, double time_s) {
    const double u = (time_s - stroke->slide_start_s) / stroke->slide_s;
    const double gamma = stroke->gamma;
    if (!(u > 0.0 && u < 1.0)) {
        return u >= 1.0 ? stroke->semitones : 0.0;
    }
    const double sigmoid = 0.5 + tanh(10.0 * gamma * (u - 0.5)) / (2.0 * tanh(5.0 * gamma));
    return stroke->semitones * ((1.0 - gamma * gamma) * u + gamma * gamma * sigmoid);
}

/* The second partial is the strongest, as on a violin's low notes. */
static double wave_at(double cycles, double cycles_per_sample) {
    const double complex turn = cexp(2.0 * M_PI * I * cycles);
    double complex partial = turn;
    double sum = 0.0;
    for (int k = 1; k <= PARTIALS && k * cycles_per_sample < 0.45; k++) {
        sum += cimag(partial) * (k == 1 ? 0.6 : 2.0 / k);
        partial *= turn;
    }
    return sum;
}

Recording stroke_record(const Stroke *stroke) {
    const size_t count = (size_t)((stroke->markers.end_s + 0.3) * stroke->rate_hz);
    const Recording recording = {calloc(count, sizeof(float)), count, stroke->rate_hz};
    assert_non_null(recording.samples);
    Random random = {count};
    const double noise = db_to_gain(stroke->noise_db);
    const double level = db_to_gain(stroke->level_db);
    double cycles = 0.0;
    for (size_t n = 0; recording.samples != NULL && n < count; n++) {
        const double time_s = (double)n / stroke->rate_hz;
        double sample = noise * random_normal(&random);
        if (time_s > stroke->markers.attack_s && time_s < stroke->markers.end_s) {
            const double sway = sin(2.0 * M_PI * 5.7 * time_s);
            const double pitch =
                stroke->pitch + slide_at(stroke, time_s) + 0.01 * stroke->vibrato_cents * sway;
            const double step = 445.0 * exp2((pitch - 69.0) / 12.0) / stroke->rate_hz;
            cycles += step;
            sample += level * envelope_at(stroke, time_s) * (1.0 + stroke->tremolo * sway) *
                      wave_at(cycles, step);
        }
        recording.samples[n] = (float)sample;
    }
    return recording;
}

void stroke_save(const Stroke *stroke, const char *path) {
    SF_INFO info = {.samplerate = (int)stroke->rate_hz,
                    .channels = 1,
                    .format = SF_FORMAT_WAV | SF_FORMAT_PCM_24};
    SNDFILE *const file = sf_open(path, SFM_WRITE, &info);
    assert_non_null(file);
    Recording recording = stroke_record(stroke);
    assert_int_equal(sf_write_float(file, recording.samples, (sf_count_t)recording.sample_count),
                     recording.sample_count);
    assert_int_equal(sf_close(file), 0);
    recording_free(&recording);
}
