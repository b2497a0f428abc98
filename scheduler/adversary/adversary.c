#include "scheduler/adversary/adversary.h"

#include "base/memory.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/model_faults.h"

#include <stdlib.h>

void adversary_init(Adversary *adversary, const Scenario *scenario) {
    *adversary =
        (Adversary){.kind = scenario->adversary.kind,
                    .random = random_stream(scenario->seed, STREAM_ADVERSARY, 0),
                    .is_random_async = scenario->adversary.kind == ADVERSARY_RANDOM && scenario->timing == TIMING_ASYNC,
                    .k = scenario->adversary.k};
    adversary->next_bits = random_bits(&adversary->random);
    if (adversary->k) {
        adversary->looks = allocate((size_t)scenario->robot_count * (size_t)adversary->k, sizeof(int64_t));
    }
}

void adversary_free(Adversary *adversary) {
    free(adversary->looks);
    adversary->looks = NULL;
}

// One draw ahead, so that a choice which the processor guessed wrongly does not also wait for its bits.
static uint64_t draw(Adversary *adversary) {
    uint64_t bits = adversary->next_bits;
    adversary->next_bits = random_bits(&adversary->random);
    return bits;
}

static NOINLINE int most_starved(const World *world) {
    int starved = -1;
    for (int i = 0; i < world->count; i++) {
        const Robot *robot = &world->robots[i];
        if (robot->status == ROBOT_ACTIVE && (starved < 0 || robot->look_number < world->robots[starved].look_number)) {
            starved = i;
        }
    }
    return starved;
}

bool adversary_allows_look(const Adversary *adversary, const World *world, int robot) {
    return !adversary->k ||
           adversary->looks[(size_t)robot * (size_t)adversary->k] <= world->robots[most_starved(world)].look_number;
}

Step adversary_look(Adversary *adversary, const World *world, int robot) {
    static const double octaves[] = {0.0625, 0.125, 0.25, 0.5, 1, 2, 4, 8};
    if (RARELY(adversary->k)) {
        int64_t *looks = adversary->looks + (size_t)robot * (size_t)adversary->k;
        memmove(looks, looks + 1, (size_t)(adversary->k - 1) * sizeof *looks);
        looks[adversary->k - 1] = world->summary.cycles + 1;
    }
    Step step = {.kind = STEP_LOOK, .robot = robot};
    if (adversary->kind == ADVERSARY_SCRIPT) {
        return step;
    }
    uint64_t bits = draw(adversary);
    CompassFreedom freedom = compass_freedom(world, robot);
    step.has_deviation = freedom.may_change;
    step.deviation = draw_deviation(freedom.phi, adversary->kind == ADVERSARY_LAZY ? bits & 1 : bits);
    if (RARELY(world->scenario->compass == COMPASS_NONE)) { // its extremes are one, so quarter turns stand for them
        step.deviation = bits & 2 ? draw_deviation(180, bits) : 90.0 * (double)(bits >> 62) - 90;
    }
    if (adversary->kind == ADVERSARY_RANDOM) {
        step.scale = octaves[bits >> 2 & 7] * (1 + (double)(bits >> 5 & 0xffff) * 0x1p-16);
    }
    return step;
}

// The random adversary lets half the moves finish, stops one in eight at delta, and the rest anywhere beyond.
Step adversary_stop(Adversary *adversary, const World *world, int robot) {
    const Robot *self = &world->robots[robot];
    Step step = {.kind = STEP_STOP, .robot = robot, .fraction = 1};
    if (adversary->kind == ADVERSARY_LAZY) {
        step.fraction = earliest_stop(world, self);
    } else if (adversary->kind == ADVERSARY_RANDOM && !self->stays) {
        uint64_t bits = draw(adversary);
        if (bits & 4) {
            double earliest = earliest_stop(world, self);
            step.fraction = earliest + (1 - earliest) * (double)choose(bits & 3, (int64_t)(bits >> 32), 0) * 0x1p-32;
        }
    }
    return step;
}

double adversary_share_of_move_time(Adversary *adversary) {
    return adversary->kind == ADVERSARY_RANDOM ? bits_to_unit(draw(adversary)) : 1;
}

static int active_from(const World *world, int robot) {
    for (;; robot++) {
        robot = robot < world->count ? robot : 0;
        if (USUALLY(world->robots[robot].status == ROBOT_ACTIVE)) {
            return robot;
        }
    }
}

// Where the bound k forbids the robot's look, the one that has waited longest goes instead.
static int within_bound(const Adversary *adversary, const World *world, int robot) {
    bool would_look = RARELY(adversary->k) && world->robots[robot].phase == PHASE_IDLE;
    return would_look && !adversary_allows_look(adversary, world, robot) ? most_starved(world) : robot;
}

// One step in four stays with the same robot, so that it gets several cycles into one of another's.
static Step next_random_async(Adversary *adversary, const World *world) {
    uint64_t bits = draw(adversary);
    int drawn = (int)(((bits >> 8 & 0xffffff) * (uint64_t)world->count) >> 24);
    int robot = within_bound(adversary, world, active_from(world, (int)choose(bits & 3, drawn, adversary->cursor)));
    const Robot *self = &world->robots[robot];
    adversary->cursor = robot;
    if (self->phase == PHASE_IDLE) {
        return adversary_look(adversary, world, robot);
    }
    if (world->scenario->colors > 1 && self->phase == PHASE_ANSWERED && bits & 4) {
        return (Step){.kind = STEP_COMPUTE, .robot = robot};
    }
    if (robot_has_move_pending(self) & ((bits >> 3 & 7) < 3)) {
        double fraction = self->fraction + (1 - self->fraction) * (double)(bits >> 32) * 0x1p-32;
        return (Step){.kind = STEP_MOVE, .robot = robot, .fraction = fraction};
    }
    return adversary_stop(adversary, world, robot);
}

// Each robot in turn carries out the move that it chose a whole turn ago, and looks again.
static Step next_lazy_async(Adversary *adversary, const World *world) {
    int robot = active_from(world, adversary->cursor);
    if (world->robots[robot].phase != PHASE_IDLE) {
        adversary->cursor = robot;
        return adversary_stop(adversary, world, robot);
    }
    adversary->cursor = robot + 1;
    return adversary_look(adversary, world, robot);
}

static Step next_alone(Adversary *adversary, const World *world) {
    for (int robot = 0; world->open > 0; robot++) {
        if (world->robots[robot].phase != PHASE_IDLE) {
            return adversary_stop(adversary, world, robot);
        }
    }
    bool draws = adversary->kind == ADVERSARY_RANDOM;
    int robot = active_from(world, draws ? bits_below(draw(adversary), world->count) : adversary->cursor);
    robot = draws || revision_bounds_every_adversary(world->scenario->revision) ? within_bound(adversary, world, robot)
                                                                                : robot;
    adversary->cursor = robot + 1;
    return adversary_look(adversary, world, robot);
}

static bool joins_round(Adversary *adversary, const World *world, int robot) {
    if (world->robots[robot].status != ROBOT_ACTIVE || world->robots[robot].phase != PHASE_IDLE) {
        return false;
    }
    if (world->scenario->timing == TIMING_FSYNC || adversary->kind == ADVERSARY_SCRIPT) {
        return true;
    }
    return draw(adversary) & 1 && adversary_allows_look(adversary, world, robot);
}

// Passes over the robots twice a round: some look, then those stop. A round that nobody joined is drawn again.
static Step next_in_round(Adversary *adversary, const World *world) {
    for (;;) {
        if (adversary->cursor == world->count) {
            adversary->cursor = 0;
            adversary->stopping = !adversary->stopping;
        }
        int robot = adversary->cursor++;
        if (adversary->stopping && world->robots[robot].phase != PHASE_IDLE) {
            return adversary_stop(adversary, world, robot);
        }
        if (!adversary->stopping && joins_round(adversary, world, robot)) {
            return adversary_look(adversary, world, robot);
        }
    }
}

static NOINLINE HOT_LOOP Step next_step(Adversary *adversary, const World *world) {
    Timing timing = world->scenario->timing;
    if (timing_is_asynchronous(timing) && adversary->kind == ADVERSARY_RANDOM) {
        return next_random_async(adversary, world);
    }
    if (timing_is_asynchronous(timing) && adversary->kind == ADVERSARY_LAZY) {
        return next_lazy_async(adversary, world);
    }
    if (timing == TIMING_SEQUENTIAL || (adversary->kind == ADVERSARY_ROUND_ROBIN && timing != TIMING_FSYNC)) {
        return next_alone(adversary, world);
    }
    return next_in_round(adversary, world);
}

// Under lc-atomic, while a robot has looked and not computed: another may look with it, and then they compute.
static NOINLINE Step next_at_same_instant(Adversary *adversary, const World *world) {
    bool all_join = adversary->kind == ADVERSARY_SCRIPT && !adversary->stopping;
    bool some_join = adversary->kind == ADVERSARY_RANDOM && draw(adversary) & 1;
    int first = some_join ? bits_below(draw(adversary), world->count) : 0;
    for (int i = 0; (all_join || some_join) && !world->looks_closed && i < world->count; i++) {
        int robot = (first + i) % world->count;
        if (world->robots[robot].status == ROBOT_ACTIVE && world->robots[robot].phase == PHASE_IDLE &&
            adversary_allows_look(adversary, world, robot)) {
            return adversary_look(adversary, world, robot);
        }
    }
    int robot = 0;
    while (world->robots[robot].phase != PHASE_ANSWERED) {
        robot++;
    }
    return (Step){.kind = STEP_COMPUTE, .robot = robot};
}

Step adversary_next(Adversary *adversary, const World *world) {
    if (adversary->is_random_async) {
        return next_random_async(adversary, world);
    }
    bool must_compute = world->scenario->timing == TIMING_LC_ATOMIC && world->uncomputed > 0;
    return must_compute ? next_at_same_instant(adversary, world) : next_step(adversary, world);
}
