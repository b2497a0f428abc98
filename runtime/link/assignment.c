#include "runtime/link/assignment.h"

#include "base/memory.h"
#include "runtime/link/local_robot.h"

#include <stdlib.h>
#include <string.h>

enum { NOBODY = -1 };

// The robots that were set aside come last.
static Pool pool_of(const Hub *hub, bool (*belongs)(const Link *link)) {
    Pool pool = {.links = allocate((size_t)hub->link_count, sizeof(Link *))};
    for (int set_aside = 0; set_aside < 2; set_aside++) {
        for (int i = 0; i < hub->link_count; i++) {
            if ((hub->links[i]->failures > 0) == set_aside && belongs(hub->links[i])) {
                pool.links[pool.count++] = hub->links[i];
            }
        }
    }
    return pool;
}

static bool is_free(const Link *link) {
    return !link->channel && link_is_present(link) && !link->is_barred;
}

static bool is_built_in(const Link *link) {
    return strcmp(link->controller, BUILT_IN_CONTROLLER) == 0;
}

// A built-in robot is waited for even while it is barred, so that no other stands in for it.
static bool will_be_free(const Link *link) {
    bool is_there = link->channel || link_is_present(link);
    return link->local ? !link->local->stopping && (is_there || !local_robot_is_failing(link->local))
                       : is_there && (!link->is_barred || is_built_in(link));
}

Pool pool_of_free_robots(const Hub *hub) {
    return pool_of(hub, is_free);
}

Pool pool_of_all_robots(const Hub *hub) {
    return pool_of(hub, will_be_free);
}

void pool_extend(Pool *pool, Link *link, int count) {
    pool->links = reallocate(pool->links, (size_t)pool->count + (size_t)count + 1, sizeof(Link *));
    int place = pool->count;
    for (; place > 0 && pool->links[place - 1]->failures; place--) {
        pool->links[place - 1 + count] = pool->links[place - 1];
    }
    for (int i = 0; i < count; i++) {
        pool->links[place + i] = link;
    }
    pool->count += count;
}

void pool_remove(Pool *pool, Link *const *links, int count) {
    int kept = 0;
    for (int i = 0; i < pool->count; i++) {
        int place = 0;
        while (place < count && links[place] != pool->links[i]) {
            place++;
        }
        pool->links[kept] = pool->links[i];
        kept += place == count;
    }
    pool->count = kept;
}

void pool_free(Pool *pool) {
    free(pool->links);
    *pool = (Pool){0};
}

static const Fault *signal_aimed_at(const Scenario *scenario, int robot) {
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if (fault_is_signal(fault->kind) && (fault->robot == EVERY_ROBOT || fault->robot == robot)) {
            return fault;
        }
    }
    return NULL;
}

static bool knows_algorithm(const Link *link, const char *name) {
    if (strcmp(name, EXTERNAL_ALGORITHM) == 0) {
        return !is_built_in(link);
    }
    for (const cJSON *known = link->algorithms ? link->algorithms->child : NULL; known; known = known->next) {
        if (cJSON_IsString(known) && strcmp(known->valuestring, name) == 0) {
            return true;
        }
    }
    return !link->algorithms;
}

// A robot that is asked for may bring a rule of its own, but must not pass one known algorithm off as another.
static bool lists_algorithms(const Link *link, const Scenario *scenario) {
    return link->algorithms && link->algorithms->child && strcmp(scenario->algorithm.name, EXTERNAL_ALGORITHM) != 0;
}

// A matching of places to robots. Each array but `links` has an entry for each robot of the pool.
typedef struct {
    const Pool *pool;
    const Scenario *scenario;
    Link **links;
    int *place;
    bool *is_able, *is_tried;
} Matching;

// The choosiest places are filled first, and a place that takes anybody prefers the built-in algorithm,
// and then a robot that lists it.
typedef enum { BY_NAME, BY_CONTROLLER, BUILT_IN, LISTED, ANYBODY, PASS_COUNT } Pass;

static bool fits(const Matching *matching, int candidate, const char *wanted, bool needs_local, Pass pass) {
    const Link *link = matching->pool->links[candidate];
    if (needs_local && !link->local) {
        return false;
    }
    if (*wanted) {
        return (strcmp(link->name, wanted) == 0 || (pass != BY_NAME && strcmp(link->controller, wanted) == 0)) &&
               (matching->is_able[candidate] || !lists_algorithms(link, matching->scenario));
    }
    return matching->is_able[candidate] &&
           (pass == ANYBODY || (pass == BUILT_IN && is_built_in(link)) ||
            (pass == LISTED && lists_algorithms(link, matching->scenario) && !link->failures));
}

// With `displaces`, it takes a robot from a place that can get another.
static bool fill_place(Matching *matching, int robot, Pass pass, bool displaces) {
    const char *wanted = matching->scenario->robots[robot].controller;
    bool needs_local = signal_aimed_at(matching->scenario, robot) != NULL;
    for (int i = 0; i < matching->pool->count; i++) {
        int holder = matching->place[i];
        if ((holder != NOBODY && (!displaces || matching->is_tried[i])) ||
            !fits(matching, i, wanted, needs_local, pass)) {
            continue;
        }
        matching->is_tried[i] = displaces;
        if (holder == NOBODY || fill_place(matching, holder, pass, true)) {
            matching->place[i] = robot;
            matching->links[robot] = matching->pool->links[i];
            return true;
        }
    }
    return false;
}

// Gives the number of places filled.
static int fill_places(Matching *matching, int filled, Pass pass, bool displaces) {
    for (int robot = 0; robot < matching->scenario->robot_count && filled < matching->pool->count; robot++) {
        if (!matching->links[robot] && fill_place(matching, robot, pass, displaces)) {
            filled++;
            memset(matching->is_tried, 0, (size_t)matching->pool->count * sizeof(bool));
        }
    }
    return filled;
}

int pool_choose(const Pool *pool, const Scenario *scenario, Link **links) {
    size_t count = (size_t)pool->count;
    Matching matching = {.pool = pool,
                         .scenario = scenario,
                         .links = links,
                         .place = allocate(count, sizeof(int)),
                         .is_able = allocate(count, sizeof(bool)),
                         .is_tried = allocate(count, sizeof(bool))};
    for (size_t i = 0; i < count; i++) {
        matching.place[i] = NOBODY;
        matching.is_able[i] = knows_algorithm(pool->links[i], scenario->algorithm.name);
    }
    memset(links, 0, (size_t)scenario->robot_count * sizeof(Link *));
    int filled = 0;
    for (Pass pass = BY_NAME; pass < PASS_COUNT; pass++) {
        filled = fill_places(&matching, filled, pass, false);
    }
    filled = fill_places(&matching, filled, ANYBODY, true);
    free(matching.place);
    free(matching.is_able);
    free(matching.is_tried);
    return scenario->robot_count - filled;
}

int assignment_choose(const Hub *hub, const Scenario *scenario, Link **links) {
    Pool pool = pool_of_free_robots(hub);
    int missing = pool_choose(&pool, scenario, links);
    pool_free(&pool);
    return missing;
}

bool assignment_stands_in(const Scenario *scenario, Link *const *links, int robot) {
    return links[robot] && !is_built_in(links[robot]) && !scenario->robots[robot].controller[0] &&
           strcmp(scenario->algorithm.name, EXTERNAL_ALGORITHM) != 0;
}

int64_t assignment_penalty(const Scenario *scenario, Link *const *links) {
    const int64_t rank = MAX_ROBOTS + 1;
    int64_t penalty = 0;
    for (int robot = 0; robot < scenario->robot_count; robot++) {
        if (assignment_stands_in(scenario, links, robot)) {
            penalty += links[robot]->algorithms ? rank : rank * rank;
        }
        penalty += links[robot] && links[robot]->failures && !links[robot]->local;
    }
    return penalty;
}

void assignment_describe_missing(const Scenario *scenario, Link *const *links, Text *out) {
    int missing = 0;
    int particular = 0;
    const char *wanted = NULL;
    for (int robot = 0; robot < scenario->robot_count; robot++) {
        const char *controller = scenario->robots[robot].controller;
        missing += !links[robot];
        if (!links[robot] && *controller && (!wanted || strcmp(wanted, controller) == 0)) {
            wanted = controller;
            particular++;
        }
    }
    text_printf(out, "%d more robot%s", missing, missing == 1 ? "" : "s");
    if (wanted) {
        text_printf(out, " (%d with the controller \"%s\")", particular, excerpt(wanted).text);
    }
    if (strcmp(scenario->algorithm.name, EXTERNAL_ALGORITHM) != 0) {
        text_printf(out, " to play %s", scenario->algorithm.name);
    } else if (!wanted) {
        text_add(out, " with an outside controller");
    }
}

// Tries to fill only the places that signals are aimed at, from askew's own robots.
bool assignment_check_signals(const Pool *pool, const Scenario *scenario, Error *error) {
    size_t count = (size_t)scenario->robot_count;
    Scenario aimed_at = {.algorithm = scenario->algorithm, .robots = allocate(count, sizeof(RobotSpec))};
    int *numbers = allocate(count, sizeof(int));
    for (int robot = 0; robot < scenario->robot_count; robot++) {
        if (signal_aimed_at(scenario, robot)) {
            numbers[aimed_at.robot_count] = robot;
            aimed_at.robots[aimed_at.robot_count++] = scenario->robots[robot];
        }
    }
    Pool local = {0};
    for (int i = 0; i < pool->count; i++) {
        pool_extend(&local, pool->links[i], pool->links[i]->local != NULL);
    }
    Link **links = allocate(count, sizeof(Link *));
    bool valid = aimed_at.robot_count == 0 || pool_choose(&local, &aimed_at, links) == 0;
    for (int i = 0; !valid && i < aimed_at.robot_count; i++) {
        if (!links[i]) {
            const Fault *fault = signal_aimed_at(scenario, numbers[i]);
            error_set(error,
                      "faults[%d]: %s is a signal, and robot %d would be one that askew did not start; it has %d "
                      "built-in robots of its own (--robots). Try partition",
                      (int)(fault - scenario->faults), FAULT_NAMES[fault->kind], numbers[i], local.count);
            break;
        }
    }
    free(links);
    pool_free(&local);
    free(numbers);
    free(aimed_at.robots);
    return valid;
}
