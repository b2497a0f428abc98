#include "analysis/check/many_threads.h"

#include "base/memory.h"
#include "platform/interrupt.h"

#include <stdlib.h>
#include <uv.h>

enum { WATCH_NS = 20000000 };

typedef struct Pool Pool;

typedef struct {
    Pool *pool;
    Worker *worker;
    int task;
    uv_thread_t thread;
} Thread;

struct Pool {
    const Tasks *tasks;
    Thread *threads;
    int thread_count;
    Error *error;
    uv_mutex_t lock; // for all that follows, and each thread's task
    uv_cond_t has_finished;
    int next, done, working;
    bool is_stopped;
    TasksEnd end;
};

static void cancel_after(Pool *pool, int task) {
    for (Thread *thread = pool->threads; thread < pool->threads + pool->thread_count; thread++) {
        if (thread->task > task) {
            cancel_request(&thread->worker->cancelled, CANCEL_REQUEST);
        }
    }
}

// Earlier tasks run on, since one of them may end the search too.
static void end_at(Pool *pool, const Thread *thread, TaskEnd end, const Error *error) {
    if (end == TASK_DONE || thread->task > pool->end.last ||
        (end == TASK_FAILED && is_cancelled(&thread->worker->cancelled))) {
        return;
    }
    pool->end.last = thread->task;
    cancel_after(pool, thread->task);
    if (!pool->is_stopped) {
        pool->end.exit_code = end == TASK_DECISIVE                 ? 0
                              : thread->worker->guard.contradicted ? EXIT_BAD_INPUT
                                                                   : EXIT_FAILED;
        *pool->error = *error;
    }
}

static void work(void *context) {
    Thread *thread = context;
    Pool *pool = thread->pool;
    uv_mutex_lock(&pool->lock);
    while (!pool->is_stopped && pool->next <= pool->end.last) {
        thread->task = pool->next++;
        uv_mutex_unlock(&pool->lock);
        Error error = {{0}};
        TaskEnd end = pool->tasks->run(pool->tasks->context, thread->worker, thread->task, &error);
        uv_mutex_lock(&pool->lock);
        pool->done++;
        end_at(pool, thread, end, &error);
    }
    pool->working--;
    uv_cond_signal(&pool->has_finished);
    uv_mutex_unlock(&pool->lock);
}

static void stop(Pool *pool, int exit_code, const char *cause) {
    if (exit_code) {
        pool->end.exit_code = exit_code;
        error_set(pool->error, "%s before a verdict", cause);
    }
    pool->end.out_of_time = !exit_code;
    pool->is_stopped = true;
    cancel_after(pool, -1);
}

// Call with the lock held.
static void watch(Pool *pool) {
    const Tasks *tasks = pool->tasks;
    if (pool->is_stopped) {
        return;
    }
    bool goes_on = progress_report(tasks->progress, (double)pool->done / tasks->count);
    if (interrupted) {
        stop(pool, interrupt_exit_code(interrupted), "interrupted");
    } else if (!goes_on) {
        stop(pool, EXIT_FAILED, "stopped");
    } else if (tasks->deadline_ns && uv_hrtime() >= tasks->deadline_ns) {
        stop(pool, 0, "");
    }
}

static bool watch_between_questions(void *pool, double share_done) {
    (void)share_done;
    watch(pool);
    return true;
}

static void work_on_this_thread(Pool *pool) {
    pool->working = 1;
    pool->threads->worker->pulse = (Progress){.report = watch_between_questions, .context = pool};
    work(pool->threads);
    pool->threads->worker->pulse = (Progress){0};
}

// Fewer threads give the same result, so a limit on them does no harm.
static int start_and_watch(Pool *pool) {
    int started = 0;
    uv_mutex_lock(&pool->lock);
    while (started < pool->thread_count &&
           uv_thread_create(&pool->threads[started].thread, work, &pool->threads[started]) == 0) {
        pool->working = ++started;
    }
    while (pool->working) {
        if (uv_cond_timedwait(&pool->has_finished, &pool->lock, WATCH_NS) != 0 || pool->working) {
            watch(pool);
        }
    }
    uv_mutex_unlock(&pool->lock);
    for (int i = 0; i < started; i++) {
        uv_thread_join(&pool->threads[i].thread);
    }
    return started;
}

TasksEnd tasks_run(const Tasks *tasks, Worker *workers, int worker_count, Error *error) {
    Pool pool = {.tasks = tasks,
                 .threads = allocate((size_t)worker_count, sizeof(Thread)),
                 .thread_count = worker_count,
                 .error = error,
                 .end.last = tasks->count - 1};
    for (int i = 0; i < worker_count; i++) {
        pool.threads[i] = (Thread){.pool = &pool, .worker = &workers[i], .task = -1};
        workers[i].cancelled = (CancelToken){0};
    }
    uv_mutex_init(&pool.lock);
    uv_cond_init(&pool.has_finished);
    if (tasks->stays_on_thread || start_and_watch(&pool) == 0) {
        work_on_this_thread(&pool);
    }
    uv_cond_destroy(&pool.has_finished);
    uv_mutex_destroy(&pool.lock);
    free(pool.threads);
    return pool.end;
}
