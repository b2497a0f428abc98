// The numbers are found by Levenberg and Marquardt's method. There are more unknowns than conditions, so each step
// is the shortest that would meet them.
#include "search/pair/solve.h"

#include "search/plane.h"

#include <string.h>

#define CLOSED 2e-15    // the error at which to stop
#define NUDGE 1e-8      // for derivatives
#define SAFE_SLACK 1e-4 // degrees that a look keeps from the end of its piece, unless it began right on that end
#define RIDING_SLACK 1e-9

enum {
    MAX_UNKNOWNS = 48,
    MAX_ROWS = 32,
    MAX_VALUES = POSE_TERMS + 1 + 2 * MAX_TURNS,
    MAX_ROUNDS = 30,
    MAX_DAMPINGS = 5,
    MAX_STALLS = 3,
    MAX_REPEATS = 200
};

typedef struct {
    double *value; // in the lasso
    double unit;   // what counts as a change of 1
    double low, high;
} Unknown;

// The values are the loop's miss, term by term, which must be 0, and then what must be at least its floor: the
// multiple, and the slack of each look in radians.
typedef struct {
    Search *search;
    Lasso *lasso;
    Unknown unknowns[MAX_UNKNOWNS];
    int unknown_count, value_count;
    double values[MAX_VALUES], floors[MAX_VALUES];
    int rows[MAX_ROWS]; // the values that the next step attends to
    int row_count;
    double slopes[MAX_ROWS][MAX_UNKNOWNS];
} Problem;

static void add_unknown(Problem *problem, Unknown unknown) {
    if (problem->unknown_count < MAX_UNKNOWNS && unknown.low < unknown.high) {
        problem->unknowns[problem->unknown_count++] = unknown;
    }
}

static void list_unknowns(Problem *problem) {
    Lasso *lasso = problem->lasso;
    const Search *search = problem->search;
    double freedom = lasso->frames.freedom;
    if (!search->chart->isotropic) {
        double phi = search->model->compass == COMPASS_STATIC ? search->model->phi : 0;
        add_unknown(problem, (Unknown){&lasso->direction, DEGREES_PER_RADIAN, -360, 720});
        add_unknown(problem, (Unknown){&lasso->frames.deviation, DEGREES_PER_RADIAN / 4, -phi, phi});
    }
    for (int i = 2 * lasso->count - 1; i >= 0; i--) {
        Part *part = &lasso->turns[i / 2].of[i % 2];
        if (!part->pinned && part->share > TOKEN_SHARE && part->share < 1) {
            add_unknown(problem, (Unknown){&part->share, 1, LEAST_SHARE, 1 - LEAST_SHARE});
        }
        if (part->piece != NO_LOOK && piece_bends(&search->chart->pieces[part->piece])) {
            add_unknown(problem, (Unknown){&part->deviation, DEGREES_PER_RADIAN, -freedom, freedom});
        }
    }
}

static bool evaluate(Problem *problem, double *values) {
    Simulation simulation;
    LoopPass pass;
    double *slacks = &values[POSE_TERMS + 1];
    bool played = lasso_begin(problem->search, problem->lasso, NULL, &simulation, slacks) &&
                  lasso_play_pass(problem->search, problem->lasso, &simulation, slacks, &pass);
    simulation_end(&simulation);
    if (played) {
        memcpy(values, pass.terms, sizeof pass.terms);
        values[POSE_TERMS] = pass.multiple;
        for (int i = 0; i < 2 * problem->lasso->count; i++) {
            slacks[i] *= RADIANS_PER_DEGREE;
        }
    }
    return played;
}

static void set_floors(Problem *problem) {
    const Lasso *lasso = problem->lasso;
    double least = lasso_least_multiple(lasso);
    bool keeps_size = fabs(problem->values[POSE_TERMS] - 1) < 1e-13 && least < 1;
    problem->floors[POSE_TERMS] = keeps_size ? least : least * (1 + 1e-5);
    for (int i = 0; i < 2 * lasso->count; i++) {
        int piece = lasso->turns[i / 2].of[i % 2].piece;
        double room = piece == NO_LOOK ? 0 : problem->search->chart->pieces[piece].reach + lasso->frames.freedom;
        double slack = problem->values[POSE_TERMS + 1 + i] * DEGREES_PER_RADIAN;
        double floor = slack >= 0 && slack < RIDING_SLACK ? slack / 2 : fmin(SAFE_SLACK, room / 2);
        problem->floors[POSE_TERMS + 1 + i] = floor * RADIANS_PER_DEGREE;
    }
}

static double shortfall(const Problem *problem, const double *values, int index) {
    return index < POSE_TERMS ? -values[index] : fmax(0, problem->floors[index] - values[index]);
}

static double error_of(const Problem *problem, const double *values) {
    double squares = 0;
    for (int i = 0; i < problem->value_count; i++) {
        squares += shortfall(problem, values, i) * shortfall(problem, values, i);
    }
    return sqrt(squares);
}

// An unknown that cannot be nudged, as where the robots must meet, gets no slope and so keeps its value.
static void measure_slopes(Problem *problem) {
    problem->row_count = 0;
    for (int i = 0; i < problem->value_count && problem->row_count < MAX_ROWS; i++) {
        if (i < POSE_TERMS || problem->values[i] < problem->floors[i] + 1e-15) {
            problem->rows[problem->row_count++] = i;
        }
    }
    for (int j = 0; j < problem->unknown_count; j++) {
        const Unknown *unknown = &problem->unknowns[j];
        double kept = *unknown->value;
        double nudge = kept + NUDGE * unknown->unit <= unknown->high ? NUDGE : -NUDGE;
        double values[MAX_VALUES];
        *unknown->value = kept + nudge * unknown->unit;
        bool played = evaluate(problem, values);
        *unknown->value = kept;
        double pull = 0;
        for (int i = 0; i < problem->row_count; i++) {
            int row = problem->rows[i];
            problem->slopes[i][j] = played ? (values[row] - problem->values[row]) / nudge : 0;
            pull += problem->slopes[i][j] * shortfall(problem, problem->values, row);
        }
        bool blocked = pull > 0 ? kept >= unknown->high : kept <= unknown->low;
        for (int i = 0; blocked && i < problem->row_count; i++) {
            problem->slopes[i][j] = 0;
        }
    }
}

// Solves (slopes * slopes' + damping) * weights = shortfalls. The matrix is positive definite, so needs no pivoting.
static void find_weights(const Problem *problem, double damping, double *weights) {
    int count = problem->row_count;
    double matrix[MAX_ROWS][MAX_ROWS];
    for (int i = 0; i < count; i++) {
        weights[i] = shortfall(problem, problem->values, problem->rows[i]);
        for (int k = 0; k < count; k++) {
            matrix[i][k] = i == k ? damping : 0;
            for (int j = 0; j < problem->unknown_count; j++) {
                matrix[i][k] += problem->slopes[i][j] * problem->slopes[k][j];
            }
        }
    }
    for (int pivot = 0; pivot < count; pivot++) {
        for (int i = 0; i < count; i++) {
            double factor = i == pivot ? 0 : matrix[i][pivot] / matrix[pivot][pivot];
            for (int k = pivot; k < count; k++) {
                matrix[i][k] -= factor * matrix[pivot][k];
            }
            weights[i] -= factor * weights[pivot];
        }
    }
    for (int i = 0; i < count; i++) {
        weights[i] /= matrix[i][i];
    }
}

// Takes the step if it lessens the error.
static bool try_step(Problem *problem, double damping) {
    double weights[MAX_ROWS];
    double kept[MAX_UNKNOWNS];
    double values[MAX_VALUES];
    int count = problem->unknown_count;
    find_weights(problem, damping, weights);
    for (int j = 0; j < count; j++) {
        const Unknown *unknown = &problem->unknowns[j];
        double change = 0;
        for (int i = 0; i < problem->row_count; i++) {
            change += problem->slopes[i][j] * weights[i];
        }
        kept[j] = *unknown->value;
        *unknown->value = clamp(kept[j] + (isfinite(change) ? change : 0) * unknown->unit, unknown->low, unknown->high);
    }
    if (evaluate(problem, values) && error_of(problem, values) < error_of(problem, problem->values)) {
        memcpy(problem->values, values, (size_t)problem->value_count * sizeof(double));
        return true;
    }
    for (int j = 0; j < count; j++) {
        *problem->unknowns[j].value = kept[j];
    }
    return false;
}

static bool improve(Problem *problem) {
    measure_slopes(problem);
    double damping = 1e-9;
    for (int i = 0; i < MAX_DAMPINGS; i++) {
        if (try_step(problem, damping)) {
            return true;
        }
        damping = i ? damping * 30 : 1e-4;
    }
    return false;
}

Grade solve_numbers(Search *search, Lasso *lasso) {
    Grade grade = lasso_grade(search, lasso);
    Problem problem = {.search = search, .lasso = lasso, .value_count = POSE_TERMS + 1 + 2 * lasso->count};
    list_unknowns(&problem);
    if (grade || problem.unknown_count == 0 || !evaluate(&problem, problem.values)) {
        return grade;
    }
    set_floors(&problem);
    double error = error_of(&problem, problem.values);
    for (int round = 0, stalls = 0; round < MAX_ROUNDS && stalls < MAX_STALLS && error > CLOSED && improve(&problem);
         round++) {
        double lessened = error_of(&problem, problem.values);
        stalls += lessened > 0.8 * error;
        error = lessened;
    }
    return error < 1e-11 ? lasso_grade(search, lasso) : GRADE_NONE;
}

// The lasso whose loop begins after so many passes, at `pose`.
static Grade grade_after(Search *search, const Lasso *lasso, int passes, const Pose *pose, Lasso *later) {
    *later = *lasso;
    if (lasso->lead == 0) {
        lasso_start_at(later, pose);
    }
    for (int i = 0; lasso->lead && i < passes; i++) {
        if (!lasso_unroll(later)) {
            return GRADE_NONE;
        }
    }
    return lasso_grade(search, later);
}

Grade solve_by_repeating(Search *search, Lasso *lasso) {
    const Lasso first = *lasso;
    Simulation simulation;
    double slacks[2 * MAX_TURNS];
    Grade best = GRADE_NONE;
    LoopPass pass = {.miss = INFINITY};
    bool goes_on = lasso_begin(search, &first, NULL, &simulation, slacks);
    for (int passes = 1; goes_on && passes <= MAX_REPEATS && best != GRADE_EXACT; passes++) {
        double before = pass.miss;
        goes_on = lasso_play_pass(search, &first, &simulation, slacks, &pass) && pass.least_slack >= 0;
        if (goes_on && pass.miss < (best ? 1e-12 : 2e-10)) {
            Lasso later;
            Grade grade = grade_after(search, &first, passes, &pass.end, &later);
            if (grade > best) {
                best = grade;
                *lasso = later;
            }
        }
        goes_on = goes_on && pass.miss > 1e-14 && (passes < 5 || pass.miss < 0.97 * before);
    }
    simulation_end(&simulation);
    return best;
}
