#include "sweep/process_engine.h"

#include "base/memory.h"
#include "platform/system_limits.h"
#include "runtime/link/supervisor.h"
#include "runtime/run/drivers.h"

#include <stdlib.h>

// The hub's tick wakes the loop often enough for the waits below to see a deadline or a cancellation.
struct ProcessEngine {
    uv_loop_t loop;
    Hub hub;
    Supervisor supervisor;
    Link **links;
    bool has_ended;
};

void process_engine_free(ProcessEngine *processes) {
    if (!processes) {
        return;
    }
    hub_dismiss(&processes->hub);
    supervisor_close(&processes->supervisor);
    hub_close(&processes->hub);
    uv_run(&processes->loop, UV_RUN_DEFAULT); // lets the handles finish closing
    uv_loop_close(&processes->loop);
    free(processes->links);
    free(processes);
}

static bool start(ProcessEngine **place, const Combination *combination, Error *error) {
    int count = combination->scenario.robot_count;
    ProcessEngine *processes = allocate(1, sizeof(ProcessEngine));
    int failure = uv_loop_init(&processes->loop);
    if (failure) {
        free(processes);
        return FAIL(error, "cannot start: %s; lower --jobs, or raise the limit on open files", uv_strerror(failure));
    }
    *place = processes;
    processes->links = allocate((size_t)count, sizeof(Link *));
    return system_allows(count, count, error) && hub_open(&processes->hub, &processes->loop, error) &&
           supervisor_start(&processes->supervisor, &processes->hub, count, combination->engine.commands,
                            scenario_real_patience_ms(&combination->scenario), error);
}

static void on_end(void *context) {
    ProcessEngine *processes = context;
    processes->has_ended = true;
    uv_stop(&processes->loop);
}

static ExitCode play(ProcessEngine *processes, const Scenario *scenario, const CancelToken *cancel, Summary *summary,
                     Error *error) {
    Runner runner;
    processes->has_ended = false;
    runner_start(&runner, &processes->loop,
                 &(RunnerSetup){.scenario = scenario,
                                .links = processes->links,
                                .driver = driver_for(scenario),
                                .hooks = {.context = processes, .on_end = on_end}});
    while (!processes->has_ended) {
        if (is_cancelled(cancel)) {
            runner_abort(&runner, EXIT_FAILED, "stopped");
        }
        uv_run(&processes->loop, UV_RUN_ONCE);
    }
    ExitCode code = runner.error.text[0] ? (ExitCode)runner.exit_code : EXIT_OK;
    *summary = runner.world->summary;
    *error = runner.error;
    runner_free(&runner);
    return code;
}

ExitCode process_engine_play(ProcessEngine **processes, const Combination *combination, const CancelToken *cancel,
                             Summary *summary, Error *error) {
    if (*processes && (*processes)->supervisor.count != combination->scenario.robot_count) {
        process_engine_free(*processes);
        *processes = NULL;
    }
    // The wait comes before every run, since the last one may have killed a robot.
    if ((!*processes && !start(processes, combination, error)) ||
        !supervisor_await(&(*processes)->supervisor, combination->engine.wait_ms, cancel, (*processes)->links, error)) {
        return EXIT_FAILED;
    }
    return play(*processes, &combination->scenario, cancel, summary, error);
}
