// Describes a run for a person, on stdout.
#ifndef ASKEW_RUNTIME_RUN_NARRATOR_H
#define ASKEW_RUNTIME_RUN_NARRATOR_H

#include "scheduler/model/world.h"

// Starts as {0}.
typedef struct {
    char states[2][STATE_BYTES];
    Text pair;     // the latest pair of states
    Text last_row; // a long run prints this one only at its end
    int64_t rows;
} Narrator;

void narrate_scenario(const Scenario *scenario, const char *engine);
// With two robots, prints their pair of states whenever it changes.
void narrate_answer(Narrator *narrator, const World *world, int robot);
void narrate_verdict(Narrator *narrator, const World *world);
// Appends a line for each note on the result: about a lone survivor, a machine that did not keep up, or lost digits.
void result_write_notes(const World *world, Text *out);
// Prints those notes. They go to stderr, whatever the report's format.
void narrate_caveats(const World *world);
void narrator_free(Narrator *narrator);

#endif
