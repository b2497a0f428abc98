#include "scheduler/model/fault_firing.h"
#include "base/memory.h"
#include "scheduler/model/cycle.h"
#include "scheduler/model/invariants.h"
#include "scheduler/model/model_faults.h"
#include "scheduler/model/observation.h"
#include "scheduler/model/verdict.h"

#include <assert.h>

void faults_add(World *world, const Fault *fault, int id) {
    assert(fault_is_model(fault->kind));
    assert(fault->robot == EVERY_ROBOT || (fault->robot >= 0 && fault->robot < world->count));
    world->faults = reallocate(world->faults, (size_t)world->fault_count + 1, sizeof(ArmedFault));
    ArmedFault *armed = &world->faults[world->fault_count++];
    *armed = (ArmedFault){.fault = *fault, .id = id, .earliest_look = fault->at};
    world->is_plain_pair = false;
    if (fault_is_scheduled_by_time(fault)) {
        armed->fault.at = fault->at_ms > 0 ? FOREVER : fault->at;
        faults_find_next_time(world);
    }
}

static void recount_correct(World *world) {
    world->correct = 0;
    for (int i = 0; i < world->count; i++) {
        world->correct += world->robots[i].status != ROBOT_CRASHED && !world->robots[i].byzantine;
    }
    world->summary.correct = world->correct;
    world->together = robots_are_together(world);
}

void faults_crash(World *world, int robot, bool lost) {
    Robot *self = &world->robots[robot];
    assert(self->status != ROBOT_CRASHED);
    cycle_abandon(world, self);
    observation_discard_saved(world, self);
    cycle_deactivate(world, self, ROBOT_CRASHED);
    world->is_plain_pair = false;
    recount_correct(world);
    world->checked_changes = 0; // forces a check, since the judge is told which robots are faulty
    faults_record(world, &(Fault){.kind = FAULT_CRASH}, robot, lost);
}

// Fires a crash or a displacement for one robot, and returns whether that changed the world. A displacement waits until
// the robot is idle. A crash with a fraction is only scheduled here, and happens during the robot's next move.
static bool fire_one_shot(World *world, ArmedFault *armed, int index) {
    const Fault *fault = &armed->fault;
    Robot *robot = &world->robots[index];
    if (fault->kind == FAULT_DISPLACE) {
        if (robot->phase != PHASE_IDLE) {
            return false;
        }
        observation_save_if_unanswered(world);
        point_place(&robot->position, fault->to);
        cycle_note_position_change(world, robot);
        invariants_restart(world);
        faults_record_once(world, armed, index);
        return true;
    }
    armed->fired[index] = true;
    if (robot->status == ROBOT_CRASHED) {
        return false;
    }
    if (fault->fraction > 0) {
        robot->crash_fraction =
            robot->crash_fraction > 0 ? fmin(robot->crash_fraction, fault->fraction) : fault->fraction;
        return false;
    }
    faults_crash(world, index, false);
    return true;
}

// Sets whether the robot is Byzantine at this moment, and returns whether that changed. If several faults overlap, the
// one listed last chooses the strategy.
static bool update_byzantine(World *world, int index) {
    Robot *robot = &world->robots[index];
    bool was_byzantine = robot->byzantine;
    robot->byzantine = false;
    for (int listed = 0; listed < world->fault_count; listed++) {
        ArmedFault *armed = &world->faults[listed];
        if (armed->fault.kind == FAULT_BYZANTINE && fault_covers(&armed->fault, index, world->summary.cycles)) {
            robot->byzantine = true;
            robot->strategy = armed->fault.strategy;
            faults_record_once(world, armed, index);
        }
    }
    return robot->byzantine != was_byzantine;
}

// Goes through the faults once, and returns whether any changed the world.
static bool fire_due_once(World *world) {
    bool changed = false;
    bool byzantine_changed = false;
    for (int listed = 0; listed < world->fault_count; listed++) {
        ArmedFault *armed = &world->faults[listed];
        const Fault *fault = &armed->fault;
        for (int i = fault_first_robot(fault);
             fault->at <= world->summary.cycles && i <= fault_last_robot(world, fault); i++) {
            if (fault_is_one_shot(fault) && !armed->fired[i]) {
                changed = fire_one_shot(world, armed, i) || changed;
            } else if (fault->kind == FAULT_BYZANTINE && update_byzantine(world, i)) {
                recount_correct(world);
                byzantine_changed = true;
            }
        }
    }
    // If a robot has become Byzantine or correct, earlier decisions to stay prove nothing, so every robot must look
    // again.
    world->moves += byzantine_changed;
    world->changes += byzantine_changed;
    return changed || byzantine_changed;
}

NOINLINE void faults_fire_due(World *world) {
    if (world_is_over(world) || is_within_round(world) || !fire_due_once(world)) {
        return;
    }
    // Repeat, because a crash leaves its robot idle, and a displacement may have been waiting for that.
    while (fire_due_once(world)) {
    }
    verdict_check_goal(world);
}

bool world_inject(World *world, const Fault *fault, Error *error) {
    if (world_is_over(world)) {
        return FAIL(error, "the run has its verdict");
    }
    if (world->scenario->fault_count + world->injected_count >= MAX_FAULTS) {
        return FAIL(error, "the run has reached the limit of %d faults", MAX_FAULTS);
    }
    world_emit(world, &(Event){.kind = EVENT_INJECT, .fault = fault});
    world->injected_count++;
    if (fault_is_model(fault->kind)) {
        faults_add(world, fault, world->scenario->fault_count + world->injected_count);
        faults_fire_due(world);
    }
    return true;
}

bool world_end_fault(World *world, int id, const Fault *fault, Error *error) {
    ArmedFault *armed = NULL;
    for (int i = 0; i < world->fault_count; i++) {
        armed = world->faults[i].id == id ? &world->faults[i] : armed;
    }
    bool matches = armed ? armed->fault.kind == fault->kind : !fault_is_model(fault->kind);
    if (world_is_over(world) || id > world->scenario->fault_count + world->injected_count || !matches ||
        fault_is_one_shot(fault)) {
        return FAIL(error, "the run has no %s fault with the id %d that can end", FAULT_NAMES[fault->kind], id);
    }
    world_emit(world, &(Event){.kind = EVENT_END_FAULT, .fault = fault, .fault_id = id});
    if (armed) {
        int64_t looks = world->summary.cycles;
        Fault *ended = &armed->fault;
        ended->until = ended->until < looks ? ended->until : looks;
        ended->at = ended->at < looks ? ended->at : looks;
        ended->at_ms = ended->until_ms = 0;
        faults_find_next_time(world);
        faults_fire_due(world);
    }
    return true;
}

void world_apply_change(World *world, const LiveChange *change) {
    if (world_is_over(world)) {
        return;
    }
    if (change->kind == CHANGE_ADD_FAULT) {
        world_inject(world, &change->fault, &(Error){""});
    } else if (change->kind == CHANGE_END_FAULT) {
        world_end_fault(world, change->id, &change->fault, &(Error){""});
    } else if (change->kind == CHANGE_OUTAGE) {
        faults_record(world, &(Fault){.kind = FAULT_OUTAGE}, change->robot, false);
    } else {
        world_emit(world, &(Event){.kind = EVENT_RETURN, .robot = change->robot, .outage_ms = change->outage_ms});
    }
}

void world_lose(World *world, int robot) {
    assert(world->robots[robot].status == ROBOT_ACTIVE);
    faults_crash(world, robot, true);
    verdict_check_goal(world);
    faults_fire_due(world);
}
