// A chart of a black-box algorithm: its answers, as pieces within which they change smoothly with the direction.
#ifndef ASKEW_CHART_H
#define ASKEW_CHART_H

#include "search/pair/angles.h"
#include "search/pair/question.h"

enum { MAX_LAYERS = 11 };

// Not 1, where an algorithm that minds the distance is likeliest to have a boundary.
#define USUAL_DISTANCE 1.1875

// An answer. The target is `ratio` times the point seen, as complex numbers: 1 goes to it, and 0.5 halfway.
typedef struct {
    double direction;
    Vec2 ratio;
    int light;
    bool terminate;
    bool snapped; // it reaches the other robot only by exactness rule 3
} ChartSample;

typedef enum {
    SHAPE_RELATIVE, // one ratio throughout
    SHAPE_FIXED,    // one target throughout, for a point at distance 1
    SHAPE_CURVED,   // between samples
    SHAPE_TOGETHER  // the answer to a robot on the same point
} ChartShape;

// Holds the directions within `reach` of `centre`. A piece ends a little before the answer changes, so that no
// counterexample rests on how a controller rounds. What lies between two pieces is never used.
typedef struct {
    ChartShape shape;
    double centre, reach;
    bool whole; // all directions
    Vec2 ray;   // not 0 for a piece of one direction, which holds only exact multiples of this
    double distance;
    Vec2 value; // the ratio or the target, by shape
    int light;
    bool terminate;
    ChartSample *samples; // owned, of a curved piece
    int sample_count;
} ChartPiece;

// The pieces for one pair of lights. The first is SHAPE_TOGETHER.
typedef struct {
    int first, count;
} View;

typedef struct {
    int colors;
    View *views; // by own light * colors + the other's
    ChartPiece *pieces;
    int piece_count;
    Angles boundaries; // of all views
    Vec2 *rays;        // owned; of all views
    int ray_count;
    double layers[MAX_LAYERS]; // the distances charted; one where no other gave other answers
    int layer_count;
    int directions;        // evenly spaced probes for each view
    int distance_exponent; // distances from 2^-this to 2^this were sampled; 0 for none
    int distance_steps;    // on each side of the usual one
    bool isotropic;        // no answer depends on the direction
    bool collinear;        // and every move is along the robots' line
    bool rests_together;   // no robot leaves one that is on its point
    int64_t probes;
    int64_t near_misses; // probes whose target is a rounded copy of the point seen
} Chart;

void chart_free(Chart *chart);

static inline bool chart_is_rough(const Chart *chart) {
    return chart->distance_exponent == 0;
}

static inline View chart_view(const Chart *chart, int light, int other_light) {
    return chart->views[light * chart->colors + other_light];
}

static inline bool piece_is_ray(const ChartPiece *piece) {
    return !vec_is_zero(piece->ray);
}

// A gap of about a unit. Where one of the robots would see it on a ray, it is exactly on that.
Vec2 chart_gap_towards(const Chart *chart, double direction);

// The piece's answer, carried on beyond its ends if need be. `direction` is that of `point`.
Move piece_answer(const ChartPiece *piece, Vec2 point, double direction);

// Whether the choice of a deviation within the piece changes the move.
static inline bool piece_bends(const ChartPiece *piece) {
    return piece->shape == SHAPE_TOGETHER ? !vec_is_zero(piece->value) : piece->shape != SHAPE_RELATIVE;
}

#endif
