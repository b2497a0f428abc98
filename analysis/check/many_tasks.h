// Runs numbered tasks on the thread pool. The outcome is that of running them in order until one is decisive or fails.
#ifndef ASKEW_ANALYSIS_CHECK_MANY_TASKS_H
#define ASKEW_ANALYSIS_CHECK_MANY_TASKS_H

#include "analysis/check/many_worker.h"

typedef enum { MANY_TASK_DONE, MANY_TASK_DECISIVE, MANY_TASK_FAILED } ManyTaskStatus;

typedef struct {
    ManyTaskStatus (*run)(void *context, ManyWorker *worker, int number, Error *error);
    void *context;
    int count;
    Progress progress; // is reported on the calling thread. Its token, which may have a time limit, ends the tasks

    // One of each for every thread. Worker i obeys token i, which many_tasks_run makes a child of the progress's token.
    ManyWorker *workers;
    CancelToken *tokens;
    int worker_count;
    bool uses_calling_thread;
} ManyTasks;

typedef struct {
    int last;       // the first task that was decisive or failed, or else the last of all
    int error_code; // the exit code of that task's failure, or 0
    bool cut_short; // the token kept one of the tasks up to `last` from starting, or from running to its end
} ManyTasksEnd;

ManyTasksEnd many_tasks_run(const ManyTasks *tasks, Error *error);

#endif
