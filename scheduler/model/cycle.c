#include "scheduler/model/cycle.h"

#include "scheduler/model/byzantine.h"
#include "scheduler/model/model_faults.h"
#include "scheduler/model/origins.h"
#include "scheduler/model/rest.h"
#include "scheduler/model/sight.h"

#include <assert.h>

static NOINLINE void emit_look(const World *world, int index, long shift) {
    const Robot *robot = &world->robots[index];
    double effective_scale = wide_to_double(robot->effective_scale);
    bool fits = isnormal(effective_scale);
    int moving[MAX_ROBOTS];
    int moving_count = 0;
    for (int i = 0; world_has_times(world) && moving_count < world->mid_move; i++) {
        assert(i < world->count);
        moving[moving_count] = i;
        moving_count += world->robots[i].fraction > 0 && robot_has_move_pending(&world->robots[i]);
    }
    world_emit(world, &(Event){.kind = EVENT_LOOK,
                               .robot = index,
                               .activation = &world->observation.activation,
                               .deviation = robot->deviation,
                               .scale = fits ? effective_scale : robot->scale,
                               .scale_exp2 = fits ? 0 : shift,
                               .moving = moving,
                               .moving_count = moving_count});
}

// Returns the deviation of a look that names none. That is the robot's last deviation, unless only a compass fault
// allowed it and that fault has ended.
static NOINLINE double kept_deviation(const World *world, int index) {
    double last = world->robots[index].deviation;
    CompassFreedom freedom = compass_freedom(world, index);
    return freedom.may_change && fabs(last) <= freedom.phi ? last : world->scenario->robots[index].deviation;
}

void cycle_look(World *world, const Step *step) {
    Robot *robot = &world->robots[step->robot];
    assert(robot->phase == PHASE_IDLE && !robot->saved_observation);
    assert(world->open < world->active);
    double deviation = step->has_deviation ? step->deviation : kept_deviation(world, step->robot);
    // A drawn deviation often equals the last one, but unpredictably. Recomputing the axis costs less than that branch.
    if ((step->has_deviation && deviation != 0) || deviation != robot->deviation) {
        robot->deviation = deviation + 0.0; // turns -0 into 0
        robot->x_axis = unit_vector(deviation);
    }
    robot->scale = step->scale > 0 ? step->scale : robot->scale;
    observation_save_if_unanswered(world);
    long shift = sight_observe(world, step->robot);
    robot->phase = PHASE_ASKED;
    robot->fraction = 0;
    robot->look_number = ++world->summary.cycles;
    robot->changes_at_look = world->changes;
    robot->moves_at_look = world->moves;
    world->open++;
    world->asked++;
    world->uncomputed++;
    world->summary.rounds += robot->look_number == world->round_start + 1;
    world->summary.mid_move_looks += world->mid_move > 0;
    if (world->rest) {
        rest_note_look(world, robot);
    }
    if (world->sink.receive) {
        emit_look(world, step->robot, shift);
    }
    if (world->fault_count) {
        faults_record_look(world, step->robot);
    }
    if (robot->byzantine && robot->strategy != STRATEGY_CONTROLLER) {
        byzantine_answer(world, step);
    }
}

void cycle_compute(World *world, int index) {
    Robot *robot = &world->robots[index];
    if (robot->phase != PHASE_ANSWERED) {
        return;
    }
    assert(world->uncomputed > world->asked);
    int light = robot_next_light(robot);
    if (light != robot->light) {
        world->changes++;
        world->light_changed_at = counts_for_verdict(world, robot) ? world->summary.cycles : world->light_changed_at;
    }
    robot->light = light;
    robot->phase = PHASE_COMPUTED;
    world->round_looks_closed = true;
    world->looks_closed = --world->uncomputed > 0;
    if (world->sink.receive) {
        world_emit(world,
                   &(Event){.kind = EVENT_COMPUTE, .robot = index, .move = &robot->answer, .resends = world->resends});
    }
}

bool robots_are_together(const World *world) {
    if (world->is_plain_pair) {
        return point_equal(&world->robots[0].position, &world->robots[1].position);
    }
    const Robot *first = first_counted_robot(world);
    for (const Robot *robot = first + 1; robot < world->robots + world->count; robot++) {
        if (counts_for_verdict(world, robot) && !point_equal(&robot->position, &first->position)) {
            return false;
        }
    }
    return true;
}

// Updates world->together, and counts a pseudo-gathering if the robots have just met while one has a move pending. Only
// asynchronous robots can do that, because the moves of a synchronous round are simultaneous.
static void update_together(World *world) {
    bool were_together = world->together;
    world->together = robots_are_together(world);
    if (!world->together || were_together || !timing_is_asynchronous(world->scenario->timing)) {
        return;
    }
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (counts_for_verdict(world, robot) && robot_has_move_pending(robot)) {
            world->summary.pseudo_gatherings++;
            return;
        }
    }
}

void cycle_note_position_change(World *world, const Robot *robot) {
    world->changes++;
    if (counts_for_verdict(world, robot)) {
        world->moves++;
        update_together(world);
    }
}

// Puts the robot at a fraction of its move. The point is measured from the nearer end, so that the remainder of an
// almost complete move keeps its direction and is never 0.
static void place_along_move(Robot *robot, double fraction) {
    if (fraction == 1) {
        point_set(&robot->position, &robot->target);
        return;
    }
    const Point *ends[] = {&robot->start, &robot->target};
    int nearer = fraction > 0.5;
    point_add(&robot->position, ends[nearer], widevec_scale(robot->displacement, wide(fraction - nearer, 0)));
}

static void travel(World *world, Robot *robot, double fraction) {
    assert(robot->phase >= PHASE_COMPUTED);
    assert(fraction >= robot->fraction && fraction <= 1);
    double before = robot->fraction;
    double progress = fraction - before;
    robot->phase = PHASE_MOVING;
    robot->fraction = fraction;
    if (robot->stays || progress == 0) {
        return;
    }
    world->mid_move += (fraction < 1) - (before > 0);
    observation_save_if_unanswered(world);
    place_along_move(robot, fraction);
    if (robot->position.x.big || robot->position.y.big) {
        shorten_positions(world, robot);
    }
    world->summary.travelled = wide_add(world->summary.travelled, wide_times(robot->move_length, progress));
    cycle_note_position_change(world, robot);
    world->moves_at_partial_move = choose(fraction < 1, world->moves, world->moves_at_partial_move);
}

static NOINLINE void emit_position(const World *world, EventKind kind, int index) {
    Event event = {.kind = kind, .robot = index, .fraction = world->robots[index].fraction};
    point_round(&world->robots[index].position, &event.x, &event.y);
    world_emit(world, &event);
}

void cycle_move(World *world, int index, double fraction) {
    cycle_compute(world, index);
    travel(world, &world->robots[index], fraction);
    if (world->sink.receive) {
        emit_position(world, EVENT_MOVE, index);
    }
}

static void end_cycle(World *world, Robot *robot) {
    assert(robot->phase != PHASE_IDLE && world->open > 0);
    world->mid_move -= (robot->fraction > 0) & robot_has_move_pending(robot);
    world->open--;
    world->round_looks_closed = world->round_looks_closed & (world->open > 0);
    robot->phase = PHASE_IDLE;
    assert(world->mid_move >= 0 && world->mid_move <= world->open);
}

void cycle_abandon(World *world, Robot *robot) {
    world->asked -= robot->phase == PHASE_ASKED;
    world->uncomputed -= robot->phase == PHASE_ASKED || robot->phase == PHASE_ANSWERED;
    world->looks_closed = world->looks_closed && world->uncomputed > 0;
    if (robot->phase != PHASE_IDLE) {
        end_cycle(world, robot);
    }
    robot->long_move_until = robot->long_move_until == FOREVER ? world->summary.cycles : robot->long_move_until;
}

// A round, as the summary counts them, ends when every active robot has completed a cycle that began in it.
static void end_round_if_done(World *world) {
    assert(world->round_done >= 0 && world->round_done <= world->active);
    bool is_done = world->round_done == world->active;
    world->round_start = choose(is_done, world->summary.cycles, world->round_start);
    world->round_done *= !is_done;
}

void cycle_deactivate(World *world, Robot *robot, RobotStatus status) {
    assert(robot->phase == PHASE_IDLE && status != ROBOT_ACTIVE);
    if (robot->status == ROBOT_ACTIVE) {
        world->active--;
        world->round_done -= robot->completed_look > world->round_start;
        end_round_if_done(world);
    }
    robot->status = status;
}

void cycle_stop(World *world, int robot, double fraction) {
    Robot *self = &world->robots[robot];
    cycle_compute(world, robot);
    travel(world, self, fraction);
    end_cycle(world, self);
    if (self->stays) {
        self->moves_at_stay = self->moves_at_look;
        self->changes_at_stay = self->changes_at_look; // already out of date if it changed its own light
    } else {
        self->move_ended_at = world->summary.cycles;
        self->long_move_until = self->long_move_until == FOREVER ? self->move_ended_at : self->long_move_until;
    }
    world->round_done += (self->completed_look <= world->round_start) & (self->look_number > world->round_start);
    self->completed_look = self->look_number;
    end_round_if_done(world);
    if (self->answer.terminate) {
        cycle_deactivate(world, self, ROBOT_TERMINATED);
    }
    if (world->sink.receive) {
        emit_position(world, EVENT_STOP, robot);
    }
}
