// Reads a shard's file for a merge, unit by unit. A spreadsheet may have saved the file, so each row is put back into
// the form in which a sweep writes it.
#ifndef ASKEW_SWEEP_SHARD_READER_H
#define ASKEW_SWEEP_SHARD_READER_H

#include "runtime/files/csv_file.h"
#include "sweep/report.h"
#include "sweep/sweep_id.h"

typedef struct ShardReader ShardReader;

// What differs between a sweep over runs and one over rules.
typedef struct {
    const char *unique_column;              // that only this kind has
    const char *unit, *units;               // what messages call them
    int64_t (*count_units)(const char *id); // 0 for an id of another kind
    // Finds the columns in the header, and sets `csv_version`.
    bool (*find_columns)(ShardReader *shard, Error *error);
    // Starts at the current row. It leaves `has_unit` false if the file was cut off within the unit.
    bool (*read_unit)(ShardReader *shard, Error *error);
    void (*write_header)(const ShardReader *shard, Text *out);

    size_t totals_size; // they start zeroed
    void (*count)(void *totals, const ShardReader *shard);
    void (*report)(const void *totals, SummaryFormat format, Text *out);
    void (*free_totals)(void *totals);
} ShardKind;

struct ShardReader {
    const ShardKind *kind;
    CsvFile file;
    int positions[MAX_COLUMNS]; // in the file, of each of the kind's columns
    int csv_version;            // of the rows that it returns. A merge may lower it before the first unit
    char id[SWEEP_ID_BYTES];    // empty until there has been a unit
    int64_t units;              // read so far
    int64_t first_unit, unit;   // the numbers of the first and the latest
    int64_t stride;             // between the first two; 0 before the second
    bool has_unit;
    Text rows;  // of the latest unit
    Text cells; // of its settings

    // Only for runs.
    Columns *columns;         // owned: those that the file has
    SettingList fault_fields; // owned
    RunResult result;
};

// Reads the header, and picks the first of `kinds` (ended by NULL) whose unique column is there, or else the last.
// Failures are bad input. If this one fails, nothing is left to close.
bool shard_reader_open(ShardReader *shard, const char *path, const ShardKind *const *kinds, Error *error);
bool shard_reader_next(ShardReader *shard, Error *error);
void shard_reader_close(ShardReader *shard);

// For the kinds.
bool shard_reader_find_column(ShardReader *shard, int column, const char *name, Error *error);
// Checks that a unit of this number and id may follow, and makes it the latest, with no rows yet.
bool shard_reader_begin_unit(ShardReader *shard, int64_t unit, const char *id, Error *error);

static inline const char *shard_reader_cell(const ShardReader *shard, int column) {
    return csv_cell(&shard->file.reader, shard->positions[column]);
}

static inline Excerpt shard_reader_name(const ShardReader *shard) {
    return input_name(shard->file.lines.path);
}

#endif
