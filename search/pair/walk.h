// Plays one execution for as long as the adversary can keep the robots apart, taking back turns that lead nowhere.
#ifndef ASKEW_WALK_H
#define ASKEW_WALK_H

#include "scheduler/model/random.h"
#include "search/pair/graph.h"

// Where a walk has come to. An epoch ends once both robots have looked, and have not been at rest on one point.
typedef struct {
    Turn turn; // that led here
    Pose pose;
    uint64_t key;
    double room;    // the factor by which the pose may still shrink and have its moves cut
    double turning; // of the robots' line since the start, in degrees
    int epochs, epoch_turns;
    uint8_t heard; // in this epoch
    bool apart;
    double direction;   // of the latest gap that was not 0
    double epoch_drift; // drifts leave out half turns, in which the robots swap sides
    double least_step;  // by which an epoch has lately turned the line
    int falls;          // how many times in a row that has fallen to a quarter
    bool converged;     // it has fallen by degrees to the last bits
    double window_drift, window_turning;
    double trend; // of the latest windows' drifts
} WalkPlace;

typedef struct {
    Graph *graph;
    const bool *promising; // for each node: whether it leads to a fair cycle of the graph
    bool live;             // the algorithm answers, not its chart, and no drift is skipped
    Random random;
    uint8_t *dead_ends; // owned: a bit for the key of each
    WalkPlace *places;  // owned
    int length;         // in turns; places[length] is the latest
} Walk;

void walk_init(Walk *walk, Graph *graph, const bool *promising);
void walk_free(Walk *walk);

// Whether it lasts from this start, or converges. It gives up once it has long come no further.
bool walk_lasts(Walk *walk, const Pose *start, bool live);

// Turns the pose some way further along a drift of so many degrees, and gives the angle.
double walk_skip(const Graph *graph, double drift, Pose *pose);

#endif
