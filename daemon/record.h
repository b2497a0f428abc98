// The stored record of a job: a JSON file in its folder with its status and, once it has ended, its result.
#ifndef ASKEW_DAEMON_RECORD_H
#define ASKEW_DAEMON_RECORD_H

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
// Tries again to save the records that are kept in memory. With `is_last_try`, they are freed even if that fails.
void records_retry(Store *store, bool is_last_try);

// Returns the record of a job that is neither queued nor running, or NULL if there is none. A job that an earlier
// daemon left unfinished becomes `interrupted`, and an incomplete last line is removed from its trace. A record that
// cannot be read is returned as `failed`, and its file is not changed.
cJSON *record_load(Store *store, JobKey key, JobStatus *status);

#endif
