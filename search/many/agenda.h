// Turns one turn of a trial into legal steps of the model.
#ifndef ASKEW_MANY_AGENDA_H
#define ASKEW_MANY_AGENDA_H

#include "search/many/bound.h"
#include "search/many/trial.h"

// The steps are listed at once, and get their details when they are due, since those depend on the robots' answers.
typedef struct {
    const Trial *trial;
    TrialTurn turn; // with its sets as robots
    struct {
        StepKind kind;
        int robot;
    } items[4 * MOST_ROBOTS];
    int count, next;
} Agenda;

void agenda_fill(Agenda *agenda, const Trial *trial, const TrialTurn *turn, const World *world, const LookBound *bound);

static inline bool agenda_has_look_next(const Agenda *agenda) {
    StepKind kind = agenda->next < agenda->count ? agenda->items[agenda->next].kind : STEP_STOP;
    return kind == STEP_LOOK || kind == STEP_COMPUTE;
}

// False once the turn is over.
bool agenda_next(Agenda *agenda, const World *world, Step *step);

#endif
