#include "daemon/sweep_file.h"

#include "sweep/resume.h"

#include <sys/stat.h>

bool sweep_file_open(SweepFile *file, Store *store, JobKey key, Plan *plan, Error *error) {
    Text path = {0};
    struct stat found;
    store_path(store, key, ROWS_FILE, &path);
    bool valid = lstat(path.data, &found) != 0 || store_has_file(store, key, ROWS_FILE) ||
                 FAIL(error, "%s is not a regular file", excerpt(path.data).text);
    file->store = valid ? store : NULL;
    valid = valid && results_file_open(&file->results, path.data, false, error) == EXIT_OK &&
            resume_without_playing(plan, &file->results, &file->totals.tally, error) &&
            results_file_was_readable(&file->results, error) && results_file_append(&file->results, &(Text){0}, error);
    text_free(&path);
    file->rows = file->results.units;
    file->totals.csv_version = plan->columns.version;
    file->totals.settings = plan->settings;
    return valid;
}

static bool keep_rows(void *context, const Chunk *chunk, Error *error) {
    (void)error;
    SweepFile *file = context;
    text_add_bytes(&file->unwritten, chunk->rows.data, chunk->rows.length);
    file->unwritten_rows += chunk->done;
    file->totals.played += chunk->done;
    tally_add(&file->totals.tally, &chunk->tally);
    return true;
}

RowSink sweep_file_sink(SweepFile *file) {
    return (RowSink){keep_rows, file};
}

// A failed write may have added some lines. They are cut off again, since the next try repeats them.
bool sweep_file_flush(SweepFile *file) {
    LineFile *lines = &file->results.lines;
    off_t size = lines->size;
    if (file->unwritten.length && !results_file_append(&file->results, &file->unwritten, &file->write_error)) {
        lines->size = size;
        lines->needs_truncation = true;
        line_file_flush(lines, &(Error){""});
        file->store->space.needs_write_test = true;
        return false;
    }
    if (file->unwritten.length) {
        space_use(&file->store->space, (int64_t)file->unwritten.length, &(Error){""}); // at the limit, the queue waits
    }
    file->rows += file->unwritten_rows;
    file->unwritten_rows = 0;
    text_clear(&file->unwritten);
    return true;
}

void sweep_file_close(SweepFile *file) {
    if (file->store) {
        results_file_close(&file->results, &(Error){""});
    }
    tally_free(&file->totals.tally);
    text_free(&file->unwritten);
    *file = (SweepFile){0};
}
