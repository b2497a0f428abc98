// A scenario that is accepted must read back as it was written, and play without an illegal step of askew's own.
#include "algorithms/algorithm.h"
#include "base/json_lists.h"
#include "runtime/files/scenario_setup.h"
#include "scheduler/execution/execution.h"
#include "tests/fuzz/fuzz.h"

static bool read_document(cJSON *document, Scenario *scenario, Text *written, Error *error) {
    bool valid = document && scenario_from_json(document, scenario, error);
    cJSON_Delete(document);
    if (valid) {
        scenario_write(scenario, true, written);
    }
    return valid;
}

// Keeping the script as text must change nothing, not even an error.
static bool read_scenario(const char *bytes, size_t size, Scenario *scenario, Text *written) {
    Error errors[2];
    Scenario other;
    Text other_written = {0};
    bool valid = read_document(json_read(bytes, size, &errors[0]), scenario, written, &errors[0]);
    cJSON *with_text = json_read_keeping_lists(bytes, size, SCRIPT_KEYS, 0, &errors[1]);
    assert(read_document(with_text, &other, &other_written, &errors[1]) == valid);
    assert(valid ? strcmp(written->data, other_written.data) == 0 : strcmp(errors[0].text, errors[1].text) == 0);
    if (valid) {
        scenario_free(&other);
    }
    text_free(&other_written);
    return valid;
}

static void check_line(void *context, const Event *event) {
    Text *line = context;
    text_clear(line);
    event_write(event, line);
    cJSON *parsed = cJSON_ParseWithLength(line->data, line->length);
    assert(parsed);
    cJSON_Delete(parsed);
}

static void play(Scenario *scenario) {
    const Algorithm *algorithm = algorithm_find(scenario->algorithm.name);
    if (!algorithm || scenario->adversary.kind == ADVERSARY_MANUAL || scenario->robot_count > 12) {
        return;
    }
    scenario->max_cycles = scenario->max_cycles < 40 ? scenario->max_cycles : 40;
    scenario->patience_ms = scenario->patience_ms < 20 ? scenario->patience_ms : 20; // this bounds the resends
    Text line = {0};
    Execution execution;
    Error error;
    execution_init(&execution, scenario, (EventSink){check_line, &line});
    ExitCode code = execution_play(&execution, algorithm_oracle(algorithm), &error);
    assert(code != EXIT_FAILED || scenario->clock == CLOCK_SIMULATED); // a robot may be lost
    assert(code != EXIT_BAD_INPUT || scenario->adversary.kind == ADVERSARY_SCRIPT);
    execution_free(&execution);
    text_free(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Scenario scenarios[2];
    Text written[2] = {{0}, {0}};
    if (!read_scenario((const char *)data, size, &scenarios[0], &written[0])) {
        return 0;
    }
    assert(read_scenario(written[0].data, written[0].length, &scenarios[1], &written[1]));
    assert(strcmp(written[0].data, written[1].data) == 0);
    play(&scenarios[0]);
    for (int i = 0; i < 2; i++) {
        scenario_free(&scenarios[i]);
        text_free(&written[i]);
    }
    return 0;
}
