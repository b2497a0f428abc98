// Puts questions to the program that is being fitted, and compares its answers with rules.
#ifndef ASKEW_FIT_QUESTIONS_H
#define ASKEW_FIT_QUESTIONS_H

#include "proto/oracle.h"
#include "proto/rules.h"
#include "proto/scenario.h"

// A target this near, as a share of its length, is the same: the model would snap the one to the other.
#define FIT_MOVE_TOLERANCE 0x1p-41
// Directions are asked this many degrees from a boundary, and no nearer unless on it.
#define FIT_MARGIN 1e-6

typedef struct {
    const Scenario *model;
    Oracle oracle;
    AlgorithmSpec spec; // with the phi of the questions
    int own, other;     // their colours
    Progress progress;
    double share_done;
    bool broken; // the last failure was the oracle's or the progress report's
    Error *error;
} FitAsker;

typedef struct {
    Vec2 seen;
    Move move; // its light is never KEEP_LIGHT
} FitExchange;

// Fills in the moves.
bool fit_asker_ask(FitAsker *asker, FitExchange *exchanges, size_t count);
bool fit_asker_ask_at(FitAsker *asker, double degrees, FitExchange *exchange);
bool fit_asker_agrees(const FitAsker *asker, const Rules *rules, const FitExchange *exchange);
// Fails with the exchange, and then `what`.
bool fit_asker_refuse(const FitAsker *asker, const FitExchange *exchange, const char *what);

#endif
