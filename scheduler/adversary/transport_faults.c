#include "scheduler/adversary/transport_faults.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

void transport_faults_init(TransportFaults *transport_faults, uint64_t seed, EventSink sink) {
    *transport_faults = (TransportFaults){.random = random_stream(seed, STREAM_TRANSPORT, 0), .sink = sink};
}

void transport_faults_free(TransportFaults *transport_faults) {
    free(transport_faults->faults);
    *transport_faults = (TransportFaults){0};
}

void transport_faults_add(TransportFaults *transport_faults, const Fault *fault) {
    assert(!fault_is_model(fault->kind));
    transport_faults->faults =
        reallocate(transport_faults->faults, (size_t)transport_faults->fault_count + 1, sizeof(ArmedFault));
    transport_faults->faults[transport_faults->fault_count++] = (ArmedFault){.fault = *fault};
}

static bool affects_messages(FaultKind kind) {
    return !fault_is_signal(kind) && kind != FAULT_PARTITION;
}

// A fault with a rate fires at random. One without a rate fires once for each robot.
static bool fires(TransportFaults *transport_faults, ArmedFault *armed, int robot) {
    if (armed->fault.has_rate) {
        return random_unit(&transport_faults->random) < armed->fault.rate;
    }
    bool first = !armed->fired[robot];
    armed->fired[robot] = true;
    return first;
}

static void combine(FiredFaults *fired, const Fault *fault) {
    int *times[] = {[FAULT_KILL] = &fired->kill_ms,
                    [FAULT_PAUSE] = &fired->pause_ms,
                    [FAULT_DELAY] = &fired->delay_ms,
                    [FAULT_PARTITION] = &fired->partition_ms};
    if (times[fault->kind] && *times[fault->kind] < fault->ms) {
        *times[fault->kind] = fault->ms;
    }
    fired->drop = fired->drop || fault->kind == FAULT_DROP;
    fired->duplicate = fired->duplicate || fault->kind == FAULT_DUPLICATE;
    fired->truncate = fired->truncate || fault->kind == FAULT_TRUNCATE;
}

// `direction` is that of a message, or NULL for the faults that fire once per activation.
static FiredFaults fire_faults(TransportFaults *transport_faults, int robot, int64_t cycle, const char *direction) {
    FiredFaults fired = {.kill_ms = -1, .pause_ms = -1, .partition_ms = -1, .delay_ms = -1};
    for (int i = 0; i < transport_faults->fault_count; i++) {
        ArmedFault *armed = &transport_faults->faults[i];
        if (affects_messages(armed->fault.kind) == (direction != NULL) && fault_covers(&armed->fault, robot, cycle) &&
            fires(transport_faults, armed, robot)) {
            combine(&fired, &armed->fault);
            Event event = {.kind = EVENT_FAULT, .robot = robot, .fault = &armed->fault, .direction = direction};
            transport_faults->sink.receive(transport_faults->sink.context, &event);
        }
    }
    return fired;
}

FiredFaults fire_process_faults(TransportFaults *transport_faults, int robot, int64_t cycle) {
    return fire_faults(transport_faults, robot, cycle, NULL);
}

FiredFaults fire_link_faults(TransportFaults *transport_faults, int robot, int64_t cycle, bool to_robot) {
    return fire_faults(transport_faults, robot, cycle, to_robot ? "to-robot" : "from-robot");
}
