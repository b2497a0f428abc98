#include "runtime/run/ask_interactively.h"

#include "runtime/controller/exchange.h"
#include "runtime/files/output.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Text that may be the start of an answer is held back for this long.
enum { READ_BYTES = 4096, PROMPT_MS = 50 };

typedef struct {
    Child child;
    int colors;
    Move *move;
    Text line;    // the current line of its output
    size_t shown; // how many bytes of `line` have been printed
    bool has_printed, has_answered;
    Error bad_answer; // why a line that looked like an answer was refused
} DebugSession;

static void show(DebugSession *session, size_t until) {
    if (until > session->shown) {
        fwrite(session->line.data + session->shown, 1, until - session->shown, stderr);
        session->has_printed = true;
        session->shown = until;
    }
}

// A debugger's prompt may precede the answer on its line.
static void end_line(DebugSession *session) {
    const char *brace = strchr(session->line.data, '{');
    size_t before = brace ? (size_t)(brace - session->line.data) : 0;
    Error cause;
    cJSON *answer = brace ? message_parse(brace, session->line.length - before, &cause) : NULL;
    session->has_answered =
        answer && move_read(answer, session->move, &cause) && move_check(session->move, session->colors, &cause);
    if (!session->has_answered && brace && strcasestr(brace, "\"target\"")) {
        error_set(&session->bad_answer, "answered `%s`: %s", excerpt_bytes(brace, strcspn(brace, "\r\n")).text,
                  json_error_on_one_line(&cause));
    }
    cJSON_Delete(answer);
    show(session, session->has_answered ? before : session->line.length);
    text_clear(&session->line);
    session->shown = 0;
}

static bool is_waiting(const DebugSession *session) {
    return !session->has_answered && !session->bad_answer.text[0];
}

static bool read_output(DebugSession *session) {
    char bytes[READ_BYTES];
    ssize_t got = read(session->child.output, bytes, sizeof bytes);
    for (ssize_t i = 0; i < got && is_waiting(session); i++) {
        text_add_char(&session->line, bytes[i]);
        if (bytes[i] == '\n' || session->line.length > MAX_MESSAGE_BYTES) {
            end_line(session);
        }
    }
    return got > 0;
}

static void forward_input(DebugSession *session) {
    char bytes[READ_BYTES];
    ssize_t got = read(STDIN_FILENO, bytes, sizeof bytes);
    if (got <= 0 || write_fully(session->child.input, bytes, (size_t)got) != 0) {
        child_close_input(&session->child);
    }
}

// Returns false if the patience runs out.
static bool relay_until_answer(DebugSession *session, int patience_ms) {
    for (int waited_ms = 0; is_waiting(session) && (!patience_ms || waited_ms < patience_ms);) {
        bool passes_input = session->has_printed && session->child.input >= 0;
        struct pollfd ends[] = {{session->child.output, POLLIN, 0}, {passes_input ? STDIN_FILENO : -1, POLLIN, 0}};
        if (poll(ends, 2, PROMPT_MS) == 0) {
            show(session, session->line.length);
            waited_ms += patience_ms ? PROMPT_MS : 0;
        } else if (ends[0].revents && !read_output(session)) {
            show(session, session->line.length);
            return true;
        } else if (ends[1].revents) {
            forward_input(session);
        }
    }
    return !is_waiting(session);
}

static int wait_and_kill(DebugSession *session, int patience_ms) {
    Child *child = &session->child;
    child_close_input(child);
    for (int waited_ms = 0; !child_has_exited(child) && waited_ms < patience_ms; waited_ms++) {
        poll(NULL, 0, 1);
    }
    return child_end(child);
}

bool ask_interactively(const char *command, const Text *line, int colors, int patience_ms, Move *move, Error *error) {
    DebugSession session = {.colors = colors, .move = move};
    if (!child_start(&session.child, command, CHILD_FOREGROUND, error)) {
        return false;
    }
    write_fully(session.child.input, line->data, line->length);
    bool in_time = relay_until_answer(&session, patience_ms);
    int status = wait_and_kill(&session, in_time ? CONTROLLER_FINISH_MS : 0);
    text_free(&session.line);
    if (!in_time) {
        error_set(error, "gave no answer within %d ms", patience_ms);
    } else if (session.bad_answer.text[0]) {
        *error = session.bad_answer;
    } else if (!session.has_answered) {
        error_set(error, "ended without an answer (%s %d)", WIFEXITED(status) ? "exit status" : "signal",
                  WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
    }
    return session.has_answered;
}
