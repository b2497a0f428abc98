// The faults of one run, with when each was added and ended. A fault's id is its place in this list, from 1: first come
// the scenario's faults, and then those that were added to the live run.
#ifndef ASKEW_SCHEDULER_EXECUTION_FAULT_LOG_H
#define ASKEW_SCHEDULER_EXECUTION_FAULT_LOG_H

#include "scheduler/execution/recording.h"

typedef struct {
    bool has_come;
    int64_t cycle; // the number of looks before it
    double t_ms;
} RunMoment;

typedef struct {
    Fault fault;
    bool is_ending; // its end has been asked for, or has come
    RunMoment added, ended;
} LoggedFault;

typedef struct {
    const Scenario *scenario; // borrowed
    LoggedFault *items;       // owned
    int count;
} FaultLog;

void fault_log_init(FaultLog *log, const Scenario *scenario);
// Also takes in the faults that the first `count` entries add and end.
void fault_log_init_from_recording(FaultLog *log, const Recording *recording, size_t count);
void fault_log_free(FaultLog *log);

// Returns the new fault's id. It has not been added to the run yet.
int fault_log_append(FaultLog *log, const Fault *fault);
// Fails unless the fault with this id, which must exist, can be ended.
bool fault_log_check_end(const FaultLog *log, int id, Error *error);

// Writes one fault as a JSON object, or all as an array. Only a fault of a running run `can_end`.
void fault_log_write_item(const FaultLog *log, int id, bool is_running, Text *out);
void fault_log_write(const FaultLog *log, bool is_running, Text *out);

#endif
