#ifndef ASKEW_STANDARD_STREAMS_H
#define ASKEW_STANDARD_STREAMS_H

#include <fcntl.h>
#include <unistd.h>

// Puts /dev/null in the place of each that is closed. The next file or socket would otherwise get its number.
static inline void open_standard_streams(void) {
    int descriptor;
    do {
        descriptor = open("/dev/null", O_RDWR);
    } while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    if (descriptor >= 0) {
        close(descriptor);
    }
}

#endif
