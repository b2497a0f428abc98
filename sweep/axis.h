// The settings that a sweep can vary, each with its column and the values that its flag lists.
#ifndef ASKEW_AXIS_H
#define ASKEW_AXIS_H

#include "base/csv.h"
#include "base/options.h"
#include "proto/scenario.h"

enum { MAX_SETTINGS = 1000000 };

// In the order of their columns.
typedef enum {
    AXIS_ALGORITHM,
    AXIS_TIMING,
    AXIS_COMPASS,
    AXIS_ROBOTS,
    AXIS_DELTA,
    AXIS_ADVERSARY,
    AXIS_FAULT_RATE,
    AXIS_PHI,
    AXIS_VISIBILITY,
    AXIS_K,
    AXIS_PLACEMENT,
    AXIS_MULTIPLICITY,
    AXIS_MIRRORED,
    AXIS_COLORS,
    AXIS_START_LIGHTS,
    AXIS_TERMINATE,
    AXIS_RIGID,
    AXIS_OBSTRUCTION,
    AXIS_GOAL,
    AXIS_CONVERGE,
    AXIS_KEEP,
    AXIS_JUDGE,
    AXIS_MAX_CYCLES,
    AXIS_COUNT,
    FIRST_AXES = AXIS_PHI + 1 // all that a file of version 0.1 has
} AxisKind;

typedef enum { VALUE_NAME, VALUE_NUMBER, VALUE_SWITCH } AxisValue;

typedef struct {
    const char *flag, *column;
    AxisValue value;
    const char *absent;         // the word for a number that is not set, whose cell is empty; NULL if it must be
    const char *before, *after; // a value, in a label
    const char *usual;          // the value that a label leaves out; may be NULL
} AxisSpec;
extern const AxisSpec AXES[AXIS_COUNT];

typedef struct {
    Text values;    // each ended by NUL; numbers are spelt as a trace spells them, and "" leaves the flag out
    size_t *starts; // owned
    int count;      // 0 where the arguments serve as they are
    double largest;
    bool has_unit; // some angle was typed with one
} Axis;

// Reads `a,b,c`, where a number may be a range LO:HI:STEP, and --vary. Free the axis even after a failure.
bool axis_parse(Axis *axis, AxisKind kind, const Arguments *arguments, Error *error);
void axis_free(Axis *axis);

// Puts one of its values in the place of the list.
void axis_choose(const Axis *axis, AxisKind kind, int index, Arguments *arguments);

#endif
