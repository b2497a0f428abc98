#include "scheduler/model/invariants.h"

#include "scheduler/model/cycle.h"
#include "scheduler/model/sight_lines.h"

// A gap as it was at the last check, and as it is.
typedef struct {
    WideVec from, to;
} Passage;

static Passage passage_of(const World *world, int a, int b) {
    return (Passage){point_difference(&world->motion_start[b], &world->motion_start[a]),
                     point_difference(&world->robots[b].position, &world->robots[a].position)};
}

// One passes through the other if their gap turns right round.
static bool touches(Passage gap) {
    Vec2 turn = vec_turn_back(gap.to.value, gap.from.value);
    return vec_is_zero(gap.to.value) || (turn.x < 0 && fabs(turn.y) <= -turn.x * LINE_RESOLUTION);
}

static bool is_in_sight(const World *world, WideVec gap) {
    return !wide_less(wide(world->scenario->visibility, 0), widevec_length(gap));
}

static bool is_in_sight_at(const World *world, Passage gap, double time) {
    if (is_in_sight(world, gap.to) && (time == 1 || is_in_sight(world, gap.from))) {
        return true;
    }
    return is_in_sight(world,
                       widevec_add(widevec_scale(gap.from, wide(1 - time, 0)), widevec_scale(gap.to, wide(time, 0))));
}

// Whether sight joins the robots that verdicts speak of, by way of any others.
static bool are_connected_at(const World *world, double time) {
    int *order = allocate((size_t)world->count, sizeof(int));
    int first = (int)(first_judged(world) - world->robots);
    for (int i = 0; i < world->count; i++) {
        order[i] = i;
    }
    order[first] = 0;
    order[0] = first;
    int joined = 1;
    for (int done = 0; done < joined; done++) {
        for (int i = joined; i < world->count; i++) {
            int robot = order[i];
            if (is_in_sight_at(world, passage_of(world, order[done], robot), time)) {
                order[i] = order[joined];
                order[joined++] = robot;
            }
        }
    }
    while (joined < world->count && !world_judges(world, &world->robots[order[joined]])) {
        joined++;
    }
    free(order);
    return joined == world->count;
}

// Just after the two lose sight of each other, or -1 if they do not. The delay is far above the rounding of the root.
static double time_of_parting(const World *world, Passage gap) {
    if (is_in_sight(world, gap.to)) {
        return -1;
    }
    Wide size = wide_max(widevec_length(gap.from), widevec_length(gap.to));
    Vec2 from = widevec_to_vec(widevec_divide(gap.from, size));
    Vec2 way = vec_sub(widevec_to_vec(widevec_divide(gap.to, size)), from);
    double sight = wide_to_double(wide_div(wide(world->scenario->visibility, 0), size));
    double along = vec_dot(from, way);
    double square = along * along - vec_dot(way, way) * (vec_dot(from, from) - sight * sight);
    double time = square >= 0 && !vec_is_zero(way) ? (sqrt(square) - along) / vec_dot(way, way) : -1;
    if (is_in_sight(world, gap.from)) {
        return time >= 0 ? fmin(time + 0x1p-20, 1) : 1;
    }
    return time > 0 && time < 1 ? fmin(time + 0x1p-20, 1) : -1;
}

static Collision collision_of(const World *world, int a, int b, Passage gap) {
    Wide beyond = widevec_length(gap.to);
    Wide time_left = beyond.value == 0 ? beyond : wide_div(beyond, widevec_length(widevec_sub(gap.to, gap.from)));
    WideVec way_back = point_difference(&world->motion_start[a], &world->robots[a].position);
    return (Collision){a, b, widevec_scale(way_back, time_left)};
}

// A traitor that runs into a robot is no fault of the algorithm.
static Outcome follow_pair(World *world, int a, int b) {
    Passage gap = passage_of(world, a, b);
    if (world->scenario->keep_apart && !world->robots[a].byzantine && !world->robots[b].byzantine && touches(gap)) {
        world->collision = collision_of(world, a, b, gap);
        return OUTCOME_COLLISION;
    }
    double time = world->scenario->keep_connected ? time_of_parting(world, gap) : -1;
    return time >= 0 && !are_connected_at(world, time) ? OUTCOME_DISCONNECTED : OUTCOME_OPEN;
}

static bool has_moved(const World *world, int robot) {
    return !point_equal(&world->motion_start[robot], &world->robots[robot].position);
}

void invariants_restart(World *world) {
    for (int i = 0; world->motion_start && i < world->count; i++) {
        point_set(&world->motion_start[i], &world->robots[i].position);
    }
}

Outcome invariants_follow(World *world) {
    Outcome outcome = OUTCOME_OPEN;
    for (int a = 0; a < world->count; a++) {
        for (int b = has_moved(world, a) ? 0 : world->count; outcome == OUTCOME_OPEN && b < world->count; b++) {
            if (b > a || !has_moved(world, b)) {
                outcome = follow_pair(world, a, b);
            }
        }
    }
    invariants_restart(world);
    return outcome;
}

bool invariants_hold_at_start(const Scenario *scenario, Error *error) {
    int count = scenario->robot_count;
    for (int a = 0; scenario->keep_apart && a < count; a++) {
        for (int b = a + 1; b < count; b++) {
            if (vec_is_zero(vec_sub(scenario->robots[a].at, scenario->robots[b].at))) {
                return FAIL(error, "keep: robots %d and %d start on one point, so they cannot keep apart", a, b);
            }
        }
    }
    if (!scenario->keep_connected) {
        return true;
    }
    World world = {.scenario = scenario, .count = count, .robots = allocate((size_t)count, sizeof(Robot))};
    world.motion_start = allocate((size_t)count, sizeof(Point));
    for (int i = 0; i < count; i++) {
        point_place(&world.robots[i].position, scenario->robots[i].at);
    }
    bool connected = are_connected_at(&world, 1);
    for (int i = 0; i < count; i++) {
        point_free(&world.robots[i].position);
    }
    free(world.motion_start);
    free(world.robots);
    return connected ||
           FAIL(error, "keep: the robots start in groups that do not see each other, so they cannot keep connected");
}
