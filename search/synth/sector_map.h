// What rules do at one phi: for each pair of colours, the sectors of directions that one rule answers.
#ifndef ASKEW_SECTOR_MAP_H
#define ASKEW_SECTOR_MAP_H

#include "proto/rules.h"

typedef struct {
    double from, width; // degrees; the whole circle has the width 360
    bool from_closed, to_closed;
    const Rule *rule; // borrowed; never NULL
    uint64_t bit;     // 1 << the rule's index, or 0
    Vec2 ratio;       // of the target to the point seen, as complex numbers; of a `head`, to that point's distance
} RuleSector;

typedef struct {
    const Rule *together; // the rule for a robot on the same point
    int first, count;     // of its sectors, in anticlockwise order
} SectorView;

// Starts as {0}.
typedef struct {
    double phi;
    int colors;
    SectorView views[MAX_RULE_COLORS * MAX_RULE_COLORS]; // by own colour * colors + the other's
    RuleSector *items;                                   // owned
    int count;
    bool is_isotropic; // no answer depends on the direction
} SectorMap;

// It borrows the rules. At most MAX_RULE_COLORS colours.
void sector_map_make(SectorMap *sectors, const Rules *rules, int colors, double phi);
void sector_map_free(SectorMap *sectors);

static inline const SectorView *sector_map_view(const SectorMap *sectors, int own, int other) {
    return &sectors->views[own * sectors->colors + other];
}

static inline int light_after(const Rule *rule, int own) {
    return rule->light == KEEP_LIGHT ? own : rule->light;
}

static inline bool rule_heads(const Rule *rule) {
    return rule->move == MOVE_HEAD && rule->scale.numerator != 0;
}

#endif
