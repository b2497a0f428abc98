// The evidence for one span of phi: an invariant, and ranks that no fair execution can descend for ever.
#ifndef ASKEW_ZONES_PIECE_H
#define ASKEW_ZONES_PIECE_H

#include "proof/zones/sense.h"

// They bound the cases of one step.
enum { MOST_CUTS = 1000, MOST_CELL_PAIRS = 16000 };

typedef struct {
    int a, b;
    Bound bound; // of a - b
} Constraint;

// No step raises the group. Within a group every step keeps its sense, and one that the sense does not end never
// raises the level. Within a level the robot `starved` does not look.
typedef struct {
    int group, sense, level, starved;
} Rank;

// The configurations of this shape that meet the constraints.
typedef struct {
    Shape shape;
    Constraint *constraints;
    int constraint_count;
    Rank rank;
} Region;

// Owns its arrays, the system's cells among them. Starts as {0}.
typedef struct {
    System system;
    PhiSpan span;
    Angle margin;
    Region *regions; // sorted by piece_sort
    size_t region_count;
} Piece;

static inline bool cells_are_few(const System *system) {
    int first = system->cells[0].count, second = system->cells[1].count;
    return first <= MOST_CUTS && second <= MOST_CUTS && first * second <= MOST_CELL_PAIRS;
}

void piece_sort(Piece *piece);
// NULL where there is none.
const Region *piece_region(const Piece *piece, const Shape *shape);
// False where the region is empty.
bool region_zone(System *system, const Region *region, Zone *zone);
void region_add_constraint(Region *region, Constraint constraint);
void piece_free(Piece *piece);

#endif
