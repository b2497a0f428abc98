#include "platform/timer.h"

#include "base/memory.h"

#include <stdlib.h>

// A timer of 0 ms that restarts itself would never let libuv poll, so an idle handle serves that case.
struct Timer {
    uv_timer_t later;
    uv_idle_t soon;
    uint64_t slice_ms, left_ms; // of a patient start; what is left after the slice that is running
    int open_handles;
    Callback *callback;
    void *context;
};

Timer *timer_new(uv_loop_t *loop, Callback *callback, void *context) {
    Timer *timer = allocate(1, sizeof(Timer));
    *timer = (Timer){.open_handles = 2, .callback = callback, .context = context};
    uv_timer_init(loop, &timer->later);
    uv_idle_init(loop, &timer->soon);
    timer->later.data = timer->soon.data = timer;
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
        uv_close((uv_handle_t *)&timer->later, on_closed);
        uv_close((uv_handle_t *)&timer->soon, on_closed);
    }
}

static void fire(Timer *timer) {
    timer_stop(timer);
    if (timer->callback) {
        timer->callback(timer->context);
    }
}

static void start_slice(Timer *timer, uint64_t left_ms) {
    uint64_t slice_ms = timer->slice_ms < left_ms ? timer->slice_ms : left_ms;
    timer_start(timer, slice_ms);
    timer->left_ms = left_ms - slice_ms;
}

static void on_later(uv_timer_t *handle) {
    Timer *timer = handle->data;
    if (timer->left_ms) {
        start_slice(timer, timer->left_ms);
    } else {
        fire(timer);
    }
}

static void on_soon(uv_idle_t *handle) {
    fire(handle->data);
}

void timer_start(Timer *timer, uint64_t delay_ms) {
    timer_stop(timer);
    if (delay_ms == 0) {
        uv_idle_start(&timer->soon, on_soon);
    } else {
        uv_update_time(timer->later.loop);
        uv_timer_start(&timer->later, on_later, delay_ms, 0);
    }
}

void timer_start_at(Timer *timer, uint64_t time_ms) {
    uint64_t now = now_ms(timer->later.loop);
    timer_start(timer, time_ms > now ? time_ms - now : 0);
}

// A slice that ends late still counts as one.
void timer_start_patiently(Timer *timer, uint64_t delay_ms) {
    enum { SLICES = 8 };
    timer->slice_ms = (delay_ms + SLICES - 1) / SLICES;
    start_slice(timer, delay_ms);
}

void timer_stop(Timer *timer) {
    timer->left_ms = 0;
    uv_timer_stop(&timer->later);
    uv_idle_stop(&timer->soon);
}

bool timer_is_running(const Timer *timer) {
    return uv_is_active((const uv_handle_t *)&timer->later) || uv_is_active((const uv_handle_t *)&timer->soon);
}

uint64_t now_ms(uv_loop_t *loop) {
    uv_update_time(loop);
    return uv_now(loop);
}

void free_handle(uv_handle_t *handle) {
    free(handle);
}
