// Feeds the timed run (scheduler/time/timed_run.h) with real time and with the robots' real messages. A message has the
// time at which it was read. What the run has planned itself, such as the end of a move or of a delay, has the time for
// which it was planned, even if the timer was late. So the timers' errors do not add up, and `lag_ms` reports the
// worst.
#include "runtime/run/wall.h"

#include "base/memory.h"
#include "runtime/run/warm_up.h"

#include <assert.h>
#include <stdlib.h>

typedef struct {
    WarmUp *warm_up; // until time starts
    TimedRun run;
} Wall;

static Wall *wall_of(const Runner *runner) {
    return runner->setup.driver_state;
}

static void start_time(void *context) {
    Runner *runner = context;
    Wall *wall = wall_of(runner);
    warm_up_free(wall->warm_up);
    wall->warm_up = NULL;
    ChannelSetup setup = runner_channel_setup(runner);
    setup.resend_ms = runner->setup.scenario->resend_ms;
    setup.world = runner->world;
    setup.on_time = runner_pump;
    channels_open(&runner->group, &setup);
    timed_run_reset(&wall->run, runner->world, &runner->execution.adversary, &runner->group.links);
    runner_pump(runner);
}

static void begin(Runner *runner) {
    assert(runner->links); // the inline engine has no latency to measure
    Wall *wall = runner->setup.driver_state = allocate(1, sizeof(Wall));
    ChannelSetup setup = runner_channel_setup(runner);
    wall->warm_up = warm_up_start(runner->world, &setup, start_time);
}

// Reads the clock, and notes how late the run's next event is. The lag is rounded to microseconds, as the clock is.
static double read_clock(Runner *runner) {
    double now = channels_now_ms(&runner->group);
    double lag_ms = later_ms(runner->group.lag_ms, now - timed_run_due_ms(&wall_of(runner)->run));
    RunTimes *times = &runner->world->summary.times;
    times->lag_ms = later_ms(times->lag_ms, round(lag_ms * 1000) / 1000);
    return now;
}

static bool advance(Runner *runner) {
    Wall *wall = wall_of(runner);
    if (wall->warm_up) {
        return false;
    }
    TimedRun *run = &wall->run;
    TimedState state = timed_run_advance(run, read_clock(runner));
    if (state == TIMED_LOOKED) {
        runner_ask(runner, run->robot);
    } else if (state == TIMED_ANSWERED || state == TIMED_LOST) {
        channel_report(&runner->group.channels[run->robot], state == TIMED_LOST ? LINK_LOST : LINK_ANSWERED);
    } else if (state == TIMED_WAITS) {
        channels_wake_at(&runner->group, timed_run_due_ms(run));
    }
    return state != TIMED_WAITS || runner->change_count > 0;
}

static void answered(Runner *runner, int robot) {
    timed_run_start_move(&wall_of(runner)->run, robot);
}

// A run that lags gets the change at its own time, so that it is never put off.
static bool change(Runner *runner, const LiveChange *live_change) {
    Wall *wall = wall_of(runner);
    if (!wall->warm_up && !world_is_over(runner->world)) {
        double now = read_clock(runner);
        timed_run_change(&wall->run, live_change,
                         now < timed_run_due_ms(&wall->run) ? now : world_now_ms(runner->world));
    }
    return !wall->warm_up;
}

static void lose(Runner *runner, int robot) {
    Wall *wall = wall_of(runner);
    if (wall->warm_up) {
        world_lose(runner->world, robot);
    } else {
        timed_run_lose(&wall->run, robot);
    }
}

static void end(Runner *runner) {
    Wall *wall = wall_of(runner);
    warm_up_free(wall->warm_up);
    timed_run_free(&wall->run);
    free(wall);
}

const Driver WALL_DRIVER = {
    .begin = begin, .advance = advance, .answered = answered, .change = change, .lose = lose, .end = end};
