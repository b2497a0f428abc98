// Runs numbered tasks on the thread pool. The outcome is that of running them in order until one is decisive or fails.
#ifndef ASKEW_ANALYSIS_CHECK_TASKS_H
#define ASKEW_ANALYSIS_CHECK_TASKS_H

#include "analysis/check/worker.h"

typedef enum { TASK_DONE, TASK_DECISIVE, TASK_FAILED } TaskStatus;

typedef struct {
    TaskStatus (*run)(void *context, CheckWorker *worker, int number, Error *error);
    // May be NULL. It is called in the order of the tasks, and makes the last of those that are done decisive.
    bool (*is_enough)(void *context, int tasks_done);
    void *context;
    int count;
    Progress progress; // is reported on the calling thread. Its token, which may have a time limit, ends the tasks

    // One of each for every thread. Worker i obeys token i, which tasks_run makes a child of the progress's token.
    CheckWorker *workers;
    CancelToken *tokens;
    int worker_count;
    bool uses_calling_thread;
} Tasks;

typedef struct {
    int last;       // the first task that was decisive or failed, or else the last of all
    int error_code; // the exit code of that task's failure, or 0
    bool cut_short; // the token kept one of the tasks up to `last` from starting, or from running to its end
} TasksEnd;

TasksEnd tasks_run(const Tasks *tasks, Error *error);

#endif
