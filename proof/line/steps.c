#include "proof/line/steps.h"

#include <inttypes.h>

bool line_covers(const Claim *claim, Error *why_not) {
    if (rules_use_directions(&claim->rules)) {
        return FAIL(why_not, "the rules use directions");
    }
    for (int i = 0; i < claim->rules.count; i++) {
        Fraction way = claim->rules.items[i].scale;
        if (imaxabs(way.numerator) > LARGEST_LINE_PART || way.denominator > LARGEST_LINE_PART) {
            return FAIL(why_not, "the k of a go(k) is no fraction of two numbers up to %d", LARGEST_LINE_PART);
        }
    }
    return claim->colors <= MAX_LINE_COLORS || FAIL(why_not, "there are more than %d colours", MAX_LINE_COLORS);
}

static LineAnswer answer_of(const Rules *rules, int own, int other, bool together) {
    const Rule *rule = rules_match(rules, own, other, (Vec2){!together, 0}, 0);
    return (LineAnswer){.way = rule && !together ? rule->scale : (Fraction){0, 1},
                        .light = (uint8_t)(rule && rule->light != KEEP_LIGHT ? rule->light : own)};
}

void line_model_init(LineModel *model, const Claim *claim) {
    model->timing = claim->timing;
    model->rigid = claim->rigid;
    model->colors = claim->colors;
    for (int own = 0; own < claim->colors; own++) {
        for (int other = 0; other < claim->colors; other++) {
            model->answers[own][other][false] = answer_of(&claim->rules, own, other, false);
            model->answers[own][other][true] = answer_of(&claim->rules, own, other, true);
        }
    }
}

// A slot is where a point can go: 2p + 1 is the place p, and even slots lie between places.
enum { SLOTS = 2 * LINE_POINTS + 1 };

static int slot_of(const LineState *state, int point) {
    return 2 * state->place[point] + 1;
}

static void put(LineStep *step, unsigned points, int slot) {
    int slots[LINE_POINTS];
    unsigned taken = 0;
    for (int point = 0; point < LINE_POINTS; point++) {
        slots[point] = points >> point & 1 ? slot : slot_of(&step->to, point);
        taken |= 1U << slots[point];
    }
    for (int point = 0; point < LINE_POINTS; point++) {
        step->to.place[point] = (uint8_t)__builtin_popcount(taken & ((1U << slots[point]) - 1));
    }
    step->changed |= (uint8_t)points;
}

static int sign(int64_t value) {
    return (value > 0) - (value < 0);
}

static bool has_move_pending(const LineState *state, int robot) {
    return state->place[robot] != state->place[TARGET + robot];
}

static bool is_idle(const LineState *state, int robot) {
    return !has_move_pending(state, robot) && state->light[robot] == state->next[robot];
}

// On a scale on which this robot is at 0 and the other at 1, the new target is at `way`, and the other's k gives 1 - k.
static bool target_may_be_in(const LineState *state, int robot, Fraction way, int slot) {
    int other = 1 - robot;
    int forward = sign(state->place[other] - state->place[robot]);
    LineAim theirs = state->aim[other];
    int side =
        forward * sign(way.numerator * theirs.denominator - way.denominator * (theirs.denominator - theirs.numerator));
    bool may_be_either_side = theirs.denominator == 0 || side * theirs.side > 0;
    return forward * sign(slot - slot_of(state, robot)) == sign(way.numerator) &&
           forward * sign(slot - slot_of(state, other)) == sign(way.numerator - way.denominator) &&
           (may_be_either_side || sign(slot - slot_of(state, TARGET + other)) == sign(side - theirs.side));
}

// Adds to `steps` each way in which a look can continue `before`. The new colour is not shown yet.
static int add_looks(const LineModel *model, LineStep before, int robot, LineStep *steps) {
    const LineState state = before.to;
    LineAnswer answer = model->answers[state.light[robot]][state.light[1 - robot]][state.place[0] == state.place[1]];
    Fraction way = answer.way;
    before.to.next[robot] = answer.light;
    before.events |= (uint8_t)(1 << (LOOK_OF_0 + robot));
    if (way.numerator == 0) {
        *steps = before;
        return 1;
    }
    bool is_outward = way.numerator < 0 || way.numerator > way.denominator;
    bool is_whole = way.numerator == way.denominator; // the order says that already
    before.events |= (uint8_t)(is_outward << OUTWARD_LOOK);
    before.between |= (uint8_t)((!is_outward && !is_whole) << (TARGET + robot));
    before.to.aim[robot] = is_whole ? (LineAim){0} : (LineAim){(int32_t)way.numerator, (int32_t)way.denominator, 0};
    int count = 0;
    for (int slot = 0; slot <= 2 * line_last_place(&state) + 2; slot++) {
        if (target_may_be_in(&state, robot, way, slot)) {
            steps[count] = before;
            put(&steps[count++], 1U << (TARGET + robot), slot);
        }
    }
    return count;
}

static int add_looks_of_both(const LineModel *model, const LineState *state, LineStep *steps) {
    LineStep firsts[SLOTS];
    int first_count = add_looks(model, (LineStep){.to = *state}, 0, firsts);
    int count = 0;
    for (int i = 0; i < first_count; i++) {
        count += add_looks(model, firsts[i], 1, steps + count);
    }
    return count;
}

// In rounds nobody looks before all have computed, so there too a new colour may as well show at once.
static int add_all_looks(const LineModel *model, const LineState *state, LineStep *steps) {
    Timing timing = model->timing;
    bool both_idle = is_idle(state, 0) && is_idle(state, 1);
    int count = 0;
    for (int robot = 0; robot < 2; robot++) {
        bool may_look = timing_is_asynchronous(timing) ? is_idle(state, robot) : both_idle;
        if (may_look && timing != TIMING_FSYNC) {
            count += add_looks(model, (LineStep){.to = *state}, robot, steps + count);
        }
    }
    if (both_idle && timing != TIMING_ASYNC && timing != TIMING_SEQUENTIAL) {
        count += add_looks_of_both(model, state, steps + count);
    }
    for (int i = 0; i < 2 * count && timing != TIMING_ASYNC; i++) {
        steps[i / 2].to.light[i % 2] = steps[i / 2].to.next[i % 2];
    }
    return count;
}

// The point of a go(k) follows its own robot by 1 - k of a move, and the other robot by k.
static LineAim aim_after_move(LineAim aim, bool is_own, int forward) {
    int shift = forward * sign(is_own ? aim.denominator - aim.numerator : aim.numerator);
    return shift * aim.side > 0 ? (LineAim){0} : (LineAim){aim.numerator, aim.denominator, sign(aim.side - shift)};
}

// A cut move drops its target, which is then where the robot is. In rounds nobody looks before all moves have ended.
static int add_moves(const LineModel *model, const LineState *state, int robot, LineStep *steps) {
    int from = slot_of(state, robot);
    int to = slot_of(state, TARGET + robot);
    int forward = sign(to - from);
    bool may_be_seen = timing_is_asynchronous(model->timing);
    LineStep going = {.to = *state};
    for (int i = 0; i < 2; i++) {
        going.to.aim[i] = may_be_seen ? aim_after_move(state->aim[i], i == robot, forward) : (LineAim){0};
    }
    LineStep ended = going;
    ended.to.aim[robot] = (LineAim){0};
    int count = 0;
    for (int slot = from + forward; slot != to; slot += forward) {
        if (may_be_seen) {
            steps[count] = going;
            put(&steps[count++], 1U << robot, slot);
        }
        if (!model->rigid) {
            steps[count] = ended;
            steps[count].events = 1 << CUT_MOVE;
            put(&steps[count++], 1U << robot | 1U << (TARGET + robot), slot);
        }
    }
    steps[count] = ended;
    put(&steps[count++], 1U << robot, to);
    return count;
}

int line_steps(const LineModel *model, const LineState *state, LineStep steps[MAX_LINE_STEPS]) {
    int count = add_all_looks(model, state, steps);
    for (int robot = 0; robot < 2; robot++) {
        if (state->light[robot] != state->next[robot]) {
            steps[count] = (LineStep){.to = *state};
            steps[count++].to.light[robot] = state->next[robot];
        } else if (has_move_pending(state, robot)) {
            count += add_moves(model, state, robot, steps + count);
        }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (line_last_place(&steps[i].to) > 0) {
            steps[kept++] = steps[i];
        }
    }
    return kept;
}
