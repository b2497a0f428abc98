// Draws a trial's turns.
#ifndef ASKEW_MANY_SCHEDULES_H
#define ASKEW_MANY_SCHEDULES_H

#include "search/many/trial.h"

// For a trial that has its start: a loop that moves stacks or groups as one, after a lead-in a third of the time.
void schedule_draw(Trial *trial, const Space *space, Random *random);
// A lead-in of random turns, and a loop in which all robots move together.
void schedule_draw_lead_in(Trial *trial, const Space *space, Random *random);

TrialTurn turn_draw(const Space *space, Random *random);
// Where the trial is full, nothing is added.
void turn_insert(Trial *trial, int place, TrialTurn turn, bool in_lead_in);

#endif
