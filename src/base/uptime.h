/* Seconds on a clock that never jumps. */
#ifndef GLOOO_BASE_UPTIME_H
#define GLOOO_BASE_UPTIME_H

#include <time.h>

static inline double uptime_s(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
