// Works around bugs in nng before 1.9, without changing its source. make/nng.mk links its static library with the
// linker's --wrap, which routes the library's own calls through this file. Later versions are linked without it.
#include <errno.h>
#include <nng/nng.h>
#include <sys/socket.h>

#define REAL(name) __asm__("__real_" #name)
#define PATCHED(name) __asm__("__wrap_" #name)

#if NNG_MINOR_VERSION < 6
ssize_t real_sendmsg(int socket, const struct msghdr *message, int flags) REAL(sendmsg);
ssize_t patched_sendmsg(int socket, const struct msghdr *message, int flags) PATCHED(sendmsg);

// nng treats EPIPE during a handshake as "this listener was closed", and never accepts again (nng issue 1518).
ssize_t patched_sendmsg(int socket, const struct msghdr *message, int flags) {
    ssize_t sent = real_sendmsg(socket, message, flags);
    if (sent < 0 && errno == EPIPE) {
        errno = ECONNRESET;
    }
    return sent;
}
#endif

// Once a pipe is closing, nng refuses to begin an operation on it, and does not call the operation's callback. A
// transport that has read a message's length and asks for its body then waits forever. So does the one thread that
// frees pipes, and from then on no connection is closed. A peer causes this by disconnecting with requests unread. The
// wrappers below notice the refusal, and complete the operation with an error.
static _Thread_local const nng_aio *refused;

int real_begin(nng_aio *aio) REAL(nni_aio_begin);
int patched_begin(nng_aio *aio) PATCHED(nni_aio_begin);

int patched_begin(nng_aio *aio) {
    int failure = real_begin(aio);
    if (failure) {
        refused = aio;
    }
    return failure;
}

typedef void Operation(void *object, nng_aio *aio);

static bool begins(Operation *operation, void *object, nng_aio *aio) {
    refused = NULL;
    operation(object, aio);
    return refused != aio;
}

static void fail_if_refused(Operation *operation, void *object, nng_aio *aio) {
    if (!begins(operation, object, aio)) {
        nng_aio_finish(aio, NNG_ECLOSED);
    }
}

// A message that is passed to a closing pipe or its queue is refused in the same way, and would leak.
static void free_if_refused(Operation *operation, void *object, nng_aio *aio) {
    if (!begins(operation, object, aio)) {
        nng_msg_free(nng_aio_get_msg(aio));
        nng_aio_set_msg(aio, NULL);
    }
}

// The WebSocket transport leaves a message that it could not send in its aio. Such an aio is marked through an input
// that nng does not use, so that the message is freed together with it.
enum { SPARE_INPUT = 3 };

static void mark_and_fail_if_refused(Operation *operation, void *object, nng_aio *aio) {
    if (nng_aio_get_msg(aio)) {
        nng_aio_set_input(aio, SPARE_INPUT, aio);
    }
    fail_if_refused(operation, object, aio);
}

void real_free(nng_aio *aio) REAL(nni_aio_free);
void patched_free(nng_aio *aio) PATCHED(nni_aio_free);

void patched_free(nng_aio *aio) {
    if (aio && nng_aio_get_input(aio, SPARE_INPUT) == aio) {
        nng_aio_stop(aio);
        nng_msg_free(nng_aio_get_msg(aio));
    }
    real_free(aio);
}

#define PATCH(name, workaround)                                                                                        \
    Operation real_##name REAL(name);                                                                                  \
    Operation patched_##name PATCHED(name);                                                                            \
    void patched_##name(void *object, nng_aio *aio) {                                                                  \
        workaround(real_##name, object, aio);                                                                          \
    }

PATCH(nng_stream_recv, fail_if_refused)
PATCH(nng_stream_send, mark_and_fail_if_refused)
PATCH(nni_msgq_aio_put, free_if_refused)
PATCH(nni_pipe_send, free_if_refused)

int patched_core_count(void) PATCHED(nni_plat_ncpu);

// These versions have no setting for the number of threads: see setup.c.
int patched_core_count(void) {
    return 1;
}
