#include "sweep/merge.h"

#include "base/memory.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "platform/system_limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FLUSH_BYTES = 1 << 16, MOST_NAMED = 20 };

static const Shard *of_commonest_id(const Merge *merge) {
    const Shard *commonest = NULL;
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

static void name_foreign(const Shard *shard) {
    const CsvReader *reader = &shard->file.reader;
    const char *command = csv_cell(reader, csv_column(reader, "command"));
    log_line("%s is foreign: it is of the sweep %s, which has `%s`", shard_name(shard).text, shard->id,
             excerpt(*command ? command : csv_cell(reader, csv_column(reader, "rules"))).text);
}

static bool none_is_foreign(const Merge *merge, Error *error) {
    int foreign = 0;
    for (const Shard *shard = merge->shards; shard < merge->shards + merge->count; shard++) {
        if (shard->has_unit && strcmp(shard->id, merge->id) != 0 && foreign++ < MOST_NAMED) {
            name_foreign(shard);
        }
    }
    return foreign == 0 ||
           FAIL(error, "%d of the %d files had other settings than the sweep %s", foreign, merge->count, merge->id);
}

// A job that is killed before its first row leaves an empty file.
static bool is_empty(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 && S_ISREG(file.st_mode) && file.st_size == 0;
}

// One file with short rows makes them all short.
static bool read_first_units(Merge *merge, Error *error) {
    bool is_short = false;
    for (int i = 0; i < merge->count; i++) {
        is_short = is_short || merge->shards[i].is_short;
    }
    bool valid = true;
    for (int i = 0; valid && i < merge->count; i++) {
        merge->shards[i].is_short = is_short;
        valid = shard_next(&merge->shards[i], error);
    }
    return valid;
}

bool merge_open(Merge *merge, const char *const *paths, int count, const ShardKind *const *kinds, Error *error) {
    *merge = (Merge){.shards = allocate((size_t)count, sizeof(Shard))};
    system_raise_limit(RLIMIT_NOFILE);
    for (int i = 0; i < count; i++) {
        if (is_empty(paths[i])) {
            log_line("%s is empty", excerpt(paths[i]).text);
        } else if (shard_open(&merge->shards[merge->count], paths[i], kinds, error)) {
            merge->count++;
        } else {
            return false;
        }
    }
    if (!read_first_units(merge, error)) {
        return false;
    }
    const Shard *usual = of_commonest_id(merge);
    if (!usual) {
        return FAIL(error, "no file has a row");
    }
    merge->id = usual->id;
    merge->kind = usual->kind;
    merge->tally = allocate(1, merge->kind->tally_size);
    return none_is_foreign(merge, error);
}

// Shards mostly take turns, so the search begins after the one that gave the last row.
static Shard *earliest(Shard **order, int count, int *turn, int64_t due) {
    Shard *found = NULL;
    int start = *turn;
    for (int step = 1; step <= count && !(found && found->unit <= due); step++) {
        Shard *shard = order[(start + step) % count];
        if (shard->has_unit && (!found || shard->unit < found->unit)) {
            found = shard;
            *turn = (start + step) % count;
        }
    }
    return found;
}

static int by_first_unit(const void *a, const void *b) {
    const Shard *left = *(Shard *const *)a;
    const Shard *right = *(Shard *const *)b;
    if (left->has_unit != right->has_unit) {
        return right->has_unit - left->has_unit;
    }
    return (left->first_unit > right->first_unit) - (left->first_unit < right->first_unit);
}

// The N of --shard I/N, or 0 where the files do not show one.
static int64_t shard_count(const Merge *merge) {
    int64_t count = 0;
    for (const Shard *shard = merge->shards; shard < merge->shards + merge->count; shard++) {
        if (shard->stride && ((count && shard->stride != count) || shard->first_unit >= shard->stride)) {
            return 0;
        }
        count = shard->stride ? shard->stride : count;
    }
    return count;
}

static void name_absent(int64_t from, int64_t end, int64_t shards) {
    if (end - from > MOST_NAMED) {
        log_line("shards %" PRId64 "/%" PRId64 " to %" PRId64 "/%" PRId64 " are missing", from, shards, end - 1,
                 shards);
        return;
    }
    for (; from < end; from++) {
        log_line("shard %" PRId64 "/%" PRId64 " is missing", from, shards);
    }
}

static void name_missing_shards(const Merge *merge, Shard *const *order, int64_t units) {
    int64_t shards = shard_count(merge);
    int64_t index = 0;
    for (int i = 0; shards && i < merge->count && order[i]->units && order[i]->first_unit < shards; i++) {
        const Shard *shard = order[i];
        int64_t due = sharing_count((Sharing){.shard = shard->first_unit, .shards = shards}, units);
        name_absent(index, shard->first_unit, shards);
        if (shard->units < due) {
            log_line("shard %" PRId64 "/%" PRId64 " is unfinished: %s has %" PRId64 " of its %" PRId64 " %s",
                     shard->first_unit, shards, shard_name(shard).text, shard->units, due, merge->kind->units);
        }
        index = shard->first_unit + 1;
    }
    name_absent(index, shards, shards);
}

typedef struct {
    int64_t taken;
    int64_t due;           // the unit after the latest
    int64_t first_missing; // -1 while there is no gap
    const Shard *latest;
} Sequence;

static ExitCode take_unit(Merge *merge, Shard *shard, Sequence *sequence, LineFile *out, Error *error) {
    if (shard->unit < sequence->due) {
        error_set(error, "%s %" PRId64 " comes twice: %s overlaps %s", merge->kind->unit, shard->unit,
                  shard_name(shard).text,
                  shard->unit == sequence->due - 1 ? shard_name(sequence->latest).text : "another file");
        return EXIT_BAD_INPUT;
    }
    if (shard->unit > sequence->due && sequence->first_missing < 0) {
        sequence->first_missing = sequence->due;
    }
    sequence->due = shard->unit + 1;
    sequence->latest = shard;
    sequence->taken++;
    merge->kind->count(merge->tally, shard);
    if (sequence->first_missing < 0) {
        text_add_bytes(&out->pending, shard->rows.data, shard->rows.length);
    }
    if (out->pending.length >= FLUSH_BYTES) {
        progress_show("%" PRId64 " of %" PRId64 " %s", sequence->due, merge->kind->units_of(merge->id),
                      merge->kind->units);
        if (!line_file_flush(out, error)) {
            return EXIT_FAILED;
        }
    }
    if (interrupted) {
        error_set(error, "interrupted");
        return EXIT_FAILED;
    }
    return shard_next(shard, error) ? EXIT_OK : EXIT_BAD_INPUT;
}

ExitCode merge_write(Merge *merge, LineFile *out, Error *error) {
    Shard **order = allocate((size_t)merge->count, sizeof(Shard *));
    for (int i = 0; i < merge->count; i++) {
        order[i] = &merge->shards[i];
    }
    qsort(order, (size_t)merge->count, sizeof(Shard *), by_first_unit);
    merge->kind->write_header(order[0]->is_short, &out->pending);
    Sequence sequence = {.first_missing = -1, .latest = order[0]};
    ExitCode code = EXIT_OK;
    int turn = merge->count - 1;
    for (Shard *shard; code == EXIT_OK && (shard = earliest(order, merge->count, &turn, sequence.due));) {
        code = take_unit(merge, shard, &sequence, out, error);
    }
    int64_t units = merge->kind->units_of(merge->id);
    if (code == EXIT_OK && sequence.taken < units) {
        name_missing_shards(merge, order, units);
        error_set(error, "%" PRId64 " of %" PRId64 " %s are missing, first %s %" PRId64 "; play or resume their shards",
                  units - sequence.taken, units, merge->kind->units, merge->kind->unit,
                  sequence.first_missing < 0 ? sequence.due : sequence.first_missing);
        code = EXIT_BAD_INPUT;
    }
    free(order);
    return code != EXIT_OK || line_file_flush(out, error) ? code : EXIT_FAILED;
}

void merge_close(Merge *merge) {
    for (int i = 0; i < merge->count; i++) {
        shard_close(&merge->shards[i]);
    }
    free(merge->shards);
    if (merge->tally) {
        merge->kind->free_tally(merge->tally);
    }
    free(merge->tally);
}
