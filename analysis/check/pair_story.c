#include "analysis/check/pair_story.h"

#include "scheduler/model/loop.h"
#include "search/pair/simulation.h"
#include "search/plane.h"

#include <assert.h>
#include <limits.h>

enum { ROUNDS_TOLD_IF_UNDECIDED = 6 };

typedef struct {
    World world;
    Oracle oracle;
    Error *error;
    bool tells_distance; // the algorithm's answers depend on the distance
    int round, last_round;
    bool after_look; // the last step was a look, so another look belongs to the same round
    Text *out;
} PairStory;

// Writes three decimals at most. An angle that is near a round value without being equal to it gets many more, because
// that difference may decide the sector.
static void add_angle(Text *out, double degrees) {
    double tidy = angle_tidy(degrees);
    double off = fabs(tidy - rint(tidy * 10) / 10);
    text_printf(out, off > 0 && off < 0.002 ? "%.13g°" : "%.6g°", off < 0.002 ? tidy : rint(tidy * 1000) / 1000);
}

static void tell_configuration(const PairStory *story) {
    const Robot *robots = story->world.robots;
    Vec2 gap = widevec_to_vec(point_difference(&robots[1].position, &robots[0].position));
    if (vec_is_zero(gap)) {
        text_add(story->out, "the robots are on one point");
    } else {
        text_printf(story->out, "robot 1 is %.4g from robot 0, at ", vec_length(gap));
        add_angle(story->out, vec_direction(gap));
    }
    if (story->world.scenario->colors > 1) {
        text_printf(story->out, "; lights %d and %d", robots[0].light, robots[1].light);
    }
    for (int i = 0; i < 2; i++) {
        if (robot_has_move_pending(&robots[i])) {
            text_printf(story->out, robots[i].fraction > 0 ? "; robot %d is under way" : "; robot %d has yet to move",
                        i);
        }
    }
}

// The move's own label. For a move without one, the letter of the matching state of Izumi et al., or "".
static const char *state_of(Vec2 seen, const Move *move) {
    if (move->state[0]) {
        return move->state;
    }
    if (vec_is_zero(seen) || vec_is_zero(move->target)) {
        return !vec_is_zero(move->target) ? "" : vec_is_zero(seen) ? "G" : "W";
    }
    return vec_near(vec_ratio(move->target, seen), (Vec2){1, 0}, SNAP_FRACTION) ? "A" : "";
}

static void tell_state(const char *state, Text *out) {
    static const char *const names[] = {"Approach", "Wait", "Rotate", "Gathered"};
    const char *name = state;
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        name = state[0] == names[i][0] && !state[1] ? names[i] : name;
    }
    if (name[0]) {
        text_printf(out, "%s, ", excerpt(name).text);
    }
}

static void tell_target(Vec2 seen, Vec2 target, Text *out) {
    Vec2 ratio = vec_is_zero(seen) ? seen : vec_ratio(target, seen);
    if (vec_is_zero(target)) {
        text_add(out, "will stay");
    } else if (vec_is_zero(seen)) {
        text_add(out, "will leave");
    } else if (vec_near(ratio, (Vec2){1, 0}, SNAP_FRACTION)) {
        text_add(out, "will go to the other");
    } else if (ratio.x > 0 && fabs(ratio.y) < 0x1p-40 * ratio.x) {
        text_printf(out, "will go %.10g of the way to the other", ratio.x);
    } else {
        text_printf(out, "will go %.4g × their distance towards ", vec_length(ratio));
        add_angle(out, vec_direction(target));
    }
}

static bool tell_look(PairStory *story, const Step *step) {
    Text *out = story->out;
    const Activation *activation = world_activation(&story->world, step->robot);
    PairQuestion question = question_of(activation);
    Move move;
    if (!oracle_ask(story->oracle, activation, 1, &move, story->error)) {
        return false;
    }
    world_answer(&story->world, step->robot, &move);
    text_printf(out, "    robot %d", step->robot);
    if (step->deviation != 0) {
        text_add(out, ", its compass off by ");
        add_angle(out, step->deviation);
        text_add(out, ",");
    }
    text_add(out, vec_is_zero(question.point) ? " sees the other on its point" : " sees the other at ");
    if (!vec_is_zero(question.point)) {
        add_angle(out, vec_direction(question.point));
    }
    if (!vec_is_zero(question.point) && story->tells_distance) {
        text_printf(out, ", %.4g of its units away", vec_length(question.point));
    }
    text_add(out, ": ");
    tell_state(state_of(question.point, &move), out);
    tell_target(question.point, move.target, out);
    if (move.light != KEEP_LIGHT && move.light != question.light) {
        text_printf(out, " and show light %d", move.light);
    }
    text_add(out, move.terminate ? " and terminate\n" : "\n");
    return true;
}

static void tell_action(const PairStory *story, const Step *step) {
    const Robot *robot = &story->world.robots[step->robot];
    Text *out = story->out;
    if (robot_next_light(robot) != robot->light) {
        text_printf(out, "    robot %d shows light %d\n", step->robot, robot_next_light(robot));
    }
    if (step->kind != STEP_COMPUTE && !robot->stays) {
        text_printf(out, "    robot %d ", step->robot);
        if (step->fraction == 1) {
            text_add(out, "reaches its target\n");
        } else {
            text_printf(out, "%s %.6g of the way\n", step->kind == STEP_STOP ? "is stopped" : "gets", step->fraction);
        }
    }
    if (step->kind == STEP_STOP && robot->answer.terminate) {
        text_printf(out, "    robot %d terminates\n", step->robot);
    }
}

static bool tell_steps(PairStory *story, Steps steps) {
    for (size_t i = 0; i < steps.count && !world_is_over(&story->world); i++) {
        const Step *step = &steps.items[i];
        if (step->kind != STEP_LOOK) {
            tell_action(story, step);
        } else if (!story->after_look && story->round == story->last_round) {
            break;
        } else if (!story->after_look) {
            text_printf(story->out, "  Round %d: ", ++story->round);
            tell_configuration(story);
            text_add(story->out, "\n");
        }
        story->after_look = step->kind == STEP_LOOK;
        if (!world_step(&story->world, step, story->error) || (story->after_look && !tell_look(story, step))) {
            return false;
        }
    }
    return true;
}

static void tell_ending(const PairStory *story, const Finding *finding, int first_round, double turn) {
    Text *out = story->out;
    text_add(out, "Now ");
    tell_configuration(story);
    if (finding->undecided) {
        text_printf(out, ".\nThe whole execution has %d looks.\n",
                    steps_count_looks(finding->scenario.adversary.steps));
        return;
    }
    if (finding->outcome == OUTCOME_DEADLOCK) {
        text_add(
            out,
            ".\nEach robot has terminated, or has looked at this and changed nothing. They stay apart for ever.\n");
        return;
    }
    text_printf(out, ".\nThat is the configuration of round %d", first_round);
    if (fabs(finding->multiple - 1) > 1e-9) {
        text_printf(out, ", scaled by %.6g", finding->multiple);
    }
    if (turn != 0) {
        text_add(out, ", turned by ");
        add_angle(out, turn);
    }
    text_printf(out, ". The adversary can repeat the loop for ever%s.\n",
                turn != 0 ? ", turning the frames with it" : "");
    if (finding->refutation == REFUTATION_IN_THE_LIMIT) {
        text_add(out, "The loop closes in the limit: each pass comes nearer to a direction that it never reaches, or\n"
                      "cuts a move after delta, which counts for ever less as the robots part.\n");
    }
}

bool pair_story_tell(const Finding *finding, Oracle oracle, Text *out, Error *error) {
    assert(finding->refutation || finding->undecided);
    const AdversarySpec *script = &finding->scenario.adversary;
    PairStory story = {.oracle = oracle, .error = error, .tells_distance = finding->coverage.distances > 1, .out = out};
    story.last_round = finding->refutation ? INT_MAX : ROUNDS_TOLD_IF_UNDECIDED;
    world_init(&story.world, &finding->scenario, (EventSink){0});
    bool told = tell_steps(&story, script->steps);
    int first_round = story.round + 1;
    text_add(out, finding->outcome == OUTCOME_CYCLE ? "The loop:\n" : "");
    World before;
    loop_begin_pass(&story.world, &before);
    told = told && tell_steps(&story, script->loop);
    tell_ending(&story, finding, first_round, told ? loop_turn(&before, &story.world) : 0);
    world_free(&before);
    world_free(&story.world);
    return told;
}
