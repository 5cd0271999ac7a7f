/* Threads that stay, for short rounds of tasks that follow each other closely. Where parallel_run
 * suits tasks of milliseconds, this suits those of microseconds. */
#ifndef GLOOO_BASE_WORKER_POOL_H
#define GLOOO_BASE_WORKER_POOL_H

#include "base/error.h"
#include "base/task_runner.h"

typedef struct WorkerPool WorkerPool;

/* The caller of a round is one of the threads. Where threads cannot be made, fewer do the work. */
MUST_CHECK WorkerPool *worker_pool_new(size_t thread_count, Error *error);
void worker_pool_free(WorkerPool *pool);

/* For one thread at a time. Rounds stay on that thread while they are too short to gain from more,
 * and for a while after a worker has lost its core in the middle of a task. */
TaskRunner worker_pool_runner(WorkerPool *pool);

#endif
