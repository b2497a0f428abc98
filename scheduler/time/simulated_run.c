// A computed robot does what a real one would. It answers `compute_ms` after an activation reaches it, and asks again
// if it cannot read it. A pause puts off whatever it is doing. A kill ends that, and `restart_ms` after the kill's own
// length, a new process dials in.
#include "scheduler/time/simulated_run.h"

#include <inttypes.h>
#include <stdlib.h>

static HOT_LOOP void deliver(void *context, int robot, bool is_truncated, bool is_duplicated) {
    (void)is_duplicated; // a robot takes one reply to its request, and ignores the other
    SimulatedRun *simulated = context;
    Links *links = &simulated->links;
    double awake_ms = later_ms(links->now_ms, links->states[robot].paused_until_ms);
    if (is_truncated) {
        links_robot_sends(links, robot, ROBOT_ASKS_AGAIN, awake_ms);
    } else {
        links_robot_sends(links, robot, ROBOT_ANSWERS, awake_ms + simulated->run.world->scenario->compute_ms);
    }
}

static void interrupt(void *context, int robot, FaultKind kind, double ms) {
    SimulatedRun *simulated = context;
    Links *links = &simulated->links;
    const LinkState *link = &links->states[robot];
    double end_ms = links->now_ms + ms;
    if (kind == FAULT_KILL || (kind == FAULT_PAUSE && link->is_down)) {
        double start_ms = later_ms(end_ms, later_ms(link->down_until_ms, link->paused_until_ms));
        links_robot_sends(links, robot, ROBOT_RETURNS, start_ms + simulated->run.world->scenario->restart_ms);
    } else if (kind == FAULT_PAUSE && link->next_message != ROBOT_SILENT) {
        double added_ms = later_ms(0, end_ms - later_ms(links->now_ms, link->paused_until_ms));
        links_robot_sends(links, robot, link->next_message, link->sending.due_ms + added_ms);
    }
}

static void shorten(void *context, int robot, double was_paused_until_ms) {
    SimulatedRun *simulated = context;
    Links *links = &simulated->links;
    const LinkState *link = &links->states[robot];
    if (link->next_message == ROBOT_RETURNS) {
        double start_ms = later_ms(link->down_until_ms, link->paused_until_ms);
        double back_ms = earlier_ms(link->sending.due_ms, start_ms + simulated->run.world->scenario->restart_ms);
        links_robot_sends(links, robot, ROBOT_RETURNS, back_ms);
    } else if (link->next_message != ROBOT_SILENT) {
        double saved_ms = was_paused_until_ms - link->paused_until_ms;
        links_robot_sends(links, robot, link->next_message, link->sending.due_ms - saved_ms);
    }
}

void simulated_run_reset(SimulatedRun *simulated, World *world, Adversary *adversary) {
    const Scenario *scenario = world->scenario;
    links_reset(&simulated->links, &(LinksSetup){.count = world->count,
                                                 .patience_ms = scenario->patience_ms,
                                                 .resend_ms = scenario->resend_ms,
                                                 .world = world,
                                                 .ends = {simulated, deliver, interrupt, shorten}});
    timed_run_reset(&simulated->run, world, adversary, &simulated->links);
}

void simulated_run_free(SimulatedRun *simulated) {
    if (simulated) {
        timed_run_free(&simulated->run);
        links_free(&simulated->links);
        free(simulated);
    }
}

static NOINLINE void describe_loss(const SimulatedRun *simulated, Error *error) {
    const World *world = simulated->run.world;
    int robot = simulated->run.robot;
    if (!links_blame_fault(&simulated->links, robot, error)) {
        error_set(error, "gave no answer within the patience of %d ms, with a compute_ms of %.6g; raise --patience-ms",
                  world->scenario->patience_ms, world->scenario->compute_ms);
    }
    error_prefix(error, "robot %d", robot);
    if (world->robots[robot].look_number > 0) {
        error_prefix(error, "cycle %" PRId64, world->robots[robot].look_number);
    }
}

HOT_LOOP TimedState simulated_run_advance(SimulatedRun *simulated, Error *error) {
    TimedRun *run = &simulated->run;
    const World *world = run->world;
    timed_run_start_move(run, run->robot);
    TimedState state;
    while ((state = timed_run_advance(run, INFINITY)) == TIMED_LOOKED) {
        links_ask(&simulated->links, run->robot, world->robots[run->robot].look_number - 1);
    }
    if (state == TIMED_LOST && world->scenario->on_lost == ON_LOST_CRASH) {
        timed_run_lose(run, run->robot);
        return TIMED_GOES_ON;
    }
    if (state == TIMED_LOST) {
        describe_loss(simulated, error);
    }
    return state;
}
