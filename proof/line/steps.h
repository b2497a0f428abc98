// Two robots on a line, known by their colours and by the order of four points: both robots and both targets.
// docs/lights.md has the theorem that this folder follows.
#ifndef ASKEW_LINE_STEPS_H
#define ASKEW_LINE_STEPS_H

#include "proof/claim.h"

// Robot i is point i, and its target is point TARGET + i.
enum { TARGET = 2, LINE_POINTS = 4 };
enum { MAX_LINE_COLORS = 16, LARGEST_LINE_PART = 1000000, MAX_LINE_STEPS = 32 };

// Compares a pending target with the point that the same go(k) would give now. All 0 where that is not known.
typedef struct {
    int32_t numerator, denominator; // of k
    int32_t side;                   // -1 where the target is to the left of that point, 0 on it, 1 to the right
} LineAim;

// A robot is idle once it is on its target and shows its next colour. There is no padding, so bytes compare.
typedef struct {
    uint8_t light[2], next[2];
    uint8_t place[LINE_POINTS]; // from the left, with no number skipped; points that coincide share one
    LineAim aim[2];
} LineState;

typedef enum { LOOK_OF_0, LOOK_OF_1, CUT_MOVE, OUTWARD_LOOK, LINE_EVENTS } LineEvent;

typedef struct {
    LineState to;
    uint8_t events;  // a bit for each LineEvent. An outward look aims outside the segment between the robots
    uint8_t changed; // a bit for each point that it may move
    uint8_t between; // a bit for each target that it sets strictly between the robots
} LineStep;

typedef struct {
    Fraction way;
    uint8_t light;
} LineAnswer;

typedef struct {
    Timing timing;
    bool rigid;
    int colors;
    LineAnswer answers[MAX_LINE_COLORS][MAX_LINE_COLORS][2]; // by own colour, the other's, and whether on one point
} LineModel;

bool line_covers(const Claim *claim, Error *why_not);
void line_model_init(LineModel *model, const Claim *claim);

// Robots that start together never part, and the line can be turned so that robot 0 is on the left.
static inline LineState line_start(int light0, int light1) {
    const uint8_t first = (uint8_t)light0, second = (uint8_t)light1;
    return (LineState){.light = {first, second}, .next = {first, second}, .place = {0, 1, 0, 1}};
}

// Every step that the model allows and that does not gather the robots for good. Gives their number.
int line_steps(const LineModel *model, const LineState *state, LineStep steps[MAX_LINE_STEPS]);

static inline int line_last_place(const LineState *state) {
    int last = 0;
    for (int point = 0; point < LINE_POINTS; point++) {
        last = state->place[point] > last ? state->place[point] : last;
    }
    return last;
}

#endif
