#include "daemon/space.h"

#include "base/text.h"
#include "daemon/job_key.h"
#include "platform/temporary_file.h"
#include "runtime/files/output.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { MIN_FREE_BYTES = 64 << 10, SMALL_FILE_BYTES = 4096, MAX_FOLDER_DEPTH = 8 };
// The pause after a measurement is the time that the measurement took, multiplied by one of these factors.
enum { PAUSE_FACTOR = 200, PAUSE_FACTOR_WHEN_FULL = 10, MIN_PAUSE_MS = 1000 };

static bool holds_jobs(const char *name) {
    bool holds = job_number(name) != 0;
    for (JobKind kind = JOB_RUN; kind < JOB_KIND_COUNT; kind++) {
        holds = holds || (JOB_KINDS[kind].folder[0] && strcmp(name, JOB_KINDS[kind].plural) == 0);
    }
    return holds;
}

// Reads one entry at a time, so that memory does not grow with the number of runs. Closes the descriptor.
static int64_t measure_folder(const DiskSpace *space, int descriptor, int depth) {
    DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
    int64_t bytes = 0;
    struct stat file;
    for (const struct dirent *entry; folder && !is_cancelled(&space->cancel) && (entry = readdir(folder));) {
        const char *name = entry->d_name;
        bool counts = depth == 0 ? holds_jobs(name) : strcmp(name, ".") != 0 && strcmp(name, "..") != 0;
        if (!counts || fstatat(descriptor, name, &file, AT_SYMLINK_NOFOLLOW) != 0) {
            continue;
        }
        int64_t on_disk = (int64_t)file.st_blocks * 512; // below st_size if the disk compresses or allocates late
        bytes += on_disk > file.st_size ? on_disk : file.st_size;
        if (S_ISDIR(file.st_mode) && depth < MAX_FOLDER_DEPTH) {
            bytes += measure_folder(space, openat(descriptor, name, O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC), depth + 1);
        }
    }
    if (folder) {
        closedir(folder);
    }
    return bytes;
}

static int64_t measure(const DiskSpace *space) {
    return measure_folder(space, open(space->path, O_DIRECTORY | O_CLOEXEC), 0);
}

static bool is_at_limit(const DiskSpace *space) {
    return space->used_bytes + MIN_FREE_BYTES > space->max_bytes;
}

static void measure_in_thread(uv_work_t *work) {
    DiskSpace *space = work->data;
    space->measured_bytes = measure(space);
}

static void on_measured(uv_work_t *work, int status) {
    (void)status;
    DiskSpace *space = work->data;
    space->is_measuring = false;
    space->used_bytes =
        space->measured_bytes + (space->used_bytes > space->used_before ? space->used_bytes - space->used_before : 0);
    uint64_t pause_ms =
        (now_ms(space->loop) - space->began_ms) * (is_at_limit(space) ? PAUSE_FACTOR_WHEN_FULL : PAUSE_FACTOR);
    timer_start(space->due, pause_ms > MIN_PAUSE_MS ? pause_ms : MIN_PAUSE_MS);
}

static void on_due(void *context) {
    DiskSpace *space = context;
    assert(!space->is_measuring);
    space->used_before = space->used_bytes;
    space->began_ms = now_ms(space->loop);
    space->work.data = space;
    space->is_measuring = uv_queue_work(space->loop, &space->work, measure_in_thread, on_measured) == 0;
}

void space_open(DiskSpace *space, uv_loop_t *loop, const char *path, int64_t max_bytes) {
    *space = (DiskSpace){.path = path, .max_bytes = max_bytes, .loop = loop, .due = timer_new(loop, on_due, space)};
    space->used_bytes = measure(space);
    timer_start(space->due, MIN_PAUSE_MS);
}

void space_close(DiskSpace *space) {
    cancel_request(&space->cancel, CANCEL_REQUEST);
    while (space->is_measuring) {
        uv_run(space->loop, UV_RUN_ONCE);
    }
    timer_free(space->due);
}

static bool fail_at_limit(const DiskSpace *space, Error *error) {
    return FAIL(error,
                "the data folder has reached its limit of %" PRId64 " MB; delete old runs, or raise --max-data-mb",
                space->max_bytes >> 20);
}

bool space_use(DiskSpace *space, int64_t bytes, Error *error) {
    space->used_bytes += bytes;
    return space->used_bytes <= space->max_bytes || fail_at_limit(space, error);
}

bool space_has_room_for(const DiskSpace *space, int64_t bytes, const char *what, Error *error) {
    int64_t room = space->max_bytes - space->used_bytes - MIN_FREE_BYTES;
    return bytes <= SMALL_FILE_BYTES || bytes <= room ||
           FAIL(error,
                "%s needs %" PRId64 " kB, and the data folder has %" PRId64 " kB left of its limit of %" PRId64
                " MB; delete old runs, or raise --max-data-mb",
                what, bytes >> 10, room > 0 ? room >> 10 : 0, space->max_bytes >> 20);
}

// Returns 0 or an errno. Only a real write reveals a quota or a broken disk. A limit on the size of files counts as a
// failure only if even a small file does not fit.
static int try_to_write(const DiskSpace *space) {
    static const char zeros[SMALL_FILE_BYTES];
    int descriptor = temporary_file_open(space->path);
    int cause = descriptor < 0 ? errno : 0;
    int written = 0;
    while (!cause && written < MIN_FREE_BYTES && !(cause = write_fully(descriptor, zeros, sizeof zeros))) {
        written += (int)sizeof zeros;
    }
    if (descriptor >= 0 && close(descriptor) != 0 && !cause) {
        cause = errno;
    }
    return cause == EFBIG && written ? 0 : cause;
}

static bool seems_full(const DiskSpace *space) {
    struct statvfs disk;
    return statvfs(space->path, &disk) != 0 || (disk.f_blocks && disk.f_bavail * disk.f_frsize < MIN_FREE_BYTES);
}

bool space_check(DiskSpace *space, Error *error) {
    int cause = space->needs_write_test || seems_full(space) ? try_to_write(space) : 0;
    space->needs_write_test = cause != 0;
    if (cause) {
        bool is_full = cause == ENOSPC || cause == EDQUOT;
        return FAIL(error, "cannot write in the data folder: %s%s", strerror(cause),
                    is_full ? "; free some space on its disk" : "");
    }
    return !is_at_limit(space) || fail_at_limit(space, error);
}
