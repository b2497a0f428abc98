#include "search/many/rounder.h"

#include "base/memory.h"
#include "search/plane.h"

#include <stdlib.h>

enum { MOST_DIGITS = 6 };

// Each of these changes robot or step `index`, counting the robots first, and says whether it changed anything.
// Level 0 is the plainest.
typedef bool Change(const Shrinker *shrinker, Scenario *draft, size_t index, int level);

static bool is_robot(const Scenario *draft, size_t index) {
    return index < (size_t)draft->robot_count;
}

static Step *step_at(Scenario *draft, size_t index) {
    return script_step(&draft->adversary, index - (size_t)draft->robot_count);
}

static size_t item_count(const Scenario *script) {
    return (size_t)script->robot_count + script_length(&script->adversary);
}

static bool assign(double *place, double value) {
    bool changes = *place != value;
    *place = value + 0.0;
    return changes;
}

// To a multiple of 10^exponent, as the nearest double.
static double to_decimal(double value, int exponent) {
    double power = 1;
    for (int i = 0; i < abs(exponent); i++) {
        power *= 10;
    }
    return exponent < 0 ? rint(value * power) / power : rint(value / power) * power;
}

static int decimal_exponent(double size) {
    return size > 0 ? (int)floor(ilogb(size) * 0.30103) : 0;
}

// First everywhere at once, since robots may have to stay alike, and then one item at a time.
static void offer_changes(Shrinker *shrinker, Change *change, int levels) {
    for (int level = 0; level < levels; level++) {
        bool changes = false;
        for (size_t i = 0; i < item_count(&shrinker->draft); i++) {
            changes |= change(shrinker, &shrinker->draft, i, level);
        }
        if (!changes || shrinker_offer(shrinker)) {
            break;
        }
    }
    for (size_t i = 0; i < item_count(shrinker->best) && shrinker_goes_on(shrinker); i++) {
        for (int level = 0;
             level < levels && change(shrinker, &shrinker->draft, i, level) && !shrinker_offer(shrinker);) {
            level++;
        }
    }
}

static bool change_deviation(const Shrinker *shrinker, Scenario *draft, size_t index, int level) {
    static const double grains[] = {720, 90, 15, 1, 0.125};
    double *deviation = is_robot(draft, index) ? &draft->robots[index].deviation : &step_at(draft, index)->deviation;
    double rounded = rint(*deviation / grains[level]) * grains[level];
    (void)shrinker;
    if (is_robot(draft, index)) {
        return assign(deviation, clamp(rounded, -draft->phi, draft->phi));
    }
    Step *step = step_at(draft, index);
    bool is_dropped = level == 0 && step->has_deviation;
    step->has_deviation = step->has_deviation && !is_dropped;
    return assign(deviation, rounded) || is_dropped;
}

static bool change_scale(const Shrinker *shrinker, Scenario *draft, size_t index, int level) {
    double *scale = is_robot(draft, index) ? &draft->robots[index].scale : &step_at(draft, index)->scale;
    (void)shrinker;
    return assign(scale,
                  level == 0 ? is_robot(draft, index) : to_decimal(*scale, decimal_exponent(*scale) + 1 - level));
}

static bool change_hand(const Shrinker *shrinker, Scenario *draft, size_t index, int level) {
    const Scenario *model = &shrinker->space->model;
    bool is_free = is_robot(draft, index) && level == 0 && draft->robots[index].mirrored;
    for (int i = 0; i < model->robot_count; i++) {
        is_free = is_free && handedness_is_free(model, i);
    }
    if (is_free) {
        draft->robots[index].mirrored = false;
    }
    return is_free;
}

static bool change_light(const Shrinker *shrinker, Scenario *draft, size_t index, int level) {
    bool is_free = is_robot(draft, index) && level == 0 && draft->robots[index].light &&
                   shrinker->space->model.start_lights == START_LIGHTS_ANY;
    if (is_free) {
        draft->robots[index].light = 0;
    }
    return is_free;
}

void round_frames(Shrinker *shrinker) {
    offer_changes(shrinker, change_scale, 4);
    offer_changes(shrinker, change_deviation, 5);
    offer_changes(shrinker, change_hand, 1);
    offer_changes(shrinker, change_light, 1);
}

static bool change_fraction(const Shrinker *shrinker, Scenario *draft, size_t index, int level) {
    (void)shrinker;
    if (is_robot(draft, index) || step_at(draft, index)->kind < STEP_MOVE || step_at(draft, index)->fraction == 1) {
        return false;
    }
    Step *step = step_at(draft, index);
    double above = to_decimal(step->fraction, 1 - level);
    above = above < step->fraction ? to_decimal(above + to_decimal(pow(10, 1 - level), 1 - level), 1 - level) : above;
    return assign(&step->fraction, level == 0 && step->kind == STEP_STOP ? 1 : level <= 1 ? 0.5 : fmin(above, 1));
}

static void round_fault(Shrinker *shrinker, int index) {
    const Fault *asked = &shrinker->space->model.faults[index];
    if (crash_is_free(asked) && assign(&shrinker->draft.faults[index].fraction, asked->fraction)) {
        shrinker_offer(shrinker);
    }
    bool is_crash = crash_is_free(asked);
    for (int64_t moment = is_crash ? 0 : asked->at + 1;
         (is_crash || settling_is_free(asked)) && shrinker_goes_on(shrinker); moment++) {
        int64_t *chosen = is_crash ? &shrinker->draft.faults[index].at : &shrinker->draft.faults[index].until;
        if (moment >= *chosen) {
            break;
        }
        *chosen = moment;
        shrinker_offer(shrinker);
    }
}

void round_moments(Shrinker *shrinker) {
    offer_changes(shrinker, change_fraction, 5);
    for (int i = 0; i < shrinker->best->fault_count; i++) {
        round_fault(shrinker, i);
    }
}

static Vec2 farthest_place(const Scenario *script) {
    Vec2 farthest = {0, 0};
    for (int i = 0; i < script->robot_count; i++) {
        farthest = vec_length(script->robots[i].at) > vec_length(farthest) ? script->robots[i].at : farthest;
    }
    return farthest;
}

static bool round_point(Vec2 *point, int exponent) {
    bool changes = assign(&point->x, to_decimal(point->x, exponent));
    return assign(&point->y, to_decimal(point->y, exponent)) || changes;
}

// A stack stays a stack.
static bool change_place(const Shrinker *shrinker, Scenario *draft, size_t index, int level) {
    int exponent = decimal_exponent(vec_reach(farthest_place(shrinker->best))) - level;
    if (!is_robot(draft, index)) {
        Step *step = step_at(draft, index);
        return step->has_to && round_point(&step->to, exponent);
    }
    Vec2 place = draft->robots[index].at;
    bool changes = false;
    for (int i = 0; shrinker->space->starts != STARTS_GIVEN && i < draft->robot_count; i++) {
        changes |= vec_is_zero(vec_sub(draft->robots[i].at, place)) && round_point(&draft->robots[i].at, exponent);
    }
    return changes;
}

// Multiplies the start by a complex number. With `hides`, frames turn and scale with it, so that robots see the same.
static bool offer_similar(Shrinker *shrinker, Vec2 factor, bool hides) {
    Scenario *draft = &shrinker->draft;
    double turn = hides ? vec_direction(factor) : 0;
    for (RobotSpec *robot = draft->robots; robot < draft->robots + draft->robot_count; robot++) {
        robot->at = vec_add(vec_as_seen(vec_turn(robot->at, factor)), (Vec2){0, 0});
        robot->deviation = turn != 0 ? angle_tidy(angle_signed(robot->deviation + turn)) : robot->deviation;
    }
    for (size_t i = 0; i < script_length(&draft->adversary); i++) {
        Step *step = script_step(&draft->adversary, i);
        step->to = vec_scale(step->to, vec_length(factor));
        if (turn != 0 && step->has_deviation) {
            step->deviation = angle_tidy(angle_signed(step->deviation + turn));
        }
    }
    return shrinker_offer(shrinker);
}

// Puts robot 0 at the origin, and the robot farthest from it on the x-axis, at a round distance.
static void align_start(Shrinker *shrinker) {
    static const double lengths[] = {1, 2, 3, 4, 10, 100};
    Vec2 origin = shrinker->best->robots[0].at;
    for (int i = 0; !vec_is_zero(origin) && i < shrinker->draft.robot_count; i++) {
        shrinker->draft.robots[i].at = vec_sub(shrinker->draft.robots[i].at, origin);
    }
    if (!vec_is_zero(origin)) {
        shrinker_offer(shrinker);
    }
    Vec2 far = farthest_place(shrinker->best);
    if (far.y != 0 && shrinker->space->starts != STARTS_LINE) {
        Vec2 back = vec_scale((Vec2){far.x, -far.y}, 1 / vec_length(far));
        bool is_whole = far.x == rint(far.x) && far.y == rint(far.y);
        if (!is_whole && !offer_similar(shrinker, back, false) && frames_turn_freely(shrinker->best)) {
            offer_similar(shrinker, back, true);
        }
    }
    double reach = vec_reach(farthest_place(shrinker->best));
    for (size_t i = 0; reach != rint(reach) && shrinker->best->visibility == 0 && i < COUNT_OF(lengths); i++) {
        reach = offer_similar(shrinker, (Vec2){lengths[i] / reach, 0}, false) ? 0 : reach;
    }
}

void round_places(Shrinker *shrinker) {
    if (shrinker->space->starts != STARTS_GIVEN) {
        align_start(shrinker);
    }
    offer_changes(shrinker, change_place, MOST_DIGITS);
}
