// Finds an invariant: for each shape, the least zone that holds what the starts and steps lead to.
#ifndef ASKEW_PLANE_EXPLORATION_H
#define ASKEW_PLANE_EXPLORATION_H

#include "proof/method.h"
#include "proof/zones/piece.h"

enum { MOST_PLACES = 40000, MOST_ARROWS = 2000000 };

typedef struct {
    int to;
    Action action;
    int robot, rule;
    SenseEffect effects[SENSE_COUNT]; // with the least margin
    Angle margin;                     // the widest that gives those effects; 0 for any
} Arrow;

typedef struct {
    Shape shape;
    Zone zone;
    Arrow *arrows;
    int arrow_count;
    uint8_t rises[STATE_DIRECTIONS][STATE_DIRECTIONS]; // in how many passes each bound has risen
    bool has_risen[STATE_DIRECTIONS][STATE_DIRECTIONS];
    bool is_loose; // a bound has been raised by a guess, so others may imply a tighter one
    bool is_due;   // its steps have not been taken since it grew
} Place;

typedef struct {
    System *system;
    Place **places;
    int count;
    int *table;    // open hashing, of 1 + a place's index
    int due_count; // the invariant is complete when none is
    int current, passes, arrow_count;
    Cuts landmarks; // the bounds that there were when the first one crept
    bool overflowed;
} Exploration;

void exploration_begin(Exploration *exploration, System *system);
// Takes the steps of at most so many places. Fails where the invariant grows past its limits.
ProofStatus exploration_go_on(Exploration *exploration, int most_places, Progress progress);
void exploration_free(Exploration *exploration);

// Of two margins, where 0 stands for any.
Angle lesser_margin(Angle a, Angle b);

// The place's shape, and few constraints that give its zone.
void place_to_region(System *system, const Place *place, Region *region);

#endif
