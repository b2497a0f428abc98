#include "runtime/files/output.h"

#include "base/memory.h"
#include "platform/log.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool cannot_write(const char *path, int cause, Error *error) {
    return FAIL(error, "cannot write %s: %s", excerpt(is_standard_output(path) ? "standard output" : path).text,
                strerror(cause));
}

static int folder_write_errno(const char *path) {
    char *copy = duplicate_string(path);
    int cause = access(dirname(copy), W_OK | X_OK) == 0 ? 0 : errno;
    free(copy);
    return cause;
}

bool output_is_writable(const char *path, Error *error) {
    struct stat file;
    int cause;
    if (stat(path, &file) != 0) {
        cause = errno == ENOENT ? folder_write_errno(path) : errno;
    } else {
        cause = S_ISDIR(file.st_mode) ? EISDIR : access(path, W_OK) == 0 ? 0 : errno;
    }
    return cause == 0 || cannot_write(path, cause, error);
}

int write_fully(int descriptor, const char *bytes, size_t count) {
    while (count > 0) {
        ssize_t written = write(descriptor, bytes, count);
        if (written >= 0) {
            bytes += written;
            count -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

static int open_output(const char *path) {
    if (is_standard_output(path)) {
        fflush(stdout);
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    return open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

static int write_and_close(int descriptor, const Text *content) {
    if (descriptor < 0) {
        return errno;
    }
    int cause = write_fully(descriptor, content->data, content->length);
    return close(descriptor) != 0 && !cause ? errno : cause;
}

static int replace(const char *path, const struct stat *old, const Text *content) {
    Text temporary = {0};
    text_printf(&temporary, "%s.%ld.part", path, (long)getpid());
    int cause = write_and_close(open_output(temporary.data), content);
    if (!cause && ((old && chmod(temporary.data, old->st_mode & 0777) != 0) || rename(temporary.data, path) != 0)) {
        cause = errno;
    }
    if (cause) {
        unlink(temporary.data);
    }
    text_free(&temporary);
    return cause;
}

bool output_save(const char *path, const Text *content, Error *error) {
    struct stat old;
    bool exists = lstat(path, &old) == 0;
    // Renaming would replace a device, a pipe or a symbolic link with a regular file.
    bool in_place = is_standard_output(path) || (exists && (!S_ISREG(old.st_mode) || folder_write_errno(path)));
    int cause = in_place ? write_and_close(open_output(path), content) : replace(path, exists ? &old : NULL, content);
    return cause == 0 || cannot_write(path, cause, error);
}

void line_file_init(LineFile *file, const char *path) {
    *file = (LineFile){.path = duplicate_string(path), .descriptor = -1};
}

static void drop_partial_line(LineFile *file) {
    off_t written = lseek(file->descriptor, 0, SEEK_CUR) - file->size;
    if (written > 0 && (size_t)written <= file->pending.length && !is_standard_output(file->path)) {
        const char *last = memrchr(file->pending.data, '\n', (size_t)written);
        off_t whole = file->size + (last ? last + 1 - file->pending.data : 0);
        if (ftruncate(file->descriptor, whole) == 0) {
            file->size = lseek(file->descriptor, whole, SEEK_SET);
        }
    }
}

bool output_is_regular(const char *path) {
    struct stat found;
    return !is_standard_output(path) && (stat(path, &found) != 0 || S_ISREG(found.st_mode));
}

bool line_file_open(LineFile *file, Error *error) {
    assert(file->descriptor < 0);
    file->needs_truncation = output_is_regular(file->path);
    file->descriptor =
        file->needs_truncation ? open(file->path, O_RDWR | O_CREAT | O_CLOEXEC, 0666) : open_output(file->path);
    if (file->descriptor < 0) {
        return cannot_write(file->path, errno, error);
    }
    // Some network file systems have no locks. The file is then written without one.
    if (file->needs_truncation && flock(file->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(file->descriptor);
        file->descriptor = -1;
        return FAIL(error, "another askew is writing %s; give each run, sweep and shard a file of its own",
                    excerpt(file->path).text);
    }
    return true;
}

static int truncate_if_needed(LineFile *file) {
    bool needs_truncation = file->needs_truncation;
    file->needs_truncation = false;
    return needs_truncation &&
                   (ftruncate(file->descriptor, file->size) != 0 || lseek(file->descriptor, file->size, SEEK_SET) < 0)
               ? errno
               : 0;
}

bool line_file_flush(LineFile *file, Error *error) {
    if (file->descriptor < 0 && !line_file_open(file, error)) {
        text_clear(&file->pending);
        return false;
    }
    int cause = truncate_if_needed(file);
    cause = cause ? cause : write_fully(file->descriptor, file->pending.data, file->pending.length);
    if (cause) {
        drop_partial_line(file);
    } else {
        file->size += (off_t)file->pending.length;
    }
    text_clear(&file->pending);
    return cause == 0 || cannot_write(file->path, cause, error);
}

bool line_file_close(LineFile *file, Error *error) {
    bool closed = file->descriptor < 0 || close(file->descriptor) == 0 || cannot_write(file->path, errno, error);
    free(file->path);
    text_free(&file->pending);
    *file = (LineFile){.descriptor = -1};
    return closed;
}
