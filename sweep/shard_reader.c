#include "sweep/shard_reader.h"

#include "sweep/fault_field.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool shard_reader_find_column(ShardReader *shard, int column, const char *name, Error *error) {
    shard->positions[column] = csv_column(&shard->file.reader, name);
    return shard->positions[column] >= 0 ||
           FAIL(error, "%s: the header has no column \"%s\"", shard_reader_name(shard).text, name);
}

bool shard_reader_open(ShardReader *shard, const char *path, const ShardKind *const *kinds, Error *error) {
    static const char *const common[] = {"verdict", "reason", "phi", "timing", "sweep", NULL};
    *shard = (ShardReader){0};
    if (!csv_file_open(&shard->file, path, common, error)) {
        return false;
    }
    while (kinds[1] && csv_column(&shard->file.reader, (*kinds)->unique_column) < 0) {
        kinds++;
    }
    shard->kind = *kinds;
    if (!shard->kind->find_columns(shard, error)) {
        shard_reader_close(shard);
        return false;
    }
    Text header = {0};
    shard->kind->write_header(shard, &header);
    csv_file_keep_bytes_after(&shard->file, &header);
    text_free(&header);
    return true;
}

static bool may_follow(const ShardReader *shard, int64_t unit, const char *id, Error *error) {
    const char *name = shard->kind->unit;
    if (shard->units && strcmp(id, shard->id) != 0) {
        return FAIL(error, "this row is foreign: it is of the sweep %s, and those above it of %s", excerpt(id).text,
                    shard->id);
    }
    if (unit >= shard->kind->count_units(id)) {
        return FAIL(error, "\"%s\" is not a sweep that has a %s %" PRId64, excerpt(id).text, name, unit);
    }
    return shard->units == 0 || unit > shard->unit ||
           FAIL(error, "%s %" PRId64 " follows %s %" PRId64 "; sort the rows by their first column, and remove repeats",
                name, unit, name, shard->unit);
}

bool shard_reader_begin_unit(ShardReader *shard, int64_t unit, const char *id, Error *error) {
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

bool shard_reader_next(ShardReader *shard, Error *error) {
    LineResult read = csv_file_next(&shard->file, error);
    shard->has_unit = false;
    bool valid = read == LINE_READ ? shard->kind->read_unit(shard, error) : read == LINE_END;
    shard->units += shard->has_unit;
    return valid;
}

void shard_reader_close(ShardReader *shard) {
    csv_file_close(&shard->file);
    text_free(&shard->rows);
    text_free(&shard->cells);
    free(shard->columns);
    fault_fields_free(&shard->fault_fields);
}
