#include "platform/thread_pool.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>
#include <uv.h>

enum { WATCH_INTERVAL_NS = 20 * 1000 * 1000 };

typedef struct PoolState PoolState;

typedef struct {
    PoolState *state;
    int index;
    int64_t task_number; // of the task that it runs, or -1
    uv_thread_t handle;
} PoolThread;

// Tasks are numbered in the order in which they start.
struct PoolState {
    const ThreadPool *pool;
    PoolThread *threads;
    uv_mutex_t lock; // for all that follows, and each thread's task_number
    uv_cond_t has_room, thread_ended;
    void **finished; // task n waits at n % max_pending until its turn
    int64_t started, taken;
    int64_t last_needed; // no task after this one starts, or is taken
    bool is_taking;
    int running_threads;
};

static void cancel_tasks_after(PoolState *state, int64_t number) {
    state->last_needed = number < state->last_needed ? number : state->last_needed;
    for (int i = 0; i < state->pool->thread_count; i++) {
        if (state->threads[i].task_number > number) {
            cancel_request(&state->pool->tokens[i], CANCEL_REQUEST);
        }
    }
    uv_cond_broadcast(&state->has_room);
}

static bool may_start_task(const PoolThread *thread) {
    const PoolState *state = thread->state;
    return state->started <= state->last_needed && !is_cancelled(&state->pool->tokens[thread->index]);
}

// A full queue means that the oldest task is still running, and its end wakes this thread.
static void *start_task(PoolThread *thread) {
    PoolState *state = thread->state;
    const ThreadPool *pool = state->pool;
    while (may_start_task(thread) && state->started - state->taken == pool->max_pending) {
        uv_cond_wait(&state->has_room, &state->lock);
    }
    void *task = may_start_task(thread) ? pool->callbacks->next(pool->context, thread->index) : NULL;
    thread->task_number = task ? state->started++ : -1;
    return task;
}

// The lock is released during `take`, which may write to a file, so that the other threads go on meanwhile.
static void take_in_order(PoolState *state) {
    const ThreadPool *pool = state->pool;
    while (!state->is_taking && state->taken <= state->last_needed) {
        void **oldest = &state->finished[state->taken % pool->max_pending];
        void *task = *oldest;
        if (!task) {
            return;
        }
        *oldest = NULL;
        state->is_taking = true;
        uv_mutex_unlock(&state->lock);
        bool goes_on = pool->callbacks->take(pool->context, task);
        uv_mutex_lock(&state->lock);
        state->is_taking = false;
        if (!goes_on) {
            cancel_tasks_after(state, state->taken);
        }
        state->taken++;
        uv_cond_broadcast(&state->has_room);
    }
}

static void run_tasks(void *context) {
    PoolThread *thread = context;
    PoolState *state = thread->state;
    const ThreadPool *pool = state->pool;
    uv_mutex_lock(&state->lock);
    for (void *task; (task = start_task(thread));) {
        uv_mutex_unlock(&state->lock);
        bool needs_later_tasks = pool->callbacks->run(pool->context, thread->index, task);
        uv_mutex_lock(&state->lock);
        void **slot = &state->finished[thread->task_number % pool->max_pending];
        assert(!*slot);
        *slot = task;
        if (!needs_later_tasks) {
            cancel_tasks_after(state, thread->task_number);
        }
        thread->task_number = -1;
        take_in_order(state);
    }
    uv_mutex_unlock(&state->lock);
    if (pool->callbacks->end_thread) {
        pool->callbacks->end_thread(pool->context, thread->index);
    }
    uv_mutex_lock(&state->lock);
    state->running_threads--;
    uv_cond_signal(&state->thread_ended);
    uv_mutex_unlock(&state->lock);
}

// Returns how many threads it could start.
static int run_on_new_threads(PoolState *state) {
    const ThreadPool *pool = state->pool;
    int count = 0;
    uv_mutex_lock(&state->lock);
    while (count < pool->thread_count &&
           uv_thread_create(&state->threads[count].handle, run_tasks, &state->threads[count]) == 0) {
        state->running_threads = ++count;
    }
    while (state->running_threads > 0) {
        uv_cond_timedwait(&state->thread_ended, &state->lock, WATCH_INTERVAL_NS);
        if (state->running_threads > 0 && pool->callbacks->watch) {
            uv_mutex_unlock(&state->lock);
            pool->callbacks->watch(pool->context);
            uv_mutex_lock(&state->lock);
        }
    }
    uv_mutex_unlock(&state->lock);
    for (int i = 0; i < count; i++) {
        uv_thread_join(&state->threads[i].handle);
    }
    return count;
}

void thread_pool_run(const ThreadPool *pool) {
    assert(pool->thread_count >= 1 && pool->max_pending >= 1);
    PoolState state = {.pool = pool,
                       .threads = allocate((size_t)pool->thread_count, sizeof(PoolThread)),
                       .finished = allocate((size_t)pool->max_pending, sizeof(void *)),
                       .last_needed = INT64_MAX};
    for (int i = 0; i < pool->thread_count; i++) {
        state.threads[i] = (PoolThread){.state = &state, .index = i, .task_number = -1};
        pool->tokens[i].reason = CANCEL_NONE;
    }
    uv_mutex_init(&state.lock);
    uv_cond_init(&state.has_room);
    uv_cond_init(&state.thread_ended);
    if (pool->uses_calling_thread || run_on_new_threads(&state) == 0) {
        state.running_threads = 1;
        run_tasks(&state.threads[0]);
    }
    for (int64_t number = state.taken; number < state.started; number++) {
        void *task = state.finished[number % pool->max_pending];
        assert(task && number > state.last_needed);
        if (pool->callbacks->discard) {
            pool->callbacks->discard(pool->context, task);
        }
    }
    uv_cond_destroy(&state.has_room);
    uv_cond_destroy(&state.thread_ended);
    uv_mutex_destroy(&state.lock);
    free(state.finished);
    free(state.threads);
}
