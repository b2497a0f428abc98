#include "search/many/agenda.h"

#include "scheduler/model/legality.h"
#include "scheduler/model/model_faults.h"
#include "search/many/layout.h"
#include "search/plane.h"

// Of a move, taken or left. With less, a loop that makes steady progress would look as if it stood still.
#define LEAST_FRACTION 0x1p-10

static RobotSet with_stacks(RobotSet set, const World *world) {
    RobotSet widened = 0;
    for (int i = 0; set && i < world->count; i++) {
        for (int listed = 0; listed < world->count; listed++) {
            bool shares =
                set_has(set, listed) && point_equal(&world->robots[i].position, &world->robots[listed].position);
            widened |= (RobotSet)shares << i;
        }
    }
    return widened;
}

// Robots equally far from the centre share the lowest of their ranks.
static RobotSet of_ranks(RobotSet ranks, const World *world) {
    Layout layout = layout_of_all(world);
    Vec2 centre = layout_centre(&layout);
    double squares[MOST_ROBOTS];
    for (int i = 0; i < layout.count; i++) {
        squares[i] = vec_dot(vec_sub(layout.at[i], centre), vec_sub(layout.at[i], centre));
    }
    RobotSet robots = 0;
    for (int i = 0; i < layout.count; i++) {
        int rank = 0;
        for (int other = 0; other < layout.count; other++) {
            rank += squares[other] < squares[i] * (1 - 0x1p-30);
        }
        robots |= (RobotSet)set_has(ranks, rank) << i;
    }
    return robots;
}

static RobotSet picked(RobotSet set, Pick pick, const World *world) {
    return pick == PICK_ROBOTS || !set ? set : pick == PICK_STACKS ? with_stacks(set, world) : of_ranks(set, world);
}

static RobotSet with_overdue(RobotSet set, const World *world, const LookBound *bound) {
    for (RobotSet before = 0; world->scenario->adversary.k && set != before;) {
        before = set;
        for (int i = 0; i < world->count; i++) {
            set |= set_has(set, i) && world->robots[i].status == ROBOT_ACTIVE ? bound_overdue(bound, world, i) : 0;
        }
    }
    return set;
}

// Under a bound, the robot that has waited longest goes first. Otherwise a Byzantine robot goes last, knowing the
// moves.
static int64_t place_in_line(const World *world, int robot) {
    return world->scenario->adversary.k ? world->robots[robot].look_number : world->robots[robot].byzantine;
}

static int line_up(RobotSet set, const World *world, int *line) {
    int count = 0;
    for (int robot = 0; robot < world->count; robot++) {
        if (set_has(set, robot)) {
            int place = count++;
            for (; place > 0 && place_in_line(world, line[place - 1]) > place_in_line(world, robot); place--) {
                line[place] = line[place - 1];
            }
            line[place] = robot;
        }
    }
    return count;
}

static void list_steps(Agenda *agenda, StepKind kind, const int *robots, int count) {
    for (int i = 0; i < count; i++, agenda->count++) {
        agenda->items[agenda->count].kind = kind;
        agenda->items[agenda->count].robot = robots[i];
    }
}

static void list_cycles(Agenda *agenda, Timing timing, const int *robots, int count) {
    list_steps(agenda, STEP_STOP, robots, !timing_is_asynchronous(timing) ? 0 : count);
    list_steps(agenda, STEP_LOOK, robots, count);
    list_steps(agenda, STEP_COMPUTE, robots, timing == TIMING_LC_ATOMIC ? count : 0);
    list_steps(agenda, STEP_STOP, robots, agenda->turn.act == ACT_CYCLE ? count : 0);
}

void agenda_fill(Agenda *agenda, const Trial *trial, const TrialTurn *turn, const World *world,
                 const LookBound *bound) {
    static const StepKind kinds[] = {[ACT_STOP] = STEP_STOP, [ACT_MOVE] = STEP_MOVE, [ACT_COMPUTE] = STEP_COMPUTE};
    Timing timing = world->scenario->timing;
    agenda->trial = trial;
    agenda->count = agenda->next = 0;
    agenda->turn = *turn;
    agenda->turn.act = !timing_is_asynchronous(timing) ? ACT_CYCLE : turn->act;
    agenda->turn.cut = picked(turn->cut, turn->pick, world);
    agenda->turn.opposed = picked(turn->opposed, turn->pick, world);
    RobotSet set = timing == TIMING_FSYNC ? ~0U : picked(turn->robots, turn->pick, world);
    int line[MOST_ROBOTS];
    int count = line_up(agenda->turn.act <= ACT_LOOK ? with_overdue(set, world, bound) : set, world, line);
    if (agenda->turn.act > ACT_LOOK) {
        list_steps(agenda, kinds[turn->act], line, count);
    } else if (timing != TIMING_SEQUENTIAL) {
        list_cycles(agenda, timing, line, count);
    }
    for (int i = 0; timing == TIMING_SEQUENTIAL && i < count; i++) {
        list_cycles(agenda, timing, line + i, 1);
    }
}

// Zero where there is nothing to face.
static Vec2 way_to_face(Frame frame, const World *world, int robot) {
    if (frame == FRAME_INWARD) {
        Layout layout = layout_of_all(world);
        Vec2 inward = vec_sub(layout_centre(&layout), layout.at[robot]);
        return vec_length(inward) > 0x1p-30 * layout_width(&layout) ? inward : (Vec2){0, 0};
    }
    Vec2 nearest = {0, 0};
    for (int i = 0; i < world->count; i++) {
        Vec2 gap = gap_between(&world->robots[robot].position, &world->robots[i].position);
        bool is_nearer = vec_is_zero(nearest) || vec_dot(gap, gap) < vec_dot(nearest, nearest);
        nearest = is_nearer && !vec_is_zero(gap) ? gap : nearest;
    }
    return nearest;
}

static double deviation_for(const Agenda *agenda, const World *world, int robot, double phi) {
    const TrialTurn *turn = &agenda->turn;
    double deviation = turn->frame == FRAME_OWN ? agenda->trial->starts[robot].deviation : turn->deviation;
    if (turn->frame == FRAME_COMMON && set_has(turn->opposed, robot)) {
        deviation = phi < 180 ? -deviation : angle_signed(deviation + 180);
    } else if (turn->frame >= FRAME_INWARD) {
        Vec2 way = way_to_face(turn->frame, world, robot);
        deviation = world->scenario->robots[robot].mirrored ? -deviation : deviation;
        deviation = angle_tidy(angle_signed(deviation + (vec_is_zero(way) ? 0 : vec_direction(way))));
    }
    return clamp(deviation, -phi, phi) + 0.0;
}

static const Point *lure_point(const Lure *lure, const Robot *robot) {
    return lure->foresees ? robot_destination(robot) : &robot->position;
}

static void aim_byzantine(const Lure *lure, const World *world, Step *step) {
    const Point *from = lure_point(lure, &world->robots[lure->from]);
    Vec2 beyond = vec_turn(gap_between(from, lure_point(lure, &world->robots[lure->to])), lure->ratio);
    Vec2 way = vec_add(gap_between(&world->robots[step->robot].position, from), beyond);
    const RobotSpec *spec = &world->scenario->robots[step->robot];
    Vec2 local = vec_scale(vec_rotate(way, -spec->deviation), spec->scale);
    step->has_to = true;
    step->to = vec_add((Vec2){local.x, spec->mirrored ? -local.y : local.y}, (Vec2){0, 0});
    step->to = vec_length(way) <= 0x1p-44 * vec_length(beyond) ? (Vec2){0, 0} : step->to;
    step->light = world->scenario->colors > 1 ? lure->light : KEEP_LIGHT;
}

static void detail_look(const Agenda *agenda, const World *world, Step *step) {
    const Robot *robot = &world->robots[step->robot];
    if (robot->byzantine && robot->strategy == STRATEGY_SCRIPT) {
        step->scale =
            robot->scale != agenda->trial->starts[step->robot].scale ? agenda->trial->starts[step->robot].scale : 0;
        step->has_deviation = robot->deviation != world->scenario->robots[step->robot].deviation;
        step->deviation = world->scenario->robots[step->robot].deviation;
        aim_byzantine(&agenda->turn.lure, world, step);
        return;
    }
    CompassFreedom freedom = compass_freedom(world, step->robot);
    step->has_deviation = freedom.may_change && freedom.phi > 0;
    step->deviation = step->has_deviation ? deviation_for(agenda, world, step->robot, freedom.phi) : 0;
    if (agenda->trial->scales_follow) {
        Layout layout = layout_of_all(world);
        double width = layout_width(&layout);
        step->scale = width > 0 ? agenda->trial->starts[step->robot].scale / width : 0;
    }
}

// False where the step would do nothing, or the robot is past it.
static bool detail_action(const Agenda *agenda, const World *world, Step *step) {
    const Robot *robot = &world->robots[step->robot];
    const TrialTurn *turn = &agenda->turn;
    if (step->kind == STEP_MOVE) {
        step->fraction = robot->fraction + (1 - robot->fraction) * (turn->fraction > 0 ? turn->fraction : 0.5);
        return robot_has_move_pending(robot) && step->fraction < 1 - LEAST_FRACTION;
    }
    bool is_cut = step->kind == STEP_STOP && set_has(turn->cut, step->robot) && !robot->byzantine &&
                  robot_has_move_pending(robot) && moves_can_be_cut(world->scenario);
    step->fraction = is_cut ? fmax(earliest_stop(world, robot), fmax(turn->fraction, LEAST_FRACTION)) : 1;
    step->fraction = step->fraction < 1 - LEAST_FRACTION ? step->fraction : 1;
    return step->kind == STEP_STOP ? robot->phase != PHASE_IDLE : robot->phase == PHASE_ANSWERED;
}

bool agenda_next(Agenda *agenda, const World *world, Step *step) {
    while (agenda->next < agenda->count) {
        *step = (Step){.kind = agenda->items[agenda->next].kind, .robot = agenda->items[agenda->next].robot};
        agenda->next++;
        if (world->robots[step->robot].status != ROBOT_ACTIVE) {
            continue;
        }
        if (step->kind == STEP_LOOK) {
            detail_look(agenda, world, step);
            return true;
        }
        if (detail_action(agenda, world, step)) {
            return true;
        }
    }
    return false;
}
