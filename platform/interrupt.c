#include "platform/interrupt.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t received_signal;
static CancelToken token;

static void note_signal(int number) {
    received_signal = number;
    cancel_request(&token, CANCEL_SIGNAL);
}

const CancelToken *interrupt_token(void) {
    return &token;
}

int interrupt_signal(void) {
    return received_signal;
}

const CancelToken *interrupt_watch(void) {
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    struct sigaction hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) { // nohup keeps its meaning
        sigaction(SIGHUP, &action, NULL);
    }
    return &token;
}
