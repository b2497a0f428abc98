// One share of the search, and what it found. A job depends on its number and the seed alone, so jobs can run on any
// number of threads.
#ifndef ASKEW_MANY_JOB_H
#define ASKEW_MANY_JOB_H

#include "search/many/confirm.h"
#include "search/many/play.h"

// In rising order of weight.
// Rounding may have helped a suspect execution to its goal, but nothing shows that the robots waited for it.
typedef enum { FOUND_NOTHING, FOUND_SUSPECT, FOUND_ROUNDING, FOUND_ENDLESS, FOUND_FAILURE } Found;

typedef struct {
    int64_t looks;
    int64_t finished; // executions that were played until they met the goal
    int64_t suspect;  // of those
    int64_t early;    // of those: they ended before a fault with a given time was due, or a recovery from one
    int64_t near_misses;
    int64_t climbed; // short ones, played for their margin
    int64_t left;    // ones that were slow, and not played to their end
} Tried;

// Starts as {0}.
typedef struct {
    Found found;
    Scenario script;           // owned, once something is found
    Confirmation confirmation; // of a failure
    int64_t endless_looks;     // how long an endless execution was played
    bool is_split;             // sight no longer connected its robots
    Tried tried;
} JobResult;

typedef struct {
    const Space *space;
    Oracle oracle;
    Random random;
    int64_t budget; // of looks; a trial counts as one too, since a space may allow few of their starts
    int64_t trials;
    Play *plays; // BATCH of them
    JobResult *result;
    Error *error;
} SearchJob;

void job_result_free(JobResult *result);

// A long counterexample is kept, but the job looks on for a shorter one.
static inline bool job_is_settled(const SearchJob *job) {
    return job->result->found == FOUND_FAILURE &&
           job->result->confirmation.looks <= 8 * (int64_t)job->space->model.robot_count;
}

static inline bool job_goes_on(const SearchJob *job) {
    return !job_is_settled(job) && job->result->tried.looks + job->trials < job->budget;
}

// These fail only as the oracle does. This one takes plays up to a number of passes, and examines those that fail.
bool job_advance(SearchJob *job, Play *plays, int count, int pass_limit);
// Plays on until it ends, or has gone on for so long that it seems endless.
bool job_finish(SearchJob *job, Play *play);

#endif
