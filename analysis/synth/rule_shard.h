// The shards of `askew synth`, as a merge reads them and as a search resumes one.
#ifndef ASKEW_ANALYSIS_SYNTH_RULE_SHARD_H
#define ASKEW_ANALYSIS_SYNTH_RULE_SHARD_H

#include "analysis/synth/batch.h"
#include "analysis/synth/rule_totals.h"
#include "sweep/results_file.h"
#include "sweep/shard_reader.h"

extern const ShardKind SHARDS_OF_RULES;

// Checks every row of the file against the problem, and keeps and counts the batches that are whole.
bool resume_rules(const SynthShard *part, ResultsFile *file, const CancelToken *cancel, RuleTotals *totals,
                  Error *error);

#endif
