#include "scheduler/execution/recording.h"

#include "base/growth.h"
#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void recording_init(Recording *recording, const Scenario *scenario) {
    *recording = (Recording){.scenario = scenario,
                             .open_looks = allocate((size_t)scenario->robot_count, sizeof(size_t)),
                             .revised = SIZE_MAX};
    recording_add(recording, &(TraceLine){.kind = EVENT_START});
}

void recording_free(Recording *recording) {
    if (!recording->caller_owns_arrays) {
        free(recording->entries);
        free(recording->answers);
    }
    free(recording->injected);
    free(recording->open_looks);
}

const Move *recording_answer(const Recording *recording, size_t entry) {
    assert(entry < recording->count);
    const TraceEntry *line = &recording->entries[entry];
    return line->kind <= EVENT_COMPUTE && line->item != NO_ITEM ? &recording->answers[line->item] : NULL;
}

Step trace_entry_step(const TraceEntry *entry) {
    return (Step){.kind = (StepKind)entry->kind,
                  .robot = entry->robot,
                  .has_deviation = entry->has_deviation,
                  .deviation = entry->amount,
                  .scale = entry->scale,
                  .fraction = entry->amount,
                  .light = KEEP_LIGHT};
}

bool moves_equal(const Move *a, const Move *b) {
    return a->target.x == b->target.x && a->target.y == b->target.y && a->light == b->light &&
           a->terminate == b->terminate && strcmp(a->state, b->state) == 0;
}

int recording_add_answer(Recording *recording, const Move *move) {
    if (!recording->caller_owns_arrays) {
        recording->answers = grow_array(recording->answers, recording->answer_count, sizeof(Move));
    }
    recording->answers[recording->answer_count] = *move;
    return (int)recording->answer_count++;
}

// Attaches the answer of a compute line to the robot's look, where it replaces a guess that differs. Returns its index.
static int answer_open_look(Recording *recording, int robot, const Move *move) {
    size_t look = recording->open_looks[robot];
    recording->open_looks[robot] = 0;
    if (!look) {
        return recording_add_answer(recording, move);
    }
    int guessed = recording->entries[look].item;
    if (guessed == NO_ITEM || !moves_equal(&recording->answers[guessed], move)) {
        recording->entries[look].item = recording_add_answer(recording, move);
        recording->revised = look < recording->revised ? look : recording->revised;
    }
    return recording->entries[look].item;
}

void recording_add(Recording *recording, const TraceLine *line) {
    const Step *step = &line->step;
    TraceEntry entry = {.kind = line->kind & 0xFU,
                        .detail = (line->kind == EVENT_VERDICT ? (unsigned)line->outcome : (unsigned)line->fault_kind) &
                                  0x7FU,
                        .lost = line->lost,
                        .has_deviation = step->has_deviation,
                        .robot = (int16_t)step->robot,
                        .item = NO_ITEM,
                        .direction = line->direction & 3U,
                        .amount = line->kind == EVENT_LOOK        ? step->deviation
                                  : line->kind == EVENT_FAULT     ? line->ms
                                  : line->kind == EVENT_RETURN    ? line->outage_ms
                                  : line->kind == EVENT_END_FAULT ? line->fault_id
                                                                  : step->fraction,
                        .scale = step->scale,
                        .t_ms = line->t_ms};
    if (line->kind == EVENT_LOOK) {
        recording->open_looks[step->robot] = recording->count;
    } else if (line->kind == EVENT_COMPUTE) {
        entry.item = answer_open_look(recording, step->robot, &line->move);
    } else if (line->kind == EVENT_LATE_ANSWER && recording->open_looks[step->robot]) {
        size_t look = recording->open_looks[step->robot];
        recording->entries[look].is_answered_late = true;
        recording->revised = look < recording->revised ? look : recording->revised;
    } else if (event_changes_faults(line->kind)) {
        recording->injected = grow_array(recording->injected, recording->injected_count, sizeof(Fault));
        recording->injected[recording->injected_count] = line->fault;
        entry.item = (int)recording->injected_count++;
        entry.detail = line->fault.kind & 0x7FU;
    }
    if (!recording->caller_owns_arrays) {
        recording->entries = grow_array(recording->entries, recording->count, sizeof(TraceEntry));
    }
    recording->entries[recording->count++] = entry;
}
