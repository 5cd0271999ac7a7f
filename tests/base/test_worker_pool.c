#include "base/uptime.h"
#include "base/worker_pool.h"
#include "support/test.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

static const double WORTH_SHARING_S = 40e-6;
static const double PATIENCE_S = 120;

typedef struct {
    size_t runs[ROUND_TASK_LIMIT];
    pthread_t caller;
    atomic_bool has_had_help;
} Tally;

static void count_run(void *context, size_t index) {
    Tally *tally = context;
    for (const double end_s = uptime_s() + WORTH_SHARING_S; uptime_s() < end_s;) {
    }
    tally->runs[index]++;
    if (!pthread_equal(pthread_self(), tally->caller)) {
        tally->has_had_help = true;
    }
}

static void every_task_has_run_once_when_a_round_returns(void **state) {
    (void)state;
    static const size_t THREAD_COUNTS[] = {1, 2, 5, 100};
    for (size_t t = 0; t < sizeof THREAD_COUNTS / sizeof *THREAD_COUNTS; t++) {
        Error error;
        WorkerPool *pool = worker_pool_new(THREAD_COUNTS[t], &error);
        assert_non_null(pool);
        const TaskRunner runner = worker_pool_runner(pool);
        for (size_t round = 0; round < 200; round++) {
            const size_t count = round % (ROUND_TASK_LIMIT + 1);
            Tally tally = {.caller = pthread_self()};
            runner.run(runner.state, count_run, &tally, count);
            for (size_t i = 0; i < ROUND_TASK_LIMIT; i++) {
                assert_int_equal(tally.runs[i], i < count);
            }
        }
        worker_pool_free(pool);
    }
}

/* The caller's task lets a worker have the core, should there be only one. */
static void count_run_and_yield(void *context, size_t index) {
    count_run(context, index);
    (void)sched_yield();
}

static void workers_take_part_in_long_rounds(void **state) {
    (void)state;
    Error error;
    WorkerPool *pool = worker_pool_new(2, &error);
    assert_non_null(pool);
    const TaskRunner runner = worker_pool_runner(pool);
    Tally tally = {.caller = pthread_self()};
    for (const double end_s = uptime_s() + PATIENCE_S; !tally.has_had_help && uptime_s() < end_s;) {
        runner.run(runner.state, count_run_and_yield, &tally, 8);
    }
    assert_true(tally.has_had_help);
    worker_pool_free(pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_task_has_run_once_when_a_round_returns),
        cmocka_unit_test(workers_take_part_in_long_rounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
