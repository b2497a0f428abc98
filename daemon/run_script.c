#include "daemon/run_script.h"

#include "base/memory.h"
#include "runtime/files/input.h"
#include "scheduler/execution/fault_log.h"

#include <stdlib.h>
#include <string.h>

// A line that the daemon is still writing has no newline yet, and is left out.
static bool read_posted_steps(const char *path, int robot_count, Steps *steps, Error *error) {
    Text bytes = {0};
    bool valid = input_read(path, MAX_SCENARIO_BYTES, &bytes, error);
    for (const char *line = text_string(&bytes), *end; valid && (end = strchr(line, '\n')); line = end + 1) {
        cJSON *item = json_read(line, (size_t)(end - line), error);
        Step step;
        valid = item && step_read(item, robot_count, &step, error);
        if (valid) {
            steps_add(steps, step);
        }
        cJSON_Delete(item);
    }
    text_free(&bytes);
    return valid;
}

static bool follows_script(const Scenario *scenario, int robot, int64_t looks) {
    for (const Fault *fault = scenario->faults; fault < scenario->faults + scenario->fault_count; fault++) {
        if (fault->kind == FAULT_BYZANTINE && fault->strategy == STRATEGY_SCRIPT && fault_covers(fault, robot, looks)) {
            return true;
        }
    }
    return false;
}

static void add_traced_steps(const History *history, const Scenario *scenario, Steps *steps) {
    int64_t looks = 0;
    for (size_t i = 0; i < history->count; i++) {
        const TraceEntry *entry = history_entry(history, i);
        if (entry->kind > EVENT_STOP) {
            continue;
        }
        Step step = trace_entry_step(entry);
        const Move *answer = recording_answer(&history->recording, i);
        if (entry->kind == EVENT_LOOK && answer && follows_script(scenario, entry->robot, looks)) {
            step.has_to = true;
            step.to = answer->target;
            step.light = answer->light;
        }
        looks += entry->kind == EVENT_LOOK;
        steps_add(steps, step);
    }
}

// Only model faults change an execution. A live one is put at the number of looks at which it was added or ended.
static void set_model_faults(const History *history, Scenario *scenario) {
    FaultLog log;
    fault_log_init_from_recording(&log, &history->recording, history->count);
    scenario->faults = reallocate(scenario->faults, (size_t)log.count + 1, sizeof(Fault));
    scenario->fault_count = 0;
    for (const LoggedFault *item = log.items; item < log.items + log.count; item++) {
        Fault fault = item->fault;
        fault.at = item->added.has_come && item->added.cycle > fault.at ? item->added.cycle : fault.at;
        fault.until = item->ended.has_come && item->ended.cycle < fault.until ? item->ended.cycle : fault.until;
        if (fault_is_model(fault.kind) && fault.at < fault.until) {
            scenario->faults[scenario->fault_count++] = fault;
        }
    }
    fault_log_free(&log);
}

static bool split_off_loop(AdversarySpec *script, size_t length, Error *error) {
    if (length > script->steps.count) {
        return FAIL(error, "loop: the run has only %zu steps", script->steps.count);
    }
    script->steps.count -= length;
    for (size_t i = 0; i < length; i++) {
        steps_add(&script->loop, script->steps.items[script->steps.count + i]);
    }
    return length == 0 || steps_count_looks(script->loop) > 0 ||
           FAIL(error, "loop: the last %zu steps have no look, so they cannot repeat", length);
}

bool run_script_write(const History *history, const char *steps_path, size_t loop_length, Text *out, Error *error) {
    if (history->count > MAX_SCRIPT_EVENTS) {
        return FAIL(error, "the trace is beyond the limit of %d lines for a script", MAX_SCRIPT_EVENTS);
    }
    Scenario without_script = *history->scenario;
    without_script.adversary = (AdversarySpec){.kind = ADVERSARY_SCRIPT};
    Scenario scenario;
    scenario_copy(&scenario, &without_script);
    set_model_faults(history, &scenario);
    if (!steps_path) {
        add_traced_steps(history, &scenario, &scenario.adversary.steps);
    }
    bool valid = scenario_remove_time(&scenario, &(Error){""}) ||
                 FAIL(error, "a script has no time, and the run has a model fault with at_ms or until_ms");
    valid = valid &&
            (!steps_path || read_posted_steps(steps_path, scenario.robot_count, &scenario.adversary.steps, error)) &&
            split_off_loop(&scenario.adversary, loop_length, error);
    if (valid) {
        scenario_write(&scenario, true, out);
    }
    scenario_free(&scenario);
    return valid;
}
