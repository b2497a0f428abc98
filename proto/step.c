#include "proto/step.h"

#include "base/fields.h"
#include "base/json_writer.h"
#include "proto/activation.h"

const char *const STEP_NAMES[] = {"look", "compute", "move", "stop", NULL};

bool step_read_details(const cJSON *item, Step *step, Error *error) {
    if (step->kind == STEP_LOOK) {
        step->has_deviation = json_get(item, "deviation") != NULL;
        return read_angle(json_get(item, "deviation"), -180, 180, &step->deviation, error) &&
               read_positive(json_get(item, "scale"), &step->scale, error);
    }
    step->fraction = 1;
    return (step->kind != STEP_MOVE || require_field(item, "fraction", error)) &&
           read_number(json_get(item, "fraction"), 0, 1, &step->fraction, error);
}

static bool read_scripted_answer(const cJSON *item, Step *step, Error *error) {
    step->has_to = json_get(item, "to") || json_get(item, "light");
    step->light = KEEP_LIGHT;
    return read_point(json_get(item, "to"), &step->to, error) &&
           read_int(json_get(item, "light"), 0, MAX_COLORS - 1, &step->light, error);
}

bool step_read(const cJSON *item, int robot_count, Step *step, Error *error) {
    static const char *const any[] = {"look",  "compute",  "move", "stop",  "deviation",
                                      "scale", "fraction", "to",   "light", NULL};
    static const char *const by_kind[][6] = {{"look", "deviation", "scale", "to", "light", NULL},
                                             {"compute", NULL},
                                             {"move", "fraction", NULL},
                                             {"stop", "fraction", NULL}};
    if (!read_object(item, any, error)) {
        return false;
    }
    for (StepKind kind = STEP_LOOK; kind <= STEP_STOP; kind++) {
        const cJSON *robot = json_get(item, STEP_NAMES[kind]);
        if (!robot) {
            continue;
        }
        *step = (Step){.kind = kind};
        if (!read_object(item, by_kind[kind], error)) {
            return FAIL_IN(error, "in a %s step", STEP_NAMES[kind]);
        }
        if (!read_int(robot, 0, robot_count - 1, &step->robot, error)) {
            return FAIL_IN(error, "no such robot");
        }
        return step_read_details(item, step, error) && read_scripted_answer(item, step, error);
    }
    return FAIL(error, "a step needs one of look, compute, move or stop, such as {\"look\": 0}");
}

void step_write(const Step *step, Text *out) {
    json_open_object(out);
    json_add_int(out, STEP_NAMES[step->kind], step->robot);
    if (step->kind == STEP_LOOK && step->has_deviation) {
        json_add_number(out, "deviation", step->deviation);
    }
    if (step->kind == STEP_LOOK && step->scale != 0) {
        json_add_number(out, "scale", step->scale);
    }
    if (step->has_to) {
        json_add_point(out, "to", step->to);
    }
    if (step->has_to && step->light != KEEP_LIGHT) {
        json_add_int(out, "light", step->light);
    }
    if (step->kind == STEP_MOVE || (step->kind == STEP_STOP && step->fraction != 1)) {
        json_add_number(out, "fraction", step->fraction);
    }
    json_close_object(out);
}
