// What a robot has said that it understands. It is given no other work, since a wrong answer becomes a false verdict.
#ifndef ASKEW_RUNTIME_LINK_ABILITIES_H
#define ASKEW_RUNTIME_LINK_ABILITIES_H

#include "runtime/link/hub.h"

bool link_is_built_in(const Link *link);
// Whether it may play the algorithm of this name. An outside controller that lists no algorithms may play any.
bool link_knows_algorithm(const Link *link, const char *name);
// Whether it can be trusted to read all of the algorithm's rules, if there are any.
bool link_reads_rules(const Link *link, const AlgorithmSpec *algorithm);
// Whether kill and pause faults can act on it: askew has started it, or it has offered that.
bool link_takes_signals(const Link *link);

#endif
