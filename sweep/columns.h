// The columns of a sweep's CSV file. Writing, resuming and merging all go through this list.
//
// Columns are only ever added, and each names the version of the file that added it. A file keeps its version when it
// is resumed, and a merge has the lowest version of its shards.
#ifndef ASKEW_SWEEP_COLUMNS_H
#define ASKEW_SWEEP_COLUMNS_H

#include "proto/settings.h"
#include "proto/summary.h"

enum { FIRST_CSV_VERSION = 1, MAX_COLUMNS = MAX_SETTINGS + 32 };

// What a row says about one run.
typedef struct {
    int64_t run;
    uint64_t seed;
    Outcome outcome;
    int64_t cycles, mid_move_looks, pseudo_gatherings, model_faults, rounds, near_misses, correct_robots;
    Wide travelled, largest_gap;
} RunResult;

RunResult run_result(int64_t run, const Summary *summary);

typedef enum {
    COLUMN_RUN,
    COLUMN_SETTING,
    COLUMN_SEED,
    COLUMN_VERDICT,
    COLUMN_REASON,
    COLUMN_INTEGER,  // an int64_t of RunResult
    COLUMN_DISTANCE, // a Wide of RunResult
    COLUMN_SWEEP_ID,
    COLUMN_COMMAND,
} ColumnType;

typedef struct {
    const char *name;
    ColumnType type;
    int since;
    size_t offset;          // in RunResult, of an integer or a distance
    const Setting *setting; // of a COLUMN_SETTING
} Column;

static inline void *column_member(const Column *column, const RunResult *result) {
    return (char *)result + column->offset;
}

typedef struct {
    int version;
    Column items[MAX_COLUMNS];
    int count;
} Columns;

int current_csv_version(void);
void columns_init(Columns *columns, int version);
// Returns the index of the column with this name, or -1.
int columns_find(const Columns *columns, const char *name);
void columns_write_header(const Columns *columns, Text *out);

typedef struct {
    const Setting *items[MAX_SETTINGS];
    int count;
} SettingList;

// The settings that have a column in that version, in the order of their columns. The list of an earlier version is the
// beginning of a later one's.
SettingList settings_with_columns(int version);
// Returns the index of the setting with this name, or -1.
int setting_list_find(const SettingList *list, const char *name);

#endif
