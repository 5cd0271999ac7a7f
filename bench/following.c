#include "following.h"

#include "bench.h"
#include "dsp/order.h"
#include "dsp/units.h"
#include "follow/follower.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    BLOCKS = 2000,
    FRAME = 128,
    PERIOD = 2 * FRAME,
};

static void ignore(void *context, const Event *event) {
    (void)context;
    (void)event;
}

/* A sawtooth that slides between C2 and C4, while the follower learns. */
static bool run_mode(const Model *model, const char *name, FollowMode mode, Error *error) {
    static float times_us[BLOCKS];
    Follower *const follower = follower_new(ignore, NULL, error);
    if (follower == NULL) {
        return false;
    }
    follower_configure(follower, &(FollowSettings){.gate_db = -55});
    follower_start(follower, RATE_HZ, (float)STANDARD_TUNING_HZ);
    follower_set_models(follower, model, NULL);
    follower_observe(follower, &(Event){CONTROL_FOLLOW, 0, .values = {(float)mode}});
    double cycles = 0;
    double sum_us = 0;
    for (size_t block = 0; block < BLOCKS; block++) {
        const double step = pitch_to_hz(48 + 12 * sin(0.005 * (double)block)) / RATE_HZ;
        float samples[PERIOD];
        for (size_t i = 0; i < PERIOD; i++) {
            cycles = fmod(cycles + step, 1);
            samples[i] = (float)(0.2 * (cycles - 0.5));
        }
        const double start_us = now_us(CLOCK_THREAD_CPUTIME_ID);
        follower_process(follower, samples, FRAME, true);
        follower_process(follower, &samples[FRAME], FRAME, true);
        times_us[block] = (float)(now_us(CLOCK_THREAD_CPUTIME_ID) - start_us);
        sum_us += times_us[block];
    }
    free(follower);
    (void)printf("%-28s %9.1f %9.2f%%\n", name, median_in_place(times_us, BLOCKS),
                 percent_of_period(sum_us / BLOCKS, PERIOD));
    return true;
}

bool print_following(const Model *model, Error *error) {
    (void)puts("\nFollowing, without the engine: us for 256 samples, and the share of a core");
    return run_mode(model, "the analyser", FOLLOW_OFF, error) &&
           run_mode(model, "with /follow features", FOLLOW_FEATURES, error) &&
           run_mode(model, "with /follow timbre", FOLLOW_TIMBRE, error);
}
