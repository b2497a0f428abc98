// One setting of a sweep, with what the rows of all its seeds have in common.
#ifndef ASKEW_CELL_H
#define ASKEW_CELL_H

#include "runtime/run/engine.h"
#include "sweep/plan.h"

typedef struct {
    int64_t index;
    Scenario scenario;
    Engine engine;
    bool needs_processes;
    Text settings;       // the cells of all axes
    size_t first_length; // of those up to `phi`, which come before the seed
    bool is_short;       // as the plan's rows are
    Text command;        // repeats a run, once its seed is added
    // A row ends with `before_seed`, the seed, and the quote that closes a quoted command.
    Text before_seed;
    bool is_quoted;
} Cell;

// On failure, which is bad input, the cell is {0}.
bool cell_make(Cell *cell, const Plan *plan, int64_t index, Error *error);
void cell_free(Cell *cell);

// Makes `cell`, which starts as {0}, the setting of this run, and gives its scenario the run's seed. The robots are
// yet to be placed.
bool cell_seek(Cell *cell, const Plan *plan, int64_t run, Error *error);

#endif
