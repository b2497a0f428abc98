// Which model faults (crash, byzantine, compass, sensor and displace) are in force or still to come, and the record of
// those that have fired. fault_firing.h fires the ones that change the world.
#ifndef ASKEW_SCHEDULER_MODEL_MODEL_FAULTS_H
#define ASKEW_SCHEDULER_MODEL_MODEL_FAULTS_H

#include "scheduler/model/state.h"

// The range of robots that a fault applies to, with both ends included.
static inline int fault_first_robot(const Fault *fault) {
    return fault->robot == EVERY_ROBOT ? 0 : fault->robot;
}

static inline int fault_last_robot(const World *world, const Fault *fault) {
    return fault->robot == EVERY_ROBOT ? world->count - 1 : fault->robot;
}

// Whether the fault happens at one moment, rather than lasting for a time.
static inline bool fault_is_one_shot(const Fault *fault) {
    return fault->kind == FAULT_CRASH || fault->kind == FAULT_DISPLACE;
}

// Sets world->next_fault_ms.
void faults_find_next_time(World *world);

// Counts a fault in the summary, and emits its event.
void faults_record(World *world, const Fault *fault, int robot, bool lost);
// The same, unless it has already been recorded for this robot.
void faults_record_once(World *world, ArmedFault *armed, int robot);
// Whether some fault could still make the future differ from the past, so that a deadlock or a loop proves nothing.
bool faults_are_to_come(const World *world);

typedef struct {
    double angle, distance;
} SensorError;

// Returns the largest errors that the sensor faults in force allow at the robot's next look.
SensorError sensor_error(const World *world, int robot);
// Call this after a look. It records each compass or sensor fault that has affected the robot for the first time.
void faults_record_look(World *world, int robot);

// What the adversary may do to a robot's compass at its next look.
typedef struct {
    double phi;
    bool may_change;
} CompassFreedom;

static inline CompassFreedom compass_freedom(const World *world, int robot) {
    CompassFreedom freedom = {world->scenario->phi, world->scenario->compass != COMPASS_STATIC};
    for (int i = 0; i < world->fault_count; i++) {
        const Fault *fault = &world->faults[i].fault;
        if (fault->kind == FAULT_COMPASS && fault_covers(fault, robot, world->summary.cycles)) {
            freedom = (CompassFreedom){fmax(freedom.phi, fault->phi), true};
        }
    }
    return freedom;
}

#endif
