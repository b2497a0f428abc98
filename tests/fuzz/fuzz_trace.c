// A trace, read and replayed with the inline engine.
#include "runtime/run/replay.h"
#include "tests/fuzz/fuzz.h"

static void on_end(void *context) {
    runner_free(context);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Replay replay = {0};
    Error error;
    if (!trace_reader_open(&replay.reader, as_file(data, size), scenario_from_json, &error)) {
        return 0;
    }
    const Scenario *scenario = &replay.reader.scenario;
    if (algorithm_find(scenario->algorithm.name) && scenario->robot_count <= 12) {
        Runner runner;
        RunnerSetup setup = {.scenario = scenario,
                             .driver = &REPLAY_DRIVER,
                             .driver_state = &replay,
                             .hooks = {.context = &runner, .on_end = on_end}};
        runner_start(&runner, uv_default_loop(), &setup);
        uv_run(uv_default_loop(), UV_RUN_DEFAULT);
        assert(runner.has_ended);
    }
    trace_reader_close(&replay.reader);
    return 0;
}
