#include "analysis/check/tasks.h"

#include "base/memory.h"
#include "platform/thread_pool.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct {
    int number;
    TaskStatus status;
    bool was_cancelled;
    int error_code;
    Error error;
} QueuedTask;

typedef struct {
    const Tasks *tasks;
    pthread_t calling_thread;
    int started, taken;
    atomic_int finished;
    TasksEnd result;
    Error *error;
} TaskQueue;

static void report_progress(void *context) {
    const TaskQueue *queue = context;
    progress_report(queue->tasks->progress, (double)queue->finished / queue->tasks->count);
}

static void *next_task(void *context, int thread) {
    (void)thread;
    TaskQueue *queue = context;
    if (queue->started == queue->tasks->count) {
        return NULL;
    }
    QueuedTask *task = allocate(1, sizeof(QueuedTask));
    task->number = queue->started++;
    return task;
}

static bool run_task(void *context, int thread, void *item) {
    TaskQueue *queue = context;
    QueuedTask *task = item;
    CheckWorker *worker = &queue->tasks->workers[thread];
    if (pthread_equal(pthread_self(), queue->calling_thread)) { // the pool then calls no `watch`
        report_progress(queue);
    }
    task->status = queue->tasks->run(queue->tasks->context, worker, task->number, &task->error);
    CancelReason reason = cancel_reason(worker->cancel);
    task->was_cancelled = reason != CANCEL_NONE;
    // A time limit interrupts no program, so one that fails after it has really failed.
    bool has_program_failed =
        reason == CANCEL_TIME_LIMIT && (worker->judge_failed || guarded_oracle_has_failed(&worker->guarded));
    if (task->status == TASK_FAILED && task->was_cancelled && !has_program_failed) {
        task->status = TASK_DONE; // cancellation makes questions fail, and that is not the algorithm's fault
    } else if (task->status == TASK_FAILED) {
        task->error_code = (int)guarded_oracle_failure_code(&worker->guarded);
    }
    queue->finished++;
    return task->status == TASK_DONE;
}

static bool take_task(void *context, void *item) {
    TaskQueue *queue = context;
    QueuedTask *task = item;
    assert(task->number == queue->taken);
    const Tasks *tasks = queue->tasks;
    queue->taken++;
    bool continues = task->status == TASK_DONE && !(tasks->is_enough && tasks->is_enough(tasks->context, queue->taken));
    queue->result.cut_short |= task->was_cancelled;
    if (!continues) {
        queue->result.last = task->number;
        queue->result.error_code = task->error_code;
    }
    if (task->error_code) {
        *queue->error = task->error;
    }
    free(task);
    return continues;
}

static void discard_task(void *context, void *task) {
    (void)context;
    free(task);
}

TasksEnd tasks_run(const Tasks *tasks, Error *error) {
    static const ThreadPoolCallbacks callbacks = {
        .next = next_task, .run = run_task, .take = take_task, .discard = discard_task, .watch = report_progress};
    TaskQueue queue = {
        .tasks = tasks, .calling_thread = pthread_self(), .result.last = tasks->count - 1, .error = error};
    for (int i = 0; i < tasks->worker_count; i++) {
        assert(tasks->workers[i].cancel == &tasks->tokens[i]);
        tasks->tokens[i].parent = tasks->progress.cancel;
    }
    thread_pool_run(&(ThreadPool){.callbacks = &callbacks,
                                  .context = &queue,
                                  .thread_count = tasks->worker_count,
                                  .tokens = tasks->tokens,
                                  .max_pending = tasks->count, // so that no thread waits for a slow task
                                  .uses_calling_thread = tasks->uses_calling_thread});
    queue.result.cut_short |= queue.taken <= queue.result.last;
    return queue.result;
}
