// Plays a lasso, and decides whether its loop really repeats forever. Coming back to nearly the same configuration is
// not enough: a correct algorithm may drift slightly in each pass, until a look crosses a boundary and the robots
// gather. So the loop is played three times, and the slack of each look (its distance from the end of its sector) is
// compared between passes. The loop is exact if it closes to within rounding and no look drifts. It closes in the limit
// if the drift shrinks geometrically, and its sum does not carry the look across the boundary.
#include "search/pair/lasso.h"

#include "search/plane.h"

#include <assert.h>
#include <string.h>

// Mismatches of a pass, relative to the size of the configuration. These are stricter than the model, which accepts
// 1e-9 of the distance travelled.
#define MAX_EXACT_MISMATCH 2e-12
#define MAX_LIMIT_MISMATCH 3e-10

// In degrees.
#define ROUNDING_DRIFT 5e-13       // how far rounding alone can move a look from one pass to the next
#define CLEAR_SLACK 1e-8           // a look with less slack counts as being on its boundary
#define BOUNDARY_UNCERTAINTY 1e-11 // the distance from the end of a sector to the true boundary

// A drift or mismatch converges if each pass multiplies it by less than this.
#define MAX_CONVERGENCE_RATIO 0.95

void lasso_start_at(Lasso *lasso, const PairConfig *config) {
    lasso->together = vec_is_zero(config->gap);
    lasso->direction = vec_direction(config->gap);
    double round = rint(lasso->direction * 1e7) / 1e7;
    lasso->direction = fabs(round - lasso->direction) < ROUNDING_DRIFT ? round : lasso->direction;
    lasso->lights[0] = config->robots[0].light;
    lasso->lights[1] = config->robots[1].light;
}

PairConfig lasso_start(const Lasso *lasso, const AnswerMap *map) {
    return config_at_rest(lasso->together ? (Vec2){0, 0} : answer_map_gap_towards(map, lasso->direction),
                          lasso->lights[0], lasso->lights[1]);
}

bool lasso_unroll(Lasso *lasso) {
    int length = lasso->count - lasso->prefix;
    if (lasso->count + length > MAX_LASSO_TURNS) {
        return false;
    }
    memcpy(&lasso->turns[lasso->count], &lasso->turns[lasso->prefix], (size_t)length * sizeof(Turn));
    lasso->prefix += length;
    lasso->count += length;
    return true;
}

bool lasso_loop_has_action(const Lasso *lasso, bool (*test)(const TurnAction *action)) {
    for (int i = lasso->prefix; i < lasso->count; i++) {
        if (test(&lasso->turns[i].actions[0]) || test(&lasso->turns[i].actions[1])) {
            return true;
        }
    }
    return false;
}

static bool play_turn(PairSearch *search, const Lasso *lasso, PairSimulation *simulation, int index, double *slacks) {
    const Turn *turn = &lasso->turns[index];
    search->work += lasso->real_answers ? 4 : 1;
    if (!simulation_look(simulation, turn)) {
        return false;
    }
    for (int robot = 0; robot < 2; robot++) {
        slacks[2 * index + robot] = turn->actions[robot].sector == NO_LOOK ? 180 : simulation->slack[robot];
    }
    return simulation_advance(simulation, turn);
}

bool lasso_begin(PairSearch *search, const Lasso *lasso, StepRecord *record, PairSimulation *simulation,
                 double *slacks) {
    assert(lasso->prefix >= 0 && lasso->prefix <= lasso->count && lasso->count <= MAX_LASSO_TURNS);
    PairConfig start = lasso_start(lasso, search->map);
    search_begin_simulation(search, &lasso->frames, &start, lasso->real_answers, simulation);
    simulation->record = record;
    for (int i = 0; i < lasso->prefix; i++) {
        if (!play_turn(search, lasso, simulation, i, slacks)) {
            return false;
        }
    }
    return true;
}

// Encodes how far a robot is into its cycle. A script's fractions mean the same in every pass only if this value is the
// same after the pass as before it.
static double cycle_position(const PairSimulation *simulation, int index) {
    const Robot *robot = &simulation->world.robots[index];
    return robot->phase == PHASE_IDLE ? 0 : 2 * robot->phase + robot->fraction;
}

bool lasso_play_pass(PairSearch *search, const Lasso *lasso, PairSimulation *simulation, double *slacks,
                     LoopPass *pass) {
    assert(lasso->prefix < lasso->count);
    PairConfig before = config_aligned(&simulation->config, &lasso->frames);
    double size = simulation->size;
    double positions[2] = {cycle_position(simulation, 0), cycle_position(simulation, 1)};
    int64_t looks = simulation->world.summary.cycles;
    *pass = (LoopPass){.min_slack = 180, .repeatable = true};
    for (int i = lasso->prefix; i < lasso->count; i++) {
        if (!play_turn(search, lasso, simulation, i, slacks)) {
            return false;
        }
    }
    for (int i = 0; i < 2 * lasso->count; i++) {
        pass->min_slack = fmin(pass->min_slack, slacks[i]);
    }
    for (int robot = 0; robot < 2; robot++) {
        bool activated = before.robots[robot].terminated || simulation->world.robots[robot].look_number > looks;
        pass->repeatable = pass->repeatable && activated && cycle_position(simulation, robot) == positions[robot];
    }
    pass->end = config_aligned(&simulation->config, &lasso->frames);
    pass->mismatch = config_distance(&pass->end, &before);
    pass->multiple = simulation->size / size;
    config_difference(&pass->end, &before, pass->terms);
    return isfinite(pass->mismatch);
}

// A tiny cut still rotates the line between the robots a little. The adversary can make that rotation vanish only if
// the robots move ever farther apart.
double lasso_min_multiple(const Lasso *lasso) {
    return lasso_loop_has_action(lasso, action_is_tiny_cut) ? 1.001
           : lasso_loop_has_action(lasso, action_is_cut)    ? 1 - 1e-13
                                                            : 0;
}

// Decides from a look's slack in three passes whether it stays in its sector forever.
static Refutation classify_look(double first, double second, double third, bool tiny_cuts) {
    double drift = first - second;
    if (first >= CLEAR_SLACK ? fabs(drift) <= first * 1e-5 : fabs(drift) <= ROUNDING_DRIFT && !tiny_cuts) {
        return REFUTATION_EXACT;
    }
    double ratio = (second - third) / drift;
    bool converges = fabs(drift) > 10 * BOUNDARY_UNCERTAINTY && fabs(ratio) < MAX_CONVERGENCE_RATIO && second >= 0;
    return converges && first - drift / (1 - ratio) >= -BOUNDARY_UNCERTAINTY ? REFUTATION_IN_THE_LIMIT
                                                                             : REFUTATION_NONE;
}

static Refutation weaker(Refutation a, Refutation b) {
    return a < b ? a : b;
}

static Refutation classify_passes(const Lasso *lasso, const LoopPass *passes) {
    if (!passes[0].repeatable || passes[0].min_slack < 0 || passes[0].multiple < lasso_min_multiple(lasso)) {
        return REFUTATION_NONE;
    }
    if (passes[0].mismatch <= MAX_EXACT_MISMATCH) {
        return lasso_loop_has_action(lasso, action_is_tiny_cut) ? REFUTATION_IN_THE_LIMIT : REFUTATION_EXACT;
    }
    bool converges =
        passes[0].mismatch <= MAX_LIMIT_MISMATCH && passes[1].mismatch < MAX_CONVERGENCE_RATIO * passes[0].mismatch;
    bool keeps_size = !lasso_loop_has_action(lasso, action_is_cut) || passes[0].multiple > 1 + 1e-6;
    return converges && keeps_size ? REFUTATION_IN_THE_LIMIT : REFUTATION_NONE;
}

Refutation lasso_classify(PairSearch *search, const Lasso *lasso) {
    PairSimulation simulation;
    double slacks[3][2 * MAX_LASSO_TURNS];
    LoopPass passes[3];
    bool played = lasso_begin(search, lasso, NULL, &simulation, slacks[0]);
    for (int i = 0; played && i < 3; i++) {
        memmove(slacks[i], slacks[0], 2 * (size_t)lasso->prefix * sizeof(double));
        played = lasso_play_pass(search, lasso, &simulation, slacks[i], &passes[i]) &&
                 passes[0].mismatch <= MAX_LIMIT_MISMATCH;
    }
    simulation_end(&simulation);
    Refutation refutation = played ? classify_passes(lasso, passes) : REFUTATION_NONE;
    bool tiny_cuts = lasso_loop_has_action(lasso, action_is_tiny_cut);
    for (int i = 2 * lasso->prefix; refutation && i < 2 * lasso->count; i++) {
        refutation = weaker(refutation, classify_look(slacks[0][i], slacks[1][i], slacks[2][i], tiny_cuts));
    }
    return refutation;
}
