// What the parts of one search share.
#ifndef ASKEW_SEARCH_STATE_H
#define ASKEW_SEARCH_STATE_H

#include "search/pair/finding.h"
#include "search/pair/simulation.h"

enum { MAX_CYCLE = 400 }; // turns

// No counterexample starts the robots farther apart, so a delta near this allows no cut.
#define FARTHEST_START 0x1p500

// One exploration: which choices the adversary has, and how finely poses are told apart.
typedef struct {
    bool interleaved; // looks while the other's move is pending; else rounds
    bool mid_move;    // and while it is under way
    bool cuts;
    int aims;         // how many places within one move are tried for their direction
    int bends;        // deviations tried on each side of 0, where they change the move
    double seed_step; // degrees between starting directions
    double cell;      // degrees, for poses with no move pending
    double busy_cell; // degrees, for the others
    int rest_cells;   // in a quarter turn of the pending move, relative to the gap
    int frames;       // the most pairs of static deviations
    int64_t turns;    // the budget, for all of them
} ExplorationPlan;

typedef struct {
    const Scenario *model;
    const Chart *chart;
    Asker *asker;
    Scenario simulation_model;
    RobotSpec simulation_robots[2];
    Finding *finding;
    int64_t work; // turns played, and their like
    double share_done;
    uint64_t shuffle; // a random state
    int false_leads;  // executions that lasted by the chart, but not with the algorithm's own answers
    int longest;      // the most turns in a cycle that is still worth trying
    int64_t until;    // the work at which to stop looking for a shorter counterexample
} Search;

// With cuts or looks in mid-move, the many other turns would crowd them out.
static inline bool exploration_has_long_holds(const ExplorationPlan *exploration) {
    return exploration->interleaved && !exploration->mid_move;
}

static inline bool search_is_over(const Search *search) {
    return (search->finding->grade == GRADE_EXACT && search->work >= search->until) || search->asker->halted;
}

// With `live` the algorithm answers, and not its chart.
static inline void search_begin_simulation(Search *search, const Frames *frames, const Pose *pose, bool live,
                                           Simulation *simulation) {
    *simulation = (Simulation){.chart = search->chart,
                               .frames = frames,
                               .live = live ? search->asker : NULL,
                               .computes_at_once = search->model->timing == TIMING_LC_ATOMIC};
    simulation_begin(simulation, &search->simulation_model, pose);
}

#endif
