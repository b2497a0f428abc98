// Each shard's units are in increasing order, so this is a k-way merge that holds one unit of each file. After a gap it
// writes nothing more, but reads on, so that it can name every shard that is missing or unfinished.
#include "sweep/merge.h"

#include "base/memory.h"
#include "base/names.h"
#include "platform/log.h"
#include "platform/system_limits.h"
#include "sweep/shard.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FLUSH_BYTES = 1 << 16, MAX_NAMED_SHARDS = 20 };

static const ShardReader *shard_with_commonest_id(const Merge *merge) {
    const ShardReader *commonest = NULL;
    int most = 0;
    for (int i = 0; i < merge->count && 2 * most <= merge->count; i++) {
        int count = 0;
        for (int j = i; j < merge->count && merge->shards[i].has_unit; j++) {
            count += strcmp(merge->shards[i].id, merge->shards[j].id) == 0;
        }
        if (count > most) {
            most = count;
            commonest = &merge->shards[i];
        }
    }
    return commonest;
}

static void name_foreign(const ShardReader *shard) {
    const CsvReader *reader = &shard->file.reader;
    const char *command = csv_cell(reader, csv_column(reader, "command"));
    log_line("%s is foreign: it is of the sweep %s, which has `%s`", shard_reader_name(shard).text, shard->id,
             excerpt(*command ? command : csv_cell(reader, csv_column(reader, "rules"))).text);
}

static bool none_is_foreign(const Merge *merge, Error *error) {
    int foreign = 0;
    for (const ShardReader *shard = merge->shards; shard < merge->shards + merge->count; shard++) {
        if (shard->has_unit && strcmp(shard->id, merge->id) != 0 && foreign++ < MAX_NAMED_SHARDS) {
            name_foreign(shard);
        }
    }
    return foreign == 0 ||
           FAIL(error, "%d of the %d files had other settings than the sweep %s", foreign, merge->count, merge->id);
}

// Shards of one sweep can differ here only if a column was removed or added by hand.
static bool have_same_columns(const Merge *merge, const ShardReader *usual, Error *error) {
    Text expected = {0};
    Text found = {0};
    merge->kind->write_header(usual, &expected);
    bool same = true;
    for (const ShardReader *shard = merge->shards; same && shard < merge->shards + merge->count; shard++) {
        text_clear(&found);
        shard->kind->write_header(shard, &found);
        same =
            !shard->has_unit || names_equal(found.data, expected.data) ||
            FAIL(error, "%s has other columns than %s", shard_reader_name(shard).text, shard_reader_name(usual).text);
    }
    text_free(&expected);
    text_free(&found);
    return same;
}

// A job that is killed before its first row leaves an empty file.
static bool is_empty(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode) && file.st_size == 0;
}

// The merged file has the lowest version of any shard, since the columns that one lacks cannot be filled in. No
// sweep with times has a shard of an earlier version, so its columns are never left out.
static bool read_first_units(Merge *merge, Error *error) {
    int version = INT_MAX;
    for (int i = 0; i < merge->count; i++) {
        version = merge->shards[i].csv_version < version ? merge->shards[i].csv_version : version;
    }
    bool valid = true;
    for (int i = 0; valid && i < merge->count; i++) {
        if (merge->shards[i].csv_version < TIMED_CSV_VERSION) {
            merge->shards[i].csv_version = version;
        }
        valid = shard_reader_next(&merge->shards[i], error);
    }
    return valid;
}

bool merge_open(Merge *merge, const char *const *paths, int count, const ShardKind *const *kinds, Error *error) {
    *merge = (Merge){.shards = allocate((size_t)count, sizeof(ShardReader))};
    system_raise_limit(RLIMIT_NOFILE);
    for (int i = 0; i < count; i++) {
        if (is_empty(paths[i])) {
            log_line("%s is empty", excerpt(paths[i]).text);
        } else if (shard_reader_open(&merge->shards[merge->count], paths[i], kinds, error)) {
            merge->count++;
        } else {
            return false;
        }
    }
    if (!read_first_units(merge, error)) {
        return false;
    }
    const ShardReader *usual = shard_with_commonest_id(merge);
    if (!usual) {
        return FAIL(error, "no file has a row");
    }
    merge->id = usual->id;
    merge->kind = usual->kind;
    merge->totals = allocate(1, merge->kind->totals_size);
    return none_is_foreign(merge, error) && have_same_columns(merge, usual, error);
}

// Shards mostly take turns, so the search begins after the one that gave the last row.
static ShardReader *shard_with_lowest_unit(ShardReader **order, int count, int *turn, int64_t due) {
    ShardReader *found = NULL;
    int start = *turn;
    for (int step = 1; step <= count && !(found && found->unit <= due); step++) {
        ShardReader *shard = order[(start + step) % count];
        if (shard->has_unit && (!found || shard->unit < found->unit)) {
            found = shard;
            *turn = (start + step) % count;
        }
    }
    return found;
}

static int by_first_unit(const void *a, const void *b) {
    const ShardReader *left = *(ShardReader *const *)a;
    const ShardReader *right = *(ShardReader *const *)b;
    if (left->has_unit != right->has_unit) {
        return right->has_unit - left->has_unit;
    }
    return (left->first_unit > right->first_unit) - (left->first_unit < right->first_unit);
}

// The N of --shard I/N, or 0 where the files do not show one.
static int64_t shard_count(const Merge *merge) {
    int64_t count = 0;
    for (const ShardReader *shard = merge->shards; shard < merge->shards + merge->count; shard++) {
        if (shard->stride && ((count && shard->stride != count) || shard->first_unit >= shard->stride)) {
            return 0;
        }
        count = shard->stride ? shard->stride : count;
    }
    return count;
}

static bool has_second_unit(const Merge *merge) {
    bool found = false;
    for (int i = 0; !found && i < merge->count; i++) {
        found = merge->shards[i].units > 1;
    }
    return found;
}

static void name_absent(int64_t from, int64_t end, int64_t shards) {
    if (end - from > MAX_NAMED_SHARDS) {
        log_line("shards %" PRId64 "/%" PRId64 " to %" PRId64 "/%" PRId64 " are missing", from, shards, end - 1,
                 shards);
        return;
    }
    for (; from < end; from++) {
        log_line("shard %" PRId64 "/%" PRId64 " is missing", from, shards);
    }
}

static void name_missing_shards(const Merge *merge, ShardReader *const *order, int64_t units) {
    int64_t shards = shard_count(merge);
    if (!has_second_unit(merge)) {
        log_line("no file has a second %s, so none shows the number of shards; with a shard for each %s:",
                 merge->kind->unit, merge->kind->unit);
        shards = units;
    }
    int64_t index = 0;
    for (int i = 0; shards && i < merge->count && order[i]->units && order[i]->first_unit < shards; i++) {
        const ShardReader *shard = order[i];
        int64_t due = shard_size((Shard){shard->first_unit, shards}, units);
        name_absent(index, shard->first_unit, shards);
        if (shard->units < due) {
            log_line("shard %" PRId64 "/%" PRId64 " is unfinished: %s has %" PRId64 " of its %" PRId64 " %s",
                     shard->first_unit, shards, shard_reader_name(shard).text, shard->units, due, merge->kind->units);
        }
        index = shard->first_unit + 1;
    }
    name_absent(index, shards, shards);
}

typedef struct {
    int64_t taken;
    int64_t due;           // the unit after the latest
    int64_t first_missing; // -1 while there is no gap
    const ShardReader *latest;
    const CancelToken *cancel;
} MergeProgress;

static ExitCode take_unit(Merge *merge, ShardReader *shard, MergeProgress *progress, LineFile *out, Error *error) {
    if (shard->unit < progress->due) {
        error_set(error, "%s %" PRId64 " comes twice: %s overlaps %s", merge->kind->unit, shard->unit,
                  shard_reader_name(shard).text,
                  shard->unit == progress->due - 1 ? shard_reader_name(progress->latest).text : "another file");
        return EXIT_BAD_INPUT;
    }
    if (shard->unit > progress->due && progress->first_missing < 0) {
        progress->first_missing = progress->due;
    }
    progress->due = shard->unit + 1;
    progress->latest = shard;
    progress->taken++;
    merge->kind->count(merge->totals, shard);
    if (progress->first_missing < 0) {
        text_add_bytes(&out->pending, shard->rows.data, shard->rows.length);
    }
    if (out->pending.length >= FLUSH_BYTES) {
        progress_show("%" PRId64 " of %" PRId64 " %s", progress->due, merge->kind->count_units(merge->id),
                      merge->kind->units);
        if (!line_file_flush(out, error)) {
            return EXIT_FAILED;
        }
    }
    if (is_cancelled(progress->cancel)) {
        error_set(error, "interrupted");
        return EXIT_FAILED;
    }
    return shard_reader_next(shard, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

ExitCode merge_write(Merge *merge, LineFile *out, const CancelToken *cancel, Error *error) {
    ShardReader **order = allocate((size_t)merge->count, sizeof(ShardReader *));
    for (int i = 0; i < merge->count; i++) {
        order[i] = &merge->shards[i];
    }
    qsort(order, (size_t)merge->count, sizeof(ShardReader *), by_first_unit);
    merge->kind->write_header(order[0], &out->pending);
    MergeProgress progress = {.first_missing = -1, .latest = order[0], .cancel = cancel};
    ExitCode code = EXIT_OK;
    int turn = merge->count - 1;
    for (ShardReader *shard;
         code == EXIT_OK && (shard = shard_with_lowest_unit(order, merge->count, &turn, progress.due));) {
        code = take_unit(merge, shard, &progress, out, error);
    }
    int64_t units = merge->kind->count_units(merge->id);
    if (code == EXIT_OK && progress.taken < units) {
        name_missing_shards(merge, order, units);
        error_set(error, "%" PRId64 " of %" PRId64 " %s are missing, first %s %" PRId64 "; play or resume their shards",
                  units - progress.taken, units, merge->kind->units, merge->kind->unit,
                  progress.first_missing < 0 ? progress.due : progress.first_missing);
        code = EXIT_BAD_INPUT;
    }
    free(order);
    return code != EXIT_OK || line_file_flush(out, error) ? code : EXIT_FAILED;
}

void merge_close(Merge *merge) {
    for (int i = 0; i < merge->count; i++) {
        shard_reader_close(&merge->shards[i]);
    }
    free(merge->shards);
    if (merge->totals) {
        merge->kind->free_totals(merge->totals);
    }
    free(merge->totals);
}
