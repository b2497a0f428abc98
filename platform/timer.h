// libuv timers that their owner can free at any moment, even from their own callback.
#ifndef ASKEW_TIMER_H
#define ASKEW_TIMER_H

#include <stdbool.h>
#include <uv.h>

typedef struct Timer Timer;
typedef void Callback(void *context);

Timer *timer_new(uv_loop_t *loop, Callback *callback, void *context); // the callback may be NULL
void timer_free(Timer *timer);                                        // takes NULL

// Fires once, replacing any earlier start. With 0 it fires in the loop's next turn, after I/O has had its share.
void timer_start(Timer *timer, uint64_t delay_ms);
void timer_start_at(Timer *timer, uint64_t time_ms);
// For a wait that ends in blaming another process. If this one stands still meanwhile (suspended, starved, or blocked
// on a write), that counts as an eighth of the delay at most.
void timer_start_patiently(Timer *timer, uint64_t delay_ms);
void timer_stop(Timer *timer);
bool timer_is_running(const Timer *timer);

// The loop's clock, brought up to date.
uint64_t now_ms(uv_loop_t *loop);

// A uv_close callback for a handle that has an allocation to itself.
void free_handle(uv_handle_t *handle);

#endif
