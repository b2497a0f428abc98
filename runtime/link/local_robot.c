#include "runtime/link/local_robot.h"

#include "base/memory.h"
#include "runtime/controller/controller.h"

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// A robot is failing after three crashes. SIGKILL mostly comes from outside, so it scores 1, and it takes twenty-one of
// those.
enum { FAILING_SCORE = 21, CRASH_SCORE = 7, SLOW_RETRY_MS = 1000, FINISH_MS = CONTROLLER_FINISH_MS + 1000 };

static uv_loop_t *loop_of(const LocalRobot *robot) {
    return robot->link->hub->loop;
}

static uint64_t later_of(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static void signal_group(const LocalRobot *robot, int number) {
    if (robot->process) {
        assert(robot->process->pid > 1); // or the signal would reach unrelated processes
        kill(-robot->process->pid, number);
    }
}

bool local_robot_is_failing(const LocalRobot *robot) {
    return robot->failure_score >= FAILING_SCORE;
}

static void schedule_restart(LocalRobot *robot) {
    Hub *hub = robot->link->hub;
    if (local_robot_is_failing(robot)) {
        robot->down_until_ms = later_of(robot->down_until_ms, now_ms(hub->loop) + SLOW_RETRY_MS);
    }
    timer_start_at(robot->timer, later_of(robot->down_until_ms, robot->paused_until_ms));
    if (local_robot_is_failing(robot) && robot->link->channel) {
        robot->link->on_broken(robot->link->channel, robot->last_death.text);
    } else if (hub->on_change) {
        hub->on_change(hub->context);
    }
}

static void on_process_exit(uv_process_t *process, int64_t status, int signal_number) {
    LocalRobot *robot = process->data;
    assert(robot->process == process);
    signal_group(robot, SIGKILL);
    // askew is the subreaper, so the controller's remaining processes have become its children.
    while (waitpid(-process->pid, NULL, 0) > 0 || errno == EINTR) {
    }
    uv_close((uv_handle_t *)process, free_handle);
    robot->process = NULL;
    robot->link->request.pipe = 0;
    robot->link->holds_request = false;
    if (robot->stopping) {
        timer_stop(robot->timer);
        return;
    }
    if (!robot->killed_on_purpose) {
        robot->failure_score += signal_number == SIGKILL ? 1 : CRASH_SCORE;
        error_set(&robot->last_death, "askew-robotd dies on every try (%s %d)%s",
                  signal_number ? "signal" : "exit status", signal_number ? signal_number : (int)status,
                  robot->has_arrived ? "" : "; the limit on processes (ulimit -u) may be too low");
    }
    schedule_restart(robot);
}

static bool spawn(LocalRobot *robot, Error *error) {
    assert(!robot->process);
    const LaunchOptions *launch = &robot->launch;
    char parent[24];
    char patience[24];
    snprintf(parent, sizeof parent, "%ld", (long)getpid());
    // The robot's patience is a little shorter than the scheduler's, so that it has time to report what its controller
    // wrote.
    snprintf(patience, sizeof patience, "%d", launch->patience_ms - launch->patience_ms / 10);
    const char *words[] = {launch->program,   "--connect",     launch->url, "--name",
                           robot->link->name, "--parent",      parent,      launch->command ? "--exec" : NULL,
                           launch->command,   "--patience-ms", patience,    NULL};
    uv_stdio_container_t streams[] = {{UV_IGNORE, {0}}, {UV_IGNORE, {0}}, {UV_INHERIT_FD, {.fd = STDERR_FILENO}}};
    // A detached process leads a process group. So one signal reaches its controller too, and Ctrl-C reaches only
    // askew.
    uv_process_options_t options = {.exit_cb = on_process_exit,
                                    .file = launch->program,
                                    .args = (char **)words,
                                    .flags = UV_PROCESS_DETACHED,
                                    .stdio_count = 3,
                                    .stdio = streams};
    uv_process_t *process = allocate(1, sizeof(uv_process_t));
    int failure = uv_spawn(loop_of(robot), process, &options);
    if (failure) {
        uv_close((uv_handle_t *)process, free_handle);
        const char *advice = failure == UV_EAGAIN   ? "; raise the limit on processes (ulimit -u)"
                             : failure == UV_EMFILE ? "; raise the limit on open files (ulimit -n)"
                                                    : "";
        return FAIL(error, "cannot start %s: %s%s", excerpt(launch->program).text, uv_strerror(failure), advice);
    }
    process->data = robot;
    robot->process = process;
    robot->has_arrived = robot->killed_on_purpose = false;
    return true;
}

// The timer ends whichever wait is under way: for a stopping robot to exit, for a pause to end, or for a restart.
static void on_timer(void *context) {
    LocalRobot *robot = context;
    if (robot->process) {
        signal_group(robot, robot->stopping ? SIGKILL : SIGCONT);
    } else if (!spawn(robot, &robot->last_death)) {
        robot->failure_score += CRASH_SCORE;
        schedule_restart(robot);
    }
}

// A process is not paused until it has dialled in. Before that it may lack the handler that makes it exit if askew is
// killed.
static void apply_pause(LocalRobot *robot) {
    if (!robot->process) {
        timer_start_at(robot->timer, later_of(robot->down_until_ms, robot->paused_until_ms));
    } else if (robot->has_arrived) {
        signal_group(robot, SIGSTOP);
        timer_start_at(robot->timer, robot->paused_until_ms);
    }
}

static void on_arrival(LocalRobot *robot) {
    robot->has_arrived = true;
    robot->failure_score = robot->link->channel ? robot->failure_score : 0;
    if (!robot->stopping && robot->paused_until_ms > now_ms(loop_of(robot))) {
        apply_pause(robot);
    }
}

bool local_robot_start(LocalRobot *robot, Link *link, LaunchOptions launch, Error *error) {
    assert(!link->local);
    *robot = (LocalRobot){.link = link, .launch = launch, .timer = timer_new(link->hub->loop, on_timer, robot)};
    link->local = robot;
    link->on_arrival = on_arrival;
    return spawn(robot, error);
}

void local_robot_stop(LocalRobot *robot) {
    robot->stopping = true;
    timer_stop(robot->timer);
    if (robot->process && robot->launch.command && robot->has_arrived && !robot->is_computing) {
        signal_group(robot, SIGCONT);
        timer_start(robot->timer, FINISH_MS);
    } else {
        signal_group(robot, SIGKILL);
    }
}

void local_robot_free(LocalRobot *robot) {
    assert(!robot->process && robot->link->local == robot);
    timer_free(robot->timer);
    robot->link->local = NULL;
}

void local_robot_kill(LocalRobot *robot, uint64_t down_ms) {
    robot->down_until_ms = later_of(robot->down_until_ms, now_ms(loop_of(robot)) + down_ms);
    robot->killed_on_purpose = true;
    signal_group(robot, SIGKILL);
    if (!robot->process) {
        timer_start_at(robot->timer, later_of(robot->down_until_ms, robot->paused_until_ms));
    }
}

void local_robot_pause(LocalRobot *robot, uint64_t paused_ms) {
    robot->paused_until_ms = later_of(robot->paused_until_ms, now_ms(loop_of(robot)) + paused_ms);
    apply_pause(robot);
}

void local_robot_shorten_faults(LocalRobot *robot, uint64_t down_ms, uint64_t paused_ms) {
    uint64_t now = now_ms(loop_of(robot));
    robot->down_until_ms = now + down_ms < robot->down_until_ms ? now + down_ms : robot->down_until_ms;
    robot->paused_until_ms = now + paused_ms < robot->paused_until_ms ? now + paused_ms : robot->paused_until_ms;
    if (!robot->stopping && timer_is_running(robot->timer)) {
        timer_start_at(robot->timer, later_of(robot->process ? 0 : robot->down_until_ms, robot->paused_until_ms));
    }
}

void local_robot_release(LocalRobot *robot, bool is_computing) {
    robot->is_computing = is_computing;
    robot->down_until_ms = robot->paused_until_ms = 0;
    if (!robot->stopping && timer_is_running(robot->timer)) {
        timer_start(robot->timer, 0);
    }
}
