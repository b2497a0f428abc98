// A layout is a configuration in plain doubles, for the search's own measurements. The model's verdicts use exact
// positions instead.
#ifndef ASKEW_SEARCH_MANY_LAYOUT_H
#define ASKEW_SEARCH_MANY_LAYOUT_H

#include "scheduler/model/world.h"
#include "search/many/space.h"

typedef struct {
    Vec2 at[MANY_MAX_ROBOTS];
    int count;
} Layout;

static inline Vec2 gap_between(const Point *from, const Point *to) {
    return widevec_to_vec(point_difference(to, from));
}

// The robots that stand exactly on the point.
RobotSet robots_at(const World *world, const Point *point);

// All robots, relative to robot 0.
Layout layout_of_all(const World *world);
// The robots that count for the verdict, relative to the first of them. With `after_moves`, each is taken at the end of
// its pending move.
Layout layout_of_judged(const World *world, bool after_moves);

Vec2 layout_centre(const Layout *layout);
double layout_diameter(const Layout *layout);
// Returns the smallest radius of sight that connects all the robots.
double layout_longest_link(const Layout *layout);

// of[a][b] is the weight of the link between robots a and b. Only the entries with b < a are used.
typedef struct {
    double of[MANY_MAX_ROBOTS][MANY_MAX_ROBOTS];
} LinkWeights;

// Returns the weight of the heaviest link in a minimum spanning tree.
double spanning_tree_bottleneck(const LinkWeights *weights, int count);

#endif
