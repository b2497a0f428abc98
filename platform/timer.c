#include "platform/timer.h"

#include "base/memory.h"

#include <stdlib.h>

// A timer of 0 ms that restarts itself would never let libuv poll, so an idle handle serves that case.
struct Timer {
    uv_timer_t delayed;
    uv_idle_t immediate;
    uint64_t slice_ms, remaining_ms; // for timer_start_timeout; `remaining_ms` follows the current slice
    int open_handles;
    Callback *callback;
    void *context;
};

Timer *timer_new(uv_loop_t *loop, Callback *callback, void *context) {
    Timer *timer = allocate(1, sizeof(Timer));
    *timer = (Timer){.open_handles = 2, .callback = callback, .context = context};
    uv_timer_init(loop, &timer->delayed);
    uv_idle_init(loop, &timer->immediate);
    timer->delayed.data = timer->immediate.data = timer;
    return timer;
}

static void on_closed(uv_handle_t *handle) {
    Timer *timer = handle->data;
    if (--timer->open_handles == 0) {
        free(timer);
    }
}

void timer_free(Timer *timer) {
    if (timer) {
        uv_close((uv_handle_t *)&timer->delayed, on_closed);
        uv_close((uv_handle_t *)&timer->immediate, on_closed);
    }
}

static void fire(Timer *timer) {
    timer_stop(timer);
    if (timer->callback) {
        timer->callback(timer->context);
    }
}

static void start_slice(Timer *timer, uint64_t remaining_ms) {
    uint64_t slice_ms = timer->slice_ms < remaining_ms ? timer->slice_ms : remaining_ms;
    timer_start(timer, slice_ms);
    timer->remaining_ms = remaining_ms - slice_ms;
}

static void on_delay_over(uv_timer_t *handle) {
    Timer *timer = handle->data;
    if (timer->remaining_ms) {
        start_slice(timer, timer->remaining_ms);
    } else {
        fire(timer);
    }
}

static void on_idle(uv_idle_t *handle) {
    fire(handle->data);
}

void timer_start(Timer *timer, uint64_t delay_ms) {
    timer_stop(timer);
    if (delay_ms == 0) {
        uv_idle_start(&timer->immediate, on_idle);
    } else {
        uv_update_time(timer->delayed.loop);
        uv_timer_start(&timer->delayed, on_delay_over, delay_ms, 0);
    }
}

void timer_start_at(Timer *timer, uint64_t time_ms) {
    uint64_t now = now_ms(timer->delayed.loop);
    timer_start(timer, time_ms > now ? time_ms - now : 0);
}

// The delay is split into slices that are timed one after another. A slice that ends late still counts as one slice.
void timer_start_timeout(Timer *timer, uint64_t delay_ms) {
    enum { SLICES = 8 };
    timer->slice_ms = (delay_ms + SLICES - 1) / SLICES;
    start_slice(timer, delay_ms);
}

void timer_stop(Timer *timer) {
    timer->remaining_ms = 0;
    uv_timer_stop(&timer->delayed);
    uv_idle_stop(&timer->immediate);
}

bool timer_is_running(const Timer *timer) {
    return uv_is_active((const uv_handle_t *)&timer->delayed) || uv_is_active((const uv_handle_t *)&timer->immediate);
}

uint64_t now_ms(uv_loop_t *loop) {
    uv_update_time(loop);
    return uv_now(loop);
}

void free_handle(uv_handle_t *handle) {
    free(handle);
}
