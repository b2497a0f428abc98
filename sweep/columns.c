#include "sweep/columns.h"

#include "base/csv.h"
#include "base/memory.h"

#include <assert.h>

#define RESULT(member, column_type, version)                                                                           \
    { #member, column_type, version, .offset = offsetof(RunResult, member) }
#define SETTING(setting_name)                                                                                          \
    { .name = (setting_name), .type = COLUMN_SETTING }

// This fixes the order of the columns that have been released. A setting that is not listed here gets its column after
// these, and before the id and the command.
// clang-format off
static const Column LEADING_COLUMNS[] = {
    {"run", COLUMN_RUN, .since = 1},
    SETTING("algorithm"), SETTING("timing"), SETTING("compass"), SETTING("robots"), SETTING("delta"),
    SETTING("adversary"), SETTING("fault_rate"), SETTING("phi"),
    {"seed", COLUMN_SEED, .since = 1},
    {"verdict", COLUMN_VERDICT, .since = 1},
    {"reason", COLUMN_REASON, .since = 1},
    RESULT(cycles, COLUMN_INTEGER, 1),
    RESULT(mid_move_looks, COLUMN_INTEGER, 1),
    RESULT(pseudo_gatherings, COLUMN_INTEGER, 1),
    RESULT(model_faults, COLUMN_INTEGER, 1),
    RESULT(travelled, COLUMN_DISTANCE, 1),
    RESULT(largest_gap, COLUMN_DISTANCE, 1),
    RESULT(rounds, COLUMN_INTEGER, 2),
    RESULT(near_misses, COLUMN_INTEGER, 2),
    RESULT(correct_robots, COLUMN_INTEGER, 2),
    SETTING("visibility"), SETTING("k"), SETTING("placement"), SETTING("multiplicity"), SETTING("mirrored"),
    SETTING("colors"), SETTING("start_lights"), SETTING("terminate"), SETTING("rigid"), SETTING("obstruction"),
    SETTING("goal"), SETTING("converge"), SETTING("keep"), SETTING("judge"), SETTING("max_cycles"),
    RESULT(elapsed_ms, COLUMN_OPTIONAL, 3),
    RESULT(goal_ms, COLUMN_OPTIONAL, 3),
    RESULT(messages, COLUMN_OPTIONAL, 3),
    RESULT(drops, COLUMN_OPTIONAL, 3),
    RESULT(resends, COLUMN_OPTIONAL, 3),
    RESULT(lag_ms, COLUMN_OPTIONAL, 3),
};
// clang-format on

// How often a process or link fault fires depends on real time, so a row counts only the faults of the model.
static int64_t count_model_faults(const Summary *summary) {
    int64_t count = 0;
    for (int kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        count += fault_is_model((FaultKind)kind) ? summary->faults[kind] : 0;
    }
    return count;
}

RunResult empty_run_result(void) {
    return (RunResult){.elapsed_ms = NAN, .goal_ms = NAN, .messages = NAN, .drops = NAN, .resends = NAN, .lag_ms = NAN};
}

RunResult run_result(int64_t run, const Summary *summary) {
    const RunTimes *times = &summary->times;
    return (RunResult){.run = run,
                       .seed = summary->seed,
                       .outcome = summary->outcome,
                       .cycles = summary->cycles,
                       .mid_move_looks = summary->mid_move_looks,
                       .pseudo_gatherings = summary->pseudo_gatherings,
                       .model_faults = count_model_faults(summary),
                       .rounds = summary->rounds,
                       .near_misses = summary->near_misses,
                       .correct_robots = summary->correct,
                       .travelled = summary->travelled,
                       .largest_gap = summary->largest_gap,
                       .elapsed_ms = times->is_timed ? times->elapsed_ms : NAN,
                       .goal_ms = times->is_timed ? times->goal_ms : NAN,
                       .messages = times->is_timed ? (double)times->counts.messages : NAN,
                       .drops = times->is_timed ? (double)times->counts.drops : NAN,
                       .resends = times->is_timed ? (double)times->counts.resends : NAN,
                       .lag_ms = times->has_lag ? times->lag_ms : NAN};
}

int current_csv_version(void) {
    int version = FIRST_CSV_VERSION;
    for (size_t i = 0; i < COUNT_OF(LEADING_COLUMNS); i++) {
        version = LEADING_COLUMNS[i].since > version ? LEADING_COLUMNS[i].since : version;
    }
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        version = setting->column.since > version ? setting->column.since : version;
    }
    return version;
}

static Column column_of_setting(const Setting *setting) {
    return (Column){setting->name, COLUMN_SETTING, setting->column.since, .setting = setting};
}

static void add_column(Columns *columns, Column column) {
    assert(columns->count < MAX_COLUMNS);
    if (column.since <= columns->version && columns_find(columns, column.name) < 0) {
        columns->items[columns->count++] = column;
    }
}

void columns_init(Columns *columns, int version, const SettingList *fault_fields) {
    *columns = (Columns){.version = version};
    for (const Column *column = LEADING_COLUMNS; column < LEADING_COLUMNS + COUNT_OF(LEADING_COLUMNS); column++) {
        add_column(columns, column->type == COLUMN_SETTING ? column_of_setting(setting_named(column->name)) : *column);
    }
    for (int since = FIRST_CSV_VERSION; since <= version; since++) {
        for (const Setting *setting = SETTINGS; setting->name; setting++) {
            if (setting->column.since == since) {
                add_column(columns, column_of_setting(setting));
            }
        }
    }
    for (int i = 0; fault_fields && i < fault_fields->count; i++) {
        add_column(columns, column_of_setting(fault_fields->items[i]));
    }
    add_column(columns, (Column){"sweep", COLUMN_SWEEP_ID, .since = 1});
    add_column(columns, (Column){"command", COLUMN_COMMAND, .since = 1});
}

int columns_find(const Columns *columns, const char *name) {
    int index = columns->count - 1;
    while (index >= 0 && strcmp(columns->items[index].name, name) != 0) {
        index--;
    }
    return index;
}

void columns_write_header(const Columns *columns, Text *out) {
    for (int i = 0; i < columns->count; i++) {
        csv_add_text(out, columns->items[i].name);
        text_add_char(out, i + 1 < columns->count ? ',' : '\n');
    }
}

SettingList columns_settings(const Columns *columns) {
    SettingList list = {.count = 0};
    for (int i = 0; i < columns->count; i++) {
        if (columns->items[i].setting) {
            assert(list.count < MAX_SETTINGS);
            list.items[list.count++] = columns->items[i].setting;
        }
    }
    return list;
}

SettingList settings_with_columns(int version) {
    Columns columns;
    columns_init(&columns, version, NULL);
    return columns_settings(&columns);
}

int setting_list_find(const SettingList *list, const char *name) {
    int index = list->count - 1;
    while (index >= 0 && !setting_is(list->items[index], name)) {
        index--;
    }
    return index;
}
