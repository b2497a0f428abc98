#include "scheduler/model/model_faults.h"

void faults_find_next_time(World *world) {
    double next_ms = INFINITY;
    for (int i = 0; i < world->fault_count; i++) {
        const Fault *fault = &world->faults[i].fault;
        next_ms = fmin(next_ms, fault->at_ms > 0 ? fault->at_ms : fault_end_ms(fault));
    }
    world->next_fault_ms = fmax(next_ms, world_now_ms(world)); // a fault may be injected after its time
}

void faults_record(World *world, const Fault *fault, int robot, bool lost) {
    Event event = {.kind = EVENT_FAULT, .robot = robot, .fault = fault, .lost = lost};
    point_round(&world->robots[robot].position, &event.x, &event.y);
    world->summary.faults[fault->kind]++;
    world_emit(world, &event);
}

void faults_record_once(World *world, ArmedFault *armed, int robot) {
    if (!armed->fired[robot]) {
        armed->fired[robot] = true;
        faults_record(world, &armed->fault, robot, false);
    }
}

SensorError sensor_error(const World *world, int robot) {
    SensorError bound = {0, 0};
    for (int i = 0; i < world->fault_count; i++) {
        const Fault *fault = &world->faults[i].fault;
        if (fault->kind == FAULT_SENSOR && fault_covers(fault, robot, world->summary.cycles)) {
            bound = (SensorError){fmax(bound.angle, fault->angle), fmax(bound.distance, fault->distance)};
        }
    }
    return bound;
}

NOINLINE void faults_record_look(World *world, int robot) {
    for (int i = 0; i < world->fault_count; i++) {
        const Fault *fault = &world->faults[i].fault;
        if ((fault->kind == FAULT_SENSOR || fault->kind == FAULT_COMPASS) &&
            fault_covers(fault, robot, world->summary.cycles - 1)) {
            faults_record_once(world, &world->faults[i], robot);
        }
    }
}

static bool is_to_come(const World *world, const ArmedFault *armed) {
    const Fault *fault = &armed->fault;
    int64_t now = world->summary.cycles;
    if (fault_is_scheduled_by_time(fault)) { // run_time.c clears each time once it has passed
        return true;
    }
    if (fault_is_one_shot(fault)) {
        for (int i = fault_first_robot(fault); i <= fault_last_robot(world, fault); i++) {
            if (!armed->fired[i]) {
                return true;
            }
        }
        return false;
    }
    // A sensor fault draws a new error at each look, so the future differs from the past for as long as it lasts.
    if (fault->kind == FAULT_SENSOR && now < fault->until && (fault->angle > 0 || fault->distance > 0)) {
        return true;
    }
    for (int i = fault_first_robot(fault); fault->kind == FAULT_BYZANTINE && i <= fault_last_robot(world, fault); i++) {
        if (world->robots[i].byzantine != fault_covers(fault, i, now)) { // the change waits for the round to end
            return true;
        }
    }
    // Otherwise a fault counts until every active robot has looked since it ended, or since it began if it never ends.
    int64_t last_change = fault->until == FOREVER ? fault->at : fault->until;
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (last_change > 0 && robot->status == ROBOT_ACTIVE && robot->look_number <= last_change) {
            return true;
        }
    }
    return false;
}

NOINLINE bool faults_are_to_come(const World *world) {
    for (int i = 0; i < world->fault_count; i++) {
        if (is_to_come(world, &world->faults[i])) {
            return true;
        }
    }
    return false;
}
