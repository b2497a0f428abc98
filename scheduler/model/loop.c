#include "scheduler/model/loop.h"

#include "scheduler/model/verdict.h"

// Of the distance travelled in the pass: measured against the gap, a loop that creeps would pass for a cycle.
#define CLOSING_TOLERANCE 1e-9
// Of the final size: a pass that shrinks the gap below the first tolerance must still keep its shape.
#define SHAPE_TOLERANCE 1e-6

void loop_begin_pass(World *world, World *before) {
    world->pass_distance = (Wide){0, 0};
    world->pass_cut = false;
    world_copy(before, world);
}

static bool robots_repeat(const World *before, const World *after) {
    for (int i = 0; i < after->count; i++) {
        const Robot *was = &before->robots[i];
        const Robot *is = &after->robots[i];
        bool has_looked = is->status != ROBOT_ACTIVE || is->look_number > before->summary.cycles;
        bool same_answer = is->phase == PHASE_IDLE || (robot_next_light(is) == robot_next_light(was) &&
                                                       is->answer.terminate == was->answer.terminate);
        if (!has_looked || !same_answer || is->phase != was->phase || is->status != was->status ||
            is->light != was->light || robot_has_move_pending(is) != robot_has_move_pending(was)) {
            return false;
        }
    }
    Timing timing = before->scenario->timing;
    return timing == TIMING_LC_ATOMIC ? before->looks_closed == after->looks_closed
                                      : timing == TIMING_ASYNC || before->round_closing == after->round_closing;
}

// One vector of the configuration: a robot's gap from robot 0, or what is left of its move.
typedef struct {
    WideVec before, after;
    WideVec change; // from exact differences, since after - before would lose a small change of a large gap
} Part;

static Part part_of(const World *before, const World *after, int index) {
    const Robot *was = &before->robots[index / 2];
    const Robot *is = &after->robots[index / 2];
    bool is_gap = index % 2 == 0;
    const Point *old_tail = is_gap ? &before->robots[0].position : &was->position;
    const Point *new_tail = is_gap ? &after->robots[0].position : &is->position;
    const Point *old_head = is_gap ? &was->position : robot_destination(was);
    const Point *new_head = is_gap ? &is->position : robot_destination(is);
    return (Part){point_difference(old_head, old_tail), point_difference(new_head, new_tail),
                  widevec_sub(point_difference(new_head, old_head), point_difference(new_tail, old_tail))};
}

static Wide cross(WideVec a, WideVec b) {
    return widevec_dot((WideVec){{-a.value.y, a.value.x}, a.exp2}, b);
}

// The least-squares fit of after = multiple * before, as complex numbers.
typedef struct {
    Wide size;        // of the longest part, before
    WideVec multiple; // real, unless the frames can turn with the robots
    WideVec growth;   // multiple - 1, to full precision
} Fit;

static Fit fit_multiple(const World *before, const World *after, bool may_turn) {
    Wide size = {0, 0};
    Wide squares = {0, 0};
    Wide along = {0, 0};
    Wide grown = {0, 0};
    Wide across = {0, 0};
    for (int i = 0; i < 2 * after->count; i++) {
        Part part = part_of(before, after, i);
        size = wide_max(size, widevec_length(part.before));
        squares = wide_add(squares, widevec_dot(part.before, part.before));
        along = wide_add(along, widevec_dot(part.after, part.before));
        grown = wide_add(grown, widevec_dot(part.change, part.before));
        bool is_small = wide_less(widevec_length(part.change), widevec_length(part.after));
        across = may_turn ? wide_add(across, cross(part.before, is_small ? part.change : part.after)) : across;
    }
    if (squares.value == 0) {
        return (Fit){.multiple = {{1, 0}, 0}};
    }
    return (Fit){size, widevec_divide(widevec_from_parts(along, across), squares),
                 widevec_divide(widevec_from_parts(grown, across), squares)};
}

static bool differs(WideVec v, WideVec base, WideVec factor, Wide tolerance) {
    WideVec product = widevec(vec_turn(base.value, factor.value), base.exp2 + factor.exp2);
    return wide_less(tolerance, widevec_length(widevec_sub(v, product)));
}

// Rescaling hides a change of size from the robots, but not from delta, a goal's eps, a radius of sight or a judge.
static bool size_can_repeat(const World *after, Fit fit, Wide tolerance) {
    const Scenario *scenario = after->scenario;
    // |multiple| - 1, with no cancellation
    Wide squares = widevec_dot(fit.growth, widevec_add(fit.multiple, (WideVec){{1, 0}, 0}));
    Wide grown = wide_mul(wide_div(squares, wide_add(widevec_length(fit.multiple), wide(1, 0))), fit.size);
    bool shrinks = wide_less(grown, wide_times(tolerance, -1));
    // A cut move that the tolerance hides may still be progress, which only growth undoes.
    bool hides_cut = after->pass_cut && !wide_less(wide_times(tolerance, 4), after->pass_shortest_cut);
    if (hides_cut && revision_loop_checks_short_cuts(scenario->revision) && !wide_less(tolerance, grown)) {
        return false;
    }
    if (scenario->visibility > 0 || scenario->judged) {
        return !shrinks && !wide_less(tolerance, grown);
    }
    return !shrinks || (!after->pass_cut && scenario->converge == 0);
}

static bool repeats(const World *before, const World *after, Fit fit, bool may_turn) {
    Wide tolerance = wide_times(after->pass_distance, CLOSING_TOLERANCE);
    Wide shape_tolerance = wide_times(wide_mul(widevec_length(fit.multiple), fit.size), SHAPE_TOLERANCE);
    bool is_multiple = may_turn ? !vec_is_zero(fit.multiple.value) : fit.multiple.value.x > 0;
    if (!is_multiple || !size_can_repeat(after, fit, tolerance)) {
        return false;
    }
    for (int i = 0; i < 2 * after->count; i++) {
        Part part = part_of(before, after, i);
        if (differs(part.change, part.before, fit.growth, tolerance) ||
            differs(part.after, part.before, fit.multiple, shape_tolerance)) {
            return false;
        }
    }
    // A judge sees where the robots are, too.
    WideVec drift = point_difference(&after->robots[0].position, &before->robots[0].position);
    return !after->scenario->judged || !wide_less(tolerance, widevec_length(drift));
}

// Robots that rest in the goal, or stay within its eps, have not failed.
static bool stays_in_goal(const World *before, const World *after) {
    // A pass that comes within eps says nothing yet: the next shows whether they stay.
    bool comes_near = before->within_since < 0 && revision_confirms_convergence(after->scenario->revision);
    bool stays_near = after->within_since >= 0 && (comes_near || before->within_since == after->within_since);
    bool correct_rest = revision_loop_ignores_faulty_moves(after->scenario->revision) ? before->moves == after->moves
                                                                                      : after->pass_distance.value == 0;
    return stays_near || (correct_rest && stand_in_goal(after));
}

static bool closes(const World *before, const World *after, Fit *fit) {
    const Scenario *scenario = after->scenario;
    if (!may_refute(before) || !may_refute(after) || !robots_repeat(before, after) || stays_in_goal(before, after)) {
        return false;
    }
    *fit = fit_multiple(before, after, false);
    if (repeats(before, after, *fit, false)) {
        return true;
    }
    if (!frames_turn_freely(scenario) || scenario->judged || !revision_loop_may_rotate(scenario->revision)) {
        return false;
    }
    *fit = fit_multiple(before, after, true);
    return repeats(before, after, *fit, true);
}

bool loop_closes(const World *before, const World *after, Wide *multiple) {
    Fit fit;
    bool closed = closes(before, after, &fit);
    if (closed && multiple) {
        *multiple = widevec_length(fit.multiple);
    }
    return closed;
}

double loop_turn(const World *before, const World *after) {
    Fit fit;
    return closes(before, after, &fit) ? vec_argument(fit.multiple.value) : 0;
}
