/* Plays timed events through an engine and keeps what came out. */
#ifndef GLOOO_TESTS_SUPPORT_TAKE_H
#define GLOOO_TESTS_SUPPORT_TAKE_H

#include "engine/engine.h"
#include "support/measure.h"

/* The start of a score whose notes are played with nothing added. */
#define UNPHRASED "0 /phrasing 0;"

typedef struct {
    const Model *model;
    /* Lines as in a score, in order of time, with ";" for the end of a line. A line may also be
     * "TIME midi STATUS DATA DATA". */
    const char *score;
    double duration_s;
    uint32_t rate_hz;     /* 0 for 48 kHz */
    size_t block;         /* 0 for 256 */
    uint32_t voice_count; /* 0 for 16 */
    uint32_t group_count; /* 0 for 4 direct groups */
    uint64_t seed;
    uint32_t instrument_count; /* 0 for 1; all have the same ports */
    uint32_t ambisonics_order;
    const Hrtf *hrtf;
    TaskRunner runner;
    bool works_ahead;     /* after each block */
    bool has_auto_voices; /* in place of voice_count; their memory makes a take slower */
    const Model *morph_model;
    /* In place of `model`, the name of a shipped one, which a Synth plays. The score may then have
     * "/model NAME" and "/morph_model NAME". */
    const char *shipped;
    const Model *next_model; /* what "/model" changes to, without `shipped` */
} TakePlan;

typedef struct {
    EngineSettings settings;
    size_t sample_count;
    float *samples; /* each port in turn, then the sum of the component ports */
    bool silent_at_end;
} Take;

Take take_record(TakePlan plan);
void take_free(Take *take);

/* All count from 1, as the ports' names do. */
Signal take_partial(const Take *take, size_t group);
Signal take_noise(const Take *take, size_t band);
Signal take_monitor(const Take *take, size_t channel);
Signal take_ambi(const Take *take, size_t channel); /* from 0 */
Signal take_port(const Take *take, size_t port);    /* from 0, in the engine's order */
Signal take_mono(const Take *take);

#endif
