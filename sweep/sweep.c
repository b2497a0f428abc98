#include "sweep/sweep.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/number.h"
#include "cli/output_flags.h"
#include "platform/interrupt.h"
#include "platform/log.h"
#include "platform/system_limits.h"
#include "scheduler/model/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_JOBS = 1024, ID_PREFIX = sizeof "s0123456789abcdef-" - 1 };

static bool read_shard(Sharing *sharing, const char *typed, Error *error) {
    char *index = duplicate_string(typed);
    char *count = index;
    strsep(&count, "/");
    Error ignored;
    bool valid = count && integer_parse(count, 1, MAX_CYCLES, &sharing->shards, &ignored) &&
                 integer_parse(index, 0, sharing->shards - 1, &sharing->shard, &ignored);
    free(index);
    return valid ||
           FAIL(error, "--shard %s: write I/N, with I from 0 to N - 1, such as 0/4 to 3/4", excerpt(typed).text);
}

bool sharing_read(Sharing *sharing, const Arguments *arguments, Error *error) {
    if (!flag_value(arguments, "out")) {
        return FAIL(error, "--out CSV is missing: name the file for the rows, or - for standard output");
    }
    const char *shard = flag_value(arguments, "shard");
    int64_t jobs = system_core_count();
    bool valid = flag_integer(arguments, "jobs", 1, MAX_JOBS, &jobs, error) && output_check(arguments, "out", error) &&
                 read_shard(sharing, shard ? shard : "0/1", error);
    sharing->jobs = (int)jobs;
    return valid;
}

uint64_t id_hash(uint64_t hash, const Text *text) {
    for (size_t i = 0; i < text->length; i++) {
        hash = random_mix(hash + (unsigned char)text->data[i]);
    }
    return random_mix(hash + text->length);
}

void id_write(char id[SWEEP_ID_BYTES], char letter, uint64_t hash, int64_t count) {
    snprintf(id, SWEEP_ID_BYTES, "%c%016" PRIx64 "-%" PRId64, letter, random_mix(hash), count);
}

int64_t id_count(const char *id, char letter) {
    int64_t count = 0;
    Error ignored;
    size_t length = strlen(id);
    bool has_form = length > ID_PREFIX && length < SWEEP_ID_BYTES && id[0] == letter && id[ID_PREFIX - 1] == '-' &&
                    !id[1 + strspn(id + 1, "0123456789abcdef-")];
    return has_form && integer_parse(id + ID_PREFIX, 1, MAX_CYCLES, &count, &ignored) ? count : 0;
}

typedef struct {
    const Sweep *sweep;
    Sheet sheet;
} Filling;

static bool append(void *context, const Chunk *chunk, Error *error) {
    Filling *filling = context;
    if (!sheet_append(&filling->sheet, &chunk->rows, error)) {
        return false;
    }
    filling->sweep->count(filling->sweep->context, chunk);
    return true;
}

static ExitCode resume_and_play(Filling *filling, Error *error) {
    Sheet *sheet = &filling->sheet;
    ExitCode code = filling->sweep->resume(filling->sweep->context, sheet, error);
    if (!sheet_was_readable(sheet, error) || interrupted) {
        return EXIT_FAILED;
    }
    if (code != EXIT_OK) {
        return code;
    }
    Work work = filling->sweep->work;
    work.first = sheet->units;
    if (work.first) {
        log_line("%s already has %" PRId64 " of its %" PRId64 " %s%s", excerpt(sheet->file.path).text, work.first,
                 work.end, work.method->units, work.first < work.end ? "; resuming" : "");
    }
    code = workers_play(&work, append, filling, error);
    return code != EXIT_OK || sheet_append(sheet, &(Text){0}, error) ? code : EXIT_FAILED;
}

// A controller's failure ends in a command, which nothing may follow on its line.
static void explain_failure(const Arguments *arguments, const Sheet *sheet, Error *error) {
    Error cause = interrupted ? (Error){"interrupted"} : *error;
    *error = cause;
    if (sheet->is_regular && sheet->is_begun) {
        error_set(error, "%s%s same command%s resumes it", cause.text,
                  strchr(cause.text, '\n') ? "\nThe sweep's" : "; the",
                  flag_value(arguments, "overwrite") ? " without --overwrite" : "");
    }
}

int sweep_fill(const Sweep *sweep, Error *error) {
    Filling filling = {.sweep = sweep};
    interrupt_watch();
    ExitCode code = sheet_open(&filling.sheet, sweep->arguments, error);
    if (code == EXIT_OK) {
        code = resume_and_play(&filling, error);
    }
    if (code == EXIT_FAILED) {
        explain_failure(sweep->arguments, &filling.sheet, error);
    }
    if (!sheet_close(&filling.sheet, code == EXIT_OK ? error : &(Error){""}) && code == EXIT_OK) {
        code = EXIT_FAILED;
    }
    return code == EXIT_FAILED && interrupted ? interrupt_exit_code(interrupted) : (int)code;
}

void sweep_print(const Arguments *arguments, const Text *summary) {
    progress_clear();
    fputs(text_string(summary), is_standard_output(flag_value(arguments, "out")) ? stderr : stdout);
}

Excerpt sweep_file_name(const Arguments *arguments) {
    const char *path = flag_value(arguments, "out");
    return excerpt(is_standard_output(path) ? "standard output" : path);
}
