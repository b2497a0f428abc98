#include "search/many/confirm.h"

#include "base/growth.h"
#include "scheduler/adversary/execution.h"
#include "scheduler/model/loop.h"
#include "scheduler/model/sight.h"
#include "search/many/layout.h"
#include "search/plane.h"

#include <stdlib.h>

// Lengths that differ by less than this share may differ only by rounding.
#define ROUNDING 0x1p-36
enum { FURTHER_PASSES = 6 };

// What the adversary chose for a look of the loop, the order of its snapshot included.
typedef struct {
    double deviation, scale;
    int order[MOST_ROBOTS];
    int seen;
} LoopLook;

typedef struct {
    Oracle oracle;
    int64_t *looks;
    Error *error;
    bool hangs_on_rounding;
    LoopLook *loop_looks; // owned
    size_t loop_look_count;
} Examiner;

static bool is_just_out_of_sight(const World *world, int robot) {
    double sight = world->scenario->visibility;
    for (int other = 0; sight > 0 && other < world->count; other++) {
        double distance = vec_length(gap_between(&world->robots[robot].position, &world->robots[other].position));
        if (distance > sight && distance < sight * (1 + ROUNDING)) {
            return true;
        }
    }
    return false;
}

static bool moves_differ(const Move *a, const Move *b) {
    return !vec_near(a->target, b->target, 0x1p-20 * fmax(vec_reach(a->target), vec_reach(b->target)));
}

// As in the search for two robots, a look must not fall on an oblique boundary between answers: each robot's atan2
// would round it its own way.
static bool test_boundary(Examiner *examiner, Activation activation, const Move *move) {
    Vec2 seen = activation.snapshot[0];
    for (int side = -1; side <= 1; side += 2) {
        Vec2 nudged = {seen.x * (1 + side * 0x1p-48), seen.y * (1 - side * 0x1p-48)};
        Move other;
        activation.snapshot = &nudged;
        if (!oracle_ask(examiner->oracle, &activation, 1, &other, examiner->error)) {
            return false;
        }
        examiner->hangs_on_rounding |= seen.x != 0 && seen.y != 0 && moves_differ(move, &other);
    }
    return true;
}

static bool answer(Examiner *examiner, World *world, int robot, const Activation *activation) {
    Move move;
    ++*examiner->looks;
    examiner->hangs_on_rounding |= is_just_out_of_sight(world, robot);
    if (!oracle_ask(examiner->oracle, activation, 1, &move, examiner->error) ||
        (world->count == 2 && activation->count == 1 && !test_boundary(examiner, *activation, &move))) {
        return false;
    }
    world_answer(world, robot, &move);
    return true;
}

static void keep_loop_look(Examiner *examiner, const World *world, int robot) {
    const Sighting *sighting = sight_of(world, robot);
    examiner->loop_looks = make_room(examiner->loop_looks, examiner->loop_look_count, sizeof(LoopLook));
    LoopLook *look = &examiner->loop_looks[examiner->loop_look_count++];
    *look = (LoopLook){world->robots[robot].deviation, world->robots[robot].scale, {0}, sighting->activation.count};
    memcpy(look->order, sighting->who, (size_t)look->seen * sizeof(int));
}

// Under a bound k, the model plays a loop once more, to see that its repetition keeps the bound.
static int closing_pass(const Scenario *script) {
    return script->adversary.k ? 2 : 1;
}

static bool play_script(Examiner *examiner, Execution *execution) {
    World *world = &execution->world;
    Error ignored;
    for (ExecutionState state; (state = execution_advance(execution, &ignored)) <= EXECUTION_GOES_ON;) {
        int robot = execution->asked;
        if (execution->passes == closing_pass(world->scenario)) {
            keep_loop_look(examiner, world, robot);
        }
        if (state == EXECUTION_ASKS && !answer(examiner, world, robot, world_activation(world, robot))) {
            return false;
        }
    }
    return true;
}

// The order of a snapshot is the adversary's to choose, so it stays as it was in the first pass.
static bool answer_in_order(Examiner *examiner, World *world, int robot, const LoopLook *look) {
    const Sighting *sighting = sight_of(world, robot);
    Activation activation = sighting->activation;
    Vec2 points[MOST_ROBOTS] = {{0}};
    int lights[MOST_ROBOTS] = {0};
    int found = 0;
    for (int i = 0; i < activation.count; i++) {
        for (int place = 0; place < look->seen; place++) {
            if (look->order[place] == sighting->who[i]) {
                points[place] = sighting->points[i];
                lights[place] = sighting->lights[i];
                found++;
            }
        }
    }
    bool sees_the_same = found == look->seen && found == activation.count;
    activation.snapshot = sees_the_same ? points : activation.snapshot;
    activation.lights = sees_the_same ? lights : activation.lights;
    return answer(examiner, world, robot, &activation);
}

// One more pass, with frames that undo what the earlier ones scaled and turned.
static bool play_pass(Examiner *examiner, World *world, double multiple, double turn) {
    Steps loop = world->scenario->adversary.loop;
    const LoopLook *look = examiner->loop_looks;
    Error ignored;
    for (size_t i = 0; i < loop.count && !examiner->hangs_on_rounding; i++) {
        Step step = loop.items[i];
        if (world->robots[step.robot].status == ROBOT_CRASHED) {
            continue;
        }
        if (step.kind == STEP_LOOK) {
            step.scale = look->scale / multiple;
            step.has_deviation = true;
            step.deviation = turn != 0 ? angle_signed(look->deviation + turn) : look->deviation;
        }
        examiner->hangs_on_rounding |= !world_step(world, &step, &ignored);
        if (world->asked && !answer_in_order(examiner, world, step.robot, look)) {
            return false;
        }
        look += step.kind == STEP_LOOK;
    }
    return true;
}

static bool only_trembles(const World *closed) {
    Layout layout = layout_of_all(closed);
    double travelled = wide_to_double(closed->pass_distance);
    return travelled > 0 && travelled < ROUNDING * layout_width(&layout);
}

static bool test_loop(Examiner *examiner, const World *closed, Repeat first) {
    Scenario endless = *closed->scenario;
    endless.max_cycles = MAX_CYCLES;
    World world;
    world_copy(&world, closed);
    world.scenario = &endless;
    world.summary.outcome = OUTCOME_OPEN;
    double multiple = 1;
    double turn = fabs(first.turn) > 1e-9 ? first.turn : 0;
    bool answered = true;
    examiner->hangs_on_rounding |= !repeat_is_exact(first) || only_trembles(closed);
    for (int pass = 1; answered && !examiner->hangs_on_rounding && pass <= FURTHER_PASSES; pass++) {
        World before;
        loop_begin_pass(&world, &before);
        multiple *= fabs(first.multiple - 1) > 1e-12 ? first.multiple : 1;
        answered = play_pass(examiner, &world, multiple, angle_tidy(angle_signed(pass * turn)));
        examiner->hangs_on_rounding |=
            !answered || !loop_closes(&before, &world, NULL) || repeat_measure(&before, &world).own_error > 0x1p-20;
        world_free(&before);
    }
    world_free(&world);
    return answered;
}

static bool has_gap_under(const World *world, double least) {
    for (int a = 0; a < world->count; a++) {
        for (int b = 0; b < a; b++) {
            const Point *first = &world->robots[a].position;
            const Point *second = &world->robots[b].position;
            if (!point_equal(first, second) && vec_length(gap_between(first, second)) < least) {
                return true;
            }
        }
    }
    return false;
}

// Whether it ends with a link that rounding broke, or with robots that only rounding keeps apart. Robots that have lost
// sight of each other fail whatever else they do.
static bool ends_by_rounding(const World *world) {
    Outcome outcome = world->summary.outcome;
    Layout layout = layout_of_judged(world, false);
    double link = layout_longest_link(&layout);
    double sight = world->scenario->visibility;
    if (sight > 0 && link > sight) {
        return link < sight * (1 + ROUNDING);
    }
    return (outcome == OUTCOME_DEADLOCK || outcome == OUTCOME_CYCLE) &&
           has_gap_under(world, wide_to_double(world->summary.largest_gap) * ROUNDING);
}

bool script_confirm(const Scenario *script, Oracle oracle, Confirmation *confirmation, int64_t *looks, Error *error) {
    Examiner examiner = {.oracle = oracle, .looks = looks, .error = error};
    Scenario limited = *script;
    int64_t loop_looks = steps_count_looks(script->adversary.loop);
    limited.max_cycles = loop_looks ? steps_count_looks(script->adversary.steps) + closing_pass(script) * loop_looks
                                    : script->max_cycles;
    Execution execution;
    execution_init(&execution, &limited, (EventSink){0});
    const World *world = &execution.world;
    bool answered = play_script(&examiner, &execution);
    Outcome outcome = world->summary.outcome;
    size_t steps = script->adversary.steps.count;
    *confirmation = (Confirmation){.outcome = outcome,
                                   .looks = world->summary.cycles,
                                   .steps = execution.played < steps ? execution.played : steps};
    bool is_refuted = answered && world_is_over(world) && OUTCOMES[outcome].exit_code == EXIT_REFUTED &&
                      world->summary.cycles > 0 &&
                      (outcome != OUTCOME_CYCLE || execution.passes == closing_pass(script));
    if (is_refuted && outcome == OUTCOME_CYCLE) {
        confirmation->repeat = repeat_measure(&execution.pass_start, world);
        answered = test_loop(&examiner, world, confirmation->repeat);
    }
    if (is_refuted) {
        confirmation->shows = examiner.hangs_on_rounding || ends_by_rounding(world) ? SHOWS_ROUNDING : SHOWS_FAILURE;
    }
    free(examiner.loop_looks);
    execution_free(&execution);
    return answered;
}
