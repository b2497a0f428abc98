#include "sweep/file_sweep.h"

#include "platform/log.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const FileSweep *sweep;
    ResultsFile file;
} FileSink;

static bool append(void *context, const Chunk *chunk, Error *error) {
    FileSink *sink = context;
    if (!results_file_append(&sink->file, &chunk->rows, error)) {
        return false;
    }
    sink->sweep->count(sink->sweep->context, chunk);
    return true;
}

static ExitCode resume_and_play(FileSink *sink, Error *error) {
    const FileSweep *sweep = sink->sweep;
    ResultsFile *file = &sink->file;
    ExitCode code = sweep->resume(sweep->context, file, sweep->limits, error);
    if (!results_file_was_readable(file, error) || is_cancelled(sweep->limits.cancel)) {
        return EXIT_FAILED;
    }
    if (code != EXIT_OK) {
        return code;
    }
    Work work = sweep->work;
    work.first = file->units;
    if (work.first) {
        log_line("%s already has %" PRId64 " of its %" PRId64 " %s%s", excerpt(sweep->path).text, work.first, work.end,
                 work.method->units, work.first < work.end ? "; resuming" : "");
    }
    code = work_on_threads(&work, sweep->limits, (RowSink){append, sink}, error);
    // A shard with no rows still gets its header.
    return code != EXIT_OK || results_file_append(file, &(Text){0}, error) ? code : EXIT_FAILED;
}

// The message about a failed controller ends with a command to copy, so nothing may follow on that line.
static void explain_failure(const FileSink *sink, Error *error) {
    Error cause = is_cancelled(sink->sweep->limits.cancel) ? (Error){"interrupted"} : *error;
    *error = cause;
    if (sink->file.is_regular && sink->file.is_begun) {
        error_set(error, "%s%s same command%s resumes it", cause.text,
                  strchr(cause.text, '\n') ? "\nThe sweep's" : "; the",
                  sink->sweep->overwrite ? " without --overwrite" : "");
    }
}

ExitCode file_sweep_run(const FileSweep *sweep, Error *error) {
    FileSink sink = {.sweep = sweep};
    ExitCode code = results_file_open(&sink.file, sweep->path, sweep->overwrite, error);
    if (code == EXIT_OK) {
        code = resume_and_play(&sink, error);
    }
    if (code == EXIT_FAILED) {
        explain_failure(&sink, error);
    }
    if (!results_file_close(&sink.file, code == EXIT_OK ? error : &(Error){""}) && code == EXIT_OK) {
        code = EXIT_FAILED;
    }
    return code;
}
