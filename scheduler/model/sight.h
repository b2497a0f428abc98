// What a robot senses: the others in its own frame, within a double's range (exactness rules 2 and 4).
#ifndef ASKEW_SIGHT_H
#define ASKEW_SIGHT_H

#include "scheduler/model/world.h"

// Fills world->sighting, and sets the robot's zoom. Gives the power of two in that zoom.
long sight_take(World *world, int robot);

// The displacement in the plane that a robot means by a target in its frame.
WideVec sight_to_global(const World *world, int robot, Vec2 target);
// The other way.
Vec2 sight_to_local(const World *world, int robot, WideVec displacement);

void sight_park_asked(World *world);
// Call before a robot moves or looks: keeps the latest look, if its answer has not come.
static inline void sight_park(World *world) {
    if (world->asked) {
        sight_park_asked(world);
    }
}

static inline const Sighting *sight_of(const World *world, int robot) {
    return world->robots[robot].parked ? world->robots[robot].parked : &world->sighting;
}

void sight_forget(Robot *robot);

void sighting_init(Sighting *sighting, int capacity);
void sighting_copy(Sighting *copy, const Sighting *sighting, int capacity);
// Drops all but these places of a parked sighting. A place may be given twice, or lie outside it.
void sighting_keep(Sighting *sighting, const int *places, int count);
void sighting_free(Sighting *sighting);

#endif
