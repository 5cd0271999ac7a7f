/* The caller never waits for a worker to arrive: it takes whatever task is still unclaimed. So a
 * worker without a core costs nothing, unless it lost the core in the middle of a task. */
#include "base/worker_pool.h"

#include "base/memory.h"
#include "base/uptime.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

static const double SMALLEST_SHARE_S = 15e-6; /* of a round, that is worth another thread */
static const double SPIN_S = 50e-6;           /* about what it takes to sleep and be woken */
static const double LONGEST_SPIN_S = 500e-6;
static const double REST_PER_STALL = 20; /* so stalls add at most a twentieth to the time */
static const double LONGEST_REST_S = 0.5;

/* A flag that one thread raises and another waits for, without system calls if it comes soon. */
typedef enum {
    FLAG_DOWN,
    FLAG_UP,
    FLAG_SLEPT_ON,
} FlagState;

typedef struct {
    _Atomic FlagState state;
    sem_t semaphore;
} WakeFlag;

typedef struct {
    WorkerPool *pool;
    pthread_t thread;
    WakeFlag has_work;
} PoolWorker;

struct WorkerPool {
    PoolWorker workers[ROUND_TASK_LIMIT]; /* the first stands for the caller, and has no thread */
    size_t thread_count;
    atomic_bool is_closing;

    /* The round. Only a thread that holds one of its tasks may use the first three. */
    RoundTask *task;
    void *context;
    double task_s[ROUND_TASK_LIMIT];
    atomic_size_t sharing_count; /* of threads */
    _Atomic uint32_t unclaimed;  /* a bit for each task */
    atomic_size_t unfinished_count;
    WakeFlag is_done;

    /* The caller's. */
    double expected_s; /* the sum of a round's tasks */
    double rests_until_s;
};

static void flag_raise(WakeFlag *flag) {
    if (atomic_exchange(&flag->state, FLAG_UP) == FLAG_SLEPT_ON) {
        (void)sem_post(&flag->semaphore);
    }
}

/* Lowers the flag again. One that `yields` spins only on a core that nobody else wants. */
static void flag_await(WakeFlag *flag, double spin_s, bool yields) {
    const double end_s = uptime_s() + fmin(spin_s, LONGEST_SPIN_S);
    while (atomic_load(&flag->state) == FLAG_DOWN && uptime_s() < end_s) {
        if (yields) {
            (void)sched_yield();
        }
    }
    FlagState state = FLAG_DOWN;
    if (atomic_compare_exchange_strong(&flag->state, &state, FLAG_SLEPT_ON)) {
        while (sem_wait(&flag->semaphore) != 0 && errno == EINTR) {
        }
    }
    (void)atomic_exchange(&flag->state, FLAG_DOWN);
}

static void run_task(WorkerPool *pool, size_t index) {
    const double start_s = uptime_s();
    pool->task(pool->context, index);
    pool->task_s[index] = uptime_s() - start_s;
    if (atomic_fetch_sub(&pool->unfinished_count, 1) == 1) {
        flag_raise(&pool->is_done);
    }
}

static void run_if_unclaimed(WorkerPool *pool, size_t index) {
    const uint32_t bit = 1U << index;
    if ((atomic_load(&pool->unclaimed) & bit) != 0 &&
        (atomic_fetch_and(&pool->unclaimed, ~bit) & bit) != 0) {
        run_task(pool, index);
    }
}

/* A thread takes the same tasks in every round, whose data its core has cached, and then helps the
 * others from the end. */
static void run_share(WorkerPool *pool, size_t thread) {
    const size_t stride = atomic_load(&pool->sharing_count);
    for (size_t index = thread; index < ROUND_TASK_LIMIT; index += stride) {
        run_if_unclaimed(pool, index);
    }
    for (size_t index = ROUND_TASK_LIMIT; index-- > 0;) {
        run_if_unclaimed(pool, index);
    }
}

/* It spins for little longer than it has worked, which bounds the CPU time that is wasted. */
static void *serve(void *argument) {
    PoolWorker *const worker = argument;
    WorkerPool *const pool = worker->pool;
    flag_await(&worker->has_work, 0, true);
    while (!atomic_load(&pool->is_closing)) {
        const double start_s = uptime_s();
        run_share(pool, (size_t)(worker - pool->workers));
        flag_await(&worker->has_work, SPIN_S + uptime_s() - start_s, true);
    }
    return NULL;
}

static size_t threads_worth_using(const WorkerPool *pool, size_t task_count, double now_s) {
    const double most = fmin((double)pool->thread_count, (double)task_count);
    return now_s < pool->rests_until_s
               ? 1
               : (size_t)fmax(fmin(pool->expected_s / SMALLEST_SHARE_S, most), 1);
}

/* The caller has had the longest task, so a worker that takes much longer has lost its core. */
static void await_workers(WorkerPool *pool, double start_s) {
    const double idle_since_s = uptime_s();
    const double patience_s = SPIN_S + idle_since_s - start_s;
    flag_await(&pool->is_done, patience_s, false);
    const double now_s = uptime_s();
    const double stall_s = now_s - idle_since_s - 2 * patience_s;
    if (stall_s > 0) {
        pool->rests_until_s = now_s + fmin(REST_PER_STALL * stall_s, LONGEST_REST_S);
    }
}

static void run_round(void *state, RoundTask *task, void *context, size_t task_count) {
    WorkerPool *const pool = state;
    if (task_count == 0) {
        return;
    }
    const double start_s = uptime_s();
    const size_t thread_count = threads_worth_using(pool, task_count, start_s);
    pool->task = task;
    pool->context = context;
    atomic_store(&pool->sharing_count, thread_count);
    atomic_store(&pool->unfinished_count, task_count);
    if (thread_count > 1) {
        atomic_store(&pool->unclaimed, (uint32_t)((1ULL << task_count) - 2));
    }
    for (size_t thread = 1; thread < thread_count; thread++) {
        flag_raise(&pool->workers[thread].has_work);
    }
    for (size_t index = 0; index < (thread_count > 1 ? 1 : task_count); index++) {
        run_task(pool, index);
    }
    run_share(pool, 0);
    await_workers(pool, start_s);

    double sum_s = 0;
    for (size_t index = 0; index < task_count; index++) {
        sum_s += pool->task_s[index];
    }
    /* One round that was interrupted wakes nobody. */
    pool->expected_s = fmin(sum_s, pool->expected_s + SMALLEST_SHARE_S / 2);
}

static bool start_worker(WorkerPool *pool, PoolWorker *worker) {
    worker->pool = pool;
    if (sem_init(&worker->has_work.semaphore, 0, 0) != 0) {
        return false;
    }
    if (pthread_create(&worker->thread, NULL, serve, worker) != 0) {
        (void)sem_destroy(&worker->has_work.semaphore);
        return false;
    }
    return true;
}

WorkerPool *worker_pool_new(size_t thread_count, Error *error) {
    WorkerPool *const pool = memory_new(1, sizeof *pool, error);
    if (pool == NULL) {
        return NULL;
    }
    if (sem_init(&pool->is_done.semaphore, 0, 0) != 0) {
        error_set_errno(error, "cannot start threads");
        free(pool);
        return NULL;
    }
    pool->thread_count = 1;
    while (pool->thread_count < thread_count && pool->thread_count < ROUND_TASK_LIMIT &&
           start_worker(pool, &pool->workers[pool->thread_count])) {
        pool->thread_count++;
    }
    return pool;
}

void worker_pool_free(WorkerPool *pool) {
    if (pool == NULL) {
        return;
    }
    atomic_store(&pool->is_closing, true);
    for (size_t thread = 1; thread < pool->thread_count; thread++) {
        PoolWorker *const worker = &pool->workers[thread];
        flag_raise(&worker->has_work);
        (void)pthread_join(worker->thread, NULL);
        (void)sem_destroy(&worker->has_work.semaphore);
    }
    (void)sem_destroy(&pool->is_done.semaphore);
    free(pool);
}

TaskRunner worker_pool_runner(WorkerPool *pool) {
    return (TaskRunner){run_round, pool};
}
