#include "runtime/run/alone.h"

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
    Text line;    // of its output, so far
    size_t shown; // of `line`
    bool has_talked, has_answered;
    Error fault; // of the latest line that looked like an answer
} Conversation;

static void show(Conversation *talk, size_t until) {
    if (until > talk->shown) {
        fwrite(talk->line.data + talk->shown, 1, until - talk->shown, stderr);
        talk->has_talked = true;
        talk->shown = until;
    }
}

// A debugger's prompt may stand before the answer.
static void end_line(Conversation *talk) {
    const char *brace = strchr(talk->line.data, '{');
    size_t before = brace ? (size_t)(brace - talk->line.data) : 0;
    Error cause;
    cJSON *answer = brace ? message_parse(brace, talk->line.length - before, &cause) : NULL;
    talk->has_answered =
        answer && move_read(answer, talk->move, &cause) && move_check(talk->move, talk->colors, &cause);
    if (!talk->has_answered && brace && strcasestr(brace, "\"target\"")) {
        error_set(&talk->fault, "answered `%s`: %s", excerpt_bytes(brace, strcspn(brace, "\r\n")).text,
                  json_error_on_one_line(&cause));
    }
    cJSON_Delete(answer);
    show(talk, talk->has_answered ? before : talk->line.length);
    text_clear(&talk->line);
    talk->shown = 0;
}

static bool is_open(const Conversation *talk) {
    return !talk->has_answered && !talk->fault.text[0];
}

static bool read_output(Conversation *talk) {
    char bytes[READ_BYTES];
    ssize_t got = read(talk->child.output, bytes, sizeof bytes);
    for (ssize_t i = 0; i < got && is_open(talk); i++) {
        text_add_char(&talk->line, bytes[i]);
        if (bytes[i] == '\n' || talk->line.length > MAX_MESSAGE_BYTES) {
            end_line(talk);
        }
    }
    return got > 0;
}

static void pass_input(Conversation *talk) {
    char bytes[READ_BYTES];
    ssize_t got = read(STDIN_FILENO, bytes, sizeof bytes);
    if (got <= 0 || write_fully(talk->child.input, bytes, (size_t)got) != 0) {
        child_close_input(&talk->child);
    }
}

// False where its patience has run out.
static bool converse(Conversation *talk, int patience_ms) {
    for (int waited_ms = 0; is_open(talk) && (!patience_ms || waited_ms < patience_ms);) {
        bool passes_input = talk->has_talked && talk->child.input >= 0;
        struct pollfd ends[] = {{talk->child.output, POLLIN, 0}, {passes_input ? STDIN_FILENO : -1, POLLIN, 0}};
        if (poll(ends, 2, PROMPT_MS) == 0) {
            show(talk, talk->line.length);
            waited_ms += patience_ms ? PROMPT_MS : 0;
        } else if (ends[0].revents && !read_output(talk)) {
            show(talk, talk->line.length);
            return true;
        } else if (ends[1].revents) {
            pass_input(talk);
        }
    }
    return !is_open(talk);
}

static int let_end(Conversation *talk, int patience_ms) {
    Child *child = &talk->child;
    child_close_input(child);
    for (int waited_ms = 0; !child_has_exited(child) && waited_ms < patience_ms; waited_ms++) {
        poll(NULL, 0, 1);
    }
    return child_end(child);
}

bool ask_alone(const char *command, const Text *line, int colors, int patience_ms, Move *move, Error *error) {
    Conversation talk = {.colors = colors, .move = move};
    if (!child_start(&talk.child, command, CHILD_FOREGROUND, error)) {
        return false;
    }
    write_fully(talk.child.input, line->data, line->length);
    bool in_time = converse(&talk, patience_ms);
    int status = let_end(&talk, in_time ? CONTROLLER_FINISH_MS : 0);
    text_free(&talk.line);
    if (!in_time) {
        error_set(error, "gave no answer within %d ms", patience_ms);
    } else if (talk.fault.text[0]) {
        *error = talk.fault;
    } else if (!talk.has_answered) {
        error_set(error, "ended without an answer (%s %d)", WIFEXITED(status) ? "exit status" : "signal",
                  WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status));
    }
    return talk.has_answered;
}
