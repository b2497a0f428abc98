// What a look does to the directions.
#ifndef ASKEW_ZONES_LOOK_H
#define ASKEW_ZONES_LOOK_H

#include "proof/zones/cases.h"
#include "proof/zones/system.h"

// Adds the parts of `from` in which the robot may see the other in the interval. SCRATCH is then the robot's x-axis,
// reversed for robot 1.
void look_add_sightings(System *system, const Case *from, int robot, Interval seen, Cases *sightings);

// Adds the sorted cases in which the robot has just set out by this rule, whose move is not zero.
void look_add_departures(System *system, const Case *sighting, int robot, int rule, Cases *departures);

#endif
