// Decides whether a failed execution may be reported as a counterexample.
//
// The script is replayed from its start on the ordinary model, so the result does not depend on how the search found
// it. The model must refute it. But the model accepts a loop within a tolerance, and algorithms compute in floating
// point, so a search that plays very many executions also finds failures that exist only through rounding. The failure
// is therefore put down to rounding if any of these holds:
//
// - A robot misses another one, or a link of sight breaks, by a distance as small as a rounding error.
// - With two robots, an answer jumps when the snapshot changes in its last bits.
// - The loop does not repeat exactly (see repeat.h), barely moves the robots, or fails to close in further passes.
// - At the end of a deadlock or a loop, two robots are apart only by a rounding error.
#include "search/many/confirm.h"

#include "base/growth.h"
#include "scheduler/execution/execution.h"
#include "scheduler/model/loop.h"
#include "scheduler/model/sight.h"
#include "search/many/layout.h"
#include "search/plane.h"

#include <assert.h>
#include <stdlib.h>

// Two lengths whose relative difference is less than this may differ only by rounding.
#define ROUNDING_SHARE 0x1p-36
enum { FURTHER_PASSES = 6 }; // how many more times a closed loop must close

// What the adversary chose for one look of the loop.
typedef struct {
    double deviation, scale;
    int order[MANY_MAX_ROBOTS]; // the robots, in the order of the snapshot
    int seen;                   // how many robots the snapshot has
} LoopLook;

typedef struct {
    Oracle oracle;
    int64_t *looks;
    Error *error;
    bool may_be_rounding;
    LoopLook *loop_looks; // owned
    size_t loop_look_count;
} Confirmer;

static bool is_just_out_of_sight(const World *world, int robot) {
    double visibility = world->scenario->visibility;
    for (int other = 0; visibility > 0 && other < world->count; other++) {
        double distance = vec_length(gap_between(&world->robots[robot].position, &world->robots[other].position));
        if (distance > visibility && distance < visibility * (1 + ROUNDING_SHARE)) {
            return true;
        }
    }
    return false;
}

static bool moves_differ(const Move *a, const Move *b) {
    return !vec_near(a->target, b->target, 0x1p-20 * fmax(vec_max_norm(a->target), vec_max_norm(b->target)));
}

// As in the search for two robots, a look must not fall on an oblique boundary between two answers, because each
// robot's atan2 would round the direction differently. This asks again with the direction nudged to either side.
static bool test_boundary(Confirmer *confirmer, Activation activation, const Move *move) {
    Vec2 seen = activation.snapshot[0];
    for (int side = -1; side <= 1; side += 2) {
        Vec2 nudged = {seen.x * (1 + side * 0x1p-48), seen.y * (1 - side * 0x1p-48)};
        Move other;
        activation.snapshot = &nudged;
        if (!oracle_ask(confirmer->oracle, &activation, 1, &other, confirmer->error)) {
            return false;
        }
        confirmer->may_be_rounding |= seen.x != 0 && seen.y != 0 && moves_differ(move, &other);
    }
    return true;
}

static bool answer_look(Confirmer *confirmer, World *world, int robot, const Activation *activation) {
    Move move;
    ++*confirmer->looks;
    confirmer->may_be_rounding |= is_just_out_of_sight(world, robot);
    if (!oracle_ask(confirmer->oracle, activation, 1, &move, confirmer->error) ||
        (world->count == 2 && activation->count == 1 && !test_boundary(confirmer, *activation, &move))) {
        return false;
    }
    world_answer(world, robot, &move);
    return true;
}

static void record_loop_look(Confirmer *confirmer, const World *world, int robot) {
    const Observation *observation = observation_of(world, robot);
    confirmer->loop_looks = grow_array(confirmer->loop_looks, confirmer->loop_look_count, sizeof(LoopLook));
    LoopLook *look = &confirmer->loop_looks[confirmer->loop_look_count++];
    *look = (LoopLook){world->robots[robot].deviation, world->robots[robot].scale, {0}, observation->activation.count};
    assert(look->seen <= MANY_MAX_ROBOTS);
    memcpy(look->order, observation->seen_robots, (size_t)look->seen * sizeof(int));
}

// Returns the pass at whose end the model can first close the loop. Under a bound k it plays the loop a second time, to
// see that repeating it keeps the bound.
static int closing_pass(const Scenario *script) {
    return script->adversary.k ? 2 : 1;
}

static bool play_script(Confirmer *confirmer, Execution *execution) {
    World *world = &execution->world;
    Error ignored;
    for (ExecutionState state; (state = execution_advance(execution, &ignored)) <= EXECUTION_GOES_ON;) {
        int robot = execution->asked;
        if (execution->passes == closing_pass(world->scenario)) {
            record_loop_look(confirmer, world, robot);
        }
        if (state == EXECUTION_ASKS && !answer_look(confirmer, world, robot, world_activation(world, robot))) {
            return false;
        }
    }
    return true;
}

// The adversary chooses the order of a snapshot, so further passes keep the order of the pass that closed the loop.
static bool answer_in_order(Confirmer *confirmer, World *world, int robot, const LoopLook *look) {
    const Observation *observation = observation_of(world, robot);
    Activation activation = observation->activation;
    Vec2 points[MANY_MAX_ROBOTS] = {{0}};
    int lights[MANY_MAX_ROBOTS] = {0};
    int found = 0;
    for (int i = 0; i < activation.count; i++) {
        for (int place = 0; place < look->seen; place++) {
            if (look->order[place] == observation->seen_robots[i]) {
                points[place] = observation->points[i];
                lights[place] = observation->lights[i];
                found++;
            }
        }
    }
    bool sees_the_same = found == look->seen && found == activation.count;
    activation.snapshot = sees_the_same ? points : activation.snapshot;
    activation.lights = sees_the_same ? lights : activation.lights;
    return answer_look(confirmer, world, robot, &activation);
}

// Plays the loop once more, with frames that undo the scaling and rotation of the earlier passes. If the loop is real,
// the robots see the same snapshots again.
static bool play_further_pass(Confirmer *confirmer, World *world, double multiple, double rotation) {
    Steps loop = world->scenario->adversary.loop;
    const LoopLook *look = confirmer->loop_looks;
    Error ignored;
    for (size_t i = 0; i < loop.count && !confirmer->may_be_rounding; i++) {
        Step step = loop.items[i];
        if (world->robots[step.robot].status == ROBOT_CRASHED) {
            continue;
        }
        if (step.kind == STEP_LOOK) {
            step.scale = look->scale / multiple;
            step.has_deviation = true;
            step.deviation = rotation != 0 ? angle_signed(look->deviation + rotation) : look->deviation;
        }
        confirmer->may_be_rounding |= !world_step(world, &step, &ignored);
        if (world->asked && !answer_in_order(confirmer, world, step.robot, look)) {
            return false;
        }
        look += step.kind == STEP_LOOK;
    }
    return true;
}

static bool moves_only_by_rounding(const World *closed) {
    Layout layout = layout_of_all(closed);
    double travelled = wide_to_double(closed->pass_distance);
    return travelled > 0 && travelled < ROUNDING_SHARE * layout_diameter(&layout);
}

// Tests that a loop which the model has closed repeats exactly, and keeps closing. `first` measures its closing pass.
static bool test_loop(Confirmer *confirmer, const World *closed, RepeatMeasure first) {
    Scenario unlimited = *closed->scenario;
    unlimited.max_cycles = MAX_CYCLES;
    World world;
    world_copy(&world, closed);
    world.scenario = &unlimited;
    world.summary.outcome = OUTCOME_OPEN;
    double multiple = 1;
    double rotation = fabs(first.turn) > 1e-9 ? first.turn : 0;
    bool oracle_ok = true;
    confirmer->may_be_rounding |= !repeat_is_exact(first) || moves_only_by_rounding(closed);
    for (int pass = 1; oracle_ok && !confirmer->may_be_rounding && pass <= FURTHER_PASSES; pass++) {
        World before;
        loop_begin_pass(&world, &before);
        multiple *= fabs(first.multiple - 1) > 1e-12 ? first.multiple : 1;
        oracle_ok = play_further_pass(confirmer, &world, multiple, angle_tidy(angle_signed(pass * rotation)));
        confirmer->may_be_rounding |= !oracle_ok || !loop_closes(&before, &world, NULL) ||
                                      repeat_measure(&before, &world).relative_error > 0x1p-20;
        world_free(&before);
    }
    world_free(&world);
    return oracle_ok;
}

static bool has_gap_under(const World *world, double min_gap) {
    for (int a = 0; a < world->count; a++) {
        for (int b = 0; b < a; b++) {
            const Point *first = &world->robots[a].position;
            const Point *second = &world->robots[b].position;
            if (!point_equal(first, second) && vec_length(gap_between(first, second)) < min_gap) {
                return true;
            }
        }
    }
    return false;
}

// Whether the execution ends with a link of sight that rounding broke, or with robots that only rounding keeps apart.
// Robots that have clearly lost sight of each other have failed, however small their other gaps are.
static bool ends_by_rounding(const World *world) {
    Outcome outcome = world->summary.outcome;
    Layout layout = layout_of_judged(world, false);
    double link = layout_longest_link(&layout);
    double visibility = world->scenario->visibility;
    if (visibility > 0 && link > visibility) {
        return link < visibility * (1 + ROUNDING_SHARE);
    }
    return (outcome == OUTCOME_DEADLOCK || outcome == OUTCOME_CYCLE) &&
           has_gap_under(world, wide_to_double(world->summary.largest_gap) * ROUNDING_SHARE);
}

bool script_confirm(const Scenario *script, Oracle oracle, Confirmation *confirmation, int64_t *looks, Error *error) {
    assert(script->adversary.kind == ADVERSARY_SCRIPT && script->robot_count <= MANY_MAX_ROBOTS);
    Confirmer confirmer = {.oracle = oracle, .looks = looks, .error = error};
    Scenario limited = *script;
    int64_t loop_looks = steps_count_looks(script->adversary.loop);
    limited.max_cycles = loop_looks ? steps_count_looks(script->adversary.steps) + closing_pass(script) * loop_looks
                                    : script->max_cycles;
    Execution execution;
    execution_init(&execution, &limited, (EventSink){0});
    const World *world = &execution.world;
    bool oracle_ok = play_script(&confirmer, &execution);
    Outcome outcome = world->summary.outcome;
    size_t steps = script->adversary.steps.count;
    *confirmation = (Confirmation){.outcome = outcome,
                                   .looks = world->summary.cycles,
                                   .steps = execution.played < steps ? execution.played : steps};
    bool is_refuted = oracle_ok && world_is_over(world) && OUTCOMES[outcome].exit_code == EXIT_REFUTED &&
                      world->summary.cycles > 0 &&
                      (outcome != OUTCOME_CYCLE || execution.passes == closing_pass(script));
    if (is_refuted && outcome == OUTCOME_CYCLE) {
        confirmation->repeat = repeat_measure(&execution.pass_start, world);
        oracle_ok = test_loop(&confirmer, world, confirmation->repeat);
    }
    if (is_refuted) {
        confirmation->replay_result =
            confirmer.may_be_rounding || ends_by_rounding(world) ? REPLAY_MAY_BE_ROUNDING : REPLAY_REFUTED;
    }
    free(confirmer.loop_looks);
    execution_free(&execution);
    return oracle_ok;
}
