// The shards of `askew synth`, as a merge reads them and as a search resumes one.
#ifndef ASKEW_RULE_SHARD_H
#define ASKEW_RULE_SHARD_H

#include "analysis/synth/batch.h"
#include "analysis/synth/census.h"
#include "sweep/shard.h"

extern const ShardKind SHARDS_OF_RULES;

// Checks every row of the sheet against the family, and keeps and counts the batches that are whole.
bool resume_rules(const FamilyShard *shard, Sheet *sheet, Census *census, Error *error);

#endif
