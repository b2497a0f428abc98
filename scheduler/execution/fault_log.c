#include "scheduler/execution/fault_log.h"

#include "base/growth.h"
#include "base/json_writer.h"
#include "scheduler/model/model_faults.h"

#include <assert.h>
#include <stdlib.h>

int fault_log_append(FaultLog *log, const Fault *fault) {
    log->items = grow_array(log->items, (size_t)log->count, sizeof(LoggedFault));
    log->items[log->count] = (LoggedFault){.fault = *fault};
    return ++log->count;
}

void fault_log_init(FaultLog *log, const Scenario *scenario) {
    *log = (FaultLog){.scenario = scenario};
    for (int i = 0; i < scenario->fault_count; i++) {
        fault_log_append(log, &scenario->faults[i]);
    }
}

void fault_log_init_from_recording(FaultLog *log, const Recording *recording, size_t count) {
    fault_log_init(log, recording->scenario);
    int64_t looks = 0;
    for (const TraceEntry *entry = recording->entries; entry < recording->entries + count; entry++) {
        RunMoment now = {true, looks, entry->t_ms};
        looks += entry->kind == EVENT_LOOK;
        if (entry->kind == EVENT_INJECT) {
            int id = fault_log_append(log, &recording->injected[entry->item]);
            log->items[id - 1].added = now;
        } else if (entry->kind == EVENT_END_FAULT) {
            int id = (int)entry->amount;
            assert(id >= 1 && id <= log->count); // the playback has accepted the line
            log->items[id - 1].is_ending = true;
            log->items[id - 1].ended = now;
        }
    }
}

void fault_log_free(FaultLog *log) {
    free(log->items);
    *log = (FaultLog){0};
}

bool fault_log_check_end(const FaultLog *log, int id, Error *error) {
    assert(id >= 1 && id <= log->count);
    const LoggedFault *item = &log->items[id - 1];
    if (fault_is_one_shot(&item->fault)) {
        return FAIL(error, "%s happens once and for good, so it has no end", FAULT_NAMES[item->fault.kind]);
    }
    return !item->is_ending || FAIL(error, "fault %d has already been ended", id);
}

static void add_moment(const FaultLog *log, const char *key, RunMoment moment, Text *out) {
    if (moment.has_come) {
        json_open_object(json_key(out, key));
        json_add_int(out, "cycle", moment.cycle);
        if (scenario_has_times(log->scenario)) {
            json_add_number(out, "t_ms", moment.t_ms);
        }
        json_close_object(out);
    }
}

void fault_log_write_item(const FaultLog *log, int id, bool is_running, Text *out) {
    const LoggedFault *item = &log->items[id - 1];
    json_open_object(out);
    json_add_int(out, "id", id);
    fault_write_members(&item->fault, out);
    json_add_bool(out, "live", id > log->scenario->fault_count);
    json_add_bool(out, "can_end", is_running && fault_log_check_end(log, id, &(Error){""}));
    add_moment(log, "added", item->added, out);
    add_moment(log, "ended", item->ended, out);
    json_close_object(out);
}

void fault_log_write(const FaultLog *log, bool is_running, Text *out) {
    json_open_array(out);
    for (int id = 1; id <= log->count; id++) {
        fault_log_write_item(log, id, is_running, json_item(out));
    }
    json_close_array(out);
}
