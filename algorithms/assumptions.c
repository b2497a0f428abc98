#include "algorithms/assumptions.h"

#include "base/memory.h"

#include <stdlib.h>

static double gap_at_start(const Scenario *scenario, int a, int b) {
    Vec2 gap = vec_sub(scenario->robots[a].at, scenario->robots[b].at);
    return isfinite(vec_max_norm(gap)) ? vec_length(gap) : INFINITY;
}

bool require_convergence_goal(const Scenario *scenario, Error *reason) {
    return scenario->converge > 0 || FAIL(reason, "it promises convergence, not gathering");
}

bool require_strong_multiplicity(const Scenario *scenario, Error *reason) {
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

// Returns the number of robots that start on this robot's point, itself included.
static int count_colocated(const Scenario *scenario, int robot) {
    int count = 0;
    for (int i = 0; i < scenario->robot_count; i++) {
        count += gap_at_start(scenario, robot, i) == 0;
    }
    return count;
}

bool require_no_even_split(const Scenario *scenario, Error *reason) {
    for (int i = 0; i < scenario->robot_count; i++) {
        if (2 * count_colocated(scenario, i) != scenario->robot_count) {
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
