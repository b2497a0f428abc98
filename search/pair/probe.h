// Asks an algorithm about chosen directions and distances, and finds where its answers jump.
#ifndef ASKEW_PROBE_H
#define ASKEW_PROBE_H

#include "search/pair/chart.h"

typedef struct {
    Chart *chart; // counts the questions
    Asker *asker;
    int light, other_light;
    double distance;
} Probe;

typedef struct {
    ChartSample *items; // owned
    int count;
} Samples;

Vec2 probe_point(double direction, double distance);

// These fill in the answers of samples that have their directions: at the points given, or at the probe's distance.
bool probe_ask_points(const Probe *probe, const Vec2 *points, ChartSample *samples, int count);
bool probe_ask(const Probe *probe, ChartSample *samples, int count);

// Samples the circle evenly, and bisects between neighbours that do not join. They come sorted, from 0 to below 360.
bool probe_circle(const Probe *probe, int directions, Samples *samples);

// Whether two answers are of one kind, and their ratios near.
bool samples_agree(const ChartSample *a, const ChartSample *b, double tolerance);

// Whether two neighbours can belong to one piece, where the circle was sampled in so many directions.
bool samples_join(const ChartSample *a, const ChartSample *b, int directions);

// Whether the algorithm was turned by quarters with sin and cos. Its own axes
// then miss the true ones by rounding, and rounding decides its boundaries there as it does the oblique ones.
bool probe_blurred_axes(Chart *chart, Asker *asker);

#endif
