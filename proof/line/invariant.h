// The evidence for rules on a line: states that no execution leaves before it gathers, with a rank in each tail.
#ifndef ASKEW_LINE_INVARIANT_H
#define ASKEW_LINE_INVARIANT_H

#include "proof/line/tails.h"

enum { MAX_LINE_STATES = 100000, STATES_PER_REPORT = 4096 };

// No step raises a rank, and the event numbered rank % LINE_EVENTS lowers it.
typedef struct {
    LineState state;
    int ranks[LINE_TAILS];
} RankedState;

// Starts as {0}.
typedef struct {
    RankedState *items;
    int count;
    int *buckets; // an item's index plus 1, or 0
    size_t bucket_count;
} LineInvariant;

// The state's index, or -1.
int line_invariant_find(const LineInvariant *invariant, const LineState *state);
// The state's index. A new one has ranks of 0.
int line_invariant_add(LineInvariant *invariant, const LineState *state);
void line_invariant_free(LineInvariant *invariant);

void line_invariant_write(const LineInvariant *invariant, const LineModel *model, Text *out);
// Free the invariant in any case.
bool line_invariant_read(const cJSON *evidence, LineInvariant *invariant, Error *error);

#endif
