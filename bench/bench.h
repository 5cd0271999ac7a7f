/* What all parts of the benchmark share. Times are in microseconds. */
#ifndef GLOOO_BENCH_BENCH_H
#define GLOOO_BENCH_BENCH_H

#include <stddef.h>
#include <time.h>

enum {
    RATE_HZ = 48000,
    LONGEST_PERIOD = 256,
    WARM_UP_SAMPLES = 2 * RATE_HZ, /* not timed: the first notes start */
};

static inline double now_us(clockid_t clock) {
    struct timespec time = {0};
    (void)clock_gettime(clock, &time);
    return 1e6 * (double)time.tv_sec + 1e-3 * (double)time.tv_nsec;
}

static inline double percent_of_period(double time_us, size_t period) {
    return 1e-4 * time_us * RATE_HZ / (double)period;
}

#endif
