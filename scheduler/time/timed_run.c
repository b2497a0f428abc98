// Things that are due at one instant happen in this order: model faults, the ends of moves, what the links do, looks,
// and last the time limit. A moving robot takes no steps by itself. Its position is brought up to date only when it
// matters: before another robot looks or arrives, and before a fault acts.
#include "scheduler/time/timed_run.h"

#include "base/memory.h"
#include "scheduler/model/legality.h"
#include "scheduler/model/verdict.h"

#include <assert.h>
#include <stdlib.h>

// Links may resend for long with no step of the model, so timed_run_advance returns after this many events.
enum { EVENTS_PER_CALL = 256 };

static const TimedMove NO_MOVE = {.due_ms = INFINITY};

void timed_run_reset(TimedRun *run, World *world, Adversary *adversary, Links *links) {
    assert(world_has_times(world) && world_now_ms(world) == 0);
    *run = (TimedRun){.world = world,
                      .adversary = adversary,
                      .links = links,
                      .pacing = run->pacing,
                      .moves = reallocate(run->moves, (size_t)world->count, sizeof(TimedMove)),
                      .stop_ms = INFINITY};
    for (int i = 0; i < world->count; i++) {
        run->moves[i] = NO_MOVE;
    }
    pacing_reset(&run->pacing, world);
    links_add_faults_of(links, world->scenario);
}

void timed_run_free(TimedRun *run) {
    free(run->moves);
    pacing_free(&run->pacing);
    *run = (TimedRun){0};
}

static void set_time(TimedRun *run, double now_ms) {
    world_set_time(run->world, now_ms);
    run->links->now_ms = now_ms;
}

// Call this when a model fault may have acted. A robot that has crashed is no longer waited for.
static NOINLINE void note_faults(TimedRun *run) {
    pacing_note_change(&run->pacing, run->world);
    for (int i = 0; i < run->world->count; i++) {
        if (run->world->robots[i].status != ROBOT_ACTIVE) {
            links_withdraw(run->links, i);
            run->moves[i] = NO_MOVE;
        }
    }
}

static void take_step(TimedRun *run, Step step) {
    World *world = run->world;
    if (world_is_over(world)) {
        return;
    }
    assert(step_is_legal(world, &step, &(Error){""}));
    int active = world->active;
    int64_t changes = world->changes;
    world_take_legal_step(world, &step);
    if (world->active != active) {
        note_faults(run);
    } else if (world->changes != changes && step.kind != STEP_MOVE) {
        pacing_note_change(&run->pacing, world);
    }
}

// A compute, a move or a stop. Inlined into a rare branch, the step would be cleared by a slow instruction.
static HOT_LOOP NOINLINE void take_action(TimedRun *run, StepKind kind, int robot, double fraction) {
    take_step(run, (Step){.kind = kind, .robot = robot, .fraction = fraction});
}

// Under lc-atomic, no robot moves while another has looked and not computed. The time of its move passes all the same.
static bool may_move(const World *world) {
    return world->scenario->timing != TIMING_LC_ATOMIC || world->uncomputed == 0;
}

// A robot that is to crash at a fraction of its move does so when it gets there.
static NOINLINE void plan_crashes(TimedRun *run) {
    for (int i = 0; i < run->world->count; i++) {
        const Robot *robot = &run->world->robots[i];
        TimedMove *move = &run->moves[i];
        if (!move->travels || robot->crash_fraction == 0 || robot->crash_fraction >= move->fraction) {
            continue;
        }
        move->due_ms = move->start_ms + (move->end_ms - move->start_ms) * (robot->crash_fraction / move->fraction);
        // Rounding must not let it go on at the instant of a fault, since a replay takes such a step to come first.
        if (robot->crash_fraction > robot->fraction) {
            move->due_ms = later_ms(move->due_ms, run->after_fault_ms);
        }
    }
}

// Call this after any steps. It finds the next end of a move, and has the idle robots considered for a look.
static void plan_next_steps(TimedRun *run) {
    const World *world = run->world;
    if (world->fault_count) {
        plan_crashes(run);
    }
    double stop_ms = INFINITY;
    bool has_mover = false;
    for (const TimedMove *move = run->moves; move < run->moves + world->count; move++) {
        has_mover |= move->travels;
        stop_ms = earlier_ms(stop_ms, move->due_ms);
    }
    run->stop_ms = may_move(world) ? later_ms(stop_ms, world_now_ms(world)) : INFINITY;
    run->look_ms = world->open < world->active ? world_now_ms(world) : INFINITY;
    run->pacing.has_mover = has_mover;
}

// Brings a robot that travels to where it is by now.
static void update_position(TimedRun *run, int robot) {
    const World *world = run->world;
    const Robot *self = &world->robots[robot];
    const TimedMove *move = &run->moves[robot];
    double now_ms = world_now_ms(world);
    double share = now_ms >= move->end_ms ? 1 : (now_ms - move->start_ms) / (move->end_ms - move->start_ms);
    if (move->fraction * share > self->fraction) {
        take_action(run, STEP_MOVE, robot, move->fraction * share);
    }
}

// Does so for all robots whose moves are due after `due_after_ms`. The moves of a synchronous round count as
// simultaneous, so no robot is seen on its way.
static void update_positions_of(TimedRun *run, double due_after_ms) {
    const World *world = run->world;
    if (!run->pacing.has_mover || !timing_is_asynchronous(world->scenario->timing) || !may_move(world)) {
        return;
    }
    for (int i = 0; i < world->count; i++) {
        if (run->moves[i].travels && run->moves[i].due_ms > due_after_ms) {
            update_position(run, i);
        }
    }
}

static void update_positions(TimedRun *run) {
    update_positions_of(run, -INFINITY);
}

// Without a speed, a cycle in which the robot stays takes as long as any other.
static double move_duration_ms(const TimedRun *run, const Robot *robot, double share_of_move_ms, double fraction) {
    const Scenario *scenario = run->world->scenario;
    if (scenario->speed == 0) {
        return share_of_move_ms * scenario->adversary.move_ms;
    }
    return wide_to_double(
        wide_div(wide_times(wide_times(robot->move_length, fraction), 1000), wide(scenario->speed, 0)));
}

static void start_move(TimedRun *run, int robot) {
    World *world = run->world;
    const Robot *self = &world->robots[robot];
    double share = adversary_share_of_move_time(run->adversary);
    double fraction = adversary_stop(run->adversary, world, robot).fraction;
    double now_ms = world_now_ms(world);
    double end_ms = now_ms + move_duration_ms(run, self, share, fraction);
    run->moves[robot] = (TimedMove){now_ms, end_ms, fraction, end_ms, !self->stays};
    if (!self->stays) {
        pacing_note_change(&run->pacing, world);
    }
    take_action(run, STEP_COMPUTE, robot, 0);
}

void timed_run_start_move(TimedRun *run, int robot) {
    World *world = run->world;
    if (world->robots[robot].phase == PHASE_ANSWERED && !world_is_over(world) && !run->is_looking) {
        world->resends = &run->links->states[robot].resends;
        start_move(run, robot);
        world->resends = NULL;
        plan_next_steps(run);
    }
}

// A robot that arrives must not seem to meet another at a point which that one has already left.
static void stop_due_moves(TimedRun *run) {
    const World *world = run->world;
    double now_ms = world_now_ms(world);
    bool are_up_to_date = false;
    for (int i = 0; i < world->count; i++) {
        TimedMove *move = &run->moves[i];
        if (move->due_ms <= now_ms && move->travels && !are_up_to_date) {
            update_positions_of(run, now_ms);
            are_up_to_date = true;
        }
        if (move->due_ms <= now_ms) {
            take_action(run, STEP_STOP, i, move->fraction);
            *move = NO_MOVE;
            pacing_note_stop(&run->pacing, world, i);
        }
    }
    plan_next_steps(run);
}

// Returns the ready robot that has waited longest, or -1. Sets `look_ms` to when another will be ready.
//
// While the verdict awaits only answers, no robot looks. Otherwise slow links would always have some look open, and the
// verdict would never come.
static int next_to_look(TimedRun *run) {
    const World *world = run->world;
    run->look_ms = INFINITY;
    if (world->open == world->active || !timing_allows_look(world) || (world->asked && world->verdict_awaits_answers)) {
        return -1;
    }
    bool needs_all = world->scenario->timing == TIMING_FSYNC;
    bool all_are_ready = true;
    int next = -1;
    for (int i = 0; i < world->count; i++) {
        const Robot *robot = &world->robots[i];
        if (robot->status != ROBOT_ACTIVE || robot->phase != PHASE_IDLE) {
            continue;
        }
        bool must_join = needs_all && world->open > 0;
        double ready_ms = must_join ? 0 : pacing_next_look_ms(&run->pacing, world, i);
        if (ready_ms > world_now_ms(world)) {
            run->look_ms = earlier_ms(run->look_ms, ready_ms);
            all_are_ready = false;
        } else if (!must_join && !links_await(run->links, i)) {
            all_are_ready = false;
        } else if (next < 0 || robot->look_number < world->robots[next].look_number) {
            next = i;
        }
    }
    return next >= 0 && (all_are_ready || !needs_all) && adversary_allows_look(run->adversary, world, next) ? next : -1;
}

// A Byzantine robot has its answer as soon as it looks. It moves once all the robots of this instant have looked.
static NOINLINE void start_byzantine_moves(TimedRun *run) {
    const World *world = run->world;
    for (int i = 0; i < world->count; i++) {
        if (world->robots[i].phase == PHASE_ANSWERED && !world_is_over(world)) {
            start_move(run, i);
            run->look_ms = world_now_ms(world); // under lc-atomic, others may now look
        }
    }
}

static void finish_looks(TimedRun *run) {
    const World *world = run->world;
    run->is_looking = false;
    if (world->fault_count) { // a look may also have made a fault due
        start_byzantine_moves(run);
        double look_ms = run->look_ms;
        plan_next_steps(run);
        run->look_ms = look_ms;
    }
    run->stop_ms = may_move(world) ? run->stop_ms : INFINITY;
}

// Lets one more robot look at this instant. Returns whether it has, and now needs an answer.
static bool take_next_look(TimedRun *run) {
    World *world = run->world;
    int robot = next_to_look(run);
    if (robot < 0) {
        finish_looks(run);
        return false;
    }
    int active = world->active;
    update_positions(run);
    if (world->active != active || world_is_over(world)) { // a robot has crashed on its way, so choose again
        return false;
    }
    pacing_note_look(&run->pacing, world, robot);
    take_step(run, adversary_look(run->adversary, world, robot));
    run->robot = robot;
    return world->robots[robot].phase == PHASE_ASKED && !world_is_over(world);
}

static NOINLINE void pass_fault_time(TimedRun *run) {
    update_positions(run);
    if (!world_is_over(run->world)) {
        world_pass_fault_time(run->world);
        run->after_fault_ms = nextafter(world_now_ms(run->world), INFINITY);
        note_faults(run);
        plan_next_steps(run);
    }
}

static NOINLINE void reach_time_limit(TimedRun *run) {
    update_positions(run);
    if (!world_is_over(run->world)) {
        verdict_conclude(run->world, OUTCOME_TIME_LIMIT);
    }
}

double timed_run_due_ms(const TimedRun *run) {
    const World *world = run->world;
    double steps_ms = run->is_looking ? world_now_ms(world) : earlier_ms(run->stop_ms, run->look_ms);
    return earlier_ms(earlier_ms(steps_ms, links_due_ms(run->links)),
                      earlier_ms(world->next_fault_ms, scenario_time_limit(world->scenario)));
}

static TimedState step_links(TimedRun *run) {
    LinkNews news = links_step(run->links);
    run->robot = news.robot;
    if (news.kind == LINK_RETURNED) {
        plan_next_steps(run);
    }
    return news.kind == LINK_ANSWERED ? TIMED_ANSWERED : news.kind == LINK_LOST ? TIMED_LOST : TIMED_GOES_ON;
}

static TimedState do_next(TimedRun *run, double until_ms) {
    if (!run->is_looking) {
        double due_ms = timed_run_due_ms(run);
        if (due_ms > until_ms) {
            return TIMED_WAITS;
        }
        set_time(run, due_ms);
        if (due_ms == run->world->next_fault_ms) {
            pass_fault_time(run);
        } else if (due_ms == run->stop_ms) {
            stop_due_moves(run);
        } else if (due_ms == links_due_ms(run->links)) {
            return step_links(run);
        } else if (due_ms == run->look_ms) {
            run->is_looking = true;
        } else {
            reach_time_limit(run);
        }
    }
    return run->is_looking && take_next_look(run) ? TIMED_LOOKED : TIMED_GOES_ON;
}

HOT_LOOP TimedState timed_run_advance(TimedRun *run, double until_ms) {
    TimedState state = TIMED_GOES_ON;
    for (int events = 0; state == TIMED_GOES_ON && events < EVENTS_PER_CALL; events++) {
        state = world_is_over(run->world) ? TIMED_OVER : do_next(run, until_ms);
    }
    return state;
}

void timed_run_lose(TimedRun *run, int robot) {
    World *world = run->world;
    update_positions(run);
    if (!world_is_over(world) && world->robots[robot].status == ROBOT_ACTIVE) {
        world_lose(world, robot);
    }
    note_faults(run);
    plan_next_steps(run);
}

// A replay lets the faults whose time has come act before any other line of that instant, so they do here too.
void timed_run_change(TimedRun *run, const LiveChange *change, double now_ms) {
    World *world = run->world;
    if (world_is_over(world)) {
        return;
    }
    set_time(run, now_ms);
    while (world->next_fault_ms <= now_ms && !world_is_over(world)) {
        pass_fault_time(run);
    }
    if (change_acts_on_model(change)) {
        update_positions(run);
    }
    world_apply_change(world, change);
    links_apply_change(run->links, change);
    if (change_acts_on_model(change)) {
        note_faults(run);
        plan_next_steps(run);
    }
}
