// A shard's file as a merge reads it: unit by unit, with each row put back into the form in which a sweep writes it.
#ifndef ASKEW_SHARD_H
#define ASKEW_SHARD_H

#include "runtime/files/csv_file.h"
#include "sweep/row.h"

typedef struct Shard Shard;

// What differs between a sweep over runs and one over rules.
typedef struct {
    const char *telltale; // a column that only this kind has
    const char *unit, *units;
    int64_t (*units_of)(const char *id); // 0 for an id of another kind
    bool (*find_columns)(Shard *shard, Error *error);
    // From the row that the file is at. Leaves `has_unit` false where the file breaks off.
    bool (*read_unit)(Shard *shard, Error *error);
    void (*write_header)(bool is_short, Text *out);

    size_t tally_size; // it starts zeroed
    void (*count)(void *tally, const Shard *shard);
    void (*report)(const Arguments *arguments, const char *id, const void *tally);
    void (*free_tally)(void *tally);
} ShardKind;

struct Shard {
    const ShardKind *kind;
    CsvFile file;
    int columns[COLUMN_COUNT];
    bool is_short;            // its rows lack some columns, or are to be given without them
    char id[SWEEP_ID_BYTES];  // empty where it has no unit
    int64_t units;            // read so far
    int64_t first_unit, unit; // the numbers of the first and the latest
    int64_t stride;           // between its first two; 0 before the second
    bool has_unit;
    Text rows;
    Text settings; // of a run, and what a tally needs of its summary
    Summary summary;
};

// Reads the header, and picks one of `kinds`, which ends with NULL; the last unless another's telltale is there.
// Failures are bad input. If this one fails, nothing is left to close.
bool shard_open(Shard *shard, const char *path, const ShardKind *const *kinds, Error *error);
bool shard_next(Shard *shard, Error *error);
void shard_close(Shard *shard);

// For the kinds.
bool shard_find_column(Shard *shard, int column, const char *name, Error *error);
// Checks that a unit of this number and id may follow, and makes it the latest, with no rows yet.
bool shard_begin_unit(Shard *shard, int64_t unit, const char *id, Error *error);

static inline const char *shard_cell(const Shard *shard, int column) {
    return csv_cell(&shard->file.reader, shard->columns[column]);
}

static inline Excerpt shard_name(const Shard *shard) {
    return input_name(shard->file.lines.path);
}

#endif
