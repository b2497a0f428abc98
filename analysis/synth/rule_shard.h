// The shards of `askew synth`, as a merge reads them and as a search resumes one.
#ifndef ASKEW_RULE_SHARD_H
#define ASKEW_RULE_SHARD_H

#include "analysis/synth/batch.h"
#include "analysis/synth/census.h"
#include "sweep/results_file.h"
#include "sweep/shard_reader.h"

extern const ShardKind SHARDS_OF_RULES;

// Checks every row of the file against the family, and keeps and counts the batches that are whole.
bool resume_rules(const FamilyShard *part, ResultsFile *file, const CancelToken *cancel, Census *census, Error *error);

#endif
