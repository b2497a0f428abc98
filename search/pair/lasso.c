#include "search/pair/lasso.h"

#include "search/plane.h"

#include <string.h>

// Misses, as a share of the pose's size. The model accepts 1e-9 of the distance travelled.
#define EXACT_MISS 2e-12
#define LIMIT_MISS 3e-10

// In degrees.
#define ROUNDING_DRIFT 5e-13 // by which rounding alone moves a look from one pass to the next
#define CLEAR_SLACK 1e-8     // a look with less rides on its boundary
#define BOUNDARY_BLUR 1e-11  // between the end of a piece and the true boundary

#define SLOWEST_APPROACH 0.95

void lasso_start_at(Lasso *lasso, const Pose *pose) {
    lasso->together = vec_is_zero(pose->gap);
    lasso->direction = vec_direction(pose->gap);
    double round = rint(lasso->direction * 1e7) / 1e7;
    lasso->direction = fabs(round - lasso->direction) < ROUNDING_DRIFT ? round : lasso->direction;
    lasso->lights[0] = pose->of[0].light;
    lasso->lights[1] = pose->of[1].light;
}

Pose lasso_start(const Lasso *lasso, const Chart *chart) {
    return pose_at_rest(lasso->together ? (Vec2){0, 0} : chart_gap_towards(chart, lasso->direction), lasso->lights[0],
                        lasso->lights[1]);
}

bool lasso_unroll(Lasso *lasso) {
    int length = lasso->count - lasso->lead;
    if (lasso->count + length > MAX_TURNS) {
        return false;
    }
    memcpy(&lasso->turns[lasso->count], &lasso->turns[lasso->lead], (size_t)length * sizeof(Turn));
    lasso->lead += length;
    lasso->count += length;
    return true;
}

bool lasso_has_part(const Lasso *lasso, bool (*test)(const Part *part)) {
    for (int i = lasso->lead; i < lasso->count; i++) {
        if (test(&lasso->turns[i].of[0]) || test(&lasso->turns[i].of[1])) {
            return true;
        }
    }
    return false;
}

static bool play(Search *search, const Lasso *lasso, Simulation *simulation, int index, double *slacks) {
    const Turn *turn = &lasso->turns[index];
    search->work += lasso->live ? 4 : 1;
    if (!simulation_look(simulation, turn)) {
        return false;
    }
    for (int robot = 0; robot < 2; robot++) {
        slacks[2 * index + robot] = turn->of[robot].piece == NO_LOOK ? 180 : simulation->slack[robot];
    }
    return simulation_advance(simulation, turn);
}

bool lasso_begin(Search *search, const Lasso *lasso, Record *record, Simulation *simulation, double *slacks) {
    Pose start = lasso_start(lasso, search->chart);
    search_begin_simulation(search, &lasso->frames, &start, lasso->live, simulation);
    simulation->record = record;
    for (int i = 0; i < lasso->lead; i++) {
        if (!play(search, lasso, simulation, i, slacks)) {
            return false;
        }
    }
    return true;
}

// How far a robot is into its cycle. A script's fractions mean the same in each pass only if this comes back.
static double progress_of(const Simulation *simulation, int index) {
    const Robot *robot = &simulation->world.robots[index];
    return robot->phase == PHASE_IDLE ? 0 : 2 * robot->phase + robot->fraction;
}

bool lasso_play_pass(Search *search, const Lasso *lasso, Simulation *simulation, double *slacks, LoopPass *pass) {
    Pose before = pose_aligned(&simulation->pose, &lasso->frames);
    double size = simulation->size;
    double progress[2] = {progress_of(simulation, 0), progress_of(simulation, 1)};
    int64_t looks = simulation->world.summary.cycles;
    *pass = (LoopPass){.least_slack = 180, .repeatable = true};
    for (int i = lasso->lead; i < lasso->count; i++) {
        if (!play(search, lasso, simulation, i, slacks)) {
            return false;
        }
    }
    for (int i = 0; i < 2 * lasso->count; i++) {
        pass->least_slack = fmin(pass->least_slack, slacks[i]);
    }
    for (int robot = 0; robot < 2; robot++) {
        bool heard = before.of[robot].ended || simulation->world.robots[robot].look_number > looks;
        pass->repeatable = pass->repeatable && heard && progress_of(simulation, robot) == progress[robot];
    }
    pass->end = pose_aligned(&simulation->pose, &lasso->frames);
    pass->miss = pose_distance(&pass->end, &before);
    pass->multiple = simulation->size / size;
    pose_difference(&pass->end, &before, pass->terms);
    return isfinite(pass->miss);
}

// Tokens turn the robots' line a little. Only if the robots part can the adversary make them ever smaller.
double lasso_least_multiple(const Lasso *lasso) {
    return lasso_has_part(lasso, part_is_token) ? 1.001 : lasso_has_part(lasso, part_is_cut) ? 1 - 1e-13 : 0;
}

// Whether a look stays in its piece for ever, judged by its slack in three passes.
static Grade grade_look(double first, double second, double third, bool tokens) {
    double drift = first - second;
    if (first >= CLEAR_SLACK ? fabs(drift) <= first * 1e-5 : fabs(drift) <= ROUNDING_DRIFT && !tokens) {
        return GRADE_EXACT;
    }
    double ratio = (second - third) / drift;
    bool settles = fabs(drift) > 10 * BOUNDARY_BLUR && fabs(ratio) < SLOWEST_APPROACH && second >= 0;
    return settles && first - drift / (1 - ratio) >= -BOUNDARY_BLUR ? GRADE_LIMIT : GRADE_NONE;
}

static Grade lesser(Grade a, Grade b) {
    return a < b ? a : b;
}

static Grade grade_passes(const Lasso *lasso, const LoopPass *passes) {
    if (!passes[0].repeatable || passes[0].least_slack < 0 || passes[0].multiple < lasso_least_multiple(lasso)) {
        return GRADE_NONE;
    }
    if (passes[0].miss <= EXACT_MISS) {
        return lasso_has_part(lasso, part_is_token) ? GRADE_LIMIT : GRADE_EXACT;
    }
    bool settles = passes[0].miss <= LIMIT_MISS && passes[1].miss < SLOWEST_APPROACH * passes[0].miss;
    bool keeps_size = !lasso_has_part(lasso, part_is_cut) || passes[0].multiple > 1 + 1e-6;
    return settles && keeps_size ? GRADE_LIMIT : GRADE_NONE;
}

Grade lasso_grade(Search *search, const Lasso *lasso) {
    Simulation simulation;
    double slacks[3][2 * MAX_TURNS];
    LoopPass passes[3];
    bool played = lasso_begin(search, lasso, NULL, &simulation, slacks[0]);
    for (int i = 0; played && i < 3; i++) {
        memmove(slacks[i], slacks[0], 2 * (size_t)lasso->lead * sizeof(double));
        played = lasso_play_pass(search, lasso, &simulation, slacks[i], &passes[i]) && passes[0].miss <= LIMIT_MISS;
    }
    simulation_end(&simulation);
    Grade grade = played ? grade_passes(lasso, passes) : GRADE_NONE;
    bool tokens = lasso_has_part(lasso, part_is_token);
    for (int i = 2 * lasso->lead; grade && i < 2 * lasso->count; i++) {
        grade = lesser(grade, grade_look(slacks[0][i], slacks[1][i], slacks[2][i], tokens));
    }
    return grade;
}
