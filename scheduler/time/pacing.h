// Decides how soon a robot of a timed run may look again.
#ifndef ASKEW_SCHEDULER_TIME_PACING_H
#define ASKEW_SCHEDULER_TIME_PACING_H

#include "scheduler/model/state.h"

typedef struct {
    double looked_ms, stopped_ms; // of its latest cycle
    double random_wait_ms;        // after that stop
    int64_t changes_at_look;      // the pacing's `changes`
    int quiet_looks;              // in a row, with that same value
} RobotPace;

typedef struct {
    RobotPace *robots;   // owned
    int64_t changes;     // counts the calls of pacing_note_change
    double changed_ms;   // the time of the latest
    int64_t round_start; // the world's, at the latest stop
    bool has_mover;      // some robot has a move pending; the owner keeps this up to date
} Pacing;

void pacing_reset(Pacing *pacing, const World *world);
void pacing_free(Pacing *pacing);

void pacing_note_look(Pacing *pacing, const World *world, int robot);
void pacing_note_stop(Pacing *pacing, const World *world, int robot);
// Call this when a move begins or ends, a light changes, or a model fault acts. It ends the waits of robots that stay.
void pacing_note_change(Pacing *pacing, const World *world);

// Returns the earliest time for the next look of an idle robot. It may be in the past, or INFINITY.
double pacing_next_look_ms(const Pacing *pacing, const World *world, int robot);

#endif
