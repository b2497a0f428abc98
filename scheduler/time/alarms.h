// A queue of things that are to happen at given times, as a binary heap.
#ifndef ASKEW_SCHEDULER_TIME_ALARMS_H
#define ASKEW_SCHEDULER_TIME_ALARMS_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Of two alarms at one time, the one of the lower kind comes first, and then the one that was set first. So the order
// depends on nothing but the calls. An alarm is two words, so that it is passed in registers.
typedef struct {
    double due_ms;
    uint8_t kind;
    // These are the caller's.
    bool is_truncated : 1, is_duplicated : 1;
    int16_t robot;
    uint32_t activation;
} Alarm;

typedef struct {
    Alarm alarm;
    uint64_t serial; // how many were added before it
} QueuedAlarm;

// Starts as {0}.
typedef struct {
    QueuedAlarm *heap; // owned
    size_t count, capacity;
    uint64_t added;
} Alarms;

void alarms_add(Alarms *alarms, Alarm alarm);
// Removes the first alarm, which must exist.
Alarm alarms_take_first(Alarms *alarms);
void alarms_free(Alarms *alarms);

static inline double alarms_due_ms(const Alarms *alarms) {
    return alarms->count ? alarms->heap[0].alarm.due_ms : INFINITY;
}

// Unlike fmin and fmax, these compile to one instruction. Times are never NAN.
static inline double earlier_ms(double a, double b) {
    return a < b ? a : b;
}

static inline double later_ms(double a, double b) {
    return a > b ? a : b;
}

#endif
