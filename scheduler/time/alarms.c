#include "scheduler/time/alarms.h"

#include "base/hints.h"
#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

static bool comes_before(const QueuedAlarm *a, const QueuedAlarm *b) {
    if (a->alarm.due_ms != b->alarm.due_ms) {
        return a->alarm.due_ms < b->alarm.due_ms;
    }
    return a->alarm.kind != b->alarm.kind ? a->alarm.kind < b->alarm.kind : a->serial < b->serial;
}

// The new alarm is the latest to be set, so it comes first only by its time or its kind.
static bool new_comes_before(Alarm alarm, const QueuedAlarm *queued) {
    return alarm.due_ms != queued->alarm.due_ms ? alarm.due_ms < queued->alarm.due_ms : alarm.kind < queued->alarm.kind;
}

NOINLINE void alarms_add(Alarms *alarms, Alarm alarm) {
    assert(isfinite(alarm.due_ms));
    if (alarms->count == alarms->capacity) {
        alarms->capacity = 2 * alarms->capacity + 16;
        alarms->heap = reallocate(alarms->heap, alarms->capacity, sizeof(QueuedAlarm));
    }
    QueuedAlarm *heap = alarms->heap;
    size_t place = alarms->count++;
    for (; place > 0 && new_comes_before(alarm, &heap[(place - 1) / 2]); place = (place - 1) / 2) {
        heap[place] = heap[(place - 1) / 2];
    }
    heap[place].alarm = alarm;
    heap[place].serial = alarms->added++;
}

Alarm alarms_take_first(Alarms *alarms) {
    assert(alarms->count > 0);
    QueuedAlarm *heap = alarms->heap;
    Alarm first = heap[0].alarm;
    const QueuedAlarm *last = &heap[--alarms->count];
    size_t place = 0;
    for (size_t child = 1; child < alarms->count; place = child, child = 2 * child + 1) {
        child += child + 1 < alarms->count && comes_before(&heap[child + 1], &heap[child]);
        if (!comes_before(&heap[child], last)) {
            break;
        }
        heap[place] = heap[child];
    }
    heap[place] = *last;
    return first;
}

void alarms_free(Alarms *alarms) {
    free(alarms->heap);
    *alarms = (Alarms){0};
}
