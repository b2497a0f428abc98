// The daemon's own robots, as real processes. A minute without use is simulated by setting the count of idle ticks.
#include "daemon/own_robots.h"
#include "tests/unit/suite.h"

#include <stdlib.h>

enum { LONG_IDLE_TICKS = 1000000 };

static uv_loop_t loop;
static Hub hub;
static OwnRobots own;

static void provide(Link *link) {
    own_robots_provide(&own, &link, 1);
}

static void start_extra_robot(void) {
    provide(&own.unstarted);
    while (own.supervisor.count == 0 || !(own.supervisor.robots[0].has_arrived || own.supervisor.robots[0].stopping)) {
        uv_run(&loop, UV_RUN_ONCE);
    }
}

static void await_next_tick(void) {
    for (int before = own.idle_ticks; own.idle_ticks == before;) {
        uv_run(&loop, UV_RUN_ONCE);
    }
}

static void set_up(void) {
    Error error;
    const char *build = getenv("ASKEW_BUILD");
    setenv("PATH", build ? build : "build", 1); // for askew-robotd
    uv_loop_init(&loop);
    ck_assert_msg(hub_open(&hub, &loop, &error) && own_robots_start(&own, &hub, 0, 1, NULL, &error), "%s", error.text);
    start_extra_robot();
    own.idle_ticks = LONG_IDLE_TICKS;
}

static void tear_down(void) {
    own_robots_close(&own);
    hub_close(&hub);
    uv_run(&loop, UV_RUN_DEFAULT);
    uv_loop_close(&loop);
}

START_TEST(a_robot_that_is_started_after_the_idle_ones_were_stopped_stays) {
    while (own.supervisor.count > 0) {
        uv_run(&loop, UV_RUN_ONCE);
    }
    start_extra_robot();
    ck_assert(!own.supervisor.robots[0].stopping);
    await_next_tick();
    ck_assert(!own.supervisor.robots[0].stopping);
}
END_TEST

START_TEST(a_run_between_two_ticks_counts_as_use) {
    provide(own.supervisor.robots[0].link);
    await_next_tick();
    ck_assert(!own.supervisor.robots[0].stopping);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_robot_that_is_started_after_the_idle_ones_were_stopped_stays);
    tcase_add_test(tests, a_run_between_two_ticks_counts_as_use);
}
