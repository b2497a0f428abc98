// Counts the verdicts of a problem, keeps its most notable rules, and reports them.
#ifndef ASKEW_ANALYSIS_SYNTH_RULE_TOTALS_H
#define ASKEW_ANALYSIS_SYNTH_RULE_TOTALS_H

#include "analysis/synth/rule_row.h"
#include "sweep/report.h"

enum { MAX_NAMED_RULES = 5, MAX_REASONS = 8 };

typedef struct {
    int64_t instance;
    char *rules; // owned; NULL if this entry is unused
    Decision decision;
} NamedRules;

// Starts as {0}.
typedef struct {
    int64_t verdicts[RULE_VERDICT_COUNT];
    struct {
        char name[REASON_BYTES];
        int64_t count;
    } reasons[MAX_REASONS];                                         // of the undecided
    NamedRules proved[MAX_NAMED_RULES], undecided[MAX_NAMED_RULES]; // the simplest first
    NamedRules widest;
    bool has_range; // of phi
    RuleRowParser parser;
} RuleTotals;

// `rows` are whole lines, as rule_row_write wrote them.
void rule_totals_add(RuleTotals *totals, const Text *rows);
void rule_totals_free(RuleTotals *totals);

void rule_totals_report(const RuleTotals *totals, SummaryFormat format, Text *out);

#endif
