#include "scheduler/model/rest.h"

#include "scheduler/model/random.h"

enum { MOST_STATES = 4096, STATE_SLOTS = 2 * MOST_STATES };

static size_t bytes_for(int answers) {
    return sizeof(RestAnswers) + (size_t)answers * sizeof(RestAnswer);
}

RestAnswers *rest_answers_copy(const RestAnswers *rest) {
    return rest ? duplicate(rest, 1, bytes_for(rest->count)) : NULL;
}

static bool takes_part(const World *world, const Robot *robot) {
    return robot->status == ROBOT_ACTIVE && world_judges(world, robot);
}

// Robots of one kind answer alike: those on one point that have one controller.
static uint64_t kind_of(const World *world, const Robot *robot) {
    uint64_t kind = world->together ? 0 : (uint64_t)(robot - world->robots);
    for (const char *letter = world->scenario->robots[robot - world->robots].controller; *letter; letter++) {
        kind = random_mix(kind + 1) + (unsigned char)*letter;
    }
    return random_mix(kind + 1);
}

// Sums of these stand for sets of robots.
static uint64_t hash_lights(uint64_t kind, int light, int next_light) {
    return random_mix(kind + (uint64_t)(light * MAX_COLORS + next_light));
}

static uint64_t view_of(uint64_t all_lights, uint64_t kind, int light) {
    return random_mix(all_lights) + hash_lights(kind, light, 0);
}

NOINLINE void rest_note_look(const World *world, Robot *robot) {
    uint64_t all_lights = 0;
    for (const Robot *other = world->robots; other < world->robots + world->count; other++) {
        all_lights += takes_part(world, other) ? hash_lights(kind_of(world, other), other->light, 0) : 0;
    }
    robot->rest_view = view_of(all_lights, kind_of(world, robot), robot->light);
}

NOINLINE void rest_note_answer(World *world, const Robot *robot) {
    RestAnswers *rest = world->rest;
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

typedef struct {
    uint64_t kind;
    int light, next_light;
} Lights;

// A walk through all the colours that the timing can bring about.
typedef struct {
    const RestAnswers *rest;
    Timing timing;
    Lights *robots;
    int count, state_count;
    uint64_t *states; // a hash set
} Walk;

static bool is_first_visit(Walk *walk, uint64_t state) {
    size_t slot = state % STATE_SLOTS;
    while (walk->states[slot] && walk->states[slot] != state) {
        slot = (slot + 1) % STATE_SLOTS;
    }
    bool is_first = !walk->states[slot];
    walk->states[slot] = state;
    return is_first;
}

static bool all_stay_from(Walk *walk, bool is_closed);

static bool all_stay_after_look(Walk *walk, Lights *robot, uint64_t all_lights) {
    uint64_t view = view_of(all_lights, robot->kind, robot->light);
    int known = 0;
    bool stay = true;
    for (int i = 0; stay && i < walk->rest->count; i++) {
        if (walk->rest->answers[i].view == view) {
            known++;
            robot->next_light = walk->rest->answers[i].light;
            stay = all_stay_from(walk, walk->timing == TIMING_SEQUENTIAL);
            robot->next_light = robot->light;
        }
    }
    return stay && known > 0;
}

// `is_closed`: nobody looks until the pending colours show.
static bool all_stay_from(Walk *walk, bool is_closed) {
    uint64_t state = 0;
    uint64_t all_lights = 0;
    int pending = 0;
    for (const Lights *robot = walk->robots; robot < walk->robots + walk->count; robot++) {
        state += hash_lights(robot->kind, robot->light, robot->next_light);
        all_lights += hash_lights(robot->kind, robot->light, 0);
        pending += robot->next_light != robot->light;
    }
    is_closed = is_closed && pending > 0 && walk->timing != TIMING_ASYNC;
    if (!is_first_visit(walk, random_mix(state + is_closed) | 1)) {
        return true;
    }
    bool stay = ++walk->state_count < MOST_STATES;
    for (Lights *robot = walk->robots; stay && robot < walk->robots + walk->count; robot++) {
        int light = robot->light;
        if (robot->next_light != light) {
            robot->light = robot->next_light;
            stay = all_stay_from(walk, true);
            robot->light = light;
        } else if (!is_closed) {
            stay = all_stay_after_look(walk, robot, all_lights);
        }
    }
    return stay;
}

// Whether every view that any schedule can still bring has been answered by staying.
static bool every_view_is_known(const World *world) {
    Walk walk = {.rest = world->rest,
                 .timing = world->scenario->timing,
                 .robots = allocate((size_t)world->count, sizeof(Lights)),
                 .states = allocate(STATE_SLOTS, sizeof(uint64_t))};
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (takes_part(world, robot)) {
            walk.robots[walk.count++] = (Lights){kind_of(world, robot), robot->light, robot_next_light(robot)};
        }
    }
    bool known = all_stay_from(&walk, world->looks_closed || (is_within_round(world) && world->round_closing));
    free(walk.robots);
    free(walk.states);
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

// The looks after which the order of steps repeats, or 0 where it is drawn or given from outside.
static int64_t schedule_period(const World *world) {
    const Scenario *scenario = world->scenario;
    AdversaryKind kind = scenario->adversary.kind;
    int64_t loop = kind == ADVERSARY_SCRIPT ? looks_in_loop(world) : 0;
    bool is_fixed = kind == ADVERSARY_SCRIPT || kind == ADVERSARY_ROUND_ROBIN ||
                    (kind == ADVERSARY_LAZY && scenario->timing != TIMING_SSYNC);
    return loop                                                                                 ? loop
           : scenario->timing == TIMING_FSYNC || (is_fixed && scenario->clock == CLOCK_VIRTUAL) ? world->active
                                                                                                : 0;
}

// Brent's method: the state to return to is replaced after ever longer waits.
static bool colours_repeat(World *world, int64_t period) {
    RestAnswers *rest = world->rest;
    int64_t now = world->summary.cycles;
    uint64_t state = (uint64_t)(now % period);
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        bool counts = takes_part(world, robot);
        state = hash_lights(random_mix(state + robot->phase), counts * robot->light, counts * robot_next_light(robot));
    }
    if (now > rest->kept_at && rest->kept_at > rest->scripted_looks && state == rest->kept_state) {
        return true;
    }
    if (now >= rest->next_try) {
        rest->kept_state = state;
        rest->kept_at = now;
        rest->next_try = now + 2 * period + (now - rest->since);
    }
    return false;
}

// Each has seen these colours, and keeps its own.
static bool colours_are_settled(const World *world) {
    for (const Robot *robot = world->robots; robot < world->robots + world->count; robot++) {
        if (takes_part(world, robot) &&
            (robot->stopped_look <= world->relit_at || robot_next_light(robot) != robot->light)) {
            return false;
        }
    }
    return true;
}

NOINLINE bool rest_lasts(World *world) {
    int64_t now = world->summary.cycles;
    if (colours_are_settled(world)) {
        return true;
    }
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
    if (period && colours_repeat(world, period)) {
        return true;
    }
    if (period || now < world->rest->next_try || world->rest->count == 0) {
        return false;
    }
    world->rest->next_try = now + (now - world->rest->since) / 16;
    return every_view_is_known(world);
}
