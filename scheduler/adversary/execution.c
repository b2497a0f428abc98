#include "scheduler/adversary/execution.h"

#include "scheduler/model/legality.h"
#include "scheduler/model/loop.h"
#include "scheduler/model/verdict.h"

#include <inttypes.h>

static void begin_play(Execution *execution, const Scenario *scenario) {
    execution->played = execution->loop_index = 0;
    execution->passes = execution->asked = 0;
    adversary_init(&execution->adversary, scenario);
}

static void end_play(Execution *execution) {
    if (execution->passes) {
        world_free(&execution->pass_start);
    }
    adversary_free(&execution->adversary);
}

void execution_init(Execution *execution, const Scenario *scenario, EventSink sink) {
    world_init(&execution->world, scenario, sink);
    begin_play(execution, scenario);
}

void execution_restart(Execution *execution, const Scenario *scenario, EventSink sink) {
    end_play(execution);
    world_restart(&execution->world, scenario, sink);
    begin_play(execution, scenario);
}

void execution_copy(Execution *copy, const Execution *execution) {
    *copy = *execution;
    world_copy(&copy->world, &execution->world);
    if (execution->passes) {
        world_copy(&copy->pass_start, &execution->pass_start);
    }
    if (execution->adversary.k) {
        size_t count = (size_t)execution->world.count * (size_t)execution->adversary.k;
        copy->adversary.looks = duplicate(execution->adversary.looks, count, sizeof(int64_t));
    }
}

void execution_free(Execution *execution) {
    end_play(execution);
    world_free(&execution->world);
}

static bool loop_can_look(const World *world, Steps loop) {
    for (size_t i = 0; i < loop.count; i++) {
        if (loop.items[i].kind == STEP_LOOK && world->robots[loop.items[i].robot].status != ROBOT_CRASHED) {
            return true;
        }
    }
    return false;
}

// Ends a pass and begins the next. False where the run or the loop is over.
static bool turn_loop(Execution *execution, Steps loop) {
    World *world = &execution->world;
    // A bound k spans two passes.
    if (execution->passes > (execution->adversary.k > 0) && loop_closes(&execution->pass_start, world, NULL)) {
        conclude(world, OUTCOME_CYCLE);
        return false;
    }
    if (!loop_can_look(world, loop)) {
        return false;
    }
    if (execution->passes++) {
        world_free(&execution->pass_start);
    }
    loop_begin_pass(world, &execution->pass_start);
    execution->loop_index = 0;
    return true;
}

// The script's next step, or NULL once it has none.
static const Step *next_scripted(Execution *execution) {
    const AdversarySpec *script = &execution->world.scenario->adversary;
    if (execution->played > script->steps.count) {
        return NULL;
    }
    if (execution->played < script->steps.count) {
        return &script->steps.items[execution->played++];
    }
    if ((execution->passes && execution->loop_index < script->loop.count) || turn_loop(execution, script->loop)) {
        return &script->loop.items[execution->loop_index++];
    }
    execution->played++;
    execution->adversary.stopping = timing_allows_action(&execution->world); // open cycles finish first
    return NULL;
}

static void locate_in_script(const Execution *execution, const Step *step, Error *error) {
    Text text = {0};
    step_write(step, &text);
    if (execution->passes) {
        error_prefix(error, "adversary: loop[%zu], %s, is illegal in pass %" PRId64, execution->loop_index - 1,
                     text.data, execution->passes);
    } else {
        error_prefix(error, "adversary: steps[%zu], %s, is illegal", execution->played - 1, text.data);
    }
    text_free(&text);
}

static bool keeps_bound(Execution *execution, const Step *step, Error *error) {
    Adversary *adversary = &execution->adversary;
    if (step->kind != STEP_LOOK || !adversary->k) {
        return true;
    }
    if (!adversary_allows_look(adversary, &execution->world, step->robot)) {
        return FAIL(error, "with k = %d, another robot must look before robot %d does again", adversary->k,
                    step->robot);
    }
    adversary_look(adversary, &execution->world, step->robot);
    return true;
}

static ExecutionState after_look(Execution *execution, int robot) {
    if (world_is_over(&execution->world)) {
        return EXECUTION_OVER;
    }
    execution->asked = robot;
    return execution->world.asked ? EXECUTION_ASKS : EXECUTION_GOES_ON;
}

static NOINLINE ExecutionState advance_with_checks(Execution *execution, Error *error) {
    World *world = &execution->world;
    while (!world_is_over(world)) {
        const Step *scripted = execution->adversary.kind == ADVERSARY_SCRIPT ? next_scripted(execution) : NULL;
        if (world_is_over(world) || (scripted && world->robots[scripted->robot].status == ROBOT_CRASHED)) {
            continue;
        }
        Step step = scripted ? *scripted : adversary_next(&execution->adversary, world);
        if ((scripted && !keeps_bound(execution, scripted, error)) || !world_step(world, &step, error)) {
            if (scripted) {
                locate_in_script(execution, scripted, error);
            }
            return EXECUTION_ILLEGAL;
        }
        if (step.kind == STEP_LOOK) {
            return after_look(execution, step.robot);
        }
    }
    return EXECUTION_OVER;
}

// The seeded adversaries choose only legal steps. Those are still checked wherever events are recorded.
HOT_LOOP ExecutionState execution_advance(Execution *execution, Error *error) {
    World *world = &execution->world;
    if (execution->adversary.kind == ADVERSARY_SCRIPT || world->sink.receive) {
        return advance_with_checks(execution, error);
    }
    while (!world_is_over(world)) {
        Step step = adversary_next(&execution->adversary, world);
        world_take(world, &step);
        if (step.kind == STEP_LOOK) {
            return after_look(execution, step.robot);
        }
    }
    return EXECUTION_OVER;
}

ExitCode execution_play(Execution *execution, Oracle oracle, Error *error) {
    World *world = &execution->world;
    for (;;) {
        ExecutionState state = execution_advance(execution, error);
        if (state == EXECUTION_OVER || state == EXECUTION_ILLEGAL) {
            return state == EXECUTION_OVER ? OUTCOMES[world->summary.outcome].exit_code : EXIT_BAD_INPUT;
        }
        if (state == EXECUTION_ASKS) {
            Move move;
            if (!oracle_ask(oracle, world_activation(world, execution->asked), 1, &move, error)) {
                error_prefix(error, "robot %d", execution->asked);
                return EXIT_FAILED;
            }
            world_answer(world, execution->asked, &move);
        }
    }
}
