#include "sweep/setting_cells.h"

#include "base/names.h"

#include <ctype.h>
#include <string.h>

// The rate that all its faults with a rate share, or NAN.
static double shared_fault_rate(const Scenario *scenario) {
    const Fault *rated = NULL;
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if (fault->has_rate && rated && fault->rate != rated->rate) {
            return NAN;
        }
        rated = fault->has_rate ? fault : rated;
    }
    return rated ? rated->rate : NAN;
}

static double unless_zero(double value) {
    return value > 0 ? value : NAN;
}

static const char *kept(const Scenario *scenario) {
    static const char *const names[] = {"none", "connected", "apart", "connected+apart"};
    return names[scenario->keep_connected + 2 * scenario->keep_apart];
}

void setting_cell_write(const Scenario *scenario, AxisKind kind, Text *out) {
    const union {
        const char *name;
        double number;
        bool is_on;
    } cells[AXIS_COUNT] = {
        [AXIS_ALGORITHM].name = scenario->algorithm.name,
        [AXIS_TIMING].name = TIMING_NAMES[scenario->timing],
        [AXIS_COMPASS].name = COMPASS_NAMES[scenario->compass],
        [AXIS_ROBOTS].number = scenario->robot_count,
        [AXIS_DELTA].number = scenario->delta,
        [AXIS_ADVERSARY].name = ADVERSARY_NAMES[scenario->adversary.kind],
        [AXIS_FAULT_RATE].number = shared_fault_rate(scenario),
        [AXIS_PHI].number = scenario->compass == COMPASS_NONE ? scenario->algorithm.phi : scenario->phi,
        [AXIS_VISIBILITY].number = unless_zero(scenario->visibility),
        [AXIS_K].number = unless_zero(scenario->adversary.k),
        [AXIS_PLACEMENT].name = PLACEMENT_NAMES[scenario->placement],
        [AXIS_MULTIPLICITY].name = MULTIPLICITY_NAMES[scenario->multiplicity],
        [AXIS_MIRRORED].name = MIRRORING_NAMES[scenario->mirroring],
        [AXIS_COLORS].number = scenario->colors,
        [AXIS_START_LIGHTS].name =
            START_LIGHTS_NAMES[scenario->draws_lights ? scenario->start_lights : START_LIGHTS_GIVEN],
        [AXIS_TERMINATE].is_on = scenario->algorithm.terminate,
        [AXIS_RIGID].is_on = scenario->rigid,
        [AXIS_OBSTRUCTION].is_on = scenario->obstruction,
        [AXIS_GOAL].name = GOAL_NAMES[scenario->goal],
        [AXIS_CONVERGE].number = unless_zero(scenario->converge),
        [AXIS_KEEP].name = kept(scenario),
        [AXIS_JUDGE].is_on = scenario->judged,
        [AXIS_MAX_CYCLES].number = (double)scenario->max_cycles,
    };
    if (AXES[kind].value == VALUE_NAME) {
        text_add(out, cells[kind].name);
    } else if (AXES[kind].value == VALUE_SWITCH) {
        text_add(out, cells[kind].is_on ? "true" : "false");
    } else if (!isnan(cells[kind].number)) {
        text_add_number(out, cells[kind].number);
    }
}

Excerpt setting_among(const char *cells, int kind) {
    for (; kind > 0 && strchr(cells, ','); kind--) {
        cells = strchr(cells, ',') + 1;
    }
    return excerpt_bytes(cells, strcspn(cells, ","));
}

static bool read_number(const CsvReader *reader, int column, AxisKind kind, Text *out, Error *error) {
    double value;
    if (!csv_number(reader, column, &value, error)) {
        return false;
    }
    if (value < 0 || isinf(value)) {
        return FAIL(error, "%s: %s is out of range", AXES[kind].column, excerpt(csv_cell(reader, column)).text);
    }
    text_add_number(out, value + 0.0);
    return true;
}

// Spreadsheets translate the two words.
static bool read_switch(const char *cell, AxisKind kind, Text *out, Error *error) {
    static const char *const words[] = {"false", "true",  "0",         "1",      "falsch", "wahr", "faux",
                                        "vrai",  "falso", "verdadero", "onwaar", "waar",   NULL};
    int index = names_equal(cell, "vero") ? 1 : name_find(words, cell);
    text_add(out, words[index > 0 && index % 2]);
    return index >= 0 || FAIL(error, "%s: \"%s\" is neither true nor false", AXES[kind].column, excerpt(cell).text);
}

bool setting_cell_read(const CsvReader *reader, int column, AxisKind kind, Text *out, Error *error) {
    const char *cell = csv_cell(reader, column);
    if (AXES[kind].value == VALUE_NUMBER) {
        return (!*cell && AXES[kind].absent) || read_number(reader, column, kind, out, error);
    }
    if (AXES[kind].value == VALUE_SWITCH) {
        return read_switch(cell, kind, out, error);
    }
    for (const char *at = cell; *at; at++) {
        text_add_char(out, (char)tolower((unsigned char)*at));
    }
    return *cell || FAIL(error, "%s: \"\" is not a name", AXES[kind].column);
}
