#include "scheduler/model/cycle.h"

#include "scheduler/model/model_faults.h"
#include "scheduler/model/rest.h"
#include "scheduler/model/sight.h"

static NOINLINE void emit_look(const World *world, int index, long shift) {
    const Robot *robot = &world->robots[index];
    double zoom = wide_to_double(robot->zoom);
    bool fits = isnormal(zoom);
    world_emit(world, &(Event){.kind = EVENT_LOOK,
                               .robot = index,
                               .activation = &world->sighting.activation,
                               .deviation = robot->deviation,
                               .scale = fits ? zoom : robot->scale,
                               .scale_exp2 = fits ? 0 : shift});
}

// A deviation that only a compass fault allowed does not outlast that fault.
static NOINLINE double kept_deviation(const World *world, int index) {
    double last = world->robots[index].deviation;
    CompassFreedom freedom = compass_freedom(world, index);
    return freedom.may_change && fabs(last) <= freedom.phi ? last : world->scenario->robots[index].deviation;
}

void cycle_look(World *world, const Step *step) {
    Robot *robot = &world->robots[step->robot];
    double deviation = step->has_deviation ? step->deviation : kept_deviation(world, step->robot);
    // Turning the axis again costs less than guessing wrongly whether a drawn deviation is the last one.
    if ((step->has_deviation && deviation != 0) || deviation != robot->deviation) {
        robot->deviation = deviation + 0.0;
        robot->x_axis = unit_vector(deviation);
    }
    robot->scale = step->scale > 0 ? step->scale : robot->scale;
    sight_park(world);
    long shift = sight_take(world, step->robot);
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
        answer_by_strategy(world, step);
    }
}

void cycle_compute(World *world, int index) {
    Robot *robot = &world->robots[index];
    if (robot->phase != PHASE_ANSWERED) {
        return;
    }
    int light = robot_next_light(robot);
    if (light != robot->light) {
        world->changes++;
        world->relit_at = world_judges(world, robot) ? world->summary.cycles : world->relit_at;
    }
    robot->light = light;
    robot->phase = PHASE_COMPUTED;
    world->round_closing = true;
    world->looks_closed = --world->uncomputed > 0;
    if (world->sink.receive) {
        world_emit(world, &(Event){.kind = EVENT_COMPUTE, .robot = index, .move = &robot->answer});
    }
}

const Robot *first_judged(const World *world) {
    const Robot *robot = world->robots;
    while (!world_judges(world, robot)) {
        robot++;
    }
    return robot;
}

bool robots_are_together(const World *world) {
    if (world->is_plain_pair) {
        return point_equal(&world->robots[0].position, &world->robots[1].position);
    }
    const Robot *first = first_judged(world);
    for (const Robot *robot = first + 1; robot < world->robots + world->count; robot++) {
        if (world_judges(world, robot) && !point_equal(&robot->position, &first->position)) {
            return false;
        }
    }
    return true;
}

// The moves of a round are simultaneous, so only asynchronous robots can meet in passing.
static void note_meeting(World *world) {
    bool were_together = world->together;
    world->together = robots_are_together(world);
    if (!world->together || were_together || !timing_is_asynchronous(world->scenario->timing)) {
        return;
    }
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (world_judges(world, robot) && robot_has_move_pending(robot)) {
            world->summary.pseudo_gatherings++;
            return;
        }
    }
}

void cycle_note_relocation(World *world, const Robot *robot) {
    world->changes++;
    if (world_judges(world, robot)) {
        world->moves++;
        note_meeting(world);
    }
}

// Measured from the nearer end, so that what is left of a nearly whole move keeps its direction and is never 0.
static void place_on_stride(Robot *robot, double fraction) {
    if (fraction == 1) {
        point_set(&robot->position, &robot->target);
        return;
    }
    const Point *ends[] = {&robot->start, &robot->target};
    int nearer = fraction > 0.5;
    point_add(&robot->position, ends[nearer], widevec_scale(robot->stride, wide(fraction - nearer, 0)));
}

static void travel(World *world, Robot *robot, double fraction) {
    double before = robot->fraction;
    double progress = fraction - before;
    robot->phase = PHASE_MOVING;
    robot->fraction = fraction;
    if (robot->stays || progress == 0) {
        return;
    }
    world->mid_move += (fraction < 1) - (before > 0);
    sight_park(world);
    place_on_stride(robot, fraction);
    if (robot->position.x.big || robot->position.y.big) {
        shorten_positions(world, robot);
    }
    world->summary.travelled = wide_add(world->summary.travelled, wide_times(robot->stride_length, progress));
    cycle_note_relocation(world, robot);
    world->partial_move = choose(fraction < 1, world->moves, world->partial_move);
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
    world->mid_move -= (robot->fraction > 0) & robot_has_move_pending(robot);
    world->open--;
    world->round_closing = world->round_closing & (world->open > 0);
    robot->phase = PHASE_IDLE;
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

static void end_round_if_done(World *world) {
    bool is_done = world->round_done == world->active;
    world->round_start = choose(is_done, world->summary.cycles, world->round_start);
    world->round_done *= !is_done;
}

void cycle_retire(World *world, Robot *robot, RobotStatus status) {
    if (robot->status == ROBOT_ACTIVE) {
        world->active--;
        world->round_done -= robot->stopped_look > world->round_start;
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
        self->still_since = self->moves_at_look;
        self->quiet_since = self->changes_at_look; // a change of its own light has already outdated this
    } else {
        self->arrived_after = world->summary.cycles;
        self->long_move_until = self->long_move_until == FOREVER ? self->arrived_after : self->long_move_until;
    }
    world->round_done += (self->stopped_look <= world->round_start) & (self->look_number > world->round_start);
    self->stopped_look = self->look_number;
    end_round_if_done(world);
    if (self->answer.terminate) {
        cycle_retire(world, self, ROBOT_TERMINATED);
    }
    if (world->sink.receive) {
        emit_position(world, EVENT_STOP, robot);
    }
}
