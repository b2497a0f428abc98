#include "base/fields.h"
#include "base/growth.h"
#include "base/json_lists.h"
#include "base/names.h"
#include "base/number.h"
#include "proto/goal_read.h"

static const Scenario DEFAULTS = {
    .algorithm = {.name = "ad"},
    .compass = COMPASS_DYNAMIC,
    .delta = 0.1,
    .colors = 1,
    .deterministic = true,
    .robot_count = 2,
    .adversary = {.move_ms = 20},
    .seed = 1,
    .revision = CURRENT_REVISION,
    .max_cycles = 100000,
    .patience_ms = DEFAULT_PATIENCE_MS,
};

// An enum is read through an int: C lets the signed and unsigned forms of a type alias.
#define READ_ENUM(item, names, thing, value, error) read_name(item, names, thing, (int *)(value), error)
_Static_assert(sizeof(Timing) == sizeof(int), "enums are read as ints");

bool format_read(const cJSON *item, Error *error) {
    int format = FORMAT_VERSION;
    return read_int(item, 1, INT32_MAX, &format, error) &&
           (format <= FORMAT_VERSION ||
            FAIL(error, "format: this askew reads format %d, and the file has %d; upgrade it", FORMAT_VERSION, format));
}

static bool read_algorithm(const cJSON *item, AlgorithmSpec *algorithm, Error *error) {
    static const char *const fields[] = {"name", "phi", "terminate", "rules", NULL};
    if (!item || cJSON_IsString(item)) {
        return read_string(item, algorithm->name, sizeof algorithm->name, error);
    }
    if (json_get(item, "rules")) {
        *algorithm = (AlgorithmSpec){.name = "table"};
    }
    return (read_object(item, fields, error) &&
            read_string(json_get(item, "name"), algorithm->name, sizeof algorithm->name, error) &&
            read_angle(json_get(item, "phi"), 0, 180, &algorithm->phi, error) &&
            read_bool(json_get(item, "terminate"), &algorithm->terminate, error) &&
            read_string(json_get(item, "rules"), algorithm->rules, sizeof algorithm->rules, error)) ||
           fail_in_field(item, error);
}

static bool read_compass(const cJSON *item, Scenario *scenario, Error *error) {
    static const char *const fields[] = {"kind", "phi", NULL};
    if (!item || cJSON_IsString(item)) {
        return READ_ENUM(item, COMPASS_NAMES, "compass kind", &scenario->compass, error);
    }
    return (read_object(item, fields, error) &&
            READ_ENUM(json_get(item, "kind"), COMPASS_NAMES, "compass kind", &scenario->compass, error) &&
            read_angle(json_get(item, "phi"), 0, 180, &scenario->phi, error)) ||
           fail_in_field(item, error);
}

// With no compass, a phi is only what the robots are told.
static void free_frames(const cJSON *root, Scenario *scenario) {
    bool is_told = json_get(json_get(root, "algorithm"), "phi") || json_get(json_get(root, "compass"), "phi");
    scenario->algorithm.phi = is_told ? scenario->algorithm.phi : 180;
    scenario->phi = 180;
}

// Each of the two bounds defaults to the other.
static bool read_bounds(const cJSON *root, Scenario *scenario, Error *error) {
    bool algorithm_has_phi = json_get(json_get(root, "algorithm"), "phi") != NULL;
    if (algorithm_has_phi) {
        scenario->phi = scenario->algorithm.phi;
    }
    if (!read_compass(json_get(root, "compass"), scenario, error)) {
        return false;
    }
    if (!algorithm_has_phi) {
        scenario->algorithm.phi = scenario->phi;
    }
    if (scenario->compass == COMPASS_NONE) {
        free_frames(root, scenario);
    }
    return true;
}

static bool read_visibility(const cJSON *item, Scenario *scenario, Error *error) {
    if (cJSON_IsString(item) && names_equal(item->valuestring, "unlimited")) {
        scenario->visibility = 0;
        return true;
    }
    return read_positive(item, &scenario->visibility, error);
}

static bool read_seed(const cJSON *item, uint64_t *seed, Error *error) {
    if (cJSON_IsString(item)) {
        return seed_parse(item->valuestring, seed, error) || fail_in_field(item, error);
    }
    if (cJSON_IsNumber(item) && item->valuedouble > (double)MAX_CYCLES) {
        return FAIL(error, "seed: a number this large loses digits; put it in quotes");
    }
    int64_t number = (int64_t)*seed;
    bool valid = read_int64(item, 0, MAX_CYCLES, &number, error);
    *seed = (uint64_t)number;
    return valid;
}

static bool read_robot(const cJSON *item, const Scenario *scenario, RobotSpec *robot, Error *error) {
    static const char *const fields[] = {"at", "deviation", "scale", "light", "mirrored", "controller", NULL};
    robot->has_at = json_get(item, "at") != NULL;
    robot->has_deviation = json_get(item, "deviation") != NULL;
    robot->has_mirrored = json_get(item, "mirrored") != NULL;
    if (!read_object(item, fields, error) || !read_point(json_get(item, "at"), &robot->at, error) ||
        !read_angle(json_get(item, "deviation"), -180, 180, &robot->deviation, error) ||
        !read_positive(json_get(item, "scale"), &robot->scale, error) ||
        !read_bool(json_get(item, "mirrored"), &robot->mirrored, error) ||
        !read_string(json_get(item, "controller"), robot->controller, sizeof robot->controller, error)) {
        return false;
    }
    if (!read_int(json_get(item, "light"), 0, scenario->colors - 1, &robot->light, error)) {
        return FAIL_IN(error, "colour out of range for \"colors\": %d", scenario->colors);
    }
    return fabs(robot->deviation) <= scenario->phi ||
           FAIL(error, "deviation: %.15g is beyond the compass's phi of %.15g", robot->deviation, scenario->phi);
}

static bool read_robots(const cJSON *item, Scenario *scenario, Error *error) {
    if (cJSON_IsArray(item)) {
        scenario->robot_count = cJSON_GetArraySize(item);
        if (scenario->robot_count < 1 || scenario->robot_count > MAX_ROBOTS) {
            return FAIL(error, "robots: must list from 1 to %d robots, not %d", MAX_ROBOTS, scenario->robot_count);
        }
    } else if (!read_int(item, 1, MAX_ROBOTS, &scenario->robot_count, error)) {
        return false;
    }
    scenario->robots = allocate((size_t)scenario->robot_count, sizeof(RobotSpec));
    const cJSON *listed = item ? item->child : NULL;
    for (int i = 0; i < scenario->robot_count; i++, listed = listed ? listed->next : NULL) {
        scenario->robots[i].scale = 1;
        if (listed && !read_robot(listed, scenario, &scenario->robots[i], error)) {
            return FAIL_IN(error, "robots[%d]", i);
        }
    }
    return true;
}

static void keep_step(AdversarySpec *script, Steps *steps, const Step *step) {
    if (script->keeps_order_only) {
        script->order = make_room(script->order, script_length(script), sizeof *script->order);
        script->order[script_length(script)] = (uint16_t)(step->robot * STEP_KINDS + (int)step->kind);
    } else {
        steps->items = make_room(steps->items, steps->count, sizeof(Step));
        steps->items[steps->count] = *step;
    }
    steps->count++;
}

static bool read_steps(const cJSON *adversary, const char *key, Scenario *scenario, Steps *steps, Error *error) {
    JsonList list;
    if (!json_get(adversary, key)) {
        return true;
    }
    if (!json_list_open(&list, json_get(adversary, key))) {
        return FAIL(error, "%s: must be a list of steps, [...]", key);
    }
    const cJSON *item;
    for (Step step; (item = json_list_next(&list)) && step_read(item, scenario->robot_count, &step, error);) {
        keep_step(&scenario->adversary, steps, &step);
    }
    json_list_close(&list);
    return !item || FAIL_IN(error, "%s[%zu]", key, steps->count);
}

static bool check_adversary(const AdversarySpec *adversary, Error *error) {
    bool loop_looks = adversary->loop.count == 0;
    for (size_t i = adversary->steps.count; i < script_length(adversary); i++) {
        loop_looks = loop_looks || script_order(adversary, i).kind == STEP_LOOK;
    }
    if (adversary->kind != ADVERSARY_SCRIPT && script_length(adversary) > 0) {
        return FAIL(error, "only \"script\" takes steps and a loop");
    }
    if (adversary->k && adversary->kind == ADVERSARY_MANUAL) {
        return FAIL(error, "k bounds the seeded adversaries and scripts, and \"manual\" is neither");
    }
    return loop_looks || FAIL(error, "loop: it has no look, so it cannot repeat");
}

// A bound k that comes with an algorithm's theorem does not bind a person.
static bool read_adversary_name(const cJSON *item, AdversarySpec *adversary, Error *error) {
    bool valid = READ_ENUM(item, ADVERSARY_NAMES, "adversary", &adversary->kind, error);
    adversary->k = adversary->kind == ADVERSARY_MANUAL ? 0 : adversary->k;
    return valid;
}

static bool read_adversary(const cJSON *item, Scenario *scenario, Error *error) {
    static const char *const fields[] = {"name", "k", "move_ms", "steps", "loop", NULL};
    AdversarySpec *adversary = &scenario->adversary;
    if (!item || cJSON_IsString(item)) {
        return read_adversary_name(item, adversary, error);
    }
    if (json_get(item, "steps") || json_get(item, "loop")) {
        adversary->kind = ADVERSARY_SCRIPT;
    }
    return (read_object(item, fields, error) && read_adversary_name(json_get(item, "name"), adversary, error) &&
            read_int(json_get(item, "k"), 1, MAX_K, &adversary->k, error) &&
            read_int(json_get(item, "move_ms"), 0, MAX_WAIT_MS, &adversary->move_ms, error) &&
            read_steps(item, "steps", scenario, &adversary->steps, error) &&
            read_steps(item, "loop", scenario, &adversary->loop, error) && check_adversary(adversary, error)) ||
           fail_in_field(item, error);
}

static bool read_faults(const cJSON *list, Scenario *scenario, Error *error) {
    if (list && (!cJSON_IsArray(list) || cJSON_GetArraySize(list) > MAX_FAULTS)) {
        return FAIL(error, "faults: must be a list of at most %d faults", MAX_FAULTS);
    }
    scenario->faults = allocate((size_t)cJSON_GetArraySize(list), sizeof(Fault));
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next, scenario->fault_count++) {
        if (!fault_read(item, scenario->robot_count, &scenario->faults[scenario->fault_count], error)) {
            return FAIL_IN(error, "faults[%d]", scenario->fault_count);
        }
    }
    return true;
}

static bool read_start_lights(const cJSON *item, Scenario *scenario, Error *error) {
    bool valid = READ_ENUM(item, START_LIGHTS_NAMES, "choice", &scenario->start_lights, error);
    scenario->draws_lights = item && scenario->start_lights != START_LIGHTS_GIVEN;
    return valid;
}

static bool read_model(const cJSON *root, Scenario *scenario, Error *error) {
    scenario->usual_mirroring = scenario->mirroring;
    return READ_ENUM(json_get(root, "timing"), TIMING_NAMES, "timing", &scenario->timing, error) &&
           read_bounds(root, scenario, error) && read_positive(json_get(root, "delta"), &scenario->delta, error) &&
           read_int(json_get(root, "colors"), 1, MAX_COLORS, &scenario->colors, error) &&
           read_bool(json_get(root, "deterministic"), &scenario->deterministic, error) &&
           READ_ENUM(json_get(root, "multiplicity"), MULTIPLICITY_NAMES, "detection", &scenario->multiplicity, error) &&
           read_visibility(json_get(root, "visibility"), scenario, error) &&
           read_bool(json_get(root, "rigid"), &scenario->rigid, error) &&
           read_bool(json_get(root, "obstruction"), &scenario->obstruction, error) &&
           read_start_lights(json_get(root, "start_lights"), scenario, error) &&
           READ_ENUM(json_get(root, "placement"), PLACEMENT_NAMES, "placement", &scenario->placement, error) &&
           READ_ENUM(json_get(root, "mirrored"), MIRRORING_NAMES, "choice", &scenario->mirroring, error);
}

static bool read_run_settings(const cJSON *root, Scenario *scenario, Error *error) {
    if (!read_seed(json_get(root, "seed"), &scenario->seed, error) ||
        !read_int64(json_get(root, "max_cycles"), 0, MAX_CYCLES, &scenario->max_cycles, error) ||
        !READ_ENUM(json_get(root, "clock"), CLOCK_NAMES, "clock", &scenario->clock, error) ||
        !read_int(json_get(root, "patience_ms"), 1, MAX_WAIT_MS, &scenario->patience_ms, error) ||
        !READ_ENUM(json_get(root, "on_lost"), LOST_POLICY_NAMES, "choice", &scenario->on_lost, error)) {
        return false;
    }
    return scenario->clock == CLOCK_VIRTUAL || scenario->adversary.kind < ADVERSARY_SCRIPT ||
           FAIL(error, "clock: real time orders the steps under the wall clock, so the %s adversary cannot",
                ADVERSARY_NAMES[scenario->adversary.kind]);
}

bool scenario_read(const cJSON *root, ApplyModel *apply_model, Scenario *scenario, Error *error) {
    static const char *const fields[] = {
        "format",       "algorithm",  "timing",       "compass", "delta",       "colors",   "deterministic",
        "multiplicity", "visibility", "goal",         "robots",  "placement",   "mirrored", "adversary",
        "seed",         "max_cycles", "clock",        "on_lost", "patience_ms", "faults",   "rigid",
        "obstruction",  "keep",       "start_lights", "$schema", NULL};
    *scenario = DEFAULTS;
    if (!cJSON_IsObject(root)) {
        return FAIL(error, "a scenario is a JSON object, such as {\"algorithm\": \"ad\"}");
    }
    if (json_get(root, "judge")) {
        return FAIL(error, "judge: a scenario never starts a program; name it with --judge CMD");
    }
    if (format_read(json_get(root, "format"), error) && read_object(root, fields, error) &&
        read_algorithm(json_get(root, "algorithm"), &scenario->algorithm, error) && apply_model(scenario, error) &&
        read_model(root, scenario, error) && read_robots(json_get(root, "robots"), scenario, error) &&
        goal_read(root, scenario, error) && read_adversary(json_get(root, "adversary"), scenario, error) &&
        read_run_settings(root, scenario, error) && read_faults(json_get(root, "faults"), scenario, error)) {
        return true;
    }
    scenario_free(scenario);
    return false;
}
