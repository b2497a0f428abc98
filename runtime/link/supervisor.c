#include "runtime/link/supervisor.h"

#include "base/cancel.h"
#include "base/memory.h"

#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

// The socket's path must fit in 107 bytes, so a longer TMPDIR is not used.
enum { MAX_TMPDIR_BYTES = 80, STARTING_AT_ONCE = 16 };

// Looks in askew's own folder, where both the build and the package put it. If it is not there, libuv searches PATH.
static void find_program(Text *program) {
    char own[PATH_MAX];
    size_t size = sizeof own;
    if (uv_exepath(own, &size) == 0 && strrchr(own, '/')) {
        text_add_bytes(program, own, (size_t)(strrchr(own, '/') + 1 - own));
    }
    text_add(program, "askew-robotd");
    if (access(program->data, X_OK) != 0) {
        text_clear(program);
        text_add(program, "askew-robotd");
    }
}

static bool make_folder_in(Text *folder, const char *parent) {
    if (!parent || parent[0] != '/' || strlen(parent) > MAX_TMPDIR_BYTES) {
        return false;
    }
    text_printf(folder, "%s/askew-XXXXXX", parent);
    if (!mkdtemp(folder->data)) {
        text_clear(folder);
    }
    return folder->length > 0;
}

// Runs the loop until the robot has dialled in or is failing, or until the wait times out or is cancelled.
static bool await_arrival(const LocalRobot *robot, int wait_ms, const CancelToken *cancel) {
    uv_loop_t *loop = robot->link->hub->loop;
    Timer *patience = timer_new(loop, NULL, NULL);
    timer_start_timeout(patience, (uint64_t)wait_ms);
    while (!robot->has_arrived && !local_robot_is_failing(robot) && timer_is_running(patience) &&
           !is_cancelled(cancel)) {
        uv_run(loop, UV_RUN_ONCE);
    }
    timer_free(patience);
    return robot->has_arrived;
}

bool supervisor_add(Supervisor *supervisor, const char *command, int patience_ms, Error *error) {
    assert(supervisor->robots && supervisor->count < MAX_ROBOTS);
    char name[32];
    int number = supervisor->count;
    do { // an attached robot may have taken the name
        snprintf(name, sizeof name, "local-%d", number++);
    } while (hub_find(supervisor->hub, name));
    Link *link = hub_add(supervisor->hub, name);
    snprintf(link->controller, sizeof link->controller, "%s", command ? EXTERNAL_ALGORITHM : BUILT_IN_CONTROLLER);
    LaunchOptions launch = {supervisor->program.data, supervisor->url.data, command, patience_ms};
    return local_robot_start(&supervisor->robots[supervisor->count++], link, launch, error);
}

bool supervisor_start(Supervisor *supervisor, Hub *hub, int count, const char *const *commands, int patience_ms,
                      Error *error) {
    assert(count >= 0 && count <= MAX_ROBOTS);
    *supervisor = (Supervisor){.hub = hub, .robots = allocate(MAX_ROBOTS, sizeof(LocalRobot))};
    if (!make_folder_in(&supervisor->folder, getenv("TMPDIR")) && !make_folder_in(&supervisor->folder, "/tmp")) {
        return FAIL(error, "cannot make a folder for the robots' socket in /tmp: %s; set TMPDIR", strerror(errno));
    }
    text_printf(&supervisor->url, "ipc://%s/robots", supervisor->folder.data);
    if (!port_listen(&hub->port, supervisor->url.data, NULL, error)) {
        return false;
    }
    find_program(&supervisor->program);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    for (bool is_paced = true; supervisor->count < count;) {
        // Robots that dial in must be answered while the rest start. If they wait for seconds, they all hang up and
        // redial, and the scheduler falls so far behind that one is lost.
        if (is_paced && supervisor->count >= STARTING_AT_ONCE) {
            is_paced = await_arrival(&supervisor->robots[supervisor->count - STARTING_AT_ONCE], patience_ms, NULL);
        }
        if (!supervisor_add(supervisor, commands ? commands[supervisor->count] : NULL, patience_ms, error)) {
            return false;
        }
    }
    return true;
}

bool supervisor_await(Supervisor *supervisor, int wait_ms, const CancelToken *cancel, Link **links, Error *error) {
    for (int ready = 0; ready < supervisor->count; ready++) {
        const LocalRobot *robot = &supervisor->robots[ready];
        if (!await_arrival(robot, wait_ms, cancel)) {
            if (local_robot_is_failing(robot)) {
                return FAIL(error, "robot %d: %s", ready, robot->last_death.text);
            }
            return is_cancelled(cancel) ? FAIL(error, "interrupted")
                                        : FAIL(error, "robot %d started, but did not dial in", ready);
        }
        if (links) {
            links[ready] = robot->link;
        }
    }
    return true;
}

void supervisor_close(Supervisor *supervisor) {
    for (int i = 0; i < supervisor->count; i++) {
        assert(!supervisor->robots[i].link->channel); // a run would wait for a robot that never restarts
        local_robot_stop(&supervisor->robots[i]);
    }
    for (int i = 0; i < supervisor->count; i++) {
        while (supervisor->robots[i].process) {
            uv_run(supervisor->hub->loop, UV_RUN_ONCE);
        }
    }
    for (int i = 0; i < supervisor->count; i++) {
        local_robot_free(&supervisor->robots[i]);
    }
    if (supervisor->folder.length) {
        unlink(supervisor->url.data + strlen("ipc://"));
        rmdir(supervisor->folder.data);
    }
    free(supervisor->robots);
    text_free(&supervisor->program);
    text_free(&supervisor->folder);
    text_free(&supervisor->url);
    *supervisor = (Supervisor){0};
}
