// Robots with lights may all stay for a while and go on changing colours, until some combination makes one of them
// move. So being at rest is not yet a success. The world cannot ask the algorithm what it would do, and has to go by
// the answers that it has seen since the rest began. Positions are fixed during a rest, so only colours vary, and the
// rest is permanent if one of three tests passes:
// 1. Every robot has seen the current colours and kept its own.
// 2. The schedule is periodic, and the colours and phases have returned to an earlier state at the same point of it.
// 3. The schedule is not periodic, but a search of all the colour states that the timing allows finds only views that
//    have already been answered by staying.
//
// If the search reaches its size limit, the test fails and the run goes on. Views and states are compared by 64-bit
// hashes.
#include "scheduler/model/rest.h"

#include "scheduler/model/random.h"

#include <assert.h>

enum { MAX_STATES = 4096, STATE_SLOTS = 2 * MAX_STATES };

static size_t bytes_for(int answers) {
    return sizeof(RestAnswers) + (size_t)answers * sizeof(RestAnswer);
}

RestAnswers *rest_answers_copy(const RestAnswers *rest) {
    return rest ? duplicate(rest, 1, bytes_for(rest->count)) : NULL;
}

static bool takes_part(const World *world, const Robot *robot) {
    return robot->status == ROBOT_ACTIVE && counts_for_verdict(world, robot);
}

// Returns a hash that is equal for robots that answer alike: those that have the same controller, once all are on one
// point. Until then, each robot is a class of its own.
static uint64_t class_of(const World *world, const Robot *robot) {
    uint64_t kind = world->together ? 0 : (uint64_t)(robot - world->robots);
    for (const char *letter = world->scenario->robots[robot - world->robots].controller; *letter; letter++) {
        kind = random_mix(kind + 1) + (unsigned char)*letter;
    }
    return random_mix(kind + 1);
}

// The sum of these hashes over several robots identifies their multiset, whatever their order.
static uint64_t hash_lights(uint64_t kind, int light, int next_light) {
    return random_mix(kind + (uint64_t)(light * MAX_COLORS + next_light));
}

static uint64_t hash_view(uint64_t all_lights, uint64_t kind, int light) {
    return random_mix(all_lights) + hash_lights(kind, light, 0);
}

NOINLINE void rest_note_look(const World *world, Robot *robot) {
    uint64_t all_lights = 0;
    for (const Robot *other = world->robots; other < world->robots + world->count; other++) {
        all_lights += takes_part(world, other) ? hash_lights(class_of(world, other), other->light, 0) : 0;
    }
    robot->rest_view = hash_view(all_lights, class_of(world, robot), robot->light);
}

// Remembers an answer to stay, if its look was taken during this rest.
NOINLINE void rest_note_answer(World *world, const Robot *robot) {
    RestAnswers *rest = world->rest;
    assert(rest && robot->phase == PHASE_ANSWERED);
    RestAnswer answer = {robot->rest_view, robot_next_light(robot)};
    bool is_new = robot->stays && !robot->answer.terminate && takes_part(world, robot) && rest->moves == world->moves &&
                  robot->look_number > rest->since && rest->count < MAX_REST_ANSWERS;
    for (int i = 0; is_new && i < rest->count; i++) {
        is_new = rest->answers[i].view != answer.view || rest->answers[i].light != answer.light;
    }
    if (is_new) {
        rest = world->rest = reallocate(rest, 1, bytes_for(rest->count + 1));
        rest->answers[rest->count++] = answer;
    }
}

// One robot in the search. Its colours differ between its look and its compute step.
typedef struct {
    uint64_t kind;
    int light, next_light;
} RobotColors;

// A depth-first search of all the colour states that the timing allows.
typedef struct {
    const RestAnswers *rest;
    Timing timing;
    RobotColors *robots;
    int count, state_count;
    uint64_t *states; // the visited states, as a hash set in which 0 marks a free slot
} ColorSearch;

static bool is_first_visit(ColorSearch *search, uint64_t state) {
    assert(state != 0 && search->state_count < STATE_SLOTS);
    size_t slot = state % STATE_SLOTS;
    while (search->states[slot] && search->states[slot] != state) {
        slot = (slot + 1) % STATE_SLOTS;
    }
    bool is_first = !search->states[slot];
    search->states[slot] = state;
    return is_first;
}

static bool all_stay_from(ColorSearch *search, bool looks_closed);

// Lets this robot look, and follows every answer that its view has had. Returns false if it has had none.
static bool all_stay_after_look(ColorSearch *search, RobotColors *robot, uint64_t all_lights) {
    uint64_t view = hash_view(all_lights, robot->kind, robot->light);
    int known = 0;
    bool stay = true;
    for (int i = 0; stay && i < search->rest->count; i++) {
        if (search->rest->answers[i].view == view) {
            known++;
            robot->next_light = search->rest->answers[i].light;
            stay = all_stay_from(search, search->timing == TIMING_SEQUENTIAL);
            robot->next_light = robot->light;
        }
    }
    return stay && known > 0;
}

// Whether every view that can be reached from the current state is known to be answered by staying. If `looks_closed`,
// no robot may look until all pending colours are visible.
static bool all_stay_from(ColorSearch *search, bool looks_closed) {
    uint64_t state = 0;
    uint64_t all_lights = 0;
    int pending = 0;
    for (const RobotColors *robot = search->robots; robot < search->robots + search->count; robot++) {
        state += hash_lights(robot->kind, robot->light, robot->next_light);
        all_lights += hash_lights(robot->kind, robot->light, 0);
        pending += robot->next_light != robot->light;
    }
    looks_closed = looks_closed && pending > 0 && search->timing != TIMING_ASYNC;
    if (!is_first_visit(search, random_mix(state + looks_closed) | 1)) {
        return true;
    }
    bool stay = ++search->state_count < MAX_STATES;
    for (RobotColors *robot = search->robots; stay && robot < search->robots + search->count; robot++) {
        int light = robot->light;
        if (robot->next_light != light) {
            robot->light = robot->next_light;
            stay = all_stay_from(search, true);
            robot->light = light;
        } else if (!looks_closed) {
            stay = all_stay_after_look(search, robot, all_lights);
        }
    }
    return stay;
}

// Whether every view that any schedule can still bring has been answered by staying.
static bool every_view_is_known(const World *world) {
    ColorSearch search = {.rest = world->rest,
                          .timing = world->scenario->timing,
                          .robots = allocate((size_t)world->count, sizeof(RobotColors)),
                          .states = allocate(STATE_SLOTS, sizeof(uint64_t))};
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (takes_part(world, robot)) {
            search.robots[search.count++] =
                (RobotColors){class_of(world, robot), robot->light, robot_next_light(robot)};
        }
    }
    bool known = all_stay_from(&search, world->looks_closed || (is_within_round(world) && world->round_looks_closed));
    free(search.robots);
    free(search.states);
    return known;
}

static int64_t looks_in_loop(const World *world) {
    const AdversarySpec *script = &world->scenario->adversary;
    int64_t looks = 0;
    for (size_t i = script->steps.count; i < script_length(script); i++) {
        Step step = script_order(script, i);
        looks += step.kind == STEP_LOOK && world->robots[step.robot].status != ROBOT_CRASHED;
    }
    return looks;
}

// Returns the number of looks after which the order of steps repeats, or 0 if the order is random or comes from
// outside.
static int64_t schedule_period(const World *world) {
    const Scenario *scenario = world->scenario;
    AdversaryKind kind = scenario->adversary.kind;
    int64_t loop = kind == ADVERSARY_SCRIPT ? looks_in_loop(world) : 0;
    bool is_fixed = kind == ADVERSARY_SCRIPT || kind == ADVERSARY_ROUND_ROBIN ||
                    (kind == ADVERSARY_LAZY && scenario->timing != TIMING_SSYNC);
    return loop                                                                                 ? loop
           : scenario->timing == TIMING_FSYNC || (is_fixed && !clock_is_timed(scenario->clock)) ? world->active
                                                                                                : 0;
}

// Brent's cycle detection: compares each state with a saved one, which is replaced at ever longer intervals.
static bool colors_repeat(World *world, int64_t period) {
    assert(period > 0);
    RestAnswers *rest = world->rest;
    int64_t now = world->summary.cycles;
    uint64_t state = (uint64_t)(now % period);
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        bool counts = takes_part(world, robot);
        state = hash_lights(random_mix(state + robot->phase), counts * robot->light, counts * robot_next_light(robot));
    }
    if (now > rest->saved_at && rest->saved_at > rest->scripted_looks && state == rest->saved_state) {
        return true;
    }
    if (now >= rest->next_try) {
        rest->saved_state = state;
        rest->saved_at = now;
        rest->next_try = now + 2 * period + (now - rest->since);
    }
    return false;
}

// Whether each robot has seen the current colours, and keeps its own.
static bool colors_are_stable(const World *world) {
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (takes_part(world, robot) &&
            (robot->completed_look <= world->light_changed_at || robot_next_light(robot) != robot->light)) {
            return false;
        }
    }
    return true;
}

NOINLINE bool rest_is_permanent(World *world) {
    int64_t now = world->summary.cycles;
    if (colors_are_stable(world)) {
        return true;
    }
    // A move, a crash or a termination starts a new rest, for which the earlier answers are of no use.
    if (!world->rest || world->rest->moves != world->moves || world->rest->active != world->active) {
        int64_t scripted = 0;
        for (size_t i = 0; !world->rest && i < world->scenario->adversary.steps.count; i++) {
            scripted += script_order(&world->scenario->adversary, i).kind == STEP_LOOK;
        }
        scripted = world->rest ? world->rest->scripted_looks : scripted;
        world->rest = reallocate(world->rest, 1, bytes_for(0));
        *world->rest =
            (RestAnswers){.moves = world->moves, .since = now, .active = world->active, .scripted_looks = scripted};
    }
    int64_t period = schedule_period(world);
    if (period && colors_repeat(world, period)) {
        return true;
    }
    if (period || now < world->rest->next_try || world->rest->count == 0) {
        return false;
    }
    // The search is costly, so it is repeated less often as the rest goes on.
    world->rest->next_try = now + (now - world->rest->since) / 16;
    bool is_known = every_view_is_known(world);
    if (is_known && world_has_times(world)) { // the verdict may await answers, and then asks again
        world->rest->next_try = now;
    }
    return is_known;
}
