// Divides the directions into sectors, in each of which a controller's answers follow one move of the rules.
#ifndef ASKEW_ANALYSIS_PROVE_FIT_SECTORS_H
#define ASKEW_ANALYSIS_PROVE_FIT_SECTORS_H

#include "analysis/prove/fit_questions.h"

enum { MAX_FITTED_SECTORS = 48 };

// A sector ends where the next one starts, and the last where the first starts. The answers on the boundaries are not
// known.
typedef struct {
    double start; // degrees
    Rule move;    // with no guard, and an angle that is constant
} FittedSector;

typedef struct {
    FittedSector items[MAX_FITTED_SECTORS];
    int count;
} FittedSectors;

// Finds the sectors for the asker's phi and colours; there is at least one. An axis on which the answer differs from
// both sides starts a sector too.
bool fit_sectors(FitAsker *asker, FittedSectors *sectors);

// Finds a rule with no guard that gives the sample's move. With `by_heading` its angle is a direction in the robot's
// frame, and otherwise a turn away from the other robot. Returns false, with no error, if there is none.
bool fit_move(const FitAsker *asker, const FitSample *sample, bool by_heading, Rule *rule);

static inline bool fit_move_agrees(const FitAsker *asker, Rule move, const FitSample *sample) {
    return fit_asker_agrees(asker, &(Rules){&move, 1}, sample);
}

#endif
