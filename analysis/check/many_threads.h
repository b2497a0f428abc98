// Runs numbered tasks on several threads, with the result of running them in order until one ends the search.
#ifndef ASKEW_MANY_THREADS_H
#define ASKEW_MANY_THREADS_H

#include "analysis/check/many_worker.h"

typedef enum { TASK_DONE, TASK_DECISIVE, TASK_FAILED } TaskEnd;

typedef struct {
    TaskEnd (*run)(void *context, Worker *worker, int number, Error *error);
    void *context;
    int count;
    uint64_t deadline_ns; // by uv_hrtime; 0 for none
    Progress progress;    // called from the calling thread. Giving false ends the tasks as a failure
    bool stays_on_thread; // the one worker must run on the calling thread
} Tasks;

typedef struct {
    int last;      // the first task that was decisive or failed, or else the last of all
    int exit_code; // of a failure, or 0
    bool out_of_time;
} TasksEnd;

TasksEnd tasks_run(const Tasks *tasks, Worker *workers, int worker_count, Error *error);

#endif
