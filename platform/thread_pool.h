// The one thread pool. It runs tasks on several threads and hands over their results in the order of the tasks, so
// the outcome is the same for any number of threads.
//
// Each thread repeats three steps: it gets the next task, runs it, and puts it in a queue. Whichever thread finds the
// oldest task finished passes that on, and any finished ones behind it.
#ifndef ASKEW_PLATFORM_THREAD_POOL_H
#define ASKEW_PLATFORM_THREAD_POOL_H

#include "base/cancel.h"

// A task is whatever `next` returns. Each ends in exactly one call of `take` or `discard`. Threads count from 0.
typedef struct {
    // Returns NULL when no task is left, and may then be called again by other threads. Only one thread is in `next`
    // at a time, but another may be in `take`.
    void *(*next)(void *context, int thread);
    // Returns false if no later task is needed. Those are then cancelled, while earlier ones run on.
    bool (*run)(void *context, int thread, void *task);
    // Gets the finished tasks in order, one at a time. Returning false ends the work.
    bool (*take)(void *context, void *task);

    // The rest may be NULL.
    void (*discard)(void *context, void *task);    // gets the tasks behind the last one that was taken
    void (*end_thread)(void *context, int thread); // is called on each thread as it ends
    void (*watch)(void *context);                  // is called on the calling thread, about 50 times a second
} ThreadPoolCallbacks;

typedef struct {
    const ThreadPoolCallbacks *callbacks;
    void *context;
    int thread_count;
    // One token for each thread, which `run` should obey. The pool clears them, and then cancels a thread's token when
    // its task is no longer needed. Give them the whole work's token as their parent: a thread whose token is cancelled
    // starts no further task.
    CancelToken *tokens;
    int max_pending;          // the most tasks that have started and have not been taken; it bounds the memory
    bool uses_calling_thread; // start no thread: the caller is thread 0, and `watch` is not called
} ThreadPool;

// Returns when every task has ended. If the system refuses to start threads, the work is done with fewer, or on the
// calling thread.
void thread_pool_run(const ThreadPool *pool);

#endif
