// Plays random steps on the real model, and looks each configuration up in a certificate's invariant.
#ifndef ASKEW_TESTS_WITHIN_PIECE_H
#define ASKEW_TESTS_WITHIN_PIECE_H

#include "proof/zones/piece.h"
#include "scheduler/model/random.h"
#include "scheduler/model/world.h"

#define ANGLE_TOLERANCE 1e-6

typedef struct {
    const Piece *piece;
    double phi;
    World world;
    int rules[2];    // as in a shape
    double last_gap; // its direction
    Shape shape;     // whose sides tell only what is zero
    double directions[STATE_DIRECTIONS];
} Walker;

static inline double bound_at(const Walker *walker, Bound bound) {
    return rule_angle_value(sample_written_angle(&walker->piece->system.sample, bound_end(bound)), walker->phi);
}

// Adds whole turns until the angle lies in the interval, if it can.
static inline bool lift_into(const Walker *walker, Interval interval, double *angle) {
    double low = -bound_at(walker, interval.lower), high = bound_at(walker, interval.upper);
    *angle += 360 * round(((low + high) / 2 - *angle) / 360);
    return *angle >= low - ANGLE_TOLERANCE && *angle <= high + ANGLE_TOLERANCE;
}

static inline bool directions_fit(const Walker *walker, const Region *region) {
    const System *system = &walker->piece->system;
    double from_gap[STATE_DIRECTIONS] = {0};
    bool fits = true;
    for (int i = MOVE_0; fits && i < AXIS_0 + system->axes; i++) {
        bool is_axis = i >= AXIS_0;
        double angle = (walker->directions[i] - walker->directions[GAP]) * (is_axis ? -1 : 1);
        fits = lift_into(walker,
                         is_axis ? cell_interval(&system->cells[i - AXIS_0], region->shape.cell[i - AXIS_0])
                                 : side_interval(&system->sample, region->shape.side[i]),
                         &angle);
        from_gap[i] = is_axis ? -angle : angle;
    }
    if (system->axes == 2) {
        fits &= fabs(from_gap[AXIS_0] - from_gap[AXIS_1] - (180 * region->shape.twist - 270)) <= 90 + ANGLE_TOLERANCE;
    }
    for (int i = 0; fits && i < region->constraint_count; i++) {
        const Constraint *one = &region->constraints[i];
        fits = from_gap[one->a] - from_gap[one->b] <= bound_at(walker, one->bound) + ANGLE_TOLERANCE;
    }
    return fits;
}

static inline bool shape_agrees(const Shape *seen, const Shape *shape) {
    bool agrees = true;
    for (int i = 0; i < VECTOR_COUNT; i++) {
        agrees &= (seen->side[i] == SIDE_ZERO) == (shape->side[i] == SIDE_ZERO);
    }
    for (int i = 0; i < 2; i++) {
        agrees &= seen->light[i] == shape->light[i] && seen->next_light[i] == shape->next_light[i] &&
                  seen->mirrored[i] == shape->mirrored[i] && seen->rule[i] == shape->rule[i];
    }
    return agrees;
}

// False where a vector is so short that rounding may have turned it, or kept it from being zero.
static inline bool measure_vectors(Walker *walker, const Point *const *at, const Point *const *to) {
    const Point *ends[VECTOR_COUNT][2] = {{at[1], at[0]}, {at[0], to[0]}, {to[1], at[1]},
                                          {at[1], to[0]}, {to[1], at[0]}, {to[1], to[0]}};
    bool is_clear = true;
    for (int i = 0; i < VECTOR_COUNT; i++) {
        Vec2 vector = widevec_to_vec(point_difference(ends[i][0], ends[i][1]));
        walker->shape.side[i] = vec_is_zero(vector) ? SIDE_ZERO : SIDE_AHEAD;
        walker->directions[i] = vec_is_zero(vector) ? walker->last_gap : vec_argument(vector);
        walker->last_gap = walker->directions[GAP];
        is_clear &= vec_is_zero(vector) || vec_length(vector) > 1e-6 * wide_to_double(walker->world.summary.travelled);
    }
    return is_clear;
}

// Nobody can see a move of a round, so the proof lets it take effect at its stop.
static inline bool measure(Walker *walker) {
    const Scenario *model = walker->world.scenario;
    const Point *at[2], *to[2];
    for (int i = 0; i < 2; i++) {
        const Robot *robot = &walker->world.robots[i];
        bool is_unseen = !timing_is_asynchronous(model->timing) && robot->phase == PHASE_MOVING && !robot->stays;
        at[i] = is_unseen ? &robot->start : &robot->position;
        to[i] = is_unseen ? &robot->target : robot_destination(robot);
        walker->shape.light[i] = (int16_t)robot->light;
        walker->shape.next_light[i] = (int16_t)robot_next_light(robot);
        walker->shape.mirrored[i] = model->robots[i].mirrored;
        walker->shape.rule[i] = (int16_t)(at[i] == to[i] ? 0 : walker->rules[i]);
        walker->directions[AXIS_0 + i] = model->compass == COMPASS_STATIC ? model->robots[i].deviation + 180 * i : 0;
    }
    return measure_vectors(walker, at, to);
}

static inline bool is_in_piece(const Walker *walker) {
    for (size_t i = 0; i < walker->piece->region_count; i++) {
        const Region *region = &walker->piece->regions[i];
        if (shape_agrees(&walker->shape, &region->shape) && directions_fit(walker, region)) {
            return true;
        }
    }
    return false;
}

static inline void take_random_step(Walker *walker, Random *random) {
    static const StepKind kinds[] = {STEP_LOOK, STEP_LOOK, STEP_COMPUTE, STEP_MOVE, STEP_STOP};
    World *world = &walker->world;
    Step step = {.has_deviation = world->scenario->compass != COMPASS_STATIC};
    do {
        step.kind = kinds[random_below(random, (int)COUNT_OF(kinds))];
        step.robot = random_below(random, 2);
        step.deviation = draw_deviation(world->scenario->phi, random_bits(random));
        step.fraction = random_below(random, 3) == 0 ? 1 : (1 + random_below(random, 63)) / 64.0;
    } while (!world_step(world, &step, &(Error){""}));
    if (step.kind == STEP_LOOK && !world_is_over(world)) {
        const Rules *rules = &walker->piece->system.claim->rules;
        const Activation *seen = world_activation(world, step.robot);
        const Rule *rule = rules_match(rules, seen->light, seen->lights[0], seen->snapshot[0], seen->algorithm->phi);
        walker->rules[step.robot] = rule ? (int)(rule - rules->items) + 1 : 0;
        Move move = rules_decide(rules, seen);
        world_answer(world, step.robot, &move);
    }
}

static inline void choose_start(Scenario *model, const Claim *claim, Random *random) {
    model->delta = 1e-3;
    model->robots[0].at = (Vec2){0, 0};
    model->robots[1].at =
        unit_vector(random_below(random, 2) ? 5 * random_below(random, 72) : 360 * random_unit(random));
    do {
        for (int i = 0; i < 2; i++) {
            RobotSpec *robot = &model->robots[i];
            robot->light = random_below(random, model->colors);
            robot->deviation = model->compass == COMPASS_STATIC ? draw_deviation(model->phi, random_bits(random)) : 0;
            robot->mirrored = claim->hands[i] == HAND_EITHER ? random_below(random, 2) : claim->hands[i] == HAND_LEFT;
        }
    } while (!claim_may_start_with(claim, model->robots[0].light, model->robots[1].light));
}

// Gives the number of configurations that it found there, or -1 for one that is not.
static inline int walk_within(const Piece *piece, Scenario *model, Random *random) {
    Walker walker = {.piece = piece, .phi = model->compass == COMPASS_NONE ? model->algorithm.phi : model->phi};
    choose_start(model, piece->system.claim, random);
    world_init(&walker.world, model, (EventSink){0});
    int found = 0;
    while (found >= 0 && found < 60 && !world_is_over(&walker.world) && measure(&walker) &&
           !shape_is_gathered(&walker.shape)) {
        found = is_in_piece(&walker) ? found + 1 : -1;
        take_random_step(&walker, random);
    }
    world_free(&walker.world);
    return found;
}

#endif
