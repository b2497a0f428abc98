// The configuration of two robots, up to translation and scale: the gap between them, their pending moves, and their
// lights and phases. The robots are oblivious, so given their frames this determines what can happen next.
#ifndef ASKEW_SEARCH_PAIR_CONFIGURATION_H
#define ASKEW_SEARCH_PAIR_CONFIGURATION_H

#include "base/geometry.h"

#include <stdbool.h>
#include <stdint.h>

// The properties of the robots' coordinate frames that stay the same throughout an execution.
typedef struct {
    double deviation; // of robot 1; robot 0 has the negative, since only the difference matters
    double freedom;   // how far each look may differ from that: phi for a dynamic compass, and otherwise 0
    bool mirrored[2];
    // The robots have no compass. Configurations then count up to rotation, and the preferred deviation of a look is
    // measured from the centre of its sector.
    bool rotate_freely;
} PairFrames;

static inline double frames_deviation(const PairFrames *frames, int robot) {
    return (robot ? frames->deviation : -frames->deviation) + 0.0;
}

// The discrete part of one robot's state.
typedef struct {
    uint8_t light, next_light;
    bool busy;        // it has looked, and has not stopped yet
    bool terminating; // it terminates at that stop
    bool terminated;
} RobotControlState;

typedef struct {
    Vec2 gap;        // from robot 0 to robot 1
    Vec2 pending[2]; // the part of each robot's move that it has yet to travel
    RobotControlState robots[2];
} PairConfig;

// Returns the Euclidean norm of the gap and the pending moves together.
double config_size(const PairConfig *config);
// Returns the configuration scaled by a power of two to a size in [1, 2), unless its size is 0.
PairConfig config_normalized(const PairConfig *config);
// If frames rotate freely, returns the configuration rotated so that its gap, or else its pending move, lies along the
// x-axis. That may also scale it. Otherwise returns it unchanged.
PairConfig config_aligned(const PairConfig *config, const PairFrames *frames);
PairConfig config_rotated(const PairConfig *config, Vec2 unit);
// Returns the distance between two configurations scaled to size 1, or infinity if their discrete states differ.
double config_distance(const PairConfig *a, const PairConfig *b);
enum { CONFIG_TERMS = 6 };
// Writes a - b, with both scaled to size 1, as CONFIG_TERMS numbers.
void config_difference(const PairConfig *a, const PairConfig *b, double *terms);

static inline PairConfig config_at_rest(Vec2 gap, int first_light, int second_light) {
    uint8_t first = (uint8_t)first_light;
    uint8_t second = (uint8_t)second_light;
    return (PairConfig){.gap = gap,
                        .robots = {{.light = first, .next_light = first}, {.light = second, .next_light = second}}};
}

// Returns a hash of the discrete states.
uint64_t config_state_hash(const PairConfig *config);

// Whether both robots can look.
static inline bool config_is_idle(const PairConfig *config) {
    return !config->robots[0].busy && !config->robots[1].busy && !config->robots[0].terminated &&
           !config->robots[1].terminated;
}

#endif
