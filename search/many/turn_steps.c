// A turn only says which robots act, and roughly how. This file makes steps of it that are legal in the world as it is.
//
// It works in two phases. When the turn begins, it lists the kind and the robot of each step, in an order that the
// timing and the bound k allow. When a step is due, it fills in the deviation, scale, fraction or Byzantine target,
// since those depend on the robots' answers so far. A step that no longer applies is skipped.
#include "search/many/turn_steps.h"

#include "base/memory.h"
#include "base/plane.h"
#include "base/tuning.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/model_faults.h"
#include "search/many/layout.h"

#include <assert.h>

// Adds every robot that shares a point with a robot of the set.
static RobotSet with_stacks(RobotSet set, const World *world) {
    RobotSet result = 0;
    for (int i = 0; i < world->count; i++) {
        result |= set_has(set, i) ? robots_at(world, &world->robots[i].position) : 0;
    }
    return result;
}

// Robots that are equally far from the centre all have the lowest of their ranks.
static RobotSet robots_of_ranks(RobotSet ranks, const World *world) {
    Layout layout = layout_of_all(world);
    Vec2 centre = layout_centre(&layout);
    double squares[MANY_MAX_ROBOTS];
    for (int i = 0; i < layout.count; i++) {
        squares[i] = vec_dot(vec_sub(layout.at[i], centre), vec_sub(layout.at[i], centre));
    }
    RobotSet robots = 0;
    for (int i = 0; i < layout.count; i++) {
        int rank = 0;
        for (int other = 0; other < layout.count; other++) {
            rank += squares[other] < squares[i] * (1 - TIED_LENGTHS);
        }
        robots |= (RobotSet)set_has(ranks, rank) << i;
    }
    return robots;
}

static RobotSet selected_robots(RobotSet set, RobotSelection selection, const World *world) {
    return selection == SELECT_ROBOTS || !set ? set
           : selection == SELECT_STACKS       ? with_stacks(set, world)
                                              : robots_of_ranks(set, world);
}

// Adds the robots that must look first under the bound k, then those that must look before them, and so on.
static RobotSet with_overdue(RobotSet set, const World *world, const LookCounts *look_counts) {
    for (RobotSet before = 0; world->scenario->adversary.k && set != before;) {
        before = set;
        for (int i = 0; i < world->count; i++) {
            set |= set_has(set, i) && world->robots[i].status == ROBOT_ACTIVE
                       ? look_counts_overdue(look_counts, world, i)
                       : 0;
        }
    }
    return set;
}

// Under a bound k, the robot that has waited longest goes first. Otherwise Byzantine robots go last, so that they know
// the others' moves.
static int64_t order_key(const World *world, int robot) {
    return world->scenario->adversary.k ? world->robots[robot].look_number : world->robots[robot].byzantine;
}

// Writes the robots of the set to `order`, sorted by order_key, and returns their number.
static int order_robots(RobotSet set, const World *world, int *order) {
    int count = 0;
    for (int robot = 0; robot < world->count; robot++) {
        if (set_has(set, robot)) {
            int place = count++;
            for (; place > 0 && order_key(world, order[place - 1]) > order_key(world, robot); place--) {
                order[place] = order[place - 1];
            }
            order[place] = robot;
        }
    }
    return count;
}

static void add_steps(TurnSteps *turn_steps, StepKind kind, const int *robots, int count) {
    assert(turn_steps->count + count <= (int)COUNT_OF(turn_steps->items));
    for (int i = 0; i < count; i++, turn_steps->count++) {
        turn_steps->items[turn_steps->count].kind = kind;
        turn_steps->items[turn_steps->count].robot = robots[i];
    }
}

static void add_cycles(TurnSteps *turn_steps, Timing timing, const int *robots, int count) {
    add_steps(turn_steps, STEP_STOP, robots, !timing_is_asynchronous(timing) ? 0 : count);
    add_steps(turn_steps, STEP_LOOK, robots, count);
    add_steps(turn_steps, STEP_COMPUTE, robots, timing == TIMING_LC_ATOMIC ? count : 0);
    add_steps(turn_steps, STEP_STOP, robots, turn_steps->turn.action == ACTION_CYCLE ? count : 0);
}

void turn_steps_init(TurnSteps *turn_steps, const Trial *trial, const TrialTurn *turn, const World *world,
                     const LookCounts *look_counts) {
    static const StepKind kinds[] = {
        [ACTION_STOP] = STEP_STOP, [ACTION_MOVE] = STEP_MOVE, [ACTION_COMPUTE] = STEP_COMPUTE};
    Timing timing = world->scenario->timing;
    turn_steps->trial = trial;
    turn_steps->count = turn_steps->next = 0;
    turn_steps->turn = *turn;
    turn_steps->turn.action = !timing_is_asynchronous(timing) ? ACTION_CYCLE : turn->action;
    turn_steps->turn.cut = selected_robots(turn->cut, turn->selection, world);
    turn_steps->turn.opposed = selected_robots(turn->opposed, turn->selection, world);
    RobotSet set = timing == TIMING_FSYNC ? ~0U : selected_robots(turn->robots, turn->selection, world);
    int order[MANY_MAX_ROBOTS];
    int count = order_robots(turn_steps->turn.action <= ACTION_LOOK ? with_overdue(set, world, look_counts) : set,
                             world, order);
    if (turn_steps->turn.action > ACTION_LOOK) {
        add_steps(turn_steps, kinds[turn->action], order, count);
    } else if (timing != TIMING_SEQUENTIAL) {
        add_cycles(turn_steps, timing, order, count);
    }
    for (int i = 0; timing == TIMING_SEQUENTIAL && i < count; i++) {
        add_cycles(turn_steps, timing, order + i, 1);
    }
}

// Returns zero if there is nothing to face.
static Vec2 direction_to_face(FrameChoice frame, const World *world, int robot) {
    if (frame == FRAME_TOWARD_CENTRE) {
        Layout layout = layout_of_all(world);
        Vec2 inward = vec_sub(layout_centre(&layout), layout.at[robot]);
        return vec_length(inward) > TIED_LENGTHS * layout_diameter(&layout) ? inward : (Vec2){0, 0};
    }
    Vec2 nearest = {0, 0};
    for (int i = 0; i < world->count; i++) {
        Vec2 gap = gap_between(&world->robots[robot].position, &world->robots[i].position);
        bool is_nearer = vec_is_zero(nearest) || vec_dot(gap, gap) < vec_dot(nearest, nearest);
        nearest = is_nearer && !vec_is_zero(gap) ? gap : nearest;
    }
    return nearest;
}

static double deviation_for(const TurnSteps *turn_steps, const World *world, int robot, double phi) {
    const TrialTurn *turn = &turn_steps->turn;
    double deviation = turn->frame == FRAME_AS_AT_START ? turn_steps->trial->starts[robot].deviation : turn->deviation;
    if (turn->frame == FRAME_COMMON && set_has(turn->opposed, robot)) {
        deviation = phi < 180 ? -deviation : angle_signed(deviation + 180);
    } else if (turn->frame >= FRAME_TOWARD_CENTRE) {
        Vec2 way = direction_to_face(turn->frame, world, robot);
        deviation = world->scenario->robots[robot].mirrored ? -deviation : deviation;
        deviation = angle_tidy(angle_signed(deviation + (vec_is_zero(way) ? 0 : vec_direction(way))));
    }
    return clamp(deviation, -phi, phi) + 0.0;
}

static const Point *reference_point(const ByzantineTarget *target, const Robot *robot) {
    return target->uses_destinations ? robot_destination(robot) : &robot->position;
}

// The step gives its target in the robot's own frame. A way that is no longer than a rounding error becomes no move.
static void set_byzantine_move(const ByzantineTarget *target, const World *world, Step *step) {
    assert(target->from >= 0 && target->from < world->count && target->to >= 0 && target->to < world->count);
    const Point *from = reference_point(target, &world->robots[target->from]);
    Vec2 beyond = vec_turn(gap_between(from, reference_point(target, &world->robots[target->to])), target->ratio);
    Vec2 way = vec_add(gap_between(&world->robots[step->robot].position, from), beyond);
    const RobotSpec *spec = &world->scenario->robots[step->robot];
    Vec2 local = vec_scale(vec_rotate(way, -spec->deviation), spec->scale);
    step->has_to = true;
    step->to = vec_add((Vec2){local.x, spec->mirrored ? -local.y : local.y}, (Vec2){0, 0});
    step->to = vec_length(way) <= DIRECTION_RESOLUTION * vec_length(beyond) ? (Vec2){0, 0} : step->to;
    step->light = world->scenario->colors > 1 ? target->light : KEEP_LIGHT;
}

static void complete_look(const TurnSteps *turn_steps, const World *world, Step *step) {
    const Robot *robot = &world->robots[step->robot];
    if (robot->byzantine && robot->strategy == STRATEGY_SCRIPT) {
        step->scale = robot->scale != turn_steps->trial->starts[step->robot].scale
                          ? turn_steps->trial->starts[step->robot].scale
                          : 0;
        step->has_deviation = robot->deviation != world->scenario->robots[step->robot].deviation;
        step->deviation = world->scenario->robots[step->robot].deviation;
        set_byzantine_move(&turn_steps->turn.byzantine_target, world, step);
        return;
    }
    CompassFreedom freedom = compass_freedom(world, step->robot);
    step->has_deviation = freedom.may_change && freedom.phi > 0;
    step->deviation = step->has_deviation ? deviation_for(turn_steps, world, step->robot, freedom.phi) : 0;
    if (turn_steps->trial->normalizes_scale) {
        Layout layout = layout_of_all(world);
        double diameter = layout_diameter(&layout);
        step->scale = diameter > 0 ? turn_steps->trial->starts[step->robot].scale / diameter : 0;
    }
}

// Fills in a compute, a move or a stop. Returns false if it would do nothing, or if the robot is already past it.
static bool complete_other_step(const TurnSteps *turn_steps, const World *world, Step *step) {
    const Robot *robot = &world->robots[step->robot];
    const TrialTurn *turn = &turn_steps->turn;
    if (step->kind == STEP_MOVE) {
        step->fraction = robot->fraction + (1 - robot->fraction) * (turn->fraction > 0 ? turn->fraction : 0.5);
        return robot_has_move_pending(robot) && step->fraction < 1 - MIN_MOVE_FRACTION;
    }
    bool is_cut = step->kind == STEP_STOP && set_has(turn->cut, step->robot) && !robot->byzantine &&
                  robot_has_move_pending(robot) && many_search_can_cut_moves(world->scenario);
    step->fraction = is_cut ? fmax(earliest_stop(world, robot), fmax(turn->fraction, MIN_MOVE_FRACTION)) : 1;
    step->fraction = step->fraction < 1 - MIN_MOVE_FRACTION ? step->fraction : 1;
    return step->kind == STEP_STOP ? robot->phase != PHASE_IDLE : robot->phase == PHASE_ANSWERED;
}

bool turn_steps_next(TurnSteps *turn_steps, const World *world, Step *step) {
    while (turn_steps->next < turn_steps->count) {
        *step = (Step){.kind = turn_steps->items[turn_steps->next].kind,
                       .robot = turn_steps->items[turn_steps->next].robot};
        turn_steps->next++;
        if (world->robots[step->robot].status != ROBOT_ACTIVE) {
            continue;
        }
        if (step->kind == STEP_LOOK) {
            complete_look(turn_steps, world, step);
            return true;
        }
        if (complete_other_step(turn_steps, world, step)) {
            return true;
        }
    }
    return false;
}
