#include "sweep/shard.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

bool shard_find_column(Shard *shard, int column, const char *name, Error *error) {
    shard->columns[column] = csv_column(&shard->file.reader, name);
    return shard->columns[column] >= 0 ||
           FAIL(error, "%s: the header has no column \"%s\"", shard_name(shard).text, name);
}

bool shard_open(Shard *shard, const char *path, const ShardKind *const *kinds, Error *error) {
    static const char *const common[] = {"verdict", "reason", "phi", "timing", "sweep", NULL};
    *shard = (Shard){0};
    if (!csv_file_open(&shard->file, path, common, error)) {
        return false;
    }
    while (kinds[1] && csv_column(&shard->file.reader, (*kinds)->telltale) < 0) {
        kinds++;
    }
    shard->kind = *kinds;
    if (!shard->kind->find_columns(shard, error)) {
        shard_close(shard);
        return false;
    }
    return true;
}

static bool may_follow(const Shard *shard, int64_t unit, const char *id, Error *error) {
    const char *name = shard->kind->unit;
    if (shard->units && strcmp(id, shard->id) != 0) {
        return FAIL(error, "this row is foreign: it is of the sweep %s, and those above it of %s", excerpt(id).text,
                    shard->id);
    }
    if (unit >= shard->kind->units_of(id)) {
        return FAIL(error, "\"%s\" is not a sweep that has a %s %" PRId64, excerpt(id).text, name, unit);
    }
    return shard->units == 0 || unit > shard->unit ||
           FAIL(error, "%s %" PRId64 " follows %s %" PRId64 "; sort the rows by their first column, and remove repeats",
                name, unit, name, shard->unit);
}

bool shard_begin_unit(Shard *shard, int64_t unit, const char *id, Error *error) {
    if (!may_follow(shard, unit, id, error)) {
        return false;
    }
    if (shard->units == 0) {
        snprintf(shard->id, sizeof shard->id, "%s", id);
        shard->first_unit = unit;
    }
    shard->stride = shard->units == 1 ? unit - shard->unit : shard->stride;
    shard->unit = unit;
    text_clear(&shard->rows);
    return true;
}

bool shard_next(Shard *shard, Error *error) {
    LineResult read = csv_file_next(&shard->file, error);
    shard->has_unit = false;
    bool valid = read == LINE_READ ? shard->kind->read_unit(shard, error) : read == LINE_END;
    shard->units += shard->has_unit;
    return valid;
}

void shard_close(Shard *shard) {
    csv_file_close(&shard->file);
    text_free(&shard->rows);
    text_free(&shard->settings);
}
