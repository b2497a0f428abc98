// Tells a run to a person, on stdout.
#ifndef ASKEW_NARRATOR_H
#define ASKEW_NARRATOR_H

#include "scheduler/model/world.h"

// Starts as {0}.
typedef struct {
    char states[2][STATE_BYTES];
    Text pair;     // as last told
    Text last_row; // which a long run holds back until its end
    int64_t rows;
} Narrator;

void narrate_setting(const Scenario *scenario, const char *engine);
// With two robots, prints their pair of states whenever it changes.
void narrate_answer(Narrator *narrator, const World *world, int robot);
void narrate_verdict(Narrator *narrator, const World *world);
// On stderr, whatever the form of the report: a lone survivor, and lost digits.
void narrate_doubts(const World *world);
void narrator_free(Narrator *narrator);

#endif
