#include "jobs.h"

#include "glooo/base/parallel.h"
#include "glooo/base/progress.h"

#include <pthread.h>

typedef struct {
    const Log *log;
    const char *activity;
    JobFunction *function;
    void *context;
    size_t count;
    pthread_mutex_t lock; /* over the rest */
    size_t done;
    size_t first_failed;
    Error *error;
} Jobs;

static bool run_job(void *context, size_t index) {
    Jobs *const jobs = context;
    Error error;
    const bool succeeded = jobs->function(jobs->context, index, &error);
    (void)pthread_mutex_lock(&jobs->lock);
    if (!succeeded && index < jobs->first_failed) {
        jobs->first_failed = index;
        *jobs->error = error;
    }
    progress_show(jobs->log, jobs->activity, ++jobs->done, jobs->count);
    (void)pthread_mutex_unlock(&jobs->lock);
    return succeeded;
}

bool jobs_run(const Performance *performance, const char *activity, JobFunction *function,
              void *context, size_t count, Error *error) {
    Jobs jobs = {
        performance->log,      activity,      function, context, count, PTHREAD_MUTEX_INITIALIZER,
        .first_failed = count, .error = error};
    parallel_run(run_job, &jobs, count, performance->thread_count);
    progress_clear(performance->log);
    return jobs.first_failed == count;
}
