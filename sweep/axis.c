#include "sweep/axis.h"

#include "base/growth.h"
#include "base/names.h"
#include "base/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const AxisSpec AXES[] = {
    {"algorithm", "algorithm", VALUE_NAME, NULL, "", "", NULL},
    {"timing", "timing", VALUE_NAME, NULL, "", "", NULL},
    {"compass", "compass", VALUE_NAME, NULL, "", " compass", NULL},
    {"robots", "robots", VALUE_NUMBER, NULL, "", " robots", NULL},
    {"delta", "delta", VALUE_NUMBER, NULL, "δ ", "", NULL},
    {"adversary", "adversary", VALUE_NAME, NULL, "", " adversary", NULL},
    {"fault-rate", "fault_rate", VALUE_NUMBER, "none", "fault rate ", "", NULL},
    {"phi", "phi", VALUE_NUMBER, NULL, "φ ", "°", NULL},
    {"visibility", "visibility", VALUE_NUMBER, "unlimited", "visibility ", "", NULL},
    {"k", "k", VALUE_NUMBER, "unbounded", "k ", "", NULL},
    {"placement", "placement", VALUE_NAME, NULL, "", " placement", "random"},
    {"multiplicity", "multiplicity", VALUE_NAME, NULL, "multiplicity ", "", "strong"},
    {"mirrored", "mirrored", VALUE_NAME, NULL, "mirrored ", "", "none"},
    {"colors", "colors", VALUE_NUMBER, NULL, "colours ", "", "1"},
    {"start-lights", "start_lights", VALUE_NAME, NULL, "start lights ", "", "given"},
    {"terminate", "terminate", VALUE_SWITCH, NULL, "terminate ", "", "false"},
    {"rigid", "rigid", VALUE_SWITCH, NULL, "rigid ", "", "false"},
    {"obstruction", "obstruction", VALUE_SWITCH, NULL, "obstruction ", "", "false"},
    {"goal", "goal", VALUE_NAME, NULL, "goal ", "", "gather"},
    {"converge", "converge", VALUE_NUMBER, "none", "converge ", "", NULL},
    {"keep", "keep", VALUE_NAME, NULL, "keep ", "", "none"},
    {"judge", "judge", VALUE_SWITCH, NULL, "judge ", "", "false"},
    {"max-cycles", "max_cycles", VALUE_NUMBER, NULL, "max cycles ", "", "100000"},
};

static const char *axis_value(const Axis *axis, int index) {
    return axis->values.data + axis->starts[index];
}

static bool too_many(Error *error) {
    return FAIL(error, "more than the limit of %d values", MAX_SETTINGS);
}

static void begin_value(Axis *axis) {
    axis->starts = make_room(axis->starts, (size_t)axis->count, sizeof *axis->starts);
    axis->starts[axis->count++] = axis->values.length;
}

static void add_word(Axis *axis, const char *word) {
    begin_value(axis);
    text_add_bytes(&axis->values, word, strlen(word) + 1);
}

static bool add_number(Axis *axis, AxisKind kind, double value, Error *error) {
    if (kind == AXIS_FAULT_RATE && !(value >= 0 && value <= 1)) {
        return FAIL(error, "a rate is from 0 to 1, not %.15g", value);
    }
    begin_value(axis);
    text_add_number(&axis->values, value + 0.0);
    text_add_bytes(&axis->values, "", 1);
    axis->largest = fmax(axis->largest, value);
    return true;
}

static bool parse_number(Axis *axis, AxisKind kind, const char *typed, double *value, Error *error) {
    bool bare = true;
    bool valid = kind == AXIS_PHI ? angle_parse(typed, value, &bare, error) : number_parse(typed, value, error);
    axis->has_unit = axis->has_unit || !bare;
    return valid;
}

// Three steps of 0.1 are 0.3, as the user would type it, and not 0.30000000000000004.
static double without_rounding_noise(double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.14g", value);
    return strtod(digits, NULL);
}

static bool add_range(Axis *axis, AxisKind kind, char *typed, Error *error) {
    double bounds[3];
    int count = 0;
    for (; typed && count < 3; count++) {
        if (!parse_number(axis, kind, strsep(&typed, ":"), &bounds[count], error)) {
            return false;
        }
    }
    if (count == 1) {
        return add_number(axis, kind, bounds[0], error);
    }
    if (count == 2 || typed) {
        return FAIL(error, "a range is LO:HI:STEP, such as 0:30:5");
    }
    double low = bounds[0];
    double high = bounds[1];
    double step = bounds[2];
    if (high < low) {
        return FAIL(error, "the range runs backward, from %.15g down to %.15g; write LO:HI:STEP", low, high);
    }
    if (step <= 0) {
        return FAIL(error, "the range's step must be above 0, not %.15g", step);
    }
    double steps = floor((high - low) / step + 1e-9);
    if (steps + axis->count >= MAX_SETTINGS) {
        return too_many(error);
    }
    bool valid = add_number(axis, kind, low, error);
    for (int i = 1; valid && i <= (int)steps; i++) {
        valid = add_number(axis, kind, fmin(without_rounding_noise(low + i * step), high), error);
    }
    return valid;
}

static bool add_item(Axis *axis, AxisKind kind, char *item, Error *error) {
    item += strspn(item, " ");
    if (!*item) {
        return FAIL(error, "the list has an empty value; write a,b,c");
    }
    if (axis->count >= MAX_SETTINGS) {
        return too_many(error);
    }
    if (AXES[kind].absent && names_equal(item, AXES[kind].absent)) {
        add_word(axis, kind == AXIS_VISIBILITY ? AXES[kind].absent : ""); // which also overrides a file's radius
        return true;
    }
    if (AXES[kind].value == VALUE_NUMBER) {
        return add_range(axis, kind, item, error);
    }
    add_word(axis, item);
    return true;
}

static int by_name(const void *a, const void *b) {
    return names_compare(*(const char *const *)a, *(const char *const *)b);
}

static int by_spelling(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// The same runs counted twice would narrow a confidence interval for nothing.
static bool values_differ(const Axis *axis, AxisKind kind, Error *error) {
    bool is_numeric = AXES[kind].value == VALUE_NUMBER;
    int (*compare)(const void *, const void *) = is_numeric ? by_spelling : by_name;
    const char **sorted = allocate((size_t)axis->count, sizeof *sorted);
    for (int i = 0; i < axis->count; i++) {
        sorted[i] = axis_value(axis, i);
    }
    qsort(sorted, (size_t)axis->count, sizeof *sorted, compare);
    bool differ = true;
    for (int i = 1; differ && i < axis->count; i++) {
        differ = compare(&sorted[i - 1], &sorted[i]) != 0 ||
                 FAIL(error, "%s comes twice%s", excerpt(sorted[i]).text,
                      is_numeric ? "; commas part the values, and decimals take a point" : "");
    }
    free(sorted);
    return differ;
}

static bool add_list(Axis *axis, AxisKind kind, const char *typed, Error *error) {
    char *list = duplicate_string(typed);
    bool valid = true;
    for (char *rest = list; valid && rest;) {
        valid = add_item(axis, kind, strsep(&rest, ","), error) ||
                FAIL_IN(error, "--%s %s", AXES[kind].flag, excerpt(typed).text);
    }
    free(list);
    return valid;
}

static bool add_all_lists(Axis *axis, AxisKind kind, const Arguments *arguments, Error *error) {
    bool valid = true;
    for (const Flag *flag = arguments->flags; valid && flag < arguments->flags + arguments->flag_count; flag++) {
        valid = strcmp(flag->name, AXES[kind].flag) != 0 || add_list(axis, kind, flag->value, error);
    }
    return valid;
}

// A lone value stays as it was typed, since a sweep's id hangs on that.
static bool add_last_list(Axis *axis, AxisKind kind, const Arguments *arguments, Error *error) {
    const char *typed = flag_value(arguments, AXES[kind].flag);
    bool is_list = typed && (strpbrk(typed, ",:") || (kind == AXIS_KEEP && strchr(typed, '+')));
    return !is_list || add_list(axis, kind, typed, error);
}

static bool is_varied(AxisKind kind, const Arguments *arguments, bool *varies, Error *error) {
    static const char *const switches[] = {"terminate", "rigid", "obstruction", "judge", NULL};
    bool valid = true;
    for (const Flag *flag = arguments->flags; valid && flag < arguments->flags + arguments->flag_count; flag++) {
        char *list = strcmp(flag->name, "vary") == 0 ? duplicate_string(flag->value) : NULL;
        int index = 0;
        for (char *rest = list; valid && rest;) {
            valid = name_parse(switches, strsep(&rest, ","), "switch", &index, error) || FAIL_IN(error, "--vary");
            *varies = *varies || strcmp(switches[index], AXES[kind].flag) == 0;
        }
        free(list);
    }
    return valid;
}

static bool add_off_and_on(Axis *axis, AxisKind kind, const Arguments *arguments, Error *error) {
    bool varies = false;
    bool valid = is_varied(kind, arguments, &varies, error);
    if (!valid || !varies) {
        return valid;
    }
    const char *on = kind == AXIS_JUDGE ? flag_value(arguments, "judge") : "on";
    if (!on) {
        return FAIL(error, "--vary judge needs --judge CMD");
    }
    add_word(axis, "");
    add_word(axis, on);
    return true;
}

bool axis_parse(Axis *axis, AxisKind kind, const Arguments *arguments, Error *error) {
    *axis = (Axis){0};
    if (AXES[kind].value == VALUE_SWITCH) {
        return add_off_and_on(axis, kind, arguments, error);
    }
    return (kind < FIRST_AXES ? add_all_lists : add_last_list)(axis, kind, arguments, error) &&
           (values_differ(axis, kind, error) || FAIL_IN(error, "--%s", AXES[kind].flag));
}

// --keep adds up, so only the list itself is replaced.
static void choose_invariants(const char *value, Arguments *arguments) {
    arguments->flags = reallocate(arguments->flags, (size_t)arguments->flag_count + 1, sizeof(Flag));
    const char *list = flag_value(arguments, "keep");
    Flag *flag = arguments->flags;
    while (flag->value != list) {
        flag++;
    }
    flag->value = value;
    if (names_equal(value, "none")) {
        memmove(flag, flag + 1, (size_t)(arguments->flags + --arguments->flag_count - flag) * sizeof(Flag));
    } else if (names_equal(value, "connected+apart") || names_equal(value, "apart+connected")) {
        flag->value = "connected";
        arguments->flags[arguments->flag_count++] = (Flag){"keep", "apart"};
    }
}

void axis_choose(const Axis *axis, AxisKind kind, int index, Arguments *arguments) {
    const char *value = axis_value(axis, index);
    bool is_bare = AXES[kind].value == VALUE_SWITCH && kind != AXIS_JUDGE;
    if (kind == AXIS_KEEP) {
        choose_invariants(value, arguments);
    } else {
        flag_set(arguments, AXES[kind].flag, !*value ? NULL : is_bare ? "" : value);
    }
}

void axis_free(Axis *axis) {
    text_free(&axis->values);
    free(axis->starts);
    *axis = (Axis){0};
}
