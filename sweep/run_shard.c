#include "sweep/run_shard.h"

#include "base/number.h"
#include "sweep/report.h"
#include "sweep/setting_cells.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int64_t runs_of(const char *id) {
    return id_count(id, RUNS_ID_LETTER);
}

static bool find_columns(Shard *shard, Error *error) {
    shard->is_short = csv_column(&shard->file.reader, column_name(COLUMN_ROUNDS)) < 0;
    bool valid = true;
    for (int column = 0; valid && column < COLUMN_COUNT; column++) {
        valid = (shard->is_short && !short_rows_have(column)) ||
                shard_find_column(shard, column, column_name(column), error);
    }
    return valid;
}

// A number beyond a double's range keeps its digits.
static bool copy_distance(const Shard *shard, int column, Text *out, Error *error) {
    size_t start = out->length;
    if (!csv_plain_number(&shard->file.reader, shard->columns[column], out, error)) {
        return false;
    }
    const char *digits = out->data + start;
    double value = strtod(digits, NULL);
    if (value < 0) {
        return FAIL(error, "%s: %s is out of range", column_name(column), digits);
    }
    if (isnormal(value) || !digits[strspn(digits, "0.")]) {
        out->length = start;
        text_add_number(out, value);
    }
    return true;
}

// It is written without quotes.
static bool is_name(const char *name) {
    return isalpha((unsigned char)*name) && !name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-_+")];
}

// Adds the cells, each after a comma, to the row and to the shard's settings.
static bool copy_settings(Shard *shard, int first, int end, Error *error) {
    Text *settings = &shard->settings;
    for (int kind = first; kind < end; kind++) {
        text_add(settings, kind ? "," : "");
        size_t start = settings->length;
        if (!setting_cell_read(&shard->file.reader, shard->columns[column_of_axis(kind)], (AxisKind)kind, settings,
                               error)) {
            return false;
        }
        if (AXES[kind].value == VALUE_NAME && !is_name(settings->data + start)) {
            return FAIL(error, "%s: \"%s\" is not a name", AXES[kind].column,
                        excerpt(shard_cell(shard, column_of_axis(kind))).text);
        }
        text_add_char(&shard->rows, ',');
        text_add(&shard->rows, settings->data + start);
    }
    return true;
}

// A spreadsheet rounds a long seed in its own cell, but not at the end of the command.
static bool read_seed(const Shard *shard, uint64_t *seed, Error *error) {
    const char *last_word = strrchr(shard_cell(shard, COLUMN_COMMAND), ' ');
    double shown;
    if (!csv_number(&shard->file.reader, shard->columns[COLUMN_SEED], &shown, error)) {
        return false;
    }
    return (last_word && seed_parse(last_word, seed, error) &&
            fabs(shown - (double)*seed) <= (shown < 1e11 || shard->file.lines.cut_off ? 0 : shown * 1e-5)) ||
           FAIL(error, "command: it does not end with the row's seed");
}

static bool copy_result(Shard *shard, Error *error) {
    const char *verdict = shard_cell(shard, COLUMN_VERDICT);
    const char *reason = shard_cell(shard, COLUMN_REASON);
    shard->summary = (Summary){.outcome = outcome_named(verdict, reason)};
    if (shard->summary.outcome == OUTCOME_OPEN) {
        return FAIL(error, "\"%s\" with the reason \"%s\" is no verdict", excerpt(verdict).text, excerpt(reason).text);
    }
    const OutcomeNames *names = &OUTCOMES[shard->summary.outcome];
    text_printf(&shard->rows, ",%s,%s", names->verdict, names->reason ? names->reason : "");
    bool valid = true;
    for (int column = COLUMN_CYCLES; valid && column < end_of_figures(shard->is_short); column++) {
        text_add_char(&shard->rows, ',');
        if (column_is_distance(column)) {
            valid = copy_distance(shard, column, &shard->rows, error);
            continue;
        }
        int64_t count = 0;
        valid = csv_integer(&shard->file.reader, shard->columns[column], &count, error);
        text_add_unsigned(&shard->rows, (uint64_t)count);
        summary_take_count(&shard->summary, column, count);
    }
    return valid;
}

static bool copy_row(Shard *shard, uint64_t seed, Error *error) {
    int64_t run = 0;
    if (!csv_integer(&shard->file.reader, shard->columns[COLUMN_RUN], &run, error) ||
        !shard_begin_unit(shard, run, shard_cell(shard, COLUMN_SWEEP), error)) {
        return false;
    }
    text_clear(&shard->settings);
    text_add_unsigned(&shard->rows, (uint64_t)run);
    bool valid = copy_settings(shard, 0, FIRST_AXES, error);
    text_printf(&shard->rows, ",%" PRIu64, seed);
    valid =
        valid && copy_result(shard, error) && (shard->is_short || copy_settings(shard, FIRST_AXES, AXIS_COUNT, error));
    text_printf(&shard->rows, ",%s,", shard->id);
    csv_add_text(&shard->rows, shard_cell(shard, COLUMN_COMMAND));
    text_add_char(&shard->rows, '\n');
    return valid;
}

static bool read_run(Shard *shard, Error *error) {
    uint64_t seed = 0;
    if (!read_seed(shard, &seed, error)) {
        return shard->file.lines.cut_off || csv_file_locate(&shard->file, error); // cut by a kill, it is unfinished
    }
    shard->has_unit = true;
    return copy_row(shard, seed, error) || csv_file_locate(&shard->file, error);
}

static void count(void *context, const Shard *shard) {
    Tally *tally = context;
    tally->lacks_rounds = shard->is_short;
    tally_add_run(tally, shard->settings.data, &shard->summary);
}

static void report(const Arguments *arguments, const char *id, const void *tally) {
    report_sweep(arguments, id, tally, 0);
}

static void free_tally(void *tally) {
    tally_free(tally);
}

const ShardKind SHARDS_OF_RUNS = {.telltale = "run",
                                  .unit = "run",
                                  .units = "runs",
                                  .units_of = runs_of,
                                  .find_columns = find_columns,
                                  .read_unit = read_run,
                                  .write_header = row_write_header,
                                  .tally_size = sizeof(Tally),
                                  .count = count,
                                  .report = report,
                                  .free_tally = free_tally};
