// One step of one robot's cycle: what an adversary chooses.
#ifndef ASKEW_PROTO_STEP_H
#define ASKEW_PROTO_STEP_H

#include "base/json.h"
#include "base/text.h"

typedef enum { STEP_LOOK, STEP_COMPUTE, STEP_MOVE, STEP_STOP } StepKind;
enum { STEP_KINDS = STEP_STOP + 1 };
extern const char *const STEP_NAMES[];

typedef struct {
    StepKind kind;
    int robot;
    bool has_deviation; // if false, a look keeps the robot's last deviation
    double deviation;
    double scale;    // 0 keeps the robot's last scale
    double fraction; // of a move or stop

    // For a Byzantine robot with the strategy `script`, the look step also holds its answer.
    bool has_to;
    int light; // or KEEP_LIGHT
    Vec2 to;   // in its own frame
} Step;

// Reads a step such as {"look": 0, ...}. The world, and not this function, checks that it is legal.
bool step_read(const cJSON *item, int robot_count, Step *step, Error *error);
// Reads the step's deviation, scale or fraction from an object that may hold more, such as a trace line.
bool step_read_details(const cJSON *item, Step *step, Error *error);
void step_write(const Step *step, Text *out);

#endif
