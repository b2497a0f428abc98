// Writes a scenario as JSON, on one line for a trace or on many for people.
#include "base/json_writer.h"
#include "base/memory.h"
#include "proto/packed_steps.h"
#include "proto/setting_values.h"

// The order in which stored traces have their fields. Settings that are not listed follow these.
static const char *const ALGORITHM_ORDER[] = {"name", "phi", "terminate", "rules", NULL};
static const char *const TOP_LEVEL_ORDER[] = {
    "name",          "algorithm",    "timing",     "compass",   "delta", "colors",
    "deterministic", "multiplicity", "visibility", "mirrored",  "rigid", "obstruction",
    "goal",          "keep",         "robots",     "adversary", "seed",  "max_cycles",
    "clock",         "patience_ms",  "on_lost",    "faults",    NULL};
static const char *const TABLE_ORDER[] = {NULL};

typedef struct {
    const Scenario *scenario;
    Text *out;
    bool for_people;
} ScenarioWriter;

static Text *begin_field(ScenarioWriter writer, const char *key) {
    if (writer.for_people) {
        json_new_line(writer.out, 2);
    }
    text_add(json_key(writer.out, key), writer.for_people ? " " : "");
    return writer.out;
}

static Text *begin_item(ScenarioWriter writer) {
    if (writer.for_people) {
        json_new_line(writer.out, 4);
    }
    return json_item(writer.out);
}

static void end_list(ScenarioWriter writer, size_t count) {
    text_add(writer.out, writer.for_people && count ? "\n  " : "");
    json_close_array(writer.out);
}

// Begins the object `parent`, and writes the settings that it holds.
static void open_section(ScenarioWriter writer, const char *parent, const char *const *order) {
    FieldKeys fields = field_keys(parent, order);
    json_open_object(begin_field(writer, parent));
    for (const char **key = fields.keys; *key; key++) {
        const Setting *setting = setting_of_field(parent, *key);
        if (setting_is_written(setting, writer.scenario)) {
            setting_write(setting, writer.scenario, json_key(writer.out, *key));
        }
    }
}

static void write_algorithm(ScenarioWriter writer) {
    open_section(writer, "algorithm", ALGORITHM_ORDER);
    json_close_object(writer.out);
}

static void write_compass(ScenarioWriter writer) {
    open_section(writer, "compass", TABLE_ORDER);
    json_close_object(writer.out);
}

static void write_goal(ScenarioWriter writer) {
    const Scenario *scenario = writer.scenario;
    if (scenario->keep_apart && scenario->goal == GOAL_GATHER) { // the reader takes that pair only as a default
        return;
    }
    Text *out = begin_field(writer, "goal");
    if (scenario->converge > 0) {
        json_open_object(out);
        json_add_number(out, "converge", scenario->converge);
        json_close_object(out);
    } else if (scenario->goal == GOAL_PATTERN) {
        json_open_object(out);
        json_write_points(json_key(out, "pattern"), scenario->pattern, scenario->robot_count);
        json_close_object(out);
    } else {
        json_write_string(out, GOAL_NAMES[scenario->goal]);
    }
}

static void write_keep(ScenarioWriter writer) {
    const bool is_kept[] = {writer.scenario->keep_connected, writer.scenario->keep_apart};
    if (!is_kept[0] && !is_kept[1]) {
        return;
    }
    json_open_array(begin_field(writer, "keep"));
    for (size_t i = 0; i < COUNT_OF(is_kept); i++) {
        if (is_kept[i]) {
            json_write_string(json_item(writer.out), KEEP_NAMES[i]);
        }
    }
    json_close_array(writer.out);
}

static void write_robot(Text *out, const Scenario *scenario, const RobotSpec *robot) {
    json_open_object(out);
    json_add_point(out, "at", robot->at);
    json_add_number(out, "deviation", robot->deviation);
    json_add_number(out, "scale", robot->scale);
    if (scenario->colors > 1) {
        json_add_int(out, "light", robot->light);
    }
    if (robot->mirrored || (robot->has_mirrored && scenario->mirroring != MIRRORED_NONE)) {
        json_add_bool(out, "mirrored", robot->mirrored);
    }
    if (robot->controller[0]) {
        json_add_string(out, "controller", robot->controller);
    }
    json_close_object(out);
}

static void write_robots(ScenarioWriter writer) {
    const Scenario *scenario = writer.scenario;
    json_open_array(begin_field(writer, "robots"));
    for (int i = 0; i < scenario->robot_count; i++) {
        write_robot(begin_item(writer), scenario, &scenario->robots[i]);
    }
    end_list(writer, (size_t)scenario->robot_count);
}

// `offset` is as for script_read_step.
static void write_steps(ScenarioWriter writer, const char *key, size_t first, size_t count, size_t *offset) {
    json_open_array(json_key(writer.out, key));
    for (size_t i = first; i < first + count; i++) {
        Step step = script_read_step(&writer.scenario->adversary, i, offset);
        step_write(&step, begin_item(writer));
    }
    end_list(writer, count);
}

static void write_adversary(ScenarioWriter writer) {
    const AdversarySpec *adversary = &writer.scenario->adversary;
    open_section(writer, "adversary", TABLE_ORDER);
    if (adversary->kind == ADVERSARY_SCRIPT) {
        size_t offset = 0;
        write_steps(writer, "steps", 0, adversary->steps.count, &offset);
        write_steps(writer, "loop", adversary->steps.count, adversary->loop.count, &offset);
    }
    json_close_object(writer.out);
}

static void write_faults(ScenarioWriter writer) {
    const Scenario *scenario = writer.scenario;
    json_open_array(begin_field(writer, "faults"));
    for (int i = 0; i < scenario->fault_count; i++) {
        fault_write(&scenario->faults[i], begin_item(writer));
    }
    end_list(writer, (size_t)scenario->fault_count);
}

static void write_field(ScenarioWriter writer, const char *key) {
    static const struct {
        const char *key;
        void (*write)(ScenarioWriter writer);
    } structures[] = {{"algorithm", write_algorithm}, {"compass", write_compass}, {"goal", write_goal},
                      {"keep", write_keep},           {"robots", write_robots},   {"adversary", write_adversary},
                      {"faults", write_faults}};
    for (size_t i = 0; i < COUNT_OF(structures); i++) {
        if (strcmp(structures[i].key, key) == 0) {
            structures[i].write(writer);
            return;
        }
    }
    const Setting *setting = setting_of_field(NULL, key);
    if (setting_is_written(setting, writer.scenario)) {
        setting_write(setting, writer.scenario, begin_field(writer, key));
    }
}

void scenario_write(const Scenario *scenario, bool for_people, Text *out) {
    ScenarioWriter writer = {scenario, out, for_people};
    FieldKeys fields = field_keys(NULL, TOP_LEVEL_ORDER);
    json_open_object(out);
    json_write_int(begin_field(writer, "format"), FORMAT_VERSION);
    for (const char **key = fields.keys; *key; key++) {
        write_field(writer, *key);
    }
    text_add(out, for_people ? "\n" : "");
    json_close_object(out);
    text_add(out, for_people ? "\n" : "");
}
