#include "platform/temporary_file.h"

#include "base/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int temporary_file_open(const char *folder) {
    int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (descriptor >= 0) { // not every file system supports O_TMPFILE
        return descriptor;
    }
    Text path = {0};
    text_printf(&path, "%s/askew-XXXXXX", folder);
    descriptor = mkostemp(path.data, O_CLOEXEC);
    if (descriptor >= 0) {
        unlink(path.data);
    }
    text_free(&path); // this preserves errno
    return descriptor;
}
