#include "base/json_writer.h"
#include "proto/scenario.h"

#include <inttypes.h>

typedef struct {
    Text *out;
    bool for_people;
} Writer;

static Text *begin_field(Writer writer, const char *key) {
    text_printf(writer.out, ",%s\"%s\":%s", writer.for_people ? "\n  " : "", key, writer.for_people ? " " : "");
    return writer.out;
}

static Text *begin_item(Writer writer, size_t index) {
    text_add(writer.out, index ? "," : "");
    text_add(writer.out, writer.for_people ? "\n    " : "");
    return writer.out;
}

static void end_list(Writer writer, size_t count) {
    text_add(writer.out, writer.for_people && count ? "\n  ]" : "]");
}

static const char *boolean(bool value) {
    return value ? "true" : "false";
}

static void write_algorithm(Text *out, const AlgorithmSpec *algorithm) {
    text_add(out, "{\"name\":");
    json_write_string(out, algorithm->name);
    json_add_number(out, "phi", algorithm->phi);
    text_printf(out, ",\"terminate\":%s", boolean(algorithm->terminate));
    if (algorithm->rules[0]) {
        json_add_string(out, "rules", algorithm->rules);
    }
    text_add(out, "}");
}

static void write_goal(Text *out, const Scenario *scenario) {
    if (scenario->converge > 0) {
        text_add(out, "{\"converge\":");
        text_add_number(out, scenario->converge);
        text_add(out, "}");
    } else if (scenario->goal == GOAL_PATTERN) {
        text_add(out, "{\"pattern\":");
        json_write_points(out, scenario->pattern, scenario->robot_count);
        text_add(out, "}");
    } else {
        json_write_string(out, GOAL_NAMES[scenario->goal]);
    }
}

static void write_model(Writer writer, const Scenario *scenario) {
    write_algorithm(begin_field(writer, "algorithm"), &scenario->algorithm);
    json_write_string(begin_field(writer, "timing"), TIMING_NAMES[scenario->timing]);
    text_printf(begin_field(writer, "compass"), "{\"kind\":\"%s\"", COMPASS_NAMES[scenario->compass]);
    json_add_number(writer.out, "phi", scenario->phi);
    text_add(writer.out, "}");
    text_add_number(begin_field(writer, "delta"), scenario->delta);
    text_add_number(begin_field(writer, "colors"), scenario->colors);
    text_add(begin_field(writer, "deterministic"), boolean(scenario->deterministic));
    json_write_string(begin_field(writer, "multiplicity"), MULTIPLICITY_NAMES[scenario->multiplicity]);
    if (scenario->visibility > 0) {
        text_add_number(begin_field(writer, "visibility"), scenario->visibility);
    } else {
        text_add(begin_field(writer, "visibility"), "\"unlimited\"");
    }
    if (scenario->mirroring != scenario->usual_mirroring) {
        json_write_string(begin_field(writer, "mirrored"), MIRRORING_NAMES[scenario->mirroring]);
    }
    if (scenario->rigid) {
        text_add(begin_field(writer, "rigid"), "true");
    }
    if (scenario->obstruction) {
        text_add(begin_field(writer, "obstruction"), "true");
    }
    if (!scenario->keep_apart || scenario->goal != GOAL_GATHER) { // the reader takes that pair only as a default
        write_goal(begin_field(writer, "goal"), scenario);
    }
    if (scenario->keep_connected || scenario->keep_apart) {
        text_add(begin_field(writer, "keep"), !scenario->keep_apart       ? "[\"connected\"]"
                                              : !scenario->keep_connected ? "[\"apart\"]"
                                                                          : "[\"connected\",\"apart\"]");
    }
}

static void write_robot(Text *out, const Scenario *scenario, const RobotSpec *robot) {
    text_add(out, "{\"at\":");
    json_write_point(out, robot->at);
    json_add_number(out, "deviation", robot->deviation);
    json_add_number(out, "scale", robot->scale);
    if (scenario->colors > 1) {
        json_add_number(out, "light", robot->light);
    }
    if (robot->mirrored || (robot->has_mirrored && scenario->mirroring != MIRRORED_NONE)) {
        text_printf(out, ",\"mirrored\":%s", boolean(robot->mirrored));
    }
    if (robot->controller[0]) {
        json_add_string(out, "controller", robot->controller);
    }
    text_add(out, "}");
}

static void write_steps(Writer writer, const char *key, Steps steps) {
    text_printf(writer.out, ",\"%s\":[", key);
    for (size_t i = 0; i < steps.count; i++) {
        step_write(&steps.items[i], begin_item(writer, i));
    }
    end_list(writer, steps.count);
}

static void write_adversary(Writer writer, const Scenario *scenario) {
    const AdversarySpec *adversary = &scenario->adversary;
    text_printf(begin_field(writer, "adversary"), "{\"name\":\"%s\"", ADVERSARY_NAMES[adversary->kind]);
    if (adversary->k) {
        json_add_number(writer.out, "k", adversary->k);
    }
    if (scenario->clock == CLOCK_WALL) {
        json_add_number(writer.out, "move_ms", adversary->move_ms);
    }
    if (adversary->kind == ADVERSARY_SCRIPT) {
        write_steps(writer, "steps", adversary->steps);
        write_steps(writer, "loop", adversary->loop);
    }
    text_add(writer.out, "}");
}

void scenario_write(const Scenario *scenario, bool for_people, Text *out) {
    Writer writer = {out, for_people};
    text_printf(out, for_people ? "{\n  \"format\": %d" : "{\"format\":%d", FORMAT_VERSION);
    write_model(writer, scenario);
    text_add(begin_field(writer, "robots"), "[");
    for (int i = 0; i < scenario->robot_count; i++) {
        write_robot(begin_item(writer, (size_t)i), scenario, &scenario->robots[i]);
    }
    end_list(writer, (size_t)scenario->robot_count);
    write_adversary(writer, scenario);
    text_printf(begin_field(writer, "seed"), "\"%" PRIu64 "\"", scenario->seed);
    text_printf(begin_field(writer, "max_cycles"), "%" PRId64, scenario->max_cycles);
    json_write_string(begin_field(writer, "clock"), CLOCK_NAMES[scenario->clock]);
    text_add_number(begin_field(writer, "patience_ms"), scenario->patience_ms);
    json_write_string(begin_field(writer, "on_lost"), LOST_POLICY_NAMES[scenario->on_lost]);
    text_add(begin_field(writer, "faults"), "[");
    for (int i = 0; i < scenario->fault_count; i++) {
        fault_write(&scenario->faults[i], begin_item(writer, (size_t)i));
    }
    end_list(writer, (size_t)scenario->fault_count);
    text_add(out, for_people ? "\n}\n" : "}");
}
