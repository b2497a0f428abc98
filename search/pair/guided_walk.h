// Plays one execution for as long as the adversary can keep the robots apart.
#ifndef ASKEW_SEARCH_PAIR_GUIDED_WALK_H
#define ASKEW_SEARCH_PAIR_GUIDED_WALK_H

#include "scheduler/model/random.h"
#include "search/pair/graph.h"

// The state of a walk after a turn. Fairness is counted in epochs: an epoch ends once both robots have been activated,
// and they have not been at rest on one point all the while. A drift is a signed rotation of the line between the
// robots, in degrees. It ignores half turns, in which the robots only swap sides.
typedef struct {
    Turn turn; // the turn that led here
    PairConfig config;
    uint64_t key;            // a hash of the state, to recognise repeats and dead ends
    double shrink_allowance; // the factor by which the configuration may still shrink before moves cannot be cut
    double total_rotation;   // of the gap since the start, in degrees
    int epochs, epoch_turns;
    uint8_t activated; // a bit for each robot, in this epoch
    bool apart;        // at some time in this epoch
    double direction;  // of the latest gap that was not 0
    double epoch_drift;
    double min_step;                      // the size of an epoch's drift when it last fell or jumped
    int decreases;                        // how many times in a row that size has fallen to under a quarter
    bool converged;                       // it has fallen gradually, to nearly the last bits
    double window_drift, window_rotation; // within the current window of turns
    double trend;                         // a decaying sum of the drifts of recent windows
} WalkState;

typedef struct {
    ConfigGraph *graph;
    const bool *leads_to_cycle; // for each node, whether a fair cycle of the graph can be reached from it
    bool real_answers;          // ask the algorithm and not the map, and skip no drift
    Random random;
    uint8_t *dead_ends; // owned; a bit set, indexed by a state's key
    WalkState *states;  // owned
    int length;         // in turns; states[length] is the current state
} GuidedWalk;

void guided_walk_init(GuidedWalk *walk, ConfigGraph *graph, const bool *leads_to_cycle);
void guided_walk_free(GuidedWalk *walk);

// Walks from `start`. Returns true if the walk becomes long enough to seem infinite, or its direction converges. Gives
// up after a fixed amount of work without getting any longer.
bool guided_walk_run(GuidedWalk *walk, const PairConfig *start, bool real_answers);

// Rotates the configuration further in the direction of `drift`, and returns the angle of that rotation.
double guided_walk_skip_drift(const ConfigGraph *graph, double drift, PairConfig *config);

#endif
