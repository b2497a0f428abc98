#include "sweep/tally.h"

#include "base/growth.h"
#include "base/sort.h"

#include <stdlib.h>
#include <string.h>

// Edited files can claim any number of cycles.
static int64_t capped_sum(int64_t a, int64_t b) {
    return b > INT64_MAX - a ? INT64_MAX : a + b;
}

static void add_counts(Counts *sum, const Counts *more) {
    sum->runs += more->runs;
    sum->cycles = capped_sum(sum->cycles, more->cycles);
    sum->rounds = capped_sum(sum->rounds, more->rounds);
    sum->lone_survivors += more->lone_survivors;
    sum->lost_digits += more->lost_digits;
    sum->lagged += more->lagged;
    for (size_t i = 0; i < COUNT_OF(sum->outcomes); i++) {
        sum->outcomes[i] += more->outcomes[i];
    }
}

static void count_run(Counts *sum, bool is_lone, const RunResult *result) {
    sum->runs++;
    sum->cycles = capped_sum(sum->cycles, result->cycles);
    sum->rounds = capped_sum(sum->rounds, result->rounds);
    sum->lone_survivors += is_lone;
    sum->lost_digits += result->near_misses > 0;
    sum->lagged += result->lag_ms > MAX_ACCEPTABLE_LAG_MS;
    sum->outcomes[result->outcome]++;
}

// Returns NULL once there are too many groups.
static TallyGroup *group_of(Tally *tally, const char *cells) {
    if (tally->has_too_many_groups) {
        return NULL;
    }
    if (!tally->group_count || strcmp(tally->groups[tally->group_count - 1].cells, cells) != 0) {
        if (tally->group_count == MAX_LISTED_COMBINATIONS) {
            tally->has_too_many_groups = true;
            return NULL;
        }
        tally->groups = reallocate(tally->groups, (size_t)tally->group_count + 1, sizeof(TallyGroup));
        tally->groups[tally->group_count++] = (TallyGroup){.cells = duplicate_string(cells)};
    }
    return &tally->groups[tally->group_count - 1];
}

static void add_goal_time(TallyGroup *group, double goal_ms) {
    group->goal_times = grow_array(group->goal_times, group->goal_count, sizeof(double));
    group->goal_times[group->goal_count++] = goal_ms;
}

void tally_add_faults(Tally *tally, const int64_t faults[FAULT_KIND_COUNT]) {
    for (int kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        tally->faults[kind] += faults[kind];
    }
}

void tally_add_run(Tally *tally, const char *cells, const RunResult *result, bool counts_lone_survivor) {
    bool is_lone = counts_lone_survivor && result->correct_robots == 1 &&
                   (result->outcome == OUTCOME_GATHERED || result->outcome == OUTCOME_CONVERGED);
    TallyGroup *group = group_of(tally, cells);
    if (group) {
        count_run(&group->counts, is_lone, result);
    }
    if (group && !isnan(result->goal_ms)) {
        add_goal_time(group, result->goal_ms);
    }
    count_run(&tally->total, is_lone, result);
}

void tally_add(Tally *tally, const Tally *later) {
    add_counts(&tally->total, &later->total);
    tally->has_too_many_groups = tally->has_too_many_groups || later->has_too_many_groups;
    for (int i = 0; i < later->group_count; i++) {
        const TallyGroup *more = &later->groups[i];
        TallyGroup *group = group_of(tally, more->cells);
        if (group) {
            add_counts(&group->counts, &more->counts);
        }
        for (size_t run = 0; group && run < more->goal_count; run++) {
            add_goal_time(group, more->goal_times[run]);
        }
    }
    tally_add_faults(tally, later->faults);
}

void tally_free(Tally *tally) {
    for (int i = 0; i < tally->group_count; i++) {
        free(tally->groups[i].cells);
        free(tally->groups[i].goal_times);
    }
    free(tally->groups);
    *tally = (Tally){0};
}

double median_goal_ms(const TallyGroup *group) {
    size_t runs = (size_t)group->counts.runs;
    if (group->goal_count <= runs / 2) {
        return INFINITY;
    }
    double *times = duplicate(group->goal_times, group->goal_count, sizeof(double));
    sort_doubles(times, group->goal_count);
    double median = times[(runs - 1) / 2] / 2 + times[runs / 2] / 2;
    free(times);
    return median;
}

ConfidenceInterval wilson_interval(int64_t count, int64_t runs) {
    const double z = 1.959963984540054;
    if (runs == 0) {
        return (ConfidenceInterval){0, 1};
    }
    double hits = (double)count;
    double trials = (double)runs;
    double centre = (hits + z * z / 2) / (trials + z * z);
    double radius = z * sqrt(hits * (trials - hits) / trials + z * z / 4) / (trials + z * z);
    return (ConfidenceInterval){count == 0 ? 0 : centre - radius, count == runs ? 1 : centre + radius};
}
