#include "view/history/source.h"

#include "platform/log.h"
#include "platform/temporary_file.h"
#include "runtime/files/output.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1 << 16 };

static ExitCode cannot_copy(int cause, Error *error) {
    error_set(error, "cannot write a temporary file (see TMPDIR): %s", strerror(cause));
    return EXIT_FAILED;
}

// Replaces the source's content by an empty temporary file.
static ExitCode begin_copy(Source *source, Error *error) {
    const char *folder = getenv("TMPDIR");
    source_close(source);
    source->copy = temporary_file_open(folder && folder[0] ? folder : "/tmp");
    int cause = errno;
    Text path = {0};
    text_printf(&path, "/proc/self/fd/%d", source->copy);
    source->path = path.data;
    return source->copy >= 0 ? EXIT_OK : cannot_copy(cause, error);
}

static void close_pipe(Source *source) {
    if (source->pipe) {
        line_reader_close(source->pipe);
    }
    free(source->pipe);
    source->pipe = NULL;
}

// Waits for one line, and copies it together with those that have arrived already.
static bool copy_more(void *context, Error *error) {
    Source *source = context;
    LineReader *pipe = source->pipe;
    if (!pipe) {
        return true;
    }
    Text lines = {0};
    LineResult result;
    do {
        result = line_reader_next(pipe, error);
        if (result == LINE_READ) {
            text_add_bytes(&lines, pipe->line.data, pipe->line.length);
            text_add(&lines, pipe->cut_off ? "" : "\n");
        }
    } while (result == LINE_READ && line_reader_has_line(pipe));
    int cause = write_fully(source->copy, text_string(&lines), lines.length);
    source->copied_bytes += lines.length;
    text_free(&lines);
    if (result != LINE_READ) {
        close_pipe(source);
    }
    if (cause) {
        source->cannot_copy = true;
        cannot_copy(cause, error);
    }
    return !cause && result != LINE_FAILED;
}

Supplier source_supplier(Source *source) {
    return (Supplier){copy_more, source};
}

static ExitCode open_pipe(Source *source, Error *error) {
    ExitCode code = begin_copy(source, error);
    LineReader pipe;
    if (code != EXIT_OK || !line_reader_open(&pipe, source->name, MAX_TRACE_LINE_BYTES, error)) {
        return code != EXIT_OK ? code : EXIT_BAD_INPUT;
    }
    source->pipe = allocate(1, sizeof pipe);
    *source->pipe = pipe;
    return EXIT_OK;
}

static bool is_blank_or_comment(const char *text) {
    return !text[0] || text[0] == '#' || strncmp(text, "//", 2) == 0;
}

// Decides from the first line that is neither blank nor a comment.
static bool find_kind(Source *source, Error *error) {
    LineReader lines;
    if (!line_reader_open(&lines, source->path, MAX_TRACE_LINE_BYTES, error)) {
        return false;
    }
    lines.supplier = source_supplier(source);
    LineResult result;
    const char *text;
    size_t bytes = 0;
    do {
        result = line_reader_next(&lines, error);
        text = text_string(&lines.line) + strspn(text_string(&lines.line), " \t");
        bytes += lines.line.length + 1;
    } while (result == LINE_READ && is_blank_or_comment(text) && !(source->pipe && bytes > MAX_SCENARIO_BYTES));
    bool is_json = text[0] == '{' || strncmp(text, "/*", 2) == 0;
    bool has_content = result == LINE_READ && !is_blank_or_comment(text);
    source->kind = !is_json ? SOURCE_OTHER : strcasestr(text, "\"event\"") ? SOURCE_TRACE : SOURCE_SCENARIO;
    line_reader_close(&lines);
    if (result == LINE_READ && !has_content) {
        return FAIL(error, "%s has only blank lines and comments in its first %d bytes", input_name(source->name).text,
                    MAX_SCENARIO_BYTES);
    }
    return has_content || (result == LINE_END && FAIL(error, "%s is empty", input_name(source->name).text));
}

// A scenario is parsed whole. If it is too large, enough is copied for its reader to say so.
static bool copy_scenario(Source *source, Error *error) {
    while (source->pipe && source->copied_bytes <= MAX_SCENARIO_BYTES) {
        if (!copy_more(source, error)) {
            return false;
        }
    }
    return true;
}

ExitCode source_open(Source *source, const char *name, Error *error) {
    *source = (Source){.name = name, .copy = -1, .path = duplicate_string(name)};
    struct stat file;
    bool is_pipe = strcmp(name, "-") == 0 || (stat(name, &file) == 0 && !S_ISREG(file.st_mode));
    ExitCode code = is_pipe ? open_pipe(source, error) : EXIT_OK;
    if (code != EXIT_OK ||
        (find_kind(source, error) && (source->kind != SOURCE_SCENARIO || copy_scenario(source, error)))) {
        return code;
    }
    return source->cannot_copy ? EXIT_FAILED : EXIT_BAD_INPUT;
}

void source_close(Source *source) {
    close_pipe(source);
    if (source->copy >= 0) {
        close(source->copy);
    }
    free(source->path);
    source->copy = -1;
    source->path = NULL;
}

void source_name_in_error(const Source *source, Error *error) {
    Error old = *error;
    const char *found = source->copy >= 0 ? strstr(old.text, source->path) : NULL;
    if (found) {
        error_set(error, "%.*s%s%s", (int)(found - old.text), old.text, input_name(source->name).text,
                  found + strlen(source->path));
    }
}

typedef struct {
    Oracle oracle;
    Controller controller;
    const CancelToken *cancel;
    Text pending;
    int descriptor, failure;
} Recorder;

static void flush(Recorder *recorder) {
    if (!recorder->failure) {
        recorder->failure = write_fully(recorder->descriptor, recorder->pending.data, recorder->pending.length);
    }
    text_clear(&recorder->pending);
}

static void record(void *context, const Event *event) {
    Recorder *recorder = context;
    event_write(event, &recorder->pending);
    if (recorder->pending.length >= BUFFER_BYTES) {
        flush(recorder);
    }
}

// Failing to answer is what stops the execution after a cancellation or a write error.
static bool answer(void *context, const Activation *activations, size_t count, Move *moves, Error *error) {
    Recorder *recorder = context;
    return !is_cancelled(recorder->cancel) && !recorder->failure &&
           oracle_ask(recorder->oracle, activations, count, moves, error);
}

static ExitCode play(Source *source, const Scenario *scenario, const char *command, const CancelToken *cancel,
                     Error *error) {
    Recorder recorder = {.cancel = cancel};
    if (!scenario_require_one_algorithm(scenario, command != NULL, error) ||
        !oracle_choose(&recorder.oracle, &recorder.controller, scenario, command, cancel, error)) {
        return EXIT_BAD_INPUT;
    }
    ExitCode code = begin_copy(source, error);
    if (code == EXIT_OK) {
        Execution execution;
        recorder.descriptor = source->copy;
        execution_init(&execution, scenario, (EventSink){record, &recorder});
        code = execution_play(&execution, (Oracle){answer, &recorder}, error);
        code = world_is_over(&execution.world) ? EXIT_OK : code;
        execution_free(&execution);
        flush(&recorder);
    }
    controller_stop(&recorder.controller);
    text_free(&recorder.pending);
    return recorder.failure ? cannot_copy(recorder.failure, error) : code;
}

static bool check_playable(const Scenario *scenario, Error *error) {
    if (scenario->adversary.kind == ADVERSARY_MANUAL) {
        return FAIL(error, "the scenario's adversary is manual: start it in the page of askew serve");
    }
    if (scenario->clock == CLOCK_WALL) {
        return FAIL(error, "the scenario needs the wall clock: play it with askew run --trace FILE, and open that");
    }
    for (int i = 0; i < scenario->fault_count && scenario->clock != CLOCK_SIMULATED; i++) {
        if (!fault_is_model(scenario->faults[i].kind)) {
            log_line("note: process and link faults are left out; to see them, open a trace of askew run");
            break;
        }
    }
    return true;
}

ExitCode source_play(Source *source, const Scenario *scenario, const char *command, const CancelToken *cancel,
                     Error *error) {
    return check_playable(scenario, error) ? play(source, scenario, command, cancel, error) : EXIT_BAD_INPUT;
}

// The viewer must never wait for a pipe between two requests, so nothing of the pipe is left afterwards.
static ExitCode load_from_pipe(Source *source, const CancelToken *cancel, History *history, Error *error) {
    source->pipe->cancel = cancel;
    history->reader.lines.supplier = source_supplier(source);
    bool is_loaded = history_load_all(history, cancel) && !source->cannot_copy;
    history->reader.lines.supplier = (Supplier){0};
    close_pipe(source);
    if (source->cannot_copy) {
        *error = history->problem;
    }
    if (!is_loaded) {
        history_close(history);
    }
    return is_loaded ? EXIT_OK : EXIT_FAILED;
}

ExitCode source_open_history(Source *source, const char *command, const CancelToken *cancel, History *history,
                             Error *error) {
    assert(source->kind == SOURCE_TRACE || (source->kind == SOURCE_SCENARIO && source->copy >= 0));
    if (!history_open(history, source->path, command, cancel, error)) {
        return EXIT_BAD_INPUT;
    }
    history->reader.lines.path = source->name; // the file is already open, so this only names it in messages
    return source->pipe ? load_from_pipe(source, cancel, history, error) : EXIT_OK;
}
