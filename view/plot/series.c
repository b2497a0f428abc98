#include "view/plot/series.h"

#include "base/growth.h"
#include "base/names.h"
#include "base/sort.h"
#include "sweep/setting_cells.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// What the first pass over the file learns about one setting's column.
typedef struct {
    char *values[MAX_SERIES + 1]; // owned: the first distinct values
    int count;
    int latest;
    bool varies; // not counting changes that come with a new algorithm, which has its own defaults
    bool has_non_number;
} ColumnValues;

// Returns the value's index, or `max_count` if the value is new and the list is full.
static int find_or_add(char **values, int *count, int max_count, const char *value) {
    int index = 0;
    while (index < *count && strcmp(values[index], value) != 0) {
        index++;
    }
    if (index == *count && index < max_count) {
        values[(*count)++] = duplicate_string(value);
    }
    return index;
}

static void add_values_of_row(ColumnValues *columns, const RowScanner *scanner) {
    bool is_new_algorithm = false;
    for (int key = 0; key < scanner->settings.count; key++) {
        const Setting *setting = scanner->settings.items[key];
        ColumnValues *column = &columns[key];
        const char *value = text_string(&scanner->keys[key]);
        int index = find_or_add(column->values, &column->count, MAX_SERIES + 1, value);
        is_new_algorithm = is_new_algorithm || (index != column->latest && setting_is(setting, "algorithm"));
        column->varies = column->varies || (index != column->latest && !is_new_algorithm);
        column->has_non_number = column->has_non_number || cell_type(setting) != CELL_NUMBER || !*value;
        column->latest = index;
    }
}

// A numeric setting makes a better x axis than one with names, and more values are better than fewer. Phi is preferred,
// since it is the usual axis.
static int axis_score(const ColumnValues *column, const Setting *setting) {
    bool is_phi = setting_is(setting, "phi");
    if (!column->varies) {
        return is_phi;
    }
    int count = is_phi ? MAX_SERIES : column->count;
    return cell_type(setting) == CELL_NUMBER ? 2 * (MAX_SERIES + count) + is_phi : count;
}

static bool choose_axis(SweepData *data, RowScanner *scanner, const char *asked, Error *error) {
    ColumnValues columns[MAX_SETTINGS] = {0};
    const Setting *const *settings = scanner->settings.items;
    data->settings = scanner->settings;
    LineResult result;
    while ((result = row_scanner_next(scanner, error)) == LINE_READ) {
        add_values_of_row(columns, scanner);
    }
    int best = 0;
    for (int key = 0; key < data->settings.count; key++) {
        best = axis_score(&columns[key], settings[key]) > axis_score(&columns[best], settings[best]) ? key : best;
    }
    bool valid = result == LINE_END &&
                 (!asked || row_scanner_find_key(scanner, asked, false, &best, error) || FAIL_IN(error, "--against"));
    data->against = best;
    const ColumnValues *chosen = &columns[best];
    for (int i = 0; chosen->has_non_number && i < chosen->count; i++) {
        find_or_add(data->categories, &data->category_count, MAX_SERIES, chosen->values[i]);
    }
    for (int key = 0; key < data->settings.count; key++) {
        for (int i = 0; i < columns[key].count; i++) {
            free(columns[key].values[i]);
        }
    }
    return valid;
}

static const char *key_in_row(const SweepData *data, const RowScanner *scanner, int key) {
    return key == data->against ? "" : text_string(&scanner->keys[key]);
}

static Series *series_for(SweepData *data, const RowScanner *scanner) {
    for (Series *series = data->series; series < data->series + data->count; series++) {
        int same = 0;
        while (same <= data->settings.count && strcmp(series->keys[same], key_in_row(data, scanner, same)) == 0) {
            same++;
        }
        if (same > data->settings.count) {
            return series;
        }
    }
    if (data->count == MAX_SERIES) {
        return NULL;
    }
    Series *series = &data->series[data->count++];
    for (int i = 0; i <= data->settings.count; i++) {
        series->keys[i] = duplicate_string(key_in_row(data, scanner, i));
    }
    return series;
}

static SeriesPoint *point_for(Series *series, double x) {
    size_t low = 0;
    for (size_t high = series->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (series->points[middle].x < x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == series->count || series->points[low].x != x) {
        series->points = grow_array(series->points, series->count, sizeof(SeriesPoint));
        memmove(series->points + low + 1, series->points + low, (series->count++ - low) * sizeof(SeriesPoint));
        series->points[low] = (SeriesPoint){.x = x};
    }
    return &series->points[low];
}

// Returns the index of the row's ending, or MAX_ENDINGS if there are too many.
static int ending_of(SweepData *data, const RowScanner *scanner) {
    Ending ending = {.verdict = scanner->verdict};
    snprintf(ending.reason, sizeof ending.reason, "%s", data->is_of_rules ? "" : scanner->reason);
    int i = 0;
    while (i < data->ending_count &&
           (data->endings[i].verdict != ending.verdict || !names_equal(data->endings[i].reason, ending.reason))) {
        i++;
    }
    if (i == data->ending_count && i < MAX_ENDINGS) {
        data->endings[data->ending_count++] = ending;
    }
    return i;
}

// `measured` is the column of a run's length, or of how many instances a row counts.
static bool add_row(SweepData *data, const RowScanner *scanner, int measured, Error *error) {
    const char *value = text_string(&scanner->keys[data->against]);
    double x = data->category_count ? find_or_add(data->categories, &data->category_count, MAX_SERIES, value)
                                    : strtod(value, NULL);
    int64_t measure;
    if (!csv_integer(&scanner->file.reader, measured, &measure, error)) {
        return false;
    }
    int64_t runs = data->is_of_rules ? measure : 1;
    if (!(x < 1e300) || runs > INT64_MAX - data->runs) {
        return FAIL(error, "%s is too large to plot", x < 1e300 ? data->measure : x_setting(data)->name);
    }
    Series *series = series_for(data, scanner);
    int ending = ending_of(data, scanner);
    if (!series || (data->category_count && x == MAX_SERIES) || ending == MAX_ENDINGS) {
        return FAIL(error, "more than %d settings are too many for one figure; choose some with --where COLUMN=VALUE",
                    MAX_SERIES);
    }
    SeriesPoint *point = point_for(series, x);
    point->runs += runs;
    point->endings[ending] += runs;
    data->runs += runs;
    if (scanner->verdict < VERDICT_PROVED) {
        point->lengths = grow_array(point->lengths, point->length_count, sizeof(double));
        point->lengths[point->length_count++] = (double)measure;
    }
    return true;
}

static void add_to_label(Text *label, const char *before, const char *value, const char *after) {
    if (value && value[0]) {
        text_printf(label, "%s%s%s%s", label->length ? ", " : "", before ? before : "", excerpt(value).text,
                    after ? after : "");
    }
}

// A setting that all series share is named only if it differs from its usual value.
static void write_labels(SweepData *data) {
    for (int key = 0; key < data->settings.count; key++) {
        const SettingColumn *column = &data->settings.items[key]->column;
        const char *first = data->series[0].keys[key];
        bool differs = false;
        for (int i = 1; i < data->count; i++) {
            differs = differs || strcmp(data->series[i].keys[key], first) != 0;
        }
        for (int i = 0; differs && i < data->count; i++) {
            const char *value = data->series[i].keys[key];
            add_to_label(&data->series[i].label, column->before, *value ? value : column->unset, column->after);
        }
        if (!differs && !(column->usual && strcmp(first, column->usual) == 0)) {
            add_to_label(&data->shared, column->before, first, column->after);
        }
    }
    bool has_same_label[MAX_SERIES] = {false};
    for (int i = 0; i < data->count; i++) {
        for (int other = 0; other < data->count; other++) {
            const char *label = text_string(&data->series[other].label);
            has_same_label[i] =
                has_same_label[i] || (other != i && strcmp(label, text_string(&data->series[i].label)) == 0);
        }
    }
    for (int i = 0; i < data->count; i++) {
        add_to_label(&data->series[i].label, "sweep ",
                     has_same_label[i] ? data->series[i].keys[data->settings.count] : "", "");
    }
}

static void sort_lengths(Series *series) {
    for (SeriesPoint *point = series->points; point < series->points + series->count; point++) {
        if (point->lengths) {
            sort_doubles(point->lengths, point->length_count);
        }
    }
}

static bool read_rows(SweepData *data, RowScanner *scanner, Error *error) {
    int measured = csv_column(&scanner->file.reader, data->measure);
    if (measured < 0 || scanner->positions[data->against] < 0) {
        return FAIL(error, "%s: the header has no column \"%s\"", input_name(scanner->file.lines.path).text,
                    measured < 0 ? data->measure : x_setting(data)->name);
    }
    LineResult result;
    while ((result = row_scanner_next(scanner, error)) == LINE_READ &&
           (add_row(data, scanner, measured, error) || csv_file_locate(&scanner->file, error))) {
    }
    data->is_truncated = scanner->file.is_truncated;
    return result == LINE_END;
}

bool sweep_data_read(SweepData *data, const char *path, const SweepSelection *selection, Error *error) {
    bool plots_lengths = selection->panel == PANEL_CYCLES || selection->panel == PANEL_ROUNDS;
    RowScanner scanner;
    bool valid = row_scanner_open(&scanner, path, selection->filters, error) &&
                 choose_axis(data, &scanner, selection->against, error);
    data->is_of_rules = scanner.is_of_rules;
    data->measure = data->is_of_rules ? "count" : selection->panel == PANEL_ROUNDS ? "rounds" : "cycles";
    row_scanner_close(&scanner);
    if (valid && data->is_of_rules && (!setting_is(x_setting(data), "phi") || plots_lengths)) {
        return FAIL(error, "a figure of rules has their verdicts, for one model; choose that with --where");
    }
    if (!valid) {
        return false;
    }
    valid = row_scanner_open(&scanner, path, selection->filters, error) && read_rows(data, &scanner, error) &&
            (data->runs > 0 || FAIL(error, "%s has no rows%s", input_name(path).text,
                                    selection->filters[0] ? " that --where selects" : ""));
    row_scanner_close(&scanner);
    for (int i = 0; i < data->count; i++) {
        sort_lengths(&data->series[i]);
    }
    if (valid) {
        write_labels(data);
    }
    return valid;
}

void sweep_data_free(SweepData *data) {
    for (Series *series = data->series; series < data->series + data->count; series++) {
        for (int i = 0; i <= data->settings.count; i++) {
            free(series->keys[i]);
        }
        for (size_t i = 0; i < series->count; i++) {
            free(series->points[i].lengths);
        }
        free(series->points);
        text_free(&series->label);
    }
    for (int i = 0; i < data->category_count; i++) {
        free(data->categories[i]);
    }
    text_free(&data->shared);
}
