// A trial is the adversary's plan for one execution: a start, some turns, and a loop of turns. A turn says what to do
// in terms that stay legal whatever the robots answer, so a trial can be changed at random and still be played.
#ifndef ASKEW_MANY_TRIAL_H
#define ASKEW_MANY_TRIAL_H

#include "scheduler/model/random.h"
#include "search/many/space.h"

enum { MOST_TURNS = 48 };

// Under a timing with rounds every turn is a cycle. A robot that is to look first ends the cycle that it has open.
typedef enum { ACT_CYCLE, ACT_LOOK, ACT_STOP, ACT_MOVE, ACT_COMPUTE } Act;

// What a turn's sets list: robots, robots with all that share their points, or ranks by distance from the centre.
typedef enum { PICK_ROBOTS, PICK_STACKS, PICK_RANKS } Pick;

// Where a look's x-axis points: as at the start, at `deviation`, or that much past the centre or the nearest robot.
// Robots that face the centre of a symmetric configuration all see the same, and one that faces a robot has it on an
// axis.
typedef enum { FRAME_OWN, FRAME_COMMON, FRAME_INWARD, FRAME_NEAREST } Frame;

// A Byzantine robot goes to from + ratio * (to - from), taken as complex numbers.
typedef struct {
    int from, to;  // robots
    bool foresees; // takes them where their pending moves end
    Vec2 ratio;
    int light;
} Lure;

typedef struct {
    RobotSet robots;
    Act act;
    Pick pick;
    RobotSet cut;    // these stop at `fraction`, or as soon after it as they may
    double fraction; // also how much of what is left a move takes
    Frame frame;
    double deviation;
    RobotSet opposed; // these deviate the other way
    Lure lure;
} TrialTurn;

typedef struct {
    Vec2 at;
    double deviation, scale;
    int light;
    bool mirrored;
} Start;

typedef struct {
    Start starts[MOST_ROBOTS];
    Fault faults[MOST_FAULTS];
    bool scales_follow; // each look is scaled to the configuration's width, which hides that it shrinks
    int lead_in;        // turns before the loop
    int turn_count;
    TrialTurn turns[MOST_TURNS];
} Trial;

static inline bool one_in(Random *random, int count) {
    return random_below(random, count) == 0;
}

#define DRAW_FROM(random, array) ((array)[random_below(random, (int)(sizeof(array) / sizeof((array)[0])))])

#endif
