// Asks an algorithm about chosen directions and distances, and finds where its answers jump.
#ifndef ASKEW_SEARCH_PAIR_PROBE_H
#define ASKEW_SEARCH_PAIR_PROBE_H

#include "search/pair/answer_map.h"

typedef struct {
    AnswerMap *map; // its counts of probes and near misses are updated
    Asker *asker;
    int light, other_light;
    double distance;
} ProbeContext;

typedef struct {
    AnswerSample *items; // owned
    int count;
} SampleList;

// Returns the point at this direction and distance, as a snapshot would show it.
Vec2 probe_point(double direction, double distance);

// These fill in the answers of samples whose directions are set. The first asks about the given points, and the second
// about points at the probe's distance. They return false if the asker was halted.
bool probe_ask_points(const ProbeContext *probe, const Vec2 *points, AnswerSample *samples, int count);
bool probe_ask(const ProbeContext *probe, AnswerSample *samples, int count);

// Samples the circle in `directions` evenly spaced directions, and bisects each jump. The samples are sorted by
// direction, from 0 to 360. The caller frees them, even if this returns false.
bool probe_circle(const ProbeContext *probe, int directions, SampleList *samples);

// Whether two answers have the same discrete properties, and ratios within the tolerance.
bool samples_agree(const AnswerSample *a, const AnswerSample *b, double tolerance);

// Whether two neighbouring samples can belong to one sector, if the circle was sampled in `directions` directions.
bool samples_are_continuous(const AnswerSample *a, const AnswerSample *b, int directions);

// Whether the algorithm seems to rotate its input by right angles using sin and cos. Its own axes then miss the true
// ones by a rounding error, so rounding decides a boundary on an axis just as it decides an oblique one.
bool probe_axes_are_inexact(AnswerMap *map, Asker *asker);

#endif
