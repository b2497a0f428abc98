#include "proto/goal_read.h"

#include "base/fields.h"
#include "base/memory.h"

static bool read_pattern(const cJSON *list, Scenario *scenario, Error *error) {
    if (!cJSON_IsArray(list)) {
        return FAIL(error, "pattern: must be a list of points, [[x, y], ...]");
    }
    if (cJSON_GetArraySize(list) != scenario->robot_count) {
        return FAIL(error, "pattern: it has %d points, and there are %d robots; it needs one for each",
                    cJSON_GetArraySize(list), scenario->robot_count);
    }
    Vec2 *points = scenario->pattern = allocate((size_t)scenario->robot_count, sizeof(Vec2));
    bool has_size = false;
    int i = 0;
    for (const cJSON *item = list->child; item; item = item->next, i++) {
        if (cJSON_IsNull(item) || !read_point(item, &points[i], error)) {
            return (cJSON_IsNull(item) && FAIL(error, "must be a point, [x, y]")) || FAIL_IN(error, "pattern[%d]", i);
        }
        has_size = has_size || points[i].x != points[0].x || points[i].y != points[0].y;
    }
    return has_size || FAIL(error, "pattern: its points are all one; the goal for that is \"gather-all\"");
}

static bool read_long_form(const cJSON *item, Scenario *scenario, Error *error) {
    static const char *const fields[] = {"converge", "pattern", NULL};
    const cJSON *pattern = json_get(item, "pattern");
    if (!read_object(item, fields, error)) {
        return false;
    }
    if (pattern && json_get(item, "converge")) {
        return FAIL(error, "it has both converge and pattern; choose one");
    }
    scenario->goal = pattern ? GOAL_PATTERN : GOAL_CONVERGE;
    return pattern ? read_pattern(pattern, scenario, error)
                   : require_field(item, "converge", error) &&
                         read_positive(json_get(item, "converge"), &scenario->converge, error);
}

static bool read_goal(const cJSON *item, Scenario *scenario, Error *error) {
    if (!item) { // the algorithm's own
        scenario->goal = scenario->converge > 0 ? GOAL_CONVERGE : scenario->goal;
        return true;
    }
    scenario->converge = 0;
    if (cJSON_IsObject(item)) {
        return read_long_form(item, scenario, error) || fail_in_field(item, error);
    }
    int goal = GOAL_PATTERN;
    if (cJSON_IsString(item) && !read_name(item, GOAL_NAMES, "goal", &goal, error)) {
        return false;
    }
    scenario->goal = (Goal)goal;
    return goal < GOAL_PATTERN ||
           FAIL(error, "goal: must be \"gather\" or {\"converge\": eps} (--converge EPS), or else \"gather-all\", "
                       "\"circle\", \"mutual-visibility\" or, in a file, {\"pattern\": [[x, y], ...]}");
}

static bool read_invariant(const cJSON *item, Scenario *scenario, Error *error) {
    bool *const kept[] = {&scenario->keep_connected, &scenario->keep_apart};
    int index = -1;
    bool valid = read_name(item, KEEP_NAMES, "invariant", &index, error);
    if (valid && index >= 0) {
        *kept[index] = true;
    }
    return valid;
}

static bool read_keep(const cJSON *keep, Scenario *scenario, Error *error) {
    if (!cJSON_IsArray(keep)) {
        return read_invariant(keep, scenario, error);
    }
    scenario->keep_connected = scenario->keep_apart = false;
    for (const cJSON *item = keep->child; item; item = item->next) {
        if (!read_invariant(item, scenario, error)) {
            return fail_in_field(keep, error);
        }
    }
    return true;
}

static bool pattern_has_stack(const Scenario *scenario) {
    for (int i = 0; scenario->pattern && i < scenario->robot_count; i++) {
        for (int j = 0; j < i; j++) {
            if (vec_is_zero(vec_sub(scenario->pattern[i], scenario->pattern[j]))) {
                return true;
            }
        }
    }
    return false;
}

static bool can_be_met(const Scenario *scenario, bool names_goal, Error *error) {
    if (scenario->keep_apart && names_goal && goal_is_to_gather(scenario->goal)) {
        return FAIL(error, "keep: robots that keep apart cannot %s; choose another goal", GOAL_NAMES[scenario->goal]);
    }
    if (scenario->keep_connected && scenario->visibility == 0) {
        return FAIL(error, "keep: with unlimited sight the robots are always connected; give a radius, --visibility R");
    }
    if (scenario->keep_apart && pattern_has_stack(scenario)) {
        return FAIL(error, "keep: robots that keep apart cannot form a pattern that has one point twice");
    }
    return scenario->goal != GOAL_CIRCLE || scenario->robot_count >= 3 ||
           FAIL(error, "goal: a circle takes at least 3 robots, not %d; raise --robots", scenario->robot_count);
}

bool goal_read(const cJSON *root, Scenario *scenario, Error *error) {
    return read_goal(json_get(root, "goal"), scenario, error) && read_keep(json_get(root, "keep"), scenario, error) &&
           can_be_met(scenario, json_get(root, "goal") != NULL, error);
}
