// Chooses which of a hub's robots play the robots of a scenario.
#ifndef ASKEW_ASSIGNMENT_H
#define ASKEW_ASSIGNMENT_H

#include "proto/scenario.h"
#include "runtime/link/hub.h"

// Robots to choose from. It is valid until the loop next runs, or a run starts or ends.
typedef struct {
    Link **links; // owned
    int count;
} Pool;

Pool pool_of_free_robots(const Hub *hub);
// Also the robots that are busy, and askew's own unless they keep dying.
Pool pool_of_all_robots(const Hub *hub);
// Counts on this many more robots like `link`, which are chosen after the others but before any that is set aside.
void pool_extend(Pool *pool, Link *link, int count);
// Some of the links may be NULL, or not in it.
void pool_remove(Pool *pool, Link *const *links, int count);
void pool_free(Pool *pool);

// Fills as many of `links` as can be filled; it has a place for each of the scenario's robots. Gives the number of
// places that stay NULL.
int pool_choose(const Pool *pool, const Scenario *scenario, Link **links);
// The same, from the free robots.
int assignment_choose(const Hub *hub, const Scenario *scenario, Link **links);

// Whether an outside controller has this place of a built-in algorithm, without having been asked for.
bool assignment_stands_in(const Scenario *scenario, Link *const *links, int robot);
// Lower is better, and 0 is best: it counts the stand-ins, and below them the robots that were set aside.
int64_t assignment_penalty(const Scenario *scenario, Link *const *links);

// Such as: 2 more robots (1 with the controller "python") to play ad.
void assignment_describe_missing(const Scenario *scenario, Link *const *links, Text *out);

// Fails where a kill or pause fault is aimed at a place that none of the pool's local robots can take.
bool assignment_check_signals(const Pool *pool, const Scenario *scenario, Error *error);

#endif
