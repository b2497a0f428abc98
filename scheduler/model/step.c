// The step function: a legal step changes the world, a verdict may follow, and faults that are due fire.
#include "scheduler/model/cycle.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/model_faults.h"
#include "scheduler/model/verdict.h"

static NOINLINE void crash_on_the_way(World *world, int index) {
    cycle_move(world, index, fmax(world->robots[index].crash_fraction, world->robots[index].fraction));
    faults_crash(world, index, false);
}

// Whether the goal may now be met, or out of reach.
static bool act(World *world, const Step *step) {
    Robot *robot = &world->robots[step->robot];
    if (step->kind == STEP_COMPUTE) {
        cycle_compute(world, step->robot);
        return false;
    }
    if (robot->crash_fraction > 0 && !robot->stays && step->fraction >= robot->crash_fraction) {
        crash_on_the_way(world, step->robot);
        return true;
    }
    if (step->kind == STEP_MOVE) {
        cycle_move(world, step->robot, step->fraction);
        return false;
    }
    cycle_stop(world, step->robot, step->fraction);
    // A robot that has moved must look again, so only convergence can be new.
    return robot->stays || robot->answer.terminate || robot->byzantine || world->scenario->converge > 0;
}

// A judge also sees a new colour before the move that implies it, as it would if the compute step stood alone.
static NOINLINE bool act_under_watch(World *world, const Step *step) {
    if (world->scenario->judged && world->robots[step->robot].phase == PHASE_ANSWERED) {
        cycle_compute(world, step->robot);
        verdict_check_invariants(world);
    }
    bool may_end = !world_is_over(world) && act(world, step);
    verdict_check_invariants(world);
    return may_end && !world_is_over(world);
}

void world_take(World *world, const Step *step) {
    if (step->kind != STEP_LOOK) {
        bool is_watched = world->motion_start || world->scenario->judged;
        if (is_watched ? act_under_watch(world, step) : act(world, step)) {
            verdict_check_goal(world);
        }
    } else if (world->summary.cycles < world->scenario->max_cycles) {
        cycle_look(world, step);
        if (world->scenario->judged && world->summary.cycles == 1) { // the judge sees the start
            verdict_check_invariants(world);
        }
    } else {
        conclude(world, OUTCOME_BUDGET);
    }
    if (world->fault_count) {
        faults_fire_due(world);
    }
}

static void measure_pass(World *world, const Step *step) {
    const Robot *robot = &world->robots[step->robot];
    Wide way = wide_times(robot->stride_length, step->fraction);
    world->pass_distance =
        wide_add(world->pass_distance, wide_times(robot->stride_length, step->fraction - robot->fraction));
    if (step->kind == STEP_STOP && step->fraction < 1) {
        world->pass_shortest_cut =
            world->pass_cut && wide_less(world->pass_shortest_cut, way) ? world->pass_shortest_cut : way;
        world->pass_cut = true;
    }
}

HOT_LOOP bool world_step(World *world, const Step *step, Error *error) {
    if (!step_is_legal(world, step, error)) {
        return false;
    }
    if (step->kind == STEP_MOVE || step->kind == STEP_STOP) {
        measure_pass(world, step);
    }
    world_take(world, step);
    return true;
}
