// The steps of the manual adversary, which come from outside, one at a time.
//
// A look is normally answered before the next step. But if a fault or an outage holds the answer up, the other robots
// need not wait: the look stays open, and its answer reaches the model when the adversary lets that robot compute.
#include "runtime/run/runner.h"

#include "scheduler/model/legality.h"

bool runner_awaits_answer(const Runner *runner) {
    int robot = world_awaited_robot(runner->world);
    return robot >= 0 && !channel_is_held_up(&runner->group.channels[robot]);
}

const Move *runner_answer_of(const Runner *runner, int robot) {
    const Robot *self = &runner->world->robots[robot];
    if (self->phase == PHASE_ASKED) {
        return runner->late && runner->late[robot].has_come ? &runner->late[robot].move : NULL;
    }
    return self->phase == PHASE_IDLE ? NULL : &self->answer;
}

static bool needs_late_answer(const Runner *runner, const Step *step) {
    return step->kind != STEP_LOOK && runner->world->robots[step->robot].phase == PHASE_ASKED;
}

// An illegal step must change nothing, so a late answer is tried on a copy of the world.
bool runner_step_is_legal(const Runner *runner, const Step *step, Error *error) {
    if (!needs_late_answer(runner, step)) {
        return step_is_legal(runner->world, step, error);
    }
    const Move *answer = runner_answer_of(runner, step->robot);
    if (!answer) {
        return FAIL(error, "the look of robot %d has no answer yet", step->robot);
    }
    World copy;
    world_copy(&copy, runner->world);
    world_answer(&copy, step->robot, answer);
    bool is_legal = step_is_legal(&copy, step, error);
    world_free(&copy);
    return is_legal;
}

bool runner_take_step(Runner *runner, const Step *step, Error *error) {
    World *world = runner->world;
    if (world->scenario->adversary.kind != ADVERSARY_MANUAL) {
        return FAIL(error, "the run's adversary is not manual");
    }
    if (runner->has_ended || runner_awaits_answer(runner)) {
        return FAIL(error, runner->has_ended ? "the run has ended" : "the last look has no answer yet");
    }
    if (!runner_step_is_legal(runner, step, error) ||
        (world_awaited_robot(world) >= 0 && !world_defer_answer(world, world_awaited_robot(world), error))) {
        return false;
    }
    if (needs_late_answer(runner, step)) {
        runner->late[step->robot].has_come = false;
        world_answer(world, step->robot, &runner->late[step->robot].move);
    }
    if (!world_step(world, step, error)) {
        return false;
    }
    if (step->kind == STEP_LOOK && !world_is_over(world) && world->robots[step->robot].phase == PHASE_ASKED) {
        runner_ask(runner, step->robot);
    }
    runner_pump(runner);
    return true;
}
