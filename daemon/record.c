#include "daemon/record.h"

#include "base/fields.h"
#include "base/memory.h"
#include "proto/scenario.h"
#include "runtime/files/input.h"
#include "runtime/files/output.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// A check's record holds a scenario.
enum { MAX_RECORD_BYTES = 2 * MAX_SCENARIO_BYTES };

const char *const JOB_STATUS_NAMES[] = {"queued", "running", "done", "failed", "cancelled", "interrupted", NULL};

typedef struct UnsavedRecord {
    struct UnsavedRecord *next;
    JobKey key;
    Text content;
} UnsavedRecord;

// Writes the record in place. A full disk has no space for a second file, but the last block of the existing file
// usually has enough.
static bool overwrite(const Store *store, JobKey key, const Text *content) {
    int descriptor = store_open_file(store, key, JOB_KINDS[key.kind].record_file, O_RDWR);
    bool written = descriptor >= 0 && posix_fallocate(descriptor, 0, (off_t)content->length) == 0 &&
                   write_fully(descriptor, content->data, content->length) == 0 &&
                   ftruncate(descriptor, (off_t)content->length) == 0;
    return descriptor >= 0 && close(descriptor) == 0 && written;
}

bool record_save(Store *store, JobKey key, const Text *content, Error *error) {
    return store_save(store, key, JOB_KINDS[key.kind].record_file, content, error) || overwrite(store, key, content);
}

void record_keep_unsaved(Store *store, JobKey key, const Text *content) {
    UnsavedRecord *unsaved = allocate(1, sizeof(UnsavedRecord));
    *unsaved = (UnsavedRecord){.next = store->unsaved, .key = key};
    text_add_bytes(&unsaved->content, content->data, content->length);
    store->unsaved = unsaved;
}

void records_retry(Store *store, bool is_last_try) {
    for (UnsavedRecord **place = &store->unsaved, *unsaved; (unsaved = *place);) {
        if (!store_has_file(store, unsaved->key, JOB_KINDS[unsaved->key.kind].record_file) ||
            record_save(store, unsaved->key, &unsaved->content, &(Error){""}) || is_last_try) {
            *place = unsaved->next;
            text_free(&unsaved->content);
            free(unsaved);
        } else {
            place = &unsaved->next;
        }
    }
}

static off_t end_of_last_line(int descriptor) {
    char block[4096];
    for (off_t end = lseek(descriptor, 0, SEEK_END); end > 0;) {
        off_t start = end > (off_t)sizeof block ? end - (off_t)sizeof block : 0;
        if (pread(descriptor, block, (size_t)(end - start), start) != end - start) {
            return -1;
        }
        const char *last = memrchr(block, '\n', (size_t)(end - start));
        if (last) {
            return start + (last + 1 - block);
        }
        end = start;
    }
    return 0;
}

static bool drop_incomplete_line(const Store *store, JobKey key) {
    int descriptor = store_open_file(store, key, TRACE_FILE, O_RDWR);
    if (descriptor < 0) {
        return true;
    }
    bool dropped = ftruncate(descriptor, end_of_last_line(descriptor)) == 0;
    close(descriptor);
    return dropped;
}

static void set_string(cJSON *record, const char *key, const char *value) {
    if (cJSON_GetObjectItem(record, key)) {
        cJSON_ReplaceItemInObject(record, key, cJSON_CreateString(value));
    } else {
        cJSON_AddStringToObject(record, key, value);
    }
}

// If the change cannot be saved, the next record_load makes it again.
static void mark_interrupted(Store *store, JobKey key, cJSON *record) {
    set_string(record, "status", JOB_STATUS_NAMES[JOB_INTERRUPTED]);
    set_string(record, "error", "the daemon ended before it could store a result");
    if (drop_incomplete_line(store, key)) {
        Text content = {0};
        json_write(record, &content);
        text_add(&content, "\n");
        record_save(store, key, &content, &(Error){""});
        text_free(&content);
    }
}

static bool read_bytes(const Store *store, JobKey key, Text *bytes, Error *error) {
    for (const UnsavedRecord *unsaved = store->unsaved; unsaved; unsaved = unsaved->next) {
        if (unsaved->key.number == key.number) {
            text_add(bytes, unsaved->content.data);
            return true;
        }
    }
    Text path = {0};
    store_path(store, key, JOB_KINDS[key.kind].record_file, &path);
    bool is_read = input_read(path.data, MAX_RECORD_BYTES, bytes, error);
    text_free(&path);
    return is_read;
}

static cJSON *read_record(const Store *store, JobKey key, int *status, Error *error) {
    Text bytes = {0};
    cJSON *record = read_bytes(store, key, &bytes, error) ? json_read(text_string(&bytes), bytes.length, error) : NULL;
    text_free(&bytes);
    if (record && format_read(json_get(record, "format"), error) && require_field(record, "status", error) &&
        read_name(json_get(record, "status"), JOB_STATUS_NAMES, "status", status, error)) {
        return record;
    }
    cJSON_Delete(record);
    return NULL;
}

cJSON *record_load(Store *store, JobKey key, JobStatus *status) {
    if (!store_has_file(store, key, JOB_KINDS[key.kind].record_file)) {
        return NULL;
    }
    Error error;
    int stored = JOB_FAILED;
    cJSON *record = read_record(store, key, &stored, &error);
    if (!record) {
        error_prefix(&error, "cannot read %s", JOB_KINDS[key.kind].record_file);
        record = cJSON_CreateObject();
        set_string(record, "status", JOB_STATUS_NAMES[JOB_FAILED]);
        set_string(record, "error", error.text);
    }
    set_string(record, "id", job_id(key.number).text); // its folder may have been renamed
    *status = stored > JOB_RUNNING ? (JobStatus)stored : JOB_INTERRUPTED;
    if (stored <= JOB_RUNNING) {
        mark_interrupted(store, key, record);
    }
    return record;
}
