// The simulated clock: a timed run whose robots and links are computed, so that nobody waits. The algorithm is asked at
// the moment when its answer reaches the scheduler. So a run depends only on the scenario, the seed and the answers.
#ifndef ASKEW_SCHEDULER_TIME_SIMULATED_RUN_H
#define ASKEW_SCHEDULER_TIME_SIMULATED_RUN_H

#include "scheduler/time/timed_run.h"

typedef struct {
    Links links;
    TimedRun run;
} SimulatedRun;

// Prepares for a run. `simulated` comes from allocate, or is left from an earlier run, whose memory is then used again.
// The world and the adversary must outlive the run, and stay where they are in memory.
void simulated_run_reset(SimulatedRun *simulated, World *world, Adversary *adversary);
void simulated_run_free(SimulatedRun *simulated); // accepts NULL

// Returns one of these:
// - TIMED_ANSWERED: pass the move of robot `run.robot` to world_answer, and advance again.
// - TIMED_LOST, with the reason in `error`, unless the scenario counts a lost robot as crashed.
// - TIMED_GOES_ON or TIMED_OVER.
TimedState simulated_run_advance(SimulatedRun *simulated, Error *error);

#endif
