#include "sweep/tally.h"

#include "base/memory.h"
#include "sweep/setting_cells.h"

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
    for (size_t i = 0; i < COUNT_OF(sum->outcomes); i++) {
        sum->outcomes[i] += more->outcomes[i];
    }
}

static void count_run(Counts *sum, bool is_lone, const Summary *summary) {
    sum->runs++;
    sum->cycles = capped_sum(sum->cycles, summary->cycles);
    sum->rounds = capped_sum(sum->rounds, summary->rounds);
    sum->lone_survivors += is_lone;
    sum->lost_digits += summary->near_misses > 0;
    sum->outcomes[summary->outcome]++;
}

// NULL once there are too many.
static Counts *counts_of_group(Tally *tally, const char *settings) {
    if (tally->has_too_many_groups) {
        return NULL;
    }
    if (!tally->group_count || strcmp(tally->groups[tally->group_count - 1].settings, settings) != 0) {
        if (tally->group_count == MAX_LISTED_SETTINGS) {
            tally->has_too_many_groups = true;
            return NULL;
        }
        tally->groups = reallocate(tally->groups, (size_t)tally->group_count + 1, sizeof(Group));
        tally->groups[tally->group_count++] = (Group){.settings = duplicate_string(settings)};
    }
    return &tally->groups[tally->group_count - 1].counts;
}

static void add_faults(Tally *tally, const int64_t *faults) {
    for (int kind = 0; kind < FAULT_KIND_COUNT; kind++) {
        tally->faults[kind] += faults[kind];
    }
}

static bool speaks_of_lone_survivor(const char *settings, const Summary *summary) {
    return summary->correct == 1 && (summary->outcome == OUTCOME_GATHERED || summary->outcome == OUTCOME_CONVERGED) &&
           strcmp(setting_among(settings, AXIS_ROBOTS).text, "1") != 0 &&
           strcmp(setting_among(settings, AXIS_GOAL).text, GOAL_NAMES[GOAL_GATHER_ALL]) != 0;
}

void tally_add_run(Tally *tally, const char *settings, const Summary *summary) {
    bool is_lone = speaks_of_lone_survivor(settings, summary);
    Counts *group = counts_of_group(tally, settings);
    if (group) {
        count_run(group, is_lone, summary);
    }
    count_run(&tally->total, is_lone, summary);
    add_faults(tally, summary->faults);
}

void tally_add(Tally *tally, const Tally *later) {
    add_counts(&tally->total, &later->total);
    tally->has_too_many_groups = tally->has_too_many_groups || later->has_too_many_groups;
    for (int i = 0; i < later->group_count; i++) {
        Counts *group = counts_of_group(tally, later->groups[i].settings);
        if (group) {
            add_counts(group, &later->groups[i].counts);
        }
    }
    add_faults(tally, later->faults);
}

void tally_free(Tally *tally) {
    for (int i = 0; i < tally->group_count; i++) {
        free(tally->groups[i].settings);
    }
    free(tally->groups);
    *tally = (Tally){0};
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
