#include "search/many/schedules.h"

#include "search/many/starts.h"

#include <string.h>

static RobotSet draw_robot(const Space *space, Random *random) {
    return 1U << random_below(random, space->model.robot_count);
}

static RobotSet draw_set(const Space *space, Random *random) {
    return ((RobotSet)random_bits(random) & set_of_first(space->model.robot_count)) | draw_robot(space, random);
}

static int draw_member(RobotSet set, Random *random) {
    for (int skipped = random_below(random, __builtin_popcount(set)); skipped > 0; skipped--) {
        set &= set - 1;
    }
    return __builtin_ctz(set);
}

// On a robot of `near`, beyond it, between it and another, or off their line.
static Lure draw_lure(const Space *space, RobotSet near, Random *random) {
    RobotSet correct = set_of_first(space->model.robot_count) & ~space->scripted;
    double along[] = {0, 0, 0, 0, -1, -0.5, 0.5, -2, -8, rint(random_within(random, 24)) / 8};
    Lure lure = {.from = draw_member(near & correct ? near & correct : correct, random)};
    RobotSet others = correct & ~near ? correct & ~near : correct & ~(1U << lure.from);
    lure.to = draw_member(others ? others : correct, random);
    lure.ratio.x = DRAW_FROM(random, along);
    lure.ratio.y = space->starts != STARTS_LINE && one_in(random, 4) ? rint(random_within(random, 8)) / 4 : 0;
    lure.foresees = one_in(random, 3);
    lure.light = random_below(random, space->model.colors);
    return lure;
}

static double draw_fraction(Random *random) {
    double fractions[] = {0, 0, 0.5, 0.5, 0.25, 0.75, 0.9375, (1 + random_below(random, 99)) / 100.0};
    return DRAW_FROM(random, fractions);
}

static void draw_frame(TrialTurn *turn, const Space *space, Random *random) {
    double phi = space->model.phi;
    turn->frame = (Frame)random_below(random, 4);
    turn->deviation = deviation_draw(phi > 0 && one_in(random, 2) ? phi : 180, random);
    turn->deviation = turn->frame == FRAME_NEAREST ? 90 * random_below(random, 4) : turn->deviation;
    turn->opposed = one_in(random, 2) ? draw_set(space, random) : 0;
}

TrialTurn turn_draw(const Space *space, Random *random) {
    static const Act acts[] = {ACT_CYCLE, ACT_CYCLE, ACT_CYCLE, ACT_LOOK, ACT_LOOK, ACT_LOOK, ACT_STOP, ACT_MOVE};
    bool has_rounds = !timing_is_asynchronous(space->model.timing);
    TrialTurn turn = {.robots =
                          one_in(random, has_rounds ? 2 : 4) ? draw_set(space, random) : draw_robot(space, random)};
    turn.act = space->model.colors > 1 && one_in(random, 8) ? ACT_COMPUTE : DRAW_FROM(random, acts);
    turn.pick = one_in(random, 8) ? PICK_RANKS : (Pick)random_below(random, 2);
    turn.cut = one_in(random, 4) ? draw_set(space, random) | turn.robots * one_in(random, 2) : 0;
    turn.fraction = draw_fraction(random);
    draw_frame(&turn, space, random);
    turn.lure = draw_lure(space, 0, random);
    return turn;
}

void turn_insert(Trial *trial, int place, TrialTurn turn, bool in_lead_in) {
    if (trial->turn_count < MOST_TURNS) {
        memmove(trial->turns + place + 1, trial->turns + place, (size_t)(trial->turn_count++ - place) * sizeof turn);
        trial->turns[place] = turn;
        trial->lead_in += in_lead_in;
    }
}

// Disjoint sets that cover the robots.
typedef struct {
    RobotSet sets[MOST_ROBOTS];
    int count;
} Groups;

static int first_on_point(const Trial *trial, int robot) {
    int first = 0;
    while (!vec_is_zero(vec_sub(trial->starts[first].at, trial->starts[robot].at))) {
        first++;
    }
    return first;
}

// All as one, each stack, each robot, or a few groups of stacks or of robots.
static Groups draw_groups(const Trial *trial, const Space *space, Random *random) {
    static const int most_groups[] = {1, 1, 2, 2, 2, 3, MOST_ROBOTS, MOST_ROBOTS, MOST_ROBOTS};
    int most = DRAW_FROM(random, most_groups);
    bool keeps_stacks = !one_in(random, 3);
    int group_of[MOST_ROBOTS];
    RobotSet sets[MOST_ROBOTS] = {0};
    for (int i = 0; i < space->model.robot_count; i++) {
        int first = keeps_stacks ? first_on_point(trial, i) : i;
        group_of[i] = first < i ? group_of[first] : most == MOST_ROBOTS ? i : random_below(random, most);
        sets[group_of[i]] |= 1U << i & ~space->scripted;
    }
    Groups groups = {0};
    for (int i = 0; i < MOST_ROBOTS; i++) {
        groups.sets[groups.count] = sets[i];
        groups.count += sets[i] != 0;
    }
    return groups;
}

// What all the turns of a loop have in common, unless they vary.
typedef struct {
    Trial *trial;
    const Space *space;
    Random *random;
    TrialTurn usual;
    bool frames_vary, cuts_vary, lures_vary;
} Manner;

static Manner draw_manner(Trial *trial, const Space *space, Random *random) {
    Manner manner = {trial, space, random, turn_draw(space, random), false, false, false};
    manner.usual.pick = one_in(random, 8) ? PICK_RANKS : one_in(random, 4) ? PICK_STACKS : PICK_ROBOTS;
    manner.usual.cut = one_in(random, 3) ? ~0U : 0;
    manner.usual.opposed = one_in(random, 2) ? manner.usual.opposed : 0;
    manner.frames_vary = one_in(random, 4);
    manner.cuts_vary = one_in(random, 6);
    manner.lures_vary = one_in(random, 3);
    return manner;
}

// The Byzantine robots take their places first, since a robot that looks is the one to mislead.
static void add_turn(const Manner *manner, RobotSet robots, Act act) {
    Trial *trial = manner->trial;
    TrialTurn turn = manner->usual;
    TrialTurn drawn = turn_draw(manner->space, manner->random);
    turn.robots = robots;
    turn.act = act;
    if (manner->frames_vary) {
        draw_frame(&turn, manner->space, manner->random);
    }
    turn.cut = manner->cuts_vary ? drawn.cut : turn.cut;
    turn.fraction = manner->cuts_vary ? drawn.fraction : turn.fraction;
    turn.lure = draw_lure(manner->space, robots, manner->random);
    turn.lure.ratio = manner->lures_vary ? turn.lure.ratio : manner->usual.lure.ratio;
    turn.lure.foresees = manner->usual.lure.foresees;
    if (manner->space->scripted && act <= ACT_LOOK && manner->space->model.timing != TIMING_FSYNC) {
        turn_insert(trial, trial->turn_count, (TrialTurn){.robots = manner->space->scripted, .lure = turn.lure}, false);
    }
    turn_insert(trial, trial->turn_count, turn, false);
}

static void add_cycles(const Manner *manner, Groups groups) {
    int repeats = one_in(manner->random, 4) ? 2 + random_below(manner->random, 3) : 1;
    for (int i = 0; i < groups.count; i++) {
        for (int repeat = 0; repeat < (i == 0 || groups.count == 2 ? repeats : 1); repeat++) {
            add_turn(manner, groups.sets[i], ACT_CYCLE);
        }
    }
}

// Each group's move waits until the others have moved, or is seen on its way.
static void add_late_moves(const Manner *manner, Groups groups) {
    bool is_seen_moving = one_in(manner->random, 2);
    for (int i = 0; i < groups.count; i++) {
        add_turn(manner, groups.sets[i], i > 0 && one_in(manner->random, 3) ? ACT_CYCLE : ACT_LOOK);
        if (is_seen_moving) {
            add_turn(manner, groups.sets[i], manner->space->model.colors > 1 && i % 2 ? ACT_COMPUTE : ACT_MOVE);
        }
    }
}

static void add_random_turns(Trial *trial, const Space *space, int most, bool in_lead_in, Random *random) {
    for (int count = 1 + random_below(random, most); count > 0; count--) {
        turn_insert(trial, 0, turn_draw(space, random), in_lead_in);
    }
}

void schedule_draw(Trial *trial, const Space *space, Random *random) {
    int robots = space->model.robot_count;
    Manner manner = draw_manner(trial, space, random);
    trial->lead_in = trial->turn_count = 0;
    if (one_in(random, 5)) {
        add_random_turns(trial, space, 2 * robots, false, random);
    } else if (!timing_is_asynchronous(space->model.timing) || one_in(random, 2)) {
        add_cycles(&manner, draw_groups(trial, space, random));
    } else {
        add_late_moves(&manner, draw_groups(trial, space, random));
    }
    if (one_in(random, 3)) {
        add_random_turns(trial, space, 2 * robots + 4, true, random);
    }
}

void schedule_draw_lead_in(Trial *trial, const Space *space, Random *random) {
    trial->lead_in = trial->turn_count = 0;
    turn_insert(trial, 0, (TrialTurn){.robots = set_of_first(space->model.robot_count)}, false);
    add_random_turns(trial, space, timing_is_asynchronous(space->model.timing) ? 10 : 2, true, random);
}
