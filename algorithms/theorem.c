// Whether a scenario lies within its algorithm's theorem.
#include "algorithms/theorem.h"

#include "algorithms/algorithm.h"
#include "algorithms/circle.h"
#include "base/memory.h"

#include <stdlib.h>

static double gap_at_start(const Scenario *scenario, int a, int b) {
    Vec2 gap = vec_sub(scenario->robots[a].at, scenario->robots[b].at);
    return isfinite(vec_reach(gap)) ? vec_length(gap) : INFINITY;
}

bool require_convergence(const Scenario *scenario, Error *reason) {
    return scenario->converge > 0 || FAIL(reason, "it promises convergence, not gathering");
}

bool require_counts(const Scenario *scenario, Error *reason) {
    return scenario->multiplicity == MULTIPLICITY_STRONG || FAIL(reason, "it needs strong multiplicity detection");
}

bool require_connected_start(const Scenario *scenario, Error *reason) {
    int count = scenario->robot_count;
    int *queue = allocate((size_t)count, sizeof(int));
    bool *queued = allocate((size_t)count, sizeof(bool));
    int reached = 1;
    for (int next = 0; next < reached; next++) {
        for (int i = 1; i < count; i++) {
            if (!queued[i] &&
                (scenario->visibility == 0 || gap_at_start(scenario, queue[next], i) <= scenario->visibility)) {
                queued[i] = true;
                queue[reached++] = i;
            }
        }
    }
    free(queue);
    free(queued);
    return reached == count || FAIL(reason, "it needs a start in which sight connects all robots");
}

static int robots_with(const Scenario *scenario, int robot) {
    int count = 0;
    for (int i = 0; i < scenario->robot_count; i++) {
        count += gap_at_start(scenario, robot, i) == 0;
    }
    return count;
}

bool require_no_even_split(const Scenario *scenario, Error *reason) {
    for (int i = 0; i < scenario->robot_count; i++) {
        if (2 * robots_with(scenario, i) != scenario->robot_count) {
            return true;
        }
    }
    return FAIL(reason, "it needs a start other than two points with half the robots on each");
}

bool require_whole_moves(const Scenario *scenario, Error *reason) {
    bool may_cut = !scenario->rigid && scenario->adversary.kind != ADVERSARY_ROUND_ROBIN;
    for (int a = 0; may_cut && a < scenario->robot_count; a++) {
        for (int b = 0; b < a; b++) {
            if (gap_at_start(scenario, a, b) > scenario->delta) {
                return FAIL(reason, "it needs whole moves, so --rigid or a delta no less than the widest gap");
            }
        }
    }
    return true;
}

bool require_one_handedness(const Scenario *scenario, Error *reason) {
    for (int i = 0; i < scenario->robot_count; i++) {
        if (scenario->robots[i].mirrored != scenario->robots[0].mirrored) {
            return FAIL(reason, "it needs frames of one handedness");
        }
    }
    return true;
}

bool sight_and_compass_apply(Scenario *scenario, Error *error) {
    (void)error;
    scenario->robot_count = DEFAULT_CROWD;
    scenario->multiplicity = MULTIPLICITY_NONE;
    scenario->visibility = 1;
    return true;
}

bool sight_and_compass_cover(const Scenario *scenario, Error *reason) {
    return require_one_handedness(scenario, reason) && require_connected_start(scenario, reason);
}

// Each timing allows every execution of those with a lower rank.
static bool timing_includes(Timing wider, Timing timing) {
    static const int ranks[] = {[TIMING_SSYNC] = 1, [TIMING_LC_ATOMIC] = 2, [TIMING_ASYNC] = 3};
    return wider == timing || ranks[wider] > ranks[timing];
}

static bool compass_is_covered(const Algorithm *algorithm, const Scenario *scenario, Error *reason) {
    if (algorithm->phi_below == 0) {
        return !algorithm->needs_exact_compass || scenario->phi == 0 || FAIL(reason, "it needs an exact compass");
    }
    if (scenario->compass == COMPASS_NONE) {
        return FAIL(reason, "it needs a compass");
    }
    if (algorithm->compass == COMPASS_STATIC && scenario->compass == COMPASS_DYNAMIC && scenario->phi > 0) {
        return FAIL(reason, "it needs a static compass");
    }
    if (fmax(scenario->phi, scenario->algorithm.phi) >= algorithm->phi_below) {
        return FAIL(reason, "it needs phi < %g°", algorithm->phi_below);
    }
    return require_one_handedness(scenario, reason) &&
           (scenario->phi <= scenario->algorithm.phi || FAIL(reason, "the compass's phi exceeds the algorithm's"));
}

static int count_faulty(const Scenario *scenario) {
    int count = 0;
    for (int robot = 0; robot < scenario->robot_count; robot++) {
        bool is_faulty = false;
        for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
            is_faulty |= fault_makes_faulty(fault) && (fault->robot == robot || fault->robot == EVERY_ROBOT);
        }
        count += is_faulty;
    }
    return count;
}

// Oblivious robots start afresh after a displacement, or any fault that ends. Not so a robot that has terminated, or
// an algorithm that assumes something of its start.
static bool fault_is_covered(const Algorithm *algorithm, const Scenario *scenario, const Fault *fault) {
    bool ends = fault->kind == FAULT_DISPLACE || fault->until != FOREVER;
    bool recovers = ends && !algorithm->assumes_start && !scenario->algorithm.terminate;
    switch (fault->kind) {
    case FAULT_CRASH:
        return algorithm->bears_crashes || algorithm->robots_per_faulty;
    case FAULT_BYZANTINE:
        return recovers || algorithm->robots_per_faulty;
    case FAULT_COMPASS:
        return recovers || fault->phi == 0 || (ends && algorithm->bears_late_compass) ||
               (algorithm->phi_below == 0 && !algorithm->needs_exact_compass);
    case FAULT_SENSOR:
        return recovers || (fault->angle == 0 && fault->distance == 0);
    default:
        return recovers || fault->kind != FAULT_DISPLACE;
    }
}

static bool faults_are_covered(const Algorithm *algorithm, const Scenario *scenario, Error *reason) {
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if (!fault_is_covered(algorithm, scenario, fault)) {
            return FAIL(reason, "it does not cover this %s fault", FAULT_NAMES[fault->kind]);
        }
    }
    int share = algorithm->robots_per_faulty;
    return !share || count_faulty(scenario) * share < scenario->robot_count ||
           FAIL(reason, "it bears at most %d faulty of %d robots", (scenario->robot_count - 1) / share,
                scenario->robot_count);
}

// Every theorem here is about meeting, and each that bears limited sight also keeps the robots connected.
static bool goal_is_covered(const Scenario *scenario, Error *reason) {
    if (!goal_is_to_gather(scenario->goal) && scenario->goal != GOAL_CONVERGE) {
        return FAIL(reason, "it does not promise the goal %s", GOAL_NAMES[scenario->goal]);
    }
    return (!scenario->keep_apart || FAIL(reason, "it does not keep the robots apart")) &&
           (!scenario->judged || FAIL(reason, "it promises nothing to a judge"));
}

static bool sight_is_covered(const Algorithm *algorithm, const Scenario *scenario, Error *reason) {
    if (scenario->visibility > 0 && !algorithm->bears_limited_sight) {
        return FAIL(reason, "it needs unlimited visibility");
    }
    return !scenario->obstruction || scenario->robot_count <= 2 || FAIL(reason, "it needs robots that hide nobody");
}

bool algorithm_is_covered(const Scenario *scenario, Error *reason) {
    const Algorithm *algorithm = algorithm_find(scenario->algorithm.name);
    if (!algorithm || scenario->algorithm.rules[0]) { // a user's rule comes with no theorem
        return true;
    }
    if (!timing_includes(algorithm->timing, scenario->timing)) {
        return FAIL(reason, "it needs %s timing", TIMING_NAMES[algorithm->timing]);
    }
    if (scenario->algorithm.terminate && timing_is_asynchronous(scenario->timing)) {
        return FAIL(reason, "it does not cover terminating under %s", TIMING_NAMES[scenario->timing]);
    }
    return sight_is_covered(algorithm, scenario, reason) && compass_is_covered(algorithm, scenario, reason) &&
           goal_is_covered(scenario, reason) && (!algorithm->covers || algorithm->covers(scenario, reason)) &&
           faults_are_covered(algorithm, scenario, reason);
}
