// Divides the directions into sectors, in each of which a program makes one move.
#ifndef ASKEW_FIT_SECTORS_H
#define ASKEW_FIT_SECTORS_H

#include "analysis/prove/fit_questions.h"

enum { MAX_FITTED_SECTORS = 48 };

// It reaches to the next one's start, and the last to the first's. The answers on the boundaries are not known.
typedef struct {
    double start;
    Rule move; // with no guard, and an angle that is constant
} FittedSector;

typedef struct {
    FittedSector items[MAX_FITTED_SECTORS];
    int count;
} FittedSectors;

// For the asker's phi and colours. Each axis on which the answer differs from both sides starts a sector too.
bool fit_sectors(FitAsker *asker, FittedSectors *sectors);

// A rule with no guard that gives this answer, by heading or else by turning.
bool fit_move(const FitAsker *asker, const FitExchange *exchange, bool by_heading, Rule *rule);

static inline bool fit_move_agrees(const FitAsker *asker, Rule move, const FitExchange *exchange) {
    return fit_asker_agrees(asker, &(Rules){&move, 1}, exchange);
}

#endif
