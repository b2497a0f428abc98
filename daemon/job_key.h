// How jobs are named. Runs, checks, proofs and sweeps draw their ids from one sequence.
#ifndef ASKEW_DAEMON_JOB_KEY_H
#define ASKEW_DAEMON_JOB_KEY_H

#include <stdint.h>

typedef enum { JOB_RUN, JOB_CHECK, JOB_PROOF, JOB_SWEEP, JOB_KIND_COUNT } JobKind;

// The number of a run of a sweep, which no id names.
enum { NO_JOB_NUMBER = -1 };

typedef struct {
    const char *noun, *plural;
    const char *folder; // within the data folder
    const char *record_file;
} JobKindNames;
extern const JobKindNames JOB_KINDS[];

typedef struct {
    JobKind kind;
    int64_t number;
} JobKey;

typedef struct {
    char text[24];
} JobId;

JobId job_id(int64_t number);
// Returns 0 unless the id is all digits. Paths are built from the number, so an id cannot point outside the data
// folder.
int64_t job_number(const char *id);

#endif
