#include "analysis/check/pair_story.h"

#include "scheduler/model/loop.h"
#include "search/pair/simulation.h"
#include "search/plane.h"

#include <limits.h>

enum { ROUNDS_OF_A_DOUBT = 6 };

typedef struct {
    World world;
    Oracle oracle;
    Error *error;
    bool tells_distance; // the algorithm minds it
    int round, last_round;
    bool after_look;
    Text *out;
} Teller;

// Short, but with the digits that keep an angle off a round value which it only comes near.
static void add_angle(Text *out, double degrees) {
    double tidy = angle_tidy(degrees);
    double off = fabs(tidy - rint(tidy * 10) / 10);
    text_printf(out, off > 0 && off < 0.002 ? "%.13g°" : "%.6g°", off < 0.002 ? tidy : rint(tidy * 1000) / 1000);
}

static void tell_configuration(const Teller *teller) {
    const Robot *robots = teller->world.robots;
    Vec2 gap = widevec_to_vec(point_difference(&robots[1].position, &robots[0].position));
    if (vec_is_zero(gap)) {
        text_add(teller->out, "the robots are on one point");
    } else {
        text_printf(teller->out, "robot 1 is %.4g from robot 0, at ", vec_length(gap));
        add_angle(teller->out, vec_direction(gap));
    }
    if (teller->world.scenario->colors > 1) {
        text_printf(teller->out, "; lights %d and %d", robots[0].light, robots[1].light);
    }
    for (int i = 0; i < 2; i++) {
        if (robot_has_move_pending(&robots[i])) {
            text_printf(teller->out, robots[i].fraction > 0 ? "; robot %d is under way" : "; robot %d has yet to move",
                        i);
        }
    }
}

// The paper's name for a move that has no label, where it has one.
static const char *state_of(Vec2 seen, const Move *move) {
    if (move->state[0]) {
        return move->state;
    }
    if (vec_is_zero(seen) || vec_is_zero(move->target)) {
        return !vec_is_zero(move->target) ? "" : vec_is_zero(seen) ? "G" : "W";
    }
    return vec_near(vec_ratio(move->target, seen), (Vec2){1, 0}, SNAP_SHARE) ? "A" : "";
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
    } else if (vec_near(ratio, (Vec2){1, 0}, SNAP_SHARE)) {
        text_add(out, "will go to the other");
    } else if (ratio.x > 0 && fabs(ratio.y) < 0x1p-40 * ratio.x) {
        text_printf(out, "will go %.10g of the way to the other", ratio.x);
    } else {
        text_printf(out, "will go %.4g × their distance towards ", vec_length(ratio));
        add_angle(out, vec_direction(target));
    }
}

static bool tell_look(Teller *teller, const Step *step) {
    Text *out = teller->out;
    const Activation *activation = world_activation(&teller->world, step->robot);
    Question question = question_of(activation);
    Move move;
    if (!oracle_ask(teller->oracle, activation, 1, &move, teller->error)) {
        return false;
    }
    world_answer(&teller->world, step->robot, &move);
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
    if (!vec_is_zero(question.point) && teller->tells_distance) {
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

static void tell_action(const Teller *teller, const Step *step) {
    const Robot *robot = &teller->world.robots[step->robot];
    Text *out = teller->out;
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

static bool tell_steps(Teller *teller, Steps steps) {
    for (size_t i = 0; i < steps.count && !world_is_over(&teller->world); i++) {
        const Step *step = &steps.items[i];
        if (step->kind != STEP_LOOK) {
            tell_action(teller, step);
        } else if (!teller->after_look && teller->round == teller->last_round) {
            break;
        } else if (!teller->after_look) {
            text_printf(teller->out, "  Round %d: ", ++teller->round);
            tell_configuration(teller);
            text_add(teller->out, "\n");
        }
        teller->after_look = step->kind == STEP_LOOK;
        if (!world_step(&teller->world, step, teller->error) || (teller->after_look && !tell_look(teller, step))) {
            return false;
        }
    }
    return true;
}

static void tell_ending(const Teller *teller, const Finding *finding, int first_round, double turn) {
    Text *out = teller->out;
    text_add(out, "Now ");
    tell_configuration(teller);
    if (finding->doubt) {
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
    if (finding->grade == GRADE_LIMIT) {
        text_add(out, "The loop closes in the limit: each pass comes nearer to a direction that it never reaches, or\n"
                      "cuts a move after delta, which counts for ever less as the robots part.\n");
    }
}

bool pair_story_tell(const Finding *finding, Oracle oracle, Text *out, Error *error) {
    const AdversarySpec *script = &finding->scenario.adversary;
    Teller teller = {.oracle = oracle, .error = error, .tells_distance = finding->coverage.distances > 1, .out = out};
    teller.last_round = finding->grade ? INT_MAX : ROUNDS_OF_A_DOUBT;
    world_init(&teller.world, &finding->scenario, (EventSink){0});
    bool told = tell_steps(&teller, script->steps);
    int first_round = teller.round + 1;
    text_add(out, finding->outcome == OUTCOME_CYCLE ? "The loop:\n" : "");
    World before;
    loop_begin_pass(&teller.world, &before);
    told = told && tell_steps(&teller, script->loop);
    tell_ending(&teller, finding, first_round, told ? loop_turn(&before, &teller.world) : 0);
    world_free(&before);
    world_free(&teller.world);
    return told;
}
