// Makes sure that descriptors 0, 1 and 2 are open.
#ifndef ASKEW_PLATFORM_STANDARD_STREAMS_H
#define ASKEW_PLATFORM_STANDARD_STREAMS_H

#include <fcntl.h>
#include <unistd.h>

// Opens /dev/null in place of each standard stream that is closed. Otherwise the next file or socket would get its
// descriptor.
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
