// Reads the values of an axis as people type them: a,b,c, in which a number may be a range, LO:HI:STEP.
#ifndef ASKEW_SWEEP_AXIS_LIST_H
#define ASKEW_SWEEP_AXIS_LIST_H

#include "sweep/axis.h"

// Set up the axis, and zero the rest.
typedef struct {
    Axis axis;
    double largest;
    bool has_unit; // some angle was typed with one
} AxisReader;

bool axis_read_number(AxisReader *reader, double value, Error *error);
bool axis_read_list(AxisReader *reader, const char *typed, Error *error);

#endif
