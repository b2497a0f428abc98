#include "search/many/mutation.h"

#include "search/many/layout.h"
#include "search/many/schedules.h"
#include "search/many/starts.h"

#include <string.h>

// Longer trials cost more, and rarely get further.
enum { MOST_CLIMBED_TURNS = 16 };

static double start_width(const Trial *trial, const Space *space) {
    Layout layout = {.count = space->model.robot_count};
    for (int i = 0; i < layout.count; i++) {
        layout.at[i] = trial->starts[i].at;
    }
    double width = layout_width(&layout);
    return space->model.visibility > 0 ? space->model.visibility : width > 0 ? width : space->unit;
}

// Moves a robot, or its whole stack, by a step of any size from the start's width to a small share of it.
static void shift_start(Trial *trial, const Space *space, Random *random) {
    int robot = random_below(random, space->model.robot_count);
    Vec2 from = trial->starts[robot].at;
    double reach = ldexp(start_width(trial, space), -random_below(random, 7));
    Vec2 shift = {random_within(random, reach), 0};
    shift.y = space->starts == STARTS_LINE ? 0 : random_within(random, reach);
    Vec2 to =
        one_in(random, 16) ? trial->starts[random_below(random, space->model.robot_count)].at : vec_add(from, shift);
    bool takes_stack = one_in(random, 2);
    for (int i = 0; i < space->model.robot_count; i++) {
        if (i == robot || (takes_stack && vec_is_zero(vec_sub(trial->starts[i].at, from)))) {
            trial->starts[i].at = to;
        }
    }
}

static void change_robot(Trial *trial, const Space *space, Random *random) {
    const Scenario *model = &space->model;
    int robot = random_below(random, model->robot_count);
    Start *start = &trial->starts[robot];
    if (model->fault_count && one_in(random, 2)) {
        faults_draw(trial, space, random);
    } else if (model->colors > 1 && space->model.start_lights == START_LIGHTS_ANY && one_in(random, 2)) {
        start->light = random_below(random, model->colors);
    } else if (handedness_is_free(model, robot) && one_in(random, 2)) {
        start->mirrored = !start->mirrored;
    } else {
        start->deviation = deviation_draw(model->phi, random);
    }
}

static void remove_turn(Trial *trial, int place) {
    if (place < trial->lead_in || trial->turn_count - trial->lead_in > 1) {
        memmove(trial->turns + place, trial->turns + place + 1,
                (size_t)(--trial->turn_count - place) * sizeof(TrialTurn));
        trial->lead_in -= place < trial->lead_in;
    }
}

// Changes one of the things that the model lets a turn choose.
static void change_turn(TrialTurn *turn, TrialTurn drawn, const Space *space, Random *random) {
    int kind = random_below(random, 6);
    if (kind == 0 && timing_is_asynchronous(space->model.timing)) {
        turn->act = drawn.act;
    } else if (kind == 1 && moves_can_be_cut(&space->model)) {
        turn->cut = drawn.cut;
        turn->fraction = drawn.fraction;
    } else if (kind <= 2 && (space->model.phi > 0 || space->model.fault_count)) {
        turn->frame = drawn.frame;
        turn->deviation = drawn.deviation;
        turn->opposed = drawn.opposed;
    } else if (kind <= 3 && space->scripted) {
        turn->lure = drawn.lure;
    } else if (kind <= 4) {
        turn->robots = turn->robots != drawn.robots && one_in(random, 2) ? turn->robots ^ drawn.robots : drawn.robots;
    } else {
        *turn = drawn;
    }
}

static void change_schedule(Trial *trial, const Space *space, bool changes_loop, Random *random) {
    int count = changes_loop ? trial->turn_count : trial->lead_in;
    int place = random_below(random, count);
    int kind = count ? random_below(random, 5) : 0;
    TrialTurn drawn = turn_draw(space, random);
    if (kind <= 1 && count < MOST_CLIMBED_TURNS) {
        int before = random_below(random, count + 1);
        turn_insert(trial, before, kind ? trial->turns[place] : drawn, before < trial->lead_in || !changes_loop);
    } else if (kind <= 2) {
        remove_turn(trial, place);
    } else {
        change_turn(&trial->turns[place], drawn, space, random);
    }
}

void trial_mutate(Trial *trial, const Space *space, bool changes_loop, Random *random) {
    do {
        int kind = random_below(random, 10);
        if (kind < (timing_is_asynchronous(space->model.timing) ? 5 : 7) && space->starts != STARTS_GIVEN) {
            shift_start(trial, space, random);
            start_connect(trial, space);
        } else if (kind == 9) {
            change_robot(trial, space, random);
        } else {
            change_schedule(trial, space, changes_loop, random);
        }
    } while (one_in(random, 2));
}
