// Writes an execution as a scenario of the user's model, and lets the ordinary model judge it, with fresh answers.
#ifndef ASKEW_SCRIPT_H
#define ASKEW_SCRIPT_H

#include "search/pair/lasso.h"

// True if the lasso is refuted within one pass of its loop. The finding then has its scenario, outcome and multiple.
bool script_refutes(Search *search, const Lasso *lasso, Finding *finding);

// The two below give what they confirm to the search's finding.

// Plays the turns from the lasso's start, for as long as the simulation can. True if the robots do not gather.
bool script_doubts(Search *search, const Lasso *start, const Turn *turns, int count, Doubt doubt);

// For a run that took these steps and was refuted or undecided. Its robots have been placed.
void script_take_run(Search *search, const Scenario *run, Steps steps, Outcome outcome);

#endif
