#include "platform/background.h"

#include "base/memory.h"

typedef struct {
    uv_async_t finished; // the first member, so that free_handle frees the whole struct
    uv_thread_t thread;
    Callback *work, *done;
    void *context;
} Background;

static void run(void *context) {
    Background *background = context;
    background->work(background->context);
    uv_async_send(&background->finished);
}

static void on_finished(uv_async_t *finished) {
    Background *background = (Background *)finished;
    uv_thread_join(&background->thread);
    uv_close((uv_handle_t *)finished, free_handle);
    background->done(background->context);
}

bool background_start(uv_loop_t *loop, Callback *work, Callback *done, void *context, Error *error) {
    Background *background = allocate(1, sizeof(Background));
    *background = (Background){.work = work, .done = done, .context = context};
    uv_async_init(loop, &background->finished, on_finished);
    int failure = uv_thread_create(&background->thread, run, background);
    if (failure) {
        uv_close((uv_handle_t *)&background->finished, free_handle);
    }
    return !failure || FAIL(error, "cannot start a thread: %s", uv_strerror(failure));
}
