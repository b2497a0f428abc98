// Phrases for places and sets of robots.
#ifndef ASKEW_MANY_WORDS_H
#define ASKEW_MANY_WORDS_H

#include "search/many/layout.h"

// "robot 2", or "robots 0, 1 and 3".
void words_add_robots(Text *out, RobotSet robots);
void words_add_point(Text *out, const World *world, const Point *point);
// Where each stack is, with the lights and the pending moves.
void words_add_configuration(Text *out, const World *world);

RobotSet robots_at(const World *world, const Point *point);
// Those of the verdict's robots that are within sight of this one.
RobotSet robots_in_range(const World *world, int robot);

#endif
