// The model faults that change the world between steps: crashes, displacements and changes of loyalty.
#include "base/memory.h"
#include "scheduler/model/cycle.h"
#include "scheduler/model/invariants.h"
#include "scheduler/model/model_faults.h"
#include "scheduler/model/sight.h"
#include "scheduler/model/verdict.h"

void faults_add(World *world, const Fault *fault) {
    world->faults = reallocate(world->faults, (size_t)world->fault_count + 1, sizeof(ArmedFault));
    world->faults[world->fault_count++] = (ArmedFault){.fault = *fault};
    world->is_plain_pair = false;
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
    cycle_abandon(world, self);
    sight_forget(self);
    cycle_retire(world, self, ROBOT_CRASHED);
    world->is_plain_pair = false;
    recount_correct(world);
    world->guarded_changes = 0; // a judge is told who is faulty
    faults_record(world, &(Fault){.kind = FAULT_CRASH}, robot, lost);
}

// Whether it changed the world.
static bool fire_one_shot(World *world, ArmedFault *entry, int index) {
    const Fault *fault = &entry->fault;
    Robot *robot = &world->robots[index];
    if (fault->kind == FAULT_DISPLACE) {
        if (robot->phase != PHASE_IDLE) {
            return false;
        }
        sight_park(world);
        point_place(&robot->position, fault->to);
        cycle_note_relocation(world, robot);
        invariants_restart(world);
        faults_record_once(world, entry, index);
        return true;
    }
    entry->fired[index] = true;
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

// Of overlapping faults, the one listed last chooses the strategy.
static bool update_loyalty(World *world, int index) {
    Robot *robot = &world->robots[index];
    bool was_byzantine = robot->byzantine;
    robot->byzantine = false;
    for (int listed = 0; listed < world->fault_count; listed++) {
        ArmedFault *entry = &world->faults[listed];
        if (entry->fault.kind == FAULT_BYZANTINE && fault_covers(&entry->fault, index, world->summary.cycles)) {
            robot->byzantine = true;
            robot->strategy = entry->fault.strategy;
            faults_record_once(world, entry, index);
        }
    }
    return robot->byzantine != was_byzantine;
}

static bool fire_pass(World *world) {
    bool changed = false;
    bool loyalty_changed = false;
    for (int listed = 0; listed < world->fault_count; listed++) {
        ArmedFault *entry = &world->faults[listed];
        const Fault *fault = &entry->fault;
        for (int i = fault_first_robot(fault);
             fault->at <= world->summary.cycles && i <= fault_last_robot(world, fault); i++) {
            if (fault_is_one_shot(fault) && !entry->fired[i]) {
                changed = fire_one_shot(world, entry, i) || changed;
            } else if (fault->kind == FAULT_BYZANTINE && update_loyalty(world, i)) {
                recount_correct(world);
                loyalty_changed = true;
            }
        }
    }
    // What a robot did under its old loyalty says nothing of the new: everybody must look again.
    world->moves += loyalty_changed;
    world->changes += loyalty_changed;
    return changed || loyalty_changed;
}

NOINLINE void faults_fire_due(World *world) {
    if (world_is_over(world) || is_within_round(world) || !fire_pass(world)) {
        return;
    }
    while (fire_pass(world)) { // a crash leaves its robot idle, which a displacement may have waited for
    }
    verdict_check_goal(world);
}

bool world_inject(World *world, const Fault *fault, Error *error) {
    if (world_is_over(world)) {
        return FAIL(error, "the run has its verdict");
    }
    if (world->fault_count >= MAX_FAULTS) {
        return FAIL(error, "the run has reached the limit of %d model faults", MAX_FAULTS);
    }
    world_emit(world, &(Event){.kind = EVENT_INJECT, .fault = fault});
    faults_add(world, fault);
    faults_fire_due(world);
    return true;
}

void world_lose(World *world, int robot) {
    faults_crash(world, robot, true);
    verdict_check_goal(world);
    faults_fire_due(world);
}
