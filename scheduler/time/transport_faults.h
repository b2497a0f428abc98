// Decides when process and link faults fire, and links.h carries them out. It draws from a random stream of its own, so
// under the virtual clock these faults cannot change an execution.
#ifndef ASKEW_SCHEDULER_TIME_TRANSPORT_FAULTS_H
#define ASKEW_SCHEDULER_TIME_TRANSPORT_FAULTS_H

#include "scheduler/model/random.h"
#include "scheduler/model/world.h"

// A kill, a pause or a partition that has fired.
typedef struct {
    int fault; // its index among the TransportFaults
    int robot;
    double until_ms;
} FiredInterruption;

typedef struct {
    ArmedFault *faults; // owned
    int fault_count;
    bool has_interruptions;   // one of them is a kill, a pause or a partition
    FiredInterruption *fired; // owned: those that may still last
    size_t fired_count;
    Random random;
    World *world; // borrowed: counts each fault that fires, and emits its event; NULL if there will be no faults
} TransportFaults;

// The robot and the moment for which faults may fire.
typedef struct {
    int robot;
    int64_t cycle; // the number of looks before the one that is being answered
    double now_ms;
} FaultOccasion;

// A kill, a pause and a partition interrupt a robot for a time. Each time here is the longest of those that fired
// together, or -1 if none did.
typedef struct {
    double kill_ms, pause_ms;
    double partition_ms[2]; // by LinkDirection
} Interruptions;

// What happens to one message.
typedef struct {
    double delay_ms;
    bool drop, duplicate, truncate;
} MessageFaults;

void transport_faults_reset(TransportFaults *transport_faults, World *world);
void transport_faults_free(TransportFaults *transport_faults);
void transport_faults_add(TransportFaults *transport_faults, const Fault *fault, int id);
// The fault fires no more, and what it has begun is over. Returns it.
const Fault *transport_faults_end(TransportFaults *transport_faults, int id);
// Returns what is left of the robot's interruptions, as times from now.
Interruptions remaining_interruptions(const TransportFaults *transport_faults, int robot, double now_ms);

// Whether the fault interrupts its robots at its `at_ms`, without waiting for their next activations.
bool fault_fires_on_time(const Fault *fault);

// Call this for each activation. Also call it with `only_on_time` when the time of such a fault has come.
Interruptions fire_interruptions(TransportFaults *transport_faults, FaultOccasion occasion, bool only_on_time);
// Call this for each message.
MessageFaults fire_message_faults(TransportFaults *transport_faults, FaultOccasion occasion, LinkDirection direction);

#endif
