#include "daemon/store.h"

#include "base/growth.h"
#include "runtime/files/output.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#define LAST_ID_ATTRIBUTE "user.askew.last-id"
#define LAST_ID_FILE ".last-id"

enum { BLOCK_BYTES = 4096 };

static void folder_path(const Store *store, JobKey key, Text *path) {
    text_printf(path, "%s/%s%s", store->path, JOB_KINDS[key.kind].folder, job_id(key.number).text);
}

void store_path(const Store *store, JobKey key, const char *file, Text *path) {
    folder_path(store, key, path);
    text_printf(path, "/%s", file);
}

static int highest_first(const void *a, const void *b) {
    int64_t first = *(const int64_t *)a;
    int64_t second = *(const int64_t *)b;
    return (first < second) - (first > second);
}

int64_t *store_list(const Store *store, JobKind kind, size_t *count) {
    int64_t *numbers = allocate(1, sizeof(int64_t)); // qsort does not accept NULL
    *count = 0;
    Text path = {0};
    text_printf(&path, "%s/%s", store->path, JOB_KINDS[kind].folder);
    DIR *folder = opendir(path.data);
    text_free(&path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        int64_t number = job_number(entry->d_name);
        if (number && strcmp(job_id(number).text, entry->d_name) == 0) {
            numbers = grow_array(numbers, *count, sizeof(int64_t));
            numbers[(*count)++] = number;
        }
    }
    if (folder) {
        closedir(folder);
    }
    qsort(numbers, *count, sizeof(int64_t), highest_first);
    return numbers;
}

// Creates the folder and its parents, and returns a descriptor of it, or -1. A failure to create a parent shows up in
// the last step.
static int make_folders(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST ? open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
}

// The last id is saved so that it is not reused after its folder is deleted. It is an extended attribute of the data
// folder, so that scripts find only jobs in there. On a file system without attributes it goes in a file.
static bool save_last_number(const Store *store) {
    JobId id = job_id(store->last_number);
    size_t length = strlen(id.text);
    if (fsetxattr(store->lock, LAST_ID_ATTRIBUTE, id.text, length, 0) == 0) {
        return true;
    }
    int descriptor = openat(store->lock, LAST_ID_FILE, O_WRONLY | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0666);
    bool written = descriptor >= 0 && write_fully(descriptor, id.text, length) == 0;
    return descriptor >= 0 && close(descriptor) == 0 && written;
}

static void raise_last_number(Store *store, int64_t number) {
    store->last_number = number > store->last_number ? number : store->last_number;
}

static void find_last_number(Store *store) {
    JobId id = {""};
    if (fgetxattr(store->lock, LAST_ID_ATTRIBUTE, id.text, sizeof id.text - 1) > 0) {
        raise_last_number(store, job_number(id.text));
    }
    id = (JobId){""};
    int descriptor = openat(store->lock, LAST_ID_FILE, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (descriptor >= 0) {
        raise_last_number(store, read(descriptor, id.text, sizeof id.text - 1) > 0 ? job_number(id.text) : 0);
        close(descriptor);
    }
    int64_t saved = store->last_number;
    for (JobKind kind = JOB_RUN; kind < JOB_KIND_COUNT; kind++) {
        size_t count;
        int64_t *numbers = store_list(store, kind, &count);
        raise_last_number(store, count ? numbers[0] : 0);
        free(numbers);
    }
    if (store->last_number > saved) {
        save_last_number(store);
    }
}

bool store_open(Store *store, uv_loop_t *loop, const char *path, int64_t max_bytes, Error *error) {
    *store = (Store){.path = duplicate_string(path)};
    store->lock = make_folders(store->path);
    if (store->lock < 0 || access(path, W_OK | X_OK) != 0) {
        return FAIL(error, "cannot keep runs in %s: %s; name another folder with --data", excerpt(path).text,
                    strerror(errno));
    }
    if (flock(store->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) { // some file systems have no locks
        return FAIL(error, "another askew serve is using %s; name another folder with --data", excerpt(path).text);
    }
    find_last_number(store);
    space_open(&store->space, loop, store->path, max_bytes);
    return true;
}

void store_close(Store *store) {
    space_close(&store->space);
    if (store->path && store->lock >= 0) {
        close(store->lock);
    }
    free(store->path);
    *store = (Store){0};
}

bool store_add(Store *store, JobKey *key, Error *error) {
    Text path = {0};
    bool made;
    if (key->kind != JOB_RUN) {
        mkdirat(store->lock, JOB_KINDS[key->kind].plural, 0777);
    }
    do {
        key->number = ++store->last_number;
        text_clear(&path);
        folder_path(store, *key, &path);
        made = save_last_number(store) && mkdir(path.data, 0777) == 0;
    } while (!made && errno == EEXIST);
    int cause = errno;
    text_free(&path);
    store->space.used_bytes += BLOCK_BYTES;
    return made || FAIL(error, "cannot make a folder in %s: %s", excerpt(store->path).text, strerror(cause));
}

static int open_folder(const Store *store, JobKey key) {
    Text path = {0};
    folder_path(store, key, &path);
    int descriptor = open(path.data, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    text_free(&path);
    return descriptor;
}

bool store_remove(Store *store, JobKey key, Error *error) {
    DIR *folder = fdopendir(open_folder(store, key));
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        struct stat file;
        if (fstatat(dirfd(folder), entry->d_name, &file, AT_SYMLINK_NOFOLLOW) == 0 &&
            unlinkat(dirfd(folder), entry->d_name, 0) == 0) {
            store->space.used_bytes -= file.st_size;
        }
    }
    if (folder) {
        closedir(folder);
    }
    Text path = {0};
    folder_path(store, key, &path);
    bool removed =
        rmdir(path.data) == 0 || FAIL(error, "cannot remove %s: %s", excerpt(path.data).text, strerror(errno));
    text_free(&path);
    return removed;
}

bool store_write(const Store *store, JobKey key, const char *file, const Text *content, Error *error) {
    Text path = {0};
    store_path(store, key, file, &path);
    bool saved = output_save(path.data, content, error);
    text_free(&path);
    return saved;
}

void store_count_file(Store *store, size_t bytes) {
    store->space.used_bytes += (int64_t)bytes + BLOCK_BYTES;
}

bool store_save(Store *store, JobKey key, const char *file, const Text *content, Error *error) {
    bool is_new = !store_has_file(store, key, file);
    bool saved = store_write(store, key, file, content, error);
    store->space.used_bytes += saved ? (int64_t)content->length + (is_new ? BLOCK_BYTES : 0) : 0;
    store->space.needs_write_test = store->space.needs_write_test || !saved;
    return saved;
}

bool store_append(Store *store, JobKey key, const char *file, const Text *content, Error *error) {
    int descriptor = store_open_file(store, key, file, O_WRONLY | O_APPEND);
    if (descriptor < 0 && !store_has_file(store, key, file)) {
        return store_save(store, key, file, content, error);
    }
    int cause = descriptor < 0 ? errno : write_fully(descriptor, content->data, content->length);
    if (descriptor >= 0) {
        close(descriptor);
    }
    store->space.used_bytes += (int64_t)content->length;
    return cause == 0 || FAIL(error, "cannot write %s: %s", file, strerror(cause));
}

bool store_has_file(const Store *store, JobKey key, const char *file) {
    Text path = {0};
    struct stat found;
    folder_path(store, key, &path);
    bool is_regular = key.number && lstat(path.data, &found) == 0 && S_ISDIR(found.st_mode);
    text_printf(&path, "/%s", file);
    is_regular = is_regular && lstat(path.data, &found) == 0 && S_ISREG(found.st_mode);
    text_free(&path);
    return is_regular;
}

int store_open_file(const Store *store, JobKey key, const char *file, int access) {
    Text path = {0};
    store_path(store, key, file, &path);
    int descriptor = store_has_file(store, key, file) ? open(path.data, access | O_CLOEXEC | O_NOFOLLOW) : -1;
    text_free(&path);
    return descriptor;
}
