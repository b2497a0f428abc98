#include "proto/fault.h"

#include "base/fields.h"
#include "base/json_writer.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/names.h"

#include <stdlib.h>
#include <string.h>

const char *const FAULT_NAMES[] = {"kill",  "pause",     "drop",    "duplicate", "truncate", "delay", "partition",
                                   "crash", "byzantine", "compass", "sensor",    "displace", NULL};
const char *const STRATEGY_NAMES[] = {"stay", "random", "flee", "mirror", "controller", "script", NULL};

#define COMMON "kind", "robot", "at", "until"
static const char *const FIELDS[FAULT_KIND_COUNT][7] = {
    [FAULT_KILL] = {COMMON, "ms", "rate"},
    [FAULT_PAUSE] = {COMMON, "ms", "rate"},
    [FAULT_DROP] = {COMMON, "rate"},
    [FAULT_DUPLICATE] = {COMMON, "rate"},
    [FAULT_TRUNCATE] = {COMMON, "rate"},
    [FAULT_DELAY] = {COMMON, "ms", "rate"},
    [FAULT_PARTITION] = {COMMON, "ms", "rate"},
    [FAULT_CRASH] = {COMMON, "fraction"},
    [FAULT_BYZANTINE] = {COMMON, "strategy"},
    [FAULT_COMPASS] = {COMMON, "phi"},
    [FAULT_SENSOR] = {COMMON, "angle", "distance"},
    [FAULT_DISPLACE] = {COMMON, "to"},
};

static bool has_field(FaultKind kind, const char *field) {
    return name_find(FIELDS[kind], field) >= 0;
}

bool fault_takes_rate(FaultKind kind) {
    return has_field(kind, "rate");
}

static Fault default_fault(FaultKind kind) {
    Fault fault = {.kind = kind, .robot = EVERY_ROBOT, .until = FOREVER, .strategy = STRATEGY_RANDOM, .phi = 180};
    fault.has_rate = kind >= FAULT_DROP && kind <= FAULT_DELAY;
    fault.rate = kind == FAULT_DELAY ? 1 : 0.1;
    fault.ms = kind == FAULT_KILL ? 0 : kind == FAULT_DELAY ? 10 : 100;
    return fault;
}

static bool read_parameters(const cJSON *item, Fault *fault, Error *error) {
    int strategy = (int)fault->strategy;
    bool valid = read_int64(json_get(item, "at"), 0, MAX_CYCLES, &fault->at, error) &&
                 read_int64(json_get(item, "until"), 0, MAX_CYCLES, &fault->until, error) &&
                 read_number(json_get(item, "rate"), 0, 1, &fault->rate, error) &&
                 read_int(json_get(item, "ms"), 0, MAX_WAIT_MS, &fault->ms, error) &&
                 read_number(json_get(item, "fraction"), 0, 1, &fault->fraction, error) &&
                 read_name(json_get(item, "strategy"), STRATEGY_NAMES, "strategy", &strategy, error) &&
                 read_angle(json_get(item, "phi"), 0, 180, &fault->phi, error) &&
                 read_angle(json_get(item, "angle"), 0, 180, &fault->angle, error) &&
                 read_number(json_get(item, "distance"), 0, 0.999, &fault->distance, error) &&
                 read_point(json_get(item, "to"), &fault->to, error);
    fault->strategy = (Strategy)strategy;
    fault->has_rate = fault->has_rate || json_get(item, "rate");
    return valid;
}

bool fault_read(const cJSON *item, int robot_count, Fault *fault, Error *error) {
    int kind = 0;
    if (!cJSON_IsObject(item)) {
        return FAIL(error, "a fault is an object, such as {\"kind\": \"kill\", \"robot\": 0, \"at\": 5}");
    }
    if (!require_field(item, "kind", error) ||
        !read_name(json_get(item, "kind"), FAULT_NAMES, "fault kind", &kind, error)) {
        return false;
    }
    *fault = default_fault((FaultKind)kind);
    if (!read_object(item, FIELDS[kind], error) || !read_parameters(item, fault, error)) {
        return FAIL_IN(error, "%s", FAULT_NAMES[kind]);
    }
    if (!read_int(json_get(item, "robot"), 0, robot_count - 1, &fault->robot, error)) {
        return FAIL_IN(error, "no such robot");
    }
    if (fault->until <= fault->at) {
        return FAIL(error, "until must be later than at");
    }
    if (kind == FAULT_SENSOR && !json_get(item, "angle") && !json_get(item, "distance")) {
        return FAIL(error, "a sensor fault needs an angle or a distance");
    }
    return kind != FAULT_DISPLACE || require_field(item, "to", error);
}

void fault_write(const Fault *fault, Text *out) {
    const struct {
        const char *key;
        double value;
        bool given;
    } numbers[] = {
        {"robot", fault->robot, fault->robot != EVERY_ROBOT},
        {"at", (double)fault->at, true},
        {"until", (double)fault->until, fault->until != FOREVER},
        {"rate", fault->rate, fault->has_rate},
        {"ms", fault->ms, true},
        {"fraction", fault->fraction, fault->fraction != 0},
        {"phi", fault->phi, true},
        {"angle", fault->angle, true},
        {"distance", fault->distance, true},
    };
    json_open_object(out);
    json_add_string(out, "kind", FAULT_NAMES[fault->kind]);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (numbers[i].given && has_field(fault->kind, numbers[i].key)) {
            json_add_number(out, numbers[i].key, numbers[i].value);
        }
    }
    if (has_field(fault->kind, "strategy")) {
        json_add_string(out, "strategy", STRATEGY_NAMES[fault->strategy]);
    }
    if (has_field(fault->kind, "to")) {
        json_add_point(out, "to", fault->to);
    }
    json_close_object(out);
}

static bool add_spec_field(cJSON *object, char *field, Error *error) {
    char *value = strchr(field, '=');
    if (!value) {
        return FAIL(error, "\"%s\" is not key=value; write for instance kill:robot=0,at=5", excerpt(field).text);
    }
    *value++ = '\0';
    if (json_get(object, field)) {
        return FAIL(error, "\"%s\" is given twice", excerpt(field).text);
    }
    char *second = strchr(value, ':');
    if (second) {
        *second++ = '\0';
        cJSON_AddItemToObject(object, field, cJSON_CreateStringArray((const char *[]){value, second}, 2));
    } else {
        cJSON_AddStringToObject(object, field, value);
    }
    return true;
}

cJSON *fault_spec_to_json(const char *spec, Error *error) {
    if (spec[strspn(spec, " ")] == '{') {
        return json_read(spec, strlen(spec), error);
    }
    char *copy = duplicate_string(spec);
    char *rest = copy;
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "kind", strsep(&rest, ":,"));
    while (object && rest && *rest) {
        if (!add_spec_field(object, strsep(&rest, ","), error)) {
            cJSON_Delete(object);
            object = NULL;
        }
    }
    free(copy);
    return object;
}
