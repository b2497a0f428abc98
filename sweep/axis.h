// An axis of a sweep: a setting, and the values that it takes in turn. Any setting that has a column can be one.
#ifndef ASKEW_SWEEP_AXIS_H
#define ASKEW_SWEEP_AXIS_H

#include "runtime/scenario/overrides.h"

enum { MAX_COMBINATIONS = 1000000 };

// Set `setting` and zero the rest.
typedef struct {
    const Setting *setting;
    Text values;    // each ends with NUL; "" leaves the setting as the scenario has it
    size_t *starts; // owned: where each value begins
    int count;
} Axis;

// A name, or for a switch the value that turns it on.
void axis_add_name(Axis *axis, const char *name);
void axis_add_number(Axis *axis, double value);
// The value that stands for "not set": a switch that is off, or the setting's `column.unset`.
void axis_add_unset(Axis *axis);
void axis_free(Axis *axis);

const char *axis_value(const Axis *axis, int index);
bool axis_values_differ(const Axis *axis, Error *error);

// Adds the overrides that give the setting its value with this index. They borrow from the axis.
void axis_apply(const Axis *axis, int index, Overrides *overrides);

#endif
