#include "proof/line/invariant.h"

#include "base/growth.h"
#include "base/json.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(LineState) == 4 * sizeof(uint64_t), "states are compared and hashed as bytes");

static int *bucket_for(const LineInvariant *invariant, const LineState *state) {
    uint64_t words[4], hash = 0;
    memcpy(words, state, sizeof words);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        hash = (hash ^ words[i] ^ words[i] >> 29) * 0x9e3779b97f4a7c15U;
    }
    for (size_t at = (size_t)(hash >> 40);; at++) {
        int *bucket = &invariant->buckets[at & (invariant->bucket_count - 1)];
        if (!*bucket || memcmp(&invariant->items[*bucket - 1].state, state, sizeof *state) == 0) {
            return bucket;
        }
    }
}

int line_invariant_find(const LineInvariant *invariant, const LineState *state) {
    return invariant->buckets ? *bucket_for(invariant, state) - 1 : -1;
}

static void add_buckets(LineInvariant *invariant) {
    free(invariant->buckets);
    invariant->bucket_count = invariant->bucket_count ? 4 * invariant->bucket_count : 256;
    invariant->buckets = allocate(invariant->bucket_count, sizeof(int));
    for (int i = 0; i < invariant->count; i++) {
        *bucket_for(invariant, &invariant->items[i].state) = i + 1;
    }
}

int line_invariant_add(LineInvariant *invariant, const LineState *state) {
    if (2 * (size_t)invariant->count >= invariant->bucket_count) {
        add_buckets(invariant);
    }
    int *bucket = bucket_for(invariant, state);
    if (!*bucket) {
        invariant->items = make_room(invariant->items, (size_t)invariant->count, sizeof(RankedState));
        invariant->items[invariant->count] = (RankedState){.state = *state};
        *bucket = ++invariant->count;
    }
    return *bucket - 1;
}

void line_invariant_free(LineInvariant *invariant) {
    free(invariant->items);
    free(invariant->buckets);
    *invariant = (LineInvariant){0};
}

// A row is a string of whole numbers, since JSON's own would take longer to read than the proof to find. Each of these
// is the first of several.
enum { LIGHTS = 0, NEXT = 2, PLACES = 4, AIMS = 8, RANKS = 14, LONGEST_ROW = RANKS + LINE_TAILS };

static void write_row(const RankedState *item, int tails, Text *out) {
    const LineState *state = &item->state;
    int row[LONGEST_ROW] = {0};
    for (int point = 0; point < LINE_POINTS; point++) {
        row[LIGHTS + point % 2] = state->light[point % 2];
        row[NEXT + point % 2] = state->next[point % 2];
        row[PLACES + point] = state->place[point];
    }
    memcpy(row + AIMS, state->aim, sizeof state->aim);
    memcpy(row + RANKS, item->ranks, sizeof item->ranks);
    for (int i = 0; i < RANKS + tails; i++) {
        text_add(out, i == 0 ? "\"" : row[i] < 0 ? " -" : " ");
        text_add_unsigned(out, (uint64_t)abs(row[i]));
    }
    text_add(out, "\"");
}

void line_invariant_write(const LineInvariant *invariant, const LineModel *model, Text *out) {
    text_add(out, "{\"states\":[");
    for (int i = 0; i < invariant->count; i++) {
        text_add(out, i > 0 ? ",\n" : "\n");
        write_row(&invariant->items[i], line_tail_count(model, &invariant->items[i].state), out);
    }
    text_add(out, "]}");
}

static bool is_in_range(int index, long value) {
    if (index < AIMS) {
        return value >= 0 && value < (index < PLACES ? MAX_LINE_COLORS : LINE_POINTS);
    }
    if (index >= RANKS) {
        return value >= 0 && value <= INT_MAX;
    }
    static const long lowest[] = {-LARGEST_LINE_PART, 0, -1}, highest[] = {LARGEST_LINE_PART, LARGEST_LINE_PART, 1};
    return value >= lowest[(index - AIMS) % 3] && value <= highest[(index - AIMS) % 3];
}

static bool read_numbers(const cJSON *string, int row[LONGEST_ROW], Error *error) {
    char *at = cJSON_IsString(string) ? string->valuestring : "";
    int count = 0;
    for (; *at && count < LONGEST_ROW; count++) {
        const char *start = at;
        long value = strtol(start, &at, 10);
        if (at == start || !is_in_range(count, value)) {
            return FAIL(error, "number %d is wrong or out of range", count);
        }
        row[count] = (int)value;
    }
    return (count > RANKS && !*at) || FAIL(error, "must be a string of %d to %d numbers", RANKS + 1, LONGEST_ROW);
}

static bool read_row(const cJSON *string, LineInvariant *invariant, Error *error) {
    int row[LONGEST_ROW] = {0};
    if (!read_numbers(string, row, error)) {
        return false;
    }
    LineState state;
    memcpy(state.aim, row + AIMS, sizeof state.aim);
    unsigned taken = 0;
    for (int point = 0; point < LINE_POINTS; point++) {
        state.light[point % 2] = (uint8_t)row[LIGHTS + point % 2];
        state.next[point % 2] = (uint8_t)row[NEXT + point % 2];
        state.place[point] = (uint8_t)row[PLACES + point];
        taken |= 1U << state.place[point];
    }
    if (taken == 1 || (taken & (taken + 1)) != 0) {
        return FAIL(error, "the places must be 0, 1 and so on, with none skipped");
    }
    int count = invariant->count;
    if (line_invariant_add(invariant, &state) < count) {
        return FAIL(error, "this state is listed twice");
    }
    memcpy(invariant->items[count].ranks, row + RANKS, sizeof invariant->items[count].ranks);
    return true;
}

bool line_invariant_read(const cJSON *evidence, LineInvariant *invariant, Error *error) {
    const cJSON *rows = cJSON_IsObject(evidence) ? json_get(evidence, "states") : NULL;
    if (!rows || !cJSON_IsArray(rows) || cJSON_GetArraySize(rows) > MAX_LINE_STATES) {
        return FAIL(error, "states: must be a list of at most %d states", MAX_LINE_STATES);
    }
    for (const cJSON *row = rows->child; row; row = row->next) {
        if (!read_row(row, invariant, error)) {
            return FAIL_IN(error, "states[%d]", invariant->count);
        }
    }
    return true;
}
