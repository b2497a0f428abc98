// Expands one turn of a trial into steps of the model, and returns them one at a time.
#ifndef ASKEW_SEARCH_MANY_TURN_STEPS_H
#define ASKEW_SEARCH_MANY_TURN_STEPS_H

#include "search/many/look_counts.h"
#include "search/many/trial.h"

// The steps of the current turn.
typedef struct {
    const Trial *trial;
    TrialTurn turn; // a copy, in whose `cut` and `opposed` bit i means robot i
    struct {
        StepKind kind;
        int robot;
    } items[4 * MANY_MAX_ROBOTS]; // a robot takes at most four steps: stop, look, compute and stop
    int count, next;
} TurnSteps;

void turn_steps_init(TurnSteps *turn_steps, const Trial *trial, const TrialTurn *turn, const World *world,
                     const LookCounts *bound);

static inline bool turn_steps_next_is_look_or_compute(const TurnSteps *turn_steps) {
    StepKind kind = turn_steps->next < turn_steps->count ? turn_steps->items[turn_steps->next].kind : STEP_STOP;
    return kind == STEP_LOOK || kind == STEP_COMPUTE;
}

// Sets `step` to the next step. Returns false when the turn is over.
bool turn_steps_next(TurnSteps *turn_steps, const World *world, Step *step);

#endif
