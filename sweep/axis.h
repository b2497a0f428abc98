// An axis of a sweep: a setting, and the values that it takes in turn. Any setting that has a column can be one,
// and so can a fault field.
#ifndef ASKEW_SWEEP_AXIS_H
#define ASKEW_SWEEP_AXIS_H

#include "runtime/scenario/overrides.h"

enum { MAX_COMBINATIONS = 1000000 };

// Set `setting` and zero the rest, or call axis_init_fault_field.
typedef struct {
    const Setting *setting; // owned if it is a fault field
    Text values;            // each ends with NUL; "" leaves the setting as the scenario has it
    size_t *starts;         // owned: where each value begins
    int count;
} Axis;

// `name` is KIND.FIELD. Whether the scenario has such a fault, and that has such a field, is for plan_make to check. On
// failure, which is bad input, the axis is {0}.
bool axis_init_fault_field(Axis *axis, const char *name, Error *error);

// A name, a text, or for a switch the value that turns it on.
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
