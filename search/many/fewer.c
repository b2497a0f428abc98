#include "search/many/fewer.h"

#include "search/many/layout.h"

// Steps are marked by this robot, and then removed together.
enum { UNWANTED = -1, FEWEST_ROBOTS = 3, MOST_LATER_STARTS = 12 };

static void remove_unwanted_from(Steps *steps) {
    size_t kept = 0;
    for (size_t i = 0; i < steps->count; i++) {
        steps->items[kept] = steps->items[i];
        kept += steps->items[i].robot != UNWANTED;
    }
    steps->count = kept;
}

static int64_t unwanted_looks_before(const Scenario *script, int64_t looks) {
    int64_t unwanted = 0;
    for (size_t i = 0; i < script_length(&script->adversary) && looks > 0; i++) {
        const Step *step = script_step(&script->adversary, i);
        looks -= step->kind == STEP_LOOK;
        unwanted += step->kind == STEP_LOOK && step->robot == UNWANTED;
    }
    return unwanted;
}

// Faults count looks, so those whose moment the search chose move up with the steps.
static bool offer_without_unwanted(Shrinker *shrinker) {
    Scenario *draft = &shrinker->draft;
    for (int i = 0; i < draft->fault_count; i++) {
        Fault *fault = &draft->faults[i];
        if (crash_is_free(&shrinker->space->model.faults[i])) {
            fault->at -= unwanted_looks_before(draft, fault->at);
        } else if (settling_is_free(fault)) {
            int64_t until = fault->until - unwanted_looks_before(draft, fault->until);
            fault->until = until > fault->at ? until : fault->at + 1;
        }
    }
    remove_unwanted_from(&draft->adversary.steps);
    remove_unwanted_from(&draft->adversary.loop);
    return shrinker_offer(shrinker);
}

static bool can_start_here(const Shrinker *shrinker, const World *world) {
    bool can = world->open == 0 && world->summary.cycles > 0;
    for (int i = 0; i < world->count; i++) {
        const Robot *robot = &world->robots[i];
        StartLights lights = shrinker->space->model.start_lights;
        int allowed = lights == START_LIGHTS_ANY    ? robot->light
                      : lights == START_LIGHTS_SAME ? world->robots[0].light
                                                    : world->scenario->robots[i].light;
        can = can && robot->status != ROBOT_TERMINATED && robot->light == allowed;
    }
    return can;
}

static bool offer_start(Shrinker *shrinker, const World *world, size_t steps) {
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
        const Fault *asked = &shrinker->space->model.faults[i];
        if (crash_is_free(asked) && world->robots[asked->robot].status == ROBOT_CRASHED) {
            draft->faults[i].fraction = asked->fraction;
        }
    }
    for (size_t i = 0; i < steps; i++) {
        draft->adversary.steps.items[i].robot = UNWANTED;
    }
    return isfinite(layout_width(&layout)) && offer_without_unwanted(shrinker);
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
        shrinker->has_failed =
            !oracle_ask(shrinker->oracle, world_activation(world, step->robot), 1, &move, shrinker->error);
        if (!shrinker->has_failed) {
            world_answer(world, step->robot, &move);
        }
    }
    return !shrinker->has_failed;
}

// Tries the last moment at which all robots are idle, and then earlier ones, ever further apart.
void shrink_lead_in(Shrinker *shrinker) {
    size_t end = shrinker->best->adversary.steps.count;
    for (int tries = 0;
         shrinker->space->starts != STARTS_GIVEN && end > 0 && tries < MOST_LATER_STARTS && shrinker_goes_on(shrinker);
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
        end = steps && !offer_start(shrinker, &latest, steps) ? (steps - 1) * 3 / 4 : 0;
        world_free(&latest);
    }
}

// Marks `count` looks from the `first` on, each with the rest of its cycle.
static void mark_cycles(Scenario *script, int64_t first, int64_t count) {
    RobotSet unwanted = 0;
    int64_t look = 0;
    for (size_t i = 0; i < script_length(&script->adversary); i++) {
        Step *step = script_step(&script->adversary, i);
        if (step->kind == STEP_LOOK) {
            unwanted &= ~(1U << step->robot);
            unwanted |= (RobotSet)(look >= first && look < first + count) << step->robot;
            look++;
        }
        step->robot = set_has(unwanted, step->robot) ? UNWANTED : step->robot;
    }
}

static int64_t count_looks(const Scenario *script) {
    return steps_count_looks(script->adversary.steps) + steps_count_looks(script->adversary.loop);
}

// The search finds a loop at some multiple of its period.
static void shorten_loop(Shrinker *shrinker) {
    for (size_t length = 2; length < shrinker->best->adversary.loop.count; length++) {
        if (shrinker->best->adversary.loop.count % length == 0) {
            shrinker->draft.adversary.loop.count = length;
            shrinker_offer(shrinker);
        }
    }
}

// Long runs go first, from the end. Whole rounds must go together, so those are tried too.
void shrink_cycles(Shrinker *shrinker) {
    int64_t robots = shrinker->best->robot_count;
    shorten_loop(shrinker);
    for (int64_t size = count_looks(shrinker->best); size > 0;
         size = size > robots && size / 2 < robots ? robots : size / 2) {
        size -= size > robots && shrinker->best->timing == TIMING_FSYNC ? size % robots : 0;
        for (int64_t end = count_looks(shrinker->best); end >= size && shrinker_goes_on(shrinker); end -= size) {
            if (end <= count_looks(shrinker->best)) {
                mark_cycles(&shrinker->draft, end - size, size);
                offer_without_unwanted(shrinker);
            }
        }
    }
}

// A pattern, a judge and a share of faulty robots all depend on how many robots there are.
static bool can_lose(const Shrinker *shrinker, int robot) {
    const Scenario *script = shrinker->best;
    bool can = script->robot_count > FEWEST_ROBOTS && shrinker->space->starts != STARTS_GIVEN &&
               script->goal != GOAL_PATTERN && !script->judge.ask;
    for (int i = 0; i < script->fault_count; i++) {
        can = can && script->faults[i].kind > FAULT_BYZANTINE && script->faults[i].robot == EVERY_ROBOT;
    }
    return can && robot < script->robot_count;
}

static void mark_robot(Scenario *script, int robot) {
    script->robot_count--;
    memmove(script->robots + robot, script->robots + robot + 1,
            (size_t)(script->robot_count - robot) * sizeof(RobotSpec));
    for (size_t i = 0; i < script_length(&script->adversary); i++) {
        Step *step = script_step(&script->adversary, i);
        step->robot = step->robot == robot ? UNWANTED : step->robot - (step->robot > robot);
    }
}

// One robot, or two, since a tie may need both to go.
static void offer_without_robots(Shrinker *shrinker, int robot, int lower) {
    if (!can_lose(shrinker, robot) || (lower < robot && shrinker->best->robot_count < FEWEST_ROBOTS + 2)) {
        return;
    }
    mark_robot(&shrinker->draft, robot);
    if (lower < robot) {
        mark_robot(&shrinker->draft, lower);
    }
    offer_without_unwanted(shrinker);
}

// A controller may be written for one number of robots, so its failure here only ends this part.
void shrink_robots(Shrinker *shrinker) {
    bool had_failed = shrinker->has_failed;
    for (int robot = shrinker->best->robot_count - 1; robot >= 0 && !shrinker->keeps_robots; robot--) {
        for (int lower = robot, count = shrinker->best->robot_count; lower >= 0 && count == shrinker->best->robot_count;
             lower--) {
            offer_without_robots(shrinker, robot, lower);
        }
    }
    shrinker->keeps_robots |= shrinker->has_failed;
    shrinker->has_failed = had_failed;
}

void shrink_steps(Shrinker *shrinker) {
    for (size_t i = script_length(&shrinker->best->adversary); i-- > 0 && shrinker_goes_on(shrinker);) {
        if (i < script_length(&shrinker->best->adversary) &&
            script_step(&shrinker->best->adversary, i)->kind != STEP_LOOK) {
            script_step(&shrinker->draft.adversary, i)->robot = UNWANTED;
            offer_without_unwanted(shrinker);
        }
    }
}
