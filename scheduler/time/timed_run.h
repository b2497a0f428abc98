// A run in which time orders the steps, as a state machine that is told the time. A robot looks when it is ready,
// computes when its answer arrives, and then moves for a length of time. The adversary still chooses the frames, and
// how far each move goes. Every step is one of the model's, so the trace is a legal execution that can be replayed.
//
// The wall clock drives it up to the present (runtime/run/wall.c), and the simulated clock as fast as it can
// (simulated_run.c).
#ifndef ASKEW_SCHEDULER_TIME_TIMED_RUN_H
#define ASKEW_SCHEDULER_TIME_TIMED_RUN_H

#include "scheduler/adversary/adversary.h"
#include "scheduler/time/links.h"
#include "scheduler/time/pacing.h"

typedef struct {
    double start_ms, end_ms;
    double fraction; // at which it stops
    double due_ms;   // when it ends, by its stop or by a crash on the way; INFINITY if the robot has not computed
    bool travels;    // it is under way, and the robot does not stay
} TimedMove;

typedef struct {
    World *world; // these three are borrowed
    Adversary *adversary;
    Links *links;
    Pacing pacing;
    TimedMove *moves;        // owned, by robot
    double stop_ms, look_ms; // when a move next ends, and when a robot may next be ready to look; or INFINITY
    double after_fault_ms;   // just after the latest time at which model faults started or ended
    bool is_looking;         // the robots that are ready at this instant are looking, before anything else happens
    int robot;               // the one that the latest TimedState is about
} TimedRun;

typedef enum {
    TIMED_LOOKED,   // pass the robot's activation to the links
    TIMED_ANSWERED, // its answer has arrived: pass it to world_answer, and call timed_run_start_move
    TIMED_LOST,     // it has not answered within the patience: call timed_run_lose, or end the run
    TIMED_GOES_ON,  // advance again; this lets the caller cancel the run
    TIMED_WAITS,    // nothing more is due by the given time
    TIMED_OVER      // the world has its verdict
} TimedState;

// Prepares for a run. `run` is {0}, or is left from an earlier run, whose memory is then used again.
void timed_run_reset(TimedRun *run, World *world, Adversary *adversary, Links *links);
void timed_run_free(TimedRun *run);

// Does what is due by `until_ms`, each thing at its own time, until the caller is needed.
TimedState timed_run_advance(TimedRun *run, double until_ms);
// Returns when something is next due. That is at the latest the run's time limit.
double timed_run_due_ms(const TimedRun *run);

// Lets the robot compute and begin its move. Does nothing unless it has its answer and has not computed yet.
void timed_run_start_move(TimedRun *run, int robot);
// Crashes an active robot where it is by now.
void timed_run_lose(TimedRun *run, int robot);
// `now_ms` is from the run's time up to timed_run_due_ms.
void timed_run_change(TimedRun *run, const LiveChange *change, double now_ms);

#endif
