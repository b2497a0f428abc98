#include "sweep/row.h"

#include "base/digits.h"
#include "base/names.h"

#include <stdlib.h>
#include <string.h>

const char *column_name(int column) {
    static const char *const names[COLUMN_COUNT] = {
        [COLUMN_RUN] = "run", [COLUMN_SEED] = "seed",   "verdict",   "reason",      "cycles", "mid_move_looks",
        "pseudo_gatherings",  "model_faults",           "travelled", "largest_gap", "rounds", "near_misses",
        "correct_robots",     [COLUMN_SWEEP] = "sweep", "command"};
    int kind = column < COLUMN_SEED ? column - COLUMN_SETTINGS : column - COLUMN_MORE_SETTINGS + FIRST_AXES;
    return names[column] ? names[column] : AXES[kind].column;
}

void summary_take_count(Summary *summary, int column, int64_t count) {
    summary->cycles = column == COLUMN_CYCLES ? count : summary->cycles;
    summary->rounds = column == COLUMN_ROUNDS ? count : summary->rounds;
    summary->near_misses = column == COLUMN_NEAR_MISSES ? count : summary->near_misses;
    summary->correct = column == COLUMN_CORRECT_ROBOTS && count <= MAX_ROBOTS ? (int)count : summary->correct;
}

void row_write_header(bool is_short, Text *out) {
    for (int column = 0; column < COLUMN_COUNT; column++) {
        if (!is_short || short_rows_have(column)) {
            text_printf(out, "%s%c", column_name(column), column == COLUMN_COMMAND ? '\n' : ',');
        }
    }
}

static char *put_count(char *at, uint64_t count) {
    at = digits_of_unsigned(at, count);
    *at = ',';
    return at + 1;
}

static char *put_word(char *at, const char *word) {
    while (word && *word) {
        *at++ = *word++;
    }
    *at = ',';
    return at + 1;
}

static void write_start(const Cell *cell, int64_t run, uint64_t seed, Text *out) {
    char *at = put_count(text_room(out, cell->first_length + 2 * (size_t)DIGITS_ROOM), (uint64_t)run);
    at = mempcpy(at, cell->settings.data, cell->first_length);
    *at++ = ',';
    text_end_at(out, put_count(at, seed));
}

static void write_end(const Cell *cell, uint64_t seed, Text *out) {
    char *at = text_room(out, cell->before_seed.length + DIGITS_ROOM);
    at = digits_of_unsigned(mempcpy(at, cell->before_seed.data, cell->before_seed.length), seed);
    *at = '"';
    at += cell->is_quoted;
    *at = '\n';
    text_end_at(out, at + 1);
}

// How often a process or link fault fires depends on real time, so only the model's faults are counted in a row.
static int64_t model_faults(const Summary *summary) {
    int64_t count = 0;
    for (int kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        count += fault_is_model((FaultKind)kind) ? summary->faults[kind] : 0;
    }
    return count;
}

void row_write(const Cell *cell, int64_t run, const Summary *summary, Text *out) {
    const OutcomeNames *names = &OUTCOMES[summary->outcome];
    write_start(cell, run, summary->seed, out);
    char *at = put_word(put_word(text_room(out, 5 * (size_t)DIGITS_ROOM), names->verdict), names->reason);
    at = put_count(at, (uint64_t)summary->cycles);
    at = put_count(at, (uint64_t)summary->mid_move_looks);
    at = put_count(at, (uint64_t)summary->pseudo_gatherings);
    text_end_at(out, put_count(at, (uint64_t)model_faults(summary)));
    text_add_wide(out, summary->travelled);
    text_add_char(out, ',');
    text_add_wide(out, summary->largest_gap);
    if (!cell->is_short) {
        at = put_count(put_word(text_room(out, 3 * (size_t)DIGITS_ROOM), ""), (uint64_t)summary->rounds);
        at = put_count(at, (uint64_t)summary->near_misses);
        text_end_at(out, digits_of_unsigned(at, (uint64_t)summary->correct));
    }
    write_end(cell, summary->seed, out);
}

// The verdict, the reason and the figures.
static bool read_result(char *cells, bool is_short, Summary *summary) {
    const char *verdict = strsep(&cells, ",");
    const char *reason = strsep(&cells, ",");
    for (int column = COLUMN_CYCLES; column < end_of_figures(is_short); column++) {
        const char *number = strsep(&cells, ",");
        if (!number || !*number ||
            number[strspn(number, column_is_distance(column) ? "0123456789.e+-" : "0123456789")]) {
            return false;
        }
        summary_take_count(summary, column, strtoll(number, NULL, 10));
    }
    summary->outcome = outcome_named(verdict, reason);
    return !cells && summary->outcome != OUTCOME_OPEN && summary->cycles <= MAX_CYCLES;
}

bool row_read(const Cell *cell, int64_t run, const Text *row, Text *scratch, Summary *summary) {
    text_clear(scratch);
    write_start(cell, run, cell->scenario.seed, scratch);
    size_t start = scratch->length;
    write_end(cell, cell->scenario.seed, scratch);
    size_t end = scratch->length - start;
    if (row->length < start + end || memcmp(row->data, scratch->data, start) != 0 ||
        memcmp(row->data + row->length - end, scratch->data + start, end) != 0) {
        return false;
    }
    text_clear(scratch);
    text_add_bytes(scratch, row->data + start, row->length - start - end);
    return read_result(scratch->data, cell->is_short, summary);
}
