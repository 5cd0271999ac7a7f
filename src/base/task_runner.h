/* How code that knows no threads has independent tasks run side by side. */
#ifndef GLOOO_BASE_TASK_RUNNER_H
#define GLOOO_BASE_TASK_RUNNER_H

#include <stddef.h>

enum {
    ROUND_TASK_LIMIT = 32
};

typedef void RoundTask(void *context, size_t index);

typedef struct {
    /* Runs each task once, in any order and on any threads, and returns when all are done. It is
     * quickest if the longest tasks come first. */
    void (*run)(void *state, RoundTask *task, void *context, size_t task_count);
    void *state;
} TaskRunner;

#endif
