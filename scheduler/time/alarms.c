#include "scheduler/time/alarms.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

static bool comes_before(const Alarm *a, const Alarm *b) {
    if (a->due_ms != b->due_ms) {
        return a->due_ms < b->due_ms;
    }
    return a->kind != b->kind ? a->kind < b->kind : a->serial < b->serial;
}

void alarms_add(Alarms *alarms, Alarm alarm) {
    assert(isfinite(alarm.due_ms));
    if (alarms->count == alarms->capacity) {
        alarms->capacity = 2 * alarms->capacity + 16;
        alarms->heap = reallocate(alarms->heap, alarms->capacity, sizeof(Alarm));
    }
    alarm.serial = alarms->added++ & (((uint64_t)1 << 56) - 1);
    size_t place = alarms->count++;
    for (; place > 0 && comes_before(&alarm, &alarms->heap[(place - 1) / 2]); place = (place - 1) / 2) {
        alarms->heap[place] = alarms->heap[(place - 1) / 2];
    }
    alarms->heap[place] = alarm;
}

Alarm alarms_take_first(Alarms *alarms) {
    assert(alarms->count > 0);
    Alarm *heap = alarms->heap;
    Alarm first = heap[0];
    Alarm last = heap[--alarms->count];
    size_t place = 0;
    for (size_t child = 1; child < alarms->count; place = child, child = 2 * child + 1) {
        child += child + 1 < alarms->count && comes_before(&heap[child + 1], &heap[child]);
        if (!comes_before(&heap[child], &last)) {
            break;
        }
        heap[place] = heap[child];
    }
    heap[place] = last;
    return first;
}

void alarms_free(Alarms *alarms) {
    free(alarms->heap);
    *alarms = (Alarms){0};
}
