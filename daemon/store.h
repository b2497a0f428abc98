// The data folder: a numbered folder for each job. Ended jobs live only here, so they cost the daemon no memory.
#ifndef ASKEW_DAEMON_STORE_H
#define ASKEW_DAEMON_STORE_H

#include "base/text.h"
#include "daemon/job_key.h"
#include "daemon/space.h"

#define SCENARIO_FILE "scenario.json"
#define TRACE_FILE "trace.jsonl"
#define CERTIFICATE_FILE "certificate.json"
#define REQUEST_FILE "request.json"
#define START_LINE_FILE "start.jsonl"
#define STEPS_FILE "steps.jsonl"
#define ROWS_FILE "rows.csv"

typedef struct {
    char *path;
    int lock; // a descriptor of the data folder, which holds the lock on it
    int64_t last_number;
    DiskSpace space;
    struct UnsavedRecord *unsaved; // managed by record.c
} Store;

// Creates the folder if necessary, and locks it against other daemons. Call store_close even after a failure, from
// outside the loop.
bool store_open(Store *store, uv_loop_t *loop, const char *path, int64_t max_bytes, Error *error);
void store_close(Store *store);

// Appends the path of a job's file.
void store_path(const Store *store, JobKey key, const char *file, Text *path);

// Makes a new job's folder, and sets the key's number. The job exists once it has a record.
bool store_add(Store *store, JobKey *key, Error *error);
// Removes the job's folder with its files.
bool store_remove(Store *store, JobKey key, Error *error);
// Replaces the file atomically.
bool store_save(Store *store, JobKey key, const char *file, const Text *content, Error *error);
// The two halves of that, for a new file. Any thread may call the first.
bool store_write(const Store *store, JobKey key, const char *file, const Text *content, Error *error);
void store_count_file(Store *store, size_t bytes);
// Adds to the end of the file, which it creates if necessary.
bool store_append(Store *store, JobKey key, const char *file, const Text *content, Error *error);
// Returns a descriptor, or -1. A data folder may have come from somebody else, so these two accept only a regular file
// in a real directory, and follow no symbolic link.
int store_open_file(const Store *store, JobKey key, const char *file, int access);
bool store_has_file(const Store *store, JobKey key, const char *file);

// Returns the numbers of the jobs' folders, highest first. The caller frees the array.
int64_t *store_list(const Store *store, JobKind kind, size_t *count);

#endif
