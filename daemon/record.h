// The stored record of a job.
#ifndef ASKEW_RECORD_H
#define ASKEW_RECORD_H

#include "base/json.h"
#include "daemon/store.h"

typedef enum {
    JOB_QUEUED,
    JOB_RUNNING,
    JOB_DONE,
    JOB_FAILED,
    JOB_CANCELLED,
    JOB_INTERRUPTED,
    JOB_STATUS_COUNT
} JobStatus;
extern const char *const JOB_STATUS_NAMES[];

bool record_save(Store *store, JobKey key, const Text *content, Error *error);
// Keeps a record that could not be saved in memory, where record_load finds it.
void record_keep_unsaved(Store *store, JobKey key, const Text *content);
// Tries again to save those. With `is_last_try`, it forgets them in any case.
void records_retry(Store *store, bool is_last_try);

// The record of a job that is not live, or NULL. One that an earlier daemon left unfinished becomes `interrupted`, and
// its trace loses a torn last line. One that cannot be read is given as `failed`, and left alone.
cJSON *record_load(Store *store, JobKey key, JobStatus *status);

#endif
