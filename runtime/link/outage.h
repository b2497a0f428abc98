// Notices when a run's robot leaves or falls silent for a reason outside askew, and when it is back.
#ifndef ASKEW_RUNTIME_LINK_OUTAGE_H
#define ASKEW_RUNTIME_LINK_OUTAGE_H

#include "runtime/link/hub.h"

// Set `pipe` and `seen_ms`, and zero the rest.
typedef struct {
    uint32_t pipe;             // the connection that the robot last used
    uint64_t seen_ms;          // when it was last known to be there
    uint64_t excused_until_ms; // until then, askew itself may be the cause
    uint64_t tick_ms;
    int silent_ticks;
    bool is_out;
} OutageWatch;

// An injected fault keeps the robot away for this long.
void outage_excuse(OutageWatch *watch, const Link *link, uint64_t ms);

// Call it at each tick of the hub. `is_working` says that the robot has an activation, and `is_killed` that an injected
// kill has not been followed by its return. Returns true if an outage has begun.
bool outage_begins(OutageWatch *watch, const Link *link, bool is_working, bool is_killed);
// Call it at each request. Returns true if the robot has come back on a new connection before any tick missed it.
bool outage_was_missed(OutageWatch *watch, const Link *link, bool is_killed);
// Call it after that. Returns the length of the outage that the request ends, or -1.
double outage_ends(OutageWatch *watch, const Link *link);

#endif
