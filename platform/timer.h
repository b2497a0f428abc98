// libuv timers that their owner can free at any moment, even from their own callback.
#ifndef ASKEW_PLATFORM_TIMER_H
#define ASKEW_PLATFORM_TIMER_H

#include <stdbool.h>
#include <uv.h>

typedef struct Timer Timer;
typedef void Callback(void *context);

Timer *timer_new(uv_loop_t *loop, Callback *callback, void *context); // the callback may be NULL
void timer_free(Timer *timer);                                        // accepts NULL

// Fires once, and replaces any earlier start. With a delay of 0 it fires in the loop's next turn, without starving I/O.
void timer_start(Timer *timer, uint64_t delay_ms);
void timer_start_at(Timer *timer, uint64_t time_ms);
// For a timeout that blames another process. If this process stalls meanwhile (it is suspended, starved, or blocked on
// a write), each stall counts as at most an eighth of the delay.
void timer_start_timeout(Timer *timer, uint64_t delay_ms);
void timer_stop(Timer *timer);
bool timer_is_running(const Timer *timer);

// Updates the loop's clock, and returns it.
uint64_t now_ms(uv_loop_t *loop);

// A uv_close callback for a handle that is at the start of its own allocation.
void free_handle(uv_handle_t *handle);

#endif
