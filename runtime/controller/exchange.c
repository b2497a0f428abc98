// One attempt to get a controller's answers. A single poll loop writes the lines, reads the answers and reads stderr,
// so neither side can block the other on a full pipe, and any number of lines costs one round trip. The patience
// applies to each answer, and starts again when one arrives.
#include "runtime/controller/exchange.h"

#include "proto/message.h"

#include <assert.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { POLL_SLICE_MS = 100, READ_BYTES = 1 << 16 };
enum { SHELL_CANNOT_EXECUTE = 126, SHELL_NOT_FOUND = 127 };

static int64_t now_us(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void read_log(Controller *controller) {
    Child *child = &controller->child;
    if (child->errors >= 0 && !labelled_log_read(&controller->log, child->errors)) {
        close(child->errors);
        child->errors = -1;
    }
}

// Closes the controller's input, and returns false if it does not exit in time. Its output is discarded meanwhile, so
// that it cannot block on a write.
static bool wait_for_exit(Controller *controller) {
    Child *child = &controller->child;
    char dropped[READ_BYTES];
    int output = child->output;
    child_close_input(child);
    for (int64_t began = now_us(); !child_has_exited(child) && !is_cancelled(controller->cancel);) {
        struct pollfd ends[] = {{output, POLLIN, 0}, {child->errors, POLLIN, 0}};
        if (now_us() - began >= CONTROLLER_FINISH_MS * 1000) {
            return false;
        }
        poll(ends, 2, 1);
        output = ends[0].revents && read(output, dropped, sizeof dropped) == 0 ? -1 : output;
        read_log(controller);
    }
    return true;
}

// Returns its wait status.
static int end_process(Controller *controller) {
    read_log(controller);
    labelled_log_end_line(&controller->log);
    text_free(&controller->unread);
    return child_end(&controller->child);
}

void controller_stop(Controller *controller) {
    if (controller->child.pid) {
        bool has_finished = wait_for_exit(controller);
        end_process(controller);
        if (!has_finished) {
            fprintf(stderr, "askew: note: %s `%s` was killed, as it still ran %d s after its input ended\n",
                    controller_role(controller), excerpt(controller->command).text, CONTROLLER_FINISH_MS / 1000);
        }
    }
    text_free(&controller->marker.line);
    labelled_log_free(&controller->log);
}

static ExchangeResult read_answer(const char *line, size_t length, Exchange *exchange, Error *error) {
    assert(exchange->answered <= exchange->sent && exchange->sent <= exchange->count);
    if (exchange->answered == exchange->sent) {
        error_set(error, "wrote `%s` unasked; write one line for each activation, and send logs to stderr",
                  excerpt_bytes(line, length).text);
        return EXCHANGE_EXTRA_ANSWER;
    }
    if (exchange->reply) {
        text_add_bytes(exchange->reply, line, length);
        exchange->answered++;
        return EXCHANGE_IN_PROGRESS;
    }
    Error cause;
    Move *move = &exchange->moves[exchange->answered];
    cJSON *answer = message_parse(line, length, &cause);
    bool valid = answer && move_read(answer, move, &cause) && move_check(move, exchange->colors, &cause);
    cJSON_Delete(answer);
    if (!valid) {
        error_set(error,
                  "answered `%s`: %s. Write one line such as {\"target\": [1.5, 0]} with finite numbers, and send logs "
                  "to stderr",
                  excerpt_bytes(line, length).text, json_error_on_one_line(&cause));
        return EXCHANGE_BAD_ANSWER;
    }
    exchange->answered++;
    return EXCHANGE_IN_PROGRESS;
}

static ExchangeResult receive(Controller *controller, Exchange *exchange, Error *error) {
    char bytes[READ_BYTES];
    ssize_t got = read(controller->child.output, bytes, sizeof bytes);
    if (got <= 0) {
        return got < 0 && errno == EINTR ? EXCHANGE_IN_PROGRESS : EXCHANGE_DIED;
    }
    Text *unread = &controller->unread;
    text_add_bytes(unread, bytes, (size_t)got);
    size_t used = 0;
    for (char *end; (end = memchr(unread->data + used, '\n', unread->length - used));
         used = (size_t)(end - unread->data) + 1) {
        char *line = unread->data + used;
        size_t length = (size_t)(end - line);
        ExchangeResult result =
            strspn(line, " \t\r") < length ? read_answer(line, length, exchange, error) : EXCHANGE_IN_PROGRESS;
        if (result != EXCHANGE_IN_PROGRESS) {
            return result;
        }
    }
    text_drop(unread, used);
    if (unread->length > MAX_MESSAGE_BYTES) {
        error_set(error, "wrote a line beyond the limit of %d bytes, `%s`; end each answer with a newline",
                  MAX_MESSAGE_BYTES, excerpt(unread->data).text);
        return EXCHANGE_BAD_ANSWER;
    }
    return EXCHANGE_IN_PROGRESS;
}

static ExchangeResult send_more(Controller *controller, Exchange *exchange) {
    ssize_t written = write(controller->child.input, exchange->unsent, (size_t)(exchange->end - exchange->unsent));
    if (written < 0) {
        return errno == EPIPE ? EXCHANGE_DIED : EXCHANGE_IN_PROGRESS;
    }
    const char *at = exchange->unsent;
    exchange->unsent += written;
    for (; (at = memchr(at, '\n', (size_t)(exchange->unsent - at))); at++) {
        exchange->sent++;
    }
    return EXCHANGE_IN_PROGRESS;
}

static ExchangeResult report_silence(const Controller *controller, Error *error) {
    if (controller->unread.length) {
        error_set(error, "wrote `%s` and then nothing; end each answer with a newline, and flush it",
                  excerpt(controller->unread.data).text);
    } else {
        error_set(error, "gave no answer in time; it hangs, skips this line, or does not flush stdout after each "
                         "line (in Python: print(..., flush=True)). If it is only slow, raise --patience-ms");
    }
    return EXCHANGE_SILENT;
}

static ExchangeResult poll_once(Controller *controller, Exchange *exchange, int slice_ms, Error *error) {
    const Child *child = &controller->child;
    struct pollfd ends[] = {{child->output, POLLIN, 0},
                            {child->errors, POLLIN, 0},
                            {exchange->unsent < exchange->end ? child->input : -1, POLLOUT, 0}};
    // A time limit ends no wait, since only the patience can tell a program that hangs from one that is slow.
    CancelReason reason = cancel_reason(controller->cancel);
    if (reason != CANCEL_NONE && reason != CANCEL_TIME_LIMIT) {
        error_set(error, "was interrupted");
        return EXCHANGE_ABORTED;
    }
    poll(ends, 3, slice_ms);
    if (ends[1].revents) {
        read_log(controller);
    }
    return ends[0].revents   ? receive(controller, exchange, error)
           : ends[2].revents ? send_more(controller, exchange)
                             : EXCHANGE_IN_PROGRESS;
}

// Each poll counts as one slice at most, so that time for which askew was stopped by a signal is not held against the
// controller.
static ExchangeResult poll_until_answered(Controller *controller, Exchange *exchange, Error *error) {
    int slice_ms = controller->patience_ms < POLL_SLICE_MS ? controller->patience_ms : POLL_SLICE_MS;
    slice_ms = controller->on_wait_ms > 0 && controller->on_wait_ms < slice_ms ? controller->on_wait_ms : slice_ms;
    ExchangeResult result = EXCHANGE_IN_PROGRESS;
    for (int64_t silent_us = 0; result == EXCHANGE_IN_PROGRESS && exchange->answered < exchange->count;) {
        if (silent_us >= (int64_t)controller->patience_ms * 1000) {
            return report_silence(controller, error);
        }
        size_t before = exchange->answered;
        int64_t began = now_us();
        result = poll_once(controller, exchange, slice_ms, error);
        int64_t passed_us = now_us() - began;
        passed_us = passed_us < slice_ms * 1000 ? passed_us : slice_ms * 1000;
        silent_us = exchange->answered > before ? 0 : silent_us + passed_us;
        controller->awaited = exchange->first_index + exchange->answered;
        if (controller->on_wait) {
            controller->on_wait(exchange->answered - before, passed_us);
        }
    }
    return result == EXCHANGE_IN_PROGRESS ? EXCHANGE_ANSWERED : result;
}

static ExchangeResult report_death(Controller *controller, Error *error) {
    bool has_finished = wait_for_exit(controller);
    int status = end_process(controller);
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    if (code == SHELL_NOT_FOUND || code == SHELL_CANNOT_EXECUTE) {
        error_set(error, "%s (exit status %d); check its path and permissions, or name its interpreter first",
                  code == SHELL_NOT_FOUND ? "was not found" : "cannot be executed", code);
        return EXCHANGE_ABORTED;
    }
    error_set(error, "%s (%s %d)", has_finished ? "died" : "closed its input or output, and was killed",
              code < 0 ? "signal" : "exit status", code < 0 ? WTERMSIG(status) : code);
    return EXCHANGE_DIED;
}

ExchangeResult exchange_try(Controller *controller, Exchange *exchange, Error *error) {
    if (!controller->child.pid && !child_start(&controller->child, controller->command, controller->kind, error)) {
        return EXCHANGE_ABORTED;
    }
    ExchangeResult result = poll_until_answered(controller, exchange, error);
    child_reap_jobs(&controller->child);
    if (result == EXCHANGE_DIED) {
        return report_death(controller, error);
    }
    if (result == EXCHANGE_ANSWERED) {
        read_log(controller);
        labelled_log_end_line(&controller->log);
    } else {
        end_process(controller);
    }
    return result;
}

ExchangeResult exchange_await_extra(Controller *controller, Exchange *exchange, int wait_ms, Error *error) {
    assert(exchange->answered == exchange->count);
    struct pollfd output = {controller->child.output, POLLIN, 0};
    if (poll(&output, 1, wait_ms) > 0 && receive(controller, exchange, error) == EXCHANGE_EXTRA_ANSWER) {
        end_process(controller);
        return EXCHANGE_EXTRA_ANSWER;
    }
    return EXCHANGE_ANSWERED;
}

void controller_poll(Controller *controller) {
    if (controller->child.pid) {
        read_log(controller);
        child_reap_jobs(&controller->child);
    }
}
