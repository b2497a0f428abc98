// The driver for the wall clock, where real latency orders the steps. A robot looks when it is ready, computes when its
// answer arrives, and moves for a real length of time. The adversary still chooses the frames, and how far and how long
// each move goes. Every step goes through world_step, so the trace is a legal execution that can be replayed.
#include "base/memory.h"
#include "runtime/run/runner.h"
#include "scheduler/model/legality.h"

#include <assert.h>
#include <stdlib.h>

// Each unanswered look keeps its snapshot, so their number is bounded to keep memory linear. fsync needs them all.
enum { MAX_UNANSWERED = 32 };

typedef struct {
    Step stop;
    uint64_t start_ns, end_ns;
} TimedMove;

typedef struct {
    TimedMove *moves;
    Timer *arrival;
} Wall;

static void take_step(Runner *runner, Step step) {
    Error error;
    if (!world_is_over(runner->world) && !world_step(runner->world, &step, &error)) {
        runner_abort(runner, EXIT_FAILED, "the wall clock chose an illegal step: %s", error.text);
    }
}

static void start_move(Runner *runner, int robot) {
    Wall *wall = runner->setup.driver_state;
    Adversary *adversary = &runner->execution.adversary;
    double share = adversary_share_of_move_time(adversary);
    uint64_t now = uv_hrtime();
    wall->moves[robot] = (TimedMove){adversary_stop(adversary, runner->world, robot), now,
                                     now + (uint64_t)(share * 1e6 * runner->setup.scenario->adversary.move_ms)};
    take_step(runner, (Step){.kind = STEP_COMPUTE, .robot = robot});
}

// Ends the moves whose time is up, and sets the timer for the next.
static void finish_due_moves(Runner *runner) {
    Wall *wall = runner->setup.driver_state;
    World *world = runner->world;
    uint64_t next_ns = UINT64_MAX;
    for (int i = 0; i < world->count; i++) {
        if (world->robots[i].phase == PHASE_ANSWERED && timing_allows_action(world)) { // a Byzantine strategy
            start_move(runner, i);
        }
    }
    for (int i = 0; i < world->count; i++) {
        if (world->robots[i].phase < PHASE_COMPUTED || !timing_allows_move(world, i)) {
            continue;
        }
        if (wall->moves[i].end_ns <= uv_hrtime()) {
            take_step(runner, wall->moves[i].stop);
        } else if (wall->moves[i].end_ns < next_ns) {
            next_ns = wall->moves[i].end_ns;
        }
    }
    if (next_ns != UINT64_MAX) {
        uint64_t now = uv_hrtime();
        timer_start(wall->arrival, next_ns > now ? (next_ns - now) / 1000000 + 1 : 0);
    }
}

// Advances the moving robots to where they are by now, for the look that follows.
static void update_positions(Runner *runner) {
    const Wall *wall = runner->setup.driver_state;
    uint64_t now = uv_hrtime();
    for (int i = 0; i < runner->world->count; i++) {
        const Robot *robot = &runner->world->robots[i];
        const TimedMove *move = &wall->moves[i];
        if (robot->phase >= PHASE_COMPUTED && robot_has_move_pending(robot) && timing_allows_move(runner->world, i)) {
            double share =
                now >= move->end_ns ? 1 : (double)(now - move->start_ns) / (double)(move->end_ns - move->start_ns);
            take_step(runner, (Step){.kind = STEP_MOVE, .robot = i, .fraction = move->stop.fraction * share});
        }
    }
}

// Returns the ready robot that has waited longest, or -1.
static int next_to_look(Runner *runner) {
    const World *world = runner->world;
    bool full_rounds = world->scenario->timing == TIMING_FSYNC;
    if (world_is_over(world) || !timing_allows_look(world) ||
        (!full_rounds && (world->asked >= MAX_UNANSWERED || (world->asked && world->verdict_awaits_answers)))) {
        return -1;
    }
    int next = -1;
    for (int i = 0; i < world->count; i++) {
        const Robot *robot = &world->robots[i];
        if (robot->status != ROBOT_ACTIVE || robot->phase != PHASE_IDLE) {
            continue;
        }
        bool round_has_begun = full_rounds && world->open > 0;
        if (!round_has_begun && !channel_await(&runner->channels[i])) {
            if (full_rounds) {
                return -1;
            }
        } else if (next < 0 || robot->look_number < world->robots[next].look_number) {
            next = i;
        }
    }
    return next >= 0 && adversary_allows_look(&runner->execution.adversary, world, next) ? next : -1;
}

static bool advance(Runner *runner) {
    World *world = runner->world;
    finish_due_moves(runner);
    bool has_looked = false;
    for (int robot; !runner->has_ended && (robot = next_to_look(runner)) >= 0; has_looked = true) {
        if (!has_looked) {
            update_positions(runner);
        }
        if (world->robots[robot].status == ROBOT_ACTIVE) {
            take_step(runner, adversary_look(&runner->execution.adversary, world, robot));
        }
        if (world->robots[robot].phase == PHASE_ASKED && !world_is_over(world)) {
            runner_ask(runner, robot);
        }
    }
    return has_looked;
}

static void begin(Runner *runner) {
    assert(runner->channels); // the inline engine has no latency to measure
    Wall *wall = runner->setup.driver_state = allocate(1, sizeof(Wall));
    wall->moves = allocate((size_t)runner->world->count, sizeof(TimedMove));
    wall->arrival = timer_new(runner->loop, runner_pump, runner);
}

static void end(Runner *runner) {
    Wall *wall = runner->setup.driver_state;
    timer_free(wall->arrival);
    free(wall->moves);
    free(wall);
}

const Driver WALL_DRIVER = {.begin = begin, .advance = advance, .answered = start_move, .end = end};
