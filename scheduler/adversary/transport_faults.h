// Decides when process and link faults fire. It draws from a random stream of its own and never touches the world, so
// these faults cannot change an execution.
#ifndef ASKEW_SCHEDULER_ADVERSARY_TRANSPORT_FAULTS_H
#define ASKEW_SCHEDULER_ADVERSARY_TRANSPORT_FAULTS_H

#include "proto/event.h"
#include "scheduler/model/random.h"
#include "scheduler/model/world.h"

typedef struct {
    ArmedFault *faults; // owned
    int fault_count;
    Random random;
    EventSink sink; // receives an event for each fault that fires
} TransportFaults;

// The combined effect of the faults that fired together. Each time is the longest of its kind, or -1 if none fired.
typedef struct {
    int kill_ms, pause_ms, partition_ms, delay_ms;
    bool drop, duplicate, truncate;
} FiredFaults;

void transport_faults_init(TransportFaults *transport_faults, uint64_t seed, EventSink sink);
void transport_faults_free(TransportFaults *transport_faults);
void transport_faults_add(TransportFaults *transport_faults, const Fault *fault);

// Call the first for each activation (kill, pause and partition), and the second for each message (the other kinds).
// `cycle` is the number of looks before the one that is being answered.
FiredFaults fire_process_faults(TransportFaults *transport_faults, int robot, int64_t cycle);
FiredFaults fire_link_faults(TransportFaults *transport_faults, int robot, int64_t cycle, bool to_robot);

#endif
