/* Runs numbered tasks on several threads. */
#ifndef GLOOO_BASE_PARALLEL_H
#define GLOOO_BASE_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>

enum {
    THREAD_LIMIT = 256
};

/* Returns false to keep further tasks from starting. */
typedef bool ParallelTask(void *context, size_t index);

/* The number that is asked for, or for 0 one for each usable core. */
size_t parallel_thread_count(size_t asked);

/* Tasks start in order, so every task before one that returns false is completed. A thread_count
 * of 0 means one for each usable core. Where threads cannot be made, fewer do the work. */
void parallel_run(ParallelTask *task, void *context, size_t task_count, size_t thread_count);

#endif
