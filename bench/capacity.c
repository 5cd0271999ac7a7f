/* Blocks are timed in the thread's CPU time: an audio thread has real-time priority, and does not
 * wait for other programs. */
#include "capacity.h"

#include "bench.h"
#include "dsp/order.h"
#include "host.h"

#include <stdio.h>

enum {
    BLOCKS = 3000,
    LATE_LIMIT = BLOCKS / 1000,
    BUDGET_PERCENT = 70,
    VOICE_STEP = 8,
};

typedef struct {
    uint32_t voices;
    bool is_in_time;
    /* Shares of the period, if it is in time. */
    float median_percent;
    float rare_percent; /* the 99.9th percentile */
    float worst_percent;
} Pass;

static bool run_pass(const Cast *cast, uint32_t period, Pass *pass, Error *error) {
    const Case bench = {CAST_CELLO, play_changing, pass->voices, period, OUTPUT_STEREO};
    Host host;
    const bool started = host_start(&host, &bench, cast, error);
    float percents[BLOCKS];
    size_t late_count = 0;
    for (size_t block = 0; started && block < BLOCKS && late_count <= LATE_LIMIT; block++) {
        const double start_us = now_us(CLOCK_THREAD_CPUTIME_ID);
        host_play_block(&host);
        percents[block] =
            (float)percent_of_period(now_us(CLOCK_THREAD_CPUTIME_ID) - start_us, period);
        late_count += percents[block] >= BUDGET_PERCENT;
    }
    host_stop(&host);
    pass->is_in_time = started && late_count <= LATE_LIMIT;
    if (pass->is_in_time) {
        pass->median_percent = median_in_place(percents, BLOCKS);
        pass->rare_percent = percents[BLOCKS - 1 - LATE_LIMIT];
        pass->worst_percent = percents[BLOCKS - 1];
    }
    return started;
}

/* Tries the engine's limit, and then bisects. A number that has failed gets no second try. */
static bool print_period(const Cast *cast, uint32_t period, Error *error) {
    Pass most = {0};
    uint32_t too_many = VOICE_LIMIT + VOICE_STEP;
    for (uint32_t voices = VOICE_LIMIT; voices > most.voices;
         voices = (most.voices + too_many) / (2 * VOICE_STEP) * VOICE_STEP) {
        Pass pass = {.voices = voices};
        if (!run_pass(cast, period, &pass, error)) {
            return false;
        }
        if (pass.is_in_time) {
            most = pass;
        } else {
            too_many = voices;
        }
    }
    if (most.voices == 0) {
        (void)printf("%6u  fewer than %d\n", period, VOICE_STEP);
    } else {
        (void)printf("%6u %7u %7.0f%% %7.0f%% %7.0f%%%s\n", period, most.voices,
                     (double)most.median_percent, (double)most.rare_percent,
                     (double)most.worst_percent,
                     most.voices == VOICE_LIMIT ? "  (all that the engine has)" : "");
    }
    return true;
}

bool print_capacity(const Cast *cast, Error *error) {
    (void)printf("\nOne pass: the most cello voices that keep 99.9%% of the periods under %d%%\n"
                 "period  voices   median    99.9%%    worst\n",
                 BUDGET_PERCENT);
    return print_period(cast, 64, error) && print_period(cast, 256, error);
}
