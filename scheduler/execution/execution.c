#include "scheduler/execution/execution.h"

#include "proto/packed_steps.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/loop.h"
#include "scheduler/model/verdict.h"

#include <assert.h>
#include <inttypes.h>

static void init_adversary_state(Execution *execution, const Scenario *scenario) {
    execution->played = execution->loop_index = execution->steps_offset = execution->loop_offset = 0;
    execution->passes = execution->asked = 0;
    adversary_init(&execution->adversary, scenario);
    if (scenario->clock == CLOCK_SIMULATED && world_has_times(&execution->world)) {
        execution->simulated = execution->simulated ? execution->simulated : allocate(1, sizeof(SimulatedRun));
        simulated_run_reset(execution->simulated, &execution->world, &execution->adversary);
    } else {
        simulated_run_free(execution->simulated);
        execution->simulated = NULL;
    }
}

static void free_adversary_state(Execution *execution) {
    if (execution->passes) {
        world_free(&execution->pass_start);
    }
    adversary_free(&execution->adversary);
}

void execution_init(Execution *execution, const Scenario *scenario, EventSink sink) {
    world_init(&execution->world, scenario, sink);
    execution->simulated = NULL;
    init_adversary_state(execution, scenario);
}

void execution_restart(Execution *execution, const Scenario *scenario, EventSink sink) {
    free_adversary_state(execution);
    world_restart(&execution->world, scenario, sink);
    init_adversary_state(execution, scenario);
}

void execution_copy(Execution *copy, const Execution *execution) {
    assert(!execution->simulated);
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
    free_adversary_state(execution);
    simulated_run_free(execution->simulated);
    execution->simulated = NULL;
    world_free(&execution->world);
}

static bool loop_can_look(const World *world) {
    const AdversarySpec *script = &world->scenario->adversary;
    for (size_t i = script->steps.count; i < script_length(script); i++) {
        Step step = script_order(script, i);
        if (step.kind == STEP_LOOK && world->robots[step.robot].status != ROBOT_CRASHED) {
            return true;
        }
    }
    return false;
}

// Ends a pass of the loop and begins the next. Returns false if the loop has closed, which ends the run, or if no robot
// in it can look any more.
static bool begin_next_pass(Execution *execution) {
    World *world = &execution->world;
    // With a bound k, the first pass cannot close the loop: a second must show that repeating it keeps to the bound.
    if (execution->passes > (execution->adversary.k > 0) && loop_closes(&execution->pass_start, world, NULL)) {
        verdict_conclude(world, OUTCOME_CYCLE);
        return false;
    }
    if (!loop_can_look(world)) {
        return false;
    }
    if (execution->passes++) {
        world_free(&execution->pass_start);
    }
    loop_begin_pass(world, &execution->pass_start);
    execution->loop_index = 0;
    execution->loop_offset = execution->steps_offset;
    return true;
}

// Stores the script's next step in `step` and returns that, or returns NULL once the script is over.
static const Step *next_scripted(Execution *execution, Step *step) {
    const AdversarySpec *script = &execution->world.scenario->adversary;
    if (execution->played > script->steps.count) {
        return NULL;
    }
    if (execution->played < script->steps.count) {
        *step = script_read_step(script, execution->played++, &execution->steps_offset);
        return step;
    }
    if ((execution->passes && execution->loop_index < script->loop.count) || begin_next_pass(execution)) {
        assert(execution->loop_index < script->loop.count);
        *step = script_read_step(script, script->steps.count + execution->loop_index++, &execution->loop_offset);
        return step;
    }
    execution->played++;
    execution->adversary.stopping = timing_allows_action(&execution->world); // open cycles finish first
    return NULL;
}

// Prefixes the error with the step's place in the script.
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

// Checks a scripted look against the bound k, and counts it.
static bool check_bound(Execution *execution, const Step *step, Error *error) {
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
    assert(execution->world.asked == (execution->world.robots[robot].phase == PHASE_ASKED));
    execution->asked = robot;
    return execution->world.asked ? EXECUTION_ASKS : EXECUTION_GOES_ON;
}

static NOINLINE ExecutionState advance_with_checks(Execution *execution, Error *error) {
    World *world = &execution->world;
    while (!world_is_over(world)) {
        Step step;
        const Step *scripted = execution->adversary.kind == ADVERSARY_SCRIPT ? next_scripted(execution, &step) : NULL;
        if (world_is_over(world) || (scripted && world->robots[scripted->robot].status == ROBOT_CRASHED)) {
            continue;
        }
        if (!scripted) {
            step = adversary_next(&execution->adversary, world);
        }
        if ((scripted && !check_bound(execution, scripted, error)) || !world_step(world, &step, error)) {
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

static NOINLINE ExecutionState advance_simulation(Execution *execution, Error *error) {
    TimedState state = simulated_run_advance(execution->simulated, error);
    execution->asked = execution->simulated->run.robot;
    return state == TIMED_ANSWERED ? EXECUTION_ASKS
           : state == TIMED_OVER   ? EXECUTION_OVER
           : state == TIMED_LOST   ? EXECUTION_LOST
                                   : EXECUTION_GOES_ON;
}

// The seeded adversaries choose only legal steps, so the fast path does not check them. They are still checked whenever
// events are recorded.
HOT_LOOP ExecutionState execution_advance(Execution *execution, Error *error) {
    World *world = &execution->world;
    if (UNLIKELY(execution->simulated)) {
        return advance_simulation(execution, error);
    }
    if (execution->adversary.kind == ADVERSARY_SCRIPT || world->sink.receive) {
        return advance_with_checks(execution, error);
    }
    while (!world_is_over(world)) {
        Step step = adversary_next(&execution->adversary, world);
        world_take_legal_step(world, &step);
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
        if (state == EXECUTION_LOST) {
            return EXIT_FAILED;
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
