// An answer map is a table of what a black-box algorithm answers when it sees one other robot. For each pair of lights
// it divides the directions into sectors, within which the answer changes continuously. The search looks answers up
// here, which is much cheaper than asking the algorithm, and aims at the ends of the sectors.
//
// A layer is the set of sectors measured at one distance. There is more than one only if answers depend on the
// distance.
#ifndef ASKEW_SEARCH_PAIR_ANSWER_MAP_H
#define ASKEW_SEARCH_PAIR_ANSWER_MAP_H

#include "search/pair/angles.h"
#include "search/pair/question.h"

#include <assert.h>

enum { MAX_LAYERS = 11 };

// The distance of the first layer. It is not 1, because an algorithm that depends on the distance is most likely to
// have a boundary there.
#define BASE_DISTANCE 1.1875

// The answer for one direction. The target is `ratio` times the point seen, as complex numbers: a ratio of 1 moves to
// the other robot, and 0.5 moves halfway.
typedef struct {
    double direction;
    Vec2 ratio;
    int light;
    bool terminate;
    bool snapped; // the target is the other robot only because it snaps to it (exactness rule 3)
} AnswerSample;

typedef enum {
    ANSWER_RELATIVE,     // the ratio is constant
    ANSWER_FIXED,        // the target is constant, for a point seen at distance 1
    ANSWER_INTERPOLATED, // the ratio is interpolated between samples
    ANSWER_TOGETHER      // the answer when the other robot is on the same point
} AnswerShape;

// The directions within `half_width` of `centre`, in the robot's own frame, and the answer there. A sector ends
// slightly before the answer changes, so that no counterexample depends on how a controller rounds. The search never
// uses a direction between two sectors.
typedef struct {
    AnswerShape shape;
    double centre, half_width;
    bool full_circle;
    Vec2 ray;        // if not 0, the sector is a ray (rays.h): it contains only exact multiples of this vector
    double distance; // at which it was measured
    Vec2 value;      // the ratio or the target, depending on `shape`
    int light;
    bool terminate;
    AnswerSample *samples; // owned; only for ANSWER_INTERPOLATED
    int sample_count;
} AnswerSector;

// The part of AnswerMap.sectors that belongs to one pair of lights. Its first sector is the ANSWER_TOGETHER one.
typedef struct {
    int first, count;
} SectorSlice;

typedef struct {
    int colors;
    SectorSlice *slices; // indexed by own light * colors + the other robot's light
    AnswerSector *sectors;
    int sector_count;
    AngleSet boundaries; // the ends of all sectors
    Vec2 *rays;          // owned; for all pairs of lights
    int ray_count;
    double layer_distances[MAX_LAYERS]; // the first is BASE_DISTANCE
    int layer_count;
    int directions;        // the number of evenly spaced probes for each pair of lights
    int distance_exponent; // distances from 2^-this to 2^this were sampled; 0 in a coarse map
    int distance_steps;    // the number of distances sampled on each side of BASE_DISTANCE
    bool isotropic;        // no answer depends on the direction
    bool collinear;        // isotropic, and every move is along the line through the robots
    bool stays_together;   // no robot moves when the other is on the same point
    int64_t probes;        // the number of questions asked
    int64_t near_misses;   // probes whose target is a rounded copy of the point seen
} AnswerMap;

void answer_map_free(AnswerMap *map);

// A coarse map has few directions, one layer, imprecise boundaries and no rays.
static inline bool answer_map_is_coarse(const AnswerMap *map) {
    return map->distance_exponent == 0;
}

static inline SectorSlice answer_map_slice(const AnswerMap *map, int light, int other_light) {
    assert(light >= 0 && light < map->colors && other_light >= 0 && other_light < map->colors);
    return map->slices[light * map->colors + other_light];
}

static inline bool sector_is_ray(const AnswerSector *sector) {
    return !vec_is_zero(sector->ray);
}

// Returns a vector of about unit length in this direction, to use as the gap between the robots. If a robot would see
// it on one of the map's rays, to within rounding, the vector is exactly on that ray.
Vec2 answer_map_gap_towards(const AnswerMap *map, double direction);

// Returns the sector's answer to `point`, whose direction is `direction`. The sector's rule is applied even to a
// point outside it.
Move sector_answer(const AnswerSector *sector, Vec2 point, double direction);

// Whether the move, in global coordinates, depends on the compass deviation of a look that falls in this sector. A
// constant ratio does not, because rotating the frame rotates the point seen and the target alike.
static inline bool sector_depends_on_deviation(const AnswerSector *sector) {
    return sector->shape == ANSWER_TOGETHER ? !vec_is_zero(sector->value) : sector->shape != ANSWER_RELATIVE;
}

#endif
