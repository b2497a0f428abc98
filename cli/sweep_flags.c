#include "cli/sweep_flags.h"

#include "base/memory.h"
#include "base/number.h"
#include "cli/output_flags.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "platform/system_limits.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_JOBS = 1024 };

static bool read_shard(Shard *shard, const char *typed, Error *error) {
    char *index = duplicate_string(typed);
    char *count = index;
    strsep(&count, "/");
    Error ignored;
    bool valid = count && integer_parse(count, 1, MAX_CYCLES, &shard->count, &ignored) &&
                 integer_parse(index, 0, shard->count - 1, &shard->index, &ignored);
    free(index);
    return valid ||
           FAIL(error, "--shard %s: write I/N, with I from 0 to N - 1, such as 0/4 to 3/4", excerpt(typed).text);
}

bool require_out_flag(const Arguments *arguments, Error *error) {
    return flag_value(arguments, "out") ||
           FAIL(error, "--out CSV is missing: name the file for the rows, or - for standard output");
}

bool file_sweep_from_flags(FileSweep *sweep, Shard *shard, const Arguments *arguments, Error *error) {
    const char *typed_shard = flag_value(arguments, "shard");
    int64_t jobs = system_core_count();
    bool valid = require_out_flag(arguments, error) && flag_integer(arguments, "jobs", 1, MAX_JOBS, &jobs, error) &&
                 output_check(arguments, "out", error) && read_shard(shard, typed_shard ? typed_shard : "0/1", error);
    sweep->path = flag_value(arguments, "out");
    sweep->overwrite = flag_value(arguments, "overwrite") != NULL;
    sweep->limits = (WorkLimits){(int)jobs, interrupt_token(), .is_jobs_default = !flag_value(arguments, "jobs")};
    return valid;
}

void print_summary(const Arguments *arguments, const char *id, WriteSummary *write, const void *totals) {
    const char *path = flag_value(arguments, "out");
    Excerpt file_name = excerpt(is_standard_output(path) ? "standard output" : path);
    Text summary = {0};
    write(totals, (SummaryFormat){id, file_name.text, flag_value(arguments, "json") != NULL}, &summary);
    progress_clear();
    fputs(text_string(&summary), is_standard_output(path) ? stderr : stdout);
    text_free(&summary);
}
