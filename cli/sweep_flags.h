// What `sweep`, `synth` and `merge` share: the flags --out, --overwrite, --jobs, --shard and --json.
#ifndef ASKEW_CLI_SWEEP_FLAGS_H
#define ASKEW_CLI_SWEEP_FLAGS_H

#include "base/options.h"
#include "sweep/file_sweep.h"
#include "sweep/report.h"
#include "sweep/shard.h"

// --out must be given. Failures are bad input.
bool require_out_flag(const Arguments *arguments, Error *error);
// Sets the sweep's path, `overwrite` and limits, and the shard.
bool file_sweep_from_flags(FileSweep *sweep, Shard *shard, const Arguments *arguments, Error *error);

typedef void WriteSummary(const void *totals, SummaryFormat format, Text *out);
// Prints to stdout, or to stderr if --out has taken that.
void print_summary(const Arguments *arguments, const char *id, WriteSummary *write, const void *totals);

#endif
