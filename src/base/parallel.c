#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

typedef struct {
    ParallelTask *task;
    void *context;
    size_t task_count;
    atomic_size_t next;
} TaskList;

static void *work(void *argument) {
    TaskList *const queue = argument;
    for (size_t index = queue->next++; index < queue->task_count; index = queue->next++) {
        if (!queue->task(queue->context, index)) {
            queue->next = queue->task_count;
        }
    }
    return NULL;
}

size_t parallel_thread_count(size_t asked) {
    if (asked > 0) {
        return asked;
    }
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

void parallel_run(ParallelTask *task, void *context, size_t task_count, size_t thread_count) {
    TaskList queue = {.task = task, .context = context, .task_count = task_count};
    const size_t wanted = parallel_thread_count(thread_count);
    pthread_t threads[THREAD_LIMIT];
    size_t running = 1; /* the caller is the first */
    while (running < wanted && running < task_count && running < THREAD_LIMIT &&
           pthread_create(&threads[running], NULL, work, &queue) == 0) {
        running++;
    }
    work(&queue);
    while (--running > 0) {
        (void)pthread_join(threads[running], NULL);
    }
}
