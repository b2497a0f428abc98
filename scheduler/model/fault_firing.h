// Fires the model faults that change the world between steps: crashes, displacements, and the start and end of a
// Byzantine fault. Compass and sensor faults only affect looks, see model_faults.h.
#ifndef ASKEW_SCHEDULER_MODEL_FAULT_FIRING_H
#define ASKEW_SCHEDULER_MODEL_FAULT_FIRING_H

#include "scheduler/model/state.h"

// Adds a fault to a run in progress. A process or link fault is only recorded, since it does not act on the model.
bool world_inject(World *world, const Fault *fault, Error *error);
// Ends the fault with this id, which `fault` describes. A process or link fault is again only recorded.
bool world_end_fault(World *world, int id, const Fault *fault, Error *error);

// Something that happens to a run in progress, from outside.
typedef struct {
    enum { CHANGE_ADD_FAULT, CHANGE_END_FAULT, CHANGE_OUTAGE, CHANGE_RETURN } kind;
    Fault fault; // these two are for the first two kinds
    int id;
    int robot; // these two for the others
    double outage_ms;
} LiveChange;

static inline bool change_has_fault(const LiveChange *change) {
    return change->kind == CHANGE_ADD_FAULT || change->kind == CHANGE_END_FAULT;
}

static inline bool change_acts_on_model(const LiveChange *change) {
    return change_has_fault(change) && fault_is_model(change->fault.kind);
}

// Does nothing if the run is over.
void world_apply_change(World *world, const LiveChange *change);
// Crashes an active robot at once, because its process has stayed unreachable.
void world_lose(World *world, int robot);

// The rest is for the model's own files.

// Adds a model fault to the world's list, without firing it.
void faults_add(World *world, const Fault *fault, int id);
// Fires the faults that are due, and checks for a verdict. During a synchronous round they wait for its end.
void faults_fire_due(World *world);
// Crashes a robot where it is. `lost` marks a crash that stands for an unreachable process.
void faults_crash(World *world, int robot, bool lost);

#endif
