#include "bench.h"

#include <fcntl.h>
#include <math.h>
#include <spawn.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static double run_once(const char *const *arguments) {
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0) {
        return NAN;
    }
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    char *const *list = NULL; /* posix_spawn is older than const */
    memcpy(&list, &arguments, sizeof list);
    const bool ran =
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO) == 0 &&
        posix_spawnp(&child, arguments[0], &actions, NULL, list, environ) == 0 &&
        wait4(child, &status, 0, &usage) == child && status == 0;
    (void)posix_spawn_file_actions_destroy(&actions);
    return ran ? 1e6 * (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                     (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec)
               : NAN;
}

double time_program(const char *const *arguments) {
    double best_us = run_once(arguments);
    for (size_t i = 1; i < RUNS && !isnan(best_us); i++) {
        best_us = fmin(best_us, run_once(arguments));
    }
    return best_us;
}
