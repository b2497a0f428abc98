// Most gathering algorithms have won once two robots meet, since the others then join that tower. A schedule that is
// drawn at random lets that happen almost at once, even if a careful adversary could prevent it for ever.
//
// So this task chooses each pass of a playout by looking ahead. On copies of the world, it searches depth first for an
// order of whole cycles in which every robot acts and no two stacks merge. It tries the robot that has waited longest
// first. The choice thus depends only on the configuration and on the order of waiting, so the passes tend to settle
// into a loop, which the playout detects as usual.
#include "search/many/lookahead.h"

#include "base/tuning.h"
#include "search/many/layout.h"
#include "search/many/random_start.h"

#include <assert.h>

// A moment of an execution that is being tried.
typedef struct {
    World world; // owned
    LookCounts look_counts;
} Moment;

// The search for one pass.
typedef struct {
    ManyTask *task;
    Playout *playout;  // it has just ended a pass, and its trial receives the turns of the next
    int64_t max_looks; // the search gives up when the task has taken this many
    bool oracle_failed;
} Lookahead;

static int count_points(const World *world) {
    int points = 0;
    for (int i = 0; i < world->count; i++) {
        points += __builtin_ctz(robots_at(world, &world->robots[i].position)) == i;
    }
    return points;
}

// Of the active robots that are not in `tried`. Returns -1 if there is none.
static int longest_waiting(const World *world, RobotSet tried) {
    int longest = -1;
    for (int i = 0; i < world->count; i++) {
        bool waited_longer = longest < 0 || world->robots[i].look_number < world->robots[longest].look_number;
        longest = world->robots[i].status == ROBOT_ACTIVE && !set_has(tried, i) && waited_longer ? i : longest;
    }
    return longest;
}

static bool has_acted(const Lookahead *lookahead, const World *world, int robot) {
    return robot < 0 || world->robots[robot].look_number > lookahead->playout->looks_before_pass;
}

// Returns false if a step is not allowed, or if the oracle fails.
static bool play_turn(Lookahead *lookahead, const TrialTurn *turn, Moment *moment) {
    ManyTask *task = lookahead->task;
    World *world = &moment->world;
    TurnSteps steps;
    turn_steps_init(&steps, &lookahead->playout->trial, turn, world, &moment->look_counts);
    for (Step step; !world_is_over(world) && turn_steps_next(&steps, world, &step);) {
        if (!world_step(world, &step, &(Error){""})) {
            return false;
        }
        if (step.kind == STEP_LOOK) {
            look_counts_add(&moment->look_counts, step.robot);
            task->result->coverage.many.looks++;
        }
        if (world->asked && !world_is_over(world)) {
            Move move;
            lookahead->oracle_failed =
                !oracle_ask(task->oracle, world_activation(world, step.robot), 1, &move, task->error);
            if (lookahead->oracle_failed) {
                return false;
            }
            world_answer(world, step.robot, &move);
        }
    }
    return true;
}

// Extends the `turn_count` turns that have led to this moment, until they are a whole pass. A pass may end in a
// configuration from which every move makes a tower, so `moves_after` further moves must be possible too.
// NOLINTNEXTLINE(misc-no-recursion): the depth is at most MAX_TRIAL_TURNS plus a few moves
static bool extend_pass(Lookahead *lookahead, const Moment *moment, int turn_count, int moves_after) {
    const World *world = &moment->world;
    bool is_whole = has_acted(lookahead, world, longest_waiting(world, 0));
    if (world_is_over(world) || (is_whole && moves_after == 0)) {
        lookahead->playout->trial.turn_count = turn_count;
        return !world_is_over(world) || OUTCOMES[world->summary.outcome].exit_code == EXIT_REFUTED;
    }
    bool is_found = false;
    RobotSet tried = 0;
    for (int robot; !is_found && (is_whole || turn_count < MAX_TRIAL_TURNS) && !lookahead->oracle_failed &&
                    lookahead->task->result->coverage.many.looks < lookahead->max_looks &&
                    (robot = longest_waiting(world, tried)) >= 0;) {
        tried |= 1U << robot;
        TrialTurn turn = {.robots = 1U << robot, .action = ACTION_CYCLE, .selection = SELECT_STACKS};
        Moment next = {.look_counts = moment->look_counts};
        world_copy(&next.world, world);
        bool is_safe = play_turn(lookahead, &turn, &next) && count_points(&next.world) >= count_points(world);
        bool has_moved = next.world.moves > world->moves;
        if (is_safe && (has_moved || !has_acted(lookahead, world, robot))) {
            if (!is_whole) {
                lookahead->playout->trial.turns[turn_count] = turn;
            }
            is_found = extend_pass(lookahead, &next, turn_count + !is_whole, moves_after - is_whole);
            tried = has_moved ? tried : ~0U; // a robot that stays takes no choice away, so no other order does better
        }
        world_free(&next.world);
    }
    return is_found;
}

// Once no pass can be planned, the execution is of no more interest than a random one, and it is left.
static bool play_with_lookahead(ManyTask *task, Playout *playout) {
    bool oracle_ok = task_advance(task, playout, 1, 0);
    while (oracle_ok && playout->state == PLAYOUT_RUNNING && playout->passes < LOOKAHEAD_PASSES) {
        int64_t budget = (int64_t)LOOKAHEAD_LOOKS_PER_ROBOT * playout->world.count;
        Lookahead lookahead = {task, playout, .max_looks = task->result->coverage.many.looks + budget};
        Moment now = {playout->world, playout->look_counts}; // it only borrows the world
        if (!extend_pass(&lookahead, &now, 0, LOOKAHEAD_MOVES) || playout->trial.turn_count == 0) {
            return !lookahead.oracle_failed;
        }
        oracle_ok = task_advance(task, playout, 1, playout->passes + 1);
    }
    return oracle_ok && task_play_to_end(task, playout);
}

bool lookahead_run(ManyTask *task) {
    assert(task->space->model.timing != TIMING_FSYNC);
    bool oracle_ok = true;
    for (; oracle_ok && task_should_continue(task) && task->result->found < FOUND_FAILURE; task->trials++) {
        Playout *playout = task->playouts;
        Trial *trial = &playout->trial;
        trial_draw_start(trial, task->space, one_in(&task->random, 4) ? START_STYLE_SCATTERED : START_STYLE_ORDINARY,
                         &task->random);
        trial->prefix_count = 0;
        trial->turn_count = 1;
        trial->turns[0] = (TrialTurn){.robots = set_of_first(task->space->model.robot_count)};
        playout_begin(playout, task->space, OBJECTIVE_NONE, 0);
        oracle_ok = play_with_lookahead(task, playout);
        playout_free(playout);
    }
    return oracle_ok;
}
