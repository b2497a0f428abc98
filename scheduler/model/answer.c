// Turns an answer into an exact target (exactness rule 3).
#include "scheduler/model/lost_digits.h"
#include "scheduler/model/rest.h"
#include "scheduler/model/sight.h"
#include "scheduler/model/trends.h"

// Of the largest length that went into a target: as far as the arithmetic of doubles can put it off.
#define LAST_BITS 0x1p-46

// The point that a target comes nearest to: where a robot was seen, or where one is going.
typedef struct {
    int robot;
    Vec2 miss;   // in the robot's frame
    double size; // of the other's move, where the point is its target; else 0
} Aim;

// Rule 3 is wider than rule 4, so a robot can be seen off an axis and yet within reach of a target on it. That move
// means the axis: snapped, the Rotate move of A_SS would become an Approach, and the robots would swap for ever.
static bool only_target_is_on_axis(Vec2 target, Vec2 seen) {
    return (target.x == 0 && seen.x != 0) || (target.y == 0 && seen.y != 0);
}

static const Point *position_seen(const World *world, const Sighting *sighting, int place) {
    return sighting->positions ? &sighting->positions[place] : &world->robots[sighting->who[place]].position;
}

static double view_of(const Sighting *sighting) {
    double view = sighting->activation.count ? vec_reach(sighting->points[0]) : 0;
    for (int i = 1; i < sighting->activation.count; i++) {
        view = vec_reach(sighting->points[i]) > view ? vec_reach(sighting->points[i]) : view;
    }
    return view;
}

// A snap that undoes more than rounding may be the end of a limit: `go(1 - 1e-13)` never arrives.
static NOINLINE void note_miss(World *world, int robot, Vec2 target, Aim aim, bool snaps) {
    if (world->robots[robot].byzantine) { // its aim is not the algorithm's
        return;
    }
    double miss = vec_length(aim.miss);
    double share = miss / vec_length(target);
    TrendKey key = {.kind = TREND_MISS, .robot = robot, .other = aim.robot};
    // Two robots that aim at one point also differ by what sharp axes took from each one's snapshot.
    double sharpened = aim.size > 0 ? world->robots[robot].sharpened + world->robots[aim.robot].sharpened : 0;
    bool is_rounding =
        miss <= (LAST_BITS + sharpened) * fmax(fmax(vec_length(target), aim.size), view_of(sight_of(world, robot)));
    if (!is_rounding && has_lost_digits(target, aim.size > 0 ? vec_scale(aim.miss, 0.0625) : aim.miss)) {
        world->summary.near_misses += !snaps;
    } else if (goal_is_exact(world) && !snaps) {
        trend_note(world, key, share);
    } else if (goal_is_exact(world)) {
        world->hangs_on_rounding = world->hangs_on_rounding || !is_rounding;
        if (world->trends) {
            trend_note_zero(world, key, share);
        }
    }
}

// The place of the nearest point that is near the target, or -1.
static int nearest_seen(const Sighting *sighting, Vec2 target, double *distance) {
    int nearest = -1;
    double near = vec_reach(target) * SMALL_SHARE;
    for (int i = 0; i < sighting->activation.count && !sighting->distorted; i++) {
        Vec2 miss = vec_sub(sighting->points[i], target);
        if (vec_reach(miss) > near || only_target_is_on_axis(target, sighting->points[i])) {
            continue;
        }
        double length = vec_is_zero(miss) ? 0 : vec_length(miss);
        if (length <= near) {
            near = length;
            nearest = i;
        }
    }
    *distance = near;
    return nearest;
}

// The nearest robot seen at the target, where it was seen, or NULL.
static const Point *seen_at(World *world, int robot, Vec2 target) {
    const Sighting *sighting = sight_of(world, robot);
    if (world->is_plain_pair && !world->trends) {
        double miss = vec_reach(vec_sub(sighting->points[0], target));
        if (miss == 0 || miss > vec_reach(target) * SMALL_SHARE) { // most targets are on it or far off
            return miss == 0 ? position_seen(world, sighting, 0) : NULL;
        }
    }
    double near;
    int nearest = nearest_seen(sighting, target, &near);
    if (nearest < 0) {
        return NULL;
    }
    bool snaps = near == 0 || near <= vec_length(vec_scale(target, SNAP_SHARE));
    if (RARELY(near > 0 || world->trends)) {
        note_miss(world, robot, target, (Aim){sighting->who[nearest], vec_sub(sighting->points[nearest], target), 0},
                  snaps);
    }
    return snaps ? position_seen(world, sighting, nearest) : NULL;
}

// The nearest target of another robot that has been pending since this one looked, or NULL.
static const Point *aimed_at(World *world, int index, Vec2 target) {
    const Robot *robot = &world->robots[index];
    const Robot *nearest = NULL;
    WideVec nearest_miss = {{0, 0}, 0};
    Wide near = wide_times(robot->stride_length, SMALL_SHARE);
    for (const Robot *other = world->robots; other < world->robots + world->count; other++) {
        bool pending = (other->phase >= PHASE_ANSWERED) & !other->stays;
        if (!((other != robot) & (pending | (other->arrived_after >= robot->look_number)))) {
            continue;
        }
        WideVec miss = widevec_sub(point_difference(&other->target, &robot->position), robot->stride);
        if (!wide_less(near, widevec_length(miss))) {
            near = widevec_length(miss);
            nearest = other;
            nearest_miss = miss;
        }
    }
    if (!nearest) {
        return NULL;
    }
    bool snaps = !wide_less(wide_times(robot->stride_length, SNAP_SHARE), near);
    double size = wide_to_double(wide_mul(nearest->stride_length, robot->zoom));
    note_miss(world, index, target,
              (Aim){(int)(nearest - world->robots), sight_to_local(world, index, nearest_miss), fmax(size, 0x1p-1000)},
              snaps);
    return snaps ? &nearest->target : NULL;
}

static void set_stride(Robot *robot, WideVec stride) {
    robot->stride = stride;
    robot->stride_length = widevec_length(stride);
}

static void note_length(World *world, int index, Vec2 target) {
    Robot *robot = &world->robots[index];
    double view = view_of(sight_of(world, index));
    if (RARELY(vec_reach(target) < view * SMALL_SHARE)) {
        trend_note(world, (TrendKey){.kind = TREND_MOVE, .robot = index}, vec_reach(target) / view);
        return;
    }
    if (RARELY(world->trends)) {
        trend_note_long_move(world, robot);
    }
    robot->long_move_until = FOREVER;
}

// The place of the first point that lies as far along the move as its target, or else their count.
static NOINLINE int first_as_far(const Sighting *sighting, Vec2 target) {
    double length = vec_length(target);
    Vec2 heading = {target.x / length, target.y / length};
    int i = 0;
    while (i < sighting->activation.count && vec_dot(sighting->points[i], heading) < length * (1 - 0x1p-30)) {
        i++;
    }
    return i;
}

// One faulty robot among n draws the others on by an n-th of the way, so a move that short may begin a long way.
static NOINLINE void note_heading(World *world, int index, Vec2 target) {
    const Sighting *sighting = sight_of(world, index);
    world->has_left_hull = world->has_left_hull || first_as_far(sighting, target) == sighting->activation.count;
    Wide whole_way = wide_times(world->robots[index].stride_length, 2.0 * world->count);
    if (world->correct < world->count && wide_less(wide(world->scenario->converge, 0), whole_way)) {
        world->drawn_at = world->summary.cycles;
    }
}

static void aim(World *world, int index, Vec2 target) {
    Robot *robot = &world->robots[index];
    const Point *known = seen_at(world, index, target);
    if (!known) {
        set_stride(robot, sight_to_global(world, index, target));
        known = aimed_at(world, index, target);
    }
    point_set(&robot->start, &robot->position);
    if (known) {
        point_set(&robot->target, known);
        set_stride(robot, point_difference(known, &robot->position));
    } else {
        point_add(&robot->target, &robot->position, robot->stride);
    }
    note_length(world, index, target);
    if (RARELY(world->scenario->converge > 0) && !robot->byzantine) {
        note_heading(world, index, target);
    }
}

void world_expect_answer(World *world, int robot, const Move *move) {
    Sighting *sighting = world->robots[robot].parked;
    if (!sighting || world->count == 2) {
        return;
    }
    double distance;
    int nearest = nearest_seen(sighting, move->target, &distance);
    int as_far = vec_is_zero(move->target) ? -1 : first_as_far(sighting, move->target);
    int widest = 0;
    for (int i = 1; i < sighting->activation.count; i++) {
        widest = vec_reach(sighting->points[i]) > vec_reach(sighting->points[widest]) ? i : widest;
    }
    sighting_keep(sighting, (int[]){nearest, as_far, widest}, 3);
}

HOT_LOOP void world_answer(World *world, int robot, const Move *move) {
    Robot *self = &world->robots[robot];
    self->stays = vec_is_zero(move->target);
    if (self->stays) {
        self->stride_length = (Wide){0, 0};
    } else {
        aim(world, robot, move->target);
    }
    self->answer = *move;
    self->phase = PHASE_ANSWERED;
    world->asked--;
    if (world->rest) {
        rest_note_answer(world, self);
    }
    if (self->parked) {
        sight_forget(self);
    }
}
