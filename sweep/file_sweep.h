// Plays a sweep of any kind into its CSV file, and first resumes from the rows that the file already has.
#ifndef ASKEW_SWEEP_FILE_SWEEP_H
#define ASKEW_SWEEP_FILE_SWEEP_H

#include "sweep/results_file.h"
#include "sweep/threads.h"

typedef struct {
    const char *path; // `-` is standard output
    bool overwrite;   // start again, whatever the file holds
    WorkLimits limits;

    Work work; // all of the shard
    void *context;
    // Sets the file's header, and keeps those of its rows that are this sweep's.
    ExitCode (*resume)(void *context, ResultsFile *file, WorkLimits limits, Error *error);
    void (*count)(void *context, const Chunk *chunk); // is called once the chunk is in the file
} FileSweep;

// Cancelling ends it with EXIT_FAILED.
ExitCode file_sweep_run(const FileSweep *sweep, Error *error);

#endif
