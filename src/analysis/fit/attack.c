#include "analysis/fit/attack.h"

#include "analysis/track/bursts.h"
#include "dsp/series.h"
#include "dsp/units.h"
#include "model/fields.h"

enum {
    WATCHED_PARTIALS = 12
};

static const double SHORTEST_S = 0.01;
/* Pitch, spectrum and noise settle for longer than the level rises. */
static const double LEAST_SETTLING_S = 0.2;
static const double LEAST_LENGTH_S = 0.45;
static const double SETTLING_SHARE = 0.5; /* of the sustain, at most */
static const double JOINING_S = 0.2;
/* The window shows sound before the note has begun. Starting at that level would click. */
static const double ONSET_S = 0.006;
static const float LARGEST_OVERSHOOT = 10.0F;
static const float LARGEST_BURST = 500.0F;
static const float AUDIBLE_POWER = 1e-3F; /* of the sustain's; a fainter start has no pitch */
static const double VIBRATO_FROM_S = 0.06;
static const double VIBRATO_FULL_S = 0.2;
static const double UNREST_REACH_S = 0.015;
static const double UNREST_S = 0.1;

typedef struct {
    const Trajectories *t;
    double start_s;
    double length_s;
    double vibrato_period_s; /* 0 for none */
} AttackSpan;

static double point_time_s(const AttackSpan *span, float point) {
    return span->length_s * attack_point_time(point);
}

/* The frames for which a point stands, at least one. Once a vibrato has set in they cover one of
 * its cycles, so that it averages out. */
static Span point_frames(const AttackSpan *span, size_t point) {
    const double time_s = point_time_s(span, (float)point);
    const double reach_s =
        0.5 * span->vibrato_period_s *
        smoothstep((float)((time_s - VIBRATO_FROM_S) / (VIBRATO_FULL_S - VIBRATO_FROM_S)));
    const double from_s = fmin(point_time_s(span, (float)point - 0.5F), time_s - reach_s);
    const double to_s = fmax(point_time_s(span, (float)point + 0.5F), time_s + reach_s);
    const Trajectories *const t = span->t;
    const size_t first =
        smaller((size_t)ceil(fmax(span->start_s + from_s, 0.0) / t->frame_s), t->frame_count - 1);
    const size_t end = smaller((size_t)ceil((span->start_s + to_s) / t->frame_s), t->frame_count);
    return (Span){first, larger(end, first + 1)};
}

static float power_at(const AttackSpan *span, const float *levels, size_t point) {
    const Span frames = point_frames(span, point);
    if (span_length(frames) > 1) {
        return (float)series_power(&levels[frames.first], span_length(frames));
    }
    const double frame = (span->start_s + point_time_s(span, (float)point)) / span->t->frame_s;
    const float level = table_read(levels, table_place((float)frame, span->t->frame_count));
    return level * level;
}

static void measure_envelope(float attack[ATTACK_POINTS], const AttackSpan *span, size_t c) {
    const Trajectories *const t = span->t;
    const float *const levels = component_trajectory(t, c);
    const double sustain_power = trajectories_steady_power(t, levels);
    for (size_t point = 0; point < ATTACK_POINTS; point++) {
        float power = (float)(power_at(span, levels, point) / sustain_power);
        if (c < BAND_COUNT) {
            const Span frames = point_frames(span, point);
            const float *const bursts = trajectory(t, t->burst_powers, c);
            power =
                at_most(power, BURST_FROM) +
                (float)(series_mean(&bursts[frames.first], span_length(frames)) / sustain_power);
        }
        attack[point] = at_most(sqrtf(power), c < BAND_COUNT ? LARGEST_BURST : LARGEST_OVERSHOOT);
    }
}

/* A recorded attack ends wherever the note happened to be, not at the mean of its sustain. Its
 * last part is bent to get there, by this share at each point. */
static float joining_share(const AttackSpan *span, size_t point) {
    const double left_s = span->length_s - point_time_s(span, (float)point);
    return smoothstep((float)(1.0 - left_s / fmin(JOINING_S, span->length_s)));
}

static void join_sustain(float attack[ATTACK_POINTS], const AttackSpan *span, double onset_s) {
    const float last = attack[ATTACK_POINTS - 1];
    for (size_t point = 0; point < ATTACK_POINTS; point++) {
        const float share = joining_share(span, point);
        const float joined = last < 1.0F ? attack[point] + share * (1.0F - last)
                                         : attack[point] * powf(last, -share);
        attack[point] = joined * smoothstep((float)(point_time_s(span, (float)point) / onset_s));
    }
    attack[ATTACK_POINTS - 1] = 1.0F;
}

static float tonal_power(const Trajectories *t, size_t frame) {
    return trajectories_partials_power(t, 0, WATCHED_PARTIALS, frame);
}

/* From the end backwards, so that points before the tone keep the first pitch that it has. */
static void measure_contour(Sound *sound, const AttackSpan *span) {
    const Trajectories *const t = span->t;
    const float least_power = AUDIBLE_POWER * tonal_power(t, trajectories_phase_frame(t));
    float *const cents = sound->attack_cents;
    for (size_t point = ATTACK_POINTS; point-- > 0;) {
        const Span frames = point_frames(span, point);
        double sum = 0.0;
        size_t count = 0;
        for (size_t frame = frames.first; frame < frames.end; frame++) {
            if (tonal_power(t, frame) > least_power) {
                sum += 100.0 * (hz_to_pitch(t->f0_hz[frame]) - sound->pitch);
                count++;
            }
        }
        const float later = point + 1 < ATTACK_POINTS ? cents[point + 1] : 0.0F;
        cents[point] = count > 0 ? (float)(sum / (double)count) : later;
    }
    const float last = cents[ATTACK_POINTS - 1];
    for (size_t point = 0; point < ATTACK_POINTS; point++) {
        cents[point] = clamp(cents[point] - joining_share(span, point) * last, -ATTACK_CENTS_MAX,
                             ATTACK_CENTS_MAX);
    }
}

/* How far the partials flutter around a straight line, as a share of their level. */
static double unrest(const Trajectories *t, Span frames) {
    const size_t reach = (size_t)(UNREST_REACH_S / t->frame_s);
    double flutter = 0.0;
    double power = 1e-30;
    for (size_t k = 0; k < smaller(t->partial_count, WATCHED_PARTIALS); k++) {
        const float *const levels = trajectory(t, t->amplitudes, k);
        for (size_t frame = frames.first + reach; frame + reach < frames.end; frame++) {
            const float bend =
                levels[frame] - 0.5F * (levels[frame - reach] + levels[frame + reach]);
            flutter += bend * bend;
            power += levels[frame] * levels[frame];
        }
    }
    return sqrt(flutter / power);
}

/* It is measured just after the rise, which would itself count as flutter. The envelopes hold the
 * slower half of it. */
static float measure_fluctuation(const Sound *sound, const AttackSpan *span) {
    const Trajectories *const t = span->t;
    const double from_s = span->start_s + sound->attack_s;
    const double to_s = from_s + fmin(UNREST_S, sound->settling_s);
    const Span frames = {(size_t)(from_s / t->frame_s),
                         smaller((size_t)(to_s / t->frame_s), t->frame_count)};
    const double ratio = unrest(t, frames) / (unrest(t, t->steady) + 1e-4);
    return at_most((float)(M_SQRT1_2 * ratio), ATTACK_FLUCTUATION_MAX);
}

void attack_measure(Sound *sound, const Trajectories *t, const Markers *markers) {
    const double attack_s = fmax(markers->sustain_s - markers->attack_s, SHORTEST_S);
    /* A pitch that settles late does not make a note slow to speak. */
    const double late_s = fmax(t->settled_s - markers->sustain_s, 0.0);
    const double settling_s =
        late_s + fmin(fmax(LEAST_SETTLING_S, LEAST_LENGTH_S - attack_s - late_s),
                      SETTLING_SHARE * fmax(markers->release_s - markers->sustain_s - late_s, 0.0));
    const double onset_s = fmin(fmax(ONSET_S, 1.0 / pitch_to_hz(sound->pitch)), attack_s);
    const AttackSpan span = {t, markers->attack_s, attack_s + settling_s,
                             sound->vibrato_cents > 0.0F ? 1.0 / sound->vibrato_hz : 0.0};
    sound->attack_s = (float)attack_s;
    sound->settling_s = (float)settling_s;
    for (size_t c = 0; c < BAND_COUNT + sound->partial_count; c++) {
        Component *const component = &sound->components[c];
        if (component->level.mean > 0.0F) {
            measure_envelope(component->attack, &span, c);
            join_sustain(component->attack, &span, onset_s);
        }
    }
    measure_contour(sound, &span);
    sound->attack_fluctuation = measure_fluctuation(sound, &span);
}
