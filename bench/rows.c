/* Every run does the same work, and each block counts with its quickest time. */
#include "rows.h"

#include "base/memory.h"
#include "bench.h"
#include "dsp/order.h"
#include "peer.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    RUNS = 5,
    MANY_NOTES = 64,
    TIMED_SAMPLES = 6 * RATE_HZ,
    BLOCK_LIMIT = TIMED_SAMPLES / PERIOD_MIN,
};

const Row ROWS[] = {
    {"cello-1", {CAST_CELLO, play_held, 1, 256, OUTPUT_STEREO}, BESIDE_FLUIDSYNTH},
    {"cello-16", {CAST_CELLO, play_held, 16, 256, OUTPUT_STEREO}, BESIDE_FLUIDSYNTH},
    {"cello-64", {CAST_CELLO, play_held, 64, 256, OUTPUT_STEREO}, BESIDE_FLUIDSYNTH},
    {"cello-256", {CAST_CELLO, play_held, 256, 256, OUTPUT_STEREO}, BESIDE_FLUIDSYNTH},
    {"bent-64", {CAST_CELLO, play_bent, 64, 256, OUTPUT_STEREO}, BESIDE_FLUIDSYNTH},
    {"ports", {CAST_CELLO, play_low_note, 1, 256, OUTPUT_ALL_PORTS}, BESIDE_NOTHING},
    {"section", {CAST_CELLO, play_section, 12, 256, OUTPUT_STEREO}, BESIDE_NOTHING},
    {"piano", {CAST_PIANO, play_pedalled, 1, 256, OUTPUT_STEREO}, BESIDE_NOTHING},
    {"ensemble", {CAST_ENSEMBLE, play_changing, 256, 256, OUTPUT_AMBISONICS}, BESIDE_NOTHING},
    {"binaural-rest", {CAST_CELLO, play_low_note, 1, 256, OUTPUT_BINAURAL}, BESIDE_STEREO},
    {"binaural-moving", {CAST_CELLO, play_circling, 1, 256, OUTPUT_BINAURAL}, BESIDE_STEREO},
    {"chord-64", {CAST_CELLO, play_chords, 16, 64, OUTPUT_STEREO}, BESIDE_NOTHING},
    {"chord-256", {CAST_CELLO, play_chords, 16, 256, OUTPUT_STEREO}, BESIDE_NOTHING},
    {"legato-32", {CAST_CELLO, play_legato, 1, 32, OUTPUT_STEREO}, BESIDE_NOTHING},
};
const size_t ROW_COUNT = COUNT_OF(ROWS);

/* Of the blocks in which something sounds. */
typedef struct {
    size_t count;
    double mean_voices;
    float times_us[BLOCK_LIMIT];
} Timing;

/* Reading a thread's CPU time is a system call as long as a short block, so those take the wall
 * clock. A long block could be interrupted in every run, and takes the CPU time. */
static clockid_t clock_for(const Case *bench) {
    return bench->notes >= MANY_NOTES ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC;
}

static void keep_quickest(Timing *timing, size_t block, double time_us) {
    if (block == timing->count) {
        timing->times_us[timing->count++] = (float)time_us;
    }
    timing->times_us[block] = fminf(timing->times_us[block], (float)time_us);
}

static double percent_of_core(const Timing *timing, size_t period) {
    double sum_us = 0;
    for (size_t block = 0; block < timing->count; block++) {
        sum_us += timing->times_us[block];
    }
    return percent_of_period(sum_us / (double)timing->count, period);
}

static bool run_engine(const Case *bench, const Cast *cast, Timing *timing, Error *error) {
    Host host;
    const bool started = host_start(&host, bench, cast, error);
    size_t sounding = 0;
    double voice_sum = 0;
    for (size_t block = 0; started && block < TIMED_SAMPLES / bench->period; block++) {
        const double start_us = now_us(clock_for(bench));
        host_play_block(&host);
        const double time_us = now_us(clock_for(bench)) - start_us;
        if (!engine_is_silent(host.engine)) {
            keep_quickest(timing, sounding++, time_us);
            voice_sum += engine_active_voices(host.engine);
        }
    }
    host_stop(&host);
    if (sounding == 0) {
        return started && error_set(error, "nothing sounds");
    }
    timing->mean_voices = voice_sum / (double)sounding;
    return true;
}

static bool run_peer(const Case *bench, const Cast *cast, Timing *timing, Error *error) {
    Peer *const peer = peer_new(bench, cast, error);
    for (size_t block = 0; peer != NULL && block < TIMED_SAMPLES / bench->period; block++) {
        const double start_us = now_us(clock_for(bench));
        peer_play_block(peer);
        keep_quickest(timing, block, now_us(clock_for(bench)) - start_us);
    }
    const bool done = peer != NULL && peer_check(peer, error);
    peer_free(peer);
    return done;
}

static bool run_comparison(const Row *row, const Cast *cast, Timing *timing, Error *error) {
    Case stereo = row->bench;
    stereo.output = OUTPUT_STEREO;
    return row->comparison == BESIDE_NOTHING ||
           (row->comparison == BESIDE_STEREO ? run_engine : run_peer)(&stereo, cast, timing, error);
}

void print_row_heading(void) {
    (void)printf("\nBest of %d runs, us for a block\n"
                 "row              period  voices   median    99.9%%  99.9%%/median  of a core  "
                 "compared\n",
                 RUNS);
}

static void print_figures(const Row *row, const Cast *cast, Timing *own, const Timing *other) {
    const uint32_t period = row->bench.period;
    const double percent = percent_of_core(own, period);
    const double median_us = median_in_place(own->times_us, own->count);
    const double rare_us = sorted_quantile(own->times_us, own->count, 0.999);
    (void)printf("%-16s %6u %7.1f %8.1f %8.1f %13.2f %9.2f%%", row->name, period, own->mean_voices,
                 median_us, rare_us, rare_us / median_us, percent);
    if (row->comparison == BESIDE_FLUIDSYNTH) {
        const double peer_percent = percent_of_core(other, period);
        (void)printf("  %.2f times FluidSynth's %.2f%%", percent / peer_percent, peer_percent);
    } else if (row->comparison == BESIDE_STEREO) {
        (void)printf("  %.2f%% more than stereo", percent - percent_of_core(other, period));
    } else if (cast->count > 1) {
        (void)printf("  (%u different models)", cast->distinct_count);
    }
    (void)putchar('\n');
}

/* The two take turns, as the machine's speed drifts. */
bool print_row(const Row *row, const char *folder, Error *error) {
    if (row->bench.cast == CAST_PIANO && !cast_has_piano(folder)) {
        (void)printf("%-16s left out: %s has no piano.glooo\n", row->name, folder);
        return true;
    }
    Cast cast = {0};
    Timing *const timings = memory_new(2, sizeof *timings, error);
    bool done = timings != NULL && cast_load(&cast, row->bench.cast, folder, error);
    for (size_t run = 0; done && run < RUNS; run++) {
        done = run_comparison(row, &cast, &timings[1], error) &&
               run_engine(&row->bench, &cast, &timings[0], error);
    }
    if (done) {
        print_figures(row, &cast, &timings[0], &timings[1]);
    }
    cast_clear(&cast);
    free(timings);
    return done || error_prefix(error, "%s", row->name);
}
