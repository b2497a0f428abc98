#include "sweep/axis.h"

#include "base/growth.h"
#include "base/names.h"
#include "sweep/fault_field.h"
#include "sweep/setting_cells.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>

bool axis_init_fault_field(Axis *axis, const char *name, Error *error) {
    *axis = (Axis){0};
    const char *dot = strrchr(name, '.');
    bool valid = dot && dot > name && dot[1];
    for (const char *at = name; *at; at++) { // the name becomes a header, which must be one line
        valid = valid && !iscntrl((unsigned char)*at);
    }
    axis->setting = valid ? fault_field_new(name) : NULL;
    return valid || FAIL(error, "\"%s\" is not KIND.FIELD, such as delay.ms", excerpt(name).text);
}

static void begin_value(Axis *axis) {
    axis->starts = grow_array(axis->starts, (size_t)axis->count, sizeof *axis->starts);
    axis->starts[axis->count++] = axis->values.length;
}

void axis_add_name(Axis *axis, const char *name) {
    begin_value(axis);
    text_add_bytes(&axis->values, name, strlen(name) + 1);
}

void axis_add_number(Axis *axis, double value) {
    begin_value(axis);
    text_add_number(&axis->values, value + 0.0); // the sum turns -0 into 0
    text_add_bytes(&axis->values, "", 1);
}

// A limit has a word that the scenario's reader knows, so it can also lift a limit that the file sets.
void axis_add_unset(Axis *axis) {
    axis_add_name(axis, axis->setting->type == SETTING_LIMIT ? axis->setting->column.unset : "");
}

void axis_free(Axis *axis) {
    if (axis->setting && is_fault_field_name(axis->setting->name)) {
        free((Setting *)axis->setting);
    }
    text_free(&axis->values);
    free(axis->starts);
    *axis = (Axis){0};
}

const char *axis_value(const Axis *axis, int index) {
    assert(index >= 0 && index < axis->count);
    return axis->values.data + axis->starts[index];
}

static int compare_names(const void *a, const void *b) {
    return names_compare(*(const char *const *)a, *(const char *const *)b);
}

static int compare_bytes(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// The same runs counted twice would make a confidence interval narrower than it is.
bool axis_values_differ(const Axis *axis, Error *error) {
    CellType type = cell_type(axis->setting);
    int (*compare)(const void *, const void *) = type == CELL_NAME ? compare_names : compare_bytes;
    const char **sorted = allocate((size_t)axis->count, sizeof *sorted);
    for (int i = 0; i < axis->count; i++) {
        sorted[i] = axis_value(axis, i);
    }
    qsort(sorted, (size_t)axis->count, sizeof *sorted, compare);
    bool differ = true;
    for (int i = 1; differ && i < axis->count; i++) {
        differ = compare(&sorted[i - 1], &sorted[i]) != 0 ||
                 FAIL(error, "%s comes twice%s", excerpt(sorted[i]).text,
                      type == CELL_NUMBER ? "; commas part the values, and decimals take a point" : "");
    }
    free(sorted);
    return differ;
}

// One value of this axis can stand for no invariant, or for both.
static void apply_invariants(const Setting *keep, const char *value, Overrides *overrides) {
    if (names_equal(value, "connected+apart") || names_equal(value, "apart+connected")) {
        overrides_add(overrides, keep, "connected");
        overrides_add(overrides, keep, "apart");
    } else if (!names_equal(value, "none")) {
        overrides_add(overrides, keep, value);
    }
}

void axis_apply(const Axis *axis, int index, Overrides *overrides) {
    const char *value = axis_value(axis, index);
    if (setting_is(axis->setting, "keep")) {
        apply_invariants(axis->setting, value, overrides);
    } else if (*value) {
        overrides_add(overrides, axis->setting,
                      axis->setting->flag.value || cell_type(axis->setting) != CELL_SWITCH ? value : "");
    }
}
