// Shrinks a counterexample by removing its first steps, whole cycles, robots and single steps.
//
// Each removal marks some steps of the draft, deletes them together, and tries the result. Cycles are removed as in
// delta debugging: first long ranges of them, and then ranges of half the length. Faults are timed by the number of
// looks, so their times are adjusted to the looks that were removed.
#include "search/many/shrink_remove.h"

#include "search/many/layout.h"

#include <assert.h>

// A step is marked for removal by setting its robot to MARKED.
enum { MARKED = -1, MIN_ROBOTS = 3, MAX_LATER_STARTS = 12 };

static void remove_marked_steps(Steps *steps) {
    size_t kept = 0;
    for (size_t i = 0; i < steps->count; i++) {
        steps->items[kept] = steps->items[i];
        kept += steps->items[i].robot != MARKED;
    }
    steps->count = kept;
}

static int64_t marked_looks_before(const Scenario *script, int64_t looks) {
    int64_t marked = 0;
    for (size_t i = 0; i < script_length(&script->adversary) && looks > 0; i++) {
        const Step *step = script_step(&script->adversary, i);
        looks -= step->kind == STEP_LOOK;
        marked += step->kind == STEP_LOOK && step->robot == MARKED;
    }
    return marked;
}

// A fault whose time the search chose comes earlier by the number of looks that are removed before it.
static bool try_without_marked(Shrinker *shrinker) {
    Scenario *draft = &shrinker->draft;
    for (int i = 0; i < draft->fault_count; i++) {
        Fault *fault = &draft->faults[i];
        if (crash_time_is_free(&shrinker->space->model.faults[i])) {
            fault->at -= marked_looks_before(draft, fault->at);
        } else if (compass_fault_end_is_free(fault)) {
            int64_t until = fault->until - marked_looks_before(draft, fault->until);
            fault->until = until > fault->at ? until : fault->at + 1;
        }
    }
    remove_marked_steps(&draft->adversary.steps);
    remove_marked_steps(&draft->adversary.loop);
    return shrinker_try_draft(shrinker);
}

// A start has only idle robots, and lights that the model allows at a start.
static bool can_start_here(const Shrinker *shrinker, const World *world) {
    bool is_possible = world->open == 0 && world->summary.cycles > 0;
    for (int i = 0; i < world->count; i++) {
        const Robot *robot = &world->robots[i];
        StartLights lights = shrinker->space->model.start_lights;
        int allowed = lights == START_LIGHTS_ANY    ? robot->light
                      : lights == START_LIGHTS_SAME ? world->robots[0].light
                                                    : world->scenario->robots[i].light;
        is_possible = is_possible && robot->status != ROBOT_TERMINATED && robot->light == allowed;
    }
    return is_possible;
}

// Tries `world` as the start, in place of the first `steps` steps, which lead to it.
static bool try_later_start(Shrinker *shrinker, const World *world, size_t steps) {
    Scenario *draft = &shrinker->draft;
    Layout layout = layout_of_all(world);
    for (int i = 0; i < world->count; i++) {
        const Robot *robot = &world->robots[i];
        draft->robots[i].at = vec_add(layout.at[i], (Vec2){0, 0});
        draft->robots[i].light = robot->light;
        draft->robots[i].scale = robot->scale;
        if (draft->compass != COMPASS_STATIC && fabs(robot->deviation) <= draft->phi) {
            draft->robots[i].deviation = robot->deviation;
        }
    }
    for (int i = 0; i < draft->fault_count; i++) {
        const Fault *specified = &shrinker->space->model.faults[i];
        if (crash_time_is_free(specified) && world->robots[specified->robot].status == ROBOT_CRASHED) {
            draft->faults[i].fraction = specified->fraction;
        }
    }
    for (size_t i = 0; i < steps; i++) {
        draft->adversary.steps.items[i].robot = MARKED;
    }
    return isfinite(layout_diameter(&layout)) && try_without_marked(shrinker);
}

static bool take_step(Shrinker *shrinker, World *world, const Step *step) {
    Error ignored;
    if (world->robots[step->robot].status == ROBOT_CRASHED) {
        return true;
    }
    if (!world_step(world, step, &ignored)) {
        return false;
    }
    if (world->asked) {
        Move move;
        shrinker->looks++;
        shrinker->oracle_failed =
            !oracle_ask(shrinker->oracle, world_activation(world, step->robot), 1, &move, shrinker->error);
        if (!shrinker->oracle_failed) {
            world_answer(world, step->robot, &move);
        }
    }
    return !shrinker->oracle_failed;
}

// Tries the latest possible start first, and then earlier ones, each within the first three quarters of the steps that
// led to the one before.
void shrink_prefix(Shrinker *shrinker) {
    size_t end = shrinker->best->adversary.steps.count;
    for (int tries = 0; shrinker->space->starts != STARTS_GIVEN && end > 0 && tries < MAX_LATER_STARTS &&
                        shrinker_should_continue(shrinker);
         tries++) {
        World world;
        World latest = {0};
        size_t steps = 0;
        world_init(&world, shrinker->best, (EventSink){0});
        for (size_t i = 0; i < end && take_step(shrinker, &world, script_step(&shrinker->best->adversary, i)); i++) {
            if (can_start_here(shrinker, &world)) {
                world_free(&latest);
                world_copy(&latest, &world);
                steps = i + 1;
            }
        }
        world_free(&world);
        end = steps && !try_later_start(shrinker, &latest, steps) ? (steps - 1) * 3 / 4 : 0;
        world_free(&latest);
    }
}

// Marks `count` looks, beginning with look number `first`, and the other steps of their cycles.
static void mark_cycles(Scenario *script, int64_t first, int64_t count) {
    assert(first >= 0 && count > 0);
    RobotSet marked = 0;
    int64_t look = 0;
    for (size_t i = 0; i < script_length(&script->adversary); i++) {
        Step *step = script_step(&script->adversary, i);
        if (step->kind == STEP_LOOK) {
            marked &= ~(1U << step->robot);
            marked |= (RobotSet)(look >= first && look < first + count) << step->robot;
            look++;
        }
        step->robot = set_has(marked, step->robot) ? MARKED : step->robot;
    }
}

static int64_t count_looks(const Scenario *script) {
    return steps_count_looks(script->adversary.steps) + steps_count_looks(script->adversary.loop);
}

// The search may have found the loop at a multiple of its period.
static void shorten_loop(Shrinker *shrinker) {
    for (size_t length = 2; length < shrinker->best->adversary.loop.count; length++) {
        if (shrinker->best->adversary.loop.count % length == 0) {
            shrinker->draft.adversary.loop.count = length;
            shrinker_try_draft(shrinker);
        }
    }
}

// Works backward from the end of the script. A round may be removable only as a whole, so the number of robots is among
// the lengths that are tried.
void shrink_cycles(Shrinker *shrinker) {
    int64_t robots = shrinker->best->robot_count;
    shorten_loop(shrinker);
    for (int64_t size = count_looks(shrinker->best); size > 0;
         size = size > robots && size / 2 < robots ? robots : size / 2) {
        size -= size > robots && shrinker->best->timing == TIMING_FSYNC ? size % robots : 0;
        for (int64_t end = count_looks(shrinker->best); end >= size && shrinker_should_continue(shrinker);
             end -= size) {
            if (end <= count_looks(shrinker->best)) {
                mark_cycles(&shrinker->draft, end - size, size);
                try_without_marked(shrinker);
            }
        }
    }
}

// A pattern, a judge and the proportion of faulty robots all depend on the number of robots, so those keep them all.
static bool can_remove_robot(const Shrinker *shrinker, int robot) {
    const Scenario *script = shrinker->best;
    bool is_possible = script->robot_count > MIN_ROBOTS && shrinker->space->starts != STARTS_GIVEN &&
                       script->goal != GOAL_PATTERN && !script->judge.ask;
    for (int i = 0; i < script->fault_count; i++) {
        is_possible = is_possible && script->faults[i].kind > FAULT_BYZANTINE && script->faults[i].robot == EVERY_ROBOT;
    }
    return is_possible && robot < script->robot_count;
}

static void remove_robot_and_mark_steps(Scenario *script, int robot) {
    assert(robot >= 0 && robot < script->robot_count && script->robot_count > MIN_ROBOTS);
    script->robot_count--;
    memmove(script->robots + robot, script->robots + robot + 1,
            (size_t)(script->robot_count - robot) * sizeof(RobotSpec));
    for (size_t i = 0; i < script_length(&script->adversary); i++) {
        Step *step = script_step(&script->adversary, i);
        step->robot = step->robot == robot ? MARKED : step->robot - (step->robot > robot);
    }
}

// Removes `robot`, and also `lower` if that is another one, since a tie may survive only if both are removed.
static void try_without_robots(Shrinker *shrinker, int robot, int lower) {
    if (!can_remove_robot(shrinker, robot) || (lower < robot && shrinker->best->robot_count < MIN_ROBOTS + 2)) {
        return;
    }
    remove_robot_and_mark_steps(&shrinker->draft, robot);
    if (lower < robot) {
        remove_robot_and_mark_steps(&shrinker->draft, lower);
    }
    try_without_marked(shrinker);
}

// A controller may be written for one number of robots. So if the oracle fails here, that only stops the removal of
// robots, and is not an error.
void shrink_robots(Shrinker *shrinker) {
    bool had_failed = shrinker->oracle_failed;
    for (int robot = shrinker->best->robot_count - 1; robot >= 0 && !shrinker->must_keep_robots; robot--) {
        for (int lower = robot, count = shrinker->best->robot_count; lower >= 0 && count == shrinker->best->robot_count;
             lower--) {
            try_without_robots(shrinker, robot, lower);
        }
    }
    shrinker->must_keep_robots |= shrinker->oracle_failed;
    shrinker->oracle_failed = had_failed;
}

void shrink_steps(Shrinker *shrinker) {
    for (size_t i = script_length(&shrinker->best->adversary); i-- > 0 && shrinker_should_continue(shrinker);) {
        if (i < script_length(&shrinker->best->adversary) &&
            script_step(&shrinker->best->adversary, i)->kind != STEP_LOOK) {
            script_step(&shrinker->draft.adversary, i)->robot = MARKED;
            try_without_marked(shrinker);
        }
    }
}
