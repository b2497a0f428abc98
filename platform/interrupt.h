// Turns Ctrl-C, SIGTERM and SIGHUP into the cancellation of one token. Only a program's command line installs this.
// Other code is given a token.
#ifndef ASKEW_PLATFORM_INTERRUPT_H
#define ASKEW_PLATFORM_INTERRUPT_H

#include "base/cancel.h"

// Installs the signal handlers, and returns interrupt_token().
const CancelToken *interrupt_watch(void);
// The token that those signals cancel, once they are watched.
const CancelToken *interrupt_token(void);
// The signal that came, or 0.
int interrupt_signal(void);

// As a shell reports it: 130 for Ctrl-C.
static inline int interrupt_exit_code(int signal_number) {
    return 128 + signal_number;
}

#endif
