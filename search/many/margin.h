// How near an execution comes to failing, as a score to climb on.
#ifndef ASKEW_MANY_MARGIN_H
#define ASKEW_MANY_MARGIN_H

#include "scheduler/model/world.h"

typedef enum {
    AIM_NONE,
    AIM_STRETCH, // the longest link that sight needs, once the lead-in's moves have ended
    AIM_CROWD,   // how near the paths of two robots come
    AIM_JUDGE,   // the smallest margin that the judge gives
    AIM_STALL    // how little the robots draw together, or slow down, from pass to pass
} Aim;

typedef struct {
    Aim aim;
    double score; // higher is nearer to failing; it starts at minus infinity
    double first_size, travelled;
} Margin;

void margin_after_step(Margin *margin, const World *world);
void margin_after_looks(Margin *margin, const World *world);
// With no passes, at the end of the lead-in.
void margin_end_pass(Margin *margin, const World *world, int passes);

#endif
