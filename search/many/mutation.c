// Hill climbing needs the neighbours of a trial: trials that differ a little, and so have a similar score. A mutation
// shifts a starting position, changes a robot's frame or light, redraws the faults, or inserts, removes or changes a
// turn. Half of the time a further mutation follows, so a trial can also take several steps at once.
#include "search/many/mutation.h"

#include "search/many/layout.h"
#include "search/many/random_start.h"
#include "search/many/random_turns.h"

#include <assert.h>
#include <string.h>

// Longer trials cost more, and rarely score better.
enum { MAX_MUTATED_TURNS = 16 };

static double start_size(const Trial *trial, const SearchSpace *space) {
    Layout layout = {.count = space->model.robot_count};
    for (int i = 0; i < layout.count; i++) {
        layout.at[i] = trial->starts[i].at;
    }
    double diameter = layout_diameter(&layout);
    return space->model.visibility > 0 ? space->model.visibility : diameter > 0 ? diameter : space->unit;
}

// Moves a robot, or its whole stack, by a distance on a random scale, from the size of the start down to 1/64 of it.
// With a judge the scales go further down, since its margin may lead to a very narrow failure. Sometimes it puts the
// robot on another robot instead.
static void shift_start(Trial *trial, const SearchSpace *space, Random *random) {
    int robot = random_below(random, space->model.robot_count);
    Vec2 from = trial->starts[robot].at;
    double max_shift = ldexp(start_size(trial, space), -random_below(random, space->model.judge.ask ? 13 : 7));
    Vec2 shift = {random_within(random, max_shift), 0};
    shift.y = space->starts == STARTS_LINE ? 0 : random_within(random, max_shift);
    Vec2 to =
        one_in(random, 16) ? trial->starts[random_below(random, space->model.robot_count)].at : vec_add(from, shift);
    bool takes_stack = one_in(random, 2);
    for (int i = 0; i < space->model.robot_count; i++) {
        if (i == robot || (takes_stack && vec_is_zero(vec_sub(trial->starts[i].at, from)))) {
            trial->starts[i].at = to;
        }
    }
}

static void change_robot(Trial *trial, const SearchSpace *space, Random *random) {
    const Scenario *model = &space->model;
    int robot = random_below(random, model->robot_count);
    RobotStart *start = &trial->starts[robot];
    if (model->fault_count && one_in(random, 2)) {
        trial_draw_faults(trial, space, random);
    } else if (model->colors > 1 && space->model.start_lights == START_LIGHTS_ANY && one_in(random, 2)) {
        start->light = random_below(random, model->colors);
    } else if (handedness_is_free(model, robot) && one_in(random, 2)) {
        start->mirrored = !start->mirrored;
    } else {
        start->deviation = draw_trial_deviation(model->phi, random);
    }
}

// The only turn of the loop is never removed.
static void remove_turn(Trial *trial, int index) {
    assert(index >= 0 && index < trial->turn_count);
    if (index < trial->prefix_count || trial->turn_count - trial->prefix_count > 1) {
        memmove(trial->turns + index, trial->turns + index + 1,
                (size_t)(--trial->turn_count - index) * sizeof(TrialTurn));
        trial->prefix_count -= index < trial->prefix_count;
    }
}

// Copies one aspect of `drawn` into the turn, choosing among those that matter in this model.
static void change_turn(TrialTurn *turn, TrialTurn drawn, const SearchSpace *space, Random *random) {
    int kind = random_below(random, 6);
    if (kind == 0 && timing_is_asynchronous(space->model.timing)) {
        turn->action = drawn.action;
    } else if (kind == 1 && many_search_can_cut_moves(&space->model)) {
        turn->cut = drawn.cut;
        turn->fraction = drawn.fraction;
    } else if (kind <= 2 && (space->model.phi > 0 || space->model.fault_count)) {
        turn->frame = drawn.frame;
        turn->deviation = drawn.deviation;
        turn->opposed = drawn.opposed;
    } else if (kind <= 3 && space->scripted) {
        turn->byzantine_target = drawn.byzantine_target;
    } else if (kind <= 4) {
        turn->robots = turn->robots != drawn.robots && one_in(random, 2) ? turn->robots ^ drawn.robots : drawn.robots;
    } else {
        *turn = drawn;
    }
}

static void change_schedule(Trial *trial, const SearchSpace *space, bool changes_loop, Random *random) {
    int count = changes_loop ? trial->turn_count : trial->prefix_count;
    int index = random_below(random, count);
    int kind = count ? random_below(random, 5) : 0;
    TrialTurn drawn = draw_turn(space, random);
    if (kind <= 1 && count < MAX_MUTATED_TURNS) {
        int before = random_below(random, count + 1);
        trial_insert_turn(trial, before, kind ? trial->turns[index] : drawn,
                          before < trial->prefix_count || !changes_loop);
    } else if (kind <= 2) {
        remove_turn(trial, index);
    } else {
        change_turn(&trial->turns[index], drawn, space, random);
    }
}

void trial_mutate(Trial *trial, const SearchSpace *space, bool changes_loop, Random *random) {
    do {
        int kind = random_below(random, 10);
        if (kind < (timing_is_asynchronous(space->model.timing) ? 5 : 7) && space->starts != STARTS_GIVEN) {
            shift_start(trial, space, random);
            trial_connect_start(trial, space);
        } else if (kind == 9) {
            change_robot(trial, space, random);
        } else {
            change_schedule(trial, space, changes_loop, random);
        }
    } while (one_in(random, 2));
}
