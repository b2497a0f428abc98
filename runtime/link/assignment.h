// Chooses which of a hub's links play the robots of a scenario. A place is one robot of the scenario, which needs a
// link.
#ifndef ASKEW_RUNTIME_LINK_ASSIGNMENT_H
#define ASKEW_RUNTIME_LINK_ASSIGNMENT_H

#include "proto/scenario.h"
#include "runtime/link/hub.h"

// The links to choose from. It is valid until the loop next runs, or a run starts or ends.
typedef struct {
    Link **links; // owned
    int count;
} LinkPool;

LinkPool pool_of_free_robots(const Hub *hub);
// Also includes the robots that are busy, and askew's own unless they keep dying.
LinkPool pool_of_all_robots(const Hub *hub);
// Adds `link` this many times, to represent robots that can still be started. They are chosen after the others, but
// before any robot that has failed.
void pool_extend(LinkPool *pool, Link *link, int count);
// Some of `links` may be NULL, or not in the pool.
void pool_remove(LinkPool *pool, Link *const *links, int count);
void pool_free(LinkPool *pool);

// `links` has an entry for each of the scenario's robots. Fills as many as possible, and returns the number that stay
// NULL.
int pool_choose(const LinkPool *pool, const Scenario *scenario, Link **links);
// The same, from the free robots.
int assignment_choose(const Hub *hub, const Scenario *scenario, Link **links);

// Whether an outside controller plays this robot in place of a built-in algorithm, without having been asked for.
bool assignment_stands_in(const Scenario *scenario, Link *const *links, int robot);
// Rates an assignment; lower is better, and 0 is best. Stand-ins that list no algorithms weigh most, then other
// stand-ins, then attached robots that have failed.
int64_t assignment_penalty(const Scenario *scenario, Link *const *links);

// Writes text such as: 2 more robots (1 with the controller "python") to play ad.
void assignment_describe_missing(const Hub *hub, const Scenario *scenario, Link *const *links, Text *out);

// Fails if a kill or pause fault targets a place that no robot of the pool that takes those faults can fill.
bool assignment_check_signals(const LinkPool *pool, const Scenario *scenario, Error *error);

#endif
