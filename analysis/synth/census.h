// Counts the verdicts of a family, keeps its most notable rules, and reports them.
#ifndef ASKEW_CENSUS_H
#define ASKEW_CENSUS_H

#include "analysis/synth/rule_row.h"
#include "sweep/report.h"

enum { MOST_NAMED_RULES = 5, MOST_REASONS = 8 };

typedef struct {
    int64_t instance;
    char *rules; // owned; NULL in an empty place
    Decision decision;
} NamedRules;

// Starts as {0}.
typedef struct {
    int64_t verdicts[RULE_VERDICT_COUNT];
    struct {
        char name[REASON_BYTES];
        int64_t count;
    } reasons[MOST_REASONS];                                          // of the undecided
    NamedRules proved[MOST_NAMED_RULES], undecided[MOST_NAMED_RULES]; // the simplest first
    NamedRules widest;
    bool has_range; // of phi
    RuleRowParser parser;
} Census;

// Whole lines, as rule_row_write gave them.
void census_add(Census *census, const Text *rows);
void census_free(Census *census);

void census_report(const Census *census, SummaryFormat format, Text *out);

#endif
