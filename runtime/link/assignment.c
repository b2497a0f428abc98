// Assigns links to the robots of a scenario, as a bipartite matching. A place may need a certain name or controller
// label, a link that knows the algorithm, or, for kill and pause faults, a robot that takes those.
//
// Greedy passes fill the places in order of preference. But a greedy choice can take the only link that another place
// could use. So a last pass looks for augmenting paths (Kuhn's algorithm): it takes a link from a place that can get
// another. Once no such path exists the matching is maximum, so a run never waits for robots that it already has.
#include "runtime/link/assignment.h"

#include "base/memory.h"
#include "runtime/link/abilities.h"
#include "runtime/link/local_robot.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { NO_PLACE = -1 };

// Robots that have failed come last.
static LinkPool pool_of(const Hub *hub, bool (*belongs)(const Link *link)) {
    LinkPool pool = {.links = allocate((size_t)hub->link_count, sizeof(Link *))};
    for (int has_failed = 0; has_failed < 2; has_failed++) {
        for (int i = 0; i < hub->link_count; i++) {
            if ((hub->links[i]->failures > 0) == has_failed && belongs(hub->links[i])) {
                pool.links[pool.count++] = hub->links[i];
            }
        }
    }
    return pool;
}

static bool is_free(const Link *link) {
    return !link->channel && link_is_present(link) && !link->is_barred && !link_is_awaited(link);
}

// A built-in robot is waited for even while it is barred, so that no outside controller stands in for it.
static bool will_be_free(const Link *link) {
    bool is_there = link->channel || link_is_present(link) || link_is_awaited(link);
    return link->local ? !link->local->stopping && (is_there || !local_robot_is_failing(link->local))
                       : is_there && (!link->is_barred || link_is_built_in(link));
}

LinkPool pool_of_free_robots(const Hub *hub) {
    return pool_of(hub, is_free);
}

LinkPool pool_of_all_robots(const Hub *hub) {
    return pool_of(hub, will_be_free);
}

void pool_extend(LinkPool *pool, Link *link, int count) {
    assert(count >= 0);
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

void pool_remove(LinkPool *pool, Link *const *links, int count) {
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

void pool_free(LinkPool *pool) {
    free(pool->links);
    *pool = (LinkPool){0};
}

static const Fault *signal_fault_for(const Scenario *scenario, int robot) {
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if (scenario_sends_signal(scenario, fault) && (fault->robot == EVERY_ROBOT || fault->robot == robot)) {
            return fault;
        }
    }
    return NULL;
}

// A robot that is asked for by name or label may run an algorithm of its own. But if it lists its algorithms, the
// scenario's must be among them, so that one known algorithm is not passed off as another. A built-in robot has none of
// its own.
static bool lists_algorithms(const Link *link, const Scenario *scenario) {
    return (link_is_built_in(link) || (link->algorithms && link->algorithms->child)) &&
           strcmp(scenario->algorithm.name, EXTERNAL_ALGORITHM) != 0;
}

// `links` has an entry for each place. The other arrays have one for each link of the pool.
typedef struct {
    const LinkPool *pool;
    const Scenario *scenario;
    Link **links;
    int *place; // the place that the link has, or NO_PLACE
    bool *knows_the_algorithm, *reads_the_rules, *is_visited;
} Matching;

// Places that ask for a name or a label are filled first. Any other place prefers a built-in robot, and then a robot
// that lists the algorithm.
typedef enum { BY_NAME, BY_CONTROLLER, BUILT_IN, LISTED, ANY_LINK, PASS_COUNT } MatchingPass;

static bool fits(const Matching *matching, int candidate, const char *wanted, bool needs_signals, MatchingPass pass) {
    const Link *link = matching->pool->links[candidate];
    if ((needs_signals && !link_takes_signals(link)) || !matching->reads_the_rules[candidate]) {
        return false;
    }
    if (*wanted) {
        return (strcmp(link->name, wanted) == 0 || (pass != BY_NAME && strcmp(link->controller, wanted) == 0)) &&
               (matching->knows_the_algorithm[candidate] || !lists_algorithms(link, matching->scenario));
    }
    return matching->knows_the_algorithm[candidate] &&
           (pass == ANY_LINK || (pass == BUILT_IN && link_is_built_in(link)) ||
            (pass == LISTED && lists_algorithms(link, matching->scenario) && !link->failures));
}

// With `may_displace`, it may take a link from a place that can get another.
static bool fill_place(Matching *matching, int robot, MatchingPass pass, bool may_displace) {
    const char *wanted = matching->scenario->robots[robot].controller;
    bool needs_signals = signal_fault_for(matching->scenario, robot) != NULL;
    for (int i = 0; i < matching->pool->count; i++) {
        int holder = matching->place[i];
        if ((holder != NO_PLACE && (!may_displace || matching->is_visited[i])) ||
            !fits(matching, i, wanted, needs_signals, pass)) {
            continue;
        }
        matching->is_visited[i] = may_displace;
        if (holder == NO_PLACE || fill_place(matching, holder, pass, true)) {
            matching->place[i] = robot;
            matching->links[robot] = matching->pool->links[i];
            return true;
        }
    }
    return false;
}

// Returns the number of places that are filled, including the `filled` from before.
static int fill_places(Matching *matching, int filled, MatchingPass pass, bool may_displace) {
    for (int robot = 0; robot < matching->scenario->robot_count && filled < matching->pool->count; robot++) {
        if (!matching->links[robot] && fill_place(matching, robot, pass, may_displace)) {
            filled++;
            memset(matching->is_visited, 0, (size_t)matching->pool->count * sizeof(bool));
        }
    }
    return filled;
}

#ifndef NDEBUG
// Whether exactly `filled` places have a link, and both directions of the matching agree.
static bool is_consistent(const Matching *matching, int filled) {
    int used_links = 0;
    for (int i = 0; i < matching->pool->count; i++) {
        int place = matching->place[i];
        if (place != NO_PLACE && matching->links[place] != matching->pool->links[i]) {
            return false;
        }
        used_links += place != NO_PLACE;
    }
    int filled_places = 0;
    for (int robot = 0; robot < matching->scenario->robot_count; robot++) {
        filled_places += matching->links[robot] != NULL;
    }
    return used_links == filled && filled_places == filled;
}
#endif

int pool_choose(const LinkPool *pool, const Scenario *scenario, Link **links) {
    size_t count = (size_t)pool->count;
    Matching matching = {.pool = pool,
                         .scenario = scenario,
                         .links = links,
                         .place = allocate(count, sizeof(int)),
                         .knows_the_algorithm = allocate(count, sizeof(bool)),
                         .reads_the_rules = allocate(count, sizeof(bool)),
                         .is_visited = allocate(count, sizeof(bool))};
    for (size_t i = 0; i < count; i++) {
        matching.place[i] = NO_PLACE;
        matching.knows_the_algorithm[i] = link_knows_algorithm(pool->links[i], scenario->algorithm.name);
        matching.reads_the_rules[i] = link_reads_rules(pool->links[i], &scenario->algorithm);
    }
    memset(links, 0, (size_t)scenario->robot_count * sizeof(Link *));
    int filled = 0;
    for (MatchingPass pass = BY_NAME; pass < PASS_COUNT; pass++) {
        filled = fill_places(&matching, filled, pass, false);
    }
    filled = fill_places(&matching, filled, ANY_LINK, true);
    assert(is_consistent(&matching, filled));
    free(matching.place);
    free(matching.knows_the_algorithm);
    free(matching.reads_the_rules);
    free(matching.is_visited);
    return scenario->robot_count - filled;
}

int assignment_choose(const Hub *hub, const Scenario *scenario, Link **links) {
    LinkPool pool = pool_of_free_robots(hub);
    int missing = pool_choose(&pool, scenario, links);
    pool_free(&pool);
    return missing;
}

bool assignment_stands_in(const Scenario *scenario, Link *const *links, int robot) {
    return links[robot] && !link_is_built_in(links[robot]) && !scenario->robots[robot].controller[0] &&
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

static void name_outdated_robot(const Hub *hub, const AlgorithmSpec *algorithm, Text *out) {
    for (int i = 0; i < hub->link_count; i++) {
        const Link *link = hub->links[i];
        bool lacks_algorithm = link_is_built_in(link) && strcmp(algorithm->name, EXTERNAL_ALGORITHM) != 0 &&
                               !link_knows_algorithm(link, algorithm->name);
        if (lacks_algorithm || !link_reads_rules(link, algorithm)) {
            text_printf(out, " (\"%s\" has not said that it understands %s; upgrade it)", excerpt(link->name).text,
                        lacks_algorithm ? "that algorithm" : "these rules");
            return;
        }
    }
}

void assignment_describe_missing(const Hub *hub, const Scenario *scenario, Link *const *links, Text *out) {
    int missing = 0;
    int wanted_count = 0;
    const char *wanted = NULL;
    for (int robot = 0; robot < scenario->robot_count; robot++) {
        const char *controller = scenario->robots[robot].controller;
        missing += !links[robot];
        if (!links[robot] && *controller && (!wanted || strcmp(wanted, controller) == 0)) {
            wanted = controller;
            wanted_count++;
        }
    }
    text_printf(out, "%d more robot%s", missing, missing == 1 ? "" : "s");
    if (wanted) {
        text_printf(out, " (%d with the controller \"%s\")", wanted_count, excerpt(wanted).text);
    }
    if (strcmp(scenario->algorithm.name, EXTERNAL_ALGORITHM) != 0) {
        text_printf(out, " to play %s", scenario->algorithm.name);
    } else if (!wanted) {
        text_add(out, " with an outside controller");
    }
    for (int robot = 0; robot < scenario->robot_count; robot++) {
        if (!links[robot] && signal_fault_for(scenario, robot)) {
            text_add(out, " (a kill or a pause needs askew-robotd --allow-faults)");
            break;
        }
    }
    name_outdated_robot(hub, &scenario->algorithm, out);
}

// Tries to fill only the places that signals target, from the robots that take them.
bool assignment_check_signals(const LinkPool *pool, const Scenario *scenario, Error *error) {
    size_t count = (size_t)scenario->robot_count;
    Scenario targeted = {.algorithm = scenario->algorithm, .robots = allocate(count, sizeof(RobotSpec))};
    int *numbers = allocate(count, sizeof(int));
    for (int robot = 0; robot < scenario->robot_count; robot++) {
        if (signal_fault_for(scenario, robot)) {
            numbers[targeted.robot_count] = robot;
            targeted.robots[targeted.robot_count++] = scenario->robots[robot];
        }
    }
    LinkPool takers = {0};
    for (int i = 0; i < pool->count; i++) {
        pool_extend(&takers, pool->links[i], link_takes_signals(pool->links[i]));
    }
    Link **links = allocate(count, sizeof(Link *));
    bool valid = targeted.robot_count == 0 || pool_choose(&takers, &targeted, links) == 0;
    for (int i = 0; !valid && i < targeted.robot_count; i++) {
        if (!links[i]) {
            const Fault *fault = signal_fault_for(scenario, numbers[i]);
            error_set(error,
                      "faults[%d]: %s is a signal, and robot %d would be one that askew did not start, and that does "
                      "not allow faults; start it with askew-robotd --allow-faults, or try partition",
                      (int)(fault - scenario->faults), FAULT_NAMES[fault->kind], numbers[i]);
            break;
        }
    }
    free(links);
    pool_free(&takers);
    free(numbers);
    free(targeted.robots);
    return valid;
}
