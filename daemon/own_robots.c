#include "daemon/own_robots.h"

#include "base/memory.h"
#include "platform/log.h"
#include "platform/system_limits.h"

#include <assert.h>
#include <stdlib.h>

// Silence is counted in ticks, so that a robot is not blamed for time in which the daemon stood still.
enum { TICK_MS = 100, HUNG_TICKS = 40, START_TICKS = 300, IDLE_TICKS = 600 };
enum { GROWING_TICK_MS = 2, MAX_STARTING_AT_ONCE = 16 };

typedef struct Heartbeat {
    uint64_t heard_ms;
    uint64_t counted_ms;
    int silent_ticks;
} Heartbeat;

LinkPool own_robots_potential_pool(OwnRobots *own, const Hub *hub) {
    LinkPool pool = pool_of_all_robots(hub);
    pool_extend(&pool, &own->unstarted, own->max_count - own->supervisor.count);
    return pool;
}

// Whether it is one of the robots beyond `min_count`, which are stopped when they are idle.
static bool is_extra(const OwnRobots *own, const Link *link) {
    return link == &own->unstarted || (link->local && link->local - own->supervisor.robots >= own->min_count);
}

void own_robots_provide(OwnRobots *own, Link *const *links, int count) {
    int wanted = own->supervisor.count;
    for (int i = 0; i < count; i++) {
        wanted += links[i] == &own->unstarted;
        // A tick would miss this need if it came before the run had started, or after a short run had ended.
        own->idle_ticks = is_extra(own, links[i]) ? 0 : own->idle_ticks;
    }
    if (wanted > own->supervisor.count && wanted > own->wanted) {
        own->wanted = wanted;
        timer_start(own->tick, 0);
    }
}

// A built-in robot answers at once, so it always has a request open, unless a fault stops it.
static bool is_hung(const LocalRobot *robot, Heartbeat *heartbeat, uint64_t now) {
    const Link *link = robot->link;
    bool is_silent =
        robot->process && !link->holds_request && link->muted_until_ms <= now && robot->paused_until_ms <= now;
    if (!is_silent || link->heard_ms != heartbeat->heard_ms) {
        *heartbeat = (Heartbeat){.heard_ms = link->heard_ms, .counted_ms = now};
    } else if (now - heartbeat->counted_ms >= TICK_MS / 2) {
        heartbeat->counted_ms = now;
        heartbeat->silent_ticks++;
    }
    return is_silent && (link->failures || heartbeat->silent_ticks > (robot->has_arrived ? HUNG_TICKS : START_TICKS));
}

static void replace_hung(OwnRobots *own) {
    uint64_t now = now_ms(own->supervisor.hub->loop);
    for (int i = 0; i < own->supervisor.count; i++) {
        LocalRobot *robot = &own->supervisor.robots[i];
        if (robot->stopping) {
            continue;
        }
        if (is_hung(robot, &own->heartbeats[i], now)) {
            log_line("%s does not answer, and is replaced", robot->link->name);
            own->heartbeats[i].silent_ticks = 0;
            robot->link->request.pipe = 0; // so that no run takes it before it has restarted
            local_robot_kill(robot, 0);
        }
        link_clear_failures(robot->link);
    }
}

static void start_one(OwnRobots *own) {
    Supervisor *supervisor = &own->supervisor;
    assert(supervisor->count < own->max_count);
    int starting = 0;
    for (int i = 0; i < supervisor->count; i++) {
        starting += !supervisor->robots[i].has_arrived && !local_robot_is_failing(&supervisor->robots[i]);
    }
    Error error;
    if (starting < MAX_STARTING_AT_ONCE && !supervisor_add(supervisor, NULL, START_TICKS * TICK_MS, &error)) {
        log_line("%s", error.text);
        local_robot_kill(&supervisor->robots[supervisor->count - 1], 0); // this makes the supervisor try again
    }
}

// Once no robot beyond `min_count` has been needed for a minute, they are stopped one by one, starting with the last.
static void stop_one_if_idle(OwnRobots *own) {
    Supervisor *supervisor = &own->supervisor;
    LocalRobot *last = &supervisor->robots[supervisor->count - 1];
    bool is_needed = own->wanted > supervisor->count;
    for (int i = 0; i < supervisor->count; i++) {
        is_needed = is_needed || (i >= own->min_count && supervisor->robots[i].link->channel);
    }
    own->idle_ticks = is_needed ? 0 : own->idle_ticks + 1;
    if (own->idle_ticks > IDLE_TICKS && !last->stopping) {
        last->link->request.pipe = 0;
        last->link->is_barred = true;
        local_robot_stop(last);
    }
    if (last->stopping && !last->process) {
        last->link->is_barred = false;
        local_robot_free(last); // the hub then drops its link, and reports the change
        supervisor->count--;
        own->wanted = is_needed ? own->wanted : supervisor->count;
    }
}

static void on_tick(void *context) {
    OwnRobots *own = context;
    Supervisor *supervisor = &own->supervisor;
    replace_hung(own);
    if (supervisor->count > own->min_count) {
        stop_one_if_idle(own);
    }
    bool grows = own->wanted > supervisor->count;
    if (grows && !(supervisor->count && supervisor->robots[supervisor->count - 1].stopping)) {
        start_one(own);
    }
    timer_start(own->tick, grows ? GROWING_TICK_MS : TICK_MS);
}

bool own_robots_start(OwnRobots *own, Hub *hub, int min_count, int max_count, const CancelToken *cancel, Error *error) {
    assert(0 <= min_count && min_count <= max_count);
    *own = (OwnRobots){
        .min_count = min_count, .max_count = max_count, .heartbeats = allocate((size_t)max_count, sizeof(Heartbeat))};
    while (own->max_count > min_count && !system_allows(own->max_count, own->max_count, &(Error){""})) {
        own->max_count--;
    }
    if (own->max_count < max_count) {
        log_line("note: the limits on open files and processes (ulimit -n, -u) allow only %d robots", own->max_count);
    }
    if (own->max_count == 0) {
        return true;
    }
    if (!supervisor_start(&own->supervisor, hub, min_count, NULL, START_TICKS * TICK_MS, error)) {
        return false;
    }
    own->unstarted = (Link){.controller = BUILT_IN_CONTROLLER, .local = own->supervisor.robots};
    own->tick = timer_new(hub->loop, on_tick, own);
    timer_start(own->tick, TICK_MS);
    return supervisor_await(&own->supervisor, START_TICKS * TICK_MS, cancel, NULL, error) || is_cancelled(cancel);
}

void own_robots_close(OwnRobots *own) {
    timer_free(own->tick);
    supervisor_close(&own->supervisor);
    free(own->heartbeats);
}
