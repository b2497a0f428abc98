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

static ExitCode copy_lines(Source *source, Error *error) {
    LineReader lines;
    if (!line_reader_open(&lines, source->name, MAX_TRACE_LINE_BYTES, error)) {
        return EXIT_BAD_INPUT;
    }
    ExitCode code = begin_copy(source, error);
    Text pending = {0};
    for (LineResult result = LINE_READ; code == EXIT_OK && result == LINE_READ;) {
        result = line_reader_next(&lines, error);
        if (result == LINE_READ) {
            text_add_bytes(&pending, lines.line.data, lines.line.length);
            text_add(&pending, lines.cut_off ? "" : "\n");
        }
        if (result != LINE_READ || pending.length >= BUFFER_BYTES) {
            int cause = write_fully(source->copy, text_string(&pending), pending.length);
            code = result == LINE_FAILED ? EXIT_BAD_INPUT : cause ? cannot_copy(cause, error) : EXIT_OK;
            text_clear(&pending);
        }
    }
    text_free(&pending);
    line_reader_close(&lines);
    return code;
}

// Decides from the first line that is neither blank nor a comment.
static bool find_kind(Source *source, Error *error) {
    LineReader lines;
    if (!line_reader_open(&lines, source->path, MAX_TRACE_LINE_BYTES, error)) {
        return false;
    }
    LineResult result;
    const char *text;
    do {
        result = line_reader_next(&lines, error);
        text = text_string(&lines.line) + strspn(text_string(&lines.line), " \t");
    } while (result == LINE_READ && (!text[0] || text[0] == '#' || strncmp(text, "//", 2) == 0));
    bool is_json = text[0] == '{' || strncmp(text, "/*", 2) == 0;
    source->kind = !is_json ? SOURCE_OTHER : strcasestr(text, "\"event\"") ? SOURCE_TRACE : SOURCE_SCENARIO;
    line_reader_close(&lines);
    return result == LINE_READ || (result == LINE_END && FAIL(error, "%s is empty", input_name(source->name).text));
}

ExitCode source_open(Source *source, const char *name, Error *error) {
    *source = (Source){.name = name, .copy = -1, .path = duplicate_string(name)};
    struct stat file;
    bool is_pipe = strcmp(name, "-") == 0 || (stat(name, &file) == 0 && !S_ISREG(file.st_mode));
    ExitCode code = is_pipe ? copy_lines(source, error) : EXIT_OK;
    return code != EXIT_OK || find_kind(source, error) ? code : EXIT_BAD_INPUT;
}

void source_close(Source *source) {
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
    if (!oracle_choose(&recorder.oracle, &recorder.controller, scenario, command, cancel, error)) {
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

bool source_open_history(const Source *source, const char *command, const CancelToken *cancel, History *history,
                         Error *error) {
    assert(source->kind == SOURCE_TRACE || (source->kind == SOURCE_SCENARIO && source->copy >= 0));
    if (!history_open(history, source->path, command, cancel, error)) {
        return false;
    }
    history->reader.lines.path = source->name; // the file is already open, so this only names it in messages
    return true;
}
