// What two robots do between two moments at which both are idle, worked out on the gap between them. It only proposes
// executions, far faster than the model could play them. The model decides.
#ifndef ASKEW_EPISODE_H
#define ASKEW_EPISODE_H

#include "proto/scenario.h"
#include "search/synth/glimpse.h"

enum { MOST_ACTS = 1024 };
#define LEAST_FRACTION 1e-3

typedef struct {
    Vec2 gap;    // from robot 0 to robot 1, of length 1
    double size; // the gap's true length, as its logarithm to base 2
    int lights[2];
} Rest;

typedef struct {
    StepKind kind;
    int robot;
    double fraction; // of a move or a stop
    Glimpse look;
} EpisodeAct;

typedef struct {
    EpisodeAct *acts; // borrowed, with room for MOST_ACTS
    int count;
    int free_act; // the last whose fraction could be any other, or -1
    bool has_looked[2];
    double shortest_cut; // the least distance after which a move is stopped, by the gap at the start; or infinite
} Episode;

// What kind of episodes to draw.
typedef struct {
    Timing timing;
    bool rigid;
    bool is_lockstep, takes_turns, interleaves, cuts;
    bool holds; // each leader waits until the follower has come to it, or has played hundreds of cycles
} Style;

// Both fail where the robots end up together, or so close that rounding could matter. The second keeps the sectors in
// which the looks fall, and fails where one is out of reach.
bool episode_draw(Episode *episode, const Style *style, Compasses *compasses, const Rest *from, Rest *to);
bool episode_replay(Episode *episode, Compasses *compasses, const Rest *from, Rest *to);

// The gap after it, from a gap of (1, 0), if its looks kept their ratios. This is affine in each fraction.
Vec2 episode_factor(const Episode *episode);

// `steps` grows as make_room has it. `swaps` exchanges the robots' parts.
void episode_write(const Episode *episode, bool swaps, bool turns_compasses, Steps *steps);

#endif
