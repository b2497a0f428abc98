#include "scheduler/time/transport_faults.h"

#include "base/memory.h"
#include "scheduler/time/alarms.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void transport_faults_reset(TransportFaults *transport_faults, World *world) {
    *transport_faults =
        (TransportFaults){.faults = transport_faults->faults, .fired = transport_faults->fired, .world = world};
    if (world) {
        transport_faults->random = random_stream(world->scenario->seed, STREAM_TRANSPORT, 0);
    }
}

void transport_faults_free(TransportFaults *transport_faults) {
    free(transport_faults->faults);
    free(transport_faults->fired);
    *transport_faults = (TransportFaults){0};
}

static bool is_interruption(FaultKind kind) {
    return fault_is_signal(kind) || kind == FAULT_PARTITION;
}

void transport_faults_add(TransportFaults *transport_faults, const Fault *fault, int id) {
    assert(!fault_is_model(fault->kind) && transport_faults->world);
    transport_faults->faults =
        reallocate(transport_faults->faults, (size_t)transport_faults->fault_count + 1, sizeof(ArmedFault));
    // Only the entries of robots that exist are cleared, since a sweep does this for every run.
    ArmedFault *armed = &transport_faults->faults[transport_faults->fault_count++];
    armed->fault = *fault;
    armed->id = id;
    memset(armed->fired, 0, (size_t)transport_faults->world->count * sizeof(bool));
    transport_faults->has_interruptions |= is_interruption(fault->kind);
}

bool fault_fires_on_time(const Fault *fault) {
    return is_interruption(fault->kind) && !fault->has_rate && fault->at_ms > 0;
}

// While a fault is in force, it fires at random if it has a rate. One without a rate fires once for each robot.
static bool fires(TransportFaults *transport_faults, ArmedFault *armed, FaultOccasion occasion) {
    const Fault *fault = &armed->fault;
    if (!fault_covers(fault, occasion.robot, occasion.cycle) || occasion.now_ms < fault->at_ms ||
        occasion.now_ms >= fault_end_ms(fault)) {
        return false;
    }
    if (fault->has_rate) {
        return random_unit(&transport_faults->random) < fault->rate;
    }
    bool first = !armed->fired[occasion.robot];
    armed->fired[occasion.robot] = true;
    return first;
}

static void record(const TransportFaults *transport_faults, const Fault *fault, int robot, LinkDirection direction,
                   double ms) {
    World *world = transport_faults->world;
    if (world_is_over(world)) { // a trace ends with its verdict
        return;
    }
    world->summary.faults[fault->kind]++;
    if (world->sink.receive) {
        world_emit(world, &(Event){.kind = EVENT_FAULT,
                                   .robot = robot,
                                   .fault = fault,
                                   .direction = LINK_DIRECTION_NAMES[direction],
                                   .ms = ms});
    }
}

static void add_interruption(Interruptions *fired, const Fault *fault, double ms) {
    if (fault->kind == FAULT_KILL) {
        fired->kill_ms = later_ms(fired->kill_ms, ms);
    } else if (fault->kind == FAULT_PAUSE) {
        fired->pause_ms = later_ms(fired->pause_ms, ms);
    }
    for (LinkDirection way = TO_ROBOT; fault->kind == FAULT_PARTITION && way < BOTH_DIRECTIONS; way++) {
        if (fault->direction == way || fault->direction == BOTH_DIRECTIONS) {
            fired->partition_ms[way] = later_ms(fired->partition_ms[way], ms);
        }
    }
}

// Forgets those that are over at `now_ms`, and all of the fault with this index.
static void forget_fired(TransportFaults *transport_faults, double now_ms, int fault) {
    size_t kept = 0;
    for (size_t i = 0; i < transport_faults->fired_count; i++) {
        FiredInterruption fired = transport_faults->fired[i];
        transport_faults->fired[kept] = fired;
        kept += fired.until_ms > now_ms && fired.fault != fault;
    }
    transport_faults->fired_count = kept;
}

static void remember_fired(TransportFaults *transport_faults, FiredInterruption fired, double now_ms) {
    forget_fired(transport_faults, now_ms, -1);
    transport_faults->fired =
        reallocate(transport_faults->fired, transport_faults->fired_count + 1, sizeof(FiredInterruption));
    transport_faults->fired[transport_faults->fired_count++] = fired;
}

const Fault *transport_faults_end(TransportFaults *transport_faults, int id) {
    int index = 0;
    while (transport_faults->faults[index].id != id) {
        index++;
        assert(index < transport_faults->fault_count);
    }
    transport_faults->faults[index].fault.until = 0;
    forget_fired(transport_faults, 0, index);
    return &transport_faults->faults[index].fault;
}

Interruptions remaining_interruptions(const TransportFaults *transport_faults, int robot, double now_ms) {
    Interruptions left = {0, 0, {0, 0}};
    for (size_t i = 0; i < transport_faults->fired_count; i++) {
        const FiredInterruption *fired = &transport_faults->fired[i];
        if (fired->robot == robot) {
            add_interruption(&left, &transport_faults->faults[fired->fault].fault, fired->until_ms - now_ms);
        }
    }
    return left;
}

Interruptions fire_interruptions(TransportFaults *transport_faults, FaultOccasion occasion, bool only_on_time) {
    Interruptions fired = {-1, -1, {-1, -1}};
    for (int i = 0; i < transport_faults->fault_count; i++) {
        ArmedFault *armed = &transport_faults->faults[i];
        const Fault *fault = &armed->fault;
        if ((only_on_time ? fault_fires_on_time(fault) : is_interruption(fault->kind)) &&
            fires(transport_faults, armed, occasion)) {
            double ms = earlier_ms(fault->ms, fault_end_ms(fault) - occasion.now_ms);
            add_interruption(&fired, fault, ms);
            remember_fired(transport_faults, (FiredInterruption){i, occasion.robot, occasion.now_ms + ms},
                           occasion.now_ms);
            record(transport_faults, fault, occasion.robot, fault->direction, ms);
        }
    }
    return fired;
}

static double draw_delay(TransportFaults *transport_faults, const Fault *fault) {
    return fault->jitter_ms > 0 ? later_ms(0, fault->ms + random_within(&transport_faults->random, fault->jitter_ms))
                                : fault->ms;
}

MessageFaults fire_message_faults(TransportFaults *transport_faults, FaultOccasion occasion, LinkDirection direction) {
    double longest_ms = 0;
    unsigned kinds = 0;
    for (int i = 0; i < transport_faults->fault_count; i++) {
        ArmedFault *armed = &transport_faults->faults[i];
        const Fault *fault = &armed->fault;
        if (!is_interruption(fault->kind) && (fault->direction == direction || fault->direction == BOTH_DIRECTIONS) &&
            fires(transport_faults, armed, occasion)) {
            double delay_ms = fault->kind == FAULT_DELAY ? draw_delay(transport_faults, fault) : 0;
            longest_ms = later_ms(longest_ms, delay_ms);
            kinds |= 1U << fault->kind;
            record(transport_faults, fault, occasion.robot, direction, delay_ms);
        }
    }
    return (MessageFaults){.delay_ms = longest_ms,
                           .drop = kinds >> FAULT_DROP & 1,
                           .duplicate = kinds >> FAULT_DUPLICATE & 1,
                           .truncate = kinds >> FAULT_TRUNCATE & 1};
}
